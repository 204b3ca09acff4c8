package spec

import (
	"cmp"

	"terrace/tools"
)

// Parameters shared by several tools. Each tool stores its own value.
var (
	// Protect excludes columns with player builds from an edit.
	Protect = Switch{
		ParamInfo: ParamInfo{Key: "builds", Label: "Protect builds", Transient: true, Help: "keep leaves columns with something built in them alone"},
		Default:   true, Off: "clear", On: "keep",
	}
	// KeepPlants moves vegetation with the ground. keepPlantsDefaultOff is its variant for tools that prepare a
	// building site.
	KeepPlants = Switch{
		ParamInfo: ParamInfo{Key: "vegetation", Label: "Keep trees and plants", Help: "keep moves trees and plants with the ground; clear removes them whole"},
		Default:   true, Off: "clear", On: "keep",
	}
	keepPlantsDefaultOff = Switch{ParamInfo: KeepPlants.ParamInfo, Off: "clear", On: "keep"}

	// NaturalCover resurfaces moved ground according to its new height and slope.
	NaturalCover = Switch{
		ParamInfo: ParamInfo{Key: "cover", Label: "Natural cover", Help: "natural gives moved ground rock, snow or sand as the game would; same keeps the kind that it had"},
		Default:   true, Off: "same", On: "natural",
	}

	// Strength is the brush strength in percent.
	Strength = Number{ParamInfo: ParamInfo{Key: "strength", Label: "Strength, %"}, Default: 100, Min: 1, Max: 100}
)

// SoftEdge returns the parameter for the width of the brush's soft edge, in percent.
func (t *Tool) SoftEdge() Number {
	return Number{ParamInfo: ParamInfo{Key: "softness", Label: "Soft edge, %"}, Default: cmp.Or(t.Softness, 40), Max: 100}
}

func newSeedParam(help string) Number {
	return Number{ParamInfo: ParamInfo{Key: "seed", Help: help, Transient: true}, IsSeed: true}
}

// TerrainOptions converts the shared switches in v. Builds are protected if Protect is unset.
func (v Values) TerrainOptions() tools.TerrainOptions {
	return tools.TerrainOptions{KeepVegetation: KeepPlants.Get(v), ClearBuilds: Protect.IsSet(v) && !Protect.Get(v), NaturalCover: NaturalCover.Get(v)}
}
