package landscape

import (
	"math"
	"slices"

	"terrace/voxel"
)

// computeRidges runs [computeErodedRelief] on a coarse grid and upsamples it to one value per column. spacing is
// the approximate distance between the smallest gullies, in blocks.
func (p *landformPlanner) computeRidges(spacing float64, getUplift func(x, z int) float64) *grid {
	const maxPoints = 400 // per side of the coarse grid
	step := max(min(int(p.radius/24)+1, 2), (max(p.area.Width, p.area.Depth)-1)/maxPoints+1)
	coarseUplift := computeGrid(p.area.Width/step+2, p.area.Depth/step+2, func(x, z int) float64 { return getUplift(x*step, z*step) })
	erodedHeights := computeErodedRelief(p.ctx, coarseUplift, max(spacing*spacing/float64(step*step), 4), p.Seed)
	blurredHeights := erodedHeights.boxBlur(1)
	return p.computeField(func(x, z int) float64 {
		if p.edgeDistance.at(x, z) == 0 {
			return 0
		}
		// Domain warping keeps valleys from aligning with the grid axes.
		warp := min(p.edgeDistance.at(x, z)/4, spacing/2.5)
		u, v := (float64(x)+warp*p.sampleNoise(x, z, 1.6*spacing, 2, 3))/float64(step), (float64(z)+warp*p.sampleNoise(x, z, 1.6*spacing, 2, 4))/float64(step)
		return lerp(erodedHeights.interpolate(u, v), blurredHeights.interpolate(u, v), 0.6)
	})
}

// computeMassif returns the relative heights of a range that starts at edge distance inset. Like the game's, it is
// smooth until the density noise carves it.
func (p *landformPlanner) computeMassif(inset float64) *grid {
	const maxFoothillWidth, maxWavelength = 130, 190 // in blocks
	foothillWidth := max(min(p.radius-inset, maxFoothillWidth), 1)
	wavelength := clamp(1.5*foothillWidth, 20, maxWavelength)
	smoothDistance := p.edgeDistance.boxBlur(int(foothillWidth / 6))
	return p.computeField(func(x, z int) float64 {
		distance := p.edgeDistance.at(x, z) - inset
		if distance <= 0 {
			return 0
		}
		t := clamp(lerp(distance, smoothDistance.at(x, z)-inset, smoothstep(distance, 0, foothillWidth/2))/foothillWidth, 0, 1)
		// The crest is a winding line, along which the height varies.
		crest := max(1-1.1*math.Abs(p.sampleNoise(x, z, 1.3*wavelength, 2, 17)), 0.25)
		peaks := max(0.6+0.8*p.sampleNoise(x, z, 0.6*wavelength, 2, 5), 0.1)
		hills := 0.13 * max(0.9+1.3*p.sampleNoise(x, z, 0.25*wavelength, 1, 6), 0)
		return smoothstep(t, 0.05, 1.2)*crest*peaks + smoothstep(t, 0, 0.25)*hills
	})
}

func (p *landformPlanner) generateMountains() relief {
	return relief{fraction: p.computeMassif(0), ruggedness: 1}
}

func (p *landformPlanner) generateHills() relief {
	size := clamp(3.2*float64(p.Height), 14, max(p.radius, 14))
	return relief{ruggedness: 0.15, fraction: p.computeField(func(x, z int) float64 {
		amplitude := max(0.55+0.75*p.sampleNoise(x, z, size, 2, 7), 0)
		return smoothstep(p.edgeDistance.at(x, z), 0, min(p.radius, 1.2*size)) * (amplitude*math.Sqrt(amplitude) + 0.06*(1+p.sampleNoise(x, z, size/4, 2, 8)))
	})}
}

func (p *landformPlanner) generateMesas() relief {
	size := clamp(2.6*float64(p.Height), 16, max(p.radius, 16))
	hardness := p.computeField(func(x, z int) float64 {
		return (0.5 + 0.6*p.sampleNoise(x, z, size, 2, 9) + 0.07*p.sampleNoise(x, z, size/6, 3, 10)) * smoothstep(p.edgeDistance.at(x, z), 0, min(0.7*p.radius, 0.6*size))
	})
	maxHardness, _, _ := hardness.findMax()
	fraction := p.computeField(func(x, z int) float64 {
		// The four terms are a talus slope, the lower cliff, the upper cliff and the top. A ledge separates the
		// cliffs.
		f := hardness.at(x, z) / max(min(maxHardness, 0.85), 1e-6)
		talus := clamp((f-0.2)/0.36, 0, 1)
		return 0.34*talus*talus + 0.33*smoothstep(f, 0.56, 0.59) + 0.3*smoothstep(f, 0.66, 0.69) + 0.03*smoothstep(f, 0.69, 1)
	})
	return relief{fraction: fraction, referenceGround: p.computeMeanGround(int(2 * size)), selectCover: func(int, int, float64) Cover { return Mesa }}
}

func (p *landformPlanner) generateDunes() relief {
	const windwardFraction = 0.7 // the fraction of the wavelength that is the windward slope
	wavelength := max(5*float64(p.Height), 14)
	sin, cos := math.Sincos(float64(p.Seed%360) * 2.4)
	fraction := p.computeField(func(x, z int) float64 {
		phase := (float64(x)*cos+float64(z)*sin)/wavelength + 0.75*p.sampleNoise(x, z, 1.3*wavelength, 2, 11)
		cyclePosition := phase - math.Floor(phase)
		crest := min(cyclePosition/windwardFraction, (1-cyclePosition)/(1-windwardFraction))
		return smoothstep(p.edgeDistance.at(x, z), 0, min(p.radius, wavelength)) * (0.15 + crest*math.Sqrt(crest)*clamp(0.7+0.6*p.sampleNoise(x, z, wavelength, 1, 12), 0.1, 1.2))
	})
	return relief{fraction: fraction, selectCover: func(int, int, float64) Cover { return Dune }}
}

func (p *landformPlanner) generateIsland() relief {
	const beachHeight = 1.6
	shallowsWidth := clamp(0.24*p.radius, 3, 26)
	getBeachWidth := func(x, z int) float64 { return clamp(0.1*p.radius, 2, 9) * (1 + p.sampleNoise(x, z, 30, 2, 13)) }
	massifHeights := p.computeMassif(shallowsWidth + 1)
	fraction := p.computeField(func(x, z int) float64 {
		return massifHeights.at(x, z) * smoothstep(p.edgeDistance.at(x, z)-shallowsWidth, 0.5*getBeachWidth(x, z), 2*getBeachWidth(x, z)+1)
	})
	getBaseHeight := func(x, z int) float64 {
		distance, shoreHeight := p.edgeDistance.at(x, z), p.seaLevel-0.6
		if distance < shallowsWidth {
			return lerp(p.groundHeights.at(x, z), shoreHeight, lerp(smoothstep(distance, 0, shallowsWidth), distance/shallowsWidth, 0.4))
		}
		return shoreHeight + (beachHeight+0.6)*min((distance-shallowsWidth)/max(getBeachWidth(x, z), 1), 1)
	}
	return relief{fraction: fraction, baseHeight: getBaseHeight, ruggedness: 0.8, selectCover: func(x, z int, height float64) Cover {
		if distance := p.edgeDistance.at(x, z); height < p.seaLevel+beachHeight+1 && distance < shallowsWidth+1.2*getBeachWidth(x, z) && height > p.seaLevel-4-3*p.sampleNoise(x, z, 9, 2, 14) {
			return Beach
		}
		return Natural
	}}
}

func (p *landformPlanner) generateVolcano() relief {
	_, centerX, centerZ := p.edgeDistance.boxBlur(int(p.radius / 3)).findMax()
	craterRadius := clamp(0.16*p.radius, 2, 22)
	getCenterDistance := func(x, z int) float64 {
		return math.Hypot(float64(x-centerX), float64(z-centerZ)) * (1 + 0.16*p.sampleNoise(x, z, 1.5*craterRadius, 2, 15))
	}
	gullies := p.computeRidges(clamp(p.radius/12, 4, 8), func(x, z int) float64 { return smoothstep(p.edgeDistance.at(x, z), 0, p.radius/2) })
	gullyMean := gullies.boxBlur(int(clamp(p.radius/12, 2, 8)))
	cone := p.computeField(func(x, z int) float64 {
		distance, rimDistance := p.edgeDistance.at(x, z), max(getCenterDistance(x, z)-craterRadius, 0)
		t := distance / max(distance+rimDistance, 1e-6)
		return max(lerp(t*t, t, 0.4)*(1+0.05*p.sampleNoise(x, z, craterRadius, 2, 16))+0.9*(gullies.at(x, z)-gullyMean.at(x, z))*math.Sqrt(t*(1.1-t)), 0)
	})
	peakRise := max(float64(p.Height)-p.meanGround.at(centerX, centerZ), 1)
	depth := min(0.9*craterRadius/peakRise, 0.4)
	fraction := p.computeField(func(x, z int) float64 {
		return cone.at(x, z) * (1 - depth*(1-smoothstep(getCenterDistance(x, z), 0.35*craterRadius, 1.05*craterRadius)))
	})
	selectCover := func(x, z int, height float64) Cover {
		// The gully term extends the Lava cover to lower heights in the gullies.
		if cone.at(x, z)+0.12*p.sampleNoise(x, z, 14, 3, 17)-9*(gullies.at(x, z)-gullyMean.at(x, z)) > 0.3 || getCenterDistance(x, z) < 2*craterRadius {
			return Lava
		}
		return Natural
	}
	return relief{fraction: fraction, selectCover: selectCover, postprocess: func(plan *Plan) { fillCrater(plan, p.area.Min.Add(centerX, centerZ), int(craterRadius)) }}
}

// fillCrater adds a magma pool at center. It uses the greatest depth, up to maxDepth, at which planned columns
// within radius enclose the pool, and adds nothing if there is none.
func fillCrater(plan *Plan, center voxel.ColumnPos, radius int) {
	const maxDepth = 3
	bounds := center.Area().Expand(radius)
	for magmaY := plan.At(center).GroundY + maxDepth; magmaY > plan.At(center).GroundY; magmaY-- {
		poolColumns, isEnclosed := []voxel.ColumnPos{center}, plan.At(center).Planned
		for i := 0; i < len(poolColumns) && isEnclosed; i++ {
			for _, neighbor := range poolColumns[i].Neighbors() {
				isEnclosed = isEnclosed && plan.At(neighbor).Planned && bounds.Contains(neighbor)
				if plan.At(neighbor).GroundY < magmaY && !slices.Contains(poolColumns, neighbor) {
					poolColumns = append(poolColumns, neighbor)
				}
			}
		}
		if isEnclosed {
			for _, pos := range poolColumns {
				plan.setColumn(pos, Column{GroundY: plan.At(pos).GroundY, FluidY: magmaY, Cover: Crater})
			}
			return
		}
	}
}
