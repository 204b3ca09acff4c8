package project

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"terrace/voxel"
)

type xmlElement struct {
	ID       string       `xml:"Id,attr"`
	NextID   string       `xml:"NextID,attr"`
	GUID     string       `xml:"Guid,attr"`
	Name     string       `xml:"Name,attr"`
	Value    string       `xml:"Value,attr"`
	Children []xmlElement `xml:",any"`
}

func (e xmlElement) find(path ...string) xmlElement {
	for _, name := range path {
		index := slices.IndexFunc(e.Children, func(child xmlElement) bool { return child.Name == name })
		if index < 0 {
			return xmlElement{}
		}
		e = e.Children[index]
	}
	return e
}

// addCreatures adds a cow and a boat to the chunk -1,2, whose group has the content chunkText if that is not empty. It
// returns the chunk's group and the entities, as encoding/xml reads them.
func addCreatures(t *testing.T, version voxel.Version, chunkText string) (chunk, entities xmlElement) {
	t.Helper()
	if chunkText != "" {
		chunkText = `<Values Name="Spawn"><Values Name="Chunks"><Values Name="-1,2">` + chunkText + `</Values></Values></Values>`
	}
	doc, err := Parse([]byte(`<Project Version="` + version.String() + `"><Subsystems>` + chunkText + `</Subsystems><Entities NextID="7"><Entity Id="3"/></Entities></Project>`))
	if err != nil {
		t.Fatal(err)
	}
	editor, pos := doc.Edit(), voxel.BlockPos{X: -5, Y: 70, Z: 40}
	if !editor.Entities.AddCreature(version, "Cow_Brown", pos) || !editor.Entities.AddCreature(version, "Boat", pos) || editor.Entities.AddCreature(version, "Alpaca", pos) {
		t.Fatal("AddCreature refused a template of the game, or accepted one that stops a load")
	}
	if doc, err = editor.Apply(); err != nil {
		t.Fatal(err)
	}
	var root xmlElement
	if err := xml.Unmarshal(doc.Bytes(), &root); err != nil {
		t.Fatal(err)
	}
	chunk = root.Children[0].find("Spawn", "Chunks", "-1,2")
	if chunk.find("IsSpawned").Value == "" || len(chunk.find("LastVisitedTime").Value) < len("7680000") || strings.Count(string(doc.Bytes()), "LastVisitedTime") != 1 {
		t.Errorf("the chunk is not marked as visited:\n%s", doc.Bytes())
	}
	return chunk, root.Children[1]
}

func TestAddCreatureAppendsDormantRecords(t *testing.T) {
	const records = "Cow_Brown,-4.5,70,40.5,False;Boat,-4.5,70,40.5,False;"
	for chunkText, expected := range map[string]string{
		"": records,
		`<Value Name="IsSpawned" Type="bool" Value="True"/><Value Name="LastVisitedTime" Type="double" Value="3"/>` +
			`<Value Name="SpawnsData" Type="string" Value="Duck,-3,77,33,False;"/>`: "Duck,-3,77,33,False;" + records,
	} {
		if chunk, entities := addCreatures(t, voxel.Version24, chunkText); chunk.find("SpawnsData").Value != expected || len(entities.Children) != 1 {
			t.Errorf("actual records %q and %d entities, expected %q and 1", chunk.find("SpawnsData").Value, len(entities.Children), expected)
		}
	}
}

func TestAddCreatureAddsEntitiesWhereDormantFormatDiffers(t *testing.T) {
	for version, chunkText := range map[voxel.Version]string{voxel.Version21: "", voxel.Version23: `<Values Name="SpawnsData"/>`} {
		_, entities := addCreatures(t, version, chunkText)
		cow, boat := entities.find("Cow_Brown"), entities.find("Boat")
		if cow.GUID != "a122813a-4898-4926-bb3b-75af391262ed" || cow.find("Body", "Position").Value != "-4.5,70,40.5" || cow.ID != "7" || boat.ID != "8" || entities.NextID != "9" {
			t.Errorf("version %v: actual entities %+v", version, entities)
		}
	}
}

func TestAddCreatureRefusesTemplateOfLaterVersion(t *testing.T) {
	doc, err := New("2.2", true)
	if err != nil {
		t.Fatal(err)
	}
	if editor := doc.Edit(); editor.Entities.AddCreature(voxel.Version22, "Pigeon", voxel.BlockPos{}) || editor.HasChanges() {
		t.Error("a pigeon was added to a world of 2.2")
	}
}
