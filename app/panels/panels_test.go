package panels

import (
	"fmt"
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"

	"terrace/app/internal/uitest"
	"terrace/dev/worldtest"
	"terrace/render/tile"
	"terrace/tools"
	"terrace/view/view3d"
	"terrace/voxel"
)

func TestHistoryRowSelectionUndoesAndRedoes(t *testing.T) {
	window, session := newFlatSession(t)
	selectRectangle(t, session, 4, 4)
	for range 3 {
		_, err := tools.Apply(t.Context(), session.World, tools.Raise{Offset: 1}, session.Selection.Selection, tools.Options{})
		worldtest.Must(t, err)
	}
	history := NewHistory(window.Host, session, func() {})
	history.Content.Show()
	window.SetContent(history.Content)
	history.Refresh()
	window.ExpectText("Before these edits", "3. Raise")
	for _, step := range []int{1, 0, 2} {
		window.SelectRow(step)
		uitest.ExpectEqual(t, fmt.Sprint("ground y at step ", step), worldtest.GetGroundY(t, session.World, voxel.ColumnPos{X: 1, Z: 1}), flatGroundY+step)
	}
}

func TestStatusBarDescribesSelectionAndHoveredColumn(t *testing.T) {
	window, session := newFlatSession(t)
	statusBar := NewStatusBar(window.Host, session, newTileMap(t, session))
	window.SetContent(statusBar.Content)
	selectRectangle(t, session, 6, 2)
	statusBar.Refresh(false, "Navigation hint")
	window.ExpectText("Selection: 6 × 2 blocks", "Navigation hint")

	uitest.ExpectEqual(t, "changed by a new column", statusBar.SetHoveredColumn(&voxel.ColumnPos{X: 1, Z: 1}), true)
	uitest.ExpectEqual(t, "changed by an equal column", statusBar.SetHoveredColumn(&voxel.ColumnPos{X: 1, Z: 1}), false)
	statusBar.SetHoveredColumn(&voxel.ColumnPos{X: 3, Z: -4}) // while the first column is being sampled
	window.WaitForText("X 3   Z -4")
	window.ExpectText("Grass", "Ground height 70", "Temperature 9", "Humidity 5")

	statusBar.SetHoveredColumn(nil)
	statusBar.SetHoveredBlock(&view3d.PickResult{})
	uitest.ExpectEqual(t, "hover text without a hovered column or block", statusBar.hoverLabel.Text, "")
}

func TestDescribeColumnReportsSourceAndChanges(t *testing.T) {
	_, session := newFlatSession(t)
	for expected, sample := range map[string]tile.Sample{
		"Not saved":     {Source: tile.Unsaved},
		"Damaged chunk": {Source: tile.Damaged},
		"Predicted":     {Source: tile.Predicted},
	} {
		if text := describeColumn(voxel.ColumnPos{}, sample, session.World); !strings.Contains(text, expected) {
			t.Errorf("text = %q, expected it to contain %q", text, expected)
		}
	}
}

func TestLegendSwitchesLayersAndDisablesModes(t *testing.T) {
	window, session := newFlatSession(t)
	state, isCollapsed, selectedLayer := ToolState{IsCutEnabled: true, CutY: 40}, false, tile.Terrain
	legend := NewLegend(session, newTileMap(t, session), &state, &isCollapsed, LegendActions{
		SetLayer: func(layer tile.Layer) { selectedLayer = layer }, OnChanged: func() {}, OnResized: func() {},
	})
	window.SetContent(legend.Card)
	session.Tools.Masks.ByHeight = true
	legend.Refresh(tile.Style{Layer: tile.Temperature}, true)
	window.ExpectText("0 freezing", "15 hot")
	window.TapButton("Humidity")
	uitest.ExpectEqual(t, "selected layer", selectedLayer, tile.Humidity)

	window.TapButton("Cut at height 40")
	window.TapButton("Limited by “Only where…”")
	uitest.ExpectEqual(t, "cut enabled", state.IsCutEnabled, false)
	uitest.ExpectEqual(t, "height mask", session.Tools.Masks.ByHeight, false)
	legend.Refresh(tile.Style{Layer: tile.Humidity}, true)
	uitest.ExpectEqual(t, "cut warning visible", window.HasText("Cut at height"), false)

	window.ExpectText("0 dry")
	window.TapButton("") // the collapse button has only an icon
	uitest.ExpectEqual(t, "isCollapsed", isCollapsed, true)
	uitest.ExpectEqual(t, "color key visible", window.HasText("0 dry"), false)
}

func TestToolboxHighlightsOneToolAndHidesReservedShortcuts(t *testing.T) {
	window, selectedID := uitest.NewWindow(t), ""
	toolbox := NewToolbox(func(id string) { selectedID = id })
	window.SetContent(toolbox.Content)
	window.TapButton("Flatten")
	uitest.ExpectEqual(t, "selected tool", selectedID, "flatten")
	toolbox.HighlightTool(SelectTool)
	toolbox.HighlightTool("flatten")
	toolbox.HideShortcuts(func(key rune) bool { return key == 'w' })
	for id, row := range toolbox.rows {
		uitest.ExpectEqual(t, "highlight of "+id, row.button.Importance == widget.HighImportance, id == "flatten")
		uitest.ExpectEqual(t, "shortcut visible for "+id, row.shortcutLabel.Visible(), id != "water")
	}
}

func TestCrossSectionOrdersEndsWestToEastAndCloses(t *testing.T) {
	window, session := newFlatSession(t)
	toggleCount := 0
	section := NewCrossSection(session, func(voxel.BlockPos, voxel.Cell) {}, func() { toggleCount++ })
	window.SetContent(section.Card)
	selectRectangle(t, session, 10, 1)
	section.OpenSection(voxel.ColumnPos{X: 9}, voxel.ColumnPos{}, session.Selection.Selection)
	window.ExpectText("Cross-section from 0, 0 to 9, 0")

	window.TapButton("") // the close button has only an icon
	uitest.ExpectEqual(t, "line empty after closing", section.SectionLine().Empty(), true)
	uitest.ExpectEqual(t, "card visible after closing", section.Card.Visible(), false)
	uitest.ExpectEqual(t, "toggleCount", toggleCount, 2)
}

func TestTutorialPreparesEachStepAndHidesAfterLast(t *testing.T) {
	window := uitest.NewWindow(t)
	var steps []TutorialStep
	var preparedTitles []string
	for _, title := range []string{"Intro", "First", "Last"} {
		steps = append(steps, TutorialStep{Title: title, Prepare: func() { preparedTitles = append(preparedTitles, title) }})
	}
	tutorial := NewTutorial(steps, func() {})
	window.SetContent(tutorial.Card)
	tutorial.GoToStep(0)
	window.TapButton("Take the tour")
	window.ExpectText("First", "1 of 2")
	window.TapButton("Next")
	uitest.ExpectEqual(t, "skip button on the last step", window.FindButton("Skip the tour"), nil)
	window.TapButton("Close")
	uitest.ExpectEqual(t, "tutorial visible", tutorial.Visible(), false)
	uitest.ExpectEqual(t, "prepared steps", strings.Join(preparedTitles, ","), "Intro,First,Last")
}
