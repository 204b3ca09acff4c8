package project

import (
	"slices"
	"strconv"
	"strings"

	"terrace/voxel"
	"terrace/voxel/transform"
)

// PlayerData holds the nodes of one player. Either node may be nil: a player who has died or not yet spawned may
// have no entity.
type PlayerData struct {
	Name string
	// Record is the group that stores the spawn point.
	Record, Entity *Node
}

func isPlayer(entity *Node) bool {
	name := entity.Name()
	return name == "Player" || name == "MalePlayer" || name == "FemalePlayer"
}

// ListPlayers returns the world's players.
func (d *Document) ListPlayers() []PlayerData { return slices.Clone(d.players) }

func (d *Document) readPlayers() []PlayerData {
	records := d.Subsystem("Players", "Players")
	entities := map[*Node]*Node{}
	var players []PlayerData
	for _, entity := range d.Root.Find(entitiesPath...).Children() {
		if record := records.Find(entity.Text("Player", "PlayerIndex")); isPlayer(entity) && record != nil {
			entities[record] = entity
		} else if isPlayer(entity) { // up to 2.0
			players = append(players, PlayerData{"Player", d.Subsystem("Player"), entity})
		}
	}
	for _, record := range records.Children() {
		players = append(players, PlayerData{getPlayerName(record), record, entities[record]})
	}
	return players
}

// OwnsPosition reports whether positionedEntity is the player's spawn point if isSpawn is set, and otherwise
// whether it is the player's body.
func (p PlayerData) OwnsPosition(positionedEntity PositionedEntity, isSpawn bool) bool {
	if isSpawn {
		return p.Record != nil && positionedEntity.node == p.Record.Find("SpawnPosition")
	}
	return p.Entity != nil && positionedEntity.Entity == p.Entity
}

// RevivePlayer removes the death record of entity, and resets the values that would kill the player again
// immediately.
func (e *EntityEditor) RevivePlayer(entity *Node) {
	e.tree.removeValues(entity.Find("Health"), "DeathTime", "CauseOfDeath")
	for _, defaultValue := range [][3]string{
		{"Health", "Air", "1"}, {"OnFire", "FireDuration", "0"}, {"Flu", "FluDuration", "0"}, {"Sickness", "SicknessDuration", "0"},
		{"VitalStats", "Food", "0.9"}, {"VitalStats", "Stamina", "1"}, {"VitalStats", "Sleep", "0.9"}, {"VitalStats", "Temperature", "12"},
	} {
		if n := entity.Find(defaultValue[0], defaultValue[1]); n != nil {
			e.tree.SetAttr(n, "Value", defaultValue[2])
		}
	}
}

// ResetVelocity sets the velocity of entity to zero, so that a moved body does not keep falling.
func (e *EntityEditor) ResetVelocity(entity *Node) {
	if n := entity.Find("Body", "Velocity"); n != nil {
		e.tree.SetAttr(n, "Value", "0,0,0")
	}
}

// DismountRider detaches entity from its mount. Otherwise the game would move the rider back to the mount.
func (e *EntityEditor) DismountRider(entity *Node) {
	body := entity.Find("Body")
	if parent := body.Find("ParentBody"); parent.Attr("Type") == "int" {
		e.tree.updateValue(parent, noMountID)
	} else {
		e.tree.removeValues(body, "ParentBody")
	}
	e.tree.removeValues(body, "ParentBodyPositionOffset", "ParentBodyRotationOffset")
}

// AddPlayer adds a male player with the default skin and no items, whose body and spawn point are at position.
// It uses the layout of version 2.1 and later.
func (e *EntityEditor) AddPlayer(name string, position transform.Point) {
	const malePlayerGUID = "bef1b918-6418-41c9-a598-95e8ffd39ab3"
	const leatherBoots, shirt, pants, socks = 8, 13, 16, 26 // without clothes the player would be cold
	newClothes := func(slotName string, garmentIndices ...uint32) *Node {
		var values []string
		for _, index := range garmentIndices {
			values = append(values, strconv.Itoa(int(voxel.NewCell(voxel.Clothing, index))))
		}
		return newValue(slotName, "string", strings.Join(values, ";"))
	}
	playerIndex := e.tree.doc.findFreePlayerIndex()
	e.addPlayerRecord(playerIndex, name, "Male", position)
	entity := newNode("Entity", "Id", "", "Guid", malePlayerGUID, "Name", "MalePlayer").appendChildren(
		newGroup("Player", newValue("PlayerIndex", "int", strconv.Itoa(playerIndex))),
		newGroup("Body", newValue("Position", "Vector3", formatPoint(position))),
		newGroup("Clothing", newGroup("Clothes", newClothes("Head"), newClothes("Torso", shirt), newClothes("Legs", pants), newClothes("Feet", socks, leatherBoots))))
	e.addEntity(entity)
}

// findFreePlayerIndex returns an index above those of all player records and player entities.
func (d *Document) findFreePlayerIndex() int {
	maxIndex := findMaxIndex(d.Subsystem("Players", "Players"), "Name")
	for _, player := range d.players {
		maxIndex = max(maxIndex, int(player.Entity.Find("Player").Number("PlayerIndex", 0)))
	}
	return maxIndex + 1
}

// addPlayerRecord adds the record that the entity with playerIndex requires. playerClass is "Male" or "Female".
func (e *EntityEditor) addPlayerRecord(playerIndex int, name, playerClass string, spawn transform.Point) {
	players := e.tree.ensureGroup(e.tree.doc.Root, "Subsystems", "Players")
	nextIndex := max(playerIndex+1, e.tree.doc.findFreePlayerIndex(), int(players.Number("NextPlayerIndex", 0)))
	e.tree.SetValue(players, nil, "NextPlayerIndex", "int", strconv.Itoa(nextIndex))
	e.tree.addChild(e.tree.ensureGroup(players, "Players"), newGroup(strconv.Itoa(playerIndex),
		newValue("SpawnPosition", "Vector3", formatPoint(spawn)),
		newValue("Name", "string", name),
		newValue("PlayerClass", "Game.PlayerClass", playerClass),
		newValue("CharacterSkinName", "string", "$"+playerClass+"1"),
		newValue("Level", "float", "1")))
}
