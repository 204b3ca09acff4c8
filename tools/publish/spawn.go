package publish

import (
	"context"
	"math"

	"terrace/analysis/standing"
	"terrace/internal/message"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// maxFallHeight is the highest fall, in blocks, that is accepted at the start of a game.
const maxFallHeight = 3

// listSpawnIssues checks where each player starts and respawns or, if there is no player, the world's spawn point.
func listSpawnIssues(ctx context.Context, w *world.World) (issues []Issue) {
	state := w.GameState()
	settings, positions := state.Settings(), state.Document.ListPlayersAndSpawns()
	if len(settings.Players) == 0 && settings.Spawn == nil {
		return []Issue{{
			Kind: MissingSpawn, Detail: message.New("The world has no spawn point, so the game may start the player far from what you built."),
			Fix: newMoveFix(entities.GetSpawnTarget(w), getWorldSpawnField),
		}}
	}
	tx := w.Begin("Checking")
	defer tx.Rollback()
	finder := tx.NewPositionFinder(ctx)
	checkPosition := func(entity project.PositionedEntity, detail message.Text, getField positionField) {
		isInvulnerable := entity.Role == project.Player && settings.GameMode == gamestate.CreativeMode
		if !isInvulnerable && entity.MountID() == "" && !isSafe(finder, state.Blocks, entity) {
			issues = append(issues, Issue{UnsafeSpawn, detail, []voxel.BlockPos{entity.BaseCell()}, newMoveFix(entity.BaseCell(), getField)})
		}
	}
	for _, entity := range positions {
		if entity.Role == project.WorldSpawn && len(settings.Players) == 0 {
			checkPosition(entity, message.New("The world's spawn point is not on safe ground."), getWorldSpawnField)
		}
	}
	for i, playerData := range state.Document.ListPlayers() {
		name := settings.Players[i].Name
		if entity, isFound := gamestate.FindPlayerEntity(positions, playerData, false); isFound {
			checkPosition(entity, message.New("%s does not start on safe ground.", name), func(s *gamestate.Settings) **voxel.BlockPos { return &s.Players[i].Position })
		}
		if entity, isFound := gamestate.FindPlayerEntity(positions, playerData, true); isFound {
			checkPosition(entity, message.New("The spawn point of %s is not on safe ground.", name), func(s *gamestate.Settings) **voxel.BlockPos { return &s.Players[i].Spawn })
		}
	}
	return issues
}

// isSafe reports whether a player survives at the position of entity. It is true in a chunk that is not known.
func isSafe(finder *standing.Finder, blocks *voxel.Catalogue, entity project.PositionedEntity) bool {
	pos := entity.BaseCell()
	column, isKnown := finder.Column(pos.Column())
	if !isKnown || column.Cell(pos.Y).ID() == voxel.Furniture { // a design can be a flat bed or an open frame
		return true
	}
	body := standing.Player
	if entity.Role == project.Respawn { // the game sets it where the player sleeps, also under a low ceiling
		body.Height = 1
	}
	const minStepHeight = 0.05 // in blocks; above it, a body in a solid cell stands on a slab, a stair or a carpet
	if entity.Y-math.Floor(entity.Y) > minStepHeight && blocks.Block(column.Cell(pos.Y).ID()).Collides {
		pos.Y++
	}
	landing := pos.Column().At(standing.FindLanding(blocks, column, pos.Y) + 1)
	fallHeight := pos.Y - landing.Y             // negative inside a block or a fluid
	allowsFall := entity.Role != project.Player // the game puts a spawning player on the ground
	return fallHeight >= 0 && (allowsFall || fallHeight <= maxFallHeight) &&
		body.CanRestAt(blocks, column, landing.Y) && !finder.IsNearFire(landing, body, nil)
}

// positionField returns the address of one position in settings.
type positionField func(settings *gamestate.Settings) **voxel.BlockPos

func getWorldSpawnField(settings *gamestate.Settings) **voxel.BlockPos { return &settings.Spawn }

// newMoveFix returns an [Issue.Fix] that sets the position at getField to the safe ground nearest to target.
func newMoveFix(target voxel.BlockPos, getField positionField) func(*world.World) (world.CommitResult, error) {
	return func(w *world.World) (world.CommitResult, error) {
		position, err := findGround(w, target)
		if err != nil {
			return world.CommitResult{}, err
		}
		settings := w.GameState().Settings()
		*getField(&settings) = &position
		result, err := entities.ChangeSettings(w, settings)
		result.Notes = append(result.Notes, message.New("Terrace chose the safe ground at %v.", position))
		return result, err
	}
}

func findGround(w *world.World, target voxel.BlockPos) (voxel.BlockPos, error) {
	tx := w.Begin("Checking")
	defer tx.Rollback()
	return entities.FindGround(tx.NewPositionFinder(context.Background()), w.Catalogue(), target)
}
