package tools

import (
	"cmp"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// ClimateMode selects how a [Climate] operation interprets Temperature and Humidity.
type ClimateMode int

const (
	// ClimateSet assigns Temperature and Humidity to each column.
	ClimateSet ClimateMode = iota
	// ClimateOffset adds Temperature and Humidity, which may be negative, to each column's climate.
	ClimateOffset
	// ClimateSmooth blurs the climate, with Temperature and Humidity as the blur radii in blocks.
	ClimateSmooth
)

// Climate changes the temperature, the humidity or both. A nil field leaves that component unchanged.
type Climate struct {
	Mode                  ClimateMode
	Temperature, Humidity *int
	// Snow adds or removes snow and ice to match the new climate, as the game eventually would.
	Snow bool
	// Soil converts dry sand to grass outside desert climates, except on beaches, and grass to sand inside them.
	// The game itself never does this.
	Soil bool
	// Plants removes the small plants that the game does not generate in the new climate, and adds those that it does.
	Plants bool
}

// Preset is a named climate.
type Preset struct {
	Name    string
	Climate voxel.Climate
}

// Presets returns climates that differ in appearance and behavior in the game.
func Presets() []Preset {
	return []Preset{
		{"forest", voxel.NewClimate(8, 12)}, {"jungle", voxel.NewClimate(14, 15)}, {"plains", voxel.NewClimate(9, 8)},
		{"savanna", voxel.NewClimate(12, 6)}, {"desert", voxel.NewClimate(15, 1)}, {"taiga", voxel.NewClimate(3, 10)},
		{"tundra", voxel.NewClimate(0, 5)},
	}
}

// Operation returns the operation that assigns the preset's climate.
func (p Preset) Operation() Climate {
	return Climate{Temperature: new(p.Climate.Temperature()), Humidity: new(p.Climate.Humidity())}
}

// Name implements [Operation].
func (op Climate) Name() string {
	switch {
	case op.Humidity == nil:
		return "Temperature"
	case op.Temperature == nil:
		return "Humidity"
	}
	return "Climate"
}

func (op Climate) validate(*world.World) error {
	minValue, maxValue := map[ClimateMode]int{ClimateOffset: -voxel.MaxClimate, ClimateSmooth: 1}[op.Mode], voxel.MaxClimate
	return cmp.Or(
		checkRange("the temperature", *cmp.Or(op.Temperature, &maxValue), minValue, maxValue),
		checkRange("the humidity", *cmp.Or(op.Humidity, &maxValue), minValue, maxValue))
}

func (Climate) formatSummary(r Result) message.Text {
	if r.Stats.ClimateColumnCount > 0 {
		return selectSummary(r, message.New("Changed the climate of %s, and %s with it.", message.Count(r.Stats.ClimateColumnCount, "column"), formatChangedBlocks(r)))
	}
	return summarizeGeneric(r)
}

// newComponentRule returns a function that computes one climate component for the columns of chunk. value is
// op.Temperature or op.Humidity, and getComponent extracts the same component.
func (op Climate) newComponentRule(e *executor, chunk voxel.ChunkPos, value *int, getComponent func(voxel.Climate) int) func(voxel.ColumnPos, weight) int {
	getOriginal := func(pos voxel.ColumnPos) int { return getComponent(e.accessor.OriginalClimate(pos)) }
	switch {
	case value == nil:
		return func(pos voxel.ColumnPos, _ weight) int { return getOriginal(pos) }
	case op.Mode == ClimateOffset:
		return func(pos voxel.ColumnPos, w weight) int { return getOriginal(pos) + w.lerp(0, *value) }
	case op.Mode == ClimateSmooth:
		blurredField := newScalarField(e, chunk, *value, getOriginal)
		blurredField.applyBoxBlur(*value)
		return func(pos voxel.ColumnPos, w weight) int { return w.lerpFloat(getOriginal(pos), *blurredField.at(pos)) }
	}
	return func(pos voxel.ColumnPos, w weight) int { return w.lerp(getOriginal(pos), *value) }
}

func (op Climate) newApplyFunc(e *executor) applyFunc {
	planner := newPlantPlanner(e.world, AddPlants{Density: naturalPlantDensity})
	return func(e *executor, chunks []chunkWeights) {
		e.runPasses(chunks, newChunkPass(0, func(e *executor, chunk *chunkWeights) {
			painter := climatePainter{
				op: op, e: e, coast: coastClassifier{e: e, chunk: chunk.pos},
				getTemperature: op.newComponentRule(e, chunk.pos, op.Temperature, voxel.Climate.Temperature),
				getHumidity:    op.newComponentRule(e, chunk.pos, op.Humidity, voxel.Climate.Humidity),
			}
			painter.paintChunk(chunk, planner)
		}))
	}
}

// climatePainter applies op to one chunk.
type climatePainter struct {
	op                          Climate
	e                           *executor
	coast                       coastClassifier
	getTemperature, getHumidity func(voxel.ColumnPos, weight) int
}

func (p *climatePainter) computeClimate(pos voxel.ColumnPos, w weight) voxel.Climate {
	if p.op.Snow && w > 0 && w < fullWeight { // otherwise the snow would end along the outline of the brush or selection
		w = toWeight(float64(w) / 255 / min(max(0.7+0.8*sampleBoundaryNoise(pos), 0.3), 1))
	}
	return voxel.NewClimate(p.getTemperature(pos, w), p.getHumidity(pos, w))
}

func (p *climatePainter) paintChunk(chunk *chunkWeights, planner *plantPlanner) {
	e := p.e
	for pos, w := range chunk.columns() {
		e.accessor.SetClimate(pos, p.computeClimate(pos, w))
	}
	if !p.op.Soil && !p.op.Snow && !p.op.Plants {
		return
	}
	var layout *plantLayout
	if p.op.Plants {
		// Plan for the whole chunk at full weight, so that the plants do not depend on the steps of a stroke.
		layout = planner.planChunk(e, chunk.pos, func(pos voxel.ColumnPos, column *voxel.Column) voxel.Climate {
			p.computeColumn(pos, fullWeight, column)
			return p.computeClimate(pos, fullWeight)
		})
	}
	var column, currentColumn voxel.Column
	for pos, w := range chunk.columns() {
		if p.computeColumn(pos, w, &column) {
			e.setFlag(flagProtected, pos)
		}
		if layout != nil && w.passesCoverThreshold(pos) {
			if plant := layout[pos.Index()].plant; plant.fitsIn(e.blocks, &column) {
				plant.writeTo(&column)
			}
		}
		e.accessor.ReadColumn(pos, &currentColumn)
		if column != currentColumn {
			e.writeColumn(pos, &column)
		}
	}
}

// computeColumn stores in column the original column at pos with the soil, snow and ice for weight w, and without
// the plants that do not suit them. isProtected is true if a build prevented a change of the soil or the plants.
func (p *climatePainter) computeColumn(pos voxel.ColumnPos, w weight, column *voxel.Column) (isProtected bool) {
	e, runs := p.e, p.e.accessor.OriginalRuns(pos)
	runs.Unpack(column)
	if groundY := runs.GroundY(e.blocks); groundY >= 0 && (p.op.Soil || p.op.Plants) && w.passesCoverThreshold(pos) {
		// A partial weight gives an intermediate climate, whose soil may be neither the old nor the requested one.
		originalColumn, targetClimate := *column, p.computeClimate(pos, fullWeight)
		if p.op.Soil {
			convertSoil(e, &p.coast, pos, column, groundY, targetClimate)
		}
		if p.op.Plants {
			removeUnsuitedPlants(e.blocks, column, groundY, targetClimate)
		}
		if *column != originalColumn && e.accessor.Builds().HasBuildAbove(pos, min(findLowestDifference(column, &originalColumn), groundY)) {
			*column, isProtected = originalColumn, true
		}
	}
	if !p.op.Snow {
		return isProtected
	}
	climate := p.computeClimate(pos, w)
	isFreezingSea := runs.TopY() == e.seaLevel && e.blocks.ContainsWater(runs.Cell(e.seaLevel)) && e.blocks.Version().IsFreezing(climate, e.seaLevel)
	if !isFreezingSea || !p.coast.isOpenSea(pos) {
		applyWeather(e, pos, column, climate)
	}
	return isProtected
}
