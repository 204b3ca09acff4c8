package dialogs

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

func getRuleLabel(rule gamestate.Rule) string {
	switch rule {
	case gamestate.Respawning:
		return ui.Tr("Respawn after death")
	case gamestate.SurvivalMechanics:
		return ui.Tr("Hunger, cold and tiredness")
	case gamestate.StaticEnvironment:
		return ui.Tr("Static world: no new animals")
	case gamestate.SupernaturalCreatures:
		return ui.Tr("Werewolves")
	}
	return ui.Tr("Players can hurt each other")
}

// newAdventurePanel returns the controls for the rules, the world's spawn point and the starting kit.
func (d *worldSettingsDialog) newAdventurePanel() fyne.CanvasObject {
	panel := container.NewVBox(ui.NewHeading(ui.Tr("Adventure")))
	for _, rule := range gamestate.ListRules() {
		if isEnabled, isSupported := d.settings.Rules[rule]; isSupported {
			panel.Add(ui.NewCheckBox(getRuleLabel(rule), &isEnabled, func() { d.settings.Rules[rule] = isEnabled }))
		}
	}
	players := d.settings.Players
	if len(players) == 0 || d.Session.World.Catalogue().Version() >= voxel.Version21 { // before 2.1 it is the player's spawn point
		panel.Add(ui.NewHeading(ui.Tr("The world's spawn point")))
		panel.Add(d.newPositionInput(&d.settings.Spawn))
	}
	if len(players) == 0 || players[0].Position != nil {
		panel.Add(ui.WithPadding(8, 0, 0, 0, widget.NewButton(ui.Tr("Starting kit…"), d.startKitEdit)))
	}
	return panel
}

// startKitEdit applies the settings and opens the kit. In Creative mode it first offers to change the mode, since the
// kit would be gone in any other.
func (d *worldSettingsDialog) startKitEdit() {
	if d.settings.GameMode != gamestate.CreativeMode {
		d.applySettings(d.editStartingKit)
		return
	}
	d.ShowQuestion(ui.Tr("Make it an adventure?"), ui.Tr("Creative mode has an inventory of its own, which the other modes do not use."),
		ui.NewQuestionChoice(ui.Tr("Stay in Creative"), func() { d.applySettings(d.editStartingKit) }),
		ui.NewQuestionChoice(ui.Tr("Adventure"), func() {
			d.settings.GameMode = gamestate.AdventureMode
			d.applySettings(d.editStartingKit)
		}))
}

// editStartingKit opens the inventory of player 1, after offering to add that player if the world has none. It
// must follow applySettings, because the game mode selects the inventory.
func (d *worldSettingsDialog) editStartingKit() {
	showInventory := func() { ShowInventory(d.Context, gamestate.InventoryOwner{PlayerNumber: 1}) }
	if len(d.settings.Players) > 0 {
		showInventory()
		return
	}
	if err := entities.ValidateNewPlayer(d.Session.World.GameState()); err != nil {
		d.ShowError(err)
		return
	}
	question := ui.Tr("Somebody has to carry the kit, so Terrace will add a player at the spawn point. Whoever plays your map starts as that player, with plain clothes and what you give them, and does not choose a name or a skin.")
	d.ShowQuestion(ui.Tr("Add a player?"), question, ui.NewQuestionChoice(ui.Tr("Add the player"), func() {
		d.Session.RunProjectEdit(message.New("The settings are changed. They are not saved yet."), func() (world.CommitResult, error) {
			return entities.AddPlayer(d.Session.World)
		}, showInventory)
	}))
}
