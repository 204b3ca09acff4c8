package ui_test

import (
	"context"
	"testing"

	"fyne.io/fyne/v2"

	"terrace/app/internal/uitest"
	"terrace/app/ui"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
)

func TestQuestionEnterSelectsLastChoiceAndEscapeSelectsNone(t *testing.T) {
	window := uitest.NewWindow(t)
	for key, expected := range map[fyne.KeyName]string{fyne.KeyReturn: "Save", fyne.KeyEnter: "Save", fyne.KeyEscape: ""} {
		answer := ""
		window.ShowQuestion("Title", "Question",
			ui.NewQuestionChoice("Discard", func() { answer = "Discard" }), ui.NewQuestionChoice("Save", func() { answer = "Save" }))
		uitest.ExpectEqual(t, "input blocked by the dialog", window.IsInputBlocked(), true)
		window.PressKey(key)
		uitest.ExpectEqual(t, "answer for "+string(key), answer, expected)
		uitest.ExpectEqual(t, "input blocked afterwards", window.IsInputBlocked(), false)
	}
}

func TestProgressDialogCancelsTaskAndCloses(t *testing.T) {
	window := uitest.NewWindow(t)
	window.Runner.Subscribe(func(event workspace.Event) {
		if _, ok := event.(workspace.TaskChanged); ok {
			window.UpdateProgress()
		}
	})
	ui.RunTask(window.Host, "Long task", func(ctx context.Context, _ world.Progress) (bool, error) {
		<-ctx.Done()
		return false, ctx.Err()
	}, func(bool) { t.Error("onSuccess was called for a canceled task") }, nil)
	window.ShowProgress()
	window.ExpectText("Long task")
	window.PressKey(fyne.KeyEscape)
	uitest.ExpectEqual(t, "input blocked", window.IsInputBlocked(), false)
}

func TestNumberFieldClampsInputAndRestoresOnEscape(t *testing.T) {
	window, value := uitest.NewWindow(t), 500
	field := window.NewNumberField("Size", &value, 10, 110, nil)
	window.SetContent(field.Container)
	uitest.ExpectEqual(t, "clamped initial value", value, 110)

	window.ReplaceText(field.NumberBox(), "5")
	uitest.ExpectEqual(t, "value below the minimum", value, 10)
	field.SyncValue()
	window.TypeText("0")
	uitest.ExpectEqual(t, "value after the second digit", value, 50)

	window.PressKey(fyne.KeyEscape)
	uitest.ExpectEqual(t, "value after Esc", value, 110)
	uitest.ExpectEqual(t, "text after Esc", field.NumberBox().Text, "110")
}

func TestNumberFieldSliderAppliesExponent(t *testing.T) {
	window, value := uitest.NewWindow(t), 0
	field := window.NewNumberField("Size", &value, 0, 100, nil)
	field.SetSliderExponent(2)
	window.SetContent(field.Container)
	uitest.FindAll[interface{ SetValue(float64) }](window)[0].SetValue(0.5)
	uitest.ExpectEqual(t, "value at the slider's midpoint", value, 25)
	uitest.ExpectEqual(t, "text", field.NumberBox().Text, "25")
}

func TestNumberBoxInPanelForwardsLetters(t *testing.T) {
	window, value, forwardedText := uitest.NewWindow(t), 1, ""
	field := window.NewNumberField("Size", &value, 0, 100, nil)
	window.SetContent(field.Container)
	window.Canvas.SetOnTypedRune(func(character rune) { forwardedText += string(character) })
	window.ReplaceText(field.NumberBox(), "42f")
	uitest.ExpectEqual(t, "value", value, 42)
	uitest.ExpectEqual(t, "forwarded text", forwardedText, "f")
	uitest.ExpectEqual(t, "focused widget", window.Canvas.Focused(), nil)
}

func TestDropDownReplacesUnknownValueWithFirstOption(t *testing.T) {
	window, value, changeCount := uitest.NewWindow(t), 99, 0
	window.SetContent(ui.NewDropDown(&value, func() { changeCount++ }, ui.NewOption(1, "One"), ui.NewOption(2, "Two")))
	uitest.ExpectEqual(t, "initial value", value, 1)
	window.SelectOption("Two")
	uitest.ExpectEqual(t, "value", value, 2)
	uitest.ExpectEqual(t, "changeCount", changeCount, 1)
}

func TestBlockPickerAppliesPaintAndListsRecentBlockFirst(t *testing.T) {
	const redPaint = 14
	window := uitest.NewWindow(t)
	picker := window.NewBlockPickerForVersion(voxel.Version24)
	var selectedCell voxel.Cell
	picker.ShowDialog(nil, func(cell voxel.Cell) { selectedCell = cell })
	window.TypeText("marble")
	window.SelectOption("Red")
	window.PressKey(fyne.KeyReturn)
	paint, _ := voxel.NewCatalogue(voxel.Version24).PaintIndex(selectedCell)
	uitest.ExpectEqual(t, "block", selectedCell.ID(), voxel.Marble)
	uitest.ExpectEqual(t, "paint", paint, redPaint)

	picker.ShowDialog(nil, func(cell voxel.Cell) { selectedCell = cell })
	window.PressKey(fyne.KeyReturn)
	uitest.ExpectEqual(t, "first block in the list", selectedCell, voxel.Marble.Cell())
}
