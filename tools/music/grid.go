package music

import (
	"math"
	"time"

	"terrace/voxel/electric"
)

// StepDuration is the duration of one step of the game's circuits.
const StepDuration = time.Second / electric.StepsPerSecond

// The clock's period is an even number of steps. Its maximum bounds the wait after the switch is flipped.
const (
	minBeatSteps = 8
	maxBeatSteps = 100
)

// grid maps the times of a song to the beats of a machine.
type grid struct {
	// origin is the time in the song of beat 0, and interval the time in the song between two beats.
	origin, interval time.Duration
	// beatSteps is the length of a beat in the game. The speed changes unless it equals interval.
	beatSteps int
}

func (g grid) findBeat(songTime time.Duration) int {
	return int((songTime - g.origin + g.interval/2) / g.interval)
}

// getError returns the distance from songTime to the nearest beat.
func (g grid) getError(songTime time.Duration) time.Duration {
	return (songTime - g.origin - time.Duration(g.findBeat(songTime))*g.interval).Abs()
}

// hasCapacity reports whether a machine can store all beats up to the last of notes.
func (g grid) hasCapacity(notes []Note) bool {
	return g.findBeat(notes[len(notes)-1].Time) < maxTowerBeats
}

// fitsNotes reports whether nearly all notes are within tolerance of a beat, and none is further from one than the
// shortest beat would leave it.
func (g grid) fitsNotes(notes []Note, tolerance time.Duration) bool {
	const notesPerOutlier, maxError = 50, minBeatSteps * StepDuration / 2
	outlierCount := 0
	for _, note := range notes {
		switch timeError := g.getError(note.Time); {
		case timeError > maxError:
			return false
		case timeError > tolerance:
			outlierCount++
		}
	}
	return outlierCount <= len(notes)/notesPerOutlier && g.hasCapacity(notes)
}

// chooseGrid returns the grid for notes, which must be sorted, not empty and within [MaxSeconds]. It prefers a long
// beat, which makes the machine small, and the original speed.
func chooseGrid(notes []Note, keepsSpeed bool) grid {
	const tolerance = 20 * time.Millisecond
	newGrid := func(beatSteps int) grid {
		return grid{notes[0].Time, time.Duration(beatSteps) * StepDuration, beatSteps}
	}
	for beatSteps := maxBeatSteps; beatSteps >= minBeatSteps; beatSteps -= 2 {
		if g := newGrid(beatSteps); g.fitsNotes(notes, tolerance) {
			return g
		}
	}
	if g, found := findScaledGrid(notes); found && !keepsSpeed {
		return g
	}
	// With free timing or tempo changes, the shortest beat has the least error.
	g := newGrid(minBeatSteps)
	for !g.hasCapacity(notes) {
		g = newGrid(g.beatSteps + 2)
	}
	return g
}

// findScaledGrid returns a grid for a song with a steady tempo that the clock cannot match. A small change of speed is
// less audible than an uneven rhythm.
func findScaledGrid(notes []Note) (g grid, found bool) {
	const tolerance, maxSpeedChange, maxDivisor = 30 * time.Millisecond, 0.07, 8
	commonInterval := findCommonInterval(notes)
	for divisor := range time.Duration(maxDivisor) {
		interval := commonInterval / (divisor + 1)
		exactSteps := float64(interval) / float64(StepDuration)
		g = grid{notes[0].Time, interval, 2 * int(math.Round(exactSteps/2))}
		isInRange := g.beatSteps >= minBeatSteps && g.beatSteps <= maxBeatSteps
		if isInRange && math.Abs(exactSteps/float64(g.beatSteps)-1) <= maxSpeedChange && g.fitsNotes(notes, tolerance) {
			return g, true
		}
	}
	return grid{}, false
}

// findCommonInterval returns the most frequent time between two consecutive chords, or 0 if there is only one.
func findCommonInterval(notes []Note) (commonInterval time.Duration) {
	counts := map[time.Duration]int{}
	for i, note := range notes[1:] {
		interval := (note.Time - notes[i].Time).Round(time.Microsecond)
		if interval == 0 {
			continue
		}
		counts[interval]++
		if counts[interval] > counts[commonInterval] {
			commonInterval = interval
		}
	}
	return commonInterval
}
