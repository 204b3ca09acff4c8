package backup

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/internal/disk"
	"terrace/voxel"
)

func checkNumbers(t *testing.T, store Store, expected ...int) {
	t.Helper()
	if actual, err := store.ListNumbers(); err != nil || !slices.Equal(actual, expected) {
		t.Errorf("the backups are %v (%v), expected %v", actual, err, expected)
	}
}

// newFilledStore returns a store with one backup for each of texts, which is both its contents and its terrain digest.
func newFilledStore(t *testing.T, texts ...string) Store {
	store := Store(filepath.Join(t.TempDir(), "backups"))
	for _, text := range texts {
		backupNumber, err := store.Add(disk.OS{}, disk.BytesContents([]byte(text)))
		must(t, err)
		must(t, store.WriteFingerprintAfter(backupNumber, Fingerprint{Terrain: text}))
	}
	return store
}

func TestAddUsesNumberAboveHighestExisting(t *testing.T) {
	checkNumbers(t, newFilledStore(t))
	store := newFilledStore(t, "a", "b")
	must(t, store.Remove(disk.OS{}, 1))
	_, err := store.Add(disk.OS{}, disk.BytesContents(nil))
	must(t, err)
	checkNumbers(t, store, 2, 3)
}

// limitedFS has no hard links, and fails to sync directories if syncErr is set.
type limitedFS struct {
	disk.OS
	syncErr error
}

func (limitedFS) Link(_, _ string) error { return errors.ErrUnsupported }
func (f limitedFS) SyncDir(string) error { return f.syncErr }

func TestAddRemovesBackupThatMayNotBeDurable(t *testing.T) {
	store := newFilledStore(t, "a")
	if _, err := store.Add(limitedFS{syncErr: fs.ErrPermission}, disk.BytesContents(nil)); err == nil || errors.Is(err, disk.ErrUnconfirmed) {
		t.Errorf("Add returns %v, expected an error other than ErrUnconfirmed", err)
	}
	checkNumbers(t, store, 1)
}

func TestCopyToCopiesEarlierBackupsWithFingerprints(t *testing.T) {
	for _, fsys := range []disk.FS{disk.OS{}, limitedFS{}} {
		source, target := newFilledStore(t, "a", "b", "c"), newFilledStore(t)
		must(t, source.CopyTo(t.Context(), fsys, target, 2))
		must(t, source.Remove(fsys, 2))
		checkNumbers(t, target, 1, 2)
		data, err := os.ReadFile(target.Path(2))
		if after := target.ReadFingerprintAfter(2, Manifest{}); err != nil || string(data) != "b" || after.Terrain != "b" {
			t.Errorf("%T: backup 2 holds %q (%v) and has the fingerprint %+v, expected \"b\" for both", fsys, data, err, after)
		}
	}
}

func TestIsPredecessorOfDetectsOtherChanges(t *testing.T) {
	const completeNumber, interruptedNumber = 1, 2
	store, m := newFilledStore(t, "terrain1"), Manifest{Before: Fingerprint{"project0", "terrain0"}, ProjectAfter: "project1"}
	for _, c := range []struct {
		number   int
		later    Fingerprint
		expected bool
	}{
		{completeNumber, Fingerprint{"project1", "terrain1"}, true},
		{completeNumber, Fingerprint{"project0", "terrain0"}, true},
		{completeNumber, Fingerprint{"project1", "other"}, false},
		{completeNumber, Fingerprint{"other", "terrain1"}, false},
		{interruptedNumber, Fingerprint{"project1", "other"}, true},
		{interruptedNumber, Fingerprint{"other", "other"}, false},
	} {
		if actual := store.IsPredecessorOf(c.number, m, c.later); actual != c.expected {
			t.Errorf("backup %d and %+v give %t, expected %t", c.number, c.later, actual, c.expected)
		}
	}
}

func writeAndOpen(t *testing.T, contents disk.Contents) *Bundle {
	t.Helper()
	path := filepath.Join(t.TempDir(), "bundle.zip")
	must(t, disk.WriteFile(disk.OS{}, path, contents))
	bundle, err := Open(path)
	must(t, err)
	t.Cleanup(func() { must(t, bundle.Close()) })
	return bundle
}

func TestBundleRoundTripsAsVersion1WithoutClimate(t *testing.T) {
	records := map[voxel.ChunkPos][]byte{{X: -3, Z: 7}: bytes.Repeat([]byte("record"), 1000), {X: 1}: {}}
	chunks := []voxel.ChunkPos{{X: -3, Z: 7}, {X: 1}, {X: 2}}
	manifest := Manifest{World: "path", Format: "regions", Seed: -5, Summary: "Raise", Before: Fingerprint{"a", "b"}, ProjectAfter: "c"}
	bundle := writeAndOpen(t, NewContents(manifest, func(w *Writer) error {
		return errors.Join(w.AddFile("dir/file", disk.BytesContents([]byte("text"))), w.AddChunks(chunks, func(pos voxel.ChunkPos, consumeRecord func([]byte)) error {
			if record, exists := records[pos]; exists {
				consumeRecord(record)
			}
			return nil
		}))
	}))
	manifest.Version, manifest.Time = 1, bundle.Time
	if bundle.Manifest != manifest || bundle.Time.IsZero() || len(bundle.Chunks) != len(chunks) {
		t.Fatalf("the manifest is %+v with %d chunks, expected %+v with %d", bundle.Manifest, len(bundle.Chunks), manifest, len(chunks))
	}
	for _, pos := range chunks {
		if actual, err := bundle.Chunks[pos].ReadRecord(); err != nil || !bytes.Equal(actual, records[pos]) {
			t.Errorf("chunk %v has %d bytes (%v), expected %d", pos, len(actual), err, len(records[pos]))
		}
	}
	var text strings.Builder
	if err := bundle.Files["dir/file"].Contents(t.Context())(&text); err != nil || text.String() != "text" {
		t.Errorf("the file holds %q (%v), expected \"text\"", text.String(), err)
	}
	if _, err := bundle.Files["dir/file"].ReadAll(3); err == nil {
		t.Error("an item of 4 bytes passes a limit of 3")
	}
}

func TestBundleRoundTripsClimateAsVersion2(t *testing.T) {
	pos, expected := voxel.ChunkPos{X: 4, Z: -1}, new(voxel.ClimateMap)
	for i := range expected {
		expected[i] = voxel.Climate(255 - i)
	}
	bundle := writeAndOpen(t, NewContents(Manifest{}, func(w *Writer) error { return w.AddClimate(pos, expected) }))
	actual, err := bundle.Climates[pos].ReadClimate()
	if err != nil || *actual != *expected || bundle.Version != 2 {
		t.Errorf("version %d has the climate %v (%v), expected version 2 with %v", bundle.Version, actual, err, expected)
	}
}

func TestOpenIgnoresEscapingNamesAndRejectsWrongClimateSize(t *testing.T) {
	bundle := writeAndOpen(t, disk.BytesContents(buildStoredZip(t,
		manifestName, `{"version":2}`, "files/../outside", "", "climate/0,0", "short", "climate/1,0", strings.Repeat("x", 257))))
	if len(bundle.Files) != 0 || len(bundle.Climates) != 2 {
		t.Errorf("the files are %v and the climates %v, expected none and two", bundle.Files, bundle.Climates)
	}
	for pos, item := range bundle.Climates {
		if _, err := item.ReadClimate(); err == nil {
			t.Errorf("the climate of chunk %v is accepted", pos)
		}
	}
}
