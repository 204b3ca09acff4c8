package main

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
)

func TestCopySubstitutesSaplingMissingFromVersion(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	other := s.createSecondWorld("2.2")
	s.runScript(`
		fill W --block sapling:5 --heights 65,65 --area 1,1,1,1
		copy OTHER --from W --area 1,1,1,1 --heights 65,65 --at 2,65,2 => another kind will grow from 1 sapling
		check OTHER`)
	s.expectInProject("Poplar")
	other.expectInProject("2,65,2;")
	other.expectNotInProject("Poplar")
}

func TestRepairRemovesOnlyInvalidProjectEntries(t *testing.T) {
	for name, c := range map[string]struct {
		corrupt                       func(worldFixture)
		expectedProblem               string
		expectedKept, expectedRemoved string
	}{
		"a sapling that is too new": {func(s worldFixture) {
			s.placeBlock("sapling", 1, 1)
			s.addSubsystem("SaplingBlockBehavior", formatGroup("Saplings", formatValue("0", "string", "1,65,1;Poplar;900")))
		}, "Poplar", ";900", "Poplar"},
		"a list that ends in a semicolon": {func(s worldFixture) {
			s.placeBlock("magnet", 1, 1)
			s.addSubsystem("MagnetBlockBehavior", formatValue("Magnets", "string", "1,65,1;"))
		}, "Magnets", `"1,65,1"`, `1;"`},
		"a pushed chest with no piston load": {func(s worldFixture) {
			s.addEntity(1, "Chest", formatGroup("Chest", formatSlots(diamondID, 20)),
				formatBlockEntity("8,65,8", formatValue("MovingBlockSetPosition", "Vector3", "8.25,65,8"), formatValue("MovingBlockOffset", "Point3", "0,0,0")))
		}, "8,65,8", `Value="20"`, "MovingBlockOffset"},
		"an unknown garment": {func(s worldFixture) {
			s.addPlayer("1.5,65,1.5")
			s.replaceInProject(`<Values Name="Body">`, formatGroup("Clothing", formatGroup("Clothes", formatValue("Head", "string", int(voxel.Clothing)+200<<14)))+`<Values Name="Body">`)
		}, "garment 200", formatValue("Contents", "int", int(voxel.Clothing)+200<<14), formatValue("Head", "string", int(voxel.Clothing)+200<<14)},
		"one number for two things": {func(s worldFixture) {
			s.addEntity(5, "Duck", formatBody("1,65,1"))
			s.addEntity(5, "Wolf", formatBody("2,65,2"))
		}, "number 5", "Wolf", `Id="5" Guid="11111111-2222-4333-8444-555555555555" Name="Wolf"`},
		"a next number that is taken": {func(s worldFixture) {
			s.addEntity(5, "Duck", formatBody("1,65,1"))
			s.replaceInProject("<Entities>", `<Entities NextID="5">`)
		}, "NextID", "Duck", `NextID="5"`},
		"a mode that is too new": {func(s worldFixture) { s.replaceInProject(`"Creative"`, `"Survival"`) }, "GameMode", "Challenging", "Survival"},
		"a value of an unknown type": {func(s worldFixture) {
			s.addSubsystem("Weather", formatValue("Odd", "integer", 1), formatValue("Sound", "int", 1))
		}, "Odd", "Sound", "integer"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newFlatFixture(t, "2.2")
			c.corrupt(s)
			s.runScript("fail check W => " + c.expectedProblem + "\nrepair W\ncheck W")
			s.expectInProject(c.expectedKept)
			s.expectNotInProject(c.expectedRemoved)
		})
	}
}

func TestRepairMovesMisplacedRegionFiles(t *testing.T) {
	const regionName = "Region 0,0.dat"
	s := newFlatFixture(t, "2.4")
	regionPath := filepath.Join(s.path, "Regions", regionName)
	originalRegion := readFile(t, regionPath)
	worldtest.Must(t, os.Rename(regionPath, filepath.Join(s.path, regionName)))
	worldtest.Must(t, os.Remove(filepath.Dir(regionPath)))
	archive := worldFixture{t, s.path + ".scworld"}
	zipDirectory(t, s.path, archive.path)
	for _, fixture := range []worldFixture{s, archive} {
		fixture.runScript("fail check W => outside the Regions folder\nrepair W\ncheck W => 4 chunks: nothing is wrong")
	}
	if readFile(t, regionPath) != originalRegion || !strings.Contains(readFile(t, archive.path), "Regions/"+regionName) {
		t.Error("the region file was not moved into Regions/ unchanged")
	}
}

func zipDirectory(t *testing.T, directory, path string) {
	var data bytes.Buffer
	writer := zip.NewWriter(&data)
	worldtest.Must(t, writer.AddFS(os.DirFS(directory)))
	worldtest.Must(t, writer.Close())
	worldtest.Must(t, os.WriteFile(path, data.Bytes(), 0o666))
}

func TestNameThatGameRejectsCausesWarning(t *testing.T) {
	newFlatFixture(t, "2.2").runScript(`
		settings W --name CastleOfTheNorth => only 14 letters
		settings W --name Замок => only 14 letters
		new D/CastleOfTheNorth --terrain flat --area 0,0,1,1 => only 14 letters`)
}

func TestRepairKeepsGarmentIfInventoryIsFull(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addPlayer("1.5,65,1.5")
	var inventorySlots []string
	for slot := range 26 {
		inventorySlots = append(inventorySlots, formatGroup(fmt.Sprint("Slot", slot), formatValue("Contents", "int", graniteID), formatValue("Count", "int", 1)))
	}
	hat := formatValue("Head", "string", int(voxel.Clothing)+40<<14)
	s.replaceInProject(`<Values Name="Body">`, formatGroup("Clothing", formatGroup("Clothes", hat))+formatGroup("Inventory", formatGroup("Slots", inventorySlots...))+`<Values Name="Body">`)
	s.runScript("fail repair W => garment 40")
	s.expectInProject(hat)
}

func TestCheckFindsDuplicateBlockEntityInUnsavedChunk(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addEntity(1, "Crusher", formatBlockEntity("800,65,8"))
	s.runScript("check W")
	s.addEntity(2, "Crusher", formatBlockEntity("800,65,8"))
	s.runScript("fail check W => twice")
}

func TestCheckReportsHazardsAsInformation(t *testing.T) {
	path := createFlatWorld(t)
	if stdout, _ := runCLI(t, 0, "check", path); strings.Contains(stdout, "information") {
		t.Errorf("output for a stable world = %q, expected no information", stdout)
	}
	runCLI(t, 0, "fill", path, "--block", "water", "--area", "15,3,15,3", "--heights", "65,65")
	runCLI(t, 0, "fill", path, "--block", "red_flower", "--area", "5,5,6,5", "--heights", "80,80")
	stdout, _ := runCLI(t, 0, "check", path)
	for _, expected := range []string{"nothing is wrong", "spill out in the game in 1 place", "15,65,3", "2 blocks can break", "5,80,5"} {
		if !strings.Contains(stdout, expected) {
			t.Errorf("output = %q, expected %q", stdout, expected)
		}
	}
	stdout, _ = runCLI(t, 0, "check", path, "--json")
	var report checkReport
	worldtest.Must(t, json.Unmarshal([]byte(stdout), &report))
	if !report.OK || len(report.Problems) > 0 || len(report.Findings) != 2 || report.Findings[0].Kind != "open-fluid" || report.Findings[1].Count != 2 {
		t.Errorf("report = %+v, expected no problems and two findings", report)
	}
	if stdout, _ = runCLI(t, 0, "repair", path); !strings.Contains(stdout, "Nothing needs repair") {
		t.Errorf("repair output = %q, expected no repair", stdout)
	}
}
