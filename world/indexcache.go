package world

import (
	"terrace/analysis/builds"
	"terrace/analysis/diff"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/prediction"
)

// indexCache keeps the results of build detection from one transaction to the next.
type indexCache struct {
	builds.IndexCache
	inputs detectorInputs
}

// detectorInputs holds what build detection reads other than cells and provenance.
type detectorInputs struct {
	blocks   *voxel.Catalogue
	baseline *diff.Baseline
	seaLevel int
}

// getForState returns the cache, after clearing it if state or predictionResult differs from that of its entries.
func (c *indexCache) getForState(state *gamestate.Snapshot, predictionResult prediction.Result) *builds.IndexCache {
	if inputs := (detectorInputs{state.Blocks, predictionResult.Baseline, gamestate.ReadTerrainSettings(state.Document).SeaLevel()}); inputs != c.inputs {
		c.Clear()
		c.inputs = inputs
	}
	return &c.IndexCache
}

// invalidate discards the entries that applying s outdates.
func (c *indexCache) invalidate(s undoStep) {
	changedChunks := map[voxel.ChunkPos]bool{}
	for _, change := range s.chunks {
		changedChunks[change.Pos] = true
	}
	for _, entry := range s.recordsAfter {
		changedChunks[entry.Pos] = true
	}
	c.Invalidate(changedChunks)
}

// ClearIndexCache frees the results of build detection that w keeps between edits. No later result depends on that,
// which tests verify with it. It blocks until any open transaction ends.
func ClearIndexCache(w *World) {
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	w.indexes.Clear()
}
