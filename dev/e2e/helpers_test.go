package e2e

import (
	"errors"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"testing"

	"terrace/dev/uidriver"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

var buildDirectory string

func TestMain(m *testing.M) {
	var err error
	if buildDirectory, err = os.MkdirTemp("", "terrace-program"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(buildDirectory) //nolint:errcheck // a temporary directory
	m.Run()
}

var buildExecutable = sync.OnceValues(func() (string, error) {
	path := filepath.Join(buildDirectory, "terrace")
	if output, err := exec.Command("go", "build", "-o", path, "terrace").CombinedOutput(); err != nil {
		return "", errors.Join(err, errors.New(string(output)))
	}
	return path, nil
})

const (
	savedTitle  = "Test - Terrace"
	editedTitle = "*Test - Terrace"
	flatGroundY = 70
)

// generateWorld saves a world of 160 by 160 blocks around 0,0 and returns its path. It is an archive if name ends
// in .scworld, and otherwise a directory.
func generateWorld(t *testing.T, name string, version voxel.Version, terrainKind tools.TerrainKind) string {
	worldtest.SetTempHome(t)
	newWorld, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{
		Name: "Test", Version: version, TerrainKind: terrainKind, Seed: 12345, Area: voxel.Area{Min: voxel.ColumnPos{X: -80, Z: -80}, Width: 160, Depth: 160},
		Ground: voxel.Grass, Level: flatGroundY, Climate: voxel.NewClimate(9, 9),
	}, nil)
	worldtest.Must(t, err)
	path := filepath.Join(t.TempDir(), name)
	_, err = newWorld.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, errors.Join(err, newWorld.Close()))
	return path
}

// testWindow is a running application whose map is centered on the spawn point.
type testWindow struct {
	*uidriver.Session
	t                       *testing.T
	executable, path, title string
	spawnPixel              image.Point
	spawn                   voxel.ColumnPos
}

var (
	screenBounds     = image.Rect(0, 0, 1200, 760)
	spawnMarkerColor = color.RGBA{R: 0x2B, G: 0x5F, B: 0xD1, A: 255}
)

func startFlatWorld(t *testing.T) *testWindow {
	return startWindow(t, generateWorld(t, "Flat", voxel.Version24, tools.FlatTerrain))
}

// launchWindow starts the application on the world at path, and waits until the title shows worldName.
func launchWindow(t *testing.T, path, worldName string, env ...string) *testWindow {
	t.Helper()
	if testing.Short() || runtime.GOOS != "linux" {
		t.Skip("needs Linux, and no -short")
	}
	if err := uidriver.CheckDependencies(); err != nil {
		t.Fatalf("%v; 'make test' installs what is missing", err)
	}
	executable, err := buildExecutable()
	worldtest.Must(t, err)
	w := &testWindow{t: t, executable: executable, path: path, title: worldName + " - Terrace"}
	w.Session, err = uidriver.Start(t.TempDir(), screenBounds.Size())
	worldtest.Must(t, err)
	t.Cleanup(w.Close)
	settings := `{"version": 1, "theme": "light"}`
	worldtest.Must(t, os.WriteFile(filepath.Join(os.Getenv("TERRACE_HOME"), "settings.json"), []byte(settings), 0o666))
	w.Launch(env, w.executable, path)
	w.WaitForTitle(w.title)
	return w
}

func startWindow(t *testing.T, path string) *testWindow {
	t.Helper()
	w := launchWindow(t, path, "Test")
	w.spawn = w.openSavedWorld().Info().Spawns[0].Cell().Column()
	w.WaitUntil("the marker of the spawn point", func() bool {
		w.spawnPixel = w.findSpawnMarker()
		return w.spawnPixel != image.Point{}
	})
	w.requireNoError()
	return w
}

func (w *testWindow) findSpawnMarker() image.Point {
	bounds := w.FindColorBounds(spawnMarkerColor, screenBounds)
	return bounds.Min.Add(bounds.Size().Div(2))
}

func (w *testWindow) requireNoError() {
	w.t.Helper()
	worldtest.Must(w.t, w.Err())
}

func (w *testWindow) openSavedWorld() *world.World { return worldtest.Open(w.t, w.path, true) }

// getColumn returns the column at offset dx, dz from the spawn point.
func (w *testWindow) getColumn(dx, dz int) voxel.ColumnPos { return w.spawn.Add(dx, dz) }

// getPixel returns the screen position of getColumn(dx, dz) at the initial zoom of 3 pixels per block.
func (w *testWindow) getPixel(dx, dz int) image.Point {
	return w.spawnPixel.Add(image.Pt(dx, dz).Mul(3))
}

func (w *testWindow) saveAndReopen() *world.World {
	w.t.Helper()
	w.WaitForTitle("*" + w.title)
	w.PressKeys("ctrl+s")
	w.WaitForTitle(w.title)
	w.requireNoError()
	return w.openSavedWorld()
}

// isGrassPixel reports whether pixel p is green like the map of a flat world, rather than gray or white like a
// panel.
func (w *testWindow) isGrassPixel(p image.Point) bool {
	c := w.CaptureScreen().RGBAAt(p.X, p.Y)
	return int(c.G) > int(c.B)+40
}

// replaceText clicks the number box at boxPosition, which selects its content, and types text.
func (w *testWindow) replaceText(boxPosition image.Point, text string) {
	w.Click(uidriver.LeftButton, boxPosition)
	w.TypeText(text)
}
