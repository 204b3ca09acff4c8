// Command screenshots drives the application through the demo world and captures the manual's images or, with
// -all, every screen and dialog.
//
// Usage:
//
//	go run ./dev/screenshots [-all] [-theme dark] [-language ru] [-size 1024x640] [-scale 2] PROGRAM DIRECTORY
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"os"
	"path/filepath"
	"slices"

	"terrace/app/demo"
	"terrace/dev/uidriver"
	"terrace/internal/disk"
)

// captureSession is one run of the application on a virtual display.
type captureSession struct {
	*uidriver.Session
	executable, outputDirectory string
	homeDirectory               string // temporary HOME of the application
	size                        image.Point
	scale                       int
	err                         error
}

func main() {
	capturesAll, theme, language := flag.Bool("all", false, "capture every screen and dialog"), flag.String("theme", "light", "light or dark"), flag.String("language", "en", "language code, such as en")
	size, scale := flag.String("size", "1200x760", "window size, as WIDTHxHEIGHT"), flag.Int("scale", 1, "display scale factor")
	flag.Parse()
	s := &captureSession{executable: flag.Arg(0), outputDirectory: flag.Arg(1), scale: *scale}
	if _, err := fmt.Sscanf(*size, "%dx%d", &s.size.X, &s.size.Y); err != nil || flag.NArg() != 2 {
		flag.Usage()
		os.Exit(2)
	}
	captureScreens := s.captureManual
	if *capturesAll {
		captureScreens = s.captureAll
	}
	if err := s.runCapture(map[string]any{"version": 1, "theme": *theme, "language": *language, "width": s.size.X, "height": s.size.Y}, captureScreens); err != nil {
		fmt.Fprintln(os.Stderr, "screenshots:", err)
		os.Exit(1)
	}
}

func (s *captureSession) runCapture(settings map[string]any, captureScreens func()) (err error) {
	if s.homeDirectory, err = os.MkdirTemp("", "terrace"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(s.homeDirectory)) }()
	dataDirectory := filepath.Join(s.homeDirectory, ".terrace")
	if err := errors.Join(os.Setenv("TERRACE_HOME", dataDirectory), s.saveDemo()); err != nil {
		return err
	}
	if err := disk.WriteOutputFile(filepath.Join(dataDirectory, "settings.json"), true, func(w io.Writer) error { return json.NewEncoder(w).Encode(settings) }); err != nil {
		return err
	}
	if s.Session, err = uidriver.Start(dataDirectory, s.size.Mul(s.scale)); err != nil {
		return err
	}
	defer s.Close()
	captureScreens()
	return errors.Join(s.err, s.Err())
}

func (s *captureSession) worldPath() string {
	return filepath.Join(s.homeDirectory, "Downloads", "Demo.scworld")
}

func (s *captureSession) saveDemo() error {
	w, err := demo.New(context.Background())
	if err != nil {
		return err
	}
	_, err = w.SaveAs(context.Background(), s.worldPath(), true, nil)
	return errors.Join(err, w.Close())
}

func (s *captureSession) launchApplication(path string) {
	s.Launch([]string{"HOME=" + s.homeDirectory, fmt.Sprint("FYNE_SCALE=", s.scale)}, s.executable, path)
}

func (s *captureSession) openDemo() {
	s.launchApplication(s.worldPath())
	s.WaitForTitle("Demo - Terrace")
	s.PressKeys("s", "p")
}

func (s *captureSession) captureScreenshot(name string) {
	s.WaitUntilIdle()
	s.err = errors.Join(s.err, s.writeImage(name, s.CaptureScreen()))
}

func (s *captureSession) writeImage(name string, img image.Image) error {
	const quality = 88
	return disk.WriteOutputFile(filepath.Join(s.outputDirectory, name+".jpg"), true, func(w io.Writer) error { return jpeg.Encode(w, img, &jpeg.Options{Quality: quality}) })
}

// getMapPixel returns the screen position at offset dx, dy, in Fyne units, from the center of the map.
func (s *captureSession) getMapPixel(dx, dy int) image.Point {
	const sidePanelWidth = 427
	return image.Pt((s.size.X+sidePanelWidth)/2+dx, s.size.Y/2+dy).Mul(s.scale)
}

func (s *captureSession) closeSection() {
	buttonOffset := image.Pt(86, 151+s.size.Y*9/40) // from the bottom right corner; the card's height follows the window's
	s.Click(uidriver.LeftButton, s.size.Sub(buttonOffset).Mul(s.scale))
}

// selectMenuItem activates a menu item by one-based indices, which are the same in every language. A second item
// number is in the submenu of the first.
func (s *captureSession) selectMenuItem(menuNumber int, itemNumbers ...int) {
	keys := []string{"alt"}
	for range menuNumber - 1 {
		keys = append(keys, "Right")
	}
	for depth, itemNumber := range itemNumbers {
		if depth > 0 {
			keys, itemNumber = append(keys, "Right"), itemNumber-1 // opening a submenu activates its first item
		}
		keys = append(keys, slices.Repeat([]string{"Down"}, itemNumber)...)
	}
	s.PressKeysRapidly(append(keys, "Return")...)
}
