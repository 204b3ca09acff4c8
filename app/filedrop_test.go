package app

import (
	"os"
	"path/filepath"
	"testing"

	"terrace/dev/worldtest"
)

func TestDroppedZipIsImportedOnlyIfItIsHeightmap(t *testing.T) {
	for name, isHeightmap := range map[string]bool{"N60E010.hgt.zip": true, "hill.asc": true, "World.zip": false, "World.scpkg": false} {
		path := filepath.Join(t.TempDir(), name)
		worldtest.Must(t, os.WriteFile(path, nil, 0o600))
		if kind := detectFileKind(path); kind.isImportable != isHeightmap || (kind.format.ReadMap != nil) != isHeightmap {
			t.Errorf("%s: isImportable = %t, import label = %q", name, kind.isImportable, kind.format.ImportLabel)
		}
	}
}
