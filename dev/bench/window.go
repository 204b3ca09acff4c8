package main

import (
	"fmt"
	"image"
	"image/color"
	"os"
	"strconv"
	"strings"
	"time"

	"terrace/dev/uidriver"
)

const windowExecutable = "bin/terrace"

// measureWindow runs the application on a virtual display. The results include the cost of that display's software
// renderer.
func (b *benchmark) measureWindow() {
	s, err := uidriver.Start(b.dir, image.Pt(1200, 760))
	b.results.recordError(err)
	if err != nil {
		return
	}
	defer s.Close()
	showsTerrain := func() bool { // a window without terrain has only a few colors
		img, colors := s.CaptureScreen(), map[color.RGBA]bool{}
		for i := range 100 {
			colors[img.RGBAAt(450+i%10*65, 190+i/10*48)] = true
		}
		return len(colors) >= 20
	}
	newStartupTimer := func(name string) func() time.Duration {
		return func() time.Duration {
			s.Kill()
			s.WaitUntilIdle()
			return measureDuration(func() {
				s.Spawn(nil, windowExecutable, b.ensureWorld(name))
				s.WaitUntil("the first terrain image", showsTerrain)
				b.results.recordError(s.Err())
			})
		}
	}
	b.results.printRatioRow("First picture in the window, from starting the program", "100 chunks", measureInterleaved(5, newStartupTimer(largeWorld), newStartupTimer(smallWorld)), 1.5)

	s.Launch(nil, windowExecutable, b.ensureWorld(largeWorld))
	s.WaitForTitle(largeWorld + " - Terrace")
	b.results.recordError(s.Err())
	if b.results.err != nil {
		return
	}
	stopWatching := watchMemory(s.Pid())
	s.PressKeys("0")
	s.Sleep(4000)
	for _, keys := range [][]string{{"2", "3", "4", "1"}, {"minus", "minus", "minus"}, {"0", "plus", "plus", "plus"}} {
		s.PressKeys(keys...)
	}
	for range 6 {
		s.Drag(uidriver.LeftButton, image.Pt(1100, 600), image.Pt(450, 300))
	}
	s.Sleep(4000)
	b.results.printMemoryRow("browsing in the window", stopWatching(), 300)
	b.results.recordError(s.Err())
}

func (b *benchmark) readCPUTime(pid int) time.Duration {
	const userFieldIndex, systemFieldIndex, tickDuration = 13, 14, 10 * time.Millisecond
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	b.results.recordError(err)
	if err != nil {
		return 0
	}
	statFields := strings.Fields(string(stat))
	userTicks, _ := strconv.Atoi(statFields[userFieldIndex])
	systemTicks, _ := strconv.Atoi(statFields[systemFieldIndex])
	return time.Duration(userTicks+systemTicks) * tickDuration
}
