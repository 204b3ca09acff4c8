package tools

import (
	"maps"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// clipUnifier converts clips from different worlds so that a groupBuilder can combine them. A group has one palette,
// one numbering of mod blocks and one table of furniture designs.
type clipUnifier struct {
	world *world.World
	// nextDesignIndex is the lowest design index that no converted clip uses.
	nextDesignIndex                 int
	hasMissingMods, hasInexactPaint bool
}

// unifyClips returns clips with the paints and mod IDs of w and with disjoint design indexes, and notes about what
// that has changed. It returns a single clip as it is.
func unifyClips(clips []Clip, w *world.World) (unifiedClips []Clip, notes []message.Text) {
	if len(clips) < 2 {
		return clips, nil
	}
	u := clipUnifier{world: w}
	for _, clip := range clips {
		if !clip.isEmpty() && (clip.origin != nil || len(clip.Designs) > 0) {
			clip = u.convertClip(clip)
		}
		unifiedClips = append(unifiedClips, clip)
	}
	if u.hasMissingMods {
		notes = append(notes, message.New("Left out the blocks and items of a mod that this world lacks."))
	}
	if u.hasInexactPaint {
		notes = append(notes, message.New("This world has other paints, so the nearest colours are used."))
	}
	return unifiedClips, notes
}

func (u *clipUnifier) convertClip(clip Clip) Clip {
	converter, designIndexes := newCellConverter(clip, u.world), map[int]int{}
	for _, index := range slices.Sorted(maps.Keys(clip.Designs)) {
		designIndexes[index] = u.nextDesignIndex
		u.nextDesignIndex++
	}
	convertCell := func(cell voxel.Cell) voxel.Cell { return u.convertCell(cell, converter, designIndexes) }
	result := clip.remapColumns(clip.Width, clip.Depth, convertCell, func(x, z int) (int, int) { return x, z })
	result.orientation = clip.orientation
	for pos, detail := range result.Details {
		detail.Items = slices.Clone(detail.Items)
		for i := range detail.Items {
			detail.Items[i].Item = convertCell(detail.Items[i].Item)
		}
		detail.Items = slices.DeleteFunc(detail.Items, func(stack voxel.Stack) bool { return stack.Item == 0 })
		result.Details[pos] = detail
	}
	for index, design := range converter.convertDesigns(clip.Designs) {
		linkedIndex, isLinked := designIndexes[design.Linked]
		design.Linked = linkedIndex
		if !isLinked {
			design.Linked = -1
		}
		result.Designs[designIndexes[index]] = design
	}
	if clip.origin != nil {
		result.origin = new(*clip.origin)
		result.origin.blocks, result.origin.palette = cloneCatalog(u.world.Catalogue()), u.world.Palette()
	}
	return result
}

// convertCell converts a block or an item. designIndexes maps the design indexes of its clip to the unified ones.
func (u *clipUnifier) convertCell(cell voxel.Cell, converter *cellConverter, designIndexes map[int]int) voxel.Cell {
	if cell.ID() == voxel.Furniture {
		index, hasDesign := designIndexes[cell.DesignIndex()]
		if cell = cell.WithDesignIndex(index); hasDesign && cell.DesignIndex() == index { // a cell holds 13 bits of index
			return cell
		}
		return voxel.Planks.Cell() // its index might select a design of another clip
	}
	convertedCell := converter.convertItem(cell)
	paintIndex, isPainted := voxel.CanonicalCatalogue().PaintIndex(cell)
	u.hasMissingMods = u.hasMissingMods || cell != 0 && convertedCell == 0
	u.hasInexactPaint = u.hasInexactPaint || isPainted && converter.isPaintInexact[paintIndex]
	return convertedCell
}
