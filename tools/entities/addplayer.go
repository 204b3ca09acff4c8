package entities

import (
	"context"
	"errors"

	"terrace/analysis/standing"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// ValidateNewPlayer returns the reason why [AddPlayer] rejects the world with state, or nil.
func ValidateNewPlayer(state *gamestate.Snapshot) error {
	_, isOfficialVersion := voxel.ParseVersion(gamestate.ReadVersion(state.Document))
	switch {
	case len(state.Document.ListPlayers()) > 0:
		return errors.New("the world already has a player")
	case state.Blocks.Version() < voxel.Version21:
		return errors.New("before version 2.1 only the game can add a player; put the items in a chest by the spawn point")
	case !isOfficialVersion || state.Document.IsJSON(): // the fork binds each player to an account
		return errors.New("in a multiplayer world only the game can add a player; put the items in a chest by the spawn point")
	}
	return nil
}

// AddPlayer adds player 1, with no items or clothes, to a world that has no player. The player and the world's
// spawn point are put on the safe ground nearest to [GetSpawnTarget].
func AddPlayer(w *world.World) (world.CommitResult, error) {
	const playerName = "Walter" // one of the game's default names
	target := GetSpawnTarget(w)
	return changeProject(w, "Player", func(c *projectChange) error {
		if err := ValidateNewPlayer(c.state); err != nil {
			return err
		}
		position, err := FindGround(c.tx.NewPositionFinder(context.Background()), w.Catalogue(), target)
		if err != nil {
			return err
		}
		SetSpawn(c.tx, position)
		c.editor.Entities.AddPlayer(playerName, project.GetFloorCenter(position))
		c.notes = append(c.notes, message.New("Added the player %s at %v. The game will not ask for a name or a skin.", playerName, position))
		return nil
	})
}

// GetSpawnTarget returns the world's spawn point or, if there is none, the center of the saved chunks at
// [standing.SurfaceY].
func GetSpawnTarget(w *world.World) voxel.BlockPos {
	if spawn := w.GameState().Settings().Spawn; spawn != nil {
		return *spawn
	}
	return voxel.ComputeBounds(w.Chunks()).Center().At(standing.SurfaceY)
}

// FindGround returns the safe position nearest to target at which a player stands without falling first.
// target.Y may be [standing.SurfaceY].
func FindGround(finder *standing.Finder, blocks *voxel.Catalogue, target voxel.BlockPos) (voxel.BlockPos, error) {
	position, err := findPlayerPosition(finder, target)
	if column, isKnown := finder.Column(position.Column()); err == nil && isKnown {
		position.Y = standing.FindLanding(blocks, column, position.Y) + 1
	}
	return position, err
}
