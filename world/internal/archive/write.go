package archive

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/klauspost/compress/zip"

	"terrace/internal/deflate"
	"terrace/internal/disk"
)

// ErrTooLarge is returned for a world that would need the zip64 format.
var ErrTooLarge = errors.New("the game cannot import a .scworld that unpacks to 4 GiB or more: save the world as a folder instead")

// Pack returns a zip archive of the files names, which are relative to dir. It meets the requirements of the
// game's reader: valid dates, forward slashes, no directory entries and no zip64.
func Pack(ctx context.Context, dir string, names []string) disk.Contents {
	return func(w io.Writer) error {
		sizes, err := readFileSizes(dir, names)
		if err != nil {
			return err
		}
		var totalSize int64
		for _, size := range sizes {
			totalSize += size
		}
		if totalSize >= math.MaxUint32 || len(names) >= maxEntryCount {
			return ErrTooLarge
		}
		zipWriter, now := newZipWriter(w), getEntryTime()
		for _, name := range names {
			entry, err := zipWriter.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: now})
			if err != nil {
				return err
			}
			if err := disk.FileContents(ctx, filepath.Join(dir, name))(entry); err != nil {
				return err
			}
		}
		return zipWriter.Close()
	}
}

func readFileSizes(dir string, names []string) (sizes []int64, err error) {
	for _, name := range names {
		info, err := os.Stat(filepath.Join(dir, name))
		if err != nil {
			return nil, err
		}
		sizes = append(sizes, info.Size())
	}
	return sizes, nil
}

func newZipWriter(w io.Writer) *zip.Writer {
	zipWriter := zip.NewWriter(w)
	zipWriter.RegisterCompressor(zip.Deflate, deflate.Default.NewWriter)
	return zipWriter
}

// getEntryTime returns the current time, unless a wrong system clock puts that outside the MS-DOS range.
func getEntryTime() time.Time {
	now := time.Now()
	if now.Year() < 1981 || now.Year() > 2100 {
		return time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return now
}
