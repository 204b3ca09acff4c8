package main

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
)

// xmlElement is a project file's element as encoding/xml reads it, independently of package project.
type xmlElement struct {
	XMLName  xml.Name
	Name     string       `xml:"Name,attr"`
	GUID     string       `xml:"Guid,attr"`
	Type     string       `xml:"Type,attr"`
	Value    string       `xml:"Value,attr"`
	Children []xmlElement `xml:",any"`
}

// findElement returns the descendant at a slash-separated path of names or tag names, or the zero element.
func (e xmlElement) findElement(path string) xmlElement {
	for name := range strings.SplitSeq(path, "/") {
		index := slices.IndexFunc(e.Children, func(child xmlElement) bool { return child.Name == name || child.XMLName.Local == name })
		if index < 0 {
			return xmlElement{}
		}
		e = e.Children[index]
	}
	return e
}

// expectProjectValues asserts that each path has the given type and value, separated by a space.
func (s worldFixture) expectProjectValues(expectedValues map[string]string) (root xmlElement) {
	s.Helper()
	worldtest.Must(s.T, xml.Unmarshal([]byte(s.readProject()), &root))
	for path, expected := range expectedValues {
		if element := root.findElement(path); element.Type+" "+element.Value != expected {
			s.Errorf("%s is %s %s, expected %s", path, element.Type, element.Value, expected)
		}
	}
	return root
}

func (s worldFixture) runCommand(expectedStatus int, name, flags string) (stdout, stderr string) {
	s.Helper()
	return runCLI(s.T, expectedStatus, append([]string{name, s.path}, strings.Fields(flags)...)...)
}

func TestSettingsWritesAdventureRules(t *testing.T) {
	s := newFlatFixture(t, "2.2")
	s.runCommand(0, "settings", "--respawning off --survival-mechanics off --static-environment on --supernatural-creatures off --friendly-fire off --world-spawn 3,4")
	s.expectProjectValues(map[string]string{
		"Subsystems/GameInfo/IsAdventureRespawnAllowed":            "bool False",
		"Subsystems/GameInfo/AreAdventureSurvivalMechanicsEnabled": "bool False",
		"Subsystems/GameInfo/EnvironmentBehaviorMode":              "Game.EnvironmentBehaviorMode Static",
		"Subsystems/GameInfo/AreSupernaturalCreaturesEnabled":      "bool False",
		"Subsystems/GameInfo/IsFriendlyFireEnabled":                "bool False",
		"Subsystems/Players/GlobalSpawnPosition":                   "Vector3 3.5,65,4.5",
	})
	s.runCommand(0, "settings", "--respawning on --static-environment off")
	s.expectProjectValues(map[string]string{
		"Subsystems/GameInfo/IsAdventureRespawnAllowed": "bool True",
		"Subsystems/GameInfo/EnvironmentBehaviorMode":   "Game.EnvironmentBehaviorMode Living",
	})
}

func TestSettingsRejectsWhatVersionLacks(t *testing.T) {
	for _, c := range []struct{ version, flags, expectedText string }{
		{"2.1", "--friendly-fire on", "needs version 2.2"},
		{"1.28", "--survival-mechanics off", "needs version 2.1"},
		{"1.28", "--add-player", "only the game can add a player"},
	} {
		s := newFlatFixture(t, c.version)
		originalProject := s.readProject()
		if _, stderr := s.runCommand(1, "settings", c.flags); !strings.Contains(stderr, c.expectedText) || s.readProject() != originalProject {
			t.Errorf("%s in %s: expected %q and no change; stderr: %s", c.flags, c.version, c.expectedText, stderr)
		}
	}
}

func TestAddedPlayerHasKitAndFollowsWorldSpawn(t *testing.T) {
	for _, version := range []string{"2.1", "2.2", "2.3", "2.4"} {
		s := newFlatFixture(t, version)
		s.runCommand(0, "settings", "--game-mode adventure --world-spawn 3,100,4 --add-player")
		s.runCommand(0, "items", "--player 1 --slot 0 --item torch --count 5")
		root := s.expectProjectValues(map[string]string{
			"Subsystems/Players/NextPlayerIndex":                 "int 2",
			"Subsystems/Players/Players/1/SpawnPosition":         "Vector3 3.5,65,4.5",
			"Subsystems/Players/Players/1/Name":                  "string Walter",
			"Subsystems/Players/Players/1/PlayerClass":           "Game.PlayerClass Male",
			"Subsystems/Players/Players/1/CharacterSkinName":     "string $Male1",
			"Subsystems/Players/Players/1/Level":                 "float 1",
			"Entities/MalePlayer/Player/PlayerIndex":             "int 1",
			"Entities/MalePlayer/Body/Position":                  "Vector3 3.5,65,4.5",
			"Entities/MalePlayer/Inventory/Slots/Slot0/Contents": "int 31",
			"Entities/MalePlayer/Inventory/Slots/Slot0/Count":    "int 5",
		})
		if guid := root.findElement("Entities/MalePlayer").GUID; guid != "bef1b918-6418-41c9-a598-95e8ffd39ab3" {
			t.Errorf("the player's Guid is %q", guid)
		}
		s.runCommand(1, "settings", "--add-player")
		s.runCommand(0, "settings", "--world-spawn 20,21")
		s.expectProjectValues(map[string]string{
			"Subsystems/Players/Players/1/SpawnPosition": "Vector3 20.5,65,21.5",
			"Entities/MalePlayer/Body/Position":          "Vector3 20.5,65,21.5",
		})
		s.runCommand(0, "check", "--publish")
	}
}

func TestPublishCheckReportsIssuesThatHintsResolve(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.replaceInProject(`Value="Creative"`, `Value="Adventure"`)
	s.replaceInProject(`Value="Flat"`, `Value="Flat!"`)
	stdout, _ := s.runCommand(1, "check", "--publish --json")
	var report struct{ Issues []struct{ Kind string } }
	worldtest.Must(t, json.Unmarshal([]byte(stdout), &report))
	if actual := fmt.Sprint(report.Issues); actual != "[{invalid-name} {missing-snapshot}]" {
		t.Errorf("issues: %s", actual)
	}
	s.runCommand(0, "settings", "--name Flat")
	s.runCommand(0, "check", "--publish")
	s.replaceInProject(`Value="Flat"`, `Value="Played"`)
	if stdout, _ := s.runCommand(1, "check", "--publish"); !strings.Contains(stdout, "Fix: terrace-cli settings WORLD --update-snapshot") {
		t.Errorf("no hint for a stale snapshot in %q", stdout)
	}
	s.runCommand(2, "settings", "--update-snapshot --dry-run")
	s.runCommand(0, "settings", "--update-snapshot")
	s.runCommand(0, "check", "--publish")
}
