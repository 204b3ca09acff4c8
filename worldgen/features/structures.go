package features

import (
	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
)

func addTraps(d *Decorator, b *chunkBuffer) {
	random := d.newRandom(b.pos, 2113)
	if !random.Bool(0.15) || b.samples[0].ShoreDistance <= 50 {
		return
	}
	for range random.IntRange(0, 2) {
		pitArea := voxel.Area{Width: random.IntRange(2, 5), Depth: random.IntRange(2, 5)}
		pitArea.Min = voxel.ColumnPos{X: random.IntRange(1, 14-pitArea.Width), Z: random.IntRange(1, 14-pitArea.Depth)}
		hasSpikes := random.Bool(0.5)
		depth := random.IntRange(3, 5)
		if surfaceY, isLevel := findLevelGrass(b, pitArea.Expand(1)); isLevel && surfaceY-depth >= 5 {
			placeTrap(b, pitArea, surfaceY, depth, hasSpikes, random)
		}
	}
}

// findLevelGrass returns the y of the grass in area, and whether all its columns have grass at that y.
func findLevelGrass(b *chunkBuffer, area voxel.Area) (y int, isLevel bool) {
	y = findGrassY(b, area.Min)
	for pos := range area.Columns() {
		if findGrassY(b, pos) != y {
			return 0, false
		}
	}
	return y, y >= 0
}

// findGrassY returns the y of the highest grass at most 21 cells below the top of a column, or -1.
func findGrassY(b *chunkBuffer, pos voxel.ColumnPos) int {
	topY := b.topPos(pos).Y
	for y := topY; y >= max(topY-20, 5)-1; y-- {
		if b.column(pos)[y].ID() == voxel.Grass {
			return y
		}
	}
	return -1
}

func placeTrap(b *chunkBuffer, pitArea voxel.Area, surfaceY, depth int, hasSpikes bool, random *rng.Source) {
	const retractedData = 1
	for x := range pitArea.Width {
		for z := range pitArea.Depth {
			column, bottomY := b.column(pitArea.Min.Add(x, z)), surfaceY-depth+1
			column.Fill(bottomY, surfaceY-1, voxel.Air.Cell())
			column[surfaceY] = voxel.GrassTrap.Cell()
			if hasSpikes && random.Bool(0.33) {
				column[bottomY] = voxel.SpikedPlank.Cell()
			} else if hasSpikes {
				column[bottomY] = voxel.NewCell(voxel.SpikedPlank, retractedData)
			}
		}
	}
}

// addCairn places a cairn on the highest point of the chunk, if that is at y = 190 or above and not on its border.
func addCairn(d *Decorator, b *chunkBuffer) {
	const minY, heightRange = 190, 66
	if d.Generator < Generator23 {
		return
	}
	peakPos := voxel.BlockPos{Y: minY}
	for i := range b.chunk.Columns {
		column, y := &b.chunk.Columns[i], peakPos.Y
		for y < voxel.MaxHeight && column[y] != 0 {
			y++
		}
		if y > peakPos.Y && y < voxel.MaxHeight {
			peakPos = voxel.ChunkPos{}.Column(i).At(y)
		}
	}
	if isInterior(peakPos.Column()) {
		b.setCell(peakPos, voxel.NewCell(voxel.Cairn, min(uint32(4*f32.Saturate(float32(peakPos.Y-minY)/heightRange)), 3)))
	}
}
