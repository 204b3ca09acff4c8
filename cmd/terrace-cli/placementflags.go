package main

import (
	"github.com/spf13/cobra"

	"terrace/tools"
	"terrace/tools/spec"
)

// voidGroundY is the ground height on which a clip is seated where the world has no ground.
const voidGroundY = 64

// facingKeywords is in the order of clockwise quarter turns.
var facingKeywords = []string{"south", "west", "north", "east"}

// placementFlags holds the flags of every command that pastes a clip. They are added in two steps, because the help
// lists a command's own flags between them.
type placementFlags struct {
	origin         *tupleFlag
	terrainOptions *paramFlags
	unsaved        unsavedFlag
	save           *saveFlags
}

func (f *placementFlags) addOriginFlag(cmd *cobra.Command) {
	f.origin = addTupleFlag(cmd, "at", "X,Z|X,Y,Z", "where the lowest corner goes; without Y it is seated on the ground")
	markFlagsRequired(cmd, "at")
}

func (f *placementFlags) addEditFlags(cmd *cobra.Command) {
	f.terrainOptions, f.unsaved, f.save = addParamFlags(cmd, spec.Protect), addUnsavedFlag(cmd, "predict"), addSaveFlags(cmd)
}

// placeClip returns the paste of clip at --at, after turnCount clockwise quarter turns.
func (f *placementFlags) placeClip(clip tools.Clip, turnCount int) tools.Paste {
	for range turnCount % 4 {
		clip = clip.Rotate()
	}
	op := tools.Paste{Clip: clip, Position: f.origin.toBlockPos(), TerrainOptions: f.terrainOptions.terrainOptions()}
	if op.IsSeated = len(f.origin.values) == 2; op.IsSeated {
		op.Position.Y = voidGroundY
	}
	return op
}

func (f *placementFlags) buildOptions(c *console) tools.Options {
	return tools.Options{SavedOnly: !f.unsaved.isPredict(), Progress: c.newProgress("Pasting")}
}
