package importer

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

func encodeEntity(t *testing.T, writeFields func(*nbt.Writer)) nbt.Tag {
	t.Helper()
	var w nbt.Writer
	w.BeginCompound("")
	writeFields(&w)
	w.EndCompound()
	entity, _, err := nbt.Parse(w.Data, nbt.BigEndian)
	worldtest.Must(t, err)
	return entity
}

type testItem struct {
	slot  int
	name  string
	count int
}

func putItems(w *nbt.Writer, items ...testItem) {
	w.BeginList("Items", nbt.TypeCompound, len(items))
	for _, item := range items {
		w.PutByte("Slot", item.slot)
		w.PutString("id", "minecraft:"+item.name)
		w.PutInt("count", item.count)
		w.EndCompound()
	}
}

func putSignSide(w *nbt.Writer, name string, messages ...string) {
	w.BeginCompound(name)
	w.PutStringList("messages", messages...)
	w.PutString("color", "black")
	w.EndCompound()
}

func newTestConverter(t *testing.T, isLegacy bool) *entityConverter {
	t.Helper()
	converter, err := newEntityConverter(newTestMatcher(t, voxel.Version24), isLegacy, ledger.Ledger{}, map[voxel.BlockPos]voxel.Detail{})
	worldtest.Must(t, err)
	return converter
}

// convertTestItems returns the stacks of entity that container receives, and the number of lost items and stacks.
func convertTestItems(t *testing.T, container voxel.ID, entity nbt.Tag) ([]voxel.Stack, int) {
	t.Helper()
	converter := newTestConverter(t, false)
	stacks := converter.convertItems(entity, container, ledger.NoRoom)
	return stacks, int(converter.ledger.CountLost(ledger.Item) + converter.ledger.CountLost(ledger.Other))
}

// convertTestEntity returns the detail that a block with id receives from entity, and the number of losses.
func convertTestEntity(t *testing.T, id voxel.ID, entity nbt.Tag) (voxel.Detail, int64) {
	t.Helper()
	converter := newTestConverter(t, false)
	converter.convertEntity(target{cell: id.Cell()}, entity, 4440)
	return converter.details[voxel.BlockPos{}], converter.ledger.CountLost(ledger.Sign) + converter.ledger.CountLost(ledger.Other)
}

func TestConvertItemsAssignsSlotsAndCountsLosses(t *testing.T) {
	newStack := func(slot int, id voxel.ID, count int) voxel.Stack {
		return voxel.Stack{Slot: slot, Item: id.Cell(), Count: count}
	}
	for _, test := range []struct {
		name         string
		container    voxel.ID
		items        []testItem
		expected     []voxel.Stack
		expectedLost int
	}{
		{"block item", voxel.Chest, []testItem{{7, "dirt", 5}}, []voxel.Stack{newStack(7, voxel.Dirt, 5)}, 0},
		{"zero count", voxel.Chest, []testItem{{7, "stick", 0}}, []voxel.Stack{newStack(7, voxel.Stick, 1)}, 0},
		{"stack above 40", voxel.Chest, []testItem{{3, "stick", 64}}, []voxel.Stack{newStack(0, voxel.Stick, 24), newStack(3, voxel.Stick, 40)}, 0},
		{"unstackable item", voxel.Chest, []testItem{{0, "iron_axe", 2}}, []voxel.Stack{newStack(0, voxel.IronAxe, 1), newStack(1, voxel.IronAxe, 1)}, 0},
		{"slot out of range", voxel.Chest, []testItem{{26, "stick", 1}, {0, "dirt", 1}}, []voxel.Stack{newStack(0, voxel.Dirt, 1), newStack(1, voxel.Stick, 1)}, 0},
		{"furnace", voxel.Furnace, []testItem{{1, "stick", 2}, {2, "iron_ingot", 3}}, []voxel.Stack{newStack(2, voxel.Stick, 2), newStack(3, voxel.IronIngot, 3)}, 0},
		{"no equivalent", voxel.Chest, []testItem{{0, "ender_pearl", 1}, {1, "rail", 1}}, nil, 2},
		{"not a container", voxel.Dirt, []testItem{{0, "stick", 1}}, nil, 1},
	} {
		actual, lostCount := convertTestItems(t, test.container, encodeEntity(t, func(w *nbt.Writer) { putItems(w, test.items...) }))
		if !reflect.DeepEqual(actual, test.expected) || lostCount != test.expectedLost {
			t.Errorf("%s: actual %v with %d lost, expected %v with %d lost", test.name, actual, lostCount, test.expected, test.expectedLost)
		}
	}
}

func TestConvertItemsCountsOverflowOfFullContainer(t *testing.T) {
	entity := encodeEntity(t, func(w *nbt.Writer) { putItems(w, slices.Repeat([]testItem{{0, "stick", 30}}, 27)...) })
	if stacks, lostCount := convertTestItems(t, voxel.Chest, entity); len(stacks) != 16 || lostCount != 27*30-16*40 {
		t.Errorf("actual %d stacks and %d lost, expected 16 full ones", len(stacks), lostCount)
	}
}

func TestReadItemNameResolvesLegacyIDsAndDamage(t *testing.T) {
	converter := newTestConverter(t, true)
	for _, test := range []struct {
		name       string
		id, damage int
		expected   string
	}{
		{name: "minecraft:wool", damage: 14, expected: "red_wool"},
		{id: 35, damage: 11, expected: "blue_wool"},
		{id: 257, damage: 100, expected: "iron_pickaxe"},
		{name: "mod:wrench", expected: "mod:wrench"},
	} {
		stack := encodeEntity(t, func(w *nbt.Writer) {
			if test.name != "" {
				w.PutString("id", test.name)
			} else {
				w.PutShort("id", test.id)
			}
			w.PutShort("Damage", test.damage)
		})
		if actual := converter.readItemName(stack); actual != test.expected {
			t.Errorf("%+v: actual %q", test, actual)
		}
	}
}

func TestReadSignSidesDecodesTextByDataVersion(t *testing.T) {
	for _, test := range []struct {
		dataVersion int
		messages    []string
		expected    string
	}{
		{4297, []string{`"a"`, `{"text":"b","extra":["c",{"text":"d"}]}`, `["e","f"]`, "null"}, "a|bcd|ef|"},
		{4297, []string{`{broken`, "42", `"§4red\nline"`}, "{broken|42|red line|"},
		{4298, []string{`"a"`, "null"}, `"a"|null||`},
		{4298, []string{"1", "2", "3", "4", "5"}, "1|2|3|4"},
	} {
		entity := encodeEntity(t, func(w *nbt.Writer) { putSignSide(w, "front_text", test.messages...) })
		if sides, _ := readSignSides(readEntityTags(entity), test.dataVersion); len(sides) != 1 || strings.Join(sides[0].Lines, "|") != test.expected {
			t.Errorf("%q in DataVersion %d: actual %v, expected %q", test.messages, test.dataVersion, sides, test.expected)
		}
	}
}

func TestWriteNBTTextConcatenatesExtraComponents(t *testing.T) {
	component := encodeEntity(t, func(w *nbt.Writer) {
		w.BeginList("extra", nbt.TypeCompound, 2)
		w.PutString("", "b")
		w.EndCompound()
		w.PutString("text", "c")
		w.PutStringList("extra", "d")
		w.EndCompound()
		w.PutString("color", "red")
		w.PutString("text", "a")
	})
	var actual strings.Builder
	if !writeNBTText(&actual, component, 0) || actual.String() != "abcd" {
		t.Errorf("actual %q, expected abcd", actual.String())
	}
}

func TestConvertEntityPrefersFrontTextAndCountsLostBackText(t *testing.T) {
	for _, test := range []struct {
		front, back, expected string
		expectedLost          int64
	}{{"a", "", "a", 0}, {"", "b", "b", 0}, {"a", "a", "a", 0}, {"a", "b", "a", 1}, {"", "", "", 0}} {
		entity := encodeEntity(t, func(w *nbt.Writer) {
			putSignSide(w, "back_text", test.back)
			putSignSide(w, "front_text", test.front)
		})
		detail, lostCount := convertTestEntity(t, voxel.WoodenPostedSign, entity)
		if strings.Join(detail.Lines, "") != test.expected || lostCount != test.expectedLost {
			t.Errorf("%+v: actual lines %q, lostCount=%d", test, detail.Lines, lostCount)
		}
	}
}

func TestReadSignSidesConvertsDyeToColor(t *testing.T) {
	for dye, expected := range map[string][]voxel.RGB{
		"red": slices.Repeat([]voxel.RGB{{R: 0xB0, G: 0x2E, B: 0x26}}, 4), "black": nil, "invalid": nil,
	} {
		entity := encodeEntity(t, func(w *nbt.Writer) {
			w.PutString("Text3", "text")
			w.PutString("Color", dye)
		})
		sides, _ := readSignSides(readEntityTags(entity), 2584)
		if actual := sides[0]; !slices.Equal(actual.Colors, expected) || actual.Lines[2] != "text" {
			t.Errorf("%s: actual %+v, expected colors %v and text in the third line", dye, actual, expected)
		}
	}
}

func TestConvertEntityCountsLootTablesOnlyInContainers(t *testing.T) {
	entity := encodeEntity(t, func(w *nbt.Writer) { w.PutString("LootTable", "minecraft:chests/igloo_chest") })
	for id, expected := range map[voxel.ID]int64{voxel.Chest: 1, voxel.Sand: 0} {
		if detail, lostCount := convertTestEntity(t, id, entity); detail.Items != nil || lostCount != expected {
			t.Errorf("block %d: actual items %v and lostCount=%d, expected none and %d", id, detail.Items, lostCount, expected)
		}
	}
}

func TestConvertItemsCountsStacksBeyondMaxStackCountAsLost(t *testing.T) {
	items := slices.Repeat([]testItem{{0, "ender_pearl", 1}}, maxStackCount-1)
	items = append(items, testItem{0, "dirt", 1}, testItem{1, "stick", 1}, testItem{2, "stick", 1})
	entity := encodeEntity(t, func(w *nbt.Writer) { putItems(w, items...) })
	stacks, lostCount := convertTestItems(t, voxel.Chest, entity)
	if len(stacks) != 1 || stacks[0].Item != voxel.Dirt.Cell() || lostCount != len(items)-1 {
		t.Errorf("actual %v with %d lost, expected only dirt with %d lost", stacks, lostCount, len(items)-1)
	}
}

// putOversizedList writes a list of strings that exceeds maxTagSize.
func putOversizedList(w *nbt.Writer, name string) {
	w.PutStringList(name, slices.Repeat([]string{strings.Repeat("a", 1<<10)}, maxTagSize>>10)...)
}

func TestConvertItemsDropsOnlyOversizedStack(t *testing.T) {
	entity := encodeEntity(t, func(w *nbt.Writer) {
		w.BeginList("Items", nbt.TypeCompound, 2)
		w.PutString("id", "stick")
		putOversizedList(w, "pages")
		w.EndCompound()
		w.PutString("id", "dirt")
		w.EndCompound()
	})
	stacks, lostCount := convertTestItems(t, voxel.Chest, entity)
	if len(stacks) != 1 || stacks[0].Item != voxel.Dirt.Cell() || lostCount != 1 {
		t.Errorf("actual %v with %d lost, expected only dirt with 1 lost", stacks, lostCount)
	}
}

func TestConvertEntityDropsAndCountsSignSideAboveLimits(t *testing.T) {
	putNestedLine := func(w *nbt.Writer, textDepth int) {
		w.BeginCompound("front_text")
		w.BeginList("messages", nbt.TypeCompound, 1)
		for range textDepth - 1 {
			w.BeginCompound("extra")
		}
		w.PutString("text", "a")
		for range textDepth + 1 {
			w.EndCompound()
		}
	}
	for name, test := range map[string]struct {
		writeFields   func(*nbt.Writer)
		expectedText  string
		expectedCount int64
	}{
		"at maxTextDepth":       {func(w *nbt.Writer) { putNestedLine(w, maxTextDepth) }, "a", 0},
		"above maxTextDepth":    {func(w *nbt.Writer) { putNestedLine(w, maxTextDepth+1) }, "", 1},
		"oversized legacy line": {func(w *nbt.Writer) { putOversizedList(w, "Text1") }, "", 1},
		"oversized front with valid back": {func(w *nbt.Writer) {
			w.BeginCompound("front_text")
			putOversizedList(w, "messages")
			w.EndCompound()
			putSignSide(w, "back_text", "b")
		}, "b", 1},
	} {
		detail, lostCount := convertTestEntity(t, voxel.WoodenPostedSign, encodeEntity(t, test.writeFields))
		if actual := strings.Join(detail.Lines, ""); actual != test.expectedText || lostCount != test.expectedCount {
			t.Errorf("%s: actual %q and lostCount=%d, expected %q and %d", name, actual, lostCount, test.expectedText, test.expectedCount)
		}
	}
}

func TestConvertItemsUnpacksNestedContainers(t *testing.T) {
	for name, writeContents := range map[string]func(*nbt.Writer){
		"components": func(w *nbt.Writer) {
			w.BeginCompound("components")
			w.BeginList("minecraft:container", nbt.TypeCompound, 3)
			for range 3 {
				w.BeginCompound("item")
				w.PutString("id", "minecraft:diamond")
				w.PutInt("count", 30)
				w.EndCompound()
				w.EndCompound()
			}
		},
		"BlockEntityTag": func(w *nbt.Writer) {
			w.BeginCompound("tag")
			w.BeginCompound("BlockEntityTag")
			putItems(w, testItem{0, "diamond", 64}, testItem{1, "diamond", 26})
			w.EndCompound()
		},
		"bundle": func(w *nbt.Writer) {
			w.BeginCompound("tag")
			putItems(w, testItem{0, "diamond", 90})
		},
	} {
		entity := encodeEntity(t, func(w *nbt.Writer) {
			w.BeginList("Items", nbt.TypeCompound, 1)
			w.PutString("id", "minecraft:shulker_box")
			writeContents(w)
			w.EndCompound()
			w.EndCompound()
		})
		stacks, lostCount := convertTestItems(t, voxel.Chest, entity)
		counts := map[voxel.ID]int{}
		for _, stack := range stacks {
			counts[stack.Item.ID()] += stack.Count
		}
		if counts[voxel.DiamondChunk] != 90 || counts[voxel.Chest] != 1 || lostCount != 0 {
			t.Errorf("%s: actual %v with %d lost, expected the box and 90 diamonds", name, stacks, lostCount)
		}
		if _, lostCount := convertTestItems(t, voxel.Dirt, entity); lostCount != 91 {
			t.Errorf("%s: %d items are counted without a container, expected 91", name, lostCount)
		}
	}
}

func TestConvertActorCountsEquipment(t *testing.T) {
	converter := newTestConverter(t, false)
	converter.convertActor(target{}, paletted.Actor{Name: "armor_stand", Contents: encodeEntity(t, func(w *nbt.Writer) {
		w.BeginList("ArmorItems", nbt.TypeCompound, 2)
		w.EndCompound() // an empty slot
		w.PutString("id", "minecraft:diamond_helmet")
		w.EndCompound()
		w.BeginCompound("equipment")
		w.BeginCompound("mainhand")
		w.PutString("id", "minecraft:diamond")
		w.PutInt("count", 30)
		w.EndCompound()
		w.EndCompound()
	})})
	if items, entities := converter.ledger.CountLost(ledger.Item), converter.ledger.CountLost(ledger.Entity); items != 31 || entities != 1 {
		t.Errorf("%d items and %d entities are counted, expected 31 and 1", items, entities)
	}
}

func TestConvertEntityCountsNonEmptyUnconvertedFields(t *testing.T) {
	converter := newTestConverter(t, false)
	converter.convertEntity(target{}, encodeEntity(t, func(w *nbt.Writer) {
		w.PutString("CustomName", "")
		w.BeginList("Bees", nbt.TypeCompound, 1)
		w.EndCompound()
	}), 0)
	expected := ledger.Ledger{}
	expected.AddLostDetail("bees in hives", 1)
	if !reflect.DeepEqual(converter.ledger, expected) {
		t.Errorf("ledger = %v, expected %v", converter.ledger, expected)
	}
}
