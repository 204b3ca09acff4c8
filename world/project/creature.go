package project

import (
	"math"

	"terrace/voxel"
	"terrace/voxel/creatures"
	"terrace/voxel/transform"
)

// spawnChunkLifetime is added to the current time for a chunk's last visit, in seconds. The game discards a chunk's
// creatures 76,800 s after that visit, and they must still be there when the player first arrives.
const spawnChunkLifetime = 100 * 76_800

// AddCreature adds a creature or boat of the template name, standing in the cell at pos, to a world of the given
// version. It returns false if that version has no such template.
//
// It is stored as dormant where the format allows, because the game loads every active entity at once.
func (e *EntityEditor) AddCreature(version voxel.Version, name string, pos voxel.BlockPos) bool {
	kind := creatures.Lookup(name)
	if kind == nil || kind.Template != name || version < kind.MinVersion {
		return false
	}
	chunk := e.markChunkVisited(pos.Column().Chunk())
	if list := e.tree.findChild(chunk, dormantListName); version >= voxel.Version22 && (list == nil || list.tagName() == "Value") {
		e.tree.appendItem(chunk, dormantListName, true, name+","+formatPoint(GetFloorCenter(pos))+",False") // the last field is ConstantSpawn
		return true
	}
	e.AddActiveCreature(kind, GetFloorCenter(pos), 0)
	return true
}

// markChunkVisited returns the spawn group of the chunk at pos, with the two values that the game requires. Without a
// visit, the game does not save the chunk's dormant creatures.
func (e *EntityEditor) markChunkVisited(pos voxel.ChunkPos) *Node {
	chunk := e.findSpawnChunk(pos)
	if chunk == nil {
		chunk = newGroup(pos.String())
		e.addSpawnChunk(chunk)
	}
	if e.tree.findChild(chunk, "IsSpawned") == nil {
		e.tree.SetValue(chunk, nil, "IsSpawned", "bool", "False")
	}
	e.tree.SetValue(chunk, nil, "LastVisitedTime", "double", formatNumbers(e.tree.doc.getElapsedTime()+spawnChunkLifetime))
	return chunk
}

// ListEntities returns the players, creatures, boats and dropped items of d.
func (d *Document) ListEntities() (entities []voxel.Entity) {
	for _, p := range d.listEntitiesUpTo(DroppedItem) {
		switch p.Role {
		case Player:
			entities = append(entities, voxel.Entity{Name: voxel.PlayerEntity, Pos: p.BaseCell()})
		case DroppedItem:
			entities = append(entities, voxel.Entity{Name: voxel.DroppedItemEntity, Pos: p.BaseCell()})
		case Creature, Boat:
			entities = append(entities, voxel.Entity{Name: p.TemplateName(), Pos: p.BaseCell()})
		default: // a spawn point
		}
	}
	return entities
}

// RemoveCreature removes p, a creature or boat of the edited document. The caller must dismount its riders.
func (e *EntityEditor) RemoveCreature(p PositionedEntity) {
	switch format := p.format.(type) {
	case dormantTextFormat:
		e.tree.setItem(format.item, "")
	case dormantGroupFormat:
		e.tree.RemoveNode(format.group)
	default:
		e.tree.RemoveNode(p.Entity)
	}
}

// GetHeading returns the direction that p faces, in radians clockwise from north. It is 0 for a dormant creature,
// whose record has none.
func (p PositionedEntity) GetHeading() float64 {
	quaternion, ok := ParseNumbers(p.Entity.Text("Body", "Rotation"), 4)
	if !ok {
		return 0
	}
	x, y, z, w := quaternion[0], quaternion[1], quaternion[2], quaternion[3]
	return math.Atan2(-2*(x*z+w*y), 1-2*(x*x+y*y))
}

// formatHeading returns the quaternion for heading. A body faces north without rotation, and a positive angle about
// the y axis turns it counterclockwise.
func formatHeading(heading float64) string {
	roundToFloat := func(value float64) float64 { return math.Round(value*1e6)/1e6 + 0 } // adding 0 clears a negative zero
	sin, cos := math.Sincos(-heading / 2)
	return formatNumbers(0, roundToFloat(sin), 0, roundToFloat(cos))
}

// TurnCreature makes p face heading, in radians clockwise from north. A dormant creature becomes active, since only
// an entity has a rotation. It returns false if p is dormant and its template is unknown, or if p is of version 1.20 or
// older, whose rotation is part of a matrix.
func (e *EntityEditor) TurnCreature(p PositionedEntity, heading float64) bool {
	kind := creatures.Lookup(p.TemplateName())
	switch {
	case p.Entity.Find("Body", "Position") != nil:
		e.tree.SetValue(p.Entity, []string{"Body"}, "Rotation", "Quaternion", formatHeading(heading))
	case p.Entity != nil || kind == nil:
		return false
	default:
		e.RemoveCreature(p)
		e.AddActiveCreature(kind, p.Point, heading)
	}
	return true
}

// AddActiveCreature adds an entity of kind whose feet are at point. heading is in radians clockwise from north.
func (e *EntityEditor) AddActiveCreature(kind *creatures.Kind, point transform.Point, heading float64) {
	e.markChunkVisited(point.BlockPos().Column().Chunk())
	body := newGroup("Body", newValue("Position", "Vector3", formatPoint(point)), newValue("Rotation", "Quaternion", formatHeading(heading)))
	entity := newNode("Entity", "Id", "", "Guid", kind.GUID, "Name", kind.Template).appendChildren(body)
	e.addEntity(entity)
}

// CountCreatures returns the number of creatures and boats, active or dormant.
func (d *Document) CountCreatures() (count int) {
	for _, p := range d.listEntitiesUpTo(Boat) {
		if p.IsCreature() {
			count++
		}
	}
	return count
}

// IsCreature reports whether p is a creature or a boat.
func (p PositionedEntity) IsCreature() bool { return p.Role == Creature || p.Role == Boat }
