package tools

import (
	"math"

	"terrace/analysis/builds"
	"terrace/analysis/stability"
	"terrace/internal/noise"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/worldgen"
	"terrace/worldgen/features"
	"terrace/worldgen/rng"
)

// finishStyle holds the properties of natural cover that differ between operations.
type finishStyle struct {
	// caveRoofThickness is the minimum number of blocks above a new cave, or 0 if new rock has no caves.
	caveRoofThickness int
	// maxBeachAltitude is the greatest height of a new beach above sea level.
	maxBeachAltitude int
	// siteY is the height of a building site, or 0. A site has full soil, and is covered evenly.
	siteY int
	// isNewTerrain is set for new terrain: it gets cave entrances, beaches and new vegetation.
	isNewTerrain bool
	// isAllWaterOcean gives beaches to inland water at sea level.
	isAllWaterOcean bool
}

var (
	sculptedStyle   = finishStyle{caveRoofThickness: soilDepth, maxBeachAltitude: 4}
	newTerrainStyle = finishStyle{caveRoofThickness: 2, maxBeachAltitude: 4, isNewTerrain: true}
	// earthworkStyle is for banks and embankments, which must stay solid.
	earthworkStyle = finishStyle{maxBeachAltitude: 4}
)

// describeSites sets the elements of sites for the columns of chunk that get a new surface. It leaves IsUnderwater
// false.
func (s *terrainShaper) describeSites(e *executor, chunk voxel.ChunkPos, sites *[voxel.ChunkColumns]worldgen.Site) {
	const minHighlandAltitude, maxHighlandRise = 44, 12
	mountainFactors, shore := e.prediction.Finisher.SampleMountains(chunk), shoreFinder{executor: e, style: s.style, chunk: chunk}
	for pos, change := range e.iterateHeightChanges(chunk) {
		if !change.needsNewSurface() {
			continue
		}
		site := worldgen.Site{Pos: pos, GroundY: int(change.toY), Climate: e.accessor.Climate(pos), MountainFactor: mountainFactors[pos.Index()]}
		previousY := e.accessor.OriginalGroundY(pos)
		previousTop := e.accessor.OriginalCell(pos.At(previousY)).ID()
		// Grass above the game's limit, as on imported terrain, shows that its rule does not apply there.
		isHighMeadow := previousTop == voxel.Grass && previousY > e.seaLevel+minHighlandAltitude && site.GroundY-previousY < maxHighlandRise
		// The build detector cannot distinguish a stone building from bare rock under it, so a site needs soil.
		site.HasFullSoil = site.GroundY == s.style.siteY || isHighMeadow
		site.Sandiness = s.computeSandiness(&shore, site, previousY, previousTop)
		sites[pos.Index()] = site
	}
}

// computeSandiness returns [worldgen.Site.Sandiness] for site, whose previous top block previousTop was at previousY.
// A meadow stays one unless the climate is very dry, so that an edit leaves no patch of sand in it.
func (s *terrainShaper) computeSandiness(shore *shoreFinder, site worldgen.Site, previousY int, previousTop voxel.ID) float32 {
	const minMeadowHumidity, plannedBeachSandiness = 4, 0.2
	wasMeadow := previousY >= shore.seaLevel && (previousTop == voxel.Grass || previousTop == voxel.Dirt)
	var sandiness float32
	if !wasMeadow || site.Climate.Humidity() < minMeadowHumidity {
		sandiness = worldgen.ComputeAridity(site.Climate)
	}
	if s.plan.At(site.Pos).Cover == landscape.Beach {
		sandiness = max(sandiness, plannedBeachSandiness)
	}
	if sandiness < 1 && (!wasMeadow || s.style.isNewTerrain) {
		sandiness = max(sandiness, shore.computeSandiness(site, previousY, stability.HasGravity(previousTop)))
	}
	return sandiness
}

// sampleBoundaryNoise returns noise from about -1 to 1. It keeps the boundaries between surface types from following
// contour lines.
func sampleBoundaryNoise(pos voxel.ColumnPos) float64 {
	return noise.FractalGradient(float64(pos.X), float64(pos.Z), 11, 2, 0)
}

// selectStrata returns the layers of the reshaped column at site, given layers, those before the change.
// Natural cover does not replace a top block that is not soil, such as a mod block or the ground block of a flat
// world.
func (s *terrainShaper) selectStrata(e *executor, site worldgen.Site, layers strata) strata {
	if s.options.NaturalCover && builds.IsSoil(layers.topCell.ID()) {
		soil := e.prediction.Finisher.SelectSoil(site)
		layers = strata{topCell: soil.TopID.Cell(), soilCell: soil.SoilID.Cell(), rockCell: soil.RockID.Cell(), depth: soil.Depth, hasIceCap: soil.HasIceCap}
	}
	if site.IsUnderwater && layers.topCell.ID() == voxel.Grass {
		layers.topCell = layers.soilCell
	}
	return layers.applyCover(site.Pos, s.plan.At(site.Pos).Cover)
}

// applyCover returns layers modified for cover, the surface type that a plan requests at pos.
func (layers strata) applyCover(pos voxel.ColumnPos, cover landscape.Cover) strata {
	switch cover {
	case landscape.Beach:
		if !stability.HasGravity(layers.topCell.ID()) {
			return newSoilStrata(voxel.Sand, voxel.Sandstone, soilDepth)
		}
	case landscape.Dune:
		return newSoilStrata(voxel.Sand, voxel.Sandstone, soilDepth)
	case landscape.Mesa:
		layers.rockCell, layers.depth = voxel.Sandstone.Cell(), min(layers.depth, 2)
	case landscape.Lava, landscape.Crater, landscape.MagmaBank:
		return newSoilStrata(voxel.Basalt, voxel.Basalt, 0)
	case landscape.RiverBed:
		if sampleBoundaryNoise(pos) > -0.1 {
			return newSoilStrata(voxel.Gravel, layers.rockCell.ID(), 2)
		}
		return newSoilStrata(voxel.Sand, layers.rockCell.ID(), 2)
	case landscape.Paving:
		layers.depth, layers.hasIceCap = max(layers.depth, soilDepth), false
	case landscape.Natural, landscape.Verge, landscape.Bank, landscape.LakeBed:
	}
	return layers
}

// hasSnow reports whether natural cover puts snow on the dry ground at site.
func (s *terrainShaper) hasSnow(e *executor, site worldgen.Site) bool {
	cover := s.plan.At(site.Pos).Cover
	return s.options.NaturalCover && cover != landscape.Lava && cover != landscape.Paving && e.blocks.Version().IsFreezing(site.Climate, site.GroundY)
}

// decorateSurface adds what the game would generate on dry ground: ice on a peak, and a plant if the top block differs
// from previousTop, or else snow.
func (s *terrainShaper) decorateSurface(e *executor, site worldgen.Site, column *voxel.Column, change heightChange, previousTop voxel.Cell, hasIceCap bool) {
	topID, y, height := column[site.GroundY].ID(), site.GroundY+1, e.blocks.Version().Height()
	if y+1 >= height || column[y] != 0 {
		return
	}
	if hasIceCap && y+2 < height && column[y+1] == 0 && s.hasSnow(e, site) {
		column[y] = voxel.Ice.Cell()
		y++
	}
	if change.regrows {
		return
	}
	if s.options.KeepVegetation && topID != previousTop.ID() && !change.clearsVegetation && !hasIceCap {
		if plant := selectNaturalPlant(e.blocks, site, topID); plant != 0 {
			column[y] = plant
			return
		}
	}
	if s.hasSnow(e, site) {
		column[y] = voxel.Snow.Cell()
	}
}

// selectNaturalPlant returns the plant that grows on topID at site, or air.
func selectNaturalPlant(blocks *voxel.Catalogue, site worldgen.Site, topID voxel.ID) voxel.Cell {
	random := rng.New(int32(noise.White(site.Pos.X, site.Pos.Z, 1) * math.MaxInt32))
	plant := blocks.FromCanonical(features.SelectPlant(random, topID, site.Climate, site.GroundY+1))
	if blocks.Kind(plant) != voxel.KindPlant {
		return 0
	}
	return plant
}

// hasGeneratedSurface reports whether the top of column, at groundY, is bare dirt or one that the game generates other
// than grass. Sand or gravel that a player has laid is a thin layer on other soil.
func hasGeneratedSurface(column rle.Column, groundY int) bool {
	topID, y := column.Cell(groundY).ID(), groundY
	for stability.HasGravity(topID) && y > 0 && column.Cell(y).ID() == topID {
		y--
	}
	if stability.HasGravity(topID) {
		return groundY-y >= soilDepth || column.Cell(y).ID() == voxel.Sandstone
	}
	return topID == voxel.Dirt || isRock(topID)
}
