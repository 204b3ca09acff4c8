package music

import (
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/electric"
)

// family is a group of General MIDI programs that the game plays alike.
type family struct {
	name message.Text
	// instruments starts with the best match. The others take the notes that exceed its rate limit.
	instruments []electric.Instrument
}

var (
	pianoFamily   = family{message.New("Piano"), []electric.Instrument{electric.Piano, electric.LongPiano, electric.Ping}}
	bellFamily    = family{message.New("Bells"), []electric.Instrument{electric.Bell, electric.Ping, electric.Piano}}
	organFamily   = family{message.New("Organ"), []electric.Instrument{electric.Organ, electric.Voice, electric.Strings}}
	guitarFamily  = family{message.New("Guitar"), []electric.Instrument{electric.LongPiano, electric.Piano, electric.Ping}}
	bassFamily    = family{message.New("Bass guitar"), []electric.Instrument{electric.Bass, electric.LongPiano, electric.Piano}}
	stringsFamily = family{message.New("Violins"), []electric.Instrument{electric.Strings, electric.Voice, electric.Organ}}
	choirFamily   = family{message.New("Choir"), []electric.Instrument{electric.Voice, electric.Strings, electric.Organ}}
	brassFamily   = family{message.New("Trumpet"), []electric.Instrument{electric.Trumpet, electric.Organ, electric.Strings}}
	fluteFamily   = family{message.New("Flute"), []electric.Instrument{electric.Voice, electric.Organ, electric.Ping}}
	synthFamily   = family{message.New("Synthesizer"), []electric.Instrument{electric.Ping, electric.Organ, electric.Piano}}
	drumFamily    = family{message.New("Drums"), []electric.Instrument{electric.Drums}}
	effectFamily  = family{name: message.New("Sound effects")}
)

// programFamilies has the family of each group of eight General MIDI programs.
var programFamilies = [16]family{
	pianoFamily, bellFamily, organFamily, guitarFamily, bassFamily, stringsFamily, stringsFamily, brassFamily,
	brassFamily, fluteFamily, synthFamily, choirFamily, synthFamily, guitarFamily, bellFamily, effectFamily,
}

func findFamily(program uint8, isDrums bool) family {
	const firstChoirProgram, lastChoirProgram = 52, 54
	switch {
	case isDrums:
		return drumFamily
	case program >= firstChoirProgram && program <= lastChoirProgram:
		return choirFamily
	}
	return programFamilies[program>>3&15]
}

// FormatInstrument returns the name of the kind of instrument that starts t.
func (t Track) FormatInstrument() message.Text {
	return findFamily(t.Program, t.IsDrums).name
}

// drumSubstitutes maps General MIDI percussion keys that the game lacks to the most similar of [electric.DrumNotes].
var drumSubstitutes = map[int]int{
	35: 36, 37: 38, 40: 38, 41: 45, 43: 45, 47: 45, 48: 50, 52: 49, 53: 51, 54: 42, 55: 49, 56: 51, 57: 49, 59: 51,
	60: 50, 61: 45, 62: 50, 63: 50, 64: 45, 65: 50, 66: 45, 67: 51, 68: 51, 69: 42, 70: 42, 73: 44, 74: 44, 75: 44,
	76: 44, 77: 44, 80: 42, 81: 51, 82: 42,
}

// Sound is what a generator plays: an instrument and a MIDI key. The zero value is silence.
type Sound struct {
	Instrument electric.Instrument
	Key        int
}

const semitonesPerOctave = 12

// listSounds returns the sounds of version that can stand for note, the best first.
func listSounds(note Note, version voxel.Version) (sounds []Sound) {
	for _, instrument := range findFamily(note.Program, note.Channel == DrumChannel).instruments {
		if key, isPlayable := fitKey(int(note.Key), instrument, version); isPlayable {
			sounds = append(sounds, Sound{instrument, key})
		}
	}
	return sounds
}

// fitKey returns key moved by octaves into the range of instrument or, for drums, the key of the most similar drum.
func fitKey(key int, instrument electric.Instrument, version voxel.Version) (fittedKey int, isPlayable bool) {
	if instrument == electric.Drums {
		if substitute, found := drumSubstitutes[key]; found {
			return substitute, true
		}
		return key, slices.Contains(electric.DrumNotes[:], key)
	}
	lowestKey, highestKey := electric.LowestNote, instrument.GetHighestNote(version)
	if instrument == electric.Bell && version < voxel.Version24 {
		lowestKey += semitonesPerOctave // its first octave is out of tune
	}
	for key < lowestKey {
		key += semitonesPerOctave
	}
	for key > highestKey {
		key -= semitonesPerOctave
	}
	return key, highestKey != 0
}

// getPitch returns the level for the pitch pin of a generator.
func (s Sound) getPitch() electric.Level {
	switch s.Instrument {
	case 0:
		return electric.RestPitch
	case electric.Drums:
		return electric.Level(slices.Index(electric.DrumNotes[:], s.Key))
	}
	return electric.Level((s.Key - electric.LowestNote) % semitonesPerOctave)
}

// getOctave returns the level for the octave pin of a generator.
func (s Sound) getOctave() electric.Level {
	return electric.Level(max(s.Key-electric.LowestNote, 0) / semitonesPerOctave)
}
