package panels

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"terrace/analysis/circuit"
	"terrace/app/ui"
	"terrace/voxel/electric"
	"terrace/workspace"
)

func buildCircuitPanel(form *formBuilder) {
	controller := form.session.Circuits
	form.addLayoutKey(func() any {
		return [...]any{controller.Playback, controller.Err != nil, controller.Selection.Part, fmt.Sprint(controller.Selection.NetIndices)}
	})
	form.addLayoutKey(func() any { return form.session.Selection.IsActive() })
	if form.session.Selection.IsActive() {
		form.addHint(ui.Tr("Only the selected area is shown. Esc shows everything."))
	}
	playback := controller.Playback
	switch {
	case controller.Err != nil:
		form.addHint(ui.FormatError(controller.Err))
	case playback == nil:
		form.addHint(ui.Tr("Looking for circuits…"))
	case !playback.Circuit.HasElectricBlocks():
		form.addHint(ui.Tr("There is no circuit here. Place wires and chips with “Blocks, rooms”, or paste a song."))
	default:
		addPlaybackRows(form, playback)
		addCircuitSelectionRows(form, playback)
	}
}

func addPlaybackRows(form *formBuilder, playback *workspace.Playback) {
	playButton := form.newButton("", func() {
		if playback.IsPlaying() {
			playback.Pause()
		} else {
			playback.Play()
		}
	}, nil)
	form.addRefreshCallback(func() {
		text, icon := ui.Tr("Run"), theme.MediaPlayIcon()
		if playback.IsPlaying() {
			text, icon = ui.Tr("Pause"), theme.MediaPauseIcon()
		}
		if playButton.Text != text {
			playButton.Icon = icon
			playButton.SetText(text)
		}
	})
	form.addRow(playButton)
	form.addRow(container.NewGridWithColumns(2,
		form.newButton(ui.Tr("One step"), playback.Step, nil), form.newButton(ui.Tr("Start again"), form.session.Circuits.Restart, playback.IsStarted)))
	form.addRow(newLiveText(form, func() string { return describePlayback(playback) }))
}

// newLiveText returns a small paragraph whose text is read at each refresh.
func newLiveText(form *formBuilder, getText func() string) fyne.CanvasObject {
	label := ui.WithCaptionSize(ui.NewParagraph(getText()))
	form.addRefreshCallback(func() { ui.SetText(label, getText()) })
	return label
}

func describePlayback(playback *workspace.Playback) string {
	if !playback.IsStarted() {
		return ui.Tr("Running changes nothing in the world. Light blue dots are inputs with nothing connected.")
	}
	stepCount := playback.Simulator.StepCount()
	text := ui.Trf("Time: %s s. Red is on. Click a switch or a button to use it.", fmt.Sprintf("%.2f", float64(stepCount)/electric.StepsPerSecond))
	if len(playback.RecentNotes) == 0 {
		return text
	}
	var names []string
	for _, note := range playback.RecentNotes {
		names = append(names, formatNote(note))
	}
	return text + "\n" + ui.Trf("Notes (heard only in the game): %s", strings.Join(names, " "))
}

// formatNote returns the name of note in scientific pitch notation, or a cross for a drum.
func formatNote(note circuit.Note) string {
	if note.Instrument == electric.Drums {
		return "×"
	}
	names := [...]string{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"}
	return fmt.Sprint(names[note.Note%len(names)], note.Note/len(names)-1)
}

func addCircuitSelectionRows(form *formBuilder, playback *workspace.Playback) {
	switch selection := form.session.Circuits.Selection; {
	case selection.Part != nil:
		form.addSeparator()
		addPartRows(form, playback, selection.Part)
	case len(selection.NetIndices) > 0:
		form.addSeparator()
		addNetRows(form, playback, selection.NetIndices[0])
	}
}

func addNetRows(form *formBuilder, playback *workspace.Playback, netIndex int) {
	const maxRowCount = 12
	form.addRow(ui.NewHeading(ui.Tr("Connected wires")))
	form.addRow(newLiveText(form, func() string {
		if !playback.IsStarted() {
			return ui.Tr("Yellow shows all of them, also through walls.")
		}
		return ui.Trf("Level: %d", int(playback.Simulator.GetNetLevel(netIndex)))
	}))
	terminals := playback.Circuit.Nets[netIndex].Terminals
	var lines []string
	for _, terminal := range terminals[:min(len(terminals), maxRowCount)] {
		part := &playback.Circuit.Parts[terminal.PartIndex]
		lines = append(lines, fmt.Sprintf("%s (%v): %s", formatPartName(form, part), part.Pos, describePin(part, terminal.Pin)))
	}
	if len(terminals) == 0 {
		lines = append(lines, ui.Tr("No part is connected to them."))
	} else if len(terminals) > maxRowCount {
		lines = append(lines, ui.Trf("And %d more.", len(terminals)-maxRowCount))
	}
	form.addHint(strings.Join(lines, "\n"))
}
