package mapping

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// Loss classifies the information that is lost in mapping a cell.
type Loss uint8

const (
	// NoLoss means that a rule matches the cell and preserves its paint, if any.
	NoLoss Loss = iota
	// LossApproximatePaint means that a material of a similar color represents the cell's paint.
	LossApproximatePaint
	// LossPaint means that the cell is painted and the Minecraft state does not depend on the paint.
	LossPaint
	// LossFurnitureDesign means that a simple shape replaces a furniture design.
	LossFurnitureDesign
	// LossUnknownBlock means that no rule for the ID matches, so the fallback rule was used.
	LossUnknownBlock
	lossKindCount
)

// Result is the outcome of mapping one cell.
type Result struct {
	State gamedata.State
	Loss  Loss
	// substituteIndex is the rule's index in BlockMapper.substituteRules, or 0 if the state is an exact match.
	substituteIndex uint16
}

// IsSubstitute reports whether State only approximates the cell, as its rule marks with "~".
func (r Result) IsSubstitute() bool { return r.substituteIndex != 0 }

// Source holds the data of the source world that the mapping depends on.
type Source struct {
	Catalog *voxel.Catalogue
	Palette voxel.Palette
	Designs map[int]voxel.Design
}

// BlockMapper maps the cells of one world to the states of one release. After setup it is immutable and safe for
// concurrent use.
type BlockMapper struct {
	catalog   *voxel.Catalogue
	registry  *gamedata.Registry
	rulesByID [voxel.IDCount]idRules
	// fastStates holds the state for each cell with data 0, or noFastState if it needs counting or neighbor
	// resolution.
	fastStates           [voxel.IDCount]gamedata.State
	substituteRules      []*compiledRule // index 0 is nil
	stateInfos           []stateInfo     // indexed by state; computed only for the states that the rules produce
	waterState           gamedata.State
	furnitureSubstitutes map[int]furnitureSubstitute // by design index
	checksStairShapes    bool
}

// noFastState is greater than every valid state.
const noFastState gamedata.State = math.MaxUint16

type idRules struct {
	rules []*compiledRule
	// specificRuleCount is the number of rules before the fallback rules.
	specificRuleCount int
	// isLocal is set if no rule tests a neighbor. isDefaultLocal is set if the first rule that matches data 0, the
	// most common value, tests none; defaultResult is then its result.
	isLocal, isDefaultLocal bool
	defaultResult           Result
}

// NewBlockMapper compiles rules for the world src and the release of registry.
func NewBlockMapper(rules *RuleSet, registry *gamedata.Registry, src Source) (*BlockMapper, error) {
	b := &BlockMapper{
		catalog: src.Catalog, registry: registry, substituteRules: []*compiledRule{nil},
		stateInfos: make([]stateInfo, len(registry.Traits)), furnitureSubstitutes: computeFurnitureSubstitutes(src.Designs, src.Catalog),
	}
	rules, err := rules.adaptToRelease(registry.Release)
	if err != nil {
		return nil, err
	}
	rulesByName, err := b.compileRules(rules, src.Palette)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(rulesByName[fallbackName], func(c *compiledRule) bool { return c.condition.isUnconditional() }) {
		return nil, fmt.Errorf("the mapping needs an unconditional row for %q, the fallback for blocks without a row", fallbackName)
	}
	if b.waterState, err = registry.Parse("water"); err != nil {
		return nil, err
	}
	b.cacheStateInfo(gamedata.Air)
	b.cacheStateInfo(b.waterState)
	for id := range b.rulesByID {
		cell := voxel.ID(id).Cell()
		var specificRules []*compiledRule
		for _, name := range listRuleNames(b.catalog, b.catalog.ToCanonical(cell).ID()) {
			specificRules = append(specificRules, rulesByName[name]...)
		}
		candidates := slices.Concat(specificRules, rulesByName[fallbackName])
		isLocal := !slices.ContainsFunc(candidates, func(c *compiledRule) bool { return !c.condition.isLocal() || c.isFitted })
		_, isPainted := b.catalog.PaintIndex(cell)
		defaultRuleIndex := slices.IndexFunc(candidates, func(c *compiledRule) bool {
			return !c.isFitted && c.condition.matchesData(b.catalog.ToCanonical(cell).Data(), isPainted)
		})
		b.rulesByID[id] = idRules{rules: candidates, specificRuleCount: len(specificRules), isLocal: isLocal, isDefaultLocal: candidates[defaultRuleIndex].condition.isLocal()}
	}
	for id := range b.rulesByID {
		cell := voxel.ID(id).Cell()
		defaultResult := b.applyRules(cell, &Cursor{Column: rle.Pack(&voxel.Column{cell})})
		b.rulesByID[id].defaultResult, b.fastStates[id] = defaultResult, noFastState
		if b.rulesByID[id].isDefaultLocal && defaultResult == (Result{State: defaultResult.State}) && !b.stateInfos[defaultResult.State].needsResolution && (id == 0 || defaultResult.State != gamedata.Air) {
			b.fastStates[id] = defaultResult.State
		}
	}
	return b, nil
}

func (b *BlockMapper) compileRules(rules *RuleSet, palette voxel.Palette) (map[string][]*compiledRule, error) {
	const maxStateCount = 1 << 20 // bounds the compile time of a very large file
	paints, rulesByName, stateCount := mapPaletteToDyes(palette), map[string][]*compiledRule{}, 0
	var errs []error
	for _, r := range rules.blocks {
		if r.states[b.registry.Era] == "" {
			continue
		}
		c, err := compileRule(r, rules, b.registry, &paints)
		if err != nil {
			if !slices.ContainsFunc(errs, func(e error) bool { return e.Error() == err.Error() }) && len(errs) < maxErrorCount {
				errs = append(errs, err)
			}
			continue
		}
		if stateCount += len(c.states); stateCount > maxStateCount || len(b.substituteRules) == maxSubstituteRules {
			return nil, r.wrapError(fmt.Errorf("the mapping exceeds %d states or %d substitute rows: remove redundant rows", maxStateCount, maxSubstituteRules-1))
		}
		if c.isSubstitute {
			c.substituteIndex, b.substituteRules = len(b.substituteRules), append(b.substituteRules, c)
		}
		for _, state := range c.states {
			b.cacheStateInfo(state)
		}
		rulesByName[r.name] = append(rulesByName[r.name], c)
	}
	return rulesByName, errors.Join(errs...)
}

// MapCell applies the rules to the cell at cursor. Unlike [BlockMapper.MapColumn], it does not resolve
// connections, support or waterlogging.
func (b *BlockMapper) MapCell(cursor *Cursor) Result {
	if !cursor.isInColumn() {
		return Result{State: gamedata.Air}
	}
	return b.mapKnownCell(cursor.cell(), cursor)
}

// mapKnownCell is MapCell for cell, which is at cursor.
func (b *BlockMapper) mapKnownCell(cell voxel.Cell, cursor *Cursor) Result {
	if cell < voxel.IDCount && b.rulesByID[cell].isDefaultLocal {
		return b.rulesByID[cell].defaultResult
	}
	return b.applyRules(cell, cursor)
}

func (b *BlockMapper) applyRules(cell voxel.Cell, cursor *Cursor) Result {
	rules := &b.rulesByID[cell.ID()]
	data := b.catalog.ToCanonical(cell).Data()
	paint, isPainted := b.catalog.PaintIndex(cell)
	for i, c := range rules.rules {
		if !c.condition.matchesData(data, isPainted) || !c.condition.matchesNeighbors(b.catalog, cursor) {
			continue
		}
		if c.isFitted {
			if substitute, ok := b.furnitureSubstitutes[cell.DesignIndex()]; ok {
				return Result{State: b.applyRules(substitute.selectCell(data, b.catalog, cursor), cursor).State, Loss: LossFurnitureDesign}
			}
			continue
		}
		result := Result{State: c.lookupState(data, paint), substituteIndex: uint16(c.substituteIndex)}
		switch {
		case i >= rules.specificRuleCount:
			result.Loss = LossUnknownBlock
		case isPainted && !c.usesPaint:
			result.Loss = LossPaint
		case isPainted && !c.hasExactDye:
			result.Loss = LossApproximatePaint
		}
		return result
	}
	return Result{} // unreachable: the fallback rule always matches
}

// DataMask returns the data bits of block id that affect its mapping, excluding the paint bits.
func (b *BlockMapper) DataMask(id voxel.ID) (mask uint32) {
	for _, c := range b.rulesByID[id].rules {
		mask |= c.condition.mask | c.dataBits.mask()
	}
	return mask
}
