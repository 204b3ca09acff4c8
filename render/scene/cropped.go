package scene

import (
	"terrace/render"
	"terrace/voxel"
)

// CroppedSource is a chunk source that replaces the cells outside a region with air.
type CroppedSource struct {
	Terrain render.ChunkSource
	// A cell is kept only if both predicates return true.
	ContainsColumn func(voxel.ColumnPos) bool
	ContainsCell   func(voxel.BlockPos) bool
}

// ReadChunk implements [render.ChunkSource].
func (c CroppedSource) ReadChunk(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	found, err := c.Terrain.ReadChunk(pos, dst)
	if !found || err != nil {
		return found, err
	}
	for i := range dst.Columns {
		column, isKept := &dst.Columns[i], c.ContainsColumn(pos.Column(i))
		for y := range column.TopY() + 1 {
			if !isKept || !c.ContainsCell(pos.Column(i).At(y)) {
				column[y] = 0
			}
		}
	}
	return true, nil
}

// Catalogue implements [render.ChunkSource].
func (c CroppedSource) Catalogue() *voxel.Catalogue { return c.Terrain.Catalogue() }

// Palette implements [render.ChunkSource].
func (c CroppedSource) Palette() voxel.Palette { return c.Terrain.Palette() }

// Designs returns all furniture designs of the underlying source.
func (c CroppedSource) Designs() map[int]voxel.Design { return loadDesigns(c.Terrain) }

// loadDesigns returns the furniture designs of terrain, or nil if it has no Designs method.
func loadDesigns(terrain render.ChunkSource) map[int]voxel.Design {
	if designSource, ok := terrain.(interface{ Designs() map[int]voxel.Design }); ok {
		return designSource.Designs()
	}
	return nil
}
