package entities_test

import (
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools/entities"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// xmlElement is an element of a project file, as encoding/xml reads it.
type xmlElement struct {
	Name     string       `xml:"Name,attr"`
	Value    string       `xml:"Value,attr"`
	Children []xmlElement `xml:",any"`
}

// findElement returns the first element, in depth-first order, that has descendants with the given names.
func (e xmlElement) findElement(names ...string) (xmlElement, bool) {
	if len(names) > 0 && e.Name == names[0] {
		if names = names[1:]; len(names) == 0 {
			return e, true
		}
	}
	for _, child := range e.Children {
		if match, isFound := child.findElement(names...); isFound {
			return match, true
		}
	}
	return xmlElement{}, false
}

func (e xmlElement) getValue(names ...string) string {
	match, _ := e.findElement(names...)
	return match.Value
}

// saveAndReadProject saves w to a new directory, and parses its project file without package project.
func saveAndReadProject(t *testing.T, w *world.World) (root xmlElement) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "World")
	_, err := w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	data, err := os.ReadFile(filepath.Join(path, "Project.xml"))
	worldtest.Must(t, err)
	worldtest.Must(t, xml.Unmarshal(data, &root))
	return root
}

// readTableRows returns the fields of each line of the file at path that is not a comment.
func readTableRows(t *testing.T, path string) (rows [][]string) {
	data, err := os.ReadFile(path)
	worldtest.Must(t, err)
	for line := range strings.Lines(string(data)) {
		if !strings.HasPrefix(line, "#") {
			rows = append(rows, strings.Fields(line))
		}
	}
	return rows
}

// readExpectedValues returns the slot values that version may store for each NAME[+PROPERTY...]. The list is empty
// for one that the version must not offer.
func readExpectedValues(t *testing.T, version voxel.Version, column int) map[string][]string {
	dataMultiplier := 16384
	if version == voxel.Version128 {
		dataMultiplier = 4096
	}
	values := map[string][]string{}
	for _, row := range readTableRows(t, "testdata/itemvalues.txt") {
		values[row[0]] = nil
		id, _ := strconv.Atoi(row[1])
		if data, err := strconv.Atoi(row[min(2+column, len(row)-1)]); err == nil {
			values[row[0]] = []string{strconv.Itoa(id + dataMultiplier*data)}
		}
	}
	return values
}

// parseItemWithChoices parses NAME[+PROPERTY...].
func parseItemWithChoices(itemIndex parse.ItemIndex, text string) (voxel.Cell, error) {
	names := strings.Split(text, "+")
	item, err := itemIndex.ParseItem(names[0])
	for _, name := range names[1:] {
		if err == nil {
			item, err = itemIndex.ApplyChoice(item, name)
		}
	}
	return item, err
}

// placeChests adds chestCount empty chests to w in a row, and returns their positions.
func placeChests(t *testing.T, w *world.World, chestCount int) (positions []voxel.BlockPos) {
	tx := w.Begin("Build")
	for i := range chestCount {
		positions = append(positions, voxel.BlockPos{X: i % 8, Y: 110, Z: i / 8})
		tx.SetCell(positions[i], voxel.Chest.Cell())
	}
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	return positions
}

// findSavedChest returns the chest at pos in root.
func findSavedChest(t *testing.T, root xmlElement, pos voxel.BlockPos) xmlElement {
	for _, section := range root.Children {
		for _, entity := range section.Children {
			if entity.Name == "Chest" && entity.getValue("Coordinates") == fmt.Sprintf("%d,%d,%d", pos.X, pos.Y, pos.Z) {
				return entity
			}
		}
	}
	t.Fatalf("the project has no chest at %v", pos)
	return xmlElement{}
}

func TestEveryOfferedItemIsSavedWithReferenceValue(t *testing.T) {
	const chestSlotCount = 16
	blockIDsByName := map[string][]string{} // a kind with no variants is its block ID, with data 0
	for _, row := range readTableRows(t, "../../voxel/blocks.tsv") {
		blockIDsByName[row[1]] = append(blockIDsByName[row[1]], row[0])
	}
	for version, column := range map[voxel.Version]int{
		voxel.Version128: 0, voxel.Version129: 0, voxel.Version20: 0, voxel.Version21: 1, voxel.Version22: 2, voxel.Version23: 3, voxel.Version24: 4,
	} {
		t.Run(version.String(), func(t *testing.T) {
			w := worldtest.NewIsland(t, version, 1)
			itemIndex, expectedValues := parse.ItemIndex{Blocks: w.Catalogue()}, readExpectedValues(t, version, column)
			for _, kind := range itemIndex.ListKinds() {
				if _, isListed := expectedValues[kind.Name]; !isListed {
					expectedValues[kind.Name] = blockIDsByName[kind.Name]
				}
			}
			var names []string
			var stacks []voxel.Stack
			for name, values := range expectedValues {
				item, err := parseItemWithChoices(itemIndex, name)
				if (err == nil) != (values != nil) {
					t.Errorf("%s: err = %v, expected values = %v", name, err, values)
				} else if err == nil {
					names = append(names, name)
					stacks = append(stacks, voxel.Stack{Slot: len(stacks) % chestSlotCount, Item: item, Count: 1})
				}
			}
			positions := placeChests(t, w, len(stacks)/chestSlotCount+1)
			for i, chestStacks := range slices.Collect(slices.Chunk(stacks, chestSlotCount)) {
				_, err := entities.ChangeSlots(w, gamestate.InventoryOwner{Pos: positions[i]}, chestStacks...)
				worldtest.Must(t, err)
			}
			root := saveAndReadProject(t, w)
			for i, name := range names {
				actual := findSavedChest(t, root, positions[i/chestSlotCount]).getValue(fmt.Sprint("Slot", i%chestSlotCount), "Contents")
				if !slices.Contains(expectedValues[name], actual) {
					t.Errorf("%s is saved as %q, expected %v", name, actual, expectedValues[name])
				}
			}
		})
	}
}

func TestFurnitureItemsHaveValuesOfGamePlacedCells(t *testing.T) {
	w := worldtest.OpenSample(t, "lancelot.scworld")
	itemIndex := parse.ItemIndex{Blocks: w.Catalogue(), Designs: w.Designs()}
	// These are cells that the game placed, without their two rotation bits.
	for name, expected := range map[string]voxel.Cell{
		"furniture_0": 227, "furniture_3": 196835, "furniture_5": 201654499, "furniture_6": 67502307, "furniture_8": 134742243,
	} {
		item, err := itemIndex.ParseItem(name)
		worldtest.Must(t, err)
		_, err = entities.ChangeSlots(w, gamestate.InventoryOwner{PlayerNumber: 1}, voxel.Stack{Item: item, Count: 1})
		if item != expected || err != nil {
			t.Errorf("%s = %d, err = %v; expected %d", name, item, err, expected)
		}
	}
	missingDesignItem := voxel.Furniture.Cell().WithDesignIndex(900)
	if _, err := entities.ChangeSlots(w, gamestate.InventoryOwner{PlayerNumber: 1}, voxel.Stack{Item: missingDesignItem, Count: 1}); err == nil {
		t.Error("furniture without a design is accepted")
	}
}
