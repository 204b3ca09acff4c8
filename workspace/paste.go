package workspace

import (
	"context"

	"terrace/internal/message"
	"terrace/render/geom"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// PasteController positions and pastes the clipboard in one world.
type PasteController struct {
	// IsPlaced is true while the paste is previewed with its minimum corner at Origin.
	IsPlaced bool
	Origin   voxel.BlockPos
	// IsHeightFixed is true once the user has set the height, which then no longer follows the ground.
	IsHeightFixed    bool
	SkipAir, Protect bool
	// IsMove is true if the clip was cut from this world and its source is not cleared yet.
	IsMove     bool
	Repetition Repetition

	// isAttached is true if the clip was last placed against a build or under a ceiling. Nudge then preserves
	// Origin.Y.
	isAttached bool
	ws         *Workspace
	clipboard  *Clipboard
	seating    *seatingPreviewer
	// moveStep is the history step that moved the clip from sourceRegion, or 0.
	moveStep     int
	sourceRegion tools.Region
}

// Repetition places CopyCount copies of a clip in a row.
type Repetition struct {
	CopyCount int
	// Direction is a unit step along an axis. Gap is the number of blocks between two copies.
	Direction voxel.BlockPos
	Gap       int
}

// Boxes returns the bounding box of each copy.
func (p *PasteController) Boxes() (boxes []cellset.Box) {
	clip := p.clipboard.Clip
	box := cellset.NewBox(p.Origin, p.Origin.Add(clip.Width-1, clip.Height-1, clip.Depth-1))
	seating := p.seating.preview
	for i := range p.copyCount() {
		if p.IsSeated() && seating != nil && i > 0 && i < len(seating.Positions) {
			box = box.Translate(voxel.BlockPos{Y: seating.Positions[i].Y - box.Min.Y})
		}
		boxes = append(boxes, box)
		box = box.Translate(p.copyOffset())
	}
	return boxes
}

func (p *PasteController) copyCount() int {
	if p.IsMove {
		return 1
	}
	return p.Repetition.CopyCount
}

func (p *PasteController) copyOffset() voxel.BlockPos {
	clip, direction, gap := p.clipboard.Clip, p.Repetition.Direction, p.Repetition.Gap
	return voxel.BlockPos{X: direction.X * (clip.Width + gap), Y: direction.Y * (clip.Height + gap), Z: direction.Z * (clip.Depth + gap)}
}

// BuildOperation returns the paste of the first copy at its current position.
func (p *PasteController) BuildOperation() tools.Paste {
	op := tools.Paste{Clip: *p.clipboard.Clip, Position: p.Origin, IsSeated: p.IsSeated(), SkipAir: p.SkipAir, TerrainOptions: tools.TerrainOptions{ClearBuilds: !p.Protect}}
	if op.IsSeated {
		op.Position.Y = p.ws.Environment.GroundY // over the void, use the ground height at the player's position
	}
	return op
}

func (p *PasteController) center() voxel.ColumnPos {
	return p.Origin.Column().Add(p.clipboard.Clip.Width/2, p.clipboard.Clip.Depth/2)
}

func (p *PasteController) centerOn(pos voxel.ColumnPos) {
	p.Origin = pos.Add(-p.clipboard.Clip.Width/2, -p.clipboard.Clip.Depth/2).At(p.Origin.Y)
}

// PlaceAt centers the clip on pointer: against the face if that belongs to a build or a ceiling, and otherwise on
// the ground.
func (p *PasteController) PlaceAt(pointer Pointer) {
	clip, catalog := p.clipboard.Clip, p.ws.World.Catalogue()
	isOnBuild := pointer.Face != voxel.BlockPos{} && catalog.IsCrafted(pointer.Cell)
	p.IsPlaced, p.isAttached = true, isOnBuild || pointer.Face.Y < 0 // the side of a natural terrain step does not count as a wall
	if !p.isAttached {
		p.centerOn(pointer.Column)
		p.alignWithGround()
		return
	}
	if face, _ := voxel.DirectionOf(pointer.Face); clip.IsWall && face.IsHorizontal() {
		clip = p.turnToward(face)
	}
	p.centerOn(pointer.Column.Add(pointer.Face.X*((clip.Width+1)/2), pointer.Face.Z*((clip.Depth+1)/2)))
	if !p.IsHeightFixed || pointer.Face.Y == 0 {
		p.Origin.Y = [...]int{pointer.Y - clip.Height, pointer.Y, pointer.Y + 1}[pointer.Face.Y+1]
	}
	p.ws.emit(SettingsChanged{})
}

// turnToward rotates a picture so that it hangs flat on a wall that faces direction, and returns the clip. A picture
// that is too large to rotate within a frame stays as it is.
func (p *PasteController) turnToward(direction voxel.Direction) *tools.Clip {
	const maxPixelCount = 64 * 64
	if clip := p.clipboard.Clip; max(clip.Width, clip.Depth)*clip.Height <= maxPixelCount {
		if turnedClip := clip.FaceToward(direction); turnedClip.Structure != clip.Structure {
			*p.clipboard = newClipboard(turnedClip, p.clipboard.Report)
		}
	}
	return p.clipboard.Clip
}

// PlaceAtSource positions a cut clip at its original location.
func (p *PasteController) PlaceAtSource() {
	p.Origin, p.IsPlaced, p.IsHeightFixed, p.isAttached = p.sourceRegion.Bounds().Min.At(p.clipboard.Clip.BaseY), true, false, false
	p.ws.emit(SettingsChanged{})
}

// Nudge moves the clip by offset. A vertical offset fixes its height.
func (p *PasteController) Nudge(offset voxel.BlockPos) {
	p.IsPlaced = true
	p.Origin = p.Origin.Add(offset.X, offset.Y, offset.Z)
	p.Origin.Y = min(max(p.Origin.Y, 1-p.clipboard.Clip.Height), tools.WorldHeightRange(p.ws.World).High)
	p.IsHeightFixed = p.IsHeightFixed || offset.Y != 0
	p.alignWithGround()
}

// SnapToGround clears IsHeightFixed and isAttached, so that Origin.Y follows the ground height again.
func (p *PasteController) SnapToGround() {
	p.IsHeightFixed, p.isAttached = false, false
	if p.IsPlaced {
		p.Nudge(voxel.BlockPos{})
	}
}

// StartSlide begins dragging the clip along the axis of handle.
func (p *PasteController) StartSlide(handle Handle, pointer Pointer) Gesture {
	appliedOffset := 0
	return p.newGesture(pointer, func(to Pointer) {
		if offset, ok := handle.measureDrag(pointer, to); ok && offset != appliedOffset {
			var step geom.Vec
			step[handle.Axis], appliedOffset = float64(offset-appliedOffset), offset
			p.Nudge(step.Cell())
		}
	})
}

// Start places the clip at pointer and begins dragging it.
func (p *PasteController) Start(pointer Pointer) Gesture {
	g := p.newGesture(pointer, func(to Pointer) {
		if !to.Missed {
			p.PlaceAt(to)
		}
	})
	p.PlaceAt(pointer)
	return g
}

func (p *PasteController) newGesture(pointer Pointer, onDrag func(to Pointer)) Gesture {
	return &pasteGesture{controller: p, onDrag: onDrag, lastPointer: pointer, initialState: *p}
}

type pasteGesture struct {
	controller   *PasteController
	onDrag       func(to Pointer)
	lastPointer  Pointer
	initialState PasteController
}

func (g *pasteGesture) Drag(to Pointer) {
	if to != g.lastPointer {
		g.lastPointer = to
		g.onDrag(to)
	}
}

func (g *pasteGesture) End() {}

func (g *pasteGesture) Cancel() {
	*g.controller = g.initialState
	g.controller.ws.emit(SettingsChanged{})
}

// Confirm pastes or moves the clip. If part of a copy would be lost, it calls confirmLosses instead, which calls
// onConfirmed to paste anyway.
func (p *PasteController) Confirm(confirmLosses func(losses []message.Text, onConfirmed func())) {
	if p.IsMove { // a move that would lose blocks fails, so it needs no confirmation
		p.runPaste(p.BuildOperation())
		return
	}
	op, copyCount, copyOffset := p.BuildOperation(), p.copyCount(), p.copyOffset()
	RunTask(p.ws.Runner, message.New("Paste"), func(context.Context, world.Progress) (preview tools.Result, err error) {
		if op, err = op.Repeat(copyCount, copyOffset); err != nil {
			return preview, err
		}
		return op.Preview(p.ws.World), nil
	}, func(preview tools.Result) {
		if preview.IsComplete() {
			p.runPaste(op)
			return
		}
		confirmLosses(preview.Notes(), func() { p.runPaste(op) })
	}, nil)
}

func (p *PasteController) runPaste(op tools.Paste) {
	options := tools.Options{SavedOnly: p.ws.Tools.SavedOnly}
	apply := op.Apply
	if p.IsMove {
		apply = op.Move
	}
	RunTask(p.ws.Runner, message.New("Paste"), func(ctx context.Context, progress world.Progress) (tools.Result, error) {
		options.Progress = progress
		return apply(ctx, p.ws.World, options)
	}, func(result tools.Result) {
		p.IsPlaced = result.ChunkCount == 0 && !result.Protected.Empty() // it stays, to be shifted clear of the build
		if p.IsMove && result.ChunkCount > 0 {
			p.IsMove = false // further pastes are copies
			_, p.moveStep = p.ws.World.History()
			p.ws.Selection.Clear() // otherwise brushes would stay clipped to the source
		}
		if !p.IsPlaced {
			p.selectPastedBox(op)
		}
		p.ws.emit(SettingsChanged{})
		p.ws.reportResult(result, message.New("That place holds the same blocks already. Try another place."))
	}, nil)
}

// selectPastedBox moves the selection, if there is one, to the box that op pasted.
func (p *PasteController) selectPastedBox(op tools.Paste) {
	s := p.ws.Selection
	if !s.IsActive() {
		return
	}
	if op.IsSeated {
		op.Position.Y = p.Origin.Y
	}
	columns, _ := tools.SelectArea(op.Area()) // an area that is too large yields an empty selection
	s.Selection, s.Cells = columns, nil
	if s.Heights != nil {
		s.Heights = &tools.Range{Low: max(op.Position.Y, 0), High: min(op.Position.Y+op.Clip.Height-1, tools.WorldHeightRange(p.ws.World).High)}
	}
	s.SetRegion(s.Region)
}

// syncWithHistory makes a move pending again when it is undone, so that the user can choose another position, and
// completes it when it is redone.
func (p *PasteController) syncWithHistory() {
	_, appliedCount := p.ws.World.History()
	isUndone := appliedCount < p.moveStep
	if p.moveStep == 0 || p.IsMove == isUndone {
		return
	}
	p.IsMove = isUndone
	if isUndone {
		p.ws.Selection.SetRegion(p.sourceRegion)
	}
	p.ws.emit(SettingsChanged{})
}

// invalidateUndoneMove clears moveStep if the move is undone. Call it after a new edit, which discards the redo
// steps.
func (p *PasteController) invalidateUndoneMove() {
	if p.IsMove {
		p.moveStep = 0
	}
}
