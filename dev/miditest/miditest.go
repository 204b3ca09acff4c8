// Package miditest encodes MIDI files for tests and benchmarks.
package miditest

import (
	"encoding/binary"
)

// TicksPerQuarter is the resolution of every file. At the default tempo a tick lasts 5 ms.
const TicksPerQuarter = 100

// EndOfTrack is the last event of a valid track, with its delta time.
const EndOfTrack = "\x00\xFF\x2F\x00"

// EncodeFile returns a file of the given format, with one chunk for the encoded events of each of tracks.
func EncodeFile(format byte, tracks ...string) []byte {
	data := append([]byte("MThd"), 0, 0, 0, 6, 0, format, byte(len(tracks)>>8), byte(len(tracks)), 0, TicksPerQuarter)
	for _, track := range tracks {
		data = binary.BigEndian.AppendUint32(append(data, "MTrk"...), uint32(len(track)))
		data = append(data, track...)
	}
	return data
}

// EncodeScales returns a file of noteCount notes in each of two tracks, 0.2 s apart. The track "Melody" is a piano that
// rises from key 60, and "Low" has strings two octaves below it, out of the game's range.
func EncodeScales(noteCount int) []byte {
	const noteTicks, velocity = 40, 64
	melody, low := []byte("\x00\xFF\x03\x06Melody"), []byte("\x00\xFF\x03\x03Low\x00\xC1\x30")
	for i := range noteCount {
		key := byte(60 + i%12)
		melody = append(melody, 0, 0x90, key, velocity, noteTicks, key, 0)
		low = append(low, 0, 0x91, key-24, velocity, noteTicks, key-24, 0)
	}
	return EncodeFile(1, string(melody)+EndOfTrack, string(low)+EndOfTrack)
}
