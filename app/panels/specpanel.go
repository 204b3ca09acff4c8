package panels

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/tools"
	"terrace/tools/spec"
)

// buildSpecPanel generates the options of tool from its specification.
func buildSpecPanel(form *formBuilder, tool *spec.Tool) {
	values := form.session.Tools.Values(tool)
	form.addLayoutKey(func() any { return getSpecLayoutKey(form, tool) })
	if len(tool.Actions) > 1 {
		addChoiceParam(form, tool.ActionChoice(), values)
	}
	action := tool.Action(values)
	if tool.NeedsExactTerrain && !form.session.World.Prediction().IsExact {
		form.addHint(ui.Tr("This tool cannot work in this world, because its untouched land is not known exactly. World > Details says why."))
		return
	}
	specificParams, protectParams, commonParams := groupParams(action, values)
	addParamRows(form, specificParams, values)
	if tool.IsBrush() {
		addBrushRadiusRow(form)
		addSelectionFooter(form, tool, action)
	}
	if tool.PlanInput == spec.AreaInput {
		addNumberParam(form, spec.PaintRadius, values)
	}
	addParamRows(form, protectParams, values)
	if tool.Footnote != "" {
		form.addHint(ui.Tr(tool.Footnote))
	}
	if tool.PlanInput != 0 {
		addPlanningRows(form, tool, action)
	}
	hasMasks := tool.PlanInput != spec.PathInput
	// An active mask or image brush forces the More options section open, because a hidden restriction would make
	// the tool appear broken.
	isRestricted := hasMasks && (form.session.Tools.Masks.IsActive() || form.session.Tools.SavedOnly) || tool.IsBrush() && form.session.Tools.Image != nil
	if !hasMasks && len(commonParams) == 0 || !form.addExpander(isRestricted) {
		return
	}
	addParamRows(form, commonParams, values)
	if tool.IsBrush() {
		addAdvancedBrushRows(form, tool, action)
	}
	if hasMasks {
		addMaskRows(form)
	}
}

// groupParams partitions the visible parameters of action into the tool-specific ones, spec.Protect, and the
// switches common to most tools.
func groupParams(action *spec.Action, values spec.Values) (specificParams, protectParams, commonParams []spec.Param) {
	for _, param := range action.Params {
		switch metadata := param.Metadata(); {
		case metadata.IsVisible != nil && !metadata.IsVisible(values):
		case metadata.Key == spec.Protect.Key:
			protectParams = append(protectParams, param)
		case metadata.Key == spec.KeepPlants.Key || metadata.Key == spec.NaturalCover.Key:
			commonParams = append(commonParams, param)
		default:
			specificParams = append(specificParams, param)
		}
	}
	return specificParams, protectParams, commonParams
}

func addParamRows(form *formBuilder, params []spec.Param, values spec.Values) {
	for _, param := range params {
		addParamRow(form, param, values)
	}
}

// getSpecLayoutKey encodes the values whose change requires a rebuild: those that determine the set of rows, and
// those whose rows have no sync callback.
func getSpecLayoutKey(form *formBuilder, tool *spec.Tool) string {
	values, masks := form.session.Tools.Values(tool), form.session.Tools.Masks
	keyParts := []any{form.session.Tools.Image != nil, form.session.Tools.SavedOnly, masks.ByHeight, masks.BySlope, masks.BySurface}
	for _, param := range tool.Params() {
		if isVisible := param.Metadata().IsVisible; isVisible != nil {
			keyParts = append(keyParts, isVisible(values))
		}
		if _, isChoice := param.(spec.Choice); isChoice {
			keyParts = append(keyParts, values[param.Metadata().Key])
		}
	}
	return fmt.Sprint(keyParts)
}

func addParamRow(form *formBuilder, param spec.Param, values spec.Values) {
	switch param := param.(type) {
	case spec.Number:
		addNumberParam(form, param, values)
	case spec.Switch:
		addSwitchParam(form, param, values)
	case spec.Choice:
		addChoiceParam(form, param, values)
	case spec.Block:
		addBlockParam(form, param, values)
	case spec.Pair:
		addHeightRangeParam(form, param, values)
	}
	if param.Metadata().Pickable {
		addPickButton(form)
	}
}

func addPickButton(form *formBuilder) {
	button := form.newButton(ui.Tr("Pick from the map"), form.actions.StartPicking, nil)
	button.Icon = ui.LoadIcon("pick")
	form.addRow(button)
}

func addNumberParam(form *formBuilder, param spec.Number, values spec.Values) {
	if param.Label == "" {
		return
	}
	minValue, maxValue := param.Limits(form.session.World)
	values[param.Key] = min(max(param.Get(values), minValue), maxValue) // the settings file is not validated
	field := form.newNumberField(ui.Tr(param.Label), minValue, maxValue, func() int { return param.Get(values) }, func(n int) { param.Set(values, n) })
	if param.Curve != 0 {
		field.SetSliderExponent(param.Curve)
	}
	form.addRow(field.Container)
}

func addSwitchParam(form *formBuilder, param spec.Switch, values spec.Values) {
	checkBox := form.newCheckBoxFunc(ui.Tr(param.Label), func() bool { return param.Get(values) }, func(isChecked bool) { param.Set(values, isChecked) })
	if param.Key == spec.OnSelection.Key {
		form.addRefreshCallback(func() { ui.SetEnabled(checkBox, form.session.Selection.IsActive()) })
	}
	form.addRow(checkBox)
}

func addChoiceParam(form *formBuilder, param spec.Choice, values spec.Values) {
	if param.Options[0].Label == "" {
		return // a choice without labels is only for the command line
	}
	selectedIndex := param.Get(values)
	onSelected := func() {
		values[param.Key] = selectedIndex
		form.notifyChanged()
	}
	options := ui.ListChoiceOptions(param, form.session.World.Catalogue().Version())
	switch {
	case param.Options[0].Color != nil:
		grid := container.NewGridWithColumns(2)
		for i := range param.Options {
			grid.Add(newColorOptionButton(form, param, values, i))
		}
		form.addRow(ui.WithPadding(0, 4, 0, 0, grid))
	case param.Horizontal && len(options) > 3:
		form.addRow(ui.WithPadding(2, 4, 0, 0, newButtonGrid(&selectedIndex, onSelected, options)))
	case param.Horizontal:
		form.addRow(ui.WithPadding(2, 4, 0, 0, ui.NewSegmentedControl(&selectedIndex, onSelected, options...).Container))
	default:
		form.addRow(ui.NewDropDown(&selectedIndex, onSelected, options...))
	}
}

func newColorOptionButton(form *formBuilder, param spec.Choice, values spec.Values, index int) fyne.CanvasObject {
	const swatchIndent = "      "
	option := param.Options[index]
	button := ui.NewButton(swatchIndent+ui.TranslateBlockName(option.Label), nil, func() {
		values[param.Key] = index
		form.notifyChanged()
	})
	button.Alignment = widget.ButtonAlignLeading
	if index == param.Get(values) {
		button.Importance = widget.HighImportance
	}
	swatch := ui.NewSwatch(ui.ToOpaqueColor(option.Color(form.session.World.Catalogue())), 16)
	return container.NewStack(button, container.NewHBox(ui.WithPadding(0, 0, 6, 0, swatch)))
}

func addBlockParam(form *formBuilder, param spec.Block, values spec.Values) {
	if param.Label != "" {
		form.addRow(ui.NewTruncatedLabel(ui.Tr(param.Label)))
	}
	addBlockRows(form, newParamBlockOption(param, values))
}

func addHeightRangeParam(form *formBuilder, param spec.Pair, values spec.Values) {
	if param.DefaultFunc == nil {
		return // a pair without DefaultFunc is only for the command line
	}
	worldHeights := tools.WorldHeightRange(form.session.World)
	addBoundField := func(label, key string) {
		form.addRow(form.newNumberField(label, worldHeights.Low, worldHeights.High, func() int { return values[key] }, func(n int) { values[key] = n }).Container)
	}
	lowKey, highKey := param.Keys()
	addBoundField(ui.Tr("From height"), lowKey)
	addBoundField(ui.Tr("To height"), highKey)
	form.addRow(form.newButton(ui.Tr("All heights"), func() {
		param.Set(values, worldHeights.Low, worldHeights.High)
		form.notifyChanged()
	}, nil))
	form.addRow(form.newButton(ui.Tr("Count in the selection"), func() {
		form.actions.CountBlocks(param.Heights(spec.Invocation{Values: values, World: form.session.World}))
	}, form.session.Selection.IsActive))
}
