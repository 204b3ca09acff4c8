package main

import (
	"encoding/json"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
)

const diamondID, graniteID = int(voxel.DiamondChunk), int(voxel.Granite)

func TestMoveIsAtomic(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addChest(1, 4, 4, diamondID, 30)
	s.addChest(2, 5, 4, graniteID, 7)
	originalProject := s.readProject()
	s.runScript(`
		fail copy W --cut --area 4,4,4,4 --heights 65,65 --at 5,65,4 => nothing was moved => built in the way at 5,65,4
		fail copy W --cut --area 4,4,5,4 --heights 65,65 --at 31,65,4 --unsaved skip => nothing was moved
		fail copy W --cut --area 4,4,4,4 --heights 60,65 --at 9,252,9 => nothing was moved
		count W --heights 65,255 => 2 chest`)
	if s.readProject() != originalProject {
		t.Error("a rejected move changed the project")
	}
	s.runScript(`copy W --cut --area 4,4,4,4 --heights 65,65 --at 5,65,4 --builds clear => Lost 7 items: granite × 7.`)
	s.expectInProject(`Value="30"`, `Value="5,65,4"`)
	s.expectNotInProject(`Value="7"`, `Value="4,65,4"`)
}

func TestOverlappingMoveLosesNoItems(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addChest(1, 4, 4, diamondID, 30)
	s.addChest(2, 5, 4, graniteID, 7)
	s.runScript(`copy W --cut --area 4,4,5,4 --heights 65,65 --at 5,65,4 --json => "builtRemoved": 0 => "itemsLost": {}
		clear W --area 6,4,6,4 --heights 65,65 --builds clear => Lost 7 items: granite × 7.
		clear W --area 5,4,5,4 --heights 65,65 --builds clear => Lost 30 items: diamond chunk × 30.`)
}

func TestStoneHouseOnLoweredTerrainIsProtected(t *testing.T) {
	copySampleFixture(t, "worlds/woodford.scworld").runScript(`
		flatten W --height 66 --area -64,0,-33,31
		fill W --block sandstone --heights 67,71 --area -55,10,-47,18
		clear W --heights 67,70 --area -54,11,-48,17 --builds clear
		flatten W --height 66 --area -64,0,-33,31 => Left 81 columns alone
		count W --heights 67,80 --area -55,10,-47,18 => 209 sandstone
		flatten W --height 66 --area -64,0,-33,31 --builds clear => Removed 209 blocks of a build`)
}

func TestLogWallWithOpeningIsNotRemovedAsTree(t *testing.T) {
	newFlatFixture(t, "2.4").runScript(`
		fill W --block oak_wood --heights 65,68 --area 10,10,18,10
		fill W --block oak_wood --heights 65,68 --area 10,18,18,18
		fill W --block oak_wood --heights 65,68 --area 10,11,10,17
		fill W --block oak_wood --heights 65,68 --area 18,11,18,17
		clear W --heights 65,66 --area 14,10,14,10 --builds clear
		count W => 126 oak_wood
		fill W --block glass --heights 66,66 --area 10,14,10,14 --builds clear
		replace W --from oak_wood --to planks --heights 65,65 --area 18,14,18,14
		clear-trees W
		count W => 124 oak_wood`)
}

func TestIsolatedWaterBelowSeaLevelDoesNotFlood(t *testing.T) {
	copySampleFixture(t, "worlds/woodford.scworld").runScript(`
		flatten W --height 55 --area -64,0,-20,40
		flood W --level 64 --area -50,10,-40,20
		count W --heights 56,64 --area -64,0,-20,40 => 729 water
		flatten W --height 55 --area -50,12,-50,12
		count W --heights 56,64 --area -64,0,-20,40 => 720 water`)
}

func TestFlattenAddsNoWaterToMagmaOcean(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.replaceInProject(formatValue("TerrainOceanBlockIndex", "int", int(voxel.Water)), formatValue("TerrainOceanBlockIndex", "int", int(voxel.Magma)))
	s.runScript("generate W --area -432,0,-145,15")
	countOceanBlocks := func() string {
		counts, _ := runCLI(t, 0, "count", s.path, "--area", "-432,0,-400,15")
		return counts
	}
	originalCounts := countOceanBlocks()
	s.runScript(`
		fill W --block water --heights 64,64 --area -150,0,-148,2
		flatten W --height 62 --mode cut --area -420,3,-148,3 --json => "waterAdded": 0`)
	if !strings.Contains(originalCounts, "magma") || countOceanBlocks() != originalCounts {
		t.Errorf("the ocean was\n%s\nand is\n%s", originalCounts, countOceanBlocks())
	}
}

func TestSeaFloodingIsLimitedInDistance(t *testing.T) {
	newFlatFixture(t, "2.4").runScript(`
		flatten W --height 60 --area -150,-100,50,100 --json => "waterAdded": 0
		flatten W --height 62 --mode cut --area -420,3,-151,3 => Added earth or rock
		replace W --from water --to sand --heights 0,255 --area -140,-100,50,100 => Nothing changed.
		flatten W --height 60 --area -150,120,-141,129
		flatten W --height 62 --mode cut --area -420,125,-151,125 => Close by, this changed too
		count W --heights 61,64 --area -150,120,-141,129 => 400 water`)
}

func TestClampedColumnsAreReported(t *testing.T) {
	s := newFlatFixture(t, "2.1")
	img, path := image.NewGray(image.Rect(0, 0, 2, 1)), filepath.Join(t.TempDir(), "high.png")
	img.Pix = []byte{70, 200}
	file, err := os.Create(path)
	worldtest.Must(t, err)
	worldtest.Must(t, png.Encode(file, img))
	worldtest.Must(t, file.Close())
	s.runScript(`
		raise W --by 100 --area 0,0,9,9 --dry-run => stops at height 126, the highest that this world allows, in 100 columns
		raise W --by -100 --area 0,0,4,4 --dry-run => stops at the bedrock in 25 columns`)
	_, notes := runCLI(t, 0, "import-heightmap", s.path, path, "--at", "0,0")
	if !strings.Contains(notes, "in 1 column") {
		t.Errorf("import notes = %q, expected 1 clamped column", notes)
	}
}

func TestCopyRejectsOversizedArea(t *testing.T) {
	newFlatFixture(t, "2.4").runScript("fail copy W --area 0,0,4000,4000 --at 0,65,0 --dry-run => too large to copy: the limit is")
}

func TestBlockToolsCountChangesOutsideTarget(t *testing.T) {
	newFlatFixture(t, "2.4").runScript(`
		fill W --block water --heights 62,64 --area 4,4,6,6
		clear W --heights 62,64 --area 7,5,7,5 --json => "cells": 3, "outside": 0 => water
		fill W --block snow --heights 65,65 --area 20,20,20,20
		clear W --heights 64,64 --area 20,20,20,20 --json => "cells": 2, "outside": 1`)
}

func TestEditingCommandsShareJSONFields(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addChest(1, 4, 4, diamondID, 30)
	stdout, _ := runCLI(t, 0, "flatten", s.path, "--height", "62", "--area", "3,3,5,5", "--builds", "clear", "--dry-run", "--json")
	var actual map[string]any
	worldtest.Must(t, json.Unmarshal([]byte(stdout), &actual))
	for field, expected := range map[string]any{"columns": 9.0, "builtRemoved": 1.0, "outside": 0.0, "itemsLost": map[string]any{"diamond_chunk": 30.0}} {
		if !reflect.DeepEqual(actual[field], expected) {
			t.Errorf("%s = %v, expected %v", field, actual[field], expected)
		}
	}
	for _, command := range []string{
		"raise --by 1", "smooth", "roughen", "erode", "ramp --from 0,0 --to 9,9", "surface --block sand", "flood --level 65", "drain --level 60",
		"plant", "clear-trees", "climate --temperature 3", "fill --block sand --heights 70,70", "replace --from dirt --to clay", "clear --heights 60,60",
		"copy --area 0,0,3,3 --at 9,70,9", "settings --name Other", "generate --area 40,40,41,41", "reset --area 0,0,15,15", "repair",
	} {
		stdout, _ := runCLI(t, 0, append(strings.Fields(command), s.path, "--dry-run", "--json")...)
		var stats map[string]any
		worldtest.Must(t, json.Unmarshal([]byte(stdout), &stats))
		for field := range actual {
			if _, found := stats[field]; !found {
				t.Errorf("JSON of %s lacks the field %s", command, field)
			}
		}
	}
}

func TestStoneHouseOnStoneSurfaceIsProtected(t *testing.T) {
	const houseScript = `
		surface W --block granite --area -64,0,-33,31
		fill W --block sandstone --heights 67,71 --area -55,10,-47,18
		clear W --heights 67,70 --area -54,11,-48,17 --builds clear
		flatten W --height 66 --area -64,0,-33,31 => Left 81 columns alone
		raise W --by 5 --area -60,5,-40,25
		flatten W --height 66 --area -64,0,-33,31 => Left 81 columns alone
		count W --heights 67,80 --area -55,10,-47,18 => 209 sandstone`
	newFlatFixture(t, "2.4").runScript("flatten W --height 66 --area -64,0,-33,31" + houseScript)
	copySampleFixture(t, "worlds/woodford.scworld").runScript("flatten W --height 66 --area -64,0,-33,31" + houseScript)
}

func TestMoveIncludesStoneWalls(t *testing.T) {
	newFlatFixture(t, "2.4").runScript(`
		fill W --block granite --heights 65,69 --area 10,10,18,18
		clear W --heights 65,68 --area 11,11,17,17 --builds clear
		copy W --cut --area 10,10,18,18 --at 20,65,20
		count W --heights 65,80 --area 20,20,28,28 => 209 granite
		copy W --cut --area 20,20,28,28 --at 0,0,0 => Removed the bedrock at the bottom of the world in 81 columns.`)
}

func TestTreeCountsIgnoreLogWallsAndMoves(t *testing.T) {
	newFlatFixture(t, "2.4").runScript(`
		fill W --block oak_wood --heights 65,68 --area 40,10,48,10 --json => "treesAdded": 0
		plant W --area 0,0,15,17
		copy W --cut --area -8,-8,23,25 --heights 65,99 --at -8,65,40 --json => "treesAdded": 0, "treesRemoved": 0
		fill W --block granite --heights 120,120 --area -8,40,23,73 --json => "treesAdded": 0, "treesRemoved": 0`)
}
