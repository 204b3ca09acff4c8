package tools

import (
	"fmt"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

func newTreePredicate(blocks *voxel.Catalogue) func(voxel.Cell) bool {
	return func(cell voxel.Cell) bool {
		return blocks.Kind(cell) == voxel.KindLog || blocks.Kind(cell) == voxel.KindLeaves
	}
}

// findFloatingTreeCells returns the logs and leaves that are not connected to the ground or to a build.
func findFloatingTreeCells(terrain worldtest.Terrain, blocks *voxel.Catalogue) map[voxel.BlockPos]bool {
	floatingCells := map[voxel.BlockPos]bool{}
	var supportedCells []voxel.BlockPos
	forEachNeighbor := func(pos voxel.BlockPos, visit func(voxel.BlockPos)) {
		for i := range 27 {
			visit(pos.Add(i%3-1, i/3%3-1, i/9-1))
		}
	}
	for _, pos := range terrain.FindCells(newTreePredicate(blocks)) {
		floatingCells[pos] = true
		forEachNeighbor(pos, func(neighbor voxel.BlockPos) {
			if cell := terrain.Cell(neighbor); floatingCells[pos] && (blocks.IsGround(cell) || blocks.IsCrafted(cell)) {
				delete(floatingCells, pos)
				supportedCells = append(supportedCells, pos)
			}
		})
	}
	for i := 0; i < len(supportedCells); i++ {
		forEachNeighbor(supportedCells[i], func(neighbor voxel.BlockPos) {
			if floatingCells[neighbor] {
				delete(floatingCells, neighbor)
				supportedCells = append(supportedCells, neighbor)
			}
		})
	}
	return floatingCells
}

// findTrunks returns the height of each stack of at least three logs that stands on a column's ground.
func findTrunks(terrain worldtest.Terrain, blocks *voxel.Catalogue) map[voxel.ColumnPos]int {
	trunkHeights := map[voxel.ColumnPos]int{}
	for pos, chunk := range terrain {
		for i := range chunk.Columns {
			column, logCount := &chunk.Columns[i], 0
			for y := blocks.GroundY(column) + 1; y < voxel.MaxHeight && blocks.Kind(column[y]) == voxel.KindLog; y++ {
				logCount++
			}
			if logCount >= 3 {
				trunkHeights[pos.Column(i)] = logCount
			}
		}
	}
	return trunkHeights
}

func TestReshapeKeepsSampleTreesConnected(t *testing.T) {
	for name, forestBounds := range map[string]voxel.Area{"woodford.scworld": newArea(-125, -70, -35, 40), "punemiau.scworld": newArea(2380, 5740, 2560, 5950)} {
		w := worldtest.OpenSample(t, name)
		blocks, before := w.Catalogue(), worldtest.TakeSnapshot(t, w)
		floatingBefore, trunksBefore := findFloatingTreeCells(before, blocks), findTrunks(before, blocks)
		for _, options := range []TerrainOptions{{}, {KeepVegetation: true}} {
			for _, op := range []Operation{Flatten{Height: 68, TerrainOptions: options}, Raise{Offset: 7, TerrainOptions: options}, Raise{Offset: -3, TerrainOptions: options}, Smooth{Radius: 5, TerrainOptions: options}} {
				t.Run(fmt.Sprint(name, op.Name(), options), func(t *testing.T) {
					result := applyOperation(t, w, op, forestBounds)
					defer w.Undo()
					after := worldtest.TakeSnapshot(t, w)
					for pos := range findFloatingTreeCells(after, blocks) {
						if !floatingBefore[pos] {
							t.Fatalf("block %d at %v floats", after.Cell(pos).ID(), pos)
						}
					}
					trunksAfter, keptCount, removedCount := findTrunks(after, blocks), 0, 0
					for pos, logCount := range trunksBefore {
						groundY := blocks.GroundY(after.Column(pos))
						isDry, isUnchanged := !blocks.ContainsWater(after.Cell(pos.At(groundY+1))), !forestBounds.Contains(pos) || result.Protected.Contains(pos)
						switch {
						case trunksAfter[pos] >= logCount:
							keptCount++
						case isDry && (options.KeepVegetation || isUnchanged):
							t.Errorf("the trunk of %d logs at %v now has %d", logCount, pos, trunksAfter[pos])
						default:
							removedCount++
						}
					}
					t.Logf("%d trees kept, %d removed", keptCount, removedCount)
					if keptCount < 20 || !options.KeepVegetation && removedCount < 20 {
						t.Error("fewer than 20 trees were kept or removed")
					}
				})
			}
		}
	}
}

func TestRaiseMovesTreeAcrossChunksWithoutItsNeighbor(t *testing.T) {
	w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		for _, trunkPos := range []voxel.ColumnPos{{X: 15, Z: 15}, {X: 20, Z: 15}} { // the crowns of these two trees are adjacent
			if trunkPos.Area().Expand(2).Contains(pos) {
				column.Fill(75, 77, voxel.OakLeaves.Cell())
			}
			if pos == trunkPos {
				column.Fill(71, 76, voxel.OakWood.Cell())
			}
		}
		if pos == (voxel.ColumnPos{X: 12, Z: 15}) {
			column.Fill(73, 76, voxel.NewCell(voxel.Ivy, 1))
		}
	})
	before := worldtest.TakeSnapshot(t, w)
	applyOperation(t, w, Raise{Offset: 2, TerrainOptions: TerrainOptions{KeepVegetation: true}}, newArea(14, 14, 19, 15))
	after := worldtest.TakeSnapshot(t, w)
	isPlant := func(cell voxel.Cell) bool { return newTreePredicate(w.Catalogue())(cell) || cell.ID() == voxel.Ivy }
	for _, pos := range before.FindCells(isPlant) {
		expectedPos := pos
		if pos.X <= 17 {
			expectedPos.Y += 2
		}
		if after.Cell(expectedPos) != before.Cell(pos) {
			t.Fatalf("the cell from %v is not at %v", pos, expectedPos)
		}
	}
	if len(after.FindCells(isPlant)) != len(before.FindCells(isPlant)) {
		t.Error("the number of tree cells changed")
	}
}

func TestClearTreesRemovesPlantedTrees(t *testing.T) {
	w := newPlainWorld(t, 70, nil)
	applyOperation(t, w, PlantTrees{Density: 60}, newArea(8, 8, 39, 39))
	terrain := worldtest.TakeSnapshot(t, w)
	if trunkCount, floatingCount := len(findTrunks(terrain, w.Catalogue())), len(findFloatingTreeCells(terrain, w.Catalogue())); trunkCount < 12 || floatingCount > 0 {
		t.Errorf("%d trees, %d floating cells", trunkCount, floatingCount)
	}
	applyOperation(t, w, ClearTrees{}, newArea(8, 8, 39, 39))
	if remainingCells := worldtest.TakeSnapshot(t, w).FindCells(newTreePredicate(w.Catalogue())); len(remainingCells) > 0 {
		t.Errorf("%d cells are left, such as %v", len(remainingCells), remainingCells[0])
	}
}

func requireValidWorld(t *testing.T, w *world.World) {
	t.Helper()
	if result, err := world.Check(t.Context(), w, nil); err != nil || len(result.Problems) > 0 {
		t.Fatal(result.Problems, err)
	}
}

func TestReshapePreservesTrunkHeights(t *testing.T) {
	keepVegetationOptions := TerrainOptions{KeepVegetation: true}
	for _, name := range []string{"woodford.scworld", "punemiau.scworld", "scnet-xml"} {
		w := worldtest.OpenSample(t, name)
		trunksBefore := findTrunks(worldtest.TakeSnapshot(t, w), w.Catalogue())
		for _, op := range []Operation{Raise{Offset: 5, TerrainOptions: keepVegetationOptions}, Flatten{Height: 70, TerrainOptions: keepVegetationOptions}, Roughen{Amount: 6, Size: 4, TerrainOptions: keepVegetationOptions}} {
			result := applyOperation(t, w, op, voxel.Area{})
			trunksAfter, removedCount := findTrunks(worldtest.TakeSnapshot(t, w), w.Catalogue()), 0
			for pos, logCount := range trunksBefore {
				if trunksAfter[pos] == 0 {
					removedCount++ // the tree was submerged or would exceed the world height
				} else if trunksAfter[pos] < logCount {
					t.Errorf("%s, %s: the trunk of %d logs at %v now has %d", name, op.Name(), logCount, pos, trunksAfter[pos])
				}
			}
			if removedCount > result.Stats.RemovedTreeCount {
				t.Errorf("%s, %s: %d trees were removed, but the notes are %q", name, op.Name(), removedCount, result.Notes())
			}
			w.Undo()
		}
	}
}

func TestFlattenKeepsSupportingLogAndRemovesDetachedLeaves(t *testing.T) {
	w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		if newArea(20, 20, 22, 20).Contains(pos) {
			column[75] = voxel.OakLeaves.Cell()
		} else if pos == (voxel.ColumnPos{X: 23, Z: 20}) {
			column[75], column[76] = voxel.OakWood.Cell(), voxel.Planks.Cell()
		}
	})
	applyOperation(t, w, Flatten{Height: 69}, newArea(18, 18, 21, 22))
	terrain := worldtest.TakeSnapshot(t, w)
	if leaf, log := terrain.Cell(voxel.BlockPos{X: 22, Y: 75, Z: 20}), terrain.Cell(voxel.BlockPos{X: 23, Y: 75, Z: 20}); leaf != 0 || log.ID() != voxel.OakWood {
		t.Errorf("the leaf is now %d, and the log %d", leaf.ID(), log.ID())
	}
}

func TestClearTreesReportsTruncatedCrown(t *testing.T) {
	trunkPos := voxel.ColumnPos{X: 15, Z: 15}
	for _, radius := range []int{13, 25} {
		w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
			if trunkPos.Area().Expand(radius).Contains(pos) {
				column[80] = voxel.OakLeaves.Cell()
			}
			if pos == trunkPos {
				column.Fill(71, 79, voxel.OakWood.Cell())
			}
		})
		result := applyOperation(t, w, ClearTrees{}, newArea(14, 14, 16, 16))
		remainingCount := len(worldtest.TakeSnapshot(t, w).FindCells(newTreePredicate(w.Catalogue())))
		if isReported := strings.Contains(strings.Join(message.FormatEnglish(result.Notes()), " "), "too far"); isReported != (remainingCount > 0) || isReported != (radius == 25) {
			t.Errorf("of a crown of radius %d, %d blocks are left, and the notes are %q", radius, remainingCount, result.Notes())
		}
	}
}
