package main

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"os"
	"path/filepath"
	"time"

	"terrace/dev/uidriver"
)

// One-based indices of the menus.
const (
	fileMenu = 1 + iota
	editMenu
	viewMenu
	toolsMenu
	worldMenu
	optionsMenu
	helpMenu
)

// One-based indices in the File menu.
const (
	receiveItem      = 3
	sendItem         = 7
	backupsItem      = 8
	otherExportsItem = 10
	heightmapItem    = 12
	pictureItem      = 13
	songItem         = 15
	importWorldItem  = 16
)

// libraryItem is a one-based index in the Edit menu.
const libraryItem = 10

func (s *captureSession) captureAll() {
	screenshotCount := 0
	capture := func(name string) {
		screenshotCount++
		s.captureScreenshot(fmt.Sprintf("%02d-%s", screenshotCount, name))
	}
	captureAndClose := func(name string) {
		capture(name)
		s.PressKeys("Escape")
	}
	s.openDemo()
	s.PressKeys("s")
	s.Drag(uidriver.LeftButton, s.getMapPixel(-60, -70), s.getMapPixel(60, 20))
	s.PressKeys("ctrl+c")
	capture("select")
	s.captureBuildingTools(capture, captureAndClose)
	s.PressKeys("o")
	s.toggleMoreOptions()
	s.PressKeys("f")
	capture("more-options")
	s.PressKeys("o")
	s.toggleMoreOptions()
	for _, key := range "mfroneazquwlicthbkjyx" {
		s.PressKeys(string(key))
		capture("tool-" + string(key))
	}
	s.Drag(uidriver.LeftButton, s.getMapPixel(-200, 0), s.getMapPixel(200, -40))
	s.PressKeys("2")
	capture("section")
	s.closeSection()
	s.PressKeys("1", "F4")
	capture("both")
	s.PressKeys("F3", "j")
	capture("3d")
	s.selectMenuItem(fileMenu, otherExportsItem, 3)
	captureAndClose("3d-image")
	s.PressKeys("F2", "p", "ctrl+v")
	s.Click(uidriver.LeftButton, s.getMapPixel(-260, 60))
	capture("paste")
	s.PressKeys("Return")
	s.PressKeys("5")
	capture("changes")
	s.PressKeys("1")
	s.captureDialogs(capture, captureAndClose)

	s.PressKeys("ctrl+w")
	captureAndClose("unsaved")
	s.PressKeys("ctrl+s")
	s.WaitForTitle("Demo - Terrace")
	s.selectMenuItem(fileMenu, backupsItem)
	captureAndClose("backups")
	s.PressKeys("ctrl+d", "f") // deselect, since a brush is confined to the selection
	s.Click(uidriver.LeftButton, s.getMapPixel(90, 90))
	s.WaitForTitle("*Demo - Terrace") // the recovery prompt needs unsaved edits
	if err := os.Chtimes(s.worldPath(), time.Time{}, time.Now().Add(time.Hour)); err != nil {
		s.err = err
	}
	s.PressKeys("ctrl+s")
	captureAndClose("changed")
	s.Sleep(1500)
	s.openDemo()
	captureAndClose("recover")
	s.PressKeys("ctrl+z", "ctrl+w")
	s.Sleep(1000)
	capture("start")
	s.selectMenuItem(helpMenu, 3)
	s.Sleep(2000)
	for range 6 {
		capture("tour")
		s.Click(uidriver.LeftButton, s.size.Sub(image.Pt(120, 72)).Mul(s.scale))
	}
	s.PressKeys("ctrl+w")
	s.PressKeys("ctrl+o")
	s.submitText(filepath.Join(s.homeDirectory, ".terrace", "settings.json"))
	captureAndClose("error")
	s.captureErrorStates(capture, captureAndClose)
}

func (s *captureSession) captureDialogs(capture, captureAndClose func(name string)) {
	for _, dialog := range []struct {
		name       string
		menu, item int
	}{
		{"new", fileMenu, 1}, {"open", fileMenu, 2}, {"receive", fileMenu, receiveItem}, {"save-as", fileMenu, 6}, {"export", fileMenu, 9},
		{"copy-layers", editMenu, 6}, {"coordinates", editMenu, 14}, {"count", editMenu, 18},
		{"go-to", viewMenu, 17}, {"find", viewMenu, 18}, {"sites", viewMenu, 19},
		{"settings", worldMenu, 1}, {"palette", worldMenu, 2}, {"furniture", worldMenu, 3}, {"details", worldMenu, 4},
		{"check", worldMenu, 5}, {"publish", worldMenu, 6}, {"reset", worldMenu, 9}, {"trim", worldMenu, 11},
		{"keys", helpMenu, 1}, {"game", helpMenu, 2}, {"about", helpMenu, 4}, {"search", toolsMenu, 1},
	} {
		s.selectMenuItem(dialog.menu, dialog.item)
		captureAndClose(dialog.name)
	}
	s.selectMenuItem(editMenu, 3)
	capture("history")
	s.selectMenuItem(editMenu, 3)
	s.selectMenuItem(fileMenu, otherExportsItem, 1)
	captureAndClose("image")
	s.selectMenuItem(fileMenu, otherExportsItem, 2)
	capture("heightmap-export")
	s.PressKeys("Return", "Return")
	s.selectMenuItem(fileMenu, heightmapItem)
	s.submitText("Demo.png")
	captureAndClose("heightmap-import")
	s.selectMenuItem(fileMenu, pictureItem)
	s.submitText("Demo.png")
	captureAndClose("picture")
	s.PressKeys("ctrl+e")
	s.Click(uidriver.LeftButton, s.size.Div(2).Sub(image.Pt(220, 230)).Mul(s.scale)) // the "Phone, tablet or console" button
	s.PressKeys("Return", "Return")
	s.Sleep(1000)
	captureAndClose("exported-phone")
	s.selectMenuItem(fileMenu, importWorldItem)
	s.submitText("Demo.mcworld")
	s.Sleep(1000)
	captureAndClose("import-world")
	s.PressKeys("ctrl+f")
	s.submitText("diamond")
	captureAndClose("found")
	s.PressKeys("ctrl+f")
	s.submitText("bread")
	s.submitText("iron axe")
	captureAndClose("chest")
	s.PressKeys("ctrl+f")
	s.submitText("welcome")
	captureAndClose("sign")
	s.PressKeys("alt", "Right")
	capture("menu")
	s.PressKeys("Right", "Right")
	captureAndClose("tools-menu")
}

// toggleMoreOptions clicks More options in the Smooth tool's panel. The button's position depends on the length of
// the translated hint, so it clicks at decreasing y until the panel changes.
func (s *captureSession) toggleMoreOptions() {
	panelBounds := image.Rect(200, 400, 380, 500)
	readPixels := func() []byte {
		s.WaitUntilIdle()
		croppedImage := image.NewRGBA(image.Rectangle{panelBounds.Min.Mul(s.scale), panelBounds.Max.Mul(s.scale)})
		draw.Draw(croppedImage, croppedImage.Rect, s.CaptureScreen(), croppedImage.Rect.Min, draw.Src)
		return croppedImage.Pix
	}
	for y, initialPixels := 350, readPixels(); y > 260 && bytes.Equal(readPixels(), initialPixels); y -= 14 {
		s.Click(uidriver.LeftButton, image.Pt(290, y).Mul(s.scale))
	}
}
