package workspace

import (
	"slices"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// BuildController implements the tools that edit individual cells: single blocks, rooms, corridors, text, shapes and the ball.
type BuildController struct {
	// Block is what they place. Rooms, corridors and text use WallBlock, which follows it while it is of opaque cubes.
	Block, WallBlock voxel.Mix
	Mode             BuildMode
	DragShape        DragShape
	// AutoOrient orients a placed block by the clicked face and the view direction.
	AutoOrient bool
	// Paint is the color index that [PaintBlocks] applies, or -1 to remove paint.
	Paint       int
	Shape       Shape
	CarvesShape bool
	Ball        Ball
	Room        Room
	Corridor    Corridor
	Lettering   tools.Lettering
	Mirror      Mirror
	// Protect prevents shapes and the ball from modifying builds. Single-block edits ignore it, because the user
	// targets them exactly.
	Protect bool
	Preview Preview

	ws *Workspace
	// pendingCount is the number of queued single-block edits.
	pendingCount   int
	isDragging     bool
	shapeCache     shapeCache
	letteringCache letteringCache
	// lastFloorY is the floor of the last room, or 0.
	lastFloorY int
	// unmirroredPreview is the last argument of SetPreview.
	unmirroredPreview Preview
}

// BuildMode is the effect of a click on a block.
type BuildMode int

// BuildMode values.
const (
	PlaceBlocks BuildMode = iota // adjacent to the clicked face
	ReplaceBlocks
	PaintBlocks
	BreakBlocks
)

// DragShape is the shape that a drag of the block tool fills.
type DragShape int

// DragShape values.
const (
	DragLine DragShape = iota
	DragWall
	DragFloor
)

// Preview is the set of cells that a tool is about to change.
type Preview struct {
	// Cells is immutable and relative to Offset. It is nil if there is no preview.
	Cells  *cellset.Set
	Offset voxel.BlockPos
	// IsRemoval is true if the cells will be cleared.
	IsRemoval bool
}

func newBuildController(ws *Workspace) *BuildController {
	const side, radius = 9, 3
	b := &BuildController{
		ws: ws, WallBlock: voxel.NewMix(voxel.Cobblestone.Cell()), AutoOrient: true, Protect: true,
		Shape: Shape{Width: side, Height: side, Depth: side}, Ball: Ball{Radius: radius, FollowsSurface: true},
		Room: Room{Height: 4, HasEntrance: true}, Corridor: Corridor{Width: 3, Height: 3}, Lettering: tools.Lettering{Size: 1},
	}
	b.setBlock(ws.Hotbar.Slots[0])
	return b
}

// SetPreview replaces the preview, adds its mirror images, and emits [OverlayChanged] if it differs.
func (b *BuildController) SetPreview(preview Preview) {
	b.setMirroredPreview(preview, b.Mirror)
}

func (b *BuildController) setMirroredPreview(preview Preview, mirror Mirror) {
	if preview != b.unmirroredPreview {
		b.unmirroredPreview, b.Preview = preview, mirror.addImages(preview)
		b.ws.emit(OverlayChanged{})
	}
}

// IsDragging reports whether a gesture or a stroke is in progress, during which hovering must not set the preview.
func (b *BuildController) IsDragging() bool { return b.isDragging || len(b.ws.Tools.strokes) > 0 }

func (b *BuildController) endDrag() {
	b.isDragging = false
	b.SetPreview(Preview{})
}

// IsWallBlock reports whether block is a plain cube.
func IsWallBlock(block *voxel.Block) bool {
	isCube := slices.Contains([]voxel.Kind{voxel.KindTerrain, voxel.KindOre, voxel.KindLog, voxel.KindBuilding}, block.Kind)
	return isCube && block.Collides && block.ID != voxel.Furniture
}

func (b *BuildController) setBlock(mix voxel.Mix) {
	b.Block = mix
	for cell := range mix.Cells() {
		if block := b.ws.World.Catalogue().Block(cell.ID()); !IsWallBlock(block) || block.Transparent {
			return
		}
	}
	b.WallBlock = mix
}

// UseBlock sets Block, and leaves the modes that place none.
func (b *BuildController) UseBlock(mix voxel.Mix) {
	b.setBlock(mix)
	b.CarvesShape, b.Ball.Carves = false, false
	if b.Mode != ReplaceBlocks {
		b.Mode = PlaceBlocks
	}
}

// UseWallBlock is [BuildController.UseBlock] for a mix that [IsWallBlock] accepts. It sets WallBlock even to glass.
func (b *BuildController) UseWallBlock(mix voxel.Mix) {
	b.UseBlock(mix)
	b.WallBlock = mix
}

// Pick sets Block to the cell under pointer, including its paint and data.
func (b *BuildController) Pick(pointer Pointer) {
	b.ws.Runner.Enqueue(func() {
		pointer, err := b.ws.resolvePointer(pointer)
		b.ws.Runner.Post(func() {
			if err != nil {
				b.ws.Runner.reportError(err)
				return
			}
			b.setPickedBlock(pointer.Cell)
		})
	})
}

func (b *BuildController) setPickedBlock(cell voxel.Cell) {
	if cell == 0 {
		b.ws.Notify(message.New("There is no land there to pick from."))
		return
	}
	b.ws.Hotbar.Replace(b.Block, voxel.NewMix(cell))
	b.setBlock(voxel.NewMix(cell))
	if paintIndex, isPainted := b.ws.World.Catalogue().PaintIndex(cell); isPainted {
		b.Paint = paintIndex
	}
	b.ws.emit(SettingsChanged{})
}

// findTargetCell returns the position for a new block: the cell under pointer if that is replaceable, like grass
// or snow, and otherwise its neighbor across the face.
func (b *BuildController) findTargetCell(pointer Pointer) voxel.BlockPos {
	pointer = b.resolveWirePointer(pointer)
	switch b.ws.World.Catalogue().Kind(pointer.Cell) {
	case voxel.KindCover, voxel.KindFire:
		return pointer.pos()
	case voxel.KindPlant:
		if !b.ws.World.Catalogue().Block(pointer.Cell.ID()).Collides {
			return pointer.pos()
		}
	}
	return pointer.getAdjacentPos()
}
