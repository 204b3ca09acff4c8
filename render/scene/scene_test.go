package scene

import (
	"errors"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/render/geom"
	"terrace/render/texture"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// flatTerrain is a chunk source with granite up to floorY, for x and z from -32 to 31. cells overrides single
// cells.
type flatTerrain struct {
	mu            sync.Mutex
	cells         map[voxel.BlockPos]voxel.Cell
	damagedChunks map[voxel.ChunkPos]bool
	err           error
}

const floorY = 10

var blocks = voxel.NewCatalogue(voxel.Version24)

func newFlatTerrain() *flatTerrain { return &flatTerrain{cells: map[voxel.BlockPos]voxel.Cell{}} }

func (f *flatTerrain) Catalogue() *voxel.Catalogue { return blocks }
func (f *flatTerrain) Palette() voxel.Palette      { return voxel.DefaultPalette() }

func (f *flatTerrain) ReadChunk(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.damagedChunks[pos] {
		return false, &voxel.DamageError{}
	}
	*dst = voxel.Chunk{}
	for i := range dst.Columns {
		dst.Columns[i].Fill(0, floorY, voxel.Granite.Cell())
	}
	for cellPos, cell := range f.cells {
		if cellPos.Column().Chunk() == pos {
			dst.Columns[cellPos.Column().Index()][cellPos.Y] = cell
		}
	}
	return max(pos.X, pos.Z, -pos.X-1, -pos.Z-1) < 2, f.err
}

func (f *flatTerrain) fillBox(from, to voxel.BlockPos, cell voxel.Cell) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for pos, heights := range cellset.Cuboid.Rasterize(cellset.NewBox(from, to), false).Columns() {
		for y := range heights.All() {
			f.cells[pos.At(y)] = cell
		}
	}
}

func blockPos(x, y, z int) voxel.BlockPos { return voxel.BlockPos{X: x, Y: y, Z: z} }

// renderPointColor returns the rendered color of point, seen from eye.
func renderPointColor(t *testing.T, source Source, eye, point geom.Vec) color.RGBA {
	t.Helper()
	img, _, err := RenderOptions{Source: source, Camera: geom.LookAt(eye, point), Distance: MinDistance, Atlas: texture.DefaultAtlas()}.Render(t.Context(), image.Pt(9, 9), nil)
	worldtest.Must(t, err)
	return img.RGBAAt(4, 4)
}

// renderFloorColor returns the rendered color of the floor of the column (x, z), seen from directly above.
func renderFloorColor(t *testing.T, source *flatTerrain, x, z int) color.RGBA {
	t.Helper()
	center := geom.CellCenter(blockPos(x, floorY, z))
	return renderPointColor(t, Source{Terrain: source}, center.Add(geom.Vec{0, 2, 0}), center)
}

func TestRenderShowsShadowsTorchLightAndOcclusion(t *testing.T) {
	source := newFlatTerrain()
	source.fillBox(blockPos(-21, floorY+1, 19), blockPos(-19, floorY+12, 21), voxel.Bricks.Cell()) // tower that casts a shadow
	source.fillBox(blockPos(-8, floorY+1, -8), blockPos(24, floorY+5, 8), voxel.Bricks.Cell())     // a closed room that crosses two chunk borders
	source.fillBox(blockPos(-7, floorY+1, -7), blockPos(23, floorY+4, 7), 0)
	source.cells[blockPos(-2, floorY+1, 0)] = voxel.NewCell(voxel.Torch, 4)
	unshadedColor, shadowColor, sunlitColor := renderFloorColor(t, source, 20, -20), renderFloorColor(t, source, -16, 17), renderFloorColor(t, source, -24, 23)
	torchlitColor, unlitColor := renderFloorColor(t, source, 1, 0), renderFloorColor(t, source, 18, 0)
	if int(shadowColor.G)+20 > int(sunlitColor.G) || sunlitColor != unshadedColor {
		t.Errorf("the floor is %v in the open, %v south-west of a tower and %v north-east of it", unshadedColor, sunlitColor, shadowColor)
	}
	if int(unlitColor.G)+15 > int(shadowColor.G) || unlitColor.G < 35 {
		t.Errorf("a closed room is %v, expected darker than a shadow (%v) but not black", unlitColor, shadowColor)
	}
	if int(torchlitColor.R) < int(unlitColor.R)+40 || torchlitColor.R <= torchlitColor.B {
		t.Errorf("the floor is %v near a torch in the next chunk, and %v far from it", torchlitColor, unlitColor)
	}
	if cornerColor := renderFloorColor(t, source, 23, 7); cornerColor.G >= unlitColor.G {
		t.Errorf("a corner is %v, expected darker than the center of the room (%v)", cornerColor, unlitColor)
	}
}

func TestHeightCutExposesCave(t *testing.T) {
	source := newFlatTerrain()
	source.fillBox(blockPos(0, 3, 0), blockPos(4, 5, 4), 0)
	source.fillBox(blockPos(0, 2, 0), blockPos(4, 2, 4), voxel.Magma.Cell())
	eye, point := geom.Vec{2.5, 14, 2.6}, geom.Vec{2.5, 3, 2.5}
	uncutColor, cutColor := renderPointColor(t, Source{Terrain: source}, eye, point), renderPointColor(t, Source{Terrain: source, Cut: true, CutAt: 4}, eye, point)
	if int(uncutColor.R) > int(uncutColor.B)+30 || int(cutColor.R) < int(cutColor.B)+100 {
		t.Errorf("the pixel is %v without a cut and %v with one, expected granite and magma", uncutColor, cutColor)
	}
}

// A far mesh omits unlit faces, so a cap must close the tunnel.
func TestFarMeshCapsUnlitTunnel(t *testing.T) {
	source := newFlatTerrain()
	source.fillBox(blockPos(0, 3, -30), blockPos(3, 6, 31), 0)
	projection := geom.LookAt(geom.Vec{2, 5, 230}, geom.Vec{2, 5, 0}).Projection(100, 100)
	snapshot, err := LoadSnapshot(t.Context(), Source{Terrain: source}, projection, 20, nil)
	worldtest.Must(t, err)
	hit, found := snapshot.Pick(projection.RayThrough(50, 50), texture.DefaultAtlas(), false)
	if !found || hit.Pos.Z < 10 || hit.Cell != 0 {
		t.Errorf("the ray along the tunnel hits %+v (found=%t), expected a cap at the end of the lit part", hit, found)
	}
}

func TestStreamRemeshesEditsAndEvictsDistantChunks(t *testing.T) {
	source, changeSignal := newFlatTerrain(), make(chan struct{}, 1)
	s := NewStream(Source{Terrain: source}, func() {
		select {
		case changeSignal <- struct{}{}:
		default:
		}
	}, func(err error) { t.Error(err) })
	defer s.Close()
	camera := geom.LookAt(geom.Vec{8, 30, 8.5}, geom.Vec{15.5, floorY + 1, 8.5})
	waitForSnapshot := func() *Snapshot {
		s.SetView(camera.Projection(100, 100), MinDistance)
		for s.PendingCount() > 0 {
			<-changeSignal
		}
		return s.Snapshot()
	}
	oldSnapshot := waitForSnapshot()
	// The east wall of the hole is in the adjacent chunk's mesh.
	source.fillBox(blockPos(15, floorY, 8), blockPos(15, floorY, 8), 0)
	s.Invalidate([]voxel.ChunkPos{{}})
	ray := geom.Ray{Origin: geom.Vec{15.2, floorY + 1.2, 8.5}, Direction: geom.Vec{1, -1, 0}.Normalize()}
	if hit, _ := waitForSnapshot().Pick(ray, texture.DefaultAtlas(), false); hit.Pos != blockPos(16, floorY, 8) || hit.Normal() != blockPos(-1, 0, 0) {
		t.Errorf("after the edit the ray hits %+v", hit)
	}
	if hit, _ := oldSnapshot.Pick(ray, texture.DefaultAtlas(), false); hit.Pos != blockPos(15, floorY, 8) {
		t.Errorf("in the old snapshot the ray hits %+v", hit)
	}
	for range 20 {
		camera = camera.Translate(geom.Vec{100, 0, 0})
		waitForSnapshot()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if maxEntryCount := len(listOffsetsWithin(MinDistance + 3)); len(s.entries) > maxEntryCount {
		t.Errorf("after moving the camera the stream has %d entries, expected at most %d", len(s.entries), maxEntryCount)
	}
}

func TestRenderMarksDamagedChunksAndReturnsReadErrors(t *testing.T) {
	source := newFlatTerrain()
	source.damagedChunks = map[voxel.ChunkPos]bool{{}: true}
	options := RenderOptions{Source: Source{Terrain: source}, Camera: geom.LookAt(geom.Vec{8, 90, 9}, geom.Vec{8, 0, 8}), Distance: MinDistance, Atlas: texture.DefaultAtlas()}
	img, damagedCount, err := options.Render(t.Context(), image.Pt(40, 40), nil)
	if c := img.RGBAAt(20, 20); err != nil || damagedCount != 1 || c.R < c.G+40 {
		t.Errorf("%d damaged chunks with color %v (error: %v), expected one in pink", damagedCount, c, err)
	}
	source.err = errors.New("input/output error")
	if _, _, err := options.Render(t.Context(), image.Pt(40, 40), nil); !errors.Is(err, source.err) {
		t.Errorf("the error is %v, expected the read error", err)
	}
}

func TestPickSurfaceIgnoresTrees(t *testing.T) {
	source := newFlatTerrain()
	source.fillBox(blockPos(-3, floorY+4, 4), blockPos(3, floorY+8, 8), voxel.OakLeaves.Cell())
	projection := geom.LookAt(geom.Vec{0.5, floorY + 13, 12.5}, geom.Vec{0.5, floorY + 1, 0.5}).Projection(100, 100)
	snapshot, err := LoadSnapshot(t.Context(), Source{Terrain: source}, projection, MinDistance, nil)
	worldtest.Must(t, err)
	if pos, found := snapshot.PickSurface(projection.RayThrough(50, 50)); !found || pos != (voxel.ColumnPos{}) {
		t.Errorf("PickSurface returned %v (found=%t), expected column 0,0", pos, found)
	}
}

func TestEveryVisibleBlockHasIcon(t *testing.T) {
	icons := NewIconCache(blocks, voxel.DefaultPalette(), texture.DefaultAtlas())
	for block := range blocks.PlaceableBlocks() {
		img, coveredCount := icons.Icon(block.ID.Cell()), 0
		for i := 3; i < len(img.Pix); i += 4 {
			coveredCount += min(int(img.Pix[i]), 1)
		}
		if isInvisible := block.ID == voxel.Air || block.Kind == voxel.KindTechnical; isInvisible != (coveredCount == 0) || img.Pix[3] != 0 {
			t.Errorf("the icon of %s covers %d pixels", block.Name, coveredCount)
		}
	}
}

func TestLoadWorldAtlasUsesEmbeddedPack(t *testing.T) {
	atlas, note := LoadWorldAtlas(worldtest.OpenSample(t, "lancelot.scworld"))
	if atlas == texture.DefaultAtlas() || !note.IsEmpty() {
		t.Errorf("the pack is not used: %v", note)
	}
	directory := samples.CopyAsDirectory(t, "worlds/lancelot.scworld")
	worldtest.Must(t, os.RemoveAll(filepath.Join(directory, "EmbeddedContent")))
	if atlas, note = LoadWorldAtlas(worldtest.Open(t, directory, true)); atlas != texture.DefaultAtlas() || !strings.Contains(note.String(), ".scbtex") {
		t.Errorf("the note for a missing pack is %q, expected the file name", note)
	}
}
