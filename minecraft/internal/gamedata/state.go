package gamedata

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// State is the numeric ID of a block and its property values. IDs are specific to a release.
type State uint16

// Air has the same ID in every release.
const Air State = 0

const metadataCount = 16

type block struct {
	name                     string
	firstState, defaultState State
	stateCount               int
	properties               []property
	isCube                   bool // the default state is a full cube
}

type property struct {
	name   string
	values []string
	stride int // the difference in state ID between consecutive values
}

func (b *block) valueIndex(s State, p property) int {
	return int(s-b.firstState) / p.stride % len(p.values)
}

// propertyValue returns the value of the named property in s, or "" if b has no such property.
func (b *block) propertyValue(s State, name string) string {
	for _, p := range b.properties {
		if p.name == name {
			return p.values[b.valueIndex(s, p)]
		}
	}
	return ""
}

// Parse parses "name[property=value,...]", or for a legacy release "name:metadata", where metadata may be a sum
// such as "1+4". Omitted properties have their default values.
func (r *Registry) Parse(text string) (State, error) {
	separator := "["
	if r.Era == Legacy {
		separator = ":"
	}
	name, suffix, hasSuffix := strings.Cut(strings.TrimPrefix(text, Namespace), separator)
	b := r.blocksByName[name]
	switch {
	case b == nil:
		return 0, fmt.Errorf("there is no block %q in Minecraft %s", name, r.Name)
	case !hasSuffix:
		return b.defaultState, nil
	case r.Era == Legacy:
		var metadata uint64
		for term := range strings.SplitSeq(suffix, "+") {
			n, err := strconv.ParseUint(term, 10, 4)
			if metadata += n; err != nil || metadata >= metadataCount {
				return 0, fmt.Errorf("the metadata in %q must be a number from 0 to 15", text)
			}
		}
		return b.firstState + State(metadata), nil
	}
	suffix, hasBracket := strings.CutSuffix(suffix, "]")
	if !hasBracket {
		return 0, fmt.Errorf("state %q has no closing bracket", text)
	}
	state := b.defaultState
	for pair := range strings.SplitSeq(suffix, ",") {
		key, value, _ := strings.Cut(pair, "=")
		i := slices.IndexFunc(b.properties, func(p property) bool { return p.name == key })
		if i < 0 {
			return 0, fmt.Errorf("%s has no property %q in Minecraft %s", name, key, r.Name)
		}
		p := b.properties[i]
		valueIndex := slices.Index(p.values, value)
		if valueIndex < 0 {
			return 0, fmt.Errorf("%s of %s cannot be %q: choose one of %s", key, name, value, strings.Join(p.values, ", "))
		}
		state = State(int(state) + (valueIndex-b.valueIndex(state, p))*p.stride)
	}
	return state, nil
}

// WithProperty returns s with the named property set to value. It returns s unchanged if the block has no such
// property or value.
func (r *Registry) WithProperty(s State, name, value string) State {
	b := r.blockByState[s]
	for _, p := range b.properties {
		if p.name != name {
			continue
		}
		if valueIndex := slices.Index(p.values, value); valueIndex >= 0 {
			return State(int(s) + (valueIndex-b.valueIndex(s, p))*p.stride)
		}
	}
	return s
}

// Property returns the value of the named property in s, or "" if the block has no such property.
func (r *Registry) Property(s State, name string) string {
	return r.blockByState[s].propertyValue(s, name)
}

// BlockName returns this release's name for the block of s, or "" if s is unassigned.
func (r *Registry) BlockName(s State) string {
	if int(s) >= len(r.blockByState) || r.blockByState[s] == nil {
		return ""
	}
	return r.blockByState[s].name
}

// IsCube reports whether the default state of the block of s is a full cube.
func (r *Registry) IsCube(s State) bool { return r.blockByState[s].isCube }

// Format returns s with all its properties, in the syntax of [Registry.Parse], or "" if s is unassigned.
func (r *Registry) Format(s State) string {
	if r.BlockName(s) == "" {
		return ""
	}
	b := r.blockByState[s]
	if r.Era == Legacy {
		return fmt.Sprintf("%s:%d", b.name, s-b.firstState)
	}
	if len(b.properties) == 0 {
		return b.name
	}
	pairs := make([]string, len(b.properties))
	for i, p := range b.properties {
		pairs[i] = p.name + "=" + p.values[b.valueIndex(s, p)]
	}
	return b.name + "[" + strings.Join(pairs, ",") + "]"
}
