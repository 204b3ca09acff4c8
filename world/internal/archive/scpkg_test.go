package archive

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestPackRefusesPackageAboveLimitsBeforeWriting(t *testing.T) {
	dir := t.TempDir()
	for name, size := range map[string]int64{"half.dat": 101 << 20, "large.dat": 128<<20 + 1} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, size)); err != nil {
			t.Fatal(err)
		}
	}
	for _, names := range [][]string{{"large.dat"}, {"half.dat", "half.dat"}} {
		var output bytes.Buffer
		if err := new(Envelope).Pack(t.Context(), dir, names)(&output); !errors.Is(err, errPackageTooLarge) || output.Len() > 0 {
			t.Errorf("%v: err = %v after %d bytes", names, err, output.Len())
		}
	}
}
