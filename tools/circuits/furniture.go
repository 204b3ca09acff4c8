package circuits

import (
	"cmp"

	"terrace/analysis/circuit"
	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/voxel/placement"
	"terrace/voxel/rle"
	"terrace/world"
)

// furnitureReader finds the ports of interactive furniture, which is mounted on each full face that it touches.
type furnitureReader struct {
	world   *world.World
	designs map[int]voxel.Design
	// touchedSides caches findTouchedSides, by design index.
	touchedSides map[int][]voxel.Direction
	chunks       *voxel.ChunkCache[*rle.Chunk]
	// err is the first read error.
	err error
}

func newFurnitureReader(w *world.World) *furnitureReader {
	const cachedChunkCount = 64
	return &furnitureReader{world: w, designs: w.Designs(), touchedSides: map[int][]voxel.Direction{}, chunks: voxel.NewChunkCache[*rle.Chunk](cachedChunkCount)}
}

// readPart returns the behavior of the furniture b, and whether it has a port.
func (r *furnitureReader) readPart(b block) (part circuit.Furniture, isElectric bool) {
	index := b.cell.DesignIndex()
	design := r.designs[index]
	part, isElectric = circuit.NewFurniture(design, index)
	if !isElectric {
		return part, false
	}
	if _, isCached := r.touchedSides[index]; !isCached {
		r.touchedSides[index] = findTouchedSides(design)
	}
	for _, side := range r.touchedSides[index] {
		if side = side.Rotate(int(b.cell.Data() & 3)); r.hasFullFace(b.pos.Step(side, 1), side.Opposite()) {
			part.Faces = append(part.Faces, side.Opposite())
		}
	}
	return part, len(part.Faces) > 0
}

func (r *furnitureReader) hasFullFace(pos voxel.BlockPos, face voxel.Direction) bool {
	chunkPos := pos.Column().Chunk()
	columns := r.chunks.GetOrCompute(chunkPos, func() *rle.Chunk {
		columns, err := readColumns(r.world, chunkPos)
		r.err = cmp.Or(r.err, err)
		return columns
	})
	return columns != nil && placement.HasFullFace(r.world.Catalogue(), columns[pos.Column().Index()].Cell(pos.Y), face)
}

// findTouchedSides returns the sides of the unturned design that a voxel other than glass reaches.
func findTouchedSides(design voxel.Design) (sides []voxel.Direction) {
	voxels, lastIndex := furniture.ListVoxels(design), design.Resolution-1
	var isTouched [voxel.DirectionCount]bool
	for i, cell := range voxels {
		if cell.ID() == voxel.Air || cell.ID() == voxel.Glass {
			continue
		}
		x, y, z := furniture.GetVoxelPos(design.Resolution, i)
		for side, isAtSide := range [...]bool{
			voxel.South: z == lastIndex, voxel.East: x == lastIndex, voxel.North: z == 0, voxel.West: x == 0, voxel.Up: y == lastIndex, voxel.Down: y == 0,
		} {
			isTouched[side] = isTouched[side] || isAtSide
		}
	}
	for side := range voxel.DirectionCount {
		if isTouched[side] {
			sides = append(sides, side)
		}
	}
	return sides
}
