package reconcile

import (
	"slices"

	"terrace/analysis/standing"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/voxel/transform"
	"terrace/world/internal/workset"
	"terrace/world/project"
)

// entityRelocator moves players, spawn points, creatures and items for one set of chunk changes.
type entityRelocator struct {
	*Reconciler
	blocks  *voxel.Catalogue
	changes workset.ChangeMap
	finder  *standing.Finder
	report  relocationReport
}

// RelocateEntities moves the entities in a moved region along with it,
// and those that changes bury or leave unsupported to the nearest safe position.
func (r *Reconciler) RelocateEntities(changes workset.ChangeMap) Result {
	relocator := entityRelocator{Reconciler: r, blocks: r.state.Blocks, changes: changes, finder: r.NewPositionFinder(changes)}
	entities := r.state.Document.ListPositionedEntities()
	isEntityID, ridersByMount := map[string]bool{}, map[string][]project.PositionedEntity{}
	for _, entity := range entities {
		isEntityID[entity.ID()] = entity.ID() != ""
	}
	// The rider of a rider is not moved: only a corrupt file has one.
	entities = slices.DeleteFunc(entities, func(entity project.PositionedEntity) bool {
		isRider := isEntityID[entity.MountID()]
		if isRider {
			ridersByMount[entity.MountID()] = append(ridersByMount[entity.MountID()], entity)
		}
		return isRider
	})
	for _, entity := range entities {
		relocator.relocateEntity(entity, ridersByMount[entity.ID()])
	}
	return relocator.report.buildResult()
}

// relocateEntity moves entity if necessary. Its riders keep their offsets from it.
func (r *entityRelocator) relocateEntity(entity project.PositionedEntity, riders []project.PositionedEntity) {
	var moveTransform *transform.Transform // nil unless the transfer moves entity
	transformedEntity := entity
	if r.Transfer.MovesCell(entity.BaseCell()) || entity.Rule == project.MoveAndRelocate && r.isOnMovedCell(entity) {
		moveTransform = &r.Transfer.Transform
		transformedEntity.Point = moveTransform.MapPoint(entity.Point)
	}
	target := transformedEntity.Point
	if entity.Rule == project.MoveAndRelocate {
		target = r.findRestingPoint(entity.BaseCell(), transformedEntity, riders, moveTransform != nil)
		target = r.avoidNewFire(transformedEntity, target, len(riders) > 0)
	}
	if moveTransform == nil && target == entity.Point {
		return
	}
	r.moveEntity(entity, target, moveTransform)
	for _, rider := range riders {
		point := rider.Point
		if moveTransform != nil {
			point = moveTransform.MapPoint(point)
		}
		point = transform.Point{X: point.X + target.X - transformedEntity.X, Y: point.Y + target.Y - transformedEntity.Y, Z: point.Z + target.Z - transformedEntity.Z}
		r.moveEntity(rider, point, moveTransform)
	}
}

// isOnMovedCell reports whether the transfer moves a solid block directly below entity.
func (r *entityRelocator) isOnMovedCell(entity project.PositionedEntity) bool {
	posBelow := entity.BaseCell().Add(0, -1, 0)
	return r.Transfer.MovesCell(posBelow) && r.blocks.Block(r.chunks.InitialCell(posBelow).ID()).Collides
}

func (r *entityRelocator) moveEntity(entity project.PositionedEntity, target transform.Point, moveTransform *transform.Transform) {
	r.Editor.Entities.MoveEntity(entity, target, moveTransform)
	r.report.recordMove(entity, project.PositionedEntity{Point: target}.BaseCell(), moveTransform != nil)
}

// findRestingPoint returns the position of entity in the changed terrain. startPos is its cell before the
// transaction. isTransferred is set if the transfer has already moved entity from there.
func (r *entityRelocator) findRestingPoint(startPos voxel.BlockPos, entity project.PositionedEntity, riders []project.PositionedEntity, isTransferred bool) transform.Point {
	basePos := entity.BaseCell()
	var columnBefore, columnAfter voxel.Column
	if !r.readChangedColumn(basePos.Column(), &columnAfter) {
		if !isTransferred {
			return r.avoidNewWalls(entity)
		}
		// The move wrote nothing to the target chunk: it had only air, which was skipped.
		r.chunks.Column(r.chunks.Get(basePos.Column().Chunk()).Current, basePos.Column()).Unpack(&columnAfter)
	}
	startChunk := r.chunks.Get(startPos.Column().Chunk())
	startColumn := r.chunks.Column(startChunk.Initial, startPos.Column())
	for y := range columnBefore {
		columnBefore[y] = startColumn.Cell(y + startPos.Y - basePos.Y)
	}
	if startChunk.Before == nil && !isTransferred {
		// The entity stood on terrain that the game generated, so it had clearance even if the prediction differs.
		ensureClearance(r.blocks, &columnBefore, basePos.Y)
	}
	b := newBody(entity.Role, len(riders) > 0)
	b.isSwimming = entity.Role == project.Creature && r.blocks.ContainsWater(columnBefore.Cell(basePos.Y))
	target := basePos.Column().At(b.findRestingY(r.blocks, &columnBefore, &columnAfter, basePos.Y))
	if position, isFound := r.findGroundBesideWall(basePos, target.Y, &columnAfter, b); isFound {
		target = position
	} else if b.needsPlacement(r.blocks, entity, &columnBefore, &columnAfter, target.Y) {
		isIndoors := standing.IsCovered(r.blocks, rle.Pack(&columnBefore), basePos.Y)
		target = r.findSafePosition(entity, riders, standing.Request{Target: target, AllowsIndoors: isIndoors}, &columnAfter)
	}
	if target.Column() != basePos.Column() || target.Y != basePos.Y && entity.Role <= project.WorldSpawn {
		return project.GetFloorCenter(target)
	}
	if target.Y != basePos.Y {
		entity.Y = float64(target.Y)
	}
	return r.avoidNewWalls(entity)
}

// findGroundBesideWall returns a position near basePos, if a new building in column would otherwise lift b so high, to
// restingY, that it could not get down.
func (r *entityRelocator) findGroundBesideWall(basePos voxel.BlockPos, restingY int, column *voxel.Column, b collisionBody) (voxel.BlockPos, bool) {
	const maxSafeLift, radius = 6, 6 // in blocks
	if restingY-basePos.Y <= maxSafeLift || b.isSwimming || !r.blocks.IsCrafted(column.Cell(restingY-1)) {
		return basePos, false
	}
	return r.finder.Find(standing.Request{Body: standing.Body{Height: b.height}, Target: basePos, Radius: radius, Contains: func(pos voxel.ColumnPos) bool {
		neighbor, _ := r.finder.Column(pos)
		return max(neighbor.TopY()-basePos.Y, basePos.Y-neighbor.TopY()) <= maxSafeLift
	}})
}

// avoidNewFire returns point, or the nearest safe position if the transaction has added fire or magma beside point.
func (r *entityRelocator) avoidNewFire(entity project.PositionedEntity, point transform.Point, hasRider bool) transform.Point {
	entity.Point = point
	target, body := entity.BaseCell(), standing.Body{Height: newBody(entity.Role, hasRider).height}
	isChanged := func(pos voxel.ChunkPos) bool { return r.changes[pos].After != nil }
	nearChunks := voxel.NewArea(target.Column(), target.Column()).Expand(standing.BurnRadius).Chunks()
	if entity.Role > project.Creature || !slices.ContainsFunc(slices.Collect(nearChunks), isChanged) {
		return point
	}
	column, _ := r.finder.Column(target.Column())
	isNew := func(pos voxel.BlockPos, cell voxel.Cell) bool { return r.chunks.InitialCell(pos).ID() != cell.ID() }
	if !body.CanRestAt(r.blocks, column, target.Y) || !r.finder.IsNearFire(target, body, isNew) {
		return point
	}
	request := standing.Request{Body: body, Target: target, Radius: standing.MaxRadius, AllowsIndoors: standing.IsCovered(r.blocks, column, target.Y)}
	if position, isFound := r.finder.Find(request); isFound {
		return project.GetFloorCenter(position)
	}
	return point
}

// findSafePosition sets the body and radius of request for entity and runs it.
// If no position is safe, it records the hazard in column and returns request.Target.
func (r *entityRelocator) findSafePosition(entity project.PositionedEntity, riders []project.PositionedEntity, request standing.Request, column *voxel.Column) voxel.BlockPos {
	const shortRadius = 64 // blocks, for fish and dropped items
	if entity.IsFish() {
		request.Body, request.Radius = standing.Body{Height: 1, Medium: standing.Underwater}, shortRadius
		if position, isFound := r.finder.Find(request); isFound {
			return position
		}
		r.report.strandedFishCount++
	}
	b := newBody(entity.Role, len(riders) > 0)
	request.Body, request.Radius = standing.Body{Height: b.height}, standing.MaxRadius
	if b.canFloat {
		request.Body.Medium = standing.GroundOrWater
	}
	if entity.Role == project.DroppedItem {
		request.Radius = shortRadius
	}
	if position, isFound := r.finder.Find(request); isFound {
		return position
	}
	r.report.recordHazard(findHazard(r.blocks, column, request.Target.Y, b.height), request.Target.Column(), append(riders, entity))
	return request.Target
}

// ensureClearance removes solid blocks at y and y+1. It gives an empty column a floor at y-1.
func ensureClearance(blocks *voxel.Catalogue, column *voxel.Column, y int) {
	if column.TopY() < 0 {
		column.Fill(y-1, y-1, voxel.Granite.Cell())
	}
	for _, y := range []int{y, y + 1} {
		if blocks.Block(column.Cell(y).ID()).Collides {
			column[y] = 0
		}
	}
}

// readChangedColumn copies the new column at pos, which is the predicted one in a removed chunk.
// It returns false if the chunk is unchanged, or is removed and cannot be predicted.
func (r *entityRelocator) readChangedColumn(pos voxel.ColumnPos, into *voxel.Column) bool {
	change, isChanged := r.changes[pos.Chunk()]
	if !isChanged || change.After != nil {
		r.chunks.Column(change.After, pos).Unpack(into)
		return isChanged
	}
	column, isKnown := r.finder.Column(pos)
	column.Unpack(into)
	return isKnown
}

// avoidNewWalls returns the point of entity, centered in its cell if its bounding box overlaps a new opaque block.
func (r *entityRelocator) avoidNewWalls(entity project.PositionedEntity) transform.Point {
	const halfWidth = 0.3 // blocks, of a player or a small animal
	if entity.Entity == nil {
		return entity.Point
	}
	basePos := entity.BaseCell()
	for i := range 4 {
		corner := transform.Point{X: entity.X + halfWidth*float64(i&1*2-1), Z: entity.Z + halfWidth*float64(i&2-1)}.BlockPos().Column()
		change := r.changes[corner.Chunk()]
		after := r.chunks.Column(change.After, corner)
		cell := after.Cell(basePos.Y)
		isNewWall := !r.blocks.Block(cell.ID()).Transparent && (cell != r.chunks.InitialCell(corner.At(basePos.Y)) || entity.Y == float64(basePos.Y))
		if isNewWall && corner != basePos.Column() && r.chunks.Column(change.Before, corner) != after {
			center := project.GetFloorCenter(basePos)
			return transform.Point{X: center.X, Y: entity.Y, Z: center.Z}
		}
	}
	return entity.Point
}
