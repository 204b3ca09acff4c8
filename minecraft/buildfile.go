package minecraft

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/minecraft/internal/bedrock"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/schematic"
)

// BuildExtensions returns the file extensions of the formats that [ReadSchematic] supports. ReadSchematic itself
// detects the format from the contents.
func BuildExtensions() []string {
	return []string{".schem", ".schematic", ".litematic", ".nbt", ".mcstructure"}
}

const zipMagic = "PK\x03\x04"

var errIsWorld = errors.New("it is a whole Minecraft world, or a part of one; import it as a world")

// unsupportedFormats holds the magic bytes of the file types that users mistake for builds.
var unsupportedFormats = []struct{ magic, name string }{
	{"Rar!", "RAR"}, {"7z\xBC\xAF", "7z"}, {"\x89PNG", "PNG"}, {"\xFF\xD8\xFF", "JPEG"}, {"%PDF", "PDF"},
	{"<!DOCTYPE", "HTML"}, {"<!doctype", "HTML"}, {"<html", "HTML"}, {"\x0A\xE5\xBB\x36", "Axiom (.bp)"}, {"BD@", "BDX"}, {"VOX ", "MagicaVoxel"},
}

// openBuild parses the build file at name. The message is non-empty if the file is an archive of several builds,
// of which the first is used.
func openBuild(name string) (*schematic.Schematic, message.Text, error) {
	if IsWorld(name) {
		return nil, message.Text{}, errIsWorld
	}
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return nil, message.Text{}, errors.New("it is a folder; choose a file in it")
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, message.Text{}, message.Errorf("%w; check its name and permissions", errors.Unwrap(err))
	}
	defer file.Close() //nolint:errcheck // read-only
	header := make([]byte, 16)
	size, _ := io.ReadFull(file, header) // readBuild reports a truncated file
	for _, format := range unsupportedFormats {
		if bytes.HasPrefix(header, []byte(format.magic)) {
			return nil, message.Text{}, message.Errorf("it is a file of the kind %s, which Terrace cannot read; if the build is inside it, unpack it first", format.name)
		}
	}
	if bytes.HasPrefix(header, []byte(zipMagic)) {
		return openZippedBuild(name)
	}
	build, err := readBuild(io.MultiReader(bytes.NewReader(header[:size]), file))
	return build, message.Text{}, err
}

func readBuild(src io.Reader) (*schematic.Schematic, error) {
	data, err := schematic.Decompress(src)
	if err != nil {
		return nil, err
	}
	root, _, err := nbt.Parse(data, nbt.LittleEndian)
	switch {
	case err == nil && bedrock.IsStructure(root):
		return bedrock.ReadStructure(root)
	case err != nil && bytes.HasPrefix(data, []byte("\x0A\x00\x00\x03\x0E\x00format_version")):
		return nil, schematic.ErrTruncated
	}
	return schematic.Parse(data)
}

func openZippedBuild(name string) (*schematic.Schematic, message.Text, error) {
	archive, err := zip.OpenReader(name)
	if err != nil {
		return nil, message.Text{}, schematic.NewCorruptError(err)
	}
	defer archive.Close() //nolint:errcheck // read-only
	files := slices.DeleteFunc(slices.Clone(archive.File), func(f *zip.File) bool {
		return !slices.Contains(BuildExtensions(), strings.ToLower(path.Ext(f.Name))) || strings.HasPrefix(path.Base(f.Name), "._")
	})
	if len(files) == 0 {
		return nil, message.Text{}, errors.New("it is a zip archive with no Minecraft build in it; choose another file")
	}
	var note message.Text
	if len(files) > 1 {
		note = message.New("The archive holds %d builds, and this is the first: %s. Unpack it to choose another.", len(files), level.SanitizeText(path.Base(files[0].Name)))
	}
	file, err := files[0].Open()
	if err != nil {
		return nil, note, schematic.NewCorruptError(err)
	}
	defer file.Close() //nolint:errcheck // read-only
	build, err := readBuild(file)
	return build, note, err
}
