package ui

import (
	"fmt"

	"fyne.io/fyne/v2/canvas"

	"terrace/render/scene"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/voxel/placement"
	"terrace/world"
)

// ItemCatalog provides the names and icons of the open world's inventory items. An item is a cell in the encoding
// of [voxel.Stack].
type ItemCatalog struct {
	parse.ItemIndex
	palette voxel.Palette
	icons   *scene.IconCache
}

// NewItemCatalog returns the item catalog of w, which must be the open world and have the furniture designs.
func (h *Host) NewItemCatalog(w *world.World, designs map[int]voxel.Design) ItemCatalog {
	catalog := ItemCatalog{parse.ItemIndex{Blocks: w.Catalogue(), Designs: designs, Localize: TranslateBlockName}, w.Palette(), h.BlockIcons()}
	if len(designs) > 0 {
		catalog.icons = catalog.icons.WithDesigns(catalog.Blocks, catalog.palette, designs)
	}
	return catalog
}

// FormatItemKind returns the translated name of kind. Furniture has the name of its design, if there is one.
func FormatItemKind(kind items.Kind) string {
	switch {
	case kind.DesignName != "":
		return TruncateText(kind.DesignName, 40)
	case kind.Item.ID() == voxel.Furniture:
		return Trf("Furniture %d", kind.Item.DesignIndex())
	}
	return TranslateBlockName(kind.Name)
}

// FormatItemChoice returns the translated label of choice.
func FormatItemChoice(choice items.Choice) string { return capitalizeText(Tr(choice.Label)) }

// FormatName returns the translated name of item, followed by its color and other properties.
func (c ItemCatalog) FormatName(item voxel.Cell) string {
	name := FormatItemKind(c.GetKind(item))
	for _, choice := range items.ListSelectedChoices(c.Blocks, item) {
		name += " · " + FormatItemChoice(choice)
	}
	return name
}

// DrawIcon sets target to the icon of item. Air leaves it blank.
func (c ItemCatalog) DrawIcon(item voxel.Cell, target *canvas.Image) {
	target.Image, target.Resource = nil, nil
	if block := items.LookupBlock(c.Blocks, item); block.Kind == voxel.KindItem || block.ID == voxel.Sapling { // all saplings have one texture
		color := ""
		if rgb, hasColor := items.GetColor(c.Blocks, c.palette, item); hasColor {
			color = fmt.Sprintf("%02x%02x%02x", rgb.R, rgb.G, rgb.B)
		}
		var choiceNames []string
		for _, choice := range items.ListSelectedChoices(c.Blocks, item) {
			choiceNames = append(choiceNames, choice.GetName())
		}
		target.Resource = newItemIcon(items.GetName(c.Blocks, item), color, choiceNames...)
	} else {
		target.Image = c.icons.Icon(placement.OrientUpright(items.FromCanonical(c.Blocks, item)))
	}
	target.Refresh()
}
