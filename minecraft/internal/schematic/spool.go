// Package schematic reads and writes the build formats of Java Edition: Sponge, MCEdit, Litematica and structure
// files.
package schematic

import (
	"cmp"
	"context"
	"io"
	"os"
	"slices"
	"sync"

	"terrace/internal/message"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/voxel"
)

const (
	// maxSideLength allows for readers that treat a dimension as a signed short.
	maxSideLength = 1<<15 - 1
	// maxColumnCount keeps the block data, at up to three bytes per cell, within one NBT array.
	maxColumnCount = 1 << 21
)

// CheckAreaSize returns an error if area exceeds maxSideLength or maxColumnCount.
func CheckAreaSize(area voxel.Area) error {
	if max(area.Width, area.Depth) > maxSideLength || area.Width*area.Depth > maxColumnCount {
		return message.Errorf("an area of %d by %d blocks is too large for a schematic, whose limit is as much as 2048 by 1024: select a smaller area, or export a world", area.Width, area.Depth)
	}
	return nil
}

// Spool buffers chunks in a temporary file, because a schematic stores the whole area layer by layer. Its sinks
// may run concurrently.
type Spool struct {
	registry *gamedata.Registry
	area     voxel.Area
	file     *os.File

	mutex       sync.Mutex
	size        int64
	chunks      map[voxel.ChunkPos]spooledChunk
	stateCounts []int64 // number of cells per state, excluding air
	entities    []level.BlockEntity
	actors      []level.Actor
	// minY and maxY are the inclusive y range of the schematic.
	minY, maxY int
}

// spooledChunk locates a chunk's runs in the spool file. They cover layerCount layers from minY, in order of y, z
// and x, and only the columns in the schematic's area.
type spooledChunk struct {
	offset, size int64
	layerCount   int
}

// NewSpool returns a spool for the columns of area from minY upward. file must be empty.
func NewSpool(file *os.File, registry *gamedata.Registry, area voxel.Area, minY int) *Spool {
	return &Spool{
		registry: registry, area: area, file: file, minY: minY, maxY: minY,
		chunks: map[voxel.ChunkPos]spooledChunk{}, stateCounts: make([]int64, len(registry.Traits)),
	}
}

// NewSink returns a function that adds chunks, for use by one goroutine. The chunks must contain only air outside
// the schematic's bounds.
func (s *Spool) NewSink() func(*level.Chunk) error {
	var data []byte
	counter := stateCounter{counts: make([]int64, len(s.stateCounts))}
	return func(c *level.Chunk) error {
		area := s.area.Intersect(c.Pos.Area())
		size, layerCount := 0, 0
		data = data[:0]
		for y := s.minY; y < c.MinY+c.EndSection*level.SectionSide; y++ {
			layer := c.LayerAt(y)
			data = appendLayerRuns(data, layer, area)
			if *layer != (level.Layer{}) {
				size, layerCount = len(data), y+1-s.minY
			}
		}
		counter.addRuns(data[:size])
		return s.addChunk(c, data[:size], layerCount, &counter)
	}
}

// addChunk writes data, the runs of c, and moves the counts of counter to s.
func (s *Spool) addChunk(c *level.Chunk, data []byte, layerCount int, counter *stateCounter) error {
	s.mutex.Lock()
	location := spooledChunk{s.size, int64(len(data)), layerCount}
	s.chunks[c.Pos], s.size, s.maxY = location, s.size+location.size, max(s.maxY, s.minY+layerCount-1)
	counter.moveTo(s.stateCounts)
	s.stateCounts[gamedata.Air] = 0
	s.entities = append(s.entities, c.Entities...)
	for _, actor := range c.Actors {
		s.actors, s.maxY = append(s.actors, actor), max(s.maxY, actor.Pos.Y) // programs ignore an actor outside the bounds
	}
	s.mutex.Unlock()
	_, err := s.file.WriteAt(data, location.offset)
	return err
}

// Bounds returns the horizontal area, the y of the lowest layer, and the layer count.
func (s *Spool) Bounds() (area voxel.Area, minY, height int) { return s.area, s.minY, s.height() }

// States returns air, followed by the other spooled states in descending frequency.
func (s *Spool) States() []gamedata.State {
	palette, _, _ := s.buildPalette()
	return palette
}

// Entities returns the block entities sorted by y, z and x.
func (s *Spool) Entities() []level.BlockEntity {
	slices.SortFunc(s.entities, func(a, b level.BlockEntity) int {
		return cmp.Or(cmp.Compare(a.Pos.Y, b.Pos.Y), cmp.Compare(a.Pos.Z, b.Pos.Z), cmp.Compare(a.Pos.X, b.Pos.X))
	})
	return s.entities
}

// Actors returns the actors sorted by position.
func (s *Spool) Actors() []level.Actor {
	slices.SortStableFunc(s.actors, func(a, b level.Actor) int { return a.Pos.Compare(b.Pos) })
	return s.actors
}

// newRunReader returns a reader of the chunk at pos, which has only air if it was not spooled.
func (s *Spool) newRunReader(pos voxel.ChunkPos) runReader {
	location := s.chunks[pos]
	return runReader{source: io.NewSectionReader(s.file, location.offset, location.size), area: s.area.Intersect(pos.Area())}
}

// forEachRowAlongX calls visit with the runs of each row along x, in order of y and then z. runs is reused between
// calls.
func (s *Spool) forEachRowAlongX(ctx context.Context, visit func(runs []byte) error) (err error) {
	minChunk, maxChunk := s.area.Min.Chunk(), s.area.Max().Chunk()
	strips := make([][]runReader, maxChunk.Z-minChunk.Z+1)
	for i := range strips {
		for x := minChunk.X; x <= maxChunk.X; x++ {
			strips[i] = append(strips[i], s.newRunReader(voxel.ChunkPos{X: x, Z: minChunk.Z + int32(i)}))
		}
	}
	var runs []byte
	for range s.height() {
		for z := s.area.Min.Z; z <= s.area.Max().Z; z++ {
			strip := strips[z>>4-int(minChunk.Z)]
			runs = runs[:0]
			for i := range strip {
				if runs, err = strip[i].appendRow(runs); err != nil {
					return err
				}
			}
			if err := cmp.Or(ctx.Err(), visit(runs)); err != nil {
				return err
			}
		}
	}
	return nil
}

// ForEachRowAlongZ calls visit for each row along z, in order of x and then y. It keeps one line of chunks in
// memory.
func (s *Spool) ForEachRowAlongZ(ctx context.Context, visit func(row []gamedata.State) error) error {
	minPos, maxPos := s.area.Min, s.area.Max()
	chunks, row := make([][]level.Layer, maxPos.Chunk().Z-minPos.Chunk().Z+1), make([]gamedata.State, s.area.Depth)
	for i := range chunks {
		chunks[i] = make([]level.Layer, s.height())
	}
	for x := minPos.X; x <= maxPos.X; x++ {
		for i := 0; i < len(chunks) && (x == minPos.X || x&15 == 0); i++ {
			reader := s.newRunReader(minPos.Add(x-minPos.X, i*level.SectionSide).Chunk())
			if err := cmp.Or(ctx.Err(), reader.readLayers(chunks[i])); err != nil {
				return err
			}
		}
		for y := range s.height() {
			for i := range row {
				z := minPos.Z&15 + i
				row[i] = chunks[z>>4][y][z&15*level.SectionSide+x&15]
			}
			if err := visit(row); err != nil {
				return err
			}
		}
	}
	return nil
}
