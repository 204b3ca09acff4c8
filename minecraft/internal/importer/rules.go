// Package importer converts Minecraft builds and worlds to Survivalcraft cells.
package importer

import (
	_ "embed"
	"encoding/hex"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
)

//go:embed blocks.txt
var rulesText string

// woodPattern matches the vanilla wood types and those that mods commonly add.
const woodPattern = "oak|spruce|birch|jungle|acacia|dark_oak|mangrove|cherry|pale_oak|bamboo|crimson|warped|poplar|wood|wooden|" +
	"alder|aspen|baobab|beech|cedar|cypress|ebony|elm|eucalyptus|fir|jacaranda|larch|mahogany|maple|palm|pine|redwood|walnut|willow"

type ruleSet struct {
	blockRules     []blockRule
	colorRules     []colorRule
	naturalPattern *regexp.Regexp
	// canonicalCatalog is the catalog of the latest game version, which defines the IDs of all cells in this
	// package.
	canonicalCatalog *voxel.Catalogue
}

type blockRule struct {
	namePattern *regexp.Regexp
	// cells are in order of preference.
	cells []voxel.Cell
}

type colorRule struct {
	namePattern *regexp.Regexp
	// dyeIndex is an index in mapping.DyeNames, or -1 if color applies.
	dyeIndex int
	color    voxel.RGB
}

var loadRules = sync.OnceValues(func() (*ruleSet, error) {
	r := &ruleSet{canonicalCatalog: voxel.NewCatalogue(voxel.Version24)}
	ids := map[string]voxel.ID{}
	for block := range r.canonicalCatalog.PlaceableBlocks() {
		ids[block.Name] = block.ID
	}
	for i, line := range strings.Split(rulesText, "\n") {
		if fields := strings.Fields(line); len(fields) > 0 && fields[0] != "#" {
			if err := r.parseRule(fields, ids); err != nil {
				return nil, fmt.Errorf("parse the import rules: blocks.txt:%d: %w", i+1, err)
			}
		}
	}
	// The dye prefix rules come last, so that the explicit rules for names such as red_sand take precedence.
	for dye, name := range mapping.DyeNames() {
		r.colorRules = append(r.colorRules, colorRule{namePattern: regexp.MustCompile("^" + name + "_"), dyeIndex: dye})
	}
	return r, nil
})

func (r *ruleSet) parseRule(fields []string, ids map[string]voxel.ID) error {
	if len(fields) < 3 {
		return fmt.Errorf("%q rule has %d fields, expected at least 3", fields[0], len(fields))
	}
	names := fields[2:]
	if fields[0] == "natural" {
		names = fields[1:]
	}
	pattern := strings.NewReplacer("*", ".*", "{wood}", "(?:"+woodPattern+")").Replace(strings.Join(names, "|"))
	compiledPattern, err := regexp.Compile("^(?:" + pattern + ")$")
	if err != nil {
		return err
	}
	if fields[0] == "natural" {
		r.naturalPattern = compiledPattern
		return nil
	}
	if fields[0] == "colour" {
		rule := colorRule{namePattern: compiledPattern, dyeIndex: slices.Index(mapping.DyeNames(), fields[1])}
		if rgb, err := hex.DecodeString(fields[1]); err == nil && len(rgb) == 3 {
			rule.color = voxel.RGB{R: rgb[0], G: rgb[1], B: rgb[2]}
		} else if rule.dyeIndex < 0 {
			return fmt.Errorf("color %q is neither RRGGBB nor a dye name", fields[1])
		}
		r.colorRules = append(r.colorRules, rule)
		return nil
	}
	rule := blockRule{namePattern: compiledPattern}
	for text := range strings.SplitSeq(fields[1], "|") {
		name, dataText, hasData := strings.Cut(text, ":")
		data, err := strconv.ParseUint(dataText, 10, 18)
		id, isKnown := ids[name]
		if !isKnown || hasData && err != nil {
			return fmt.Errorf("invalid Survivalcraft block %q: expected a known name or name:data", text)
		}
		rule.cells = append(rule.cells, voxel.NewCell(id, uint32(data)))
	}
	r.blockRules = append(r.blockRules, rule)
	return nil
}

// listNameCandidates returns the names to match, in order: name without its mod namespace, its word suffixes, and
// then its word prefixes, each by decreasing length.
func listNameCandidates(name string) []string {
	_, localName, isMod := strings.Cut(name, ":")
	if !isMod {
		localName = name
	}
	words, candidates := strings.Split(localName, "_"), []string{}
	for i := range words {
		candidates = append(candidates, strings.Join(words[i:], "_"))
	}
	for i := len(words) - 1; i > 0; i-- {
		candidates = append(candidates, strings.Join(words[:i], "_"))
	}
	return candidates
}

// findCells returns the cells of the first matching rule, or nil. A partial name never matches a rule for air or a
// fluid.
func (r *ruleSet) findCells(name string) []voxel.Cell {
	for i, candidate := range listNameCandidates(name) {
		for _, rule := range r.blockRules {
			if id := rule.cells[0].ID(); rule.namePattern.MatchString(candidate) && (i == 0 || id != voxel.Air && id != voxel.Water && id != voxel.Magma) {
				return rule.cells
			}
		}
	}
	return nil
}

// findColorRule returns the first rule for name. If matchesParts is set, it then tries the parts of name.
func (r *ruleSet) findColorRule(name string, matchesParts bool) (colorRule, bool) {
	candidates := listNameCandidates(name)
	if !matchesParts {
		candidates = candidates[:1]
	}
	for _, candidate := range candidates {
		for _, rule := range r.colorRules {
			if rule.namePattern.MatchString(candidate) {
				return rule, true
			}
		}
	}
	return colorRule{}, false
}
