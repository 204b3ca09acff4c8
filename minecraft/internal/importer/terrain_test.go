package importer

import (
	"errors"
	"maps"
	"slices"
	"sync"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// fakeWorld holds the chunks that its readers return. A chunk in readErrors fails with that error.
type fakeWorld struct {
	chunks     map[voxel.ChunkPos]*paletted.Chunk
	readErrors map[voxel.ChunkPos]error
}

// newFakeWorld returns a world of the chunks that contain states. columnMajor selects Bedrock's cell order.
func newFakeWorld(states testStates, columnMajor bool) fakeWorld {
	world := fakeWorld{map[voxel.ChunkPos]*paletted.Chunk{}, map[voxel.ChunkPos]error{}}
	indicesByOrigin := map[voxel.BlockPos]*paletted.Indices{}
	for pos, state := range states {
		chunkPos, origin := pos.Column().Chunk(), voxel.BlockPos{X: pos.X &^ 15, Y: pos.Y &^ 15, Z: pos.Z &^ 15}
		if world.chunks[chunkPos] == nil {
			world.chunks[chunkPos] = &paletted.Chunk{DataVersion: 4440, BiomeAt: func(int, int, int) string { return "plains" }, ReadActors: func() ([]paletted.Actor, error) { return nil, nil }}
		}
		chunk := world.chunks[chunkPos]
		if indicesByOrigin[origin] == nil {
			indicesByOrigin[origin] = new(paletted.Indices)
			chunk.Sections = append(chunk.Sections, paletted.Section{
				MinY: origin.Y, ColumnMajor: columnMajor, Palette: []*paletted.State{newState("air")},
				Unpack: func(dst *paletted.Indices) { *dst = *indicesByOrigin[origin] },
			})
		}
		section := &chunk.Sections[slices.IndexFunc(chunk.Sections, func(s paletted.Section) bool { return s.MinY == origin.Y })]
		cellIndex := pos.Y&15*256 + pos.Z&15*16 + pos.X&15
		if columnMajor {
			cellIndex = pos.X&15*256 + pos.Z&15*16 + pos.Y&15
		}
		indicesByOrigin[origin][cellIndex] = uint16(len(section.Palette))
		section.Palette = append(section.Palette, newState(state))
	}
	return world
}

func newState(text string) *paletted.State {
	return &paletted.State{Description: gamedata.ParseDescription(text)}
}

func (w fakeWorld) readChunk(pos voxel.ChunkPos, dst *paletted.Chunk) error {
	if err := w.readErrors[pos]; err != nil {
		return err
	}
	*dst = *w.chunks[pos]
	return nil
}

type importedCells map[voxel.BlockPos]voxel.Cell

func (w fakeWorld) newTerrain(t *testing.T, bounds Bounds) *Terrain {
	t.Helper()
	positions := slices.AppendSeq(slices.Collect(maps.Keys(w.chunks)), maps.Keys(w.readErrors))
	world := &paletted.World{Chunks: positions, NewReader: func() paletted.Reader { return w.readChunk }}
	return NewTerrain(world, newTestMatcher(t, voxel.Version24), bounds)
}

// importAllChunks reads every chunk into one reused buffer, and returns the non-air cells.
func (w fakeWorld) importAllChunks(t *testing.T, bounds Bounds) (importedCells, *Terrain) {
	t.Helper()
	terrain, cells, chunk := w.newTerrain(t, bounds), importedCells{}, new(voxel.Chunk)
	for _, pos := range terrain.world.Chunks {
		found, err := terrain.ReadChunk(pos, chunk)
		worldtest.Must(t, err)
		for i := 0; found && i < len(chunk.Columns); i++ {
			for y, cell := range &chunk.Columns[i] {
				if cell != voxel.Air.Cell() {
					cells[pos.Column(i).At(y)] = cell
				}
			}
		}
	}
	return cells, terrain
}

func assertCells(t *testing.T, actual, expected importedCells) {
	t.Helper()
	if !maps.Equal(actual, expected) {
		t.Errorf("actual cells %v, expected %v", actual, expected)
	}
}

var fullHeightBounds = Bounds{Height: voxel.MaxHeight}

func TestReadChunkPreservesPositionsInBothCellOrders(t *testing.T) {
	states := testStates{{X: 1, Y: 2, Z: 3}: "dirt", {X: -15, Y: -7, Z: 30}: "clay", {X: -15, Y: 100, Z: 30}: "sand"}
	for _, columnMajor := range []bool{false, true} {
		actual, _ := newFakeWorld(states, columnMajor).importAllChunks(t, Bounds{YOffset: 9, Height: voxel.MaxHeight})
		assertCells(t, actual, importedCells{
			{X: 1, Y: 11, Z: 3}: voxel.Dirt.Cell(), {X: -15, Y: 2, Z: 30}: voxel.Clay.Cell(), {X: -15, Y: 109, Z: 30}: voxel.Sand.Cell(),
		})
	}
}

func TestReadChunkClipsToHeightAndAddsFloor(t *testing.T) {
	world := newFakeWorld(testStates{
		{Y: -40}: "dirt", {Y: -4}: "dirt", {Y: 5}: "dirt", // the first two blocks are below the y range
		{X: 1, Y: -3}: "clay", {X: 1, Y: 16}: "clay", {X: 1, Y: 17}: "clay", {X: 1, Y: 300}: "clay", // the last two blocks are above the y range
		{X: 2, Y: -4}: "dirt", // this column is empty after clipping
	}, false)
	for _, addFloor := range []bool{false, true} {
		actual, terrain := world.importAllChunks(t, Bounds{YOffset: 3, Height: 20, AddFloor: addFloor})
		expected := importedCells{{Y: 8}: voxel.Dirt.Cell(), {X: 1}: voxel.Clay.Cell(), {X: 1, Y: 19}: voxel.Clay.Cell()}
		if addFloor {
			expected[voxel.BlockPos{}] = voxel.Bedrock.Cell()
		}
		assertCells(t, actual, expected)
		stats := terrain.Stats()
		if counts := [3]int64{stats.Ledger.Sum(ledger.Block, ledger.TooDeep), stats.Ledger.CountArrived(ledger.Block), stats.Ledger.Sum(ledger.Block, ledger.TooHigh)}; addFloor && counts != [3]int64{3, 3, 2} {
			t.Errorf("actual counts below, inside and above %v, expected [3 3 2]", counts)
		}
	}
}

func TestReadChunkRestrictsUniformSectionToArea(t *testing.T) {
	world := newFakeWorld(testStates{{}: "air"}, false)
	world.chunks[voxel.ChunkPos{}].Sections = []paletted.Section{{MinY: 16, Palette: []*paletted.State{newState("podzol")}}}
	area := voxel.Area{Min: voxel.ColumnPos{X: 14, Z: 1}, Width: 5, Depth: 3}
	actual, terrain := world.importAllChunks(t, Bounds{Area: area, Height: voxel.MaxHeight})
	for pos := range actual {
		if !area.Contains(pos.Column()) || pos.Y>>4 != 1 {
			t.Fatalf("%v is outside the area or the section", pos)
		}
	}
	if count := terrain.Stats().Ledger.Sum(ledger.Block, ledger.Substituted); len(actual) != 2*3*16 || count != 2*3*16 {
		t.Errorf("actual %d cells and %d substitutions, expected 96 of each", len(actual), count)
	}
}

func TestReadChunkClassifiesUnreadableChunks(t *testing.T) {
	world := newFakeWorld(testStates{{}: "dirt", {X: 16}: "dirt"}, false)
	world.chunks[voxel.ChunkPos{X: 1}].Sections[0].Unpack = func(dst *paletted.Indices) { *dst = paletted.Indices{9: 2} }
	for i, err := range []error{paletted.ErrIncomplete, paletted.ErrIncomplete, paletted.ErrOutdatedFormat, paletted.ErrCorrupt, errors.New("I/O error")} {
		world.readErrors[voxel.ChunkPos{Z: int32(1 + i)}] = err
	}
	actual, terrain := world.importAllChunks(t, fullHeightBounds)
	assertCells(t, actual, importedCells{{}: voxel.Dirt.Cell()})
	if found, err := terrain.ReadChunk(voxel.ChunkPos{X: 99}, new(voxel.Chunk)); found || err != nil {
		t.Errorf("missing chunk: actual %t and %v, expected false and nil", found, err)
	}
	stats := terrain.Stats()
	if counts := [4]int64{int64(stats.ChunkCount), stats.Ledger[describeSkippedChunk(paletted.ErrIncomplete)], stats.Ledger[describeSkippedChunk(paletted.ErrOutdatedFormat)], stats.Ledger[describeSkippedChunk(paletted.ErrCorrupt)]}; counts != [4]int64{1, 2, 1, 3} {
		t.Errorf("actual converted, incomplete, outdated and corrupt counts %v, expected [1 2 1 3]", counts)
	}
}

func TestReadChunkConnectsFencesOnlyToReadableNeighbors(t *testing.T) {
	const fence, east, west = "oak_fence[east=true,west=true,north=true]", 1, 2
	world := newFakeWorld(testStates{{X: -1}: fence, {}: fence, {Z: -1}: fence}, false)
	delete(world.chunks, voxel.ChunkPos{Z: -1})
	world.readErrors[voxel.ChunkPos{Z: -1}] = paletted.ErrCorrupt
	actual, terrain := world.importAllChunks(t, fullHeightBounds)
	assertCells(t, actual, importedCells{{X: -1}: voxel.NewCell(voxel.WoodenFence, east), {}: voxel.NewCell(voxel.WoodenFence, west)})
	if stats := terrain.Stats(); stats.Ledger.CountSource(ledger.Block) != 2 || stats.Ledger.Sum(ledger.Other, ledger.Unreadable) != 1 {
		t.Errorf("actual %d blocks and %d corrupt chunks, expected 2 and 1: neighbor reads must not be counted", stats.Ledger.CountSource(ledger.Block), stats.Ledger.Sum(ledger.Other, ledger.Unreadable))
	}
}

func TestReadChunkRepairsRemovesOrCountsUnsupportedBlocks(t *testing.T) {
	actual, terrain := newFakeWorld(testStates{
		{X: 1}: "dirt", {X: 1, Y: 1}: "poppy", // the poppy has support
		{X: 3, Y: 1}: "poppy",                                          // the poppy is removed
		{X: 5, Y: 1}: "seagrass",                                       // the seagrass is replaced by water
		{X: 7}:       "stone", {X: 7, Y: 1}: "wall_torch[facing=east]", // the torch is reattached to the floor
		{X: 9, Y: 1}: "ladder[facing=south]", // the ladder is kept without support
	}, false).importAllChunks(t, fullHeightBounds)
	assertCells(t, actual, importedCells{
		{X: 1}: voxel.Dirt.Cell(), {X: 1, Y: 1}: voxel.RedFlower.Cell(), {X: 5, Y: 1}: voxel.Water.Cell(),
		{X: 7}: voxel.Granite.Cell(), {X: 7, Y: 1}: voxel.NewCell(voxel.Torch, uint32(voxel.Up)), {X: 9, Y: 1}: voxel.WoodenLadder.Cell(),
	})
	stats := terrain.Stats()
	if counts := [3]int64{stats.Ledger.Sum(ledger.Block, ledger.NoSupport), stats.Ledger.Sum(ledger.Block, ledger.Substituted), stats.Ledger.Sum(ledger.Other, ledger.Substituted)}; counts != [3]int64{1, 1, 2} {
		t.Errorf("actual removed, repaired and unsupported counts %v, expected [2 1 1]", counts)
	}
}

func TestReadChunkSamplesBiomeAtColumnTop(t *testing.T) {
	world := newFakeWorld(testStates{{X: -14, Y: 3, Z: 5}: "dirt", {X: -14, Y: 40, Z: 5}: "sand"}, false)
	world.chunks[voxel.ChunkPos{X: -1}].BiomeAt = func(x, y, z int) string {
		if x == 2 && y == 40 && z == 5 {
			return "desert"
		}
		return "taiga"
	}
	chunk := new(voxel.Chunk)
	_, err := world.newTerrain(t, Bounds{YOffset: 10, Height: voxel.MaxHeight}).ReadChunk(voxel.ChunkPos{X: -1}, chunk)
	worldtest.Must(t, err)
	for pos, expected := range map[voxel.ColumnPos]voxel.Climate{{X: 2, Z: 5}: voxel.NewClimate(15, 1), {X: 5, Z: 2}: voxel.NewClimate(4, 10)} {
		if actual := chunk.Climate[pos.Index()]; actual != expected {
			t.Errorf("column %v: actual climate %#x, expected %#x", pos, actual, expected)
		}
	}
}

func TestReadChunkImportsOnlyEntitiesInsideBounds(t *testing.T) {
	world := newFakeWorld(testStates{{X: 1}: "chest", {X: 1, Y: 50}: "chest", {X: 9}: "chest"}, false)
	chunk := world.chunks[voxel.ChunkPos{}]
	for _, pos := range []voxel.BlockPos{{X: 1}, {X: 1, Y: 50}, {X: 9}} {
		chunk.Entities = append(chunk.Entities, encodeEntity(t, func(w *nbt.Writer) {
			w.PutInt("x", pos.X)
			w.PutInt("y", pos.Y)
			w.PutInt("z", pos.Z)
			putItems(w, testItem{0, "stick", 1})
		}))
	}
	// Only a world import, which sets AddFloor, reports the items of a clipped container as lost.
	for addFloor, expectedLost := range map[bool]int64{false: 0, true: 1} {
		area := voxel.Area{Min: voxel.ColumnPos{X: -16}, Width: 20, Depth: 4}
		_, terrain := world.importAllChunks(t, Bounds{Area: area, YOffset: 2, Height: 20, AddFloor: addFloor})
		positions, lostCount := slices.Collect(maps.Keys(terrain.Details())), terrain.Stats().Ledger.CountLost(ledger.Item)
		if !slices.Equal(positions, []voxel.BlockPos{{X: 1, Y: 2}}) || lostCount != expectedLost {
			t.Errorf("AddFloor=%t: actual details at %v with %d lost stacks, expected 1,2,0 with %d", addFloor, positions, lostCount, expectedLost)
		}
	}
}

func TestConcurrentReadsAccumulateStats(t *testing.T) {
	const chunkCount = 16
	states := testStates{}
	for i := range chunkCount {
		states[voxel.BlockPos{X: 16 * i}], states[voxel.BlockPos{X: 16*i + 15}] = "mod:xyzzy", "oak_fence[east=true]"
	}
	terrain := newFakeWorld(states, false).newTerrain(t, fullHeightBounds)
	var group sync.WaitGroup
	for _, pos := range terrain.world.Chunks {
		group.Go(func() {
			if found, err := terrain.ReadChunk(pos, new(voxel.Chunk)); !found || err != nil {
				t.Errorf("chunk %v: actual %t and %v, expected true and nil", pos, found, err)
			}
		})
	}
	group.Wait()
	if stats := terrain.Stats(); stats.ChunkCount != chunkCount || stats.Ledger.CountSource(ledger.Block) != 2*chunkCount || stats.Ledger.Sum(ledger.Block, ledger.Guessed) != chunkCount {
		t.Errorf("actual %+v, expected %d chunks with two blocks each, one of them unknown", stats, chunkCount)
	}
}

func TestTerrainMarksRockSubstitutes(t *testing.T) {
	names := []string{"stone", "smooth_stone", "deepslate", "deepslate_bricks", "andesite", "polished_andesite", "sandstone", "cut_sandstone"}
	states := testStates{}
	for y, name := range names {
		states[voxel.BlockPos{X: 3, Y: y, Z: 5}] = name
	}
	terrain := newFakeWorld(states, false).newTerrain(t, Bounds{YOffset: 2, Height: voxel.MaxHeight})
	var substitutes [voxel.ChunkColumns]cellset.HeightMask
	_, err := terrain.ReadChunkWithSubstitutes(voxel.ChunkPos{}, new(voxel.Chunk), &substitutes)
	worldtest.Must(t, err)
	if actual, expected := slices.Collect(substitutes[voxel.ColumnPos{X: 3, Z: 5}.Index()].All()), []int{3, 5, 7, 9}; !slices.Equal(actual, expected) {
		t.Errorf("substitutes are at y %v, expected %v", actual, expected)
	}
}

func TestReadChunkKeepsSnowBlocksWhite(t *testing.T) {
	for biome, expected := range map[string]voxel.Kind{"frozen_peaks": voxel.KindCover, "desert": voxel.KindAir} {
		world := newFakeWorld(testStates{{Y: 5}: "snow_block"}, false)
		world.chunks[voxel.ChunkPos{}].BiomeAt = func(int, int, int) string { return biome }
		terrain, chunk := world.newTerrain(t, Bounds{Height: voxel.MaxHeight}), new(voxel.Chunk)
		_, err := terrain.ReadChunk(voxel.ChunkPos{}, chunk)
		worldtest.Must(t, err)
		catalog, column, palette := terrain.Catalog(), &chunk.Columns[0], voxel.DefaultPalette()
		color := catalog.MapColor(column[column.TopY()], 0, 0, &palette)
		if catalog.Kind(column[6]) != expected || catalog.IsGround(column[5]) != (expected == voxel.KindCover) || min(color.R, color.G, color.B) < 230 {
			t.Errorf("%s: actual cells %v with the color %v", biome, column[5:7], color)
		}
	}
}

func TestReadChunkWarmsRaisedTerrain(t *testing.T) {
	const topY, yOffset = 90, 60
	world, chunk := newFakeWorld(testStates{{Y: topY}: "stone"}, false), new(voxel.Chunk)
	world.chunks[voxel.ChunkPos{}].BiomeAt = func(int, int, int) string { return "taiga" }
	_, err := world.newTerrain(t, Bounds{YOffset: yOffset, Height: voxel.MaxHeight}).ReadChunk(voxel.ChunkPos{}, chunk)
	worldtest.Must(t, err)
	expected := voxel.Version24.TemperatureAt(matchBiome("taiga").climate, topY+SeaOffset)
	if actual := voxel.Version24.TemperatureAt(chunk.Climate[0], topY+yOffset); actual != expected {
		t.Errorf("the temperature at the top is %d, expected %d", actual, expected)
	}
}
