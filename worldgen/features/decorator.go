// Package features reproduces, cell for cell, what game versions from 2.2 add to base terrain: caves, rock
// pockets, ores, plants, trees, small structures, snow and bedrock.
//
// Each stage seeds its own random source and writes only to the chunk being generated. Features that extend from
// other chunks are regenerated from the seeds of those chunks.
package features

import (
	"sync"

	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
	"terrace/worldgen/template"
)

// Terrain provides the base terrain. It must be safe for concurrent use.
type Terrain interface {
	// GenerateBase overwrites dst with climate, rock and sea, and fills samples.
	GenerateBase(pos voxel.ChunkPos, dst *voxel.Chunk, samples *TerrainSamples)
	// AddSoil replaces the highest solid cells of each column with soil.
	AddSoil(pos voxel.ChunkPos, chunk *voxel.Chunk, samples *TerrainSamples)
	// GenerateBaseColumn overwrites dst with rock and sea. The rock type is unspecified.
	GenerateBaseColumn(pos voxel.ColumnPos, dst *voxel.Column)
	// Height returns the surface y before turbulence is applied.
	Height(p f32.Point) float32
	// MountainFactor returns [TerrainSample.MountainFactor] at p.
	MountainFactor(p f32.Point) float32
}

// TerrainSample holds the large-scale terrain fields at one column.
type TerrainSample struct {
	ShoreDistance  float32 // in blocks, negative at sea; may be clamped to 64
	MountainFactor float32 // 0 to 1; 1 on the ridge of a mountain range
	// HasWater is set by [Terrain.GenerateBase] if the column has any water.
	HasWater bool
}

// TerrainSamples is indexed by [voxel.ColumnPos.Index].
type TerrainSamples [voxel.ChunkColumns]TerrainSample

// GeneratorVersion is determined by the game version that created a world. Later versions compare greater.
type GeneratorVersion int

// The generator versions.
const (
	GeneratorLegacy GeneratorVersion = iota // generator of versions up to 2.1
	Generator22
	Generator23
	Generator24
	GeneratorFork
)

// VegetationVersion is determined by the game build that runs a world. Later versions compare greater.
type VegetationVersion int

// The vegetation versions. All but VegetationNewFork clip trees at chunk borders.
const (
	Vegetation22 VegetationVersion = iota // vegetation of versions 2.2 and 2.3
	Vegetation24
	VegetationOldFork
	VegetationNewFork
)

// Config holds the inputs of a [Decorator] other than the [Terrain].
type Config struct {
	Seed       int32
	Generator  GeneratorVersion
	Vegetation VegetationVersion
	SeaLevel   int // y of the top water cell
	// HeightOffset shifts the heights at which trees grow. It is 0 in the game.
	HeightOffset int
}

// Decorator generates the chunks of one world. It is safe for concurrent use.
type Decorator struct {
	Config
	terrain                    Terrain
	treeCache                  *voxel.ChunkCache[[]treePlacement]
	groundCache                *voxel.ChunkCache[*groundSnapshot]
	caveCache, buriedCaveCache *voxel.ChunkCache[[]caveSegment]
	pocketCache                *voxel.ChunkCache[chunkPockets]
	oreCache                   *voxel.ChunkCache[[]depositPlacement]
}

// NewDecorator returns a decorator for terrain. Shape templates are generated on first use.
func NewDecorator(config Config, terrain Terrain) *Decorator {
	return &Decorator{
		Config:          config,
		terrain:         terrain,
		treeCache:       voxel.NewChunkCache[[]treePlacement](treeCacheCapacity),
		groundCache:     voxel.NewChunkCache[*groundSnapshot](groundCacheCapacity),
		caveCache:       voxel.NewChunkCache[[]caveSegment](caveCacheCapacity),
		buriedCaveCache: voxel.NewChunkCache[[]caveSegment](caveCacheCapacity),
		pocketCache:     voxel.NewChunkCache[chunkPockets](depositCacheCapacity),
		oreCache:        voxel.NewChunkCache[[]depositPlacement](depositCacheCapacity),
	}
}

// stage is one step of chunk generation. Its name identifies it in the reference checksums.
type stage struct {
	name string
	run  func(d *Decorator, b *chunkBuffer)
}

// groundStages produce everything that tree placement depends on in VegetationNewFork.
var groundStages = []stage{
	{"land", generateBaseTerrain},
	{"caves", carveCaves},
	{"pockets", addPockets},
	{"ores", addOres},
	{"cover", addSoil},
	{"falling", propagateFluidsDown},
}

// decorationStages run after groundStages.
var decorationStages = []stage{
	{"plants", addPlants},
	{"logs", addLogs},
	{"trees", addTrees},
	{"cacti", addCacti},
	{"pumpkins", addPumpkins},
	{"kelp", addKelp},
	{"seagrass", addSeagrass},
	{"urchins", addSeaAnimals},
	{"traps", addTraps},
	{"ivy", addIvy},
	{"graves", addGraves},
	{"cairn", addCairn},
	{"snow", addSnowAndIce},
	{"bedrock", addBedrock},
	{"tops", setFluidSurfaceBits},
}

// GenerateChunk overwrites dst with the chunk that the game generates at pos.
func (d *Decorator) GenerateChunk(pos voxel.ChunkPos, dst *voxel.Chunk) { d.TraceChunk(pos, dst, nil) }

// TraceChunk is like [Decorator.GenerateChunk], and calls afterStage, if it is not nil, with the name of each
// completed stage.
func (d *Decorator) TraceChunk(pos voxel.ChunkPos, dst *voxel.Chunk, afterStage func(stage string)) {
	b := &chunkBuffer{pos: pos, chunk: dst}
	if afterStage != nil || !d.restoreCachedGround(b) {
		d.runStages(b, groundStages, afterStage)
	}
	if d.Vegetation == VegetationNewFork {
		d.computeTreePlacements(b)
	}
	d.runStages(b, decorationStages, afterStage)
}

func (d *Decorator) runStages(b *chunkBuffer, stages []stage, afterStage func(string)) {
	for _, s := range stages {
		s.run(d, b)
		if afterStage != nil {
			afterStage(s.name)
		}
	}
}

func generateBaseTerrain(d *Decorator, b *chunkBuffer) {
	d.terrain.GenerateBase(b.pos, b.chunk, &b.samples)
	for i := range b.chunk.Columns {
		b.maxRockY = max(b.maxRockY, b.chunk.Columns[i].TopY())
	}
}

func addSoil(d *Decorator, b *chunkBuffer) { d.terrain.AddSoil(b.pos, b.chunk, &b.samples) }

// undergroundLoaders generate the underground shapes of each version on first use.
var undergroundLoaders = func() (loadersByVersion [GeneratorFork + 1]func() *template.Underground) {
	newLoader := func(newSource func(int32) *rng.Source, seed int32, hasNarrowCaves bool) func() *template.Underground {
		return sync.OnceValue(func() *template.Underground { return template.NewUnderground(newSource(seed), hasNarrowCaves) })
	}
	loadersByVersion[GeneratorLegacy] = newLoader(rng.NewLegacy, 17, false)
	loadersByVersion[Generator22] = newLoader(rng.New, 17, false)
	loadersByVersion[Generator23] = loadersByVersion[Generator22]
	loadersByVersion[Generator24] = newLoader(rng.New, 24, false)
	loadersByVersion[GeneratorFork] = newLoader(rng.New, 24, true)
	return loadersByVersion
}()

func (d *Decorator) undergroundShapes() *template.Underground {
	return undergroundLoaders[d.Generator]()
}

// NewRandom returns a random source of the type that version g uses.
func (g GeneratorVersion) NewRandom(seed int32) *rng.Source {
	if g == GeneratorLegacy {
		return rng.NewLegacy(seed)
	}
	return rng.New(seed)
}

// chunkSeed returns the seed of the chunk at pos for one stage. Stages differ in zFactor.
func (c Config) chunkSeed(pos voxel.ChunkPos, zFactor int32) int32 {
	return c.Seed + pos.X + zFactor*pos.Z
}

func (c Config) newRandom(pos voxel.ChunkPos, zFactor int32) *rng.Source {
	return c.Generator.NewRandom(c.chunkSeed(pos, zFactor))
}
