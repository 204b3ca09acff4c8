package panels

import (
	"slices"

	"terrace/app/ui"
	"terrace/voxel/cellset"
	"terrace/workspace"
)

// listBuildingTools returns the tools that edit individual cells. They share one selected block.
func listBuildingTools(state *ToolState) []Tool {
	return []Tool{{
		ID: BuildTool, Name: ui.Tr("Build"), Key: 'k', buildPanel: func(form *formBuilder) { buildBuildToolPanel(form, state) },
		Hint: ui.Tr("Click for one block, or drag for many. The right button breaks. Ctrl+click picks a block. It is easiest in 3D."),
	}, {
		ID: RoomTool, Name: ui.Tr("Room"), buildPanel: func(form *formBuilder) { buildRoomPanel(form, state) },
		Hint: ui.Tr("Drag from one corner of the room to the opposite one."),
	}, {
		ID: CorridorTool, Name: ui.Tr("Corridor"), buildPanel: func(form *formBuilder) { buildCorridorPanel(form, state) },
		Hint: ui.Tr("Drag from one room to another. It gets doorways, and stairs if it needs them."),
	}, {
		ID: TextTool, Name: ui.Tr("Text"), buildPanel: buildTextPanel,
		Hint: ui.Tr("Type, then click where the letters go."),
	}, {
		ID: ShapesTool, Name: ui.Tr("Shapes"), Key: 'j', buildPanel: buildShapesPanel,
		Hint: ui.Tr("Click to build the shape there, or to carve it out."),
	}, {
		ID: BallTool, Name: ui.Tr("Ball"), Key: 'y', buildPanel: buildBallPanel,
		Hint: ui.Tr("Drag to add or carve, for tunnels and arches. In 3D, click in the sky for a floating island."),
	}}
}

// IsMirrored reports whether the mirror applies to t.
func (t Tool) IsMirrored() bool { return t.IsBuildingTool() && t.ID != TextTool }

// IsBuildingTool reports whether t edits individual cells.
func (t Tool) IsBuildingTool() bool {
	return slices.Contains([]string{BuildTool, RoomTool, CorridorTool, TextTool, ShapesTool, BallTool}, t.ID)
}

func addBuildingBlockRows(form *formBuilder) {
	addBlockRows(form, newBuildingBlockOption(form.session))
	addPickButton(form)
}

func addCarveModeRow(form *formBuilder, isCarving *bool) {
	form.addRow(ui.WithPadding(2, 4, 0, 0, ui.NewSegmentedControl(isCarving, form.notifyChanged, ui.NewOption(false, ui.Tr("Add")), ui.NewOption(true, ui.Tr("Carve"))).Container))
}

func buildBuildToolPanel(form *formBuilder, state *ToolState) {
	buildController := form.session.Build
	form.addLayoutKey(func() any { return [2]any{buildController.Mode, buildController.Paint} })
	form.addRow(ui.NewDropDown(&buildController.Mode, form.notifyChanged,
		ui.NewOption(workspace.PlaceBlocks, ui.Tr("Place blocks")), ui.NewOption(workspace.ReplaceBlocks, ui.Tr("Replace blocks")),
		ui.NewOption(workspace.PaintBlocks, ui.Tr("Paint blocks")), ui.NewOption(workspace.BreakBlocks, ui.Tr("Break blocks"))))
	switch buildController.Mode {
	case workspace.PlaceBlocks, workspace.ReplaceBlocks:
		addBuildingBlockRows(form)
		form.addRow(form.newCheckBox(ui.Tr("Turn it to face me"), &buildController.AutoOrient))
	case workspace.PaintBlocks:
		form.addRow(ui.NewDropDown(&buildController.Paint, nil, ui.ListPaintOptions(form.session.World.GameState().GetPaintNames())...))
		addPickButton(form)
		form.addHint(ui.Tr("Here the right button takes paint off."))
	}
	form.addSeparator()
	form.addRow(ui.NewTruncatedLabel(ui.Tr("A drag makes")))
	form.addRow(ui.NewSegmentedControl(&buildController.DragShape, nil,
		ui.NewOption(workspace.DragLine, ui.Tr("Line")), ui.NewOption(workspace.DragWall, ui.Tr("Wall")), ui.NewOption(workspace.DragFloor, ui.Tr("Floor"))).Container)
	addCutRows(form, state)
	addMirrorRows(form)
}

func listSolidOptions() []ui.Option[cellset.Solid] {
	return []ui.Option[cellset.Solid]{
		ui.NewOption(cellset.Cuboid, ui.Tr("Box")), ui.NewOption(cellset.Sphere, ui.Tr("Sphere")), ui.NewOption(cellset.Cylinder, ui.Tr("Cylinder")),
		ui.NewOption(cellset.Cone, ui.Tr("Cone")), ui.NewOption(cellset.Pyramid, ui.Tr("Pyramid")),
	}
}

func buildShapesPanel(form *formBuilder) {
	buildController := form.session.Build
	form.addLayoutKey(func() any { return buildController.CarvesShape })
	addCarveModeRow(form, &buildController.CarvesShape)
	form.addRow(ui.NewDropDown(&buildController.Shape.Solid, nil, listSolidOptions()...))
	if !buildController.CarvesShape {
		addBuildingBlockRows(form)
	}
	form.addNumberField(ui.Tr("West to east"), &buildController.Shape.Width, 1, workspace.MaxShapeSize).SetSliderExponent(2)
	form.addNumberField(ui.Tr("North to south"), &buildController.Shape.Depth, 1, workspace.MaxShapeSize).SetSliderExponent(2)
	form.addNumberField(ui.Tr("Height"), &buildController.Shape.Height, 1, workspace.MaxShapeSize).SetSliderExponent(2)
	form.addRow(form.newCheckBox(ui.Tr("Hollow"), &buildController.Shape.Hollow))
	form.addRow(form.newCheckBox(ui.Tr("Protect builds"), &buildController.Protect))
	addMirrorRows(form)
	form.footer.Add(form.newPrimaryButton(ui.Tr("Fit it into the selection"), buildController.FitShapeToSelection, nil))
}

func buildBallPanel(form *formBuilder) {
	buildController := form.session.Build
	form.addLayoutKey(func() any { return buildController.Ball.Carves })
	addCarveModeRow(form, &buildController.Ball.Carves)
	if !buildController.Ball.Carves {
		addBuildingBlockRows(form)
	}
	form.addNumberField(ui.Tr("Brush radius"), &buildController.Ball.Radius, 1, workspace.MaxBallRadius)
	form.addRow(form.newCheckBox(ui.Tr("Follow the surface"), &buildController.Ball.FollowsSurface))
	form.addHint(ui.Tr("Without that, a drag in 3D goes through air and rock at one distance from you."))
	form.addRow(form.newCheckBox(ui.Tr("Protect builds"), &buildController.Protect))
	addMirrorRows(form)
}
