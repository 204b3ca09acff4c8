package simulation

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"terrace/app/demo/cottage"
	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// testWorld is a saved world with builds and entities.
type testWorld struct {
	path string
	// naturalBuildCells holds the cells of builds that consist of natural blocks.
	naturalBuildCells map[voxel.BlockPos]voxel.Cell
}

func saveAndClose(t *testing.T, w *world.World) string {
	path := filepath.Join(t.TempDir(), "World")
	_, err := w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	worldtest.Must(t, w.Close())
	return path
}

func copySampleWorld(t *testing.T, sample string) testWorld {
	worldtest.SetTempHome(t)
	return testWorld{path: saveAndClose(t, worldtest.Open(t, samples.GetPath(t, sample), true))}
}

// generateTestWorld creates a world with a cottage, two huts, filled chests and animals on generated terrain.
func generateTestWorld(t *testing.T, version voxel.Version) testWorld {
	worldtest.SetTempHome(t)
	terrainArea := voxel.Area{Min: voxel.ColumnPos{X: -32, Z: -32}, Width: 80, Depth: 80}
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{Name: "Home", Version: version, Seed: 12345, Area: terrainArea}, nil)
	worldtest.Must(t, err)
	clearedSelection, _ := tools.SelectArea(voxel.Area{Min: voxel.ColumnPos{X: -12, Z: -12}, Width: 30, Depth: 30})
	_, err = tools.Apply(t.Context(), w, tools.ClearTrees{Plants: true}, clearedSelection, tools.Options{})
	worldtest.Must(t, err)

	fixture, tx, random := testWorld{naturalBuildCells: map[voxel.BlockPos]voxel.Cell{}}, w.Begin("Live"), rand.New(rand.NewPCG(1, 1))
	cottage.Build(tx, voxel.BlockPos{X: 4, Y: tx.GroundY(voxel.ColumnPos{X: 8, Z: 8}), Z: 4})
	fixture.buildHut(tx, voxel.ColumnPos{X: -10, Z: 4}, voxel.Sandstone)
	fixture.buildHut(tx, voxel.ColumnPos{X: 4, Z: -10}, voxel.OakWood)
	for i := range 6 {
		pos := voxel.ColumnPos{X: -10 + i, Z: -10 + 2*(i/2)}
		tx.SetCell(pos.At(tx.GroundY(pos)+1), voxel.Chest.Cell())
		tx.SetDetail(pos.At(tx.GroundY(pos)+1), voxel.Detail{Items: []voxel.Stack{
			{Slot: 0, Item: voxel.Granite.Cell(), Count: 1 + random.IntN(40)}, {Slot: 5, Item: voxel.ID(1 + i).Cell(), Count: 1 + random.IntN(40)},
		}})
	}
	var points []string
	for len(points) < 40 {
		pos := terrainArea.Min.Add(16+random.IntN(48), 16+random.IntN(48))
		if basePos := pos.At(tx.GroundY(pos) + 1); tx.Cell(basePos) == 0 && tx.Cell(basePos.Add(0, 1, 0)) == 0 {
			points = append(points, fmt.Sprintf("%.1f,%d,%.1f", float64(pos.X)+0.1+0.8*random.Float64(), basePos.Y, float64(pos.Z)+0.5))
		}
	}
	_, err = tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	fixture.path = saveAndClose(t, w)
	addAnimals(t, fixture.path, points)
	return fixture
}

func (fixture testWorld) buildHut(tx *world.Transaction, corner voxel.ColumnPos, block voxel.ID) {
	floorArea := voxel.Area{Min: corner, Width: 6, Depth: 5}
	roofY := 0
	for pos := range floorArea.Columns() {
		roofY = max(roofY, tx.GroundY(pos)+4)
	}
	for pos := range floorArea.Columns() {
		minY := tx.OriginalGroundY(pos) + 1
		if floorArea.Expand(-1).Contains(pos) {
			minY = roofY
		}
		for y := minY; y <= roofY; y++ {
			tx.SetCell(pos.At(y), block.Cell())
			fixture.naturalBuildCells[pos.At(y)] = block.Cell()
		}
	}
}

// addAnimals writes cows, boats, dormant ducks and dropped items into the project.
func addAnimals(t *testing.T, directory string, points []string) {
	var entities, ducks, items strings.Builder
	for i, point := range points {
		position := fmt.Sprintf(`<Value Name="Position" Type="Vector3" Value=%q />`, point)
		switch i % 4 {
		case 0, 1:
			name := []string{"Cow_Brown", "Boat"}[i%8/5]
			fmt.Fprintf(&entities, `<Entity Id="%d" Name=%q><Values Name="Body">%s</Values></Entity>`, 500+i, name, position)
		case 2:
			c := newCreature("", strings.Split(point, ","))
			if chunk := c.basePos().Column().Chunk().String(); !strings.Contains(ducks.String(), `"`+chunk+`"`) {
				fmt.Fprintf(&ducks, `<Values Name=%q><Value Name="IsSpawned" Type="bool" Value="True" /><Value Name="LastVisitedTime" Type="double" Value="1" />`+
					`<Value Name="SpawnsData" Type="string" Value="Duck,%s,False;" /></Values>`, chunk, point)
			}
		case 3:
			fmt.Fprintf(&items, `<Values Name="%d"><Value Name="Value" Type="int" Value="111" /><Value Name="Count" Type="int" Value="3" />%s</Values>`, i, position)
		}
	}
	path := filepath.Join(directory, "Project.xml")
	text, err := os.ReadFile(path)
	worldtest.Must(t, err)
	text = regexp.MustCompile(` NextID="\d+"`).ReplaceAll(text, nil)
	worldtest.Must(t, os.WriteFile(path, []byte(strings.NewReplacer(
		"</Entities>", entities.String()+"</Entities>",
		"</Subsystems>", `<Values Name="Spawn"><Values Name="Chunks">`+ducks.String()+`</Values></Values>`+
			`<Values Name="Pickables"><Values Name="Pickables">`+items.String()+`</Values></Values></Subsystems>`,
	).Replace(string(text))), 0o666))
}
