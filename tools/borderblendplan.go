package tools

import (
	"math"

	"terrace/internal/noise"
	"terrace/voxel"
)

// borderPlan holds what the import contributes to one chunk. It does not depend on the generated chunk, so a task
// can get the trees that extend from its neighbors without generating those.
type borderPlan struct {
	columns [voxel.ChunkColumns]plannedColumn
	trees   []plantedTree
}

// plannedColumn is the imported terrain, extrapolated to one column. It is zero for an imported column.
type plannedColumn struct {
	// weight and climateWeight are those of [fieldValue].
	weight, climateWeight          float32
	groundY, temperature, humidity float32
	// surface has the soil and plants of a similar imported column. Its hasGround is false if the seed's apply.
	surface columnSurface
	// pondY is the water level if isInPond is set, and otherwise the minimum height of the ground.
	pondY    uint8
	isInPond bool
	// hasImportedSnow is set if the presence of snow and ice follows the import, and not the climate.
	hasImportedSnow bool
	cavity          cavitySpan
}

// boundaryColumn is an edgeColumn near the chunk that is being planned.
type boundaryColumn struct {
	edgeColumn
	pos voxel.ColumnPos
	// residual is the imported value minus that of the chunk's field.
	residual fieldValue
}

// seamWidth is the distance, in blocks, up to which single boundary columns affect the terrain.
const seamWidth = 7

// borderPlanner computes the borderPlan of one chunk.
type borderPlanner struct {
	*borderBlend
	field *borderField
	// seam lists the boundary columns within seamWidth of the chunk. ponds and cavities list those whose water or
	// cavity can extend into it.
	seam, ponds, cavities []boundaryColumn
	patches               [patchesPerSide][patchesPerSide]surfacePatch
	plan                  *borderPlan
}

// getPlan returns the plan for the chunk at pos, or nil if the blend affects none of its columns.
func (b *borderBlend) getPlan(pos voxel.ChunkPos) *borderPlan {
	if b.isChunkImported(pos) {
		return nil
	}
	return b.planCache.GetOrCompute(pos, func() *borderPlan {
		field := b.newField(pos)
		if field == nil {
			return nil
		}
		p := &borderPlanner{borderBlend: b, field: field, plan: new(borderPlan)}
		p.collectBoundaryColumns(pos.Area())
		p.selectPatches()
		importedArea := b.getImportedArea(pos)
		for columnPos := range pos.Area().Columns() {
			if !importedArea.Contains(columnPos) {
				p.planColumn(columnPos)
			}
		}
		p.plantMissingTrunks(pos)
		return p.plan
	})
}

// collectBoundaryColumns sets p.seam, p.ponds and p.cavities for area.
func (p *borderPlanner) collectBoundaryColumns(area voxel.Area) {
	seamArea, pondArea := area.Expand(seamWidth), area.Expand(2*maxPondRadius+pondBankWidth)
	for _, edge := range p.field.nearEdges {
		for _, column := range edge.columns {
			pos := edge.getColumnPos(column)
			if column.waterY > 0 && int(column.waterY) != p.importedSeaLevel && pondArea.Contains(pos) {
				p.ponds = append(p.ponds, boundaryColumn{edgeColumn: column, pos: pos})
			}
			if int(column.cavity.maxY) > p.importedSeaLevel && area.Expand(maxCavityDepth).Contains(pos) {
				p.cavities = append(p.cavities, boundaryColumn{edgeColumn: column, pos: pos})
			}
			if seamArea.Contains(pos) {
				smooth := p.field.interpolate(pos)
				residual := fieldValue{groundY: float64(column.groundY), temperature: float64(column.climate.Temperature()), humidity: float64(column.climate.Humidity())}
				residual.addScaled(&fieldValue{groundY: smooth.groundY, temperature: smooth.temperature, humidity: smooth.humidity}, -1)
				p.seam = append(p.seam, boundaryColumn{column, pos, residual})
			}
		}
	}
}

func (p *borderPlanner) planColumn(pos voxel.ColumnPos) {
	value := p.field.interpolate(pos)
	if value.weight+value.climateWeight == 0 {
		return
	}
	warpX, warpZ := sampleNoise(pos, 7, 1, warpXSeed), sampleNoise(pos, 7, 1, warpZSeed)
	nearest := p.matchSeam(pos, warpX, warpZ, &value)
	value.groundY += 3 * value.roughness * smoothstep(value.edgeDistance/seamWidth) * sampleNoise(pos, 11, 2, roughnessSeed)
	column := &p.plan.columns[pos.Index()]
	*column = plannedColumn{
		weight:        float32(value.weight),
		climateWeight: float32(value.climateWeight),
		groundY:       float32(value.groundY),
		temperature:   float32(value.temperature),
		humidity:      float32(value.humidity),
	}
	if len(p.ponds) > 0 {
		planPond(pos, p.ponds, column)
	}
	if len(p.cavities) > 0 {
		column.cavity = extendCavities(pos, p.cavities, max(p.importedSeaLevel, p.seaLevel)+1)
	}
	// The imported surface ends in ragged patches. Its trees thin out over a wider range.
	threshold := 0.4 + 0.35*math.Tanh(1.5*sampleNoise(pos, 14, 2, coverSeed))
	hasImportedSurface := value.weight > max(threshold+0.1*(noise.White(pos.X, pos.Z, ditherSeed)-0.5), minSurfaceWeight)
	column.hasImportedSnow = hasImportedSurface && value.weight > threshold+0.25
	hasImportedTree := hasImportedTrees(pos, value.weight)
	if !hasImportedSurface && !hasImportedTree {
		return
	}
	isWet := column.isInPond || int(math.Round(max(value.groundY, float64(column.pondY)))) < p.importedSeaLevel
	donor, found := p.selectDonor(pos, warpX, warpZ, value.groundY, isWet)
	if found && hasImportedTree && !donor.isSubstitute && donor.getSurface().hasTrunk {
		p.copyTree(pos, donor)
	}
	if found && hasImportedSurface {
		column.surface = *donor.getSurface()
		if donor.isSubstitute {
			column.surface.removePlant()
		}
	}
	if nearest != nil && value.edgeDistance < seamWidth*(1-threshold)+1 {
		p.continueSurface(nearest, isWet, &column.surface)
	}
}

// minSurfaceWeight is the weight below which a column keeps the seed's soil and vegetation.
const minSurfaceWeight = 0.1

// maxTreeWeight is the weight above which no generated tree remains.
const maxTreeWeight = 0.8

// hasImportedTrees reports whether a tree at pos, where the blend has weight, comes from the import and not from the
// seed.
func hasImportedTrees(pos voxel.ColumnPos, weight float64) bool {
	return weight > minSurfaceWeight+(maxTreeWeight-minSurfaceWeight)*noise.White(pos.X, pos.Z, ditherSeed+1)
}

// matchSeam corrects value, the field at pos, so that it meets the boundary columns. It returns the one that pos
// continues, or nil. warpX and warpZ, from -1 to 1, bend the direction of that.
func (p *borderPlanner) matchSeam(pos voxel.ColumnPos, warpX, warpZ float64, value *fieldValue) (nearest *boundaryColumn) {
	if value.edgeDistance >= seamWidth {
		return nil
	}
	warp := 1.5 * max(value.edgeDistance-1, 0)
	var sum fieldValue
	weightSum, maxWeight := 0.0, 0.0
	for i := range p.seam {
		column := &p.seam[i]
		dx, dz := float64(pos.X-column.pos.X), float64(pos.Z-column.pos.Z)
		if dx*dx+dz*dz >= seamWidth*seamWidth {
			continue
		}
		dx, dz = dx+warp*warpX, dz+warp*warpZ
		weight := 1 / ((dx*dx + dz*dz + 0.1) * (dx*dx + dz*dz + 0.1))
		sum.addScaled(&column.residual, weight)
		weightSum += weight
		if weight > maxWeight {
			nearest, maxWeight = column, weight
		}
	}
	if nearest != nil {
		value.addScaled(&sum, smoothstep(1-(value.edgeDistance-1)/(seamWidth-1))/weightSum)
	}
	return nearest
}

// continueSurface replaces surface with that of column, if their soil, snow or ice differ. Plants are not repeated,
// because they would form rows.
func (p *borderPlanner) continueSurface(column *boundaryColumn, isWet bool, surface *columnSurface) {
	continued := p.getSurfaces(column.pos.Chunk())[column.index]
	isSame := continued.topCell.ID() == surface.topCell.ID() && continued.isSnowy() == surface.isSnowy()
	if !isSame && !continued.isBuilt && !continued.hasTrunk && continued.isWet() == isWet {
		continued.removePlant()
		*surface = continued
	}
}
