package tools

import (
	"context"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/world"
)

// CheckFurnitureSupport returns an error if designs cannot be added to w.
func CheckFurnitureSupport(w *world.World) error {
	if err := furniture.CheckVersion(w.Catalogue().Version()); err != nil {
		return err
	}
	if w.GameState().IsPlaceholder {
		return message.Errorf("cannot change the furniture of %s: it has no project file that can be read", w.Path())
	}
	return nil
}

// newNativeClip returns a clip of structure, whose cells have the paints of w. Unlike one from [NewClip], a paste does not
// adapt its cells.
func newNativeClip(w *world.World, structure *voxel.Structure) Clip {
	clip := NewClip(structure)
	clip.origin = &clipOrigin{blocks: w.Catalogue(), palette: w.Palette(), hasLostEntries: true}
	return clip
}

// shrinkStructure is [furniture.Shrink] for a structure that is copied from w.
func shrinkStructure(ctx context.Context, w *world.World, structure *voxel.Structure) (*voxel.Structure, error) {
	table := furniture.MaterialTable{Blocks: voxel.CanonicalCatalogue(), Palette: w.Palette(), Designs: structure.Designs}
	materials := map[voxel.Cell]voxel.Cell{}
	return furniture.Shrink(ctx, structure, func(cell voxel.Cell) voxel.Cell {
		material, isCached := materials[cell]
		if !isCached {
			material = table.GetMaterial(cell)
			materials[cell] = material
		}
		return material
	})
}

// ShrinkClip returns a clip of furniture with one voxel for each block of clip, which is copied from w. The notes say how
// many designs it takes. It returns an error if w has too few free design indices.
func ShrinkClip(ctx context.Context, w *world.World, clip Clip) (_ Clip, notes []message.Text, err error) {
	if err := CheckFurnitureSupport(w); err != nil {
		return Clip{}, nil, err
	}
	structure, err := shrinkStructure(ctx, w, clip.Structure)
	if err != nil {
		return Clip{}, nil, err
	}
	tx := w.Begin("Furniture")
	defer tx.Rollback()
	if missingCount := len(structure.Designs) - len(tx.ImportDesigns(structure.Designs)); missingCount > 0 {
		return Clip{}, nil, message.Errorf("the selection needs %s, which is %d more than this world has room for; select less", message.Count(len(structure.Designs), "design"), missingCount)
	}
	notes = append(notes, message.New("It takes %s.", message.Count(len(structure.Designs), "design")))
	if furniture.FindMaxRectangleCount(structure) >= furniture.MaxGroupRectangleCount {
		notes = append(notes, message.New("It has so much detail that the game without mods may draw it wrongly."))
	}
	return newNativeClip(w, structure), notes, nil
}

// ExpandDesign returns a clip with one block for each voxel of design, which belongs to w.
func ExpandDesign(w *world.World, design voxel.Design) (Clip, error) {
	structure, err := furniture.Expand(design)
	return newNativeClip(w, structure), err
}

// NewFurnitureClip returns a clip of one block that shows designs[index], with its front to the south. designs belongs to w.
func NewFurnitureClip(w *world.World, designs map[int]voxel.Design, index int) Clip {
	structure, _ := voxel.NewStructure(1, 1, 1) // the size is valid
	structure.Column(0, 0)[0] = furniture.WithTurns(furniture.NewCell(designs[index], index), int(voxel.North))
	clip := newNativeClip(w, structure)
	clip.copyDesign(designs, index)
	return clip
}
