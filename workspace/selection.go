package workspace

import (
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
)

// Selection is the region that the user has selected, with the operations that change it.
type Selection struct {
	tools.Region
	// DragPreview is the shape of the drag in progress.
	DragPreview tools.Selection

	ws       *Workspace
	revision int
}

// CombineMode specifies how a new shape is combined with the selection.
type CombineMode int

// CombineMode values.
const (
	CombineReplace CombineMode = iota
	CombineAdd
	CombineSubtract
)

// SelectionMethod is a way to draw a selection. Its values are stored in the settings file.
type SelectionMethod string

// SelectionMethod values.
const (
	SelectRectangle SelectionMethod = "rectangle"
	SelectLasso     SelectionMethod = "lasso"
	SelectBrush     SelectionMethod = "brush"
	// These two methods flood-fill from a single click.
	SelectConnected SelectionMethod = "connected"
	SelectBuilding  SelectionMethod = "building"
)

// Set replaces the selection with whole columns.
func (s *Selection) Set(selection tools.Selection) { s.SetRegion(tools.Region{Selection: selection}) }

// SetRegion replaces the selection, updates the tool parameters that depend on it, and emits [SettingsChanged].
func (s *Selection) SetRegion(region tools.Region) {
	s.Region = region
	s.revision++
	s.ws.Tools.syncHeightParams()
	s.ws.Tools.syncGroundParams()
	s.ws.emit(SettingsChanged{})
}

// setColumns replaces the selected columns, and keeps Heights and BuildsOnly.
func (s *Selection) setColumns(columns tools.Selection) {
	s.SetRegion(tools.Region{Selection: columns, Heights: s.Heights, BuildsOnly: s.BuildsOnly})
}

// ShowPreview displays shape without selecting it.
func (s *Selection) ShowPreview(shape tools.Selection) {
	s.DragPreview = shape
	s.ws.emit(OverlayChanged{})
}

// IsActive reports whether the selection is not empty.
func (s *Selection) IsActive() bool { return !s.Empty() }

// Clear empties the selection.
func (s *Selection) Clear() { s.Set(tools.Selection{}) }

// SelectAll selects all saved chunks.
func (s *Selection) SelectAll() { s.Set(tools.SelectChunks(s.ws.World.Chunks())) }

// SnapToChunks expands the selection to whole chunks.
func (s *Selection) SnapToChunks() { s.setColumns(s.Selection.SnapToChunks()) }

// Invert selects the complement within the saved chunks and the selection's bounding box, because the world is
// unbounded.
func (s *Selection) Invert() {
	bounds, _ := tools.SelectArea(s.Bounds()) // a bounding box that is too large yields an empty selection
	s.Set(tools.SelectChunks(s.ws.World.Chunks()).Union(bounds).Subtract(s.Selection))
}

// Combine merges shape into the selection according to mode.
func (s *Selection) Combine(mode CombineMode, shape tools.Selection) {
	switch mode {
	case CombineAdd:
		s.setColumns(s.Union(shape))
	case CombineSubtract:
		s.setColumns(s.Subtract(shape))
	case CombineReplace:
		s.Set(shape)
	}
}

// Start begins a selection gesture at pointer. On the map, a click without a drag selects one chunk.
func (s *Selection) Start(pointer Pointer, method SelectionMethod, mode CombineMode, brush tools.Brush) Gesture {
	switch {
	case method.isFloodFill() && pointer.IsFrom3DView():
		return clickGesture(func() { s.selectComponent(pointer, method) })
	case method == SelectRectangle && pointer.IsFrom3DView() && mode != CombineSubtract:
		return s.startBox(pointer, mode)
	}
	var paintedColumns tools.Selection
	buildShape := func(path []voxel.ColumnPos) (tools.Selection, error) {
		switch {
		case method == SelectBrush:
			segment, err := tools.SelectPath(path[max(len(path)-2, 0):], brush)
			paintedColumns = paintedColumns.Union(segment)
			return paintedColumns, err
		case len(path) == 1:
			return tools.SelectChunks([]voxel.ChunkPos{pointer.Column.Chunk()}), nil
		case method == SelectLasso:
			return tools.SelectPolygon(path)
		}
		return tools.SelectArea(voxel.NewArea(path[0], path[len(path)-1]))
	}
	return s.startShape(pointer, buildShape, func(path []voxel.ColumnPos, shape tools.Selection) {
		const maxClickSpan = 3 // in blocks
		if span := voxel.NewArea(path[0], path[len(path)-1]); method.isFloodFill() && max(span.Width, span.Depth) <= maxClickSpan {
			s.selectComponent(pointer, method)
			return
		}
		s.Combine(mode, shape)
	})
}

// isFloodFill reports whether m selects by a single click. A drag on the map with such a method selects a
// rectangle.
func (m SelectionMethod) isFloodFill() bool { return m == SelectConnected || m == SelectBuilding }

// StartLine begins a line gesture that previews buildShape and calls onDone at its end. A click without a drag
// does nothing.
func (s *Selection) StartLine(pointer Pointer, buildShape func(from, to voxel.ColumnPos) (tools.Selection, error), onDone func(from, to voxel.ColumnPos, shape tools.Selection)) Gesture {
	return s.startShape(pointer, func(path []voxel.ColumnPos) (tools.Selection, error) {
		return buildShape(path[0], path[len(path)-1])
	}, func(path []voxel.ColumnPos, shape tools.Selection) {
		if len(path) > 1 {
			onDone(path[0], path[len(path)-1], shape)
		}
	})
}

// shapeGesture previews the shape of a drag and passes it to onDone at the end.
type shapeGesture struct {
	selection  *Selection
	path       []voxel.ColumnPos
	buildShape func([]voxel.ColumnPos) (tools.Selection, error)
	onDone     func([]voxel.ColumnPos, tools.Selection)
	err        error
}

func (s *Selection) startShape(pointer Pointer, buildShape func([]voxel.ColumnPos) (tools.Selection, error), onDone func([]voxel.ColumnPos, tools.Selection)) Gesture {
	g := &shapeGesture{selection: s, path: []voxel.ColumnPos{pointer.Column}, buildShape: buildShape, onDone: onDone}
	s.DragPreview, g.err = buildShape(g.path)
	return g
}

func (g *shapeGesture) Drag(to Pointer) {
	if to.Missed || to.Column == g.path[len(g.path)-1] {
		return
	}
	g.path = append(g.path, to.Column)
	shape, err := g.buildShape(g.path)
	g.err = err
	g.selection.ShowPreview(shape)
}

func (g *shapeGesture) End() {
	shape := g.selection.DragPreview
	g.Cancel()
	if g.err != nil {
		g.selection.ws.Notify(message.FromError(g.err))
		return
	}
	g.onDone(g.path, shape)
}

func (g *shapeGesture) Cancel() { g.selection.ShowPreview(tools.Selection{}) }
