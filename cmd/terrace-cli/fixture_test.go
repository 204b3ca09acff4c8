package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
)

// worldFixture is a world on disk whose Project.xml a test edits as text, in the game's format.
type worldFixture struct {
	*testing.T
	path string
}

// newFlatFixture creates a flat world of gameVersion that stores 0,0 to 31,31, with grass at y=64.
func newFlatFixture(t *testing.T, gameVersion string) worldFixture {
	worldtest.SetTempHome(t)
	return worldFixture{t, filepath.Join(t.TempDir(), "Flat")}.createFlat(gameVersion)
}

// createSecondWorld creates the world that scripts refer to as OTHER.
func (s worldFixture) createSecondWorld(gameVersion string) worldFixture {
	return worldFixture{s.T, s.path + "-other"}.createFlat(gameVersion)
}

func (s worldFixture) createFlat(gameVersion string) worldFixture {
	s.runScript("new W --terrain flat --seed 1 --area 0,0,31,31 --game " + gameVersion)
	return s
}

// copySampleFixture copies the archive or directory of a sample world.
func copySampleFixture(t *testing.T, name string) worldFixture {
	worldtest.SetTempHome(t)
	samplePath := samples.GetPath(t, name)
	s := worldFixture{t, filepath.Join(t.TempDir(), filepath.Base(samplePath))}
	if filepath.Ext(samplePath) == "" {
		worldtest.Must(t, os.CopyFS(s.path, os.DirFS(samplePath)))
	} else {
		worldtest.Must(t, os.WriteFile(s.path, []byte(readFile(t, samplePath)), 0o666))
	}
	return s
}

func (s worldFixture) runScript(lines string) {
	s.Helper()
	runScript(s.T, s.path, lines)
}

func (s worldFixture) readProject() string {
	return readFile(s.T, filepath.Join(s.path, "Project.xml"))
}

func (s worldFixture) replaceInProject(oldText, replacement string) {
	s.Helper()
	s.expectInProject(oldText)
	worldtest.Must(s, os.WriteFile(filepath.Join(s.path, "Project.xml"), []byte(strings.Replace(s.readProject(), oldText, replacement, 1)), 0o666))
}

func (s worldFixture) addSubsystem(name string, content ...string) {
	s.replaceInProject("</Subsystems>", formatGroup(name, content...)+"</Subsystems>")
}

func (s worldFixture) addEntity(id int, name string, groups ...string) {
	if strings.Contains(s.readProject(), "<Entities />") {
		s.replaceInProject("<Entities />", "<Entities></Entities>")
	}
	guid := "11111111-2222-4333-8444-555555555555"
	if name == "Chest" {
		guid = "08550017-af17-4955-81fa-aafaf97b92bd"
	}
	s.replaceInProject("</Entities>", fmt.Sprintf(`<Entity Id="%d" Guid=%q Name=%q>%s</Entity></Entities>`, id, guid, name, strings.Join(groups, "")))
}

// placeBlock sets the block at x,65,z and then restores the project file, so that the test can write the entry
// itself.
func (s worldFixture) placeBlock(block string, x, z int) {
	originalProject := s.readProject()
	s.runScript(fmt.Sprintf("fill W --block %s --area %d,%d,%[2]d,%[3]d --heights 65,65 --builds clear", block, x, z))
	s.replaceInProject(s.readProject(), originalProject)
}

// addChest places a chest at x,65,z that holds one stack.
func (s worldFixture) addChest(id, x, z, item, count int) {
	s.placeBlock("chest", x, z)
	s.addEntity(id, "Chest", formatBlockEntity(fmt.Sprintf("%d,65,%d", x, z)), formatGroup("Chest", formatSlots(item, count)))
}

func (s worldFixture) addPlayer(position string, bodyValues ...string) {
	s.replaceInProject(`<Values Name="Players" />`, formatGroup("Players", formatGroup("1", formatValue("Name", "string", "Ann"))))
	s.addEntity(90, "MalePlayer", formatGroup("Player", formatValue("PlayerIndex", "int", "1")), formatBody(position, bodyValues...))
}

func (s worldFixture) expectInProject(substrings ...string) {
	s.Helper()
	for _, substring := range substrings {
		if !strings.Contains(s.readProject(), substring) {
			s.Errorf("the project lacks %s:\n%s", substring, s.readProject())
		}
	}
}

func (s worldFixture) expectNotInProject(substrings ...string) {
	s.Helper()
	for _, substring := range substrings {
		if strings.Contains(s.readProject(), substring) {
			s.Errorf("the project has %s:\n%s", substring, s.readProject())
		}
	}
}

func formatGroup(name string, content ...string) string {
	return fmt.Sprintf("<Values Name=%q>%s</Values>\n", name, strings.Join(content, ""))
}

func formatValue(name, typeName string, value any) string {
	return fmt.Sprintf(`<Value Name=%q Type=%q Value="%v" />`, name, typeName, value)
}

func formatBlockEntity(cell string, children ...string) string {
	return formatGroup("BlockEntity", append(children, formatValue("Coordinates", "Point3", cell))...)
}

func formatBody(position string, children ...string) string {
	return formatGroup("Body", append(children, formatValue("Position", "Vector3", position))...)
}

func formatSlots(item, count int) string {
	return formatGroup("Slots", formatGroup("Slot0", formatValue("Contents", "int", item), formatValue("Count", "int", count)))
}
