package world

import (
	"archive/zip"
	"bytes"
	"maps"
	"slices"
	"testing"
	"time"

	"terrace/voxel"
	"terrace/world/internal/gametest"
)

// buildZip returns an archive of files, without normalizing their names. Each of headerModifiers is applied to
// each header.
func buildZip(t testing.TB, files gametest.Files, headerModifiers ...func(*zip.FileHeader)) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2020, 4, 23, 0, 0, 0, 0, time.UTC)}
		for _, modifyHeader := range headerModifiers {
			modifyHeader(header)
		}
		try(try(w.CreateHeader(header)).or(t).Write(files[name])).or(t)
	}
	must(t, w.Close())
	return data.Bytes()
}

func TestReferenceReaderRejectsInvalidFiles(t *testing.T) {
	files := gametest.Files{projectXML: []byte(formatFixtureProject(voxel.Version24))}
	validArchive := buildZip(t, files)
	try(gametest.Unzip(validArchive)).or(t)
	for name, data := range map[string][]byte{
		"no date":      buildZip(t, files, func(h *zip.FileHeader) { h.Modified = time.Time{} }),
		"wrapped":      buildZip(t, files, func(h *zip.FileHeader) { h.Name = "World/" + h.Name }),
		"folder entry": buildZip(t, gametest.Files{projectXML: files[projectXML], "Regions/": nil}),
		"bytes before": slices.Concat([]byte{0}, validArchive),
		"bytes after":  slices.Concat(validArchive, []byte{0}),
	} {
		if _, err := gametest.Unzip(data); err == nil {
			t.Errorf("%s: the archive passes", name)
		}
	}
	for _, corruption := range terrainCorruptions {
		files := getFixtureFiles(t, corruption.version)
		try(files.Check()).or(t)
		corruption.corrupt(files)
		if _, err := files.Check(); err == nil {
			t.Errorf("%s: the terrain passes", corruption.name)
		}
	}
}
