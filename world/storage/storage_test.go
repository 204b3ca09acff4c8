package storage

import (
	"errors"
	"path/filepath"
	"slices"
	"testing"

	"terrace/internal/disk"
	"terrace/voxel"
)

// writeEmptyFiles creates the slash-separated names in a new directory, and returns its canonical path.
func writeEmptyFiles(t *testing.T, names ...string) string {
	t.Helper()
	files := fileSet{}
	for _, name := range names {
		files[name] = disk.BytesContents(nil)
	}
	dir, err := canonicalizePath(t.TempDir())
	if err := errors.Join(err, files.writeTo(disk.WithoutSync(disk.OS{}), dir)); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestNormalizeName(t *testing.T) {
	for name, expected := range map[string]string{
		"PROJECT.XML":             "Project.xml",
		"region -1,2.DAT":         "Regions/Region -1,2.dat",
		"regions/REGION 0,0.dat":  "Regions/Region 0,0.dat",
		"embeddedcontent/Skin.x":  "EmbeddedContent/Skin.x",
		"Other/region 0,0.dat":    "Other/region 0,0.dat",
		"notes about Project.txt": "notes about Project.txt",
	} {
		if actual := normalizeName(name); actual != expected {
			t.Errorf("normalizeName(%q) = %q, expected %q", name, actual, expected)
		}
	}
}

func TestSelectVersionPrefersDeclaredVersionIfItsTerrainExists(t *testing.T) {
	bothFormats := map[Format]string{FormatChunks32: "a", FormatChunks32h: "b"}
	for _, c := range []struct {
		declaredVersion string
		terrain         map[Format]string
		expected        voxel.Version
	}{
		{"2.1", bothFormats, voxel.Version21}, {"2.4", bothFormats, voxel.Version22}, {"SCNET-1", bothFormats, voxel.Version22},
		{"2.3", nil, voxel.Version23}, {"", nil, voxel.Version24},
	} {
		if actual := selectVersion(c.declaredVersion, c.terrain); actual != c.expected {
			t.Errorf("selectVersion(%q, %v) = %v, expected %v", c.declaredVersion, c.terrain, actual, c.expected)
		}
	}
}

func TestLocateWorldResolvesFileSubdirectoryAndParent(t *testing.T) {
	root := writeEmptyFiles(t, "a/World/Project.xml", "a/World/Regions/Region 0,0.dat", "a/.hidden/Project.xml")
	for _, name := range []string{".", "a/World", "a/World/Project.xml", "a/World/Regions", "a/World/Regions/Region 0,0.dat"} {
		path, isArchive, err := locateWorld(filepath.Join(root, name))
		if path != filepath.Join(root, "a", "World") || isArchive || err != nil {
			t.Errorf("%s: %q, %t, %v", name, path, isArchive, err)
		}
	}
}

func TestWouldOverwriteWorld(t *testing.T) {
	dir := filepath.Join(writeEmptyFiles(t, "World/Project.xml"), "World")
	for name, expected := range map[string]bool{
		".": true, "project.XML": true, "Regions/new.png": true, "EmbeddedContent/a": true, "map.png": false, "../Project.xml": false,
	} {
		if actual := WouldOverwriteWorld(dir, filepath.Join(dir, name)); actual != expected {
			t.Errorf("%s: %t, expected %t", name, actual, expected)
		}
	}
}

func TestReplaceWorldFilesKeepsUnrelatedFilesAndLetterCase(t *testing.T) {
	dir := writeEmptyFiles(t, "project.xml", "Project.bak", "Chunks.dat", "EmbeddedContent/old.scskin", "notes.txt")
	files := fileSet{"Project.xml": disk.BytesContents([]byte("new")), "Chunks32h.dat": disk.BytesContents(nil)}
	if err := replaceWorldFiles(t.Context(), disk.OS{}, dir, files); err != nil {
		t.Fatal(err)
	}
	names, err := listFilesRecursively(dir)
	if expected := []string{"Chunks32h.dat", "notes.txt", "project.xml"}; !slices.Equal(names, expected) || err != nil {
		t.Errorf("files = %q, %v; expected %q", names, err, expected)
	}
}

func TestListMisplacedRegionsOmitsThoseAlsoInRegionsDirectory(t *testing.T) {
	index, err := readFileIndex(writeEmptyFiles(t, "Region 0,0.dat", "Region 1,0.dat", "Regions/region 0,0.dat"))
	if names := index.listMisplacedRegions(); !slices.Equal(names, []string{"Region 1,0.dat"}) || err != nil {
		t.Errorf("names = %q, %v", names, err)
	}
}

func TestReadEmbeddedFileRejectsPathTraversal(t *testing.T) {
	files := newFiles(&location{dir: writeEmptyFiles(t, "Project.xml", "embeddedcontent/Pack.scbtex")})
	for name, isReadable := range map[string]bool{"pack.scbtex": true, "../Project.xml": false, "missing": false} {
		if _, err := files.ReadEmbeddedFile(name, 10); (err == nil) != isReadable {
			t.Errorf("%s: err = %v", name, err)
		}
	}
}

// Identity records store these hashes, so each later release must compute the same.
func TestColumnHashIsStableAndIgnoresWeather(t *testing.T) {
	blocks, column := voxel.NewCatalogue(voxel.Version24), new(voxel.Column)
	column.Fill(0, 3, voxel.Granite.Cell())
	column[4], column[5] = voxel.Dirt.Cell(), voxel.Water.Cell()
	summerHash := hashStableCells(blocks, column, 7)
	column[4], column[5], column[6] = voxel.Grass.Cell(), voxel.Ice.Cell(), voxel.Snow.Cell()
	if winterHash := hashStableCells(blocks, column, 7); winterHash != summerHash || summerHash != 1081880054 {
		t.Errorf("the hashes are %d in summer and %d in winter", summerHash, winterHash)
	}
}

func TestParseSummaryPreservesEnglishText(t *testing.T) {
	for _, storedSummary := range []string{"Flatten", "Raise, Undo Smooth (1,200 chunks)", "Restore of backup 12", "Replaced by a copy of A, B (2 chunks)", "two\nlines"} {
		if actual := ParseSummary(storedSummary).String(); actual != storedSummary {
			t.Errorf("actual %q, expected %q", actual, storedSummary)
		}
	}
}
