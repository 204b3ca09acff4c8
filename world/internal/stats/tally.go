package stats

import (
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/gamestate"
)

// maxListedNameCount is the number of block names that [BlockTally.FormatCounts] lists separately.
const maxListedNameCount = 4

// BlockTally counts cells by block name, so that a note can say what they are and where. The zero value is empty.
type BlockTally struct {
	countsByName map[string]int
	firstPos     voxel.BlockPos // of the first cell that was added
}

func (t *BlockTally) addCells(name string, pos voxel.BlockPos, count int) {
	if t.countsByName == nil {
		t.countsByName, t.firstPos = map[string]int{}, pos
	}
	t.countsByName[name] += count
}

func (t *BlockTally) addTally(other BlockTally) {
	for name, count := range other.countsByName {
		t.addCells(name, other.firstPos, count)
	}
}

// FormatCounts returns a list such as "torch × 20, ladder × 8", most frequent first. Its last element sums the
// names beyond maxListedNameCount.
func (t BlockTally) FormatCounts() message.Text {
	counts := gamestate.SortItemCounts(t.countsByName)
	if len(counts) <= maxListedNameCount+1 {
		return gamestate.FormatItemCounts(counts)
	}
	remainingCount := 0
	for _, entry := range counts[maxListedNameCount:] {
		remainingCount += entry.Count
	}
	return message.JoinList(gamestate.FormatItemCounts(counts[:maxListedNameCount]), message.New("other blocks × %d", remainingCount))
}

func (t BlockTally) formatPosition() message.Text {
	return message.New("X %d, Y %d, Z %d", t.firstPos.X, t.firstPos.Y, t.firstPos.Z)
}
