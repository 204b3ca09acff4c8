package electric

import "terrace/voxel"

// Instrument is the level at the trigger of a sound generator.
type Instrument Level

// The instruments. The levels from 11 to 14 are silent.
const (
	Bell Instrument = iota + 1
	Organ
	Ping
	Strings
	Trumpet
	Voice
	Piano
	LongPiano
	Drums
	Bass
	// DefaultPiano is what a switch or a button triggers. It has the recordings of Piano.
	DefaultPiano Instrument = 15
)

const (
	// LowestNote is the MIDI number of pitch 0 in octave 0.
	LowestNote = 48
	// RestPitch is the pitch at which a trigger plays nothing.
	RestPitch = MaxLevel
	// MinNoteInterval is the number of steps after a note during which a generator ignores its trigger.
	MinNoteInterval = 8
)

// DrumNotes has the General MIDI percussion number of each pitch of [Drums]: snare, bass drum, closed, pedal and open
// hi-hat, low and high tom, crash, ride and clap.
var DrumNotes = [...]int{38, 36, 42, 44, 46, 45, 50, 49, 51, 39}

// GetHighestNote returns the MIDI number of the highest note of i in version. It is 0 if i is silent or [Drums].
func (i Instrument) GetHighestNote(version voxel.Version) int {
	switch {
	case i == 0, i == Drums, i > Bass && i != DefaultPiano, i == Bass && version < voxel.Version24:
		return 0
	case i == Organ, i < Piano && version < voxel.Version24:
		return 84
	}
	return 96
}

// GetNote returns the MIDI number that i sounds in version at the given inputs, and false if it is silent.
func (i Instrument) GetNote(pitch, octave Level, version voxel.Version) (int, bool) {
	if i == Drums && int(pitch) < len(DrumNotes) {
		return DrumNotes[pitch], true
	}
	note := min(LowestNote+int(pitch)+12*int(octave), i.GetHighestNote(version))
	return note, note != 0 && pitch != RestPitch
}

// recording identifies a sound file of the game.
type recording struct {
	instrument Instrument
	index      int
}

func getRecording(instrument Instrument, note int, version voxel.Version) recording {
	switch instrument {
	case Drums:
		return recording{Drums, note}
	case DefaultPiano:
		instrument = Piano
	}
	lastIndex := (instrument.GetHighestNote(version)-LowestNote)/12 - 2
	return recording{instrument, min((note-LowestNote)/12, lastIndex)}
}

// RateLimiter drops notes as the game does: in the whole world, each recording plays at most ten times a second after
// a burst of seven.
type RateLimiter struct {
	version voxel.Version
	// idleSteps has the step from which each recording can play a full burst again.
	idleSteps map[recording]int
}

// NewRateLimiter returns a limiter for version that has played no note.
func NewRateLimiter(version voxel.Version) *RateLimiter {
	return &RateLimiter{version, map[recording]int{}}
}

// TryPlay reports whether the game plays the MIDI number note on instrument in step, and records it if so. step must not
// be negative, nor less than in an earlier call.
func (l *RateLimiter) TryPlay(step int, instrument Instrument, note int) bool {
	const stepsPerNote, burstCount = StepsPerSecond / 10, 7
	key := getRecording(instrument, note, l.version)
	idleStep := max(l.idleSteps[key], step)
	if idleStep-step > (burstCount-1)*stepsPerNote {
		return false
	}
	l.idleSteps[key] = idleStep + stepsPerNote
	return true
}
