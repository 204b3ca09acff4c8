// Package workset holds the chunks that one transaction has read or modified, as copy-on-write states.
package workset

import (
	"cmp"
	"errors"
	"slices"
	"sync"

	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/spill"
)

// Source supplies the chunks of a [Set].
type Source struct {
	// GetEdited returns the unsaved state of a chunk, and whether it has one. The field may be nil.
	GetEdited func(voxel.ChunkPos) (*State, bool)
	// ReadSaved reads a saved chunk. It returns nil if the chunk is not saved.
	ReadSaved func(voxel.ChunkPos, *voxel.ClimateMap) (*rle.Chunk, error)
	// Generate supplies a chunk that is neither edited nor saved. If it is nil, such a chunk does not exist.
	Generate func(voxel.ChunkPos, *voxel.Chunk)
}

// Set is the working set of one transaction. Several goroutines may use it,
// as long as none accesses a chunk that another is modifying.
type Set struct {
	// Source may be modified until the first chunk is loaded.
	Source Source
	cache  *spill.Cache

	mu                sync.Mutex
	chunks            map[voxel.ChunkPos]*Chunk // nil after Close
	unpublishedChunks []*Chunk                  // modified since the last TakeUnpublished
	mutableChunks     []*Chunk                  // given mutable cells, oldest first; may have duplicates
	err               error
}

// Chunk holds the states of one chunk within a transaction. Only [Set] modifies them.
type Chunk struct {
	Pos voxel.ChunkPos
	// IsDamaged is set if the chunk cannot be read. All its states are then nil, and stay nil.
	IsDamaged bool
	// Exists equals Current != nil. Unlike Current, it may be read while another goroutine modifies cells or climate.
	Exists bool
	// Before is the state in the world when the transaction began.
	Before *State
	// Initial is Before, or the generated state if Before is nil.
	Initial *State
	// Checkpoint is the state at the last [Set.Checkpoint], or else Initial.
	Checkpoint *State
	Current    *State
	// Version increases with each modification. It is 0 for a chunk that was only read.
	Version int
	// IsCreationForced makes a generated chunk a change even if Current equals Initial.
	IsCreationForced bool

	loadOnce       sync.Once
	mutableColumns *rle.Chunk // the cells of Current while they may be modified in place
	ownsInitial    bool       // Initial was read or generated for this set
	isUnpublished  bool       // Current has not been published
	wasPublished   bool       // some state has been published
}

// IsOnlyPredicted reports whether the world lacks c and the transaction does not create it.
func (c *Chunk) IsOnlyPredicted() bool {
	return c.Before == nil && (c.Current == nil || !c.IsCreationForced && c.Current.Equal(c.Initial))
}

// New returns an empty set. It registers the states that it creates with cache, which may evict them to disk.
func New(source Source, cache *spill.Cache) *Set {
	return &Set{Source: source, cache: cache, chunks: map[voxel.ChunkPos]*Chunk{}}
}

// Fail records err, unless an error is recorded already.
func (s *Set) Fail(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.err = cmp.Or(s.err, err)
}

// Err returns the first error passed to [Set.Fail], including read errors other than chunk damage.
func (s *Set) Err() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

// Get returns the chunk at pos, and loads it on first use. After [Set.Close], each chunk reads as damaged.
func (s *Set) Get(pos voxel.ChunkPos) *Chunk {
	s.mu.Lock()
	if s.chunks == nil {
		s.mu.Unlock()
		return &Chunk{Pos: pos, IsDamaged: true}
	}
	c := s.chunks[pos]
	if c == nil {
		c = &Chunk{Pos: pos}
		s.chunks[pos] = c
	}
	s.mu.Unlock()
	c.loadOnce.Do(func() { s.load(c) })
	return c
}

// GetIfLoaded returns the chunk at pos if [Set.Get] has been called for it, and else nil.
func (s *Set) GetIfLoaded(pos voxel.ChunkPos) *Chunk {
	s.mu.Lock()
	isLoaded := s.chunks[pos] != nil
	s.mu.Unlock()
	if !isLoaded {
		return nil
	}
	return s.Get(pos)
}

// ListModified returns the chunks that have been modified, ordered by position. No other goroutine may use the set.
func (s *Set) ListModified() (chunks []*Chunk) {
	for _, c := range s.chunks {
		if c.Version > 0 {
			chunks = append(chunks, c)
		}
	}
	slices.SortFunc(chunks, func(a, b *Chunk) int { return a.Pos.Compare(b.Pos) })
	return chunks
}

func (s *Set) load(c *Chunk) {
	isEdited := false
	if s.Source.GetEdited != nil {
		c.Before, isEdited = s.Source.GetEdited(c.Pos)
	}
	if !isEdited {
		var climate voxel.ClimateMap
		columns, err := s.Source.ReadSaved(c.Pos, &climate)
		if err != nil {
			if _, isDamage := errors.AsType[*voxel.DamageError](err); !isDamage {
				s.Fail(err)
			}
			c.IsDamaged = true
			return
		}
		if columns != nil {
			c.Before, c.ownsInitial = &State{spill.NewCells(columns), climate}, true
		}
	}
	c.Initial = c.Before
	if c.Initial == nil && s.Source.Generate != nil {
		chunk := voxel.AcquireChunk()
		defer voxel.ReleaseChunk(chunk)
		s.Source.Generate(c.Pos, chunk)
		c.Initial, c.ownsInitial = NewState(chunk), true
	}
	if c.ownsInitial {
		s.cache.MakeEvictable(c.Initial.Cells)
	}
	c.Checkpoint, c.Current, c.Exists = c.Initial, c.Initial, c.Initial != nil
}

var emptyColumns = new(rle.Chunk)

// Columns returns the cells of state, which the caller must not modify.
// They are empty if state is nil, or if loading fails; see [Set.Err].
func (s *Set) Columns(state *State) *rle.Chunk {
	if state == nil {
		return emptyColumns
	}
	if columns := state.Cells.GetResident(); columns != nil {
		return columns
	}
	columns, err := state.Cells.Load()
	if err != nil {
		s.Fail(err)
		return emptyColumns
	}
	return columns
}

// Column returns the column at pos of [Set.Columns].
func (s *Set) Column(state *State, pos voxel.ColumnPos) rle.Column {
	return s.Columns(state)[pos.Index()]
}

// InitialCell returns the cell at pos in [Chunk.Initial].
func (s *Set) InitialCell(pos voxel.BlockPos) voxel.Cell {
	return s.Column(s.Get(pos.Column().Chunk()).Initial, pos.Column()).Cell(pos.Y)
}

// CurrentCell returns the cell at pos in [Chunk.Current].
func (s *Set) CurrentCell(pos voxel.BlockPos) voxel.Cell {
	return s.Column(s.Get(pos.Column().Chunk()).Current, pos.Column()).Cell(pos.Y)
}
