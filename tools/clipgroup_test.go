package tools

import (
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/world"
)

func countDoorsIn(t *testing.T, w *world.World, area voxel.Area) (count int) {
	t.Helper()
	tx := w.Begin("Read")
	defer tx.Rollback()
	var column voxel.Column
	for pos := range area.Columns() {
		tx.ReadColumn(pos, &column)
		if slices.ContainsFunc(column[:], func(cell voxel.Cell) bool { return cell.ID() == voxel.WoodenDoor }) {
			count++
		}
	}
	return count
}

func newEndlessFlatWorld(t *testing.T) *world.World {
	t.Helper()
	options := NewWorldOptions{Name: "Flat", Version: voxel.Version24, TerrainKind: FlatTerrain, Ground: voxel.Grass, Level: 64, Climate: voxel.NewClimate(10, 7)}
	w, err := NewWorld(t.Context(), options, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	return w
}

func TestScatterIgnoresBoundingBoxOfSelection(t *testing.T) {
	w := newEndlessFlatWorld(t)
	areas := []voxel.Area{newArea(100, 100, 163, 163), newArea(500_000, 300_000, 500_063, 300_063)}
	var selection Selection
	for _, area := range areas {
		part, _ := SelectArea(area)
		selection = selection.Union(part)
	}
	_, err := Scatter{Clips: []Clip{newHutClip(0)}, Spacing: 4}.Apply(t.Context(), w, selection, Options{})
	worldtest.Must(t, err)
	for _, area := range areas {
		if count := countDoorsIn(t, w, area); count < 4 {
			t.Errorf("%v has %d huts, expected at least 4", area, count)
		}
	}
}

func TestScatterLimitDependsOnSpacing(t *testing.T) {
	w := newEndlessFlatWorld(t)
	op := Scatter{Clips: []Clip{newHutClip(0)}}
	for _, c := range []struct {
		side, spacing int
		isAccepted    bool
	}{{2048, 0, true}, {2100, 0, false}, {4000, 6, false}, {4000, 60, true}} {
		selection, _ := SelectArea(voxel.Area{Min: voxel.ColumnPos{X: 3, Z: 3}, Width: c.side, Depth: c.side})
		op.Spacing = c.spacing
		if err := op.checkSize(selection, op.listVariants()); (err == nil) != c.isAccepted {
			t.Fatalf("%+v: err = %v", c, err)
		}
		if c.isAccepted {
			continue
		}
		_, err := op.Apply(t.Context(), w, selection, Options{Progress: func(int, int) { t.Fatalf("%+v: work began before the refusal", c) }})
		if err == nil || !strings.Contains(err.Error(), "2048 by 2048") {
			t.Errorf("%+v: err = %v, expected one that states the limit", c, err)
		}
	}
}

func TestRepeatIgnoresGapsBetweenCopies(t *testing.T) {
	for _, isSeated := range []bool{false, true} {
		w := newEndlessFlatWorld(t)
		paste := Paste{Clip: newHutClip(0), Position: voxel.BlockPos{X: 100, Y: 65, Z: 100}, IsSeated: isSeated}
		row, err := paste.Repeat(3, voxel.BlockPos{X: 50_000, Z: 70_000})
		worldtest.Must(t, err)
		result, err := row.Apply(t.Context(), w, Options{})
		worldtest.Must(t, err)
		for i := range 3 {
			area := voxel.Area{Min: voxel.ColumnPos{X: 100 + i*50_000, Z: 100 + i*70_000}, Width: 11, Depth: 11}
			if count := countDoorsIn(t, w, area); count != 1 || result.ChunkCount > 3*9 {
				t.Errorf("isSeated=%t: %v has %d doors and %d chunks changed, expected 1 and at most 27", isSeated, area, count, result.ChunkCount)
			}
		}
	}
}

func TestRepeatRejectsOversizedRow(t *testing.T) {
	structure, _ := voxel.NewStructure(200, 20, 200)
	for _, isSeated := range []bool{false, true} {
		for step, expectedText := range map[int]string{200: "too large together", voxel.MaxCoordinate: "too far out"} {
			_, err := Paste{Clip: NewClip(structure), IsSeated: isSeated}.Repeat(MaxCopies, voxel.BlockPos{X: step})
			if err == nil || !strings.Contains(err.Error(), expectedText) {
				t.Errorf("isSeated=%t, step=%d: err = %v, expected %q", isSeated, step, err, expectedText)
			}
		}
	}
}
