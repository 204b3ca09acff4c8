package tools

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/electric"
)

// Symmetry is up to two vertical mirror planes. The zero value has none.
type Symmetry struct {
	// MirrorsX exchanges west and east, and MirrorsZ north and south.
	MirrorsX, MirrorsZ bool
	// Center is the column through whose middle the planes pass, or with IsBetweenBlocks, along whose east and south faces.
	Center          voxel.ColumnPos
	IsBetweenBlocks bool
}

// Reflection is a mirror image of a [Symmetry]: it reflects in all of that symmetry's planes.
type Reflection Symmetry

// ListReflections returns the identity, and then each mirror image of s.
func (s Symmetry) ListReflections() (reflections []Reflection) {
	for _, mirrorsZ := range slices.Compact([]bool{false, s.MirrorsZ}) {
		for _, mirrorsX := range slices.Compact([]bool{false, s.MirrorsX}) {
			reflections = append(reflections, Reflection{mirrorsX, mirrorsZ, s.Center, s.IsBetweenBlocks})
		}
	}
	return reflections
}

// MapColumn returns the image of pos.
func (r Reflection) MapColumn(pos voxel.ColumnPos) voxel.ColumnPos {
	offset := 0
	if r.IsBetweenBlocks {
		offset = 1
	}
	if r.MirrorsX {
		pos.X = 2*r.Center.X + offset - pos.X
	}
	if r.MirrorsZ {
		pos.Z = 2*r.Center.Z + offset - pos.Z
	}
	return pos
}

// MapBlockPos returns the image of pos.
func (r Reflection) MapBlockPos(pos voxel.BlockPos) voxel.BlockPos {
	return r.MapColumn(pos.Column()).At(pos.Y)
}

// mapCell returns cell, which is in the encoding of blocks, with the orientation of its image.
func (r Reflection) mapCell(blocks *voxel.Catalogue, cell voxel.Cell) voxel.Cell {
	original := blocks.ToCanonical(cell)
	image := original
	if r.MirrorsX != r.MirrorsZ {
		image = blocks.MirrorCell(image)
	}
	if r.MirrorsZ { // a reflection of z is one of x and a half turn
		image = blocks.RotateCell(blocks.RotateCell(image))
	}
	if image == original {
		return cell
	}
	return blocks.FromCanonical(image)
}

// Mirror returns op with its images. Where they overlap, as on a plane, op decides the orientation.
func (s Symmetry) Mirror(blocks *voxel.Catalogue, op PlaceBlocks) Construction {
	var steps []PlaceBlocks
	for _, reflection := range s.ListReflections()[1:] {
		image := op
		image.Cells = op.Cells.MapColumns(reflection.MapColumn, 0)
		image.Block = op.Block.Map(func(cell voxel.Cell) voxel.Cell { return reflection.mapCell(blocks, cell) })
		steps = append(steps, image)
	}
	var note string
	for cell := range op.Block.Cells() {
		if len(steps) > 0 && op.Paint == nil && electric.IsAsymmetric(blocks.ToCanonical(cell).ID()) {
			note = "A chip cannot be mirrored, so swap the left and right wires of its mirror image."
		}
	}
	if op.OnlyReplaceable { // then the first step wins
		return Construction{Steps: append([]PlaceBlocks{op}, steps...), note: note}
	}
	return Construction{Steps: append(steps, op), note: note}
}
