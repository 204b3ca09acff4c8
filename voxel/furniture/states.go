package furniture

import (
	"maps"
	"slices"

	"terrace/voxel"
)

// The values of [voxel.Design.Interaction] other than [NoInteraction].
const (
	Multistate          = "Multistate"
	ConnectedMultistate = "ConnectedMultistate"
	Button              = "ElectricButton"
	// Switch is on in the state that has the higher design index.
	Switch = "ElectricSwitch"
)

// maxCraftedStateCount is the length of the longest cycle that the game crafts.
const maxCraftedStateCount = 9

// GetStateCountRange returns the inclusive range of the number of states for interaction.
func GetStateCountRange(interaction string) (minCount, maxCount int) {
	switch interaction {
	case Multistate, ConnectedMultistate:
		return 2, maxCraftedStateCount
	case Switch:
		return 2, 2
	}
	return 1, 1
}

// ListStates returns index and the indices that its links reach, in order. It returns nil if designs lacks index.
func ListStates(designs map[int]voxel.Design, index int) (states []int) {
	isListed := map[int]bool{}
	for design, isFound := designs[index]; isFound && !isListed[index]; design, isFound = designs[index] {
		states = append(states, index)
		isListed[index] = true
		index = design.Linked
	}
	return states
}

// ListPieces partitions designs into pieces of furniture, each a list of states, sorted by the first state. A cycle
// starts at its lowest index.
func ListPieces(designs map[int]voxel.Design) (pieces [][]int) {
	isLinkTarget, isListed := map[int]bool{}, map[int]bool{}
	for _, design := range designs {
		isLinkTarget[design.Linked] = true
	}
	indices := slices.Sorted(maps.Keys(designs))
	chainStarts := slices.DeleteFunc(slices.Clone(indices), func(index int) bool { return isLinkTarget[index] })
	for _, index := range slices.Concat(chainStarts, indices) {
		if isListed[index] {
			continue
		}
		states := slices.DeleteFunc(ListStates(designs, index), func(state int) bool { return isListed[state] })
		for _, state := range states {
			isListed[state] = true
		}
		pieces = append(pieces, states)
	}
	slices.SortFunc(pieces, func(a, b []int) int { return a[0] - b[0] })
	return pieces
}

// LinkStates returns the designs that change if the piece with oldStates becomes a cycle of newStates with interaction.
// A state that is only in oldStates becomes a piece of its own.
func LinkStates(designs map[int]voxel.Design, oldStates, newStates []int, interaction string) map[int]voxel.Design {
	changedDesigns := map[int]voxel.Design{}
	for _, index := range slices.Concat(oldStates, newStates) {
		design := designs[index]
		design.Interaction, design.Linked = NoInteraction, -1
		if position := slices.Index(newStates, index); position >= 0 {
			design.Interaction = interaction
			if len(newStates) > 1 {
				design.Linked = newStates[(position+1)%len(newStates)]
			}
		}
		changedDesigns[index] = design
	}
	return changedDesigns
}
