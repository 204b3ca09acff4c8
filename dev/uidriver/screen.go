package uidriver

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"time"
)

// CaptureScreen returns a copy of the framebuffer. On failure it records the error and returns an empty image.
func (s *Session) CaptureScreen() *image.RGBA {
	data, err := os.ReadFile(filepath.Join(s.dir, "Xvfb_screen0"))
	if err != nil || len(data) < 100 {
		s.err = cmp.Or(s.err, err, fmt.Errorf("the framebuffer file has %d bytes, fewer than the 100 of an XWD header", len(data)))
		return &image.RGBA{}
	}
	// XWD format: a header of big-endian 32-bit words, a color table, then BGRX pixels.
	readHeaderWord := func(i int) int { return int(binary.BigEndian.Uint32(data[4*i:])) }
	img := image.NewRGBA(image.Rect(0, 0, readHeaderWord(4), readHeaderWord(5)))
	pixels, stride := data[readHeaderWord(0)+12*readHeaderWord(19):], readHeaderWord(12)
	for y := range img.Rect.Dy() {
		src, dst := pixels[y*stride:], img.Pix[y*img.Stride:][:img.Stride]
		for i := 0; i < len(dst); i += 4 {
			dst[i], dst[i+1], dst[i+2], dst[i+3] = src[i+2], src[i+1], src[i], 255
		}
	}
	return img
}

// WaitUntilIdle waits until the screen is unchanged and the renderer is idle for four consecutive polls. It
// returns after 3 s regardless, since an animation such as a blinking caret never stops.
func (s *Session) WaitUntilIdle() {
	const pollInterval, requiredIdleCount, maxWait = 50 * time.Millisecond, 4, 3 * time.Second
	var previousPixels []byte
	for start, idleCount := time.Now(), 0; idleCount < requiredIdleCount && time.Since(start) < maxWait && s.err == nil; time.Sleep(pollInterval) {
		currentPixels := s.CaptureScreen().Pix
		idleCount++
		if !bytes.Equal(currentPixels, previousPixels) || s.isRendering() {
			idleCount = 0
		}
		previousPixels = currentPixels
	}
}

// isRendering reports whether an llvmpipe thread of the program is runnable.
func (s *Session) isRendering() bool {
	if s.HasExited() {
		return false
	}
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/stat", s.program.Process.Pid))
	for _, path := range threads {
		if stat, err := os.ReadFile(path); err == nil && bytes.Contains(stat, []byte(") R ")) && bytes.Contains(stat, []byte("llvmpipe")) {
			return true
		}
	}
	return false
}

// FindColorBounds returns the bounding box of the pixels of color c in searchArea.
func (s *Session) FindColorBounds(c color.RGBA, searchArea image.Rectangle) image.Rectangle {
	img := s.CaptureScreen()
	searchArea = searchArea.Intersect(img.Rect)
	var bounds image.Rectangle
	for y := searchArea.Min.Y; y < searchArea.Max.Y; y++ {
		for x := searchArea.Min.X; x < searchArea.Max.X; x++ {
			if img.RGBAAt(x, y) == c {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}
