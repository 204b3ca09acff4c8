package tools

import (
	"slices"
	"strings"
	"testing"

	"terrace/analysis/diff"
	"terrace/analysis/stability"
	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
	"terrace/worldgen/features"
	"terrace/worldgen/template"
)

// sumChanges returns the totals of the differences between w and its generated terrain.
func sumChanges(t *testing.T, w *world.World) (sum diff.Cluster, minorCount int) {
	t.Helper()
	err := w.Prediction().Baseline.Scan(t.Context(), w.ReadChunk, w.Chunks(), nil, func(_ voxel.ChunkPos, report *diff.Report) {
		for _, c := range &report.Columns {
			sum.BuiltCount += int(c.BuiltCount)
			sum.DugCount += int(c.DugCount)
			if c.HasMinorChange {
				minorCount++
			}
		}
	})
	worldtest.Must(t, err)
	return sum, minorCount
}

// countDifferingIDs returns the number of cells in area whose block IDs differ between expected and actual.
func countDifferingIDs(expected, actual worldtest.Terrain, area voxel.Area) (count int) {
	for pos := range area.Columns() {
		for y, cell := range expected.Column(pos) {
			if cell.ID() != actual.Column(pos)[y].ID() {
				count++
			}
		}
	}
	return count
}

func TestRestoreNatureRemovesRealCraters(t *testing.T) {
	w := worldtest.OpenSample(t, "woodford.scworld")
	craterArea := newArea(-134, -94, -50, 46)
	overview, err := w.Prediction().Baseline.FindClusters(t.Context(), w.ReadChunk, w.Chunks(), nil)
	worldtest.Must(t, err)
	changesBefore, _ := sumChanges(t, w)
	if largestCluster := overview.Clusters[0]; craterArea.Intersect(largestCluster.Area) != largestCluster.Area || largestCluster.DugCount < 6000 || changesBefore.BuiltCount+changesBefore.DugCount > largestCluster.DugCount+20 {
		t.Fatalf("the sites are %+v", overview.Clusters)
	}
	result := applyOperation(t, w, RestoreNature{}, craterArea, Options{Blend: 4})
	changesAfter, _ := sumChanges(t, w)
	t.Logf("%d built and %d dug, then %d and %d. %s %q", changesBefore.BuiltCount, changesBefore.DugCount, changesAfter.BuiltCount, changesAfter.DugCount, result.Summary(), result.Notes())
	if changesAfter.BuiltCount+changesAfter.DugCount > 10 || result.CreatedChunkCount > 0 || result.Stats.RemovedBuiltCount > 0 {
		t.Errorf("%+v is left", changesAfter)
	}
	requireValidWorld(t, w)
	if secondResult := applyOperation(t, w, RestoreNature{}, craterArea, Options{Blend: 4}); secondResult.ChunkCount > 0 {
		t.Errorf("a second time: %s", secondResult.Summary())
	}
}

// forestArea contains generated trees and a generated trap in every version.
var forestArea = newArea(80, 224, 175, 319)

func TestRestoreNatureRevertsSequenceOfEdits(t *testing.T) {
	for _, version := range []voxel.Version{voxel.Version22, voxel.Version24} {
		w := newGeneratedWorld(t, version, forestArea)
		originalTerrain, innerArea := worldtest.TakeSnapshot(t, w), forestArea.Expand(-30)
		for _, op := range []Operation{
			Raise{Offset: 3, TerrainOptions: TerrainOptions{KeepVegetation: true}}, Flatten{Height: 72, NoFill: true}, PlantTrees{Density: 60},
			Fill{Heights: Range{20, 30}}, Fill{Block: voxel.NewMix(voxel.Chest.Cell()), Heights: Range{100, 100}}, Presets()[6].Operation(),
		} {
			applyOperation(t, w, op, innerArea)
		}
		if protectedResult := applyOperation(t, w, RestoreNature{}, innerArea); protectedResult.Protected.Count() != innerArea.Width*innerArea.Depth || protectedResult.ChunkCount > 0 {
			t.Errorf("%v: only %d columns were protected", version, protectedResult.Protected.Count())
		}
		result := applyOperation(t, w, RestoreNature{Climate: true, ClearBuilds: true}, forestArea)
		if differingCount := countDifferingIDs(originalTerrain, worldtest.TakeSnapshot(t, w), forestArea); differingCount > 0 || result.Stats.RemovedBuiltCount < innerArea.Width*innerArea.Depth {
			t.Errorf("%v: %d cells differ after: %s %q", version, differingCount, result.Summary(), result.Notes())
		}
		if _, minorCount := sumChanges(t, w); minorCount > 0 || len(w.Details()) > 0 {
			t.Errorf("%v: %d columns with another climate, and %d chests", version, minorCount, len(w.Details()))
		}
	}
}

func TestRestoreNatureRestoresCompleteTrees(t *testing.T) {
	w := newGeneratedWorld(t, voxel.Version24, forestArea)
	originalTerrain, innerArea := worldtest.TakeSnapshot(t, w), newArea(107, 253, 140, 282)
	applyOperation(t, w, ClearTrees{}, forestArea)
	applyOperation(t, w, PlantTrees{Density: 30}, forestArea)
	floatingCountBefore := len(findFloatingTreeCells(worldtest.TakeSnapshot(t, w), w.Catalogue()))
	result := applyOperation(t, w, RestoreNature{}, innerArea)
	after := worldtest.TakeSnapshot(t, w)
	generatedTrunks, actualTrunks := findTrunks(originalTerrain, w.Catalogue()), findTrunks(after, w.Catalogue())
	for pos := range innerArea.Columns() {
		if actualTrunks[pos] < generatedTrunks[pos] || generatedTrunks[pos] == 0 && actualTrunks[pos] > 0 {
			t.Errorf("the trunk at %v has %d logs, and had %d", pos, actualTrunks[pos], generatedTrunks[pos])
		}
	}
	if floatingCountAfter := len(findFloatingTreeCells(after, w.Catalogue())); result.Stats.AddedTreeCount < 10 || floatingCountAfter > floatingCountBefore {
		t.Errorf("%d trees were restored, and %d cells float, not %d", result.Stats.AddedTreeCount, floatingCountAfter, floatingCountBefore)
	}
}

func TestRestoreNatureBlendsBorderAndContainsSea(t *testing.T) {
	shoreArea := newArea(-144, 48, -49, 143)
	w := newGeneratedWorld(t, voxel.Version24, shoreArea)
	originalTerrain, innerArea := worldtest.TakeSnapshot(t, w), shoreArea.Expand(-32)
	applyOperation(t, w, Raise{Offset: 12}, shoreArea)
	applyOperation(t, w, RestoreNature{}, innerArea, Options{Blend: 8})
	after, blocks := worldtest.TakeSnapshot(t, w), w.Catalogue()
	for _, pos := range slices.Concat(originalTerrain.FindCells(newTreePredicate(blocks)), after.FindCells(newTreePredicate(blocks))) { // ignore trees: those in the blend margin overhang the area
		after.Column(pos.Column())[pos.Y] = originalTerrain.Cell(pos)
	}
	if remaining := countDifferingIDs(originalTerrain, after, innerArea); remaining > 0 {
		t.Errorf("%d cells differ", remaining)
	}
	for distance, previousOffsetY := 0, 0; distance <= 10; distance++ {
		pos := voxel.ColumnPos{X: innerArea.Max().X + distance, Z: innerArea.Center().Z}
		offsetY := blocks.GroundY(after.Column(pos)) - blocks.GroundY(originalTerrain.Column(pos))
		if offsetY < previousOffsetY || offsetY > previousOffsetY+3 || distance == 10 && offsetY != 12 {
			t.Errorf("%d blocks out, the ground is %d too high, after %d", distance, offsetY, previousOffsetY)
		}
		previousOffsetY = offsetY
	}

	seaArea := newArea(-400, 0, -353, 47)
	w = newGeneratedWorld(t, voxel.Version24, seaArea)
	applyOperation(t, w, Fill{Heights: Range{30, 70}}, seaArea.Expand(-8))
	result := applyOperation(t, w, RestoreNature{}, seaArea.Expand(-16))
	after = worldtest.TakeSnapshot(t, w)
	for pos := range seaArea.Expand(-15).Columns() {
		isWater := after.Cell(pos.At(64)).ID() == voxel.Water
		if isWater && !seaArea.Expand(-17).Contains(pos) || !isWater && seaArea.Expand(-20).Contains(pos) {
			t.Fatalf("at %v the block at sea level is %d", pos, after.Cell(pos.At(64)).ID())
		}
	}
	if !slices.Contains(message.FormatEnglish(result.Notes()), bankNote) || len(result.Stats.LossColumns) > 0 || result.Stats.OutsideCellCount > 0 {
		t.Errorf("notes = %q, expected a bank inside the area and no hazard", result.Notes())
	}
	w.Undo()
	stroke, err := NewStroke(t.Context(), w, RestoreNature{}, Brush{Radius: 30, Strength: 1}, Options{})
	worldtest.Must(t, err)
	for x := -40; x <= 20; x += 2 {
		stroke.MoveTo(seaArea.Center().Add(x, 0))
	}
	result, err = stroke.End()
	if remaining, _ := sumChanges(t, w); err != nil || remaining.BuiltCount+remaining.DugCount > 0 || slices.Contains(message.FormatEnglish(result.Notes()), bankNote) {
		t.Errorf("a brush left %+v: %q (%v)", remaining, result.Notes(), err)
	}
}

func TestRestoreNatureProtectsBuildAndAdjacentColumns(t *testing.T) {
	w, deckArea := newGeneratedWorld(t, voxel.Version24, forestArea), newArea(110, 250, 130, 270)
	applyOperation(t, w, Flatten{Height: 65}, forestArea.Expand(-16))
	applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.Planks.Cell()), Heights: Range{66, 66}}, deckArea)
	before := worldtest.TakeSnapshot(t, w)
	result := applyOperation(t, w, RestoreNature{}, forestArea)
	if changedCount := countDifferingIDs(before, worldtest.TakeSnapshot(t, w), deckArea.Expand(1)); changedCount > 0 || result.Protected.Bounds() != deckArea.Expand(1) || result.Stats.HazardCounts[stability.Unsupported] > 0 {
		t.Errorf("%d cells changed, with %v protected: %q", changedCount, result.Protected.Bounds(), result.Notes())
	}
}

func TestRestoreNatureFillsEveryQuarry(t *testing.T) {
	hillArea := newArea(0, 48, 127, 175) // this area contains caves
	w := newGeneratedWorld(t, voxel.Version24, hillArea)
	for i := range 16 {
		pitArea := voxel.Area{Min: hillArea.Min.Add(4+31*(i%4), 4+31*(i/4)), Width: 20, Depth: 20}
		applyOperation(t, w, Fill{Heights: Range{30 + 3*i, 200}}, pitArea)
	}
	result := applyOperation(t, w, RestoreNature{}, hillArea)
	if remainingChanges, _ := sumChanges(t, w); remainingChanges.BuiltCount+remainingChanges.DugCount > 0 || !result.Protected.Empty() || result.Stats.HazardCounts[stability.Unsupported] > 0 {
		t.Errorf("%+v is left: %q", remainingChanges, result.Notes())
	}
}

func TestRestoreNatureStrokeRestoresFullWeightColumns(t *testing.T) {
	w := newGeneratedWorld(t, voxel.Version24, forestArea)
	originalTerrain := worldtest.TakeSnapshot(t, w)
	applyOperation(t, w, Flatten{Height: 80}, forestArea.Expand(-40))
	stroke, err := NewStroke(t.Context(), w, RestoreNature{}, Brush{Radius: 44, Strength: 1, Softness: 0.3}, Options{})
	worldtest.Must(t, err)
	for x := -60; x <= 60; x += 3 {
		stroke.MoveTo(forestArea.Center().Add(x, 0))
	}
	_, err = stroke.End()
	worldtest.Must(t, err)
	if differingCount := countDifferingIDs(originalTerrain, worldtest.TakeSnapshot(t, w), forestArea); differingCount > 0 {
		t.Errorf("%d cells differ", differingCount)
	}
}

func TestRestoreNatureAndTrimRejectVersionsBefore22(t *testing.T) {
	w := newGeneratedWorld(t, voxel.Version21, newArea(0, 0, 15, 15))
	_, restoreErr := Apply(t.Context(), w, RestoreNature{}, SelectChunks(w.Chunks()), Options{})
	_, trimErr := PlanTrim(t.Context(), w, w.Chunks(), nil)
	for _, err := range []error{restoreErr, trimErr} {
		if err == nil || !strings.Contains(err.Error(), "2.2 or later") {
			t.Errorf("unexpected error value: %v", err)
		}
	}
	if prediction := w.Prediction(); prediction.IsExact || !strings.Contains(prediction.Caveat().String(), "no caves") {
		t.Errorf("the prediction is %q, with the caveat %q", prediction.Describe(), prediction.Caveat())
	}
}

func TestClimateOnUnsavedChunksPreservesGeneratedCells(t *testing.T) {
	for _, name := range []string{"g24-default", "g24-cold-sea", "g24-graves", "g22", "g129-in-23", "fork-newer", "fork-older"} {
		worldtest.SetTempHome(t)
		w := worldtest.Open(t, samples.Copy(t, "generated/"+name+".scworld"), false)
		w.Prediction()
		expected, chunks := worldtest.TakeSnapshot(t, w), w.Chunks()
		_, err := Reset(t.Context(), w, chunks, nil)
		worldtest.Must(t, err)
		result, err := Apply(t.Context(), w, Climate{Mode: ClimateOffset, Temperature: new(1), Humidity: new(-1)}, SelectChunks(chunks), Options{})
		if err != nil || result.Stats.CellCount != 0 || result.CreatedChunkCount != len(chunks) || w.Prediction().Caveat().String() != "" {
			t.Fatalf("%s: %s, %d created (%v)", name, result.Summary(), result.CreatedChunkCount, err)
		}
		for pos, chunk := range worldtest.TakeSnapshot(t, saveAndReopen(t, w)) {
			if chunk.Columns != expected[pos].Columns || chunk.Climate == expected[pos].Climate {
				t.Errorf("%s: chunk %v has other cells than the game's, or the same climate", name, pos)
			}
		}
	}
}

func TestGenerateWithoutVegetationHasNoPlantsAndFullSnow(t *testing.T) {
	for _, version := range []voxel.Version{voxel.Version21, voxel.Version24} {
		worldtest.SetTempHome(t)
		area, coldSettings := newArea(-144, -48, 111, 207), TerrainSettings{TemperatureOffset: -9}
		w, err := NewWorld(t.Context(), NewWorldOptions{Name: "Cold", Version: version, Seed: 12345, Area: newArea(900, 900, 900, 900), TerrainSettings: coldSettings}, nil)
		worldtest.Must(t, err)
		defer func() { worldtest.Must(t, w.Close()) }()
		result := applyOperation(t, w, Generate{OmitVegetation: true}, area, Options{})
		terrain, blocks, snowCount := worldtest.TakeSnapshot(t, w), w.Catalogue(), 0
		for pos := range area.Columns() {
			column := terrain.Column(pos)
			topY := column.TopY()
			if slices.ContainsFunc(column[:], func(cell voxel.Cell) bool {
				return newTreePredicate(blocks)(cell) || blocks.Kind(cell) == voxel.KindPlant
			}) {
				t.Fatalf("%v: vegetation remains at %v", version, pos)
			}
			if blocks.IsGround(column[topY]) && version.IsFreezing(terrain[pos.Chunk()].Climate[pos.Index()], topY) {
				t.Fatalf("%v: no snow at %v", version, pos)
			}
			if column[topY].ID() == voxel.Snow {
				snowCount++
			}
		}
		if snowCount == 0 || result.CreatedChunkCount != 256 {
			t.Errorf("%v: %d snowy columns in %d chunks", version, snowCount, result.CreatedChunkCount)
		}
	}
}

func TestPlantTreesUsesGameTemplatesAndSeason(t *testing.T) {
	w := newGeneratedWorld(t, voxel.Version24, forestArea)
	applyOperation(t, w, Flatten{Height: 90}, forestArea)
	settings := w.GameState().Settings()
	settings.Season = "Autumn"
	_, err := entities.ChangeSettings(w, settings)
	worldtest.Must(t, err)
	for i, species := range features.Vegetation24.Trees() {
		basePos := forestArea.Min.Add(16+30*(i%3), 16+30*(i/3)).At(91)
		applyOperation(t, w, PaintSurface{Block: voxel.NewMix(voxel.Grass.Cell()), Depth: 1}, basePos.Column().Area())
		result := applyBrushAt(t, w, PlantTrees{Leaves: species.Leaves.ID(), Density: 1, Seed: i}, Brush{Strength: 1}, basePos.Column(), 0)
		terrain := worldtest.TakeSnapshot(t, w)
		isPlanted := func(s template.Shape) bool {
			cellCount, missingCount := 0, 0
			for offset, cell := range s.Cells() {
				cellCount++
				if actual := terrain.Cell(basePos.Add(offset.X, offset.Y, offset.Z)); actual.ID() != cell.ID() {
					missingCount++
				} else if cell.Data() == 24 && actual.Data()>>3 != 1 {
					return false
				}
			}
			return missingCount == 1 && cellCount == result.Stats.CellCount // the template's lowest log is omitted, and the ground becomes dirt
		}
		if !slices.ContainsFunc(species.Shapes[:], isPlanted) {
			t.Errorf("the tree with leaves %d matches no template with autumn leaves: %s", species.Leaves.ID(), result.Summary())
		}
	}
	applyOperation(t, w, PlantTrees{Density: 100}, forestArea)
	if builtChunks, err := FindBuiltChunks(t.Context(), w, w.Chunks(), nil); err != nil || len(builtChunks) > 0 {
		t.Errorf("a planted forest counts as built in %v (%v)", builtChunks, err)
	}
}

func TestFindBuiltChunksIgnoresGeneratedFeatures(t *testing.T) {
	for _, name := range []string{"g24-graves", "g24-default", "g24-island", "g24-dry-far", "g22", "g23", "g21-in-24", "fork-newer"} {
		worldtest.SetTempHome(t)
		w := worldtest.Open(t, samples.GetPath(t, "generated/"+name+".scworld"), true)
		if builtChunks, err := FindBuiltChunks(t.Context(), w, w.Chunks(), nil); err != nil || len(builtChunks) > 0 {
			t.Errorf("%s: builds were detected in %v (%v)", name, builtChunks, err)
		}
	}
}

func TestRaiseRemovesAndReportsGeneratedLandmarks(t *testing.T) {
	for chunk, expected := range map[voxel.ChunkPos]voxel.ID{{X: 13, Z: 79}: voxel.Gravestone, {X: 7, Z: 16}: voxel.GrassTrap} {
		w := newGeneratedWorld(t, voxel.Version24, chunk.Area())
		findLandmarks := func() []voxel.BlockPos { return worldtest.TakeSnapshot(t, w).FindCells(w.Catalogue().IsCrafted) }
		landmarkPos := worldtest.TakeSnapshot(t, w).FindCells(func(cell voxel.Cell) bool { return cell.ID() == expected })[0]
		landmarksBefore := findLandmarks()
		applyOperation(t, w, ClearTrees{Plants: true}, chunk.Area())
		if len(findLandmarks()) != len(landmarksBefore) {
			t.Errorf("%v: ClearTrees removed a landmark", chunk)
		}
		result := applyOperation(t, w, Raise{Offset: -7, TerrainOptions: TerrainOptions{KeepVegetation: true}}, chunk.Area())
		remainingLandmarks := slices.DeleteFunc(findLandmarks(), func(pos voxel.BlockPos) bool { return pos.Y < landmarkPos.Y-8 })
		if notes := strings.Join(message.FormatEnglish(result.Notes()), " "); len(remainingLandmarks) > 0 || !result.Protected.Empty() || !strings.Contains(notes, "graves, traps") {
			t.Errorf("%v: %v are left: %s", chunk, remainingLandmarks, notes)
		}
		tx := w.Begin("Bury")
		tx.SetCell(landmarkPos.Column().At(tx.GroundY(landmarkPos.Column())+1), voxel.Gravestone.Cell())
		_, err := tx.Commit(t.Context(), nil)
		worldtest.Must(t, err)
		if result := applyOperation(t, w, Raise{Offset: 1}, chunk.Area()); result.Protected.Count() != 1 {
			t.Errorf("%v: a player's gravestone protects %d columns", chunk, result.Protected.Count())
		}
	}
}

func TestDirtPileIsProtectedButRaisedTerrainIsNot(t *testing.T) {
	w := newGeneratedWorld(t, voxel.Version24, forestArea)
	pileArea, raisedArea := newArea(90, 234, 109, 253), newArea(140, 280, 165, 305)
	applyOperation(t, w, ClearTrees{Plants: true}, forestArea)
	tx := w.Begin("Heap")
	var column voxel.Column
	for pos := range pileArea.Columns() {
		pileHeight := 1 + min(pos.X-pileArea.Min.X, pos.Z-pileArea.Min.Z, pileArea.Max().X-pos.X, pileArea.Max().Z-pos.Z)
		tx.ReadColumn(pos, &column)
		column.Fill(tx.GroundY(pos), tx.GroundY(pos)+pileHeight, voxel.Dirt.Cell())
		tx.SetColumn(pos, &column)
	}
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	for _, offset := range []int{1, 2, 5} {
		if result := applyOperation(t, w, Raise{Offset: offset}, raisedArea, Options{Blend: 6}); !result.Protected.Empty() {
			t.Errorf("raised terrain is protected in %v", result.Protected.Bounds())
		}
	}
	protectedColumns := applyOperation(t, w, Flatten{Height: 66}, forestArea).Protected
	if protectedColumns.Count() < 9*pileArea.Width*pileArea.Depth/10 || pileArea.Intersect(protectedColumns.Bounds()) != protectedColumns.Bounds() {
		t.Errorf("%d columns were protected, in %v", protectedColumns.Count(), protectedColumns.Bounds())
	}
}

func TestTreeRemovalIncludesCrownsInUnsavedChunks(t *testing.T) {
	for _, op := range []Operation{ClearTrees{}, Generate{OmitVegetation: true}} {
		w, unsavedArea := worldtest.OpenSample(t, "scnet-xml"), newArea(112, 256, 143, 287)
		for _, pos := range w.Chunks() {
			if trunks := findTrunks(worldtest.Terrain{pos: worldtest.ReadChunk(t, w, pos)}, w.Catalogue()); len(trunks) > 3 && !w.Has(voxel.ChunkPos{X: pos.X + 3, Z: pos.Z}) {
				unsavedArea = voxel.ChunkPos{X: pos.X + 3, Z: pos.Z}.Area()
			}
		}
		readPredicted := func() worldtest.Terrain {
			terrain := worldtest.Terrain{}
			for pos := range unsavedArea.Expand(48).Chunks() {
				terrain[pos] = new(voxel.Chunk)
				_, err := w.PredictedView().ReadChunk(pos, terrain[pos])
				worldtest.Must(t, err)
			}
			return terrain
		}
		floatingBefore := findFloatingTreeCells(readPredicted(), w.Catalogue())
		result := applyOperation(t, w, op, unsavedArea, Options{})
		if floatingAfter := findFloatingTreeCells(readPredicted(), w.Catalogue()); len(floatingAfter) > len(floatingBefore) || result.CreatedChunkCount < 2 {
			t.Errorf("%s: %d cells float, not %d; %d chunks were created", op.Name(), len(floatingAfter), len(floatingBefore), result.CreatedChunkCount)
		}
	}
}

func TestRestoreNatureLeavesRiderOnGround(t *testing.T) {
	worldtest.SetTempHome(t)
	w := worldtest.Open(t, samples.GetPath(t, "played/riding24"), true)
	yBefore := w.Info().Players[0].Y
	applyOperation(t, w, RestoreNature{ClearBuilds: true}, voxel.Area{})
	if yAfter := w.Info().Players[0].Y; yAfter > yBefore {
		t.Errorf("the rider went from height %v to %v", yBefore, yAfter)
	}
}
