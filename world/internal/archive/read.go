// Package archive reads and writes .scworld and .scpkg files. These are zip archives, restricted to what the game's
// minimal zip reader supports.
package archive

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"

	"terrace/internal/disk"
	"terrace/internal/message"
)

// Limits on the sizes that an archive may declare. They are above those of any real world.
const (
	maxArchiveSize   = 8 << 30
	maxUnpackedSize  = 20 << 30 // a full Chunks32h.dat is 16.1 GiB
	maxEntryCount    = 1<<16 - 1
	maxDirectorySize = 32 << 20
	// Deflate's maximum ratio is 1032:1. Only entries that share compressed data can exceed it.
	maxCompressionRatio = 1100
)

// ErrNotZip is returned for a file that has no valid central directory.
var ErrNotZip = errors.New("it is not a zip archive")

// ErrDamaged is returned for an entry whose data is truncated or corrupt, or fails its checksum.
var ErrDamaged = errors.New("it is damaged")

// Entry is a file in an archive.
type Entry struct {
	// Name is a relative UTF-8 path with forward slashes that cannot escape its base directory.
	Name string
	Size int64
	file *zip.File
}

// ListEntries returns the files of the archive in r, which has size bytes. It omits directories and macOS metadata
// files.
func ListEntries(r io.ReaderAt, size int64) ([]Entry, error) {
	if size > maxArchiveSize {
		return nil, message.Errorf("it is larger than %d GiB, which no world's archive is", maxArchiveSize>>30)
	}
	if isSplitVolume(r, size) {
		return nil, errSplit
	}
	limitedReader := &limitedReaderAt{ReaderAt: r, remainingSize: maxDirectorySize}
	reader, err := zip.NewReader(limitedReader, size)
	if limitedReader.remainingSize < 0 || reader != nil && len(reader.File) > maxEntryCount {
		return nil, message.Errorf("it lists more than %d files, which no world has", maxEntryCount)
	}
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, ErrNotZip
	}
	limitedReader.isUnlimited = true
	var entries []Entry
	var totalSize uint64
	for _, file := range reader.File {
		name := strings.ReplaceAll(decodeName(file.Name), `\`, "/")
		if strings.HasSuffix(name, "/") || file.Mode().IsDir() || isMacMetadata(name) {
			continue
		}
		if name = path.Clean(strings.TrimLeft(name, "/")); name == "." || !filepath.IsLocal(name) || strings.ContainsAny(name, ":\x00") {
			return nil, message.Errorf("it holds %q, which would land outside the world's folder", name)
		}
		if file.Flags&1 != 0 {
			return nil, errors.New("it is protected by a password: unpack it with the program that made it, and open the folder")
		}
		totalSize += min(file.UncompressedSize64, maxUnpackedSize+1)
		entries = append(entries, Entry{name, int64(file.UncompressedSize64), file})
	}
	if totalSize > maxUnpackedSize || totalSize > uint64(size)*maxCompressionRatio {
		return nil, message.Errorf("it claims to unpack to more than %d GiB or %d times its size, which no world does", maxUnpackedSize>>30, maxCompressionRatio)
	}
	return entries, nil
}

// limitedReaderAt limits the number of bytes read, so that an oversized central directory is not loaded into
// memory.
type limitedReaderAt struct {
	io.ReaderAt
	remainingSize int64
	isUnlimited   bool // set once the central directory has been read; reads may then be concurrent
}

func (r *limitedReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	if !r.isUnlimited {
		r.remainingSize -= int64(len(p))
	}
	if r.remainingSize < 0 {
		return 0, io.ErrUnexpectedEOF
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// decodeName converts an entry name to UTF-8. Windows' built-in archiver writes the system code page without
// recording it, so a name that is not UTF-8 is decoded as GBK or CP437.
func decodeName(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	if text, err := simplifiedchinese.GBK.NewDecoder().String(name); err == nil && !strings.ContainsRune(text, utf8.RuneError) && !isLikelyCP437(name) {
		return text
	}
	text, _ := charmap.CodePage437.NewDecoder().String(name) // every byte is valid in CP437
	return text
}

// isLikelyCP437 reports whether name has no two adjacent bytes from 0xA1 up, which would be a common GBK
// character, and its first non-ASCII byte is an accented CP437 letter. name must not be ASCII.
func isLikelyCP437(name string) bool {
	for i := 1; i < len(name); i++ {
		if name[i-1] >= 0xA1 && name[i] >= 0xA1 {
			return false
		}
	}
	return name[strings.IndexFunc(name, func(r rune) bool { return r >= utf8.RuneSelf })] <= 0xA5
}

func isMacMetadata(name string) bool {
	base := path.Base(name)
	return strings.Contains("/"+name, "/__MACOSX/") || base == ".DS_Store" || strings.HasPrefix(base, "._")
}

// Extract writes the entry to a new file at target. After [ErrDamaged], the file holds the bytes that could be
// read.
func (e Entry) Extract(ctx context.Context, target string) error {
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	file, err := os.Create(target)
	if err != nil {
		return err
	}
	source, err := e.file.Open()
	if err == nil {
		err = disk.Copy(ctx, file, source)
		_ = source.Close() // Close only repeats the last read error
	}
	_, isCorrupt := errors.AsType[flate.CorruptInputError](err)
	switch {
	case errors.Is(err, zip.ErrAlgorithm):
		err = message.Errorf("%s is compressed in a way that neither Terrace nor the game reads: unpack the archive with the program that made it, and open the folder", e.Name)
	case isCorrupt, errors.Is(err, zip.ErrChecksum), errors.Is(err, zip.ErrFormat), errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		err = message.Errorf("%s: %w", e.Name, ErrDamaged)
	}
	return errors.Join(err, file.Close())
}

// ReadAll returns the entry's contents. The caller must check Size first.
func (e Entry) ReadAll() ([]byte, error) {
	source, err := e.file.Open()
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(source)
	return data, errors.Join(err, source.Close())
}

// ComputeDigest returns a SHA-256 digest of the keys, sizes and CRCs of entries, without decompressing them.
func ComputeDigest(entries map[string]Entry) string {
	var listing []byte
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		listing = fmt.Appendln(listing, name, entries[name].Size, entries[name].file.CRC32)
	}
	return fmt.Sprintf("%x", sha256.Sum256(listing))
}
