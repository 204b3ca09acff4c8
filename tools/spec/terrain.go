package spec

import (
	"terrace/tools"
)

var (
	flattenHeight = Number{
		ParamInfo: ParamInfo{Key: "height", Label: "Height", Pickable: true, Transient: true, Help: "the `Y` of the top ground block", Required: true},
		RangeFunc: tools.GroundHeightRange, DefaultFunc: func(env Environment) int { return env.GroundY }, ClearsSwitch: "toStart",
	}
	flattenToStart = Switch{ParamInfo: ParamInfo{Key: "toStart", Label: "Take the height from the land", Transient: true}, Default: true}
	flattenMode    = Choice{
		ParamInfo: ParamInfo{Key: "mode", Help: "cut only lowers ground, fill only raises it"},
		Options:   []Option{{Keyword: "both", Label: "Cut and fill"}, {Keyword: "cut", Label: "Only cut down"}, {Keyword: "fill", Label: "Only fill up"}},
	}
)

var flattenTool = &Tool{
	ID: "flatten", Name: "Flatten", Key: 'f',
	Hint: "Drag to level the ground, or select a site first. The right button takes the height from where you start.",
	Actions: []*Action{{
		Command: Command{
			Usage: "flatten WORLD --height Y", Short: "Level the ground",
			Long: `Level the ground at one height, under natural topsoil.

Bedrock and the caves below stay. Land that ends up below sea level fills with
water where the sea adjoins. The sea's top block is usually at height 64.`,
			Example: "flatten MyWorld.scworld --height 66 --area -50,-50,49,49 --blend 12",
		},
		Params: []Param{flattenToStart, flattenHeight, flattenMode, NaturalCover, keepPlantsDefaultOff, Protect},
		Build: func(inv Invocation) (tools.Operation, error) {
			return tools.Flatten{
				Height: flattenHeight.Get(inv.Values), TerrainOptions: inv.TerrainOptions(),
				NoFill: flattenMode.IsSelected(inv.Values, "cut"), NoCut: flattenMode.IsSelected(inv.Values, "fill"),
			}, nil
		},
		NoChangeHint: "The land is at that height already, or the tool may only cut or only fill. Try another height.",
	}},
	Pick: func(v Values, sample ColumnSample) { flattenHeight.Set(v, max(sample.GroundY, 1)) },
	BeginStroke: func(v Values, startSample ColumnSample, isInverted bool) bool {
		usesStart := isInverted || flattenToStart.Get(v)
		if usesStart && startSample.GroundY >= 0 {
			v[flattenHeight.Key] = max(startSample.GroundY, 1)
		}
		return usesStart
	},
}

var (
	raiseDirection = Choice{ParamInfo: ParamInfo{Key: "direction"}, Horizontal: true, Options: []Option{{Keyword: "up", Label: "Raise"}, {Keyword: "down", Label: "Lower"}}}
	raiseAmount    = Number{
		ParamInfo: ParamInfo{Key: "by", Label: "Blocks at a time", Help: "how many `BLOCKS` up; negative lowers", Required: true},
		Default:   2, Min: 1, Max: 64, Curve: 2,
	}
)

var raiseTool = &Tool{
	ID: "raise", Name: "Raise, lower", Key: 'r', Softness: 100, Accumulates: true,
	Hint: "Drag to move the ground. Rub or hold still to keep going. The right button goes the other way.",
	Actions: []*Action{{
		Command: Command{
			Usage: "raise WORLD --by N", Short: "Raise or lower the ground",
			Example: "raise MyWorld.scworld --by 12 --area 0,0,9,9 --blend 30     (a hill)",
		},
		Params: []Param{raiseDirection, raiseAmount, NaturalCover, KeepPlants, Protect},
		Build: func(inv Invocation) (tools.Operation, error) {
			delta := raiseAmount.Get(inv.Values)
			if raiseDirection.IsSelected(inv.Values, "down") != inv.Inverted {
				delta = -delta
			}
			return tools.Raise{Offset: delta, TerrainOptions: inv.TerrainOptions()}, nil
		},
		NoChangeHint: "The step is too small to move a whole block: try a larger one. In the void, make ground with Flatten first.",
	}},
}

var (
	smoothRadius = Number{ParamInfo: ParamInfo{Key: "reach", Label: "Reach", Help: "take the mean height within this many `BLOCKS`"}, Default: 3, Min: 1, Max: tools.MaxSmoothing}
	bumpHeight   = Number{ParamInfo: ParamInfo{Key: "amount", Label: "Bump height", Help: "their greatest height, in `BLOCKS`"}, Default: 3, Min: 1, Max: tools.MaxRoughness}
	bumpWidth    = Number{ParamInfo: ParamInfo{Key: "size", Label: "Bump width", Help: "about their width, in `BLOCKS`"}, Default: 12, Min: 2, Max: tools.MaxBumpSize}
	bumpSeed     = newSeedParam("another `N` gives other bumps")
)

var smoothTool = &Tool{
	ID: "smooth", Name: "Smooth", Key: 'o', Hint: "Drag to even out bumps and steps. The right button roughens.",
	Actions: []*Action{{
		Command: Command{Usage: "smooth WORLD", Short: "Even out bumps and steps"},
		Params:  []Param{smoothRadius, newSeedParam(""), NaturalCover, KeepPlants, Protect},
		Build: func(inv Invocation) (tools.Operation, error) {
			if inv.Inverted {
				return tools.Roughen{Amount: bumpHeight.Default, Size: bumpWidth.Default, Seed: bumpSeed.Get(inv.Values), TerrainOptions: inv.TerrainOptions()}, nil
			}
			return tools.Smooth{Radius: smoothRadius.Get(inv.Values), TerrainOptions: inv.TerrainOptions()}, nil
		},
		NoChangeHint: "The land is smooth already. Try a longer reach.",
	}},
}

var roughenTool = &Tool{
	ID: "roughen", Name: "Roughen", Key: 'n', Hint: "Drag to add bumps and hollows. The right button smooths.",
	Actions: []*Action{{
		Command: Command{Usage: "roughen WORLD", Short: "Add bumps and hollows"},
		Params:  []Param{bumpHeight, bumpWidth, bumpSeed, NaturalCover, KeepPlants, Protect},
		Build: func(inv Invocation) (tools.Operation, error) {
			if inv.Inverted {
				return tools.Smooth{Radius: smoothRadius.Default, TerrainOptions: inv.TerrainOptions()}, nil
			}
			return tools.Roughen{Amount: bumpHeight.Get(inv.Values), Size: bumpWidth.Get(inv.Values), Seed: bumpSeed.Get(inv.Values), TerrainOptions: inv.TerrainOptions()}, nil
		},
		NoChangeHint: "The bumps are too low to move a whole block. Try higher ones, or a larger area.",
	}},
}

var erosionAmount = Number{ParamInfo: ParamInfo{Key: "amount", Label: "Amount", Help: "how many `BLOCKS` far the rubble can slide"}, Default: 6, Min: 1, Max: tools.MaxErosion}

var (
	rainAmount  = Number{ParamInfo: ParamInfo{Key: "rain", Flag: "amount", Label: "Amount", Help: "how much rain falls, from 1 to 16"}, Default: 6, Min: 1, Max: tools.MaxErosion}
	rainSeed    = newSeedParam("another `N` gives other gullies")
	terraceStep = Number{ParamInfo: ParamInfo{Key: "step", Label: "Height of a step", Help: "the height of each step, in `BLOCKS`"}, Default: 5, Min: 2, Max: tools.MaxTerraceStep}
)

var erodeTool = &Tool{
	ID: "erode", Name: "Erode", Key: 'e', Hint: "Drag over slopes and cliffs to wear them. Level land stays.",
	Actions: []*Action{{
		Label:   "Crumble cliffs",
		Command: Command{Usage: "erode WORLD", Short: "Wear down steep ground"},
		Params:  []Param{erosionAmount, NaturalCover, KeepPlants, Protect},
		Build: func(inv Invocation) (tools.Operation, error) {
			return tools.Erode{IterationCount: erosionAmount.Get(inv.Values), TerrainOptions: inv.TerrainOptions()}, nil
		},
		NoChangeHint: "Only steep ground crumbles. For gentle slopes, try Smooth.",
	}, {
		Label:   "Rain: gullies and fans",
		Command: Command{Usage: "rain WORLD", Short: "Let water carve gullies and leave fans"},
		Params:  []Param{rainAmount, rainSeed, NaturalCover, KeepPlants, Protect},
		Build: func(inv Invocation) (tools.Operation, error) {
			return tools.HydraulicErosion{Amount: rainAmount.Get(inv.Values), Seed: rainSeed.Get(inv.Values), TerrainOptions: inv.TerrainOptions()}, nil
		},
		NoChangeHint: "Water wears only slopes. Try a hillside, or a greater amount.",
	}, {
		Label:   "Terraces",
		Command: Command{Usage: "terraces WORLD", Short: "Turn slopes into level steps"},
		Params:  []Param{terraceStep, NaturalCover, KeepPlants, Protect},
		Build: func(inv Invocation) (tools.Operation, error) {
			return tools.Terraces{Step: terraceStep.Get(inv.Values), TerrainOptions: inv.TerrainOptions()}, nil
		},
		NoChangeHint: "Terraces need a slope above the sea. Try a hillside, or a lower step.",
	}},
}
