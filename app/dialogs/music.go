package dialogs

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"maps"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/exchange"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/music"
	"terrace/world"
)

// musicDialog collects the options for a song, previews its arrangement, and puts its machine in the clipboard.
type musicDialog struct {
	Context
	song      *music.Song
	options   music.Options
	isPlaying bool
	// machine is that of the current options while placeButton is enabled.
	machine    music.Machine
	previewJob ui.LatestJob

	rollImage    *canvas.Image
	summaryLabel *widget.Label
	placeButton  *widget.Button
}

// The size of the piano roll.
const rollWidth, rollHeight = 640, 140

// ShowSongImport reads the song at path, and shows its options. It calls onLoaded once the machine is in the clipboard.
func ShowSongImport(c Context, format exchange.Format, path string, onLoaded func()) {
	ui.RunTask(c.Host, ui.Tr("Reading the file"), func(context.Context, world.Progress) (*music.Song, error) {
		if err := music.CheckVersion(c.Session.World.Catalogue().Version()); err != nil {
			return nil, err
		}
		return format.ReadSong(path)
	}, func(song *music.Song) {
		d := &musicDialog{Context: c, song: song}
		d.options = music.Options{MutedTracks: map[int]bool{}, EndSeconds: song.GetLengthSeconds()}
		d.showDialog(ui.FormatBaseName(path), onLoaded)
	}, nil)
}

func (d *musicDialog) showDialog(title string, onLoaded func()) {
	const summaryHeight = 96
	d.rollImage = &canvas.Image{ScaleMode: canvas.ImageScaleFastest}
	d.rollImage.SetMinSize(fyne.NewSize(0, rollHeight))
	d.summaryLabel = ui.NewParagraph("")
	content := ui.NewCompactVBox(d.rollImage, newRollLegend(), container.NewGridWithColumns(2, d.buildTrackList(), d.buildForm()),
		ui.WithMinSize(0, summaryHeight, container.NewVScroll(d.summaryLabel)))
	dialog := d.NewModal(title, content, ui.WideDialogWidth)
	dialog.OnClosed = d.previewJob.Cancel
	d.placeButton = dialog.NewDefaultCloseButton(ui.Tr("Choose a place"), func() {
		clip := exchange.NewMachineClip(d.machine)
		d.Session.Paste.Load(func(context.Context, world.Progress) (tools.Clip, message.Report, error) {
			return clip, message.Report{}, nil
		}, onLoaded)
	})
	d.updatePreview()
	dialog.Show(dialog.NewCancelButton(), d.placeButton)
}

func newRollLegend() fyne.CanvasObject {
	const swatchSize = 12
	legend := container.NewHBox()
	addEntry := func(noteColor color.Color, label string) {
		legend.Add(container.NewCenter(ui.NewSwatch(noteColor, swatchSize)))
		legend.Add(ui.WithCaptionSize(widget.NewLabel(label)))
	}
	addEntry(playedNoteColor, ui.Tr("Played notes"))
	addEntry(movedNoteColor, ui.Tr("Moved notes"))
	addEntry(droppedNoteColor, ui.Tr("Dropped notes"))
	return legend
}

func (d *musicDialog) buildTrackList() fyne.CanvasObject {
	const maxNameLength = 16
	list := ui.NewCompactVBox()
	for i, track := range d.song.Tracks {
		label := fmt.Sprintf("%d. %s", i+1, ui.Translate(track.FormatInstrument()))
		if track.Name != "" {
			label += " (" + ui.TruncateText(track.Name, maxNameLength) + ")"
		}
		isEnabled := true
		list.Add(ui.NewCheckBox(label, &isEnabled, func() {
			d.options.MutedTracks[i] = !isEnabled
			d.updatePreview()
		}))
	}
	return container.NewVScroll(list)
}

func (d *musicDialog) buildForm() fyne.CanvasObject {
	lengthSeconds := d.song.GetLengthSeconds()
	return ui.NewCompactVBox(
		d.NewNumberField(ui.Tr("Start, in seconds"), &d.options.StartSeconds, 0, lengthSeconds, d.updatePreview).Container,
		d.NewNumberField(ui.Tr("End, in seconds"), &d.options.EndSeconds, 1, max(lengthSeconds, 2), d.updatePreview).Container,
		ui.NewCheckBox(ui.Tr("Keep the exact speed"), &d.options.KeepsSpeed, d.updatePreview),
		ui.NewCheckBox(ui.Tr("Play when the world loads"), &d.isPlaying, d.updatePreview),
	)
}

func (d *musicDialog) updatePreview() {
	ctx := d.previewJob.Restart()
	d.placeButton.Disable()
	options, isPlaying, version := d.options, d.isPlaying, d.Session.World.Catalogue().Version()
	options.MutedTracks = maps.Clone(options.MutedTracks)
	d.Runner.EnqueuePreview(ctx, func(context.Context) func() {
		arrangement, err := music.Arrange(d.song, options, version)
		var machine music.Machine
		if err == nil {
			machine, err = arrangement.BuildMachine(isPlaying)
		}
		if err != nil {
			return func() { d.showPreview(drawPianoRoll(nil, 1, 1), ui.FormatError(err)) }
		}
		roll := drawPianoRoll(arrangement.Notes, rollWidth, rollHeight)
		return func() {
			d.showPreview(roll, formatStructureSummary(machine.Structure, append(arrangement.FormatSummary(), message.New("In the game, flip its switch marked PLAY."))))
			d.machine = machine
			d.placeButton.Enable()
		}
	})
}

func (d *musicDialog) showPreview(roll image.Image, summary string) {
	d.rollImage.Image = roll
	d.rollImage.Refresh()
	d.summaryLabel.SetText(summary)
}
