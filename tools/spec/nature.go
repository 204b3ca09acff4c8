package spec

import (
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/worldgen"
)

var (
	surfaceBlock = Block{
		ParamInfo: ParamInfo{Key: "block", Pickable: true, Transient: true, Help: "the new surface", Required: true},
		Default:   voxel.Sand,
		Filter:    func(b *voxel.Block) bool { return b.Collides && !b.Transparent && b.Kind != voxel.KindContainer },
	}
	surfaceDepth = Number{ParamInfo: ParamInfo{Key: "depth", Label: "Depth", Help: "how many `BLOCKS` deep"}, Default: 1, Min: 1, Max: tools.MaxSurfaceDepth}
)

var surfaceTool = &Tool{
	ID: "surface", Name: "Surface", Key: 'u', Hint: "Drag to cover the ground with a block. The right button puts grass back.",
	Actions: []*Action{{
		Command: Command{Usage: "surface WORLD --block NAME", Short: "Paint the top of the ground with a block"},
		Params:  []Param{surfaceBlock, surfaceDepth, Protect},
		Build: func(inv Invocation) (tools.Operation, error) {
			op := tools.PaintSurface{Block: surfaceBlock.Get(inv.Values), Depth: surfaceDepth.Get(inv.Values), TerrainOptions: inv.TerrainOptions()}
			if inv.Inverted {
				op.Block = voxel.NewMix(voxel.Grass.Cell())
			}
			return op, nil
		},
		NoChangeHint: "The ground is of that block already. Try another block.",
	}},
	Pick: func(v Values, sample ColumnSample) {
		if sample.Floor != 0 {
			surfaceBlock.Set(v, voxel.NewMix(sample.Floor))
		}
	},
}

var waterExtent = Choice{
	ParamInfo: ParamInfo{Key: "extent", Transient: true, Optional: true},
	Options:   []Option{{Keyword: "all", Label: "As far as it goes"}, {Keyword: "level", Label: "To a height"}},
}

func newWaterLevelParam(help string) Number {
	return Number{
		ParamInfo: ParamInfo{
			Key: "level", Label: "Height", Pickable: true, Transient: true, Help: help,
			IsVisible: func(v Values) bool { return waterExtent.IsSelected(v, "level") },
		},
		RangeFunc: tools.GroundHeightRange, DefaultFunc: func(env Environment) int { return env.World.Info().Terrain.SeaLevel() },
	}
}

func buildWaterOperation(inv Invocation, shouldDrain bool) (tools.Operation, error) {
	level := 0
	if !waterExtent.IsSet(inv.Values) || waterExtent.IsSelected(inv.Values, "level") { // the CLI has only --level, where 0 means no limit
		level = newWaterLevelParam("").Get(inv.Values)
	}
	if shouldDrain {
		return tools.Drain{Level: level}, nil
	}
	return tools.Flood{Level: level, TerrainOptions: inv.TerrainOptions()}, nil
}

var waterTool = &Tool{
	ID: "water", Name: "Water", Key: 'w', Hint: "Click in a hollow to make a lake. Right-click does the opposite.",
	Footnote: "No hollow yet? Dig one with Raise, lower.",
	Actions: []*Action{{
		Label: "Flood",
		Command: Command{
			Usage: "flood WORLD [--level Y]", Short: "Fill low ground with water",
			Long: `Fill low ground with water.

With --level the water stays inside the area, behind an earth bank where it
must. Without, the hollow around the area's lowest point is filled to its brim.`,
		},
		Params: []Param{waterExtent, newWaterLevelParam("the `Y` of the top water block"), Protect}, HardEdged: true,
		Build:        func(inv Invocation) (tools.Operation, error) { return buildWaterOperation(inv, inv.Inverted) },
		NoChangeHint: "There is no dry hollow here. Dig one with Raise, lower, or flood to a greater height.",
	}, {
		Label: "Drain",
		Command: Command{
			Usage: "drain WORLD [--level Y]", Short: "Remove open water",
			Long: "Remove open water. An earth bank keeps out the water beyond the area.",
		},
		Params: []Param{waterExtent, newWaterLevelParam("the `Y` of the highest water that stays")}, HardEdged: true,
		Build:        func(inv Invocation) (tools.Operation, error) { return buildWaterOperation(inv, !inv.Inverted) },
		NoChangeHint: "There is no open water there to drain.",
	}},
	Pick: func(v Values, sample ColumnSample) {
		newWaterLevelParam("").Set(v, max(sample.GroundY, 1))
		v[waterExtent.Key] = 1
	},
}

// treeLeaves holds the leaf block of each option of treeKind. voxel.Air selects the tree by climate.
var treeLeaves = append([]voxel.ID{voxel.Air}, worldgen.TreeLeafIDs(voxel.Version24)...)

func listTreeOptions() []Option {
	options := []Option{{Keyword: "auto", Label: "What suits the climate"}}
	catalog := voxel.CanonicalCatalogue()
	for _, leafID := range treeLeaves[1:] {
		keyword := strings.TrimSuffix(catalog.Block(leafID).Name, "_leaves")
		isAvailable := func(v voxel.Version) bool { return slices.Contains(worldgen.TreeLeafIDs(v), leafID) }
		options = append(options, Option{Keyword: keyword, Label: message.FromName(keyword).String(), IsAvailable: isAvailable})
	}
	return options
}

var (
	treeKind      = Choice{ParamInfo: ParamInfo{Key: "kind", Transient: true, Help: "auto suits the climate"}, Options: listTreeOptions()}
	treeDensity   = Number{ParamInfo: ParamInfo{Key: "density", Label: "Density, %", Help: "from 1 to 100, a closed forest"}, Default: 30, Min: 1, Max: 100}
	treeSeed      = newSeedParam("another `N` gives other places")
	includePlants = Switch{ParamInfo: ParamInfo{Key: "plants", Label: "Grass and flowers too", Transient: true, Help: "remove grass, flowers and cacti too"}}
)

func buildTreeOperation(inv Invocation, shouldClear bool) (tools.Operation, error) {
	if shouldClear {
		return tools.ClearTrees{Plants: includePlants.Get(inv.Values)}, nil
	}
	kindIndex, version := treeKind.Get(inv.Values), inv.World.Catalogue().Version()
	if option := treeKind.Options[kindIndex]; option.IsAvailable != nil && !option.IsAvailable(version) {
		return nil, message.Errorf("version %v of the game has no such tree", version)
	}
	return tools.PlantTrees{Leaves: treeLeaves[kindIndex], Density: treeDensity.Get(inv.Values), Seed: treeSeed.Get(inv.Values)}, nil
}

var treesTool = &Tool{
	ID: "trees", Name: "Trees", Key: 'l', Hint: "Drag to add or clear trees and plants. The right button does the opposite.",
	Footnote: "Most grow on grass and dirt, cactus on sand, and sea life in water.",
	Actions: []*Action{{
		Label:        "Plant trees",
		Command:      Command{Usage: "plant WORLD", Short: "Plant trees on grass and dirt"},
		Params:       []Param{treeKind, treeDensity, treeSeed},
		Build:        func(inv Invocation) (tools.Operation, error) { return buildTreeOperation(inv, inv.Inverted) },
		NoChangeHint: "Trees need grass or dirt, and room. On sand, paint grass with Surface first.",
	}, plantsAction, {
		Label:   "Clear trees",
		Command: Command{Usage: "clear-trees WORLD", Short: "Remove whole trees"},
		Params:  []Param{includePlants}, HardEdged: true,
		Build:        func(inv Invocation) (tools.Operation, error) { return buildTreeOperation(inv, !inv.Inverted) },
		NoChangeHint: "No tree has its trunk there.",
	}},
}

var includeClimate = Switch{ParamInfo: ParamInfo{Key: "climate", Label: "The climate too", Transient: true, Help: "restore temperature and humidity too"}}

var fillRooms = Switch{
	ParamInfo: ParamInfo{
		Key: "mines", Label: "Fill mines and rooms too", Transient: true, IsVisible: Protect.Get,
		Help: "keep leaves covered rooms, mines and their entrances open; --builds clear fills them too",
	},
	Off: "keep", On: "fill",
}

var restoreNatureTool = &Tool{
	ID: "nature", Name: "Restore nature", Key: 'i', Hint: "Drag over craters, quarries and mistakes to bring back the land as it grew.",
	Footnote:          "The Changes layer shows what differs.",
	NeedsExactTerrain: true, Softness: 15,
	Actions: []*Action{{
		Command: Command{
			Usage: "restore-nature WORLD", Short: "Bring back the land as the seed grew it",
			Long: `Bring back the land as the seed grew it, block for block. Covered rooms, mines
and their entrances stay open.

In a blended rim the ground only moves towards its old height. The world must
have been played in version 2.2 or later.`,
		},
		Params: []Param{Protect, fillRooms, includeClimate},
		Build: func(inv Invocation) (tools.Operation, error) {
			return tools.RestoreNature{Climate: includeClimate.Get(inv.Values), ClearBuilds: inv.TerrainOptions().ClearBuilds, FillRooms: fillRooms.Get(inv.Values)}, nil
		},
		NoChangeHint: "The land there is as it grew.",
	}},
}
