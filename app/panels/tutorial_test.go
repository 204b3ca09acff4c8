package panels

import (
	"testing"

	"fyne.io/fyne/v2/test"
)

func TestTutorialRestoreFromDoesNotPrepareStepAgain(t *testing.T) {
	test.NewTempApp(t)
	prepareCount := 0
	steps := []TutorialStep{{Title: "One"}, {Title: "Two", Prepare: func() { prepareCount++ }}}
	oldTutorial, newTutorial := NewTutorial(steps, func() {}), NewTutorial(steps, func() {})
	newTutorial.RestoreFrom(oldTutorial)
	if newTutorial.Visible() {
		t.Error("the tutorial is visible after RestoreFrom a hidden one")
	}
	oldTutorial.GoToStep(1)
	newTutorial.RestoreFrom(oldTutorial)
	if !newTutorial.Visible() || newTutorial.titleLabel.Text != "Two" || prepareCount != 1 {
		t.Errorf("visible = %v, title = %q, prepareCount = %d; expected true, \"Two\", 1", newTutorial.Visible(), newTutorial.titleLabel.Text, prepareCount)
	}
}
