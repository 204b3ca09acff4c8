package midi

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"terrace/analysis/circuit"
	"terrace/dev/circuittest"
	"terrace/dev/miditest"
	"terrace/dev/worldtest"
	"terrace/tools/music"
	"terrace/voxel"
)

const (
	// tempoTrack doubles the speed after a quarter note, and selects program 40 for channel 1.
	tempoTrack = "\x00\xC1\x28\x64\xFF\x51\x03\x03\xD0\x90"
	noteTrack  = "\x00\xFF\x03\x04Tune\x00\x91\x3C\x40\x64\x81\x3C\x00\x00\x91\x3E\x41\x64\x99\x26\x7F"
)

func encodeValidFile() []byte {
	return miditest.EncodeFile(1, tempoTrack+miditest.EndOfTrack, noteTrack+miditest.EndOfTrack)
}

func TestVariantsOfAFileGiveTheSameSong(t *testing.T) {
	expected := &music.Song{
		Tracks: []music.Track{{Name: "Tune", NoteCount: 2, Program: 40}, {Name: "Tune", NoteCount: 1, IsDrums: true}},
		Notes: []music.Note{
			{Key: 60, Velocity: 64, Channel: 1, Program: 40},
			{Time: 500 * time.Millisecond, Key: 62, Velocity: 65, Channel: 1, Program: 40},
			{Time: 750 * time.Millisecond, TrackIndex: 1, Key: 38, Velocity: 127, Channel: 9},
		},
	}
	const headerSize = 14
	valid := encodeValidFile()
	for name, data := range map[string][]byte{
		"valid":                  valid,
		"RIFF":                   slices.Concat([]byte("RIFF\x00\x01\x00\x00RMIDdata\x60\x00\x00\x00"), valid, []byte("LIST\x00\x00\x00\x00")),
		"trailing bytes":         slices.Concat(valid, []byte("\x1A\x1A\x00")),
		"unknown chunk":          slices.Concat(valid[:headerSize], []byte("XFIH\x00\x00\x00\x02ab"), valid[headerSize:]),
		"no end of track":        miditest.EncodeFile(1, tempoTrack, noteTrack),
		"end of track cut off":   valid[:len(valid)-len(miditest.EndOfTrack)],
		"padding after the end":  miditest.EncodeFile(1, tempoTrack+miditest.EndOfTrack+"\x00\x00\x00", noteTrack),
		"tempo in a later track": miditest.EncodeFile(1, noteTrack, tempoTrack),
		"format 0, running status across a lyric and a sysex": miditest.EncodeFile(0,
			"\x00\xFF\x03\x04Tune\x00\xC1\x28\x00\x91\x3C\x40\x64\x3C\x00\x00\xFF\x05\x02la\x00\xF0\x01\xF7\x00\x3E\x41\x00\xFF\x51\x03\x03\xD0\x90\x64\x99\x26\x7F"),
	} {
		if actual, err := decodeSong(data); err != nil || !reflect.DeepEqual(actual, expected) {
			t.Errorf("%s: song = %+v, error = %v", name, actual, err)
		}
	}
}

func TestTimecodeDivisionIgnoresTempo(t *testing.T) {
	data := encodeValidFile()
	copy(data[12:], "\xE7\x28") // 25 frames of 40 ticks
	song, err := decodeSong(data)
	worldtest.Must(t, err)
	if actual := song.Notes[2].Time; actual != 200*time.Millisecond {
		t.Errorf("time = %v, expected 200ms", actual)
	}
}

func TestInvalidFileGivesItsCause(t *testing.T) {
	const note = "\x00\x90\x3C\x40"
	valid := encodeValidFile()
	for _, c := range []struct {
		data     []byte
		expected string
	}{
		{nil, "not a MIDI file"},
		{slices.Concat(valid[:12], []byte{0, 0}, valid[14:]), "not a MIDI file"},
		{valid[:10], "end of the song is missing"},
		{valid[:len(valid)-10], "end of the song is missing"},
		{miditest.EncodeFile(2, note), "format 2"},
		{miditest.EncodeFile(1, tempoTrack), "no notes"},
		{miditest.EncodeFile(1, note, "\x00\x3C\x40"), "track 2 is damaged"},
		{miditest.EncodeFile(0, "\x00\x90\x3C\x90"), "track 1 is damaged"},
		{miditest.EncodeFile(0, note+"\x00\xFF\x01\xFF\xFF\xFF\x7F"), "track 1 is damaged"},
		{miditest.EncodeFile(0, "\xFF\xFF\xFF\x7F\x90\x3C\x40"), "24 hours"},
		{miditest.EncodeFile(0, strings.Repeat(note, maxNoteCount+1)), "200,000 notes"},
		{miditest.EncodeFile(1, slices.Repeat([]string{note}, maxTrackCount+1)...), "256 tracks"},
		{make([]byte, maxFileSize+1), "8 MiB"},
	} {
		if _, err := decodeSong(c.data); err == nil || !strings.Contains(err.Error(), c.expected) {
			t.Errorf("error = %v, expected %q", err, c.expected)
		}
	}
}

// FuzzMachinePlaysEveryArrangedNote covers the path from the bytes of a file to the simulated machine.
func FuzzMachinePlaysEveryArrangedNote(f *testing.F) {
	f.Add(encodeValidFile(), false)
	f.Add(miditest.EncodeScales(20), true)
	f.Add(miditest.EncodeFile(0, noteTrack+"\xFF\x7F\x3C\x40\x03\x26\x40"), true)
	f.Fuzz(func(t *testing.T, data []byte, isOldVersion bool) {
		song, err := decodeSong(data)
		if err != nil {
			return
		}
		version := voxel.Version24
		if isOldVersion {
			version = voxel.Version22
		}
		arrangement, err := music.Arrange(song, music.Options{}, version)
		if err != nil {
			return
		}
		machine, err := arrangement.BuildMachine(true)
		worldtest.Must(t, err)
		balances := map[music.Sound]int{}
		for _, note := range arrangement.Notes {
			if !note.Outcome.IsDropped() {
				balances[note.Sound]++
			}
		}
		simulator := circuit.NewSimulator(circuit.New(circuittest.NewStructureLayout(machine.Structure, version)), circuit.Options{})
		simulator.OnNote = func(note circuit.Note) { balances[music.Sound{Instrument: note.Instrument, Key: note.Note}]-- }
		for range (arrangement.Notes[len(arrangement.Notes)-1].Beat + 20) * arrangement.GetBeatSteps() {
			simulator.Step()
		}
		for sound, balance := range balances {
			if balance != 0 {
				t.Errorf("%+v: arranged minus played = %d, expected 0", sound, balance)
			}
		}
	})
}
