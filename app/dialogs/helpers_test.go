package dialogs

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"terrace/app/internal/uitest"
	"terrace/app/ui"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
)

// flatGroundY is the ground height of the flat fixture world, which has 2 by 2 chunks around the origin.
const flatGroundY = 70

var (
	flatArea = voxel.Area{Min: voxel.ColumnPos{X: -16, Z: -16}, Width: 32, Depth: 32}
	chestPos = voxel.BlockPos{X: 3, Y: flatGroundY + 1, Z: 4}
	signPos  = voxel.BlockPos{X: 12, Y: flatGroundY + 1, Z: 12}
)

// fakeCamera records the navigation requests of a dialog.
type fakeCamera struct {
	center      voxel.ColumnPos
	area        voxel.Area
	standingPos *voxel.BlockPos
	fittedArea  voxel.Area
}

func (c *fakeCamera) Center() voxel.ColumnPos    { return c.center }
func (c *fakeCamera) Area() voxel.Area           { return c.area }
func (c *fakeCamera) GoTo(pos voxel.ColumnPos)   { c.center = pos }
func (c *fakeCamera) StandAt(pos voxel.BlockPos) { c.standingPos = &pos }
func (c *fakeCamera) Fit(area voxel.Area)        { c.fittedArea = area }

// fixture is a test window with an open world.
type fixture struct {
	*uitest.Window
	t             *testing.T
	dialogContext Context
	world         *world.World
	camera        *fakeCamera
	// markerPos and markerCaption are the arguments of the last call of setMarker.
	markerPos     voxel.BlockPos
	markerCaption string
}

func newFixture(t *testing.T, w *world.World) *fixture {
	f := &fixture{Window: uitest.NewWindow(t), t: t, world: w, camera: &fakeCamera{area: newArea(-10, -10, 9, 9)}}
	session := workspace.New(workspace.ReadEnvironment(w), f.Runner, new(workspace.DefaultPreferences()), new(workspace.Clipboard))
	f.dialogContext = Context{Host: f.Host, Session: session, Camera: f.camera}
	return f
}

func newFlatFixture(t *testing.T) *fixture {
	return newFixture(t, generateWorld(t, voxel.Version24, tools.FlatTerrain))
}

// generateWorld returns an unsaved world with the chunks of flatArea.
func generateWorld(t *testing.T, version voxel.Version, terrainKind tools.TerrainKind) *world.World {
	worldtest.SetTempHome(t)
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{
		Name: "Test", Version: version, TerrainKind: terrainKind, Seed: 12345, Area: flatArea,
		Ground: voxel.Grass, Level: flatGroundY, Climate: voxel.NewClimate(9, 5),
	}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	return w
}

// saveAsDirectory saves w to a temporary directory and returns its path.
func saveAsDirectory(t *testing.T, w *world.World) string {
	path := filepath.Join(t.TempDir(), "Original")
	_, err := w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	copyPath := filepath.Join(t.TempDir(), "World") // w holds the lock on path
	worldtest.Must(t, os.CopyFS(copyPath, os.DirFS(path)))
	return copyPath
}

func newArea(minX, minZ, maxX, maxZ int) voxel.Area {
	return voxel.NewArea(voxel.ColumnPos{X: minX, Z: minZ}, voxel.ColumnPos{X: maxX, Z: maxZ})
}

func (f *fixture) setMarker(pos voxel.BlockPos, caption string) {
	f.markerPos, f.markerCaption = pos, caption
}

func (f *fixture) selectArea(area voxel.Area) {
	selection, err := tools.SelectArea(area)
	worldtest.Must(f.t, err)
	f.dialogContext.Session.Selection.Set(selection)
}

// placeBlock sets the cell at pos to id and, unless detail is nil, sets its items or text.
func (f *fixture) placeBlock(pos voxel.BlockPos, id voxel.ID, detail *voxel.Detail) {
	tx := f.world.Begin("Test")
	tx.SetCell(pos, id.Cell())
	if detail != nil {
		tx.SetDetail(pos, *detail)
	}
	_, err := tx.Commit(f.t.Context(), nil)
	worldtest.Must(f.t, err)
}

func (f *fixture) listTextFields() []*ui.TextField { return uitest.FindAll[*ui.TextField](f.Window) }

func (f *fixture) listNumberBoxes() []*ui.NumberBox { return uitest.FindAll[*ui.NumberBox](f.Window) }

func (f *fixture) expectDialogClosed() {
	f.t.Helper()
	if f.TopDialog() != nil || len(f.Errors) > 0 {
		f.t.Errorf("expected no dialog and no error; errors: %v; visible text:\n%s", f.Errors, f.Text())
	}
}

// decodePNG reads the file called name in the file browser's directory.
func (f *fixture) decodePNG(name string) image.Image {
	f.t.Helper()
	data, err := os.ReadFile(filepath.Join(f.Directory, name))
	worldtest.Must(f.t, errors.Join(append(f.Errors, err)...))
	img, err := png.Decode(bytes.NewReader(data))
	worldtest.Must(f.t, err)
	return img
}
