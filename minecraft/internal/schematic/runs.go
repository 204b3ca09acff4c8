package schematic

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/voxel"
)

// A run is a sequence of equal states within one row of a chunk. It is encoded as a little-endian 16-bit state and
// a 1-byte length.
const (
	runSize      = 3
	maxRunLength = level.SectionSide
	maxRowSize   = runSize * level.SectionSide
)

func decodeRun(runs []byte) (state gamedata.State, length int) {
	return gamedata.State(binary.LittleEndian.Uint16(runs)), int(runs[2])
}

// appendLayerRuns appends the runs of the columns of layer that are in area, which must lie within its chunk.
func appendLayerRuns(runs []byte, layer *level.Layer, area voxel.Area) []byte {
	const firstLength = 1 << 16
	size := len(runs)
	runs = slices.Grow(runs, level.SectionSide*maxRowSize+1)
	runs = runs[:cap(runs)]
	for z := range area.Depth {
		row := layer[(area.Min.Z+z)&15*level.SectionSide+area.Min.X&15:][:area.Width]
		// Store the current run at every cell and advance only when the state changes. This compiles to conditional
		// moves; a branch would be mispredicted at the end of each run.
		run := uint32(row[0]) | firstLength
		for _, state := range row[1:] {
			binary.LittleEndian.PutUint32(runs[size:size+4:size+4], run)
			nextSize, nextRun := size+runSize, uint32(state)
			if gamedata.State(run) == state {
				nextSize, nextRun = size, run
			}
			size, run = nextSize, nextRun+firstLength
		}
		binary.LittleEndian.PutUint32(runs[size:], run)
		size += runSize
	}
	return runs[:size]
}

// stateCounter counts cells by state.
type stateCounter struct {
	counts []int64
	// usedStates lists the nonzero indices of counts.
	usedStates []gamedata.State
}

func (c *stateCounter) addRuns(runs []byte) {
	for ; len(runs) >= runSize; runs = runs[runSize:] {
		state, length := decodeRun(runs)
		if c.counts[state] == 0 {
			c.usedStates = append(c.usedStates, state)
		}
		c.counts[state] += int64(length)
	}
}

// moveTo adds the counts to totals, which is indexed by state, and resets them.
func (c *stateCounter) moveTo(totals []int64) {
	for _, state := range c.usedStates {
		totals[state] += c.counts[state]
		c.counts[state] = 0
	}
	c.usedStates = c.usedStates[:0]
}

// runReader reads the rows of one spooled chunk. After the last one it returns rows of air.
type runReader struct {
	source *io.SectionReader // nil after its end
	// area is the part of the chunk that the rows cover.
	area voxel.Area
	// unreadRuns is the part of buffer that has not been returned.
	buffer, unreadRuns []byte
}

// appendRow appends the runs of the next row to runs.
func (r *runReader) appendRow(runs []byte) ([]byte, error) {
	if len(r.unreadRuns) < maxRowSize && r.source != nil {
		if err := r.fillBuffer(); err != nil {
			return nil, err
		}
	}
	if len(r.unreadRuns) == 0 {
		return append(binary.LittleEndian.AppendUint16(runs, uint16(gamedata.Air)), byte(r.area.Width)), nil
	}
	size := 0
	for cellCount := 0; cellCount < r.area.Width; size += runSize {
		if size+runSize > len(r.unreadRuns) {
			return nil, io.ErrUnexpectedEOF
		}
		_, length := decodeRun(r.unreadRuns[size:])
		cellCount += length
	}
	runs = append(runs, r.unreadRuns[:size]...)
	r.unreadRuns = r.unreadRuns[size:]
	return runs, nil
}

func (r *runReader) fillBuffer() error {
	const bufferSize = 1536 // small, because every chunk of a schematic has a reader at the same time
	if r.buffer == nil {
		r.buffer = make([]byte, min(r.source.Size()+1, bufferSize))
	}
	keptSize := copy(r.buffer, r.unreadRuns)
	readSize, err := io.ReadFull(r.source, r.buffer[keptSize:])
	r.unreadRuns = r.buffer[:keptSize+readSize]
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		r.source = nil
		return nil
	}
	return err
}

// readLayers decodes the next rows into layers. It does not set the columns outside r.area.
func (r *runReader) readLayers(layers []level.Layer) error {
	var rowBuffer [maxRowSize]byte
	for y := range layers {
		for z := range r.area.Depth {
			runs, err := r.appendRow(rowBuffer[:0])
			if err != nil {
				return err
			}
			row := layers[y][(r.area.Min.Z+z)&15*level.SectionSide+r.area.Min.X&15:]
			for ; len(runs) >= runSize; runs = runs[runSize:] {
				state, length := decodeRun(runs)
				for x := range row[:length] {
					row[x] = state
				}
				row = row[length:]
			}
		}
	}
	return nil
}
