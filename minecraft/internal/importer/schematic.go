package importer

import (
	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/schematic"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// Build is a converted schematic. Its cells are canonical, and restricted to the blocks of the target world.
type Build struct {
	*voxel.Structure
	// Mask holds the cells that belong to the build. It is nil if the whole bounding box does.
	Mask   *cellset.Set
	Ledger ledger.Ledger
}

// ConvertSchematic maps every cell and block entity of src to Survivalcraft. It consumes src.Walk.
func (b *BlockMatcher) ConvertSchematic(src *schematic.Schematic) (Build, error) {
	structure, err := voxel.NewStructure(src.Width, src.Height, src.Length)
	if err != nil {
		return Build{}, err
	}
	build := Build{Structure: structure, Ledger: ledger.Ledger{}}
	if src.Sparse {
		build.Mask = new(cellset.Set)
	}
	cellCounts, highCounts, matches := make([]int64, len(src.Palette)), make([]int64, len(src.Palette)), make([]*blockMatch, len(src.Palette))
	err = src.ForEachCell(func(pos voxel.BlockPos, index int) {
		m := matches[index]
		if m == nil {
			m = new(b.matchState(src.Palette[index], src.Legacy))
			matches[index] = m
		}
		cellCounts[index]++
		if m.cell != voxel.Air.Cell() {
			structure.Column(pos.X, pos.Z)[pos.Y] = m.cell
			if pos.Y >= voxel.MaxHeight {
				highCounts[index]++
			}
		}
		if build.Mask != nil && m.sourceName != "structure_void" {
			build.Mask.Add(pos)
		}
	})
	if err != nil {
		return Build{}, err
	}
	if build.Mask != nil && build.Height > voxel.MaxHeight && build.Mask.Count()+build.Mask.ClippedCount() == build.Width*build.Height*build.Depth {
		build.Mask = nil // it covers the whole bounding box
	}
	if build.Mask == nil { // only a mask is limited to voxel.MaxHeight
		clear(highCounts)
	}
	for index, m := range matches {
		if m == nil {
			continue
		}
		m.count(build.Ledger, ledger.Kept, cellCounts[index]-highCounts[index])
		m.count(build.Ledger, ledger.TooHigh, highCounts[index])
		if m.cell == hangingLampCell {
			structure.Designs = Designs()
		}
	}
	resolver := newNeighborResolver(b.canonicalCatalog, src.Legacy || src.LacksStairShapes, build.cellAt)
	for pos := range (voxel.Area{Width: build.Width, Depth: build.Depth}).Columns() {
		resolver.resolveColumn(pos.X, pos.Z, build.Column(pos.X, pos.Z))
	}
	resolver.applyStairShapes()

	converter, err := newEntityConverter(b, src.Legacy, build.Ledger, structure.Details)
	if err != nil {
		return Build{}, err
	}
	findTarget := func(pos voxel.BlockPos) target {
		switch {
		case !src.Contains(pos):
			return target{outcome: ledger.Outside}
		case build.Mask != nil && pos.Y >= voxel.MaxHeight:
			return target{outcome: ledger.TooHigh}
		}
		return target{pos: pos, cell: build.cellAt(pos.X, pos.Y, pos.Z)}
	}
	for pos, entity := range src.Entities {
		converter.convertEntity(findTarget(pos), entity, src.DataVersion)
	}
	for _, actor := range src.Actors {
		converter.convertActor(findTarget(actor.Pos), actor)
	}
	return build, nil
}

func (build Build) cellAt(x, y, z int) voxel.Cell {
	if x < 0 || y < 0 || z < 0 || x >= build.Width || y >= build.Height || z >= build.Depth {
		return voxel.Air.Cell()
	}
	return build.Column(x, z)[y]
}
