// Package music arranges a song for the game's sound generators, and builds the circuit that plays it.
package music

import "time"

// DrumChannel is the MIDI channel, counted from 0, whose keys select percussion sounds.
const DrumChannel = 9

// Song is the contents of a MIDI file.
type Song struct {
	Tracks []Track
	// Notes is sorted by time.
	Notes []Note
}

// Track is the notes that one track of a file has on one channel. It has at least one.
type Track struct {
	// Name may be empty.
	Name      string
	NoteCount int
	// Program is that of the first note, and IsDrums is true on [DrumChannel].
	Program uint8
	IsDrums bool
}

// Note is the start of a note. The game cannot set a note's length.
type Note struct {
	// Time is measured from the start of the file.
	Time       time.Duration
	TrackIndex int
	// Key, Velocity, Channel and Program are MIDI numbers, counted from 0.
	Key, Velocity, Channel, Program uint8
}

// GetLengthSeconds returns the first whole second after the start of the last note.
func (s *Song) GetLengthSeconds() int {
	if len(s.Notes) == 0 {
		return 0
	}
	return int(s.Notes[len(s.Notes)-1].Time/time.Second) + 1
}
