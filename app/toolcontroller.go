package app

import (
	"slices"

	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/exchange"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/view/view3d"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world/gamestate"
)

// toolController holds the active tool and its input mode, and displays the tool's preview.
type toolController struct {
	host    *ui.Host
	session *workspace.Workspace

	tool  panels.Tool
	state panels.ToolState
	// isPicking makes the next click copy a value from the world into the tool's options.
	isPicking bool

	onToolChanged func(previousTool, tool panels.Tool)
	// onPreviewStale is called when the preview for the current pointer position must be recomputed.
	onPreviewStale func()
}

// newToolController returns a controller with the Move tool active. The caller must set its callbacks.
func newToolController(host *ui.Host, session *workspace.Workspace) *toolController {
	return &toolController{host: host, session: session, tool: panels.Tool{ID: panels.MoveTool}, state: panels.ToolState{CutY: session.Environment.GroundY}}
}

func (c *toolController) selectTool(id string) {
	allTools, previousTool := panels.ListTools(&c.state), c.tool
	c.tool = allTools[slices.IndexFunc(allTools, func(t panels.Tool) bool { return t.ID == id })]
	c.isPicking = false
	c.session.Planner.Update(c.tool.Spec)
	c.onPreviewStale()
	c.onToolChanged(previousTool, c.tool)
}

// showPreview displays the effect that a click at pointer would have. While picking, it clears the preview.
func (c *toolController) showPreview(pointer workspace.Pointer) {
	buildController := c.session.Build
	if c.isPicking {
		pointer = workspace.Pointer{Missed: true}
	}
	if pointer.Missed {
		c.session.Tools.Hover(nil, nil)
	} else {
		c.session.Tools.Hover(c.tool.Spec, &pointer)
	}
	switch {
	case buildController.IsDragging():
	case c.isMovingMirror():
		buildController.SetPreview(workspace.Preview{})
		buildController.MoveMirror(pointer, false)
	case c.tool.ID == panels.TextTool && !pointer.Missed:
		buildController.PreviewText(pointer)
	case c.tool.ID == panels.BuildTool && buildController.Mode == workspace.PlaceBlocks && pointer.IsFrom3DView() && !pointer.Missed:
		buildController.PreviewBlock(pointer)
	case c.tool.ID == panels.ShapesTool && !pointer.Missed:
		buildController.PreviewShape(pointer)
	case c.tool.ID == panels.BallTool && (!pointer.Missed || pointer.IsFrom3DView()):
		buildController.PreviewBall(pointer)
	default:
		buildController.SetPreview(workspace.Preview{})
	}
}

// getActiveBrush returns the brush to outline under the pointer, or nil if the tool uses none or picking is active.
func (c *toolController) getActiveBrush() *tools.Brush {
	if c.isPicking || !c.isBrush() && !c.isAreaPaintTool() && (c.tool.ID != panels.SelectTool || c.session.Tools.SelectionMethod != workspace.SelectBrush) {
		return nil
	}
	return new(c.session.Tools.Brush(c.tool.Spec))
}

func (c *toolController) isMovingMirror() bool {
	return c.tool.IsMirrored() && c.session.Build.Mirror.IsMoving
}

func (c *toolController) isBrush() bool { return c.tool.Spec != nil && c.tool.Spec.IsBrush() }

// isAreaPaintTool reports whether a drag paints the selection that the tool then operates on.
func (c *toolController) isAreaPaintTool() bool {
	return c.tool.Spec != nil && c.tool.Spec.PlanInput == spec.AreaInput || c.tool.ID == panels.PasteTool && c.session.Scatter.Enabled
}

func (c *toolController) canPick() bool {
	return c.tool.IsBuildingTool() || c.tool.Spec != nil && c.tool.Spec.Pick != nil
}

// resizeBrush makes the brush one step larger (direction 1) or smaller (direction -1).
func (c *toolController) resizeBrush(direction int) {
	if c.tool.ID == panels.BallTool {
		c.session.Build.ResizeBall(direction)
		c.onPreviewStale()
		return
	}
	c.session.Tools.ResizeBrush(c.tool.Spec, direction)
}

func (c *toolController) startPicking() {
	c.isPicking = true
	c.host.Notify(ui.Tr("Click on the map to pick its value."))
}

// pickValue copies the value at pointer into the tool's options, and ends picking.
func (c *toolController) pickValue(pointer workspace.Pointer) {
	c.isPicking = false
	if c.tool.IsBuildingTool() {
		c.session.Build.Pick(pointer)
	} else {
		c.session.Tools.Pick(c.tool.Spec, pointer)
	}
}

// cancelPendingInput ends picking, removes a moving mirror, clears the polyline, clears Paste.IsPlaced or deselects the
// creature or the circuit part, whichever applies first. It returns false if none applies.
func (c *toolController) cancelPendingInput() bool {
	switch {
	case c.isPicking:
		c.isPicking = false
	case c.isMovingMirror():
		c.session.Build.DisableMirror()
	case c.session.Planner.Polyline() != nil && len(c.session.Planner.Polyline().Points) > 0:
		c.session.Planner.Clear()
	case c.isPlacingClip():
		c.session.Paste.IsPlaced = false
	case c.getSelectedCreature() != nil:
		c.session.Creatures.Select(nil)
	case c.session.Circuits.HasSelection():
		c.session.Circuits.Select(nil)
	default:
		return false
	}
	return true
}

// getSelectedCreature returns nil unless the Creatures tool is active and has selected one.
func (c *toolController) getSelectedCreature() *gamestate.Creature {
	if c.tool.ID != panels.CreatureTool {
		return nil
	}
	return c.session.Creatures.Selected
}

// isPlacingClip reports whether a clip is positioned in the world and awaits confirmation.
func (c *toolController) isPlacingClip() bool {
	return c.tool.ID == panels.PasteTool && c.session.Paste.HasClip() && c.session.Paste.IsPlaced && !c.session.Scatter.Enabled
}

func (c *toolController) browseForBrushImage() {
	options := ui.FileBrowserOptions{Kind: ui.BrushImageFiles, Title: ui.Tr("Choose a grey picture for the brush"), ConfirmLabel: ui.Tr("Open"), Extensions: exchange.Heightmap.Extensions}
	c.host.ShowFileBrowser(options, c.session.Tools.LoadImage)
}

// getMaxVisibleY returns the highest y that the views show.
func (c *toolController) getMaxVisibleY() int {
	if c.state.IsCutEnabled {
		return c.state.CutY
	}
	return voxel.MaxHeight
}

// newColumnPointer returns a pointer at column. If state.IsCutEnabled is true, its Y is state.CutY.
func (c *toolController) newColumnPointer(column voxel.ColumnPos) workspace.Pointer {
	return workspace.Pointer{Column: column, Y: c.state.CutY, HasY: c.state.IsCutEnabled}
}

// new3DPointer converts hit to a pointer at the hit block or, for a tool that operates on columns, at the terrain
// surface along the ray.
func (c *toolController) new3DPointer(hit view3d.PickResult) workspace.Pointer {
	if c.getActiveBrush() == nil && c.tool.Spec == nil && c.tool.ID != panels.SectionTool {
		return newBlockPointer(hit)
	}
	pointer := c.newColumnPointer(hit.SurfaceColumn)
	pointer.Ray, pointer.Missed = hit.Ray, !hit.HasSurface
	return pointer
}

func newBlockPointer(hit view3d.PickResult) workspace.Pointer {
	if !hit.Found {
		return workspace.Pointer{Ray: hit.Ray, Missed: true}
	}
	return workspace.Pointer{Column: hit.Pos.Column(), Y: hit.Pos.Y, HasY: true, Face: hit.Normal(), Ray: hit.Ray, Point: hit.Point, Cell: hit.Cell}
}
