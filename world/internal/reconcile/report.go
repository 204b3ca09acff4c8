package reconcile

import (
	"slices"

	"terrace/analysis/standing"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/project"
)

// relocationReport accumulates the notes about moved entities and entities in unsafe positions.
type relocationReport struct {
	moveNotes                                          []message.Text // for players and spawn points
	movedCreatureCount, movedBoatCount, movedItemCount int

	// The remaining fields describe entities for which no safe position was found.
	unsafeColumns                   []voxel.ColumnPos
	strandedFishCount, inWaterCount int
	endangeredPlayers               []string
	endangeredCounts                map[project.Role]int
}

func (r *relocationReport) recordMove(entity project.PositionedEntity, target voxel.BlockPos, isTransferred bool) {
	switch {
	case entity.Role == project.Creature:
		r.movedCreatureCount++
	case entity.Role == project.Boat:
		r.movedBoatCount++
	case entity.Role == project.DroppedItem:
		r.movedItemCount++
	case entity.Role == project.MovingBlocks:
	case isTransferred:
		r.moveNotes = append(r.moveNotes, formatTransferNote(entity, target))
	case target.Column() != entity.BaseCell().Column():
		r.moveNotes = append(r.moveNotes, formatRelocationNote(entity, target))
	case target.Y != entity.BaseCell().Y:
		r.moveNotes = append(r.moveNotes, formatHeightChangeNote(entity, target.Y))
	}
}

// recordHazard records that entities, a mount and its riders, stay in an unsafe column.
func (r *relocationReport) recordHazard(severity hazard, column voxel.ColumnPos, entities []project.PositionedEntity) {
	r.unsafeColumns = append(r.unsafeColumns, column)
	if severity == waterHazard {
		r.inWaterCount++
	}
	if severity != deadlyHazard {
		return
	}
	if r.endangeredCounts == nil {
		r.endangeredCounts = map[project.Role]int{}
	}
	for _, entity := range entities {
		r.endangeredCounts[entity.Role]++
		if entity.Role == project.Player {
			r.endangeredPlayers = append(r.endangeredPlayers, message.Sanitize(entity.PlayerName))
		}
	}
}

func (r *relocationReport) buildResult() Result {
	warnings := r.formatHazardNotes()
	return Result{
		Warnings:           warnings,
		Notes:              slices.Concat(warnings, slices.CompactFunc(r.moveNotes, message.Text.Equal), r.formatCountNotes()),
		MovedCreatureCount: r.movedCreatureCount + r.movedBoatCount,
		UnsafeColumns:      r.unsafeColumns,
	}
}

func (r *relocationReport) formatHazardNotes() (notes message.Notes) {
	for _, name := range r.endangeredPlayers {
		notes = append(notes, message.New("The player %s now has only magma or the void below. Choose a safe position in the world's settings.", name))
	}
	addNote := func(count int, entityText message.Text) {
		if count > 0 {
			notes = append(notes, message.New("There is now only magma or the void below %s.", entityText))
		}
	}
	counts := r.endangeredCounts
	spawnCount := counts[project.Respawn] + counts[project.WorldSpawn]
	addNote(spawnCount, message.Count(spawnCount, "spawn point"))
	addNote(counts[project.Creature], message.Count(counts[project.Creature], "animal"))
	addNote(counts[project.DroppedItem], message.Count(counts[project.DroppedItem], "dropped item"))
	notes.AddCount(r.strandedFishCount, "animal", "The water is gone around %s. Fish will die there.")
	if r.inWaterCount > 0 {
		notes = append(notes, message.New("There is no dry ground within %d blocks, so whoever stood here is left in the water.", standing.MaxRadius))
	}
	return notes
}

func (r *relocationReport) formatCountNotes() (notes message.Notes) {
	var parts []message.Text
	if r.movedCreatureCount > 0 {
		parts = append(parts, message.Count(r.movedCreatureCount, "animal"))
	}
	if r.movedBoatCount > 0 {
		parts = append(parts, message.Count(r.movedBoatCount, "boat"))
	}
	if r.movedItemCount > 0 {
		parts = append(parts, message.Count(r.movedItemCount, "dropped item"))
	}
	if len(parts) > 0 {
		notes = append(notes, message.New("Moved with the land: %s.", message.JoinList(parts...)))
	}
	return notes
}

func formatTransferNote(entity project.PositionedEntity, target voxel.BlockPos) message.Text {
	switch entity.Role {
	case project.Player:
		return message.New("%s moved with the land to %v.", message.Sanitize(entity.PlayerName), target)
	case project.Respawn:
		return message.New("The spawn point of %s moved with the land to %v.", message.Sanitize(entity.PlayerName), target)
	}
	return message.New("The world's spawn point moved with the land to %v.", target)
}

func formatRelocationNote(entity project.PositionedEntity, target voxel.BlockPos) message.Text {
	switch entity.Role {
	case project.Player:
		return message.New("%s moved to the nearest safe ground, at %v.", message.Sanitize(entity.PlayerName), target)
	case project.Respawn:
		return message.New("The spawn point of %s moved to the nearest safe ground, at %v.", message.Sanitize(entity.PlayerName), target)
	}
	return message.New("The world's spawn point moved to the nearest safe ground, at %v.", target)
}

func formatHeightChangeNote(entity project.PositionedEntity, newY int) message.Text {
	oldY := entity.BaseCell().Y
	switch entity.Role {
	case project.Player:
		return message.New("%s moved from height %d to %d, to stay on the ground.", message.Sanitize(entity.PlayerName), oldY, newY)
	case project.Respawn:
		return message.New("The spawn point of %s moved from height %d to %d, to stay on the ground.", message.Sanitize(entity.PlayerName), oldY, newY)
	}
	return message.New("The world's spawn point moved from height %d to %d, to stay on the ground.", oldY, newY)
}
