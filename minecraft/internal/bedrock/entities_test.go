package bedrock

import (
	"fmt"
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

func convertTestEntity(t *testing.T, writeFields func(*nbt.Writer)) nbt.Tag {
	t.Helper()
	tr, err := newTranslator()
	worldtest.Must(t, err)
	w := nbt.Writer{Order: nbt.LittleEndian}
	w.BeginCompound("")
	writeFields(&w)
	w.EndCompound()
	entity, _, err := nbt.Parse(w.Data, nbt.LittleEndian)
	worldtest.Must(t, err)
	return tr.toJavaEntity(entity)
}

func TestToJavaEntityConvertsContainer(t *testing.T) {
	entity := convertTestEntity(t, func(w *nbt.Writer) {
		w.PutInt("x", -7)
		w.PutInt("y", 64)
		w.PutInt("z", 300)
		w.PutString("LootTable", "chests/igloo")
		w.BeginList("Items", nbt.TypeCompound, 3)
		for slot, name := range []string{"stick", "bucket", "fish"} { // the stick has Count 0
			w.PutByte("Slot", slot)
			w.PutString("Name", "minecraft:"+name)
			w.PutByte("Count", 2*slot)
			w.PutShort("Damage", 1)
			w.EndCompound()
		}
	})
	var actual []string
	for stack := range entity.Get("Items").Items() {
		actual = append(actual, fmt.Sprintf("%d:%s*%d", stack.Get("Slot").Int(), stack.Get("id").Text(), stack.Get("count").Int()))
	}
	if expected := []string{"1:milk_bucket*2", "2:cod*4"}; !slices.Equal(actual, expected) {
		t.Errorf("actual items %v, expected %v", actual, expected)
	}
	if pos := paletted.ReadPosition(entity); pos != (voxel.BlockPos{X: -7, Y: 64, Z: 300}) || !entity.Get("LootTable").Exists() {
		t.Errorf("actual position %v and LootTable %q, expected -7,64,300 and chests/igloo", pos, entity.Get("LootTable").Text())
	}
}

func TestToJavaEntityConvertsSignText(t *testing.T) {
	for text, expected := range map[string][]string{
		"a😀\n\nb":                             {"a😀", "", "b"},
		"1\n2\n3\n4\n5":                       {"1", "2", "3", "4 5"},
		"this single line is too long to fit": {"this single", "line is too", "long to fit"},
	} {
		for format, writeFields := range map[string]func(*nbt.Writer){
			"one-sided": func(w *nbt.Writer) { w.PutString("Text", text) },
			"two-sided": func(w *nbt.Writer) { writeSignSide(w, "FrontText", text, "black") },
		} {
			var actual []string
			front := convertTestEntity(t, writeFields).Get("front_text")
			for line := range front.Get("messages").Items() {
				actual = append(actual, line.Text())
			}
			if color := front.Get("color").Text(); !slices.Equal(actual, expected) || color != "black" {
				t.Errorf("%s sign: actual %q in %s, expected %q in black", format, actual, color, expected)
			}
		}
	}
}
