package circuits

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/analysis/circuit"
	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/voxel/furniture"
	"terrace/world"
)

// probeChange is the key of a row of a sample's table.
type probeChange struct {
	step int
	pos  voxel.BlockPos
}

func readTable(t *testing.T, path string, mapPos func(voxel.BlockPos) voxel.BlockPos) map[probeChange]electric.Level {
	data, err := os.ReadFile(path)
	worldtest.Must(t, err)
	table := map[probeChange]electric.Level{}
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		var change probeChange
		var level electric.Level
		_, err := fmt.Sscan(line, &change.step, &change.pos.X, &change.pos.Y, &change.pos.Z, &level)
		worldtest.Must(t, err)
		table[probeChange{change.step, mapPos(change.pos)}] = level
	}
	return table
}

func readCircuit(t *testing.T, w *world.World, selection tools.Selection) *circuit.Circuit {
	layout, err := NewReader(w).ReadLayout(t.Context(), selection)
	worldtest.Must(t, err)
	return circuit.New(layout)
}

func simulateTable(c *circuit.Circuit, shuffleSeed uint64) map[probeChange]electric.Level {
	table, simulator := map[probeChange]electric.Level{}, circuit.NewSimulator(c, circuit.Options{ShuffleSeed: shuffleSeed})
	for range circuit.SettlingStepCount {
		simulator.Step()
	}
	simulator.OnLoadChanged = func(partIndex int) {
		if part := c.Parts[partIndex]; part.Cell.ID() == voxel.FourLED {
			table[probeChange{simulator.StepCount() - circuit.SettlingStepCount, part.Pos}] = simulator.GetLevel(partIndex)
		}
	}
	for partIndex := range c.Parts {
		simulator.OnLoadChanged(partIndex)
	}
	for range 300 {
		simulator.Step()
	}
	return table
}

func TestSamplesGiveTheirTablesWhenTurnedAndMoved(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(samples.GetPath(t, "circuits"), "*.tsv"))
	if len(paths) == 0 {
		t.Fatal("there are no sample circuits")
	}
	for _, tablePath := range paths {
		name := strings.TrimSuffix(filepath.Base(tablePath), ".tsv")
		t.Run(name, func(t *testing.T) {
			worldtest.SetTempHome(t)
			worldPath := samples.Copy(t, "circuits/"+name+".scworld")
			w := worldtest.Open(t, worldPath, false)
			area := w.Chunks()[0].Area()
			getIdentity := func(pos voxel.BlockPos) voxel.BlockPos { return pos }
			checkTable(t, "unchanged", readCircuit(t, w, tools.Selection{}), readTable(t, tablePath, getIdentity))
			getCorner := func(turnCount int) voxel.ColumnPos { return voxel.ColumnPos{X: 55 + 32*turnCount, Z: -73} } // in four chunks
			clip, err := tools.Copy(t.Context(), w, tools.SelectChunks(w.Chunks()), tools.Range{Low: 1, High: 120}, nil)
			worldtest.Must(t, err)
			for turnCount := range 4 {
				_, err = tools.Paste{Clip: clip, Position: getCorner(turnCount).At(1)}.Apply(t.Context(), w, tools.Options{})
				worldtest.Must(t, err)
				clip = clip.Rotate()
			}
			_, err = w.Save(t.Context(), nil)
			worldtest.Must(t, err)
			worldtest.Must(t, w.Close())
			w = worldtest.Open(t, worldPath, true)
			for turnCount := range 4 {
				selection, _ := tools.SelectArea(voxel.Area{Min: getCorner(turnCount), Width: voxel.ChunkSide, Depth: voxel.ChunkSide})
				checkTable(t, fmt.Sprint(turnCount, " turns"), readCircuit(t, w, selection), readTable(t, tablePath, func(pos voxel.BlockPos) voxel.BlockPos {
					x, z := pos.X-area.Min.X, pos.Z-area.Min.Z
					for range turnCount {
						x, z = voxel.ChunkSide-1-z, x
					}
					return getCorner(turnCount).Add(x, z).At(pos.Y)
				}))
			}
		})
	}
}

func checkTable(t *testing.T, description string, c *circuit.Circuit, expected map[probeChange]electric.Level) {
	t.Helper()
	for shuffleSeed := range uint64(4) {
		if table := simulateTable(c, shuffleSeed); !maps.Equal(table, expected) {
			t.Errorf("%s, shuffle seed %d: the table is %v, expected %v", description, shuffleSeed, table, expected)
		}
	}
}

func TestFurnitureSwitchIsMountedOnTheFullFaceThatItTouches(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version24, 1)
	// Both states touch the south side, which one turn brings to the east.
	voxels := make([]voxel.Cell, 3*3*3)
	voxels[furniture.GetVoxelIndex(3, 1, 1, 2)] = voxel.Planks.Cell()
	design, pos := furniture.NewDesign(3, voxels), voxel.BlockPos{X: -1, Y: 150, Z: 5}
	design.Interaction = furniture.Switch
	tx := w.Begin("Circuit")
	for index := range 2 {
		design.Linked = 1 - index
		tx.Project().Designs.AddDesign(index, design, 1)
	}
	tx.SetCell(pos, furniture.WithTurns(furniture.NewCell(design, 1), 1))
	tx.SetCell(pos.Add(1, 0, 0), voxel.LitFurnace.Cell()) // transparent, with full faces
	tx.SetCell(pos.Add(1, 1, 0), voxel.Bricks.Cell())
	tx.SetCell(pos.Add(0, 1, 0), voxel.NewCell(voxel.FourLED, uint32(voxel.West)))
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	checkTable(t, "furniture", readCircuit(t, w, tools.Selection{}), map[probeChange]electric.Level{{0, pos.Add(0, 1, 0)}: 15})
}
