package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestFlagsAcceptAlternativeNotations(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addPlayer("1.5,65,1.5")
	s.runScript(`
		flatten W --height 070 --area 0，0，9，9 => 100 columns
		count W --heights 70,70 => 100 grass
		raise W --by −3 --area 0,0,9,9 => Lowered
		flatten W --height 66.0 --area 0,0,9,9
		count W --heights 66,66 => 100 grass
		settings W --position -108.3,84.5,-32.4 --health 50% --game-mode Creative => at -109,84,-33 => health 50%
		climate W --preset Forest
		fill W --block Stone-Brick --heights 80,80 --area 1,1,1,1
		count W => 1 stone_brick
		new D/A --seed 0123 --area 0,0,1,1
		info D/A --json => "seed": 123
		new D/B --seed hello --area 0,0,1,1
		info D/B --json => "seed": 31997
		new D/C --seed 0x10 --area 0,0,1,1
		info D/C --json => "seed": 16
		new D/Sky.v2 --area 0,0,1,1 => only 14 letters
		settings D/Sky.v2 => Name: Sky.v2`)
}

func TestRenderRejectsNonPNGExtension(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	path := filepath.Join(t.TempDir(), "x.JPG")
	runCLI(t, exitUsage, "render", s.path, "--out", path)
	runCLI(t, exitUsage, "section", s.path, "--from", "0,0", "--to", "9,9", "--out", path)
	if _, err := os.Stat(path); err == nil {
		t.Error("the file was written")
	}
}

func TestEditWithoutChangesPrintsHint(t *testing.T) {
	newFlatFixture(t, "2.4").runScript("flatten W --height 64 => Nothing changed. => at that height already")
}

func TestSettingsPlacePlayerOnSafeGround(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addPlayer("1.5,65,1.5")
	s.runScript(`
		fill W --block oak_leaves --heights 70,72 --area 4,4,8,8
		fill W --block oak_wood --heights 65,71 --area 6,6,6,6
		settings W --position 5,5 => at 5,65,5
		settings W --position 6,6 => ,65,
		settings W --spawn 3,40,3 => Nobody can stand safely => 3,65,3
		settings W --position 3,64,3 => Nobody can stand safely => 3,65,3`)
}
