package project

import "testing"

// parsePlayers returns a document with Ann, who has an entity with components, and a nameless player who has none.
func parsePlayers(t *testing.T, components string) *Document {
	return parseFixture(t,
		formatGroup("Players", formatValue("GlobalSpawnPosition", "Vector3", "7,8,9"), formatGroup("Players",
			formatGroup("1", formatValue("Name", "string", "Ann"), formatValue("SpawnPosition", "Vector3", "4,5,6")),
			formatGroup("2", formatValue("SpawnPosition", "Vector3", "0,0,0")))),
		formatEntity(5, "FemalePlayer", formatGroup("Player", formatValue("PlayerIndex", "int", "1")), components))
}

func TestListPlayersLinksRecordsToEntities(t *testing.T) {
	doc := parsePlayers(t, "")
	checkEqual(t, "players", doc.ListPlayers(), []PlayerData{
		{"Ann", doc.Subsystem("Players", "Players", "1"), doc.Root.Find("Entities", "FemalePlayer")},
		{"Player", doc.Subsystem("Players", "Players", "2"), nil},
	})
}

func TestListPlayersReadsSinglePlayerOfOldVersions(t *testing.T) {
	doc := parseFixture(t, formatGroup("Player", formatValue("SpawnPosition", "Vector3", "1,2,3")), formatEntity(1, "Cow"), formatEntity(2, "Player"))
	checkEqual(t, "players", doc.ListPlayers(), []PlayerData{{"Player", doc.Subsystem("Player"), doc.Root.Find("Entities", "Player")}})
}

func TestOwnsPositionDistinguishesBodyFromSpawnPoint(t *testing.T) {
	doc := parsePlayers(t, formatBody("1,2,3"))
	firstPlayer, secondPlayer := doc.ListPlayers()[0], doc.ListPlayers()[1]
	var roles []Role
	for _, positionedEntity := range doc.ListPlayersAndSpawns() {
		roles = append(roles, positionedEntity.Role)
		checkEqual(t, "ownership of the body", firstPlayer.OwnsPosition(positionedEntity, false), positionedEntity.Role == Player)
		checkEqual(t, "ownership of the spawn point", firstPlayer.OwnsPosition(positionedEntity, true), positionedEntity.Role == Respawn)
		checkEqual(t, "ownership by the other player", secondPlayer.OwnsPosition(positionedEntity, false) || secondPlayer.OwnsPosition(positionedEntity, true), false)
		checkEqual(t, "presence of the name", positionedEntity.PlayerName == "Ann", positionedEntity.Role != WorldSpawn)
	}
	checkEqual(t, "roles", roles, []Role{Player, Respawn, WorldSpawn})
}

func TestRevivePlayerResetsOnlyExistingValues(t *testing.T) {
	doc := parsePlayers(t,
		formatGroup("Health", formatValue("Air", "float", "0"), formatValue("DeathTime", "double", "9"), formatValue("CauseOfDeath", "string", "Drowned"))+
			formatGroup("OnFire", formatValue("FireDuration", "float", "12")))
	expected := parsePlayers(t, formatGroup("Health", formatValue("Air", "float", "1"))+formatGroup("OnFire", formatValue("FireDuration", "float", "0")))
	checkEqual(t, "text", applyEdit(t, doc, func(e *Editor) { e.Entities.RevivePlayer(doc.ListPlayers()[0].Entity) }).text, expected.text)
}

func TestDismountRiderAndResetVelocityStopBody(t *testing.T) {
	doc := parsePlayers(t, formatBody("1,2,3", formatValue("Velocity", "Vector3", "0,-9,1"),
		formatValue("ParentBody", "string", "id:12:Body"), formatValue("ParentBodyPositionOffset", "Vector3", "0,1,0")))
	rider := doc.ListPlayersAndSpawns()[0]
	checkEqual(t, "MountID", rider.MountID(), "12")
	editedDoc := applyEdit(t, doc, func(e *Editor) {
		e.Entities.DismountRider(rider.Entity)
		e.Entities.ResetVelocity(rider.Entity)
	})
	checkEqual(t, "text", editedDoc.text, parsePlayers(t, formatBody("1,2,3", formatValue("Velocity", "Vector3", "0,0,0"))).text)
}
