package main

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
)

func TestItemsEditsSurviveMoveAndAreSearchable(t *testing.T) {
	path := saveDemoWorld(t)
	runCLI(t, 0, "items", path, "--at", "5,67,-7", "--slot", "9", "--item", "Iron axe", "--wear", "20")
	runCLI(t, 0, "items", path, "--at", "5,67,-7", "--slot", "2", "--count", "9")
	if _, stderr := runCLI(t, 0, "items", path, "--at", "5,67,-7", "--slot", "0", "--count", "0"); !strings.Contains(stderr, "torch × 20") {
		t.Errorf("stderr after emptying a slot = %q, expected the lost items", stderr)
	}
	runCLI(t, 0, "copy", path, "--area", "5,-7,5,-7", "--heights", "67,67", "--cut", "--at", "0,67,0")
	output, _ := runCLI(t, 0, "items", path, "--at", "0,67,0", "--json")
	var slots []slotReport
	worldtest.Must(t, json.Unmarshal([]byte(output), &slots))
	expected := []slotReport{
		{Slot: 1, Item: "planks", Count: 40}, {Slot: 2, Item: "bread", Count: 9}, {Slot: 5, Item: "diamond_chunk", Count: 3},
		{Slot: 9, Item: "iron_axe", Count: 1, Data: 20 << 4, Wear: 20, Durability: 150},
	}
	if !slices.Equal(slots, expected) {
		t.Errorf("chest slots = %v", slots)
	}
	if output, _ = runCLI(t, 0, "find", path, "--item", "axe"); !strings.HasPrefix(output, "0,67,0") || strings.Count(output, "\n") != 1 {
		t.Errorf("find output = %q, expected one match at 0,67,0", output)
	}
	runCLI(t, 0, "check", path)
}

func TestSignChangesLineTextAndColor(t *testing.T) {
	path := saveDemoWorld(t)
	runCLI(t, 0, "sign", path, "--at", "10,68,-1", "--line", "2", "--text", "my home", "--colour", "#cc0001")
	if output, _ := runCLI(t, 0, "sign", path, "--at", "10,68,-1"); !strings.HasPrefix(output, "1  000000  \"Welcome to\"\n2  cc0001  \"my home\"\n") {
		t.Errorf("sign output = %q", output)
	}
}

func TestItemsAndSignRejectInvalidFlags(t *testing.T) {
	path := saveDemoWorld(t)
	for line, expected := range map[string]string{
		"items --slot 1 --item bread":                               "whose slot",
		"items --at 5,67,-7 --item bread":                           "--slot",
		"items --at 5,67,-7 --slot 8 --count 3":                     "is empty",
		"items --at 5,67,-7 --slot 8 --item axe":                    "stone_axe",
		"items --at 5,67,-7 --slot 2 --wear 1":                      "at most 0",
		"items --at 5,67,-7 --slot 8 --item helmet":                 "iron_helmet",
		"items --at 5,67,-7 --slot 8 --item bow --with iron_bolt":   "fire_arrow",
		"items --at 5,67,-7 --slot 8 --item iron_helmet --with red": "no colour",
		"items --at 5,67,-7 --slot 8 --move-to 1":                   "is empty",
		"items --at 5,67,-7 --slot 1 --move-to 1":                   "different",
		"items --at 5,67,-7 --put-on socks":                         "--player",
		"items --player 1 --copy-to 5,67,-7":                        "--at",
		"items --player 0":                                          "from 1",
		"sign --at 10,68,-1 --dry-run":                              "apply only",
		"sign --at 10,68,-1 --line 5 --text a":                      "from 1 to 4",
		"sign --at 10,68,-1 --line 1 --colour red":                  "hexadecimal",
		"items --at 5,67,-7 --slot 8 --item stone_shovel":           "2.2",
	} {
		if _, stderr := runCLI(t, exitUsage, slices.Insert(strings.Fields(line), 1, path)...); !strings.Contains(stderr, expected) {
			t.Errorf("%s: stderr = %q, expected it to contain %q", line, stderr, expected)
		}
	}
}

func TestItemsRefusesComputedSlotsAndUnknownKinds(t *testing.T) {
	worldtest.SetTempHome(t)
	runScript(t, samples.Copy(t, "played/game24"), `
		items W --at -73,73,-63 --slot 8 --item planks --count 2
		fail items W --at -73,73,-63 --slot 9 --item planks --count 2 => from 0 to 8
		fail items W --at -73,73,-63 --slot 10 --item planks --count 2 => from 0 to 8
		items W --at -79,73,-63 --slot 9 --item egg:784
		fail items W --at -79,73,-63 --slot 9 --item egg:800 => no egg with data 800
		fail items W --at -79,73,-63 --slot 9 --item egg:1000 => no egg with data 1000
		items W --at -79,73,-63 --slot 9 --item arrow:8
		fail items W --at -79,73,-63 --slot 9 --item arrow:9 => with data 9
		fail items W --at -79,73,-63 --slot 9 --item bullet:3 => with data 3
		fail items W --at -79,73,-63 --slot 9 --item seeds:8 => with data 8
		fail items W --at -79,73,-63 --slot 9 --item sapling:6 => with data 6
		fail items W --at -79,73,-63 --slot 9 --item bow:160 => with data 160`)
}
