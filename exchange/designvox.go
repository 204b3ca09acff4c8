package exchange

import (
	"io"

	"terrace/exchange/vox"
	"terrace/tools/voxelize"
	"terrace/voxel"
	"terrace/voxel/furniture"
)

// WriteDesignAsVox writes design as a MagicaVoxel file, with the colors of palette.
func WriteDesignAsVox(w io.Writer, design voxel.Design, palette voxel.Palette) error {
	resolution, last := design.Resolution, design.Resolution-1
	grid, err := voxelize.NewGrid(resolution, resolution, resolution)
	if err != nil {
		return err
	}
	materials := furniture.MaterialTable{Blocks: voxel.CanonicalCatalogue(), Palette: palette}
	for i, cell := range furniture.ListVoxels(design) {
		if cell.ID() == voxel.Air {
			continue
		}
		x, y, z := furniture.GetVoxelPos(resolution, i)
		// The front of a design faces north and that of a grid south, hence the half turn.
		grid.Colors[grid.GetIndex(last-x, y, last-z)] = voxelize.NewColor(materials.GetColor(cell))
	}
	return vox.Write(w, grid)
}
