package leveldb

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"

	"terrace/internal/parallel"
)

// maxLogBytes limits the total size of the logs, which are held in memory. The game starts a new log every 4 MB.
const maxLogBytes = 256 << 20

// DB is a read-only database. It is safe for concurrent use after [DB.ScanKeys].
type DB struct {
	// DamagedFiles names the files that are missing or partly unreadable. It is complete after [DB.ScanKeys].
	DamagedFiles []string

	tables []*table
	// logEntries holds the entries of the logs, sorted by compareVersions.
	logEntries []versionedRecord
}

var (
	manifestNamePattern = regexp.MustCompile(`^MANIFEST-\d+\r?\n$`)
	// encryptedPattern matches a CURRENT that is binary. One that is cut or filled with zeros is only damaged.
	encryptedPattern = regexp.MustCompile(`[^\x00\r\n -~]`)
)

// Open reads the manifest, the table indexes and the logs of the database in dir. If the manifest is damaged, it reads
// every table and log in dir instead.
func Open(dir string) (*DB, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	db := new(DB)
	m, damagedFile, err := loadManifest(dir)
	if err != nil {
		return nil, err
	}
	if damagedFile != "" {
		db.addDamagedFile(damagedFile)
		m = manifest{tableNumbers: append(listFileNumbers(entries, ".ldb"), listFileNumbers(entries, ".sst")...)}
	}
	for _, tableNumber := range m.tableNumbers {
		name := fmt.Sprintf("%06d.ldb", tableNumber)
		t, err := openTable(filepath.Join(dir, name))
		if errors.Is(err, fs.ErrNotExist) {
			t, err = openTable(filepath.Join(dir, fmt.Sprintf("%06d.sst", tableNumber)))
		}
		if err != nil {
			db.addDamagedFile(name)
			continue
		}
		db.tables = append(db.tables, t)
	}
	return db, db.readLogs(dir, listFileNumbers(entries, ".log"), m)
}

// loadManifest reads the current manifest in dir. damagedFile is the name of the file that prevents that, if any.
func loadManifest(dir string) (m manifest, damagedFile string, err error) {
	current, err := readBoundedFile(filepath.Join(dir, "CURRENT"))
	switch {
	case err != nil && !errors.Is(err, ErrCorrupt):
		return m, "", err
	case encryptedPattern.Match(current):
		return m, "", ErrEncrypted
	case !manifestNamePattern.Match(current):
		return m, "CURRENT", nil
	}
	name := strings.TrimSpace(string(current))
	data, err := readBoundedFile(filepath.Join(dir, name))
	if err == nil {
		m, err = readManifest(data)
	}
	if errors.Is(err, ErrCorrupt) || err == nil && m.isOutdated(dir) {
		return m, name, nil
	}
	return m, "", err
}

// isOutdated reports whether the log of m is gone and a later table exists, as when m was cut between two records.
func (m manifest) isOutdated(dir string) bool {
	entries, _ := os.ReadDir(dir) // Open has read dir
	return !slices.Contains(listFileNumbers(entries, ".log"), m.logNumber) &&
		slices.ContainsFunc(listFileNumbers(entries, ".ldb"), func(number uint64) bool { return !slices.Contains(m.tableNumbers, number) })
}

func listFileNumbers(entries []os.DirEntry, extension string) (numbers []uint64) {
	for _, entry := range entries {
		digits, hasExtension := strings.CutSuffix(entry.Name(), extension)
		if number, err := strconv.ParseUint(digits, 10, 64); hasExtension && err == nil {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

func (db *DB) addDamagedFile(name string) {
	if !slices.Contains(db.DamagedFiles, name) {
		db.DamagedFiles = append(db.DamagedFiles, name)
	}
}

func readBoundedFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && (!info.Mode().IsRegular() || info.Size() > maxLogBytes) {
		return nil, ErrCorrupt
	}
	return os.ReadFile(path)
}

func (db *DB) readLogs(dir string, logNumbers []uint64, m manifest) error {
	if m.logNumber > 0 && !slices.Contains(logNumbers, m.logNumber) {
		db.addDamagedFile(fmt.Sprintf("%06d.log", m.logNumber))
	}
	totalSize := 0
	for _, logNumber := range logNumbers {
		if logNumber < m.logNumber && logNumber != m.previousLogNumber {
			continue
		}
		name := fmt.Sprintf("%06d.log", logNumber)
		data, err := readBoundedFile(filepath.Join(dir, name))
		totalSize += len(data)
		if err != nil || totalSize > maxLogBytes {
			return cmp.Or(err, ErrCorrupt)
		}
		records, isCorrupt, isTruncated := parseLog(data)
		for _, record := range records {
			var ok bool
			db.logEntries, ok = appendBatch(db.logEntries, record)
			isCorrupt = isCorrupt || !ok
		}
		if isCorrupt || isTruncated {
			db.addDamagedFile(name)
		}
	}
	slices.SortFunc(db.logEntries, compareVersions)
	return nil
}

func compareVersions(a, b versionedRecord) int {
	return cmp.Or(bytes.Compare(a.Key, b.Key), cmp.Compare(b.tag, a.tag))
}

// ScanKeys reads every block and returns the live keys that match filter, in unspecified order. Call it once,
// before using any [Reader].
func (db *DB) ScanKeys(ctx context.Context, filter func(key []byte) bool) (keys []string) {
	var mutex sync.Mutex
	latestTags := map[string]uint64{}
	mergeVersions := func(versions []versionedRecord, path string, err error) {
		mutex.Lock()
		defer mutex.Unlock()
		if err != nil {
			db.addDamagedFile(filepath.Base(path))
		}
		for _, v := range versions {
			if filter(v.Key) {
				latestTags[string(v.Key)] = max(latestTags[string(v.Key)], v.tag)
			}
		}
	}
	mergeVersions(db.logEntries, "", nil)
	for _, t := range db.tables {
		parallel.RunTasks(ctx, len(t.blocks), func() func(int) {
			var buffer bytes.Buffer
			return func(i int) {
				versions, err := t.readBlock(t.blocks[i], &buffer)
				if i == 0 && len(versions) > 0 {
					t.minKey = bytes.Clone(versions[0].Key)
				}
				mergeVersions(versions, t.path, err)
			}
		})
	}
	for key, tag := range latestTags {
		if !(versionedRecord{tag: tag}).isDeletion() {
			keys = append(keys, key)
		}
	}
	return keys
}

// Reader looks up records by key prefix. It has an LRU block cache and is not safe for concurrent use.
type Reader struct {
	db    *DB
	cache [16]cachedBlock // most recently used first
}

type cachedBlock struct {
	table    *table
	index    int
	versions []versionedRecord
}

// NewReader returns a reader with an empty cache.
func (db *DB) NewReader() *Reader { return &Reader{db: db} }

func (r *Reader) loadBlock(t *table, index int) ([]versionedRecord, error) {
	cacheIndex := slices.IndexFunc(r.cache[:], func(k cachedBlock) bool { return k.table == t && k.index == index })
	if cacheIndex < 0 {
		versions, err := t.readBlock(t.blocks[index], new(bytes.Buffer))
		if err != nil {
			return nil, err
		}
		cacheIndex = len(r.cache) - 1
		r.cache[cacheIndex] = cachedBlock{t, index, versions}
	}
	entry := r.cache[cacheIndex]
	copy(r.cache[1:], r.cache[:cacheIndex])
	r.cache[0] = entry
	return entry.versions, nil
}

func filterByPrefix(sortedRecords []versionedRecord, prefix []byte) []versionedRecord {
	sortedRecords = sortedRecords[sort.Search(len(sortedRecords), func(i int) bool { return bytes.Compare(sortedRecords[i].Key, prefix) >= 0 }):]
	return sortedRecords[:sort.Search(len(sortedRecords), func(i int) bool { return !bytes.HasPrefix(sortedRecords[i].Key, prefix) })]
}

// Get returns the value of key, or nil if there is none. The caller must not modify it.
func (r *Reader) Get(key []byte) ([]byte, error) {
	records, err := r.FindByPrefix(key)
	if len(records) == 0 || len(records[0].Key) != len(key) {
		return nil, err
	}
	return records[0].Value, nil
}

// FindByPrefix returns the live records whose keys start with prefix, sorted by key. The caller must not modify
// them.
func (r *Reader) FindByPrefix(prefix []byte) (records []Record, err error) {
	matches := slices.Clone(filterByPrefix(r.db.logEntries, prefix))
	for _, t := range r.db.tables {
		if bytes.Compare(t.minKey, prefix) > 0 && !bytes.HasPrefix(t.minKey, prefix) {
			continue
		}
		for i := sort.Search(len(t.upperBounds), func(i int) bool { return bytes.Compare(t.upperBounds[i], prefix) >= 0 }); i < len(t.upperBounds); i++ {
			versions, err := r.loadBlock(t, i)
			if err != nil {
				return nil, err
			}
			matches = append(matches, filterByPrefix(versions, prefix)...)
			if !bytes.HasPrefix(t.upperBounds[i], prefix) {
				break
			}
		}
	}
	slices.SortFunc(matches, compareVersions)
	for i, v := range matches {
		if !v.isDeletion() && (i == 0 || !bytes.Equal(v.Key, matches[i-1].Key)) {
			records = append(records, v.Record)
		}
	}
	return records, nil
}
