package music

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/electric"
)

// voice is the state of one sound generator.
type voice struct {
	instrument electric.Instrument
	lastStep   int
}

// voiceAllocator assigns notes to generators, in the order of time.
type voiceAllocator struct {
	version voxel.Version
	limiter *electric.RateLimiter
	voices  []voice
	// canChangeInstrument is false if each voice keeps the instrument of its first note.
	canChangeInstrument bool
	// chord has the best sound of each note that plays in chordStep.
	chord     []Sound
	chordStep int
}

// assignVoices sets the outcome, the sound and the voice of each note.
func (a *Arrangement) assignVoices(version voxel.Version) {
	allocator := voiceAllocator{version: version, limiter: electric.NewRateLimiter(version), canChangeInstrument: a.isTower}
	for i := range a.Notes {
		note := &a.Notes[i]
		note.Outcome, note.Sound, note.voiceIndex = allocator.allocateNote(note.Note, note.Beat*a.grid.beatSteps)
	}
	a.VoiceCount = len(allocator.voices)
}

func (v *voiceAllocator) allocateNote(note Note, step int) (outcome Outcome, sound Sound, voiceIndex int) {
	if step != v.chordStep {
		v.chord, v.chordStep = nil, step
	}
	sounds := listSounds(note, v.version)
	if len(sounds) == 0 {
		return DroppedWithoutSound, Sound{}, 0
	}
	if slices.Contains(v.chord, sounds[0]) {
		return DroppedAsDuplicate, Sound{}, 0
	}
	// The game measures the rate in real time, by frames. Running the limiter's clock slower leaves a margin of a fifth.
	limiterStep := step * 4 / 5
	for soundIndex, sound := range sounds {
		voiceIndex := v.findFreeVoice(sound.Instrument, step)
		if voiceIndex == MaxVoices {
			return DroppedByVoiceLimit, Sound{}, 0
		}
		if !v.limiter.TryPlay(limiterStep, sound.Instrument, sound.Key) {
			continue
		}
		if voiceIndex == len(v.voices) {
			v.voices = append(v.voices, voice{})
		}
		v.voices[voiceIndex] = voice{sound.Instrument, step}
		v.chord = append(v.chord, sounds[0])
		return classifySound(note, sound, soundIndex > 0), sound, voiceIndex
	}
	return DroppedByRateLimit, Sound{}, 0
}

// findFreeVoice returns the index of a voice that can play instrument in step, or else len(v.voices).
func (v *voiceAllocator) findFreeVoice(instrument electric.Instrument, step int) int {
	for i, candidate := range v.voices {
		if step-candidate.lastStep >= minVoiceInterval && (v.canChangeInstrument || candidate.instrument == instrument) {
			return i
		}
	}
	return len(v.voices)
}

func classifySound(note Note, sound Sound, isSubstitute bool) Outcome {
	switch isKeyChanged := sound.Key != int(note.Key); {
	case isKeyChanged && sound.Instrument == electric.Drums:
		return MovedToSimilarDrum
	case isKeyChanged:
		return MovedByOctaves
	case isSubstitute:
		return MovedToSimilarInstrument
	}
	return Played
}
