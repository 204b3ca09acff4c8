package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"terrace/dev/miditest"
	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/exchange/midi"
	"terrace/tools/music"
	"terrace/voxel"
)

func writeScales(t *testing.T, noteCount int) string {
	path := filepath.Join(t.TempDir(), "scales.mid")
	worldtest.Must(t, os.WriteFile(path, miditest.EncodeScales(noteCount), 0o666))
	return path
}

func createWorld(t *testing.T, flags ...string) string {
	worldtest.SetTempHome(t)
	path := filepath.Join(t.TempDir(), "Music.scworld")
	runCLI(t, 0, append([]string{"new", path}, flags...)...)
	return path
}

// expectWorldPlays compares the notes of the circuit command with the arrangement of the song at songPath.
func expectWorldPlays(t *testing.T, worldPath, songPath string, options music.Options) {
	t.Helper()
	song, err := midi.Read(songPath)
	worldtest.Must(t, err)
	arrangement, err := music.Arrange(song, options, worldtest.Open(t, worldPath, true).Catalogue().Version())
	worldtest.Must(t, err)
	output, _ := runCLI(t, 0, "circuit", worldPath, "--json", "--steps", strconv.Itoa(song.GetLengthSeconds()*110+500))
	var report circuitReport
	worldtest.Must(t, json.Unmarshal([]byte(output), &report))
	if len(report.Notes) == 0 || report.Notes[0].Step < 1 {
		t.Fatalf("notes = %v, expected the first after step 0", report.Notes)
	}
	actual, expected := map[noteRow]int{}, map[noteRow]int{}
	for _, note := range report.Notes {
		actual[note]++
	}
	for _, note := range arrangement.Notes {
		if !note.Outcome.IsDropped() {
			expected[noteRow{report.Notes[0].Step + note.Beat*arrangement.GetBeatSteps(), note.Sound.Key, note.Sound.Instrument}]++
		}
	}
	if !maps.Equal(actual, expected) {
		t.Errorf("the world's %d notes differ from the %d of the arrangement", len(actual), len(expected))
	}
}

func TestMusicPlaysWhenBuriedSeatedAndTurned(t *testing.T) {
	for _, noteCount := range []int{30, 300} {
		for _, c := range []struct{ version, position, facing string }{
			{"2.4", "-5,20,-5", "south"}, {"2.4", "100,100", "west"}, {"2.3", "-40,7", "north"}, {"2.2", "9,120,9", "east"},
		} {
			t.Run(fmt.Sprint(noteCount, c), func(t *testing.T) {
				worldPath, songPath := createWorld(t, "--game", c.version, "--seed", "1"), writeScales(t, noteCount)
				runCLI(t, 0, "music", worldPath, songPath, "--at", c.position, "--facing", c.facing, "--playing")
				expectWorldPlays(t, worldPath, songPath, music.Options{})
				w := worldtest.Open(t, worldPath, true)
				terrain := worldtest.TakeSnapshot(t, w)
				switchPos := terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Switch })[0]
				if cell := terrain.Cell(switchPos.Add(0, 1, 0)); cell != 0 {
					t.Errorf("the cell above the switch is %v, expected air", cell)
				}
			})
		}
	}
}

func TestMusicPlaysEachSample(t *testing.T) {
	for _, name := range []string{"bach_846.mid", "bach_format0.mid", "beat.mid", "TheEntertainer.mid"} {
		worldPath, songPath := createWorld(t, "--terrain", "flat"), samples.GetPath(t, "music/"+name)
		runCLI(t, 0, "music", worldPath, songPath, "--at", "-9,-9", "--playing")
		expectWorldPlays(t, worldPath, songPath, music.Options{})
	}
}

func TestMusicSelectsTracksAndAPartAndReportsThem(t *testing.T) {
	worldPath, songPath := createWorld(t, "--terrain", "flat"), writeScales(t, 30)
	_, report := runCLI(t, 0, "music", worldPath, songPath, "--at", "0,100,0", "--playing", "--tracks", "2", "--start", "1", "--end", "3")
	for _, expected := range []string{"Track 2: Violins, 30 notes. Low", "Notes played: 10 of 10.", "Moved by octaves into the game's range: 10."} {
		if !strings.Contains(report, expected) {
			t.Errorf("report = %q, expected %q in it", report, expected)
		}
	}
	expectWorldPlays(t, worldPath, songPath, music.Options{MutedTracks: map[int]bool{0: true}, StartSeconds: 1, EndSeconds: 3})
}

func TestMusicRefusesAMachineThatWouldNotWork(t *testing.T) {
	worldPath, songPath := createWorld(t, "--terrain", "flat"), writeScales(t, 30)
	runCLI(t, 0, "music", worldPath, songPath, "--at", "50,100,50")
	for _, c := range []struct {
		args     []string
		status   int
		expected string
	}{
		{[]string{worldPath, songPath, "--at", "0,253,0"}, 1, "ceiling"},
		{[]string{worldPath, songPath, "--at", "55,100,55"}, 1, "built in the way"},
		{[]string{worldPath, worldPath, "--at", "0,0"}, 1, "not a MIDI file"},
		{[]string{createWorld(t, "--game", "2.1", "--terrain", "flat"), songPath, "--at", "0,0"}, 1, "2.2 or later"},
		{[]string{worldPath, songPath, "--at", "0,0", "--tracks", "3"}, 2, "1 to 2"},
		{[]string{worldPath, songPath, "--at", "0,0", "--end", "0"}, 2, "--end"},
	} {
		if _, report := runCLI(t, c.status, append([]string{"music"}, c.args...)...); !strings.Contains(report, c.expected) {
			t.Errorf("%v: report = %q, expected %q in it", c.args, report, c.expected)
		}
	}
}
