// Package seating determines how a structure stands on the ground: which of its cells are pasted, where its doors
// lead outside, what ground it requires, and at which height it fits a terrain. It never modifies a world.
package seating

import (
	"slices"

	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// Input is a structure to analyze. All positions are relative to its minimum corner.
type Input struct {
	*voxel.Structure
	// Mask, if not nil, is the set of cells that belong to the structure.
	Mask *cellset.Set
	// Source is nil unless the structure was copied from a world.
	Source *Source
	// OmitsTerrain drops the structure's own terrain even if it has no build.
	OmitsTerrain bool
}

// Source describes the world that a structure was copied from.
type Source struct {
	// Surfaces has an entry for each column of the structure and for those adjacent to it.
	Surfaces map[voxel.ColumnPos]Surface
	// Built is the set of cells that belong to builds. PartialTrees is that of the trees that were copied in part.
	Built, PartialTrees *cellset.Set
}

// Surface holds the layers of a column's natural ground and of the water on it. They are equal in a dry column.
type Surface struct{ GroundLayer, WaterLayer int }

// Class is the type of a structure's contents.
type Class uint8

const (
	// Object is a natural object, such as a tree or a rock. It is embedded in a slope.
	Object Class = iota
	// Build has crafted blocks. The ground is cut and filled to fit it.
	Build
	// Landscape is mostly terrain, which replaces the existing surface.
	Landscape
)

// Shape is the immutable result of [Analyze], relative to the structure's minimum corner.
type Shape struct {
	Class Class
	// Structure is the input without its margin of terrain and without partial trees.
	Structure *voxel.Structure
	// Cells is the set of cells to paste, including the air of rooms.
	Cells *cellset.Set
	// Footing is the set of cells that need a foundation.
	Footing *cellset.Set
	// Pads is the ground that the structure requires. It starts with Entrances, which are sorted by height.
	Pads, Entrances []landscape.Pad
	// GroundLayer is the layer of the ground at the lowest entrance, or else at the base.
	GroundLayer int
}

// analyzer holds the state of one [Analyze] call.
type analyzer struct {
	Input
	shape   *Shape
	area    voxel.Area
	columns []columnState // indexed by getIndex
	// exteriors caches the exterior columns of each layer for isInterior.
	exteriors map[int][]bool
}

// columnState summarizes one column of the structure.
type columnState struct {
	// surface is valid if hasSurface is true. hasTerrain is true if the structure includes that ground.
	surface                Surface
	hasSurface, hasTerrain bool
	// minLayer and maxLayer bound the retained blocks. maxLayer is -1 if there are none.
	minLayer, maxLayer int
	// minBuiltLayer is the lowest layer with a built block, or the structure's height.
	minBuiltLayer int
}

// Analyze returns the shape of input, which it does not modify.
func Analyze(input Input) *Shape {
	structure, _ := voxel.NewStructure(input.Width, input.Height, input.Depth) // cannot fail: input has the same size
	structure.Details, structure.Designs = input.Details, input.Designs
	a := analyzer{
		Input: input, shape: &Shape{Structure: structure, Cells: new(cellset.Set), Footing: new(cellset.Set)},
		area: voxel.Area{Width: input.Width, Depth: input.Depth}, columns: make([]columnState, input.Width*input.Depth), exteriors: map[int][]bool{},
	}
	for pos := range a.area.Columns() {
		a.readColumn(pos)
	}
	a.shape.Class = a.classify()
	if a.shape.Class != Landscape {
		a.removeMargin()
	}
	for pos := range a.area.Columns() {
		c, cells := a.getState(pos), a.getCells(pos)
		c.minLayer, c.maxLayer = slices.IndexFunc(cells, isBlock), findTopLayer(cells)
	}
	a.shape.GroundLayer = a.findBaseLayer()
	if a.shape.Class == Build {
		a.findEntrances()
	}
	a.shape.Pads = slices.Clone(a.shape.Entrances)
	for pos := range a.area.Columns() {
		if a.getState(pos).maxLayer >= 0 || a.shape.Class == Build && a.isInterior(pos.At(a.shape.GroundLayer+1)) {
			a.addColumn(pos)
		}
	}
	return a.shape
}

func (a *analyzer) getIndex(pos voxel.ColumnPos) int { return pos.X*a.Depth + pos.Z }

func (a *analyzer) getState(pos voxel.ColumnPos) *columnState { return &a.columns[a.getIndex(pos)] }

// getCells returns the retained cells of the column at pos, or nil outside the structure.
func (a *analyzer) getCells(pos voxel.ColumnPos) []voxel.Cell {
	if !a.area.Contains(pos) {
		return nil
	}
	return a.shape.Structure.Column(pos.X, pos.Z)
}

// getCell returns the retained cell at pos, or air outside the structure.
func (a *analyzer) getCell(pos voxel.BlockPos) voxel.Cell {
	if cells := a.getCells(pos.Column()); pos.Y >= 0 && pos.Y < len(cells) {
		return cells[pos.Y]
	}
	return 0
}

// findBaseLayer returns the median layer of the known surface beside the retained blocks, but at least the layer
// under the lowest block.
func (a *analyzer) findBaseLayer() int {
	minLayer := a.Height
	var surfaceLayers []int
	for pos := range a.area.Columns() {
		c := a.getState(pos)
		if c.maxLayer < 0 {
			continue
		}
		minLayer = min(minLayer, c.minLayer)
		for _, neighbor := range pos.Neighbors() {
			if a.area.Contains(neighbor) && a.getState(neighbor).maxLayer >= 0 {
				continue
			}
			if surface, isKnown := a.findSurface(neighbor); isKnown {
				surfaceLayers = append(surfaceLayers, surface.WaterLayer)
			} else if c.hasTerrain && a.shape.Class == Landscape {
				surfaceLayers = append(surfaceLayers, c.surface.WaterLayer)
			}
		}
	}
	if len(surfaceLayers) == 0 || computeMedian(surfaceLayers) >= a.Height { // a structure from under ground stands on its base
		return minLayer - 1
	}
	return max(computeMedian(surfaceLayers), minLayer-1)
}

func isBlock(cell voxel.Cell) bool { return cell != 0 }

func isSolid(cell voxel.Cell) bool { return voxel.CanonicalCatalogue().Block(cell.ID()).Collides }

// findTopLayer returns the index of the last block in cells, or -1.
func findTopLayer(cells []voxel.Cell) int {
	y := len(cells) - 1
	for y >= 0 && cells[y] == 0 {
		y--
	}
	return y
}

// computeMedian sorts values, which must not be empty, and returns the middle one.
func computeMedian(values []int) int {
	slices.Sort(values)
	return values[len(values)/2]
}
