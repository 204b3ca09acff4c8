package spec

import "terrace/tools"

// Parameters of every tool with DrawsLine set.
var (
	// From and To are the endpoints of the drag.
	From = Pair{ParamInfo: ParamInfo{Key: "from", Transient: true, Help: "one end", Required: true}, Syntax: "X,Z"}
	To   = Pair{ParamInfo: ParamInfo{Key: "to", Transient: true, Help: "the other end", Required: true}, Syntax: "X,Z"}
	// BlendWidth is the width of the blended border beside the line, in blocks.
	BlendWidth = Number{ParamInfo: ParamInfo{Key: "rim", Label: "Blended rim, blocks"}, Default: 5, Max: tools.MaxBlend / 2}
	// OnSelection applies the tool to the whole selection. The line then defines only the slope.
	OnSelection = Switch{ParamInfo: ParamInfo{Key: "onSelection", Label: "Tilt the whole selection", Transient: true}}
)

var (
	rampHeights = Pair{ParamInfo: ParamInfo{Key: "heights", Transient: true, Help: "the heights of the two ends (default: the ground there)"}, Syntax: "Y1,Y2"}
	rampWidth   = Number{
		ParamInfo: ParamInfo{Key: "width", Label: "Width", Help: "the strip's width in `BLOCKS`"},
		Default:   5, Min: 1, Max: 128, Curve: 2,
	}
)

var rampTool = &Tool{
	ID: "ramp", Name: "Ramp", Key: 'a', DrawsLine: true, Hint: "Drag from one place to another for an even slope between them.",
	Actions: []*Action{{
		Command: Command{
			Usage: "ramp WORLD --from X,Z --to X,Z", Short: "Make an even slope between two points",
			Long:    "Make an even slope between two points: a strip of some width or, with --area, the whole area.",
			Example: "ramp MyWorld.scworld --from 0,0 --to 60,20 --width 5 --blend 4",
		},
		Params: []Param{From, To, rampHeights, rampWidth, BlendWidth, NaturalCover, keepPlantsDefaultOff, Protect, OnSelection},
		Build:  func(inv Invocation) (tools.Operation, error) { return buildRamp(inv), nil },
		Area: func(inv Invocation) (tools.Selection, error) {
			return buildRamp(inv).SelectStrip(rampWidth.Get(inv.Values))
		},
		NoChangeHint: "The land has that slope already. Try two ends at different heights.",
	}},
}

func buildRamp(inv Invocation) tools.Ramp {
	op := tools.Ramp{From: From.Column(inv.Values), To: To.Column(inv.Values), TerrainOptions: inv.TerrainOptions()}
	if rampHeights.IsSet(inv.Values) {
		first, second := rampHeights.Get(inv.Values)
		op.Heights = &[2]int{first, second}
	}
	return op
}
