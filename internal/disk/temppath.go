package disk

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// TempSuffix is the suffix of a temporary file or directory that is renamed when it is complete.
const TempSuffix = ".terrace-tmp"

// NewTempPath returns path with a random number and [TempSuffix] appended.
func NewTempPath(path string) string {
	return fmt.Sprintf("%s.%012x%s", path, rand.Int64N(1<<48), TempSuffix)
}

// tempSuffixPattern also matches the names written by release 0.1, which have no random number.
var tempSuffixPattern = regexp.MustCompile(`^(\.[0-9a-f]{12})?` + regexp.QuoteMeta(TempSuffix) + `$`)

// ListTempPaths returns the existing files that [NewTempPath] named for path. They may still be in use unless the
// caller is the only writer of path.
func ListTempPaths(path string) []string {
	files, _ := os.ReadDir(filepath.Dir(path)) // an unreadable directory counts as empty
	var paths []string
	for _, file := range files {
		suffix, ok := strings.CutPrefix(file.Name(), filepath.Base(path))
		if ok && tempSuffixPattern.MatchString(suffix) {
			paths = append(paths, path+suffix)
		}
	}
	return paths
}
