package dialogs

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world/gamestate"
)

// newWorldDialog collects the options of a new world and previews its terrain.
type newWorldDialog struct {
	*ui.Host
	options tools.NewWorldOptions
	dialog  *ui.Modal

	nameField, seedField  *ui.TextField
	isSeedNumeric         bool
	groundCell            voxel.Cell
	temperature, humidity int

	form, previewPanel *fyne.Container
	previewMap         *seedMap
	spawnLabel         *widget.Label
}

// ShowNewWorld shows the New world dialog, and passes the confirmed options to onCreate. It does nothing while
// input is blocked.
func ShowNewWorld(host *ui.Host, onCreate func(tools.NewWorldOptions)) {
	if host.IsInputBlocked() {
		return
	}
	d := &newWorldDialog{
		Host: host, options: tools.NewWorldOptions{Version: voxel.Version24, Size: tools.DefaultWorldSize, Level: 64, TerrainSettings: tools.TerrainSettings{BiomeSize: 1}},
		nameField: host.NewTextField("New World"), seedField: host.NewTextField(generateRandomSeed()),
		groundCell: voxel.Grass.Cell(), temperature: 12, humidity: 12, form: container.NewStack(),
	}
	d.seedField.OnChanged = func(string) { d.resetSpawn() }
	d.previewPanel = d.newPreviewPanel()
	d.dialog = host.NewModal(ui.Tr("New world"), container.NewBorder(nil, nil, nil, d.previewPanel, container.NewVBox(d.form)), ui.WideDialogWidth+160)
	d.rebuildForm()
	d.dialog.Show(d.dialog.NewCancelButton(), d.dialog.NewDefaultCloseButton(ui.Tr("Create"), func() { onCreate(d.collectOptions()) }))
	host.FocusField(d.nameField)
}

func generateRandomSeed() string { return strconv.Itoa(1 + rand.IntN(1_000_000)) }

func (d *newWorldDialog) newPreviewPanel() *fyne.Container {
	d.spawnLabel = ui.WithCaptionSize(ui.NewTruncatedLabel(""))
	d.previewMap = newSeedMap(d.Runner.Post, func(spawn voxel.ColumnPos) {
		d.options.Spawn = &spawn
		d.updateSpawnLabel()
	})
	return newZoomPanel(d.previewMap, d.spawnLabel, ui.Tr("Click where the player starts. Drag to look around."))
}

func (d *newWorldDialog) updateSpawnLabel() {
	text := ui.Trf("Start at %s", ui.FormatColumn(d.previewMap.spawn))
	if d.previewMap.generator.SampleColumn(d.previewMap.spawn).GroundY < d.collectOptions().Terrain().SeaLevel() {
		text = ui.Trf("Start on the shore nearest to %s", ui.FormatColumn(d.previewMap.spawn))
	}
	d.spawnLabel.SetText(text)
}

// collectOptions returns the entered options, and clears those that do not apply to the selected TerrainKind and
// Version.
func (d *newWorldDialog) collectOptions() tools.NewWorldOptions {
	options := d.options
	options.Name = strings.TrimSpace(d.nameField.Text)
	options.Ground, options.Climate = d.groundCell.ID(), voxel.NewClimate(d.temperature, d.humidity)
	options.Seed, options.SeedText = gamestate.ParseSeed(d.seedField.Text), ""
	if !d.isSeedNumeric {
		options.Seed, options.SeedText = gamestate.HashSeedText(d.seedField.Text), d.seedField.Text
	}
	options.IslandDepth = options.IslandWidth
	if options.TerrainKind != tools.GeneratedTerrain {
		options.Spawn = nil
	}
	if options.TerrainKind != tools.GeneratedTerrain || options.Version < voxel.Version21 {
		options.TerrainSettings = tools.TerrainSettings{}
	}
	return options
}

// resetSpawn clears the selected spawn point, which is specific to the previous terrain, and updates the preview.
func (d *newWorldDialog) resetSpawn() {
	d.options.Spawn = nil
	d.updatePreview()
}

func (d *newWorldDialog) updatePreview() {
	if options := d.collectOptions(); options.TerrainKind == tools.GeneratedTerrain {
		generator, spawn := options.Preview()
		d.previewMap.setTerrain(generator, options.Version, spawn)
		d.updateSpawnLabel()
	}
}

func (d *newWorldDialog) handleShapeChange() {
	const maxShoreWidth = 300 // maximum number of blocks that the shores add to IslandWidth
	d.previewMap.zoomLevel = defaultSeedZoomLevel
	if d.options.IslandWidth > 0 {
		d.previewMap.zoomLevel = bits.Len(uint((d.options.IslandWidth + min(maxShoreWidth, 2*d.options.IslandWidth)) / seedMapSize))
	}
	d.options.Spawn = nil
	_, d.previewMap.center = d.collectOptions().Preview()
	d.updatePreview()
}

func (d *newWorldDialog) rebuildForm() {
	rows := ui.NewForm()
	rows.AddRow(ui.Tr("Name"), d.nameField)
	rows.AddRow(ui.Tr("Survivalcraft version"), newVersionDropDown(&d.options.Version, d.rebuildForm))
	rows.AddRow(ui.Tr("Land"), ui.NewDropDown(&d.options.TerrainKind, d.rebuildForm,
		ui.NewOption(tools.GeneratedTerrain, ui.Tr("Natural, from a seed")), ui.NewOption(tools.FlatTerrain, ui.Tr("Flat")),
		ui.NewOption(tools.VoidTerrain, ui.Tr("Void, with a small platform"))))
	if d.options.TerrainKind == tools.GeneratedTerrain {
		d.addSeededRows(rows)
	} else {
		d.addFlatRows(rows)
	}
	ui.SetVisible(d.previewPanel, d.options.TerrainKind == tools.GeneratedTerrain)
	d.form.Objects = []fyne.CanvasObject{rows.Container}
	d.form.Refresh()
	d.resetSpawn()
	d.dialog.ResizeToContent()
}

func newVersionDropDown(version *voxel.Version, onChanged func()) *ui.DropDown {
	return ui.NewDropDown(version, onChanged,
		ui.NewOption(voxel.Version24, "2.4"), ui.NewOption(voxel.Version23, ui.Trf("%s or later", "2.3")), ui.NewOption(voxel.Version22, ui.Trf("%s or later", "2.2")),
		ui.NewOption(voxel.Version21, ui.Trf("%s or later", "2.1")), ui.NewOption(voxel.Version128, ui.Trf("%s or later", "1.28")))
}

func (d *newWorldDialog) addNumberRow(rows ui.Form, label string, value *int, minValue, maxValue int) {
	rows.AddRow(label, d.NewNumberField(label, value, minValue, maxValue, d.updatePreview).NewInlineLayout())
}

func (d *newWorldDialog) addSeededRows(rows ui.Form) {
	reseedButton := ui.NewFlatButton("", theme.ViewRefreshIcon(), func() { d.seedField.SetText(generateRandomSeed()) })
	rows.AddRow(ui.Tr("Seed"), container.NewBorder(nil, nil, nil, reseedButton, d.seedField))
	rows.AddRow("", ui.NewDropDown(&d.isSeedNumeric, d.resetSpawn,
		ui.NewOption(false, ui.Tr("As typed in the game")), ui.NewOption(true, ui.Tr("The number in a world's Details"))))
	if d.options.Version < voxel.Version21 {
		return
	}
	shapeOptions := []ui.Option[int]{ui.NewOption(0, ui.Tr("Continent"))}
	for _, islandWidth := range []int{50, 100, 200, 300, 400, 600, 800, 1000, 1500, 2000} {
		shapeOptions = append(shapeOptions, ui.NewOption(islandWidth, ui.Trf("Island, %d × %d blocks", islandWidth, islandWidth)))
	}
	rows.AddRow(ui.Tr("Shape"), ui.NewDropDown(&d.options.IslandWidth, d.handleShapeChange, shapeOptions...))
	d.addNumberRow(rows, ui.Tr("Sea level, ±"), &d.options.SeaOffset, -tools.MaxSeaOffset, tools.MaxSeaOffset)
	d.addNumberRow(rows, ui.Tr("Temperature, ±"), &d.options.TemperatureOffset, -tools.MaxClimateOffset, tools.MaxClimateOffset)
	d.addNumberRow(rows, ui.Tr("Humidity, ±"), &d.options.HumidityOffset, -tools.MaxClimateOffset, tools.MaxClimateOffset)
	var biomeSizeOptions []ui.Option[float32]
	for _, size := range []float32{0.25, 0.33, 0.5, 0.75, 1, 1.5, 2, 3, 4} {
		biomeSizeOptions = append(biomeSizeOptions, ui.NewOption(size, fmt.Sprintf("%v×", size)))
	}
	rows.AddRow(ui.Tr("Biome size"), ui.NewDropDown(&d.options.BiomeSize, d.updatePreview, biomeSizeOptions...))
}

func (d *newWorldDialog) addFlatRows(rows ui.Form) {
	if d.options.TerrainKind == tools.FlatTerrain {
		rows.AddRow(ui.Tr("Ground"), d.NewBlockPickerForVersion(d.options.Version).NewButton(&d.groundCell, isOpaqueNonContainer, nil))
	} else {
		d.addNumberRow(rows, ui.Tr("Size in blocks"), &d.options.Size, voxel.ChunkSide, 1024)
	}
	d.addNumberRow(rows, ui.Tr("Height"), &d.options.Level, 2, d.options.Version.Height()-4)
	d.addNumberRow(rows, ui.Tr("Temperature"), &d.temperature, 0, voxel.MaxClimate)
	d.addNumberRow(rows, ui.Tr("Humidity"), &d.humidity, 0, voxel.MaxClimate)
}

func isOpaqueNonContainer(block *voxel.Block) bool {
	return !block.Transparent && block.Kind != voxel.KindContainer
}
