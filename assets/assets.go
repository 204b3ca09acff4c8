// Package assets holds the files that are embedded in the window program.
package assets

import (
	"embed"
	"io/fs"
)

//go:embed icon.png icons fonts/*.otf translations
var files embed.FS

// Files returns the assets: icon.png, drawn from icon.svg, icons/NAME.svg, and
// fonts/chinese-regular.otf and -bold.otf, made by scripts/font.sh.
func Files() fs.FS { return files }

// Translations returns the catalogues that docs/translating.md describes.
func Translations() fs.FS {
	directory, _ := fs.Sub(files, "translations") // fails only for a malformed name
	return directory
}
