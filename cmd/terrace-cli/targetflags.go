package main

import (
	"github.com/spf13/cobra"

	"terrace/exchange/heightmap"
	"terrace/tools"
	"terrace/tools/landscape"
	"terrace/tools/parse"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/world"
)

// controlPointsFlag is the value of --through. Each occurrence appends a point.
type controlPointsFlag struct{ points []voxel.ColumnPos }

func (f *controlPointsFlag) Type() string   { return "X,Z" }
func (f *controlPointsFlag) String() string { return "" }

func (f *controlPointsFlag) Set(text string) error {
	n, err := parse.ParseCoordinates(text, f.Type())
	if err == nil {
		f.points = append(f.points, voxel.ColumnPos{X: n[0], Z: n[1]})
	}
	return err
}

// targetFlags holds the flags that select where a tool applies: a path or an area.
type targetFlags struct {
	action        *spec.Action
	controlPoints controlPointsFlag
	area          *areaFlag // nil for a tool that takes a path
	blendWidth    int
	shapePath     string
	buildMask     func(*world.World) (tools.Mask, error)
}

func addTargetFlags(cmd *cobra.Command, tool *spec.Tool, action *spec.Action) *targetFlags {
	f := &targetFlags{action: action}
	if tool.PlanInput == spec.PathInput {
		cmd.Flags().Var(&f.controlPoints, "through", "a point on its way; give two or more, in order")
		markFlagsRequired(cmd, "through")
		return f
	}
	f.area = addAreaFlag(cmd)
	if tool.PlanInput == spec.AreaInput {
		markAreaRequired(cmd)
	} else {
		cmd.Flags().StringVar(&f.shapePath, "shape", "", "stretch a grey `PICTURE` over the area, as a brush: white is full strength, black none")
	}
	if !action.HardEdged {
		addIntFlag(cmd, &f.blendWidth, "blend", "fade the effect over a rim of this many `BLOCKS` outside the area")
	}
	f.buildMask = addMaskFlags(cmd)
	return f
}

// validate returns an error if the area or the control points are invalid. It needs no open world.
func (f *targetFlags) validate() error {
	if f.area != nil {
		return f.area.validate()
	}
	if err := landscape.ValidateControlPoints(f.controlPoints.points); err != nil {
		return usageError{err}
	}
	return nil
}

func (f *targetFlags) resolveTarget(invocation spec.Invocation) (selection tools.Selection, options tools.Options, err error) {
	if f.area == nil {
		return selection, options, nil
	}
	options.Blend = f.blendWidth
	if f.shapePath != "" {
		if options.Shape, err = heightmap.ReadBrushShape(f.shapePath); err != nil {
			return selection, options, err
		}
	}
	if options.Mask, err = f.buildMask(invocation.World); err != nil {
		return selection, options, err
	}
	if f.action.Area != nil && f.area.Empty() {
		selection, err = f.action.Area(invocation)
	} else {
		selection, err = f.area.resolveSelection(invocation.World)
	}
	return selection, options, err
}
