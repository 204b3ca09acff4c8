package world

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/gametest"
	"terrace/world/storage"
)

const packageManifest = "{\r\n \"formatVersion\": 1, \"type\": \"world\", \"name\": \"联机\" }"

var packageEditPos = voxel.BlockPos{X: 3, Y: 100, Z: 3}

func getPackageFiles(t *testing.T) gametest.Files {
	worldFiles := withFile(getFixtureFiles(t, voxel.Version24), "EmbeddedContent/skin.scskin", nil)
	files := renameFiles(worldFiles, func(name string) string { return "payload/world/" + name })
	files["manifest.json"], files["payload/zeros.bin"] = []byte(packageManifest), make([]byte, 1<<20)
	return files
}

// expectEditedPackage checks that path has the entries of getPackageFiles, within the fork's compression ratio.
func expectEditedPackage(t *testing.T, path string) {
	t.Helper()
	data, expected := try(os.ReadFile(path)).or(t), getPackageFiles(t)
	reader := try(zip.NewReader(bytes.NewReader(data), int64(len(data)))).or(t)
	var names []string
	for _, entry := range reader.File {
		names = append(names, entry.Name)
		if entry.UncompressedSize64 > 200*entry.CompressedSize64 {
			t.Errorf("%s has %d bytes in %d", entry.Name, entry.UncompressedSize64, entry.CompressedSize64)
		}
	}
	if expectedNames := slices.Sorted(maps.Keys(expected)); !slices.Equal(slices.Sorted(slices.Values(names)), expectedNames) {
		t.Errorf("entries = %q, expected %q", names, expectedNames)
	}
	for _, name := range []string{"manifest.json", "payload/zeros.bin"} {
		if !bytes.Equal(try(fs.ReadFile(reader, name)).or(t), expected[name]) {
			t.Errorf("%s has changed", name)
		}
	}
	if id := readBlockID(t, openWorld(t, path), packageEditPos); id != voxel.Brick {
		t.Errorf("edited block = %v, expected brick", id)
	}
}

func TestSaveKeepsPackageValid(t *testing.T) {
	path := writeTempArchive(t, "World.scpkg", getPackageFiles(t))
	original, w := try(os.ReadFile(path)).or(t), openWorld(t, path)
	if !storage.IsWorld(path) {
		t.Error("the file browser would not list the package")
	}
	setCell(t, w, packageEditPos, voxel.Brick)
	result := saveWorld(t, w)
	expectNote(t, message.FormatEnglish(result.Notes), "identifier and version")
	must(t, w.Close())
	expectEditedPackage(t, path)
	if bytes.Equal(original, try(os.ReadFile(path)).or(t)) || result.BackupNumber == 0 {
		t.Errorf("the file is unchanged, or has no backup: %+v", result)
	}
}

func TestSaveAsKeepsManifestOnlyInPackage(t *testing.T) {
	path := writeTempArchive(t, "World.scpkg", getPackageFiles(t))
	w, copyPath, archivePath := openWorld(t, path), newTempPath(t, "Copy.scpkg"), newTempPath(t, "Copy.scworld")
	must(t, os.Remove(path))
	setCell(t, w, packageEditPos, voxel.Brick)
	try(w.SaveAs(t.Context(), copyPath, false, nil)).or(t)
	try(w.SaveAs(t.Context(), archivePath, false, nil)).or(t)
	expectEditedPackage(t, copyPath)
	if files := readFiles(t, archivePath); files[projectXML] == nil || files["manifest.json"] != nil {
		t.Errorf("entries of the .scworld = %q", slices.Collect(maps.Keys(files)))
	}
	_, err := w.SaveAs(t.Context(), path, false, nil)
	expectError(t, err, "opened from a .scpkg")
}

func TestPackageWithCorruptManifestIsReadOnly(t *testing.T) {
	path := writeTempArchive(t, "World.scpkg", getPackageFiles(t))
	data := try(os.ReadFile(path)).or(t)
	const checksumToNameOffset = 30 // in a central directory record
	data[bytes.LastIndex(data, []byte("manifest.json"))-checksumToNameOffset]++
	must(t, os.WriteFile(path, data, 0o666))
	_, err := openWorld(t, path).Save(t.Context(), nil)
	expectError(t, err, "manifest.json: it is damaged")
}

func TestPackageOfModIsNotWorld(t *testing.T) {
	modPath := writeTempArchive(t, "Mod.scpkg", gametest.Files{"manifest.json": []byte("{}"), "payload/mod.json": []byte("{}")})
	_, err := Open(modPath, Options{})
	expectError(t, err, "not a world")
	worldPath := filepath.Join(filepath.Dir(modPath), "World.scpkg")
	must(t, os.WriteFile(worldPath, buildZip(t, getPackageFiles(t)), 0o666))
	if actual := openWorld(t, filepath.Dir(modPath)).Path(); actual != worldPath {
		t.Errorf("the directory opens %s, expected %s", actual, worldPath)
	}
}
