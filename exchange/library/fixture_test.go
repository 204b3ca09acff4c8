package library

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

const (
	groundY = 64
	// version1Path is a build file that the first release with a library wrote. It has every optional member.
	version1Path = "testdata/version1.zip"
)

// newFlatWorld returns a world whose stored terrain is side by side blocks from the origin.
func newFlatWorld(t testing.TB, version voxel.Version, side int) *world.World {
	t.Helper()
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{
		Name: "Test", Version: version, TerrainKind: tools.FlatTerrain, Area: voxel.Area{Width: side, Depth: side},
		Ground: voxel.Grass, Level: groundY, Climate: voxel.NewClimate(12, 12), Spawn: &voxel.ColumnPos{},
	}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	return w
}

func selectArea(t testing.TB, area voxel.Area) tools.Selection {
	t.Helper()
	selection, err := tools.SelectArea(area)
	worldtest.Must(t, err)
	return selection
}

// listEntries returns the entries of one kind.
func listEntries(t testing.TB, kind Kind) []Entry {
	t.Helper()
	contents, err := ListContents(t.Context())
	worldtest.Must(t, err)
	return slices.DeleteFunc(contents.Entries, func(entry Entry) bool { return entry.Kind != kind })
}

func listNames(entries []Entry) (names []string) {
	for _, entry := range entries {
		names = append(names, entry.Name)
	}
	return names
}

func loadClip(t testing.TB, entry Entry) tools.Clip {
	t.Helper()
	clip, _, err := entry.LoadClip(t.Context(), voxel.NewCatalogue(voxel.Version24), voxel.DefaultPalette())
	worldtest.Must(t, err)
	return clip
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	worldtest.Must(t, err)
	return data
}

// writeLibraryFile writes data to the file called name in the library's directory, and returns its path.
func writeLibraryFile(t testing.TB, name string, data []byte) string {
	t.Helper()
	path, err := getLibraryPath(name)
	worldtest.Must(t, err)
	worldtest.Must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	worldtest.Must(t, os.WriteFile(path, data, 0o666))
	return path
}

// editMember returns the version 1 file with the member called name replaced by the result of edit, or omitted if
// that is nil.
func editMember(t testing.TB, name string, edit func([]byte) []byte) []byte {
	t.Helper()
	source, err := zip.OpenReader(version1Path)
	worldtest.Must(t, err)
	defer func() { worldtest.Must(t, source.Close()) }()
	var output bytes.Buffer
	archive := zip.NewWriter(&output)
	for _, member := range source.File {
		if member.Name != name {
			worldtest.Must(t, archive.Copy(member))
			continue
		}
		reader, err := member.Open()
		worldtest.Must(t, err)
		data, err := io.ReadAll(reader)
		worldtest.Must(t, err)
		if data = edit(data); data != nil {
			writer, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
			worldtest.Must(t, err)
			_, err = writer.Write(data)
			worldtest.Must(t, err)
		}
	}
	worldtest.Must(t, archive.Close())
	return output.Bytes()
}

func expectError(t testing.TB, err error, expectedParts ...string) {
	t.Helper()
	for _, part := range expectedParts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("error = %v, expected it to contain %q", err, part)
		}
	}
}
