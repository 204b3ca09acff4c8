package main

import (
	"cmp"
	"maps"
	"strings"

	"github.com/spf13/cobra"

	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/world"
)

// newToolCommands returns a command for each action that has a Usage, of the tools that filter accepts.
func newToolCommands(c *console, filter func(*spec.Tool) bool) (commands []*cobra.Command) {
	for _, tool := range spec.All() {
		for _, action := range tool.Actions {
			if filter(tool) && action.Command.Usage != "" {
				commands = append(commands, newToolCommand(c, tool, action))
			}
		}
	}
	return commands
}

func newToolCommand(c *console, tool *spec.Tool, action *spec.Action) *cobra.Command {
	help := action.Command
	cmd := &cobra.Command{Use: help.Usage, Short: help.Short, Long: help.Long, Args: requireWorldArg}
	for line := range strings.Lines(help.Example) {
		cmd.Example += "  terrace-cli " + line
	}
	params, target := addParamFlags(cmd, action.Params...), addTargetFlags(cmd, tool, action)
	unsaved, save := addUnsavedFlag(cmd, "predict"), addSaveFlags(cmd)
	save.noChangeHint = action.NoChangeHint
	applyTool := func(w *world.World) (result tools.Result, err error) {
		invocation, err := params.buildInvocation(w)
		if err != nil {
			return result, err
		}
		invocation.ControlPoints = target.controlPoints.points
		op, err := action.Build(invocation)
		if err != nil {
			return result, usageError{err}
		}
		selection, options, err := target.resolveTarget(invocation)
		if err != nil {
			return result, err
		}
		options.SavedOnly, options.Progress = !unsaved.isPredict(), c.newProgress(op.Name())
		return tools.Apply(cmd.Context(), w, op, selection, options)
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := target.validate(); err != nil {
			return err
		}
		return c.runTerrainEdit(cmd, args[0], save, applyTool)
	}
	return cmd
}

// paramFlags binds spec parameters to flags.
type paramFlags struct {
	cmd *cobra.Command
	// defaults holds the values of the parameters that have no flag.
	defaults spec.Values
	readers  []func(spec.Values, *world.World) error
}

func addParamFlags(cmd *cobra.Command, params ...spec.Param) *paramFlags {
	f := &paramFlags{cmd: cmd, defaults: spec.Values{}}
	for _, param := range params {
		f.addParam(param)
	}
	return f
}

// buildInvocation returns the invocation on w that the parsed flags specify.
func (f *paramFlags) buildInvocation(w *world.World) (spec.Invocation, error) {
	invocation := spec.Invocation{Values: maps.Clone(f.defaults), World: w}
	for _, readValue := range f.readers {
		if err := readValue(invocation.Values, w); err != nil {
			return invocation, err
		}
	}
	return invocation, nil
}

// terrainOptions returns the terrain options that the flags specify. The flags must not include a spec.Block.
func (f *paramFlags) terrainOptions() tools.TerrainOptions {
	invocation, _ := f.buildInvocation(nil) // only a spec.Block needs the world or can fail
	return invocation.TerrainOptions()
}

func (f *paramFlags) addParam(param spec.Param) {
	info := param.Metadata()
	if info.Help == "" {
		if !info.Optional {
			f.defaults[info.Key] = getFlagDefault(param)
		}
		return
	}
	name := cmp.Or(info.Flag, info.Key)
	readValue := f.addFlag(param, name)
	f.readers = append(f.readers, func(v spec.Values, w *world.World) error {
		if (info.Optional || overridesSwitch(param)) && !f.cmd.Flags().Changed(name) {
			return nil
		}
		return readValue(v, w)
	})
	if info.Required {
		markFlagsRequired(f.cmd, name)
	}
	for _, excludedFlag := range info.Excludes {
		f.cmd.MarkFlagsMutuallyExclusive(name, excludedFlag)
	}
}

// overridesSwitch reports whether param is a number that applies only if its flag is given.
func overridesSwitch(param spec.Param) bool {
	number, isNumber := param.(spec.Number)
	return isNumber && number.ClearsSwitch != ""
}

func getFlagDefault(param spec.Param) int {
	info := param.Metadata()
	numberParam, isNumber := param.(spec.Number)
	switchParam, isSwitch := param.(spec.Switch)
	switch {
	case info.Required, info.Optional, overridesSwitch(param):
	case isNumber:
		return numberParam.Default
	case isSwitch && switchParam.Default:
		return 1
	}
	return 0
}

// addFlag adds the flag for param, and returns a function that stores its parsed value.
func (f *paramFlags) addFlag(param spec.Param, name string) func(spec.Values, *world.World) error {
	info, value := param.Metadata(), getFlagDefault(param)
	var getValue func() int
	switch p := param.(type) {
	case spec.Block:
		return f.addBlock(p, name)
	case spec.Pair:
		flag := addTupleFlag(f.cmd, name, p.Syntax, info.Help)
		return func(v spec.Values, _ *world.World) error {
			if flag.values != nil {
				p.Set(v, flag.values[0], flag.values[1])
			}
			return nil
		}
	case spec.Number:
		flag := addIntFlag(f.cmd, &value, name, info.Help)
		flag.isSeed = p.IsSeed
		return func(v spec.Values, _ *world.World) error {
			p.Set(v, value)
			return nil
		}
	case spec.Choice:
		flag := f.addChoice(info, name, p.Keywords(), value)
		flag.resolveAlias, getValue = p.ResolveAlias, flag.index
	case spec.Switch:
		getValue = f.addSwitch(p, name, value)
	}
	return func(v spec.Values, _ *world.World) error {
		v[info.Key] = getValue()
		return nil
	}
}

func (f *paramFlags) addBlock(p spec.Block, name string) func(spec.Values, *world.World) error {
	if !p.IsPattern {
		flag := addMixFlag(f.cmd, name, p.Help)
		return func(v spec.Values, w *world.World) error {
			mix, err := flag.parseForWorld(w)
			p.Set(v, mix)
			return err
		}
	}
	flag := addBlockFlag(f.cmd, name, p.Help)
	flag.allowUnknown = true
	return func(v spec.Values, w *world.World) error {
		cell, err := flag.parseForWorld(w)
		p.Set(v, voxel.NewMix(cell))
		return err
	}
}

func (f *paramFlags) addChoice(info spec.ParamInfo, name string, keywords []string, defaultIndex int) *choiceFlag {
	flag := addChoiceFlag(f.cmd, name, info.Help, keywords...)
	flag.value = keywords[defaultIndex]
	f.cmd.Flag(name).DefValue = keywords[defaultIndex]
	if info.Optional {
		f.cmd.Flag(name).DefValue = ""
	}
	return flag
}

func (f *paramFlags) addSwitch(p spec.Switch, name string, defaultValue int) func() int {
	if p.On != "" {
		return f.addChoice(p.ParamInfo, name, []string{p.Off, p.On}, defaultValue).index
	}
	isEnabled := f.cmd.Flags().Bool(name, defaultValue != 0, p.Help)
	return func() int {
		if *isEnabled {
			return 1
		}
		return 0
	}
}
