package mapping

import (
	"encoding/json"
	"slices"
	"strings"
	"unicode/utf8"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// furnaceSlots maps Survivalcraft's furnace slots (two ingredients, fuel, result, residue) to Minecraft's
// (ingredient, fuel, result).
var furnaceSlots = []int{0, 0, 1, 2, 2}

const furnaceSlotCount = 3

// SignLineCount is the number of lines on a sign in both games.
const SignLineCount = 4

// EntityMapper creates the block entities of one world for one release. It is immutable and safe for concurrent
// use.
type EntityMapper struct {
	blocks *BlockMapper
	items  *ItemMapper
	// hasBedrockItem is nil for Java Edition.
	hasBedrockItem func(item string) bool
}

// NewEntityMapper returns a mapper for the states that blocks produces. hasBedrockItem reports whether Bedrock has
// an item; pass nil for Java Edition.
func NewEntityMapper(blocks *BlockMapper, items *ItemMapper, hasBedrockItem func(item string) bool) *EntityMapper {
	return &EntityMapper{blocks, items, hasBedrockItem}
}

func (e *EntityMapper) findKind(state gamedata.State) *gamedata.EntityKind {
	info := &e.blocks.stateInfos[state]
	if !info.isComputed { // state is a result of neighbor resolution, which changes only waterlogged for blocks with entities
		info = &e.blocks.stateInfos[e.blocks.registry.WithProperty(state, "waterlogged", "false")]
	}
	if info.entityKind == nil || e.hasBedrockItem != nil && info.entityKind.BedrockName == "" || e.hasBedrockItem == nil && e.blocks.registry.EntityID(info.entityKind) == "" {
		return nil
	}
	return info.entityKind
}

// HasEntity reports whether state has a block entity in the target release and edition.
func (e *EntityMapper) HasEntity(state gamedata.State) bool { return e.findKind(state) != nil }

// MapEntity returns the block entity of state, for which HasEntity must be true. It counts in stats the parts of
// detail that such an entity can hold.
func (e *EntityMapper) MapEntity(state gamedata.State, detail voxel.Detail, stats *Stats) level.BlockEntity {
	kind, registry := e.findKind(state), e.blocks.registry
	entity := level.BlockEntity{ID: registry.EntityID(kind), Type: registry.EntityProtocolID(kind), Kind: kind, State: state}
	switch {
	case registry.OmitsEntities:
	case kind.SlotCount > 0:
		e.writeItems(&entity, detail.Items, stats.GetLedger())
	case strings.HasSuffix(kind.Name, "sign"):
		e.writeSign(&entity, detail)
		if strings.Join(detail.Lines, "") != "" {
			stats.GetLedger().AddArrival(ledger.Sign, signTextName, "", 1)
		}
	}
	return entity
}

const signTextName = "text of signs"

// CountLostDetail counts the parts of detail that [EntityMapper.MapEntity] has not put into entity, which may be nil.
// heightOutcome is a loss if the cell is outside Minecraft's y range.
func (e *EntityMapper) CountLostDetail(detail voxel.Detail, entity *level.BlockEntity, heightOutcome ledger.Outcome, stats *Stats) {
	outcome := ledger.NoRoom
	if heightOutcome.IsLoss() {
		outcome = heightOutcome
	}
	if entity == nil || entity.Kind.SlotCount == 0 || e.blocks.registry.OmitsEntities {
		for _, stack := range detail.Items {
			stats.GetLedger().AddLoss(ledger.Item, e.items.getName(stack.Item), outcome, int64(stack.Count))
		}
	}
	if (entity == nil || entity.Lines == nil) && strings.Join(detail.Lines, "") != "" {
		stats.GetLedger().AddLoss(ledger.Sign, signTextName, outcome, 1)
	}
	if detail.URL != "" {
		stats.GetLedger().AddLoss(ledger.Other, "web links of signs", ledger.NoMatch, 1)
	}
	if detail.Memory != "" {
		stats.GetLedger().AddLoss(ledger.Other, "contents of memory banks and truth tables", ledger.NoMatch, 1)
	}
}

func (e *EntityMapper) writeItems(entity *level.BlockEntity, stacks []voxel.Stack, counts ledger.Ledger) {
	registry := e.blocks.registry
	var tags nbt.Writer
	var slots []Slot[gamedata.Item]
	var sourceNames []string // parallel to slots
	for _, stack := range stacks {
		item, ok := registry.Item(e.items.MapItem(stack.Item))
		if !ok || e.hasBedrockItem != nil && !e.hasBedrockItem(item.Name) {
			counts.AddLoss(ledger.Item, e.items.getName(stack.Item), ledger.NoMatch, int64(stack.Count))
			continue
		}
		if entity.Kind.SlotCount == furnaceSlotCount && stack.Slot >= 0 && stack.Slot < len(furnaceSlots) {
			stack.Slot = furnaceSlots[stack.Slot]
		}
		slots = append(slots, Slot[gamedata.Item]{stack.Slot, stack.Count, item})
		sourceNames = append(sourceNames, e.items.getName(stack.Item))
	}
	assignedSlots, lostCounts := AssignSlots(slots, entity.Kind.SlotCount, func(item gamedata.Item) int { return item.StackSize })
	for i, slot := range slots {
		counts.AddLoss(ledger.Item, sourceNames[i], ledger.NoRoom, int64(lostCounts[i]))
		counts.AddArrival(ledger.Item, sourceNames[i], "", int64(slot.Count-lostCounts[i]))
	}
	tags.BeginList("Items", nbt.TypeCompound, len(assignedSlots))
	for _, slot := range assignedSlots {
		entity.Items = append(entity.Items, level.ItemStack{Slot: slot.Index, Count: slot.Count, Name: slot.Item.Name})
		tags.PutByte("Slot", slot.Index)
		tags.PutString("id", gamedata.Namespace+slot.Item.Name)
		if registry.Era == gamedata.Legacy {
			tags.PutByte("Count", slot.Count)
			tags.PutShort("Damage", slot.Item.Damage)
		} else {
			tags.PutInt("count", slot.Count)
		}
		tags.EndCompound()
	}
	entity.Tags = tags.Data
}

func (e *EntityMapper) writeSign(entity *level.BlockEntity, detail voxel.Detail) {
	var lines [SignLineCount]string
	var tags nbt.Writer
	entity.Lines = lines[:]
	for i, line := range detail.Lines[:min(len(detail.Lines), SignLineCount)] {
		lines[i] = level.SanitizeText(line)
	}
	if e.blocks.registry.Era == gamedata.Legacy {
		for i, line := range lines {
			jsonString, _ := json.Marshal(line) // cannot fail for a string
			tags.PutString("Text"+string(rune('1'+i)), `{"text":`+string(jsonString)+"}")
		}
		entity.Tags = tags.Data
		return
	}
	// A Minecraft sign has one color; use that of the first non-empty line.
	var color voxel.RGB
	if i := slices.IndexFunc(lines[:], func(line string) bool { return line != "" }); i >= 0 && i < len(detail.Colors) {
		color = detail.Colors[i]
	}
	entity.Dye = NearestDyeName(color)
	tags.PutByte("is_waxed", 0)
	writeSignSide(&tags, "front_text", lines, color)
	writeSignSide(&tags, "back_text", [SignLineCount]string{}, voxel.RGB{})
	entity.Tags = tags.Data
}

func writeSignSide(tags *nbt.Writer, name string, lines [SignLineCount]string, color voxel.RGB) {
	tags.BeginCompound(name)
	tags.PutStringList("messages", lines[:]...)
	tags.PutString("color", NearestDyeName(color))
	tags.PutByte("has_glowing_text", 0)
	tags.EndCompound()
}

// WrapSignLines fits the text of a Bedrock sign into at most SignLineCount lines. It word-wraps a single long
// line, which Bedrock does only when rendering, and joins excess lines.
func WrapSignLines(lines []string) []string {
	const wrapWidth, maxUnwrappedLength = 15, 24 // in runes
	lines = slices.Clone(lines)
	shouldWrap := len(lines) == 1 && utf8.RuneCountInString(lines[0]) > maxUnwrappedLength
	for i := 0; shouldWrap && i < min(len(lines), SignLineCount-1); i++ {
		if runes := []rune(lines[i]); len(runes) > wrapWidth {
			if spaceIndex := strings.LastIndexByte(string(runes[:wrapWidth+1]), ' '); spaceIndex > 0 {
				lines = append(lines[:i], lines[i][:spaceIndex], lines[i][spaceIndex+1:])
			}
		}
	}
	if len(lines) > SignLineCount {
		lines = append(lines[:SignLineCount-1], strings.TrimSpace(strings.Join(lines[SignLineCount-1:], " ")))
	}
	return lines
}
