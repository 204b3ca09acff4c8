package main

import (
	"image"

	"terrace/dev/uidriver"
)

// memberButtons are the positions of the buttons that choose among the tools of a toolbox entry, in two columns.
var memberButtons = [...]image.Point{{230, 45}, {335, 45}, {230, 79}, {335, 79}}

// selectMember presses key, which selects a toolbox entry, and then clicks the entry's tool at memberIndex.
func (s *captureSession) selectMember(key string, memberIndex int) {
	s.PressKeys(key)
	s.Click(uidriver.LeftButton, memberButtons[memberIndex].Mul(s.scale))
}

// captureDungeon digs three rooms and two corridors at the height cut.
func (s *captureSession) captureDungeon() {
	heightCutCheckBox := image.Pt(200, 305)
	dragOnMap := func(startX, startY, endX, endY int) {
		s.Drag(uidriver.LeftButton, s.getMapPixel(startX, startY), s.getMapPixel(endX, endY))
		s.WaitUntilIdle()
	}
	s.goTo(110, 40)
	s.PressKeys("plus", "plus", "plus")
	s.selectMember("k", 1)
	s.PressKeys("4")
	s.Click(uidriver.LeftButton, heightCutCheckBox)
	dragOnMap(-300, -180, -130, -40)
	dragOnMap(60, -200, 280, -20)
	dragOnMap(80, 90, 250, 220)
	s.selectMember("k", 2)
	dragOnMap(-210, -110, 170, -110)
	dragOnMap(170, -110, 170, 150)
	s.PressKeys("8")
	s.Click(uidriver.LeftButton, s.getMapPixel(215, 190))
	s.captureScreenshot("dungeon")
}

// selectCreatureTool clicks the tool's row in the toolbox, whose rows shrink to fit a low window.
func (s *captureSession) selectCreatureTool() {
	const top, maxRowHeight, rowCount, rowIndex, otherHeight = 26, 30, 20, 11, 76
	rowHeight := min((s.size.Y-otherHeight)/rowCount, maxRowHeight)
	s.Click(uidriver.LeftButton, image.Pt(60, top+rowIndex*rowHeight+rowHeight/2).Mul(s.scale))
}

// captureHerd adds cows before the cottage, in 3D.
func (s *captureSession) captureHerd() {
	countBox := image.Pt(386, 173)
	s.PressKeys("F3")
	s.goTo(2, 70, 14)
	s.selectCreatureTool()
	s.Click(uidriver.LeftButton, countBox)
	s.submitText("4")
	s.PressKeys("Down", "Down", "Right", "Right")
	s.Click(uidriver.LeftButton, s.getMapPixel(-40, 110))
	s.MovePointer(countBox)
	s.captureScreenshot("herd")
	s.PressKeys("F2", "p")
}

// captureBuildingTools captures the panels and dialogs that have no key of their own.
func (s *captureSession) captureBuildingTools(capture, captureAndClose func(name string)) {
	for i, name := range []string{"room", "corridor", "text"} {
		s.selectMember("k", i+1)
		capture("tool-" + name)
	}
	s.selectMember("u", 1)
	capture("tool-road")
	s.selectCreatureTool()
	capture("tool-creatures")
	s.selectMenuItem(editMenu, libraryItem)
	s.Sleep(2000) // thumbnails are rendered in the background
	captureAndClose("library")
	s.selectMenuItem(editMenu, 11)
	captureAndClose("library-save")
}
