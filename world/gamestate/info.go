package gamestate

import (
	"cmp"
	"math"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/project"
	"terrace/worldgen"
)

// Info summarizes a project file. Its text is sanitized.
type Info struct {
	Name string
	// Version is the project's version attribute; forks use values such as "SCNET-1".
	Version  string
	GameMode string
	Terrain  worldgen.Settings
	Players  []Marker
	Spawns   []Marker
}

// Marker is a named position in blocks. Y is the bottom of the entity.
type Marker struct {
	Name    string
	X, Y, Z float64
}

// Cell returns the cell that contains the marker.
func (m Marker) Cell() voxel.BlockPos {
	return voxel.BlockPos{X: int(math.Floor(m.X)), Y: int(math.Floor(m.Y)), Z: int(math.Floor(m.Z))}
}

// Info returns the summary of the project file.
func (s *Snapshot) Info() Info {
	doc := s.Document
	info := Info{
		Name:     cmp.Or(ReadName(doc), s.DefaultName),
		Version:  message.Sanitize(ReadVersion(doc)),
		GameMode: message.Sanitize(ReadGameMode(doc)),
		Terrain:  ReadTerrainSettings(doc),
	}
	for _, entity := range doc.ListPlayersAndSpawns() {
		marker := Marker{formatMarkerName(entity), entity.X, entity.Y, entity.Z}
		if entity.Role == project.Player {
			info.Players = append(info.Players, marker)
		} else {
			info.Spawns = append(info.Spawns, marker)
		}
	}
	return info
}

// StartPosition returns the cell of the first spawn point, else that of the first player, else nil.
func (i Info) StartPosition() *voxel.BlockPos {
	if markers := slices.Concat(i.Spawns, i.Players); len(markers) > 0 {
		return new(markers[0].Cell())
	}
	return nil
}

func formatMarkerName(entity project.PositionedEntity) string {
	switch entity.Role {
	case project.Player:
		return message.Sanitize(entity.PlayerName)
	case project.Respawn:
		return "The spawn point of " + message.Sanitize(entity.PlayerName)
	}
	return "The world's spawn point"
}
