package tools

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terrace/analysis/diff"
	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/worldgen"
)

func trimWorld(t *testing.T, w *world.World) Result {
	t.Helper()
	plan, err := PlanTrim(t.Context(), w, w.Chunks(), nil)
	worldtest.Must(t, err)
	result, err := plan.Apply(t.Context(), w, nil)
	worldtest.Must(t, err)
	return result
}

// This test finds builds, entries and animals independently of the comparison that Trim uses.
func TestTrimKeepsBuildsEntriesAndAnimals(t *testing.T) {
	saddledPattern := regexp.MustCompile(`(?s)Name="\w+_Saddled".*?Name="Position"[^>]*Value="([^,]+),[^,]+,([^"]+)"`)
	saddledCount := 0
	for _, name := range []string{
		"worlds/woodford.scworld", "worlds/scnet-xml", "played/game24", "played/game23.scworld",
		"played/animals24", "played/riding24",
	} {
		worldtest.SetTempHome(t)
		directory := samples.CopyAsDirectory(t, name)
		w := worldtest.Open(t, directory, false)
		before, detailCount := worldtest.TakeSnapshot(t, w), len(w.Details())
		expectedChunks, err := FindBuiltChunks(t.Context(), w, w.Chunks(), nil)
		worldtest.Must(t, err)
		project, err := os.ReadFile(filepath.Join(directory, "Project.xml"))
		worldtest.Must(t, err)
		for _, match := range saddledPattern.FindAllSubmatch(project, -1) {
			x, _ := strconv.ParseFloat(string(match[1]), 64)
			z, _ := strconv.ParseFloat(string(match[2]), 64)
			expectedChunks = append(expectedChunks, gamestate.Marker{X: x, Z: z}.Cell().Column().Chunk())
			saddledCount++
		}
		result := trimWorld(t, w)
		t.Logf("%s: %s %q", name, result.Summary(), result.Notes())
		for _, pos := range expectedChunks {
			if before[pos] != nil && !w.Has(pos) {
				t.Errorf("%s: chunk %v was deleted", name, pos)
			}
		}
		if stats := result.Stats; stats.RemovedBuiltCount > 0 || stats.IsProjectChanged || len(w.Details()) != detailCount {
			t.Errorf("%s: the stats are %+v", name, stats)
		}
	}
	if saddledCount == 0 {
		t.Error("no sample had a saddled animal")
	}
}

func TestTrimDetectsSingleCellChanges(t *testing.T) {
	w := newGeneratedWorld(t, voxel.Version24, forestArea)
	tx, keptChunks := w.Begin("Play"), map[voxel.ChunkPos]bool{w.Info().StartPosition().Column().Chunk(): true}
	findOpenGrass := func(chunkIndex int) voxel.BlockPos {
		for pos := range w.Chunks()[chunkIndex].Area().Columns() {
			if topPos := pos.At(tx.Runs(pos).TopY()); tx.Cell(topPos).ID() == voxel.Grass {
				return topPos
			}
		}
		t.Fatalf("chunk %d has no open grass", chunkIndex)
		return voxel.BlockPos{}
	}
	for chunkIndex, c := range []struct {
		rise           int
		cell           voxel.Cell
		isPlayerChange bool
	}{
		{1, voxel.Dirt.Cell(), true}, {0, 0, true}, {-30, 0, true}, {1, voxel.Torch.Cell().WithData(4), true},
		{1, voxel.RedFlower.Cell(), true}, {1, voxel.OakLeaves.Cell(), true}, {1, voxel.Water.Cell(), true}, {1, voxel.Ice.Cell(), true},
		{0, voxel.Soil.Cell(), true}, {-9, voxel.Granite.Cell().WithData(7), true},
		{0, voxel.Dirt.Cell(), true}, {-1, voxel.Grass.Cell(), true}, {1, voxel.Snow.Cell(), false}, {1, voxel.TallGrass.Cell(), true},
		{1, voxel.Ivy.Cell(), true}, {1, voxel.Water.Cell().WithData(3), true}, {1, voxel.FallenLeaves.Cell(), true},
	} {
		pos := findOpenGrass(chunkIndex).Add(0, c.rise, 0)
		tx.SetCell(pos, c.cell)
		if c.isPlayerChange {
			keptChunks[pos.Column().Chunk()] = true
		}
	}
	climatePos := findOpenGrass(30).Column()
	tx.SetClimate(climatePos, tx.Climate(climatePos)^1)
	keptChunks[climatePos.Chunk()] = true
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	trimWorld(t, w)
	if expected := slices.SortedFunc(maps.Keys(keptChunks), voxel.ChunkPos.Compare); !slices.Equal(w.Chunks(), expected) {
		t.Errorf("kept %v, expected %v", w.Chunks(), expected)
	}
}

func TestPlanTrimEstimatesFreedBytes(t *testing.T) {
	measureSize := func(path string) (byteCount int64) {
		worldtest.Must(t, filepath.Walk(path, func(_ string, info os.FileInfo, err error) error {
			if err == nil && !info.IsDir() {
				byteCount += info.Size()
			}
			return err
		}))
		return byteCount
	}
	for _, version := range []voxel.Version{voxel.Version22, voxel.Version24} {
		for _, name := range []string{"Directory", "Archive.scworld"} {
			w, path := newGeneratedWorld(t, version, forestArea), filepath.Join(t.TempDir(), name)
			_, err := w.SaveAs(t.Context(), path, false, nil)
			worldtest.Must(t, err)
			plan, err := PlanTrim(t.Context(), w, w.Chunks(), nil)
			worldtest.Must(t, err)
			before := measureSize(path)
			trimWorld(t, w)
			_, err = w.Save(t.Context(), nil)
			worldtest.Must(t, err)
			if ratio := float64(plan.freedByteCount) / float64(before-measureSize(path)); len(w.Chunks()) != 1 || ratio < 0.75 || ratio > 1.25 {
				t.Errorf("%v %s: %d chunks are left; estimated %d bytes, actual %d", version, name, len(w.Chunks()), plan.freedByteCount, before-measureSize(path))
			}
		}
	}
}

// An upgraded world has chunks with the trees of 2.3 or the ores of 2.1.
func TestBaselineReportsNoChangesInChunksOfEarlierVersions(t *testing.T) {
	for createdVersion, expectedMatch := range map[voxel.Version]diff.GeneratorMatch{voxel.Version23: diff.EarlierTrees, voxel.Version21: diff.Unknown} {
		oldWorld := newGeneratedWorld(t, createdVersion, forestArea)
		terrain := oldWorld.Info().Terrain
		baseline := diff.NewBaseline(voxel.NewCatalogue(voxel.Version24), worldgen.NewCandidates(terrain, voxel.Version24, false)[0], terrain)
		matchCount := 0
		worldtest.Must(t, baseline.Scan(t.Context(), oldWorld.ReadChunk, oldWorld.Chunks(), nil, func(pos voxel.ChunkPos, report *diff.Report) {
			if report.Match == expectedMatch {
				matchCount++
			}
			if report.Columns != [voxel.ChunkColumns]diff.Column{} || report.IsUnmodified() && expectedMatch == diff.Unknown {
				t.Errorf("created in %v: chunk %v has changes, or the wrong match %d", createdVersion, pos, report.Match)
			}
		}))
		if matchCount < len(oldWorld.Chunks())/2 {
			t.Errorf("created in %v: only %d chunks have the match %d", createdVersion, matchCount, expectedMatch)
		}
	}
}

func TestTrimKeepsPlacedIceOnWarmSea(t *testing.T) {
	for _, version := range []voxel.Version{voxel.Version22, voxel.Version24} {
		worldtest.SetTempHome(t)
		seaArea := newArea(-400, 0, -353, 47)
		w, err := NewWorld(t.Context(), NewWorldOptions{Name: "Sea", Version: version, Area: seaArea, TerrainSettings: TerrainSettings{TemperatureOffset: 16}}, nil)
		worldtest.Must(t, err)
		applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.Ice.Cell()), Heights: Range{64, 64}}, newArea(-400, 3, -353, 5))
		trimWorld(t, w)
		if len(w.Chunks()) != 3 {
			t.Errorf("%v: kept %v", version, w.Chunks())
		}
		worldtest.Must(t, w.Close())
	}
}

func TestTrimKeepsPredictionExactWithEditorGeneratedChunks(t *testing.T) {
	worldtest.SetTempHome(t)
	w := worldtest.Open(t, samples.CopyAsDirectory(t, "worlds/scnet-xml"), false)
	generator, chunk, tx := w.Prediction().Generator, new(voxel.Chunk), w.Begin("Without ores")
	for pos := range newArea(1600, 1600, 1759, 1759).Chunks() {
		generator.GenerateBaseTerrain(pos, chunk)
		tx.PutChunk(pos, chunk)
	}
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	trimWorld(t, w)
	if savedWorld := saveAndReopen(t, w); len(savedWorld.Chunks()) != 104 || !savedWorld.Prediction().IsExact {
		t.Errorf("%d chunks: %q", len(savedWorld.Chunks()), savedWorld.Prediction().Describe())
	}
}

func TestTrimPlanRejectsModifiedWorld(t *testing.T) {
	worldtest.SetTempHome(t)
	w := worldtest.Open(t, samples.CopyAsDirectory(t, "played/game24"), false)
	plan, err := PlanTrim(t.Context(), w, w.Chunks(), nil)
	worldtest.Must(t, err)
	site := SelectChunks(plan.Chunks[:1])
	_, err = Apply(t.Context(), w, Fill{Block: voxel.NewMix(voxel.Cobblestone.Cell()), Heights: Range{Low: 200, High: 200}}, site, Options{})
	worldtest.Must(t, err)
	digestAfterEdit := worldtest.ComputeDigest(t, w)
	if _, err := plan.Apply(t.Context(), w, nil); err == nil || worldtest.ComputeDigest(t, w) != digestAfterEdit {
		t.Errorf("the plan was applied to a modified world; the error is %v", err)
	}
}

func TestTrimKeepsChunksWhereGrassWasReplacedOrPlantsRemoved(t *testing.T) {
	for _, op := range []Operation{PaintSurface{Block: voxel.NewMix(voxel.Dirt.Cell()), Depth: 1}, Replace{From: voxel.TallGrass.Cell(), Heights: Range{0, 255}}} {
		w := newGeneratedWorld(t, voxel.Version24, forestArea)
		before := worldtest.TakeSnapshot(t, w)
		applyOperation(t, w, op, forestArea.Expand(-16), Options{Mask: Mask{Surface: new(voxel.Grass)}})
		editedTerrain := worldtest.TakeSnapshot(t, w)
		trimWorld(t, w)
		for pos, chunk := range editedTerrain {
			if isChanged := chunk.Columns != before[pos].Columns; isChanged && !w.Has(pos) {
				t.Errorf("%s: the changed chunk %v is deleted", op.Name(), pos)
			}
		}
		if count := len(w.Chunks()); count < 4 || count > 17 {
			t.Errorf("%s: %d chunks are left", op.Name(), count)
		}
	}
}

// This test lists the allowed differences independently of the comparison that Trim uses.
func TestTrimDeletesOnlyWeatherAndGrowthInRealSaves(t *testing.T) {
	allowedPattern := regexp.MustCompile(`^(air>(ivy|tall_grass|snow|fallen_leaves)|dirt>grass|grass>dirt) under |^(\w+_leaves|grass)>(\w+_leaves|grass) `)
	for _, name := range []string{"fujifuji", "lochburn", "yetimor"} {
		w := worldtest.OpenSample(t, name)
		plan, err := PlanTrim(t.Context(), w, w.Chunks(), nil)
		if err != nil || len(plan.Chunks) < 10 {
			t.Fatalf("%s: the plan has %d chunks (%v)", name, len(plan.Chunks), err)
		}
		getName := func(cell voxel.Cell) string { return w.Catalogue().Block(cell.ID()).Name }
		for _, pos := range plan.Chunks {
			savedChunk := worldtest.ReadChunk(t, w, pos)
			generatedChunk := new(voxel.Chunk)
			w.Prediction().Baseline.GenerateChunk(pos, rle.PackChunk(savedChunk)).Cells.Unpack(generatedChunk)
			for i := range savedChunk.Columns {
				for y, cell := range savedChunk.Columns[i][:voxel.MaxHeight-1] {
					if cell == generatedChunk.Columns[i][y] {
						continue
					}
					change := getName(generatedChunk.Columns[i][y]) + ">" + getName(cell) + " under " + getName(savedChunk.Columns[i][y+1])
					if !allowedPattern.MatchString(change) || strings.HasPrefix(change, "grass>dirt") && !strings.HasSuffix(change, "_wood") {
						t.Fatalf("%s: Trim deletes %v, with %s", name, pos.Column(i).At(y), change)
					}
				}
			}
		}
	}
}

func TestOldTerrainWithFewOresIsNotListedAsBuilt(t *testing.T) {
	w := worldtest.OpenSample(t, "fujifuji")
	overview, err := w.Prediction().Baseline.FindClusters(t.Context(), w.ReadChunk, w.Chunks(), nil)
	worldtest.Must(t, err)
	terrain := worldtest.TakeSnapshot(t, w)
	for _, site := range overview.Clusters[:3] {
		if !w.Catalogue().IsCrafted(terrain.Cell(site.Anchor)) {
			t.Errorf("the site %+v has no crafted block at its center", site)
		}
	}
}

func TestWorldOf22PlayedWithGeneratorOf23IsPredicted(t *testing.T) {
	hillArea := newArea(0, 48, 63, 111)
	w := newGeneratedWorld(t, voxel.Version23, hillArea.Expand(32))
	oldWorld := newGeneratedWorld(t, voxel.Version22, hillArea)
	tx := w.Begin("Chunks from before the upgrade")
	for _, pos := range oldWorld.Chunks() {
		tx.PutChunk(pos, worldtest.ReadChunk(t, oldWorld, pos))
	}
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	path := filepath.Join(t.TempDir(), "World")
	_, err = w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	project, err := os.ReadFile(filepath.Join(path, "Project.xml"))
	worldtest.Must(t, err)
	project = bytes.Replace(project, []byte(`Value="2.3"`), []byte(`Value="2.2"`), 1)
	for version, generator := range map[string]string{"2.3": "2.3", "2.4": "2.2"} {
		worldtest.Must(t, os.WriteFile(filepath.Join(path, "Project.xml"), bytes.Replace(project, []byte(`Version="2.3"`), []byte(`Version="`+version+`"`), 1), 0o666))
		playedWorld := worldtest.Open(t, path, true)
		changeTotals, _ := sumChanges(t, playedWorld)
		if prediction := playedWorld.Prediction(); !prediction.IsExact || prediction.GeneratorName != generator || changeTotals.BuiltCount+changeTotals.DugCount > 0 {
			t.Errorf("played in %s: %q, with the changes %+v", version, prediction.Describe(), changeTotals)
		}
	}
}
