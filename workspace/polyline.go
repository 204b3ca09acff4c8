package workspace

import (
	"math"
	"slices"

	"terrace/tools/spec"
	"terrace/voxel"
)

// Polyline is the editable list of control points of a river or a road.
type Polyline struct {
	// Points is copy-on-write. The Y of a point is set asynchronously to just above the ground or the sea.
	Points     []voxel.BlockPos
	IsDragging bool

	ws *Workspace
	// undoStack holds Points before each change since the polyline was last cleared.
	undoStack [][]voxel.BlockPos
}

// Columns returns the horizontal positions of the points.
func (p *Polyline) Columns() (columns []voxel.ColumnPos) {
	for _, point := range p.Points {
		columns = append(columns, point.Column())
	}
	return columns
}

func (p *Polyline) setPoints(points []voxel.BlockPos) {
	p.Points = points
	p.ws.emit(OverlayChanged{})
}

// undoLastChange reverts the last change to Points and reports whether there was one.
func (p *Polyline) undoLastChange() bool {
	if !p.canUndo() {
		return false
	}
	points := p.undoStack[len(p.undoStack)-1]
	p.undoStack = p.undoStack[:len(p.undoStack)-1]
	p.setPoints(points)
	return true
}

func (p *Polyline) canUndo() bool { return p != nil && len(p.undoStack) > 0 }

// Reverse reverses the order of the points.
func (p *Polyline) Reverse() {
	points := slices.Clone(p.Points)
	slices.Reverse(points)
	p.undoStack = append(p.undoStack, p.Points)
	p.setPoints(points)
}

func computeDistance(a, b voxel.ColumnPos) float64 {
	return math.Hypot(float64(a.X-b.X), float64(a.Z-b.Z))
}

// findPoint returns the index of the point nearest to pos within radius, or -1.
func (p *Polyline) findPoint(pos voxel.ColumnPos, radius float64) int {
	nearestIndex := -1
	for i, point := range p.Columns() {
		if d := computeDistance(point, pos); d <= radius {
			nearestIndex, radius = i, d
		}
	}
	return nearestIndex
}

// findInsertIndex returns the index for a new point at pos: within the first segment that it lengthens by less
// than maxDetourRatio, or else at the end.
func (p *Polyline) findInsertIndex(pos voxel.ColumnPos) int {
	const maxDetourRatio = 1.04
	columns := p.Columns()
	for i := 1; i < len(columns); i++ {
		if computeDistance(columns[i-1], pos)+computeDistance(pos, columns[i]) < maxDetourRatio*computeDistance(columns[i-1], columns[i]) {
			return i
		}
	}
	return len(columns)
}

// Start begins dragging the point within radius blocks of pointer, or a new point if there is none. If isRemoval
// is true it deletes that point instead, or the last point if there is none.
func (p *Polyline) Start(pointer Pointer, radius float64, isRemoval bool) Gesture {
	g := &pointGesture{polyline: p, initialPoints: p.Points, index: p.findPoint(pointer.Column, radius)}
	switch {
	case isRemoval:
		return clickGesture(func() { p.removePoint(g.index) })
	case g.index < 0:
		g.index = p.findInsertIndex(pointer.Column)
		p.Points = slices.Insert(slices.Clone(p.Points), g.index, pointer.Column.At(p.ws.Environment.GroundY))
		p.movePoint(g.index, pointer.Column)
	}
	return g
}

// removePoint deletes the point at index, or the last point if index is negative.
func (p *Polyline) removePoint(index int) {
	if index < 0 {
		index = len(p.Points) - 1
	}
	if index >= 0 {
		p.undoStack = append(p.undoStack, p.Points)
		p.setPoints(slices.Delete(slices.Clone(p.Points), index, index+1))
	}
}

func (p *Polyline) movePoint(index int, to voxel.ColumnPos) {
	points := slices.Clone(p.Points)
	points[index] = to.At(points[index].Y)
	p.setPoints(points)
	p.ws.sampleAsync(func() Pointer { return Pointer{Column: to} }, func(sample spec.ColumnSample, _ error) {
		if i := p.findPoint(to, 0); i >= 0 {
			points := slices.Clone(p.Points)
			points[i].Y = max(sample.GroundY, p.ws.World.Info().Terrain.SeaLevel()) + 1
			p.setPoints(points)
		}
	})
}

type pointGesture struct {
	polyline      *Polyline
	initialPoints []voxel.BlockPos
	index         int
}

func (g *pointGesture) Drag(to Pointer) {
	if !to.Missed && g.index < len(g.polyline.Points) && to.Column != g.polyline.Points[g.index].Column() {
		g.polyline.IsDragging = true
		g.polyline.movePoint(g.index, to.Column)
	}
}

func (g *pointGesture) End() {
	if !slices.Equal(g.initialPoints, g.polyline.Points) {
		g.polyline.undoStack = append(g.polyline.undoStack, g.initialPoints)
	}
	g.endDrag(g.polyline.Points)
}

func (g *pointGesture) Cancel() { g.endDrag(g.initialPoints) }

func (g *pointGesture) endDrag(points []voxel.BlockPos) {
	g.polyline.IsDragging = false
	g.polyline.setPoints(points)
}
