package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
)

func TestItemsNamesKindsAndEditsClothes(t *testing.T) {
	worldtest.SetTempHome(t)
	runScript(t, samples.Copy(t, "played/game24"), `
		blocks W --items => 203 iron_helmet 1 => 192 fire_arrow 24 => 173 pumpkin_seeds 40
		items W --at -79,73,-63 --slot 9 --item crossbow --with explosive_bolt --wear 3
		items W --at -79,73,-63 --slot 10 --item clothing
		items W --at -79,73,-63 --slot 11 --item fire_arrow --count 20
		items W --at -79,73,-63 --slot 12 --item arrow:4 --count 10
		items W --at -79,73,-63 --slot 12 --move-to 11
		items W --at -79,73,-63 --slot 10 --move-to 9
		items W --at -79,73,-63 => 9 old_pants 1 => 10 crossbow 1 wear 3 of 90 with explosive_bolt => 11 fire_arrow 24 12 fire_arrow 6
		find W --item arrow => fire_arrow × 30 in chest
		items W --player 1 --take-off all => Changed the clothes
		items W --player 1 --put-on sweater,socks --with pale_blue
		items W --player 1 --put-on iron_helmet
		items W --player 1 --take-off socks
		items W --player 1 => 1000 iron_helmet 1 wear 0 of 15 worn on head 1003 sweater 1 wear 0 of 15 with pale_blue worn on torso
		find W --item armor => iron_helmet × 1 in player 1
		fail items W --player 1 --slot 1000 --move-to 1001 => cannot be worn
		fail items W --at -79,73,-63 --copy-to -77,73,-63 => no other container
		copy W --area -79,-63,-79,-63 --heights 73,73 --at -79,73,-58
		items W --at -79,73,-63 --slot 15 --item grey_wolf_egg
		items W --at -79,73,-63 --copy-to-area -90,-70,-60,-50 => other containers: 1
		items W --at -79,73,-58 => 15 grey_wolf_egg 12
		check W`)
}

// replaceInProject replaces oldText with newText in the project file of the world directory at path.
func replaceInProject(t *testing.T, path, oldText, newText string) {
	t.Helper()
	projectPath := filepath.Join(path, "Project.xml")
	data, err := os.ReadFile(projectPath)
	worldtest.Must(t, err)
	if !bytes.Contains(data, []byte(oldText)) {
		t.Fatalf("%s has no %s", projectPath, oldText)
	}
	worldtest.Must(t, os.WriteFile(projectPath, bytes.Replace(data, []byte(oldText), []byte(newText), 1), 0o600))
}

func TestRestoreAfterUpgradeConvertsEggs(t *testing.T) {
	worldtest.SetTempHome(t)
	path := filepath.Join(t.TempDir(), "World")
	runScript(t, path, `
		new W --game 2.3 --terrain flat --height 70 --area 0,0,15,15 --seed 1
		fill W --area 1,1,1,1 --heights 71,71 --block chest
		items W --at 1,71,1 --slot 0 --item egg:48
		fill W --area 1,1,1,1 --heights 71,71 --block air --builds clear`)
	replaceInProject(t, path, ` Version="2.3"`, ` Version="2.4"`)
	runScript(t, path, `
		restore W --force
		items W --at 1,71,1 --json => "wild_boar_egg" => "data": 528`)
}
