package scene

import (
	"runtime"
	"sync"

	"terrace/render"
	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/voxel"
)

// View distances, in chunks.
const (
	MinDistance     = 4
	DefaultDistance = 16
	MaxDistance     = 32
)

// Stream keeps the meshes around a camera up to date on background goroutines. It is safe for concurrent use.
// Close it before closing its chunk source.
type Stream struct {
	onChange  func()
	onError   func(error)
	errorOnce sync.Once
	// nearDistance is the radius, in chunks, within which meshes have full detail.
	nearDistance int
	workers      sync.WaitGroup
	textCache    textCache

	mu            sync.Mutex
	workAvailable *sync.Cond
	source        Source
	modelCache    *blockmodel.Cache
	loadSignTexts func() map[voxel.BlockPos]signText
	loadFigures   func() []render.Instance
	entries       map[voxel.ChunkPos]*chunkEntry
	// requestedEntries holds the entries within the view distance, nearest first. The other entries are read as
	// neighbors, but not meshed.
	requestedEntries []*chunkEntry
	center           voxel.ChunkPos
	distance         int
	frustum          geom.Frustum
	// snapshot caches the result of Snapshot, and is nil after a change.
	snapshot           *Snapshot
	isClosed, isPaused bool
}

// chunkEntry is the state of one chunk of a stream.
type chunkEntry struct {
	pos       voxel.ChunkPos
	readChunk func() readResult // memoized: reads the chunk at most once
	// meshResult remains valid until a newer mesh replaces it.
	meshResult meshedChunk
	detail     mesh.Detail
	priority   priority
	isBusy     bool
}

// priority orders the entries that need meshing. Higher values are meshed first.
type priority int

const (
	priorityUpToDate priority = iota
	priorityHidden
	priorityVisible
	priorityNeighborEdited // an adjacent chunk was edited, which can change the light
	priorityEdited
)

// NewStream starts the workers. They call onChange after each finished mesh, and onError once, for the first read
// error other than a damaged chunk.
func NewStream(source Source, onChange func(), onError func(error)) *Stream {
	const nearDistance = 5
	return newStream(source, nearDistance, onChange, onError)
}

func newStream(source Source, nearDistance int, onChange func(), onError func(error)) *Stream {
	const maxWorkers = 8
	s := &Stream{
		nearDistance:  nearDistance,
		onChange:      onChange,
		onError:       onError,
		source:        source,
		modelCache:    newModelCache(source.Terrain),
		loadSignTexts: newSignTextLoader(source.Terrain), loadFigures: newFigureLoader(source),
		entries: map[voxel.ChunkPos]*chunkEntry{},
	}
	s.workAvailable = sync.NewCond(&s.mu)
	for range min(runtime.GOMAXPROCS(0), maxWorkers) {
		s.workers.Go(s.runWorker)
	}
	return s
}

// Close stops the workers and waits for them.
func (s *Stream) Close() {
	s.mu.Lock()
	s.isClosed = true
	s.mu.Unlock()
	s.workAvailable.Broadcast()
	s.workers.Wait()
}

// SetPaused suspends or resumes meshing, such as while the view is hidden.
func (s *Stream) SetPaused(isPaused bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.isPaused = isPaused
	s.workAvailable.Broadcast()
}

// SetSource replaces the source. Each old mesh stays visible until its replacement is ready.
func (s *Stream) SetSource(source Source) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.source, s.loadFigures, s.snapshot = source, newFigureLoader(source), nil
	for _, entry := range s.entries {
		entry.readChunk, entry.priority = s.newChunkReader(entry.pos), priorityHidden
	}
	s.workAvailable.Broadcast()
}

// InvalidateProject makes later snapshots read the creatures and the text of signs again.
func (s *Stream) InvalidateProject() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.loadSignTexts, s.loadFigures, s.snapshot = newSignTextLoader(s.source.Terrain), newFigureLoader(s.source), nil
}

// CheckDesigns rebuilds all meshes if the palette or a furniture design in use has changed. It may read the whole project file.
func (s *Stream) CheckDesigns() {
	s.mu.Lock()
	oldCache, terrain := s.modelCache, s.source.Terrain
	s.mu.Unlock()
	if oldCache.Palette == terrain.Palette() && !oldCache.IsStale() {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.modelCache = newModelCache(s.source.Terrain)
	for _, entry := range s.entries {
		entry.priority = max(entry.priority, priorityHidden)
	}
	s.workAvailable.Broadcast()
}

func (s *Stream) newChunkReader(pos voxel.ChunkPos) func() readResult {
	source := s.source
	return sync.OnceValue(func() readResult { return source.readChunk(pos) })
}

// Invalidate schedules a reread of chunks, and a rebuild of their meshes and those of their neighbors.
func (s *Stream) Invalidate(chunks []voxel.ChunkPos) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, pos := range chunks {
		if s.entries[pos] == nil {
			continue
		}
		forEachInNeighborhood(pos, func(_, _ int, neighbor voxel.ChunkPos) {
			if entry := s.entries[neighbor]; entry != nil {
				entry.priority = max(entry.priority, priorityNeighborEdited)
			}
		})
		s.entries[pos].readChunk, s.entries[pos].priority = s.newChunkReader(pos), priorityEdited
	}
	s.workAvailable.Broadcast()
}

// SetView sets the camera and the view distance in chunks. It evicts the chunks that are more than three chunks
// beyond distance.
func (s *Stream) SetView(projection geom.Projection, distance int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if frustum := projection.Frustum(); frustum != s.frustum {
		s.frustum = frustum
		s.workAvailable.Broadcast()
	}
	center := projection.Eye.Cell().Column().Chunk()
	if center == s.center && distance == s.distance {
		return
	}
	s.center, s.distance, s.snapshot = center, distance, nil
	const evictionMargin = 3 // chunks; retains the neighbors of the outermost chunks, and adds hysteresis
	for pos := range s.entries {
		if !isWithinRadius(pos, center, distance+evictionMargin) {
			delete(s.entries, pos)
		}
	}
	s.requestedEntries = nil
	for _, offset := range listOffsetsWithin(distance) {
		entry := s.ensureEntry(voxel.ChunkPos{X: center.X + offset.X, Z: center.Z + offset.Z})
		s.requestedEntries = append(s.requestedEntries, entry)
		if entry.detail != s.selectDetail(entry) {
			entry.priority = max(entry.priority, priorityHidden)
		}
		if s.isDeferrable(entry) {
			entry.meshResult, entry.priority = meshedChunk{}, priorityHidden
		}
	}
	s.workAvailable.Broadcast()
}

// selectDetail returns the level of detail for entry. It has two chunks of hysteresis, so that a camera on a chunk
// border does not cause repeated meshing.
func (s *Stream) selectDetail(entry *chunkEntry) mesh.Detail {
	if isWithinRadius(entry.pos, s.center, s.nearDistance) || entry.detail == mesh.Near && isWithinRadius(entry.pos, s.center, s.nearDistance+2) {
		return mesh.Near
	}
	return mesh.Far
}

func (s *Stream) ensureEntry(pos voxel.ChunkPos) *chunkEntry {
	if s.entries[pos] == nil {
		s.entries[pos] = &chunkEntry{pos: pos, readChunk: s.newChunkReader(pos), priority: priorityHidden}
	}
	return s.entries[pos]
}

// isDeferrable reports whether entry is outside the frustum and beyond 3/4 of the view distance, where fog hides a
// delayed mesh when the camera rotates.
func (s *Stream) isDeferrable(entry *chunkEntry) bool {
	return !isWithinRadius(entry.pos, s.center, s.distance*3/4) && !s.frustum.MayIntersect(chunkBounds(entry.pos))
}

// effectivePriority adjusts the priority of entry for its visibility. It is priorityUpToDate for a deferrable entry.
func (s *Stream) effectivePriority(entry *chunkEntry) priority {
	switch {
	case s.frustum.MayIntersect(chunkBounds(entry.pos)):
		return max(entry.priority, priorityVisible)
	case s.isDeferrable(entry):
		return priorityUpToDate
	}
	return priorityHidden
}

// PendingCount returns the number of chunks in the frustum whose mesh is missing or stale.
func (s *Stream) PendingCount() (count int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, entry := range s.requestedEntries {
		if (entry.isBusy || entry.priority != priorityUpToDate) && s.frustum.MayIntersect(chunkBounds(entry.pos)) {
			count++
		}
	}
	return count
}

// Snapshot returns the finished meshes within the view distance.
func (s *Stream) Snapshot() *Snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.snapshot == nil {
		s.snapshot = &Snapshot{
			blocks: s.modelCache.Blocks, distance: s.distance, meshedChunks: make([]meshedChunk, 0, len(s.requestedEntries)),
			loadSignTexts: s.loadSignTexts, loadFigures: s.loadFigures, textCache: &s.textCache,
		}
		for _, entry := range s.requestedEntries {
			if entry.meshResult.mesh != nil {
				s.snapshot.meshedChunks = append(s.snapshot.meshedChunks, entry.meshResult)
			}
		}
	}
	return s.snapshot
}
