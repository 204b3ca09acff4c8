package phonelink

import (
	"context"
	"errors"
	"os"

	"terrace/internal/datadir"
	"terrace/internal/disk"
	"terrace/world/storage"
)

// PackWorld returns the path of a file that the game can import, for the saved world at worldPath. If that is not such a
// file itself, the result is a copy in directory, which the caller must close. directory may be nil.
func PackWorld(ctx context.Context, worldPath string) (path string, directory *datadir.TempDir, err error) {
	if info, err := os.Stat(worldPath); err == nil && info.Mode().IsRegular() && (IsGameWorld(worldPath) || storage.HasPackageExtension(worldPath)) {
		return worldPath, nil, nil
	}
	files, err := storage.Open(ctx, disk.OS{}, worldPath, storage.OpenOptions{IsReadOnly: true})
	if err != nil {
		return "", nil, err
	}
	if directory, err = transferStore.Create(); err == nil {
		path, err = storage.Pack(ctx, files, directory.Path)
	}
	if err = errors.Join(err, files.Close()); err != nil {
		return "", nil, errors.Join(err, directory.Close())
	}
	return path, directory, nil
}
