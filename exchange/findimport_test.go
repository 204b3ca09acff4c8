package exchange

import (
	"archive/zip"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"terrace/dev/worldtest"
)

func TestFindImportDistinguishesZippedHeightmapsFromBuildsAndWorlds(t *testing.T) {
	for name, c := range map[string]struct {
		entryNames  []string
		isHeightmap bool
	}{
		"hill.ASC":        {nil, true},
		"N60E010.hgt.zip": {nil, true},
		"hill.asc.gz":     {nil, true},
		"srtm_38_03.zip":  {[]string{"readme.txt", "srtm_38_03.tif"}, true},
		"picture.zip":     {[]string{"hill.png"}, true},
		"backup.tar.gz":   {nil, false},
		"castle.zip":      {[]string{"castle.schem", "render.tif"}, false},
		"pack.zip":        {[]string{"manifest.json", "pack_icon.png"}, false},
		"world.zip":       {[]string{"level.dat", "heights.tif"}, false},
	} {
		file, err := os.Create(filepath.Join(t.TempDir(), name))
		worldtest.Must(t, err)
		writer := zip.NewWriter(file)
		for _, entryName := range c.entryNames {
			_, err := writer.Create(entryName)
			worldtest.Must(t, err)
		}
		worldtest.Must(t, errors.Join(writer.Close(), file.Close()))
		format, _ := FindImport(file.Name())
		isBuild := filepath.Ext(name) == ".zip" && !c.isHeightmap
		if (format.ReadMap != nil) != c.isHeightmap || isBuild && format.ReadClip == nil {
			t.Errorf("%s: import label = %q, expected isHeightmap = %t", name, format.ImportLabel, c.isHeightmap)
		}
	}
}
