package project

import (
	"cmp"
	"slices"
	"strings"

	"terrace/voxel"
	"terrace/voxel/transform"
)

// PositionedEntity is an object whose position is not bound to a cell: an entity, a spawn point or a set of moving
// blocks.
type PositionedEntity struct {
	Role Role
	Rule Rule
	// PlayerName is set for the roles [Player] and [Respawn].
	PlayerName string
	// Point is the position. Its Y is the bottom of the body.
	transform.Point
	// Entity is nil except for a player, a boat or an active creature.
	Entity *Node

	node   *Node // the value that stores the position
	format positionFormat
}

// positionFormat is one of the formats in which the game stores the position of a [PositionedEntity].
type positionFormat interface {
	// move stores target as the position. terrainTransform is nil unless the surrounding terrain was moved too.
	move(e *EntityEditor, target transform.Point, terrainTransform *transform.Transform)
}

type entityReader func(d *Document, role Role, list *Node) []PositionedEntity

// BaseCell returns the cell that contains the bottom of the body.
func (p PositionedEntity) BaseCell() voxel.BlockPos {
	const tolerance = 0.01 // a standing body can be slightly below the surface
	p.Y += tolerance
	return p.BlockPos()
}

// ID returns the Id attribute of p.Entity, or "" if there is none.
func (p PositionedEntity) ID() string { return p.Entity.Attr("Id") }

// noMountID is the ParentBody value that the multiplayer fork writes for an entity without a mount.
const noMountID = "0"

// MountID returns the [PositionedEntity.ID] of the entity that p rides, or "" if there is none.
func (p PositionedEntity) MountID() string {
	reference, _ := strings.CutPrefix(p.Entity.Text("Body", "ParentBody"), "id:")
	id, _, _ := strings.Cut(reference, ":")
	if id == noMountID {
		return ""
	}
	return id
}

// ListPlayersAndSpawns returns the players, then their respawn points, then the world spawn.
func (d *Document) ListPlayersAndSpawns() []PositionedEntity { return slices.Clone(d.playersAndSpawns) }

// ListPositionedEntities returns the result of [Document.ListPlayersAndSpawns], followed by the entities of all
// other roles.
func (d *Document) ListPositionedEntities() []PositionedEntity {
	return d.listEntitiesUpTo(MovingBlocks)
}

func (d *Document) listEntitiesUpTo(maxRole Role) (positionedEntities []PositionedEntity) {
	for _, spec := range listSpecs {
		if spec.readEntities == nil || spec.role > maxRole {
			continue
		}
		for _, positionedEntity := range spec.readEntities(d, spec.role, d.Root.Find(spec.path...)) {
			positionedEntity.Role, positionedEntity.Rule = spec.role, spec.rule
			positionedEntities = append(positionedEntities, positionedEntity)
		}
	}
	return positionedEntities
}

// EntityEditor changes players, creatures and every other [PositionedEntity].
type EntityEditor struct {
	tree        *Editor
	spawnChunks map[string]*Node // by name; nil until findSpawnChunk is called
}

// addEntity appends the detached node entity to the list of entities, with a new Id.
func (e *EntityEditor) addEntity(entity *Node) {
	e.tree.addNumberedChild(e.tree.ensureGroup(e.tree.doc.Root, entitiesPath...), entity, "Id")
}

// MoveEntity moves p, which must belong to the edited document, to target. If terrainTransform is not nil, p is
// also rotated by it. It must not be nil for [MovingBlocks].
func (e *EntityEditor) MoveEntity(p PositionedEntity, target transform.Point, terrainTransform *transform.Transform) {
	p.format.move(e, target, terrainTransform)
	if chunk := target.BlockPos().Column().Chunk(); p.IsCreature() && p.Entity != nil && chunk != p.BlockPos().Column().Chunk() {
		e.markChunkVisited(chunk)
	}
}

// GetFloorCenter returns the center of the bottom face of the cell at basePos.
func GetFloorCenter(basePos voxel.BlockPos) transform.Point {
	return transform.Point{X: float64(basePos.X) + 0.5, Y: float64(basePos.Y), Z: float64(basePos.Z) + 0.5}
}

func formatPoint(p transform.Point) string { return formatNumbers(p.X, p.Y, p.Z) }

// vectorFormat stores the position in value. group, which may be nil, can also hold a rotation and a velocity.
type vectorFormat struct {
	group, value *Node
	numbers      []float64 // a 3D vector or, up to version 1.20, a 4×4 matrix
}

const matrixSize = 16

// xIndex returns the index of the x coordinate in f.numbers.
func (f vectorFormat) xIndex() int {
	if len(f.numbers) == matrixSize {
		return 12
	}
	return 0
}

func readVector(group, value *Node) (PositionedEntity, bool) {
	numbers, ok := ParseNumbers(value.Text(), 3)
	if !ok {
		numbers, ok = ParseNumbers(value.Text(), matrixSize)
	}
	if !ok {
		return PositionedEntity{}, false
	}
	format := vectorFormat{group, value, numbers}
	coordinates := numbers[format.xIndex():]
	return PositionedEntity{Point: transform.Point{X: coordinates[0], Y: coordinates[1], Z: coordinates[2]}, node: value, format: format}, true
}

func (f vectorFormat) move(e *EntityEditor, target transform.Point, terrainTransform *transform.Transform) {
	numbers := slices.Clone(f.numbers)
	copy(numbers[f.xIndex():], []float64{target.X, target.Y, target.Z})
	e.tree.updateValue(f.value, formatNumbers(numbers...))
	if stuckMatrix := f.group.Find("StuckMatrix"); stuckMatrix != nil {
		e.tree.RemoveNode(stuckMatrix) // it would keep the projectile at its old position
	}
	if terrainTransform == nil || terrainTransform.Orientation == (transform.Orientation{}) {
		return
	}
	if quaternion, ok := ParseNumbers(f.group.Text("Rotation"), 4); ok {
		rotatedQuaternion := terrainTransform.ApplyToQuaternion([4]float64(quaternion))
		e.tree.updateValue(f.group.Find("Rotation"), formatNumbers(rotatedQuaternion[:]...))
	}
	e.rotateVector(f.group.Find("Velocity"), terrainTransform.Orientation)
}

func (e *EntityEditor) rotateVector(n *Node, o transform.Orientation) {
	if v, ok := ParseNumbers(n.Text(), 3); ok {
		x, z := o.ApplyToVector(v[0], v[2])
		e.tree.updateValue(n, formatNumbers(x, v[1], z))
	}
}

func getBodyRole(entity *Node) Role {
	switch {
	case isPlayer(entity):
		return Player
	case entity.Name() == "Boat":
		return Boat
	}
	return Creature
}

func readBodies(d *Document, role Role, entities *Node) (positionedEntities []PositionedEntity) {
	for _, entity := range entities.Children() {
		if getBodyRole(entity) != role {
			continue
		}
		body := entity.Find("Body")
		positionedEntity, ok := readVector(body, cmp.Or(body.Find("Position"), body.Find("LocalMatrix")))
		if !ok {
			continue
		}
		positionedEntity.Entity = entity
		if role == Player {
			positionedEntity.PlayerName = getPlayerName(d.Subsystem("Players", "Players", entity.Text("Player", "PlayerIndex")))
		}
		positionedEntities = append(positionedEntities, positionedEntity)
	}
	return positionedEntities
}

func getPlayerName(record *Node) string { return cmp.Or(record.Text("Name"), "Player") }

func readRespawns(d *Document, role Role, players *Node) (positionedEntities []PositionedEntity) {
	for _, record := range players.Children() {
		for _, positionedEntity := range readSpawn(d, role, record.Find("SpawnPosition")) {
			positionedEntity.PlayerName = getPlayerName(record)
			positionedEntities = append(positionedEntities, positionedEntity)
		}
	}
	return positionedEntities
}

func readSpawn(_ *Document, _ Role, value *Node) []PositionedEntity {
	positionedEntity, ok := readVector(nil, value)
	if !ok || positionedEntity.Point == (transform.Point{}) { // the zero vector means that no spawn point has been chosen
		return nil
	}
	return []PositionedEntity{positionedEntity}
}

func readDroppedItems(_ *Document, _ Role, list *Node) (positionedEntities []PositionedEntity) {
	for _, group := range list.Children() {
		if positionedEntity, ok := readVector(group, group.Find("Position")); ok {
			positionedEntities = append(positionedEntities, positionedEntity)
		}
	}
	return positionedEntities
}
