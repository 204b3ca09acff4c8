package project

import (
	"fmt"
	"testing"

	"terrace/voxel"
)

func formatChunkValues(values ...string) string {
	return formatGroup("Spawn", formatGroup("Chunks", formatGroup("0,0", values...)))
}

func formatDormantRecords(text string) string {
	return formatChunkValues(formatValue("IsSpawned", "bool", "True"), formatValue("LastVisitedTime", "double", "5"), formatValue("SpawnsData", "string", text))
}

func formatClothedPlayer(garments string, groups ...string) string {
	clothing := formatGroup("Clothing", formatGroup("Clothes", formatValue("Feet", "string", garments)))
	return formatEntity(1, "Player", append([]string{clothing}, groups...)...)
}

func TestRepairCorrectsSpawnChunks(t *testing.T) {
	isSpawned, visitTime := formatValue("IsSpawned", "bool", "False"), formatValue("LastVisitedTime", "double", "70")
	settings := formatSettings(formatValue("TotalElapsedGameTime", "double", "70"))
	for name, c := range map[string]struct{ before, after string }{
		"missing IsSpawned":       {formatChunkValues(visitTime), formatChunkValues(visitTime, isSpawned)},
		"missing LastVisitedTime": {formatChunkValues(isSpawned), formatChunkValues(isSpawned, visitTime)},
		"wrong type":              {formatChunkValues(isSpawned, formatValue("LastVisitedTime", "int", "70")), formatChunkValues(isSpawned, visitTime)},
		"invalid text":            {formatChunkValues(visitTime, formatValue("IsSpawned", "bool", "no")), formatChunkValues(visitTime, isSpawned)},
		"four fields":             {formatDormantRecords("Duck,1,2,3;"), formatDormantRecords("Duck,1,2,3,False;")},
		"three fields":            {formatDormantRecords("Duck,1,2;Gnu,1,2,3,True;"), formatDormantRecords("Gnu,1,2,3,True;")},
	} {
		t.Run(name, func(t *testing.T) {
			repairedDoc := repairOnlyDefect(t, parseFixture(t, settings+c.before), newTargetGame(voxel.Version23))
			checkEqual(t, "text", repairedDoc.text, parseFixture(t, settings+c.after).text)
		})
	}
}

func TestRepairCorrectsEntities(t *testing.T) {
	formatHealth := func(values ...string) string { return formatEntity(1, "Duck", formatGroup("Health", values...)) }
	formatPosition := func(typeName, text string) string {
		return formatEntity(1, "Duck", formatGroup("Body", formatValue("Position", typeName, text)))
	}
	formatPack := func(slots ...string) string { return formatGroup("Inventory", formatGroup("Slots", slots...)) }
	invalidSlot := formatGroup("Slot0", formatValue("Contents", "int", "3"), formatValue("Count", "int", "many"))
	for name, c := range map[string]struct{ before, after string }{
		"abstract template":  {formatEntity(1, "LandAnimal"), ""},
		"alpaca":             {formatEntity(1, "Alpaca_White"), ""},
		"wrong type":         {formatHealth(formatValue("Health", "int", "1")), formatHealth(formatValue("Health", "float", "1"))},
		"invalid text":       {formatHealth(formatValue("Health", "float", "full")), formatHealth()},
		"position as string": {formatPosition("string", "1,2,3"), formatPosition("Vector3", "1,2,3")},
		"invalid position":   {formatPosition("Vector3", "1,2"), ""},
		"invalid count":      {formatChest(1, "0,0,0", invalidSlot), formatChest(1, "0,0,0")},
		"trailing separator": {formatClothedPlayer("403079371;131275;"), formatClothedPlayer("403079371;131275")},
		"worn non-clothing":  {formatClothedPlayer("3;131275", formatPack(formatSlot(0, 2, 1))), formatClothedPlayer("131275", formatPack(formatSlot(0, 2, 1), formatSlot(10, 3, 1)))},
	} {
		t.Run(name, func(t *testing.T) {
			otherEntity := formatEntity(9, "Gnu")
			expectedEntities := []string{otherEntity}
			if c.after != "" {
				expectedEntities = append(expectedEntities, c.after)
			}
			repairedDoc := repairOnlyDefect(t, parseFixture(t, "", otherEntity, c.before), newTargetGame(voxel.Version24))
			checkEqual(t, "text", repairedDoc.text, parseFixture(t, "", expectedEntities...).text)
		})
	}
}

func TestRepairAddsMissingPlayerRecord(t *testing.T) {
	for expectedIndex, indexValue := range map[int]string{1: "", 4: formatValue("PlayerIndex", "int", "4")} {
		game := newTargetGame(voxel.Version24)
		doc := repairOnlyDefect(t, parseFixture(t, "", formatEntity(1, "FemalePlayer", formatGroup("Player", indexValue), formatBody("1,2,3"))), game)
		record := doc.Subsystem("Players", "Players", fmt.Sprint(expectedIndex))
		checkEqual(t, "PlayerClass", record.Text("PlayerClass"), "Female")
		checkEqual(t, "SpawnPosition", record.Text("SpawnPosition"), "1,2,3")
		checkEqual(t, "NextPlayerIndex", doc.Subsystem("Players").Text("NextPlayerIndex"), fmt.Sprint(expectedIndex+1))
		checkEqual(t, "remaining defects", doc.FindDefects(game, nil), nil)
	}
}

func TestFindDefectsAcceptsEntitiesThatTheGameLoads(t *testing.T) {
	renamedShark := `<Entity Id="3" Guid="8096e529-aa57-40c5-a47a-49f74c87cdbf" Name="Shark" />`
	doc := parseFixture(t, formatDormantRecords("Duck,1,2,3;Unknown,1,2,3,False,,18;"), formatClothedPlayer(""), formatEntity(2, "Wolf"), renamedShark)
	checkEqual(t, "defects", doc.FindDefects(newTargetGame(voxel.Version24), nil), nil)
	checkEqual(t, "defects in 1.28", parseFixture(t, "", formatEntity(1, "Bear")).FindDefects(newTargetGame(voxel.Version128), nil), nil)
}
