// Package circuits reads the electric blocks of a world for package circuit.
package circuits

import (
	"cmp"
	"context"
	"slices"

	"terrace/analysis/circuit"
	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/voxel/rle"
	"terrace/world"
)

// MaxBlockCount is the maximum number of electric blocks that [Reader.ReadLayout] returns.
const MaxBlockCount = 500_000

// Reader reads circuits, and keeps the electric blocks of each chunk until it is invalidated. It is not safe for
// concurrent use.
type Reader struct {
	world         *world.World
	filter        *rle.Filter
	blocksByChunk map[voxel.ChunkPos][]block
}

// block is a canonical cell and its position.
type block struct {
	pos  voxel.BlockPos
	cell voxel.Cell
}

// NewReader returns a reader of w.
func NewReader(w *world.World) *Reader {
	catalog := w.Catalogue()
	filter := rle.NewFilter(func(cell voxel.Cell) bool {
		id := catalog.ToCanonical(cell).ID()
		return cell.ID() <= catalog.MaxID() && (electric.HasPorts(id) || id == voxel.Furniture)
	})
	return &Reader{w, filter, map[voxel.ChunkPos][]block{}}
}

// Invalidate must be called with the chunks that an edit has changed.
func (r *Reader) Invalidate(chunks []voxel.ChunkPos) {
	for _, pos := range chunks {
		delete(r.blocksByChunk, pos)
	}
}

// ReadLayout returns the electric blocks in selection or, if that is empty, in the whole world. It omits the chunks
// that the game cannot load, as the game does.
func (r *Reader) ReadLayout(ctx context.Context, selection tools.Selection) (circuit.Layout, error) {
	chunks := r.world.Chunks()
	if !selection.Empty() {
		chunks = slices.DeleteFunc(selection.Chunks(), func(pos voxel.ChunkPos) bool { return !r.world.Has(pos) })
	}
	if err := r.cacheChunks(ctx, chunks); err != nil {
		return circuit.Layout{}, err
	}
	layout, furniture := readProject(r.world.GameState()), newFurnitureReader(r.world)
	for _, chunk := range chunks {
		for _, b := range r.blocksByChunk[chunk] {
			if !selection.Empty() && !selection.Contains(b.pos.Column()) {
				continue
			}
			if b.cell.ID() != voxel.Furniture {
				layout.Cells[b.pos] = b.cell
			} else if part, isElectric := furniture.readPart(b); isElectric {
				layout.Cells[b.pos], layout.Furniture[b.pos] = b.cell, part
			}
		}
		if len(layout.Cells) > MaxBlockCount {
			return circuit.Layout{}, message.Errorf("there are more than %d electric blocks; select a smaller area", MaxBlockCount)
		}
	}
	return layout, furniture.err
}

func (r *Reader) cacheChunks(ctx context.Context, chunks []voxel.ChunkPos) error {
	missingChunks := slices.DeleteFunc(slices.Clone(chunks), func(pos voxel.ChunkPos) bool {
		_, isCached := r.blocksByChunk[pos]
		return isCached
	})
	index := 0
	for blocks, err := range parallel.MapOrdered(slices.Values(missingChunks), r.readChunk) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		r.blocksByChunk[missingChunks[index]] = blocks
		index++
	}
	return nil
}

func (r *Reader) readChunk(pos voxel.ChunkPos) (blocks []block, err error) {
	columns, err := readColumns(r.world, pos)
	if columns == nil {
		return nil, err
	}
	for index, column := range columns {
		if !column.ContainsAny(r.filter) {
			continue
		}
		for run := range column.Runs() {
			for y := run.MinY; y <= run.MaxY && r.filter.Has(run.Cell); y++ {
				blocks = append(blocks, block{pos.Column(index).At(y), r.world.Catalogue().ToCanonical(run.Cell)})
			}
		}
	}
	return blocks, nil
}

// readColumns returns nil for a chunk that is missing or damaged.
func readColumns(w *world.World, pos voxel.ChunkPos) (*rle.Chunk, error) {
	columns, err := w.ReadColumns(pos, new(voxel.ClimateMap))
	if voxel.IsDamage(err) {
		return nil, nil //nolint:nilnil // as World.ReadColumns does for a missing chunk
	}
	return columns, err
}
