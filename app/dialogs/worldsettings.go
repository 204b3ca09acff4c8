package dialogs

import (
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools/entities"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// newSettingDropDown returns a drop-down of the game's names for a setting. It adds *value if that is unknown, as
// in a modded world.
func newSettingDropDown(value *string, names []string) *ui.DropDown {
	var options []ui.Option[string]
	for _, name := range names {
		options = append(options, ui.NewOption(name, ui.Tr(name)))
	}
	if !slices.Contains(names, *value) {
		options = append(options, ui.NewOption(*value, ui.TruncateText(*value, 30)))
	}
	return ui.NewDropDown(value, nil, options...)
}

// positionField is a text field for a block position whose Y coordinate is optional.
type positionField struct {
	*ui.TextField
	targetPos **voxel.BlockPos
}

// parseValue stores the position in text at f.targetPos. An empty text leaves an unset position unset.
func (f positionField) parseValue(text string) error {
	if *f.targetPos == nil && strings.TrimSpace(text) == "" {
		return nil
	}
	position, err := parse.ParsePosition(text)
	if err != nil {
		return message.Errorf("%q is not a place: type X, Y and Z, or only X and Z to stand on the ground", text)
	}
	*f.targetPos = new(position.GetPlayerTarget())
	return nil
}

// worldSettingsDialog edits a copy of the world's settings.
type worldSettingsDialog struct {
	Context
	settings       gamestate.Settings
	nameField      *ui.TextField
	positionFields []positionField
	dialog         *ui.Modal
}

// newPositionInput returns a text field for *value, which may be nil, and a button that enters the map's center.
func (d *worldSettingsDialog) newPositionInput(value **voxel.BlockPos) fyne.CanvasObject {
	field := positionField{d.NewTextField(""), value}
	if *value == nil {
		field.SetPlaceHolder(ui.Tr("Not set"))
	} else {
		field.SetText(strings.ReplaceAll((*value).String(), ",", ", "))
	}
	d.positionFields = append(d.positionFields, field)
	mapCenterButton := widget.NewButton(ui.Tr("Middle of the map"), func() { field.SetText(ui.FormatColumn(d.Camera.Center())) })
	return container.NewBorder(nil, nil, nil, mapCenterButton, field.TextField)
}

func (d *worldSettingsDialog) newPlayerForm(player *gamestate.Player) fyne.CanvasObject {
	rows := ui.NewForm()
	if player.Position != nil {
		rows.AddRow(ui.Tr("Position"), d.newPositionInput(&player.Position))
	}
	if player.Spawn != nil {
		rows.AddRow(ui.Tr("Spawn point"), d.newPositionInput(&player.Spawn))
	}
	switch {
	case player.Health == nil:
		rows.AddRow("", ui.NewParagraph(ui.Tr("This player is not in the world just now. The game will bring them back by itself.")))
	case *player.Health == 0:
		var shouldRevive bool
		rows.AddRow(ui.Tr("Dead"), ui.NewCheckBox(ui.Tr("Revive"), &shouldRevive, func() {
			*player.Health = 0
			if shouldRevive {
				*player.Health = 100
			}
		}))
	default:
		rows.AddRow(ui.Tr("Health, %"), d.NewNumberField("", player.Health, 1, 100, nil).NewInlineLayout())
	}
	return rows.Container
}

func (d *worldSettingsDialog) newGeneralPanel() fyne.CanvasObject {
	settings, rows := &d.settings, ui.NewForm()
	rows.AddRow(ui.Tr("Name"), d.nameField)
	rows.AddRow(ui.Tr("Game mode"), newSettingDropDown(&settings.GameMode, gamestate.GameModes(d.Session.World.Catalogue().Version())))
	rows.AddRow(ui.Tr("Time of day"), newSettingDropDown(&settings.TimeOfDay, gamestate.TimesOfDay()))
	rows.AddRow(ui.Tr("Weather"), ui.NewCheckBox(ui.Tr("Rain, snow and lightning"), &settings.HasWeather, nil))
	if settings.Season != "" {
		rows.AddRow(ui.Tr("Season"), container.NewGridWithColumns(2, newSettingDropDown(&settings.Season, gamestate.Seasons()), ui.NewCheckBox(ui.Tr("Seasons change"), &settings.AreSeasonsChanging, nil)))
	}
	panel := container.NewVBox(rows.Container)
	if len(settings.Players) > 0 {
		tabs := container.NewAppTabs()
		for i := range settings.Players {
			player := &settings.Players[i]
			tabs.Append(container.NewTabItem(ui.FormatPlayerName(player.Name), ui.WithPadding(6, 0, 0, 0, d.newPlayerForm(player))))
		}
		panel.Add(tabs)
	}
	return panel
}

// applySettings writes the settings as one undo step. On success it closes the dialog and calls onApplied, which
// may be nil.
func (d *worldSettingsDialog) applySettings(onApplied func()) {
	d.settings.Name = strings.TrimSpace(d.nameField.Text)
	positionTexts := make([]string, len(d.positionFields))
	for i, field := range d.positionFields {
		positionTexts[i] = field.Text
	}
	rules := maps.Clone(d.settings.Rules) // a check box can modify the map while the worker reads the copy
	d.Session.RunProjectEdit(message.New("The settings are changed. They are not saved yet."), func() (world.CommitResult, error) {
		for i, field := range d.positionFields {
			if err := field.parseValue(positionTexts[i]); err != nil {
				return world.CommitResult{}, err
			}
		}
		settings := d.settings
		settings.Rules = rules
		return entities.ChangeSettings(d.Session.World, settings)
	}, func() {
		d.dialog.Close()
		if onApplied != nil {
			onApplied()
		}
	})
}

// ShowWorldSettings shows the dialog that edits the game settings, the adventure rules and the players.
func ShowWorldSettings(c Context) { showWorldSettings(c, nil) }

// showWorldSettings calls onApplied, which may be nil, after the Apply button has succeeded.
func showWorldSettings(c Context, onApplied func()) {
	const dialogWidth, adventurePanelWidth = 940, 360 // in Fyne units
	d := &worldSettingsDialog{Context: c, settings: c.Session.World.GameState().Settings()}
	d.nameField = c.NewTextField(d.settings.Name)
	generalPanel := d.newGeneralPanel()
	adventurePanel := ui.WithPadding(0, 0, 20, 0, ui.WithMinSize(adventurePanelWidth, 0, d.newAdventurePanel()))
	hint := ui.WithCaptionSize(ui.NewParagraph(ui.Tr("Type X, Y and Z, or only X and Z to stand on the ground.")))
	panels := container.New(layout.NewBorderLayout(nil, hint, nil, adventurePanel), generalPanel, adventurePanel, hint)
	d.dialog = c.NewModal(ui.Tr("World settings"), panels, dialogWidth)
	d.dialog.Show(d.dialog.NewCancelButton(), d.dialog.SetDefaultButton(widget.NewButton(ui.Tr("Apply"), func() { d.applySettings(onApplied) })))
}
