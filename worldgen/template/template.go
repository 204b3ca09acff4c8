// Package template generates the shapes that the game copies into terrain: rock and ore deposits, pools, cave
// segments and trees. They do not depend on the world seed.
package template

import (
	"iter"

	"terrace/voxel"
)

// Shape is an immutable set of cells, positioned relative to an origin.
type Shape struct {
	// Min and Max are the inclusive corners of the bounding box.
	Min, Max voxel.BlockPos
	Runs     []Run
}

// Run is a vertical run of Cell from MinY to MaxY, inclusive, relative to the origin of its shape. Cell may be
// air.
type Run struct {
	X, Z, MinY, MaxY int8
	Cell             voxel.Cell
}

// Cells yields each cell with its offset from the origin.
func (s *Shape) Cells() iter.Seq2[voxel.BlockPos, voxel.Cell] {
	return func(yield func(voxel.BlockPos, voxel.Cell) bool) {
		for _, p := range s.Runs {
			for y := p.MinY; y <= p.MaxY; y++ {
				if !yield(voxel.BlockPos{X: int(p.X), Y: int(y), Z: int(p.Z)}, p.Cell) {
					return
				}
			}
		}
	}
}

// canvasRadius exceeds the extent of every shape from its origin, in blocks.
const canvasRadius = 40

// canvas is a dense grid in which a shape is built.
type canvas struct {
	cells    [2 * canvasRadius][2 * canvasRadius][2 * canvasRadius]canvasCell // indexed by x, z and y
	min, max voxel.BlockPos
	hasCells bool
}

type canvasCell struct {
	cell  voxel.Cell
	isSet bool
}

func (c *canvas) cellAt(p voxel.BlockPos) *canvasCell {
	return &c.cells[p.X+canvasRadius][p.Z+canvasRadius][p.Y+canvasRadius]
}

func (c *canvas) setCell(p voxel.BlockPos, cell voxel.Cell) {
	if !c.hasCells {
		c.min, c.max, c.hasCells = p, p, true
	}
	c.min = voxel.BlockPos{X: min(c.min.X, p.X), Y: min(c.min.Y, p.Y), Z: min(c.min.Z, p.Z)}
	c.max = voxel.BlockPos{X: max(c.max.X, p.X), Y: max(c.max.Y, p.Y), Z: max(c.max.Z, p.Z)}
	*c.cellAt(p) = canvasCell{cell, true}
}

func (c *canvas) setIfEmpty(p voxel.BlockPos, cell voxel.Cell) {
	if !c.cellAt(p).isSet {
		c.setCell(p, cell)
	}
}

// fillBox fills a box of sideLength × height × sideLength cells whose minimum corner is corner.
func (c *canvas) fillBox(corner voxel.BlockPos, sideLength, height int, cell voxel.Cell) {
	for x := range sideLength {
		for z := range sideLength {
			for y := range height {
				c.setCell(corner.Add(x, y, z), cell)
			}
		}
	}
}

// extractShape returns the cells that were set as a Shape, and clears the canvas.
func (c *canvas) extractShape() Shape {
	s := Shape{Min: c.min, Max: c.max}
	for pos := range voxel.NewArea(c.min.Column(), c.max.Column()).Columns() {
		var cellBelow canvasCell
		for y := c.min.Y; y <= c.max.Y; y++ {
			currentCell := *c.cellAt(pos.At(y))
			*c.cellAt(pos.At(y)) = canvasCell{}
			if currentCell.isSet && currentCell == cellBelow {
				s.Runs[len(s.Runs)-1].MaxY++
			} else if currentCell.isSet {
				s.Runs = append(s.Runs, Run{int8(pos.X), int8(pos.Z), int8(y), int8(y), currentCell.cell})
			}
			cellBelow = currentCell
		}
	}
	c.hasCells = false
	return s
}
