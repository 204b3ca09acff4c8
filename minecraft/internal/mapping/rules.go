// Package mapping maps Survivalcraft cells, items and climates to Minecraft block states, items and biomes.
package mapping

import (
	_ "embed"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
)

// BuiltInText is the default mapping file. Its header documents the syntax.
//
//go:embed blocks.txt
var BuiltInText string

const (
	// fallbackName is the block name of the rules that apply when no other rule matches.
	fallbackName = "unknown"
	itemPrefix   = "item:"
	builtInName  = "the built-in mapping"
	// maxErrorCount limits the errors reported for one file.
	maxErrorCount = 10
)

// RuleSet holds the rules and placeholders of one or more mapping files.
type RuleSet struct {
	blocks, items []rule
	placeholders  [gamedata.EraCount]map[string]placeholder
}

// sourceLocation is the file and line of a rule or placeholder, for error messages.
type sourceLocation struct {
	file string
	line int
}

func (l sourceLocation) wrapError(err error) error {
	return fmt.Errorf("%s:%d: %w", l.file, l.line, err)
}

type rule struct {
	sourceLocation
	name      string
	condition condition
	// states holds the state template per era. If one is empty, later rules apply in that era.
	states [gamedata.EraCount]string
}

// LoadBuiltIn parses [BuiltInText] once and returns the cached result.
var LoadBuiltIn = sync.OnceValues(func() (*RuleSet, error) { return Parse(builtInName, BuiltInText) })

// preConcreteText defines placeholders for releases before 1.12, whose only dyed cubes are wool and hardened clay.
const preConcreteText = `{dyed_cube} rank - wool:{dye}|stained_hardened_clay:{dye}|wool:{dye}
{dark_cube} - - stained_hardened_clay:9`

// adaptToRelease overrides the placeholders that expand to concrete, if release has no concrete.
func (rules *RuleSet) adaptToRelease(release gamedata.Release) (*RuleSet, error) {
	if release.MaxBlockID == 0 {
		return rules, nil
	}
	overrides, err := Parse(builtInName, preConcreteText)
	if err != nil {
		return nil, err
	}
	clear(overrides.placeholders[gamedata.Modern])
	maps.DeleteFunc(overrides.placeholders[gamedata.Legacy], func(name string, _ placeholder) bool {
		return !slices.ContainsFunc(rules.placeholders[gamedata.Legacy][name].values, func(value string) bool { return strings.HasPrefix(value, "concrete") })
	})
	return overrides.WithFallback(rules), nil
}

// Parse parses the mapping in text. Each error is prefixed with file and the line number. [NewBlockMapper]
// validates the Minecraft names, which depend on the release.
func Parse(file, text string) (*RuleSet, error) {
	rules := &RuleSet{placeholders: [gamedata.EraCount]map[string]placeholder{{}, {}}}
	unconditionalRules := map[string]rule{} // per name, the unconditional rule that shadows any later one
	var errs []error
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "#")
		location := sourceLocation{file, i + 1}
		if err := rules.parseLine(location, strings.Fields(line), unconditionalRules); err != nil {
			if errs = append(errs, location.wrapError(err)); len(errs) == maxErrorCount {
				break
			}
		}
	}
	if len(errs) > 0 {
		return nil, errors.Join(errs...)
	}
	return rules, nil
}

func (rules *RuleSet) parseLine(location sourceLocation, fields []string, unconditionalRules map[string]rule) (err error) {
	switch {
	case len(fields) == 0:
		return nil
	case len(fields) < 3 || len(fields) > 4:
		return fmt.Errorf("the row has %d columns, expected three or four columns separated by spaces: block, condition, current state and optional 1.12.2 state", len(fields))
	case strings.HasPrefix(fields[0], "{"):
		return rules.definePlaceholder(location, fields)
	}
	r := rule{sourceLocation: location}
	copy(r.states[:], fields[2:])
	if r.condition, err = parseCondition(fields[1]); err != nil {
		return err
	}
	if shadowingRule, ok := unconditionalRules[fields[0]]; ok {
		return fmt.Errorf("the row for %q is unreachable: move it above line %d", fields[0], shadowingRule.line)
	}
	var isItem bool
	switch r.name, isItem = strings.CutPrefix(fields[0], itemPrefix); {
	case isItem && !loadKnownNames().items[r.name] && !isBlockName(r.name):
		return fmt.Errorf("there is no Survivalcraft item %q", r.name)
	case isItem && (len(fields) > 3 || !r.condition.isLocal()):
		return fmt.Errorf("the row for item %q must have three columns, and its condition cannot test neighbors", r.name)
	case isItem:
		rules.items = append(rules.items, r)
	case !isBlockName(r.name) && r.name != fallbackName:
		return fmt.Errorf("there is no Survivalcraft block %q", r.name)
	default:
		rules.blocks = append(rules.blocks, r)
	}
	if r.condition.isUnconditional() && r.states[gamedata.Modern] != fittedKeyword {
		unconditionalRules[fields[0]] = r
	}
	return nil
}

// WithFallback returns a rule set in which the receiver's rules and placeholders take precedence over those of
// fallback.
func (rules *RuleSet) WithFallback(fallback *RuleSet) *RuleSet {
	mergedRules := &RuleSet{blocks: slices.Concat(rules.blocks, fallback.blocks), items: slices.Concat(rules.items, fallback.items)}
	for era := range mergedRules.placeholders {
		mergedRules.placeholders[era] = maps.Clone(fallback.placeholders[era])
		maps.Copy(mergedRules.placeholders[era], rules.placeholders[era])
	}
	return mergedRules
}

// loadKnownNames returns the block and item names that a mapping may use. [voxel.Catalogue.ToCanonical] converts
// every older block to a 2.4 block, but some items exist only up to 2.1.
var loadKnownNames = sync.OnceValue(func() (names struct{ blocks, items map[string]bool }) {
	names.blocks, names.items = map[string]bool{}, map[string]bool{}
	for _, version := range []voxel.Version{voxel.Version21, voxel.Version24} {
		catalog := voxel.NewCatalogue(version)
		for id := range catalog.MaxID() + 1 {
			if block := catalog.Block(id); block.Kind == voxel.KindItem {
				names.items[block.Name] = true
			} else {
				names.blocks[block.Name] = true
			}
		}
	}
	return names
})

// isBlockName reports whether name is a known block, a mod block such as CrusherBlock, or unknown_ followed by a
// valid ID.
func isBlockName(name string) bool {
	idText, hasPrefix := strings.CutPrefix(name, "unknown_")
	id, err := strconv.Atoi(idText)
	firstRune, _ := utf8.DecodeRuneInString(name)
	return loadKnownNames().blocks[name] || unicode.IsUpper(firstRune) && strings.HasSuffix(name, "Block") || hasPrefix && err == nil && id >= 0 && id < voxel.IDCount && idText == strconv.Itoa(id)
}

// listRuleNames returns the names by which a rule can refer to block id. A named mod block also matches
// unknown_ID.
func listRuleNames(catalog *voxel.Catalogue, id voxel.ID) []string {
	names := []string{catalog.Block(id).Name}
	if _, hasName := catalog.IsMod(id); hasName {
		names = append(names, "unknown_"+strconv.Itoa(int(id)))
	}
	return names
}

func matchesModBlock(catalog *voxel.Catalogue, id voxel.ID, name string) bool {
	_, hasName := catalog.IsMod(id)
	return hasName && slices.Contains(listRuleNames(catalog, id), name)
}
