package spec

import (
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
)

// plantAliases maps the name of a plant kind to its other spellings on the command line.
var plantAliases = map[string][]string{
	"grass": {"tall_grass"}, "flowers": {"flower"}, "crops": {"crop"}, "pumpkins": {"pumpkin"}, "cactus": {"cacti"}, "sea_life": {"sea"},
}

func listPlantOptions() []Option {
	options := []Option{{Keyword: "auto", Label: "What suits the climate"}}
	for _, kind := range tools.PlantKinds()[1:] {
		options = append(options, Option{
			Keyword: kind.Name, Aliases: plantAliases[kind.Name], Label: message.FromName(kind.Name).String(),
			IsAvailable: func(v voxel.Version) bool { return kind.IsAvailable(voxel.NewCatalogue(v)) },
		})
	}
	return options
}

var (
	plantKind    = Choice{ParamInfo: ParamInfo{Key: "plant", Flag: "kind", Transient: true, Help: "auto suits the climate"}, Options: listPlantOptions()}
	plantDensity = Number{
		ParamInfo: ParamInfo{Key: "plantDensity", Flag: "density", Label: "Density, %", Help: "from 1 to 100; with --kind auto, 30 is the game's own"},
		// The default exceeds the natural density, so that the brush has an effect on generated terrain.
		Default: 50, Min: 1, Max: 100,
	}
)

var plantsAction = &Action{
	Label: "Plants: grass, flowers…",
	Command: Command{
		Usage: "plants WORLD [--kind NAME] [--density N]", Short: "Add grass, flowers, crops, cactus, pumpkins or sea life",
		Long: `Add grass, flowers, crops, cactus, pumpkins or sea life.

Each goes only where the game keeps it, and never on or under a build. Plants
that are there already stay and count towards the density, so a second run adds
nothing. For trees, use plant.`,
		Example: "plants MyWorld.scworld --area 0,0,99,99\nplants MyWorld.scworld --area 0,0,19,19 --kind flowers --density 80",
	},
	Params: []Param{plantKind, plantDensity},
	Build: func(inv Invocation) (tools.Operation, error) {
		kind := tools.PlantKinds()[plantKind.Get(inv.Values)]
		if inv.Inverted {
			return tools.ClearPlants{Kind: kind}, nil
		}
		return tools.AddPlants{Kind: kind, Density: plantDensity.Get(inv.Values)}, nil
	},
	NoChangeHint: "The land has as many plants as this density gives. Try a higher density or another kind.",
}
