package storage

import (
	"context"
	"errors"
	"path/filepath"

	"terrace/internal/disk"
)

// GetArchiveExtension returns the extension under which a game imports an archive of f.
func (f *Files) GetArchiveExtension() string {
	if f.location.envelope != nil {
		return PackageExtension
	}
	return ArchiveExtension
}

// Pack writes the saved files of f as an archive in the empty directory, and returns its path. Unlike [Files.SaveAs] it
// records no profile, so a copy that returns from the game still finds the backups of the original.
func Pack(ctx context.Context, f *Files, directory string) (path string, err error) {
	fsys := disk.WithoutSync(disk.OS{})
	target := location{path: filepath.Join(directory, "World"+f.GetArchiveExtension()), dir: filepath.Join(directory, "files"), envelope: f.location.envelope}
	if err := copyWorldFiles(ctx, fsys, f.location, target.dir); err != nil {
		return "", err
	}
	return target.path, errors.Join(target.writeArchive(ctx, fsys), disk.RemoveAll(target.dir))
}
