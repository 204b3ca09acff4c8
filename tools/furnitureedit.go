package tools

import (
	"context"
	"maps"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// ValidateDesignName returns an error if name would stop a world from loading, or be truncated.
func ValidateDesignName(name string) error {
	if furniture.NormalizeName(name) != name {
		return message.Errorf("the name of furniture must have at most %d English letters, digits and inner spaces", furniture.MaxNameLength)
	}
	return nil
}

// ReplaceDesign gives the design at index the voxels of clip, which is copied from w, as [ChangeDesigns] does.
func ReplaceDesign(ctx context.Context, w *world.World, index int, clip Clip) (world.CommitResult, error) {
	if max(clip.Width, clip.Height, clip.Depth) > furniture.MaxResolution {
		return world.CommitResult{}, message.Errorf("the selection is %d by %d blocks, %d high, and one design holds at most %d each way", clip.Width, clip.Depth, clip.Height, furniture.MaxResolution)
	}
	structure, err := shrinkStructure(ctx, w, clip.Structure)
	if err != nil {
		return world.CommitResult{}, err
	}
	design := w.Designs()[index]
	design.Resolution, design.Runs = structure.Designs[0].Resolution, structure.Designs[0].Runs
	return ChangeDesigns(ctx, w, map[int]voxel.Design{index: design})
}

// ChangeDesigns replaces existing designs of w, by index, as one undo step. It updates the shadow and the light of their
// cells and items, and recounts their uses.
func ChangeDesigns(ctx context.Context, w *world.World, designs map[int]voxel.Design) (world.CommitResult, error) {
	tx := w.Begin("Furniture")
	defer tx.Rollback()
	doc := tx.GameState().Document
	oldDesigns, setNames := doc.Designs(), doc.GetDesignSetNames()
	templates := map[int]voxel.Cell{} // the result of furniture.NewCell for each changed design
	var relinkedIndices []int
	for index, design := range designs {
		oldDesign := oldDesigns[index]
		if err := validateDesignChange(index, oldDesign, design); err != nil {
			return world.CommitResult{}, err
		}
		if design.Linked != oldDesign.Linked || furniture.EncodeState(design) != furniture.EncodeState(oldDesign) {
			templates[index] = furniture.NewCell(design, index)
		}
		if _, isInSet := setNames[index]; !isInSet && (design.Linked >= 0 || oldDesign.Linked >= 0) {
			relinkedIndices = append(relinkedIndices, index)
		}
	}
	if len(templates) == 0 {
		return world.CommitResult{}, nil
	}
	updateCell := func(cell voxel.Cell) voxel.Cell {
		if cell.ID() != voxel.Furniture || templates[cell.DesignIndex()] == 0 {
			return cell
		}
		return furniture.WithDesignBits(cell, templates[cell.DesignIndex()])
	}
	useCounts, err := updateFurnitureCells(ctx, w, tx, updateCell)
	if err != nil {
		return world.CommitResult{}, err
	}
	for _, index := range slices.Sorted(maps.Keys(templates)) {
		storedCount := tx.GameState().Document.GetDesignUseCount(index) // it includes the cells of a damaged chunk
		tx.Project().Designs.ReplaceDesign(index, designs[index], max(useCounts[index], storedCount))
	}
	tx.Project().Designs.AddDesignsToSet(project.DefaultDesignSetName, relinkedIndices) // otherwise the game may discard a state
	updateItems(tx, updateCell)
	result, err := tx.Commit(ctx, nil)
	result.Notes, result.Warnings = result.ProjectNotes, nil // the statistics count an updated cell as a removed build
	return result, err
}

// validateDesignChange returns an error if oldDesign does not exist, or if the game would not load a changed field of design.
func validateDesignChange(index int, oldDesign, design voxel.Design) error {
	if oldDesign.Resolution == 0 {
		return message.Errorf("this world has no design %d", index)
	}
	if !furniture.HasLoadableGrid(design, max(oldDesign.Resolution, furniture.MaxResolution)) {
		return message.Errorf("design %d would be empty, or of a size that the game cannot load", index)
	}
	if design.Name != oldDesign.Name {
		return ValidateDesignName(design.Name)
	}
	return nil
}

// updateFurnitureCells applies updateCell to all furniture in the terrain of w, in tx. It returns the number of cells for
// each design index.
func updateFurnitureCells(ctx context.Context, w *world.World, tx *world.Transaction, updateCell func(voxel.Cell) voxel.Cell) (map[int]int, error) {
	useCounts := map[int]int{}
	var staleAreas []voxel.Area
	for chunk, err := range countCells(ctx, w, func(cell voxel.Cell) bool { return cell.ID() == voxel.Furniture }) {
		if err != nil {
			return nil, err
		}
		isStale := false
		for cell, count := range chunk.counts {
			useCounts[cell.DesignIndex()] += count
			isStale = isStale || updateCell(cell) != cell
		}
		if isStale {
			staleAreas = append(staleAreas, chunk.pos.Area())
		}
	}
	tx.RunParallel(ctx, staleAreas, func(accessor *world.Accessor, i int) {
		for pos := range staleAreas[i].Columns() {
			accessor.SetRuns(pos, accessor.Runs(pos).Map(0, voxel.MaxHeight-1, updateCell))
		}
	})
	return useCounts, nil
}

// updateItems applies updateItem to all items of the project, in tx.
func updateItems(tx *world.Transaction, updateItem func(voxel.Cell) voxel.Cell) {
	blocks := tx.GameState().Blocks
	codec := gamestate.NewItemCodec(blocks)
	tx.Project().Items.MapItemValues(func(value int64) int64 {
		item := codec.Decode(value)
		if updatedItem := updateItem(item); updatedItem != item {
			return gamestate.EncodeItem(blocks, updatedItem)
		}
		return value
	})
}

// DesignImport is the result of [ImportDesigns].
type DesignImport struct {
	world.CommitResult
	AddedCount int
}

// FormatSummary returns a sentence with the number of added designs.
func (r DesignImport) FormatSummary() message.Text {
	return message.New("Added %s.", message.Count(r.AddedCount, "design"))
}

// ImportDesigns adds those of designs that w lacks to a set named after setName, as one undo step. The notes count the others.
func ImportDesigns(ctx context.Context, w *world.World, designs map[int]voxel.Design, setName string) (DesignImport, error) {
	if err := CheckFurnitureSupport(w); err != nil {
		return DesignImport{}, err
	}
	if setName = furniture.NormalizeName(setName); setName == "" {
		setName = project.DefaultDesignSetName
	}
	tx := w.Begin("Furniture")
	defer tx.Rollback()
	mappedCount := len(tx.ImportDesigns(designs))
	addedCount := tx.AddImportedDesigns(setName)
	result, err := tx.Commit(ctx, nil)
	var notes message.Notes
	notes.AddCount(mappedCount-addedCount, "design", "Skipped %s that this world has already.")
	notes.AddCount(len(designs)-mappedCount, "design", "Left out %s: a world holds at most 1,024, of 2 to 16 voxels each way.")
	result.Notes = append(result.Notes, notes...)
	return DesignImport{result, addedCount}, err
}
