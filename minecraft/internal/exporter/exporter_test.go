package exporter

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
	"terrace/voxel/rle"
)

type testCells map[voxel.BlockPos]voxel.ID

// newTestJob returns a job for the chunks that contain cells.
func newTestJob(t *testing.T, cells testCells) Job {
	t.Helper()
	chunks := map[voxel.ChunkPos]*voxel.Chunk{}
	for pos, id := range cells {
		chunkPos := pos.Column().Chunk()
		if chunks[chunkPos] == nil {
			chunks[chunkPos] = new(voxel.Chunk)
		}
		chunks[chunkPos].Columns[pos.Column().Index()][pos.Y] = id.Cell()
	}
	registry, err := gamedata.Load(gamedata.FileRelease)
	worldtest.Must(t, err)
	rules, err := mapping.LoadBuiltIn()
	worldtest.Must(t, err)
	source := mapping.Source{Catalog: voxel.NewCatalogue(voxel.Version24), Palette: voxel.DefaultPalette()}
	blocks, err := mapping.NewBlockMapper(rules, registry, source)
	worldtest.Must(t, err)
	items, err := mapping.NewItemMapper(rules, blocks, source)
	worldtest.Must(t, err)
	biomes, err := mapping.NewBiomeMapper(registry, source.Catalog, 0)
	worldtest.Must(t, err)
	return Job{
		Registry: registry, Catalog: source.Catalog, Chunks: slices.Collect(maps.Keys(chunks)),
		Blocks: blocks, Biomes: biomes, Entities: mapping.NewEntityMapper(blocks, items, nil),
		ReadColumns: func(pos voxel.ChunkPos, climates *voxel.ClimateMap) (*rle.Chunk, error) {
			if chunks[pos] == nil {
				return nil, nil
			}
			*climates = chunks[pos].Climate
			return rle.PackChunk(chunks[pos]), nil
		},
	}
}

type outputChunks map[voxel.ChunkPos]*level.Chunk

func runJob(t *testing.T, job Job) (outputChunks, *Stats) {
	t.Helper()
	var mutex sync.Mutex
	output := outputChunks{}
	stats, err := Run(t.Context(), job, func() Sink {
		return func(chunk *level.Chunk) error {
			clone := *chunk
			clone.Sections, clone.SkyLight, clone.BlockLight = slices.Clone(chunk.Sections), slices.Clone(chunk.SkyLight), slices.Clone(chunk.BlockLight)
			mutex.Lock()
			defer mutex.Unlock()
			if output[chunk.Pos] != nil {
				t.Errorf("chunk %v was emitted twice", chunk.Pos)
			}
			output[chunk.Pos] = &clone
			return nil
		}
	})
	worldtest.Must(t, err)
	return output, stats
}

func (o outputChunks) stateAt(pos voxel.BlockPos) gamedata.State {
	return *o[pos.Column().Chunk()].StateAt(pos.X&15+pos.Z&15*16, pos.Y)
}

func (o outputChunks) lightAt(pos voxel.BlockPos) (sky, block byte) {
	chunk := o[pos.Column().Chunk()]
	section, cell := (pos.Y-chunk.MinY)>>4+1, pos.Y&15*256+pos.Z&15*16+pos.X&15
	shift := cell % 2 * 4
	return chunk.SkyLight[section][cell/2] >> shift & 15, chunk.BlockLight[section][cell/2] >> shift & 15
}

func (o outputChunks) collectBlockNames(registry *gamedata.Registry) map[voxel.BlockPos]string {
	names := map[voxel.BlockPos]string{}
	for chunkPos, chunk := range o {
		for i := range chunk.Sections {
			for cell, state := range &chunk.Sections[i] {
				if state != gamedata.Air {
					names[chunkPos.Column(0).Add(cell&15, cell>>4&15).At(chunk.MinY+16*i+cell>>8)] = registry.BlockName(state)
				}
			}
		}
	}
	return names
}

func TestRunShiftsAndClipsBlocksWithAndWithoutLight(t *testing.T) {
	job := newTestJob(t, testCells{{X: -1, Z: 2}: voxel.Bedrock, {X: 3, Y: 17, Z: -20}: voxel.Dirt, {X: 4, Y: 255, Z: 9}: voxel.Clay})
	for yOffset, expected := range map[int]map[voxel.BlockPos]string{
		0:   {{X: -1, Z: 2}: "bedrock", {X: 3, Y: 17, Z: -20}: "dirt", {X: 4, Y: 255, Z: 9}: "clay"},
		64:  {{X: -1, Y: 64, Z: 2}: "bedrock", {X: 3, Y: 81, Z: -20}: "dirt", {X: 4, Y: 319, Z: 9}: "clay"},
		65:  {{X: -1, Y: 65, Z: 2}: "bedrock", {X: 3, Y: 82, Z: -20}: "dirt"},
		-81: {{X: 3, Y: -64, Z: -20}: "dirt", {X: 4, Y: 174, Z: 9}: "clay"},
	} {
		for _, computeLight := range []bool{false, true} {
			job.YOffset, job.ComputeLight = yOffset, computeLight
			output, stats := runJob(t, job)
			if actual := output.collectBlockNames(job.Registry); !maps.Equal(actual, expected) || int(stats.ClippedBlockCount) != 3-len(expected) {
				t.Errorf("YOffset=%d, ComputeLight=%t: actual %v with %d clipped, expected %v", yOffset, computeLight, actual, stats.ClippedBlockCount, expected)
			}
		}
	}
}

func TestRunDoesNotLeakBlocksBetweenReusedBuffers(t *testing.T) {
	cells, expected := testCells{}, map[voxel.BlockPos]string{}
	for i := range 12 {
		pos := voxel.BlockPos{X: 17 * i, Y: 240 - 20*i, Z: i}
		cells[pos], expected[pos] = voxel.Dirt, "dirt"
	}
	job := newTestJob(t, cells)
	for _, job.ComputeLight = range []bool{false, true} {
		output, _ := runJob(t, job)
		if actual := output.collectBlockNames(job.Registry); !maps.Equal(actual, expected) {
			t.Errorf("ComputeLight=%t: actual %v, expected %v", job.ComputeLight, actual, expected)
		}
	}
}

func TestRunExcludesColumnsByAreaAndContains(t *testing.T) {
	job := newTestJob(t, testCells{{X: 1, Z: 2}: voxel.Dirt, {X: 2, Z: 2}: voxel.Dirt, {X: 3, Z: 2}: voxel.Dirt})
	job.Area = voxel.Area{Min: voxel.ColumnPos{X: 1, Z: 2}, Width: 2, Depth: 1}
	job.Contains = func(pos voxel.ColumnPos) bool { return pos.X != 2 }
	output, _ := runJob(t, job)
	if actual := output.collectBlockNames(job.Registry); !maps.Equal(actual, map[voxel.BlockPos]string{{X: 1, Z: 2}: "dirt"}) {
		t.Errorf("actual %v, expected only the block at 1,0,2", actual)
	}
	for column, actual := range output[voxel.ChunkPos{}].Excluded {
		if expected := column != 1+2*16; actual != expected {
			t.Fatalf("column %d: actual Excluded=%t, expected %t", column, actual, expected)
		}
	}
}

func TestRunConnectsFencesOnlyToListedChunks(t *testing.T) {
	job := newTestJob(t, testCells{{X: -1}: voxel.WoodenFence, {}: voxel.WoodenFence})
	for expected, chunks := range map[string][]voxel.ChunkPos{"true": {{}, {X: -1}}, "false": {{}}} {
		job.Chunks = chunks
		output, _ := runJob(t, job)
		if actual := job.Registry.Property(output.stateAt(voxel.BlockPos{}), "west"); actual != expected {
			t.Errorf("chunks %v: actual west=%s, expected %s", chunks, actual, expected)
		}
	}
}

func TestRunLightsAcrossTilesAndCountsMarginsOnce(t *testing.T) {
	const unknownID = 900
	job := newTestJob(t, testCells{{X: -1, Y: 10}: voxel.WickerLamp, {X: 8, Y: 40, Z: 8}: unknownID})
	job.ComputeLight = true
	output, stats := runJob(t, job)
	for pos, expected := range map[voxel.BlockPos][2]byte{
		{Y: 10}: {15, 14}, {X: 3, Y: 12, Z: 1}: {15, 8}, {X: 14, Y: 10}: {15, 0},
		{X: 8, Y: 39, Z: 8}: {14, 0}, {X: 8, Y: 40, Z: 8}: {0, 0}, {Y: 319}: {15, 0},
	} {
		if sky, block := output.lightAt(pos); [2]byte{sky, block} != expected {
			t.Errorf("%v: actual sky and block light [%d %d], expected %v", pos, sky, block, expected)
		}
	}
	if stats.UnknownCounts[unknownID] != 1 || stats.ColumnCount != 2 {
		t.Errorf("actual %d unknown blocks in %d columns, expected 1 in 2", stats.UnknownCounts[unknownID], stats.ColumnCount)
	}
}

func TestRunCreatesEntitiesAndCountsLostItems(t *testing.T) {
	chestPos, tablePos := voxel.BlockPos{X: -3, Y: 5, Z: 2}, voxel.BlockPos{X: -4, Y: 5, Z: 2}
	job := newTestJob(t, testCells{chestPos: voxel.Chest, tablePos: voxel.CraftingTable})
	detail := voxel.Detail{Items: []voxel.Stack{{Slot: 4, Item: voxel.Stick.Cell(), Count: 3}}}
	job.Details, job.YOffset = map[voxel.BlockPos]voxel.Detail{chestPos: detail, tablePos: detail}, 10
	output, stats := runJob(t, job)
	entities := output[voxel.ChunkPos{X: -1}].Entities
	if len(entities) != 1 || entities[0].Pos != chestPos.Add(0, 10, 0) || !slices.Equal(entities[0].Items, []level.ItemStack{{Slot: 4, Count: 3, Name: "stick"}}) {
		t.Errorf("actual entities %+v, expected one chest at y 15 with 3 sticks", entities)
	}
	if stats.GetLedger().CountLost(ledger.Item) != 3 {
		t.Errorf("actual %v, expected 3 lost items of the crafting table", stats.GetLedger())
	}
}

// injectReadError makes job.ReadColumns return err for the chunk at pos, and adds pos to job.Chunks.
func injectReadError(job *Job, pos voxel.ChunkPos, err error) {
	readColumns := job.ReadColumns
	job.Chunks = append(job.Chunks, pos)
	job.ReadColumns = func(p voxel.ChunkPos, climates *voxel.ClimateMap) (*rle.Chunk, error) {
		if p == pos {
			return nil, err
		}
		return readColumns(p, climates)
	}
}

func TestRunCountsEachDistinctChunkOnce(t *testing.T) {
	job := newTestJob(t, testCells{{}: voxel.Dirt, {X: -100}: voxel.Dirt, {Z: 900}: voxel.Dirt})
	injectReadError(&job, voxel.ChunkPos{Z: -1}, &voxel.DamageError{})
	job.Chunks = slices.Concat(job.Chunks, job.Chunks, []voxel.ChunkPos{{X: 1}, {X: 50}})
	for _, job.ComputeLight = range []bool{false, true} {
		var progress [][2]int
		job.Progress = func(done, total int) { progress = append(progress, [2]int{done, total}) }
		_, stats := runJob(t, job)
		if actual := [3]int{stats.ChunkCount, stats.MissingCount, stats.CorruptCount}; actual != [3]int{3, 2, 1} {
			t.Errorf("ComputeLight=%t: actual converted, missing and corrupt counts %v, expected [3 2 1]", job.ComputeLight, actual)
		}
		if expected := [][2]int{{1, 6}, {2, 6}, {3, 6}, {4, 6}, {5, 6}, {6, 6}}; !slices.Equal(progress, expected) {
			t.Errorf("ComputeLight=%t: actual progress %v, expected %v", job.ComputeLight, progress, expected)
		}
	}
}

func TestRunReturnsReadSinkAndContextErrors(t *testing.T) {
	errInjected := errors.New("injected error")
	newSink := func(err error) func() Sink {
		return func() Sink { return func(*level.Chunk) error { return err } }
	}
	canceledCtx, cancel := context.WithCancel(t.Context())
	cancel()
	job := newTestJob(t, testCells{{}: voxel.Dirt})
	for _, job.ComputeLight = range []bool{false, true} {
		if _, err := Run(t.Context(), job, newSink(errInjected)); !errors.Is(err, errInjected) {
			t.Errorf("ComputeLight=%t, failing sink: actual %v, expected %v", job.ComputeLight, err, errInjected)
		}
		if _, err := Run(canceledCtx, job, newSink(nil)); !errors.Is(err, context.Canceled) {
			t.Errorf("ComputeLight=%t: actual %v, expected context.Canceled", job.ComputeLight, err)
		}
		failingJob := job
		injectReadError(&failingJob, voxel.ChunkPos{X: 1}, errInjected)
		if _, err := Run(t.Context(), failingJob, newSink(nil)); !errors.Is(err, errInjected) {
			t.Errorf("ComputeLight=%t, failing read: actual %v, expected %v", job.ComputeLight, err, errInjected)
		}
	}
}

func TestChunkListKeepsTilesAndRegionsContiguous(t *testing.T) {
	area := voxel.Area{Min: voxel.ColumnPos{X: -9 * 16, Z: -9 * 16}, Width: 18 * 16, Depth: 18 * 16}
	list := newChunkList(slices.Collect(area.Chunks()))
	var regions []voxel.ChunkPos
	tiles := list.splitIntoTiles()
	for _, tile := range tiles {
		for _, pos := range tile {
			if pos.X>>3 != tile[0].X>>3 || pos.Z>>3 != tile[0].Z>>3 || !list.contains(pos) {
				t.Fatalf("chunk %v is in the tile of %v, or contains is false for it", pos, tile[0])
			}
			regions = append(regions, voxel.ChunkPos{X: pos.X >> 5, Z: pos.Z >> 5})
		}
	}
	if actual := [3]int{len(regions), len(tiles), len(slices.Compact(regions))}; actual != [3]int{18 * 18, 16, 4} {
		t.Errorf("actual counts of chunks, tiles and region runs %v, expected [324 16 4]", actual)
	}
	if list.contains(voxel.ChunkPos{X: 9}) {
		t.Error("contains is true for the unlisted chunk 9,0")
	}
}
