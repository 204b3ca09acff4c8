package workspace

import (
	"context"
	"math"

	"terrace/internal/message"
	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/tools"
	"terrace/tools/extract"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// SetBox selects box, clamped to the world's height range. If box is too large it notifies the user and keeps the
// selection.
func (s *Selection) SetBox(box cellset.Box) {
	columns, err := tools.SelectArea(box.Area())
	if err != nil {
		s.ws.Notify(message.FromError(err))
		return
	}
	maxY := tools.WorldHeightRange(s.ws.World).High
	heights := &tools.Range{Low: min(max(box.Min.Y, 0), maxY), High: min(max(box.Max.Y, 0), maxY)}
	s.SetRegion(tools.Region{Selection: columns, Heights: heights, BuildsOnly: s.BuildsOnly})
}

// Translate moves the selection box, but not its blocks, by offset. It does nothing if Heights is nil or the box
// would exceed the world's height range.
func (s *Selection) Translate(offset voxel.BlockPos) {
	box, hasHeights := s.Box()
	box = box.Translate(offset)
	if hasHeights && box.Min.Y >= 0 && box.Max.Y <= tools.WorldHeightRange(s.ws.World).High {
		s.SetBox(box)
	}
}

// boxGesture updates the selection at each step of a drag.
type boxGesture struct {
	selection     *Selection
	initialRegion tools.Region
	computeBox    func(Pointer) (cellset.Box, bool)
	lastBox       cellset.Box
}

func (g *boxGesture) Drag(to Pointer) {
	if box, ok := g.computeBox(to); ok && box != g.lastBox {
		g.lastBox = box
		g.selection.SetBox(box)
	}
}

func (g *boxGesture) End()    {}
func (g *boxGesture) Cancel() { g.selection.SetRegion(g.initialRegion) }

// startBox selects the box between the pressed block and the block under the pointer. In CombineAdd mode the box
// also includes the existing one.
func (s *Selection) startBox(pointer Pointer, mode CombineMode) Gesture {
	initialBox := cellset.NewBox(pointer.pos(), pointer.pos())
	if previousBox, hasHeights := s.Box(); hasHeights && mode == CombineAdd {
		initialBox = previousBox.ExtendTo(pointer.pos())
	}
	g := &boxGesture{selection: s, initialRegion: s.Region, lastBox: initialBox}
	g.computeBox = func(to Pointer) (cellset.Box, bool) { return initialBox.ExtendTo(to.pos()), !to.Missed }
	s.SetBox(initialBox)
	return g
}

// Handle is the center of a face of a box. Dragging it moves that face along Axis.
type Handle struct {
	Position   geom.Vec
	Axis       int
	IsHighFace bool
}

// ListHandles returns the six handles of box, ordered by axis with the low face first.
func ListHandles(box cellset.Box) (handles []Handle) {
	volume := ToGeomBox(box)
	for axis := range volume.Min {
		lowHandle, highHandle := Handle{Position: volume.Center(), Axis: axis}, Handle{Position: volume.Center(), Axis: axis, IsHighFace: true}
		lowHandle.Position[axis], highHandle.Position[axis] = volume.Min[axis], volume.Max[axis]
		handles = append(handles, lowHandle, highHandle)
	}
	return handles
}

// ToGeomBox returns the continuous volume that the cells of box occupy.
func ToGeomBox(box cellset.Box) geom.Box {
	return geom.Box{Min: geom.CellOrigin(box.Min), Max: geom.CellOrigin(box.Max.Add(1, 1, 1))}
}

// measureDrag returns the distance in blocks along h.Axis between the pointers from and to. ok is false if a ray
// has no closest point on that axis.
func (h Handle) measureDrag(from, to Pointer) (distance int, ok bool) {
	const maxDistance = 1024
	startOffset, foundStart := from.Ray.FindClosestAxisOffset(h.Position, h.Axis)
	endOffset, foundEnd := to.Ray.FindClosestAxisOffset(h.Position, h.Axis)
	return int(math.Round(min(max(endOffset-startOffset, -maxDistance), maxDistance))), foundStart && foundEnd
}

// StartResize begins dragging handle of the selection box.
func (s *Selection) StartResize(handle Handle, pointer Pointer) Gesture {
	box, _ := s.Box()
	return &boxGesture{selection: s, initialRegion: s.Region, lastBox: box, computeBox: func(to Pointer) (cellset.Box, bool) {
		offset, ok := handle.measureDrag(pointer, to)
		return box.MoveFace(handle.Axis, handle.IsHighFace, offset), ok
	}}
}

// selectComponent selects the connected blocks or the building under pointer, as a task.
func (s *Selection) selectComponent(pointer Pointer, method SelectionMethod) {
	ws, includePredicted := s.ws, s.ws.ShowPredicted
	const basementWarningDepth = 6 // in blocks
	var isComplete bool
	var groundY int
	RunTask(ws.Runner, message.New("Selecting"), func(ctx context.Context, _ world.Progress) (tools.Region, error) {
		pointer, err := ws.resolvePointer(pointer)
		if err != nil {
			return tools.Region{}, err
		}
		startPos := pointer.pos()
		var component extract.Component
		if method == SelectConnected {
			component, err = extract.FindConnectedBlocks(ctx, ws.World, includePredicted, startPos)
		} else {
			component, err = extract.FindBuilding(ctx, ws.World, startPos)
		}
		if err != nil {
			return tools.Region{}, err
		}
		outsideSample, _ := sampleColumn(ws.World, Pointer{Column: component.Cells.Bounds().Min.Column().Add(-1, -1)})
		isComplete, groundY = component.IsComplete, outsideSample.GroundY
		heights := &tools.Range{Low: component.Cells.Bounds().Min.Y, High: component.Cells.Bounds().Max.Y}
		if method == SelectConnected {
			return tools.Region{Selection: tools.SelectCells(component.Cells), Heights: heights, Cells: component.Cells}, nil
		}
		return tools.Region{Selection: tools.SelectCells(extract.ComputeFootprint(component.Cells)), Heights: heights, BuildsOnly: true}, nil
	}, func(region tools.Region) {
		s.SetRegion(region)
		if !isComplete {
			ws.Notify(message.New("It goes on too far, so only the nearest part is selected."))
		} else if region.BuildsOnly && region.Heights.Low < groundY-basementWarningDepth {
			ws.Notify(message.New("It goes on under the ground, down to height %d. In 3D, drag the lowest handle up to leave that out.", region.Heights.Low))
		}
	}, func(err error) { ws.Notify(message.FromError(err)) })
}

// CropToRegion returns a source in which every cell outside region.Cells is air, or terrain itself if region.Cells
// is nil.
func CropToRegion(region tools.Region, terrain tools.Source) tools.Source {
	if region.Cells == nil {
		return terrain
	}
	return croppedSource{terrain, scene.CroppedSource{Terrain: terrain, ContainsColumn: region.Contains, ContainsCell: region.Cells.Contains}}
}

type croppedSource struct {
	tools.Source
	crop scene.CroppedSource
}

func (s croppedSource) ReadChunk(pos voxel.ChunkPos, target *voxel.Chunk) (bool, error) {
	return s.crop.ReadChunk(pos, target)
}
