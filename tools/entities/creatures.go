package entities

import (
	"context"
	"slices"

	"terrace/analysis/standing"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/creatures"
	"terrace/voxel/transform"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// MaxHerdSize is the maximum of [Herd.Count].
const MaxHerdSize = 5000

// maxActiveHerdSize is the size above which a herd is stored as dormant. The game loads every active entity at once.
const maxActiveHerdSize = 50

// Herd is a group of creatures to add.
type Herd struct {
	Kind *creatures.Kind
	// Target is the preferred cell for the feet of the first. Its Y may be [standing.SurfaceY].
	Target voxel.BlockPos
	Count  int
	// Heading is the direction that the first faces, in radians clockwise from north. The others deviate from it.
	Heading float64
}

// NoRoomError is returned if no position near the target suits a creature.
type NoRoomError struct{ error }

// Unwrap returns the translatable message.
func (e NoRoomError) Unwrap() error { return e.error }

// DescribeAddedCreatures returns the summary of result, which is from [AddHerd] for kind.
func DescribeAddedCreatures(kind *creatures.Kind, result world.CommitResult) message.Text {
	return message.New("Added: %s × %d.", message.FromName(kind.Name), result.Stats.AddedCreatureCount)
}

// DescribeRemovedCreatures returns the summary of result, which is from [RemoveCreatures].
func DescribeRemovedCreatures(result world.CommitResult) message.Text {
	if result.Stats.RemovedCreatureCount == 0 {
		return message.New("There are none to remove.")
	}
	return message.New("Removed %s.", message.Count(result.Stats.RemovedCreatureCount, "creature"))
}

// AddHerd adds creatures at the safe positions nearest to herd.Target that do not overlap other creatures.
func AddHerd(ctx context.Context, w *world.World, herd Herd) (world.CommitResult, error) {
	version, name := w.Catalogue().Version(), message.FromName(herd.Kind.Name)
	if herd.Count < 1 || herd.Count > MaxHerdSize {
		return world.CommitResult{}, message.Errorf("the number of creatures must be from 1 to %d, not %d", MaxHerdSize, herd.Count)
	}
	if version < herd.Kind.MinVersion {
		return world.CommitResult{}, message.Errorf("this version of the game has no such creature: %s", name)
	}
	return changeProject(w, "Add creatures", func(c *projectChange) error {
		positions, err := c.findHerdPositions(ctx, herd, c.state.Creatures())
		if err != nil {
			return err
		}
		for i, pos := range positions {
			if len(positions) > maxActiveHerdSize {
				c.editor.Entities.AddCreature(version, herd.Kind.Template, pos)
				continue
			}
			const deviationStep, deviationCount = 0.3, 9 // the step is in radians
			deviation := deviationStep * float64((i*4+deviationCount/2)%deviationCount-deviationCount/2)
			c.editor.Entities.AddActiveCreature(herd.Kind, project.GetFloorCenter(pos), herd.Heading+deviation)
		}
		if len(positions) < herd.Count {
			c.notes = append(c.notes, message.New("There was room for only %d of %d.", len(positions), herd.Count))
		}
		if herd.Kind.Template == "Werewolf" {
			c.notes = append(c.notes, message.New("In daylight the game turns a werewolf into a grey wolf."))
		}
		return nil
	})
}

// findHerdPositions returns from 1 to herd.Count positions, and adds a note if the first is far from the target.
func (c *projectChange) findHerdPositions(ctx context.Context, herd Herd, others []gamestate.Creature) ([]voxel.BlockPos, error) {
	const searchRadius, maxUnreportedDistance = 32, 4 // in blocks
	if maxY := c.state.Blocks.Version().Height(); herd.Target.Y != standing.SurfaceY && (herd.Target.Y < 0 || herd.Target.Y > maxY) {
		return nil, message.Errorf("the height must be from 0 to %d, not %d", maxY, herd.Target.Y)
	}
	request := standing.HerdRequest{Kind: herd.Kind, Target: herd.Target, Radius: searchRadius, Count: herd.Count}
	for _, other := range others {
		request.Occupants = append(request.Occupants, standing.Occupant{Pos: other.BaseCell(), Kind: creatures.Lookup(other.Template)})
	}
	positions := c.tx.NewPositionFinder(ctx).FindHerd(request)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case len(positions) == 0 && herd.Kind.Habitat == creatures.Water:
		return nil, NoRoomError{message.Errorf("there is no water with room for it near %v; choose a lake or the sea", herd.Target.Column())}
	case len(positions) == 0:
		return nil, NoRoomError{message.Errorf("there is no safe ground with room for it near %v; choose an open place", herd.Target.Column())}
	}
	if target := herd.Target.Column(); !target.Area().Expand(maxUnreportedDistance).Contains(positions[0].Column()) {
		c.notes = append(c.notes, message.New("The nearest place that suits it is at %v.", positions[0]))
	}
	return positions, nil
}

// RemoveCreatures removes the creatures and boats that matches accepts. Their riders stay.
func RemoveCreatures(w *world.World, matches func(gamestate.Creature) bool) (world.CommitResult, error) {
	return changeProject(w, "Remove creatures", func(c *projectChange) error {
		positionedEntities, isRemovedID := c.state.Document.ListPositionedEntities(), map[string]bool{}
		var survivors []project.PositionedEntity
		for _, entity := range positionedEntities {
			if !entity.IsCreature() || !matches(gamestate.NewCreature(entity)) {
				survivors = append(survivors, entity)
				continue
			}
			c.editor.Entities.RemoveCreature(entity)
			isRemovedID[entity.ID()] = entity.ID() != ""
		}
		for _, entity := range survivors {
			if isRemovedID[entity.MountID()] {
				c.editor.Entities.DismountRider(entity.Entity)
				c.notes = append(c.notes, message.New("A player was riding it, and now stands there."))
			}
		}
		return nil
	})
}

// MoveCreature moves creature, with its riders, to the position nearest to target that suits it, and returns it as it is
// then. target.Y may be [standing.SurfaceY].
func MoveCreature(ctx context.Context, w *world.World, creature gamestate.Creature, target voxel.BlockPos) (gamestate.Creature, world.CommitResult, error) {
	return changeCreature(w, "Move a creature", creature, func(c *projectChange, entity project.PositionedEntity) (gamestate.Creature, error) {
		kind := creatures.Lookup(creature.Template)
		if kind == nil { // from a mod, so its size and habitat are unknown
			kind = &creatures.Kind{Width: 1, Height: 1}
		}
		if target.Y == standing.SurfaceY && c.isIndoors(ctx, creature.BaseCell()) {
			target.Y = creature.BaseCell().Y // it stays on its level if that has room there
		}
		others := slices.DeleteFunc(c.state.Creatures(), func(other gamestate.Creature) bool { return other == creature })
		positions, err := c.findHerdPositions(ctx, Herd{Kind: kind, Target: target, Count: 1}, others)
		if err != nil {
			return creature, err
		}
		point := project.GetFloorCenter(positions[0])
		c.editor.Entities.MoveEntity(entity, point, nil)
		c.editor.Entities.ResetVelocity(entity.Entity)
		for _, rider := range c.state.Document.ListPlayersAndSpawns() {
			if entity.ID() != "" && rider.MountID() == entity.ID() {
				c.editor.Entities.MoveEntity(rider, transform.Point{X: rider.X + point.X - entity.X, Y: rider.Y + point.Y - entity.Y, Z: rider.Z + point.Z - entity.Z}, nil)
			}
		}
		return gamestate.Creature{Template: creature.Template, Point: point}, nil
	})
}

func (c *projectChange) isIndoors(ctx context.Context, pos voxel.BlockPos) bool {
	column, _ := c.tx.NewPositionFinder(ctx).Column(pos.Column())
	return standing.IsCovered(c.state.Blocks, column, pos.Y)
}

// TurnCreature turns creature clockwise by angle, in radians, and returns it as it is then.
func TurnCreature(w *world.World, creature gamestate.Creature, angle float64) (gamestate.Creature, world.CommitResult, error) {
	return changeCreature(w, "Turn a creature", creature, func(c *projectChange, entity project.PositionedEntity) (gamestate.Creature, error) {
		if !c.editor.Entities.TurnCreature(entity, creature.Heading+angle) {
			return creature, message.Errorf("this creature cannot be turned, because the world's file has no direction for it")
		}
		return creature, nil
	})
}

// changeCreature calls applyChange with the first entity that equals creature. applyChange returns the template and the
// position by which the creature is found in the changed project.
func changeCreature(w *world.World, stepName string, creature gamestate.Creature, applyChange func(*projectChange, project.PositionedEntity) (gamestate.Creature, error)) (gamestate.Creature, world.CommitResult, error) {
	result, err := changeProject(w, stepName, func(c *projectChange) (err error) {
		for _, entity := range c.state.Document.ListPositionedEntities() {
			if entity.IsCreature() && gamestate.NewCreature(entity) == creature {
				creature, err = applyChange(c, entity)
				return err
			}
		}
		return message.Errorf("that creature is no longer there")
	})
	for _, other := range w.GameState().Creatures() {
		if other.BaseCell() == creature.BaseCell() && creatures.GetName(other.Template) == creatures.GetName(creature.Template) {
			return other, result, err
		}
	}
	return creature, result, err
}
