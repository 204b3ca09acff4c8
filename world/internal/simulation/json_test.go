package simulation

import (
	"encoding/json"
	"encoding/xml"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
)

// xmlElement is a project element parsed by encoding/xml, independently of package project.
type xmlElement struct {
	XMLName                    xml.Name
	ID                         string       `xml:"Id,attr"`
	GUID                       string       `xml:"Guid,attr"`
	Name, Type, Value, Version string       `xml:",attr"`
	Children                   []xmlElement `xml:",any"`
}

// convertToJSON returns the value that the multiplayer fork stores for the element.
func (e xmlElement) convertToJSON() any {
	if e.XMLName.Local == "Value" {
		if numericValue, err := strconv.ParseFloat(e.Value, 64); err == nil && slices.Contains([]string{"int", "long", "float", "double"}, e.Type) && !strings.Contains(e.Value, "Inf") {
			return []any{e.Type, numericValue}
		}
		if e.Type == "bool" {
			return []any{e.Type, e.Value == "True"}
		}
		return []any{e.Type, e.Value}
	}
	members := map[string]any{}
	for i, child := range e.Children {
		key := map[string]string{"Entity": strconv.Itoa(i + 1), "Entities": "Entities", "Subsystems": "Subsystems"}[child.XMLName.Local]
		if key == "" {
			key = child.Name
		}
		members[key] = child.convertToJSON()
	}
	switch e.XMLName.Local {
	case "Project":
		members["Version"] = []any{"string", e.Version}
	case "Entity":
		id, _ := strconv.ParseFloat(e.ID, 64)
		return map[string]any{"Id": []any{"int", id}, "Guid": []any{"System.Guid", e.GUID}, "Name": []any{"string", e.Name}, "Overrides": members}
	}
	return members
}

func readProjectAsJSON(t *testing.T, directory string) []byte {
	data, err := os.ReadFile(filepath.Join(directory, "Project.xml"))
	worldtest.Must(t, err)
	var root xmlElement
	worldtest.Must(t, xml.Unmarshal(data, &root))
	data, err = json.Marshal(root.convertToJSON())
	worldtest.Must(t, err)
	return data
}

// decodeProject omits the keys and IDs of entities, which depend on the order in the file.
func decodeProject(t *testing.T, data []byte) (subsystems any, entities []string) {
	var project struct {
		Subsystems any
		Entities   map[string]map[string]any
	}
	worldtest.Must(t, json.Unmarshal(data, &project))
	ids := map[any]bool{}
	for entity := range maps.Values(project.Entities) {
		ids[entity["Id"].([]any)[1]] = true
		delete(entity, "Id")
		text, err := json.Marshal(entity)
		worldtest.Must(t, err)
		entities = append(entities, string(text))
	}
	if len(ids) != len(entities) {
		t.Errorf("%d entities have %d distinct ids", len(entities), len(ids))
	}
	slices.Sort(entities)
	return project.Subsystems, entities
}

func TestEditsUpdateProjectJSONLikeProjectXML(t *testing.T) {
	xmlWorldPath, jsonWorldPath := copySampleWorld(t, "played/animals24").path, filepath.Join(t.TempDir(), "World")
	originalJSON := readProjectAsJSON(t, xmlWorldPath)
	worldtest.Must(t, os.CopyFS(jsonWorldPath, os.DirFS(xmlWorldPath)))
	worldtest.Must(t, os.Remove(filepath.Join(jsonWorldPath, "Project.xml")))
	worldtest.Must(t, os.WriteFile(filepath.Join(jsonWorldPath, "Project.json"), originalJSON, 0o666))
	for _, path := range []string{xmlWorldPath, jsonWorldPath} {
		w := worldtest.Open(t, path, false)
		moveBuildsAndChangeSettings(t, w)
		_, err := w.Save(t.Context(), nil)
		worldtest.Must(t, err)
		result, err := world.Check(t.Context(), w, nil)
		if err != nil || len(result.Problems) > 0 {
			t.Errorf("check of %s: %v, %v", path, result.Problems, err)
		}
	}
	editedJSON, err := os.ReadFile(filepath.Join(jsonWorldPath, "Project.json"))
	worldtest.Must(t, err)
	subsystems, entities := decodeProject(t, editedJSON)
	expectedSubsystems, expectedEntities := decodeProject(t, readProjectAsJSON(t, xmlWorldPath))
	if !reflect.DeepEqual(subsystems, expectedSubsystems) || !slices.Equal(entities, expectedEntities) {
		t.Errorf("Project.json is\n%s\nexpected\n%s", editedJSON, readProjectAsJSON(t, xmlWorldPath))
	}
	if _, originalEntities := decodeProject(t, originalJSON); slices.Equal(entities, originalEntities) {
		t.Error("no entity changed")
	}
}

// moveBuildsAndChangeSettings moves the built area of the played samples with all its entities, and changes the game settings.
func moveBuildsAndChangeSettings(t *testing.T, w *world.World) {
	selection, err := tools.SelectArea(voxel.NewArea(voxel.ColumnPos{X: -80, Z: -64}, voxel.ColumnPos{X: -65, Z: -49}))
	worldtest.Must(t, err)
	clip, err := tools.Copy(t.Context(), w, selection, tools.Range{Low: 72, High: 78}, nil)
	worldtest.Must(t, err)
	_, err = tools.Paste{Clip: clip, Position: voxel.BlockPos{X: -60, Y: 90, Z: -64}}.Move(t.Context(), w, tools.Options{})
	worldtest.Must(t, err)
	settings := w.GameState().Settings()
	settings.Name, settings.HasWeather, settings.Season = `A "B" & <C>`, !settings.HasWeather, "Winter"
	_, err = entities.ChangeSettings(w, settings)
	worldtest.Must(t, err)
}
