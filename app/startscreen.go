package app

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/dialogs"
	"terrace/app/ui"
	"terrace/world/storage"
)

// worldListEntry is a row of the world list on the start screen or in the world selection dialog.
type worldListEntry struct {
	recentWorld
	statusText  string
	hasAutosave bool
	thumbnail   image.Image // may be nil
}

// getLogo returns the application's icon. The first call precedes the event loop; Fyne would decode a resource again
// on the UI thread for each use.
var getLogo = sync.OnceValue(func() image.Image {
	logo, _ := png.Decode(bytes.NewReader(ui.LoadAsset("icon.png").Content())) // the file is embedded
	return logo
})

func (w *window) showStartScreen() {
	logo := canvas.NewImageFromImage(getLogo())
	logo.SetMinSize(fyne.NewSquareSize(72))
	nameLabel := ui.NewHeading(appName)
	nameLabel.SizeName = theme.SizeNameHeadingText
	openButton := &widget.Button{Text: ui.Tr("Open a world…"), Icon: theme.FolderOpenIcon(), Importance: widget.HighImportance, OnTapped: w.browseToOpen}
	demoButton := widget.NewButtonWithIcon(ui.Tr("Try the demo world"), theme.MediaPlayIcon(), func() {
		if !w.IsInputBlocked() {
			w.openDemoWorld()
		}
	})
	leftColumn := container.NewVBox(
		container.NewBorder(nil, nil, container.NewCenter(logo), nil, ui.NewCompactVBox(nameLabel, ui.NewParagraph(ui.Tr("Reshape your Survivalcraft world.")))),
		ui.WithPadding(14, 0, 0, 0, ui.WithMinSize(0, 42, openButton)),
		ui.WithMinSize(0, 42, widget.NewButtonWithIcon(ui.Tr("Get from a phone")+"…", theme.UploadIcon(), w.receiveFromPhone)),
		ui.WithMinSize(0, 42, demoButton),
		ui.WithMinSize(0, 42, widget.NewButtonWithIcon(ui.Tr("New world…"), theme.ContentAddIcon(), w.showNewWorld)),
		ui.WithMinSize(0, 42, widget.NewButtonWithIcon(ui.Tr("Import a Minecraft world")+"…", theme.DownloadIcon(), w.browseForMinecraftWorld)),
		ui.WithCaptionSize(ui.NewParagraph(ui.Tr("You can also drop a .scworld file or a world's folder on this window."))),
	)
	worldList := container.NewVBox()
	rightColumn := container.NewBorder(ui.NewHeading(ui.Tr("Your worlds")), nil, nil, nil, container.NewVScroll(worldList))
	columns := ui.WithMinSize(780, 350, container.NewGridWithColumns(2, ui.WithPadding(0, 0, 0, 24, leftColumn), rightColumn))
	w.fyneWindow.SetContent(container.NewCenter(container.NewVBox(columns, ui.WithPadding(10, 6, 0, 0, widget.NewSeparator()), ui.WithMinSize(0, 130, dialogs.NewTransferGuide()))))
	w.refresh()

	recentWorlds := slices.Clone(w.settings.RecentWorlds)
	w.Runner.Enqueue(func() { // on the worker, since a recent world may be on a slow or unmounted drive
		entries := listWorlds(recentWorlds)
		w.Runner.Post(func() {
			if len(entries) == 0 {
				worldList.Add(ui.NewParagraph(ui.Tr("A .scworld file in your Downloads folder, on your desktop or in the game's Dropbox folder is listed here.")))
			}
			for _, entry := range entries {
				worldList.Add(newWorldRow(entry, func() {
					if !w.IsInputBlocked() {
						w.openWorld(entry.Path)
					}
				}))
			}
		})
	})
}

const maxTransferredWorldCount = 10

// listWorlds returns the worlds with autosaves, then the recent worlds, those of the installed game, and those in
// Dropbox, Downloads and Desktop, without duplicates. It omits a missing world unless it has backups.
func listWorlds(recentWorlds []recentWorld) []worldListEntry {
	var entries []worldListEntry
	addEntry := func(entry worldListEntry) {
		if slices.ContainsFunc(entries, func(otherEntry worldListEntry) bool { return otherEntry.Path == entry.Path }) {
			return
		}
		if _, err := os.Stat(entry.Path); err != nil {
			if backups, _, _ := storage.ListBackups(entry.Path); len(backups) > 0 {
				entries = append(entries, worldListEntry{recentWorld: recentWorld{entry.Path, filepath.Base(entry.Path)}, statusText: ui.Tr("The file is gone, but it has backups")})
			}
			return
		}
		if i := slices.IndexFunc(recentWorlds, func(r recentWorld) bool { return r.Path == entry.Path }); i >= 0 {
			entry.Name = recentWorlds[i].Name
		}
		entry.thumbnail = loadThumbnail(entry.Path)
		entries = append(entries, entry)
	}
	for _, autosave := range storage.ListAutosaves() {
		addEntry(worldListEntry{recentWorld: recentWorld{autosave.Path, ui.TruncateText(autosave.Name, 50)}, statusText: ui.Tr("Has unsaved edits: open it to recover them"), hasAutosave: true})
	}
	for _, r := range recentWorlds {
		addEntry(worldListEntry{recentWorld: r})
	}
	for _, installedWorld := range storage.FindInstalledWorlds() {
		addEntry(worldListEntry{recentWorld: recentWorld(installedWorld), statusText: ui.Tr("In the game on this computer")})
	}
	addNewest := func(foundWorlds []storage.FoundWorld, statusText string) {
		for _, foundWorld := range foundWorlds[:min(len(foundWorlds), maxTransferredWorldCount)] {
			addEntry(worldListEntry{recentWorld: recentWorld(foundWorld), statusText: statusText})
		}
	}
	addNewest(storage.FindDropboxWorlds(), ui.Tr("In the game's Dropbox folder"))
	addNewest(storage.FindTransferredWorlds(), "")
	return entries
}

func newWorldRow(entry worldListEntry, onTapped func()) fyne.CanvasObject {
	nameLabel, detailLabel := ui.NewTruncatedLabel(entry.Name), ui.WithCaptionSize(ui.NewTruncatedLabel(ui.FormatPath(entry.Path)))
	nameLabel.TextStyle.Bold = true
	detailLabel.Text = cmp.Or(entry.statusText, detailLabel.Text)
	if entry.hasAutosave {
		nameLabel.Text = fmt.Sprintf("%s (%s)", entry.Name, filepath.Base(entry.Path)) // statusText replaces the path, and copies of a world have the same name
		detailLabel.Importance = widget.WarningImportance
	}
	img := &canvas.Image{Image: entry.thumbnail, FillMode: canvas.ImageFillContain}
	if entry.thumbnail == nil {
		img.Image = getLogo()
	}
	img.SetMinSize(fyne.NewSquareSize(48))
	labelColumn := ui.NewCompactVBox(ui.WithPadding(2, -8, 0, 0, nameLabel), detailLabel)
	return container.NewStack(widget.NewButton("", onTapped), container.NewBorder(nil, nil, ui.WithPadding(4, 4, 4, 0, img), nil, labelColumn))
}
