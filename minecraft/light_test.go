package minecraft

import (
	"math/rand/v2"
	"testing"

	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
)

// Coordinate 0 is both a chunk border and a border between lighting tiles.

func TestExportPropagatesLightAcrossChunkBorders(t *testing.T) {
	source := newMemorySource().fillBox(newArea(-32, -32, 31, 31), 0, 20, voxel.Granite).fillBox(newArea(-20, -20, 19, 19), 10, 10, voxel.Air)
	source.setBlock(-1, 10, -2, voxel.WickerLamp)
	source.fillBox(newArea(2, -3, 2, -3), 11, 20, voxel.Air) // vertical shaft for sky light
	computeDistance := func(pos voxel.ColumnPos, x, z int) int { return max(pos.X-x, x-pos.X) + max(pos.Z-z, z-pos.Z) }
	for _, version := range Versions() {
		e := exportPackets(t, source, Options{Version: version})
		for pos := range newArea(-20, -20, 19, 19).Columns() {
			expectedSky, expectedBlock := max(15-computeDistance(pos, 2, -3), 0), max(15-computeDistance(pos, -1, -2), 0)
			if computeDistance(pos, -1, -2) == 0 {
				expectedSky = 0
			}
			if sky, block := e.chunkAt(pos.X, pos.Z).Light(pos.X, 10, pos.Z); sky != expectedSky || block != expectedBlock {
				t.Fatalf("%s: light at %v is %d and %d, expected %d and %d", version, pos, sky, block, expectedSky, expectedBlock)
			}
		}
	}
}

func TestExportLightingTreatsExcludedChunksAsAir(t *testing.T) {
	source := newMemorySource().fillBox(newArea(-16, 0, 15, 15), 0, 20, voxel.Granite).fillBox(newArea(-5, 8, 5, 8), 10, 10, voxel.Air)
	source.setBlock(-1, 10, 8, voxel.Torch)
	for _, c := range []struct {
		opts       Options
		sky, block int
	}{
		{Options{}, 0, 13},
		{Options{Chunks: []voxel.ChunkPos{{}}}, 14, 0},
		{Options{Area: newArea(0, 0, 15, 15)}, 14, 0},
	} {
		if sky, block := exportPackets(t, source, c.opts).chunkAt(0, 8).Light(0, 10, 8); sky != c.sky || block != c.block {
			t.Errorf("%+v: actual light %d and %d, expected %d and %d", c.opts, sky, block, c.sky, c.block)
		}
	}
}

// Light is correct if and only if each cell's level equals the maximum of its emission and its neighbors'
// attenuated levels. The test checks that per cell, without propagating light.
func TestExportedLightIsConsistentWithNeighbors(t *testing.T) {
	ids := []voxel.ID{voxel.Granite, voxel.Granite, voxel.Granite, voxel.Water, voxel.OakLeaves, voxel.Glass, voxel.WoodenSlab, voxel.WoodenStairs}
	random := rand.New(rand.NewPCG(3, 4))
	source, box := newMemorySource(), newArea(-16, -16, 15, 15)
	for range 20000 {
		source.setBlock(random.IntN(32)-16, random.IntN(32), random.IntN(32)-16, ids[random.IntN(len(ids))])
	}
	for range 12 {
		source.setBlock(random.IntN(32)-16, random.IntN(32), random.IntN(32)-16, voxel.Torch)
	}
	source.setBlock(0, 47, 0, voxel.Torch)
	for _, opts := range []Options{{}, {YOffset: -64}, {YOffset: 290}, {Version: "1.12.2", YOffset: 3}} {
		e := exportPackets(t, source, opts)
		for pos := range box.Expand(-1).Columns() {
			for y := e.registry.MinY; y <= e.registry.MaxY(); y++ {
				sky, block := e.chunkAt(pos.X, pos.Z).Light(pos.X, y, pos.Z)
				if expectedSky, expectedBlock := e.computeLightFromNeighbors(pos.At(y)); sky != expectedSky || block != expectedBlock {
					t.Fatalf("%+v: light at %v is %d and %d, expected %d and %d", opts, pos.At(y), sky, block, expectedSky, expectedBlock)
				}
			}
		}
	}
}

func (e decodedExport) computeLightFromNeighbors(pos voxel.BlockPos) (sky, block int) {
	traitsAt := func(p voxel.BlockPos) gamedata.Traits {
		if p.Y < e.registry.MinY || p.Y > e.registry.MaxY() {
			return gamedata.Traits{}
		}
		return e.registry.Traits[e.chunkAt(p.X, p.Z).State(p.X, p.Y, p.Z)]
	}
	cellTraits := traitsAt(pos)
	block = int(cellTraits.Emission)
	for _, n := range []struct {
		pos                voxel.BlockPos
		face, neighborFace gamedata.Faces
	}{
		{pos.Add(0, 1, 0), gamedata.Up, gamedata.Down}, {pos.Add(0, -1, 0), gamedata.Down, gamedata.Up},
		{pos.Add(1, 0, 0), gamedata.East, gamedata.West}, {pos.Add(-1, 0, 0), gamedata.West, gamedata.East},
		{pos.Add(0, 0, 1), gamedata.South, gamedata.North}, {pos.Add(0, 0, -1), gamedata.North, gamedata.South},
	} {
		if cellTraits.OccludingFaces&n.face != 0 || traitsAt(n.pos).OccludingFaces&n.neighborFace != 0 || n.pos.Y < 0 && e.registry.Era == gamedata.Legacy {
			continue
		}
		neighborSky, neighborBlock := e.chunkAt(n.pos.X, n.pos.Z).Light(n.pos.X, n.pos.Y, n.pos.Z)
		if n.face == gamedata.Up && neighborSky == 15 && cellTraits.Opacity == 0 {
			sky = 15
		}
		attenuation := max(int(cellTraits.Opacity), 1)
		sky, block = max(sky, neighborSky-attenuation), max(block, neighborBlock-attenuation)
	}
	return sky, block
}
