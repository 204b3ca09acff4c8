package artwork

import (
	"cmp"
	"context"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/furniture"
)

const resolution = furniture.MaxResolution

// tile holds the values of [painter.paints] for one block, indexed by [furniture.GetVoxelIndex].
type tile [resolution * resolution * resolution]uint8

// tiling is a grid cut into furniture. Equal tiles share a design.
type tiling struct {
	structure *voxel.Structure
	// isTruncated is true if the cutting stopped, because there are more designs than any world can hold.
	isTruncated bool
}

// buildFurniture sets the structure and the notes of r. If the game could not draw that much detail, it makes the
// patches of each paint larger until it can.
func (r *Result) buildFurniture(ctx context.Context, p *painter, dithers bool, target Target) error {
	// An eighth of each group is left for the terrain and for other furniture.
	const maxRectangleCount = furniture.MaxGroupRectangleCount * 7 / 8
	tolerances := []float32{0, 0.015, 0.03, 0.06, 0.12}
	if dithers {
		tolerances = slices.Insert(tolerances, 0, 0)
	}
	for attempt, tolerance := range tolerances {
		p.paint(dithers && attempt == 0, tolerance)
		t, err := p.cutTiles()
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		newCount, freeCount := countDesigns(t.structure.Designs, target.Designs)
		switch {
		case t.isTruncated:
			return LimitError{message.Errorf("it needs more than %d furniture designs, and this world has room for %d", furniture.MaxDesignCount, freeCount)}
		case newCount > freeCount:
			return LimitError{message.Errorf("it needs %d furniture designs, and this world has room for %d", newCount, freeCount)}
		case furniture.FindMaxRectangleCount(t.structure) > maxRectangleCount:
			continue
		case tolerance > 0:
			r.Notes = append(r.Notes, message.New("Its colours are simplified, because the game cannot draw more detail in one place. A smaller size keeps more."))
		case attempt > 0:
			r.Notes = append(r.Notes, message.New("Its colours are not mixed with dots, because the game cannot draw that many in one place."))
		}
		r.Structure = t.structure
		r.Notes = slices.Insert(r.Notes, 0, message.New("Furniture designs: it takes %d of the %d that are free.", newCount, freeCount))
		return nil
	}
	return LimitError{message.Errorf("it has more detail than the game can draw in one place")}
}

// countDesigns returns the number of designs that existingDesigns lacks, and the number of indices that it leaves free.
func countDesigns(designs, existingDesigns map[int]voxel.Design) (newCount, freeCount int) {
	freeCount = furniture.MaxDesignCount
	isExisting := map[string]bool{}
	for index, design := range existingDesigns {
		if index < furniture.MaxDesignCount {
			freeCount--
			isExisting[furniture.EncodeState(design)] = true
		}
	}
	for _, design := range designs {
		if len(isExisting) == 0 || !isExisting[furniture.EncodeState(design)] {
			newCount++
		}
	}
	return newCount, freeCount
}

func (p *painter) cutTiles() (t tiling, err error) {
	t.structure, err = voxel.NewStructure(countBlocks(p.Width), countBlocks(p.Height), countBlocks(p.Depth))
	if err != nil {
		return t, err
	}
	cellsByTile, voxels := map[tile]voxel.Cell{{}: 0}, make([]voxel.Cell, len(tile{}))
	for pos := range t.structure.StoredColumns() {
		for y := range t.structure.Height {
			paints := p.readTile(pos.At(y))
			cell, isKnown := cellsByTile[paints]
			if !isKnown {
				index := len(t.structure.Designs)
				if t.isTruncated = index == furniture.MaxDesignCount; t.isTruncated {
					return t, nil
				}
				for i, paint := range &paints {
					voxels[i] = p.cells[paint]
				}
				design := furniture.NewDesign(resolution, voxels)
				cell = furniture.NewCell(design, index)
				cellsByTile[paints], t.structure.Designs[index] = cell, design
			}
			t.structure.Column(pos.X, pos.Z)[y] = cell
		}
	}
	return t, nil
}

// readTile returns the part of the grid in the block at pos. A floor gets a plain layer underneath, since the game
// counts its upper and lower faces together.
func (p *painter) readTile(pos voxel.BlockPos) (t tile) {
	const backingPaint = 1
	minX, minY, minZ := pos.X*resolution, pos.Y*resolution, pos.Z*resolution
	for x := range min(p.Width-minX, resolution) {
		for z := range min(p.Depth-minZ, resolution) {
			for y, paint := range p.paints[p.GetIndex(minX+x, minY, minZ+z):][:min(p.Height-minY, resolution)] {
				if p.Height == 1 && paint != 0 {
					t[furniture.GetVoxelIndex(resolution, x, 0, z)], y = backingPaint, 1
				}
				t[furniture.GetVoxelIndex(resolution, x, y, z)] = paint
			}
		}
	}
	return t
}
