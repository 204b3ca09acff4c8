package mapping

import (
	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// Terrain provides the neighboring columns of a [Cursor].
type Terrain interface {
	Column(voxel.ColumnPos) rle.Column
}

// Cursor is a cell position with access to the neighboring cells.
type Cursor struct {
	// Terrain may be nil; the neighboring columns are then air.
	Terrain Terrain
	Pos     voxel.ColumnPos
	Column  rle.Column
	Y       int
}

// horizontalSide is a horizontal face with its block state property name and its direction.
type horizontalSide struct {
	face      gamedata.Faces
	name      string
	direction voxel.Direction
}

// horizontalSides lists opposite sides at adjacent indices.
var horizontalSides = [...]horizontalSide{
	{gamedata.North, "north", voxel.North}, {gamedata.South, "south", voxel.South},
	{gamedata.West, "west", voxel.West}, {gamedata.East, "east", voxel.East},
}

func (c *Cursor) isInColumn() bool { return c.Y >= 0 && c.Y < voxel.MaxHeight }

func (c *Cursor) cell() voxel.Cell { return c.Column.Cell(c.Y) }

// neighborCell returns the adjacent cell at face, which must be a single face.
func (c *Cursor) neighborCell(face gamedata.Faces) voxel.Cell {
	switch face {
	case gamedata.Up:
		return c.Column.Cell(c.Y + 1)
	case gamedata.Down:
		return c.Column.Cell(c.Y - 1)
	}
	return new(c.neighbor(face)).cell()
}

// neighbor returns the cursor of the adjacent cell at face, which must be a single face.
func (c Cursor) neighbor(face gamedata.Faces) Cursor {
	switch face {
	case gamedata.Up:
		c.Y++
	case gamedata.Down:
		c.Y--
	default:
		for _, side := range horizontalSides {
			if side.face == face {
				offset := side.direction.Offset()
				c.Pos = c.Pos.Add(offset.X, offset.Z)
			}
		}
		c.Column = ""
		if c.Terrain != nil {
			c.Column = c.Terrain.Column(c.Pos)
		}
	}
	return c
}
