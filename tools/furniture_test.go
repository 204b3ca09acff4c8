package tools_test

import (
	"reflect"
	"slices"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/world"
)

func pasteClipAt(t *testing.T, w *world.World, clip tools.Clip, pos voxel.BlockPos) {
	t.Helper()
	_, err := tools.Paste{Clip: clip, Position: pos, TerrainOptions: tools.TerrainOptions{ClearBuilds: true}}.Apply(t.Context(), w, tools.Options{})
	worldtest.Must(t, err)
}

func readCellAt(t *testing.T, w *world.World, pos voxel.BlockPos) voxel.Cell {
	t.Helper()
	return worldtest.ReadChunk(t, w, pos.Column().Chunk()).Columns[pos.Column().Index()][pos.Y]
}

func TestSampleFurnitureHasReferenceValues(t *testing.T) {
	lancelot := worldtest.OpenSample(t, "lancelot.scworld")
	game24 := worldtest.Open(t, samples.GetPath(t, "played/game24"), true)
	for _, c := range []struct {
		world                                               *world.World
		index, resolution, voxelCount, triangleCount, count int
		position                                            [3]int
		cell                                                voxel.Cell
	}{
		{lancelot, 0, 3, 3, 12, 85, [3]int{-145, 86, -120}, 32995},
		{lancelot, 1, 3, 3, 12, 1730, [3]int{-122, 38, -163}, 82147},
		{lancelot, 2, 3, 3, 12, 0, [3]int{}, 0},
		{lancelot, 3, 5, 7, 36, 10, [3]int{-117, 31, -120}, 196835},
		{lancelot, 4, 3, 3, 12, 187, [3]int{-109, 109, -153}, 278755},
		{lancelot, 5, 4, 28, 56, 427, [3]int{-115, 10, -137}, 201687267},
		{lancelot, 6, 4, 16, 12, 428, [3]int{-115, 11, -137}, 67535075},
		{lancelot, 7, 3, 3, 12, 2, [3]int{-110, 17, -142}, 67567843},
		{lancelot, 8, 5, 45, 12, 456, [3]int{-146, 34, -158}, 134758627},
		{lancelot, 9, 3, 5, 36, 2, [3]int{-197, 13, -195}, 67715299},
		{game24, 0, 4, 18, 36, 1, [3]int{-79, 73, -59}, 67109091},
	} {
		design, triangleCount := c.world.Designs()[c.index], 0
		for _, count := range furniture.CountRectangles(design) {
			triangleCount += 2 * count
		}
		voxelCount := len(slices.DeleteFunc(furniture.ListVoxels(design), func(cell voxel.Cell) bool { return cell == 0 }))
		design.Name = "Renamed" // ChangeDesigns then recounts the cells, and rewrites any whose shadow differs from the formula
		result, err := tools.ChangeDesigns(t.Context(), c.world, map[int]voxel.Design{c.index: design})
		worldtest.Must(t, err)
		actual := []int{design.Resolution, voxelCount, triangleCount, c.world.GameState().Document.GetDesignUseCount(c.index), result.ChunkCount}
		if expected := []int{c.resolution, c.voxelCount, c.triangleCount, c.count, 0}; !slices.Equal(actual, expected) {
			t.Errorf("design %d: resolution, voxels, triangles, cells and changed chunks = %v, expected %v", c.index, actual, expected)
		}
		if pos := (voxel.BlockPos{X: c.position[0], Y: c.position[1], Z: c.position[2]}); c.count > 0 && readCellAt(t, c.world, pos) != c.cell {
			t.Errorf("design %d: cell = %d, expected %d", c.index, readCellAt(t, c.world, pos), c.cell)
		}
	}
}

func TestShrinkingInvertsExpandingThroughAWorld(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version24, 2)
	paintedClay, _ := w.Catalogue().ApplyPaint(voxel.Clay.Cell(), 11)
	materials := []voxel.Cell{0, paintedClay, voxel.Granite.Cell(), 0, voxel.Glass.Cell(), voxel.Water.Cell(), voxel.Sand.Cell(), voxel.Torch.Cell(), voxel.Carpet.Cell()}
	for _, resolution := range []int{2, 7, 16} {
		voxels := make([]voxel.Cell, resolution*resolution*resolution)
		for i := range voxels {
			voxels[i] = materials[(i+i/5)%len(materials)]
		}
		design := furniture.NewDesign(resolution, voxels)
		clip, err := tools.ExpandDesign(w, design)
		worldtest.Must(t, err)
		pasteClipAt(t, w, clip, voxel.BlockPos{Y: 150})
		columns, err := tools.SelectArea(voxel.Area{Width: resolution, Depth: resolution})
		worldtest.Must(t, err)
		clip, err = tools.Copy(t.Context(), w, columns, tools.Range{Low: 150, High: 149 + resolution}, nil)
		worldtest.Must(t, err)
		clip, _, err = tools.ShrinkClip(t.Context(), w, clip)
		worldtest.Must(t, err)
		if !reflect.DeepEqual(clip.Designs, map[int]voxel.Design{0: design}) {
			t.Errorf("resolution %d: the shrunk design differs from the expanded one", resolution)
		}
	}
}

func TestShrinkClipSharesEqualDesignsAndRejectsAir(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version24, 1)
	structure, err := voxel.NewStructure(49, 1, 1)
	worldtest.Must(t, err)
	if _, _, err := tools.ShrinkClip(t.Context(), w, tools.NewClip(structure)); err == nil {
		t.Error("no error for a selection of air")
	}
	for _, x := range []int{0, 17, 48} {
		structure.Column(x, 0)[0] = voxel.WoodenStairs.Cell()
	}
	clip, _, err := tools.ShrinkClip(t.Context(), w, tools.NewClip(structure))
	worldtest.Must(t, err)
	if clip.Width != 4 || len(clip.Designs) != 2 || clip.Column(2, 0)[0] != 0 || clip.Designs[0].Runs[0].Cell != voxel.Planks.Cell() {
		t.Errorf("width %d, designs %v", clip.Width, clip.Designs)
	}
}

func TestReplaceDesignUpdatesCellsAndItems(t *testing.T) {
	w, pos := worldtest.NewIsland(t, voxel.Version24, 1), voxel.BlockPos{Y: 150}
	design := furniture.NewDesign(4, []voxel.Cell{0: voxel.Planks.Cell(), 63: 0})
	clip := tools.NewFurnitureClip(w, map[int]voxel.Design{0: design}, 0)
	pasteClipAt(t, w, clip, pos)
	pasteClipAt(t, w, clip, pos.Add(1, 0, 0))
	tx := w.Begin("Chest")
	tx.SetCell(pos.Add(1, 0, 0), voxel.Chest.Cell())
	tx.SetDetail(pos.Add(1, 0, 0), voxel.Detail{Items: []voxel.Stack{{Item: furniture.NewCell(design, 0), Count: 1}}})
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	if count := w.GameState().Document.GetDesignUseCount(0); count != 1 {
		t.Errorf("use count = %d after one of two cells was replaced", count)
	}
	cube := furniture.NewDesign(3, slices.Repeat([]voxel.Cell{voxel.Planks.Cell()}, 27))
	clip, err = tools.ExpandDesign(w, furniture.WithLight(cube, true))
	worldtest.Must(t, err)
	_, err = tools.ReplaceDesign(t.Context(), w, 0, clip)
	worldtest.Must(t, err)
	const expectedData = 3<<12 | 1<<14
	if cell, item := readCellAt(t, w, pos), w.Details()[pos.Add(1, 0, 0)].Items[0].Item; cell.Data() != expectedData|2 || item.Data() != expectedData {
		t.Errorf("cell data %#x, item data %#x, expected %#x and the turns", cell.Data(), item.Data(), expectedData)
	}
	if !reflect.DeepEqual(furniture.WithLight(w.Designs()[0], false), cube) {
		t.Error("removing the light does not restore the design")
	}
}

func TestFindUsedPaintsAndChangePalette(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version24, 1)
	expected, err := tools.FindUsedPaints(t.Context(), w)
	worldtest.Must(t, err)
	paintBlock := func(id voxel.ID, paintIndex int) voxel.Cell {
		cell, _ := w.Catalogue().ApplyPaint(id.Cell(), paintIndex)
		expected[paintIndex] = true
		return cell
	}
	tx := w.Begin("Paint")
	tx.SetCell(voxel.BlockPos{Y: 150}, paintBlock(voxel.Wire, 3))
	tx.SetCell(voxel.BlockPos{Y: 151}, voxel.Chest.Cell())
	tx.SetDetail(voxel.BlockPos{Y: 151}, voxel.Detail{Items: []voxel.Stack{{Item: paintBlock(voxel.Clay, 5), Count: 1}}})
	tx.Project().Designs.AddDesign(0, furniture.NewDesign(2, []voxel.Cell{7: paintBlock(voxel.Carpet, 9)}), 0)
	_, err = tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	if actual, err := tools.FindUsedPaints(t.Context(), w); err != nil || actual != expected {
		t.Errorf("used paints = %v, expected %v; error %v", actual, expected, err)
	}
	colors, names := w.Palette(), w.GameState().GetPaintNames()
	colors[2], names[2] = voxel.RGB{R: 1}, "Тёмный-2"
	_, err = entities.ChangePaletteAndNames(w, w.Palette(), names)
	worldtest.Must(t, err)
	_, err = entities.ChangePalette(w, colors)
	if err != nil || w.Palette() != colors || w.GameState().GetPaintNames() != names {
		t.Errorf("palette %v, names %q, error %v", w.Palette(), w.GameState().GetPaintNames(), err)
	}
	names[2] = "a;b"
	if _, err := entities.ChangePaletteAndNames(w, colors, names); err == nil {
		t.Error("no error for a name with a semicolon")
	}
}
