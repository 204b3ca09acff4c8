package tools

import (
	"math"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/world/gamestate"
)

func TestNewWorldMatchesGameTerrainForSameSettings(t *testing.T) {
	for name, options := range map[string]NewWorldOptions{
		"g24-island": {
			Seed: gamestate.HashSeedText("Terrace"), SeedText: "Terrace",
			TerrainSettings: TerrainSettings{IslandWidth: 400, IslandDepth: 300, TemperatureOffset: 4, HumidityOffset: 4},
		},
		"g24-cold-sea": {Seed: -777, TerrainSettings: TerrainSettings{SeaOffset: 4, TemperatureOffset: -6, HumidityOffset: 4, BiomeSize: 0.33}},
	} {
		worldtest.SetTempHome(t)
		expected := worldtest.TakeSnapshot(t, worldtest.Open(t, samples.GetPath(t, "generated/"+name+".scworld"), true))
		options.Name, options.Version = "New", voxel.Version24
		w, err := NewWorld(t.Context(), options, nil)
		worldtest.Must(t, err)
		defer func() { worldtest.Must(t, w.Close()) }()
		previewGenerator, _ := options.Preview()
		createdChunk, previewChunk := new(voxel.Chunk), new(voxel.Chunk)
		for pos, expected := range expected {
			_, err := w.PredictedView().ReadChunk(pos, createdChunk)
			previewGenerator.GenerateChunk(pos, previewChunk)
			if err != nil || *createdChunk != *expected || *previewChunk != *expected {
				t.Fatalf("%s: chunk %v differs (%v)", name, pos, err)
			}
		}
	}
}

func TestNewWorldSpawnsAtRequestedColumnOrOnDryGround(t *testing.T) {
	worldtest.SetTempHome(t)
	requestedSpawn := voxel.ColumnPos{X: 700, Z: 333}
	cases := []NewWorldOptions{{Version: voxel.Version24, Seed: 12345, Spawn: &requestedSpawn}}
	for seed, islandSize := range []int{50, 100, 200, 400, 2000, 50, 100, 200, 400, 2000} {
		version := []voxel.Version{voxel.Version21, voxel.Version24}[seed%2]
		cases = append(cases, NewWorldOptions{Version: version, Seed: int32(seed), TerrainSettings: TerrainSettings{IslandWidth: islandSize, IslandDepth: islandSize}})
	}
	for _, options := range cases {
		options.Name, options.Size = "New", 32
		w, err := NewWorld(t.Context(), options, nil)
		worldtest.Must(t, err)
		spawn, terrain := *w.Info().StartPosition(), worldtest.TakeSnapshot(t, w)
		cellBelow := terrain.Cell(spawn.Add(0, -1, 0))
		if !w.Catalogue().Block(cellBelow.ID()).Collides && cellBelow.ID() != voxel.Snow || w.Catalogue().Block(terrain.Cell(spawn).ID()).Collides {
			t.Errorf("%+v: the spawn point %v is on block %d", options, spawn, cellBelow.ID())
		}
		if options.Spawn != nil && !requestedSpawn.Area().Expand(4).Contains(spawn.Column()) {
			t.Errorf("the spawn point is %v", spawn)
		}
		worldtest.Must(t, w.Close())
	}
}

func TestNewWorldRejectsInvalidTerrainSettings(t *testing.T) {
	worldtest.SetTempHome(t)
	for _, options := range []NewWorldOptions{
		{Version: voxel.Version24, TerrainSettings: TerrainSettings{IslandWidth: 400}},
		{Version: voxel.Version24, TerrainSettings: TerrainSettings{SeaOffset: 5}},
		{Version: voxel.Version24, TerrainSettings: TerrainSettings{BiomeSize: float32(math.NaN())}},
		{Version: voxel.Version128, TerrainSettings: TerrainSettings{BiomeSize: 2}},
		{Version: voxel.Version24, TerrainKind: VoidTerrain, Level: 64, TerrainSettings: TerrainSettings{HumidityOffset: 1}},
		{Version: voxel.Version24, Area: newArea(0, 0, 9, 9), Spawn: &voxel.ColumnPos{X: 10}},
	} {
		options.Name = "New"
		if _, err := NewWorld(t.Context(), options, nil); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}
