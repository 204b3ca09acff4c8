//go:build !windows

package disk

func isSharingViolation(error) bool { return false }
func isFileInUse(error) bool        { return false }
