package disk

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"terrace/internal/message"
)

// CheckOutputFile returns an error if path is empty or exists and is not a regular file, and an error that wraps
// [fs.ErrExist] if the file exists and overwrite is false.
func CheckOutputFile(path string, overwrite bool) error {
	info, err := os.Stat(path)
	switch {
	case path == "":
		return errors.New("the name of the file to write is empty")
	case err != nil:
		return nil
	case !info.Mode().IsRegular():
		return message.Errorf("cannot write %s: it is a folder or a device; name a file", path)
	case !overwrite:
		return message.Errorf("cannot write %s: %w", path, fs.ErrExist)
	}
	return nil
}

// WriteOutputFile calls [CheckOutputFile], creates the parent directories of path, and writes contents with
// [Replace].
func WriteOutputFile(path string, overwrite bool, contents func(io.Writer) error) error {
	if err := CheckOutputFile(path, overwrite); err != nil {
		return err
	}
	if err := createParentAndReplace(OS{}, path, contents); err != nil {
		return message.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func createParentAndReplace(fsys FS, path string, contents Contents) error {
	if err := MakeDirectory(fsys, filepath.Dir(path)); err != nil {
		return err
	}
	return Replace(fsys, path, contents)
}
