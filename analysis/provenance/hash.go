package provenance

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
)

// columnHash holds separate hashes of a column's stable and volatile blocks, so that a frozen lake does not
// invalidate the record of its bed. stable is 0 only for a column without a record.
type columnHash struct {
	stable   uint32 // a collision could label a build as terrain
	volatile uint16
}

// hashColumn ignores cell data, the spread of grass and the growth of a cactus. Its results are stored, so any
// change to it requires a new [FormatVersion].
func hashColumn(blocks *voxel.Catalogue, column rle.Column) columnHash {
	const multiplier, craftedFlag = 0x9E3779B97F4A7C15, voxel.IDCount
	var stableSum, volatileSum uint64
	mixBoundary := func(key uint64, y int) uint64 {
		value := (key<<16 | uint64(y)) * multiplier
		value = (value ^ value>>32) * multiplier
		return value ^ value>>29
	}
	for run := range column.Runs() {
		class := classifyBlock(blocks, run.Cell)
		if class == ignoredBlock {
			continue
		}
		key := uint64(run.Cell.ID())
		if run.Cell.ID() == voxel.Grass {
			key = uint64(voxel.Dirt)
		} else if run.Cell.ID() == voxel.Cactus {
			run.MaxY = run.MinY
		}
		if blocks.IsCrafted(run.Cell) {
			key |= craftedFlag
		}
		// The boundary between two runs with the same key cancels out.
		term := mixBoundary(key, run.MaxY+1) - mixBoundary(key, run.MinY)
		if class == stableBlock {
			stableSum += term
		} else {
			volatileSum += term
		}
	}
	return columnHash{stable: max(uint32(stableSum>>32), 1), volatile: uint16(volatileSum >> 48)}
}

func findVolatileCells(blocks *voxel.Catalogue, column rle.Column) (cells cellset.HeightMask) {
	for run := range column.Runs() {
		if classifyBlock(blocks, run.Cell) == volatileBlock {
			cells = cells.Union(cellset.NewHeightMask(run.MinY, run.MaxY))
		}
	}
	return cells
}
