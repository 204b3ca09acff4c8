package entities

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"terrace/analysis/standing"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/project"
)

func (c *projectChange) setPlayers(oldPlayers, newPlayers []gamestate.Player) error {
	if len(newPlayers) != len(oldPlayers) {
		return errors.New("players cannot be added or removed")
	}
	for i, playerData := range c.state.Document.ListPlayers() {
		oldPlayer, newPlayer := oldPlayers[i], newPlayers[i]
		if err := cmp.Or(c.movePlayer(playerData, false, oldPlayer.Position, newPlayer.Position), c.movePlayer(playerData, true, oldPlayer.Spawn, newPlayer.Spawn)); err != nil {
			return err
		}
		switch {
		case newPlayer.Health == nil || oldPlayer.Health != nil && *newPlayer.Health == *oldPlayer.Health:
		case oldPlayer.Health == nil:
			return newAbsentPlayerError(oldPlayer.Name)
		case *newPlayer.Health < 1 || *newPlayer.Health > 100:
			return message.Errorf("the health must be from 1 to 100, not %d", *newPlayer.Health)
		default:
			c.editor.SetValue(playerData.Entity, []string{"Health"}, "Health", "float", fmt.Sprint(float64(*newPlayer.Health)/100))
			if oldPlayer.IsDead() {
				c.editor.Entities.RevivePlayer(playerData.Entity)
			}
		}
	}
	return nil
}

// movePlayer moves the entity of playerData, or its spawn point if isSpawn is true, to the safe position nearest
// to newPos. It does nothing if newPos is nil or equals oldPos.
func (c *projectChange) movePlayer(playerData project.PlayerData, isSpawn bool, oldPos, newPos *voxel.BlockPos) error {
	if newPos == nil || oldPos != nil && *newPos == *oldPos {
		return nil
	}
	position, err := c.resolvePlayerPosition(*newPos)
	if err != nil {
		return err
	}
	entity, isFound := gamestate.FindPlayerEntity(c.state.Document.ListPlayersAndSpawns(), playerData, isSpawn)
	switch {
	case isFound:
		c.editor.Entities.MoveEntity(entity, project.GetFloorCenter(position), nil)
	case isSpawn && playerData.Record != nil:
		c.editor.SetValue(playerData.Record, nil, "SpawnPosition", "Vector3", formatCellCenter(position))
	default:
		return newAbsentPlayerError(message.Sanitize(playerData.Name))
	}
	if !isSpawn {
		c.editor.Entities.ResetVelocity(playerData.Entity)
	}
	if entity.MountID() != "" {
		c.editor.Entities.DismountRider(playerData.Entity)
		c.notes = append(c.notes, message.New("%s got off the animal or boat, which stays where it was.", message.Sanitize(playerData.Name)))
	}
	return nil
}

// resolvePlayerPosition returns the safe position nearest to target, and adds a note if the two differ.
// target.Y may be [standing.SurfaceY].
func (c *projectChange) resolvePlayerPosition(target voxel.BlockPos) (voxel.BlockPos, error) {
	if maxY := c.state.Blocks.Version().Height() + 64; target.Y != standing.SurfaceY && (target.Y < 0 || target.Y > maxY) {
		return target, message.Errorf("the height must be from 0 to %d, not %d", maxY, target.Y)
	}
	position, err := findPlayerPosition(c.tx.NewPositionFinder(context.Background()), target)
	switch {
	case err != nil:
	case target.Y == standing.SurfaceY && position.Column() != target.Column():
		c.notes = append(c.notes, formatAdjustedPositionNote(target.Column(), position))
	case target.Y != standing.SurfaceY && position != target:
		c.notes = append(c.notes, formatAdjustedPositionNote(target, position))
	}
	return position, err
}

func formatAdjustedPositionNote(target fmt.Stringer, position voxel.BlockPos) message.Text {
	return message.New("Nobody can stand safely at %v, so Terrace chose the nearest safe ground, at %v.", target, position)
}

func findPlayerPosition(finder *standing.Finder, target voxel.BlockPos) (voxel.BlockPos, error) {
	position, isFound := finder.Find(standing.Request{Body: standing.Player, Target: target, Radius: standing.MaxRadius, AllowsFall: true, AllowsIndoors: true})
	if !isFound {
		return position, message.Errorf("there is no safe ground to stand on within %d blocks of %v; choose another position", standing.MaxRadius, target.Column())
	}
	return position, nil
}

// formatCellCenter returns the center of the cell's bottom face as a Vector3 value.
func formatCellCenter(pos voxel.BlockPos) string {
	return fmt.Sprintf("%.1f,%d,%.1f", float64(pos.X)+0.5, pos.Y, float64(pos.Z)+0.5)
}

func newAbsentPlayerError(name string) error {
	return message.Errorf("%s is not in the world just now, and the game will bring them back by itself", name)
}
