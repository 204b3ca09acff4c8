package voxel

import (
	"iter"

	"terrace/internal/message"
)

// MaxStructureCells is the maximum cell count for [NewStructure], which limits its memory to 256 MiB.
const MaxStructureCells = 1 << 26

// Structure is a box of cells that belongs to no world, such as clipboard contents or an imported schematic. Cells
// use the encoding of the newest game version. Positions are relative to the minimum corner.
type Structure struct {
	Width, Height, Depth int
	Details              map[BlockPos]Detail
	// Designs maps the design indexes of the furniture cells to their designs.
	Designs map[int]Design

	// A dense structure has cells. A sparse one has sparseColumns, and airColumn stands in for those that are nil.
	cells         []Cell
	sparseColumns map[ChunkPos]*[ChunkColumns][]Cell
	airColumn     []Cell
}

// CheckStructureSize returns an error if a dimension is less than 1 or the volume exceeds [MaxStructureCells].
func CheckStructureSize(width, height, depth int) error {
	if min(width, height, depth) < 1 {
		return message.Errorf("a box of %d by %d by %d blocks is empty", width, height, depth)
	}
	if max(width, height, depth) > MaxStructureCells || width*depth > MaxStructureCells/height {
		return message.Errorf("a box of %d by %d blocks, %d high, is too large: the limit is as much as 512 by 512, 256 high; take a part at a time", width, depth, height)
	}
	return nil
}

// NewStructure returns a dense structure filled with air, or the error of [CheckStructureSize].
func NewStructure(width, height, depth int) (*Structure, error) {
	if err := CheckStructureSize(width, height, depth); err != nil {
		return nil, err
	}
	return &Structure{
		Width: width, Height: height, Depth: depth,
		Details: map[BlockPos]Detail{},
		Designs: map[int]Design{},
		cells:   make([]Cell, width*height*depth),
	}, nil
}

// NewSparseStructure returns a structure that stores only the columns passed to [Structure.ShareColumn], so its
// width and depth have no limit. All dimensions must be positive.
func NewSparseStructure(width, height, depth int) *Structure {
	return &Structure{
		Width: width, Height: height, Depth: depth,
		Details:       map[BlockPos]Detail{},
		Designs:       map[int]Design{},
		sparseColumns: map[ChunkPos]*[ChunkColumns][]Cell{},
		airColumn:     make([]Cell, height),
	}
}

// IsDense reports whether s stores all its columns. It is false for a structure from [NewSparseStructure].
func (s *Structure) IsDense() bool { return s.sparseColumns == nil }

// Column returns the cells at x and z, indexed by y. The slice aliases the structure, and must not be modified if
// the structure is sparse.
func (s *Structure) Column(x, z int) []Cell {
	if s.IsDense() {
		return s.cells[(x*s.Depth+z)*s.Height:][:s.Height:s.Height]
	}
	if cells := s.findSparseColumn(ColumnPos{X: x, Z: z}); cells != nil {
		return cells
	}
	return s.airColumn
}

// StoresColumn reports whether s has storage for the column at x and z. It is always true if s is dense.
func (s *Structure) StoresColumn(x, z int) bool {
	return s.IsDense() || s.findSparseColumn(ColumnPos{X: x, Z: z}) != nil
}

func (s *Structure) findSparseColumn(pos ColumnPos) []Cell {
	if chunk := s.sparseColumns[pos.Chunk()]; chunk != nil {
		return chunk[pos.Index()]
	}
	return nil
}

// ShareColumn sets the column at pos of a sparse structure. It retains cells, which must have length s.Height and
// may be shared with other columns.
func (s *Structure) ShareColumn(pos ColumnPos, cells []Cell) {
	chunk := s.sparseColumns[pos.Chunk()]
	if chunk == nil {
		chunk = new([ChunkColumns][]Cell)
		s.sparseColumns[pos.Chunk()] = chunk
	}
	chunk[pos.Index()] = cells
}

// StoredColumns yields the columns for which [Structure.StoresColumn] is true, in no particular order.
func (s *Structure) StoredColumns() iter.Seq[ColumnPos] {
	if s.IsDense() {
		return Area{Width: s.Width, Depth: s.Depth}.Columns()
	}
	return func(yield func(ColumnPos) bool) {
		for chunk, columns := range s.sparseColumns {
			for i, cells := range columns {
				if cells != nil && !yield(chunk.Column(i)) {
					return
				}
			}
		}
	}
}
