package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
)

// runScript runs each of lines as a command. The argument W expands to path, OTHER to a second world beside it,
// and D/ to a temporary directory. Each "=> TEXT" suffix must occur in the output. A line that starts with "fail"
// must exit with status 1.
func runScript(t *testing.T, path, lines string) {
	t.Helper()
	dir := t.TempDir()
	for line := range strings.Lines(strings.TrimSpace(lines)) {
		parts := strings.Split(strings.TrimSpace(line), " => ")
		args, status := strings.Fields(parts[0]), 0
		if args[0] == "fail" {
			args, status = args[1:], 1
		}
		for i, arg := range args {
			if name, ok := strings.CutPrefix(arg, "D/"); ok {
				args[i] = filepath.Join(dir, name)
			} else if arg == "W" {
				args[i] = path
			} else if arg == "OTHER" {
				args[i] = path + "-other"
			}
		}
		stdout, stderr := runCLI(t, status, args...)
		output := strings.Join(strings.Fields(stdout+stderr), " ")
		for _, expected := range parts[1:] {
			if !strings.Contains(output, expected) {
				t.Fatalf("%s\nprinted %s\nwithout %q", parts[0], output, expected)
			}
		}
	}
}

func TestEditingCommandsRunInSequence(t *testing.T) {
	worldtest.SetTempHome(t)
	runScript(t, filepath.Join(t.TempDir(), "Plain"), `
		new W --game 2.2 --terrain flat --height 70 --area 0,0,31,31 --seed 1
		raise W --by 6 --area 0,0,9,31 => 320 columns
		count W --heights 76,76 => 320 grass
		smooth W --reach 1 --area 5,5,14,5 => 2 columns
		erode W --area 0,10,31,10 --only-height 76,99 => Reshaped
		roughen W --area 20,20,29,29 --dry-run => dry run
		ramp W --from 20,2 --to 30,2 --heights 70,80 --width 1 => 10 columns
		flatten W --height 70 --mode cut
		surface W --block sand --area 0,0,3,3 => 16 columns
		raise W --by -2 --only-on sand => 16 columns
		flood W --area 1,1,1,1 => 32 blocks of water
		count W --json => "water": 32
		drain W => 16 columns
		plant W --kind birch --density 90 --area 8,8,24,24 => Planted
		find W --block birch_wood --limit 1 => ,7
		clear-trees W => Removed
		plants W --kind tall_grass --density 100 --area 28,28,29,29 => Planted 4 plants
		climate W --preset tundra --snow --area 16,16,17,17
		count W => 4 snow
		fill W --block chest --heights 71,71 --area 10,10,10,11 => Filled 2 blocks
		copy W --area 10,10,10,11 --heights 71,71 --at 20,90,20 --rotate 90 --cut
		find W --block chest => 21,90,20
		replace W --from chest --to bricks => 2 chests
		clear W --area 20,20,21,21 => Left 2 columns alone
		settings W --name Renamed --game-mode cruel --weather off => Game mode: Cruel
		export-heightmap W --out D/h.tif --bits 8
		import-heightmap W D/h.tif => Nothing changed
		section W --from 0,0 --to 30,0 --out D/s.png => 31 by 256
		generate W --area 0,0,47,31 => Stored 2 chunks
		changes W => dug
		restore-nature W --builds clear --climate => Restored
		changes W --json => []
		trim W --dry-run => Deleted 5 chunks
		reset W --area 0,0,0,0 --outside => 5 chunks
		export W --format packet --unsaved predict --area 0,0,31,31 --out D/packets => 4 chunks
		export W --format packet --area 0,0,31,31 --unsaved skip --dry-run => 1 chunk
		check W => nothing is wrong
		restore W 1
		count W --heights 71,255 --json => {}`)
}

func TestPasteAndCopyBetweenSampleWorlds(t *testing.T) {
	worldtest.SetTempHome(t)
	path := samples.Copy(t, "worlds/woodford.scworld")
	runCLI(t, 0, "paste", path, samples.GetPath(t, "schematics/smallhouse1.schem"), "--at", "-110,100,20", "--rotate", "270")
	runCLI(t, 0, "copy", path, "--from", samples.GetPath(t, "worlds/punemiau.scworld"), "--area", "2430,5858,2442,5870", "--at", "300,90,300")
	stdout, _ := runCLI(t, 0, "count", path, "--area", "300,300,312,312", "--json")
	var blockCounts map[string]int
	worldtest.Must(t, json.Unmarshal([]byte(stdout), &blockCounts))
	if blockCounts["chest"] != 3 {
		t.Errorf("block counts of the copy = %v, expected 3 chests", blockCounts)
	}
	runScript(t, path, `
		count W --area -110,20,-80,50 --heights 100,140 => stairs
		check W => nothing is wrong`)
}

func TestRejectedCommandsLeaveWorldUnchanged(t *testing.T) {
	path := saveIsland(t, "World")
	readWorldFiles := func() string {
		return readFile(t, filepath.Join(path, "Project.xml")) + readFile(t, filepath.Join(path, "Chunks32h.dat"))
	}
	originalFiles := readWorldFiles()
	cutArgs := []string{"copy", path, "--area", "4,4,12,10", "--cut"}
	runCLI(t, 1, append(cutArgs, "--at", "9000,70,9000", "--unsaved", "skip")...)
	runCLI(t, 1, append(cutArgs, "--at", "-20,254,-20")...)
	runCLI(t, 2, "render", path, "--out", filepath.Join(path, "Chunks32h.dat"), "--force")
	runCLI(t, 2, "export", path, "--format", "schem", "--out", filepath.Join(path, "Project.xml"), "--force")
	runCLI(t, 2, "fill", path, "--block", "torch:7", "--heights", "99,99")
	runCLI(t, 0, "render", path, "--out", filepath.Join(path, "map.png"))
	if readWorldFiles() != originalFiles {
		t.Error("the world changed")
	}
}

func TestReplaceMatchesPaintAndRampHonorsWidth(t *testing.T) {
	worldtest.SetTempHome(t)
	runScript(t, filepath.Join(t.TempDir(), "Void"), `
		new W --terrain void --area 0,0,31,31
		fill W --block snow --heights 0,0 --area 0,0,1,1
		flatten W --height 10 --area 0,0,1,1 => 4 columns
		fill W --block planks --heights 9,9 --area 5,5,9,5
		fill W --block planks:5 --heights 9,9 --area 5,6,5,6
		replace W --from planks:5 --to air => Replaced 1 block
		ramp W --from 20,2 --to 29,2 --heights 20,30 --width 4 => 40 columns`)
}

func TestRoomAndMixes(t *testing.T) {
	newFlatFixture(t, "2.4").runScript(`
		room W --area 2,2,11,9 --heights 50,55 --block bricks => 480 blocks
		count W --area 2,2,11,9 --heights 50,55 => 288 bricks
		fill W --area 20,0,29,9 --heights 70,79 --block planks=70,glass=30 => 1,000 blocks
		fill W --area 20,0,29,9 --heights 70,79 --block planks=70,glass=30 --builds clear => Nothing
		count W --area 20,0,29,9 --heights 70,79 => planks => glass
		replace W --from glass --to marble,clay
		count W --area 20,0,29,9 --heights 70,79 => marble => clay
		surface W --area 0,20,9,29 --block gravel,cobblestone => 100 columns
		count W --area 0,20,9,29 --heights 64,64 => gravel => cobblestone
		road W --through 15,12 --through 15,30 --block basalt,stone_brick
		count W --area 10,12,20,30 --heights 64,65 => basalt => stone_brick`)
}
