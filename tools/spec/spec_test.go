package spec

import (
	"reflect"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

func TestToolIDsAndShortcutsAreUnique(t *testing.T) {
	ids, shortcuts := map[string]bool{}, map[rune]bool{}
	for _, tool := range All() {
		if ids[tool.ID] || tool.Key != 0 && shortcuts[tool.Key] {
			t.Errorf("%s: duplicate ID or shortcut %q", tool.ID, tool.Key)
		}
		ids[tool.ID], shortcuts[tool.Key] = true, true
	}
}

func TestInvertedInvocationBuildsInverseOperation(t *testing.T) {
	env := Environment{World: worldtest.NewIsland(t, voxel.Version24, 1), GroundY: 70}
	defaultOptions := tools.TerrainOptions{KeepVegetation: true, NaturalCover: true}
	for tool, expected := range map[*Tool]tools.Operation{
		raiseTool:    tools.Raise{Offset: -2, TerrainOptions: defaultOptions},
		roughenTool:  tools.Smooth{Radius: 3, TerrainOptions: defaultOptions},
		surfaceTool:  tools.PaintSurface{Block: voxel.NewMix(voxel.Grass.Cell()), Depth: 1},
		waterTool:    tools.Drain{},
		treesTool:    tools.ClearTrees{},
		blocksTool:   tools.Fill{Heights: tools.Range{Low: 71, High: 71}},
		humidityTool: tools.Climate{Humidity: new(voxel.MaxClimate - 12)},
	} {
		values := Values{}
		for _, param := range tool.Actions[0].Params {
			param.Reset(values, env)
		}
		actual, err := tool.Action(values).Build(Invocation{Values: values, World: env.World, Inverted: true})
		if err != nil || !reflect.DeepEqual(actual, expected) {
			t.Errorf("%s: actual %#v, %v; expected %#v", tool.ID, actual, err, expected)
		}
	}
}

func TestChoiceClampsStoredIndex(t *testing.T) {
	for storedIndex, expected := range map[int]string{-1: "both", 1: "cut", 99: "fill"} {
		if !flattenMode.IsSelected(Values{flattenMode.Key: storedIndex}, expected) {
			t.Errorf("stored index %d does not select %q", storedIndex, expected)
		}
	}
}

func TestPairHeightsAreAscendingOrFullRangeIfUnset(t *testing.T) {
	inv := Invocation{Values: Values{}, World: worldtest.NewIsland(t, voxel.Version21, 1)}
	if actual := clearHeights.Heights(inv); actual != (tools.Range{High: 127}) {
		t.Errorf("unset heights = %v, expected 0 to 127", actual)
	}
	clearHeights.Set(inv.Values, 90, 60)
	if actual := clearHeights.Heights(inv); actual != (tools.Range{Low: 60, High: 90}) {
		t.Errorf("heights = %v, expected 60 to 90", actual)
	}
}

func TestTerrainOptionsProtectBuildsUnlessDisabled(t *testing.T) {
	for _, c := range []struct {
		values   Values
		expected bool
	}{{Values{}, false}, {Values{Protect.Key: 1}, false}, {Values{Protect.Key: 0}, true}} {
		if actual := c.values.TerrainOptions().ClearBuilds; actual != c.expected {
			t.Errorf("%v: ClearBuilds = %t, expected %t", c.values, actual, c.expected)
		}
	}
}
