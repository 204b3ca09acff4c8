package main

import (
	"errors"
	"fmt"
	"image"

	"terrace/dev/uidriver"
)

// Positions of controls in a window of 1200 by 760 pixels.
var (
	selectionMethodDropDown, wholeBuildingItem = image.Pt(270, 154), image.Pt(270, 282)
	phonePurposeButton, buildPurposeButton     = image.Pt(370, 150), image.Pt(825, 150)
)

// captureManual captures the images of the README and the guide.
func (s *captureSession) captureManual() {
	s.openDemo()
	s.captureNavigation()
	s.captureTerrainTools()
	s.captureEntities()
	s.captureMinecraftImport()
	s.PressKeys("ctrl+n", "Tab", "Tab", "Tab", "ctrl+a")
	s.TypeText("Terrace")
	s.captureScreenshot("new")
	s.PressKeys("Escape")
	s.saveWorld()
	s.selectMenuItem(fileMenu, backupsItem)
	s.captureScreenshot("backups")
	s.PressKeys("Escape", "ctrl+w")
	s.Sleep(1000)
	s.captureScreenshot("start")
	s.err = errors.Join(s.err, s.renderGallery(), s.saveDemo())
	s.openDemo()
	s.captureHerd()
	s.captureMusicMachine()
	s.captureRecipeDialogs()
	s.captureLake()
	s.captureDungeon()
	s.saveWorld()
	s.PressKeys("ctrl+w")
	s.Sleep(1000)
	s.err = errors.Join(s.err, s.saveDemo(), s.captureLandscapes())
}

func (s *captureSession) saveWorld() {
	s.PressKeys("ctrl+s")
	s.WaitForTitle("Demo - Terrace")
}

func (s *captureSession) submitText(text string) {
	s.TypeText(text)
	s.PressKeys("Return")
	s.Sleep(1000) // the typing guard drops keys for a second after a dialog's Enter
}

// goTo enters coordinates, either x and z or x, y and z, in the Go to dialog.
func (s *captureSession) goTo(coordinates ...any) {
	s.PressKeys("ctrl+g")
	s.submitText(fmt.Sprint(coordinates...))
	s.PressKeys("Escape")
}

func (s *captureSession) captureNavigation() {
	s.PressKeys("m")
	s.goTo(50, 10)
	s.captureScreenshot("map")
	s.PressKeys("F4")
	s.goTo(62, 96, 84)
	s.PressKeys("Down", "Down")
	s.Drag(uidriver.LeftButton, image.Pt(560, 250), image.Pt(560, 300), image.Pt(560, 470)) // pans the map to the camera's field of view
	s.captureScreenshot("both")
	s.PressKeys("F3", "k")
	s.goTo(-3, 76, 13)
	s.PressKeys("Right", "Right", "Right", "Right", "Right", "Right", "Down", "Escape")
	s.MovePointer(s.getMapPixel(-60, 120))
	s.captureScreenshot("3d")
	s.PressKeys("F2", "p", "x")
	s.Drag(uidriver.LeftButton, s.getMapPixel(-280, -20), s.getMapPixel(380, -20))
	s.captureScreenshot("section")
	s.closeSection()
	s.PressKeys("m", "p", "5")
	s.captureScreenshot("changes")
	s.PressKeys("1", "ctrl+f")
	s.submitText("diamond ore")
	s.captureScreenshot("find")
	s.PressKeys("Escape", "ctrl+k")
	s.TypeText("sand")
	s.captureScreenshot("search")
	s.PressKeys("Escape")
}

func (s *captureSession) captureTerrainTools() {
	s.PressKeys("i")
	s.goTo(6, 40)
	s.PressKeys("plus", "plus", "bracketleft", "bracketleft")
	s.MovePointer(s.getMapPixel(8, 70))
	s.captureScreenshot("crater")
	s.PressKeys("minus", "minus", "bracketright", "bracketright", "s")
	s.goTo(110, 120)
	s.Drag(uidriver.LeftButton, s.getMapPixel(-70, -60), s.getMapPixel(80, 50))
	s.PressKeys("f", "ctrl+Return")
	s.captureScreenshot("level")
	s.PressKeys("c")
	s.goTo(600, 80)
	s.Drag(uidriver.LeftButton, s.getMapPixel(-110, 10), s.getMapPixel(-40, -50), s.getMapPixel(20, 10), s.getMapPixel(-30, 50))
	s.PressKeys("l")
	s.Drag(uidriver.LeftButton, s.getMapPixel(-70, 0), s.getMapPixel(-20, 0))
	s.PressKeys("c")
	s.captureScreenshot("green")
}

// selectCottage zooms in twice, and selects the cottage as a whole building.
func (s *captureSession) selectCottage() {
	s.PressKeys("s", "p", "plus", "plus")
	s.Click(uidriver.LeftButton, selectionMethodDropDown)
	s.Click(uidriver.LeftButton, wholeBuildingItem)
	s.Click(uidriver.LeftButton, s.getMapPixel(6, -75))
}

func (s *captureSession) captureEntities() {
	s.selectCottage()
	s.PressKeys("ctrl+x")
	s.Click(uidriver.LeftButton, s.getMapPixel(130, 100))
	s.captureScreenshot("move")
	s.PressKeys("Escape", "ctrl+e")
	s.Click(uidriver.LeftButton, buildPurposeButton)
	s.Sleep(1000)
	s.captureScreenshot("export")
	s.PressKeys("Escape", "Escape", "m", "ctrl+f")
	s.submitText("bread")
	for _, item := range []string{"iron pickaxe", "cooked meat", "diamond axe", "water bucket", "bow"} {
		s.submitText(item)
	}
	s.submitText("iron")
	s.captureScreenshot("chest")
	s.PressKeys("Escape", "Escape")
}

func (s *captureSession) captureMinecraftImport() {
	s.PressKeys("ctrl+e")
	s.Click(uidriver.LeftButton, phonePurposeButton)
	s.PressKeys("Return", "Return")
	s.Sleep(2000)
	s.PressKeys("Escape")
	s.selectMenuItem(fileMenu, importWorldItem)
	s.submitText("Demo.mcworld")
	s.Sleep(2000)
	s.captureScreenshot("import")
	s.PressKeys("Escape")
}
