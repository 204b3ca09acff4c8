package main

import (
	"fmt"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/voxel"
)

func TestRaiseMovesEntitiesWithGround(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addEntity(1, "Cow_Brown", formatBody("4.5,65,4.5"))
	s.addEntity(2, "Boat", formatBody("6.5,65,4.5"))
	s.addEntity(3, "Horse_Black", formatBody("8.5,65,4.5"))
	s.addPlayer("8.5,65.75,4.5", formatValue("ParentBody", "Game.EntityReference", "id:3:Body"))
	s.addEntity(4, "Seagull", formatBody("9.5,90,4.5"))
	s.addSubsystem("Pickables", formatGroup("Pickables", formatGroup("0",
		formatValue("Position", "Vector3", "2.5,65,4.5"), formatValue("StuckMatrix", "Matrix", "1,0,0,0,0,1,0,0,0,0,1,0,2.5,65,4.5,1"))))
	s.addSubsystem("Spawn", formatGroup("Chunks", formatGroup("0,0", formatValue("SpawnsData", "string", "Duck,3.5,65,9.5,False;"))))
	for _, step := range []struct{ by, y int }{{6, 71}, {-9, 62}} {
		s.runScript(fmt.Sprintf("raise W --by %d --area 0,0,12,12 => 3 animals, 1 boat, 1 dropped item => Ann moved", step.by))
		for _, format := range []string{"4.5,%d,4.5", "6.5,%d,4.5", "8.5,%d,4.5", "8.5,%d.75,4.5", "2.5,%d,4.5", "Duck,3.5,%d,9.5,False;"} {
			s.expectInProject(fmt.Sprintf(format, step.y))
		}
		s.expectInProject("9.5,90,4.5")
		s.expectNotInProject("StuckMatrix")
	}
}

// newBlockEntriesWorld returns a world with one block of each kind that has a project entry, in a row along X from
// 2,65,3.
func newBlockEntriesWorld(t *testing.T) worldFixture {
	s := newFlatFixture(t, "2.4")
	for i, block := range []string{"magnet", "counter:4", "memory_bank:4", "truth_table_circuit:4", "large_gunpowder_keg"} {
		s.placeBlock(block, 2+i, 3)
	}
	s.addSubsystem("MagnetBlockBehavior", formatValue("Magnets", "string", "2,65,3"))
	s.addSubsystem("Electricity", formatValue("VoltagesByCell", "string", "3,65,3,0.6;"))
	s.addSubsystem("MemoryBankBlockBehavior", formatGroup("Blocks", formatValue("4,65,3", "string", "ABC;1")), formatGroup("Items", formatValue("1", "string", "FEDC;0")))
	s.addSubsystem("TruthTableCircuitBlockBehavior", formatGroup("Blocks", formatValue("5,65,3", "string", "0FF0")))
	s.addSubsystem("ExplosivesBlockBehavior", formatGroup("Explosives", formatGroup("0", formatValue("Point", "Point3", "6,65,3"))))
	s.addChest(1, 7, 3, int(voxel.MemoryBank)+1<<14, 1)
	return s
}

func TestRotatedMoveRelocatesCircuitEntries(t *testing.T) {
	s := newBlockEntriesWorld(t)
	// A clockwise quarter turn maps east to south.
	s.runScript("copy W --cut --area 2,3,7,3 --heights 65,65 --at 20,65,10 --rotate 90\ncheck W")
	s.expectInProject(`"20,65,10"`, `"20,65,11,0.6;"`, formatValue("20,65,12", "string", "ABC;1"), formatValue("20,65,13", "string", "0FF0"), `"20,65,14"`, `"20,65,15"`)
	s.expectNotInProject(",65,3")
}

func TestCopyDuplicatesEntriesExceptExplosives(t *testing.T) {
	s := newBlockEntriesWorld(t)
	s.runScript("copy W --area 2,3,7,3 --heights 65,65 --at 2,65,9\ncheck W")
	s.expectInProject(`"2,65,3;2,65,9"`, `"3,65,3,0.6;3,65,9,0.6;"`, `"4,65,3"`, `"4,65,9"`, `"5,65,9"`, `"6,65,3"`, `"7,65,3"`, `"7,65,9"`)
	s.expectNotInProject(`"6,65,9"`)
}

func TestRemovingBlocksDeletesTheirEntries(t *testing.T) {
	for _, command := range []string{"clear W --heights 65,65 --builds clear", "reset W --area 0,0,15,15", "flatten W --height 70 --builds clear"} {
		s := newBlockEntriesWorld(t)
		s.runScript(command + " => memory bank × 1\ncheck W")
		s.expectNotInProject(",65,3")
	}
}

func TestCopyBetweenWorldsKeepsMemoryBankItemData(t *testing.T) {
	other := newBlockEntriesWorld(t).createSecondWorld("2.2")
	other.addSubsystem("MemoryBankBlockBehavior", formatGroup("Items", formatValue("1", "string", "1111;0")))
	runScript(t, strings.TrimSuffix(other.path, "-other"), "copy OTHER --from W --area 2,3,7,3 --heights 65,65 --at 2,65,3\ncheck OTHER")
	other.expectInProject(formatValue("1", "string", "1111;0"), formatValue("2", "string", "FEDC;0"), formatValue("Contents", "int", int(voxel.MemoryBank)+2<<14), "ABC;1", `"2,65,3"`)
}

func TestMoveReassignsSpawnDataToNewChunk(t *testing.T) {
	for spawnData, expectedText := range map[string]string{
		formatValue("SpawnsData", "string", "Duck,3.5,65,3.5;"):                                                                    "Duck,19.5,65,19.5;",
		formatValue("SpawnsData", "string", "Duck,3.5,65,3.5,False,,18;"):                                                          "Duck,19.5,65,19.5,False,,18;",
		formatGroup("SpawnsData", formatGroup("0", formatValue("n", "string", "Duck"), formatValue("p", "Vector3", "3.5,65,3.5"))): `"19.5,65,19.5"`,
	} {
		s := newFlatFixture(t, "2.4")
		s.addSubsystem("Spawn", formatGroup("Chunks", formatGroup("0,0", formatValue("IsSpawned", "bool", "True"), spawnData)))
		s.runScript("copy W --cut --area 2,2,4,4 --heights 64,66 --at 18,64,18 => 1 animal")
		_, newChunk, _ := strings.Cut(s.readProject(), `Name="1,1"`)
		if !strings.Contains(newChunk, expectedText) {
			t.Errorf("chunk 1,1 lacks %s:\n%s", expectedText, s.readProject())
		}
		s.expectNotInProject("3.5,65,3.5")
	}
}

func newPushedChestWorld(t *testing.T) worldFixture {
	s := newFlatFixture(t, "2.4")
	s.addSubsystem("MovingBlocks", formatGroup("MovingBlockSets", formatGroup("0",
		formatValue("Position", "Vector3", "8.25,65,8"), formatValue("TargetPosition", "Vector3", "10,65,8"),
		formatValue("Id", "string", "Piston"), formatValue("Tag", "Point3", "7,65,8"), formatValue("Blocks", "string", "45,0,0,0;"))))
	s.addEntity(1, "Chest", formatGroup("Chest", formatSlots(diamondID, 20)),
		formatBlockEntity("8,65,8", formatValue("MovingBlockSetPosition", "Vector3", "8.25,65,8"), formatValue("MovingBlockOffset", "Point3", "0,0,0")))
	return s
}

func TestRepairKeepsChestEntitiesWithoutCell(t *testing.T) {
	s := newPushedChestWorld(t)
	s.addEntity(2, "Chest", formatBlockEntity("0,-1,0"), formatGroup("Chest", formatSlots(diamondID, 5)))
	s.runScript("check W => nothing is wrong\nrepair W\nraise W --by 1 --area 0,0,3,3")
	s.expectInProject(`Value="20"`, `Value="5"`)
}

func TestMoveRelocatesPistonWithPushedChest(t *testing.T) {
	s := newPushedChestWorld(t)
	s.placeBlock("piston", 7, 8)
	s.runScript("copy W --cut --area 7,8,10,8 --heights 65,65 --at 17,70,8\ncheck W")
	s.expectInProject(formatValue("Position", "Vector3", "18.25,70,8"), formatValue("MovingBlockSetPosition", "Vector3", "18.25,70,8"), `"20,70,8"`, `"17,70,8"`, `"18,70,8"`)
}

func TestSettingsPositionDismountsPlayer(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addEntity(3, "Horse_Black", formatBody("8.5,65,4.5"))
	s.addPlayer("8.5,65.75,4.5", formatValue("ParentBody", "Game.EntityReference", "id:3:Body"), formatValue("ParentBodyPositionOffset", "Vector3", "0,0.6,0"))
	s.runScript("settings W --position 20,21 => got off")
	s.expectInProject("20.5,65,21.5", "8.5,65,4.5")
	s.expectNotInProject("ParentBody")
}

func TestBlocksWithoutSupportAreCounted(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.runScript(`
		fill W --block torch:4 --heights 65,65 --area 1,1,2,1 --json => "unsupported": 0
		copy W --area 1,1,2,1 --heights 65,65 --at 5,80,5 => nothing to stand on or hang from
		clear W --area 1,1,1,1 --heights 64,64 --builds clear => nothing to stand on or hang from`)
	// In the game, 28 trapdoors of this house break for lack of support.
	stdout, stderr := runCLI(t, 0, "paste", s.path, samples.GetPath(t, "schematics/viking-house1.schematic"), "--at", "40,65,40")
	if !strings.Contains(stdout+stderr, "nothing to stand on or hang from") {
		t.Errorf("paste output lacks the count of 28 unsupported blocks: %s%s", stdout, stderr)
	}
}

func TestCopyRemapsPaintToNearestPaletteColor(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	other := s.createSecondWorld("2.4")
	for fixture, colors := range map[worldFixture]string{s: ";;;10,200,10;;;;;;;;;;;;", other: ";;;200,10,200;;;;;;12,198,12;;;;;;"} {
		fixture.replaceInProject(`<Value Name="WorldSeed"`, formatGroup("Palette", formatValue("Colors", "string", colors))+`<Value Name="WorldSeed"`)
	}
	// The data of planks is color<<1 | isPainted.
	s.runScript(fmt.Sprintf(`
		fill W --block planks:%d --heights 65,65 --area 1,1,2,1
		copy OTHER --from W --area 1,1,2,1 --heights 65,65 --at 1,65,1 => the nearest colour is used for 2 blocks
		replace OTHER --from planks:%d --to glass => Replaced 2 blocks`, 3<<1|1, 9<<1|1))
}

func TestSkipAirMoveKeepsEntitiesAboveGround(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addEntity(1, "Raven", formatBody("4.5,70,4.5"))
	s.runScript("copy W --cut --skip-air --area 0,4,4,4 --heights 64,70 --at 20,40,20 --builds clear")
	s.expectInProject("24.5,65,20.5")
	s.runScript("copy W --cut --skip-air --area 24,20,24,20 --heights 65,70 --at 4,40,20")
	s.expectInProject("4.5,65,20.5")
}

func TestRiderAndMountAreRelocatedFromMagmaAndVoid(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addEntity(3, "Horse_Black", formatBody("8.5,65,4.5"))
	s.addPlayer("8.5,65.75,4.5", formatValue("ParentBody", "Game.EntityReference", "id:3:Body"))
	s.runScript(`
		clear W --heights 0,255 --dry-run => Ann moved to the nearest safe ground => 1 animal => spawn point moved to the nearest safe ground
		fill W --block magma --heights 65,66 --area 7,3,9,5 => Ann moved to the nearest safe ground`)
	s.expectInProject("4.5,65,4.5", "4.5,65.75,4.5")
}

func TestPastedEmptyMemoryBankDoesNotInheritOldData(t *testing.T) {
	s := newBlockEntriesWorld(t)
	s.placeBlock("counter:4", 3, 9)
	s.placeBlock("memory_bank:4", 4, 9)
	originalProject := s.readProject()
	s.runScript("copy W --area 2,3,7,3 --heights 65,65 --at 2,65,3 --builds clear => Nothing changed.")
	s.runScript("copy W --area 4,9,4,9 --heights 65,65 --at 4,65,3 => Left 1 column alone")
	if s.readProject() != originalProject {
		t.Errorf("Project.xml changed to:\n%s", s.readProject())
	}
	s.runScript("copy W --cut --area 3,9,4,9 --heights 65,65 --at 3,65,3 --builds clear => 1 memory bank")
	s.expectNotInProject("ABC;1", "0.6")
}
