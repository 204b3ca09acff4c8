package heightmap

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"terrace/exchange/internal/inputfile"
	"terrace/internal/message"
)

// maxUnpackedSize bounds the memory for the content of an archive. It fits maxPixelCount 64-bit samples with
// overviews.
const maxUnpackedSize = 1 << 30

// IsArchive reports whether archivePath is a .zip or .gz file of a heightmap. A name such as N60E010.hgt.zip
// decides. Otherwise it lists a zip file, which must have a heightmap and no entry with one of excludedExtensions.
// An image counts only as the sole entry, since archives of all kinds have icons and screenshots.
func IsArchive(archivePath string, excludedExtensions []string) bool {
	if !HasArchiveExtension(archivePath) {
		return false
	}
	innerExtension := getExtension(trimExtension(archivePath))
	if slices.Contains(elevationExtensions, innerExtension) || slices.Contains(imageExtensions, innerExtension) {
		return true
	}
	reader, err := zip.OpenReader(archivePath)
	if err != nil {
		return false
	}
	defer reader.Close() //nolint:errcheck // read-only
	entries := listEntries(&reader.Reader)
	hasHeightmap := len(filterEntries(entries, elevationExtensions)) > 0 || len(entries) == 1 && len(filterEntries(entries, imageExtensions)) == 1
	return hasHeightmap && len(filterEntries(entries, excludedExtensions)) == 0
}

func getExtension(name string) string { return strings.ToLower(filepath.Ext(name)) }

func trimExtension(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// listEntries omits directories and hidden files, which include the metadata that macOS adds.
func listEntries(reader *zip.Reader) []*zip.File {
	return slices.DeleteFunc(slices.Clone(reader.File), func(entry *zip.File) bool {
		return entry.Mode().IsDir() || strings.HasPrefix(path.Base(entry.Name), ".")
	})
}

func filterEntries(entries []*zip.File, extensions []string) []*zip.File {
	return slices.DeleteFunc(slices.Clone(entries), func(entry *zip.File) bool { return !slices.Contains(extensions, getExtension(entry.Name)) })
}

// readZip reads the only heightmap in data. Beside an elevation file, images are previews and are ignored.
func readZip(data *io.SectionReader, limits readLimits) (*File, error) {
	const encryptedFlag = 1
	reader, err := zip.NewReader(data, data.Size())
	if err != nil {
		return nil, inputfile.NewCorruptError(err)
	}
	entries := listEntries(reader)
	candidates := filterEntries(entries, elevationExtensions)
	if len(candidates) == 0 {
		candidates = filterEntries(entries, imageExtensions)
	}
	switch {
	case len(candidates) == 0:
		return nil, errors.New("there is no heightmap in this archive")
	case len(candidates) > 1:
		return nil, message.Errorf("it holds %d heightmaps; unpack it and choose one", len(candidates))
	case candidates[0].Flags&encryptedFlag != 0 || candidates[0].Method != zip.Store && candidates[0].Method != zip.Deflate:
		return nil, errors.New("it has a password or an unusual compression; unpack it and choose the heightmap")
	}
	entry := candidates[0]
	content, err := unpackContent(entry.Open, entry.UncompressedSize64, limits.unpackedSize)
	if err != nil {
		return nil, err
	}
	f, err := readData(content, getExtension(entry.Name), limits.pixelCount)
	if err == nil && len(entries) > 1 {
		f.addNote("Of the files in the archive, only %s is read.", message.Sanitize(entry.Name))
	}
	return f, err
}

// readGzip decompresses data twice, because gzip has no reliable size by which to allocate or refuse.
func readGzip(data *io.SectionReader, innerExtension string, limits readLimits) (*File, error) {
	openContent := func() (io.ReadCloser, error) { return gzip.NewReader(rewindReader(data)) }
	reader, err := openContent()
	if err != nil {
		return nil, inputfile.NewCorruptError(err)
	}
	size, err := io.Copy(io.Discard, io.LimitReader(reader, limits.unpackedSize+1))
	if err != nil {
		return nil, inputfile.NewCorruptError(err)
	}
	content, err := unpackContent(openContent, uint64(size), limits.unpackedSize)
	if err != nil {
		return nil, err
	}
	return readData(content, innerExtension, limits.pixelCount)
}

// unpackContent reads a stream of size bytes into memory, because TIFF needs random access.
func unpackContent(openContent func() (io.ReadCloser, error), size uint64, sizeLimit int64) (*io.SectionReader, error) {
	if size > uint64(sizeLimit) {
		return nil, message.Errorf("it unpacks to more than %d MiB; unpack it and choose the heightmap", sizeLimit>>20)
	}
	reader, err := openContent()
	if err != nil {
		return nil, inputfile.NewCorruptError(err)
	}
	defer reader.Close() //nolint:errcheck // read-only
	// The checksum is verified only by a read at the end, for which MinRead leaves room.
	content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := content.ReadFrom(io.LimitReader(reader, int64(size)+1)); err != nil {
		return nil, inputfile.NewCorruptError(err)
	}
	return io.NewSectionReader(bytes.NewReader(content.Bytes()), 0, int64(content.Len())), nil
}
