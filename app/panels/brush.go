package panels

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
)

type brushShape int

const (
	roundBrush brushShape = iota
	squareBrush
	imageBrush
)

func addBrushRadiusRow(form *formBuilder) {
	form.addNumberField(ui.Tr("Brush radius"), &form.session.Tools.Radius, tools.MinRadius, tools.MaxRadius).SetSliderExponent(2.5)
}

// addBrushShapeRow adds the brush shape selector. With allowsImage it includes the image brush.
func addBrushShapeRow(form *formBuilder, allowsImage bool) {
	toolbox := form.session.Tools
	shape := roundBrush
	if toolbox.Square {
		shape = squareBrush
	}
	options := []ui.Option[brushShape]{ui.NewOption(roundBrush, ui.Tr("Round")), ui.NewOption(squareBrush, ui.Tr("Square"))}
	if allowsImage {
		options = append(options, ui.NewOption(imageBrush, ui.Tr("Picture")))
	}
	if allowsImage && toolbox.Image != nil {
		shape = imageBrush
	}
	shapeControl := ui.NewSegmentedControl(&shape, func() {
		if shape == imageBrush {
			form.parent.Rebuild() // the segment stays unselected until an image has been loaded
			form.actions.OpenBrushImage()
			return
		}
		toolbox.Square, toolbox.Image = shape == squareBrush, nil
		form.notifyChanged()
	}, options...)
	form.addRow(ui.WithPadding(2, 4, 0, 0, shapeControl.Container))
}

func addAdvancedBrushRows(form *formBuilder, tool *spec.Tool, action *spec.Action) {
	addBrushShapeRow(form, true)
	if action.HardEdged {
		return
	}
	addNumberParam(form, spec.Strength, form.session.Tools.Values(tool))
	if form.session.Tools.Image != nil {
		thumbnail := canvas.NewImageFromImage(form.session.Tools.Image)
		thumbnail.FillMode = canvas.ImageFillContain
		thumbnail.SetMinSize(fyne.NewSquareSize(72))
		form.addRow(thumbnail)
		form.addHint(ui.Tr("The brush is strongest where the picture is lightest."))
		return
	}
	addNumberParam(form, tool.SoftEdge(), form.session.Tools.Values(tool))
	form.addRow(ui.NewDropDown(&form.session.Tools.Falloff, nil,
		ui.NewOption(tools.Eased, ui.Tr("Edge: gentle")), ui.NewOption(tools.Linear, ui.Tr("Edge: straight")),
		ui.NewOption(tools.Dome, ui.Tr("Edge: dome")), ui.NewOption(tools.Spike, ui.Tr("Edge: spike"))))
}

func addSelectionFooter(form *formBuilder, tool *spec.Tool, action *spec.Action) {
	form.footer.Add(widget.NewSeparator())
	form.footer.Add(form.newCheckBox(ui.Tr("Brush only in the selection"), &form.session.Tools.ClipToSelection))
	if !action.HardEdged {
		blendField := form.host.NewNumberField(ui.Tr("Blended rim, blocks"), &form.session.Tools.Blend, 0, tools.MaxBlend/2, nil)
		form.footer.Add(blendField.Container)
	}
	form.footer.Add(form.newPrimaryButton(ui.Tr("Apply to selection"), func() { form.session.Tools.Apply(tool) }, nil))
}

func addMaskRows(form *formBuilder) {
	masks := &form.session.Tools.Masks
	form.addRow(ui.NewHeading(ui.Tr("Only where…")))
	addMaskToggle := func(label string, isEnabled *bool) bool {
		form.addRow(ui.NewCheckBox(label, isEnabled, func() {
			form.notifyChanged()
			form.parent.scrollToBottom()
		}))
		return *isEnabled
	}
	addMaskToggle(ui.Tr("the land is saved"), &form.session.Tools.SavedOnly)
	if addMaskToggle(ui.Tr("the height is between"), &masks.ByHeight) {
		minY, maxY := tools.GroundHeightRange(form.session.World)
		form.addNumberField(ui.Tr("From height"), &masks.Height.Low, minY, maxY)
		form.addNumberField(ui.Tr("To height"), &masks.Height.High, minY, maxY)
	}
	if addMaskToggle(ui.Tr("the slope is between"), &masks.BySlope) {
		form.addNumberField(ui.Tr("From, degrees"), &masks.Slope.Low, 0, 90)
		form.addNumberField(ui.Tr("To, degrees"), &masks.Slope.High, 0, 90)
	}
	if addMaskToggle(ui.Tr("the ground is"), &masks.BySurface) {
		isGround := func(b *voxel.Block) bool { return form.session.World.Catalogue().IsGround(b.ID.Cell()) }
		form.addRow(ui.WithPadding(2, 2, 0, 0, form.host.NewBlockPicker(form.session.World).NewButton(&masks.Surface, isGround, nil)))
	}
}
