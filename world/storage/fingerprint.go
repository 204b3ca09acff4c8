package storage

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"terrace/internal/disk"
	"terrace/world/internal/backup"
)

// computeDirectoryStamp hashes the names, sizes and modification times of the terrain files in dir, and the project's contents.
func computeDirectoryStamp(dir string) (backup.Fingerprint, error) {
	index, err := readFileIndex(dir)
	if err != nil {
		return backup.Fingerprint{}, err
	}
	names, err := index.listTerrainFiles()
	if err != nil {
		return backup.Fingerprint{}, err
	}
	stamp, err := computeFileStamp(dir, names...)
	if err != nil || !index.hasPrimaryProject() {
		return stamp, err
	}
	file, err := disk.OpenWithRetry(index.joinPath(index.getProjectName()))
	if err != nil {
		return stamp, err
	}
	defer file.Close() //nolint:errcheck // read-only
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	stamp.Project = hex.EncodeToString(hash.Sum(nil))
	return stamp, err
}

// computeFileStamp hashes the names, sizes and modification times of files in dir.
func computeFileStamp(dir string, names ...string) (backup.Fingerprint, error) {
	var listing []byte
	for _, name := range names {
		info, err := os.Stat(filepath.Join(dir, name))
		if err != nil {
			return backup.Fingerprint{}, err
		}
		listing = appendFileStamp(listing, name, info)
	}
	return backup.Fingerprint{Terrain: computeDigest(listing)}, nil
}

func appendFileStamp(listing []byte, name string, info fs.FileInfo) []byte {
	return fmt.Appendln(listing, name, info.Size(), info.ModTime().UnixNano())
}

// computeDigest returns the SHA-256 of data in hexadecimal.
func computeDigest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
