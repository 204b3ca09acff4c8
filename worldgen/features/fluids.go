package features

// maxFluidY returns an upper bound of the y of generated fluid.
func (d *Decorator) maxFluidY() int { return min(max(d.SeaLevel, maxPoolY), maxFilledY) }

func propagateFluidsDown(d *Decorator, b *chunkBuffer) {
	if !b.hasCavities {
		return
	}
	maxY := d.maxFluidY()
	for i := range b.chunk.Columns {
		if !b.hasPools && !b.samples[i].HasWater {
			continue
		}
		column := &b.chunk.Columns[i]
		for y := maxY; y > 0; y-- {
			if column[y-1] == 0 && hasAnyFlag(column[y], flagFluid) {
				column[y-1] = column[y]
			}
		}
	}
}

func setFluidSurfaceBits(d *Decorator, b *chunkBuffer) {
	const surfaceBit = 16
	maxY := d.maxFluidY()
	for i := range b.chunk.Columns {
		if !b.hasPools && !b.samples[i].HasWater {
			continue
		}
		column := &b.chunk.Columns[i]
		for y, cell := range column[:maxY+1] {
			if cellAbove := column[y+1]; cell != cellAbove && hasAnyFlag(cell, flagFluid) && !hasAnyFlag(cellAbove, flagFluid) {
				column[y] = cell.WithData(cell.Data() | surfaceBit)
			}
		}
	}
}
