package spec

import (
	"terrace/tools"
	"terrace/voxel"
)

func getLayerAboveGround(env Environment) tools.Range {
	return tools.Range{Low: env.GroundY + 1, High: env.GroundY + 1}
}

var (
	fillBlock = Block{ParamInfo: ParamInfo{Key: "block", Pickable: true, Transient: true, Help: "what to fill with", Required: true}, Default: voxel.Cobblestone}
	oldBlock  = Block{ParamInfo: ParamInfo{Key: "from", Transient: true, Help: "what to replace", Required: true}, Default: voxel.Granite, IsPattern: true}
	newBlock  = Block{ParamInfo: ParamInfo{Key: "block", Label: "becomes", Flag: "to", Transient: true, Help: "what to put there", Required: true}, Default: voxel.Cobblestone}

	fillHeights  = Pair{ParamInfo: ParamInfo{Key: "heights", Transient: true, Help: "the lowest and highest layer", Required: true}, Syntax: "Y1,Y2", DefaultFunc: getLayerAboveGround}
	clearHeights = Pair{ParamInfo: ParamInfo{Key: "heights", Transient: true, Help: "the lowest and highest layer (default: all)"}, Syntax: "Y1,Y2", DefaultFunc: getLayerAboveGround}
	// replaceHeights has its own key because it defaults to the full height range, which would be destructive for
	// Fill.
	replaceHeights = Pair{
		ParamInfo: ParamInfo{Key: "replaceHeights", Flag: "heights", Transient: true, Help: clearHeights.Help}, Syntax: "Y1,Y2",
		DefaultFunc: func(env Environment) tools.Range { return tools.WorldHeightRange(env.World) },
	}
)

var blocksTool = &Tool{
	ID: "blocks", Name: "Fill, replace", Key: 'b', Hint: "Changes every block between two heights. Drag, or select first.",
	Footnote: "Changes under the ground do not show from above. Look below shows them.",
	Actions: []*Action{{
		Label:   "Fill with a block",
		Command: Command{Usage: "fill WORLD --block NAME --heights Y1,Y2", Short: "Fill a range of heights with a block"},
		Params:  []Param{fillBlock, fillHeights, Protect}, HardEdged: true,
		Build: func(inv Invocation) (tools.Operation, error) {
			op := tools.Fill{Block: fillBlock.Get(inv.Values), Heights: fillHeights.Heights(inv), TerrainOptions: inv.TerrainOptions()}
			if inv.Inverted {
				op.Block = voxel.Mix{}
			}
			return op, nil
		},
		NoChangeHint: "Those heights hold that block already. Try other heights.",
	}, {
		Label:   "Replace a block",
		Command: Command{Usage: "replace WORLD --from NAME --to NAME", Short: "Replace one block by another, in builds too"},
		Params:  []Param{oldBlock, newBlock, replaceHeights}, HardEdged: true,
		Build: func(inv Invocation) (tools.Operation, error) {
			op := tools.Replace{From: oldBlock.Get(inv.Values)[0].Cell, To: newBlock.Get(inv.Values), Heights: replaceHeights.Heights(inv)}
			if inv.Inverted {
				op.From, op.To = op.To[0].Cell, voxel.NewMix(op.From)
			}
			return op, nil
		},
		NoChangeHint: "There is no such block between those heights. Count the blocks to see what is there.",
	}, {
		Label:   "Clear to void",
		Command: Command{Usage: "clear WORLD", Short: "Clear a range of heights to void"},
		Params:  []Param{clearHeights, Protect}, HardEdged: true,
		Build: func(inv Invocation) (tools.Operation, error) {
			return tools.Fill{Heights: clearHeights.Heights(inv), TerrainOptions: inv.TerrainOptions()}, nil
		},
		NoChangeHint: "There is only air between those heights. Try lower ones.",
	}},
	Pick: func(v Values, sample ColumnSample) {
		if sample.Top.ID() != voxel.Furniture { // the panel cannot select a furniture design
			fillBlock.Set(v, voxel.NewMix(sample.Top))
		}
	},
}
