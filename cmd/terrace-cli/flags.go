package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"terrace/tools"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// choiceFlag is a flag whose value is one of keywords.
type choiceFlag struct {
	value    string
	keywords []string
	// resolveAlias, if not nil, maps an alias to an element of keywords.
	resolveAlias func(word string) (string, bool)
	// alias is the text that the user gave, if resolveAlias recognized it.
	alias string
}

func (c *choiceFlag) String() string { return c.value }
func (c *choiceFlag) Type() string   { return strings.Join(c.keywords, "|") }

func (c *choiceFlag) index() int { return slices.Index(c.keywords, c.value) }

func (c *choiceFlag) Set(text string) error {
	if c.resolveAlias != nil {
		if word, isAlias := c.resolveAlias(strings.TrimSpace(text)); isAlias {
			c.alias, text = strings.TrimSpace(text), word
		}
	}
	i, err := parse.ParseChoice(text, c.keywords)
	if err == nil {
		c.value = c.keywords[i]
	}
	return err
}

// addChoiceFlag adds a flag whose default is keywords[0].
func addChoiceFlag(cmd *cobra.Command, name, usage string, keywords ...string) *choiceFlag {
	c := &choiceFlag{value: keywords[0], keywords: keywords}
	cmd.Flags().Var(c, name, usage)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(keywords, cobra.ShellCompDirectiveNoFileComp)) // cannot fail: the flag exists
	return c
}

func markFlagsRequired(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		_ = cmd.MarkFlagRequired(name) // fails only for an undefined flag
		cmd.Flag(name).Usage += " (required)"
	}
}

// intFlag is a flag whose value is one integer.
type intFlag struct {
	value    *int
	isSeed   bool // non-numeric text is hashed to a seed
	maxValue int  // if nonzero, the value must be in [0, maxValue]
}

// addIntFlag adds a flag that is stored in *value, whose current content is the default.
func addIntFlag(cmd *cobra.Command, value *int, name, usage string) *intFlag {
	f := &intFlag{value: value}
	cmd.Flags().Var(f, name, usage)
	return f
}

func (f *intFlag) Type() string   { return "int" }
func (f *intFlag) String() string { return strconv.Itoa(*f.value) }

func (f *intFlag) Set(text string) error {
	n, err := parse.ParsePercent(text)
	switch {
	case err != nil && f.isSeed:
		n = int(gamestate.ParseSeed(text))
	case err != nil:
		return err
	case f.maxValue != 0 && (n < 0 || n > f.maxValue):
		return fmt.Errorf("it must be from 0 to %d", f.maxValue)
	}
	*f.value = n
	return nil
}

// tupleFlag is a flag whose value is a fixed number of integers. values is nil if the flag was omitted.
type tupleFlag struct {
	syntax string // "|" separates alternatives
	values []int
}

func addTupleFlag(cmd *cobra.Command, name, syntax, usage string) *tupleFlag {
	f := &tupleFlag{syntax: syntax}
	cmd.Flags().Var(f, name, usage)
	return f
}

func (f *tupleFlag) Type() string   { return f.syntax }
func (f *tupleFlag) String() string { return strings.Trim(fmt.Sprint(f.values), "[]") }

func (f *tupleFlag) Set(text string) (err error) {
	f.values, err = parse.ParseCoordinates(text, strings.Split(f.syntax, "|")...)
	return err
}

func (f *tupleFlag) toColumnPos() voxel.ColumnPos {
	return voxel.ColumnPos{X: f.values[0], Z: f.values[len(f.values)-1]}
}

func (f *tupleFlag) toBlockPos() voxel.BlockPos { return f.toColumnPos().At(f.values[1]) }

// toRange returns the two values as an ascending range, or nil if the flag was omitted.
func (f *tupleFlag) toRange() *tools.Range {
	if f.values == nil {
		return nil
	}
	return &tools.Range{Low: slices.Min(f.values), High: slices.Max(f.values)}
}

// addHeightsFlag adds --heights and returns its getter. The default is the world's full height range.
func addHeightsFlag(cmd *cobra.Command) func(*world.World) tools.Range {
	heights := addTupleFlag(cmd, "heights", "Y1,Y2", "the lowest and highest layer (default: all)")
	return func(w *world.World) tools.Range { return *cmp.Or(heights.toRange(), new(tools.WorldHeightRange(w))) }
}

// areaFlag is the value of --area. Area is empty if the flag was omitted.
type areaFlag struct{ voxel.Area }

func (a *areaFlag) Type() string { return "X1,Z1,X2,Z2" }

func (a *areaFlag) String() string {
	if a.Empty() {
		return ""
	}
	return a.Area.String()
}

func (a *areaFlag) Set(text string) error {
	n, err := parse.ParseCoordinates(text, a.Type())
	if err == nil {
		a.Area = voxel.NewArea(voxel.ColumnPos{X: n[0], Z: n[1]}, voxel.ColumnPos{X: n[2], Z: n[3]})
	}
	return err
}

func addAreaFlag(cmd *cobra.Command) *areaFlag {
	a := new(areaFlag)
	cmd.Flags().Var(a, "area", "two corners in blocks, both included (default: the saved chunks)")
	return a
}

func markAreaRequired(cmd *cobra.Command) {
	cmd.Flag("area").Usage = "two corners in blocks, both included"
	markFlagsRequired(cmd, "area")
}

var errNoChunks = errors.New("the world has no saved chunks, because nothing in it has been changed yet; choose a place with --area X1,Z1,X2,Z2")

// validate returns an error if the area exceeds the size limit. It needs no open world.
func (a *areaFlag) validate() error {
	if err := tools.CheckSize(a.Area); err != nil {
		return fmt.Errorf("%w, with a smaller --area", err)
	}
	return nil
}

// includes reports whether pos is in the area, or the flag was omitted.
func (a *areaFlag) includes(pos voxel.ColumnPos) bool { return a.Empty() || a.Contains(pos) }

// resolveSelection returns the area, or the saved chunks of w if the flag was omitted.
func (a *areaFlag) resolveSelection(w *world.World) (tools.Selection, error) {
	if !a.Empty() {
		return tools.SelectArea(a.Area)
	}
	chunks := w.Chunks()
	if len(chunks) == 0 {
		return tools.Selection{}, errNoChunks
	}
	return tools.SelectChunks(chunks), nil
}

// resolveBounds returns the area, or the bounding box of the saved chunks of w if the flag was omitted.
func (a *areaFlag) resolveBounds(w *world.World) (voxel.Area, error) {
	if area := cmp.Or(a.Area, voxel.ComputeBounds(w.Chunks())); !area.Empty() {
		return area, nil
	}
	return voxel.Area{}, errNoChunks
}
