package workspace

import (
	"terrace/internal/message"
	"terrace/render/geom"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/world"
)

// Pointer is the world position under the mouse. The map sets only Column. Views that show depth also set Y, and
// possibly Face.
type Pointer struct {
	Column voxel.ColumnPos
	// If HasY is true, the cells above Y are hidden.
	Y    int
	HasY bool
	// Face is the outward normal of the face under the mouse, or zero.
	Face voxel.BlockPos

	// The 3D view also sets its pick ray, the hit point and the hit cell.
	Ray   geom.Ray
	Point geom.Vec
	Cell  voxel.Cell
	// Missed is true if the ray hits no block. Only Ray is then valid.
	Missed bool
}

// IsFrom3DView reports whether p has a pick ray.
func (p Pointer) IsFrom3DView() bool { return p.Ray != geom.Ray{} }

func (p Pointer) pos() voxel.BlockPos { return p.Column.At(p.Y) }

// getAdjacentPos returns the neighbor of the cell at p across Face.
func (p Pointer) getAdjacentPos() voxel.BlockPos { return p.pos().Add(p.Face.X, p.Face.Y, p.Face.Z) }

// Forward returns the horizontal unit step closest to the direction of Ray. For the map it is north.
func (p Pointer) Forward() voxel.BlockPos { return geom.SnapToHorizontalAxis(p.Ray.Direction) }

// resolvePointer sets Y, Face and Cell of a map pointer to the top of the highest visible block. It returns a 3D
// pointer unchanged. It may read from disk.
func (ws *Workspace) resolvePointer(p Pointer) (Pointer, error) {
	if p.IsFrom3DView() {
		return p, nil
	}
	column, _, err := readVisibleColumn(ws.World, p)
	p.Y, p.HasY, p.Face = column.TopY(), true, voxel.BlockPos{Y: 1}
	p.Cell = column[max(p.Y, 0)]
	return p, err
}

// readVisibleColumn returns the column at p with the hidden cells cleared. On error the column is empty.
func readVisibleColumn(w *world.World, p Pointer) (*voxel.Column, voxel.Climate, error) {
	chunk := new(voxel.Chunk)
	if _, err := w.PredictedView().ReadChunk(p.Column.Chunk(), chunk); err != nil {
		return new(voxel.Column), 0, message.Errorf("the land at %v cannot be read: %w", p.Column, err)
	}
	column := &chunk.Columns[p.Column.Index()]
	if p.HasY {
		column.Fill(p.Y+1, voxel.MaxHeight-1, 0)
	}
	return column, chunk.Climate[p.Column.Index()], nil
}

// Gesture handles a mouse press and its drag. The caller must finish it with exactly one of End and Cancel.
type Gesture interface {
	Drag(to Pointer)
	End()
	Cancel()
}

// clickGesture calls its function on End and ignores drags.
type clickGesture func()

func (clickGesture) Drag(Pointer) {}
func (c clickGesture) End()       { c() }
func (clickGesture) Cancel()      {}

// sampleColumn describes the visible part of the column at p. It may read from disk. On error, GroundY is -1.
func sampleColumn(w *world.World, p Pointer) (spec.ColumnSample, error) {
	column, climate, err := readVisibleColumn(w, p)
	if err != nil {
		return spec.ColumnSample{GroundY: -1}, err
	}
	catalog := w.Catalogue()
	sample := spec.ColumnSample{GroundY: catalog.GroundY(column), Climate: climate}
	if topY := column.TopY(); topY >= 0 {
		sample.Top = stripStateExceptPaint(catalog, column[topY])
	}
	for y := column.TopY(); y >= 0 && sample.Floor == 0; y-- {
		block := catalog.Block(column[y].ID())
		if y == sample.GroundY || catalog.IsCrafted(column[y]) && !block.Transparent && block.Kind != voxel.KindContainer {
			sample.Floor = stripStateExceptPaint(catalog, column[y])
		}
	}
	return sample, nil
}

// stripStateExceptPaint returns cell without position-dependent data, such as snow cover or orientation.
func stripStateExceptPaint(catalog *voxel.Catalogue, cell voxel.Cell) voxel.Cell {
	paintIndex, isPainted := catalog.PaintIndex(cell)
	paintedCell, ok := catalog.ApplyPaint(catalog.ToCanonical(cell.ID().Cell()), paintIndex)
	if isPainted && ok {
		return catalog.FromCanonical(paintedCell)
	}
	return cell.ID().Cell()
}

// findSiteColumn returns the center of area or, if that is under water, a dry column of area near it. Leveling a
// shore to the height of the bed would flood it. It may read from disk.
func findSiteColumn(w *world.World, area tools.Selection) Pointer {
	const ringCount = 3
	bounds := area.Bounds()
	center := bounds.Center()
	for ring := range ringCount + 1 {
		for step := range voxel.NewArea(voxel.ColumnPos{}, voxel.ColumnPos{}).Expand(min(ring, 1)).Columns() {
			p := Pointer{Column: center.Add(step.X*ring*(bounds.Width-1)/(2*ringCount), step.Z*ring*(bounds.Depth-1)/(2*ringCount))}
			sample, _ := sampleColumn(w, p) // the caller samples the result again, and reports an error
			isDry := !w.Catalogue().ContainsWater(sample.Top) && sample.Top.ID() != voxel.Ice
			if isDry && (ring == 0 || area.Contains(p.Column) && sample.GroundY >= 0) {
				return p
			}
		}
	}
	return Pointer{Column: center}
}

// sampleAsync runs getPointer and sampleColumn on the worker, after the queued edits, and calls onDone on the UI thread.
func (ws *Workspace) sampleAsync(getPointer func() Pointer, onDone func(sample spec.ColumnSample, err error)) {
	ws.Runner.Enqueue(func() {
		sample, err := sampleColumn(ws.World, getPointer())
		ws.Runner.Post(func() { onDone(sample, err) })
	})
}
