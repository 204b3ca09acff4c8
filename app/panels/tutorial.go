package panels

import (
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
)

// TutorialStep is one page of the tutorial.
type TutorialStep struct {
	Title, Text string
	// Prepare sets the tool and the views for the step.
	Prepare func()
}

// Tutorial is a card over the map that presents a sequence of steps. Step 0 prompts the user to start.
type Tutorial struct {
	*ui.Card
	steps                                []TutorialStep
	stepIndex                            int
	titleLabel, textLabel, progressLabel *widget.Label
	nextButton, skipButton               *ui.Button
	relayout                             func()
}

// NewTutorial returns a hidden tutorial. It calls relayout when its size may have changed.
func NewTutorial(steps []TutorialStep, relayout func()) *Tutorial {
	t := &Tutorial{steps: steps, titleLabel: ui.NewHeading(""), textLabel: ui.NewParagraph(""), progressLabel: ui.WithCaptionSize(widget.NewLabel("")), relayout: relayout}
	t.nextButton = ui.NewButton("", nil, func() { t.GoToStep(t.stepIndex + 1) })
	t.skipButton = ui.NewFlatButton(ui.Tr("Skip the tour"), nil, func() { t.Hide() })
	t.nextButton.Importance = widget.HighImportance
	footer := container.NewHBox(t.progressLabel, layout.NewSpacer(), t.skipButton, ui.WithMinSize(84, 0, t.nextButton))
	t.Card = ui.NewCard(ui.NewCompactVBox(ui.WithPadding(0, -8, 0, 0, t.titleLabel), t.textLabel, ui.WithPadding(0, 4, 0, 4, footer)))
	t.Hide()
	return t
}

// RestoreFrom shows the current step of oldTutorial, which t replaces, without calling Prepare again.
func (t *Tutorial) RestoreFrom(oldTutorial *Tutorial) {
	if oldTutorial.Visible() {
		t.showStep(oldTutorial.stepIndex)
		t.relayout()
	}
}

// GoToStep shows and prepares the step at index. An index past the last step hides the tutorial.
func (t *Tutorial) GoToStep(index int) {
	if index >= len(t.steps) {
		t.Hide()
		return
	}
	t.showStep(index)
	t.steps[index].Prepare()
	t.relayout()
}

func (t *Tutorial) showStep(index int) {
	t.stepIndex = index
	t.titleLabel.SetText(t.steps[index].Title)
	t.textLabel.SetText(t.steps[index].Text)
	t.progressLabel.SetText(ui.Trf("%d of %d", index, len(t.steps)-1))
	t.nextButton.SetText(ui.Tr("Next"))
	switch index {
	case 0:
		t.progressLabel.SetText("")
		t.nextButton.SetText(ui.Tr("Take the tour"))
	case len(t.steps) - 1:
		t.nextButton.SetText(ui.Tr("Close"))
	}
	ui.SetVisible(t.skipButton, index < len(t.steps)-1)
	t.Show()
}
