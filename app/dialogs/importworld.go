package dialogs

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/exchange"
	"terrace/minecraft"
	"terrace/render/tile"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// ImportTargets holds the window's handlers for a Minecraft import. CreateWorld and Paste must call releaseSource
// when they no longer need the source world.
type ImportTargets struct {
	// ConfirmReplace calls onConfirmed unless the user chooses to keep the open world.
	ConfirmReplace func(onConfirmed func())
	CreateWorld    func(request exchange.WorldImport, releaseSource func())
	// Paste is nil if no world is open.
	Paste func(source *exchange.MinecraftWorld, area voxel.Area, releaseSource func())
}

// worldImportDialog collects the area and the options of a Minecraft world import.
type worldImportDialog struct {
	*ui.Host
	ImportTargets
	request exchange.WorldImport
	isPaste bool
	// yOffset is the value of offsetField. It follows the preview until the user changes it.
	yOffset int

	dialog                         *ui.Modal
	overviewMap                    *areaMap
	nameField                      *ui.TextField
	newWorldRows                   fyne.CanvasObject
	offsetField                    *ui.NumberField
	sizeLabel                      *widget.Label
	reportView                     *ui.ReportView
	resetOffsetButton              *ui.Button
	selectAllButton, confirmButton *widget.Button
	previewJob                     ui.LatestJob
}

// BrowseForMinecraftWorld shows a file browser for Minecraft worlds, starting in Minecraft's saves directory.
func BrowseForMinecraftWorld(host *ui.Host, onSelected func(path string)) {
	options := ui.FileBrowserOptions{Kind: ui.MinecraftImportFiles, Title: ui.Tr("Import a Minecraft world"), ConfirmLabel: ui.Tr("Open"), IsWorld: minecraft.IsWorld, FindDirectory: minecraft.SavesFolder}
	host.ShowFileBrowser(options, onSelected)
}

// ShowWorldImport opens the Minecraft world at path, and then shows the import dialog.
func ShowWorldImport(host *ui.Host, path string, targets ImportTargets) {
	d := &worldImportDialog{Host: host, ImportTargets: targets}
	var overview *tile.Overview
	ui.RunTask(host, ui.Tr("Import a Minecraft world"), func(ctx context.Context, _ world.Progress) (*exchange.MinecraftWorld, error) {
		source, err := exchange.OpenMinecraft(ctx, path)
		if err == nil {
			overview = tile.NewOverview(source.Chunks(), source.ReadChunk)
		}
		return source, err
	}, func(source *exchange.MinecraftWorld) {
		d.request = exchange.WorldImport{Source: source, Version: voxel.Version24, AddsOres: source.NeedsOres()}
		d.showDialog(overview)
	}, nil)
}

func (d *worldImportDialog) showDialog(overview *tile.Overview) {
	const formWidth, chromeHeight = 430, 230 // what the rest of the dialog needs beside and below the map
	windowSize := d.Canvas.Size()
	d.overviewMap, d.reportView = newAreaMap(d.Runner.Post, overview, d.request.Source.Spawn, d.setArea), ui.NewReportView()
	d.overviewMap.side = max(min(areaMapSize, windowSize.Width-formWidth, windowSize.Height-chromeHeight), areaMapSize/3)
	header := container.NewVBox()
	if d.Paste != nil {
		header.Add(ui.NewSegmentedControl(&d.isPaste, d.updatePreview, ui.NewOption(false, ui.Tr("As a new world")), ui.NewOption(true, ui.Tr("Paste a part here"))).Container)
	}
	d.newWorldRows = d.newWorldForm()
	header.Add(d.newWorldRows)
	header.Add(ui.WithPadding(0, -8, 0, 0, ui.NewHeading(ui.Tr("What will be different"))))
	form := container.NewBorder(header, nil, nil, nil, d.reportView.Scroll)
	d.dialog = d.NewModal(ui.Tr("Import a Minecraft world"), container.NewBorder(nil, nil, nil, d.newMapPanel(), form), ui.WideDialogWidth+200)
	d.dialog.PreferredHeight = 580
	d.dialog.Dismiss = func() {
		d.closeDialog()
		d.releaseSource()
	}
	d.confirmButton = d.dialog.SetDefaultButton(widget.NewButton(ui.Tr("Import"), d.startImport))
	d.dialog.Show(d.dialog.NewCancelButton(), d.confirmButton)
	d.overviewMap.fitArea(d.request.Source.FindMainArea())
	d.updatePreview()
}

func (d *worldImportDialog) newWorldForm() fyne.CanvasObject {
	const maxYOffset = 320
	rows := ui.NewForm()
	d.nameField = d.NewTextField(exchange.SanitizeWorldName(d.request.Source.Name))
	rows.AddRow(ui.Tr("Name"), d.nameField)
	rows.AddRow(ui.Tr("Survivalcraft version"), newVersionDropDown(&d.request.Version, d.updatePreview))
	d.offsetField = d.NewNumberField(ui.Tr("Move it up by"), &d.yOffset, -maxYOffset, maxYOffset, func() {
		d.request.YOffset = new(d.yOffset)
		d.updatePreview()
	})
	d.resetOffsetButton = ui.NewFlatButton("", theme.ContentUndoIcon(), func() {
		d.request.YOffset = nil
		d.updatePreview()
	})
	rows.AddRow(ui.Tr("Move it up by"), container.NewBorder(nil, nil, nil, d.resetOffsetButton, d.offsetField.NewInlineLayout()))
	oreCheckBox := ui.NewCheckBox(ui.Tr("Add Survivalcraft's ores"), &d.request.AddsOres, d.updatePreview)
	return ui.NewCompactVBox(rows.Container, oreCheckBox)
}

func (d *worldImportDialog) newMapPanel() fyne.CanvasObject {
	d.sizeLabel, d.selectAllButton = ui.WithCaptionSize(ui.NewTruncatedLabel("")), widget.NewButton(ui.Tr("Take all"), func() { d.setArea(voxel.Area{}) })
	hint := ui.Tr("Drag to choose an area. Click to move the map. The red dot is the spawn point.")
	return newZoomPanel(d.overviewMap, d.sizeLabel, hint, d.selectAllButton)
}

func (d *worldImportDialog) setArea(area voxel.Area) {
	d.request.Area = area
	d.overviewMap.setArea(area)
	d.updatePreview()
}

func (d *worldImportDialog) updatePreview() {
	d.previewJob.Cancel()
	request, area := d.request, d.request.Area
	ui.SetVisible(d.newWorldRows, !d.isPaste)
	ui.SetEnabled(d.resetOffsetButton, request.YOffset != nil)
	ui.SetEnabled(d.selectAllButton, !area.Empty())
	ui.SetEnabled(d.confirmButton, !d.isPaste || !area.Empty())
	d.sizeLabel.SetText(ui.Trf("All of it. Chunks: %d", len(request.Source.Chunks())))
	if !area.Empty() {
		d.sizeLabel.SetText(ui.Trf("%d × %d blocks from %s", area.Width, area.Depth, ui.FormatColumn(area.Min)))
	}
	if d.isPaste {
		d.reportView.SetText(ui.Tr("Drag on the map around what you want. You get the land and all that is on it, without the deep ground. You see what is different before you place it."))
		return
	}
	ctx := d.previewJob.Restart()
	d.reportView.SetText(ui.Tr("Looking through the land…"))
	go func() {
		summary, err := request.Preview(ctx, nil)
		d.Runner.Post(func() {
			if ctx.Err() == nil {
				d.showSummary(summary, err)
			}
		})
	}()
}

func (d *worldImportDialog) showSummary(summary exchange.ImportSummary, err error) {
	ui.SetEnabled(d.confirmButton, err == nil)
	if err != nil {
		d.reportView.SetText(ui.FormatError(err))
		return
	}
	d.yOffset = summary.YOffset
	d.offsetField.SyncValue()
	d.reportView.SetReport("", summary.Report)
}

func (d *worldImportDialog) closeDialog() {
	d.previewJob.Cancel()
	d.overviewMap.renderJob.Cancel()
	d.dialog.Close()
}

// releaseSource closes the source world on the worker. It ignores errors: a later import removes leftover
// temporary files.
func (d *worldImportDialog) releaseSource() {
	d.Runner.Enqueue(func() { _ = d.request.Source.Close() })
}

func (d *worldImportDialog) startImport() {
	d.request.Name = strings.TrimSpace(d.nameField.Text)
	if err := gamestate.ValidateName(d.request.Name); err != nil && !d.isPaste {
		d.ShowError(err)
		return
	}
	if d.isPaste {
		d.closeDialog()
		d.Paste(d.request.Source, d.request.Area, d.releaseSource)
		return
	}
	d.ConfirmReplace(func() {
		d.closeDialog()
		d.CreateWorld(d.request, d.releaseSource)
	})
}
