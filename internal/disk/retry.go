package disk

import (
	"os"
	"time"
)

// OpenWithRetry is [os.Open], retried on Windows while another process is replacing the file.
func OpenWithRetry(path string) (file *os.File, err error) {
	err = retryOperation(isSharingViolation, func() error {
		file, err = os.Open(path)
		return err
	})
	return file, err
}

// RenameWithRetry is [os.Rename], retried on Windows while another process has either file open.
func RenameWithRetry(from, to string) error {
	return retryOperation(isFileInUse, func() error { return os.Rename(from, to) })
}

// RemoveWithRetry is [os.Remove], retried on Windows while another process has the file open.
func RemoveWithRetry(path string) error {
	return retryOperation(isFileInUse, func() error { return os.Remove(path) })
}

// retryOperation calls operation until isTransient rejects its error, for up to 3 seconds. Only Windows has transient
// errors: it denies access to a file that another process, such as a virus scanner, has open.
func retryOperation(isTransient func(error) bool, operation func() error) error {
	const timeout, retryInterval = 3 * time.Second, 20 * time.Millisecond
	for deadline := time.Now().Add(timeout); ; time.Sleep(retryInterval) {
		err := operation()
		if !isTransient(err) || time.Now().After(deadline) {
			return err
		}
	}
}
