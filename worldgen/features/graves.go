package features

import (
	"terrace/voxel"
	"terrace/worldgen/rng"
)

// grave is two cells long: the gravestone is above headPos, and the second cell is one step from headPos in
// direction.
type grave struct {
	headPos   voxel.BlockPos
	direction voxel.Direction
}

// stonePalette holds the full block, stairs and slab of one rock type.
type stonePalette struct{ blockID, stairsID, slabID voxel.ID }

func addGraves(d *Decorator, b *chunkBuffer) {
	random := d.Generator.NewRandom(int32(rng.Hash(uint32(d.chunkSeed(b.pos, 10323)))))
	if !random.Bool(0.033) || b.samples[0].ShoreDistance <= 10 || random.IntRange(0, 1) == 0 {
		return
	}
	center, minCount, maxCount := pickColumn(random, 6, 9), 1, 5
	if random.Bool(0.2) {
		minCount, maxCount = 6, 20
	}
	graveCount := random.IntRange(minCount, maxCount)
	unpavedOnly := random.Bool(0.5)
	for range graveCount {
		headPos := b.topPos(pickNearbyColumn(random, center, 4))
		if headPos.Y < 10 || headPos.Y > 246 {
			continue
		}
		if side, found := findDirection(pickHorizontalDirection(random), func(side voxel.Direction) bool { return canPlaceGrave(b, grave{headPos, side}) }); found {
			placeGrave(b, grave{headPos, side}, unpavedOnly, random)
		}
	}
}

func canPlaceGrave(b *chunkBuffer, g grave) bool {
	for pos := range voxel.NewArea(g.headPos.Column(), g.headPos.Step(g.direction, 1).Column()).Expand(1).Columns() {
		column := b.column(pos)
		for _, cell := range column[g.headPos.Y-2 : g.headPos.Y+1] {
			switch cell.ID() {
			case voxel.Dirt, voxel.Granite, voxel.Sandstone, voxel.Sand, voxel.Grass:
			default:
				return false
			}
		}
		if hasAnyFlag(column[g.headPos.Y+1], flagSolid) || hasAnyFlag(column[g.headPos.Y+2], flagSolid) {
			return false
		}
	}
	return true
}

func placeGrave(b *chunkBuffer, g grave, unpavedOnly bool, random *rng.Source) {
	variant := uint32(random.IntRange(0, 7))
	isPaved := variant >= 4 && !unpavedOnly
	var palette stonePalette
	if isPaved {
		palette = pickStonePalette(b.cell(g.headPos).ID(), random)
	}
	isRaised := isPaved && random.Bool(0.33)
	if isRaised {
		g.headPos.Y++
	}
	borderFraction, ornamentFraction := random.Float32(), random.Float32()
	firstRow, lastRow := random.IntRange(-1, 0), random.IntRange(1, 2)
	footPos := g.headPos.Step(g.direction, 1)
	b.setCell(g.headPos.Add(0, 1, 0), voxel.NewCell(voxel.Gravestone, variant+8*uint32(g.direction%2)))
	b.setCell(g.headPos.Add(0, -1, 0), voxel.TreasureGenerator.Cell())
	b.setCell(footPos.Add(0, -1, 0), voxel.TreasureGenerator.Cell())
	if isPaved {
		b.setCell(g.headPos, palette.blockID.Cell())
		b.setCell(footPos, palette.blockID.Cell())
		if cell := g.selectOrnament(ornamentFraction); cell != 0 {
			b.setCell(footPos.Add(0, 1, 0), cell)
		}
	}
	switch {
	case !isRaised || borderFraction >= 0.6:
	case borderFraction < 0.3:
		addGraveBorder(b, g, firstRow, lastRow, palette.stairsID)
	case borderFraction < 0.4:
		addGraveBorder(b, g, firstRow, lastRow, palette.slabID)
	default:
		addGraveBorder(b, g, firstRow, lastRow, voxel.Torch)
	}
}

func pickStonePalette(groundID voxel.ID, random *rng.Source) stonePalette {
	switch {
	case groundID == voxel.Sandstone || groundID == voxel.Sand:
		return stonePalette{voxel.Sandstone, voxel.SandstoneStairs, voxel.SandstoneSlab}
	case random.Bool(0.5):
		return stonePalette{voxel.Granite, voxel.StoneStairs, voxel.StoneSlab}
	}
	return stonePalette{voxel.Basalt, voxel.BasaltStairs, voxel.BasaltSlab}
}

// selectOrnament returns the ornament for a random fraction in 0..1, or air for none.
func (g grave) selectOrnament(fraction float32) voxel.Cell {
	const floorTorchData = 4
	switch {
	case fraction < 0.2:
		return voxel.RedFlower.Cell()
	case fraction < 0.3:
		return voxel.PurpleFlower.Cell()
	case fraction < 0.4:
		return voxel.WhiteFlower.Cell()
	case fraction < 0.5:
		return voxel.NewCell(voxel.Torch, floorTorchData)
	case fraction < 0.6:
		return voxel.NewCell(voxel.JackOLantern, uint32(g.direction.Opposite()))
	}
	return 0
}

// addGraveBorder surrounds g with block from firstRow to lastRow. The grave occupies rows 0 and 1.
func addGraveBorder(b *chunkBuffer, g grave, firstRow, lastRow int, block voxel.ID) {
	setBorderCell := func(row int, outwardDirection voxel.Direction) {
		cell := voxel.NewCell(block, uint32(outwardDirection))
		if block == voxel.SandstoneSlab || block == voxel.StoneSlab || block == voxel.BasaltSlab {
			cell = block.Cell()
		}
		b.setCell(g.headPos.Step(g.direction, row).Step(outwardDirection, 1), cell)
	}
	for row := firstRow; row <= lastRow; row++ {
		if block != voxel.Torch || row == 0 || row == 1 {
			setBorderCell(row, g.direction.Rotate(1))
			setBorderCell(row, g.direction.Rotate(3))
		}
	}
	if firstRow < 0 {
		setBorderCell(0, g.direction.Opposite())
	}
	if lastRow > 1 {
		setBorderCell(1, g.direction)
	}
}
