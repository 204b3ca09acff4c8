package scene

import (
	"context"
	"image"

	"terrace/internal/message"
	"terrace/render"
	"terrace/render/geom"
	"terrace/render/texture"
	"terrace/voxel"
)

// LoadSnapshot meshes all chunks in the frustum of projection, up to distance chunks away, and waits for them.
// progress may be nil.
func LoadSnapshot(ctx context.Context, source Source, projection geom.Projection, distance int, progress func(done, total int)) (*Snapshot, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	changeSignal := make(chan struct{}, 1)
	const nearDistance = 10 // chunks; more than a stream's default, since offline rendering has no frame deadline
	stream := newStream(source, nearDistance, func() {
		select {
		case changeSignal <- struct{}{}:
		default:
		}
	}, cancel)
	defer stream.Close()
	stream.SetView(projection, distance)
	total := stream.PendingCount()
	for pendingCount := total; pendingCount > 0 && ctx.Err() == nil; pendingCount = stream.PendingCount() {
		if progress != nil {
			progress(total-pendingCount, total)
		}
		select {
		case <-changeSignal:
		case <-ctx.Done():
		}
	}
	return stream.Snapshot(), context.Cause(ctx)
}

// maxPixels limits the memory of an image to 256 MiB.
const maxPixels = 8192 * 8192

// CheckSize returns an error if an image of size is empty or too large.
func CheckSize(size image.Point) error {
	const maxSideLength = 16384
	if min(size.X, size.Y) < 1 || max(size.X, size.Y) > maxSideLength || size.X*size.Y > maxPixels {
		return message.Errorf("a picture of %d by %d pixels cannot be made: a side can have 1 to %d pixels, and the whole 67 million", size.X, size.Y, maxSideLength)
	}
	return nil
}

// RenderOptions specify an offline rendering of the 3D view.
type RenderOptions struct {
	Source Source
	Camera geom.Camera
	// Distance is the view distance in chunks.
	Distance int
	Atlas    *texture.Atlas
	// Overlay may be nil.
	Overlay *render.OverlayTexture
}

// Area returns the columns that Overlay must cover.
func (options RenderOptions) Area() voxel.Area {
	return ComputeVisibleArea(options.Camera, options.Distance)
}

// Render draws an antialiased image with the software renderer. damagedCount is the number of damaged chunks in
// view, which are marked in pink.
func (options RenderOptions) Render(ctx context.Context, size image.Point, progress func(done, total int)) (img *image.RGBA, damagedCount int, err error) {
	const supersampling = 2
	if err := CheckSize(size); err != nil {
		return nil, 0, err
	}
	projection := options.Camera.Projection(float64(size.X), float64(size.Y))
	snapshot, err := LoadSnapshot(ctx, options.Source, projection, options.Distance, progress)
	if err != nil {
		return nil, 0, err
	}
	frame := snapshot.BuildFrame(projection, options.Atlas)
	frame.Overlay = options.Overlay
	for _, instance := range frame.Instances {
		if instance.Mesh == damageMarker {
			damagedCount++
		}
	}
	img = image.NewRGBA(image.Rectangle{Max: size})
	new(render.SoftwareRenderer).Draw(ctx, frame, img, supersampling)
	return img, damagedCount, ctx.Err()
}

// ComputeVisibleArea returns the columns that camera can see within distance chunks, plus a margin of two chunks.
func ComputeVisibleArea(camera geom.Camera, distance int) voxel.Area {
	return camera.Eye.Cell().Column().Chunk().Area().Expand((distance + 2) * voxel.ChunkSide)
}

// NewLayerOverlay converts a map image, with one pixel per column of area, to an overlay texture.
func NewLayerOverlay(img *image.RGBA, area voxel.Area) *render.OverlayTexture {
	const maxAlpha = 215 // out of 255; the terrain stays faintly visible, for orientation
	overlay := &render.OverlayTexture{Image: image.NewNRGBA(image.Rect(0, 0, area.Width, area.Depth)), Min: area.Min}
	copy(overlay.Image.Pix, img.Pix)
	for i := 3; i < len(overlay.Image.Pix); i += 4 {
		overlay.Image.Pix[i] = min(overlay.Image.Pix[i], maxAlpha)
	}
	return overlay
}
