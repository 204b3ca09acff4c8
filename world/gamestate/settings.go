package gamestate

import (
	"cmp"
	"math"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/project"
)

// Settings are the editable settings of a world. The string values are the game's enum names.
type Settings struct {
	Name string
	// GameMode is one of [GameModes], and TimeOfDay one of [TimesOfDay].
	GameMode, TimeOfDay string
	// HasWeather enables rain, snow and lightning.
	HasWeather bool
	// Season is one of [Seasons], or empty before version 2.4.
	Season             string
	AreSeasonsChanging bool
	Rules              Rules
	// Spawn is the world's spawn point, or nil if the game is to choose one. In a change, Y may be
	// [standing.SurfaceY].
	Spawn   *voxel.BlockPos
	Players []Player
}

// The values of [Settings.GameMode] that other code depends on.
const (
	CreativeMode  = "Creative"
	AdventureMode = "Adventure"
)

// ReadGameMode returns the unsanitized game mode in doc, or the game's default.
func ReadGameMode(doc *project.Document) string {
	return cmp.Or(doc.Subsystem("GameInfo").Text("GameMode"), "Challenging")
}

// Player is the editable state of a player. A field is nil if the project file does not record it.
type Player struct {
	Name string
	// Position and Spawn are the cells of the feet. In a change, Y may be [standing.SurfaceY].
	Position, Spawn *voxel.BlockPos
	// Health is in percent. Raising it from 0 revives the player.
	Health *int
}

// IsDead reports whether the player's health is 0.
func (p Player) IsDead() bool { return p.Health != nil && *p.Health == 0 }

// GameModes returns the game modes of version.
func GameModes(version voxel.Version) []string {
	modes := []string{"Creative", "Harmless", "Survival", "Challenging", "Cruel", "Adventure"}
	return slices.DeleteFunc(modes, func(mode string) bool { return mode == "Survival" && version < voxel.Version23 })
}

// TimesOfDay returns the valid values of [Settings.TimeOfDay].
func TimesOfDay() []string { return []string{"Changing", "Day", "Night", "Sunrise", "Sunset"} }

// Seasons returns the valid values of [Settings.Season], in the order of the game's year.
func Seasons() []string { return []string{"Summer", "Autumn", "Winter", "Spring"} }

// Settings returns the editable settings. The caller may modify the result.
func (s *Snapshot) Settings() Settings {
	info, gameInfo := s.Info(), s.Document.Subsystem("GameInfo")
	settings := Settings{
		Name:       info.Name,
		GameMode:   info.GameMode,
		TimeOfDay:  message.Sanitize(cmp.Or(gameInfo.Text("TimeOfDayMode"), "Changing")),
		HasWeather: gameInfo.Text("AreWeatherEffectsEnabled") != "False",
		Rules:      s.readRules(),
	}
	if s.Blocks.Version() >= voxel.Version24 {
		settings.Season = Seasons()[int(math.Floor(4*gameInfo.Number("TimeOfYear", 0.125)))&3]
		settings.AreSeasonsChanging = gameInfo.Text("AreSeasonsChanging") != "False"
	}
	entities := s.Document.ListPlayersAndSpawns()
	for _, entity := range entities {
		if entity.Role == project.WorldSpawn {
			settings.Spawn = new(entity.BaseCell())
		}
	}
	for _, playerData := range s.Document.ListPlayers() {
		settings.Players = append(settings.Players, readPlayer(entities, playerData))
	}
	return settings
}

func readPlayer(entities []project.PositionedEntity, playerData project.PlayerData) Player {
	player := Player{Name: message.Sanitize(playerData.Name)}
	if entity, ok := FindPlayerEntity(entities, playerData, false); ok {
		player.Position = new(entity.BaseCell())
	}
	if entity, ok := FindPlayerEntity(entities, playerData, true); ok {
		player.Spawn = new(entity.BaseCell())
	}
	if playerData.Entity != nil {
		const epsilon = 1e-6 // keeps a value such as 0.07 from rounding up to 8%
		healthFraction := min(max(playerData.Entity.Find("Health").Number("Health", 1), 0), 1)
		player.Health = new(int(math.Ceil(100*healthFraction - epsilon)))
	}
	return player
}

// FindPlayerEntity returns the element of entities that is the body of playerData or, if isSpawn is set, its spawn
// point.
func FindPlayerEntity(entities []project.PositionedEntity, playerData project.PlayerData, isSpawn bool) (project.PositionedEntity, bool) {
	index := slices.IndexFunc(entities, func(entity project.PositionedEntity) bool { return playerData.OwnsPosition(entity, isSpawn) })
	if index < 0 {
		return project.PositionedEntity{}, false
	}
	return entities[index], true
}
