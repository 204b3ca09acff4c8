package worldgen

import (
	"math"
	"testing"

	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
	"terrace/worldgen/simplex"
)

// The expected values in this file come from an independent implementation.

// checkClose allows a difference of 1.5 × lastDigit: one unit in the last digit of expected, plus its rounding.
func checkClose(t *testing.T, name string, actual float32, expected, lastDigit float64) {
	t.Helper()
	if !(math.Abs(float64(actual)-expected) <= 1.5*lastDigit) {
		t.Errorf("%s = %v, expected %v", name, actual, expected)
	}
}

func newReferenceSettings(generator string) Settings {
	return Settings{Seed: 12345, HasSeed: true, Mode: "Continent", Generator: generator, BiomeSize: 1}
}

func TestRandomSourcesMatchReference(t *testing.T) {
	for name, testCase := range map[string]struct {
		next     func() int32
		expected [2]int32
	}{
		"subtractive":          {newSubtractiveSource(12445).nextValue, [2]int32{664170207, 884808935}},
		"subtractive, wrapped": {newSubtractiveSource(2000000100).nextValue, [2]int32{745263839, 728655689}},
		"legacy":               {rng.NewLegacy(12345).Int31, [2]int32{776966251, 1102109080}},
		"xoroshiro":            {rng.New(12345).Int31, [2]int32{953459749, 1253256029}},
	} {
		if actual := [2]int32{testCase.next(), testCase.next()}; actual != testCase.expected {
			t.Errorf("%s starts %v, expected %v", name, actual, testCase.expected)
		}
	}
}

func TestNoiseMatchesReference(t *testing.T) {
	checkClose(t, "line", simplex.Noise1D(-2.7, 1), 0.52772, 1e-5)
	checkClose(t, "plane", simplex.Noise2D(f32.Point{X: 1.3, Z: -2.7}, 1), 0.28979, 1e-5)
	checkClose(t, "space", simplex.Noise3D(f32.Vector{X: 1.3, Y: -2.7, Z: 0.4}, 1), 0.69830, 1e-5)
	checkClose(t, "octaves", simplex.NewOctaves(0.01, 3, 1.91, 0.75).Noise2D(f32.Point{X: 100, Z: -200}), 0.67471, 1e-5)
}

func TestNoiseOffsetsMatchReference(t *testing.T) {
	corner := newCoast(editionBefore21, newReferenceSettings(""), voxel.Version22).corner
	checkClose(t, "corner x", corner.X, 2618.56, 0.01)
	checkClose(t, "corner z", corner.Z, 2824.04, 0.01)
	for e, expected := range map[edition][4][2]float64{
		edition21: {{1731.97, 1668.46}, {1332.36, -1849.31}, {-694.10, -1501.33}, {-1057.91, -1858.66}},
		edition22: {{-336.06, 501.56}, {-2470.91, -523.48}, {-17.72, -150.55}, {-1186.36, 1190.24}},
	} {
		r := newRelief(e, newReferenceSettings(""), voxel.Version22)
		for i, actual := range []f32.Point{r.temperature.noiseOffset, r.humidity.noiseOffset, r.mountainOffset, r.riverOffset} {
			checkClose(t, e.String()+" shift x", actual.X, expected[i][0], 0.01)
			checkClose(t, e.String()+" shift z", actual.Z, expected[i][1], 0.01)
		}
	}
}

func TestRoughFlatShoreMatchesReference(t *testing.T) {
	s := newReferenceSettings("2.2")
	s.Mode, s.ShoreRoughness = "FlatContinent", 0.5
	p := newFlatTerrain(&NewCandidates(s, voxel.Version22, false)[0].env, s)
	checkClose(t, "west shift", p.westShore.offset, -224.04, 0.01)
	checkClose(t, "north shift", p.northShore.offset, -1647.27, 0.01)
	checkClose(t, "west shore", p.westShore.computeDisplacement(0), 55.366, 0.001)
	checkClose(t, "north shore", p.northShore.computeDisplacement(0), 70.691, 0.001)
}

type referenceColumn struct {
	x, z                                  int
	shoreDistance, mountainFactor, height float64
	temperature, humidity, groundY        int
	block                                 voxel.ID
	soilDepth                             int
}

func TestColumnsMatchReference(t *testing.T) {
	islandSettings := newReferenceSettings("2.4")
	islandSettings.Mode, islandSettings.IslandWidth, islandSettings.IslandDepth = "Island", 400, 300
	seaColumnFrom23 := referenceColumn{-169, 502, -32.5, 0.6473, 52.80, 11, 13, 55, voxel.Dirt, 5}
	for _, testCase := range []struct {
		name     string
		settings Settings
		version  voxel.Version
		fork     bool
		columns  [3]referenceColumn
	}{
		{"earliest", newReferenceSettings(""), voxel.Version22, false, [3]referenceColumn{
			{2641, 4702, -38.4, 0.8983, 36.25, 9, 12, 52, voxel.Clay, 4},
			{4371, 4212, 1335.5, 0.9886, 88.49, 15, 8, 88, voxel.Grass, 1},
			{4251, 4242, 1373.7, 0.7981, 63.04, 15, 5, 63, voxel.Sand, 4},
		}},
		{"1.27 upgraded", newReferenceSettings("1.27"), voxel.Version22, false, [3]referenceColumn{
			{2641, 4702, -38.4, 0.8983, 36.25, 9, 12, 52, voxel.Clay, 4},
			{4371, 4212, 1335.5, 0.9886, 85.68, 15, 8, 77, voxel.Grass, 2},
			{4251, 4242, 1373.7, 0.7981, 63.10, 15, 5, 63, voxel.Sand, 4},
		}},
		{"1.27", newReferenceSettings("1.27"), voxel.Version128 - 1, false, [3]referenceColumn{
			{2641, 4702, -35.4, 0.8983, 38.46, 9, 12, 53, voxel.Clay, 4},
			{4371, 4212, 1329.4, 0.9886, 85.68, 15, 8, 77, voxel.Grass, 2},
			{4251, 4242, 1380.0, 0.7981, 63.10, 15, 5, 63, voxel.Sand, 4},
		}},
		{"2.1", newReferenceSettings("2.1"), voxel.Version21, false, [3]referenceColumn{
			{-69, 502, -32.5, 0.7366, 53.51, 13, 15, 55, voxel.Dirt, 4},
			{241, 2, 20.0, 0.9863, 88.59, 0, 0, 88, voxel.Granite, 0},
			{121, 42, 63.4, 0.7767, 62.75, 7, 1, 62, voxel.Dirt, 6},
		}},
		{"2.2", newReferenceSettings("2.2"), voxel.Version22, false, [3]referenceColumn{
			{-169, 502, -32.5, 0.6137, 53.03, 5, 15, 55, voxel.Dirt, 5},
			{11, 2, 127.0, 0.9806, 86.99, 8, 0, 86, voxel.Granite, 0},
			{231, 232, 348.4, 0.5200, 62.90, 3, 9, 63, voxel.Dirt, 5},
		}},
		{"2.3", newReferenceSettings("2.3"), voxel.Version23, false, [3]referenceColumn{
			seaColumnFrom23,
			{11, 2, 127.0, 0.9830, 86.92, 12, 14, 86, voxel.Grass, 5},
			{231, 232, 348.4, 0.5519, 62.84, 11, 9, 63, voxel.Dirt, 5},
		}},
		{"2.4", newReferenceSettings("2.4"), voxel.Version24, false, [3]referenceColumn{
			seaColumnFrom23,
			{11, 2, 127.0, 0.9830, 86.55, 12, 14, 85, voxel.Grass, 5},
			{231, 232, 348.4, 0.5519, 63.67, 11, 9, 63, voxel.Dirt, 5},
		}},
		{"fork", newReferenceSettings(""), voxel.Version24, true, [3]referenceColumn{
			seaColumnFrom23,
			{11, 2, 127.0, 0.9830, 83.21, 12, 14, 84, voxel.Grass, 5},
			{231, 232, 348.4, 0.5519, 63.67, 11, 9, 63, voxel.Dirt, 5},
		}},
		{"island", islandSettings, voxel.Version24, false, [3]referenceColumn{
			{1, 202, -38.9, 0.9201, 48.27, 4, 9, 54, voxel.Dirt, 5},
			{1, 2, 127.0, 0.9375, 103.14, 10, 7, 105, voxel.Sand, 2},
			{251, 2, 14.4, 0.5110, 65.00, 2, 9, 65, voxel.Sand, 5},
		}},
	} {
		t.Run(testCase.name, func(t *testing.T) {
			for _, expected := range testCase.columns {
				expected.checkGenerator(t, NewCandidates(testCase.settings, testCase.version, testCase.fork)[0])
			}
		})
	}
}

func (expected referenceColumn) checkGenerator(t *testing.T, g *Generator) {
	terrain, ok := g.terrain.(*noiseTerrain)
	if !ok {
		t.Fatal("the generator is flat")
	}
	pos := voxel.ColumnPos{X: expected.x, Z: expected.z}
	p := f32.NewPoint(pos)
	s := terrain.relief.sampleTerrain(p)
	checkClose(t, pos.String()+" shore", terrain.relief.coast.shoreDistance(p, 1e6), expected.shoreDistance, 0.1)
	checkClose(t, pos.String()+" nearby shore", s.ShoreDistance, min(expected.shoreDistance, maxShoreInfluence), 0.1)
	checkClose(t, pos.String()+" mountain", s.MountainFactor, expected.mountainFactor, 1e-4)
	checkClose(t, pos.String()+" height", terrain.Height(p), expected.height, 0.01)

	chunk := new(voxel.Chunk)
	g.GenerateBaseTerrain(pos.Chunk(), chunk)
	column, climate := &chunk.Columns[pos.Index()], chunk.Climate[pos.Index()]
	actual := expected
	actual.temperature, actual.humidity, actual.groundY = climate.Temperature(), climate.Humidity(), terrain.blocks.GroundY(column)
	actual.block, actual.soilDepth = column[actual.groundY].ID(), 0
	for id := actual.block; id != voxel.Granite && id != voxel.Sandstone && id != voxel.Basalt; id = column[actual.groundY-actual.soilDepth].ID() {
		actual.soilDepth++
	}
	if actual != expected {
		t.Errorf("actual   %+v\nexpected %+v", actual, expected)
	}
}
