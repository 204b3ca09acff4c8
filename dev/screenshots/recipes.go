package main

import (
	"errors"
	"image"
	"os"
	"path/filepath"

	"terrace/dev/uidriver"
)

// captureRecipeDialogs captures the remaining dialogs of the guide. It imports the gallery as a picture.
func (s *captureSession) captureRecipeDialogs() {
	furnitureButton, betterColorsCheckBox, shrinkButton := image.Pt(440, 199), image.Pt(310, 356), image.Pt(867, 647)
	captureAndClose := func(name string) {
		s.Sleep(2000) // previews are rendered in the background
		s.captureScreenshot(name)
		s.PressKeys("Escape")
	}
	picture, err := os.ReadFile(filepath.Join(s.outputDirectory, "gallery.jpg"))
	s.err = errors.Join(s.err, err, os.WriteFile(filepath.Join(filepath.Dir(s.worldPath()), "Holiday.jpg"), picture, 0o666))
	s.selectMenuItem(fileMenu, pictureItem)
	s.submitText("Holiday.jpg")
	s.Click(uidriver.LeftButton, furnitureButton)
	s.Click(uidriver.LeftButton, betterColorsCheckBox)
	captureAndClose("picture")
	s.selectMenuItem(editMenu, libraryItem)
	captureAndClose("library")
	s.selectCottage()
	s.selectMenuItem(worldMenu, 3)
	s.Click(uidriver.LeftButton, shrinkButton)
	s.Click(uidriver.LeftButton, s.getMapPixel(60, 60))
	s.PressKeys("Return")
	s.WaitUntilIdle()
	s.PressKeys("Escape", "Escape", "m", "minus", "minus")
	s.selectMenuItem(worldMenu, 3)
	captureAndClose("furniture")
	s.selectMenuItem(worldMenu, 6)
	captureAndClose("publish")
	s.saveWorld()
	s.selectMenuItem(fileMenu, sendItem)
	captureAndClose("phone")
}

// captureLake digs a hollow and fills it.
func (s *captureSession) captureLake() {
	s.goTo(110, 120)
	s.PressKeys("r")
	for range 4 {
		s.Drag(uidriver.RightButton, s.getMapPixel(-40, 0), s.getMapPixel(0, -20), s.getMapPixel(40, 10))
	}
	s.PressKeys("w")
	s.Click(uidriver.LeftButton, s.getMapPixel(0, -10))
	s.captureScreenshot("lake")
}
