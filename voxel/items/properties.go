package items

import (
	"math/bits"
	"strings"

	"terrace/voxel"
)

// Property is a part of an item's data that the user chooses after its [Kind], such as its color.
type Property struct {
	// Label is an English phrase.
	Label   string
	Choices []Choice
	// SelectedIndex is the index of the item's current choice, or 0 if it has none of Choices.
	SelectedIndex int
	// IsOptional is set if Choices[0] is a default that descriptions omit, such as "No paint".
	IsOptional bool
}

// Choice is one value of a [Property].
type Choice struct {
	// Label is an English phrase.
	Label string
	// Item is the item that was given to [ListProperties], with this value applied.
	Item voxel.Cell
}

// GetName returns c.Label as an identifier, such as "pale_cyan".
func (c Choice) GetName() string { return toIdentifier(c.Label) }

func toIdentifier(phrase string) string { return strings.ReplaceAll(strings.ToLower(phrase), " ", "_") }

// Bit fields in the data of fireworks and weapons.
const (
	fireworkShapeMask     = 7
	fireworkHighBit       = 1 << 3
	fireworkFlickeringBit = 1 << 4
	fireworkColorShift    = 5
	fireworkColorMask     = 7 << fireworkColorShift

	// The projectile field is 0 in an unloaded weapon, and otherwise the projectile's data plus 1.
	projectileShift = 4
	projectileMask  = 0xF << projectileShift
	weaponStateMask = 0xF

	bowAtRest             = 0
	crossbowDrawn         = 15
	musketLoadedAndCocked = 7
)

// fireworkColors has approximations for icons, in the order of the color field.
var fireworkColors = [...]voxel.RGB{
	{R: 245, G: 245, B: 245}, {R: 70, G: 220, B: 230}, {R: 225, G: 55, B: 60}, {R: 70, G: 100, B: 235},
	{R: 245, G: 220, B: 60}, {R: 80, G: 205, B: 85}, {R: 245, G: 150, B: 45}, {R: 185, G: 85, B: 220},
}

// ListProperties returns the properties of item in the version of blocks.
func ListProperties(blocks *voxel.Catalogue, item voxel.Cell) []Property {
	switch item.ID() {
	case voxel.Egg:
		return []Property{newFlagProperty(item, "Cooking", eggCookedBit, "Raw", "Cooked")}
	case voxel.Fireworks:
		return []Property{
			newFieldProperty(item, "Colour", fireworkColorMask, "White", "Cyan", "Red", "Blue", "Yellow", "Green", "Orange", "Purple"),
			newFieldProperty(item, "Shape", fireworkShapeMask, "Small burst", "Large burst", "Circle", "Disc", "Ball burst", "Short trails", "Long trails", "Flat trails"),
			newFlagProperty(item, "Height", fireworkHighBit, "Flies low", "Flies high"),
			newFlagProperty(item, "Sparks", fireworkFlickeringBit, "Steady", "Flickering"),
		}
	case voxel.Bow:
		return []Property{newLoadProperty(item, arrowNames, bowAtRest, 0, 1, 8, 2, 3, 4)}
	case voxel.Crossbow:
		return []Property{newLoadProperty(item, arrowNames, crossbowDrawn, 5, 6, 7)}
	case voxel.Musket:
		return []Property{newLoadProperty(item, bulletNames, musketLoadedAndCocked, 0, 1)}
	}
	if property, isPaintable := newPaintProperty(blocks, item); isPaintable {
		return []Property{property}
	}
	return nil
}

// ListSelectedChoices returns the current choice of each property of item, except the defaults of optional ones.
func ListSelectedChoices(blocks *voxel.Catalogue, item voxel.Cell) (choices []Choice) {
	for _, property := range ListProperties(blocks, item) {
		if !property.IsOptional || property.SelectedIndex > 0 {
			choices = append(choices, property.Choices[property.SelectedIndex])
		}
	}
	return choices
}

// newFieldProperty returns a property for the contiguous data bits in mask. choiceLabels is indexed by their value.
func newFieldProperty(item voxel.Cell, label string, mask uint32, choiceLabels ...string) Property {
	shift := bits.TrailingZeros32(mask)
	property := Property{Label: label, SelectedIndex: int(item.Data() & mask >> shift)}
	for value, choiceLabel := range choiceLabels {
		property.Choices = append(property.Choices, Choice{choiceLabel, withField(item, mask, uint32(value)<<shift)})
	}
	return property
}

func newFlagProperty(item voxel.Cell, label string, bit uint32, clearLabel, setLabel string) Property {
	property := newFieldProperty(item, label, bit, clearLabel, setLabel)
	property.IsOptional = true
	return property
}

// newLoadProperty returns the projectile property of weapon. projectiles are indexes into names. readyState is the
// value of the state field with which a loaded weapon can shoot.
func newLoadProperty(weapon voxel.Cell, names []string, readyState uint32, projectiles ...uint32) Property {
	const mask = projectileMask | weaponStateMask
	property := Property{Label: "Loaded with", IsOptional: true, Choices: []Choice{{"Not loaded", withField(weapon, mask, 0)}}}
	for _, projectile := range projectiles {
		projectileBits := (projectile + 1) << projectileShift
		if weapon.Data()&projectileMask == projectileBits {
			property.SelectedIndex = len(property.Choices)
		}
		label := strings.ReplaceAll(names[projectile], "_", " ")
		property.Choices = append(property.Choices, Choice{label, withField(weapon, mask, projectileBits|readyState)})
	}
	return property
}
