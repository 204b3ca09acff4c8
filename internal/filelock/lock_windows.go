package filelock

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/sys/windows"
)

// event is a named kernel event object, which exists while any process has a handle to it.
type event windows.Handle

func (e event) Close() error { return windows.CloseHandle(windows.Handle(e)) }

// tryLockPath creates an event whose name includes the file ID of dir, which is the same for every path to dir.
func tryLockPath(dir, name string) (io.Closer, error) {
	directory, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	var info windows.ByHandleFileInformation
	err = windows.GetFileInformationByHandle(windows.Handle(directory.Fd()), &info)
	if err := errors.Join(err, directory.Close()); err != nil {
		return nil, err
	}
	eventName := fmt.Sprintf(`Global\terrace-%x-%x-%x-%x`, info.VolumeSerialNumber, info.FileIndexHigh, info.FileIndexLow, hashName(strings.ToLower(name)))
	handle, err := windows.CreateEvent(nil, 0, 0, windows.StringToUTF16Ptr(eventName))
	switch {
	case errors.Is(err, windows.ERROR_ALREADY_EXISTS):
		return nil, errors.Join(ErrHeld, event(handle).Close())
	case errors.Is(err, windows.ERROR_ACCESS_DENIED): // another user owns the event
		return nil, ErrHeld
	case err != nil:
		return nil, err
	}
	return event(handle), nil
}

// IsLocked reports whether another process has locked the file at path or opened it exclusively.
func IsLocked(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return errors.Is(err, windows.ERROR_SHARING_VIOLATION)
	}
	defer file.Close() //nolint:errcheck // read-only
	const mode = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	handle := windows.Handle(file.Fd())
	if err := windows.LockFileEx(handle, mode, 0, 1, 0, new(windows.Overlapped)); err != nil {
		return errors.Is(err, windows.ERROR_LOCK_VIOLATION)
	}
	_ = windows.UnlockFileEx(handle, 0, 1, 0, new(windows.Overlapped)) // Close would unlock too, but not immediately
	return false
}
