package worldgen

import (
	"math"

	"terrace/voxel"
	"terrace/worldgen/features"
)

// Generator reproduces one of the game's terrain generators for one world. It is immutable and safe for concurrent
// use.
type Generator struct {
	env        environment
	settings   Settings
	terrain    terrain
	vegetation features.VegetationVersion
}

// terrain is implemented by *noiseTerrain and *flatTerrain.
type terrain interface {
	generateBaseTerrain(pos voxel.ChunkPos, dst *voxel.Chunk)
	newBaseColumnGenerator(pos voxel.ChunkPos) ColumnGenerator
	generateChunk(pos voxel.ChunkPos, dst *voxel.Chunk)
	sampleColumn(pos voxel.ColumnPos) Surface
	shoreDistance(pos voxel.ColumnPos) float32
}

// Surface is the top-down summary of a predicted column.
type Surface struct {
	// GroundY is the y of the highest rock or soil, or -1 if there is none.
	GroundY    int
	GroundCell voxel.Cell
	// TopY is the y of the highest water, ice or snow above the ground, or otherwise GroundY.
	TopY    int
	TopCell voxel.Cell
	Climate voxel.Climate
	// Leaves is the leaf block of the most frequent tree species, or air if none grows.
	Leaves voxel.ID
	// Canopy is the expected fraction of columns under leaves, 0 to 1.
	Canopy float32
}

// NewCandidates returns the generators that are consistent with s, most likely first, or nil if s has no seed.
// version is the game version that runs the world. isFork selects the multiplayer fork, which is treated as 2.4.
func NewCandidates(s Settings, version voxel.Version, isFork bool) []*Generator {
	if !s.HasSeed {
		return nil
	}
	if isFork {
		version = voxel.Version24
	}
	s = s.clamp()
	blocks := voxel.NewCatalogue(version)
	editions := findCandidateEditions(s, version, isFork)
	if s.IsFlat() {
		editions = editions[:1] // the candidates differ only in non-flat terrain
	}
	generators := make([]*Generator, len(editions))
	for i, e := range editions {
		generators[i] = newGenerator(newEnvironment(e, s, blocks), s, selectVegetationVersion(e, version, isFork))
	}
	return generators
}

func newGenerator(env environment, s Settings, vegetation features.VegetationVersion) *Generator {
	g := &Generator{env: env, settings: s, vegetation: vegetation}
	if s.IsFlat() {
		g.terrain = newFlatTerrain(&g.env, s)
	} else {
		g.terrain = newNoiseTerrain(env, s, vegetation)
	}
	return g
}

// selectVegetationVersion returns the most likely vegetation version. Only newer builds of the fork identify
// themselves as the fork.
func selectVegetationVersion(e edition, version voxel.Version, isFork bool) features.VegetationVersion {
	switch {
	case isFork && e != edition24:
		return features.VegetationNewFork
	case e == editionFork:
		return features.VegetationOldFork
	case version >= voxel.Version24:
		return features.Vegetation24
	}
	return features.Vegetation22
}

// withOtherForkVegetation returns g with VegetationOldFork and VegetationNewFork exchanged, or nil if g is flat or
// uses neither.
func (g *Generator) withOtherForkVegetation() *Generator {
	switch {
	case g.settings.IsFlat():
	case g.vegetation == features.VegetationOldFork:
		return newGenerator(g.env, g.settings, features.VegetationNewFork)
	case g.vegetation == features.VegetationNewFork:
		return newGenerator(g.env, g.settings, features.VegetationOldFork)
	}
	return nil
}

// GetAlternate returns the other generator that may have generated chunks of the world, or nil. For a world
// created in 2.2, most community builds of 2.3 use the 2.3 generator, and other builds use that of 2.2.
func (g *Generator) GetAlternate() *Generator {
	if g.settings.IsFlat() || parseEdition(g.settings.Generator) != edition22 || g.env.version < voxel.Version23 || g.vegetation >= features.VegetationOldFork {
		return nil
	}
	alternateEdition := edition23
	if g.env.edition == edition23 {
		alternateEdition = edition22
	}
	return newGenerator(newEnvironment(alternateEdition, g.settings, voxel.NewCatalogue(voxel.Version23)), g.settings, features.Vegetation22)
}

// IsExact reports whether [Generator.GenerateChunk] matches the game cell for cell. That holds for worlds run by
// 2.2 or later, except in the fork's legacy modes.
func (g *Generator) IsExact() bool {
	isForkLegacyMode := g.vegetation >= features.VegetationOldFork && g.env.edition != editionFork && !g.settings.IsFlat()
	return g.env.version >= voxel.Version22 && !isForkLegacyMode
}

// TreesCrossChunks reports whether generated trees extend into adjacent chunks, as they do only in newer builds of
// the fork.
func (g *Generator) TreesCrossChunks() bool {
	return g.vegetation == features.VegetationNewFork && !g.settings.IsFlat()
}

// Name returns the display name of the generator, such as "2.2" or "2.4 (multiplayer fork)".
func (g *Generator) Name() string {
	if g.settings.IsFlat() {
		return g.env.edition.String() + ", flat"
	}
	return g.env.edition.String()
}

// IsConfirmed reports whether this combination of edition and settings has been verified against real saves.
func (g *Generator) IsConfirmed() bool {
	e := g.env.edition
	switch {
	case !g.settings.isDefault():
		return false
	case g.settings.IsFlat():
		return e == edition21
	case e == editionBefore21:
		return g.env.version < voxel.Version21
	}
	return e == edition22 || e == editionFork
}

// GenerateBaseTerrain overwrites dst with terrain without features: climate, bedrock, rock, soil, sea, ice and
// snow.
func (g *Generator) GenerateBaseTerrain(pos voxel.ChunkPos, dst *voxel.Chunk) {
	g.terrain.generateBaseTerrain(pos, dst)
}

// GenerateChunk overwrites dst with complete terrain. From 2.2 it has the game's caves, ores, plants and trees.
// For earlier versions it is [Generator.GenerateBaseTerrain] with approximate ores, plants and trees. Flat worlds
// have no features.
func (g *Generator) GenerateChunk(pos voxel.ChunkPos, dst *voxel.Chunk) {
	g.terrain.generateChunk(pos, dst)
}

// SampleColumn approximates one column of [Generator.GenerateBaseTerrain] without generating its chunk. The
// climate is exact, and so is the height if x and z are multiples of 4.
func (g *Generator) SampleColumn(pos voxel.ColumnPos) Surface { return g.terrain.sampleColumn(pos) }

// ShoreDistance returns the approximate distance from pos to the ocean shore, in blocks. It is negative at sea.
func (g *Generator) ShoreDistance(pos voxel.ColumnPos) int {
	return int(math.Floor(float64(g.terrain.shoreDistance(pos))))
}
