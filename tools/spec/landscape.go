package spec

import (
	"terrace/tools"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

// SeedParam is the seed of a tool with a preview. It is kept until the user requests a new one.
var SeedParam = Number{ParamInfo: ParamInfo{Key: "seed", Help: "another `N` gives another shape", Transient: true}, IsSeed: true}

// PaintRadius is the radius of the brush that selects a landform's area. It is separate from the shared radius
// because it is much larger.
var PaintRadius = Number{ParamInfo: ParamInfo{Key: "radius", Label: "Brush radius"}, Default: 90, Min: tools.MinRadius, Max: tools.MaxRadius, Curve: 1.5}

// newPeakParam returns a peak height parameter that defaults to defaultAltitude blocks above sea level, scaled
// down if the world has less than 100 blocks above sea level.
func newPeakParam(key string, defaultAltitude int) Number {
	return Number{
		ParamInfo: ParamInfo{Key: key, Flag: "peak", Label: "Height of the peak", Transient: true, Help: "the `Y` of the highest ground (default: from the size of the area)"},
		RangeFunc: func(w *world.World) (minY, maxY int) {
			const minPeakHeight = 3
			_, maxY = tools.GroundHeightRange(w)
			return min(max(w.Info().Terrain.SeaLevel(), 0)+minPeakHeight, maxY), maxY
		},
		DefaultFunc: func(env Environment) int {
			_, maxY := tools.GroundHeightRange(env.World)
			seaLevel := max(env.World.Info().Terrain.SeaLevel(), 0)
			return seaLevel + min(defaultAltitude, (maxY-seaLevel)*defaultAltitude/100)
		},
	}
}

func newReliefParam(key string, defaultValue int) Number {
	return Number{
		ParamInfo: ParamInfo{Key: key, Flag: "height", Label: "Height above the land", Help: "the most that is added to the ground, in `BLOCKS` (default: from the size of the area)"},
		Default:   defaultValue, Min: 2, Max: 64, Curve: 1.5,
	}
}

func newLandformAction(kind landscape.Kind, label string, heightParam Number, command Command) *Action {
	command.Long = command.Short + ".\n\nThe new land runs out at the edge of the area, and stays low around builds."
	fitsArea := Switch{ParamInfo: ParamInfo{Key: heightParam.Key + "FitsArea", Label: "Automatic height", Transient: heightParam.Transient}, Default: true}
	heightParam.ClearsSwitch = fitsArea.Key
	heightParam.IsVisible = func(v Values) bool { return !fitsArea.Get(v) }
	return &Action{
		Label: label, Command: command, HardEdged: true,
		Params: []Param{fitsArea, heightParam, SeedParam, NaturalCover, KeepPlants, Protect},
		Build: func(inv Invocation) (tools.Operation, error) {
			return tools.Landform{Kind: kind, Height: heightParam.Get(inv.Values), FitsArea: fitsArea.Get(inv.Values), Seed: SeedParam.Get(inv.Values), TerrainOptions: inv.TerrainOptions()}, nil
		},
		NoChangeHint: "The area is too small, has no ground, or is higher than that already. Try a larger area or a greater height.",
	}
}

var mountainsTool = &Tool{
	ID: "mountains", Name: "Mountains", Key: 'z', PlanInput: AreaInput,
	Hint: "Paint where the new land goes, or select an area. The right button takes away.",
	Actions: []*Action{
		newLandformAction(landscape.Mountains, "Mountains", newPeakParam("peak", 85), Command{
			Usage: "mountains WORLD --area A", Short: "Raise a mountain range",
			Example: "mountains MyWorld.scworld --area 0,0,399,249 --peak 150",
		}),
		newLandformAction(landscape.Hills, "Hills", newReliefParam("hills", 16), Command{Usage: "hills WORLD --area A", Short: "Raise rolling hills"}),
		newLandformAction(landscape.Mesas, "Mesas", newReliefParam("mesas", 24), Command{Usage: "mesas WORLD --area A", Short: "Raise flat-topped hills with cliffs"}),
		newLandformAction(landscape.Dunes, "Dunes", newReliefParam("dunes", 8), Command{Usage: "dunes WORLD --area A", Short: "Heap up dunes of sand"}),
		newLandformAction(landscape.Volcano, "Volcano", newPeakParam("rim", 60), Command{Usage: "volcano WORLD --area A", Short: "Raise a volcano, with magma in its crater"}),
		newLandformAction(landscape.Island, "Island", newPeakParam("island", 26), Command{Usage: "island WORLD --area A", Short: "Raise an island with a beach from the sea"}),
	},
}

const pathHint = "Click along its way. Drag a point to move it; the right button removes one."

func newWidthParam(defaultValue int) Number {
	return Number{ParamInfo: ParamInfo{Key: "width", Label: "Width", Help: "its width in `BLOCKS`"}, Default: defaultValue, Min: 1, Max: landscape.MaxWidth, Curve: 1.5}
}

var riverWidth, roadWidth = newWidthParam(7), newWidthParam(3)

var riverTool = &Tool{
	ID: "river", Name: "River", Key: 'q', PlanInput: PathInput, Hint: pathHint,
	Footnote: "Start at the source, high up, and end in the sea or a lake.",
	Actions: []*Action{{
		Command: Command{
			Usage: "river WORLD --through X,Z --through X,Z", Short: "Make a river, from its source",
			Long: `Make a river, from its source.

It cuts a valley, and only ever runs downhill. It joins a sea or a lake that
lies within 32 blocks of its last point, or else ends in a pond.`,
			Example: "river MyWorld.scworld --through 200,150 --through 160,60 --through 90,-40 --width 8",
		},
		Params: []Param{riverWidth, SeedParam, NaturalCover, KeepPlants, Protect}, HardEdged: true,
		Build: func(inv Invocation) (tools.Operation, error) {
			return tools.River{Waypoints: inv.ControlPoints, Width: riverWidth.Get(inv.Values), Seed: SeedParam.Get(inv.Values), TerrainOptions: inv.TerrainOptions()}, nil
		},
		NoChangeHint: "There is water all along that course already.",
	}},
}

var roadBlock = Block{
	ParamInfo: ParamInfo{Key: "block", Transient: true, Optional: true, Help: "the paving (default: cobblestone)"},
	Default:   voxel.Cobblestone, Filter: surfaceBlock.Filter,
}

var roadTool = &Tool{
	ID: "road", Name: "Road", PlanInput: PathInput, Hint: pathHint,
	Actions: []*Action{{
		Command: Command{
			Usage: "road WORLD --through X,Z --through X,Z", Short: "Lay a road that a player can walk",
			Long: `Lay a road that a player can walk.

It has slabs on its slopes, cuttings and banks, and wooden bridges over water
and deep valleys.`,
			Example: "road MyWorld.scworld --through 0,0 --through 80,30 --through 200,20 --block gravel",
		},
		Params: []Param{roadBlock, roadWidth, NaturalCover, KeepPlants, Protect}, HardEdged: true,
		Build: func(inv Invocation) (tools.Operation, error) {
			op := tools.Road{Waypoints: inv.ControlPoints, Width: roadWidth.Get(inv.Values), Block: voxel.NewMix(roadBlock.Default.Cell()), TerrainOptions: inv.TerrainOptions()}
			if roadBlock.IsSet(inv.Values) {
				op.Block = roadBlock.Get(inv.Values)
			}
			return op, nil
		},
		NoChangeHint: "That road is there already.",
	}},
}
