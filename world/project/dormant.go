package project

import (
	"slices"
	"strings"

	"terrace/voxel"
	"terrace/voxel/creatures"
	"terrace/voxel/transform"
)

// dormantListName is the node that stores a chunk's dormant creatures, which are those far from all players.
const dormantListName = "SpawnsData"

// domesticPrefixes are the template name prefixes of the entities that players ride, milk or keep.
var domesticPrefixes = []string{"Horse", "Donkey", "Camel", "Reindeer", "Zebra", "Ostrich", "Cow", "Bull", "Boat"}

// IsFish reports whether p is a creature that dies out of water.
func (p PositionedEntity) IsFish() bool {
	kind := creatures.Lookup(p.TemplateName())
	return kind != nil && kind.Habitat == creatures.Water
}

// TemplateName returns the game's template name of a creature, boat or player, such as "Cow_Brown".
func (p PositionedEntity) TemplateName() string {
	switch format := p.format.(type) {
	case dormantTextFormat:
		return format.name
	case dormantGroupFormat:
		return format.group.Text("n")
	}
	return p.Entity.Name()
}

// IsWildAndDormant reports whether p is a dormant creature that is not saddled, tamed or of a domestic species.
func (p PositionedEntity) IsWildAndDormant() bool {
	if p.Role != Creature || p.Entity != nil {
		return false
	}
	name := p.TemplateName()
	hasPrefix := func(prefix string) bool { return strings.HasPrefix(name, prefix) }
	return !strings.Contains(name, "Saddled") && !strings.Contains(name, "Tamed") && !slices.ContainsFunc(domesticPrefixes, hasPrefix)
}

func readDormantCreatures(_ *Document, _ Role, chunks *Node) (positionedEntities []PositionedEntity) {
	for _, chunk := range chunks.Children() {
		list := chunk.Find(dormantListName)
		for _, group := range list.Children() {
			if positionedEntity, ok := readVector(nil, group.Find("p")); ok {
				positionedEntity.format = dormantGroupFormat{chunk, group}
				positionedEntities = append(positionedEntities, positionedEntity)
			}
		}
		for i, text := range splitItems(list) {
			name, rest, _ := strings.Cut(text, ",")
			pointText, rest := cutPosition(rest)
			if coordinates, ok := ParseNumbers(pointText, 3); ok {
				format := dormantTextFormat{chunk, listItem{list, i, true}, name, rest}
				positionedEntities = append(positionedEntities, PositionedEntity{Point: transform.Point{X: coordinates[0], Y: coordinates[1], Z: coordinates[2]}, format: format})
			}
		}
	}
	return positionedEntities
}

// findSpawnChunk returns the existing or pending group of the chunk at pos, or nil.
func (e *EntityEditor) findSpawnChunk(pos voxel.ChunkPos) *Node {
	if e.spawnChunks == nil {
		e.spawnChunks = map[string]*Node{}
		for _, chunk := range slices.Backward(e.tree.doc.Root.Find(spawnChunksPath...).Children()) {
			e.spawnChunks[chunk.Name()] = chunk
		}
	}
	return e.spawnChunks[pos.String()]
}

// addSpawnChunk adds chunk, for which findSpawnChunk has returned nil.
func (e *EntityEditor) addSpawnChunk(chunk *Node) {
	e.tree.addChild(e.tree.ensureGroup(e.tree.doc.Root, spawnChunksPath...), chunk)
	e.spawnChunks[chunk.Name()] = chunk
}

// selectSpawnChunk returns the group for a creature that moves from sourceChunk to point.
func (e *EntityEditor) selectSpawnChunk(sourceChunk *Node, point transform.Point) *Node {
	if pos := point.BlockPos().Column().Chunk(); e.findSpawnChunk(pos) != sourceChunk {
		return e.markChunkVisited(pos)
	}
	return sourceChunk
}

// dormantTextFormat stores a creature as the list item "Name,x,y,z", followed by version-specific fields.
type dormantTextFormat struct {
	chunk        *Node
	item         listItem
	name, suffix string
}

func (f dormantTextFormat) move(e *EntityEditor, target transform.Point, _ *transform.Transform) {
	text := f.name + "," + formatPoint(target) + f.suffix
	chunk := e.selectSpawnChunk(f.chunk, target)
	if chunk == f.chunk {
		e.tree.setItem(f.item, text)
		return
	}
	e.tree.setItem(f.item, "")
	e.tree.appendItem(chunk, dormantListName, true, text)
}

// dormantGroupFormat is used by the modded version 2.3: a numbered group with the position in the value "p".
type dormantGroupFormat struct{ chunk, group *Node }

func (f dormantGroupFormat) move(e *EntityEditor, target transform.Point, _ *transform.Transform) {
	chunk := e.selectSpawnChunk(f.chunk, target)
	if chunk == f.chunk {
		e.tree.updateValue(f.group.Find("p"), formatPoint(target))
		return
	}
	movedGroup := f.group.clone()
	movedGroup.Find("p").setAttr("Value", formatPoint(target))
	e.tree.RemoveNode(f.group)
	e.tree.addNumberedChild(e.tree.ensureGroup(chunk, dormantListName), movedGroup, "Name")
}
