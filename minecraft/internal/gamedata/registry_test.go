package gamedata

import (
	"math/bits"
	"strings"
	"testing"
)

func loadRegistry(t *testing.T, name string) *Registry {
	t.Helper()
	r, err := Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestParseReturnsKnownStateIDs(t *testing.T) {
	for version, ids := range map[string]map[string]State{
		"26.1":   {"air": 0, "stone": 1, "grass_block": 9, "water": 86, "oak_leaves": 279, "chest": 3988},
		"1.21.8": {"dirt": 10, "grass_block[snowy=true]": 8, "water[level=3]": 89, "chest": 3019},
		"1.12.2": {"air": 0, "grass": 32, "stone:3": 19, "concrete:14": 251*16 + 14},
	} {
		for text, expected := range ids {
			if actual, err := loadRegistry(t, version).Parse(text); actual != expected || err != nil {
				t.Errorf("%s in %s is %d (%v), expected %d", text, version, actual, err, expected)
			}
		}
	}
}

func TestFormatAndParseRoundTripEveryState(t *testing.T) {
	for _, release := range Releases {
		r := loadRegistry(t, release.Name)
		if width := bits.Len(uint(len(r.Traits) - 1)); r.Era == Modern && width != r.BlockBits {
			t.Errorf("%s has %d states, which take %d bits, not %d", r.Name, len(r.Traits), width, r.BlockBits)
		}
		for id := range State(len(r.Traits)) {
			text := r.Format(id)
			if text == "" && r.Era == Legacy {
				continue
			}
			if actual, err := r.Parse(text); actual != id || err != nil {
				t.Fatalf("%s: state %d, %q, round-trips to %d (%v)", r.Name, id, text, actual, err)
			}
		}
	}
}

func TestParseErrorsNameTheInvalidValue(t *testing.T) {
	for _, c := range []struct{ version, text, expected string }{
		{"26.1", "chain", `no block "chain" in Minecraft 26.1`},
		{"26.1", "stone[wet=true]", `no property "wet"`},
		{"26.1", "oak_log[axis=w]", "one of x, y, z"},
		{"26.1", "oak_log[axis=x", "closing bracket"},
		{"1.12.2", "stone:16", "0 to 15"},
	} {
		if _, err := loadRegistry(t, c.version).Parse(c.text); err == nil || !strings.Contains(err.Error(), c.expected) {
			t.Errorf("%s: actual %v, expected %q", c.text, err, c.expected)
		}
	}
}

func TestTraitsDependOnStateProperties(t *testing.T) {
	for _, c := range []struct {
		version, text string
		expected      Traits
	}{
		{"26.1", "furnace", Traits{Opacity: 15, Solid: true}},
		{"26.1", "furnace[lit=true]", Traits{Opacity: 15, Emission: 13, Solid: true}},
		{"26.1", "campfire[lit=false]", Traits{Solid: true}},
		{"26.1", "oak_slab[type=top,waterlogged=true]", Traits{Opacity: 1, OccludingFaces: Up, Solid: true, Fluid: true}},
		{"26.1", "oak_stairs[facing=east]", Traits{OccludingFaces: Down | East, Solid: true}},
		{"1.12.2", "furnace:2", Traits{Opacity: 15, Solid: true}},
		{"1.12.2", "water", Traits{Opacity: 3, Fluid: true}},
	} {
		r := loadRegistry(t, c.version)
		if state, err := r.Parse(c.text); err != nil || r.Traits[state] != c.expected {
			t.Errorf("%s in %s: actual %+v (%v), expected %+v", c.text, c.version, r.Traits[state], err, c.expected)
		}
	}
}
