package tools

import (
	"context"
	"errors"
	"maps"

	"terrace/tools/extract"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/transform"
	"terrace/world"
	"terrace/world/gamestate"
)

// Clip is an immutable block structure that can be pasted into any world. Its cells are canonical.
type Clip struct {
	*voxel.Structure
	// isColumnAbsent, indexed by x*Depth + z, marks the columns that were not selected. It may be nil.
	isColumnAbsent []bool
	// cellMask, if not nil, is the set of cells in the bounding box that belong to the clip. footing is the set of
	// cells under which a paste adds a foundation.
	cellMask, footing *cellset.Set
	// isSparse is true if the clip fills only part of its bounding box. A paste then skips a column with a build
	// only if it would overwrite a build cell.
	isSparse bool
	// IsStable declares that no cell can flow, fall or break, so a paste need not adapt any.
	IsStable bool
	// IsIndivisible declares that the clip is of no use unless all of it is pasted, like a machine. Otherwise a paste fails.
	IsIndivisible bool
	// IsWall declares that the clip is a picture that faces south until it is rotated.
	IsWall bool
	// BaseY is the y in the source world of the clip's lowest layer, or -1.
	BaseY int
	// origin is nil for a clip that was not copied from a world.
	origin      *clipOrigin
	orientation transform.Orientation // rotation and reflection relative to the source
	// groupMirroredChips has the result of listMirroredChips for each copy in a clip from a groupBuilder.
	groupMirroredChips []voxel.BlockPos
	// seated is nil unless the clip is from PrepareSeating.
	seated *seatedClip
}

// clipOrigin records the source region of a clip, and the catalog and palette of the source world.
type clipOrigin struct {
	blocks  *voxel.Catalogue // pointer equality also identifies the open world
	palette voxel.Palette
	project *gamestate.Snapshot // nil if the source has no project

	requestedSelection Selection
	requestedCells     *cellset.Set // nil unless the clip is from CopyCells
	selection          Selection    // the readable subset of requestedSelection
	minCorner          voxel.BlockPos
	heights            Range
	isPredicted        bool // the source was a world.PredictedView
	// cellMask is nil if all cells within heights were copied. building is nil unless the clip is from CopyBuilds.
	cellMask *cellset.Set
	building *extract.Extraction
	// survey is nil unless the clip is from CopyBuilds, or from Region.Copy without Region.Cells.
	survey *extract.Survey
	// hasLostEntries is true for a clip from a groupBuilder, whose cells cannot be mapped back to project entries.
	hasLostEntries bool
	// hasForeignCells is true for a clip from a groupBuilder that includes a Minecraft build.
	hasForeignCells bool
}

// containsCell reports whether the source cell at pos was copied. o may be nil.
func (o *clipOrigin) containsCell(pos voxel.BlockPos) bool {
	return o != nil && o.selection.Contains(pos.Column()) && !o.heights.excludes(pos.Y) && (o.cellMask == nil || o.cellMask.Contains(pos))
}

// containsCell reports whether the cell mask includes pos, in clip coordinates. It does not test isColumnAbsent.
func (c Clip) containsCell(pos voxel.BlockPos) bool {
	return c.cellMask == nil || c.cellMask.Contains(pos)
}

func (c Clip) isEmpty() bool { return c.Structure == nil || min(c.Width, c.Height, c.Depth) < 1 }

// newTransform returns the transform from source coordinates to those of a paste whose minimum corner is
// targetCorner.
func (c Clip) newTransform(targetCorner voxel.BlockPos) transform.Transform {
	width, depth := c.Width, c.Depth
	if c.orientation.Turns%2 == 1 {
		width, depth = depth, width
	}
	return transform.Transform{Orientation: c.orientation, From: c.origin.minCorner, To: targetCorner, Width: width, Depth: depth}
}

// NewClip returns a clip of structure, which must use canonical IDs, as a schematic does.
func NewClip(structure *voxel.Structure) Clip { return Clip{Structure: structure, BaseY: -1} }

// WithMask returns a copy of a clip from [NewClip] whose air is pasted only within mask. If mask is nil, it
// returns c.
func (c Clip) WithMask(mask *cellset.Set) Clip {
	if mask != nil {
		c.cellMask, c.isSparse, c.seated = mask, true, nil
	}
	return c
}

// ListEntities returns the entities that were in or on the copied cells, in clip coordinates. c must not have been
// rotated or mirrored.
func (c Clip) ListEntities() (entities []voxel.Entity) {
	if c.origin == nil || c.origin.project == nil {
		return nil
	}
	corner := c.origin.minCorner
	for _, entity := range c.origin.project.Document.ListEntities() {
		if c.origin.containsCell(entity.Pos) || c.origin.containsCell(entity.Pos.Add(0, -1, 0)) {
			entities = append(entities, voxel.Entity{Name: entity.Name, Pos: entity.Pos.Add(-corner.X, -corner.Y, -corner.Z)})
		}
	}
	return entities
}

// HasColumn reports whether the column (x, z), in clip coordinates, belongs to the clip.
func (c Clip) HasColumn(x, z int) bool {
	if c.isColumnAbsent == nil {
		return c.StoresColumn(x, z)
	}
	return !c.isColumnAbsent[x*c.Depth+z]
}

var errEmptyCopySource = errors.New("there is nothing to copy there; select some land first")

// Copy returns a clip of the cells in selection within heights, with their container items, sign texts, circuit
// state and furniture designs.
func Copy(ctx context.Context, src Source, selection Selection, heights Range, progress world.Progress) (Clip, error) {
	if selection.Empty() {
		return Clip{}, errEmptyCopySource
	}
	if err := errors.Join(checkRange("the lower height", heights.Low, 0, voxel.MaxHeight-1), checkRange("the upper height", heights.High, heights.Low, voxel.MaxHeight-1)); err != nil {
		return Clip{}, err
	}
	bounds := selection.Bounds()
	structure, err := voxel.NewStructure(bounds.Width, heights.High-heights.Low+1, bounds.Depth)
	if err != nil {
		return Clip{}, err
	}
	origin := &clipOrigin{blocks: src.Catalogue(), palette: src.Palette(), requestedSelection: selection, minCorner: bounds.Min.At(heights.Low), heights: heights}
	if src, ok := src.(projectSource); ok {
		origin.project = src.GameState()
	}
	_, origin.isPredicted = src.(world.PredictedView)
	readMasks := map[voxel.ChunkPos]columnSet{}
	clip := Clip{Structure: structure, isColumnAbsent: make([]bool, bounds.Width*bounds.Depth), BaseY: heights.Low, origin: origin}
	for i := range clip.isColumnAbsent {
		clip.isColumnAbsent[i] = true
	}
	blocks, designs := src.Catalogue(), src.Designs()
	err = readColumns(ctx, src, selection, progress, func(pos voxel.ColumnPos, column *voxel.Column, _ voxel.Climate) {
		x, z := pos.X-bounds.Min.X, pos.Z-bounds.Min.Z
		clip.isColumnAbsent[x*clip.Depth+z] = false
		readMasks[pos.Chunk()] = selection.masks[pos.Chunk()]
		cells := clip.Column(x, z)
		for y, cell := range column[heights.Low : heights.High+1] {
			if y > 0 && cell == column[heights.Low+y-1] {
				cells[y] = cells[y-1]
				continue
			}
			if blocks.Kind(cell) == voxel.KindLog && cell.Data()&3 == 3 {
				cell = cell.WithData(cell.Data() - 1) // axis values 2 and 3 both mean x, but only 2 has a rotated counterpart
			}
			cells[y] = blocks.ToCanonical(cell)
			if cell.ID() == voxel.Furniture {
				clip.copyDesign(designs, cell.DesignIndex())
			}
		}
	})
	origin.selection = newSelection(readMasks)
	for pos, detail := range src.Details() {
		if origin.containsCell(pos) {
			clip.Details[pos.Add(-bounds.Min.X, -heights.Low, -bounds.Min.Z)] = detail
			for _, stack := range detail.Items {
				if stack.Item.ID() == voxel.Furniture {
					clip.copyDesign(designs, stack.Item.DesignIndex())
				}
			}
		}
	}
	return clip, err
}

// copyDesign copies the furniture design sourceDesigns[designIndex], and the chain of designs linked to it, into
// c.Designs.
func (c Clip) copyDesign(sourceDesigns map[int]voxel.Design, designIndex int) {
	for design, ok := sourceDesigns[designIndex]; ok; design, ok = sourceDesigns[designIndex] {
		if _, isCopied := c.Designs[designIndex]; isCopied {
			return
		}
		c.Designs[designIndex], designIndex = design, design.Linked
	}
}

// Rotate returns the clip rotated by a quarter turn clockwise, seen from above.
func (c Clip) Rotate() Clip {
	if c.isEmpty() {
		return c
	}
	rotatedClip := c.remapColumns(c.Depth, c.Width, voxel.CanonicalCatalogue().RotateCell, func(x, z int) (int, int) { return c.Depth - 1 - z, x })
	rotatedClip.orientation = c.orientation.Rotate()
	maps.Copy(rotatedClip.Designs, c.Designs)
	return rotatedClip
}

// FaceToward returns a clip with IsWall rotated so that its front faces direction, which must be horizontal.
func (c Clip) FaceToward(direction voxel.Direction) Clip {
	clockwiseDirections := [...]voxel.Direction{voxel.South, voxel.West, voxel.North, voxel.East}
	for clockwiseDirections[c.orientation.Turns] != direction && !c.isEmpty() {
		c = c.Rotate()
	}
	return c
}

// Mirror returns the clip reflected along the x axis. Its memory banks and truth tables behave as before.
func (c Clip) Mirror() Clip {
	if c.isEmpty() {
		return c
	}
	mirroredClip := c.remapColumns(c.Width, c.Depth, voxel.CanonicalCatalogue().MirrorCell, func(x, z int) (int, int) { return c.Width - 1 - x, z })
	mirroredClip.orientation = c.orientation.Reflect()
	mirroredClip.mirrorMemories()
	for designIndex, design := range c.Designs {
		mirroredClip.Designs[designIndex] = design.Mirror()
	}
	return mirroredClip
}

func (c Clip) applyOrientation(o transform.Orientation) Clip {
	if o.Mirror {
		c = c.Mirror()
	}
	for range o.Turns {
		c = c.Rotate()
	}
	return c
}

// remapColumns returns a clip of width by depth columns, with each column moved by mapColumn and each cell converted by
// reorientCell.
func (c Clip) remapColumns(width, depth int, reorientCell func(voxel.Cell) voxel.Cell, mapColumn func(x, z int) (int, int)) Clip {
	structure, _ := voxel.NewStructure(width, c.Height, depth) // cannot fail: c has the same volume
	remappedClip := Clip{Structure: structure, isColumnAbsent: make([]bool, width*depth), BaseY: c.BaseY, origin: c.origin, isSparse: c.isSparse, IsStable: c.IsStable, IsIndivisible: c.IsIndivisible, IsWall: c.IsWall}
	mapColumnPos := func(pos voxel.ColumnPos) voxel.ColumnPos {
		pos.X, pos.Z = mapColumn(pos.X, pos.Z)
		return pos
	}
	remappedClip.cellMask, remappedClip.footing = c.cellMask.MapColumns(mapColumnPos, 0), c.footing.MapColumns(mapColumnPos, 0)
	var previousCell, reorientedCell voxel.Cell
	for x := range c.Width {
		for z := range c.Depth {
			toX, toZ := mapColumn(x, z)
			remappedClip.isColumnAbsent[toX*depth+toZ] = !c.HasColumn(x, z)
			column := remappedClip.Column(toX, toZ)
			for y, cell := range c.Column(x, z) {
				if cell != previousCell {
					previousCell, reorientedCell = cell, reorientCell(cell)
				}
				column[y] = reorientedCell
			}
		}
	}
	for pos, detail := range c.Details {
		pos.X, pos.Z = mapColumn(pos.X, pos.Z)
		remappedClip.Details[pos] = detail
	}
	return remappedClip
}
