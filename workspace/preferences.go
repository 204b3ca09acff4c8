package workspace

import (
	"encoding/json"
	"maps"
	"slices"

	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
)

// Preferences are the tool settings that persist across worlds and sessions. All tools share the brush radius,
// shape and falloff; parameter values are stored per tool.
type Preferences struct {
	Radius  int           `json:"radius"`
	Square  bool          `json:"square"`
	Falloff tools.Falloff `json:"falloff"`
	// Blend is the width of the blended border of an edit that is applied to the selection.
	Blend int `json:"blend"`
	// SavedOnly restricts every tool to the chunks that the game has saved.
	SavedOnly       bool            `json:"savedOnly"`
	SelectionMethod SelectionMethod `json:"selectShape"`
	// Export is the last selected export format, or empty.
	Export string `json:"export,omitempty"`

	// Hotbar has canonical cells. A slot that the user has never changed is zero.
	Hotbar [HotbarSize]voxel.Mix `json:"hotbar,omitzero"`

	valuesByTool map[string]spec.Values
}

// DefaultPreferences returns the preferences of a new user.
func DefaultPreferences() Preferences {
	p := Preferences{Radius: 16, Blend: 8, SelectionMethod: SelectRectangle, valuesByTool: map[string]spec.Values{}}
	for _, tool := range spec.All() {
		p.valuesByTool[tool.ID] = spec.Values{}
		for _, param := range listPersistentParams(tool) {
			param.Reset(p.valuesByTool[tool.ID], spec.Environment{})
		}
	}
	return p
}

func listPersistentParams(tool *spec.Tool) []spec.Param {
	return slices.DeleteFunc(tool.Params(), func(p spec.Param) bool { return p.Metadata().Transient })
}

// legacyKey maps a key of the old settings format, in which tools shared values, to a parameter of several tools.
// Release 16e37c5 wrote these keys, so they are still read.
type legacyKey struct {
	name, paramKey string
	toolIDs        []string
	// jsonValues lists the stored JSON value for each parameter value. It is nil for a numeric parameter.
	jsonValues []any
}

var (
	boolValues, invertedBoolValues = []any{false, true}, []any{true, false}
	softEdgeTools                  = []string{"flatten", "smooth", "roughen", "erode", "surface", "trees", "climate", "temperature", "humidity"}
	climateValueTools              = []string{"temperature", "humidity"}
)

var legacyKeys = []legacyKey{
	{"strength", "strength", append([]string{"raise"}, softEdgeTools...), nil},
	{"softness", "softness", softEdgeTools, nil},
	{"raiseSoftness", "softness", []string{"raise"}, nil},
	{"flattenMode", "mode", []string{"flatten"}, []any{"", "cut", "fill"}},
	{"clearSite", "vegetation", []string{"flatten", "ramp"}, invertedBoolValues},
	{"clearSculpt", "vegetation", []string{"raise", "smooth", "roughen", "erode"}, invertedBoolValues},
	{"lower", "direction", []string{"raise"}, boolValues},
	{"raiseBy", "by", []string{"raise"}, nil},
	{"smoothReach", "reach", []string{"smooth"}, nil},
	{"roughness", "amount", []string{"roughen"}, nil},
	{"bumpSize", "size", []string{"roughen"}, nil},
	{"erosion", "amount", []string{"erode"}, nil},
	{"rampWidth", "width", []string{"ramp"}, nil},
	{"rampBlend", "rim", []string{"ramp"}, nil},
	{"surfaceDepth", "depth", []string{"surface"}, nil},
	{"treeDensity", "density", []string{"trees"}, nil},
	{"climateMode", "mode", climateValueTools, nil},
	{"nudge", "nudge", climateValueTools, nil},
	{"temperature", "value", []string{"temperature"}, nil},
	{"humidity", "value", []string{"humidity"}, nil},
	{"preset", "preset", []string{"climate"}, nil},
	{"soil", "soil", []string{"climate"}, boolValues},
	{"snow", "snow", []string{"climate", "temperature"}, boolValues},
}

// preferencesWithoutMethods is Preferences without its JSON methods, to avoid infinite recursion.
type preferencesWithoutMethods Preferences

// MarshalJSON implements [json.Marshaler].
func (p Preferences) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		preferencesWithoutMethods
		ByTool map[string]spec.Values `json:"byTool"`
	}{preferencesWithoutMethods(p), filterPersistentValues(p.valuesByTool)})
}

// filterPersistentValues returns a copy of valuesByTool without transient parameters, unknown keys and unknown tools.
func filterPersistentValues(valuesByTool map[string]spec.Values) map[string]spec.Values {
	persistentValues := map[string]spec.Values{}
	for _, tool := range spec.All() {
		persistentValues[tool.ID] = spec.Values{}
		for _, param := range listPersistentParams(tool) {
			if value, isSet := valuesByTool[tool.ID][param.Metadata().Key]; isSet {
				persistentValues[tool.ID][param.Metadata().Key] = value
			}
		}
	}
	return persistentValues
}

// UnmarshalJSON implements [json.Unmarshaler]. Settings that data omits get their defaults.
func (p *Preferences) UnmarshalJSON(data []byte) error {
	*p = DefaultPreferences()
	var jsonFields map[string]any
	var toolSection struct {
		ByTool map[string]spec.Values `json:"byTool"`
	}
	for _, target := range []any{(*preferencesWithoutMethods)(p), &jsonFields, &toolSection} {
		if err := json.Unmarshal(data, target); err != nil {
			return err
		}
	}
	for _, key := range legacyKeys {
		value, ok := key.decodeValue(jsonFields[key.name])
		for _, tool := range key.toolIDs {
			if ok {
				p.valuesByTool[tool][key.paramKey] = value
			}
		}
	}
	for tool, values := range filterPersistentValues(toolSection.ByTool) {
		maps.Copy(p.valuesByTool[tool], values)
	}
	return nil
}

func (key legacyKey) decodeValue(jsonValue any) (value int, ok bool) {
	switch jsonValue := jsonValue.(type) {
	case float64:
		return int(jsonValue), key.jsonValues == nil
	case bool, string:
		i := slices.Index(key.jsonValues, jsonValue)
		return i, i >= 0
	}
	return 0, false
}
