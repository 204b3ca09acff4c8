package minecraft

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gofrs/flock"

	"terrace/voxel"
)

func assertExportRejected(t *testing.T, dir, cause string) {
	t.Helper()
	source := newMemorySource().fillBox(newArea(0, 0, 15, 15), 0, 64, voxel.Granite)
	must(t, os.WriteFile(filepath.Join(dir, "level.dat"), []byte("theirs"), 0o666))
	originalFiles := listFilesRecursively(t, dir)
	_, err := Export(t.Context(), source, FormatWorld, dir, Options{Chunks: source.Chunks(), Overwrite: true})
	if err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), dir) {
		t.Errorf("the error is %v", err)
	}
	levelData, _ := os.ReadFile(filepath.Join(dir, "level.dat"))
	if string(levelData) != "theirs" || !slices.Equal(listFilesRecursively(t, dir), originalFiles) {
		t.Error("the world was changed")
	}
}

func TestExportDoesNotOverwriteBedrockWorld(t *testing.T) {
	dir := t.TempDir()
	must(t, os.Mkdir(filepath.Join(dir, "db"), 0o777))
	assertExportRejected(t, dir, "Bedrock")
}

func TestExportDoesNotOverwriteLockedJavaWorld(t *testing.T) {
	dir := t.TempDir()
	sessionLock := flock.New(filepath.Join(dir, "session.lock"))
	must(t, sessionLock.Lock())
	assertExportRejected(t, dir, "open in Minecraft")
	must(t, sessionLock.Close())
	source := newMemorySource().fillBox(newArea(0, 0, 15, 15), 0, 64, voxel.Granite)
	_, err := Export(t.Context(), source, FormatWorld, dir, Options{Chunks: source.Chunks(), Overwrite: true})
	must(t, err)
}
