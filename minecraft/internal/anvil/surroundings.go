package anvil

import (
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
)

// Layer is one layer of a superflat generator. Height is its thickness in blocks.
type Layer struct {
	Block  string
	Height int
}

// Surroundings is the superflat terrain that the game generates outside the exported chunks.
type Surroundings struct {
	Biome string
	// Layers is ordered from the bottom of the world upward.
	Layers []Layer

	biomeID uint8
	column  []gamedata.State // states from the lowest y upward; nil for void surroundings
}

// NewVoidSurroundings returns surroundings that contain only air.
func NewVoidSurroundings() *Surroundings {
	return &Surroundings{Biome: "the_void", Layers: []Layer{{"air", 1}}}
}

// NewSeaSurroundings returns an ocean with bedrock at floorY and the top water block at surfaceY. Both are clamped
// to the y range of registry.
func NewSeaSurroundings(registry *gamedata.Registry, floorY, surfaceY int) (*Surroundings, error) {
	const maxWaterDepth, maxSandHeight = 12, 3
	floorY = min(max(floorY, registry.MinY), registry.MaxY()-1)
	surfaceY = min(max(surfaceY, floorY+1), registry.MaxY())
	waterDepth := max(min(maxWaterDepth, (surfaceY-floorY)/2), 1)
	sandHeight := min(maxSandHeight, surfaceY-floorY-waterDepth)
	s := &Surroundings{Biome: "ocean"}
	for _, layer := range []Layer{{"air", floorY - registry.MinY}, {"bedrock", 1}, {"stone", surfaceY - floorY - waterDepth - sandHeight}, {"sand", sandHeight}, {"water", waterDepth}} {
		state, err := registry.Parse(layer.Block)
		if err != nil {
			return nil, err
		}
		if layer.Height > 0 {
			s.Layers = append(s.Layers, layer)
		}
		for range layer.Height {
			s.column = append(s.column, state)
		}
	}
	biome, err := registry.Biome(s.Biome)
	s.biomeID = biome.ID
	return s, err
}

// FillExcludedColumns writes the layers into the columns of c that are outside the selection. The game generates
// only whole chunks, so these columns would otherwise stay empty.
func (s *Surroundings) FillExcludedColumns(c *level.Chunk) {
	if s.column == nil || c.Excluded == [level.ColumnCount]bool{} {
		return
	}
	c.ExpandUsedRange(c.MinY, c.MinY+len(s.column)-1)
	var excludedCounts [16]int // excluded columns per 4×4 biome cell
	biomeCellIndex := func(column int) int { return column%level.SectionSide/4 + column/level.SectionSide/4*4 }
	for column := range c.Excluded {
		if c.Excluded[column] {
			excludedCounts[biomeCellIndex(column)]++
			for i, state := range s.column {
				*c.StateAt(column, c.MinY+i) = state
			}
		}
	}
	for column := range c.Biomes {
		if excludedCounts[biomeCellIndex(column)] == 4*4 {
			c.Biomes[column] = s.biomeID
		}
	}
}
