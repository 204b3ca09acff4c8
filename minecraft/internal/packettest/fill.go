package packettest

import (
	"math/rand/v2"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
)

// FillSection fills section with exactly paletteSize distinct states in pseudorandom order. It uses the highest
// state IDs, which need the most bits.
func FillSection(section *level.Section, registry *gamedata.Registry, paletteSize int) {
	var states []gamedata.State
	maxState := gamedata.State(len(registry.Traits) - 1)
	if registry.MaxBlockID > 0 {
		maxState = 212*16 - 1 // the highest state that minecraft-data has for 1.9 and 1.10
	}
	for state := maxState; len(states) < paletteSize; state-- {
		if registry.Format(state) != "" {
			states = append(states, state)
		}
	}
	for i, cell := range rand.New(rand.NewPCG(1, uint64(paletteSize))).Perm(len(section)) {
		section[cell] = states[i%paletteSize]
	}
}
