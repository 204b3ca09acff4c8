package paletted

import (
	"math/rand/v2"
	"reflect"
	"strconv"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
)

// packBitByBit is a reference encoder that computes the byte and bit position of each bit separately.
func packBitByBit(values []uint16, bitWidth int, layout Layout) (data []byte) {
	wordBits := 64
	if layout == PaddedInts {
		wordBits = 32
	}
	position := 0
	for _, value := range values {
		if freeBits := wordBits - position%wordBits; layout != SpanningLongs && freeBits < bitWidth {
			position += freeBits
		}
		for bit := range bitWidth {
			if position%wordBits == 0 {
				data = append(data, make([]byte, wordBits/8)...)
			}
			byteIndex := position / 8
			if layout != PaddedInts {
				byteIndex ^= 7 // big-endian
			}
			data[byteIndex] |= byte(value>>bit&1) << (position % 8)
			position++
		}
	}
	return data
}

func TestPackedArrayDecodesEveryWidthAndLayout(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, layout := range []Layout{PaddedLongs, SpanningLongs, PaddedInts} {
		for bitWidth := 1; bitWidth <= 16; bitWidth++ {
			var expected, actual Indices
			for i := range expected {
				expected[i] = uint16(rng.IntN(1 << bitWidth))
			}
			array := PackedArray{Data: packBitByBit(expected[:], bitWidth, layout), BitWidth: bitWidth, Layout: layout}
			if size := array.ByteSize(len(expected)); size != len(array.Data) {
				t.Errorf("layout %d, %d bits: actual ByteSize %d, expected %d", layout, bitWidth, size, len(array.Data))
			}
			array.Unpack(&actual)
			for i, value := range expected {
				if actual[i] != value || array.At(i) != int(value) {
					t.Fatalf("layout %d, %d bits, index %d: Unpack=%d, At=%d, expected %d", layout, bitWidth, i, actual[i], array.At(i), value)
				}
			}
		}
	}
}

// parseFields parses the encoded fields of a compound, which must include the end tag.
func parseFields(t *testing.T, fields []byte) nbt.Tag {
	t.Helper()
	root, _, err := nbt.Parse(append([]byte{byte(nbt.TypeCompound), 0, 0}, fields...), nbt.BigEndian)
	worldtest.Must(t, err)
	return root
}

func TestPaletteEntryRoundTripsStates(t *testing.T) {
	registry, err := gamedata.Load(gamedata.FileRelease)
	worldtest.Must(t, err)
	for id := 0; id < len(registry.Traits); id += 37 {
		state := gamedata.State(id)
		actual := DecodePaletteEntry(parseFields(t, EncodePaletteEntry(registry, state)))
		if expected := registry.Describe(state); !reflect.DeepEqual(actual, expected) {
			t.Fatalf("state %d: actual %v, expected %v", id, actual, expected)
		}
	}
}

func TestDecodePaletteEntryAcceptsAlternativeForms(t *testing.T) {
	for expected, writeFields := range map[string]func(*nbt.Writer){
		"?":         func(*nbt.Writer) {},
		"stone":     func(w *nbt.Writer) { w.PutString("", "minecraft:stone") },
		"mod:crate": func(w *nbt.Writer) { w.PutString("Name", "mod:crate") },
		"oak_log[axis=z]": func(w *nbt.Writer) {
			w.PutString("id", "minecraft:oak_log")
			w.BeginCompound("properties")
			w.PutString("axis", "z")
			w.EndCompound()
		},
	} {
		var w nbt.Writer
		writeFields(&w)
		w.EndCompound()
		if actual := DecodePaletteEntry(parseFields(t, w.Data)); !reflect.DeepEqual(actual, gamedata.ParseDescription(expected)) {
			t.Errorf("actual %v, expected %s", actual, expected)
		}
	}
}

func TestDescribeLegacyResolvesIDAndMetadata(t *testing.T) {
	registry, err := gamedata.Load(gamedata.LastLegacy)
	worldtest.Must(t, err)
	for _, test := range []struct {
		name                 string
		id, metadata         int
		mappedName, expected string
	}{
		{"variant", 35, 14, "", "red_wool"},
		{"ignored high bit", 5, 8 | 2, "", "birch_planks"},
		{"ignored metadata", 4, 15, "", "cobblestone"},
		{"torch without a direction", 50, 0, "", "torch"},
		{"chest without a direction", 54, 0, "", "chest"},
		{"unassigned ID", 3000, 1, "", "#3000"},
		{"remapped vanilla ID", 3000, 11, "minecraft:wool", "blue_wool"},
		{"mod block", 1, 0, "mod:crate", "mod:crate"},
	} {
		if actual := DescribeLegacy(registry, test.id, test.metadata, test.mappedName).Name; actual != test.expected {
			t.Errorf("%s: actual %s, expected %s", test.name, actual, test.expected)
		}
	}
}

func TestStateCacheInternsEntriesAndBoundsItsSize(t *testing.T) {
	cache, decodeCount := StateCache{}, 0
	decode := func() State {
		decodeCount++
		return State{}
	}
	first := cache.GetOrDecode([]byte("a"), decode)
	if cache.GetOrDecode([]byte("a"), decode) != first || cache.GetOrDecode([]byte("b"), decode) == first || decodeCount != 2 {
		t.Errorf("actual %d decodes, expected 2 with one pointer per entry", decodeCount)
	}
	for i := range 40_000 {
		cache.GetOrDecode([]byte(strconv.Itoa(i)), decode)
	}
	if len(cache) > 1<<15 {
		t.Errorf("actual cache size %d, expected at most %d", len(cache), 1<<15)
	}
}
