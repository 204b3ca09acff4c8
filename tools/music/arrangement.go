package music

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/electric"
)

const (
	// MaxSeconds is the length of the longest part of a song that one machine plays.
	MaxSeconds = 600
	// MaxVoices is the highest number of sound generators. Sound takes a step for each block, so a longer row would be
	// out of time at the switch.
	MaxVoices = 8
	// minVoiceInterval is the number of steps between two notes of one generator that is safe at any frame rate.
	minVoiceInterval = 2 * electric.MinNoteInterval
)

// Options selects what [Arrange] plays. The zero value selects the whole song.
type Options struct {
	// MutedTracks is a set of indexes into [Song.Tracks].
	MutedTracks map[int]bool
	// StartSeconds is inclusive and EndSeconds exclusive. An EndSeconds of 0 is the end of the song.
	StartSeconds, EndSeconds int
	// KeepsSpeed forbids the small change of speed that makes a steady rhythm even.
	KeepsSpeed bool
}

// Outcome is what the arrangement does with a note.
type Outcome uint8

// The outcomes.
const (
	Played Outcome = iota
	MovedByOctaves
	MovedToSimilarDrum
	MovedToSimilarInstrument
	DroppedAsDuplicate
	DroppedByRateLimit
	DroppedByVoiceLimit
	DroppedWithoutSound
	outcomeCount
)

// IsDropped reports whether a note with the outcome o is silent.
func (o Outcome) IsDropped() bool { return o >= DroppedAsDuplicate }

// ArrangedNote is a selected note of a song, and what becomes of it.
type ArrangedNote struct {
	Note
	Outcome Outcome
	// Sound is the zero value if the note is dropped.
	Sound Sound
	// Beat is counted from the first selected note.
	Beat       int
	voiceIndex int
}

// Arrangement is a song as a machine plays it.
type Arrangement struct {
	// Notes is sorted by beat.
	Notes      []ArrangedNote
	VoiceCount int
	grid       grid
	// isTower selects the layout that has several banks for each voice, and an instrument for each note.
	isTower bool
}

// GetBeatSteps returns the number of the game's steps in a beat.
func (a *Arrangement) GetBeatSteps() int { return a.grid.beatSteps }

func (a *Arrangement) countBeats() int { return a.Notes[len(a.Notes)-1].Beat + 1 }

// CheckVersion returns an error if the sounds of version are not known to match an arrangement.
func CheckVersion(version voxel.Version) error {
	if version < voxel.Version22 {
		return message.Errorf("a music machine needs a world of Survivalcraft 2.2 or later, and this one is of %s; a newer game upgrades it when you play it there", version.String())
	}
	return nil
}

// Arrange fits the notes of song that options selects to the sounds and limits of version.
func Arrange(song *Song, options Options, version voxel.Version) (*Arrangement, error) {
	if err := CheckVersion(version); err != nil {
		return nil, err
	}
	notes := options.selectNotes(song)
	if len(notes) == 0 {
		return nil, errors.New("the chosen tracks have no notes between the start and the end")
	}
	if length := notes[len(notes)-1].Time - notes[0].Time; length > MaxSeconds*time.Second {
		return nil, message.Errorf("a machine plays at most %d seconds; choose a later start or an earlier end", MaxSeconds)
	}
	a := &Arrangement{grid: chooseGrid(notes, options.KeepsSpeed)}
	for _, note := range notes {
		a.Notes = append(a.Notes, ArrangedNote{Note: note, Beat: a.grid.findBeat(note.Time)})
	}
	sortByPriority(a.Notes)
	a.isTower = a.countBeats() > maxRowBeats
	a.assignVoices(version)
	if !a.isTower && a.countOutcomes()[DroppedByVoiceLimit] > 0 {
		a.isTower = true
		a.assignVoices(version)
	}
	if a.VoiceCount == 0 {
		return nil, errors.New("the game has none of the sounds of the chosen tracks")
	}
	return a, nil
}

func (o Options) selectNotes(song *Song) []Note {
	return slices.DeleteFunc(slices.Clone(song.Notes), func(note Note) bool {
		second := int(note.Time / time.Second)
		return o.MutedTracks[note.TrackIndex] || second < o.StartSeconds || o.EndSeconds > 0 && second >= o.EndSeconds
	})
}

// sortByPriority sorts notes by beat. Within a beat the highest and the lowest pitched note are first, as they are usually
// the melody and the bass. The others, and the drums, follow by descending velocity.
func sortByPriority(notes []ArrangedNote) {
	slices.SortStableFunc(notes, func(a, b ArrangedNote) int {
		return cmp.Or(cmp.Compare(a.Beat, b.Beat), cmp.Compare(b.Velocity, a.Velocity))
	})
	for len(notes) > 0 {
		count := 1
		for count < len(notes) && notes[count].Beat == notes[0].Beat {
			count++
		}
		moveToFront(notes[:count], cmp.Less)
		moveToFront(notes[:count], func(a, b uint8) bool { return a > b })
		notes = notes[count:]
	}
}

// moveToFront moves the pitched note of chord whose key precedes all others, and keeps the order of the rest.
func moveToFront(chord []ArrangedNote, precedes func(a, b uint8) bool) {
	bestIndex := -1
	for i, note := range chord {
		if note.Channel != DrumChannel && (bestIndex < 0 || precedes(note.Key, chord[bestIndex].Key)) {
			bestIndex = i
		}
	}
	for i := bestIndex; i > 0; i-- {
		chord[i-1], chord[i] = chord[i], chord[i-1]
	}
}
