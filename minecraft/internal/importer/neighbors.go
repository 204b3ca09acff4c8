package importer

import (
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
)

// fenceSides is indexed by the connection bit in a fence's data.
var fenceSides = [...]struct {
	name      string
	direction voxel.Direction
}{{"east", voxel.East}, {"west", voxel.West}, {"south", voxel.South}, {"north", voxel.North}}

func readConnectionBits(d gamedata.Description, isLegacy bool) (connections uint32) {
	for bit, side := range fenceSides {
		if value := d.Properties[side.name]; value == "true" || value == "low" || value == "tall" || isLegacy && value != "" {
			connections |= 1 << bit
		}
	}
	return connections
}

// neighborResolver sets the data bits that depend on neighboring cells.
type neighborResolver struct {
	catalog            *voxel.Catalogue
	derivesStairShapes bool
	cellAt             func(x, y, z int) voxel.Cell
	// pendingStairs holds the new stair shapes until applyStairShapes, because a new shape can change the rotation
	// that adjacent stairs read.
	pendingStairs map[*voxel.Cell]voxel.Cell
}

func newNeighborResolver(catalog *voxel.Catalogue, derivesStairShapes bool, cellAt func(x, y, z int) voxel.Cell) *neighborResolver {
	return &neighborResolver{catalog, derivesStairShapes, cellAt, map[*voxel.Cell]voxel.Cell{}}
}

func (r *neighborResolver) neighborAt(x, y, z int, direction voxel.Direction) voxel.Cell {
	offset := direction.Offset()
	return r.cellAt(x+offset.X, y+offset.Y, z+offset.Z)
}

func (r *neighborResolver) resolveColumn(x, z int, column []voxel.Cell) {
	for y := 0; y < len(column); y++ {
		cell, cellAbove := column[y], voxel.Air.Cell()
		if cell == voxel.Air.Cell() {
			continue
		}
		if y+1 < len(column) {
			cellAbove = column[y+1]
		}
		switch kind := r.catalog.Kind(cell); {
		case kind == voxel.KindFence:
			column[y] = r.pruneConnections(cell, x, y, z)
		case kind == voxel.KindStairs && r.derivesStairShapes:
			if reshapedCell := mapping.ComputeStairShape(r.catalog, cell, func(d voxel.Direction) voxel.Cell { return r.neighborAt(x, y, z, d) }); reshapedCell != cell {
				r.pendingStairs[&column[y]] = reshapedCell
			}
		case kind == voxel.KindDoor && cellAbove.ID() == cell.ID():
			// Survivalcraft stores the same data in both halves. In 1.12 and in Bedrock, only the upper half has
			// the hinge.
			const hingeBit = 8
			column[y] = cell.WithData(cell.Data()&^hingeBit | cellAbove.Data()&hingeBit)
			column[y+1] = column[y]
			y++
		default:
			column[y] = r.catalog.UpdateSurfaceBits(cell, cellAbove)
		}
	}
}

func (r *neighborResolver) applyStairShapes() {
	for cell, reshapedCell := range r.pendingStairs {
		*cell = reshapedCell
	}
}

// pruneConnections clears the connections of a fence that Survivalcraft would not make. All fences connect to
// fences and gates; stone fences also connect to opaque blocks.
func (r *neighborResolver) pruneConnections(cell voxel.Cell, x, y, z int) voxel.Cell {
	data, isStoneFence := cell.Data(), cell.ID() != voxel.WoodenFence && cell.ID() != voxel.IronFence
	for bit, side := range fenceSides {
		neighborBlock := r.catalog.Block(r.neighborAt(x, y, z, side.direction).ID())
		if neighborBlock.Kind != voxel.KindFence && neighborBlock.Kind != voxel.KindGate && (!isStoneFence || neighborBlock.Transparent) {
			data &^= 1 << bit
		}
	}
	return cell.WithData(data)
}
