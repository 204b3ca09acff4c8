package minecraft

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"io"
	"iter"
	"os"
	"regexp"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// archiveEntry is a regular file in a zip or tar archive. open is valid only until the next entry is yielded.
type archiveEntry struct {
	// name has forward slashes.
	name string
	// size is in bytes. Reading more than that fails.
	size uint64
	open func() (io.ReadCloser, error)
}

var (
	tarNamePattern = regexp.MustCompile(`(?i)\.(tar|tar\.gz|tgz)$`)
	errPassword    = errors.New("its archive is locked with a password; unpack it yourself, and choose its folder")
)

// readArchive yields the entries of the archive at path. It ends after an error.
func readArchive(path string) iter.Seq2[archiveEntry, error] {
	return func(yield func(archiveEntry, error) bool) {
		walk := walkZip
		if tarNamePattern.MatchString(path) {
			walk = walkTar
		}
		if err := walk(path, func(entry archiveEntry) bool { return yield(entry, nil) }); err != nil {
			yield(archiveEntry{}, err)
		}
	}
}

func walkZip(path string, visit func(archiveEntry) bool) error {
	const encryptedFlag = 1
	archive, err := zip.OpenReader(path)
	if err != nil {
		return err
	}
	defer archive.Close() //nolint:errcheck // read-only
	for _, f := range archive.File {
		entry := archiveEntry{strings.ReplaceAll(f.Name, `\`, "/"), f.UncompressedSize64, f.Open}
		if f.Flags&encryptedFlag != 0 {
			entry.open = func() (io.ReadCloser, error) { return nil, errPassword }
		}
		if !visit(entry) {
			break
		}
	}
	return nil
}

func walkTar(path string, visit func(archiveEntry) bool) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // read-only
	var src io.Reader = file
	if !strings.HasSuffix(strings.ToLower(path), ".tar") {
		if src, err = gzip.NewReader(file); err != nil {
			return err
		}
	}
	for archive := tar.NewReader(src); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		open := func() (io.ReadCloser, error) { return io.NopCloser(archive), nil }
		if header.Typeflag == tar.TypeReg && !visit(archiveEntry{header.Name, uint64(header.Size), open}) {
			return nil
		}
	}
}
