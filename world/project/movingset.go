package project

import (
	"slices"
	"strings"

	"terrace/voxel"
	"terrace/voxel/transform"
)

// These values link a block entity that a piston is pushing to its moving set and to its offset in that set. The
// game fails to load the world unless the set has a matching block.
const (
	movingSetPositionName = "MovingBlockSetPosition"
	movingOffsetName      = "MovingBlockOffset"
)

// movingSet is a group of blocks that are falling or being pushed by a piston. They are not stored in the terrain.
type movingSet struct{ *Node }

func (s movingSet) readPoint(name string) (transform.Point, bool) {
	positionedEntity, ok := readVector(nil, s.Find(name))
	return positionedEntity.Point, ok
}

// readMovingSets uses the position of a set's piston (the value Tag) if there is one, so that an edit moves both
// or neither.
func readMovingSets(_ *Document, _ Role, list *Node) (positionedEntities []PositionedEntity) {
	for _, n := range list.Children() {
		set := movingSet{n}
		corner, ok := set.readPoint("Tag")
		if !ok {
			corner, ok = set.readPoint("Position")
		}
		if ok {
			positionedEntities = append(positionedEntities, PositionedEntity{Point: transform.Point{X: corner.X + 0.5, Y: corner.Y, Z: corner.Z + 0.5}, format: set})
		}
	}
	return positionedEntities
}

// containsBlockEntity reports whether group, the BlockEntity group of an entity, refers to one of the set's
// blocks.
func (s movingSet) containsBlockEntity(group *Node) bool {
	setPos, hasSetPos := s.readPoint("Position")
	referencedPos, hasReferencedPos := movingSet{group}.readPoint(movingSetPositionName)
	offset, hasOffset := ParseNumbers(group.Text(movingOffsetName), 3)
	if !hasSetPos || !hasReferencedPos || !hasOffset || !isEqualAsFloat32(setPos, referencedPos) {
		return false
	}
	return slices.ContainsFunc(splitItems(s.Find("Blocks")), func(text string) bool {
		block, ok := ParseNumbers(text, 4)
		return ok && slices.Equal(block[1:], offset)
	})
}

func isEqualAsFloat32(a, b transform.Point) bool {
	return float32(a.X) == float32(b.X) && float32(a.Y) == float32(b.Y) && float32(a.Z) == float32(b.Z)
}

func (s movingSet) move(e *EntityEditor, _ transform.Point, terrainTransform *transform.Transform) {
	transformValue := func(value *Node) {
		if positionedEntity, ok := readVector(nil, value); ok {
			target := terrainTransform.MapCorner(positionedEntity.Point)
			if positionedEntity.Y < 0 {
				target.Y = positionedEntity.Y // the target of a falling set is below the world
			}
			e.tree.updateValue(value, formatPoint(target))
		}
	}
	for _, name := range []string{"Position", "TargetPosition", "Tag"} {
		transformValue(s.Find(name))
	}
	s.rotateBlocks(e, terrainTransform.Orientation)
	for _, entity := range e.tree.doc.Root.Find(entitiesPath...).Children() {
		if group := entity.Find("BlockEntity"); s.containsBlockEntity(group) {
			position, _ := s.readPoint("Position")
			e.tree.updateValue(group.Find(movingSetPositionName), formatPoint(terrainTransform.MapCorner(position)))
			e.rotateVector(group.Find(movingOffsetName), terrainTransform.Orientation)
			transformValue(group.Find("Coordinates"))
		}
	}
}

func (s movingSet) rotateBlocks(e *EntityEditor, o transform.Orientation) {
	list, blocks := s.Find("Blocks"), voxel.CanonicalCatalogue()
	for i, text := range splitItems(list) {
		if block, ok := ParseNumbers(text, 4); ok {
			value := int32(o.ApplyToCell(blocks, voxel.Cell(int64(block[0]))))
			x, z := o.ApplyToVector(block[1], block[3])
			e.tree.setItem(listItem{list, i, strings.HasSuffix(list.Text(), ";")}, formatNumbers(float64(value), x, block[2], z))
		}
	}
}

// OrphanedMovingEntries returns the block entities that refer to a moving set that does not contain them. Each
// entry has the position of the cell in which the movement started.
func (d *Document) OrphanedMovingEntries() (entries []Entry) {
	sets := d.Root.Find(movingSetsPath...).Children()
	for _, entity := range d.Root.Find(entitiesPath...).Children() {
		group := entity.Find("BlockEntity")
		pos, hasPos := parseBlockPos(group.Text("Coordinates"))
		containsEntity := func(set *Node) bool { return movingSet{set}.containsBlockEntity(group) }
		if hasPos && group.Find(movingSetPositionName) != nil && !slices.ContainsFunc(sets, containsEntity) {
			entries = append(entries, Entry{Kind: getTemplateKind(entity), Pos: pos, Node: entity})
		}
	}
	return entries
}

// DetachFromMovingSet turns entry, from [Document.OrphanedMovingEntries], into a stationary block entity at pos.
func (e *EntryEditor) DetachFromMovingSet(entry Entry, pos voxel.BlockPos) {
	group := entry.Node.Find("BlockEntity")
	e.tree.removeValues(group, movingSetPositionName, movingOffsetName)
	e.tree.updateValue(group.Find("Coordinates"), pos.String())
}
