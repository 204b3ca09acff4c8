package dialogs

import (
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/program"
)

// ShowAbout shows the version, the license and the disclaimers.
func ShowAbout(host *ui.Host) {
	host.ShowMessage("Terrace "+program.Version, strings.Join([]string{
		ui.Tr("An editor for Survivalcraft worlds. Free software under the MIT licence."),
		ui.Tr("Terrace is not made or endorsed by the makers of Survivalcraft or Minecraft. What it writes has not been tried in the official game or in Minecraft, so keep your original until you have played the result."),
		ui.Tr("The translations are model-made: an AI wrote them, so they may have mistakes."),
	}, "\n\n"), nil)
}

func formatShortcut(shortcut fyne.KeyboardShortcut) string {
	text := strings.ReplaceAll(string(shortcut.Key()), string(fyne.KeyReturn), "Enter")
	if shortcut.Mod()&fyne.KeyModifierShift != 0 {
		text = "Shift+" + text
	}
	switch {
	case shortcut.Mod()&fyne.KeyModifierShortcutDefault == 0:
		return text
	case runtime.GOOS == "darwin":
		return "Cmd+" + text
	}
	return "Ctrl+" + text
}

// ShowShortcuts lists the mouse controls and the keyboard shortcuts. It reads the latter from mainMenu, so that
// the list cannot become outdated.
func ShowShortcuts(host *ui.Host, mainMenu *fyne.MainMenu) {
	content := container.NewVBox()
	addSection := func(title string, columnCount int, pairs [][2]string) {
		grid := container.NewGridWithColumns(columnCount)
		for _, pair := range pairs {
			shortcutLabel := widget.NewLabelWithStyle(pair[0], fyne.TextAlignTrailing, fyne.TextStyle{Bold: true})
			grid.Add(ui.WithPadding(-4, -4, 0, 0, container.NewBorder(nil, nil, ui.WithMinSize(float32(210/columnCount), 0, shortcutLabel), nil, ui.NewTruncatedLabel(pair[1]))))
		}
		if len(pairs) > 0 {
			content.Add(ui.NewCompactVBox(ui.NewHeading(title), widget.NewSeparator(), ui.WithPadding(6, 6, 0, 0, grid)))
		}
	}
	addSection(ui.Tr("On the map"), 1, [][2]string{
		{ui.Tr("Left button"), ui.Tr("Use the tool")},
		{ui.Tr("Right button"), ui.Tr("Do the opposite")},
		{ui.Tr("Middle button, or Space"), ui.Tr("Drag the map; the arrow keys move it too")},
		{ui.Tr("Wheel"), ui.Tr("Zoom at the pointer")},
		{ui.Tr("Shift+click"), ui.Tr("Draw a straight line from the last stroke")},
		{ui.Tr("Alt+click or Ctrl+click"), ui.Tr("Pick a value from the map")},
		{"1–9", ui.Tr("Choose a block, while the tool places blocks")},
		{"Esc", ui.Tr("Cancel, or select nothing")},
	})
	horizontalKeys, upKey, downKey := ui.GetFlightKeyLabels()
	addSection(ui.Tr("In 3D"), 1, [][2]string{
		{horizontalKeys, ui.Trf("Fly. %s goes up, %s goes down, and Shift is faster", upKey, downKey)},
		{ui.Tr("Right button"), ui.Tr("Drag to look around; click to do the opposite")},
		{ui.Tr("Middle button, or Space"), ui.Tr("Drag to circle a place; with Shift, to slide")},
		{ui.Tr("Wheel"), ui.Tr("Go towards the pointer, or back")},
		{ui.Tr("Arrows, Page Up and Down"), ui.Tr("Shift the paste or the box; else turn")},
	})
	for _, menu := range mainMenu.Items {
		addSection(menu.Label, 2, listMenuShortcuts(menu))
	}
	dialog := host.NewModal(ui.Tr("Mouse and keys"), ui.WithMinSize(0, 440, container.NewVScroll(ui.WithPadding(0, 0, 0, 10, content))), ui.WideDialogWidth+60)
	dialog.Show(dialog.NewDefaultCloseButton(ui.Tr("Close"), nil))
}

// listMenuShortcuts returns a {shortcut, label} pair for each item of menu and its submenus that has a shortcut.
func listMenuShortcuts(menu *fyne.Menu) (pairs [][2]string) {
	for _, item := range menu.Items {
		if shortcut, ok := item.Shortcut.(fyne.KeyboardShortcut); ok {
			label, _, _ := strings.Cut(item.Label, ":")
			pairs = append(pairs, [2]string{formatShortcut(shortcut), strings.TrimSuffix(label, "…")})
		} else if item.ChildMenu != nil {
			pairs = append(pairs, listMenuShortcuts(item.ChildMenu)...)
		}
	}
	return pairs
}

// NewTransferGuide returns the three-step instructions for moving a world from the game to Terrace and back.
func NewTransferGuide() fyne.CanvasObject {
	newStep := func(title, text string) fyne.CanvasObject {
		return ui.NewCompactVBox(ui.WithPadding(0, -8, 0, 0, ui.NewHeading(title)), ui.WithCaptionSize(ui.NewParagraph(text)))
	}
	return container.NewGridWithColumns(3,
		newStep(ui.Tr("1. Out of the game"), ui.Tr("In the game's list of worlds, choose yours, then Upload. Bring the .scworld file here with “Get from a phone”, Dropbox or a cable.")),
		newStep(ui.Tr("2. Edit it here"), ui.Tr("Open the file, change the land and press Save. Terrace keeps a backup each time.")),
		newStep(ui.Tr("3. Back into the game"), ui.Tr("Choose File > Send to a phone, or put the file in Dropbox. The game takes it under Content, as a new world.")))
}

// ShowTransferGuide shows [NewTransferGuide] in a dialog.
func ShowTransferGuide(host *ui.Host) {
	text := ui.NewParagraph(ui.Tr("If the game is on this computer, you can open its world directly. Leave the world in the game first."))
	dialog := host.NewModal(ui.Tr("Getting a world out of the game and back"), container.NewVBox(NewTransferGuide(), text), ui.WideDialogWidth+60)
	dialog.Show(dialog.NewDefaultCloseButton(ui.Tr("Close"), nil))
}
