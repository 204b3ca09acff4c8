package gamedata

import "strings"

// MaxLight is the maximum light level, and the opacity of an opaque block.
const MaxLight = 15

// Faces is a bit set of cell faces.
type Faces uint8

// The six faces.
const (
	Down Faces = 1 << iota
	Up
	North
	South
	West
	East
)

// AllFaces is the set of all six faces.
const AllFaces = Down | Up | North | South | West | East

var facesByName = map[string]Faces{
	"bottom": Down, "down": Down, "top": Up, "up": Up, "north": North, "south": South, "west": West, "east": East,
}

// ParseFace returns the face for a property value such as "north" or "top", or 0 if name is not a face.
func ParseFace(name string) Faces { return facesByName[name] }

// Opposite returns the set with each face replaced by its opposite.
func (f Faces) Opposite() Faces { return f&(Down|North|West)<<1 | f&(Up|South|East)>>1 }

// Traits holds the attributes of a state that lighting, heightmaps and section counts use.
type Traits struct {
	// Opacity is the attenuation of light that enters the cell. The effective attenuation is at least 1, except
	// for full sky light that travels straight down.
	Opacity  uint8
	Emission uint8
	// OccludingFaces is the set of faces that block light although the cell is not opaque.
	OccludingFaces Faces
	// Solid is set if the block is motion-blocking in heightmaps.
	Solid              bool
	Air, Fluid, Leaves bool
}

// legacyLightOverrides corrects minecraft-data, whose values for legacy releases often describe rendering instead
// of lighting.
var legacyLightOverrides = map[string]struct{ opacity, emission uint8 }{
	"water": {3, 0}, "flowing_water": {3, 0}, "ice": {3, 0}, "leaves": {1, 0}, "leaves2": {1, 0},
	"stone_slab": {15, 0}, "wooden_slab": {15, 0}, "farmland": {15, 0}, "tnt": {15, 0},
	"furnace": {15, 0}, "lit_furnace": {15, 13}, "redstone_lamp": {15, 0}, "glowstone": {15, 15},
	"redstone_block": {15, 0}, "observer": {15, 0}, "end_rod": {0, 14}, "redstone_ore": {15, 0},
}

// emissionWhenLit has the emission for lit=true of the blocks that minecraft-data lists with lit=false.
var emissionWhenLit = map[string]uint8{
	"furnace": 13, "smoker": 13, "blast_furnace": 13, "redstone_lamp": 15,
	"redstone_ore": 9, "deepslate_redstone_ore": 9,
}

// deriveBlockTraits returns t, the traits from the table, with the additions that depend on the block name.
func deriveBlockTraits(era Era, name string, t Traits) Traits {
	if light, ok := legacyLightOverrides[name]; ok && era == Legacy {
		t.Opacity, t.Emission = light.opacity, light.emission
	}
	switch name {
	case "air", "cave_air", "void_air":
		t.Air = true
	case "water", "lava", "flowing_water", "flowing_lava", "bubble_column", "kelp", "kelp_plant", "seagrass", "tall_seagrass":
		t.Fluid = true
	case "snow", "farmland", "dirt_path", "daylight_detector":
		t.OccludingFaces = Down
	case "ladder", "end_rod", "repeater", "comparator", "lily_pad":
		t.Solid = false
	case "glow_lichen":
		t.Emission = 7 // minecraft-data lists the faceless state, which emits no light
	}
	switch {
	case strings.HasSuffix(name, "leaves"), name == "leaves2":
		t.Leaves = true
	case strings.HasSuffix(name, "carpet"):
		t.Solid = false
	case strings.HasSuffix(name, "_sign"), strings.HasSuffix(name, "_pressure_plate"):
		t.Solid = true
	}
	return t
}

// deriveStateTraits returns t, the traits of b, with the additions that depend on the properties of s.
func (b *block) deriveStateTraits(s State, t Traits) Traits {
	if b.propertyValue(s, "waterlogged") == "true" {
		t.Fluid = true
		t.Opacity = max(t.Opacity, 1)
	}
	switch b.propertyValue(s, "lit") {
	case "true":
		t.Emission = max(t.Emission, emissionWhenLit[b.name])
	case "false":
		t.Emission = 0
	}
	switch {
	case strings.HasSuffix(b.name, "_slab"):
		half := b.propertyValue(s, "type")
		t.OccludingFaces = facesByName[half]
		if half == "double" {
			t.Opacity = MaxLight
		}
	case strings.HasSuffix(b.name, "_stairs"):
		t.OccludingFaces = facesByName[b.propertyValue(s, "half")]
		if !strings.HasPrefix(b.propertyValue(s, "shape"), "outer") {
			t.OccludingFaces |= facesByName[b.propertyValue(s, "facing")]
		}
	}
	return t
}
