package leveldb

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"terrace/dev/worldtest"
)

func generateRandomBytes(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // ChaCha8.Read never fails
	return data
}

// writeTestDatabase writes blockCount blocks in descending order, each with the keys "NNNa" and "NNNb", and
// returns the directory.
func writeTestDatabase(t testing.TB, blockCount, valueSize int) string {
	dir := t.TempDir()
	spool, err := os.Create(filepath.Join(t.TempDir(), "spool"))
	worldtest.Must(t, err)
	w := NewWriter(spool)
	blockWriter := w.NewBlockWriter()
	for i := blockCount - 1; i >= 0; i-- {
		worldtest.Must(t, blockWriter.WriteBlock([]Record{{fmt.Appendf(nil, "%03db", i), generateRandomBytes(valueSize)}, {fmt.Appendf(nil, "%03da", i), []byte{byte(i)}}}))
	}
	worldtest.Must(t, w.Finish(t.Context(), func(name string, contents []byte) error {
		return os.WriteFile(filepath.Join(dir, name), contents, 0o600)
	}))
	worldtest.Must(t, spool.Close())
	return dir
}

func TestLogEntriesOverrideTables(t *testing.T) {
	dir := writeTestDatabase(t, 90, 60_000)
	batch := append(binary.LittleEndian.AppendUint64(nil, 2), 2, 0, 0, 0)
	batch = appendLengthPrefixed(append(batch, 0), []byte("007a"))
	batch = appendLengthPrefixed(appendLengthPrefixed(append(batch, valueTypePut), []byte("080b")), generateRandomBytes(3*logBlockSize))
	log := encodeLogRecord(batch)
	worldtest.Must(t, os.WriteFile(filepath.Join(dir, "000099.log"), append(log, log[:20]...), 0o600)) // ends with a truncated record

	db, err := Open(dir)
	worldtest.Must(t, err)
	if keys := db.ScanKeys(t.Context(), func([]byte) bool { return true }); len(keys) != 179 || len(db.DamagedFiles) != 1 || len(db.tables) != 3 {
		t.Errorf("%d keys in %d tables, with %d damaged parts", len(keys), len(db.tables), len(db.DamagedFiles))
	}
	reader := db.NewReader()
	for prefix, expected := range map[string]int{"007": 1, "080": 2, "03": 20, "089b": 1, "1": 0} {
		records, err := reader.FindByPrefix([]byte(prefix))
		worldtest.Must(t, err)
		if len(records) != expected || prefix == "080" && !bytes.Equal(records[1].Value, generateRandomBytes(3*logBlockSize)) {
			t.Errorf("%q has %d records, or an outdated value", prefix, len(records))
		}
	}
}

func FuzzRecordParsers(f *testing.F) {
	dir := writeTestDatabase(f, 2, 10)
	manifest, err := os.ReadFile(filepath.Join(dir, "MANIFEST-000001"))
	worldtest.Must(f, err)
	f.Add(manifest[logHeaderSize:])
	f.Add(appendBlock(nil, []Record{{makeInternalKey([]byte("key")), []byte("value")}}))
	f.Add(append(make([]byte, 12), valueTypePut, 1, 'k', 1, 'v'))
	// encodeLogRecord adds a valid checksum; without it nearly every input would be rejected early.
	f.Fuzz(func(t *testing.T, data []byte) {
		if records, isCorrupt, isTruncated := parseLog(encodeLogRecord(data)); isTruncated || isCorrupt || len(records) != 1 || !bytes.Equal(records[0], data) {
			t.Fatalf("a log returns %q", records)
		}
		_, _ = readManifest(encodeLogRecord(data))
		parseLog(data)
		appendBatch(nil, data)
		_, _ = parseBlock(data)
		for compression := range byte(5) {
			_, _ = decompressBlock(data, compression, new(bytes.Buffer))
		}
	})
}

func FuzzTable(f *testing.F) {
	seed, err := os.ReadFile(filepath.Join(writeTestDatabase(f, 2, 10), "000002.ldb"))
	worldtest.Must(f, err)
	f.Add(seed)
	path := filepath.Join(f.TempDir(), "table")
	f.Fuzz(func(t *testing.T, data []byte) {
		worldtest.Must(t, os.WriteFile(path, data, 0o600))
		if openedTable, err := openTable(path); err == nil {
			db := &DB{tables: []*table{openedTable}}
			for _, key := range db.ScanKeys(t.Context(), func([]byte) bool { return true }) {
				_, _ = db.NewReader().FindByPrefix([]byte(key))
			}
		}
	})
}

func TestParseLogAcceptsZeroPaddingButNotZeroedFragments(t *testing.T) {
	log := encodeLogRecord(generateRandomBytes(3 * logBlockSize))
	if records, isCorrupt, isTruncated := parseLog(append(bytes.Clone(log), make([]byte, 2*logBlockSize)...)); len(records) != 1 || isCorrupt || isTruncated {
		t.Errorf("zero padding returns %d records; damaged: %v", len(records), isCorrupt)
	}
	for _, size := range []int{100, logBlockSize} {
		zeroedLog := bytes.Clone(log)
		clear(zeroedLog[logBlockSize:][:size])
		if records, isCorrupt, _ := parseLog(zeroedLog); len(records) != 0 || !isCorrupt {
			t.Errorf("zeroing %d bytes returns %d records; damaged: %v", size, len(records), isCorrupt)
		}
	}
}

func TestOpenNamesMissingLog(t *testing.T) {
	dir := writeTestDatabase(t, 1, 1)
	paths, err := filepath.Glob(filepath.Join(dir, "MANIFEST-*"))
	worldtest.Must(t, err)
	data, err := os.ReadFile(paths[0])
	worldtest.Must(t, err)
	worldtest.Must(t, os.WriteFile(paths[0], append(data, encodeLogRecord([]byte{tagLogNumber, 9})...), 0o600))
	db, err := Open(dir)
	worldtest.Must(t, err)
	if !slices.Equal(db.DamagedFiles, []string{"000009.log"}) || len(db.tables) != 1 {
		t.Errorf("%d tables are open, and the damaged files are %q", len(db.tables), db.DamagedFiles)
	}
}
