package dialogs

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/world"
)

// designProperties is the dialog for the name and the states of a piece of furniture, and the light of each state.
type designProperties struct {
	parent      *furnitureDialog
	oldStates   []int
	interaction string
	// states may have more elements than interaction allows, so that changing it back loses none.
	states     []int
	emitsLight map[int]*bool // by design index

	modal                  *ui.Modal
	nameField              *ui.TextField
	stateRows              *fyne.Container
	statusLabel            *widget.Label
	addButton, applyButton *widget.Button
}

func showDesignProperties(parent *furnitureDialog) {
	const listHeight = 190
	states := parent.selectedEntry.states
	firstState := parent.designs[states[0]]
	d := &designProperties{
		parent: parent, oldStates: states, interaction: furniture.Normalize(firstState).Interaction, states: slices.Clone(states), emitsLight: map[int]*bool{},
		nameField: parent.NewTextField(firstState.Name), stateRows: container.NewVBox(), statusLabel: ui.WithCaptionSize(ui.NewParagraph("")),
	}
	d.nameField.MaxLength = furniture.MaxNameLength
	d.nameField.OnChanged = func(string) { d.refreshStatus() }
	d.addButton = widget.NewButtonWithIcon(ui.Tr("Add a state…"), theme.ContentAddIcon(), d.chooseState)
	form := ui.NewForm()
	form.AddRow(ui.Tr("Name"), d.nameField)
	form.AddRow(ui.Tr("On a tap"), ui.NewDropDown(&d.interaction, d.refreshStates,
		ui.NewOption(furniture.NoInteraction, ui.Tr("Nothing happens")),
		ui.NewOption(furniture.Multistate, ui.Tr("It takes its next state")),
		ui.NewOption(furniture.ConnectedMultistate, ui.Tr("It and its neighbours take their next state")),
		ui.NewOption(furniture.Button, ui.Tr("It is an electric button")),
		ui.NewOption(furniture.Switch, ui.Tr("It is an electric switch"))))
	content := container.NewVBox(form.Container, ui.WithMinSize(0, listHeight, container.NewVScroll(d.stateRows)), d.addButton, ui.WithMinSize(0, 48, d.statusLabel))
	d.modal = parent.NewModal(ui.FormatDesignName(parent.designs, states[0]), content, ui.DefaultDialogWidth)
	d.applyButton = d.modal.SetDefaultButton(parent.newTaskButton(ui.Tr("Apply"), d.applyChanges))
	d.refreshStates()
	d.modal.Show(d.modal.NewCancelButton(), d.applyButton)
}

// hasChangedStates reports whether the user has changed the interaction or the states. Otherwise the links are kept as
// they are, since a file may have a chain that ends or that is longer than the game crafts.
func (d *designProperties) hasChangedStates() bool {
	return d.interaction != furniture.Normalize(d.parent.designs[d.oldStates[0]]).Interaction || !slices.Equal(d.states, d.oldStates)
}

// listActiveStates returns the states that the piece has after Apply.
func (d *designProperties) listActiveStates() []int {
	if !d.hasChangedStates() {
		return d.states
	}
	_, maxCount := furniture.GetStateCountRange(d.interaction)
	return d.states[:min(len(d.states), maxCount)]
}

// listCandidates returns the designs that can become a state: the former states, and those that have no other state.
func (d *designProperties) listCandidates() (indices []int) {
	for _, entry := range d.parent.entries {
		isAvailable := len(entry.states) == 1 || slices.Contains(d.oldStates, entry.index)
		if isAvailable && !slices.Contains(d.states, entry.index) {
			indices = append(indices, entry.index)
		}
	}
	return indices
}

func (d *designProperties) chooseState() {
	showDesignChooser(d.parent.Context, ui.Tr("Choose the next state"), d.parent.icons, d.listCandidates(), func(index int) {
		d.states = append(d.states, index)
		d.refreshStates()
	})
}

func (d *designProperties) refreshStates() {
	d.stateRows.Objects = nil
	for position := range d.listActiveStates() {
		d.stateRows.Objects = append(d.stateRows.Objects, d.newStateRow(position))
	}
	d.stateRows.Refresh()
	d.refreshStatus()
}

func (d *designProperties) newStateRow(position int) fyne.CanvasObject {
	states := d.listActiveStates()
	index, label := states[position], strconv.Itoa(position+1)
	if d.interaction == furniture.Switch && len(states) == 2 {
		label = ui.Tr("Switched off")
		if index == slices.Max(states) {
			label = ui.Tr("Switched on")
		}
	}
	if d.emitsLight[index] == nil {
		d.emitsLight[index] = new(furniture.EmitsLight(d.parent.designs[index]))
	}
	removeButton := widget.NewButtonWithIcon("", theme.CancelIcon(), func() {
		d.states = slices.Delete(slices.Clone(states), position, position+1)
		d.refreshStates()
	})
	ui.SetEnabled(removeButton, position > 0)
	controls := container.NewHBox(ui.NewCheckBox(ui.Tr("Gives light"), d.emitsLight[index], nil), container.NewCenter(removeButton))
	return container.NewBorder(nil, nil, newDesignIcon(d.parent.icons, index, 56), ui.WithPadding(0, 0, 0, 12, controls), container.NewHBox(container.NewCenter(widget.NewLabel(label))))
}

func (d *designProperties) refreshStatus() {
	minCount, maxCount := furniture.GetStateCountRange(d.interaction)
	ui.SetEnabled(d.addButton, len(d.states) < maxCount && len(d.listCandidates()) > 0)
	var err error
	if d.nameField.Text != d.parent.designs[d.oldStates[0]].Name {
		err = tools.ValidateDesignName(d.getName())
	}
	if err == nil && d.hasChangedStates() && len(d.states) < minCount {
		err = message.Errorf("add a second state; any design that has only one can be it")
	}
	showEmphasizedValidation(d.statusLabel, d.applyButton, ui.Tr("The light comes from a small lamp in the design."), err)
}

func (d *designProperties) getName() string { return strings.TrimSpace(d.nameField.Text) }

// buildDesigns returns the designs that the user's input affects, by index.
func (d *designProperties) buildDesigns() map[int]voxel.Design {
	designs, states := map[int]voxel.Design{}, d.listActiveStates()
	for _, index := range states {
		designs[index] = d.parent.designs[index]
	}
	if d.hasChangedStates() {
		designs = furniture.LinkStates(d.parent.designs, d.oldStates, states, d.interaction)
	}
	name := d.getName()
	for _, index := range states {
		design := furniture.WithLight(designs[index], *d.emitsLight[index])
		if index == slices.Min(states) || index == states[0] { // the game lists a cycle by its lowest index
			design.Name = name
		}
		designs[index] = design
	}
	return designs
}

func (d *designProperties) applyChanges() {
	designs, session := d.buildDesigns(), d.parent.Session
	session.RunFurnitureEdit(func(headline message.Text, notes []message.Text) {
		d.modal.Close()
		d.parent.finishEdit(headline, notes)
	}, func(ctx context.Context) (message.Text, world.CommitResult, error) {
		result, err := tools.ChangeDesigns(ctx, session.World, designs)
		return furnitureChangedText, result, err
	})
}
