package bedrock

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"maps"
	"strings"
	"sync"

	"terrace/minecraft/internal/gamedata"
)

// Both tables are derived from pmmp/BedrockBlockUpgradeSchema (CC0); see tables/README.
var (
	//go:embed tables/upgrades.jsonl
	upgradesText string
	//go:embed tables/values-1.12.txt
	legacyStatesText string
)

// legacyStatesVersion is the block state version of legacyStatesText: 1.12.0.1.
const legacyStatesVersion = 17563649

// upgradeSchema holds the block state changes of one release. Its maps are keyed by the old namespaced block name,
// and then by the old property name.
type upgradeSchema struct {
	MaxVersionMajor, MaxVersionMinor, MaxVersionPatch, MaxVersionRevision int

	RenamedIDs                                                 map[string]string
	AddedProperties, RenamedProperties, RemappedPropertyValues map[string]map[string]string
	RemovedProperties                                          map[string][]string
	RemappedPropertyValuesIndex                                map[string][]struct{ Old, New string }
	FlattenedProperties                                        map[string]*flattenRule
	RemappedStates                                             map[string][]remapRule
}

// getVersion returns the last block state version to which s applies.
func (s *upgradeSchema) getVersion() int {
	return s.MaxVersionMajor<<24 | s.MaxVersionMinor<<16 | s.MaxVersionPatch<<8 | s.MaxVersionRevision
}

// flattenRule moves the value of a property into the block name.
type flattenRule struct {
	Prefix, FlattenedProperty, Suffix string
	FlattenedValueRemaps              map[string]string
}

// remapRule replaces any state whose properties include OldState.
type remapRule struct {
	OldState, NewState map[string]string
	NewName            string
	NewFlattenedName   *flattenRule
	CopiedState        []string
}

type upgrader struct {
	schemas []upgradeSchema
	// legacyStates is keyed by "name:metadata".
	legacyStates map[string]string
}

var loadUpgrader = sync.OnceValues(func() (*upgrader, error) {
	u := &upgrader{legacyStates: map[string]string{}}
	for line := range strings.Lines(upgradesText) {
		var s upgradeSchema
		if err := json.Unmarshal([]byte(line), &s); err != nil {
			return nil, err
		}
		u.schemas = append(u.schemas, s)
	}
	for line := range strings.Lines(legacyStatesText) {
		key, text, _ := strings.Cut(strings.TrimSpace(line), " ")
		u.legacyStates[key] = text
	}
	return u, nil
})

// upgradeState applies every schema from version onward to d. That includes the schemas of version itself, because
// the game has changed states without incrementing it.
func (u *upgrader) upgradeState(d gamedata.Description, version int) gamedata.Description {
	name, values := gamedata.Namespace+d.Name, d.Properties
	for i := range u.schemas {
		if s := &u.schemas[i]; s.getVersion() >= version {
			name, values = s.apply(name, values)
		}
	}
	return gamedata.Description{Name: strings.TrimPrefix(name, gamedata.Namespace), Properties: values}
}

func (f *flattenRule) buildName(values map[string]string) string {
	value, exists := values[f.FlattenedProperty]
	if !exists {
		return ""
	}
	if remappedValue, isRemapped := f.FlattenedValueRemaps[value]; isRemapped {
		value = remappedValue
	}
	return f.Prefix + value + f.Suffix
}

func (r remapRule) matches(values map[string]string) bool {
	for key, value := range r.OldState {
		if values[key] != value {
			return false
		}
	}
	return true
}

func (r remapRule) apply(name string, oldValues map[string]string) (string, map[string]string) {
	values := map[string]string{}
	maps.Copy(values, r.NewState)
	for _, key := range r.CopiedState {
		if value, exists := oldValues[key]; exists {
			values[key] = value
		}
	}
	if r.NewFlattenedName != nil {
		return cmp.Or(r.NewFlattenedName.buildName(oldValues), name), values
	}
	return r.NewName, values
}

func (s *upgradeSchema) apply(name string, oldValues map[string]string) (string, map[string]string) {
	for _, r := range s.RemappedStates[name] {
		if r.matches(oldValues) {
			return r.apply(name, oldValues)
		}
	}
	newName, values := cmp.Or(s.RenamedIDs[name], name), map[string]string{}
	maps.Copy(values, s.AddedProperties[name])
	for key, value := range oldValues {
		for _, change := range s.RemappedPropertyValuesIndex[s.RemappedPropertyValues[name][key]] {
			if change.Old == oldValues[key] {
				value = change.New
			}
		}
		values[cmp.Or(s.RenamedProperties[name][key], key)] = value
	}
	for _, key := range s.RemovedProperties[name] {
		delete(values, key)
	}
	if f := s.FlattenedProperties[name]; f != nil {
		newName = cmp.Or(f.buildName(oldValues), newName)
		delete(values, f.FlattenedProperty)
	}
	return newName, values
}
