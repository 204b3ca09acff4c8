//go:build interop

package vox

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools/voxelize"
	"terrace/voxel"
)

func TestInteropSamplesMatchVoxReader(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(samples.GetPath(t, "models"), "*.vox"))
	if len(paths) == 0 {
		t.Fatal("the samples have no .vox file")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			grid, _, err := readGrid(path)
			worldtest.Must(t, err)
			compareWithVoxReader(t, path, grid)
		})
	}
}

func TestInteropWrittenFileMatchesVoxReader(t *testing.T) {
	grid := buildGradientGrid(5, 7, 11, maxColorCount)
	var data bytes.Buffer
	worldtest.Must(t, Write(&data, grid))
	path := filepath.Join(t.TempDir(), "written.vox")
	worldtest.Must(t, os.WriteFile(path, data.Bytes(), 0o666))
	compareWithVoxReader(t, path, grid)
}

func compareWithVoxReader(t *testing.T, path string, grid *voxelize.Grid) {
	command := exec.Command("node", filepath.Join(samples.FindModuleRoot(t), "interop", "read-vox.js"), path)
	command.Stderr = t.Output()
	output, err := command.Output()
	worldtest.Must(t, err)
	var voxels []struct {
		East, Up, South int
		Color           voxel.RGB
	}
	worldtest.Must(t, json.Unmarshal(output, &voxels))
	expected := map[vector]voxel.RGB{}
	for _, v := range voxels {
		expected[vector{v.East, v.Up, v.South}] = v.Color
	}
	actual := map[vector]voxel.RGB{}
	for i, color := range grid.Colors {
		if color != 0 {
			actual[vector{i / grid.Height / grid.Depth, i % grid.Height, i / grid.Height % grid.Depth}] = color.RGB()
		}
	}
	if !maps.Equal(actual, expected) {
		t.Errorf("the grid's %d voxels differ from the %d of vox-reader", len(actual), len(expected))
	}
}
