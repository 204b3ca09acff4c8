package app

import (
	"context"
	"crypto/sha256"
	"fmt"
	"image"
	"image/png"
	"os"

	"terrace/internal/datadir"
	"terrace/internal/disk"
	"terrace/render/tile"
	"terrace/voxel"
	"terrace/world"
)

const thumbnailRadius = 64 // in blocks

func getThumbnailPath(worldPath string) (string, error) {
	return datadir.Path("thumbnails", fmt.Sprintf("%.8x.png", sha256.Sum256([]byte(worldPath))))
}

// saveThumbnail renders the terrain around center for the start screen. It ignores errors, since a row without a
// thumbnail shows the application icon.
func saveThumbnail(w *world.World, center voxel.ColumnPos) {
	path, err := getThumbnailPath(w.Path())
	if err != nil {
		return
	}
	area, options := voxel.NewArea(center, center).Expand(thumbnailRadius), tile.RenderOptions{SourceOptions: tile.SourceOptions{Predict: true}}
	if img, err := tile.Render(context.Background(), w, tile.Terrain, area, options); err == nil {
		_ = disk.WriteOutputFile(path, true, img.WritePNG)
	}
}

// loadThumbnail returns the thumbnail of the world at worldPath, or nil if it is missing or unreadable.
func loadThumbnail(worldPath string) image.Image {
	path, _ := getThumbnailPath(worldPath)
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close() //nolint:errcheck // read-only
	img, _ := png.Decode(file)
	return img
}
