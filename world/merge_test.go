package world

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/storage"
)

// placeFurniture adds two cells of a new design.
func placeFurniture(tx *Transaction) {
	design := voxel.Design{Name: "Stool", Resolution: 2, Linked: -1, Runs: []voxel.Run{{Cell: voxel.Granite.Cell(), Count: 8}}}
	designIndex := tx.ImportDesigns(map[int]voxel.Design{7: design})[7]
	for y := range 2 {
		tx.SetCell(voxel.BlockPos{X: 20, Y: 40 + y, Z: 3}, voxel.Furniture.Cell().WithDesignIndex(designIndex))
	}
}

func expectFurniture(t *testing.T, w *World) {
	t.Helper()
	if w.project.Designs()[0].Name != "Stool" || !bytes.Contains(w.project.Bytes(), []byte(`"TerrainUseCount" Type="int" Value="2"`)) {
		t.Errorf("the furniture lacks its design or its count:\n%s", w.project.Bytes())
	}
}

func TestProjectMergeKeepsFurnitureDesigns(t *testing.T) {
	writeFixture := storageVariant{version: voxel.Version22}.writeFixture
	t.Run("copy", func(t *testing.T) {
		path := writeFixture(t)
		w := openWorld(t, path)
		commitEdit(t, w, placeFurniture)
		simulatePlayInPlace(t, path)
		expectNote(t, message.FormatEnglish(try(w.SaveAs(t.Context(), newTempPath(t, "copy"), false, nil)).or(t).Notes), "settings")
		expectFurniture(t, w)
	})
	t.Run("autosave", func(t *testing.T) {
		path := writeFixture(t)
		w := openWorld(t, path)
		commitEdit(t, w, placeFurniture)
		must(t, w.Autosave().Write(t.Context()))
		must(t, w.Close())
		simulatePlayInPlace(t, path)
		w = openWorld(t, path)
		expectNote(t, message.FormatEnglish(try(w.Autosave().Recover()).or(t).Notes), "settings")
		expectFurniture(t, w)
	})
	t.Run("restore", func(t *testing.T) {
		path := writeFixture(t)
		originalProject := readFiles(t, path)[projectXML]
		editAndSave(t, path, placeFurniture)
		editAndSave(t, path, func(tx *Transaction) { tx.PutChunk(chunkAt(1, 0), newFixtureChunk(chunkAt(1, 0))) })
		must(t, os.WriteFile(filepath.Join(path, projectXML), originalProject, 0o666)) // the game discards unused designs
		try(storage.Restore(t.Context(), path, 0, true)).or(t)
		expectFurniture(t, openWorld(t, path))
	})
}

func TestSaveAsReplacesOnlyAWorld(t *testing.T) {
	dir := writeFiles(t, newTempPath(t, "papers"), map[string][]byte{"notes.txt": []byte("mine")})
	_, err := openFixture(t).SaveAs(t.Context(), dir, true, nil)
	expectError(t, err, "replaces only worlds")
	if files := try(os.ReadDir(dir)).or(t); len(files) != 1 {
		t.Errorf("the directory now holds %v", files)
	}
}

func TestFullRestoreRemovesEmbeddedContentOfReplacedWorld(t *testing.T) {
	files := getFixtureFiles(t, voxel.Version22)
	path := writeTempDirectory(t, files)
	otherFiles := getFixtureFiles(t, voxel.Version22)
	otherFiles["EmbeddedContent/skin.scskin"] = []byte("skin")
	w := openWorld(t, writeTempDirectory(t, otherFiles))
	try(w.SaveAs(t.Context(), path, true, nil)).or(t)
	must(t, w.Close())
	try(storage.Restore(t.Context(), path, 0, false)).or(t)
	if !haveEqualFiles(readFiles(t, path), files) {
		t.Error("the restored world has other files than it had")
	}
}
