package tools

import (
	"image"
	"maps"
	"slices"
	"testing"

	"terrace/analysis/stability"
	"terrace/dev/worldtest"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

func newTestWorld(t *testing.T, options NewWorldOptions) *world.World {
	worldtest.SetTempHome(t)
	options.Name, options.Seed = "Test", 3
	w, err := NewWorld(t.Context(), options, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	return w
}

func newTemperateFlatWorld(t *testing.T) *world.World {
	return newTestWorld(t, NewWorldOptions{Version: voxel.Version24, TerrainKind: FlatTerrain, Ground: voxel.Grass, Level: 64, Climate: voxel.NewClimate(6, 11)})
}

func newLandform(kind landscape.Kind, height, seed int) Landform {
	return Landform{Kind: kind, Height: height, Seed: seed, TerrainOptions: naturalOptions}
}

// groundHeights maps columns to the y of their ground.
type groundHeights map[voxel.ColumnPos]int

func readGroundHeights(t *testing.T, w *world.World, area voxel.Area) groundHeights {
	selection, _ := SelectArea(area)
	heights := groundHeights{}
	worldtest.Must(t, readColumns(t.Context(), w.PredictedView(), selection, nil, func(pos voxel.ColumnPos, column *voxel.Column, _ voxel.Climate) {
		heights[pos] = w.Catalogue().GroundY(column)
	}))
	return heights
}

func (heights groundHeights) findMaxY() int { return slices.Max(slices.Collect(maps.Values(heights))) }

// countSummits returns the number of columns higher than minY that are the highest within 12 blocks.
func (heights groundHeights) countSummits(minY int) (count int) {
	for pos, y := range heights {
		isHighest := y > minY
		for neighbor := range pos.Area().Expand(12).Columns() {
			if isHighest = isHighest && (heights[neighbor] < y || heights[neighbor] == y && neighbor.At(0).Compare(pos.At(0)) >= 0); !isHighest {
				break
			}
		}
		if isHighest {
			count++
		}
	}
	return count
}

func TestLandformReachesHeightAndFadesAtBorder(t *testing.T) {
	w, siteArea := newTemperateFlatWorld(t), newArea(0, 0, 239, 159)
	for kind := range landscape.Island + 1 {
		for seed := range 3 {
			height, expected := 20, 84
			if kind.HasPeak() {
				height, expected = 130, 130
			}
			applyOperation(t, w, newLandform(kind, height, seed), siteArea, Options{})
			heights := readGroundHeights(t, w, siteArea.Expand(1))
			if heights.findMaxY() != expected || kind == landscape.Mountains && heights.countSummits(90) < 3 {
				t.Errorf("kind %d, seed %d: %d summits, up to %d", kind, seed, heights.countSummits(90), heights.findMaxY())
			}
			for pos, y := range heights {
				if y < 64 || y > 65 && !siteArea.Expand(-1).Contains(pos) {
					t.Fatalf("kind %d, seed %d: %v is at %d", kind, seed, pos, y)
				}
			}
			if kind == landscape.Volcano {
				assertMagmaContained(t, w)
			}
			w.Undo()
		}
	}
}

func assertMagmaContained(t *testing.T, w *world.World) {
	terrain := worldtest.TakeSnapshot(t, w)
	magmaPositions := terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Magma })
	for _, pos := range magmaPositions {
		for _, neighbor := range pos.Column().Neighbors() {
			if id := terrain.Cell(neighbor.At(pos.Y)).ID(); id != voxel.Magma && id != voxel.Basalt {
				t.Fatalf("the magma at %v has block %d beside it", pos, id)
			}
		}
	}
	if len(magmaPositions) == 0 {
		t.Error("the crater is empty")
	}
}

func TestOperationsAreDeterministicPerSeed(t *testing.T) {
	w, siteArea := newTestWorld(t, NewWorldOptions{Version: voxel.Version24}), newArea(100, 20, 219, 139)
	for name, op := range map[string]func(seed int) Operation{
		"mountains": func(seed int) Operation { return newLandform(landscape.Mountains, 170, seed) },
		"rain":      func(seed int) Operation { return HydraulicErosion{6, seed, naturalOptions} },
		"river": func(seed int) Operation {
			return River{Waypoints: []voxel.ColumnPos{siteArea.Max(), siteArea.Min}, Width: 6, Seed: seed, TerrainOptions: naturalOptions}
		},
	} {
		var digests []string
		for _, seed := range []int{1, 1, 2} {
			applyOperation(t, w, op(seed), siteArea, Options{})
			digests = append(digests, worldtest.ComputeDigest(t, w))
			w.Undo()
		}
		if digests[0] != digests[1] || digests[0] == digests[2] {
			t.Errorf("%s gives %.8q", name, digests)
		}
	}
}

func TestIslandHasBeachAndTrees(t *testing.T) {
	w, siteArea := newTestWorld(t, NewWorldOptions{Version: voxel.Version22}), newArea(180, -380, 339, -220)
	result := applyOperation(t, w, newLandform(landscape.Island, 85, 1), siteArea, Options{})
	terrain, heights, shoreCount, beachCount := worldtest.TakeSnapshot(t, w), readGroundHeights(t, w, siteArea), 0, 0
	for pos, y := range heights {
		if neighbors := pos.Neighbors(); y == 64 && slices.ContainsFunc(neighbors[:], func(p voxel.ColumnPos) bool { return heights[p] < 64 }) {
			shoreCount++
			if stability.HasGravity(terrain.Cell(pos.At(y)).ID()) {
				beachCount++
			}
		}
	}
	if heights.findMaxY() != 85 || shoreCount < 200 || beachCount < shoreCount*9/10 || result.Stats.AddedTreeCount < 5 {
		t.Errorf("up to %d, with %d of beach on %d of shore and %d trees", heights.findMaxY(), beachCount, shoreCount, result.Stats.AddedTreeCount)
	}
}

// The build detector could misclassify bare rock above the generated terrain as a wall.
func TestReshapedTerrainIsNotProtected(t *testing.T) {
	const maxProtectedCount = 96 // of 48,000 columns; the site contains overhangs that cause false positives
	siteArea := newArea(480, 150, 719, 349)
	for name, w := range map[string]*world.World{"flat": newTemperateFlatWorld(t), "2.2": newTestWorld(t, NewWorldOptions{Version: voxel.Version22}), "1.29": newTestWorld(t, NewWorldOptions{Version: voxel.Version129})} {
		_, maxY := GroundHeightRange(w)
		for _, op := range []Operation{
			newLandform(landscape.Mountains, min(170, maxY), 1), HydraulicErosion{10, 1, naturalOptions}, Terraces{6, naturalOptions}, Raise{5, naturalOptions},
			River{Waypoints: []voxel.ColumnPos{siteArea.Center(), siteArea.Min}, Width: 6, TerrainOptions: naturalOptions},
			Flatten{Height: 70, TerrainOptions: naturalOptions}, newLandform(landscape.Mesas, 30, 1), newLandform(landscape.Volcano, min(150, maxY), 1), Smooth{3, naturalOptions},
		} {
			if result := applyOperation(t, w, op, siteArea, Options{}); result.Protected.Count() > maxProtectedCount {
				t.Errorf("%s, %s: %d columns in %v were protected", name, op.Name(), result.Protected.Count(), result.Protected.Bounds())
			}
		}
	}
}

func TestNaturalCoverDependsOnHeightAndClimate(t *testing.T) {
	w, siteArea := newTemperateFlatWorld(t), newArea(0, 0, 47, 47)
	getSurfaceIDs := func(x int) []voxel.ID {
		column := worldtest.TakeSnapshot(t, w).Column(voxel.ColumnPos{X: x, Z: 24})
		groundY := w.Catalogue().GroundY(column)
		return getBlockIDs(column, groundY, groundY+2)
	}
	siteArea.Width = 20
	options := TerrainOptions{NaturalCover: true}
	for name, c := range map[string]struct {
		climate  voxel.Climate
		op       Operation
		expected []voxel.ID
	}{
		"a low site":    {voxel.NewClimate(8, 11), Flatten{Height: 75, TerrainOptions: options}, []voxel.ID{voxel.Grass, 0, 0}},
		"a cold site":   {voxel.NewClimate(0, 11), Flatten{Height: 75, TerrainOptions: options}, []voxel.ID{voxel.Grass, voxel.Snow, 0}},
		"a desert":      {voxel.NewClimate(14, 1), Flatten{Height: 75, TerrainOptions: options}, []voxel.ID{voxel.Sand, 0, 0}},
		"a warm summit": {voxel.NewClimate(15, 11), Raise{90, options}, []voxel.ID{voxel.Granite, 0, 0}},
		"a high site":   {voxel.NewClimate(15, 11), Flatten{Height: 160, TerrainOptions: options}, []voxel.ID{voxel.Grass, 0, 0}},
		"a cold summit": {voxel.NewClimate(5, 11), Raise{90, options}, []voxel.ID{voxel.Granite, voxel.Ice, voxel.Snow}},
		"with it off":   {voxel.NewClimate(5, 11), Flatten{Height: 160}, []voxel.ID{voxel.Grass, 0, 0}},
	} {
		applyOperation(t, w, Climate{Temperature: new(c.climate.Temperature()), Humidity: new(c.climate.Humidity())}, siteArea, Options{})
		applyOperation(t, w, c.op, siteArea, Options{})
		if actual := getSurfaceIDs(10); !slices.Equal(actual, c.expected) {
			t.Errorf("%s has %v", name, actual)
		}
		w.Undo()
	}
}

func TestHydraulicErosionCarvesGulliesAndDepositsFans(t *testing.T) {
	w, siteArea := newTemperateFlatWorld(t), newArea(-80, -80, 79, 79)
	applyOperation(t, w, Raise{Offset: 45}, newArea(-2, -2, 2, 2), Options{Blend: 55})
	heightsBefore := readGroundHeights(t, w, siteArea)
	applyOperation(t, w, HydraulicErosion{8, 1, naturalOptions}, siteArea, Options{})
	var gullyCount, ridgeCount, fanCount int
	for pos, y := range readGroundHeights(t, w, siteArea) {
		switch previousY := heightsBefore[pos]; {
		case previousY > 80 && previousY < 95 && y <= previousY-3:
			gullyCount++
		case previousY > 80 && previousY < 95 && y >= previousY-1:
			ridgeCount++
		case previousY < 70 && y > previousY:
			fanCount++
		}
	}
	if min(gullyCount, ridgeCount, fanCount) < 100 {
		t.Errorf("%d columns of gully, %d of rib and %d of fan", gullyCount, ridgeCount, fanCount)
	}
}

func TestTerracesQuantizesHeights(t *testing.T) {
	w, siteArea := newTemperateFlatWorld(t), newArea(0, 0, 47, 47)
	applyOperation(t, w, Ramp{siteArea.Min, siteArea.Min.Add(47, 0), &[2]int{66, 96}, TerrainOptions{}}, siteArea, Options{})
	applyOperation(t, w, Terraces{Step: 6}, siteArea, Options{})
	if actual := slices.Compact(readHeightProfile(t, w, 2, 45)); len(actual) < 5 || slices.ContainsFunc(actual, func(y int) bool { return (y-actual[0])%6 != 0 }) {
		t.Errorf("the steps are at %v", actual)
	}
}

func measureRaiseStroke(t *testing.T, w *world.World, brush Brush, xs ...int) []int {
	s, err := NewStroke(t.Context(), w, Raise{Offset: 4}, brush, Options{})
	worldtest.Must(t, err)
	for _, x := range xs {
		s.MoveTo(voxel.ColumnPos{X: x, Z: 24})
	}
	_, err = s.End()
	worldtest.Must(t, err)
	defer w.Undo()
	return readHeightProfile(t, w, 0, 47)
}

func TestAccumulatingBrushAddsLayerPerCrossing(t *testing.T) {
	w, brush := newPlainWorld(t, 70, nil), Brush{Radius: 6, Strength: 1, Accumulates: true}
	if singlePassHeights := measureRaiseStroke(t, w, brush, 8, 9, 20, 21, 40); slices.Max(singlePassHeights) != 74 {
		t.Errorf("one pass gives %v", singlePassHeights)
	}
	if fourPassHeights := measureRaiseStroke(t, w, brush, 8, 40, 8, 40, 8); fourPassHeights[24] != 86 {
		t.Errorf("four passes give %v", fourPassHeights)
	}
}

func TestImageBrushWeightsFollowPixels(t *testing.T) {
	brush := Brush{Radius: 5, Strength: 1, Image: &image.Gray{Pix: []byte{255, 0, 128, 255, 0, 128, 255, 0, 128}, Stride: 3, Rect: image.Rect(0, 0, 3, 3)}}
	if actual := measureRaiseStroke(t, newPlainWorld(t, 70, nil), brush, 24)[19:30]; !slices.Equal(actual, []int{70, 74, 74, 74, 70, 70, 70, 72, 72, 72, 70}) {
		t.Errorf("one stamp gives the heights %v", actual)
	}
}

func TestScatterKeepsSpacingAndAvoidsWaterAndBuilds(t *testing.T) {
	w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		addCoast(pos, column)
		if pos.X >= 40 {
			column[71] = voxel.Planks.Cell()
		}
	})
	postStructure, _ := voxel.NewStructure(3, 3, 1)
	for x := range 3 {
		postStructure.Column(x, 0)[0] = voxel.Dirt.Cell() // terrain that was copied with the clip
	}
	postStructure.Column(0, 0)[1], postStructure.Column(0, 0)[2], postStructure.Column(1, 0)[2] = voxel.Bricks.Cell(), voxel.Bricks.Cell(), voxel.Marble.Cell()
	result, err := Scatter{Clips: []Clip{NewClip(postStructure)}, Spacing: 4, RandomizeOrientation: true}.Apply(t.Context(), w, SelectChunks(w.Chunks()), Options{})
	worldtest.Must(t, err)
	terrain, orientations := worldtest.TakeSnapshot(t, w), map[voxel.BlockPos]bool{}
	topPositions := terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Marble })
	for i, topPos := range topPositions {
		for _, neighbor := range topPos.Column().Neighbors() {
			if terrain.Cell(neighbor.At(71)).ID() == voxel.Bricks && neighbor.X >= 8 && neighbor.X < 40 && topPos.Y == 72 {
				orientations[neighbor.At(0).Add(-topPos.X, 0, -topPos.Z)] = true
				topPos.Y = 0
			}
		}
		if topPos.Y != 0 || slices.ContainsFunc(topPositions[:i], func(other voxel.BlockPos) bool { return columnDistance(other.Column(), topPos.Column()) < 5 }) {
			t.Errorf("the copy at %v has an invalid position", topPositions[i])
		}
	}
	if len(topPositions) < 15 || len(orientations) != 4 || result.Stats.RemovedBuiltCount > 0 || result.Stats.CellCount > 4*len(topPositions) {
		t.Errorf("%d copies, in %d orientations: %s", len(topPositions), len(orientations), result.Summary())
	}
}

func TestScatterDoesNotMirrorFurniture(t *testing.T) {
	chair, err := voxel.NewStructure(1, 1, 1)
	worldtest.Must(t, err)
	chair.Column(0, 0)[0] = voxel.Furniture.Cell()
	chair.Designs[0] = voxel.Design{}
	for _, variant := range (Scatter{Clips: []Clip{NewClip(chair)}, RandomizeOrientation: true}).listVariants()[0] {
		if variant.orientation.Mirror {
			t.Fatal("a variant is mirrored, so its design would conflict with the original")
		}
	}
}
