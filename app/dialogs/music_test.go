package dialogs

import (
	"image/color"
	"os"
	"path/filepath"
	"testing"
	"time"

	"terrace/analysis/circuit"
	"terrace/app/internal/uitest"
	"terrace/dev/circuittest"
	"terrace/dev/miditest"
	"terrace/dev/worldtest"
	"terrace/exchange"
	"terrace/tools/music"
	"terrace/voxel"
)

func TestSongImportLoadsAMachineForTheCheckedTracks(t *testing.T) {
	f, isLoaded := newFlatFixture(t), false
	path := filepath.Join(t.TempDir(), "scales.mid")
	worldtest.Must(t, os.WriteFile(path, miditest.EncodeScales(10), 0o666))
	ShowSongImport(f.dialogContext, exchange.Song, path, func() { isLoaded = true })
	f.WaitForText("Notes played: 20 of 20.")
	f.RequireCheckBox("1. Piano (Melody)").SetChecked(false)
	f.RequireCheckBox("2. Violins (Low)").SetChecked(false)
	f.WaitForText("have no notes")
	f.RequireCheckBox("Play when the world loads").SetChecked(true)
	f.RequireCheckBox("1. Piano (Melody)").SetChecked(true)
	f.WaitForText("Notes played: 10 of 10.")
	f.TapButton("Choose a place")
	f.WaitUntil("the clipboard", func() bool { return isLoaded })

	layout := circuittest.NewStructureLayout(f.dialogContext.Session.Paste.Clipboard().Clip.Structure, voxel.Version24)
	simulator, noteCount := circuit.NewSimulator(circuit.New(layout), circuit.Options{}), 0
	simulator.OnNote = func(circuit.Note) { noteCount++ }
	for range 500 {
		simulator.Step()
	}
	uitest.ExpectEqual(t, "note count", noteCount, 10)
}

func TestPianoRollColorsNotesByOutcome(t *testing.T) {
	roll := drawPianoRoll([]music.ArrangedNote{
		{Note: music.Note{Key: 62}},
		{Note: music.Note{Key: 70, Time: time.Second}, Beat: 1, Outcome: music.MovedByOctaves},
		{Note: music.Note{Key: 66, Time: 2 * time.Second}, Beat: 2, Outcome: music.DroppedByRateLimit},
	}, 100, 130)
	uitest.ExpectEqual(t, "played", roll.At(5, 105), color.RGBAModel.Convert(playedNoteColor))
	uitest.ExpectEqual(t, "moved", roll.At(50, 25), color.RGBAModel.Convert(movedNoteColor))
	uitest.ExpectEqual(t, "dropped", roll.At(95, 65), color.RGBAModel.Convert(droppedNoteColor))
}
