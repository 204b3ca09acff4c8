package mapping

import (
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/ledger"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// maxSubstituteRules limits the number of rules that are marked with "~".
const maxSubstituteRules = 1024

// Stats counts the losses and adjustments of an export.
type Stats struct {
	// ColumnCount is the number of mapped columns.
	ColumnCount int64
	// LossCounts is indexed by [Loss]. UnknownCounts breaks LossUnknownBlock down by block ID.
	LossCounts    [lossKindCount]int64
	UnknownCounts [voxel.IDCount]int64
	// DroppedCounts has, by block ID, the number of cells that a rule maps to air.
	DroppedCounts [voxel.IDCount]int64
	// SubstituteCounts is indexed by rule; see [BlockMapper.CountSubstitutions].
	SubstituteCounts [maxSubstituteRules]int64
	// FallingCount is the number of unsupported gravity blocks, and UnsupportedCount of unsupported attached
	// blocks.
	FallingCount, UnsupportedCount int64
	// RemovedPlantCount and FloodedPlantCount are the numbers of plants that became air and water for lack of support.
	RemovedPlantCount, FloodedPlantCount int64
	// ReshapedStairCount is the number of stairs whose shape changes; see [BlockMapper.EnableStairShapeCheck].
	ReshapedStairCount int64
	// BlockCount is the number of mapped cells that are not air.
	BlockCount int64
	// counts has the items, signs and entities. It is nil until GetLedger is called.
	counts ledger.Ledger
}

// GetLedger returns the ledger of the items, signs and entities, to which the caller may add.
func (s *Stats) GetLedger() ledger.Ledger {
	if s.counts == nil {
		s.counts = ledger.Ledger{}
	}
	return s.counts
}

// Add adds every counter of other to s.
func (s *Stats) Add(other *Stats) {
	addSlice := func(dst, src []int64) {
		for i, n := range src {
			dst[i] += n
		}
	}
	addSlice(s.LossCounts[:], other.LossCounts[:])
	addSlice(s.UnknownCounts[:], other.UnknownCounts[:])
	addSlice(s.DroppedCounts[:], other.DroppedCounts[:])
	addSlice(s.SubstituteCounts[:], other.SubstituteCounts[:])
	s.ColumnCount += other.ColumnCount
	s.FallingCount += other.FallingCount
	s.UnsupportedCount += other.UnsupportedCount
	s.RemovedPlantCount += other.RemovedPlantCount
	s.ReshapedStairCount += other.ReshapedStairCount
	s.FloodedPlantCount += other.FloodedPlantCount
	s.BlockCount += other.BlockCount
	s.GetLedger().Merge(other.counts)
}

// CountBlocks adds the blocks in stats to counts.
func (b *BlockMapper) CountBlocks(stats *Stats, counts ledger.Ledger) {
	keptCount := stats.BlockCount
	addBlocks := func(entry ledger.Entry, count int64) {
		counts.Add(entry, count)
		keptCount -= count
	}
	for index, c := range b.substituteRules {
		if c == nil || c.isFitted || c.blockName == fallbackName {
			continue
		}
		addBlocks(ledger.Entry{Outcome: ledger.Substituted, From: c.blockName, To: b.registry.Describe(c.states[0]).Name}, stats.SubstituteCounts[index])
	}
	for id, count := range &stats.DroppedCounts {
		addBlocks(ledger.Entry{Outcome: ledger.NoMatch, From: b.catalog.Block(voxel.ID(id)).Name}, count)
	}
	for id, count := range &stats.UnknownCounts {
		if count > 0 {
			state := b.rulesByID[id].defaultResult.State
			addBlocks(ledger.Entry{Outcome: ledger.Guessed, From: b.catalog.Block(voxel.ID(id)).Name, To: b.registry.Describe(state).Name}, count)
		}
	}
	addBlocks(ledger.Entry{Outcome: ledger.Substituted, From: "furniture", To: "a similar shape or light"}, stats.LossCounts[LossFurnitureDesign])
	addBlocks(ledger.Entry{Outcome: ledger.NoSupport, From: "plants", IsMinor: true}, stats.RemovedPlantCount)
	addBlocks(ledger.Entry{Outcome: ledger.Substituted, From: "water plants that cannot grow there", To: "water"}, stats.FloodedPlantCount)
	counts.Add(ledger.Entry{}, keptCount)
	counts.AddLostDetail("paint of blocks that have only one colour there", stats.LossCounts[LossPaint])
	counts.AddArrival(ledger.Other, "painted stairs, slabs, fences and signs", "a material of a similar colour", stats.LossCounts[LossApproximatePaint])
	counts.AddArrival(ledger.Other, "corners of stairs that meet no others", "straight stairs", stats.ReshapedStairCount)
	counts.AddArrival(ledger.Other, "sand or gravel with nothing under it", "kept, but falls when a neighbour changes", stats.FallingCount)
	counts.AddArrival(ledger.Other, "blocks with no support, such as torches", "kept, but drop when a neighbour changes", stats.UnsupportedCount)
}

// StateRun is State repeated from above the previous run of a column, or from y 0, up to and including MaxY.
type StateRun struct {
	State gamedata.State
	MaxY  uint8
}

// MappedColumn is the result of [BlockMapper.MapColumn]. It can be reused.
type MappedColumn struct {
	// HasEntities is set if any state has a block entity.
	HasEntities bool

	runs     [voxel.MaxHeight]StateRun
	runCount int
	// dependentRuns lists the indices of the runs that need neighbor resolution. Each has one cell.
	dependentRuns []uint8
}

// Runs returns the states in ascending y, up to the highest block. Adjacent runs may have the same state.
func (m *MappedColumn) Runs() []StateRun { return m.runs[:m.runCount] }

func (m *MappedColumn) addRun(state gamedata.State, maxY int) {
	m.runs[uint8(m.runCount)] = StateRun{state, uint8(maxY)}
	m.runCount++
}

// MapColumn maps cursor.Column into out, and resolves the properties that depend on neighbors.
func (b *BlockMapper) MapColumn(cursor Cursor, out *MappedColumn, stats *Stats) {
	out.HasEntities, out.runCount, out.dependentRuns = false, 0, out.dependentRuns[:0]
	for run := range cursor.Column.Runs() {
		if run.Cell.ID() != voxel.Air {
			stats.BlockCount += int64(run.Len())
		}
		if run.Cell < voxel.IDCount && b.fastStates[run.Cell] != noFastState { // true of nearly all terrain
			out.addRun(b.fastStates[run.Cell], run.MaxY)
		} else {
			b.mapRun(run, &cursor, out, stats)
		}
	}
	stats.ColumnCount++
	if len(out.dependentRuns) > 0 {
		resolver := neighborResolver{BlockMapper: b, cursor: cursor, runs: out.Runs(), stats: stats}
		resolver.resolveColumn(out.dependentRuns)
	}
}

// mapRun adds the unresolved states of run to out, and counts their losses. It moves cursor within its column.
func (b *BlockMapper) mapRun(run rle.Run, cursor *Cursor, out *MappedColumn, stats *Stats) {
	rules := &b.rulesByID[run.Cell.ID()]
	isUniform := rules.isLocal || rules.isDefaultLocal && run.Cell < voxel.IDCount
	for y := run.MinY; y <= run.MaxY; {
		cursor.Y = y
		result, maxY := b.mapKnownCell(run.Cell, cursor), y
		if isUniform {
			maxY = run.MaxY
		}
		cellCount := int64(maxY + 1 - y)
		if result.State == gamedata.Air && run.Cell.ID() != voxel.Air {
			stats.DroppedCounts[run.Cell.ID()] += cellCount
			result = Result{}
		}
		stats.LossCounts[result.Loss] += cellCount
		stats.SubstituteCounts[result.substituteIndex] += cellCount
		if result.Loss == LossUnknownBlock {
			stats.UnknownCounts[run.Cell.ID()] += cellCount
		}
		info := &b.stateInfos[result.State]
		out.HasEntities = out.HasEntities || info.entityKind != nil
		for isDependent := info.needsResolution; isDependent && y <= maxY; y++ {
			out.dependentRuns = append(out.dependentRuns, uint8(out.runCount))
			out.addRun(result.State, y)
			isDependent = info.role != roleFalling // in a run of gravity blocks, only the lowest can be unsupported
		}
		if y <= maxY {
			out.addRun(result.State, maxY)
		}
		y = maxY + 1
	}
}
