package panels

import (
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"

	"terrace/app/ui"
	"terrace/voxel/creatures"
	"terrace/world/gamestate"
)

// creatureGroup is a part of the list of creatures that fits one drop-down.
type creatureGroup int

const (
	peacefulGroup creatureGroup = iota
	hunterGroup
	mountGroup
	birdGroup
	waterGroup
)

// defaultTemplates has a typical kind of each group that every version has.
var defaultTemplates = [...]string{peacefulGroup: "Cow_Brown", hunterGroup: "Wolf_Gray", mountGroup: "Horse_Bay_Saddled", birdGroup: "Duck", waterGroup: "Bass_Freshwater"}

func getCreatureGroup(kind *creatures.Kind) creatureGroup {
	switch {
	case kind.Habitat == creatures.Water:
		return waterGroup
	case kind.Habitat == creatures.Air:
		return birdGroup
	case kind.IsHunter:
		return hunterGroup
	case kind.IsSaddled(), kind.Habitat == creatures.WaterSurface:
		return mountGroup
	}
	return peacefulGroup
}

func buildCreaturePanel(form *formBuilder) {
	const maxCount = 50
	controller := form.session.Creatures
	group := getCreatureGroup(controller.Kind)
	form.addLayoutKey(func() any {
		return [...]any{getCreatureGroup(controller.Kind), controller.Selected, form.session.Selection.IsActive()}
	})
	listOptions := func() (options []ui.Option[*creatures.Kind]) {
		for _, kind := range creatures.List(form.session.World.Catalogue().Version()) {
			if getCreatureGroup(kind) == group {
				options = append(options, ui.NewOption(kind, ui.FormatCreatureName(kind.Template)))
			}
		}
		slices.SortFunc(options, func(a, b ui.Option[*creatures.Kind]) int { return strings.Compare(a.Label(), b.Label()) })
		return options
	}
	form.addRow(ui.NewDropDown(&group, func() {
		controller.Kind = creatures.Lookup(defaultTemplates[group])
		form.notifyChanged()
	}, ui.NewOption(peacefulGroup, ui.Tr("Peaceful animals")), ui.NewOption(hunterGroup, ui.Tr("Wolves and other hunters")), ui.NewOption(mountGroup, ui.Tr("Ready to ride")),
		ui.NewOption(birdGroup, ui.Tr("Birds")), ui.NewOption(waterGroup, ui.Tr("Water animals"))))
	form.addRow(ui.NewDropDown(&controller.Kind, nil, listOptions()...))
	form.addNumberField(ui.Tr("How many"), &controller.Count, 1, maxCount)
	scope := ui.Tr("Remove from the whole world, or select an area first")
	if form.session.Selection.IsActive() {
		scope = ui.Tr("Remove from the selection")
	}
	form.addSeparator()
	form.addHint(scope)
	form.addRow(form.newButton(ui.Tr("All hunters"), func() { controller.RemoveAll(true) }, nil))
	form.addRow(form.newButton(ui.Tr("All creatures and boats"), func() { controller.RemoveAll(false) }, nil))
	if controller.Selected != nil { // last, so that no other button moves under the pointer when these go
		addSelectedCreatureRows(form, *controller.Selected)
	}
}

func addSelectedCreatureRows(form *formBuilder, creature gamestate.Creature) {
	const turnAngle = math.Pi / 4
	controller := form.session.Creatures
	form.addSeparator()
	form.addRow(ui.NewHeading(ui.FormatCreatureName(creature.Template)))
	if creature.IsDormant {
		form.addHint(ui.Tr("It wakes when a player comes near."))
	} else {
		form.addHint(describeHeading(creature.Heading))
	}
	form.addRow(container.NewGridWithColumns(2,
		form.newButton(ui.Tr("Turn"), func() { controller.TurnSelected(turnAngle) }, nil),
		form.newButton(ui.Tr("Remove"), func() { controller.Remove(creature) }, nil)))
}

// describeHeading names the compass direction nearest to heading, which is in radians clockwise from north.
func describeHeading(heading float64) string {
	return [...]string{
		ui.Tr("It looks north."), ui.Tr("It looks north-east."), ui.Tr("It looks east."), ui.Tr("It looks south-east."),
		ui.Tr("It looks south."), ui.Tr("It looks south-west."), ui.Tr("It looks west."), ui.Tr("It looks north-west."),
	}[int(math.Round(heading/(math.Pi/4)))&7]
}
