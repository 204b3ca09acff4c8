package exchange

import (
	"path/filepath"
	"strings"

	"terrace/internal/message"
	"terrace/world/storage"
)

// FindExport returns the export format whose primary extension matches path, ignoring case.
func FindExport(path string) (Format, bool) {
	for _, format := range Exports() {
		if len(format.Extensions) > 0 && strings.EqualFold(filepath.Ext(path), format.Extensions[0]) {
			return format, true
		}
	}
	return Format{}, false
}

// CheckPath returns an error if path has the extension of another export format, or has a file extension while f
// writes a directory.
func (f Format) CheckPath(path string) error {
	impliedFormat, isImplied := FindExport(path)
	if isImplied && impliedFormat.Export.Kind != f.Export.Kind || len(f.Extensions) == 0 && storage.HasFileExtension(path) {
		return message.Errorf("cannot export to %s: the extension %s does not fit the format %s; choose another name", path, filepath.Ext(filepath.Clean(path)), string(f.Export.Kind))
	}
	return nil
}
