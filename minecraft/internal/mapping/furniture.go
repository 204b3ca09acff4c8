package mapping

import (
	"math/bits"
	"slices"
	"sync"

	"terrace/voxel"
)

// maskResolution is the number of sample points per axis at which shapes are compared.
const maskResolution = 16

// occupancyMask is a bit set of the sample points that a shape fills.
type occupancyMask [maskResolution * maskResolution * maskResolution / 64]uint64

func newOccupancyMask(isFilled func(x, y, z int) bool) (mask occupancyMask) {
	for i := range maskResolution * maskResolution * maskResolution {
		if isFilled(i%maskResolution, i/maskResolution%maskResolution, i/maskResolution/maskResolution) {
			mask[i/64] |= 1 << (i % 64)
		}
	}
	return mask
}

// computeSimilarity returns the Jaccard index of m and other: intersection over union.
func (m *occupancyMask) computeSimilarity(other *occupancyMask) float64 {
	var intersectionCount, unionCount int
	for i := range m {
		intersectionCount += bits.OnesCount64(m[i] & other[i])
		unionCount += bits.OnesCount64(m[i] | other[i])
	}
	return float64(intersectionCount) / float64(unionCount)
}

// candidateShape is a block shape that can substitute for furniture.
type candidateShape struct {
	mask        occupancyMask
	selectBlock func(Family) voxel.ID
	data        uint32
}

var loadCandidateShapes = sync.OnceValue(func() (candidates []candidateShape) {
	const halfSize, panelThickness, upsideDownBit, openBit, topHalfBit = maskResolution / 2, 3, 4, 4, 8
	addShape := func(selectBlock func(Family) voxel.ID, data uint32, isFilled func(x, y, z int) bool) {
		candidates = append(candidates, candidateShape{newOccupancyMask(isFilled), selectBlock, data})
	}
	selectStairs := func(f Family) voxel.ID { return f.Stairs }
	selectSlab := func(f Family) voxel.ID { return f.Slab }
	selectTrapdoor := func(f Family) voxel.ID { return f.Trapdoor }
	addShape(func(f Family) voxel.ID { return f.Fence }, 0, func(x, _, z int) bool { return min(x, z) >= 5 && max(x, z) < maskResolution-5 })
	addShape(func(f Family) voxel.ID { return f.Cube }, 0, func(_, _, _ int) bool { return true })
	addShape(selectSlab, 0, func(_, y, _ int) bool { return y < halfSize })
	addShape(selectSlab, 1, func(_, y, _ int) bool { return y >= halfSize })
	addShape(selectTrapdoor, 0, func(_, y, _ int) bool { return y < panelThickness })
	addShape(selectTrapdoor, topHalfBit, func(_, y, _ int) bool { return y >= maskResolution-panelThickness })
	for rotation := range uint32(4) {
		// depthAt returns the distance from the face that has the back of the stairs or the hinge of the trapdoor.
		depthAt := func(x, z int) int { return [...]int{z, x, maskResolution - 1 - z, maskResolution - 1 - x}[rotation] }
		addShape(selectStairs, rotation, func(x, y, z int) bool { return y < halfSize || depthAt(x, z) < halfSize })
		addShape(selectStairs, rotation|upsideDownBit, func(x, y, z int) bool { return y >= halfSize || depthAt(x, z) < halfSize })
		addShape(selectTrapdoor, rotation|openBit, func(x, _, z int) bool { return depthAt(x, z) < panelThickness })
	}
	return candidates
})

// furnitureSubstitute describes the blocks that stand in for one design.
type furnitureSubstitute struct {
	// rotations holds the most similar block for each rotation.
	rotations [4]voxel.Cell
	// isBulky is set if the design fills at least half of its cell.
	isBulky bool
}

// selectCell returns the substitute for the furniture at cursor, which has data. A light stays a light, and blocks no
// passage unless it is bulky.
func (s furnitureSubstitute) selectCell(data uint32, catalog *voxel.Catalogue, cursor *Cursor) voxel.Cell {
	const lightFlag, fullBrightness = 1 << 14, 15 << 3
	switch {
	case data&lightFlag == 0:
		return s.rotations[data&3]
	case s.isBulky:
		return voxel.WickerLamp.Cell()
	case cursor.Y > 0 && !catalog.Block(cursor.Column.Cell(cursor.Y-1).ID()).Transparent:
		return voxel.NewCell(voxel.Torch, uint32(voxel.Up))
	}
	return voxel.NewCell(voxel.Lightbulb, fullBrightness|uint32(voxel.Up)) // an end rod, which needs no support
}

// computeFurnitureSubstitutes returns the substitute for each design index.
func computeFurnitureSubstitutes(designs map[int]voxel.Design, catalog *voxel.Catalogue) map[int]furnitureSubstitute {
	substitutes := map[int]furnitureSubstitute{}
	for index, design := range designs {
		var substitute furnitureSubstitute
		material := findDominantMaterial(design)
		if material.ID() == voxel.Furniture || design.Resolution < 1 {
			continue
		}
		if material != voxel.Air.Cell() {
			mask := sampleDesign(design)
			fullMask := newOccupancyMask(func(_, _, _ int) bool { return true })
			substitute.isBulky = mask.computeSimilarity(&fullMask) >= 0.5
			for rotation := range substitute.rotations {
				substitute.rotations[rotation] = findClosestShape(&mask).makeCell(material, catalog)
				mask = mask.rotateQuarterTurn()
			}
		}
		substitutes[index] = substitute
	}
	return substitutes
}

func findDominantMaterial(design voxel.Design) (dominantCell voxel.Cell) {
	cellCounts := map[voxel.Cell]int{}
	for _, run := range design.Runs {
		if run.Cell.ID() == voxel.Air {
			continue
		}
		if cellCounts[run.Cell] += run.Count; cellCounts[run.Cell] > cellCounts[dominantCell] {
			dominantCell = run.Cell
		}
	}
	return dominantCell
}

func sampleDesign(design voxel.Design) occupancyMask {
	runEnds, cellCount := make([]int, len(design.Runs)), 0
	for i, runIndex := range design.Runs {
		cellCount += runIndex.Count
		runEnds[i] = cellCount
	}
	resolution := design.Resolution
	toDesignCoordinate := func(n int) int { return (2*n + 1) * resolution / (2 * maskResolution) }
	return newOccupancyMask(func(x, y, z int) bool {
		runIndex, _ := slices.BinarySearch(runEnds, toDesignCoordinate(x)+resolution*(toDesignCoordinate(y)+resolution*toDesignCoordinate(z))+1)
		return runIndex < len(runEnds) && design.Runs[runIndex].Cell.ID() != voxel.Air
	})
}

// rotateQuarterTurn returns m rotated about y so that +z maps to +x.
func (m *occupancyMask) rotateQuarterTurn() occupancyMask {
	return newOccupancyMask(func(x, y, z int) bool {
		i := maskResolution - 1 - z + maskResolution*(y+maskResolution*x)
		return m[i/64]>>(i%64)&1 != 0
	})
}

func findClosestShape(mask *occupancyMask) (closestShape *candidateShape) {
	maxSimilarity := -1.0
	for i := range loadCandidateShapes() {
		if similarity := mask.computeSimilarity(&loadCandidateShapes()[i].mask); similarity > maxSimilarity {
			closestShape, maxSimilarity = &loadCandidateShapes()[i], similarity
		}
	}
	return closestShape
}

func (s *candidateShape) makeCell(material voxel.Cell, catalog *voxel.Catalogue) voxel.Cell {
	id, kind := material.ID(), catalog.Kind(material)
	family := Families[0]
	if i := slices.IndexFunc(Families, func(f Family) bool { return f.Cube == id }); i >= 0 {
		family = Families[i]
	} else if kind == voxel.KindLog {
		family = Families[1]
	} else if id == voxel.Iron {
		family.Fence = voxel.IronFence
	}
	family.Cube = id
	// Transparent materials such as glass and leaves have no stairs, slabs or fences, so use the full cube of
	// material instead of a stone block of that shape.
	if s.selectBlock(family) == id || catalog.Block(id).Transparent {
		return material
	}
	cell := voxel.NewCell(s.selectBlock(family), s.data)
	if paint, isPainted := catalog.PaintIndex(material); isPainted {
		cell, _ = ApplyPaint(catalog, cell, paint)
	}
	return cell
}
