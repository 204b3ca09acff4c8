package spec

import (
	"strconv"

	"terrace/tools"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/world"
)

// Values maps parameter keys to values. A [Switch] is stored as 0 or 1, a [Choice] as an index and a [Block] as
// cells and weights. A missing key means that the parameter is unset.
type Values map[string]int

// Param is a [Number], [Switch], [Choice], [Block] or [Pair].
type Param interface {
	Metadata() ParamInfo
	// Reset stores the parameter's GUI default in the given Values.
	Reset(Values, Environment)
}

// ParamInfo holds the fields common to all parameter types.
type ParamInfo struct {
	Key string
	// Label is the caption of the GUI control. A Number without one has no control.
	Label string
	// IsVisible, if not nil, reports whether the control is displayed for the current values.
	IsVisible func(Values) bool
	// Pickable adds a button below the control that picks the value from the map.
	Pickable bool
	// Transient excludes the value from the saved settings, because it is specific to a world or is destructive.
	Transient bool

	// Help is the usage text of the CLI flag, with the value's placeholder in backquotes. If it is empty there is
	// no flag.
	Help string
	// Flag is the name of the CLI flag. It defaults to Key.
	Flag string
	// Required makes the flag mandatory. Optional leaves the parameter unset, instead of at its default, if the
	// flag is omitted.
	Required, Optional bool
	// Excludes lists the flags that are mutually exclusive with this one.
	Excludes []string
}

// Metadata implements [Param].
func (i ParamInfo) Metadata() ParamInfo { return i }

// IsSet reports whether v has a value for the parameter.
func (i ParamInfo) IsSet(v Values) bool {
	_, isSet := v[i.Key]
	return isSet
}

// Number is an integer parameter. Min and Max limit only the GUI control; the operation validates the value
// itself.
type Number struct {
	ParamInfo
	Default, Min, Max int
	// DefaultFunc and RangeFunc, if not nil, override Default and Min, Max with values that depend on the world.
	DefaultFunc func(Environment) int
	RangeFunc   func(*world.World) (minValue, maxValue int)
	// Curve makes the slider nonlinear, with more resolution near Min. 0 is linear.
	Curve float64
	// ClearsSwitch is the key of a switch that overrides this number. Set turns that switch off.
	ClearsSwitch string
	// IsSeed lets the CLI accept any text as the value. The GUI generates a random value for each invocation.
	IsSeed bool
}

// Get returns the value of n in v.
func (n Number) Get(v Values) int { return v[n.Key] }

// Set stores value in v and turns off the switch that ClearsSwitch names.
func (n Number) Set(v Values, value int) {
	v[n.Key] = value
	if n.ClearsSwitch != "" {
		v[n.ClearsSwitch] = 0
	}
}

// Limits returns the inclusive range of the GUI control for w.
func (n Number) Limits(w *world.World) (minValue, maxValue int) {
	if n.RangeFunc != nil {
		return n.RangeFunc(w)
	}
	return n.Min, n.Max
}

// Reset implements [Param].
func (n Number) Reset(v Values, env Environment) {
	v[n.Key] = n.Default
	if n.DefaultFunc != nil {
		minValue, maxValue := n.Limits(env.World)
		v[n.Key] = min(max(n.DefaultFunc(env), minValue), maxValue)
	}
}

// Switch is a boolean parameter.
type Switch struct {
	ParamInfo
	Default bool
	// Off and On, if not empty, are the flag's values instead of false and true.
	Off, On string
}

// Get reports whether s is on in v.
func (s Switch) Get(v Values) bool { return v[s.Key] != 0 }

// Set stores isOn as the value of s in v.
func (s Switch) Set(v Values, isOn bool) {
	v[s.Key] = 0
	if isOn {
		v[s.Key] = 1
	}
}

// Reset implements [Param].
func (s Switch) Reset(v Values, _ Environment) { s.Set(v, s.Default) }

// Choice is an enumeration whose default is the first option. Its control does not require a Label.
type Choice struct {
	ParamInfo
	Options []Option
	// Horizontal selects a row of buttons instead of a list.
	Horizontal bool
}

// Option is one value of a [Choice], with a Keyword for the CLI and a Label for the GUI. The settings file stores
// its index, so new options must be appended.
type Option struct {
	Keyword, Label string
	// Aliases are other words that the CLI accepts for Keyword.
	Aliases []string
	// IsAvailable, if not nil, reports whether a game version supports the option.
	IsAvailable func(voxel.Version) bool
	// Color, if not nil, returns the color of a swatch beside the label.
	Color func(*voxel.Catalogue) voxel.RGB
}

// Get returns the index of the selected option, clamped to the valid range.
func (c Choice) Get(v Values) int { return min(max(v[c.Key], 0), len(c.Options)-1) }

// IsSelected reports whether the selected option has the given keyword.
func (c Choice) IsSelected(v Values, keyword string) bool {
	return c.Options[c.Get(v)].Keyword == keyword
}

// ResolveAlias returns the Keyword of the option that has word among its Aliases.
func (c Choice) ResolveAlias(word string) (keyword string, isAlias bool) {
	for _, option := range c.Options {
		if _, err := parse.ParseChoice(word, option.Aliases); err == nil {
			return option.Keyword, true
		}
	}
	return "", false
}

// Keywords returns the Keyword of each option.
func (c Choice) Keywords() (keywords []string) {
	for _, option := range c.Options {
		keywords = append(keywords, option.Keyword)
	}
	return keywords
}

// Reset implements [Param].
func (c Choice) Reset(v Values, _ Environment) { v[c.Key] = 0 }

// Block is a parameter that holds a mix of cells: block IDs with their paint and other data.
type Block struct {
	ParamInfo
	Default voxel.ID
	// Filter, if not nil, restricts the blocks that the GUI lists.
	Filter func(*voxel.Block) bool
	// IsPattern is true for a block that is matched, not placed. It is one cell, and may have an ID that the catalog lacks.
	IsPattern bool
}

// Get returns the value of b in v.
func (b Block) Get(v Values) (mix voxel.Mix) {
	for i := range mix {
		cellKey, weightKey := b.formatKeys(i)
		mix[i] = voxel.MixPart{Cell: voxel.Cell(v[cellKey]), Weight: v[weightKey]}
	}
	return mix
}

// Set stores mix in v.
func (b Block) Set(v Values, mix voxel.Mix) {
	for i, part := range mix {
		cellKey, weightKey := b.formatKeys(i)
		v[cellKey], v[weightKey] = int(part.Cell), part.Weight
	}
}

func (b Block) formatKeys(partIndex int) (cellKey, weightKey string) {
	cellKey = b.Key
	if partIndex > 0 {
		cellKey += strconv.Itoa(partIndex)
	}
	return cellKey, cellKey + "Weight"
}

// Reset implements [Param].
func (b Block) Reset(v Values, _ Environment) { b.Set(v, voxel.NewMix(b.Default.Cell())) }

// Pair is a parameter with two integers: X and Z, or two heights. Only a pair with a DefaultFunc has a GUI
// control.
type Pair struct {
	ParamInfo
	// Syntax is the format of the flag's value, such as "X,Z".
	Syntax string
	// DefaultFunc, if not nil, returns the GUI default.
	DefaultFunc func(Environment) tools.Range
}

// Keys returns the keys under which [Values] stores the two integers.
func (p Pair) Keys() (first, second string) { return p.Key, p.Key + "2" }

// Get returns the two integers of p in v.
func (p Pair) Get(v Values) (first, second int) {
	a, b := p.Keys()
	return v[a], v[b]
}

// Set stores first and second in v.
func (p Pair) Set(v Values, first, second int) {
	a, b := p.Keys()
	v[a], v[b] = first, second
}

// Column returns the value of p in v as X and Z.
func (p Pair) Column(v Values) voxel.ColumnPos {
	x, z := p.Get(v)
	return voxel.ColumnPos{X: x, Z: z}
}

// Heights returns the value of p as an ascending range, or the world's full height range if p is unset.
func (p Pair) Heights(inv Invocation) tools.Range {
	if !p.IsSet(inv.Values) {
		return tools.WorldHeightRange(inv.World)
	}
	a, b := p.Get(inv.Values)
	return tools.Range{Low: min(a, b), High: max(a, b)}
}

// Reset implements [Param].
func (p Pair) Reset(v Values, env Environment) {
	if p.DefaultFunc != nil {
		heights := p.DefaultFunc(env)
		p.Set(v, heights.Low, heights.High)
	}
}
