package library

import (
	"bytes"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

const modMachineSample = "faults/mod-machine.scworld"

// findDensestArea returns a square around the entry of w that has the most other entries near it.
func findDensestArea(w *world.World) (densestArea voxel.Area, centerY int) {
	const radius = 11
	entries, maxCount := w.GameState().Document.Entries(), 0
	for _, center := range entries {
		area, count := center.Pos.Column().Area().Expand(radius), 0
		for _, entry := range entries {
			if area.Contains(entry.Pos.Column()) && entry.Kind.IsEntity() == center.Kind.IsEntity() {
				count++
			}
		}
		if count > maxCount && center.Kind != "leaf check" {
			densestArea, centerY, maxCount = area, center.Pos.Y, count
		}
	}
	return densestArea, centerY
}

// copyInEachMode returns a clip of the densest area of the sample world called name for each mode of copying. It
// closes the world.
func copyInEachMode(t *testing.T, name string) map[string]tools.Clip {
	source, err := world.Open(samples.GetPath(t, name), world.Options{ReadOnly: true})
	worldtest.Must(t, err)
	defer func() { worldtest.Must(t, source.Close()) }()
	area, centerY := findDensestArea(source)
	disc, err := tools.SelectPath([]voxel.ColumnPos{area.Center()}, tools.Brush{Radius: area.Width / 2})
	worldtest.Must(t, err)
	sphere := cellset.Sphere.Rasterize(cellset.NewBoxFromArea(area, max(centerY-8, 0), centerY+8), false)
	clips := map[string]tools.Clip{}
	for mode, region := range map[string]tools.Region{
		"terrain": {Selection: disc},
		"builds":  {Selection: selectArea(t, area), BuildsOnly: true},
		"cells":   {Selection: tools.SelectCells(sphere), Cells: sphere},
	} {
		clips[mode], err = region.Copy(t.Context(), source, source, nil)
		worldtest.Must(t, err)
	}
	return clips
}

// pasteOutcome is everything that a paste produces.
type pasteOutcome struct {
	terrainDigest, notes string
	project              []byte
}

// pasteAndUndo returns the outcome of op in w, and restores w.
func pasteAndUndo(t *testing.T, w *world.World, op tools.Paste) pasteOutcome {
	result, err := op.Apply(t.Context(), w, tools.Options{})
	worldtest.Must(t, err)
	if result.ChunkCount == 0 {
		t.Fatal("the paste changed no chunk")
	}
	outcome := pasteOutcome{worldtest.ComputeDigest(t, w), fmt.Sprint(result.Summary(), result.Notes()), w.GameState().Document.Bytes()}
	w.Undo()
	return outcome
}

func TestSavedBuildPastesAsItsClip(t *testing.T) {
	for _, name := range []string{
		"played/game24", "played/game23.scworld", "worlds/punemiau.scworld", "worlds/lancelot.scworld", "worlds/lochburn",
		"circuits/bank-write.scworld", "circuits/converters-table.scworld", modMachineSample,
	} {
		t.Run(name, func(t *testing.T) {
			worldtest.SetTempHome(t)
			clips := copyInEachMode(t, name)
			if len(clips["builds"].Details) == 0 {
				t.Fatal("the copied area has no container, sign or memory")
			}
			for mode, clip := range clips {
				worldtest.Must(t, SaveBuild(t.Context(), mode, clip))
			}
			targets := []*world.World{newFlatWorld(t, voxel.Version128, 48), newFlatWorld(t, voxel.Version24, 48)}
			if name == modMachineSample { // the target has the machine under another ID
				targets = []*world.World{worldtest.Open(t, samples.GetPath(t, "faults/mod-ids-a.scworld"), true)}
			}
			entries := listEntries(t, Saved)
			if names := listNames(entries); !slices.Equal(names, slices.Sorted(maps.Keys(clips))) {
				t.Fatalf("saved builds = %v", names)
			}
			for _, entry := range entries {
				original, loaded := clips[entry.Name], loadClip(t, entry)
				if !reflect.DeepEqual(loaded.Structure, original.Structure) {
					t.Errorf("%s: the cells, details or designs differ", entry.Name)
				}
				for _, target := range targets {
					expectSamePastes(t, entry.Name, target, loaded, original)
				}
			}
		})
	}
}

// expectSamePastes compares a seated paste, and a rotated and mirrored one at a fixed height.
func expectSamePastes(t *testing.T, mode string, target *world.World, loaded, original tools.Clip) {
	t.Helper()
	corner := target.Chunks()[0].Area().Min.Add(12, 12).At(groundY)
	for _, isSeated := range []bool{true, false} {
		if !isSeated {
			loaded, original = loaded.Rotate().Mirror(), original.Rotate().Mirror()
		}
		op := tools.Paste{Clip: original, Position: corner, IsSeated: isSeated, TerrainOptions: tools.TerrainOptions{ClearBuilds: true}}
		expected := pasteAndUndo(t, target, op)
		op.Clip = loaded
		actual := pasteAndUndo(t, target, op)
		description := fmt.Sprintf("%s into %v, isSeated=%t", mode, target.Catalogue().Version(), isSeated)
		if actual.terrainDigest != expected.terrainDigest {
			t.Errorf("%s: the terrain differs", description)
		}
		if actual.notes != expected.notes {
			t.Errorf("%s: notes = %s, expected %s", description, actual.notes, expected.notes)
		}
		if !bytes.Equal(actual.project, expected.project) {
			t.Errorf("%s: the project differs: %d bytes, expected %d", description, len(actual.project), len(expected.project))
		}
	}
}

func TestSavedBuildOmitsTheRestOfItsWorld(t *testing.T) {
	worldtest.SetTempHome(t)
	record, err := copyInEachMode(t, "worlds/lochburn")["builds"].ToRecord()
	worldtest.Must(t, err)
	for _, text := range []string{"Basil", "WorldSeed", "WorldName"} {
		if bytes.Contains(record.Project.Bytes(), []byte(text)) {
			t.Errorf("the saved project contains %q", text)
		}
	}
	area := voxel.Area{Min: record.SourceCorner.Column(), Width: record.Structure.Width, Depth: record.Structure.Depth}
	for _, entry := range record.Project.Entries() {
		if !area.Contains(entry.Pos.Column()) {
			t.Errorf("the saved project has a %s at %v, outside %v", entry.Kind, entry.Pos, area)
		}
	}
}
