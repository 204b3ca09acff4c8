package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"time"
)

var privateMemoryPattern = regexp.MustCompile(`RssAnon:\s*(\d+) kB`)

// watchMemory samples the RssAnon of process pid every 5 ms. The returned function stops sampling and returns the
// peak in MB.
func watchMemory(pid int) func() int {
	stop, result := make(chan struct{}), make(chan int)
	go func() {
		for peakMegabytes := 0; ; {
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid)) // missing after the process exits
			if match := privateMemoryPattern.FindSubmatch(status); match != nil {
				kilobytes, _ := strconv.Atoi(string(match[1]))
				peakMegabytes = max(peakMegabytes, kilobytes*1024/1e6)
			}
			select {
			case <-stop:
				result <- peakMegabytes
				return
			case <-time.After(5 * time.Millisecond):
			}
		}
	}()
	return func() int {
		close(stop)
		return <-result
	}
}

func (b *benchmark) measurePeakMemory(args []string) int {
	b.results.recordError(os.RemoveAll(b.getPath("out")))
	cmd := exec.Command(args[0], args[1:]...)
	b.results.recordError(cmd.Start())
	if b.results.err != nil {
		return 0
	}
	stopWatching := watchMemory(cmd.Process.Pid)
	b.results.recordError(cmd.Wait())
	return stopWatching()
}

func (t *resultTable) printMemoryRow(label string, megabytes, maxMegabytes int) {
	t.printRow("Private memory, "+label, fmt.Sprint(megabytes, " MB"), "", "", fmt.Sprintf("under %d MB", maxMegabytes), megabytes < maxMegabytes)
}

func (b *benchmark) measureMemory() {
	b.results.printMemoryRow("rendering", b.measurePeakMemory(b.getRenderArgs(largeWorld, "terrain")), 300)
	b.results.printMemoryRow("exporting", b.measurePeakMemory(b.getExportArgs(newCenteredArea(128))), 300)
	b.results.printMemoryRow("flattening 4,096 chunks, with undo", b.measurePeakMemory(b.getFlattenArgs(newCenteredArea(64))), 500)
}
