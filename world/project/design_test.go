package project

import (
	"testing"

	"terrace/voxel"
)

func parseDesigns(t *testing.T, designs ...string) *Document {
	return parseFixture(t, formatGroup("FurnitureBlockBehavior", formatGroup("FurnitureDesigns", designs...)))
}

func TestAddDesignRoundTripsThroughDesigns(t *testing.T) {
	expected := map[int]voxel.Design{
		0: {Resolution: 1, Runs: []voxel.Run{{Cell: voxel.Granite.Cell(), Count: 1}}, Linked: -1},
		7: {
			Name: "Door <1>", Resolution: 2, Interaction: "Multistate", Linked: 0,
			Runs: []voxel.Run{{Count: 3}, {Cell: voxel.NewCell(voxel.Planks, 1<<17|5), Count: 5}}, // the top bit makes the stored number negative
		},
	}
	for _, source := range []string{`<Project/>`, `{"Subsystems":{}}`} {
		editedDoc := applyEdit(t, mustParse(t, source), func(e *Editor) {
			for index, design := range expected {
				e.Designs.AddDesign(index, design, index+1)
			}
		})
		checkEqual(t, source+": designs", editedDoc.Designs(), expected)
		checkEqual(t, "use count", editedDoc.Root.Find(designsPath...).Text("7", "TerrainUseCount"), "8")
	}
}

func TestDesignsSkipsInvalidDesignsButTheirIndexIsInUse(t *testing.T) {
	for _, c := range []struct{ resolution, values string }{
		{"0", ""}, {"257", "16974593*3,"}, {"2", "8*0,"}, {"2", "9*3,"}, {"2", "0*3,8*3,"}, {"2", "9*3,-1*3,"}, {"2", "8*x,"}, {"2", "8,"},
	} {
		doc := parseDesigns(t, formatGroup("4", formatValue("Resolution", "int", c.resolution), formatValue("Values", "string", c.values)))
		if len(doc.Designs()) != 0 || !doc.HasDesign(4) || doc.HasDesign(5) {
			t.Errorf("%+v: designs %v, index 4 in use %t, index 5 in use %t", c, doc.Designs(), doc.HasDesign(4), doc.HasDesign(5))
		}
	}
}

func TestDesignsClearsLightBits(t *testing.T) {
	doc := parseDesigns(t, formatGroup("0", formatValue("Resolution", "int", "1"), formatValue("Values", "string", "1*15363,"))) // 15<<10 | 3
	checkEqual(t, "cell", doc.Designs()[0].Runs[0].Cell, voxel.Granite.Cell())
}

func TestAddDesignUsesNeverLowersCount(t *testing.T) {
	for _, c := range []struct {
		storedCount string
		useCount    int
		expected    string
	}{{"5", 2, "7"}, {"5", 0, "5"}, {"5", -3, "5"}, {"-4", 2, "2"}} {
		doc := parseDesigns(t, formatGroup("1", formatValue("TerrainUseCount", "int", c.storedCount)))
		editedDoc := applyEdit(t, doc, func(e *Editor) {
			e.Designs.AddDesignUses(1, c.useCount)
			e.Designs.AddDesignUses(2, c.useCount)
		})
		checkEqual(t, "use count", editedDoc.Root.Find(designsPath...).Text("1", "TerrainUseCount"), c.expected)
		checkEqual(t, "presence of design 2", editedDoc.HasDesign(2), false)
	}
}
