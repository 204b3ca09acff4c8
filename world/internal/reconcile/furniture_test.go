package reconcile

import (
	"maps"
	"slices"
	"testing"

	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/voxel/rle"
	"terrace/world/gamestate"
	"terrace/world/project"
)

func newDesign(block voxel.ID, linkedIndex int) voxel.Design {
	return voxel.Design{Name: "Stool", Resolution: 2, Linked: linkedIndex, Runs: []voxel.Run{{Cell: block.Cell(), Count: 8}}}
}

func newReconcilerWithoutTerrain(doc *project.Document) *Reconciler {
	return NewDetached(doc, testBlocks, func(voxel.ChunkPos, *voxel.ClimateMap) (*rle.Chunk, error) { return nil, nil })
}

func TestImportDesignsAddsOnlyReferencedDesignsAndReusesEqualOnes(t *testing.T) {
	doc, err := gamestate.NewDocument(gamestate.InitialSettings{Version: voxel.Version24})
	if err != nil {
		t.Fatal(err)
	}
	designs := map[int]voxel.Design{7: newDesign(voxel.Granite, 9), 8: newDesign(voxel.Sand, -1), 9: newDesign(voxel.Clay, -1)}
	reconciler := newReconcilerWithoutTerrain(doc)
	indexMap := reconciler.ImportDesigns(designs)
	reconciler.addFurniture(map[int]int{indexMap[7]: 3}, nil)
	if doc, err = reconciler.Apply(); err != nil {
		t.Fatal(err)
	}
	if addedDesigns := doc.Designs(); len(addedDesigns) != 2 || addedDesigns[indexMap[7]].Linked != indexMap[9] {
		t.Fatalf("designs = %+v, index map = %v", addedDesigns, indexMap)
	}
	if secondMap := newReconcilerWithoutTerrain(doc).ImportDesigns(designs); !maps.Equal(secondMap, indexMap) {
		t.Errorf("second import = %v, expected %v", secondMap, indexMap)
	}
}

// newDocumentWithDesigns returns a project in which each of designs has a use count of 5.
func newDocumentWithDesigns(t *testing.T, designs map[int]voxel.Design) *project.Document {
	t.Helper()
	doc, err := gamestate.NewDocument(gamestate.InitialSettings{Version: voxel.Version24})
	if err != nil {
		t.Fatal(err)
	}
	reconciler := newReconcilerWithoutTerrain(doc)
	for index, design := range designs {
		reconciler.Editor.Designs.AddDesign(index, design, 5)
	}
	return applyChanges(t, reconciler)
}

func applyChanges(t *testing.T, reconciler *Reconciler) *project.Document {
	t.Helper()
	doc, err := reconciler.Apply()
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func newSwitchState(block voxel.ID, linkedIndex int) voxel.Design {
	design := newDesign(block, linkedIndex)
	design.Interaction = furniture.Switch
	return design
}

func TestImportDesignsComparesAllStatesAndSwitchPolarity(t *testing.T) {
	doc := newDocumentWithDesigns(t, map[int]voxel.Design{0: newSwitchState(voxel.Granite, 2), 2: newSwitchState(voxel.Sand, 0)})
	for _, c := range []struct {
		offBlock, onBlock voxel.ID
		expected          map[int]int
	}{
		{voxel.Granite, voxel.Sand, map[int]int{5: 0, 6: 2}},
		{voxel.Granite, voxel.Clay, map[int]int{5: 1, 6: 3}},
		{voxel.Sand, voxel.Granite, map[int]int{5: 1, 6: 3}},
	} {
		designs := map[int]voxel.Design{5: newSwitchState(c.offBlock, 6), 6: newSwitchState(c.onBlock, 5)}
		if indexMap := newReconcilerWithoutTerrain(doc).ImportDesigns(designs); !maps.Equal(indexMap, c.expected) {
			t.Errorf("off %d, on %d: index map = %v, expected %v", c.offBlock, c.onBlock, indexMap, c.expected)
		}
	}
}

func TestImportDesignsOmitsUnloadableDesignsAndTheirChains(t *testing.T) {
	designs := map[int]voxel.Design{
		0: newDesign(voxel.Air, -1),
		1: {Resolution: 17, Linked: -1, Runs: []voxel.Run{{Cell: voxel.Clay.Cell(), Count: 17 * 17 * 17}}},
		2: {Resolution: 1, Linked: -1, Runs: []voxel.Run{{Cell: voxel.Clay.Cell(), Count: 1}}},
		3: {Resolution: 2, Linked: -1, Runs: []voxel.Run{{Cell: voxel.Clay.Cell(), Count: 9}}},
		4: newDesign(voxel.Clay, 0),
	}
	reconciler := newReconcilerWithoutTerrain(newDocumentWithDesigns(t, nil))
	if indexMap := reconciler.ImportDesigns(designs); len(indexMap) > 0 || reconciler.AddImportedDesigns("Pack") > 0 {
		t.Errorf("index map = %v, expected no design", indexMap)
	}
}

func TestImportDesignsFillsAllIndicesAndOmitsAnIncompleteSwitch(t *testing.T) {
	const last = furniture.MaxDesignCount - 1
	designs := map[int]voxel.Design{last: newSwitchState(voxel.Sand, last+1), last + 1: newSwitchState(voxel.Clay, last)}
	for index := range last {
		designs[index] = furniture.NewDesign(2, []voxel.Cell{7: voxel.NewCell(voxel.Clay, uint32(index))})
	}
	reconciler := newReconcilerWithoutTerrain(newDocumentWithDesigns(t, nil))
	indexMap := reconciler.ImportDesigns(designs)
	reconciler.AddImportedDesigns("Pack")
	if addedDesigns := applyChanges(t, reconciler).Designs(); len(indexMap) != last || len(addedDesigns) != last {
		t.Errorf("%d mapped and %d added designs, expected %d", len(indexMap), len(addedDesigns), last)
	}
}

func TestAddFurnitureWritesNamesSetsAndUseCounts(t *testing.T) {
	doc := newDocumentWithDesigns(t, map[int]voxel.Design{0: newDesign(voxel.Bricks, -1), 1: newDesign(voxel.Planks, -1)})
	for i, block := range []voxel.ID{voxel.Granite, voxel.Basalt} { // the second paste extends the set
		design := newDesign(block, 1)
		design.Name = " Bob's chair № 12345678901234567890"
		reconciler := newReconcilerWithoutTerrain(doc)
		indexMap := reconciler.ImportDesigns(map[int]voxel.Design{0: design, 1: newDesign(voxel.Sand, 0)})
		reconciler.addFurniture(map[int]int{0: -2, 1: -6, indexMap[0]: 7 + i}, nil)
		doc = applyChanges(t, reconciler)
	}
	var useCounts []int
	for index := range 6 {
		useCounts = append(useCounts, doc.GetDesignUseCount(index))
	}
	if expected := []int{1, 5, 7, 0, 8, 0}; !slices.Equal(useCounts, expected) {
		t.Errorf("use counts = %v, expected %v", useCounts, expected)
	}
	if design := doc.Designs()[2]; design.Name != "Bob s chair   123456" || design.Interaction != furniture.NoInteraction {
		t.Errorf("name = %q, interaction = %q", design.Name, design.Interaction)
	}
	if sets := doc.Subsystem("FurnitureBlockBehavior", "FurnitureSets"); len(sets.Children()) != 1 || sets.Text("0", "Indices") != "2;3;4;5" {
		t.Errorf("%d sets, the first with the indices %q", len(sets.Children()), sets.Text("0", "Indices"))
	}
}
