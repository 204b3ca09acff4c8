package main

import (
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/voxel"
)

// writeFlag writes a picture of 2 by 1 pixels: orange, which no default paint has, and transparent.
func writeFlag(t *testing.T) string {
	img, path := image.NewNRGBA(image.Rect(0, 0, 2, 1)), filepath.Join(t.TempDir(), "flag.png")
	img.SetNRGBA(0, 0, color.NRGBA{R: 250, G: 130, A: 255})
	file, err := os.Create(path)
	worldtest.Must(t, err)
	worldtest.Must(t, png.Encode(file, img))
	worldtest.Must(t, file.Close())
	return path
}

func TestPictureFitsThePaletteFacesItsViewerAndKeepsWhatIsInItsGaps(t *testing.T) {
	path := saveDemoWorld(t)
	runCLI(t, 0, "picture", path, writeFlag(t), "--at", "10,20,10", "--facing", "east", "--fit-palette")
	w := worldtest.Open(t, path, true)
	terrain := worldtest.TakeSnapshot(t, w)
	// Seen from the east, left is south.
	paintIndex, isPainted := w.Catalogue().PaintIndex(terrain.Cell(voxel.BlockPos{X: 10, Y: 20, Z: 11}))
	if gap := terrain.Cell(voxel.BlockPos{X: 10, Y: 20, Z: 10}); !isPainted || w.Palette()[paintIndex] != (voxel.RGB{R: 250, G: 130}) || gap == 0 {
		t.Errorf("painted = %v with %v, and the gap is %v; expected orange beside rock", isPainted, w.Palette()[paintIndex], gap)
	}
}

func TestPictureThatIsNotPastedLeavesThePalette(t *testing.T) {
	path := saveDemoWorld(t)
	runCLI(t, 0, "picture", path, writeFlag(t), "--at", "5,67,-7", "--fit-palette") // into the protected chest
	if palette := worldtest.Open(t, path, true).Palette(); palette != voxel.DefaultPalette() {
		t.Errorf("palette = %v, expected the default", palette)
	}
}

func TestPictureKeepsItsPaintInTheOldestVersion(t *testing.T) {
	worldtest.SetTempHome(t)
	path := filepath.Join(t.TempDir(), "Old")
	runCLI(t, 0, "new", path, "--game", "1.28", "--terrain", "flat")
	runCLI(t, 0, "picture", path, writeFlag(t), "--at", "0,100,0")
	w := worldtest.Open(t, path, true)
	if _, isPainted := w.Catalogue().PaintIndex(worldtest.TakeSnapshot(t, w).Cell(voxel.BlockPos{Y: 100})); !isPainted {
		t.Error("the picture's block has no paint")
	}
}

func TestModelHasTheVoxelsOfItsFileAsBlocksAndAsFurniture(t *testing.T) {
	const voxelCount = 398
	path, knightPath := saveDemoWorld(t), samples.GetPath(t, "models/chr_knight.vox")
	if output, _ := runCLI(t, 0, "model", path, knightPath, "--at", "0,200,0"); !strings.Contains(output, "398 blocks") {
		t.Errorf("output = %q, expected %d blocks", output, voxelCount)
	}
	runCLI(t, 0, "model", path, knightPath, "--at", "0,230,0", "--as", "furniture")
	actualCount := 0
	for _, design := range worldtest.Open(t, path, true).Designs() {
		for _, run := range design.Runs {
			if run.Cell != 0 {
				actualCount += run.Count
			}
		}
	}
	if actualCount != voxelCount {
		t.Errorf("the designs have %d voxels, expected %d", actualCount, voxelCount)
	}
	runCLI(t, 0, "check", path)
	if _, stderr := runCLI(t, exitFailure, "picture", path, writeFlag(t), "--at", "0,0", "--width", "1000"); !strings.Contains(stderr, "the largest that fits is --width 512") {
		t.Errorf("stderr = %q, expected a size that fits", stderr)
	}
}

func TestPictureOnLEDsStoresLevelsAndRejectsFitPalette(t *testing.T) {
	path := saveDemoWorld(t)
	runCLI(t, exitUsage, "picture", path, writeFlag(t), "--at", "10,100,10", "--as", "leds", "--fit-palette")
	runCLI(t, 0, "picture", path, writeFlag(t), "--at", "10,100,10", "--as", "leds")
	if output, _ := runCLI(t, 0, "memory", path, "--at", "10,100,10"); output != "E000000000000000\n" {
		t.Errorf("digits = %q, expected the level of orange", output)
	}
}
