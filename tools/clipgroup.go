package tools

import (
	"maps"
	"slices"

	"terrace/voxel"
	"terrace/voxel/cellset"
)

// groupBuilder combines copies of clips into one clip with a sparse structure. Its memory depends on the columns of
// the copies, and not on their bounding box.
type groupBuilder struct {
	group Clip
	// sharedColumns caches the columns of group that come from a single copy.
	sharedColumns   map[shiftedColumn][]voxel.Cell
	hasForeignCells bool
}

// shiftedColumn identifies the column of source at pos, moved up by offsetY.
type shiftedColumn struct {
	source  *voxel.Structure
	pos     voxel.ColumnPos
	offsetY int
}

// newGroupBuilder returns a builder of an empty clip, which is sparse if prototype is.
func newGroupBuilder(prototype Clip, width, height, depth int) *groupBuilder {
	group := Clip{Structure: voxel.NewSparseStructure(width, height, depth), BaseY: -1, cellMask: new(cellset.Set), footing: new(cellset.Set), isSparse: prototype.isSparse, IsIndivisible: prototype.IsIndivisible}
	return &groupBuilder{group: group, sharedColumns: map[shiftedColumn][]voxel.Cell{}}
}

// addOrigin merges the origin of source into that of the group. All sources that have one must agree in their catalog
// and palette; see unifyClips.
func (b *groupBuilder) addOrigin(source Clip) {
	b.hasForeignCells = b.hasForeignCells || source.isForeign()
	if b.group.origin == nil && source.origin != nil {
		b.group.origin = &clipOrigin{blocks: source.origin.blocks, palette: source.origin.palette}
	}
	if o := b.group.origin; o != nil {
		o.hasLostEntries, o.hasForeignCells = o.hasLostEntries || !source.isForeign(), b.hasForeignCells
	}
}

// addClip adds a copy of source at offset. Air in source does not overwrite the cells of earlier copies.
func (b *groupBuilder) addClip(source Clip, offset voxel.BlockPos) {
	maps.Copy(b.group.Designs, source.Designs)
	b.addOrigin(source)
	for pos := range source.StoredColumns() {
		if source.HasColumn(pos.X, pos.Z) {
			b.addColumn(source, pos, offset)
		}
	}
	for pos, detail := range source.Details {
		pos = offset.Add(pos.X, pos.Y, pos.Z)
		creatures := slices.Concat(b.group.Details[pos].Creatures, detail.Creatures)
		if detail.HasOnlyCreatures() {
			detail = b.group.Details[pos]
		}
		detail.Creatures = creatures
		b.group.Details[pos] = detail
	}
	for _, pos := range source.listMirroredChips() {
		b.group.groupMirroredChips = append(b.group.groupMirroredChips, offset.Add(pos.X, pos.Y, pos.Z))
	}
	for pos, heights := range source.footing.Columns() {
		footingY, _ := heights.Bounds()
		if b.group.footing.Column(pos.Add(offset.X, offset.Z)).Empty() { // only the lowest copy gets a foundation
			b.group.footing.Add(offset.Add(pos.X, footingY, pos.Z))
		}
	}
}

// addColumn adds the column of source at sourcePos, for the copy at offset.
func (b *groupBuilder) addColumn(source Clip, sourcePos voxel.ColumnPos, offset voxel.BlockPos) {
	pos, key := sourcePos.Add(offset.X, offset.Z), shiftedColumn{source.Structure, sourcePos, offset.Y}
	isOverlap := b.group.StoresColumn(pos.X, pos.Z)
	cells, isCached := b.sharedColumns[key]
	needsWrite := isOverlap || !isCached
	if needsWrite {
		cells = slices.Clone(b.group.Column(pos.X, pos.Z))
	}
	for y, cell := range source.Column(sourcePos.X, sourcePos.Z) {
		if !source.containsCell(sourcePos.At(y)) {
			continue
		}
		b.group.cellMask.Add(pos.At(offset.Y + y))
		if cell != 0 && needsWrite {
			cells[offset.Y+y] = cell
			b.clearDetail(pos.At(offset.Y + y))
		}
	}
	if !isOverlap {
		b.sharedColumns[key] = cells
	}
	if !b.group.cellMask.Column(pos).Empty() {
		b.group.ShareColumn(pos, cells)
	}
}

// clearDetail removes the detail of the block at pos, and keeps the creatures there.
func (b *groupBuilder) clearDetail(pos voxel.BlockPos) {
	creatures := b.group.Details[pos].Creatures
	delete(b.group.Details, pos)
	if creatures != nil {
		b.group.Details[pos] = voxel.Detail{Creatures: creatures}
	}
}
