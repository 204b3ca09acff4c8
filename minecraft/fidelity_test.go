package minecraft

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/voxel"
)

func assertWarning(t *testing.T, warnings []string, substring string) {
	t.Helper()
	if !slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, substring) }) {
		t.Errorf("no warning contains %q: %q", substring, warnings)
	}
}

func TestExportConnectsFencesAcrossChunkBorders(t *testing.T) {
	source := newMemorySource().fillBox(newArea(-4, -4, 4, 4), 0, 0, voxel.Granite)
	source.setNamedBlock(-1, 1, 0, "wooden_fence", 0)
	source.setNamedBlock(0, 1, 0, "wooden_fence", 15) // stale connection bits must be ignored
	source.setNamedBlock(0, 1, -1, "wooden_fence_gate", 1)
	source.setNamedBlock(-2, 1, 0, "planks", 0)
	source.setNamedBlock(-1, 1, -1, "oak_leaves", 0)
	source.setNamedBlock(-1, 1, 1, "wooden_fence_gate", 0) // this gate is perpendicular to the fence connection, so they do not connect
	source.setNamedBlock(1, 1, 0, "iron_fence", 0)
	e := exportPackets(t, source, Options{})
	e.assertState(t, -1, 1, 0, "oak_fence west=true east=true north=false south=false")
	e.assertState(t, 0, 1, 0, "oak_fence west=true east=true north=true south=false")
	e.assertState(t, 1, 1, 0, "iron_bars west=true east=false")
	partialExport := exportPackets(t, source, Options{Contains: func(pos voxel.ColumnPos) bool { return pos.X >= 0 }})
	partialExport.assertState(t, 0, 1, 0, "oak_fence west=false east=true")
	partialExport.assertState(t, -1, 0, 0, "air")
}

func TestExportDerivesWallHeightFromBlockAbove(t *testing.T) {
	source := newMemorySource()
	for x := range 6 {
		source.setNamedBlock(x, 1, 0, "stone_fence", 0)
	}
	source.setNamedBlock(2, 2, 0, "granite", 0)
	source.setNamedBlock(3, 2, 0, "torch", 4)
	source.setNamedBlock(4, 2, 0, "stone_fence", 0)
	source.setNamedBlock(6, 1, 0, "wooden_fence_gate", 0)
	e := exportPackets(t, source, Options{})
	e.assertState(t, 0, 1, 0, "andesite_wall up=true west=none east=low")
	e.assertState(t, 1, 1, 0, "andesite_wall up=false west=low east=low north=none")
	e.assertState(t, 2, 1, 0, "andesite_wall up=false west=tall east=tall")
	e.assertState(t, 3, 1, 0, "andesite_wall up=true west=low")
	e.assertState(t, 4, 1, 0, "andesite_wall up=true west=low")
	e.assertState(t, 6, 1, 0, "oak_fence_gate in_wall=true")
}

func TestExportRemovesOrCountsUnsupportedBlocks(t *testing.T) {
	source := newMemorySource()
	setStack := func(x int, names ...string) {
		for y, name := range names {
			source.setNamedBlock(x, y+1, 0, name, 0)
		}
	}
	setStack(0, "grass", "red_flower")
	setStack(2, "granite", "red_flower")
	setStack(4, "granite", "sand", "cactus", "cactus")
	setStack(6, "dirt", "cactus", "cactus")
	setStack(8, "water", "kelp", "kelp")
	setStack(10, "air", "gravel", "gravel")
	setStack(12, "air", "ivy", "ivy") // the lower vine hangs from the upper, which is attached on its south face
	source.setNamedBlock(12, 3, 1, "oak_leaves", 0)
	setStack(14, "ivy", "air", "wooden_ladder")
	for _, version := range Versions() {
		e := exportPackets(t, source, Options{Version: version})
		for _, c := range []struct {
			x, y     int
			expected string
		}{{0, 2, "poppy"}, {2, 2, "air"}, {4, 4, "cactus"}, {6, 2, "air"}, {6, 3, "air"}, {8, 3, "water"}, {10, 2, "gravel"}, {12, 2, "vine"}, {14, 1, "air"}, {14, 3, "ladder"}} {
			e.assertState(t, c.x, c.y, 0, c.expected)
		}
		assertWarning(t, e.Warnings(), "plants: left out: cannot grow there (4)")
		assertWarning(t, e.Warnings(), "falls when a neighbour changes (1)")
		assertWarning(t, e.Warnings(), "drop when a neighbour changes (1)")
	}
}

func TestExportWaterlogsOnlyEnclosedBlocks(t *testing.T) {
	source := newMemorySource().fillBox(newArea(0, 0, 9, 9), 0, 0, voxel.Granite).fillBox(newArea(0, 0, 9, 9), 1, 3, voxel.Water)
	source.setNamedBlock(2, 1, 2, "wooden_fence", 0)
	source.setNamedBlock(4, 1, 4, "chest", 0)
	source.setNamedBlock(6, 2, 6, "wooden_slab", 0)
	source.setNamedBlock(6, 1, 6, "air", 0)
	e := exportPackets(t, source, Options{})
	e.assertState(t, 2, 1, 2, "oak_fence waterlogged=true")
	e.assertState(t, 4, 1, 4, "chest waterlogged=true")
	e.assertState(t, 6, 2, 6, "oak_slab waterlogged=false")
	if actual := e.chunkAt(4, 4).BlockEntityCount; actual != 1 {
		t.Errorf("the chunk has %d block entities, expected the chest", actual)
	}
}

func TestExportApproximatesFurnitureMaterialAndShape(t *testing.T) {
	planks, redGranite := voxel.Planks.Cell(), voxel.NewCell(voxel.Granite, 14<<1|1)
	newDesign := func(resolution int, cellAt func(x, y, z int) voxel.Cell) (d voxel.Design) {
		for i := range resolution * resolution * resolution {
			d.Runs = append(d.Runs, voxel.Run{Cell: cellAt(i%resolution, i/resolution%resolution, i/resolution/resolution), Count: 1})
		}
		d.Resolution = resolution
		return d
	}
	cellIf := func(isFilled bool, cell voxel.Cell) voxel.Cell { return map[bool]voxel.Cell{true: cell}[isFilled] }
	source := newMemorySource()
	source.designs = map[int]voxel.Design{
		0: newDesign(3, func(x, _, _ int) voxel.Cell { return map[bool]voxel.Cell{true: planks, false: redGranite}[x == 0] }),
		1: newDesign(4, func(_, y, _ int) voxel.Cell { return cellIf(y >= 2, planks) }),
		2: newDesign(2, func(_, y, z int) voxel.Cell { return cellIf(y == 0 || z == 1, voxel.Bricks.Cell()) }),
		3: newDesign(3, func(x, _, z int) voxel.Cell { return cellIf(x == 1 && z == 1, planks) }),
		4: newDesign(8, func(_, y, _ int) voxel.Cell { return cellIf(y == 0, planks) }),
	}
	for x, c := range []struct{ design, turns int }{{0, 0}, {1, 0}, {2, 0}, {2, 1}, {3, 0}, {4, 0}, {9, 0}} {
		source.column(voxel.ColumnPos{X: x})[1] = voxel.NewCell(voxel.Furniture, uint32(c.turns)).WithDesignIndex(c.design)
	}
	e := exportPackets(t, source, Options{})
	for x, expected := range []string{"red_concrete", "oak_slab type=top", "brick_stairs facing=south", "brick_stairs facing=east", "oak_fence west=false", "oak_trapdoor half=bottom", "oak_planks"} {
		e.assertState(t, x, 1, 0, expected)
	}
	assertWarning(t, e.Warnings(), "furniture: a similar shape or light (6)")
}

func TestCustomMappingTestsNeighborsAcrossChunkBorders(t *testing.T) {
	source := newMemorySource()
	source.setBlock(-1, 0, 0, voxel.Clay)
	source.setBlock(0, 0, -1, voxel.Ice)
	source.setBlock(0, 0, 0, voxel.Dirt)
	source.setBlock(5, 0, 0, voxel.Dirt)
	path := filepath.Join(t.TempDir(), "mapping.txt")
	must(t, os.WriteFile(path, []byte("dirt west=clay,north=ice ~sponge"), 0o666))
	e := exportPackets(t, source, Options{MappingFile: path})
	e.assertState(t, 0, 0, 0, "sponge")
	e.assertState(t, 5, 0, 0, "dirt")
	assertWarning(t, e.Warnings(), "dirt: sponge (1)")
}
