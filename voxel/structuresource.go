package voxel

// StructureSource adapts a structure to a chunk source, with the structure's minimum corner at the
// origin. Layers at or above MaxHeight are omitted. It is safe for concurrent use.
type StructureSource struct {
	structure *Structure
	catalog   *Catalogue
	palette   Palette
	climate   Climate
}

// NewStructureSource returns a source for structure in which every column has the given climate.
func NewStructureSource(structure *Structure, palette Palette, climate Climate) StructureSource {
	return StructureSource{structure, CanonicalCatalogue(), palette, climate}
}

// Area returns the columns that the structure covers.
func (s StructureSource) Area() Area {
	return Area{Width: s.structure.Width, Depth: s.structure.Depth}
}

// Catalogue returns the catalog of the latest game version, whose IDs every structure uses.
func (s StructureSource) Catalogue() *Catalogue { return s.catalog }

// Palette returns the paint colors.
func (s StructureSource) Palette() Palette { return s.palette }

// Details returns the container contents and sign texts by position.
func (s StructureSource) Details() map[BlockPos]Detail { return s.structure.Details }

// Designs returns the furniture designs by index.
func (s StructureSource) Designs() map[int]Design { return s.structure.Designs }

// ReadChunk overwrites chunk with the cells at pos, and reports whether pos intersects [StructureSource.Area].
func (s StructureSource) ReadChunk(pos ChunkPos, chunk *Chunk) (bool, error) {
	clear(chunk.Columns[:])
	for i := range chunk.Climate {
		chunk.Climate[i] = s.climate
	}
	overlap := pos.Area().Intersect(s.Area())
	for column := range overlap.Columns() {
		copy(chunk.Columns[column.Index()][:], s.structure.Column(column.X, column.Z))
	}
	return !overlap.Empty(), nil
}
