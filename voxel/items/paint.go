package items

import "terrace/voxel"

// PaintLabels has the English names of the default palette's colors, by palette index.
var PaintLabels = [len(voxel.Palette{})]string{
	"White", "Pale cyan", "Pink", "Pale blue", "Yellow", "Pale green", "Salmon", "Light grey",
	"Grey", "Cyan", "Purple", "Blue", "Brown", "Green", "Red", "Black",
}

const paletteIndexMask = 0xF

// isDye reports whether the low bits of the data of item are a palette index.
func isDye(item voxel.Cell) bool {
	return item.ID() == voxel.PaintBucket || item.ID() == voxel.Pigment
}

// DecodePaint returns the palette index of item, and whether it has one.
func DecodePaint(blocks *voxel.Catalogue, item voxel.Cell) (paletteIndex int, isPainted bool) {
	switch {
	case isDye(item):
		return int(item.Data() & paletteIndexMask), true
	case item.ID() == voxel.Clothing:
		paletteIndex = int(item.Data() >> garmentDyeShift & paletteIndexMask)
		return paletteIndex, paletteIndex != 0
	}
	return blocks.PaintIndex(FromCanonical(blocks, item))
}

// applyPaint returns item painted with paletteIndex. It returns false if the item cannot have that paint in the
// version of blocks. For a garment, index 0 means undyed.
func applyPaint(blocks *voxel.Catalogue, item voxel.Cell, paletteIndex int) (voxel.Cell, bool) {
	if isDye(item) {
		return withField(item, paletteIndexMask, uint32(paletteIndex)), true
	}
	if definition, isGarment := lookupGarment(item); isGarment {
		return withField(item, paletteIndexMask<<garmentDyeShift, uint32(paletteIndex)<<garmentDyeShift), definition.flags&dyeable != 0
	}
	paintedItem, isPaintable := blocks.ApplyPaint(item, paletteIndex)
	_, isPaintStored := DecodePaint(blocks, paintedItem)
	return paintedItem, isPaintable && isPaintStored
}

// newPaintProperty returns the color property of item, or false if item cannot be painted.
func newPaintProperty(blocks *voxel.Catalogue, item voxel.Cell) (Property, bool) {
	if _, isPaintable := applyPaint(blocks, item, 0); !isPaintable {
		return Property{}, false
	}
	property, firstIndex := Property{Label: "Colour", IsOptional: !isDye(item)}, 0
	if item.ID() == voxel.Clothing {
		undyedItem, _ := applyPaint(blocks, item, 0)
		property.Choices, firstIndex = []Choice{{"No paint", undyedItem}}, 1
	} else if property.IsOptional {
		property.Choices = []Choice{{"No paint", item.WithData(0)}}
	}
	currentIndex, isPainted := DecodePaint(blocks, item)
	for paletteIndex := firstIndex; paletteIndex < len(PaintLabels); paletteIndex++ {
		paintedItem, isStorable := applyPaint(blocks, item, paletteIndex)
		if !isStorable {
			continue
		}
		if isPainted && paletteIndex == currentIndex {
			property.SelectedIndex = len(property.Choices)
		}
		property.Choices = append(property.Choices, Choice{PaintLabels[paletteIndex], paintedItem})
	}
	return property, true
}

// GetColor returns the color that distinguishes item from others of its block: its paint, the color of a firework,
// or that of an egg's creature. It returns false if there is none.
func GetColor(blocks *voxel.Catalogue, palette voxel.Palette, item voxel.Cell) (voxel.RGB, bool) {
	if creature := lookupEggCreature(blocks.Version(), item); creature != nil {
		return creature.Color(), true
	}
	if item.ID() == voxel.Fireworks {
		return fireworkColors[item.Data()&fireworkColorMask>>fireworkColorShift], true
	}
	if paletteIndex, isPainted := DecodePaint(blocks, item); isPainted {
		return palette[paletteIndex], true
	}
	return voxel.RGB{}, false
}
