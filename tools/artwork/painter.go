package artwork

import (
	"terrace/tools/quantize"
	"terrace/tools/voxelize"
	"terrace/voxel"
)

// painter chooses a paint for each voxel of a grid.
type painter struct {
	*voxelize.Grid
	// paintColors has the available colors, and palette their points, which newPoint gives.
	paintColors []voxel.RGB
	palette     quantize.Palette
	newPoint    func(voxel.RGB) quantize.Point
	// paints has the indices of Colors. A value is 0 for empty space, and otherwise a palette index plus 1.
	paints []uint8
	// cells maps a value of paints to its canonical cell.
	cells [len(voxel.Palette{}) + 1]voxel.Cell
}

func newPainter(grid *voxelize.Grid, paintColors []voxel.RGB, newPoint func(voxel.RGB) quantize.Point) *painter {
	p := &painter{Grid: grid, paintColors: paintColors, newPoint: newPoint, paints: make([]uint8, len(grid.Colors))}
	for _, color := range paintColors {
		p.palette = append(p.palette, newPoint(color))
	}
	return p
}

// newBlockPainter returns a painter whose cells are painted blocks.
func newBlockPainter(grid *voxelize.Grid, blocks *voxel.Catalogue, palette voxel.Palette) *painter {
	p := newPainter(grid, palette[:], quantize.NewPoint)
	material := voxel.Clay                   // its texture is flat and almost white, so it shows the paint as it is
	if blocks.Version() < voxel.Version129 { // clay takes no paint there
		material = voxel.Granite
	}
	for i := range palette {
		p.cells[i+1], _ = voxel.CanonicalCatalogue().ApplyPaint(material.Cell(), i)
	}
	return p
}

// paintNearest gives each voxel its nearest paint, or that of a preceding neighbor if that is at most tolerance worse.
// A tolerance above 0 makes larger patches of one paint.
func (p *painter) paintNearest(tolerance float32) {
	var lastColor voxelize.Color
	var point quantize.Point
	var nearestIndex int
	var maxDistance float32
	for i, color := range p.Colors {
		if color == 0 {
			continue
		}
		if color != lastColor {
			lastColor, point = color, p.newPoint(color.RGB())
			nearestIndex = p.palette.FindNearest(point)
			maxDistance = point.GetDistance(p.palette[nearestIndex]) + tolerance
		}
		p.paints[i] = uint8(nearestIndex + 1)
		for _, stride := range [...]int{p.Height * p.Depth, p.Height, 1} {
			if tolerance > 0 && i >= stride && p.paints[i-stride] != 0 && point.GetDistance(p.palette[p.paints[i-stride]-1]) <= maxDistance {
				p.paints[i] = p.paints[i-stride]
				break
			}
		}
	}
}

// paintDithered paints a grid whose height or depth is 1.
func (p *painter) paintDithered() {
	rowLength := p.Height * p.Depth
	p.palette.Dither(rowLength, p.Width, func(i, x int) (quantize.Point, bool) {
		color := p.Colors[x*rowLength+i]
		return p.newPoint(color.RGB()), color != 0
	}, func(i, x, index int) { p.paints[x*rowLength+i] = uint8(index + 1) })
}

func (p *painter) paint(dithers bool, tolerance float32) {
	if dithers {
		p.paintDithered()
	} else {
		p.paintNearest(tolerance)
	}
}

func (p *painter) buildBlocks(dithers bool) (*voxel.Structure, error) {
	structure, err := voxel.NewStructure(p.Width, p.Height, p.Depth)
	if err != nil {
		return nil, err
	}
	p.paint(dithers, 0)
	for pos := range structure.StoredColumns() {
		column, paints := structure.Column(pos.X, pos.Z), p.paints[p.GetIndex(pos.X, 0, pos.Z):]
		for y := range column {
			column[y] = p.cells[paints[y]]
		}
	}
	return structure, nil
}
