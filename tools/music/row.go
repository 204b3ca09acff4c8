package music

import (
	"terrace/voxel"
	"terrace/voxel/electric"
)

const (
	// rowFirstAddress is the address of beat 0. The one before is a rest, as a rewind during play may skip or repeat it.
	rowFirstAddress = 1
	// maxRowBeats leaves three addresses in which the clock stops before the counters wrap.
	maxRowBeats = len(electric.Memory{}) - rowFirstAddress - 3
)

// addRow adds the layout that was tried in community builds of the game: each voice has one instrument, and one
// bank each for pitches and octaves. The bank that stops the clock is an addition.
func (b builder) addRow(a *Arrangement) {
	endX := a.VoiceCount*voiceSpacing - 1
	b.addCarryWire(lowCounterPoint, unpainted)
	for _, counter := range []point{lowCounterPoint, highCounterPoint} {
		b.addWire(deckY, unpainted, point{counter.x + 1, counter.z}, point{endX, counter.z})
	}
	b.addThroughBlocks(clockGatePoint, floorY, floorY)
	b.addWire(triggerY, unpainted, clockGatePoint, point{clockGatePoint.x, -1}, point{(a.VoiceCount - 1) * voiceSpacing, -1})
	for voiceIndex := range a.VoiceCount {
		b.addRowVoice(a, voiceIndex)
	}
	b.addRowBank(endX, newEnableMemory(rowFirstAddress+a.countBeats()), voxel.East)
	b.addWire(deckY, unpainted, point{endX + 1, 0}, point{endX + 2, 0}, point{endX + 2, -4}, point{enablePoint.x, -4}, enablePoint)
}

func (b builder) addRowVoice(a *Arrangement, voiceIndex int) {
	var pitches, octaves, instrument electric.Memory
	for address := range pitches {
		pitches[address] = electric.RestPitch
	}
	for _, note := range a.Notes {
		if !note.Outcome.IsDropped() && note.voiceIndex == voiceIndex {
			pitches[rowFirstAddress+note.Beat] = note.Sound.getPitch()
			octaves[rowFirstAddress+note.Beat] = note.Sound.getOctave()
			instrument[0] = electric.Level(note.Sound.Instrument)
		}
	}
	generator := point{voiceIndex * voiceSpacing, 0}
	b.addChip(generator, deckY, voxel.SoundGenerator.Cell(), voxel.North)
	b.addRowBank(generator.x-1, pitches, voxel.East)
	b.addRowBank(generator.x+1, octaves.Transpose(), voxel.West)
	b.addThroughBlocks(generator, floorY, floorY)
	b.addChip(generator, triggerY, voxel.AndGate.Cell(), voxel.East)
	b.addBank(point{generator.x, 1}, triggerY, instrument, voxel.North)
}

// addRowBank adds a bank at x that is connected to both address wires.
func (b builder) addRowBank(x int, memory electric.Memory, topDirection voxel.Direction) {
	b.addWire(deckY, unpainted, point{x, -1}, point{x, 1})
	b.addBank(point{x, 0}, deckY, memory, topDirection)
}
