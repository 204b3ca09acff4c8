package music

import (
	"terrace/voxel"
	"terrace/voxel/electric"
)

// The tower stores a long song in sections, one on each storey above the deck, which all feed the same generators.
//
// A third counter extends the address to 12 bits. Its upper 8 are a page of 16 beats. The decoder bank of a storey maps
// the pages of its section to the local pages 1 to 15, and all others to local page 0, which holds only zeros. A vertical
// bus therefore carries the output of the current section alone, since the level of a net is the OR of its sources.
const (
	pageBeats    = 16
	sectionPages = 15
	// towerFirstAddress is the address of beat 0. Address 0 is never played, and a rewind during play may repeat 1.
	towerFirstAddress = 2
	// maxTowerBeats leaves the last page for the clock to stop in.
	maxTowerBeats = (len(electric.Memory{})-1)*pageBeats - towerFirstAddress

	storeyHeight     = 2
	towerFirstVoiceX = 2
	addressBusX      = towerFirstVoiceX - voiceSpacing
	// The z of each bus, and of the banks that feed it.
	pitchZ, octaveZ, instrumentZ = -2, 0, 2
	lowBusZ, highBusZ, topBusZ   = 2, -2, -4
	decoderZ                     = -3
)

const (
	busPaint paint = iota + 2 // after white, which is 1
	lowPaint
	pagePaint
	clockPaint
	triggerPaint
)

// voiceSection is the contents of the three banks of one voice on one storey.
type voiceSection struct{ pitches, octaves, instruments electric.Memory }

func (b builder) addTower(a *Arrangement) {
	pageCount := (towerFirstAddress + a.countBeats() + pageBeats - 1) / pageBeats
	sections := make([][MaxVoices]voiceSection, (pageCount+sectionPages-1)/sectionPages)
	for _, note := range a.Notes {
		if note.Outcome.IsDropped() {
			continue
		}
		const sectionBeats = sectionPages * pageBeats
		address := towerFirstAddress + note.Beat
		section, localAddress := &sections[address/sectionBeats][note.voiceIndex], pageBeats+address%sectionBeats
		section.pitches[localAddress] = note.Sound.getPitch()
		section.octaves[localAddress] = note.Sound.getOctave()
		section.instruments[localAddress] = electric.Level(note.Sound.Instrument)
	}
	b.addTowerCounters(pageCount)
	b.addTowerGenerators(a.VoiceCount)
	for sectionIndex, voices := range sections {
		b.addStorey(sectionIndex, voices[:a.VoiceCount])
	}
	topY := deckY + len(sections)*storeyHeight
	for _, z := range []int{highBusZ, topBusZ} {
		b.addBus(point{addressBusX, z}, topY, busPaint)
	}
	b.addBus(point{addressBusX, lowBusZ}, topY, lowPaint)
	for voiceIndex := range a.VoiceCount {
		for _, z := range []int{pitchZ, octaveZ, instrumentZ} {
			b.addBus(point{getTowerVoiceX(voiceIndex), z}, topY, busPaint)
		}
	}
}

func getTowerVoiceX(voiceIndex int) int { return towerFirstVoiceX + voiceIndex*voiceSpacing }

// addTowerCounters connects three counters to the address buses, and stops the clock after pageCount pages.
func (b builder) addTowerCounters(pageCount int) {
	// With these delays, all digits of an address reach the banks together, 8 steps after a clock pulse.
	const lowDelaySteps, highDelaySteps = 6, 2
	topCounter := point{highCounterPoint.x, highCounterPoint.z - 4}
	b.addCounter(topCounter)
	b.addCarryWire(lowCounterPoint, lowPaint)
	b.addCarryWire(highCounterPoint, pagePaint)
	b.addDelay(point{addressBusX - 1, lowBusZ}, lowDelaySteps, voxel.East)
	b.addDelay(point{addressBusX - 1, highBusZ}, highDelaySteps, voxel.East)
	b.addWire(deckY, busPaint, point{topCounter.x + 1, topCounter.z}, point{addressBusX, topCounter.z}, point{addressBusX, topBusZ})

	b.addBank(point{addressBusX, decoderZ}, deckY, newEnableMemory(pageCount), voxel.East)
	northZ := topCounter.z - 2
	b.addWire(deckY, unpainted, point{addressBusX + 1, decoderZ}, point{addressBusX + 2, decoderZ}, point{addressBusX + 2, northZ}, point{enablePoint.x, northZ}, enablePoint)
}

// addTowerGenerators adds the generators to the deck. The trigger of each is its instrument bus AND the delayed clock.
func (b builder) addTowerGenerators(voiceCount int) {
	// The buses change 10 steps after a clock pulse. At the shortest beat, the delayed pulse starts 2 steps after one
	// change and ends 2 steps before the next.
	const clockDelaySteps, clockZ = 11, instrumentZ + 2
	b.addDelay(point{addressBusX - 1, clockZ}, clockDelaySteps, voxel.East)
	b.addWire(deckY, clockPaint, point{addressBusX, clockZ}, point{getTowerVoiceX(voiceCount - 1), clockZ})
	for voiceIndex := range voiceCount {
		x := getTowerVoiceX(voiceIndex)
		b.addChip(point{x, instrumentZ + 1}, deckY, voxel.AndGate.Cell(), voxel.West)
		b.addWire(deckY, triggerPaint, point{x - 1, instrumentZ + 1}, point{x - 1, pitchZ + 1})
		b.addChip(point{x, pitchZ + 1}, deckY, voxel.SoundGenerator.Cell(), voxel.East)
	}
}

// addStorey adds the floor, the banks and the address wires of a section. It must precede addBus.
func (b builder) addStorey(sectionIndex int, voices []voiceSection) {
	y := deckY + (sectionIndex+1)*storeyHeight
	lastX := getTowerVoiceX(len(voices) - 1)
	for x := addressBusX; x <= lastX+2; x++ {
		for z := topBusZ; z <= instrumentZ+1; z++ {
			b.setCell(point{x, z}, y-1, solidBlockID.Cell())
		}
	}
	var decoder electric.Memory
	for page := range sectionPages {
		decoder[sectionIndex*sectionPages+page] = electric.Level(page + 1)
	}
	b.addBank(point{addressBusX, decoderZ}, y, decoder, voxel.East)
	// The two address wires interleave, so that each row of banks has one on either side.
	b.addWire(y, pagePaint, point{addressBusX + 1, decoderZ}, point{lastX + 2, decoderZ}, point{lastX + 2, octaveZ + 1}, point{addressBusX + 2, octaveZ + 1})
	b.addWire(y, lowPaint, point{lastX - 1, pitchZ + 1}, point{addressBusX, pitchZ + 1}, point{addressBusX, instrumentZ + 1}, point{lastX - 1, instrumentZ + 1})
	for voiceIndex, section := range voices {
		x := getTowerVoiceX(voiceIndex) - 1
		b.addBank(point{x, pitchZ}, y, section.pitches, voxel.East)
		b.addBank(point{x, octaveZ}, y, section.octaves.Transpose(), voxel.East)
		b.addBank(point{x, instrumentZ}, y, section.instruments, voxel.East)
	}
}

// addBus adds one net from the deck to the storey at topY. On each storey a wire climbs a pillar to the east of p, from
// the floor to a through block in the ceiling.
func (b builder) addBus(p point, topY int, wirePaint paint) {
	climbingWire := electric.NewWire(wirePaint, voxel.Up, voxel.West, voxel.Down)
	for y := deckY; y < topY; y += storeyHeight {
		b.setCell(p, y, climbingWire)
		b.setCell(point{p.x + 1, p.z}, y, solidBlockID.Cell())
		b.addThroughBlocks(p, y+1, y+1)
	}
	b.addWire(topY, wirePaint, p)
}
