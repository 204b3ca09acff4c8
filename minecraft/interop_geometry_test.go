//go:build interop

package minecraft

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
)

// These checks use only the reader's output and the source's block IDs. They are independent of the mapping and of
// the source's data bits.

var directionOffsets = map[string]voxel.BlockPos{"north": {Z: -1}, "south": {Z: 1}, "west": {X: -1}, "east": {X: 1}}

func isFence(d gamedata.Description) bool {
	return strings.HasSuffix(d.Name, "_fence") || strings.HasSuffix(d.Name, "_wall") || d.Name == "iron_bars"
}

func isNonSolid(d gamedata.Description) bool {
	return slices.Contains([]string{"air", "water", "lava", "short_grass", "torch", "wall_torch", "ladder", "vine"}, d.Name)
}

type geometryChecker struct {
	*testing.T
	catalog     *voxel.Catalogue
	source      worldtest.Terrain
	actual      decodedWorld
	checkCounts map[string]int
}

func checkGeometry(t *testing.T, src Source, chunks []voxel.ChunkPos, actual decodedWorld) {
	g := geometryChecker{t, src.Catalogue(), worldtest.Terrain{}, actual, map[string]int{}}
	for _, pos := range chunks {
		g.source[pos] = new(voxel.Chunk)
		_, err := src.ReadChunk(pos, g.source[pos])
		must(t, err)
	}
	for _, pos := range g.source.FindCells(func(cell voxel.Cell) bool { return cell != 0 && g.catalog.Block(cell.ID()).Transparent }) {
		switch d := actual.stateAt(pos); {
		case d.Name == "wall_torch", d.Name == "ladder", strings.HasSuffix(d.Name, "_wall_sign"), strings.HasSuffix(d.Name, "_wall_fan"):
			g.checkMounted(pos, d)
		case strings.HasSuffix(d.Name, "_door"):
			g.checkDoor(pos, d)
		case isFence(d):
			g.checkFence(pos, d)
		case d.Name == "vine":
			g.checkVine(pos, d)
		}
	}
	t.Logf("checked %v", g.checkCounts)
	if len(g.checkCounts) == 0 {
		t.Error("nothing was checked")
	}
}

func (g geometryChecker) checkMounted(pos voxel.BlockPos, d gamedata.Description) {
	if !slices.ContainsFunc(slices.Collect(maps.Values(directionOffsets)), func(step voxel.BlockPos) bool {
		return g.catalog.Block(g.source.Cell(pos.Add(step.X, 0, step.Z)).ID()).Collides
	}) {
		return // the source has no adjacent support either
	}
	g.checkCounts[d.Name]++
	if front := directionOffsets[d.Properties["facing"]]; isNonSolid(g.actual.stateAt(pos.Add(-front.X, 0, -front.Z))) {
		g.Errorf("%v at %v has no support", d, pos)
	}
}

func (g geometryChecker) checkDoor(pos voxel.BlockPos, d gamedata.Description) {
	g.checkCounts["door halves"]++
	expected, yOffset := gamedata.Description{Name: d.Name, Properties: maps.Clone(d.Properties)}, 1
	expected.Properties["half"] = "upper"
	if d.Properties["half"] == "upper" {
		expected.Properties["half"], yOffset = "lower", -1
	}
	if otherHalf := g.actual.stateAt(pos.Add(0, yOffset, 0)); otherHalf.Name != expected.Name || !maps.Equal(otherHalf.Properties, expected.Properties) {
		g.Errorf("%v at %v is paired with %v", d, pos, otherHalf)
	}
}

func (g geometryChecker) checkFence(pos voxel.BlockPos, d gamedata.Description) {
	for side, step := range directionOffsets {
		neighborPos := pos.Add(step.X, 0, step.Z)
		isConnected := d.Properties[side] != "false" && d.Properties[side] != "none"
		areBothFences := g.catalog.Kind(g.source.Cell(pos)) == voxel.KindFence && g.catalog.Kind(g.source.Cell(neighborPos)) == voxel.KindFence
		if isConnected && isNonSolid(g.actual.stateAt(neighborPos)) || !isConnected && areBothFences {
			g.Errorf("%v at %v has %v to its %s", d, pos, g.actual.stateAt(neighborPos), side)
		}
		if isConnected {
			g.checkCounts["arms"]++
		}
		if isConnected && neighborPos.Column().Chunk() != pos.Column().Chunk() {
			g.checkCounts["arms across chunk borders"]++
		}
	}
}

func (g geometryChecker) checkVine(pos voxel.BlockPos, d gamedata.Description) {
	g.checkCounts["vines"]++
	for side, step := range directionOffsets {
		if d.Properties[side] == "true" && isNonSolid(g.actual.stateAt(pos.Add(step.X, 0, step.Z))) && g.actual.stateAt(pos.Add(0, 1, 0)).Properties[side] != "true" {
			g.Errorf("%v at %v has no support", d, pos)
		}
	}
}
