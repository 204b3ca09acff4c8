package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"terrace/app/demo"
	"terrace/dev/uidriver"
)

const playerGroupTag, zeroHealthGroup = `<Values Name="Player">`, `<Values Name="Health"><Value Name="Health" Type="float" Value="0" /></Values>`

// saveDamagedDemo saves the demo world in dir, with a dead player and a truncated terrain file.
func saveDamagedDemo(dir string) error {
	w, err := demo.New(context.Background())
	if err != nil {
		return err
	}
	_, err = w.SaveAs(context.Background(), dir, false, nil)
	if err := errors.Join(err, w.Close()); err != nil {
		return err
	}
	projectPath := filepath.Join(dir, "Project.xml")
	project, err := os.ReadFile(projectPath)
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(projectPath, []byte(strings.Replace(string(project), playerGroupTag, zeroHealthGroup+playerGroupTag, 1)), 0o666),
		os.Truncate(filepath.Join(dir, "Chunks32h.dat"), 19_000_000))
}

// captureErrorStates captures the dialogs that need a corrupt world, a crash log or a slow task.
func (s *captureSession) captureErrorStates(capture, captureAndClose func(name string)) {
	directory := filepath.Dir(s.worldPath())
	s.Kill()
	s.err = errors.Join(s.err, saveDamagedDemo(filepath.Join(directory, "World1")),
		os.WriteFile(filepath.Join(s.homeDirectory, ".terrace", "crashes", "2026-01-01-120000-1.pending"), []byte("panic"), 0o666))
	s.launchApplication(directory)
	s.Sleep(1500)
	captureAndClose("choice")
	captureAndClose("crashed")
	s.launchApplication(filepath.Join(directory, "World1"))
	s.WaitForTitle("Demo - Terrace")
	captureAndClose("notice")
	s.Click(uidriver.WheelUp, s.getMapPixel(0, 0))
	s.Click(uidriver.WheelUp, s.getMapPixel(0, 0))
	capture("markers")
	s.PressKeys("0")
	s.selectMenuItem(worldMenu, 1)
	captureAndClose("player")
	s.PressKeys("ctrl+f")
	s.submitText("player")
	captureAndClose("pack")
	s.selectMenuItem(worldMenu, 5)
	capture("problems")
	s.PressKeys("Return")
	s.Sleep(1500)
	captureAndClose("repaired")

	s.PressKeys("ctrl+shift+s")
	s.submitText("Demo")
	captureAndClose("replace")
	s.PressKeys("Escape", "s")
	s.Drag(uidriver.LeftButton, s.getMapPixel(-20, -20), s.getMapPixel(20, 20))
	s.PressKeys("ctrl+e", "Return", "Return")
	s.Sleep(1000)
	captureAndClose("exported")
	s.PressKeys("minus", "minus", "minus", "minus", "minus", "minus")
	s.Drag(uidriver.LeftButton, s.getMapPixel(-200, -100), s.getMapPixel(200, 150))
	s.PressKeys("r")
	s.PressKeysRapidly("ctrl+Return")
	captureAndClose("progress")
}
