package reconcile

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"terrace/voxel"
	"terrace/voxel/furniture"
)

// chainKey is equal for two designs if their chains of states look and behave alike. No design has the zero value.
type chainKey [sha256.Size]byte

// chainEncoder numbers the distinct results of [furniture.EncodeState].
type chainEncoder map[string]int

// encodeChains returns the key of each design. Keys from the same encoder are comparable.
func (e chainEncoder) encodeChains(designs map[int]voxel.Design) map[int]chainKey {
	stateCodes := make(map[int]uint64, len(designs))
	for index, design := range designs {
		stateKey := furniture.EncodeState(design)
		if _, isNumbered := e[stateKey]; !isNumbered {
			e[stateKey] = len(e)
		}
		stateCodes[index] = uint64(e[stateKey]) << 1
		if design.Interaction == furniture.Switch && index >= design.Linked { // the switch is on
			stateCodes[index] |= 1
		}
	}
	keys := make(map[int]chainKey, len(designs))
	for index := range designs {
		states := furniture.ListStates(designs, index)
		cycleStart := slices.Index(states, designs[states[len(states)-1]].Linked)
		encodedChain := binary.AppendVarint(nil, int64(cycleStart))
		for _, state := range states {
			encodedChain = binary.AppendUvarint(encodedChain, stateCodes[state])
		}
		keys[index] = sha256.Sum256(encodedChain)
	}
	return keys
}

// invertKeys returns the lowest index for each value in keys.
func invertKeys(keys map[int]chainKey) map[chainKey]int {
	indexByKey := make(map[chainKey]int, len(keys))
	for index, key := range keys {
		if otherIndex, isFound := indexByKey[key]; !isFound || index < otherIndex {
			indexByKey[key] = index
		}
	}
	return indexByKey
}
