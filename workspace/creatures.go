package workspace

import (
	"context"
	"errors"
	"math"

	"terrace/analysis/standing"
	"terrace/internal/message"
	"terrace/render/geom"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/creatures"
	"terrace/world"
	"terrace/world/gamestate"
)

// CreatureController adds, moves, turns and removes creatures.
type CreatureController struct {
	// A click adds Count creatures of Kind.
	Kind  *creatures.Kind
	Count int
	// Selected is nil if no creature is selected. An edit by another controller, or an undo, clears it.
	Selected *gamestate.Creature

	ws *Workspace
}

// FindStandingTarget returns the cell in which something that is dropped at pointer should have its feet. Its Y is
// [standing.SurfaceY] for a map without a height cut. It may read from disk.
func (ws *Workspace) FindStandingTarget(pointer Pointer) (voxel.BlockPos, error) {
	if !pointer.HasY {
		return pointer.Column.At(standing.SurfaceY), nil
	}
	pointer, err := ws.resolvePointer(pointer)
	if !ws.World.Catalogue().Block(pointer.Cell.ID()).Collides {
		return pointer.Column.At(max(pointer.Y, 0)), err
	}
	return pointer.getAdjacentPos(), err
}

// Select sets Selected to creature, which may be nil.
func (c *CreatureController) Select(creature *gamestate.Creature) {
	c.Selected = creature
	c.ws.emit(SettingsChanged{})
}

// StartAdd returns the click that adds creatures at pointer. They face the viewer.
func (c *CreatureController) StartAdd(pointer Pointer) Gesture {
	herd := entities.Herd{Kind: c.Kind, Count: c.Count, Heading: math.Pi}
	if pointer.IsFrom3DView() {
		herd.Heading = math.Atan2(-pointer.Ray.Direction[geom.X], pointer.Ray.Direction[geom.Z])
	}
	return clickGesture(func() {
		c.runCreatureEdit(func(ctx context.Context) (edit creatureEdit, err error) {
			if herd.Target, err = c.ws.FindStandingTarget(pointer); err != nil {
				return edit, err
			}
			edit.result, err = entities.AddHerd(ctx, c.ws.World, herd)
			edit.headline = entities.DescribeAddedCreatures(herd.Kind, edit.result)
			return edit, err
		})
	})
}

// Move moves creature to pointer, and selects it.
func (c *CreatureController) Move(creature gamestate.Creature, pointer Pointer) {
	c.runCreatureEdit(func(ctx context.Context) (creatureEdit, error) {
		target, err := c.ws.FindStandingTarget(pointer)
		if err != nil {
			return creatureEdit{}, err
		}
		movedCreature, result, err := entities.MoveCreature(ctx, c.ws.World, creature, target)
		return creatureEdit{result, message.New("Moved it to %v.", movedCreature.BaseCell()), &movedCreature}, err
	})
}

// TurnSelected turns Selected, which must not be nil, clockwise by angle, in radians.
func (c *CreatureController) TurnSelected(angle float64) {
	creature := *c.Selected
	c.runCreatureEdit(func(context.Context) (creatureEdit, error) {
		turnedCreature, result, err := entities.TurnCreature(c.ws.World, creature, angle)
		return creatureEdit{result, message.New("Turned it. In the game it will soon walk about."), &turnedCreature}, err
	})
}

// Remove removes creature, but not another that equals it.
func (c *CreatureController) Remove(creature gamestate.Creature) {
	isFound := false
	c.removeMatching(func(other gamestate.Creature) bool {
		isFirstMatch := other == creature && !isFound
		isFound = isFound || isFirstMatch
		return isFirstMatch
	})
}

// RemoveAll removes the creatures in the selection or, if there is none, in the whole world.
func (c *CreatureController) RemoveAll(onlyHunters bool) {
	area := c.ws.Selection.Selection
	c.removeMatching(func(creature gamestate.Creature) bool {
		return (area.Empty() || area.Contains(creature.BaseCell().Column())) && (!onlyHunters || creature.IsHunter())
	})
}

func (c *CreatureController) removeMatching(matches func(gamestate.Creature) bool) {
	c.runCreatureEdit(func(context.Context) (creatureEdit, error) {
		result, err := entities.RemoveCreatures(c.ws.World, matches)
		return creatureEdit{result: result, headline: entities.DescribeRemovedCreatures(result)}, err
	})
}

// creatureEdit is the outcome of one task of a [CreatureController].
type creatureEdit struct {
	result   world.CommitResult
	headline message.Text
	selected *gamestate.Creature // may be nil
}

func (c *CreatureController) runCreatureEdit(applyEdit func(context.Context) (creatureEdit, error)) {
	RunTask(c.ws.Runner, message.New("Creatures"), func(ctx context.Context, _ world.Progress) (creatureEdit, error) {
		edit, err := applyEdit(ctx)
		if _, isRejected := errors.AsType[entities.NoRoomError](err); isRejected {
			return creatureEdit{headline: message.FromError(err)}, nil // an ordinary miss needs no dialog
		}
		return edit, err
	}, func(edit creatureEdit) {
		if !c.ws.reportProjectEdit(edit.headline, edit.result) {
			c.ws.emit(Notification{Headline: edit.headline, IsRejection: edit.selected == nil})
		}
		c.Select(edit.selected)
	}, nil)
}
