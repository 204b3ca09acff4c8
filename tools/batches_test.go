package tools

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"

	"terrace/analysis/stability"
	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world"
)

// multiBatchArea crosses batch boundaries along both axes. It is in the ocean of a flat world.
var multiBatchArea = voxel.Area{Min: voxel.ColumnPos{X: -8000, Z: -8000}, Width: (batchWidth + 2) * voxel.ChunkSide, Depth: (2*batchDepth + 2) * voxel.ChunkSide}

// newTreeGridWorld returns a world with ground at groundY in area, and a grid of trees whose crowns cross chunk
// borders. modifyWest, if not nil, edits the columns west of area.
func newTreeGridWorld(t *testing.T, groundY int, area voxel.Area, modifyWest func(*voxel.Column)) *world.World {
	w := newSmallFlatWorld(t)
	tx, chunk := w.Begin("Plant"), new(voxel.Chunk)
	defer tx.Rollback()
	for pos := range area.Expand(voxel.ChunkSide).Chunks() {
		for i := range chunk.Columns {
			column, columnPos := &chunk.Columns[i], pos.Column(i)
			*column = voxel.Column{voxel.Bedrock.Cell()}
			column.Fill(1, groundY-soilDepth, voxel.Granite.Cell())
			column.Fill(groundY-soilDepth+1, groundY, voxel.Dirt.Cell())
			trunkPos := area.Min.Add((columnPos.X-area.Min.X+2)/7*7, (columnPos.Z-area.Min.Z+2)/7*7)
			if area.Expand(-3).Contains(trunkPos) && columnPos.X <= trunkPos.X+2 && columnPos.Z <= trunkPos.Z+2 {
				column.Fill(groundY+4, groundY+6, voxel.OakLeaves.Cell())
			}
			if area.Expand(-3).Contains(trunkPos) && columnPos == trunkPos {
				column.Fill(groundY+1, groundY+5, voxel.OakWood.Cell())
			}
			if columnPos.X < area.Min.X && modifyWest != nil {
				modifyWest(column)
			}
		}
		tx.PutChunk(pos, chunk)
	}
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	return w
}

func TestRaiseIsUniformAcrossBatches(t *testing.T) {
	const groundY, offsetY = 70, 3
	w := newTreeGridWorld(t, groundY, multiBatchArea, nil)
	result := applyOperation(t, w, Raise{Offset: offsetY, TerrainOptions: TerrainOptions{KeepVegetation: true}}, multiBatchArea)
	raisedChunks := map[voxel.ChunkPos]*rle.Chunk{}
	for pos := range multiBatchArea.Chunks() {
		raisedChunks[pos] = rle.PackChunk(worldtest.ReadChunk(t, w, pos))
	}
	w.Undo()
	cellCount := 0
	var actual voxel.Column
	for pos := range multiBatchArea.Chunks() {
		for i, originalColumn := range &worldtest.ReadChunk(t, w, pos).Columns {
			raisedChunks[pos][i].Unpack(&actual)
			if !slices.Equal(actual[groundY+offsetY+1:], originalColumn[groundY+1:voxel.MaxHeight-offsetY]) {
				t.Fatalf("the cells above the ground at %v were not all raised", pos.Column(i))
			}
			for y := range actual {
				if actual[y] != originalColumn[y] {
					cellCount++
				}
			}
		}
	}
	if stats := result.Stats; stats.CellCount != cellCount || stats.OutsideCellCount+stats.RemovedTreeCount+stats.AddedTreeCount+stats.RemovedBuiltCount+stats.HazardCounts[stability.Unsupported] > 0 || stats.ColumnCount != multiBatchArea.Width*multiBatchArea.Depth {
		t.Errorf("%d cells differ, and the stats are %+v", cellCount, stats)
	}
}

func TestSeaFloodsLoweredForestAcrossBatches(t *testing.T) {
	const groundY, seaFloorY = 70, 55
	w := newTreeGridWorld(t, groundY, multiBatchArea, func(column *voxel.Column) {
		column.Fill(seaFloorY+1, voxel.MaxHeight, 0)
		column.Fill(seaFloorY+1, 64, voxel.Water.Cell())
	})
	seaLevel := w.Info().Terrain.SeaLevel()
	result := applyOperation(t, w, Raise{Offset: seaFloorY - groundY, TerrainOptions: TerrainOptions{KeepVegetation: true}}, multiBatchArea)
	for pos := range multiBatchArea.Chunks() {
		for i, column := range &worldtest.ReadChunk(t, w, pos).Columns {
			if column.TopY() != seaLevel || slices.ContainsFunc(column[seaFloorY+1:seaLevel+1], func(cell voxel.Cell) bool { return cell.ID() != voxel.Water }) {
				t.Fatalf("%v holds %v above its bed", pos.Column(i), getBlockIDs(&column, seaFloorY+1, column.TopY()))
			}
		}
	}
	if stats := result.Stats; stats.AddedWaterCount != (seaLevel-seaFloorY)*multiBatchArea.Width*multiBatchArea.Depth || stats.RemovedTreeCount == 0 || stats.OutsideCellCount > 0 {
		t.Errorf("the stats are %+v", stats)
	}
}

func TestCancelAtAnyStageRollsBackLargeEdit(t *testing.T) {
	w := newTreeGridWorld(t, 70, multiBatchArea, nil)
	digestBefore := worldtest.ComputeDigest(t, w)
	historyBefore, _ := w.History()
	selection, _ := SelectArea(multiBatchArea)
	for _, cancelProgress := range []int{0, progressAfterApply / 2, progressAfterApply + 10} {
		ctx, cancel := context.WithCancel(t.Context())
		lastProgress, lateCallCount := 0, 0
		_, err := Apply(ctx, w, Flatten{Height: 60}, selection, Options{Progress: func(done, total int) {
			if done < lastProgress || total != progressTotal {
				t.Errorf("progress went from %d to %d of %d", lastProgress, done, total)
			}
			lastProgress = done
			if ctx.Err() != nil {
				lateCallCount++
			} else if done >= cancelProgress {
				cancel()
			}
		}})
		cancel()
		history, _ := w.History()
		if !errors.Is(err, context.Canceled) || lateCallCount > runtime.GOMAXPROCS(0) || !slices.Equal(history, historyBefore) || worldtest.ComputeDigest(t, w) != digestBefore {
			t.Errorf("at %d: %v after %d more progress calls, with the history %v", cancelProgress, err, lateCallCount, history)
		}
	}
}
