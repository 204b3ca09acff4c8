package mapping

import (
	"errors"
	"fmt"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// ItemMapper maps Survivalcraft items to Minecraft item names. It is immutable and safe for concurrent use.
type ItemMapper struct {
	catalog     *voxel.Catalogue
	rulesByName map[string][]rule
	// blocks always targets a modern release, even when the export does not.
	blocks *BlockMapper
}

// NewItemMapper validates the item rules and returns a mapper for the world src. blocks must have been created for
// src.
func NewItemMapper(rules *RuleSet, blocks *BlockMapper, src Source) (*ItemMapper, error) {
	registry, err := blocks.registry, error(nil)
	if registry.Era == gamedata.Legacy {
		if registry, err = gamedata.Load(gamedata.Releases[0].Name); err != nil {
			return nil, err
		}
	}
	// Items have 1.29 IDs even in older worlds.
	if src.Catalog.Version() < voxel.Version129 {
		src.Catalog = voxel.NewCatalogue(voxel.Version129)
	}
	if registry != blocks.registry || src.Catalog != blocks.catalog {
		if blocks, err = NewBlockMapper(rules, registry, src); err != nil {
			return nil, err
		}
	}
	items := &ItemMapper{src.Catalog, map[string][]rule{}, blocks}
	var errs []error
	for _, r := range rules.items {
		if _, ok := blocks.registry.Item(r.itemName()); !ok && len(errs) < maxErrorCount {
			errs = append(errs, r.wrapError(fmt.Errorf("there is no item %q in Minecraft %s", r.itemName(), blocks.registry.Name)))
		}
		items.rulesByName[r.name] = append(items.rulesByName[r.name], r)
	}
	return items, errors.Join(errs...)
}

func (r rule) itemName() string {
	return strings.TrimPrefix(r.states[gamedata.Modern], gamedata.Namespace)
}

func (items *ItemMapper) getName(item voxel.Cell) string { return items.catalog.Block(item.ID()).Name }

// MapItem returns the modern Minecraft name of item, or "" if no rule matches it.
func (items *ItemMapper) MapItem(item voxel.Cell) string {
	_, isPainted := items.catalog.PaintIndex(item)
	var candidates []rule
	for _, name := range listRuleNames(items.catalog, item.ID()) {
		candidates = append(candidates, items.rulesByName[name]...)
	}
	for _, r := range candidates {
		if r.condition.matchesData(item.Data(), isPainted) {
			return r.itemName()
		}
	}
	result := items.blocks.MapCell(&Cursor{Column: rle.Pack(&voxel.Column{item})})
	if result.Loss == LossUnknownBlock || result.State == gamedata.Air {
		return ""
	}
	return strings.Replace(items.blocks.registry.BlockName(result.State), "_wall_", "_", 1)
}

// InvertItemRules maps each Minecraft item name to the first item in catalog whose rule produces it.
func (rules *RuleSet) InvertItemRules(catalog *voxel.Catalogue) map[string]voxel.Cell {
	ids := map[string]voxel.ID{}
	for id := range catalog.MaxID() + 1 {
		ids[catalog.Block(id).Name] = id
	}
	items := map[string]voxel.Cell{}
	for _, r := range rules.items {
		_, isMapped := items[r.itemName()]
		if id, ok := ids[r.name]; ok && !isMapped {
			items[r.itemName()] = voxel.NewCell(id, r.condition.bits)
		}
	}
	return items
}
