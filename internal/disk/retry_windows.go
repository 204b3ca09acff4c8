package disk

import (
	"errors"

	"golang.org/x/sys/windows"
)

func isSharingViolation(err error) bool { return errors.Is(err, windows.ERROR_SHARING_VIOLATION) }

// isFileInUse also accepts ERROR_ACCESS_DENIED, which Windows returns for replacing an open file.
func isFileInUse(err error) bool {
	return isSharingViolation(err) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
}
