package exchange

import (
	"io"
	"path/filepath"
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/exchange/vox"
	"terrace/internal/disk"
	"terrace/tools/voxelize"
	"terrace/voxel"
	"terrace/voxel/furniture"
)

func TestWriteDesignAsVoxTurnsTheFrontToTheSouth(t *testing.T) {
	const whiteClay, redClay = 16456, 16456 + 32768*14
	path, palette := filepath.Join(t.TempDir(), "design.vox"), voxel.DefaultPalette()
	design := furniture.NewDesign(2, []voxel.Cell{0: redClay, 7: whiteClay})
	worldtest.Must(t, disk.WriteOutputFile(path, false, func(w io.Writer) error { return WriteDesignAsVox(w, design, palette) }))
	source, _, err := vox.Read(path)
	worldtest.Must(t, err)
	grid, err := source.Voxelize(t.Context(), 2, false)
	worldtest.Must(t, err)
	expected := make([]voxelize.Color, 8)
	expected[grid.GetIndex(1, 0, 1)] = voxelize.NewColor(palette[14])
	expected[grid.GetIndex(0, 1, 0)] = voxelize.NewColor(palette[0])
	if !slices.Equal(grid.Colors, expected) {
		t.Errorf("colors = %x, expected %x", grid.Colors, expected)
	}
}
