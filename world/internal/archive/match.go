package archive

import (
	"context"
	"hash/crc32"
	"os"

	"terrace/internal/disk"
)

// MatchesFile reports whether the file at path has the size and CRC that the archive declares for e. It is false
// if the file cannot be read.
func (e Entry) MatchesFile(ctx context.Context, path string) bool {
	if info, err := os.Stat(path); err != nil || info.Size() != e.Size {
		return false
	}
	checksum := crc32.NewIEEE()
	return disk.FileContents(ctx, path)(checksum) == nil && checksum.Sum32() == e.file.CRC32
}
