package tile

import (
	"sync"

	"terrace/internal/noise"
	"terrace/voxel"
	"terrace/world"
	"terrace/worldgen"
)

// Source identifies the origin of a sample.
type Source uint8

// The Source values.
const (
	notSampled Source = iota
	Unsaved           // the chunk is not in the world's files
	Damaged
	Saved
	Predicted // generated from the seed, because the chunk is not in the files
)

// Sample is the top-down view of one column.
type Sample struct {
	Source Source
	Change Change
	// TopBlock is the highest visible block. GroundBlock is the highest ground block, and GroundY its height.
	TopBlock, GroundBlock voxel.ID
	GroundY               uint8
	Climate               voxel.Climate
	ChangedCellCount      uint8 // the number of placed or removed cells, capped at 255

	color       voxel.RGB
	shadeHeight uint8 // the height for hill shading: that of the highest solid block, such as a roof or the sea floor
	isWater     bool
}

// HasTerrain reports whether the sample is of saved or predicted terrain.
func (s Sample) HasTerrain() bool { return s.Source >= Saved }

type chunkSummary [voxel.ChunkColumns]Sample

func newUniformSummary(source Source) *chunkSummary {
	s := new(chunkSummary)
	for i := range s {
		s[i].Source = source
	}
	return s
}

var (
	unsavedSummary = newUniformSummary(Unsaved)
	damagedSummary = newUniformSummary(Damaged)
	surfacePool    = sync.Pool{New: func() any { return new(voxel.ChunkSurface) }}
)

// SourceOptions select the terrain that a map shows.
type SourceOptions struct {
	// Predict shows generated terrain for unsaved chunks, if the world has a usable generator.
	Predict bool
	// Cut hides all cells above the height CutAt.
	Cut   bool
	CutAt int

	detectChanges bool // compare saved chunks with the baseline, which is slow
}

func (s SourceOptions) forLayer(layer Layer) SourceOptions {
	s.detectChanges = layer == Changes
	return s
}

// sampler converts a world's chunks to summaries. It is safe for concurrent use.
type sampler struct {
	SourceOptions
	world     *world.World
	blocks    *voxel.Catalogue
	palette   voxel.Palette
	generator *worldgen.Generator // nil unless unsaved chunks are predicted
}

func newSampler(w *world.World, options SourceOptions) *sampler {
	s := &sampler{SourceOptions: options, world: w, blocks: w.Catalogue(), palette: w.Palette()}
	if options.Predict {
		s.generator = w.Prediction().Generator
	}
	return s
}

// summarizeChunk fills and returns dst, or returns a shared summary for an unsaved or damaged chunk. A damaged
// chunk is not an error.
func (s *sampler) summarizeChunk(pos voxel.ChunkPos, climateOnly bool, dst *chunkSummary) (*chunkSummary, error) {
	surface := surfacePool.Get().(*voxel.ChunkSurface)
	defer surfacePool.Put(surface)
	var found bool
	var err error
	if climateOnly {
		found, err = s.world.ReadClimate(pos, &surface.Climate)
	} else {
		found, err = s.world.ReadSurface(pos, s.newScanner(), surface)
	}
	source := Saved
	if !found && err == nil && s.generator != nil {
		s.predictSurface(pos, surface)
		found, source = true, Predicted
	}
	if err != nil {
		return damagedSummary, ignoreDamageError(err)
	} else if !found {
		return unsavedSummary, nil
	}
	for i, climate := range &surface.Climate {
		switch {
		case climateOnly:
			dst[i] = Sample{Climate: climate}
		case i > 0 && climate == surface.Climate[i-1] && surface.Columns[i] == surface.Columns[i-1]:
			dst[i] = dst[i-1]
		default:
			dst[i] = s.sampleSurface(&surface.Columns[i], climate)
		}
		dst[i].Source = source
	}
	if s.detectChanges && source == Saved {
		if err := s.markChanges(pos, dst); err != nil {
			return damagedSummary, ignoreDamageError(err)
		}
	}
	return dst, nil
}

// ignoreDamageError returns nil for a voxel.DamageError, which the map displays instead, and err otherwise.
func ignoreDamageError(err error) error {
	if voxel.IsDamage(err) {
		return nil
	}
	return err
}

func (s *sampler) newScanner() voxel.SurfaceScanner {
	if s.Cut {
		return voxel.SurfaceScanner{Blocks: s.blocks, MaxY: s.CutAt}
	}
	return voxel.SurfaceScanner{Blocks: s.blocks, MaxY: voxel.MaxHeight}
}

func (s *sampler) predictSurface(pos voxel.ChunkPos, dst *voxel.ChunkSurface) {
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	s.generator.GenerateChunk(pos, chunk)
	for i := range chunk.Columns {
		dst.Columns[i] = s.newScanner().ScanColumn(&chunk.Columns[i])
	}
	dst.Climate = chunk.Climate
}

var (
	voidColor    = voxel.RGB{R: 16, G: 16, B: 22}
	shallowColor = voxel.RGB{R: 90, G: 170, B: 220}
)

func (s *sampler) sampleColumn(column *voxel.Column, climate voxel.Climate) Sample {
	return s.sampleSurface(new(s.newScanner().ScanColumn(column)), climate)
}

func (s *sampler) sampleSurface(surface *voxel.ColumnSurface, climate voxel.Climate) Sample {
	if surface.Top == 0 {
		return Sample{Climate: climate, color: voidColor}
	}
	sample := s.sampleCells(surface.Top, int(surface.TopY), surface.Solid, int(surface.SolidY), climate)
	sample.GroundY, sample.GroundBlock = surface.GroundY, surface.Ground.ID()
	if surface.Covered && int(surface.TopY) < s.CutAt {
		sample.color = sample.color.Lerp(voidColor, 0.5) // darken the floor of a cave or a room
	}
	return sample
}

// sampleCells returns the sample of a column from its top cell and its highest solid cell, which is visible
// through water.
func (s *sampler) sampleCells(topCell voxel.Cell, topY int, solidCell voxel.Cell, solidY int, climate voxel.Climate) Sample {
	sample := Sample{TopBlock: topCell.ID(), Climate: climate, shadeHeight: uint8(solidY)}
	if sample.isWater = s.blocks.ContainsWater(topCell); !sample.isWater {
		sample.color = s.blocks.MapColor(topCell, climate, topY, &s.palette)
		return sample
	}
	// Lighten the game's water tint, which is very dark without the game's texture and sky reflection.
	tint := s.blocks.MapColor(voxel.Water.Cell(), climate, topY, &s.palette)
	depth := float32(topY - solidY)
	waterColor := tint.Lerp(shallowColor, 0.55-min(depth, 24)/70)
	sample.color = s.blocks.MapColor(solidCell, climate, solidY, &s.palette).Lerp(waterColor, min(0.55+depth/14, 1))
	return sample
}

// estimateSample predicts the column at pos without generating its chunk. Trees are approximated from the canopy
// density.
func (s *sampler) estimateSample(pos voxel.ColumnPos, level int) Sample {
	const crownLevel, treeHeight = 2, 6 // a tree crown is about 2^crownLevel blocks wide
	estimate := s.generator.SampleColumn(pos)
	if s.Cut && estimate.TopY > s.CutAt {
		estimate.TopY, estimate.Canopy = s.CutAt, 0
		if estimate.GroundY > s.CutAt {
			estimate.GroundY, estimate.GroundCell, estimate.TopCell = s.CutAt, voxel.Granite.Cell(), voxel.Granite.Cell()
		}
	}
	if estimate.TopY < 0 {
		return Sample{Source: Predicted, Climate: estimate.Climate, color: voidColor}
	}
	sample := s.sampleCells(estimate.TopCell, estimate.TopY, estimate.GroundCell, max(estimate.GroundY, 0), estimate.Climate)
	sample.Source, sample.GroundY = Predicted, uint8(max(estimate.GroundY, 0))
	if !sample.isWater {
		sample.shadeHeight = uint8(estimate.TopY)
	}
	if estimate.Canopy > 0 && estimate.TopCell.ID() != voxel.Snow {
		leafColor := s.blocks.MapColor(estimate.Leaves.Cell(), estimate.Climate, estimate.TopY, &s.palette)
		if level > crownLevel {
			sample.color = sample.color.Lerp(leafColor, estimate.Canopy)
		} else if noise.White(pos.X>>crownLevel, pos.Z>>crownLevel, 0) < float64(estimate.Canopy) {
			sample.color, sample.shadeHeight = leafColor, uint8(min(estimate.TopY+treeHeight>>level, voxel.MaxHeight-1))
		}
	}
	return sample
}
