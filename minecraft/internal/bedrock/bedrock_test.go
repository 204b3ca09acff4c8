package bedrock

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/leveldb"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
)

func translateEntry(t *testing.T, writeFields func(*nbt.Writer)) gamedata.Description {
	tr, err := newTranslator()
	worldtest.Must(t, err)
	b := nbt.Writer{Order: nbt.LittleEndian}
	b.BeginCompound("")
	writeFields(&b)
	entry, _, err := nbt.Parse(b.Data, nbt.LittleEndian)
	worldtest.Must(t, err)
	return tr.decodeState(entry).Description
}

func TestDescribeEntryTranslatesOldAndUnknownStates(t *testing.T) {
	const v116, v121 = 1<<24 | 16<<16, stateVersion
	for _, c := range []struct {
		state    string
		version  int
		expected string
	}{
		{"planks[wood_type=birch]", v116, "birch_planks"},
		{"stone_slab[stone_slab_type=brick,top_slot_bit=1]", v116, "brick_slab[type=top]"},
		{"stone_stairs[weirdo_direction=0,upside_down_bit=0]", v121, "cobblestone_stairs[facing=east]"},
		{"oak_stairs[weirdo_direction=3,upside_down_bit=1,minecraft:corner=inner_left]", v121, "oak_stairs[facing=north,half=top]"},
		{"flowing_water[liquid_depth=0]", v121, "water[level=0]"},
		{"oak_leaves[update_bit=1,persistent_bit=1]", v121, "oak_leaves[persistent=true]"},
		{"poplar_double_slab[minecraft:vertical_half=bottom]", v121, "poplar_slab[type=double]"},
		{"poplar_standing_sign[ground_sign_direction=4]", v121, "poplar_sign[rotation=4]"},
		{"addon:fir_log[pillar_axis=x]", v121, "addon:fir_log[axis=x]"},
	} {
		d, expected := gamedata.ParseDescription(c.state), gamedata.ParseDescription(c.expected)
		actual := translateEntry(t, func(b *nbt.Writer) {
			b.PutString("name", d.Name)
			b.BeginCompound("states")
			for key, value := range d.Properties {
				b.PutString(key, value)
			}
			b.EndCompound()
			b.PutInt("version", c.version)
			b.EndCompound()
		})
		isMatch := actual.Name == expected.Name
		for key, value := range expected.Properties {
			isMatch = isMatch && actual.Properties[key] == value
		}
		if !isMatch {
			t.Errorf("%s is %v, expected %s", c.state, actual, c.expected)
		}
	}
}

func TestEveryStateRoundTripsThroughJava(t *testing.T) {
	tables, err := loadTables()
	worldtest.Must(t, err)
	seenStates := map[state]bool{}
	for _, bedrockState := range tables.stateByJava {
		if seenStates[bedrockState] || strings.HasSuffix(bedrockState.name, "_wall") && bedrockState.index%7 != 0 {
			continue
		}
		seenStates[bedrockState] = true
		d := translateEntry(t, bedrockState.encode)
		javaState, err := tables.javaRegistry.Parse(d.Name)
		worldtest.Must(t, err)
		for key, value := range d.Properties {
			javaState = tables.javaRegistry.WithProperty(javaState, key, value)
		}
		if actualState := tables.stateByJava[javaState]; actualState != bedrockState {
			t.Errorf("%s %v round-trips to %s %v", bedrockState.name, bedrockState.propertyValues(), actualState.name, actualState.propertyValues())
		}
	}
}

func FuzzChunk(f *testing.F) {
	tr, err := newTranslator()
	worldtest.Must(f, err)
	chunk := level.NewChunk(tr.javaRegistry.Release)
	chunk.ExpandUsedRange(0, 15)
	chest, err := tr.javaRegistry.Parse("chest[waterlogged=true]")
	worldtest.Must(f, err)
	*chunk.StateAt(3, 4), chunk.Biomes[9] = chest, 5
	chunk.Entities = []level.BlockEntity{{Kind: gamedata.FindEntityKind("chest"), State: chest, Items: []level.ItemStack{{Count: 1, Name: "stone"}}}}
	for _, record := range newEncoder(tr.tables).encodeChunk(chunk) {
		f.Add(record.Key[chunkKeySize:], record.Value)
	}
	actor := nbt.Writer{Order: nbt.LittleEndian}
	actor.BeginCompound("")
	tr.writeItems(&actor, chunk.Entities[0].Items)
	writeActor(&actor, level.Actor{Name: "horse"}, 0)
	f.Add([]byte{keyOldActors}, actor.Data)
	f.Fuzz(func(t *testing.T, key, value []byte) {
		var actual paletted.Chunk
		if newDecoder(tr).decodeChunk([]leveldb.Record{{Key: append(make([]byte, chunkKeySize), key...), Value: value}}, func(actors []paletted.Actor) ([]paletted.Actor, error) { return actors, nil }, &actual) != nil {
			return
		}
		if actors, _ := actual.ReadActors(); slices.ContainsFunc(actors, func(actor paletted.Actor) bool { return actor.Name == "" }) {
			t.Fatal("an actor has no name")
		}
		actual.BiomeAt(15, 300, 15)
		actual.BiomeAt(0, -900, 0)
		for _, section := range actual.Sections {
			if section.Unpack != nil {
				section.Unpack(new(paletted.Indices))
			}
			if section.Palette[0].Name == "" {
				t.Fatal("a block has no name")
			}
		}
	})
}

func TestDecodeSubChunkReadsEmptyPaletteAsAir(t *testing.T) {
	const oneBitHeader = 2
	tr, err := newTranslator()
	worldtest.Must(t, err)
	section, err := newDecoder(tr).decodeSubChunk(append([]byte{subChunkVersion, 1, 0, oneBitHeader}, make([]byte, level.CellCount/8+4)...), 0)
	if err != nil || len(section.Palette) != 1 || section.Palette[0].Name != "air" {
		t.Errorf("actual palette %v and error %v, expected only air", section.Palette, err)
	}
}

func TestDecodeSubChunkReportsNewerVersion(t *testing.T) {
	if _, err := new(decoder).decodeSubChunk([]byte{subChunkVersion + 1, 1, 0}, 0); !errors.Is(err, paletted.ErrUnknownFormat) {
		t.Errorf("the error is %v", err)
	}
}
