package project

import (
	"fmt"
	"testing"

	"terrace/voxel"
	"terrace/voxel/transform"
)

// quarterTurn turns a 1×1 box at the origin clockwise, from east to south, and moves it to x = 10.
var quarterTurn = &transform.Transform{Orientation: transform.Orientation{Turns: 1}, To: voxel.BlockPos{X: 10}, Width: 1, Depth: 1}

func formatSpawnChunks(chunks ...string) string {
	return formatGroup("Spawn", formatGroup("Chunks", chunks...))
}

func formatSpawnChunk(creatures string) string {
	return formatGroup("0,0", formatValue("LastVisitedTime", "double", "77"), creatures)
}

func TestListPositionedEntitiesClassifiesRoles(t *testing.T) {
	doc := parseFixture(t,
		formatSpawnChunks(formatSpawnChunk(formatValue("SpawnsData", "string", "Wolf_Gray,4,0,0;Horse_Bay,5,0,0,True;Gnu_Tamed,6,0,0;")))+
			formatGroup("Pickables", formatGroup("Pickables", formatGroup("0", formatValue("Position", "Vector3", "7,0,0")))),
		formatEntity(1, "Boat", formatBody("3,0,0")), formatEntity(2, "Shark_Bull", formatBody("2,0,0")),
		formatEntity(3, "MalePlayer", formatBody("1,0,0")), formatEntity(4, "Cow", formatBody("invalid")))
	type summary struct {
		x              float64
		role           Role
		name           string
		isFish, isWild bool
	}
	var actual []summary
	for _, p := range doc.ListPositionedEntities() {
		actual = append(actual, summary{p.X, p.Role, p.TemplateName(), p.IsFish(), p.IsWildAndDormant()})
	}
	checkEqual(t, "entities", actual, []summary{
		{1, Player, "MalePlayer", false, false}, {2, Creature, "Shark_Bull", true, false}, {3, Boat, "Boat", false, false},
		{4, Creature, "Wolf_Gray", false, true}, {5, Creature, "Horse_Bay", false, false}, {6, Creature, "Gnu_Tamed", false, false},
		{7, DroppedItem, "", false, false},
	})
}

func TestBaseCellToleratesYSlightlyBelowSurface(t *testing.T) {
	for y, expected := range map[float64]int{64: 64, 63.995: 64, 63.9: 63} {
		actual := PositionedEntity{Point: transform.Point{X: -0.5, Y: y, Z: 2.9}}.BaseCell()
		checkEqual(t, fmt.Sprint("cell at y=", y), actual, voxel.BlockPos{X: -1, Y: expected, Z: 2})
	}
}

func TestMoveEntityRotatesOnlyWithTransform(t *testing.T) {
	doc := parseFixture(t, "", formatEntity(1, "Cow", formatBody("0.5,1,0.5",
		formatValue("Velocity", "Vector3", "2,-1,0"), formatValue("Rotation", "Quaternion", "0,0,0,1"), formatValue("StuckMatrix", "Matrix", "1"))))
	for terrainTransform, expected := range map[*transform.Transform][2]string{
		nil: {"2,-1,0", "0,0,0,1"}, quarterTurn: {"0,-1,2", "0,-0.7071068,0,0.7071068"},
	} {
		body := applyEdit(t, doc, func(e *Editor) {
			e.Entities.MoveEntity(doc.ListPositionedEntities()[0], transform.Point{X: 10.5, Y: 1, Z: 0.5}, terrainTransform)
		}).Root.Find("Entities", "Cow", "Body")
		checkEqual(t, "Position", body.Text("Position"), "10.5,1,0.5")
		checkEqual(t, "Velocity and Rotation", [2]string{body.Text("Velocity"), body.Text("Rotation")}, expected)
		checkEqual(t, "StuckMatrix", body.Find("StuckMatrix"), nil)
	}
}

func TestMoveEntityStoresDormantCreatureInItsNewChunk(t *testing.T) {
	formatText := func(text string) string { return formatValue("SpawnsData", "string", text) }
	formatGroups := func(position string) string {
		return formatGroup("SpawnsData", formatGroup("1", formatValue("n", "string", "Duck"), formatValue("p", "Vector3", position)))
	}
	formatVisitedChunk := func(name, list string) string {
		return formatGroup(name, formatValue("IsSpawned", "bool", "False"), formatValue("LastVisitedTime", "double", "7680000"), list)
	}
	for _, c := range []struct {
		before   string
		x        float64
		expected string
	}{
		{formatText("Duck,1,2,3,True;"), 9, formatSpawnChunk(formatText("Duck,9,2,3,True;"))},
		{formatText("Duck,1,2,3,True;"), -1, formatSpawnChunk(formatText("")) + formatVisitedChunk("-1,0", formatText("Duck,-1,2,3,True;"))},
		{formatGroups("1,2,3"), 9, formatSpawnChunk(formatGroups("9,2,3"))},
		{formatGroups("1,2,3"), 16, formatSpawnChunk(formatGroup("SpawnsData")) + formatVisitedChunk("1,0", formatGroups("16,2,3"))},
	} {
		doc := parseFixture(t, formatSpawnChunks(formatSpawnChunk(c.before)))
		editedDoc := applyEdit(t, doc, func(e *Editor) {
			e.Entities.MoveEntity(doc.ListPositionedEntities()[0], transform.Point{X: c.x, Y: 2, Z: 3}, nil)
		})
		checkEqual(t, "text", editedDoc.text, parseFixture(t, formatSpawnChunks(c.expected)).text)
	}
}

func formatMovingSet(position, targetPosition, blocks string) string {
	return formatGroup("MovingBlocks", formatGroup("MovingBlockSets", formatGroup("0",
		formatValue("Position", "Vector3", position), formatValue("TargetPosition", "Vector3", targetPosition), formatValue("Blocks", "string", blocks))))
}

func formatMovingChest(coordinates, setPosition, offset string) string {
	return formatEntity(1, "Chest", formatGroup("BlockEntity", formatValue("Coordinates", "Point3", coordinates),
		formatValue("MovingBlockSetPosition", "Vector3", setPosition), formatValue("MovingBlockOffset", "Point3", offset)))
}

func TestMoveEntityKeepsMovingSetAndItsBlockEntityConsistent(t *testing.T) {
	doc := parseFixture(t, formatMovingSet("0,5,0", "0,-20,0", "3,1,0,0;"), formatMovingChest("1,5,0", "0,5,0", "1,0,0"))
	editedDoc := applyEdit(t, doc, func(e *Editor) {
		e.Entities.MoveEntity(doc.ListPositionedEntities()[0], transform.Point{}, quarterTurn)
	})
	expected := parseFixture(t, formatMovingSet("10,5,0", "10,-20,0", "3,0,0,1;"), formatMovingChest("10,5,1", "10,5,0", "0,0,1"))
	checkEqual(t, "text", editedDoc.text, expected.text)
	checkEqual(t, "orphan count", len(editedDoc.OrphanedMovingEntries()), 0)
}

func TestDetachFromMovingSetTurnsOrphanIntoEntry(t *testing.T) {
	for name, set := range map[string]string{
		"no set": "", "other position": formatMovingSet("0,6,0", "0,0,0", "3,1,0,0;"), "other offset": formatMovingSet("0,5,0", "0,0,0", "3,2,0,0;"),
	} {
		doc := parseFixture(t, set, formatMovingChest("1,5,0", "0,5,0", "1,0,0"))
		orphans := doc.OrphanedMovingEntries()
		if len(orphans) != 1 || len(doc.Entries()) != 0 {
			t.Fatalf("%s: orphans %v and entries %v, expected only one orphan", name, orphans, doc.Entries())
		}
		editedDoc := applyEdit(t, doc, func(e *Editor) { e.Entries.DetachFromMovingSet(orphans[0], orphans[0].Pos.Add(0, 1, 0)) })
		checkEqual(t, name+": entries", describeEntries(editedDoc), []string{"chest 1,6,0"})
	}
}
