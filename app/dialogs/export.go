package dialogs

import (
	"context"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/exchange"
	"terrace/exchange/phonelink"
	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/world"
)

// exportDialog collects the options of a Minecraft export and previews its conversion losses.
type exportDialog struct {
	Context
	dialog      *ui.Modal
	purpose     exchange.Purpose
	formatIndex int // index into the table of export formats
	choiceIndex int // index of the selected option of Format.Export.Choice
	scope       string
	fillsGaps   bool
	// omitsDeepGround limits the export of a selected build to the height range that Copy would use.
	omitsDeepGround                      bool
	deepGroundCheckBox, fillGapsCheckBox fyne.CanvasObject
	mappingPath                          string
	formatRows                           *fyne.Container // the rows that depend on formatIndex
	mappingRow                           *fyne.Container
	areaLabel                            *widget.Label // states the exported area
	reportView                           *ui.ReportView
	confirmButton                        *widget.Button
	isPreviewed                          bool // true if the preview has completed for the current options
	previewJob                           ui.LatestJob
}

// ShowExport shows the dialog that exports terrain to a Minecraft format.
func ShowExport(c Context) {
	d := &exportDialog{Context: c, fillsGaps: true, omitsDeepGround: true, formatRows: container.NewStack(), mappingRow: container.NewStack(), reportView: ui.NewReportView()}
	d.formatIndex = max(slices.IndexFunc(exchange.Exports(), func(f exchange.Format) bool { return string(f.Export.Kind) == c.Session.Tools.Export }), 0)
	d.purpose = exchange.Exports()[d.formatIndex].Export.Purpose
	if selection := c.Session.Selection; selection.IsActive() && (selection.BuildsOnly || selection.Cells != nil) && d.purpose != exchange.PasteAsBuild {
		d.purpose = exchange.PasteAsBuild
		d.formatIndex = d.listFormatIndices()[0]
	}
	purposeControl := ui.NewSegmentedControl(&d.purpose, func() {
		d.formatIndex = d.listFormatIndices()[0]
		d.handleFormatChange()
	}, ui.NewOption(exchange.PlayInBedrock, ui.Tr("Phone, tablet or console")), ui.NewOption(exchange.PlayInJava, ui.Tr("Java on a computer")),
		ui.NewOption(exchange.PasteAsBuild, ui.Tr("A build to paste")))
	commonRows := ui.NewForm()
	commonRows.AddRow(ui.Tr("Land"), newScopeDropDown(c, &d.scope, d.updatePreview))
	d.areaLabel = ui.WithCaptionSize(ui.NewParagraph(""))
	commonRows.AddRow("", ui.WithPadding(-6, -6, 0, 0, ui.WithMinSize(0, 44, d.areaLabel)))
	d.deepGroundCheckBox = ui.NewCheckBox(ui.Tr("Leave out the deep ground"), &d.omitsDeepGround, d.updatePreview)
	d.fillGapsCheckBox = ui.NewCheckBox(ui.Tr("Fill the gaps with predicted land"), &d.fillsGaps, d.updatePreview)
	commonRows.AddRow("", container.NewStack(d.fillGapsCheckBox, d.deepGroundCheckBox))
	commonRows.AddRow(ui.Tr("Block mapping"), d.mappingRow)
	d.setMappingPath("")
	settingsPanel := container.NewVBox(ui.WithMinSize(0, 40, purposeControl.Container), d.formatRows, commonRows.Container, ui.WithPadding(0, -8, 0, 0, ui.NewHeading(ui.Tr("What will be different"))))
	d.dialog = c.NewModal(ui.Tr("Export to Minecraft"), container.NewBorder(settingsPanel, nil, nil, nil, d.reportView.Scroll), ui.WideDialogWidth)
	d.dialog.PreferredHeight = 600
	d.dialog.OnClosed = d.previewJob.Cancel
	d.confirmButton = d.dialog.SetDefaultButton(widget.NewButton(ui.Tr("Export…"), d.browseAndExport))
	d.rebuildFormatRows()
	d.dialog.Show(d.dialog.NewCancelButton(), d.confirmButton)
}

// listFormatIndices returns the indices of the export formats for d.purpose. The pack format, which works on phones,
// is first.
func (d *exportDialog) listFormatIndices() (indices []int) {
	for i, format := range exchange.Exports() {
		if format.Export.Purpose == d.purpose && format.Export.Kind == minecraft.FormatPack {
			indices = slices.Insert(indices, 0, i)
		} else if format.Export.Purpose == d.purpose {
			indices = append(indices, i)
		}
	}
	return indices
}

func (d *exportDialog) handleFormatChange() {
	d.choiceIndex = 0
	d.rebuildFormatRows()
}

func (d *exportDialog) rebuildFormatRows() {
	rows, setting := ui.NewForm(), exchange.Exports()[d.formatIndex].Export.Choice
	var formatOptions []ui.Option[int]
	for _, i := range d.listFormatIndices() {
		formatOptions = append(formatOptions, ui.NewOption(i, ui.Tr(exchange.Exports()[i].Export.Label)))
	}
	if len(formatOptions) > 1 {
		rows.AddRow(ui.Tr("Kind of file"), ui.NewDropDown(&d.formatIndex, d.handleFormatChange, formatOptions...))
	}
	if setting.Key != "" {
		rows.AddRow(ui.Tr(setting.Label), ui.NewDropDown(&d.choiceIndex, d.updatePreview, ui.ListChoiceOptions(setting, d.Session.World.Catalogue().Version())...))
	}
	d.formatRows.Objects = []fyne.CanvasObject{rows.Container}
	d.formatRows.Refresh()
	d.updatePreview()
}

func (d *exportDialog) setMappingPath(path string) {
	d.mappingPath = path
	d.mappingRow.Objects = []fyne.CanvasObject{d.newMappingControl()}
	d.mappingRow.Refresh()
}

func (d *exportDialog) newMappingControl() fyne.CanvasObject {
	selectMapping := func(path string) {
		d.setMappingPath(path)
		d.updatePreview()
	}
	if d.mappingPath != "" {
		return container.NewBorder(nil, nil, nil, widget.NewButton(ui.Tr("Use Terrace's own"), func() { selectMapping("") }), ui.NewTruncatedLabel(ui.FormatBaseName(d.mappingPath)))
	}
	return container.NewBorder(nil, nil, nil, widget.NewButton(ui.Tr("Use my own file…"), func() {
		d.ShowFileBrowser(ui.FileBrowserOptions{Kind: ui.BlockMappingFiles, Title: ui.Tr("Block mapping"), ConfirmLabel: ui.Tr("Open"), Extensions: []string{".txt", ".map"}}, selectMapping)
	}), ui.NewTruncatedLabel(ui.Tr("Terrace's own")))
}

// newRequest returns the export request for the current options.
func (d *exportDialog) newRequest() (request exchange.ExportRequest, err error) {
	format := exchange.Exports()[d.formatIndex]
	request = exchange.ExportRequest{
		World: d.Session.World, Format: format, Values: spec.Values{format.Export.Choice.Key: d.choiceIndex},
		SavedOnly: !d.fillsGaps, MappingFile: d.mappingPath, Overwrite: true, // the file browser confirms an overwrite
	}
	switch d.scope {
	case scopeSelection:
		request.Terrain = d.Session.Selection.Selection
		if d.isSelectedBuild() && d.omitsDeepGround {
			region, terrain := d.Session.Selection.Region, d.Session.VisibleTerrain()
			request.CopyClip = func(ctx context.Context) (tools.Clip, error) { return region.Copy(ctx, request.World, terrain, nil) }
		}
	case scopeView:
		request.Terrain, err = tools.SelectArea(d.Camera.Area())
	}
	return request, err
}

func (d *exportDialog) isSelectedBuild() bool {
	return d.purpose == exchange.PasteAsBuild && d.scope == scopeSelection
}

func (d *exportDialog) showLosses(text string, report message.Report, err error) {
	ui.SetEnabled(d.confirmButton, err == nil)
	if err != nil {
		text, report = ui.FormatError(err), message.Report{}
	}
	d.reportView.SetReport(text, report)
}

func (d *exportDialog) updatePreview() {
	ctx := d.previewJob.Restart()
	d.isPreviewed = false
	ui.SetVisible(d.deepGroundCheckBox, d.isSelectedBuild())
	ui.SetVisible(d.fillGapsCheckBox, !d.isSelectedBuild())
	request, err := d.newRequest()
	d.showLosses(ui.Tr("Looking through the land…"), message.Report{}, err)
	d.areaLabel.SetText("")
	if err != nil {
		return
	}
	if copyClip := request.CopyClip; copyClip != nil { // the description and the preview share one copy
		getClip := sync.OnceValues(func() (tools.Clip, error) { return copyClip(ctx) })
		request.CopyClip = func(context.Context) (tools.Clip, error) { return getClip() }
	}
	go func() {
		areaText, _ := describeExportArea(ctx, request) // Preview returns the same error
		d.Runner.Post(func() {
			if ctx.Err() == nil {
				d.areaLabel.SetText(areaText)
			}
		})
		report, err := request.Preview(ctx)
		d.Runner.Post(func() {
			if ctx.Err() != nil {
				return
			}
			d.isPreviewed = true
			summary := ui.Trf("Chunks: %d.", report.Chunks)
			if d.purpose == exchange.PasteAsBuild && !d.isSelectedBuild() {
				summary += " " + ui.Tr("It has all the ground down to the bottom. To send only a building, select it first.")
			}
			d.showLosses(summary, request.Describe(report), err)
		})
	}()
}

// newExportBrowserOptions returns file browser options with the default name and directory for format.
func newExportBrowserOptions(format exchange.Format, worldName string) ui.FileBrowserOptions {
	name := ui.SanitizeFileName(worldName)
	options := ui.FileBrowserOptions{Kind: ui.FileKind("export-" + format.Export.Kind), Title: ui.Tr("Export to Minecraft"), ConfirmLabel: ui.Tr("Export"), DefaultName: strings.TrimSpace(name + " " + format.Export.Suffix)}
	if len(format.Extensions) > 0 {
		options.CompleteName = func(name string) string { return ui.EnsureExtension(name, format.Extensions[0]) }
	}
	options.FindDirectory, options.NameInFoundDirectory = format.Export.FindDirectory, name
	return options
}

func (d *exportDialog) browseAndExport() {
	d.dialog.Close()
	request, _ := d.newRequest() // an error disables the Export button
	d.Session.Tools.Export = string(request.Format.Export.Kind)
	d.ShowFileBrowser(newExportBrowserOptions(request.Format, request.World.Info().Name), func(path string) {
		ui.RunTask(d.Host, ui.Tr("Exporting"), func(ctx context.Context, progress world.Progress) (minecraft.Report, error) {
			request.Progress = progress
			return request.Write(ctx, path)
		}, func(report minecraft.Report) {
			var unseenReport message.Report
			if !d.isPreviewed {
				unseenReport = request.Describe(report)
			}
			d.showResult(path, request.Format, unseenReport)
		}, nil)
	})
}

func (d *exportDialog) showResult(path string, format exchange.Format, report message.Report) {
	text := strings.ReplaceAll(ui.Tr(format.Export.Instructions), "NAME", minecraft.StructureName(path))
	content := ui.NewScrollableText(strings.TrimSpace(path + "\n" + text))
	if !report.IsEmpty() {
		view := ui.NewReportView()
		defer view.SetReport("", report) // once its width is known
		content = container.NewVBox(content, ui.WithMinSize(0, 220, view.Scroll))
	}
	dialog := d.NewModal(ui.Tr("Exported"), content, ui.DefaultDialogWidth)
	var buttons []fyne.CanvasObject
	if len(format.Extensions) > 0 { // the others are directories
		buttons = append(buttons, dialog.NewCloseButton(ui.Tr("Send to a phone"), func() {
			ShowPhoneDownload(d.Host, phonelink.Download{Path: path, Instructions: text}, nil)
		}))
	}
	dialog.Show(append(buttons, dialog.NewCloseButton(ui.Tr("Show the folder"), func() {
		directory := &url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Dir(path)), "/")}
		if fyne.CurrentApp().OpenURL(directory) != nil {
			d.ShowMessage(ui.Tr("That did not work"), ui.Trf("No program here can show a folder. The export is at %s", path), nil)
		}
	}), dialog.NewDefaultCloseButton(ui.Tr("OK"), nil))...)
}
