package entities

import (
	"context"
	"slices"

	"terrace/analysis/standing"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// SetSpawn sets the world's spawn point for new players to pos. It does not check that pos is safe.
func SetSpawn(tx *world.Transaction, pos voxel.BlockPos) {
	state := tx.GameState()
	groupPath, name := []string{"Subsystems", "Players"}, "GlobalSpawnPosition"
	if state.Blocks.Version() < voxel.Version21 {
		groupPath, name = []string{"Subsystems", "Player"}, "SpawnPosition"
	}
	tx.Project().SetValue(state.Document.Root, groupPath, name, "Vector3", formatCellCenter(pos))
}

// SetSpawnNear calls [SetSpawn] with the safe surface position nearest to pos, preferring the columns that
// isPreferred accepts, and returns that position. Call it after tx's last change to the terrain.
func SetSpawnNear(ctx context.Context, tx *world.Transaction, pos voxel.ColumnPos, isPreferred func(voxel.ColumnPos) bool) (voxel.BlockPos, error) {
	const preferredRadius = 256 // in blocks
	finder, target := tx.NewPositionFinder(ctx), pos.At(standing.SurfaceY)
	position, isFound := finder.Find(standing.Request{Body: standing.Player, Target: target, Radius: preferredRadius, Contains: isPreferred})
	if !isFound {
		var err error
		if position, err = findPlayerPosition(finder, target); err != nil {
			return position, err
		}
	}
	SetSpawn(tx, position)
	return position, ctx.Err()
}

// setWorldSpawn moves the world's spawn point to the safe position nearest to target, unless target is nil or
// unchanged. In players, it also moves each unchanged position and spawn point that was at the old spawn point.
func (c *projectChange) setWorldSpawn(oldSettings gamestate.Settings, target *voxel.BlockPos, players []gamestate.Player) error {
	if target == nil || isSamePosition(target, oldSettings.Spawn) {
		return nil
	}
	position, err := c.resolvePlayerPosition(*target)
	if err != nil {
		return err
	}
	SetSpawn(c.tx, position)
	for i := range min(len(players), len(oldSettings.Players)) {
		oldPlayer, player := oldSettings.Players[i], &players[i]
		if isSamePosition(oldPlayer.Spawn, oldSettings.Spawn) && isSamePosition(player.Spawn, oldPlayer.Spawn) {
			player.Spawn = &position
		}
		switch {
		case !isSamePosition(player.Position, oldPlayer.Position):
		case isSamePosition(oldPlayer.Position, oldSettings.Spawn):
			player.Position = &position
		default:
			c.notes = append(c.notes, message.New("%s is already in the world, and does not move to the new spawn point.", player.Name))
		}
	}
	return nil
}

// isSamePosition reports whether a and b are both non-nil and equal.
func isSamePosition(a, b *voxel.BlockPos) bool { return a != nil && b != nil && *a == *b }

// MoveSpawn moves each world or player spawn point in the cell fromPos to the safe position nearest to toPos.
func MoveSpawn(w *world.World, fromPos, toPos voxel.BlockPos) (world.CommitResult, error) {
	return changeProject(w, "Spawn point", func(c *projectChange) error {
		spawns := slices.DeleteFunc(c.state.Document.ListPlayersAndSpawns(), func(entity project.PositionedEntity) bool {
			return entity.Role != project.Respawn && entity.Role != project.WorldSpawn || entity.BaseCell() != fromPos
		})
		if len(spawns) == 0 {
			return message.Errorf("there is no spawn point at %v", fromPos)
		}
		position, err := c.resolvePlayerPosition(toPos)
		for _, spawn := range spawns {
			c.editor.Entities.MoveEntity(spawn, project.GetFloorCenter(position), nil)
		}
		return err
	})
}
