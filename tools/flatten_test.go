package tools

import (
	"context"
	"errors"
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/world"
)

func newArea(x1, z1, x2, z2 int) voxel.Area {
	return voxel.NewArea(voxel.ColumnPos{X: x1, Z: z1}, voxel.ColumnPos{X: x2, Z: z2})
}

func applyOperation(t *testing.T, w *world.World, op Operation, area voxel.Area, options ...Options) Result {
	t.Helper()
	selection := SelectChunks(w.Chunks())
	if !area.Empty() {
		selection, _ = SelectArea(area)
	}
	result, err := Apply(t.Context(), w, op, selection, append(options, Options{SavedOnly: true})[0])
	worldtest.Must(t, err)
	return result
}

// newPlainWorld returns a world of 3 by 3 chunks from 0,0 with grass at groundY. modifyColumn, if not nil, edits
// each column.
func newPlainWorld(t *testing.T, groundY int, modifyColumn func(voxel.ColumnPos, *voxel.Column)) *world.World {
	t.Helper()
	w := worldtest.NewIsland(t, voxel.Version22, 1)
	tx := w.Begin("Plain")
	for _, pos := range w.Chunks() {
		tx.RemoveChunk(pos)
	}
	for pos := range newArea(0, 0, 47, 47).Chunks() {
		chunk := new(voxel.Chunk)
		for i := range chunk.Columns {
			column := &chunk.Columns[i]
			column.Fill(0, 2, voxel.Bedrock.Cell())
			column.Fill(3, groundY, voxel.Granite.Cell())
			column.Fill(groundY-3, groundY, voxel.Dirt.Cell())
			column[groundY], chunk.Climate[i] = voxel.Grass.Cell(), voxel.NewClimate(9, 11)
			if modifyColumn != nil {
				modifyColumn(pos.Column(i), column)
			}
		}
		tx.PutChunk(pos, chunk)
	}
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	return w
}

// addCoast replaces the columns with x < 8 by sea.
func addCoast(pos voxel.ColumnPos, column *voxel.Column) {
	if pos.X < 8 {
		column.Fill(56, 255, 0)
		column[55] = voxel.Sand.Cell()
		column.Fill(56, 64, voxel.Water.Cell())
	}
}

func getBlockIDs(column *voxel.Column, minY, maxY int) (ids []voxel.ID) {
	for _, cell := range column[minY : maxY+1] {
		ids = append(ids, cell.ID())
	}
	return ids
}

func TestFlattenLevelsRealGroundUnderTreesAndWater(t *testing.T) {
	for _, name := range []string{"punemiau.scworld", "woodford.scworld", "scnet-xml"} {
		w := worldtest.OpenSample(t, name)
		before := worldtest.TakeSnapshot(t, w)
		applyOperation(t, w, Flatten{Height: 70, TerrainOptions: TerrainOptions{ClearBuilds: true}}, voxel.Area{})
		for pos, chunk := range worldtest.TakeSnapshot(t, w) {
			for i := range chunk.Columns {
				column, oldColumn := &chunk.Columns[i], &before[pos].Columns[i]
				groundY := w.Catalogue().GroundY(column)
				maxUnchangedY := max(min(w.Catalogue().GroundY(oldColumn), 70)-2*soilDepth, 1)
				for y := range maxUnchangedY + 1 {
					// Ivy in a cave is removed with its tree, and a stream with its source.
					if oldColumn[y].ID() == voxel.Ivy || isFlowingWater(oldColumn[y]) {
						oldColumn[y] = column[y]
					}
				}
				if groundY != 70 || !slices.Equal(getBlockIDs(column, 0, maxUnchangedY), getBlockIDs(oldColumn, 0, maxUnchangedY)) {
					t.Fatalf("%s, %v: the ground is at %d, or what lay deep below it has changed from\n%v to\n%v", name, pos.Column(i), groundY, getBlockIDs(oldColumn, 0, maxUnchangedY), getBlockIDs(column, 0, maxUnchangedY))
				}
			}
		}
	}
}

func TestFlattenWritesTopsoilOverRock(t *testing.T) {
	expected := []voxel.ID{voxel.Granite, voxel.Dirt, voxel.Dirt, voxel.Dirt, voxel.Grass, voxel.Air}
	for _, height := range []int{66, 120} {
		w := newPlainWorld(t, 90, func(_ voxel.ColumnPos, column *voxel.Column) { column.Fill(80, 90, voxel.Granite.Cell()) })
		applyOperation(t, w, Flatten{Height: height}, newArea(5, 5, 6, 6))
		terrain := worldtest.TakeSnapshot(t, w)
		if actual := getBlockIDs(terrain.Column(voxel.ColumnPos{X: 5, Z: 6}), height-4, height+1); !slices.Equal(actual, expected) {
			t.Errorf("at %d the column is %v", height, actual)
		}
		if topY := terrain.Column(voxel.ColumnPos{X: 7, Z: 6}).TopY(); topY != 90 {
			t.Errorf("the column outside the area ends at %d", topY)
		}
	}
}

func TestFlattenKeepsBedrockAndUsesSandstoneOverCaves(t *testing.T) {
	w := newPlainWorld(t, 90, func(_ voxel.ColumnPos, column *voxel.Column) {
		column.Fill(87, 90, voxel.Sand.Cell())
		column.Fill(68, 75, 0)
	})
	applyOperation(t, w, Flatten{Height: 72}, newArea(5, 5, 5, 5))
	applyOperation(t, w, Flatten{Height: 1}, newArea(9, 9, 9, 9))
	terrain := worldtest.TakeSnapshot(t, w)
	if actual := getBlockIDs(terrain.Column(voxel.ColumnPos{X: 5, Z: 5}), 70, 73); !slices.Equal(actual, []voxel.ID{0, 0, voxel.Sandstone, 0}) {
		t.Errorf("over the cave: %v", actual)
	}
	if actual := getBlockIDs(terrain.Column(voxel.ColumnPos{X: 9, Z: 9}), 0, 3); !slices.Equal(actual, []voxel.ID{voxel.Bedrock, voxel.Bedrock, voxel.Bedrock, voxel.Air}) {
		t.Errorf("at the bottom: %v", actual)
	}
}

func TestSeaFloodsOnlyConnectedColumns(t *testing.T) {
	w := newPlainWorld(t, 70, addCoast)
	pitPos, water, surfaceWater := voxel.ColumnPos{X: 30, Z: 20}, voxel.Water.Cell(), voxel.NewCell(voxel.Water, 16)
	applyOperation(t, w, Flatten{Height: 60}, newArea(25, 15, 35, 25))
	if topY := worldtest.TakeSnapshot(t, w).Column(pitPos).TopY(); topY != 60 {
		t.Fatalf("an inland pit is filled up to %d", topY)
	}
	applyOperation(t, w, Flatten{Height: 62}, newArea(8, 20, 24, 20)) // connects the pit to the sea
	if actual := worldtest.TakeSnapshot(t, w).Column(pitPos)[60:66]; !slices.Equal(actual, []voxel.Cell{voxel.Dirt.Cell(), water, water, water, surfaceWater, 0}) {
		t.Errorf("once joined to the sea, the pit is %v", actual)
	}
	applyOperation(t, w, Flatten{Height: 65}, newArea(0, 0, 3, 3))
	if column := worldtest.TakeSnapshot(t, w).Column(voxel.ColumnPos{X: 1, Z: 1}); slices.Contains(getBlockIDs(column, 0, 255), voxel.Water) {
		t.Error("the raised column still contains water")
	}
}

func TestFlattenBuildsBankAgainstCutPond(t *testing.T) {
	w := newPlainWorld(t, 80, func(pos voxel.ColumnPos, column *voxel.Column) {
		if newArea(10, 10, 20, 20).Contains(pos) {
			column.Fill(78, 80, voxel.Water.Cell())
		}
	})
	applyOperation(t, w, Flatten{Height: 70}, newArea(15, 0, 30, 30))
	terrain := worldtest.TakeSnapshot(t, w)
	water := terrain.FindCells(w.Catalogue().ContainsWater)
	for _, pos := range water {
		for _, neighbor := range pos.Column().Neighbors() {
			if terrain.Cell(neighbor.At(pos.Y)) == 0 {
				t.Fatalf("the water at %v is open at the side", pos)
			}
		}
	}
	if len(water) == 0 {
		t.Error("the part of the pond outside the area was drained")
	}
}

func TestStrokeResultIsIndependentOfPointerSpeed(t *testing.T) {
	for _, modifyColumn := range []Shape{Round, Square} {
		drawStroke := func(step int) *world.World {
			w := newPlainWorld(t, 80, nil)
			stroke, err := NewStroke(t.Context(), w, Flatten{Height: 70}, Brush{Radius: 4, Shape: modifyColumn, Strength: 1, Softness: 0.6}, Options{})
			worldtest.Must(t, err)
			for i := 4; i <= 44; i += step {
				stroke.MoveTo(voxel.ColumnPos{X: i, Z: i})
			}
			_, err = stroke.End()
			worldtest.Must(t, err)
			return w
		}
		fastStrokeWorld, slowStrokeWorld := drawStroke(40), drawStroke(1)
		for i := 4; i <= 44; i++ {
			if actual := worldtest.GetGroundY(t, fastStrokeWorld, voxel.ColumnPos{X: i, Z: i}); actual != 70 {
				t.Fatalf("shape %d: a gap at %d", modifyColumn, i)
			}
		}
		if edgeGroundY := worldtest.GetGroundY(t, fastStrokeWorld, voxel.ColumnPos{X: 22 + int(modifyColumn), Z: 19}); edgeGroundY <= 70 || edgeGroundY >= 80 {
			t.Errorf("shape %d: the soft edge is at %d", modifyColumn, edgeGroundY)
		}
		if worldtest.ComputeDigest(t, fastStrokeWorld) != worldtest.ComputeDigest(t, slowStrokeWorld) {
			t.Errorf("shape %d: the result depends on the step length", modifyColumn)
		}
	}
}

func TestBlendSlopesTerrainOutsideSelection(t *testing.T) {
	w := newPlainWorld(t, 80, nil)
	applyOperation(t, w, Flatten{Height: 70}, newArea(20, 20, 27, 27), Options{Blend: 12, SavedOnly: true})
	var heights []int
	for x := 27; x <= 40; x++ {
		heights = append(heights, worldtest.GetGroundY(t, w, voxel.ColumnPos{X: x, Z: 24}))
	}
	if !slices.IsSorted(heights) || heights[0] != 70 || heights[13] != 80 || len(slices.Compact(slices.Clone(heights))) < 9 {
		t.Errorf("the heights in the blend margin are %v", heights)
	}
}

func TestUnsavedChunksAreSkippedAndCounted(t *testing.T) {
	w := newPlainWorld(t, 80, nil)
	if result := applyOperation(t, w, Climate{Humidity: new(2)}, newArea(40, 0, 70, 15)); result.UnsavedChunkCount != 2 || result.ColumnCount != 8*16 || len(w.Chunks()) != 9 {
		t.Errorf("%+v", result)
	}
	if actual := worldtest.GetClimate(t, w, voxel.ColumnPos{X: 40}); actual != voxel.NewClimate(9, 2) {
		t.Errorf("the climate is %d, %d", actual.Temperature(), actual.Humidity())
	}
}

func TestApplyLeavesWorldUnchangedOnErrorOrCancel(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version21, 2)
	before, selection := worldtest.ComputeDigest(t, w), SelectChunks(w.Chunks())
	if _, err := Apply(t.Context(), w, Flatten{Height: 127}, selection, Options{}); err == nil || err.Error() != "the height must be from 1 to 126, not 127" {
		t.Errorf("for a height above the ceiling, the error is %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancelHalfway := func(done, total int) {
		if done > total/2 {
			cancel()
		}
	}
	if _, err := Apply(ctx, w, Flatten{Height: 90}, selection, Options{Progress: cancelHalfway}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancel, the error is %v", err)
	}
	if worldtest.ComputeDigest(t, w) != before || w.IsModified() {
		t.Error("the world changed")
	}
	if _, err := SelectArea(newArea(0, 0, 1e9, 1e9)); err == nil {
		t.Error("an oversized area was accepted")
	}
}
