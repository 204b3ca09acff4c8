package disk

import (
	"errors"
	"io/fs"
	"testing"
)

func TestRetryStopsAtFirstNonTransientResult(t *testing.T) {
	errTransient := errors.New("transient")
	for _, expected := range []error{nil, fs.ErrNotExist} {
		results, callCount := []error{errTransient, errTransient, expected}, 0
		actual := retryOperation(func(err error) bool { return errors.Is(err, errTransient) }, func() error {
			callCount++
			return results[callCount-1]
		})
		if !errors.Is(actual, expected) || callCount != len(results) {
			t.Errorf("retry returns %v after %d calls, expected %v after %d", actual, callCount, expected, len(results))
		}
	}
}
