// Package spec declares each tool's parameters and actions. The GUI panels, the CLI commands and the test cases
// are generated from them.
//
// Names, labels and hints are English strings, which also serve as translation keys.
package spec

import (
	"slices"

	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// All returns the tools in toolbox order.
func All() []*Tool {
	return []*Tool{
		flattenTool, raiseTool, smoothTool, roughenTool, erodeTool, rampTool,
		mountainsTool, riverTool, roadTool,
		surfaceTool, waterTool, treesTool, restoreNatureTool,
		climateTool, temperatureTool, humidityTool,
		blocksTool,
	}
}

// Tool describes a toolbox entry that edits the world.
type Tool struct {
	// ID is the name of the tool's icon and the key of its settings.
	ID         string
	Name, Hint string
	// Key is the keyboard shortcut, or 0 for none.
	Key rune
	// Footnote is displayed below the tool's options.
	Footnote string
	// Layer is the name of the map layer that displays the tool's effect, or empty for the terrain layer.
	Layer string
	// Softness is the default width of the brush's soft edge, in percent of its radius. 0 selects 40.
	Softness int
	// Accumulates is true if the brush applies again where a stroke overlaps itself.
	Accumulates bool
	// DrawsLine is true if the tool works between the endpoints of a drag instead of as a brush.
	DrawsLine bool
	// PlanInput is nonzero if the tool previews its result and applies it only on confirmation.
	PlanInput PlanInput
	// NeedsExactTerrain is true if the tool requires an exact prediction of the seed's terrain.
	NeedsExactTerrain bool
	// Actions has at least one element. If it has several, the user selects one by its label.
	Actions []*Action
	// Pick, if not nil, sets the tool's values from a column that the user picked on the map.
	Pick func(Values, ColumnSample)
	// BeginStroke, if not nil, adjusts values for a stroke whose first column is startSample. It reports whether
	// values depends on startSample.
	BeginStroke func(values Values, startSample ColumnSample, isInverted bool) (usesStart bool)
}

// PlanInput is the kind of input from which a tool computes its preview.
type PlanInput int

// PlanInput values. The zero value means that the tool has no preview.
const (
	AreaInput PlanInput = iota + 1
	PathInput
)

// IsBrush reports whether t is applied by brush strokes.
func (t *Tool) IsBrush() bool { return !t.DrawsLine && t.PlanInput == 0 }

// Choices returns the parameters that select the tool's mode: the action choice if t has several actions, and
// otherwise its labeled [Choice] parameters.
func (t *Tool) Choices() (choices []Choice) {
	if len(t.Actions) > 1 {
		return []Choice{t.ActionChoice()}
	}
	for _, param := range t.Params() {
		if choice, isChoice := param.(Choice); isChoice && choice.Options[0].Label != "" {
			choices = append(choices, choice)
		}
	}
	return choices
}

// Action is one mode of a tool.
type Action struct {
	Label   string
	Command Command
	// Params lists the action's parameters. Within one tool, parameters with the same key share a value.
	Params []Param
	// Build creates the operation. It may be called on any goroutine.
	Build func(Invocation) (tools.Operation, error)
	// HardEdged is true if the operation does not support a blended border.
	HardEdged bool
	// Area, if not nil, returns the columns to edit when the user has no selection.
	Area func(Invocation) (tools.Selection, error)
	// NoChangeHint is displayed when the operation changes nothing. It gives the likely cause and a remedy.
	NoChangeHint string
}

// HasParam reports whether a has a parameter with the key of param.
func (a *Action) HasParam(param Param) bool {
	return slices.ContainsFunc(a.Params, func(other Param) bool { return other.Metadata().Key == param.Metadata().Key })
}

// Command is the CLI help of an action. An action with an empty Usage has no command.
type Command struct{ Usage, Short, Long, Example string }

// Invocation holds the inputs of [Action.Build].
type Invocation struct {
	Values
	World *world.World
	// Inverted is true for the right mouse button, which selects the inverse operation.
	Inverted bool
	// ControlPoints is the path of a tool whose PlanInput is [PathInput].
	ControlPoints []voxel.ColumnPos
}

// ColumnSample is the state of one column of the map.
type ColumnSample struct {
	// GroundY is the y of the highest ground block, or -1 if there is none.
	GroundY int
	// Top is the highest block. Floor is the highest block that is ground or an opaque crafted block.
	Top, Floor voxel.Cell
	Climate    voxel.Climate
}

// Environment is the world state on which default parameter values depend.
type Environment struct {
	World *world.World
	// GroundY is the y of the ground at the player's position.
	GroundY int
}

const actionKey = "action"

// ActionChoice returns the parameter that selects one of t.Actions.
func (t *Tool) ActionChoice() Choice {
	choice := Choice{ParamInfo: ParamInfo{Key: actionKey, Transient: true}, Horizontal: len(t.Actions) == 2 || t.PlanInput == AreaInput}
	for _, action := range t.Actions {
		choice.Options = append(choice.Options, Option{Label: action.Label})
	}
	return choice
}

// Action returns the action that v selects.
func (t *Tool) Action(v Values) *Action { return t.Actions[t.ActionChoice().Get(v)] }

// Params returns the action choice, the brush parameters and the parameters of every action. Keys may repeat.
func (t *Tool) Params() []Param {
	params := []Param{t.ActionChoice(), Strength, t.SoftEdge()}
	if t.PlanInput == AreaInput {
		params = append(params, PaintRadius)
	}
	for _, action := range t.Actions {
		params = append(params, action.Params...)
	}
	return params
}
