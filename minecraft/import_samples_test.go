package minecraft

import (
	"bytes"
	"os"
	"testing"

	"terrace/dev/samples"
	"terrace/minecraft/internal/importer"
	"terrace/minecraft/internal/ledger"
	"terrace/voxel"
)

var sampleSchematics = []string{"green-cottage-v2.schem", "legacy-9383.schematic", "smallhouse1.schem", "viking-house1.schematic", "fawe-v3.schem"}

func TestReadSchematicMapsSampleFiles(t *testing.T) {
	// faceOffsets is indexed by the face number in cell data.
	faceOffsets := [][2]int{{0, 1}, {1, 0}, {0, -1}, {-1, 0}}
	for _, name := range sampleSchematics {
		s, report := mustReadSchematic(t, samples.GetPath(t, "schematics/"+name), voxel.Version24)
		matchedFraction := float64(report.ledger.Sum(ledger.Block, ledger.Kept, ledger.Substituted)) / float64(report.Blocks())
		if !(matchedFraction >= 0.98) {
			t.Errorf("%s: %q", name, report.Warnings())
		}
		for pos := range (voxel.Area{Width: s.Width, Depth: s.Depth}).Expand(-1).Columns() {
			for y, cell := range s.Column(pos.X, pos.Z) {
				if latestCatalog.Kind(cell) == voxel.KindLadder || cell.ID() == voxel.Torch && cell.Data() < 4 {
					if face := faceOffsets[cell.Data()]; s.Column(pos.X-face[0], pos.Z-face[1])[y] == 0 {
						t.Errorf("%s: %s at %v has no support", name, formatCell(cell), pos.At(y))
					}
				}
			}
		}
	}
}

// These files contain stair shapes computed by Minecraft. The test removes them and checks that the importer
// derives the same ones.
func TestDerivedStairShapesMatchMinecraft(t *testing.T) {
	matcher, err := importer.NewBlockMatcher(latestCatalog, voxel.DefaultPalette())
	must(t, err)
	cornerCount := 0
	for _, name := range []string{"green-cottage-v2.schem", "smallhouse1.schem", "fawe-v3.schem"} {
		path := samples.GetPath(t, "schematics/"+name)
		expected, _ := mustReadSchematic(t, path, voxel.Version24)
		data, err := os.ReadFile(path)
		must(t, err)
		source, err := readBuild(bytes.NewReader(data))
		must(t, err)
		for _, state := range source.Palette {
			delete(state.Properties, "shape")
		}
		source.Legacy = true
		actual, err := matcher.ConvertSchematic(source)
		must(t, err)
		for pos := range (voxel.Area{Width: actual.Width, Depth: actual.Depth}).Columns() {
			for y, cell := range expected.Column(pos.X, pos.Z) {
				if latestCatalog.Kind(cell) != voxel.KindStairs {
					continue
				}
				if cell.Data()>>3&3 != 0 {
					cornerCount++
				}
				if derivedCell := actual.Column(pos.X, pos.Z)[y]; derivedCell != cell {
					t.Errorf("%s: %v is %s, expected %s", name, pos.At(y), formatCell(derivedCell), formatCell(cell))
				}
			}
		}
	}
	t.Logf("%d corners", cornerCount)
	if cornerCount == 0 {
		t.Error("the samples have no corners")
	}
}
