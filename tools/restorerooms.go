package tools

import (
	"terrace/analysis/builds"
	"terrace/analysis/diff"
	"terrace/analysis/excavation"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// getTargetColumn returns the cells to which the column at pos is restored.
func (r *terrainRestorer) getTargetColumn(e *executor, pos voxel.ColumnPos) rle.Column {
	if r.op.ClearBuilds {
		return getGeneratedColumn(e, pos)
	}
	return e.accessor.Builds().OriginalColumn(pos)
}

// getProtection returns the cells and the height that restoring must preserve in the column at pos.
func (r *terrainRestorer) getProtection(e *executor, pos voxel.ColumnPos) excavation.Protection {
	var protection excavation.Protection
	if r.op.keepsRooms() {
		protection = e.accessor.Builds().Protections(pos.Chunk())[pos.Index()]
	}
	if !r.op.ClearBuilds && hasUnknownGenerator(e, pos.Chunk()) { // the chunk's ore and mineral deposits cannot be regenerated, so preserve them
		protection.Height = max(protection.Height, int16(findSurfaceY(e, pos)-builds.SoilDepth))
	}
	return protection
}

func hasUnknownGenerator(e *executor, pos voxel.ChunkPos) bool {
	return e.accessor.Builds().GeneratedChunk(pos).Match == diff.Unknown
}

// isOldTerrain reports whether chunk has the seed's heights, but the caves and trees of a version before 2.2.
func isOldTerrain(e *executor, chunk voxel.ChunkPos) bool {
	if !hasUnknownGenerator(e, chunk) {
		return false
	}
	intactCount := 0
	for pos := range chunk.Area().Columns() {
		if getHeightDifference(e, pos) == 0 {
			intactCount++
		}
	}
	return intactCount > voxel.ChunkColumns/4
}

// getHeightDifference returns the absolute difference between the ground height at pos before the transaction and
// the generated one.
func getHeightDifference(e *executor, pos voxel.ColumnPos) int {
	detector := e.accessor.Builds()
	difference := detector.GroundY(pos) - detector.OriginalColumn(pos).GroundY(e.blocks)
	return max(difference, -difference)
}

// isClearlyReshaped reports whether getHeightDifference is nonzero at pos, and greater than 1 at pos or in a
// neighbor. The predicted heights of terrain from before version 2.2 have a tolerance of 1 block.
func isClearlyReshaped(e *executor, pos voxel.ColumnPos) bool {
	if getHeightDifference(e, pos) == 0 {
		return false
	}
	for neighbor := range pos.Area().Expand(1).Columns() {
		if e.world.Has(neighbor.Chunk()) && getHeightDifference(e, neighbor) > 1 {
			return true
		}
	}
	return false
}

// findSurfaceY returns the lower of the ground heights at pos before the transaction and as generated.
func findSurfaceY(e *executor, pos voxel.ColumnPos) int {
	detector := e.accessor.Builds()
	return min(detector.GroundY(pos), detector.OriginalColumn(pos).GroundY(e.blocks))
}

// excludeOldTerrain sets the weight to 0 for the columns with an unmodified surface, if isOldTerrain is true for
// chunk. If r.op.FillRooms is set, it also fills the cavities under them.
func (r *terrainRestorer) excludeOldTerrain(e *executor, chunk *chunkWeights) {
	if !isOldTerrain(e, chunk.pos) {
		return
	}
	var currentColumn, targetColumn voxel.Column
	for pos, w := range chunk.columns() {
		if isClearlyReshaped(e, pos) {
			continue
		}
		chunk.weights[pos.Index()] = 0
		if !r.op.FillRooms || w < fullWeight {
			continue
		}
		e.accessor.ReadColumn(pos, &currentColumn)
		r.getTargetColumn(e, pos).Unpack(&targetColumn)
		surfaceY := max(findSurfaceY(e, pos), 0)
		copy(targetColumn[surfaceY:], currentColumn[surfaceY:])
		applyProtection(e.blocks, excavation.Protection{Height: int16(surfaceY)}, &currentColumn, &targetColumn)
		if targetColumn != currentColumn {
			e.writeColumn(pos, &targetColumn)
			e.addNote("In land from an older version, caves cannot be told from mines, so both were filled.")
		}
	}
}

// excludeEntrances sets the weight to 0 for the columns of chunk that are entrances of rooms.
func excludeEntrances(e *executor, chunk *chunkWeights) {
	for pos := range chunk.columns() {
		protection := e.accessor.Builds().Protections(chunk.pos)[pos.Index()]
		if !protection.Kept.Empty() {
			e.addNote("Rooms and mines under the ground, and the ways into them, were left open.")
		}
		if protection.IsEntrance {
			chunk.weights[pos.Index()] = 0
		}
	}
}

// applyProtection modifies targetColumn so that, below protection.Height, it differs from currentColumn only by
// filling cavities that are not in protection.Kept.
func applyProtection(blocks *voxel.Catalogue, protection excavation.Protection, currentColumn, targetColumn *voxel.Column) {
	for y := range int(protection.Height) {
		isCavity := !blocks.Block(currentColumn[y].ID()).Collides && !blocks.IsCrafted(currentColumn[y])
		if protection.Kept.Has(y) || !isCavity || !blocks.IsGround(targetColumn[y]) {
			targetColumn[y] = currentColumn[y]
		}
	}
}
