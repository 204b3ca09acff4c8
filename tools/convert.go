package tools

import (
	"maps"
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// cellConverter converts the cells of a clip to the IDs and paints of a target world.
type cellConverter struct {
	sourceBlocks, targetBlocks *voxel.Catalogue
	modIDs                     map[string]voxel.ID // the target world's mod blocks, by name
	// paintIndexes maps each source palette index to that of the nearest target color. isPaintInexact is true for
	// the source indexes whose target color differs.
	paintIndexes   [len(voxel.Palette{})]int
	isPaintInexact [len(voxel.Palette{})]bool
}

func newCellConverter(clip Clip, w *world.World) *cellConverter {
	c := &cellConverter{sourceBlocks: voxel.CanonicalCatalogue(), targetBlocks: w.Catalogue(), modIDs: map[string]voxel.ID{}}
	palette := w.Palette()
	sourcePalette := palette
	if clip.origin != nil {
		c.sourceBlocks, sourcePalette = clip.origin.blocks, clip.origin.palette
	}
	for block := range c.targetBlocks.PlaceableBlocks() {
		if _, isNamed := c.targetBlocks.IsMod(block.ID); isNamed {
			c.modIDs[block.Name] = block.ID
		}
	}
	for i, color := range sourcePalette {
		c.paintIndexes[i] = i
		for targetIndex := range palette {
			if colorDistance(color, palette[targetIndex]) < colorDistance(color, palette[c.paintIndexes[i]]) {
				c.paintIndexes[i] = targetIndex
			}
		}
		c.isPaintInexact[i] = palette[c.paintIndexes[i]] != color
	}
	return c
}

// colorDistance returns the squared distance between a and b, with perceptual channel weights.
func colorDistance(a, b voxel.RGB) int {
	red, green, blue := int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B)
	return 3*red*red + 4*green*green + 2*blue*blue
}

// isModCell reports whether cell's ID is undefined in the unmodded game of the source world.
func (c *cellConverter) isModCell(cell voxel.Cell) bool {
	isMod, _ := c.sourceBlocks.IsMod(cell.ID())
	return isMod || voxel.CanonicalCatalogue().Kind(cell) == voxel.KindUnknown && c.sourceBlocks.Kind(cell) == voxel.KindUnknown
}

// convertItem converts an item, which keeps its canonical ID and data. It returns air for an item of a mod that
// the target world lacks.
func (c *cellConverter) convertItem(cell voxel.Cell) voxel.Cell {
	if c.sourceBlocks == c.targetBlocks && c.isModCell(cell) {
		return cell
	}
	if c.isModCell(cell) {
		return c.convertModCell(cell)
	}
	if paintIndex, isPainted := voxel.CanonicalCatalogue().PaintIndex(cell); isPainted && c.paintIndexes[paintIndex] != paintIndex {
		cell, _ = voxel.CanonicalCatalogue().ApplyPaint(cell, c.paintIndexes[paintIndex])
	}
	return cell
}

// convertModCell maps a mod block by name, because each world assigns its own IDs to mod blocks. It returns air if
// there is no match.
func (c *cellConverter) convertModCell(cell voxel.Cell) voxel.Cell {
	if _, isNamed := c.sourceBlocks.IsMod(cell.ID()); isNamed {
		if id, ok := c.modIDs[c.sourceBlocks.Block(cell.ID()).Name]; ok {
			return voxel.NewCell(id, cell.Data())
		}
		return 0
	}
	if isMod, isNamed := c.targetBlocks.IsMod(cell.ID()); isMod && !isNamed {
		return cell // the mod has a fixed ID, which is the same in every world
	}
	return 0
}

// convertCell converts a canonical cell to one of the target world's version.
func (c *cellConverter) convertCell(cell voxel.Cell) voxel.Cell {
	if c.isModCell(cell) {
		return c.convertItem(cell)
	}
	return c.targetBlocks.FromCanonical(c.convertItem(cell))
}

func (c *cellConverter) convertDesigns(designs map[int]voxel.Design) map[int]voxel.Design {
	convertedDesigns := map[int]voxel.Design{}
	for designIndex, design := range designs {
		design.Runs = slices.Clone(design.Runs)
		for i := range design.Runs {
			design.Runs[i].Cell = c.convertItem(design.Runs[i].Cell)
		}
		convertedDesigns[designIndex] = design
	}
	return convertedDesigns
}

// conversionStats counts the cells that a cellConverter cannot convert exactly.
type conversionStats struct {
	substitutionCounts                  map[[2]string]int // keyed by the block names before and after
	missingModCounts                    map[string]int
	lostPaintCount, changedSaplingCount int
	inexactPaintCount, unnamedModCount  int
}

// addCells records the conversion of count occurrences of cell.
func (s *conversionStats) addCells(c *cellConverter, cell voxel.Cell, count int) {
	convertedCell := c.convertCell(cell)
	paintIndex, isPainted := voxel.CanonicalCatalogue().PaintIndex(cell)
	_, keepsPaint := c.targetBlocks.PaintIndex(convertedCell)
	_, isNamed := c.sourceBlocks.IsMod(cell.ID())
	switch canonicalCell := c.targetBlocks.ToCanonical(convertedCell); {
	case c.isModCell(cell) && convertedCell == 0:
		s.missingModCounts[c.sourceBlocks.Block(cell.ID()).Name] += count
	case c.isModCell(cell):
		if !isNamed && c.sourceBlocks != c.targetBlocks {
			s.unnamedModCount += count
		}
	case canonicalCell.ID() != cell.ID():
		s.substitutionCounts[[2]string{voxel.CanonicalCatalogue().Block(cell.ID()).Name, voxel.CanonicalCatalogue().Block(canonicalCell.ID()).Name}] += count
	case cell.ID() == voxel.Sapling && convertedCell != cell:
		s.changedSaplingCount += count
	case isPainted && !keepsPaint:
		s.lostPaintCount += count
	case isPainted && c.isPaintInexact[paintIndex]:
		s.inexactPaintCount += count
	}
}

// describeLosses returns a note for each kind of block, paint or sapling that the target world cannot represent.
func (s *conversionStats) describeLosses() []message.Text {
	var notes message.Notes
	notes.AddCount(s.lostPaintCount, "block", "This version cannot hold the paint of %s.")
	for _, pair := range slices.SortedFunc(maps.Keys(s.substitutionCounts), func(a, b [2]string) int { return strings.Compare(a[0], b[0]) }) {
		notes = append(notes, message.New("This version lacks %s, so it becomes %s: %s.", message.FromName(pair[0]), message.FromName(pair[1]), message.Count(s.substitutionCounts[pair], "block")))
	}
	for _, name := range slices.Sorted(maps.Keys(s.missingModCounts)) {
		notes = append(notes, message.New("This world lacks the mod with %s, so it becomes air: %s.", name, message.Count(s.missingModCounts[name], "block")))
	}
	notes.AddCount(s.changedSaplingCount, "sapling", "This version lacks that tree, so another kind will grow from %s.")
	return notes
}

// describeApproximations returns notes about approximate paints and unverified mod IDs.
func (s *conversionStats) describeApproximations() []message.Text {
	var notes message.Notes
	notes.AddCount(s.inexactPaintCount, "block", "This world has other paints, so the nearest colour is used for %s.")
	notes.AddCount(s.unnamedModCount, "block", "The other world gives no name to %s of a mod. The ids are kept, which is right only if both worlds use that mod.")
	return notes
}
