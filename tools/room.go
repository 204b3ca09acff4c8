package tools

import (
	"context"

	"terrace/analysis/stability"
	"terrace/internal/message"
	"terrace/tools/rooms"
	"terrace/voxel"
	"terrace/voxel/placement"
	"terrace/world"
)

// BuildRooms builds, with walls of mix, the layout that plan returns. label names the undo step.
func BuildRooms(ctx context.Context, w *world.World, label string, mix voxel.Mix, plan func(rooms.Terrain) (rooms.Layout, error), options Options) (Result, error) {
	layout, err := planRooms(w, plan)
	if err != nil {
		return Result{}, err
	}
	op := Construction{Label: label, Steps: []PlaceBlocks{{Cells: layout.Walls, Block: mix}, {Cells: layout.Cavity}}}
	if stableMix := removeGravity(mix); stableMix != mix {
		supportedCells := layout.Walls.MapColumns(func(pos voxel.ColumnPos) voxel.ColumnPos { return pos }, 1)
		op.Steps = append(op.Steps, PlaceBlocks{Cells: layout.Walls.Subtract(supportedCells), Block: stableMix})
		op.note = "The floor and the ceiling have no sand or gravel, because it would fall."
	}
	for ascent, cells := range layout.Stairs {
		aim := placement.Aim{Face: voxel.Up, ViewDirection: voxel.Direction(ascent)}
		stairs := placement.OrientBlock(w.Catalogue(), findMatchingStairs(w.Catalogue(), mix[0].Cell), aim)
		op.Steps = append(op.Steps, PlaceBlocks{Cells: cells, Block: voxel.NewMix(stairs)})
	}
	for i := range op.Steps {
		op.Steps[i].TerrainOptions.ClearBuilds = true // the layout omits what must stay
	}
	result, err := op.Apply(ctx, w, options)
	result.AcceptRemovedBuilds(layout.Doorways.Count())
	if layout.LacksEntrance {
		result.notes = append(result.notes, message.New("The room has no way in yet. A corridor can join it to another room, or climb to the surface."))
	}
	return result, err
}

func planRooms(w *world.World, plan func(rooms.Terrain) (rooms.Layout, error)) (rooms.Layout, error) {
	tx := w.Begin("")
	defer tx.Rollback()
	tx.EnableChunkGeneration()
	layout, err := plan(rooms.Terrain{Blocks: w.Catalogue(), Cell: tx.Cell, IsBuilt: tx.Builds().IsBuilt})
	// Sand or gravel above a new opening would fall.
	for column, heights := range layout.Cavity.Columns() {
		for y := range heights.All() {
			if lintel := column.At(y + 1); !heights.Has(lintel.Y) && stability.HasGravity(tx.Cell(lintel).ID()) {
				layout.Walls.Add(lintel)
				layout.Doorways.Add(lintel)
			}
		}
	}
	return layout, err
}

// removeGravity returns mix with each block that falls replaced by one of mix that does not, or else by a similar rock.
func removeGravity(mix voxel.Mix) voxel.Mix {
	return mix.Map(func(cell voxel.Cell) voxel.Cell {
		if !stability.HasGravity(cell.ID()) {
			return cell
		}
		for other := range mix.Cells() {
			if !stability.HasGravity(other.ID()) {
				return other
			}
		}
		return stability.GetSolidID(cell.ID()).Cell()
	})
}

// findMatchingStairs returns the stairs with the material and paint of block. The default is cobblestone.
func findMatchingStairs(blocks *voxel.Catalogue, block voxel.Cell) voxel.Cell {
	stairs := voxel.CobblestoneStairs.Cell()
	for candidate := range blocks.PlaceableBlocks() {
		if fullBlock, found := placement.FindFullBlock(blocks, candidate.ID.Cell()); found && candidate.Kind == voxel.KindStairs && fullBlock.ID() == blocks.ToCanonical(block).ID() {
			stairs = candidate.ID.Cell()
			break
		}
	}
	if paintIndex, isPainted := blocks.PaintIndex(block); isPainted {
		return repaintCell(blocks, stairs, paintIndex)
	}
	return stairs
}
