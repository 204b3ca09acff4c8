package workspace

import (
	"context"
	"slices"

	"terrace/internal/message"
	"terrace/render/geom"
	"terrace/tools"
	"terrace/tools/rooms"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// Room holds the options of the Room tool.
type Room struct {
	// Height is the distance between floor and ceiling, in blocks.
	Height int
	// HasEntrance gives a room that meets no other a doorway to the outside.
	HasEntrance bool
}

// Corridor holds the options of the Corridor tool, in blocks.
type Corridor struct {
	Width, Height int
	// Rise is the height of its end above its start, unless it ends in a room.
	Rise int
	// ClimbsToSurface makes it an exit, whose stairs end on open ground. Rise is then ignored.
	ClimbsToSurface bool
}

// dragGesture previews the cells between the two ends of a drag, and calls onReleased at its end.
type dragGesture struct {
	controller *BuildController
	from, to   Pointer
	// staysLevel keeps the end of a 3D drag in the horizontal plane of its start.
	staysLevel   bool
	computeCells func(to voxel.ColumnPos) *cellset.Set
	onReleased   func(to Pointer)
}

func (g *dragGesture) Drag(to Pointer) {
	if g.staysLevel && to.IsFrom3DView() {
		to = Pointer{Column: intersectPlane(to.Ray, g.from.pos(), g.from.Point, geom.Y).Column()}
	}
	if to.Missed {
		return
	}
	clampLength := func(to, from int) int { return min(max(to, from-MaxShapeSize+1), from+MaxShapeSize-1) }
	to.Column = voxel.ColumnPos{X: clampLength(to.Column.X, g.from.Column.X), Z: clampLength(to.Column.Z, g.from.Column.Z)}
	isMoved := to.Column != g.to.Column
	g.to = to
	if isMoved {
		g.controller.SetPreview(Preview{Cells: g.computeCells(to.Column)})
	}
}

func (g *dragGesture) Cancel() { g.controller.endDrag() }

func (g *dragGesture) End() {
	g.controller.endDrag()
	g.onReleased(g.to)
}

// getSearchStart returns the cell from which to look down for the floor at pointer, in a world of the given height.
func getSearchStart(pointer Pointer, height int) voxel.BlockPos {
	switch {
	case !pointer.HasY:
		return pointer.Column.At(height - 1)
	case pointer.Face.Y > 0:
		return pointer.pos()
	}
	return pointer.getAdjacentPos()
}

// SuggestCutY returns a height cut that shows the inside of the last room or, before the first, the rock for a dungeon.
func (b *BuildController) SuggestCutY() int {
	const eyeHeight, dungeonDepth = 2, 12 // in blocks
	if b.lastFloorY > 0 {
		return b.lastFloorY + eyeHeight
	}
	return max(b.ws.Environment.GroundY-dungeonDepth, eyeHeight)
}

// StartRoom begins the drag from one corner of a room to the opposite one.
func (b *BuildController) StartRoom(from Pointer) Gesture {
	room, symmetry := b.Room, b.Mirror.getSymmetryAt(from.Column)
	b.isDragging = true
	getBox := func(area voxel.Area, floorY int) cellset.Box {
		return cellset.NewBoxFromArea(area, floorY, floorY+room.Height+1)
	}
	return &dragGesture{
		controller: b, from: from, to: from, staysLevel: true,
		computeCells: func(to voxel.ColumnPos) *cellset.Set {
			area := voxel.NewArea(from.Column, to)
			walls, inside := new(cellset.Set), new(cellset.Set)
			walls.AddBox(getBox(area, from.Y))
			if min(area.Width, area.Depth) > 2 {
				inside.AddBox(getBox(area.Expand(-1), from.Y))
			}
			return walls.Subtract(inside)
		},
		onReleased: func(to Pointer) {
			if area := voxel.NewArea(from.Column, to.Column); min(area.Width, area.Depth) < rooms.MinSide {
				b.ws.Notify(message.New("Drag from one corner of the room to the opposite one."))
				return
			}
			b.buildRooms("Room", func(terrain rooms.Terrain) (rooms.Layout, error) {
				floor := terrain.FindFloor(getSearchStart(from, terrain.Blocks.Version().Height()), from.IsFrom3DView())
				b.ws.Runner.Post(func() { b.lastFloorY = floor.Y })
				var boxes []cellset.Box
				for _, area := range mirrorRoomArea(voxel.NewArea(from.Column, to.Column), symmetry) {
					boxes = append(boxes, getBox(area, floor.Y))
				}
				return terrain.PlanRooms(boxes, room.HasEntrance)
			})
		},
	}
}

// mirrorRoomArea returns area and its mirror images. Those that reach the mirror between them become one room.
func mirrorRoomArea(area voxel.Area, symmetry tools.Symmetry) (areas []voxel.Area) {
	reflections := symmetry.ListReflections()
	mapArea := func(index int) voxel.Area {
		return voxel.NewArea(reflections[index].MapColumn(area.Min), reflections[index].MapColumn(area.Max()))
	}
	for i := range reflections {
		if !mapArea(i).Intersect(area.Expand(1)).Empty() {
			area = area.Union(mapArea(i))
		}
	}
	for i := range reflections {
		if !slices.Contains(areas, mapArea(i)) {
			areas = append(areas, mapArea(i))
		}
	}
	return areas
}

// StartCorridor begins the drag from one end of a corridor to the other.
func (b *BuildController) StartCorridor(from Pointer) Gesture {
	options, symmetry := b.Corridor, b.Mirror.getSymmetryAt(from.Column)
	b.isDragging = true
	return &dragGesture{
		controller: b, from: from, to: from,
		computeCells: func(to voxel.ColumnPos) *cellset.Set {
			return rooms.Corridor{From: from.pos(), To: to.At(from.Y), Width: options.Width, Height: options.Height}.Outline()
		},
		onReleased: func(to Pointer) {
			if to.Column == from.Column {
				b.ws.Notify(message.New("Drag from one end of the corridor to the other."))
				return
			}
			b.buildRooms("Corridor", func(terrain rooms.Terrain) (rooms.Layout, error) {
				return options.planLayout(terrain, from, to, symmetry)
			})
		},
	}
}

// planLayout returns the corridor between two pointers, with its mirror images.
func (c Corridor) planLayout(terrain rooms.Terrain, from, to Pointer, symmetry tools.Symmetry) (rooms.Layout, error) {
	height := terrain.Blocks.Version().Height()
	start := terrain.FindFloor(getSearchStart(from, height), false)
	end, isInRoom := terrain.FindRoomFloor(getSearchStart(to, height))
	if !isInRoom {
		end.Y = start.Y + c.Rise
	}
	mergedLayout, plan := rooms.NewLayout(), terrain.PlanCorridor
	if c.ClimbsToSurface {
		plan = terrain.PlanExit
	}
	for _, reflection := range symmetry.ListReflections() {
		layout, err := plan(rooms.Corridor{
			From: reflection.MapBlockPos(start), To: reflection.MapBlockPos(end), Width: c.Width, Height: c.Height,
			IsMirroredX: reflection.MirrorsX, IsMirroredZ: reflection.MirrorsZ,
		})
		if err != nil {
			return rooms.Layout{}, err
		}
		mergedLayout.Merge(layout)
	}
	return mergedLayout, nil
}

// buildRooms runs a task that builds the layout that plan returns.
func (b *BuildController) buildRooms(label string, plan func(rooms.Terrain) (rooms.Layout, error)) {
	mix, options := b.WallBlock, tools.Options{SavedOnly: b.ws.Tools.SavedOnly}
	b.ws.RunEdit(message.New(label), func(ctx context.Context, progress world.Progress) (tools.Result, error) {
		options.Progress = progress
		return tools.BuildRooms(ctx, b.ws.World, label, mix, plan, options)
	})
}
