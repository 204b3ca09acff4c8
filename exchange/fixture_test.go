package exchange

import (
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/world"
)

// testGroundY is the y of the grass in the world of newFlatWorld.
const testGroundY = 70

// brickPos is the only built block in the world of newFlatWorld.
var brickPos = voxel.BlockPos{X: 5, Y: testGroundY + 1, Z: 9}

func newArea(x1, z1, x2, z2 int) voxel.Area {
	return voxel.NewArea(voxel.ColumnPos{X: x1, Z: z1}, voxel.ColumnPos{X: x2, Z: z2})
}

func mustSelect(t *testing.T, area voxel.Area) tools.Selection {
	t.Helper()
	selection, err := tools.SelectArea(area)
	worldtest.Must(t, err)
	return selection
}

// newFlatWorld returns a flat world that stores the 2x2 chunks at the origin.
func newFlatWorld(t *testing.T) *world.World {
	t.Helper()
	worldtest.SetTempHome(t)
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{
		Name: "Flat", Version: voxel.Version24, TerrainKind: tools.FlatTerrain, Area: newArea(0, 0, 31, 31),
		Ground: voxel.Grass, Level: testGroundY, Climate: defaultClimate,
	}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	fill := tools.Fill{Block: voxel.NewMix(voxel.Bricks.Cell()), Heights: tools.Range{Low: brickPos.Y, High: brickPos.Y}}
	_, err = tools.Apply(t.Context(), w, fill, mustSelect(t, brickPos.Column().Area()), tools.Options{})
	worldtest.Must(t, err)
	return w
}

func newRequest(t *testing.T, w *world.World, kind minecraft.Format) ExportRequest {
	t.Helper()
	for _, format := range Exports() {
		if format.Export.Kind == kind {
			return ExportRequest{World: w, Format: format, Values: spec.Values{}}
		}
	}
	t.Fatalf("no export format %q", kind)
	return ExportRequest{}
}

// exportAndOpen exports w as a Java world, raised by yOffset, and opens the result for import.
func exportAndOpen(t *testing.T, w *world.World, yOffset int) *MinecraftWorld {
	t.Helper()
	request, path := newRequest(t, w, minecraft.FormatWorld), filepath.Join(t.TempDir(), "Java")
	request.YOffset = yOffset
	_, err := request.Write(t.Context(), path)
	worldtest.Must(t, err)
	source, err := OpenMinecraft(t.Context(), path)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, source.Close()) })
	return source
}

func joinNotes(notes []message.Text) string { return strings.Join(message.FormatEnglish(notes), " ") }
