package library

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"

	"terrace/internal/disk"
	"terrace/internal/program"
	"terrace/voxel"
)

const (
	thumbnailDirectory = "thumbnails"
	thumbnailExtension = ".png"
	// maxThumbnailFileSize, in bytes, is above the size of any thumbnail without compression.
	maxThumbnailFileSize = 1 << 20
)

// thumbnailSize is in pixels.
var thumbnailSize = image.Pt(256, 192)

// RenderFunc draws structure with the paints of palette into an image of size pixels.
type RenderFunc func(ctx context.Context, structure *voxel.Structure, palette voxel.Palette, size image.Point) (*image.RGBA, error)

// LoadThumbnail returns the cached thumbnail of e, or else draws one with render and caches it. It returns an error if
// the build is unreadable, and a nil image if only render fails.
func (e Entry) LoadThumbnail(ctx context.Context, render RenderFunc) (image.Image, error) {
	path, err := getLibraryPath(thumbnailDirectory, e.getThumbnailName())
	if err != nil {
		return nil, err
	}
	if thumbnail := readThumbnail(path); thumbnail != nil {
		return thumbnail, nil
	}
	clip, _, err := e.LoadClip(ctx, voxel.CanonicalCatalogue(), voxel.DefaultPalette())
	if err != nil {
		return nil, err
	}
	thumbnail, err := render(ctx, clip.Structure, clip.GetPalette(), thumbnailSize)
	if err != nil || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	_ = disk.WriteOutputFile(path, true, func(w io.Writer) error { return png.Encode(w, thumbnail) }) // the cache is optional
	return thumbnail, nil
}

// getThumbnailName returns a file name that changes with the entry's file, and with the release, whose block models may
// differ.
func (e Entry) getThumbnailName() string {
	key := fmt.Appendln(nil, program.Version, e.GetID())
	if info, err := os.Stat(e.Path); err == nil {
		key = fmt.Appendln(key, info.Size(), info.ModTime().UnixNano())
	}
	return fmt.Sprintf("%.12x%s", sha256.Sum256(key), thumbnailExtension)
}

// readThumbnail returns nil unless the file at path is a PNG of thumbnailSize.
func readThumbnail(path string) image.Image {
	data, _ := readFilePrefix(path, maxThumbnailFileSize) // DecodeConfig rejects missing data
	if config, err := png.DecodeConfig(bytes.NewReader(data)); err != nil || image.Pt(config.Width, config.Height) != thumbnailSize {
		return nil
	}
	thumbnail, _ := png.Decode(bytes.NewReader(data)) // nil on error
	return thumbnail
}

// pruneThumbnails deletes the cached thumbnails of everything but entries. It ignores errors, which only cost space.
func pruneThumbnails(entries []Entry) {
	directoryPath, _ := getLibraryPath(thumbnailDirectory)
	files, _ := os.ReadDir(directoryPath)
	isInUse := map[string]bool{}
	for _, entry := range entries {
		isInUse[entry.getThumbnailName()] = true
	}
	for _, file := range files {
		if filepath.Ext(file.Name()) == thumbnailExtension && !isInUse[file.Name()] {
			_ = os.Remove(filepath.Join(directoryPath, file.Name()))
		}
	}
}
