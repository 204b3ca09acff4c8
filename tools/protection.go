package tools

import (
	"context"

	"terrace/analysis/builds"
	"terrace/analysis/provenance"
	"terrace/analysis/trees"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// ProtectionMap shows what terrain tools leave alone.
type ProtectionMap struct {
	// Protected holds the columns with a build near or above the ground.
	Protected Selection
	// Unprotected holds the other columns that the user has marked as terrain.
	Unprotected Selection
}

// ComputeProtectionMap returns the protection of the stored chunks in area.
func ComputeProtectionMap(ctx context.Context, w *world.World, area voxel.Area) (ProtectionMap, error) {
	tx := w.Begin("")
	defer tx.Rollback()
	protectedSets, unprotectedSets := map[voxel.ChunkPos]columnSet{}, map[voxel.ChunkPos]columnSet{}
	for chunk := range area.Chunks() {
		if err := ctx.Err(); err != nil {
			return ProtectionMap{}, err
		}
		if !w.Has(chunk) {
			continue
		}
		for pos := range chunk.Area().Columns() {
			if hasSurfaceBuild(tx.Builds(), pos) {
				addColumn(protectedSets, pos)
			} else if isUnprotected(tx.Builds(), pos) {
				addColumn(unprotectedSets, pos)
			}
		}
	}
	return ProtectionMap{newSelection(protectedSets), newSelection(unprotectedSets)}, nil
}

func hasSurfaceBuild(detector *builds.Detector, pos voxel.ColumnPos) bool {
	return detector.HasBuildAbove(pos, detector.GroundY(pos)-soilDepth)
}

func isUnprotected(detector *builds.Detector, pos voxel.ColumnPos) bool {
	label := detector.GetLabel(pos)
	return label != nil && !label.Unprotected.Empty()
}

// ToggleProtection unprotects the protected area at pos, or else protects the unprotected area or the feature there.
// skippedColumns holds the columns that an edit has skipped, which count as protected even if their build is deep.
// It is one undo step, and returns a message for the user.
func ToggleProtection(ctx context.Context, w *world.World, pos voxel.ColumnPos, skippedColumns Selection) (message.Text, error) {
	const maxBuildSize, maxFeatureSize, patchRadius = 1 << 16, 1024, 2 // in columns
	tx := w.Begin("Protection")
	defer tx.Rollback()
	detector := tx.Builds()
	isProtected := func(_, pos voxel.ColumnPos) bool {
		return hasSurfaceBuild(detector, pos) || skippedColumns.Contains(pos) && detector.HasBuildAbove(pos, 0)
	}
	if isProtected(pos, pos) {
		return commitProtection(ctx, tx, findConnectedColumns(pos, maxBuildSize, isProtected), false)
	}
	if isUnprotected(detector, pos) {
		return commitProtection(ctx, tx, findConnectedColumns(pos, maxBuildSize, func(_, to voxel.ColumnPos) bool { return isUnprotected(detector, to) }), true)
	}
	columns := findConnectedColumns(pos, maxFeatureSize, func(from, to voxel.ColumnPos) bool {
		fromY, fromCell := findTopSolidCell(tx, from)
		toY, toCell := findTopSolidCell(tx, to)
		return fromCell.ID() == toCell.ID() && max(fromY-toY, toY-fromY) <= 1
	})
	if columns.Count() >= maxFeatureSize { // open land has no outline
		patch := pos.Area().Expand(patchRadius)
		columns = findConnectedColumns(pos, maxFeatureSize, func(_, to voxel.ColumnPos) bool { return patch.Contains(to) })
	}
	return commitProtection(ctx, tx, columns, true)
}

// SetProtection protects or unprotects the stored columns of selection as one undo step, and returns a message for
// the user.
func SetProtection(ctx context.Context, w *world.World, selection Selection, isProtected bool) (message.Text, error) {
	const maxColumnCount = 512 * 512
	if selection.Count() > maxColumnCount {
		return message.Text{}, message.Errorf("that area is too large; mark a part at a time")
	}
	tx := w.Begin("Protection")
	defer tx.Rollback()
	return commitProtection(ctx, tx, selection, isProtected)
}

// findConnectedColumns returns the columns that are 8-connected to start. It stops expanding at maxCount columns.
func findConnectedColumns(start voxel.ColumnPos, maxCount int, isConnected func(from, to voxel.ColumnPos) bool) Selection {
	sets, queue := map[voxel.ChunkPos]columnSet{}, []voxel.ColumnPos{start}
	addColumn(sets, start)
	for i := 0; i < len(queue) && len(queue) < maxCount; i++ {
		for neighbor := range voxel.NewArea(queue[i], queue[i]).Expand(1).Columns() {
			if !containsColumn(sets, neighbor) && isConnected(queue[i], neighbor) {
				addColumn(sets, neighbor)
				queue = append(queue, neighbor)
			}
		}
	}
	return newSelection(sets)
}

// findTopSolidCell returns the highest cell at pos that could belong to a build. y is -1 if there is none.
func findTopSolidCell(tx *world.Transaction, pos voxel.ColumnPos) (y int, cell voxel.Cell) {
	blocks := tx.GameState().Blocks
	for run := range tx.Runs(pos).RunsBackward() {
		if provenance.CanBeBuilt(blocks, run.Cell) {
			return run.MaxY, run.Cell
		}
	}
	return -1, 0
}

func commitProtection(ctx context.Context, tx *world.Transaction, columns Selection, isProtected bool) (message.Text, error) {
	labels := map[voxel.ColumnPos]provenance.Label{}
	for pos := range columns.columns() {
		if err := ctx.Err(); err != nil {
			return message.Text{}, err
		}
		label := provenance.Label{Built: tx.Builds().GetBuiltCells(pos)}
		if oldLabel := tx.Builds().GetLabel(pos); oldLabel != nil {
			label.Unprotected, label.MinCaveY = oldLabel.Unprotected, oldLabel.MinCaveY
		}
		if isProtected && protectColumn(tx, pos, &label) || !isProtected && unprotectColumn(tx, pos, &label) {
			labels[pos] = label
		}
	}
	tx.SetLabels(labels)
	_, err := tx.Commit(ctx, nil)
	columnCount := message.Count(len(labels), "column")
	switch {
	case len(labels) == 0:
		return message.New("Nothing changed."), err
	case isProtected:
		return message.New("Protected %s from the land tools.", columnCount), err
	default:
		return message.New("Marked %s as land, which tools may change.", columnCount), err
	}
}

// protectColumn updates label, which is that of the column at pos, and reports whether it changed. It restores the
// unprotected cells, if any. Otherwise it protects the top ground cell and all that rises above an adjacent column.
func protectColumn(tx *world.Transaction, pos voxel.ColumnPos, label *provenance.Label) bool {
	if !label.Unprotected.Empty() {
		*label = provenance.Label{Built: label.Built.Union(label.Unprotected), IsPinned: true, MinCaveY: label.MinCaveY}
		return true
	}
	minY := tx.GroundY(pos)
	if minY < 0 || hasSurfaceBuild(tx.Builds(), pos) {
		return false
	}
	for neighbor := range pos.Area().Expand(1).Columns() {
		if groundY := tx.GroundY(neighbor); groundY >= 0 {
			minY = min(minY, groundY+1)
		}
	}
	for run := range tx.Runs(pos).Runs() {
		if run.MaxY >= minY && provenance.CanBeBuilt(tx.GameState().Blocks, run.Cell) {
			label.Built = label.Built.Union(cellset.NewHeightMask(max(run.MinY, minY), run.MaxY))
		}
	}
	label.IsPinned = true
	return true
}

// unprotectColumn updates label, which is that of the column at pos, and reports whether it changed. A separate
// build far below the highest one, such as a mine, stays protected.
func unprotectColumn(tx *world.Transaction, pos voxel.ColumnPos, label *provenance.Label) bool {
	const maxGap = 8 // in blocks; the height of a room
	if label.Built.Empty() {
		return false
	}
	_, topY := label.Built.Bounds()
	minY := min(topY, tx.GroundY(pos))
	for y := minY; y >= max(minY-maxGap, 0); y-- {
		if label.Built.Has(y) {
			minY = y
		}
	}
	cells := label.Built.Intersect(cellset.NewHeightMask(max(minY, 0), topY))
	label.Built, label.Unprotected = label.Built.Subtract(cells), label.Unprotected.Union(cells)
	return true
}

// removeUnprotectedBlocks removes from column the cells above fromY that the user has marked as terrain, but that
// do not move with the ground because they are neither ground nor trees.
func removeUnprotectedBlocks(e *executor, pos voxel.ColumnPos, column *voxel.Column, fromY int) {
	label := e.accessor.Builds().GetLabel(pos)
	if label == nil {
		return
	}
	for y := range label.Unprotected.All() {
		if y > fromY && !e.blocks.IsGround(column[y]) && trees.Classify(e.blocks, column[y]) == trees.NotTree {
			column[y] = 0
		}
	}
}
