package main

import (
	"strings"
	"testing"
)

func (s worldFixture) withMods(idNamePairs ...string) worldFixture {
	var entries []string
	for i := 0; i < len(idNamePairs); i += 2 {
		entries = append(entries, formatValue(idNamePairs[i], "string", idNamePairs[i+1]))
	}
	s.addSubsystem("BlocksManager", entries...)
	return s
}

// newModMachineWorld returns a world with a mod block at 8,65,8 whose entity holds 20 diamonds.
func newModMachineWorld(t *testing.T) worldFixture {
	s := newFlatFixture(t, "2.4").withMods("300", "CrusherBlock", "301", "PipeBlock")
	s.placeBlock("300", 8, 8)
	s.addEntity(1, "Crusher", formatBlockEntity("8,65,8"), formatGroup("Crusher", formatSlots(diamondID, 20), formatValue("Heat", "float", 0.25)))
	return s
}

func TestModBlocksResolveByNameAndID(t *testing.T) {
	newModMachineWorld(t).runScript(`
		find W --block 300 => 8,65,8
		find W --block CrusherBlock => 8,65,8
		count W => 1 CrusherBlock
		blocks W => 301 PipeBlock
		replace W --from unknown_300 --to pipeblock => Replaced 1 block => Lost 20 items
		find W --block 301 => 8,65,8`)
}

func TestReplacingModMachineDeletesItsEntity(t *testing.T) {
	s := newModMachineWorld(t)
	s.runScript("fill W --area 8,8,8,8 --heights 65,65 --block chest --builds clear => diamond chunk × 20")
	if strings.Count(s.readProject(), `"8,65,8"`) != 1 {
		t.Errorf("the project is\n%s", s.readProject())
	}
	s.addEntity(50, "Crusher", formatBlockEntity("8,65,8"))
	s.runScript("fail check W => 8,65,8")
}

func TestMoveKeepsModMachineState(t *testing.T) {
	s := newModMachineWorld(t)
	s.runScript("copy W --cut --area 8,8,8,8 --heights 65,65 --at 20,65,3\ncheck W")
	s.expectInProject(`"20,65,3"`, `Value="0.25"`, `Value="20"`)
	s.expectNotInProject(`"8,65,8"`)
}

func TestCopyRemapsModBlocksByName(t *testing.T) {
	s := newModMachineWorld(t)
	s.placeBlock("301", 9, 8)
	s.addChest(2, 10, 8, 301, 6)
	other := s.createSecondWorld("2.4").withMods("300", "PipeBlock", "301", "CrusherBlock")
	s.runScript(`
		copy OTHER --from W --area 8,8,10,8 --heights 65,65 --at 8,65,8
		find OTHER --block 301 => 8,65,8
		find OTHER --block 300 => 9,65,8
		check OTHER`)
	other.expectInProject(`Value="0.25"`, formatValue("Contents", "int", 300))
}

func TestCopyReportsBlocksOfMissingMod(t *testing.T) {
	s := newModMachineWorld(t)
	s.addChest(2, 9, 8, 301, 6)
	other := s.createSecondWorld("2.4")
	s.runScript("copy OTHER --from W --area 8,8,9,8 --heights 65,65 --at 8,65,8 => CrusherBlock => PipeBlock × 6 => diamond chunk × 20\ncheck OTHER")
	other.expectNotInProject("Crusher")
}

func TestModBlockGroundIsNotProtected(t *testing.T) {
	s := newFlatFixture(t, "2.4").withMods("300", "MossBlock", "301", "PipeBlock")
	s.runScript(`
		fill W --block 300 --heights 64,64
		fill W --block 301 --heights 65,65 --area 5,5,5,5
		raise W --by 2 => Raised 1,001 columns => Left 1 column alone
		count W --heights 66,66 => 948 MossBlock`)
}

func TestMoveKeepsChestEntityOfModBlock(t *testing.T) {
	s := newFlatFixture(t, "2.4").withMods("300", "CrateBlock")
	s.placeBlock("300", 8, 8)
	s.addEntity(1, "Chest", formatBlockEntity("8,65,8"), formatGroup("Chest", formatSlots(diamondID, 20)))
	s.runScript(`copy W --cut --area 8,8,8,8 --heights 65,65 --at 20,65,3 --json => "itemsLost": {}`)
	s.expectInProject(`"20,65,3"`, `Value="20"`)
}
