package music_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/tools/music"
	"terrace/voxel"
	"terrace/voxel/electric"
)

func arrangeNotes(t *testing.T, version voxel.Version, options music.Options, notes ...music.Note) *music.Arrangement {
	t.Helper()
	arrangement, err := music.Arrange(&music.Song{Notes: notes}, options, version)
	worldtest.Must(t, err)
	return arrangement
}

func TestNoteGetsASoundOfItsVersion(t *testing.T) {
	for _, c := range []struct {
		version    voxel.Version
		note       music.Note
		outcome    music.Outcome
		instrument electric.Instrument
		key        int
	}{
		{voxel.Version24, music.Note{Key: 96}, music.Played, electric.Piano, 96},
		{voxel.Version24, music.Note{Key: 97}, music.MovedByOctaves, electric.Piano, 85},
		{voxel.Version24, music.Note{Key: 23}, music.MovedByOctaves, electric.Piano, 59},
		{voxel.Version24, music.Note{Key: 90, Program: 56}, music.Played, electric.Trumpet, 90},
		{voxel.Version23, music.Note{Key: 90, Program: 56}, music.MovedByOctaves, electric.Trumpet, 78},
		{voxel.Version24, music.Note{Key: 50, Program: 33}, music.Played, electric.Bass, 50},
		{voxel.Version22, music.Note{Key: 50, Program: 33}, music.Played, electric.LongPiano, 50},
		{voxel.Version23, music.Note{Key: 50, Program: 9}, music.MovedByOctaves, electric.Bell, 62},
		{voxel.Version24, music.Note{Key: 38, Channel: music.DrumChannel}, music.Played, electric.Drums, 38},
		{voxel.Version24, music.Note{Key: 35, Channel: music.DrumChannel}, music.MovedToSimilarDrum, electric.Drums, 36},
		{voxel.Version24, music.Note{Key: 71, Channel: music.DrumChannel}, music.DroppedWithoutSound, 0, 0},
		{voxel.Version24, music.Note{Key: 60, Program: 125}, music.DroppedWithoutSound, 0, 0},
	} {
		actual := arrangeNotes(t, c.version, music.Options{}, c.note, music.Note{Time: time.Second, Key: 60}).Notes[0]
		if actual.Outcome != c.outcome || actual.Sound != (music.Sound{Instrument: c.instrument, Key: c.key}) {
			t.Errorf("%+v: outcome = %d, sound = %+v", c, actual.Outcome, actual.Sound)
		}
	}
}

func TestThickChordKeepsMelodyAndBassAndReportsTheRest(t *testing.T) {
	notes := []music.Note{{Key: 48, Velocity: 1}, {Key: 95, Velocity: 1}, {Key: 107, TrackIndex: 1}}
	for i := range uint8(9) {
		notes = append(notes, music.Note{Key: 60 + i, Velocity: 100 - i})
	}
	a := arrangeNotes(t, voxel.Version24, music.Options{}, notes...)
	var keys []int
	for _, note := range a.Notes {
		if !note.Outcome.IsDropped() {
			keys = append(keys, note.Sound.Key)
		}
	}
	if expected := []int{95, 48, 60, 61, 62, 63, 64, 65}; !slices.Equal(keys, expected) {
		t.Errorf("keys = %v, expected %v", keys, expected)
	}
	expected := []string{
		"Notes played: 8 of 12.", "Moved by octaves into the game's range: 1.",
		"Dropped, as the same note sounds already: 1.", "Dropped, as too many sound at once: 3.",
	}
	if actual := message.FormatEnglish(a.FormatSummary()); !slices.Equal(actual, expected) {
		t.Errorf("summary = %q, expected %q", actual, expected)
	}
}

func TestFastNotesSpreadOverInstrumentsExceptForDrums(t *testing.T) {
	var notes []music.Note
	for i := range time.Duration(100) {
		notes = append(notes, music.Note{Time: i * 80 * time.Millisecond, Key: 60}, music.Note{Time: i * 80 * time.Millisecond, Key: 38, Channel: music.DrumChannel})
	}
	counts := map[music.Outcome]int{}
	for _, note := range arrangeNotes(t, voxel.Version24, music.Options{}, notes...).Notes {
		counts[note.Outcome]++
	}
	// In 7.92 s, one recording plays a burst of 7 and then 8 a second.
	if counts[music.MovedToSimilarInstrument] != 30 || counts[music.DroppedByRateLimit] != 30 {
		t.Errorf("counts by outcome = %v, expected 30 of each instrument beyond the limit", counts)
	}
}

func TestBeatFollowsTheSong(t *testing.T) {
	for _, c := range []struct {
		name              string
		getMilliseconds   func(noteIndex int) int
		keepsSpeed        bool
		expectedBeatSteps int
	}{
		{"exact", func(i int) int { return 300 * i }, false, 30},
		{"human timing", func(i int) int { return 300*i + i*7%15 }, false, 30},
		{"tempo doubles", func(i int) int { return 200*i + 200*min(i, 50) }, false, 20},
		{"a short run at the end", func(i int) int { return 200*i + 800*min(i, 97) }, false, 20},
		{"between two beats", func(i int) int { return 125 * i }, false, 12},
		{"between two beats, exact speed", func(i int) int { return 125 * i }, true, 8},
		{"slowing down", func(i int) int { return 200*i + i*i }, false, 8},
		{"too long for the shortest beat", func(i int) int { return 5900*i + i*i }, false, 16},
	} {
		var notes []music.Note
		for i := range 100 {
			notes = append(notes, music.Note{Time: time.Duration(c.getMilliseconds(i)) * time.Millisecond, Key: 60})
		}
		if actual := arrangeNotes(t, voxel.Version24, music.Options{KeepsSpeed: c.keepsSpeed}, notes...).GetBeatSteps(); actual != c.expectedBeatSteps {
			t.Errorf("%s: beat = %d steps, expected %d", c.name, actual, c.expectedBeatSteps)
		}
	}
}

func TestArrangeRefusesWhatNoMachinePlays(t *testing.T) {
	song := &music.Song{Notes: []music.Note{{Key: 60}, {Time: (music.MaxSeconds + 1) * time.Second, TrackIndex: 1, Program: 127}}}
	for _, c := range []struct {
		version  voxel.Version
		options  music.Options
		expected string
	}{
		{voxel.Version21, music.Options{EndSeconds: 1}, "2.2 or later"},
		{voxel.Version24, music.Options{}, "at most 600 seconds"},
		{voxel.Version24, music.Options{StartSeconds: 1, EndSeconds: music.MaxSeconds + 1}, "no notes"},
		{voxel.Version24, music.Options{MutedTracks: map[int]bool{0: true}}, "none of the sounds"},
	} {
		if _, err := music.Arrange(song, c.options, c.version); err == nil || !strings.Contains(err.Error(), c.expected) {
			t.Errorf("%+v: error = %v", c, err)
		}
	}
}

func TestFullChordKeepsMelodyAndBassBeforeDrums(t *testing.T) {
	notes := []music.Note{{Key: 36, Velocity: 1, Channel: music.DrumChannel}, {Key: 48, Velocity: 1}, {Key: 90, Velocity: 1}}
	for key := range uint8(music.MaxVoices) {
		notes = append(notes, music.Note{Key: 67 + key, Velocity: 100})
	}
	for _, note := range arrangeNotes(t, voxel.Version24, music.Options{}, notes...).Notes {
		if note.Velocity == 1 && note.Outcome.IsDropped() != (note.Key == 36) {
			t.Errorf("key %d has outcome %d", note.Key, note.Outcome)
		}
	}
}
