package exchange

import (
	"errors"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	"terrace/tools"
	"terrace/voxel"
)

func TestDeriveWorldNameUsesDirectoryOrArchiveName(t *testing.T) {
	for _, path := range []string{"Castle", "Castle/level.dat", "Castle/levelname.txt", "Castle.mcworld", "Castle.zip"} {
		if name := deriveWorldName(filepath.FromSlash(path)); name != "Castle" {
			t.Errorf("deriveWorldName(%q) = %q, expected Castle", path, name)
		}
	}
}

func TestPreviewProgressCountsSkippedChunks(t *testing.T) {
	regionPath, header := filepath.Join(t.TempDir(), "r.0.0.mca"), make([]byte, 4096)
	copy(header, []byte{0, 0, 2, 1, 0, 0, 3, 1}) // two chunks, both past the end of the file
	if err := os.WriteFile(regionPath, header, 0o666); err != nil {
		t.Fatal(err)
	}
	source, err := OpenMinecraft(t.Context(), regionPath)
	if err != nil {
		t.Fatal(err)
	}
	var isComplete atomic.Bool
	_, err = WorldImport{Source: source, Version: voxel.Version24}.Preview(t.Context(), func(done, total int) {
		if done == total {
			isComplete.Store(true)
		}
	})
	if err = errors.Join(err, source.Close()); !errors.Is(err, tools.ErrEmptyImport) || !isComplete.Load() {
		t.Errorf("progress completed = %v, err = %v", isComplete.Load(), err)
	}
}
