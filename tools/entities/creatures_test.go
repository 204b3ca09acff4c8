package entities_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terrace/analysis/standing"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/creatures"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/storage"
)

// savedElement is an element of Project.xml as encoding/xml reads it.
type savedElement struct {
	XMLName  xml.Name
	ID       string         `xml:"Id,attr"`
	NextID   string         `xml:"NextID,attr"`
	GUID     string         `xml:"Guid,attr"`
	Name     string         `xml:"Name,attr"`
	Type     string         `xml:"Type,attr"`
	Value    string         `xml:"Value,attr"`
	Children []savedElement `xml:",any"`
}

func (e savedElement) findChild(path ...string) savedElement {
	for _, name := range path {
		index := slices.IndexFunc(e.Children, func(child savedElement) bool { return child.Name == name || child.XMLName.Local == name })
		if index < 0 {
			return savedElement{}
		}
		e = e.Children[index]
	}
	return e
}

func readSavedProject(t *testing.T, w *world.World) (root savedElement) {
	t.Helper()
	directory := filepath.Join(t.TempDir(), "World")
	_, err := w.SaveAs(t.Context(), directory, false, nil)
	worldtest.Must(t, err)
	data, err := os.ReadFile(filepath.Join(directory, "Project.xml"))
	worldtest.Must(t, err)
	worldtest.Must(t, xml.Unmarshal(data, &root))
	return root
}

// requireCreaturesPersist checks that ids are unique and below NextID, and that the chunk of each entity whose id is
// above minID counts as visited.
func requireCreaturesPersist(t *testing.T, root savedElement, minID int) {
	t.Helper()
	list, isUsed := root.findChild("Entities"), map[int]bool{}
	for _, entity := range list.Children {
		id, _ := strconv.Atoi(entity.ID)
		if nextID, err := strconv.Atoi(list.NextID); id <= 0 || isUsed[id] || err == nil && nextID <= id {
			t.Fatalf("%s has Id %q, and NextID is %q; expected a unique id above 0 and below NextID", entity.Name, entity.ID, list.NextID)
		}
		isUsed[id] = true
		var x, y, z float64
		if _, err := fmt.Sscanf(entity.findChild("Body", "Position").Value, "%g,%g,%g", &x, &y, &z); err != nil || id <= minID {
			continue
		}
		chunk := root.findChild("Subsystems", "Spawn", "Chunks", fmt.Sprintf("%.0f,%.0f", math.Floor(x/16), math.Floor(z/16)))
		if chunk.findChild("IsSpawned").Type != "bool" || chunk.findChild("LastVisitedTime").Type != "double" {
			t.Fatalf("the chunk of %s at %v,%v is %+v, expected IsSpawned and LastVisitedTime", entity.Name, x, z, chunk)
		}
	}
}

const meadowY = 70

// newMeadow returns a flat world whose half with z < 0 is a pond.
func newMeadow(t *testing.T, version voxel.Version) *world.World {
	t.Helper()
	worldtest.SetTempHome(t)
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{
		Name: "Test", Version: version, TerrainKind: tools.FlatTerrain, Area: voxel.Area{Min: voxel.ColumnPos{X: -48, Z: -48}, Width: 96, Depth: 96},
		Ground: voxel.Grass, Level: meadowY, Climate: voxel.NewClimate(9, 9),
	}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	fillBox(t, w, voxel.Water, voxel.BlockPos{X: -30, Y: meadowY - 4, Z: -30}, voxel.BlockPos{X: 30, Y: meadowY, Z: -1})
	return w
}

func fillBox(t *testing.T, w *world.World, id voxel.ID, corner, oppositeCorner voxel.BlockPos) {
	t.Helper()
	cells := cellset.Cuboid.Rasterize(cellset.NewBox(corner, oppositeCorner), false)
	step := tools.PlaceBlocks{Cells: cells, Block: voxel.NewMix(id.Cell()), TerrainOptions: tools.TerrainOptions{ClearBuilds: true}}
	_, err := tools.Construction{Steps: []tools.PlaceBlocks{step}}.Apply(t.Context(), w, tools.Options{})
	worldtest.Must(t, err)
}

func addHerd(t *testing.T, w *world.World, template string, target voxel.BlockPos, count int) world.CommitResult {
	t.Helper()
	result, err := entities.AddHerd(t.Context(), w, entities.Herd{Kind: creatures.Lookup(template), Target: target, Count: count, Heading: math.Pi / 2})
	worldtest.Must(t, err)
	return result
}

func TestEveryKindIsWrittenInEveryVersionInItsHabitat(t *testing.T) {
	for _, version := range []voxel.Version{voxel.Version128, voxel.Version21, voxel.Version22, voxel.Version23, voxel.Version24} {
		w, kinds := newMeadow(t, version), creatures.List(version)
		for _, kind := range kinds {
			addHerd(t, w, kind.Template, voxel.BlockPos{Y: standing.SurfaceY}, 1)
		}
		root := readSavedProject(t, w)
		requireCreaturesPersist(t, root, 0)
		for _, kind := range kinds {
			entity := root.findChild("Entities", kind.Template)
			position, rotation := entity.findChild("Body", "Position"), entity.findChild("Body", "Rotation")
			var x, y, z float64
			_, err := fmt.Sscanf(position.Value, "%g,%g,%g", &x, &y, &z)
			isInHabitat := y == meadowY+1 && (z > 0 || kind.Habitat == creatures.WaterSurface)
			if kind.Habitat == creatures.Water {
				isInHabitat = y <= meadowY && z+kind.Width/2 <= 0
			}
			// A quarter turn clockwise is the angle -π/2 about the y axis.
			if err != nil || !isInHabitat || entity.GUID != kind.GUID || position.Type != "Vector3" || rotation.Type != "Quaternion" || rotation.Value != "0,-0.707107,0,0.707107" {
				t.Errorf("version %v: %s is stored as %+v", version, kind.Template, entity)
			}
		}
		if _, err := entities.AddHerd(t.Context(), w, entities.Herd{Kind: creatures.Lookup("Pigeon"), Count: 1}); (err == nil) != (version >= voxel.Version23) {
			t.Errorf("version %v: adding a pigeon gives the error %v", version, err)
		}
	}
}

func TestGUIDsAgreeWithRealWorlds(t *testing.T) {
	comparedTemplates := map[string]bool{}
	for _, name := range []string{"lancelot.scworld", "punemiau.scworld", "woodford.scworld"} {
		for _, entity := range worldtest.OpenSample(t, name).GameState().Document.ListPositionedEntities() {
			if kind := creatures.Lookup(entity.Entity.Name()); kind != nil && kind.Template == entity.Entity.Name() {
				comparedTemplates[kind.Template] = true
				if guid := entity.Entity.Attr("Guid"); guid != kind.GUID {
					t.Errorf("%s: %s has Guid %s, expected %s", name, kind.Template, guid, kind.GUID)
				}
			}
		}
	}
	if len(comparedTemplates) < 3 {
		t.Errorf("compared %v, expected at least 3 templates", comparedTemplates)
	}
}

func TestHerdStaysInItsRoomWithoutOverlap(t *testing.T) {
	w := newMeadow(t, voxel.Version24)
	fillBox(t, w, voxel.Air, voxel.BlockPos{X: 10, Y: 50, Z: 10}, voxel.BlockPos{X: 15, Y: 52, Z: 15})
	result := addHerd(t, w, "Cow_Brown", voxel.BlockPos{X: 10, Y: 50, Z: 10}, 20)
	cows := w.GameState().Creatures()
	if len(cows) == 0 || len(cows) > 4 || result.Stats.AddedCreatureCount != len(cows) || !strings.Contains(fmt.Sprint(result.Notes), "room for only") {
		t.Fatalf("%d cows, result = %+v; expected 1 to 4 and a note", len(cows), result)
	}
	for i, cow := range cows {
		if cow.Y != 50 || min(cow.X, cow.Z) < 10.65 || max(cow.X, cow.Z) > 15.35 {
			t.Errorf("cow %+v is not clear of the room's walls", cow)
		}
		for _, other := range cows[:i] {
			if max(math.Abs(cow.X-other.X), math.Abs(cow.Z-other.Z)) < 1.3 {
				t.Errorf("cows %+v and %+v overlap", cow, other)
			}
		}
	}
	_, err := entities.AddHerd(t.Context(), w, entities.Herd{Kind: creatures.Lookup("Piranha"), Target: voxel.BlockPos{Z: 45, Y: standing.SurfaceY}, Count: 1})
	if _, isNoRoom := errors.AsType[entities.NoRoomError](err); !isNoRoom {
		t.Errorf("adding a fish far from water gives the error %v, expected NoRoomError", err)
	}
}

func TestCreatureAvoidsANarrowPitAndKeepsItsLevelInADrag(t *testing.T) {
	w := newMeadow(t, voxel.Version24)
	fillBox(t, w, voxel.Air, voxel.BlockPos{X: 30, Y: meadowY - 3, Z: 30}, voxel.BlockPos{X: 30, Y: meadowY, Z: 30})
	addHerd(t, w, "Cow_Brown", voxel.BlockPos{X: 30, Y: standing.SurfaceY, Z: 30}, 1)
	fillBox(t, w, voxel.Air, voxel.BlockPos{X: 10, Y: 50, Z: 10}, voxel.BlockPos{X: 15, Y: 52, Z: 15})
	addHerd(t, w, "Wolf_Gray", voxel.BlockPos{X: 10, Y: 50, Z: 10}, 1)
	cow, wolf := w.GameState().Creatures()[0], w.GameState().Creatures()[1]
	if cow.Y != meadowY+1 {
		t.Errorf("the cow is at %v, expected it beside the pit", cow.Point)
	}
	for _, expected := range []voxel.BlockPos{{X: 14, Y: 50, Z: 14}, {X: -20, Y: meadowY + 1, Z: 14}} {
		var err error
		wolf, _, err = entities.MoveCreature(t.Context(), w, wolf, expected.Column().At(standing.SurfaceY))
		if err != nil || wolf.BaseCell() != expected {
			t.Errorf("the wolf is at %v, with the error %v; expected %v", wolf.Point, err, expected)
		}
	}
}

func TestDormantCreaturesCanBeMovedTurnedAndRemoved(t *testing.T) {
	const wolfCount = 60
	w := newMeadow(t, voxel.Version23)
	addHerd(t, w, "Wolf_Gray", voxel.BlockPos{Z: 20, Y: standing.SurfaceY}, wolfCount)
	addHerd(t, w, "Zebra", voxel.BlockPos{Z: 40, Y: standing.SurfaceY}, 2)
	wolves := slices.DeleteFunc(w.GameState().Creatures(), func(c gamestate.Creature) bool { return !c.IsDormant })
	if len(wolves) != wolfCount {
		t.Fatalf("%d creatures are dormant, expected %d", len(wolves), wolfCount)
	}
	wolf, _, err := entities.MoveCreature(t.Context(), w, wolves[7], voxel.BlockPos{X: 200, Y: standing.SurfaceY, Z: 200})
	worldtest.Must(t, err)
	if chunk := readSavedProject(t, w).findChild("Subsystems", "Spawn", "Chunks", "12,12"); chunk.findChild("SpawnsData").Value != "Wolf_Gray,200.5,71,200.5,False;" || chunk.findChild("LastVisitedTime").Value == "" {
		t.Errorf("the target chunk is %+v, expected the wolf and a visit", chunk)
	}
	wolf, _, err = entities.TurnCreature(w, wolf, -math.Pi/4)
	worldtest.Must(t, err)
	wolf, _, err = entities.MoveCreature(t.Context(), w, wolf, voxel.BlockPos{X: 300, Y: standing.SurfaceY, Z: 200})
	worldtest.Must(t, err)
	if wolf.IsDormant || wolf.X != 300.5 || math.Abs(wolf.Heading+math.Pi/4) > 1e-4 {
		t.Errorf("the wolf is %+v, expected it active at x 300.5, facing north-west", wolf)
	}
	requireCreaturesPersist(t, readSavedProject(t, w), 0)
	result, err := entities.RemoveCreatures(w, gamestate.Creature.IsHunter)
	worldtest.Must(t, err)
	if remaining := w.GameState().Creatures(); result.Stats.RemovedCreatureCount != wolfCount || len(remaining) != 2 {
		t.Errorf("removed %d, remaining %v; expected %d and the zebras", result.Stats.RemovedCreatureCount, remaining, wolfCount)
	}
	if _, _, err := entities.TurnCreature(w, wolf, 1); err == nil {
		t.Error("turning a removed creature gives no error")
	}
	w.Undo()
	if count := len(w.GameState().Creatures()); count != wolfCount+2 {
		t.Errorf("%d creatures after undo, expected %d", count, wolfCount+2)
	}
}

// openWithRider returns a world in which a player rides a horse, and whose entity list has NextID.
func openWithRider(t *testing.T) *world.World {
	t.Helper()
	w := newMeadow(t, voxel.Version24)
	readSavedProject(t, w)
	path := filepath.Join(w.Path(), "Project.xml")
	data, err := os.ReadFile(path)
	worldtest.Must(t, err)
	const list = `<Entities NextID="9"><Entity Id="1" Name="Horse_Bay_Saddled"><Values Name="Body"><Value Name="Position" Type="Vector3" Value="5.5,71,5.5"/></Values></Entity>
<Entity Id="2" Name="MalePlayer"><Values Name="Body"><Value Name="Position" Type="Vector3" Value="5.5,72,5.5"/><Value Name="ParentBody" Type="string" Value="id:1:Body"/></Values></Entity></Entities>`
	directory := filepath.Join(t.TempDir(), "Copy")
	worldtest.Must(t, os.CopyFS(directory, os.DirFS(w.Path())))
	data = regexp.MustCompile(`(?s)<Entities\s*/>|<Entities.*</Entities>`).ReplaceAll(data, []byte(list))
	worldtest.Must(t, os.WriteFile(filepath.Join(directory, "Project.xml"), data, 0o666))
	return worldtest.Open(t, directory, false)
}

func TestRiderFollowsItsMountAndIsFreedByItsRemoval(t *testing.T) {
	w := openWithRider(t)
	_, _, err := entities.MoveCreature(t.Context(), w, w.GameState().Creatures()[0], voxel.BlockPos{X: 25, Y: standing.SurfaceY, Z: 5})
	worldtest.Must(t, err)
	_, err = entities.RemoveCreatures(w, func(gamestate.Creature) bool { return true })
	worldtest.Must(t, err)
	body := readSavedProject(t, w).findChild("Entities", "MalePlayer", "Body")
	if len(body.Children) != 1 || body.findChild("Position").Value != "25.5,72,5.5" {
		t.Errorf("the rider's body is %+v, expected only the position 25.5,72,5.5", body)
	}
}

func TestIDsStayUniqueThroughCopyUndoAndRestore(t *testing.T) {
	const lastInitialID = 2
	w := openWithRider(t)
	addCows := func() { addHerd(t, w, "Cow_Black", voxel.BlockPos{Z: 30, Y: standing.SurfaceY}, 3) }
	saveAndCheck := func() {
		t.Helper()
		_, err := w.Save(t.Context(), nil)
		worldtest.Must(t, err)
		data, err := os.ReadFile(filepath.Join(w.Path(), "Project.xml"))
		worldtest.Must(t, err)
		var root savedElement
		worldtest.Must(t, xml.Unmarshal(data, &root))
		requireCreaturesPersist(t, root, lastInitialID)
	}
	fillBox(t, w, voxel.Chest, voxel.BlockPos{X: 1, Y: meadowY + 1, Z: 10}, voxel.BlockPos{X: 2, Y: meadowY + 1, Z: 10})
	addCows()
	saveAndCheck()
	addCows()
	w.Undo()
	selection, err := tools.SelectArea(voxel.NewArea(voxel.ColumnPos{Z: 9}, voxel.ColumnPos{X: 3, Z: 11}))
	worldtest.Must(t, err)
	clip, err := tools.Copy(t.Context(), w, selection, tools.Range{Low: meadowY + 1, High: meadowY + 1}, nil)
	worldtest.Must(t, err)
	_, err = tools.Paste{Clip: clip, Position: voxel.BlockPos{X: 10, Y: meadowY + 1, Z: 10}}.Apply(t.Context(), w, tools.Options{})
	worldtest.Must(t, err)
	addCows()
	saveAndCheck()
	path := w.Path()
	worldtest.Must(t, w.Close())
	_, err = storage.Restore(t.Context(), path, 0, false)
	worldtest.Must(t, err)
	w = worldtest.Open(t, path, false)
	addCows()
	saveAndCheck()
	if count := len(w.GameState().Creatures()); count != 7 {
		t.Errorf("%d creatures, expected the horse and two herds of 3", count)
	}
}
