package landscape

import (
	"context"
	"maps"
	"slices"
	"testing"

	"terrace/voxel"
)

var landformArea = voxel.Area{Min: voxel.ColumnPos{X: -40, Z: 25}, Width: 96, Depth: 96}

// newFlatField returns landformArea with its ground at groundY and builds in buildArea, from which the
// maximum height rises by 1 in 6.
func newFlatField(groundY int, buildArea voxel.Area) *InputHeightField {
	field := NewInputHeightField(landformArea)
	for pos := range landformArea.Columns() {
		maxY := voxel.MaxHeight
		if !buildArea.Empty() {
			maxY = groundY + int(toPoint(pos).distance(toPoint(buildArea.Center())))/6
		}
		field.Add(pos, groundY, maxY, buildArea.Contains(pos))
	}
	return field
}

func planLandform(t *testing.T, landform Landform, groundY int) *Plan {
	return landform.Plan(t.Context(), newFlatField(groundY, voxel.Area{}), testSeaLevel)
}

func TestRelativeLandformsAddHeightToGround(t *testing.T) {
	const groundY, height = 80, 12
	for kind, expectedCover := range map[Kind]Cover{Hills: Natural, Mesas: Mesa, Dunes: Dune} {
		maxY := 0
		for pos, column := range planLandform(t, Landform{Kind: kind, Height: height, Seed: 2}, groundY).Columns() {
			if column.GroundY <= groundY || column.Cover != expectedCover {
				t.Fatalf("kind %d: column at %v = %+v, expected raised ground with cover %d", kind, pos, column, expectedCover)
			}
			maxY = max(maxY, int(column.GroundY))
		}
		if maxY != groundY+height {
			t.Errorf("kind %d: maximum y = %d, expected %d", kind, maxY, groundY+height)
		}
	}
}

func TestLandformDependsOnlyOnSeed(t *testing.T) {
	for kind := Mountains; kind <= Island; kind++ {
		collectColumns := func(seed int) map[voxel.ColumnPos]Column {
			return maps.Collect(planLandform(t, Landform{Kind: kind, Height: 90, Seed: seed}, 60).Columns())
		}
		firstColumns := collectColumns(5)
		if !maps.Equal(firstColumns, collectColumns(5)) || maps.Equal(firstColumns, collectColumns(6)) {
			t.Errorf("kind %d: expected equal plans for one seed and different plans for two", kind)
		}
	}
}

func TestMountainsBlendIntoGroundAtBorder(t *testing.T) {
	const groundY = 70
	interiorArea := landformArea.Expand(-1)
	for pos, column := range planLandform(t, Landform{Kind: Mountains, Height: 120, Seed: 3}, groundY).Columns() {
		if !interiorArea.Contains(pos) && column.GroundY > groundY+1 {
			t.Errorf("border column %v is at y=%d, expected at most %d", pos, column.GroundY, groundY+1)
		}
	}
}

func TestLandformStaysBelowMaxHeights(t *testing.T) {
	buildArea := voxel.Area{Min: landformArea.Center(), Width: 4, Depth: 4}
	plan := Landform{Kind: Mountains, Height: 110, Seed: 1}.Plan(t.Context(), newFlatField(70, buildArea), testSeaLevel)
	center := toPoint(buildArea.Center())
	for pos, column := range plan.Columns() {
		if buildArea.Expand(2).Contains(pos) || float64(column.GroundY-70) > toPoint(pos).distance(center)/6 {
			t.Fatalf("column %v near the build is planned at y=%d", pos, column.GroundY)
		}
	}
	if len(plan.ProtectedColumns) != 16 || slices.ContainsFunc(plan.ProtectedColumns, func(pos voxel.ColumnPos) bool { return !buildArea.Contains(pos) }) {
		t.Errorf("protected columns = %v, expected %v", plan.ProtectedColumns, buildArea)
	}
	expectNote(t, plan, "stays low around what is built")
}

func TestVolcanoEnclosesLevelMagmaPool(t *testing.T) {
	for seed := range 3 {
		plan := planLandform(t, Landform{Kind: Volcano, Height: 110, Seed: seed}, 70)
		magmaCount := 0
		for pos, column := range plan.Columns() {
			if column.FluidY == 0 {
				continue
			}
			magmaCount++
			if column.Cover != Crater || column.FluidY <= column.GroundY || column.FluidY > 110 {
				t.Fatalf("seed %d: magma column at %v = %+v", seed, pos, column)
			}
			for _, neighborPos := range pos.Neighbors() {
				if neighbor := plan.At(neighborPos); neighbor.FluidY != column.FluidY && neighbor.GroundY < column.FluidY {
					t.Fatalf("seed %d: magma at %v can flow to %v", seed, pos, neighborPos)
				}
			}
		}
		if magmaCount == 0 {
			t.Errorf("seed %d: the crater has no magma", seed)
		}
	}
}

func TestIslandHasBeachOnlyNearSeaLevel(t *testing.T) {
	coverCounts := map[Cover]int{}
	for pos, column := range planLandform(t, Landform{Kind: Island, Height: 85, Seed: 4}, 50).Columns() {
		coverCounts[column.Cover]++
		if column.Cover == Beach && (column.GroundY > testSeaLevel+3 || column.GroundY < testSeaLevel-9) {
			t.Fatalf("beach at %v has y=%d", pos, column.GroundY)
		}
	}
	if len(coverCounts) != 2 || coverCounts[Beach] < 200 || coverCounts[Natural] < 200 {
		t.Errorf("cover counts = %v, expected only Beach and Natural, with at least 200 columns each", coverCounts)
	}
}

func TestLandformNotesUnsuitablePeakHeights(t *testing.T) {
	expectNote(t, planLandform(t, Landform{Kind: Mountains, Height: 240}, 70), "very steep")
	expectNote(t, planLandform(t, Landform{Kind: Mountains, Height: 60}, 70), "higher than the peak")
	if notes := planLandform(t, Landform{Kind: Mountains, Height: 95}, 70).Notes; len(notes) > 0 {
		t.Errorf("notes for a moderate peak = %v, expected none", notes)
	}
}

func TestLandformPlanIsEmptyIfCanceledOrWithoutGround(t *testing.T) {
	landform := Landform{Kind: Mountains, Height: 100}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if bounds := landform.Plan(ctx, newFlatField(70, voxel.Area{}), testSeaLevel).Bounds(); !bounds.Empty() {
		t.Errorf("bounds of a canceled plan = %v", bounds)
	}
	if bounds := landform.Plan(t.Context(), NewInputHeightField(landformArea), testSeaLevel).Bounds(); !bounds.Empty() {
		t.Errorf("bounds of a plan without ground = %v", bounds)
	}
}
