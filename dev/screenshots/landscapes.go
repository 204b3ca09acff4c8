package main

import (
	"errors"
	"image"

	"terrace/dev/uidriver"
	"terrace/render/geom"
	"terrace/voxel"
	"terrace/world"
)

// captureLandscapes creates a mountain range, a river, a road and an island with the mouse, and renders them in a
// montage above two views of generated terrain.
func (s *captureSession) captureLandscapes() error {
	const pixelsPerBlock = 3 / 1.6 / 1.6
	var center voxel.ColumnPos
	goTo := func(x, z int) {
		center = voxel.ColumnPos{X: x, Z: z}
		s.goTo(x, z)
	}
	getColumnPixel := func(x, z int) image.Point {
		return s.getMapPixel(int(float64(x-center.X)*pixelsPerBlock), int(float64(z-center.Z)*pixelsPerBlock))
	}
	clickPoints := func(points ...image.Point) {
		for _, p := range points {
			s.Click(uidriver.LeftButton, p)
		}
		s.WaitUntilIdle()
	}
	applyPlan := func() {
		s.PressKeys("Return")
		s.WaitForTitle("*Demo - Terrace")
		s.WaitUntilIdle()
		s.saveWorld()
		s.PressKeys("Escape")
	}
	s.openDemo()
	s.PressKeys("z")
	goTo(680, 280)
	s.PressKeys("minus", "minus")
	s.Drag(uidriver.LeftButton, getColumnPixel(570, 290), getColumnPixel(640, 270), getColumnPixel(720, 300), getColumnPixel(790, 280))
	s.Sleep(1000)
	applyPlan()
	s.PressKeys("q")
	clickPoints(getColumnPixel(700, 275), getColumnPixel(725, 200), getColumnPixel(770, 125))
	s.captureScreenshot("mountains")
	applyPlan()
	s.selectMember("u", 1)
	clickPoints(getColumnPixel(620, 170), getColumnPixel(655, 240), getColumnPixel(640, 310), getColumnPixel(680, 400))
	applyPlan()
	s.PressKeys("z")
	goTo(220, -330)
	clickPoints(islandButton.Mul(s.scale))
	s.Drag(uidriver.LeftButton, getColumnPixel(190, -340), getColumnPixel(250, -320))
	applyPlan()

	w, err := world.Open(s.worldPath(), world.Options{ReadOnly: true})
	if err != nil {
		return err
	}
	return errors.Join(s.renderMontage("landscapes", w,
		geom.LookAt(geom.Vec{600, 140, 110}, geom.Vec{680, 100, 280}),
		geom.LookAt(geom.Vec{240, 125, -190}, geom.Vec{220, 66, -320}),
		geom.LookAt(geom.Vec{785, 120, 115}, geom.Vec{720, 85, 220}),
		geom.LookAt(geom.Vec{630, 165, 190}, geom.Vec{650, 100, 275}),
		geom.LookAt(geom.Vec{800, 170, 1000}, geom.Vec{950, 110, 1130}),
		geom.LookAt(geom.Vec{-260, 120, -40}, geom.Vec{-100, 80, 60})), w.Close())
}

var islandButton = image.Pt(357, 196)
