package main

import (
	"context"
	"image"
	"image/draw"

	"terrace/app/demo"
	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/world"
)

// renderGallery writes four views of the demo world as one image: a bay, a coast, a cave and a room.
func (s *captureSession) renderGallery() error {
	w, err := demo.New(context.Background())
	if err != nil {
		return err
	}
	defer w.Close() //nolint:errcheck // an unsaved world has no files to flush
	return s.renderMontage("gallery", w,
		geom.LookAt(geom.Vec{50, 108, 72}, geom.Vec{72, 76, 10}),
		geom.LookAt(geom.Vec{-215, 92, 55}, geom.Vec{-135, 84, -10}),
		geom.LookAt(geom.Vec{3.5, 39.3, -2.5}, geom.Vec{-12, 38.5, -3}),
		geom.LookAt(geom.Vec{11.6, 69.2, -2.4}, geom.Vec{6, 67.6, -6.5}))
}

// renderMontage renders w from each of cameras, and writes the views as one image with two columns.
func (s *captureSession) renderMontage(name string, w *world.World, cameras ...geom.Camera) error {
	const gap = 6
	size := image.Pt(720, 420)
	montage := image.NewRGBA(image.Rect(0, 0, 2*size.X+gap, len(cameras)/2*(size.Y+gap)-gap))
	draw.Draw(montage, montage.Rect, image.White, image.Point{}, draw.Src)
	for i, camera := range cameras {
		renderOptions := scene.RenderOptions{Source: scene.Source{Terrain: w.PredictedView()}, Camera: camera, Distance: 24, Atlas: texture.DefaultAtlas()}
		img, _, err := renderOptions.Render(context.Background(), size, nil)
		if err != nil {
			return err
		}
		draw.Draw(montage, img.Rect.Add(image.Pt(i%2*(size.X+gap), i/2*(size.Y+gap))), img, image.Point{}, draw.Src)
	}
	return s.writeImage(name, montage)
}
