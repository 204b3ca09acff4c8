// Package inputfile has the size limit and the errors that the readers of foreign formats share. Its errors do not name
// the file, which the caller adds.
package inputfile

import (
	"os"

	"terrace/internal/message"
)

// Open opens the file at path for reading, unless it has more than maxSize bytes.
func Open(path string, maxSize int64) (file *os.File, size int64, err error) {
	file, err = os.Open(path)
	if err != nil {
		return nil, 0, err
	}
	info, err := file.Stat()
	if err == nil {
		err = CheckSize(info.Size(), maxSize)
	}
	if err != nil {
		_ = file.Close() // read-only
		return nil, 0, err
	}
	return file, info.Size(), nil
}

// CheckSize returns an error if size exceeds maxSize. Both are in bytes, and maxSize is a whole number of MiB.
func CheckSize(size, maxSize int64) error {
	if size > maxSize {
		return message.Errorf("it is larger than the limit of %d MiB", maxSize>>20)
	}
	return nil
}

// NewCorruptError returns the error for a file that has a known format and cannot be decoded because of cause.
func NewCorruptError(cause error) error {
	return message.Errorf("it is damaged or cut short (%w); download or save it again", cause)
}
