package panels

import (
	"fmt"
	"slices"
	"strings"

	"terrace/analysis/circuit"
	"terrace/app/ui"
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/workspace"
)

func formatPartName(form *formBuilder, part *circuit.Part) string {
	return ui.TranslateBlockName(form.session.World.Catalogue().Block(part.Cell.ID()).Name)
}

func addPartRows(form *formBuilder, playback *workspace.Playback, part *circuit.Part) {
	partIndex, _ := playback.Circuit.FindPart(part.Pos)
	form.addRow(ui.NewHeading(formatPartName(form, part)))
	addPartControls(form, playback, partIndex)
	addPartSettings(form, part)
	form.addRow(newLiveText(form, func() string { return ui.FormatBlockPos(part.Pos) + "\n" + describePins(playback, partIndex) }))
}

// addPartControls adds what the player could do to the part at partIndex while the circuit runs.
func addPartControls(form *formBuilder, playback *workspace.Playback, partIndex int) {
	pos, simulator := playback.Circuit.Parts[partIndex].Pos, playback.Simulator
	startIfNeeded := func() {
		if !playback.IsStarted() {
			playback.Play()
		}
	}
	switch id := playback.Circuit.GetBehavior(partIndex).ID(); {
	case id == voxel.Switch, id == voxel.Button:
		form.addRow(form.newButton(ui.Tr("Try it"), func() {
			simulator.Operate(pos)
			startIfNeeded()
		}, nil))
	case electric.IsSensor(id):
		level := int(simulator.GetLevel(partIndex))
		form.addRow(form.newNumberField(ui.Tr("Try a level"), 0, int(electric.MaxLevel), func() int { return level }, func(newLevel int) {
			level = newLevel
			simulator.SetSensor(pos, electric.Level(level))
			startIfNeeded()
		}).Container)
	}
}

// addPartSettings adds the controls that change part in the world.
func addPartSettings(form *formBuilder, part *circuit.Part) {
	id, editedCell := part.Cell.ID(), part.Cell
	hasFields := false
	addField := func(label string, setting electric.Setting, offset int) {
		hasFields = true
		form.addRow(form.newNumberField(label, offset, setting.Max+offset,
			func() int { return setting.Get(editedCell) + offset }, func(value int) { editedCell = setting.Set(editedCell, value-offset) }).Container)
	}
	if setting, hasLevel := electric.FindLevelSetting(id, form.session.World.Catalogue().Version()); hasLevel {
		addField(ui.Tr("Level that it gives"), setting, 0)
	}
	switch id {
	case voxel.AdjustableDelayGate:
		addField(ui.Tr("Delay, in steps of 0.01 s"), electric.Delay, 1)
	case voxel.Switch:
		hasFields = true
		form.addRow(form.newCheckBoxFunc(ui.Tr("On in the world"), func() bool { return electric.SwitchState.Get(editedCell) == 1 }, func(bool) {
			editedCell = electric.SwitchState.Set(editedCell, 1-electric.SwitchState.Get(editedCell))
		}))
	case voxel.MemoryBank, voxel.TruthTableCircuit:
		form.addRow(form.newButton(ui.Tr("Edit its digits…"), func() { form.actions.EditMemory(part.Pos) }, nil))
	}
	if hasFields {
		form.addRow(form.newPrimaryButton(ui.Tr("Apply"), func() { form.session.Circuits.ConfigurePart(part.Pos, editedCell) }, func() bool { return editedCell != part.Cell }))
	}
	if mounting, _ := electric.DecodeMounting(part.Cell); electric.IsChip(id) {
		mounting.TurnCount++
		form.addRow(form.newButton(ui.Tr("Turn"), func() { form.session.Circuits.ConfigurePart(part.Pos, electric.MountChip(editedCell, mounting)) }, nil))
	}
}

// describePins returns a line for each pin of a chip, or one line for any other part.
func describePins(playback *workspace.Playback, partIndex int) string {
	part := &playback.Circuit.Parts[partIndex]
	if !electric.IsChip(part.Cell.ID()) {
		return describeConnection(playback, len(part.Links) > 0, playback.Simulator.GetLevel(partIndex), describePin(part, part.Ports[0].Pin))
	}
	var lines []string
	for _, port := range part.Ports {
		level := playback.Simulator.GetPinLevel(circuit.Terminal{PartIndex: partIndex, Pin: port.Pin})
		lines = append(lines, describeConnection(playback, playback.Circuit.IsConnected(partIndex, port.Pin), level, describePin(part, port.Pin)))
	}
	return strings.Join(lines, "\n")
}

func describeConnection(playback *workspace.Playback, isConnected bool, level electric.Level, pinName string) string {
	switch {
	case !isConnected:
		return ui.Trf("%s: not connected", pinName)
	case playback.IsStarted():
		return fmt.Sprintf("%s: %d", pinName, level)
	}
	return ui.Trf("%s: connected", pinName)
}

// describePin returns the function of pin and, for a chip, its side as the game names it.
func describePin(part *circuit.Part, pin electric.Pin) string {
	role := ui.Tr("input")
	if slices.ContainsFunc(part.Ports, func(port electric.Port) bool { return port.Pin == pin && port.Flow == electric.Output }) {
		role = ui.Tr("output")
	}
	if !electric.IsChip(part.Cell.ID()) {
		return role
	}
	if specialRole := listPinRoles(part.Cell.ID())[pin]; specialRole != "" {
		role = specialRole
	}
	side := [...]string{ui.Tr("top"), ui.Tr("right"), ui.Tr("bottom"), ui.Tr("left"), ui.Tr("back")}[pin]
	return fmt.Sprintf("%s (%s)", role, side)
}

// listPinRoles returns the functions of the pins of the chip id that are more than a plain input or output.
func listPinRoles(id voxel.ID) (roles [electric.PinCount]string) {
	switch id {
	case voxel.SRLatch:
		roles[electric.Left], roles[electric.Right], roles[electric.Bottom] = ui.Tr("set"), ui.Tr("reset"), ui.Tr("trigger")
	case voxel.Counter:
		roles = [...]string{"", ui.Tr("count up"), ui.Tr("overflow"), ui.Tr("count down"), ui.Tr("reset")}
	case voxel.MemoryBank:
		roles = [...]string{"", ui.Trf("address ×%d", 1), ui.Tr("read or write"), ui.Trf("address ×%d", 16), ui.Tr("level to write")}
	case voxel.SoundGenerator:
		roles = [...]string{ui.Tr("volume"), ui.Tr("octave"), ui.Tr("instrument"), ui.Tr("pitch"), ui.Tr("instrument")}
	case voxel.RandomGenerator:
		roles[electric.Bottom] = ui.Tr("trigger")
	case voxel.DigitalToAnalogConverter, voxel.AnalogToDigitalConverter, voxel.TruthTableCircuit:
		for pin := range electric.SidePinCount {
			roles[pin] = ui.Trf("bit worth %d", 1<<pin)
		}
	}
	return roles
}
