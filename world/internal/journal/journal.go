// Package journal changes several files in a directory atomically.
//
// Before any file is changed, a staging directory receives every new file, the old contents of every file or byte
// range that will be overwritten, and an undo record. Removing the record commits the transaction. A rollback
// needs no free space, so it works on a full disk.
package journal

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/klauspost/compress/s2"

	"terrace/internal/disk"
	"terrace/internal/message"
)

// StagingDirName is the name of the staging directory. It is inside the world's directory, so that it is on the
// same file system and moves with the world.
const StagingDirName = "terrace-save"

const (
	recordFileName = "journal.json"
	// compressedVersion is the record version that compresses the ranges of patched files. A record without ranges
	// is written as version 1.
	compressedVersion = 2
)

// undoRecord holds the data needed to roll back a transaction. It is stored as JSON.
type undoRecord struct {
	Version int `json:"version"`
	// SentinelFile is a file that the game rewrites whenever it plays the world. SentinelDigests holds its digests
	// before and after the transaction.
	SentinelFile    string      `json:"witness,omitempty"`
	SentinelDigests []string    `json:"witnessSums,omitempty"`
	Files           []savedFile `json:"files"`
}

// savedFile is the state of one file before the transaction. Its old contents are at [getOldPath]: the whole file
// or, if it is patched, its ranges concatenated.
type savedFile struct {
	Name      string     `json:"name"` // with forward slashes
	Existed   bool       `json:"existed"`
	IsPatched bool       `json:"patched"`
	Size      int64      `json:"size"`
	ModTime   time.Time  `json:"modified"`
	Ranges    [][2]int64 `json:"ranges,omitempty"` // offset and length
	// CompressedSizes holds the size of each range as an S2 block. It is nil if the ranges are uncompressed.
	CompressedSizes []int64 `json:"packed,omitempty"`
	// MaxSize is the greater of the file's sizes before and after the transaction, or 0 if unknown.
	MaxSize int64 `json:"longest,omitempty"`
	// IsNewDirectory is set if the file's parent directory did not exist.
	IsNewDirectory bool `json:"newFolder,omitempty"`
}

func getOldPath(stagingDir string, i int) string {
	return filepath.Join(stagingDir, fmt.Sprintf("old-%d", i))
}
func getNewPath(stagingDir string, i int) string {
	return filepath.Join(stagingDir, fmt.Sprintf("new-%d", i))
}

// parseRecord validates all paths and ranges, because a downloaded world can contain an untrusted journal.
func parseRecord(data []byte) (undoRecord, error) {
	var r undoRecord
	if err := json.Unmarshal(data, &r); err != nil {
		return r, err
	}
	if r.Version < 1 || r.Version > compressedVersion {
		return r, message.Errorf("it has format %d, which needs another version of Terrace", r.Version)
	}
	if r.SentinelFile != "" && !filepath.IsLocal(r.SentinelFile) {
		return r, message.Errorf("it names %q, which is outside the world", r.SentinelFile)
	}
	for _, f := range r.Files {
		if !filepath.IsLocal(f.Name) || filepath.Clean(f.Name) == "." {
			return r, message.Errorf("it names %q, which is outside the world", f.Name)
		}
		hasValidSizes := f.hasValidCompressedSizes()
		for _, span := range append(f.Ranges, [2]int64{0, f.Size}) {
			if span[0] < 0 || span[1] < 0 || span[0] > f.Size || span[1] > f.Size-span[0] || !hasValidSizes {
				return r, message.Errorf("it names a range outside %q", f.Name)
			}
		}
	}
	return r, nil
}

func (s savedFile) hasValidCompressedSizes() bool {
	isInvalidSize := func(size int64) bool { return size < 0 || size > int64(s2.MaxEncodedLen(maxRangeSize)) }
	isTooLong := func(span [2]int64) bool { return span[1] > maxRangeSize }
	return s.CompressedSizes == nil || len(s.CompressedSizes) == len(s.Ranges) && !slices.ContainsFunc(s.CompressedSizes, isInvalidSize) && !slices.ContainsFunc(s.Ranges, isTooLong)
}

// computeDigest returns the hexadecimal SHA-256 digest of the file at path, or "" if it cannot be read.
func computeDigest(path string) string {
	sum := sha256.New()
	if disk.FileContents(context.Background(), path)(sum) != nil {
		return ""
	}
	return hex.EncodeToString(sum.Sum(nil))
}
