package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestRemoveAllDoesNotFollowSymlinks(t *testing.T) {
	for name, removeTree := range map[string]func(string) error{"RemoveAll": RemoveAll, "removeRecursively": removeRecursively} {
		t.Run(name, func(t *testing.T) {
			outsideDir, root := t.TempDir(), filepath.Join(t.TempDir(), "root")
			outsideFile := filepath.Join(outsideDir, "kept")
			if err := errors.Join(
				os.MkdirAll(filepath.Join(root, "a", "b"), 0o777),
				os.WriteFile(filepath.Join(root, "a", "b", "file"), nil, 0o666),
				os.WriteFile(outsideFile, nil, 0o666),
			); err != nil {
				t.Fatal(err)
			}
			if err := os.Symlink(outsideDir, filepath.Join(root, "link")); err != nil {
				t.Skip("cannot create a symbolic link:", err)
			}
			if err := errors.Join(removeTree(root), removeTree(root)); err != nil {
				t.Fatal(err)
			}
			if _, err := os.Lstat(root); !errors.Is(err, fs.ErrNotExist) {
				t.Errorf("root still exists: %v", err)
			}
			if _, err := os.Stat(outsideFile); err != nil {
				t.Errorf("the target of the symbolic link was removed: %v", err)
			}
		})
	}
}
