package importer

import (
	"fmt"
	"regexp"
	"slices"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/mapping"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

// maxTagSize is the maximum encoded size, in bytes, of one item stack or one side of a sign. More is counted as lost.
const maxTagSize = 1 << 20

// entityConverter converts the block entities and actors of one schematic or world.
type entityConverter struct {
	*BlockMatcher
	// ledger and details receive the results.
	ledger  ledger.Ledger
	details map[voxel.BlockPos]voxel.Detail
	// legacyNames maps "name:damage" and "id:damage" to modern item names. It is nil unless the source has legacy
	// IDs.
	legacyNames map[string]string
}

func newEntityConverter(matcher *BlockMatcher, isLegacy bool, counts ledger.Ledger, details map[voxel.BlockPos]voxel.Detail) (*entityConverter, error) {
	c := &entityConverter{BlockMatcher: matcher, ledger: counts, details: details}
	if !isLegacy {
		return c, nil
	}
	registry, err := gamedata.Load(gamedata.LastLegacy)
	if err != nil {
		return nil, err
	}
	c.legacyNames = map[string]string{}
	for name, item := range registry.Items() {
		c.legacyNames[fmt.Sprint(item.Name, ":", item.Damage)] = name
		c.legacyNames[fmt.Sprint(item.ID, ":", item.Damage)] = name
	}
	return c, nil
}

// target is the cell in which a block entity or an actor arrives.
type target struct {
	pos  voxel.BlockPos
	cell voxel.Cell
	// outcome is a loss if pos is not imported, and else ledger.Kept.
	outcome ledger.Outcome
}

// getLossOutcome returns t.outcome if that is a loss, and else defaultOutcome.
func (t target) getLossOutcome(defaultOutcome ledger.Outcome) ledger.Outcome {
	if t.outcome.IsLoss() {
		return t.outcome
	}
	return defaultOutcome
}

// convertEntity stores the sign text or the items of the block entity in c.details.
func (c *entityConverter) convertEntity(t target, entity nbt.Tag, dataVersion int) {
	if previous := c.details[t.pos]; previous.Lines != nil || previous.Items != nil { // a cell has room for one entity
		t.cell, t.outcome = voxel.Air.Cell(), ledger.NoRoom
	}
	c.countUnconvertedFields(entity)
	tags := readEntityTags(entity)
	detail := c.convertSign(t, tags, dataVersion)
	detail.Items = c.convertItems(entity, t.cell.ID(), t.getLossOutcome(ledger.NoRoom))
	if tags.lootTable.Exists() && slotCounts[t.cell.ID()] > 0 {
		c.ledger.AddLoss(ledger.Other, "treasure of unopened containers", ledger.Skipped, 1)
	}
	if detail.Lines != nil || detail.Items != nil {
		c.details[t.pos] = detail
	}
}

func (c *entityConverter) countUnconvertedFields(entity nbt.Tag) {
	for _, phrase := range paletted.ListUnconvertedFields(entity) {
		c.ledger.AddLostDetail(phrase, 1)
	}
}

func (c *entityConverter) convertSign(t target, tags entityTags, dataVersion int) voxel.Detail {
	const name = "text of signs"
	sides, exceedsLimits := readSignSides(tags, dataVersion)
	switch {
	case len(sides) == 0 && exceedsLimits:
		c.ledger.AddLoss(ledger.Sign, name, ledger.Unreadable, 1)
	case len(sides) == 0:
	case c.canonicalCatalog.Kind(t.cell) != voxel.KindSign:
		c.ledger.AddLoss(ledger.Sign, name, t.getLossOutcome(ledger.NoMatch), 1)
	default:
		c.ledger.AddArrival(ledger.Sign, name, "", 1)
		if exceedsLimits || len(sides) > 1 && !slices.Equal(sides[0].Lines, sides[1].Lines) {
			c.ledger.AddLoss(ledger.Other, "text on the other side of signs", ledger.NoRoom, 1)
		}
		return sides[0]
	}
	return voxel.Detail{}
}

// wildActorPattern matches the monsters and transient objects, which nobody keeps.
var wildActorPattern = regexp.MustCompile(`zombie|skeleton|spider|^(creeper|slime|witch|phantom|enderman|drowned|husk|stray|silverfish|pillager|bat|item|arrow|falling_block|xp_orb|experience_orb)$|squid`)

// convertActor stores the counterpart of actor in c.details. Call it after the block entities have been converted.
func (c *entityConverter) convertActor(t target, actor paletted.Actor) {
	isWild := wildActorPattern.MatchString(actor.Name) || t.outcome == ledger.NoTerrain
	c.countUnconvertedFields(actor.Contents)
	for _, stack := range c.readStacks(actor.Contents) {
		c.ledger.Add(ledger.Entry{Category: ledger.Item, Outcome: t.getLossOutcome(ledger.Skipped), From: stack.name, IsMinor: isWild}, int64(stack.count))
	}
	template := mapping.ImportCreature(actor.Name, actor.Variant, actor.IsSaddled)
	if template == "" || t.outcome.IsLoss() {
		c.ledger.Add(ledger.Entry{Category: ledger.Entity, Outcome: t.getLossOutcome(ledger.NoMatch), From: actor.Name, IsMinor: isWild}, 1)
		return
	}
	// Feet can be inside the cell of a slab or a path, and a boat lies in the top cell of the water.
	if block := c.canonicalCatalog.Block(t.cell.ID()); block.Collides && block.Kind != voxel.KindDoor || template == "Boat" && block.Kind == voxel.KindLiquid {
		t.pos.Y++
	}
	detail := c.details[t.pos]
	detail.Creatures = append(detail.Creatures, template)
	c.details[t.pos] = detail
	c.ledger.AddArrival(ledger.Entity, actor.Name, voxel.GetSpecies(template), 1)
}
