//go:build interop

package midi

import (
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"terrace/analysis/circuit"
	"terrace/dev/circuittest"
	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools/music"
	"terrace/voxel"
	"terrace/voxel/electric"
)

type referenceNote struct {
	Seconds                float64
	Key, Velocity, Channel uint8
}

func readReferenceNotes(t *testing.T, path string) (notes []referenceNote) {
	command := exec.Command("node", filepath.Join(samples.FindModuleRoot(t), "interop", "read-midi.js"), path)
	command.Stderr = t.Output()
	output, err := command.Output()
	worldtest.Must(t, err)
	worldtest.Must(t, json.Unmarshal(output, &notes))
	return notes
}

func TestInteropSamplesMatchMidiFile(t *testing.T) {
	for _, name := range []string{"bach_846.mid", "bach_format0.mid", "beat.mid", "TheEntertainer.mid"} {
		path := samples.GetPath(t, "music/"+name)
		song, err := Read(path)
		worldtest.Must(t, err)
		if !slices.EqualFunc(song.Notes, readReferenceNotes(t, path), func(a music.Note, b referenceNote) bool {
			return math.Abs(a.Time.Seconds()-b.Seconds) < 1e-6 && a.Key == b.Key && a.Velocity == b.Velocity && a.Channel == b.Channel
		}) {
			t.Errorf("the notes of %s differ from those of midi-file", name)
		}
	}
}

func TestInteropMachinePlaysBachAtItsPitchAndTime(t *testing.T) {
	const minShare, toleranceSeconds = 0.95, 0.0401
	path := samples.GetPath(t, "music/bach_846.mid")
	song, err := Read(path)
	worldtest.Must(t, err)
	arrangement, err := music.Arrange(song, music.Options{}, voxel.Version24)
	worldtest.Must(t, err)
	machine, err := arrangement.BuildMachine(true)
	worldtest.Must(t, err)
	simulator := circuit.NewSimulator(circuit.New(circuittest.NewStructureLayout(machine.Structure, voxel.Version24)), circuit.Options{})
	var playedNotes []circuit.Note
	simulator.OnNote = func(note circuit.Note) { playedNotes = append(playedNotes, note) }
	for range (song.GetLengthSeconds() + 2) * electric.StepsPerSecond {
		simulator.Step()
	}
	expectedNotes, matchCount := readReferenceNotes(t, path), 0
	offsetSeconds := float64(playedNotes[0].Step)/electric.StepsPerSecond - expectedNotes[0].Seconds
	for _, expected := range expectedNotes {
		index := slices.IndexFunc(playedNotes, func(note circuit.Note) bool {
			return note.Note == int(expected.Key) && math.Abs(float64(note.Step)/electric.StepsPerSecond-offsetSeconds-expected.Seconds) < toleranceSeconds
		})
		if index >= 0 {
			playedNotes = slices.Delete(playedNotes, index, index+1)
			matchCount++
		}
	}
	if float64(matchCount) < minShare*float64(len(expectedNotes)) {
		t.Errorf("%d of %d notes are played, expected a share of %v", matchCount, len(expectedNotes), minShare)
	}
	t.Logf("%d of %d notes are played in their own octave", matchCount, len(expectedNotes))
}
