package tile

import (
	"cmp"
	"maps"
	"runtime"
	"slices"
	"sync"
	"time"

	"terrace/voxel"
	"terrace/world"
)

const (
	// maxUnusedTiles is the number of tiles, of about 260 KB each, that are cached in addition to those in view.
	maxUnusedTiles = 150
	// timeSlice is how long a worker samples one tile before it publishes a partial result.
	timeSlice = 40 * time.Millisecond
)

// Style holds the display options of a map.
type Style struct {
	Layer Layer
	// MarkSaved distinguishes saved terrain from predicted terrain.
	MarkSaved bool
	Source    SourceOptions
}

// Map keeps the tiles of one world up to date on background goroutines. It is safe for concurrent use. Close it
// before the world.
type Map struct {
	seaLevel  int
	onChange  func()
	onError   func(error)
	errorOnce sync.Once
	workers   sync.WaitGroup

	mu             sync.Mutex
	workAvailable  *sync.Cond
	summaries      *summaryCache // summaries computed with style.Source
	tiles          map[tileKey]*tile
	requestedTiles []*tile // tiles in view, nearest to the center first
	style          Style
	frameIndex     uint64
	isClosed       bool
}

// NewMap starts the workers. They call onChange after each tile update, and onError once, for the first read error
// other than a damaged chunk. Call w.Prediction first; otherwise the first Draw with Predict set blocks while it
// is computed.
func NewMap(w *world.World, onChange func(), onError func(error)) *Map {
	m := &Map{
		summaries: newSummaryCache(w, SourceOptions{}),
		seaLevel:  w.Info().Terrain.SeaLevel(),
		onChange:  onChange,
		onError:   onError,
		tiles:     map[tileKey]*tile{},
	}
	m.workAvailable = sync.NewCond(&m.mu)
	for range min(runtime.GOMAXPROCS(0), 8) {
		m.workers.Go(m.runWorker)
	}
	return m
}

func (m *Map) currentSummaries() *summaryCache {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.summaries
}

// Close stops the workers and waits for them.
func (m *Map) Close() {
	m.mu.Lock()
	m.isClosed = true
	m.mu.Unlock()
	m.workAvailable.Broadcast()
	m.workers.Wait()
}

// Invalidate marks the cached data of chunks as stale.
func (m *Map) Invalidate(chunks []voxel.ChunkPos) {
	bounds := voxel.ComputeBounds(chunks)
	m.mu.Lock()
	defer m.mu.Unlock()
	m.summaries.invalidate(chunks)
	for _, t := range m.tiles {
		t.staleArea = t.staleArea.Union(bounds.Intersect(t.areaWithMargin()))
	}
	m.workAvailable.Broadcast()
}

// SyncPalette marks all tiles as stale if the world's palette has changed.
func (m *Map) SyncPalette() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.summaries.palette != m.summaries.world.Palette() {
		m.resetSummaries(m.style.Source)
		m.workAvailable.Broadcast()
	}
}

// resetSummaries replaces the cache with an empty one for source, and marks all tiles as stale. The caller must hold m.mu.
func (m *Map) resetSummaries(source SourceOptions) {
	m.summaries = newSummaryCache(m.summaries.world, source)
	for _, t := range m.tiles {
		t.staleArea = t.areaWithMargin()
	}
}

// At returns the sample of the column at pos. It may read from disk, or block during a save.
func (m *Map) At(pos voxel.ColumnPos) Sample {
	s, err := m.currentSummaries().loadSummary(pos.Chunk())
	m.reportError(err)
	return s[pos.Index()]
}

func (m *Map) reportError(err error) {
	if err != nil {
		m.errorOnce.Do(func() { m.onError(err) })
	}
}

// PendingCounts returns how many tiles of the last Draw have no pixels yet, and how many are not up to date.
// staleCount includes blankCount.
func (m *Map) PendingCounts() (blankCount, staleCount int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, t := range m.requestedTiles {
		if t.pixels == nil {
			blankCount++
		}
		if t.isBusy || m.isStale(t) {
			staleCount++
		}
	}
	return blankCount, staleCount
}

func (m *Map) isStale(t *tile) bool { return !t.staleArea.Empty() || t.style != m.style }

// findNextTile returns the nearest idle tile that has no pixels for the current layer, or else the nearest idle
// stale tile, or nil.
func (m *Map) findNextTile() *tile {
	i := slices.IndexFunc(m.requestedTiles, func(t *tile) bool { return !t.isBusy && (t.pixels == nil || t.style.Layer != m.style.Layer) })
	if i < 0 {
		i = slices.IndexFunc(m.requestedTiles, func(t *tile) bool { return !t.isBusy && m.isStale(t) })
	}
	if i < 0 {
		return nil
	}
	return m.requestedTiles[i]
}

func (m *Map) runWorker() {
	var tileColorizer *colorizer
	m.mu.Lock()
	defer m.mu.Unlock()
	for !m.isClosed {
		t := m.findNextTile()
		if t == nil {
			m.workAvailable.Wait()
			continue
		}
		style, cache, stale, isNew := m.style, m.summaries, t.staleArea, t.pixels == nil
		isLayerChange := !isNew && t.style.Layer != style.Layer
		t.isBusy, t.staleArea = true, voxel.Area{}
		m.mu.Unlock()

		if isNew {
			t.grid = newSampleGrid(tileSize, tileSize)
		}
		needsPlaceholder := isNew && cache.generator != nil
		if needsPlaceholder {
			t.fillPlaceholder(cache.sampler)
		} else if !stale.Empty() && !isLayerChange {
			var err error
			stale, err = t.resample(cache, stale, time.Now().Add(timeSlice))
			m.reportError(err)
		}
		if tileColorizer == nil || tileColorizer.layer != style.Layer || tileColorizer.level != t.level {
			tileColorizer = newColorizer(style.Layer, t.level, m.seaLevel, true)
		}
		tileColorizer.markSaved = style.MarkSaved
		pixels, hasTransparency := t.renderPixels(tileColorizer)
		runtime.Gosched()

		m.mu.Lock()
		t.pixels, t.hasTransparency, t.style, t.isBusy = pixels, hasTransparency, style, false
		t.staleArea, t.isComplete = t.staleArea.Union(stale), t.isComplete || stale.Empty()
		m.mu.Unlock()
		m.onChange()
		m.mu.Lock()
	}
}

// requestTiles sets the tiles in view, and evicts the least recently used of the others. The caller must hold
// m.mu.
func (m *Map) requestTiles(keys []tileKey, style Style) {
	style.Source = style.Source.forLayer(style.Layer)
	if style.Source != m.style.Source {
		m.resetSummaries(style.Source)
	}
	m.frameIndex++
	m.style, m.requestedTiles = style, m.requestedTiles[:0]
	for _, k := range keys {
		if m.tiles[k] == nil {
			m.tiles[k] = &tile{tileKey: k, staleArea: k.areaWithMargin()}
		}
		m.tiles[k].lastUsedFrame = m.frameIndex
		m.requestedTiles = append(m.requestedTiles, m.tiles[k])
	}
	if excessCount := len(m.tiles) - len(keys) - maxUnusedTiles; excessCount > 0 {
		tilesByAge := slices.SortedFunc(maps.Values(m.tiles), func(a, b *tile) int { return cmp.Compare(a.lastUsedFrame, b.lastUsedFrame) })
		for _, t := range tilesByAge[:excessCount] {
			delete(m.tiles, t.tileKey)
		}
	}
	m.workAvailable.Broadcast()
}
