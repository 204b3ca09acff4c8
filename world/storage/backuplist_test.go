package storage

import (
	"errors"
	"path/filepath"
	"testing"

	"terrace/voxel"
	"terrace/world/gamestate"
)

// graniteLayer is an [EditedChunk] with one layer of granite at height y.
type graniteLayer struct{ y int }

func (layer graniteLayer) Unpack(into *voxel.Chunk) error {
	*into = voxel.Chunk{}
	for i := range into.Columns {
		into.Columns[i][layer.y] = voxel.Granite.Cell()
	}
	return nil
}

// saveNewWorld creates a world called name, and saves it at path, replacing any world there.
// It then saves one chunk edit for each element of layers.
func saveNewWorld(t *testing.T, path, name string, layers ...graniteLayer) {
	t.Helper()
	files, err := Create(gamestate.InitialSettings{Name: name, Version: voxel.Version24})
	if err != nil {
		t.Fatal(err)
	}
	edits := Edits{Project: files.Project(), GetClimateChange: func(voxel.ChunkPos) *voxel.ClimateMap { return nil }, OnSaved: func() {}}
	_, err = files.SaveAs(t.Context(), edits, path, true, nil)
	for _, layer := range layers {
		edits.Chunks = map[voxel.ChunkPos]EditedChunk{{}: layer}
		_, saveErr := files.Save(t.Context(), edits, nil)
		err = errors.Join(err, saveErr)
	}
	if err := errors.Join(err, files.Close()); err != nil {
		t.Fatal(err)
	}
}

func TestIncrementalBackupBeforeFullBackupIsNotExact(t *testing.T) {
	t.Setenv("TERRACE_HOME", t.TempDir())
	path := filepath.Join(t.TempDir(), "World")
	saveNewWorld(t, path, "Original", graniteLayer{y: 10})    // backup 1 is incremental
	saveNewWorld(t, path, "Replacement", graniteLayer{y: 20}) // backup 2 is full, and backup 3 is incremental

	backups, _, err := ListBackups(path)
	if err != nil || len(backups) != 3 {
		t.Fatalf("backups = %+v, err = %v; expected 3 backups", backups, err)
	}
	for _, actual := range backups {
		if expected := actual.Number != 1; actual.IsExact != expected || actual.IsChangedSince {
			t.Errorf("backup = %+v, expected IsExact=%t and IsChangedSince=false", actual, expected)
		}
	}
	if _, err := Restore(t.Context(), path, 1, false); !errors.Is(err, ErrPartialRestore) {
		t.Errorf("Restore(number=1, force=false) = %v, expected ErrPartialRestore", err)
	}
}
