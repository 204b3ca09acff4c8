package simulation

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world/gamestate"
	"terrace/world/internal/gametest"
)

// element is any element of a project file.
type element struct {
	Name     string    `xml:",attr"`
	ID       string    `xml:"Id,attr"`
	Value    string    `xml:",attr"`
	Children []element `xml:",any"`
}

func (e element) findDescendant(path ...string) element {
	if len(path) == 0 {
		return e
	}
	for _, child := range e.Children {
		if child.Name == path[0] {
			return child.findDescendant(path[1:]...)
		}
	}
	return element{}
}

// savedWorld holds the parsed files of a world.
type savedWorld struct {
	terrain     gametest.Terrain
	projectText []byte
	subsystems  element
	entities    []element
}

func readSavedWorld(t *testing.T, path string) savedWorld {
	files, err := gametest.Read(path)
	worldtest.Must(t, err)
	terrain, err := files.Check()
	worldtest.Must(t, err)
	var project struct{ Subsystems, Entities element }
	worldtest.Must(t, xml.Unmarshal(files["Project.xml"], &project))
	return savedWorld{terrain, files["Project.xml"], project.Subsystems, project.Entities.Children}
}

func (s savedWorld) getCell(pos voxel.BlockPos) voxel.Cell {
	chunk, isFound := s.terrain[[2]int32{int32(pos.X >> 4), int32(pos.Z >> 4)}]
	if !isFound || pos.Y < 0 || pos.Y >= chunk.Height {
		return 0
	}
	id, data, _ := chunk.Cell(pos.X&15, pos.Y, pos.Z&15)
	return voxel.NewCell(voxel.ID(id), uint32(data))
}

// cellChange is one cell that differs between two saves.
type cellChange struct {
	pos           voxel.BlockPos
	before, after voxel.Cell
}

// diffTerrain compares the chunks that are in both before and after, and returns the keys of the others in
// unmatchedKeys.
func diffTerrain(before, after gametest.Terrain) (cells []cellChange, climateCount int, unmatchedKeys [][2]int32) {
	for key := range before {
		if _, isFound := after[key]; !isFound {
			unmatchedKeys = append(unmatchedKeys, key)
		}
	}
	for key, newChunk := range after {
		oldChunk, isFound := before[key]
		if !isFound {
			unmatchedKeys = append(unmatchedKeys, key)
		}
		if !isFound || oldChunk.Record != nil && bytes.Equal(oldChunk.Record, newChunk.Record) {
			continue
		}
		for i := range 256 {
			x, z := i%16, i/16
			if fmt.Sprint(oldChunk.Climate(x, z)) != fmt.Sprint(newChunk.Climate(x, z)) {
				climateCount++
			}
			for y := range min(oldChunk.Height, newChunk.Height) {
				oldID, oldData, _ := oldChunk.Cell(x, y, z)
				id, data, _ := newChunk.Cell(x, y, z)
				if id != oldID || data != oldData {
					pos := voxel.BlockPos{X: 16*int(key[0]) + x, Y: y, Z: 16*int(key[1]) + z}
					cells = append(cells, cellChange{pos, voxel.NewCell(voxel.ID(oldID), uint32(oldData)), voxel.NewCell(voxel.ID(id), uint32(data))})
				}
			}
		}
	}
	return cells, climateCount, unmatchedKeys
}

// countItems returns the number of items in slots or dropped on the ground, by name.
func (s savedWorld) countItems(blocks *voxel.Catalogue) map[string]int {
	counts, codec := map[string]int{}, gamestate.NewItemCodec(blocks)
	var visit func(element)
	visit = func(e element) {
		count, _ := strconv.Atoi(e.findDescendant("Count").Value)
		if contents, err := strconv.Atoi(e.findDescendant("Contents").Value + e.findDescendant("Value").Value); err == nil {
			counts[items.GetName(blocks, codec.Decode(int64(contents)))] += count
		}
		for _, child := range e.Children {
			visit(child)
		}
	}
	visit(s.subsystems.findDescendant("Pickables"))
	visit(element{Children: s.entities})
	return counts
}

// creature is an animal, a boat or a player.
type creature struct {
	name     string
	position [3]float64
	isPlayer bool
}

func newCreature(name string, coordinateTexts []string) creature {
	c := creature{name: name, isPlayer: strings.Contains(name, "Player")}
	for i := range c.position {
		c.position[i], _ = strconv.ParseFloat(coordinateTexts[i], 64)
	}
	return c
}

// basePos returns the cell at the bottom of the body, allowing for the game letting it sink slightly into the
// ground.
func (c creature) basePos() voxel.BlockPos {
	return voxel.BlockPos{X: int(math.Floor(c.position[0])), Y: int(math.Floor(c.position[1] + 0.1)), Z: int(math.Floor(c.position[2]))}
}

func (s savedWorld) listCreatures() (creatures []creature) {
	for _, entity := range s.entities {
		if position := entity.findDescendant("Body", "Position").Value; position != "" {
			creatures = append(creatures, newCreature(entity.Name+" "+entity.ID, strings.Split(position, ",")))
		}
	}
	for _, chunk := range s.subsystems.findDescendant("Spawn", "Chunks").Children {
		dormantList := chunk.findDescendant("SpawnsData")
		for _, group := range dormantList.Children {
			creatures = append(creatures, newCreature(group.findDescendant("n").Value, strings.Split(group.findDescendant("p").Value, ",")))
		}
		for text := range strings.SplitSeq(dormantList.Value, ";") {
			if fields := strings.Split(text, ","); len(fields) > 3 {
				creatures = append(creatures, newCreature(fields[0], fields[1:]))
			}
		}
	}
	return creatures
}
