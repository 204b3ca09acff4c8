package tools

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/worldgen/template"
)

// treePlacement holds the cells of a tree shape that may be written at one position.
type treePlacement struct {
	shape   *template.Shape
	basePos voxel.BlockPos
	// area is the bounding box of shape with a border of one column. The masks are indexed by getIndex.
	area                         voxel.Area
	allowedCells, connectedCells []cellset.HeightMask
}

func newTreePlacement(shape *template.Shape, basePos voxel.BlockPos) *treePlacement {
	area := voxel.NewArea(basePos.Column().Add(shape.Min.X, shape.Min.Z), basePos.Column().Add(shape.Max.X, shape.Max.Z)).Expand(1)
	masks := make([]cellset.HeightMask, 2*area.Width*area.Depth)
	return &treePlacement{shape, basePos, area, masks[:len(masks)/2], masks[len(masks)/2:]}
}

func (p *treePlacement) getIndex(pos voxel.ColumnPos) int {
	return (pos.X-p.area.Min.X)*p.area.Depth + pos.Z - p.area.Min.Z
}

func (p *treePlacement) allowCell(pos voxel.BlockPos) {
	p.allowedCells[p.getIndex(pos.Column())].Add(pos.Y)
}

// findConnectedCells sets p.connectedCells to the allowed cells that are 26-connected to the base, so that an obstacle
// does not leave disconnected leaves.
func (p *treePlacement) findConnectedCells() {
	baseIndex := p.getIndex(p.basePos.Column())
	p.connectedCells[baseIndex] = cellset.NewHeightMask(p.basePos.Y, p.basePos.Y)
	for queue := []int{baseIndex}; len(queue) > 0; queue = queue[1:] {
		touchedCells := p.connectedCells[queue[0]].Dilate()
		for n := range 9 {
			i := queue[0] + (n/3-1)*p.area.Depth + n%3 - 1
			if addedCells := touchedCells.Intersect(p.allowedCells[i]).Subtract(p.connectedCells[i]); !addedCells.Empty() {
				p.connectedCells[i] = p.connectedCells[i].Union(addedCells)
				queue = append(queue, i)
			}
		}
	}
}

// writeCells writes the connected cells, with leaves in leafSeason.
func (p *treePlacement) writeCells(e *executor, leafSeason season) {
	var column voxel.Column
	for runs := p.shape.Runs; len(runs) > 0; {
		runCount := 1
		for runCount < len(runs) && runs[runCount].X == runs[0].X && runs[runCount].Z == runs[0].Z {
			runCount++
		}
		pos := p.basePos.Column().Add(int(runs[0].X), int(runs[0].Z))
		heights := p.connectedCells[p.getIndex(pos)]
		if minY, maxY := heights.Bounds(); maxY >= 0 {
			e.accessor.Runs(pos).UnpackRange(minY, maxY, &column)
			for _, run := range runs[:runCount] {
				for y := p.basePos.Y + int(run.MinY); y <= p.basePos.Y+int(run.MaxY); y++ {
					if heights.Has(y) {
						column[y] = leafSeason.applyTo(run.Cell)
					}
				}
			}
			e.accessor.SetCells(pos.At(minY), column[minY:maxY+1])
		}
		runs = runs[runCount:]
	}
}
