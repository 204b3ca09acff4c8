package gamestate

import (
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/creatures"
	"terrace/voxel/transform"
	"terrace/world/project"
)

// Creature is an animal or a boat. Values are comparable, and identify a creature until it is changed.
type Creature struct {
	// Template is the game's name, sanitized.
	Template string
	// Point is the middle of the feet.
	transform.Point
	// Heading is in radians clockwise from north.
	Heading float64
	// IsDormant is true if the game has stored only its template and position, because no player was near.
	IsDormant bool
}

// NewCreature describes entity, for which [project.PositionedEntity.IsCreature] must be true.
func NewCreature(entity project.PositionedEntity) Creature {
	return Creature{message.Sanitize(entity.TemplateName()), entity.Point, entity.GetHeading(), entity.Entity == nil}
}

// BaseCell returns the cell that contains the feet.
func (c Creature) BaseCell() voxel.BlockPos {
	return project.PositionedEntity{Point: c.Point}.BaseCell()
}

// IsHunter reports whether c attacks by itself. It is false for the creatures of mods.
func (c Creature) IsHunter() bool {
	kind := creatures.Lookup(c.Template)
	return kind != nil && kind.IsHunter
}

// Creatures returns the animals and boats, active or dormant.
func (s *Snapshot) Creatures() (found []Creature) {
	for _, entity := range s.Document.ListPositionedEntities() {
		if entity.IsCreature() {
			found = append(found, NewCreature(entity))
		}
	}
	return found
}

// GetSize returns the size of the body in blocks, or 1 by 1 for the creatures of mods.
func (c Creature) GetSize() (width, height float64) {
	if kind := creatures.Lookup(c.Template); kind != nil {
		return kind.Width, kind.Height
	}
	return 1, 1
}
