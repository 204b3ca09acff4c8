package tools

import (
	"context"

	"terrace/tools/extract"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// SeatingPreview is the outcome of a seated paste.
type SeatingPreview struct {
	// Structure holds the blocks that are pasted. Positions lists its minimum corner for each copy.
	Structure *voxel.Structure
	Positions []voxel.BlockPos
	// Cut and Filled are the sets of columns whose ground is lowered and raised.
	Cut, Filled Selection
	// Fill and Foundation are the sets of cells that become ground and foundation.
	Fill, Foundation *cellset.Set
}

// PreviewSeating returns what [Paste.Apply], or [Paste.Move] if isMove is true, would do if op.IsSeated were set. It
// does not modify w.
func (op Paste) PreviewSeating(ctx context.Context, w *world.World, isMove bool, options Options) (preview SeatingPreview, err error) {
	if op.Clip.isEmpty() {
		return preview, errNoClip
	}
	op.IsSeated, op.Clip = true, op.Clip.PrepareSeating()
	var source *extract.Extraction
	if isMove {
		if source, err = op.extractSource(ctx, w); err != nil {
			return preview, err
		}
	}
	s, err := newSeater(ctx, w, source, options)
	if err != nil {
		return preview, err
	}
	defer s.tx.Rollback()
	copies := s.placeCopies(op)
	ground := s.planGround(copies, op.TerrainOptions)
	preview = SeatingPreview{Structure: op.Clip.seated.Structure, Fill: new(cellset.Set), Foundation: new(cellset.Set)}
	cutColumns := map[voxel.ChunkPos]columnSet{}
	for pos, column := range ground.Columns() {
		groundY := s.readColumn(pos).GroundY
		if int(column.GroundY) < groundY {
			addColumn(cutColumns, pos)
		}
		for y := groundY + 1; y <= int(column.GroundY); y++ {
			preview.Fill.Add(pos.At(y))
		}
	}
	preview.Cut, preview.Filled = newSelection(cutColumns), SelectCells(preview.Fill)
	for _, c := range copies {
		preview.Positions = append(preview.Positions, c.Position)
		for offset, layers := range c.getClip().footing.Columns() {
			pos := c.Position.Column().Add(offset.X, offset.Z)
			groundY := s.readColumn(pos).GroundY
			if column := ground.At(pos); column.Planned {
				groundY = int(column.GroundY)
			}
			layer, _ := layers.Bounds()
			for y := groundY + 1; groundY >= 0 && y < c.Position.Y+layer; y++ {
				preview.Foundation.Add(pos.At(y))
			}
		}
	}
	return preview, ctx.Err()
}
