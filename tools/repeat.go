package tools

import (
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// MaxCopies is the maximum count for [Paste.Repeat].
const MaxCopies = 100

// Repeat returns a paste of copyCount copies, each offset by step from the previous one. The copies keep the
// contents of containers, signs and memory banks, but no other state of circuits or mods. If op.IsSeated is set,
// copies side by side are seated individually, and stacked or overlapping ones as a whole.
func (op Paste) Repeat(copyCount int, step voxel.BlockPos) (Paste, error) {
	if err := checkRange("the number of copies", copyCount, 1, MaxCopies); err != nil || copyCount == 1 {
		return op, err
	}
	prototype := op.Clip
	if prototype.isEmpty() {
		return op, errNoClip
	}
	offsetBounds := cellset.NewBox(voxel.BlockPos{}, voxel.BlockPos{X: step.X * (copyCount - 1), Y: step.Y * (copyCount - 1), Z: step.Z * (copyCount - 1)})
	rowArea := op.Area().Union(voxel.Area{Min: op.Position.Column().Add(step.X*(copyCount-1), step.Z*(copyCount-1)), Width: prototype.Width, Depth: prototype.Depth})
	height := offsetBounds.Height() - 1 + prototype.Height
	if height > voxel.MaxHeight && (step.Y != 0 || !op.IsSeated) {
		return op, message.Errorf("the copies would be %d blocks high, which is more than any world; make fewer", height)
	}
	if err := checkRowSize(prototype, copyCount, rowArea, height); err != nil {
		return op, err
	}
	positions := make([]voxel.BlockPos, copyCount)
	for i := range positions {
		positions[i] = op.Position.Add(step.X*i, step.Y*i, step.Z*i)
	}
	isDisjoint := max(step.X, -step.X) >= prototype.Width || max(step.Z, -step.Z) >= prototype.Depth
	switch {
	case !op.IsSeated:
		op.prototype, op.copyPositions = &prototype, positions
	case step.Y == 0 && isDisjoint:
		op.copyPositions = positions
		return op, nil
	default:
		if err := voxel.CheckStructureSize(rowArea.Width, height, rowArea.Depth); err != nil { // seating analyzes the whole box
			return op, err
		}
		prototype = prototype.getSeatedClip().Clip
	}
	builder := newGroupBuilder(prototype, rowArea.Width, height, rowArea.Depth)
	if step.Y < 0 { // reverse step, so that the copies are added in ascending y
		step = voxel.BlockPos{X: -step.X, Y: -step.Y, Z: -step.Z}
	}
	firstOffset := voxel.BlockPos{X: max(-step.X*(copyCount-1), 0), Z: max(-step.Z*(copyCount-1), 0)}
	for i := range copyCount {
		builder.addClip(prototype, firstOffset.Add(step.X*i, step.Y*i, step.Z*i))
	}
	op.Clip, op.Position = builder.group, op.Position.Add(offsetBounds.Min.X, offsetBounds.Min.Y, offsetBounds.Min.Z)
	return op, nil
}

// checkRowSize returns an error if copyCount copies of prototype, whose bounding box has area and height, are out
// of range or too large. The gaps between the copies do not count.
func checkRowSize(prototype Clip, copyCount int, area voxel.Area, height int) error {
	if max(-area.Min.X, -area.Min.Z, area.Max().X, area.Max().Z) > voxel.MaxCoordinate {
		return message.Errorf("the last copy is too far out: the limit is %d either way", voxel.MaxCoordinate)
	}
	isTooLarge := func(width, height, depth, count int) bool {
		const maxColumnCount = maxChunkCount * voxel.ChunkColumns
		columnCount := float64(width) * float64(depth) * float64(count)
		return columnCount > maxColumnCount || columnCount*float64(height) > voxel.MaxStructureCells
	}
	if isTooLarge(area.Width, height, area.Depth, 1) && isTooLarge(prototype.Width, prototype.Height, prototype.Depth, copyCount) {
		return message.Errorf("the copies are too large together: the limit is as much as 512 by 512, 256 high; make fewer")
	}
	return nil
}

// hasExtraState reports whether the project file may hold state for cell that [voxel.Detail] does not represent.
func hasExtraState(cell voxel.Cell) bool {
	return slices.Contains([]voxel.ID{voxel.SRLatch, voxel.RandomGenerator, voxel.Counter}, cell.ID()) || voxel.CanonicalCatalogue().Kind(cell) == voxel.KindUnknown
}
