package backup

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zip"

	"terrace/internal/disk"
	"terrace/voxel"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestPruneAppliesRetentionPolicy(t *testing.T) {
	const day = 24 * time.Hour
	for name, c := range map[string]struct {
		count        int
		age          time.Duration
		size         int64
		oldestNumber int // number of the oldest backup that is kept
	}{
		"recent backups are kept":  {30, 89 * day, 1, 1},
		"20 old backups are kept":  {30, 91 * day, 1, 11},
		"4 GiB are kept":           {9, day, 600 << 20, 4},
		"5 large backups are kept": {6, day, 1 << 30, 2},
	} {
		t.Run(name, func(t *testing.T) {
			store := Store(t.TempDir())
			for n := 1; n <= c.count; n++ {
				must(t, errors.Join(os.WriteFile(store.Path(n), nil, 0o666), os.Truncate(store.Path(n), c.size), store.WriteFingerprintAfter(n, Fingerprint{})))
			}
			must(t, store.Prune(disk.OS{}, time.Now().Add(c.age)))
			backupNumbers, err := store.ListNumbers()
			must(t, err)
			if backupNumbers[0] != c.oldestNumber || len(backupNumbers) != c.count-c.oldestNumber+1 || disk.Exists(store.getFingerprintPath(c.oldestNumber-1)) {
				t.Errorf("kept %v", backupNumbers)
			}
		})
	}
}

func TestStoreIgnoresUnrelatedFiles(t *testing.T) {
	store := Store(t.TempDir())
	for _, name := range []string{"000002.zip", "7.zip", "-00001.zip", "000002 copy.zip"} {
		must(t, os.WriteFile(filepath.Join(string(store), name), nil, 0o666))
	}
	if backupNumbers, err := store.ListNumbers(); !slices.Equal(backupNumbers, []int{2}) {
		t.Errorf("ListNumbers returns %v, %v", backupNumbers, err)
	}
}

// buildStoredZip returns an uncompressed zip archive, whose contents a fuzzer can mutate usefully.
func buildStoredZip(t testing.TB, namesAndContents ...string) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for pair := range slices.Chunk(namesAndContents, 2) {
		entry, err := w.CreateHeader(&zip.FileHeader{Name: pair[0]})
		must(t, err)
		_, err = io.WriteString(entry, pair[1])
		must(t, err)
	}
	must(t, w.Close())
	return data.Bytes()
}

func TestOpenRejectsNewerVersion(t *testing.T) {
	path := filepath.Join(t.TempDir(), "000001.zip")
	must(t, os.WriteFile(path, buildStoredZip(t, manifestName, `{"version":3}`), 0o666))
	if _, err := Open(path); err == nil || !strings.Contains(err.Error(), "another version of Terrace") {
		t.Errorf("Open returns %v, expected a version error", err)
	}
}

// FuzzBundle takes the manifest and an entry name as separate inputs, because a mutated manifest inside the
// archive fails its checksum.
func FuzzBundle(f *testing.F) {
	var validBundle bytes.Buffer
	must(f, NewContents(Manifest{Summary: "Flatten"}, func(w *Writer) error {
		return errors.Join(w.AddFile("Project.xml", disk.BytesContents([]byte("<Project/>"))), w.AddChunks([]voxel.ChunkPos{{X: -1}}, func(_ voxel.ChunkPos, consumeRecord func([]byte)) error {
			consumeRecord([]byte("record"))
			return nil
		}), w.AddClimate(voxel.ChunkPos{}, new(voxel.ClimateMap)))
	})(&validBundle))
	f.Add(validBundle.Bytes(), `{"version":1,"time":"2026-01-02T03:04:05Z","before":{"project":"a"}}`, "chunks/-1,2")
	f.Add(buildStoredZip(f, manifestName, `{"version":1}`, "files/a", "b"), `{"version":1,"whole":true}`, "files/../a")
	f.Fuzz(func(t *testing.T, data []byte, manifest, name string) {
		for _, data := range [][]byte{data, buildStoredZip(t, manifestName, manifest, name[:min(len(name), 1000)], "")} {
			reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
			if err != nil {
				continue
			}
			b, err := readBundle(reader)
			if err != nil {
				continue
			}
			for name := range b.Files {
				if !filepath.IsLocal(name) {
					t.Fatalf("%q is listed", name)
				}
			}
			for _, item := range b.Chunks {
				if record, _ := item.ReadRecord(); len(record) > maxRecordSize {
					t.Fatalf("a record has %d bytes", len(record))
				}
			}
		}
	})
}
