package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/voxel"
)

// createFlatWorld creates a flat world with its ground at y=64 and returns its path.
func createFlatWorld(t *testing.T) string {
	worldtest.SetTempHome(t)
	path := filepath.Join(t.TempDir(), "Plain")
	runCLI(t, 0, "new", path, "--terrain", "flat", "--game", "2.4")
	return path
}

func TestImportHeightmapPositionsFujiSummit(t *testing.T) {
	path := createFlatWorld(t)
	_, output := runCLI(t, 0, "import-heightmap", path, samples.GetPath(t, "heightmaps/fuji-terrain-rgb.png"), "--area", "0,0,255,255", "--fit", "70,200", "--edge", "soft")
	w, summit, summitY := worldtest.Open(t, path, true), voxel.ColumnPos{}, 0
	terrain := worldtest.TakeSnapshot(t, w)
	for pos := range voxel.NewArea(voxel.ColumnPos{}, voxel.ColumnPos{X: 255, Z: 255}).Columns() {
		if groundY := w.Catalogue().GroundY(terrain.Column(pos)); groundY > summitY {
			summit, summitY = pos, groundY
		}
	}
	// The sample's documentation gives the summit as pixel 308,178 of a 512×512 image.
	if summitY != 200 || !voxel.NewArea(voxel.ColumnPos{X: 151, Z: 86}, voxel.ColumnPos{X: 157, Z: 92}).Contains(summit) || !strings.Contains(output, "Terrain-RGB") {
		t.Errorf("summit = %v at y=%d, stderr = %q", summit, summitY, output)
	}
	if heightDelta := worldtest.GetGroundY(t, w, voxel.ColumnPos{X: 154}) - worldtest.GetGroundY(t, w, voxel.ColumnPos{X: 154, Z: 31}); heightDelta > -20 {
		t.Errorf("the soft edge rises by only %d", -heightDelta)
	}
}

func TestImportHeightmapPreservesConeInEveryFormat(t *testing.T) {
	for _, name := range []string{"raw-heights-16bit.png", "terrain-rgb.png", "dem-int16.tif", "dem-float32.tif", "cone.jpg", "cone.r16"} {
		path := createFlatWorld(t)
		runCLI(t, 0, "import-heightmap", path, samples.GetPath(t, "faults/"+name), "--area", "0,0,63,63")
		if summitY, slopeY, baseY := readGroundY(t, path, 32, 32), readGroundY(t, path, 18, 32), readGroundY(t, path, 4, 32); summitY < slopeY+4 || slopeY < baseY+4 || baseY < 2 {
			t.Errorf("%s: ground heights from the center outward = %d, %d, %d", name, summitY, slopeY, baseY)
		}
	}
}

func TestImportHeightmapCountsClampedColumns(t *testing.T) {
	worldtest.SetTempHome(t)
	stdout, stderr := runCLI(t, 0, "import-heightmap", samples.GetPath(t, "worlds/punemiau.scworld"), samples.GetPath(t, "faults/too-high.png"), "--at", "0,0", "--dry-run", "--json")
	if !strings.Contains(stdout, `"clamped"`) || strings.Contains(stdout, `"clamped": 0`) {
		t.Errorf("expected a nonzero clamped count in %s%s", stdout, stderr)
	}
}

func TestScatterReadsDirectoryAndSkipsCorruptFiles(t *testing.T) {
	sourcePath, path, directory := createFlatWorld(t), createFlatWorld(t), t.TempDir()
	for i, block := range []string{"bricks", "marble"} {
		area := []string{"0,0,1,1", "8,8,9,9"}[i]
		runCLI(t, 0, "fill", sourcePath, "--area", area, "--heights", "65,67", "--block", block)
		runCLI(t, 0, "export", sourcePath, "--area", area, "--format", "schem", "--out", filepath.Join(directory, block+".schem"))
	}
	worldtest.Must(t, os.WriteFile(filepath.Join(directory, "broken.schem"), []byte("no schematic"), 0o600))
	stdout, stderr := runCLI(t, 0, "scatter", path, directory, "--area", "0,0,63,63")
	bricks := worldtest.TakeSnapshot(t, worldtest.Open(t, path, true)).FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Bricks })
	if len(bricks) < 24 || len(bricks)%12 != 0 || !strings.Contains(stderr, "broken.schem") {
		t.Errorf("brick count = %d, output = %s%s", len(bricks), stdout, stderr)
	}
}
