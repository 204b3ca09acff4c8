package music_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"terrace/analysis/circuit"
	"terrace/dev/circuittest"
	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/exchange/midi"
	"terrace/tools/music"
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/voxel/placement"
)

// generateSong returns chordCount chords, interval apart, of chordSize random notes of a piano, strings and drums.
func generateSong(chordCount, chordSize int, interval time.Duration) *music.Song {
	song, random := new(music.Song), rand.New(rand.NewPCG(1, 2))
	for i := range chordCount * chordSize {
		note := music.Note{Time: time.Duration(i/chordSize) * interval, Key: uint8(30 + random.IntN(75)), Velocity: 64}
		switch i % chordSize {
		case 1:
			note.Program = 48
		case 2:
			note.Channel, note.Key = music.DrumChannel, uint8(35+random.IntN(17))
		}
		song.Notes = append(song.Notes, note)
	}
	return song
}

// runForEachSong runs test on synthetic songs at the limits of both layouts, and on the samples.
func runForEachSong(t *testing.T, test func(*testing.T, *music.Arrangement)) {
	runSong := func(t *testing.T, song *music.Song) {
		arrangement, err := music.Arrange(song, music.Options{}, voxel.Version24)
		worldtest.Must(t, err)
		test(t, arrangement)
	}
	for _, c := range []struct{ chordCount, chordSize, milliseconds int }{
		{1, 1, 80}, {20, 3, 1000}, {252, 3, 80}, {252, 4, 200}, {253, 1, 80}, {478, 3, 500}, {300, 12, 160}, {4078, 3, 80},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			runSong(t, generateSong(c.chordCount, c.chordSize, time.Duration(c.milliseconds)*time.Millisecond))
		})
	}
	for _, name := range []string{"bach_846.mid", "bach_format0.mid", "beat.mid", "TheEntertainer.mid"} {
		t.Run(name, func(t *testing.T) {
			song, err := midi.Read(samples.GetPath(t, "music/"+name))
			worldtest.Must(t, err)
			runSong(t, song)
		})
	}
}

// recorder simulates a machine and collects its notes.
type recorder struct {
	*circuit.Simulator
	music.Machine
	notes, expectedNotes []circuit.Note
	// songSteps is long enough for the song and for a wrap of the counters after it.
	songSteps int
}

func newRecorder(t *testing.T, a *music.Arrangement, isPlaying bool, shuffleSeed uint64) *recorder {
	machine, err := a.BuildMachine(isPlaying)
	worldtest.Must(t, err)
	c := circuit.New(circuittest.NewStructureLayout(machine.Structure, voxel.Version24))
	r := &recorder{Simulator: circuit.NewSimulator(c, circuit.Options{ShuffleSeed: shuffleSeed}), Machine: machine}
	r.OnNote = func(note circuit.Note) { r.notes = append(r.notes, note) }
	for _, note := range a.Notes {
		if !note.Outcome.IsDropped() {
			r.expectedNotes = append(r.expectedNotes, circuit.Note{Step: note.Beat * a.GetBeatSteps(), Note: note.Sound.Key, Instrument: note.Sound.Instrument})
		}
	}
	r.songSteps = (a.Notes[len(a.Notes)-1].Beat + 300) * a.GetBeatSteps()
	return r
}

func (r *recorder) runSteps(count int) {
	for range count {
		r.Step()
	}
}

// normalizeNotes sorts notes and makes their steps relative to the first.
func normalizeNotes(notes []circuit.Note) []circuit.Note {
	notes = slices.SortedFunc(slices.Values(notes), func(a, b circuit.Note) int {
		return cmp.Or(a.Step-b.Step, a.Note-b.Note, cmp.Compare(a.Instrument, b.Instrument))
	})
	for i := range slices.Backward(notes) {
		notes[i].Step -= notes[0].Step
	}
	return notes
}

func expectNotes(t *testing.T, label string, actual, expected []circuit.Note) {
	t.Helper()
	actual, expected = normalizeNotes(actual), normalizeNotes(expected)
	for i := range min(len(actual), len(expected)) {
		if actual[i] != expected[i] {
			t.Fatalf("%s: note %d = %+v, expected %+v", label, i, actual[i], expected[i])
		}
	}
	if len(actual) != len(expected) {
		t.Fatalf("%s: %d notes, expected %d", label, len(actual), len(expected))
	}
}

func TestMachinePlaysThePreviewOnceInAnyOrder(t *testing.T) {
	runForEachSong(t, func(t *testing.T, a *music.Arrangement) {
		for seed := range uint64(5) {
			r := newRecorder(t, a, true, seed)
			r.runSteps(r.songSteps)
			expectNotes(t, fmt.Sprint("seed ", seed), r.notes, r.expectedNotes)
			if r.notes[0].Step <= circuit.SettlingStepCount {
				t.Errorf("the first note is in step %d, expected after %d", r.notes[0].Step, circuit.SettlingStepCount)
			}
		}
	})
}

func TestSwitchPausesWithoutLosingANote(t *testing.T) {
	// convertToChords replaces each step with the index of its chord.
	convertToChords := func(notes []circuit.Note) []circuit.Note {
		notes = normalizeNotes(notes)
		chordIndex, previousStep := 0, 0
		for i, note := range notes {
			if note.Step != previousStep {
				chordIndex++
			}
			previousStep, notes[i].Step = note.Step, chordIndex
		}
		return notes
	}
	runForEachSong(t, func(t *testing.T, a *music.Arrangement) {
		for seed := range uint64(3) {
			r := newRecorder(t, a, false, seed)
			for playSteps := 101; r.StepCount() < 3*r.songSteps; playSteps++ { // pauses in every phase of the clock
				if seed != 0 && playSteps%a.GetBeatSteps() == 1 {
					continue // cuts a clock pulse to one step, which is a race
				}
				noteCount := len(r.notes)
				r.runSteps(50)
				if len(r.notes) != noteCount {
					t.Fatalf("a note sounds before step %d while the switch is off", r.StepCount())
				}
				r.Operate(r.SwitchPos)
				r.runSteps(playSteps)
				r.Operate(r.SwitchPos)
				r.runSteps(100)
			}
			expectNotes(t, fmt.Sprint("seed ", seed), convertToChords(r.notes), convertToChords(r.expectedNotes))
		}
	})
}

func TestButtonRewinds(t *testing.T) {
	runForEachSong(t, func(t *testing.T, a *music.Arrangement) {
		r := newRecorder(t, a, true, 7)
		r.runSteps(r.songSteps / 3)
		r.Operate(r.SwitchPos)
		r.runSteps(200)
		r.notes = nil
		r.Operate(r.ButtonPos)
		r.runSteps(50)
		r.Operate(r.SwitchPos)
		r.runSteps(r.songSteps)
		expectNotes(t, "while paused", r.notes, r.expectedNotes)

		r.notes = nil
		r.Operate(r.ButtonPos)
		r.runSteps(r.songSteps)
		expectNotes(t, "after the end", r.notes, r.expectedNotes)
	})
}

func TestButtonRewindsDuringPlayInEveryPhase(t *testing.T) {
	for _, chordCount := range []int{100, 300} {
		for _, beatSteps := range []int{8, 30} {
			a, err := music.Arrange(generateSong(chordCount, 1, time.Duration(beatSteps)*music.StepDuration), music.Options{}, voxel.Version24)
			worldtest.Must(t, err)
			for phase := range 17 * beatSteps {
				r := newRecorder(t, a, true, uint64(phase))
				r.runSteps(40*beatSteps + phase)
				r.Operate(r.ButtonPos)
				r.runSteps(r.songSteps)
				expectNotes(t, fmt.Sprint(chordCount, " chords, beat ", beatSteps, ", phase ", phase), r.notes[len(r.notes)-chordCount:], r.expectedNotes)
			}
		}
	}
}

func TestMachineIsSupportedCompactAndInTimeAtTheSwitch(t *testing.T) {
	const maxSide, maxDistance, maxDistanceSpread = 40, 15, 5
	runForEachSong(t, func(t *testing.T, a *music.Arrangement) {
		machine, err := a.BuildMachine(false)
		worldtest.Must(t, err)
		s := machine.Structure
		if max(s.Width, s.Height, s.Depth) > maxSide {
			t.Errorf("size = %d, %d, %d, expected at most %d", s.Width, s.Height, s.Depth, maxSide)
		}
		checker := placement.Checker{Blocks: voxel.NewCatalogue(voxel.Version24), Cell: func(pos voxel.BlockPos) voxel.Cell {
			if min(pos.X, pos.Y, pos.Z) < 0 || pos.X >= s.Width || pos.Y >= s.Height || pos.Z >= s.Depth {
				return 0
			}
			return s.Column(pos.X, pos.Z)[pos.Y]
		}}
		var distances []float64
		for column := range s.StoredColumns() {
			for y, cell := range s.Column(column.X, column.Z) {
				if !checker.IsSupported(column.At(y), cell) {
					t.Errorf("%v at %v has no support", cell, column.At(y))
				}
				for _, port := range electric.ListPorts(cell) { // covers each face of a wire
					if !electric.IsThroughBlock(cell.ID()) && checker.Blocks.Block(checker.Cell(column.At(y).Step(port.Face, -1)).ID()).Transparent {
						t.Errorf("face %v of %v at %v has no support", port.Face, cell, column.At(y))
					}
				}
				if cell.ID() == voxel.SoundGenerator {
					distances = append(distances, math.Hypot(float64(column.X-machine.SwitchPos.X-1), float64(column.Z-machine.SwitchPos.Z-1)))
				}
			}
		}
		if len(distances) != a.VoiceCount || slices.Max(distances) > maxDistance || slices.Max(distances)-slices.Min(distances) > maxDistanceSpread {
			t.Errorf("distances = %.1f, expected %d within %v blocks of each other", distances, a.VoiceCount, maxDistanceSpread)
		}
	})
}
