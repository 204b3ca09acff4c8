package scene

import (
	"bytes"
	"image"
	"strconv"
	"testing"

	"terrace/dev/worldtest"
	"terrace/render"
	"terrace/render/geom"
	"terrace/render/texture"
	"terrace/voxel"
)

// signTerrain is a flatTerrain with the text of signs.
type signTerrain struct {
	*flatTerrain
	details   map[voxel.BlockPos]voxel.Detail
	readCount int
}

func newSignTerrain() *signTerrain {
	return &signTerrain{flatTerrain: newFlatTerrain(), details: map[voxel.BlockPos]voxel.Detail{}}
}

func (s *signTerrain) Details() map[voxel.BlockPos]voxel.Detail {
	s.readCount++
	return s.details
}

func (s *signTerrain) addSign(pos voxel.BlockPos, cell voxel.Cell, text string) {
	s.cells[pos] = cell
	s.details[pos] = voxel.Detail{Lines: []string{text}}
}

func (s *signTerrain) loadSnapshot(t *testing.T, projection geom.Projection) *Snapshot {
	snapshot, err := LoadSnapshot(t.Context(), Source{Terrain: s}, projection, MinDistance, nil)
	worldtest.Must(t, err)
	return snapshot
}

func listTextAtlases(frame render.Frame) (atlases []*texture.Atlas) {
	for _, instance := range frame.Instances {
		if instance.Atlas != nil {
			atlases = append(atlases, instance.Atlas)
		}
	}
	return atlases
}

func TestSignTextIsVisibleOnlyFromTheFront(t *testing.T) {
	pos := blockPos(-5, floorY+1, -7)
	for _, testCase := range []struct {
		cell   voxel.Cell
		normal geom.Vec
	}{
		{voxel.NewCell(voxel.WoodenAttachedSign, 1), geom.Vec{1, 0, 0}},
		{voxel.NewCell(voxel.IronPostedSign, 4), geom.Vec{0, 0, -1}},
		{voxel.NewCell(voxel.WoodenPostedSign, 7|8), geom.Vec{-1, 0, 1}},
	} {
		renderSign := func(text string, distance float64) []byte {
			terrain := newSignTerrain()
			terrain.addSign(pos, testCase.cell, text)
			camera := geom.LookAt(geom.CellCenter(pos).Add(testCase.normal.Mul(distance)), geom.CellCenter(pos))
			options := RenderOptions{Source: Source{Terrain: terrain}, Camera: camera, Distance: MinDistance, Atlas: texture.DefaultAtlas()}
			img, _, err := options.Render(t.Context(), image.Pt(40, 40), nil)
			worldtest.Must(t, err)
			return img.Pix
		}
		if bytes.Equal(renderSign("Дом", 2), renderSign("家", 2)) || !bytes.Equal(renderSign("Дом", -2), renderSign("家", -2)) {
			t.Errorf("cell %d: expected the text to change the image from the front, and not from behind", testCase.cell)
		}
	}
}

func TestSignTextCostIsBoundedAndCached(t *testing.T) {
	terrain := newSignTerrain()
	for column := range voxel.NewArea(voxel.ColumnPos{X: -30, Z: -30}, voxel.ColumnPos{X: 30, Z: 20}).Columns() {
		terrain.addSign(column.At(floorY+1), voxel.WoodenPostedSign.Cell(), strconv.Itoa(len(terrain.details)))
	}
	projection := geom.LookAt(geom.Vec{0, floorY + 4, 24}, geom.Vec{0, floorY, 0}).Projection(100, 100)
	snapshot := terrain.loadSnapshot(t, projection)
	firstAtlases := listTextAtlases(snapshot.BuildFrame(projection, texture.DefaultAtlas()))
	secondAtlases := listTextAtlases(snapshot.BuildFrame(projection, texture.DefaultAtlas()))
	if len(firstAtlases) != maxTextCount || firstAtlases[0] != secondAtlases[0] || terrain.readCount != 1 {
		t.Errorf("%d textures and %d reads of the project; expected %d, reused, and 1", len(firstAtlases), terrain.readCount, maxTextCount)
	}
}

func TestTextCacheEvictsUnusedTextures(t *testing.T) {
	var cache textCache
	for i := range 2 * maxTextCount {
		cache.buildInstances([]visibleSign{{text: signText{{Text: strconv.Itoa(i)}}, distance: maxTextDistance}})
	}
	if len(cache.atlases) > maxTextCount+1 {
		t.Errorf("the cache has %d textures, expected at most %d", len(cache.atlases), maxTextCount+1)
	}
}
