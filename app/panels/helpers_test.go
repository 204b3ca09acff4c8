package panels

import (
	"slices"
	"testing"

	"terrace/app/internal/uitest"
	"terrace/dev/worldtest"
	"terrace/render/tile"
	"terrace/tools"
	"terrace/voxel"
	"terrace/workspace"
)

const flatGroundY = 70

// newFlatSession returns a test window and a workspace on a flat world of 2 by 2 chunks around the origin.
func newFlatSession(t *testing.T) (*uitest.Window, *workspace.Workspace) {
	worldtest.SetTempHome(t)
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{
		Name: "Test", Version: voxel.Version24, TerrainKind: tools.FlatTerrain, Ground: voxel.Grass, Level: flatGroundY,
		Area: voxel.Area{Min: voxel.ColumnPos{X: -16, Z: -16}, Width: 32, Depth: 32}, Climate: voxel.NewClimate(9, 5),
	}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	window := uitest.NewWindow(t)
	return window, workspace.New(workspace.ReadEnvironment(w), window.Runner, new(workspace.DefaultPreferences()), new(workspace.Clipboard))
}

// selectRectangle selects width by depth columns from the origin.
func selectRectangle(t *testing.T, session *workspace.Workspace, width, depth int) {
	selection, err := tools.SelectArea(voxel.Area{Width: width, Depth: depth})
	worldtest.Must(t, err)
	session.Selection.Set(selection)
}

func findTool(state *ToolState, id string) Tool {
	allTools := ListTools(state)
	return allTools[slices.IndexFunc(allTools, func(tool Tool) bool { return tool.ID == id })]
}

// newTileMap returns the map tiles of the session's world, which are closed when the test ends.
func newTileMap(t *testing.T, session *workspace.Workspace) *tile.Map {
	tiles := tile.NewMap(session.World, func() {}, func(err error) { t.Error(err) })
	t.Cleanup(tiles.Close)
	return tiles
}
