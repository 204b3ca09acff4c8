package panels

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"terrace/app/internal/uitest"
	"terrace/app/ui"
	"terrace/dev/worldtest"
	"terrace/render/tile"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/workspace"
)

// optionsFixture is an options panel in a test window.
type optionsFixture struct {
	*uitest.Window
	session *workspace.Workspace
	panel   *OptionsPanel
	state   ToolState
	// actionLog holds the names of the OptionActions that were called, other than OnChanged.
	actionLog   []string
	changeCount int
}

func newOptionsFixture(t *testing.T, toolID string) *optionsFixture {
	f := new(optionsFixture)
	f.Window, f.session = newFlatSession(t)
	newLogger := func(name string) func() { return func() { f.actionLog = append(f.actionLog, name) } }
	f.panel = NewOptionsPanel(f.Host, f.session, OptionActions{
		OnChanged:    func() { f.changeCount++ },
		StartPicking: newLogger("pick"), OpenBrushImage: newLogger("brush image"), Paste: newLogger("paste"),
		Copy: func(isCut bool) { newLogger(fmt.Sprint("copy ", isCut))() },
	})
	f.SetContent(f.panel.Content)
	f.panel.ShowTool(findTool(&f.state, toolID))
	return f
}

func (f *optionsFixture) getValues() spec.Values { return f.session.Tools.Values(f.panel.tool.Spec) }

func (f *optionsFixture) getNumberBox(index int) *ui.NumberBox {
	return uitest.FindAll[*ui.NumberBox](f.Window)[index]
}

func TestOptionsPanelShowsEveryTool(t *testing.T) {
	f := newOptionsFixture(t, MoveTool)
	for _, tool := range ListTools(&f.state) {
		f.panel.ShowTool(tool)
		f.ExpectText(tool.Name, tool.Hint)
	}
	uitest.ExpectEqual(t, "changeCount without input", f.changeCount, 0)
}

func TestOptionsPanelWritesTypedNumbers(t *testing.T) {
	f := newOptionsFixture(t, "raise")
	f.ReplaceText(f.getNumberBox(0), "7")
	f.ReplaceText(f.getNumberBox(1), "99999")
	uitest.ExpectEqual(t, "raise distance", f.getValues()["by"], 7)
	uitest.ExpectEqual(t, "clamped radius", f.session.Tools.Radius, tools.MaxRadius)
	uitest.ExpectEqual(t, "OnChanged called", f.changeCount > 0, true)
}

func TestOptionsPanelSyncShowsExternalChanges(t *testing.T) {
	f := newOptionsFixture(t, "raise")
	radiusBox := f.getNumberBox(1)
	f.session.Tools.Radius = 33
	spec.Protect.Set(f.getValues(), false)
	f.panel.SyncValues()
	uitest.ExpectEqual(t, "radius text", radiusBox.Text, "33")
	uitest.ExpectEqual(t, "Protect builds", f.RequireCheckBox("Protect builds").Checked, false)
	uitest.ExpectEqual(t, "widgets reused", f.getNumberBox(1), radiusBox)
	uitest.ExpectEqual(t, "changeCount", f.changeCount, 0)
}

func TestOptionsPanelClampsStoredValue(t *testing.T) {
	f := newOptionsFixture(t, "smooth")
	f.getValues()["reach"] = -40
	f.panel.Rebuild()
	uitest.ExpectEqual(t, "smoothing radius", f.getValues()["reach"], 1)
}

func TestOptionsPanelRebuildsWhenChoiceChangesRows(t *testing.T) {
	f := newOptionsFixture(t, "temperature")
	f.TapButton("Pick from the map")
	uitest.ExpectEqual(t, "actions", strings.Join(f.actionLog, ","), "pick")
	f.SelectOption("Nudge up or down")
	f.ExpectText("Change by")
	uitest.ExpectEqual(t, "pick button in nudge mode", f.FindButton("Pick from the map"), nil)
}

func TestOptionsPanelFooterAppliesToolToSelection(t *testing.T) {
	f := newOptionsFixture(t, "raise")
	uitest.ExpectEqual(t, "apply button without a selection", f.FindButton("Apply to selection"), nil)
	selectRectangle(t, f.session, 8, 8)
	f.session.Tools.Blend = 0
	f.panel.Refresh()
	f.ReplaceText(f.getNumberBox(0), "4")
	f.TapButton("Lower")
	f.TapButton("Apply to selection")
	uitest.ExpectEqual(t, "ground y inside", worldtest.GetGroundY(t, f.session.World, voxel.ColumnPos{X: 4, Z: 4}), flatGroundY-4)
	uitest.ExpectEqual(t, "ground y outside", worldtest.GetGroundY(t, f.session.World, voxel.ColumnPos{X: -12, Z: -12}), flatGroundY)
}

func TestOptionsPanelExpanderPersistsAcrossTools(t *testing.T) {
	f := newOptionsFixture(t, "raise")
	uitest.ExpectEqual(t, "masks shown initially", f.HasText("Only where…"), false)
	f.TapButton("More options")
	f.panel.ShowTool(findTool(&f.state, "smooth"))
	f.ExpectText("Only where…", "Strength, %")
	f.TapButton("More options")
	uitest.ExpectEqual(t, "masks shown after collapsing", f.HasText("Only where…"), false)
}

func TestOptionsPanelCannotCollapseActiveMask(t *testing.T) {
	f := newOptionsFixture(t, "raise")
	f.session.Tools.Masks.BySlope = true
	f.panel.SyncValues()
	f.ExpectText("From, degrees")
	uitest.ExpectEqual(t, "expander with an active mask", f.FindButton("More options"), nil)
	f.RequireCheckBox("the slope is between").SetChecked(false)
	uitest.ExpectEqual(t, "slope mask", f.session.Tools.Masks.BySlope, false)
	f.RequireButton("More options")
}

func TestBrushShapeSelectsImageOnlyAfterLoading(t *testing.T) {
	f := newOptionsFixture(t, "raise")
	f.TapButton("More options")
	f.TapButton("Square")
	uitest.ExpectEqual(t, "square brush", f.session.Tools.Square, true)
	f.TapButton("Picture")
	uitest.ExpectEqual(t, "actions", strings.Join(f.actionLog, ","), "brush image")
	uitest.ExpectEqual(t, "Square highlight before loading", f.RequireButton("Square").Importance, widget.HighImportance)

	f.session.Tools.Image = image.NewGray(image.Rect(0, 0, 2, 2))
	f.panel.SyncValues()
	uitest.ExpectEqual(t, "Picture highlight after loading", f.RequireButton("Picture").Importance, widget.HighImportance)
	f.TapButton("Round")
	uitest.ExpectEqual(t, "brush image after Round", f.session.Tools.Image, nil)
}

func TestSelectPanelButtonsRequireSelectionAndUnblockedInput(t *testing.T) {
	f := newOptionsFixture(t, SelectTool)
	cutButton := f.RequireButton("Cut")
	uitest.ExpectEqual(t, "Cut disabled without a selection", cutButton.Disabled(), true)
	f.TapButton("Select all saved land")
	f.panel.Refresh()
	f.TapButton("Copy")
	f.TapButton("Cut")
	f.ShowMessage("Title", "Text", nil)
	test.Tap(cutButton)
	uitest.ExpectEqual(t, "actions", strings.Join(f.actionLog, ","), "copy false,copy true")
}

func TestSelectPanelBrushOutlineAddsToSelection(t *testing.T) {
	f := newOptionsFixture(t, SelectTool)
	f.SelectOption("Brush")
	uitest.ExpectEqual(t, "mode for Brush", f.state.SelectMode, workspace.CombineAdd)
	f.ExpectText("Brush radius")
	f.SelectOption("Lasso")
	uitest.ExpectEqual(t, "mode for Lasso", f.state.SelectMode, workspace.CombineReplace)
	uitest.ExpectEqual(t, "outline", f.session.Tools.SelectionMethod, workspace.SelectLasso)
}

func TestShapesPanelHidesBlockWhileCarving(t *testing.T) {
	f := newOptionsFixture(t, ShapesTool)
	f.SelectOption("Cone")
	for index, text := range []string{"3", "5", "8"} {
		f.ReplaceText(f.getNumberBox(index), text)
	}
	shape := f.session.Build.Shape
	uitest.ExpectEqual(t, "width, depth and height", [3]int{shape.Width, shape.Depth, shape.Height}, [3]int{3, 5, 8})
	f.RequireButton("Pick from the map")
	f.TapButton("Carve")
	uitest.ExpectEqual(t, "carving", f.session.Build.CarvesShape, true)
	uitest.ExpectEqual(t, "pick button while carving", f.FindButton("Pick from the map"), nil)
	f.ExpectText("Cone")
}

func TestPastePanelPositionsAndRotatesClip(t *testing.T) {
	f := newOptionsFixture(t, PasteTool)
	f.ExpectText("There is nothing to paste yet.")
	selectRectangle(t, f.session, 6, 2)
	f.session.Paste.Copy(false, &tools.Range{Low: 68, High: 70}, func() {})
	f.WaitForWorker()
	f.panel.SyncValues()
	f.ExpectText("6 × 2 blocks, 3 high")
	f.TapButton("Turn")
	f.panel.SyncValues()
	f.ExpectText("2 × 6 blocks, 3 high")

	for index, text := range []string{"-9", "4", "80"} {
		f.ReplaceText(f.getNumberBox(index), text)
	}
	uitest.ExpectEqual(t, "position", f.session.Paste.Origin, voxel.BlockPos{X: -9, Y: 80, Z: 4})
	uitest.ExpectEqual(t, "Stand on the ground", f.RequireCheckBox("Stand on the ground").Checked, false)
}

func TestSectionPanelTypedHeightEnablesCut(t *testing.T) {
	f := newOptionsFixture(t, SectionTool)
	f.ReplaceText(f.getNumberBox(0), "40")
	uitest.ExpectEqual(t, "state", f.state, ToolState{IsCutEnabled: true, CutY: 40})
	uitest.ExpectEqual(t, "check box", f.RequireCheckBox("Cut the map at a height").Checked, true)
}

func TestToolVariantApplySetsItsOption(t *testing.T) {
	_, session := newFlatSession(t)
	tool := findTool(nil, "raise")
	variants := tool.ListVariants(session)
	index := slices.IndexFunc(variants, func(variant Variant) bool { return variant.Name == "Lower" })
	if index < 0 {
		t.Fatalf("variants = %v, expected one named Lower", variants)
	}
	variants[index].Apply()
	uitest.ExpectEqual(t, "direction", session.Tools.Values(tool.Spec)["direction"], 1)
}

func TestToolLayerDefaultsToTerrain(t *testing.T) {
	for id, expected := range map[string]tile.Layer{MoveTool: tile.Terrain, "flatten": tile.Terrain, "humidity": tile.Humidity} {
		uitest.ExpectEqual(t, "layer of "+id, findTool(nil, id).Layer(), expected)
	}
}
