package tools

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// pastedColumn is one column of a clip, with layers in clip coordinates.
type pastedColumn struct {
	blocks *voxel.Catalogue
	cells  []voxel.Cell
	// airLayers holds the layers at which the clip's air is pasted, unless pastesAllAir is set.
	pastesAllAir bool
	airLayers    cellset.HeightMask
	// topLayer is the highest layer with a block, or -1.
	topLayer int
}

// getPastedColumn returns the clip's column for the world position pos.
func (p *paster) getPastedColumn(pos voxel.ColumnPos) pastedColumn {
	offset := pos.Add(-p.Position.X, -p.Position.Z)
	c := pastedColumn{blocks: p.blocks, cells: p.Clip.Column(offset.X, offset.Z), pastesAllAir: !p.SkipAir && p.Clip.cellMask == nil}
	if !p.SkipAir {
		c.airLayers = p.Clip.cellMask.Column(offset)
	}
	c.topLayer = len(c.cells) - 1
	for c.topLayer >= 0 && c.cells[c.topLayer] == 0 {
		c.topLayer--
	}
	return c
}

// overwritesCell reports whether the clip's cell at layer replaces existingCell. Air replaces water only under a
// block of the clip, so that an underwater paste does not drain its whole bounding box.
func (c *pastedColumn) overwritesCell(layer int, existingCell voxel.Cell) bool {
	return c.cells[layer] != 0 || (c.pastesAllAir || c.airLayers.Has(layer)) && (layer < c.topLayer || !c.blocks.ContainsWater(existingCell))
}
