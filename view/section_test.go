package view

import (
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"terrace/dev/worldtest"
	"terrace/render/tile"
	"terrace/voxel"
)

func TestSectionViewHasSquareBlocksAndIncludesSurface(t *testing.T) {
	test.NewTempApp(t)
	w := worldtest.NewIsland(t, voxel.Version24, 3)
	for _, columnCount := range []int{8, 40, 400} {
		section, err := tile.RenderSection(t.Context(), w, voxel.ColumnPos{}, voxel.ColumnPos{X: columnCount})
		worldtest.Must(t, err)
		view := NewSectionView()
		view.Resize(fyne.NewSize(800, 200))
		view.SetSection(section, w.Catalogue())
		blockCounts, size := view.image.Image.Bounds().Size(), view.image.Size()
		blockWidth, blockHeight := size.Width/float32(blockCounts.X), size.Height/float32(blockCounts.Y)
		if math.Abs(float64(blockWidth-blockHeight)) > 0.01 || size.Width > 800 || size.Height > 200.01 || view.minY > view.surfaceRange[0] || view.maxY < view.surfaceRange[1] {
			t.Errorf("%d blocks: each is %v by %v, in an image of %v, from height %d to %d", columnCount, blockWidth, blockHeight, size, view.minY, view.maxY)
		}
	}
}
