package bedrock

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/mapping"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

const opaqueAlpha = -1 << 24 // alpha 255 in a signed 32-bit ARGB value

// writeEntity writes the Bedrock fields of e, followed by the compound's end tag.
func (t *tables) writeEntity(b *nbt.Writer, e *level.BlockEntity) {
	d := t.javaRegistry.Describe(e.State)
	b.PutString("id", e.Kind.BedrockName)
	b.PutInt("x", e.Pos.X)
	b.PutInt("y", e.Pos.Y)
	b.PutInt("z", e.Pos.Z)
	b.PutByte("isMovable", 1)
	if e.Kind.SlotCount > 0 {
		t.writeItems(b, e.Items)
	}
	dyeIndex := slices.IndexFunc(mapping.DyeNames(), func(name string) bool { return strings.HasPrefix(d.Name, name+"_") })
	switch e.Kind.BedrockName {
	case "Sign", "HangingSign":
		b.PutByte("IsWaxed", 0)
		writeSignSide(b, "FrontText", strings.TrimRight(strings.Join(e.Lines, "\n"), "\n"), e.Dye)
		writeSignSide(b, "BackText", "", "black")
	case "Chest", "Barrel":
		b.PutByte("Findable", 0)
	case "Furnace", "Smoker", "BlastFurnace":
		b.PutShort("BurnTime", 0)
		b.PutShort("BurnDuration", 0)
		b.PutShort("CookTime", 0)
		b.PutInt("StoredXPInt", 0)
	case "PistonArm":
		writePiston(b, d)
	case "Comparator":
		b.PutInt("OutputSignal", 0)
	case "Bed":
		b.PutByte("color", max(dyeIndex, 0))
	case "Banner":
		b.PutInt("Base", len(mapping.DyeNames())-1-max(dyeIndex, 0)) // banners number the dyes in reverse order
	}
	b.EndCompound()
}

func writePiston(b *nbt.Writer, d gamedata.Description) {
	const extendedState = 2
	state, stickyFlag := 0, 0
	if d.Properties["extended"] == "true" {
		state = extendedState
	}
	if d.Name == "sticky_piston" {
		stickyFlag = 1
	}
	b.PutByte("State", state)
	b.PutByte("NewState", state)
	b.PutByte("Sticky", stickyFlag)
	b.PutFloat("Progress", float32(state/extendedState))
	b.PutFloat("LastProgress", float32(state/extendedState))
	b.PutIntList("AttachedBlocks")
	b.PutIntList("BreakBlocks")
}

func writeSignSide(b *nbt.Writer, name, text, dye string) {
	var color voxel.RGB
	if i := slices.Index(mapping.DyeNames(), dye); i >= 0 && dye != "black" {
		color = mapping.DyeColor(i)
	}
	b.BeginCompound(name)
	b.PutString("Text", text)
	b.PutInt("SignTextColor", opaqueAlpha|int(color.R)<<16|int(color.G)<<8|int(color.B))
	b.PutString("TextOwner", "")
	b.PutByte("IgnoreLighting", 0)
	b.PutByte("HideGlowOutline", 0)
	b.PutByte("PersistFormatting", 1)
	b.EndCompound()
}

func (t *tables) writeItems(b *nbt.Writer, stacks []level.ItemStack) {
	b.BeginList("Items", nbt.TypeCompound, len(stacks))
	for _, stack := range stacks {
		bedrockItem := t.itemsByJavaName[stack.Name]
		b.PutString("Name", gamedata.Namespace+bedrockItem.name)
		b.PutByte("Count", stack.Count)
		b.PutShort("Damage", 0)
		b.PutByte("Slot", stack.Slot)
		b.PutByte("WasPickedUp", 0)
		if defaultState, err := t.javaRegistry.Parse(stack.Name); err == nil && bedrockItem.isBlock {
			b.BeginCompound("Block")
			t.stateByJava[defaultState].encode(b)
		}
		b.EndCompound()
	}
}

// LoadItemFilter returns a predicate that reports whether a Java item name has a Bedrock equivalent.
func LoadItemFilter() (func(name string) bool, error) {
	t, err := loadTables()
	return func(name string) bool { return t.itemsByJavaName[name].name != "" }, err
}

// toJavaEntity converts the position, loot table, items and sign text of a Bedrock block entity to the latest Java format.
func (t translator) toJavaEntity(entity nbt.Tag) nbt.Tag {
	var w nbt.Writer
	w.BeginCompound("")
	for _, axis := range []string{"x", "y", "z"} {
		w.PutInt(axis, entity.Get(axis).Int())
	}
	if lootTable := entity.Get("LootTable").Text(); lootTable != "" {
		w.PutString("LootTable", lootTable)
	}
	for name := range paletted.ListUnconvertedFields(entity) {
		w.BeginCompound(name) // only its presence is counted
		w.EndCompound()
	}
	t.writeJavaItems(&w, entity, 0)
	front := entity.Get("FrontText")
	if front.Type != nbt.TypeCompound { // one-sided signs of older versions store the text in the entity itself
		front = entity
	}
	writeJavaSignSide(&w, "front_text", front)
	writeJavaSignSide(&w, "back_text", entity.Get("BackText"))
	w.EndCompound()
	javaEntity, _, _ := nbt.Parse(w.Data, nbt.BigEndian) // cannot fail for the writer's output
	return javaEntity
}

// writeJavaItems writes the stacks of holder, an entity or the tag of an item at depth, as the list Items. The contents
// of shulker boxes and bundles are nested in the tag of their stack.
func (t translator) writeJavaItems(w *nbt.Writer, holder nbt.Tag, depth int) {
	var stacks []nbt.Tag
	for name, field := range holder.Fields() {
		switch string(name) {
		case "Items", "ChestItems", "Armor", "Mainhand", "Offhand", "storage_item_component_content":
			stacks = slices.AppendSeq(stacks, field.Items())
		case "Item", "item", "RecordItem", "book", "Item1", "Item2", "Item3", "Item4":
			stacks = append(stacks, field)
		}
	}
	stacks = slices.DeleteFunc(stacks, func(stack nbt.Tag) bool { return stack.Get("Count").Int() <= 0 })
	w.BeginList("Items", nbt.TypeCompound, len(stacks))
	for _, stack := range stacks {
		w.PutString("id", t.toJavaItemName(stack))
		w.PutInt("count", stack.Get("Count").Int())
		w.PutInt("Slot", stack.Get("Slot").Int())
		if tag := stack.Get("tag"); tag.Exists() && depth <= paletted.MaxItemDepth {
			w.BeginCompound("tag")
			t.writeJavaItems(w, tag, depth+1)
			w.EndCompound()
		}
		w.EndCompound()
	}
}

func (t translator) toJavaItemName(stack nbt.Tag) string {
	name := strings.TrimPrefix(stack.Get("Name").Text(), gamedata.Namespace)
	if block := stack.Get("Block"); block.Type == nbt.TypeCompound { // in old versions, the variant is in the block state instead of the name
		return t.decodeState(block).Name
	}
	return cmp.Or(legacyItemNames[fmt.Sprint(name, ":", stack.Get("Damage").Int())], legacyItemNames[name], t.javaItemNames[name], name)
}

// legacyItemNames maps "name:damage" or "name", as used before 1.16.100, to the Java name. It covers only the
// items that Survivalcraft can import.
var legacyItemNames = map[string]string{
	"bucket:1": "milk_bucket", "bucket:2": "cod_bucket", "bucket:3": "salmon_bucket", "bucket:4": "tropical_fish_bucket",
	"bucket:5": "pufferfish_bucket", "bucket:8": "water_bucket", "bucket:10": "lava_bucket", "coal:1": "charcoal",
	"fish": "cod", "cooked_fish": "cooked_cod", "boat": "oak_boat", "fireworks": "firework_rocket", "sign": "oak_sign",
	"muttonraw": "mutton", "muttoncooked": "cooked_mutton", "dye:15": "bone_meal",
}

func writeJavaSignSide(w *nbt.Writer, name string, side nbt.Tag) {
	color := side.Get("SignTextColor").Int()
	w.BeginCompound(name)
	w.PutStringList("messages", mapping.WrapSignLines(strings.Split(side.Get("Text").Text(), "\n"))...)
	w.PutString("color", mapping.NearestDyeName(voxel.RGB{R: uint8(color >> 16), G: uint8(color >> 8), B: uint8(color)}))
	w.EndCompound()
}
