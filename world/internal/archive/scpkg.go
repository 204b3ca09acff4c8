package archive

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"terrace/internal/deflate"
	"terrace/internal/disk"
	"terrace/internal/message"
)

// The layout of a .scpkg file, the content package of the multiplayer fork SCNET.
const (
	manifestName  = "manifest.json"
	payloadPrefix = "payload/"
	worldPrefix   = payloadPrefix + "world/"
)

// The limits of the fork's reader.
const (
	maxPackageEntryCount = 10_000
	maxPackageEntrySize  = 128 << 20
	maxPackageSize       = 200 << 20
	maxPackageRatio      = 200
)

// Envelope holds the entries of a package that are outside its world, such as the manifest.
type Envelope struct{ files []envelopeFile }

type envelopeFile struct {
	name string
	data []byte
}

// IsPackage reports whether entries have the layout of a package, of any content type.
func IsPackage(entries []Entry) bool {
	return slices.ContainsFunc(entries, func(e Entry) bool { return e.Name == manifestName }) &&
		slices.ContainsFunc(entries, func(e Entry) bool { return strings.HasPrefix(e.Name, payloadPrefix) })
}

// ReadEnvelope reads the envelope of a package whose world has the entry name prefix. It returns nil if the archive
// is not the package of a world.
func ReadEnvelope(entries []Entry, prefix string) (*Envelope, error) {
	if prefix != worldPrefix || !IsPackage(entries) {
		return nil, nil
	}
	entries = slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool { return strings.HasPrefix(e.Name, worldPrefix) })
	var sizes []int64
	for _, entry := range entries {
		sizes = append(sizes, entry.Size)
	}
	if err := checkPackageSizes(sizes); err != nil {
		return nil, err
	}
	envelope := &Envelope{}
	for _, entry := range entries {
		data, err := entry.ReadAll()
		if err != nil {
			return nil, message.Errorf("%s: %w", entry.Name, ErrDamaged)
		}
		envelope.files = append(envelope.files, envelopeFile{entry.Name, data})
	}
	return envelope, nil
}

var errPackageTooLarge = errors.New("the game takes a .scpkg of at most 200 MiB in 10,000 files, and 128 MiB in each: save the world as a folder instead")

func checkPackageSizes(sizes []int64) error {
	var totalSize, maxSize int64
	for _, size := range sizes {
		totalSize, maxSize = totalSize+size, max(maxSize, size)
	}
	if len(sizes) > maxPackageEntryCount || maxSize > maxPackageEntrySize || totalSize > maxPackageSize {
		return errPackageTooLarge
	}
	return nil
}

// Pack returns a package of e and the world's files names, which are relative to dir.
func (e *Envelope) Pack(ctx context.Context, dir string, names []string) disk.Contents {
	return func(w io.Writer) error {
		sizes, err := readFileSizes(dir, names)
		if err != nil {
			return err
		}
		for _, file := range e.files {
			sizes = append(sizes, int64(len(file.data)))
		}
		if err := checkPackageSizes(sizes); err != nil {
			return err
		}
		zipWriter := newZipWriter(w)
		for _, file := range e.files {
			if err := writePackageEntry(zipWriter, file.name, file.data); err != nil {
				return err
			}
		}
		for _, name := range names {
			data, err := os.ReadFile(filepath.Join(dir, name))
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if err := writePackageEntry(zipWriter, worldPrefix+name, data); err != nil {
				return err
			}
		}
		return zipWriter.Close()
	}
}

// writePackageEntry stores data uncompressed if deflate would exceed maxPackageRatio, which the fork takes for a
// zip bomb.
func writePackageEntry(zipWriter *zip.Writer, name string, data []byte) error {
	var compressed bytes.Buffer
	compressor, err := deflate.Default.NewWriter(&compressed)
	if err != nil {
		return err
	}
	_, err = compressor.Write(data)
	if err := cmp.Or(err, compressor.Close()); err != nil {
		return err
	}
	header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: getEntryTime()}
	if len(data) > compressed.Len()*maxPackageRatio {
		header.Method = zip.Store
	}
	entry, err := zipWriter.CreateHeader(header)
	if err != nil {
		return err
	}
	_, err = entry.Write(data)
	return err
}
