package library

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

// loadVariant returns the version 1 build with replacements in its project, as if it were from another world.
func loadVariant(t *testing.T, oldAndNewTexts ...string) tools.Clip {
	data := editMember(t, projectMember, func(data []byte) []byte { return []byte(strings.NewReplacer(oldAndNewTexts...).Replace(string(data))) })
	return loadClip(t, Entry{Path: writeLibraryFile(t, "variant.zip", data)})
}

func TestScatterKeepsFurnitureAndPaintOfEachSourceWorld(t *testing.T) {
	const redPaint = 14
	worldtest.SetTempHome(t)
	target := newFlatWorld(t, voxel.Version24, 64)
	red := target.Palette()[redPaint]
	// Both builds use design index 0 and paint index 0, which is red only in the world of the second.
	redPalette := fmt.Sprintf(`<Values Name="GameInfo"><Values Name="Palette"><Value Name="Colors" Type="string" Value="%d,%d,%d;" /></Values></Values>`, red.R, red.G, red.B)
	clips := []tools.Clip{loadVariant(t), loadVariant(t, "Stool", "Table", `<Values Name="GameInfo" />`, redPalette)}
	for _, clip := range clips {
		clip.Column(0, 0)[0], _ = target.Catalogue().ApplyPaint(voxel.Planks.Cell(), 0)
	}
	_, err := tools.Scatter{Clips: clips, Spacing: 4, CopyCount: 5, RandomizeOrientation: true}.Apply(t.Context(), target, selectArea(t, voxel.Area{Width: 64, Depth: 64}), tools.Options{})
	worldtest.Must(t, err)
	terrain, counts := worldtest.TakeSnapshot(t, target), map[string]int{}
	for _, pos := range terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Furniture || cell.ID() == voxel.Planks }) {
		if cell := terrain.Cell(pos); cell.ID() == voxel.Furniture {
			counts[target.Designs()[cell.DesignIndex()].Name]++
		} else if paintIndex, isPainted := target.Catalogue().PaintIndex(cell); isPainted {
			counts[fmt.Sprint("paint ", paintIndex)]++
		}
	}
	for _, detail := range target.Details() {
		counts["stacks"] += len(detail.Items)
	}
	if expected := map[string]int{"Stool": 3, "Table": 2, "paint 0": 3, "paint 14": 2, "stacks": 5}; !maps.Equal(counts, expected) {
		t.Errorf("counts = %v, expected %v", counts, expected)
	}
}

func TestScatterOfStarterBuildsFitsHillsOrReportsTheShortfall(t *testing.T) {
	var clips []tools.Clip
	target := worldtest.NewIsland(t, voxel.Version24, 6)
	for _, entry := range listEntries(t, Starter)[:5] {
		clips = append(clips, loadClip(t, entry))
	}
	op := tools.Scatter{Clips: clips, Spacing: 6, CopyCount: len(clips)}
	for side, expectedText := range map[int]string{14: "Only 1 of 5", 56: "Scattered 5 pieces"} {
		result, err := op.Apply(t.Context(), target, selectArea(t, voxel.Area{Min: voxel.ColumnPos{X: -50, Z: -30}, Width: side, Depth: side}), tools.Options{})
		worldtest.Must(t, err)
		if text := fmt.Sprint(result.Summary(), result.Notes()); !strings.Contains(text, expectedText) {
			t.Errorf("side %d: result = %s, expected %q", side, text, expectedText)
		}
		target.Undo()
	}
}
