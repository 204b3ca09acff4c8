package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/klauspost/compress/flate"
	"golang.org/x/sync/errgroup"

	"terrace/regions"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/storage"
)

const cliPath = "bin/terrace-cli"

// newCommandTimer returns a function that runs the program args, discards its output and returns its duration.
func (b *benchmark) newCommandTimer(args ...string) func() time.Duration {
	return func() time.Duration {
		b.results.recordError(os.RemoveAll(b.getPath("out")))
		return measureDuration(func() {
			var stderr bytes.Buffer
			cmd := exec.Command(args[0], args[1:]...)
			cmd.Stderr = &stderr
			if err := cmd.Run(); err != nil {
				b.results.recordError(fmt.Errorf("%v: %w: %s", args, err, &stderr))
			}
		})
	}
}

func (b *benchmark) getRenderArgs(name, layer string, extraArgs ...string) []string {
	return append([]string{cliPath, "render", b.ensureWorld(name), "--layer", layer, "--out", b.getPath("out")}, extraArgs...)
}

func (b *benchmark) getExportArgs(area voxel.Area) []string {
	return []string{cliPath, "export", b.ensureWorld(largeWorld), "--format", "world", "--area", area.String(), "--out", b.getPath("out")}
}

func (b *benchmark) getFlattenArgs(area voxel.Area) []string {
	return []string{cliPath, "flatten", b.ensureWorld(largeWorld), "--height", "70", "--area", area.String(), "--dry-run"}
}

func (b *benchmark) measureReading() {
	const roundCount = 5
	catTimer := b.newCommandTimer("cat", b.ensureWorld(largeWorld, string(storage.FormatChunks32h)))
	b.results.printRatioRow("`info`", "`cat`", measureInterleaved(roundCount, b.newCommandTimer(cliPath, "info", b.ensureWorld(largeWorld)), catTimer), 0.2)
	b.results.printRatioRow("`render` of temperature", "`cat`", measureInterleaved(roundCount, b.newCommandTimer(b.getRenderArgs(largeWorld, "temperature")...), catTimer), 1)
	b.results.printRatioRow("`render` of humidity", "`cat`", measureInterleaved(roundCount, b.newCommandTimer(b.getRenderArgs(largeWorld, "humidity")...), catTimer), 1)
	b.results.printRatioRow("`render` of terrain", "`cat`", measureInterleaved(roundCount, b.newCommandTimer(b.getRenderArgs(largeWorld, "terrain")...), catTimer), 3)
	b.results.printRatioRow("`render` of terrain from regions", "inflating", measureInterleaved(roundCount, b.newCommandTimer(b.getRenderArgs(largeRegionWorld, "terrain")...), b.newInflateTimer(largeRegionWorld)), 2)
}

// newInflateTimer returns a function that measures decompressing every region payload of the world name from
// memory, on all cores.
func (b *benchmark) newInflateTimer(name string) func() time.Duration {
	var payloads [][]byte
	if directory, err := regions.Open(b.ensureWorld(name, regions.DirectoryName)); err == nil {
		for _, pos := range directory.Chunks() {
			payload, err := directory.ReadRecord(pos)
			b.results.recordError(err)
			payloads = append(payloads, payload)
		}
	} else {
		b.results.recordError(err)
	}
	workerCount := runtime.GOMAXPROCS(0)
	inflatePartition := func(workerIndex int) error {
		reader := flate.NewReader(nil)
		for i := workerIndex; i < len(payloads); i += workerCount {
			if err := reader.(flate.Resetter).Reset(bytes.NewReader(payloads[i]), nil); err != nil {
				return err
			}
			if _, err := io.Copy(io.Discard, reader); err != nil {
				return err
			}
		}
		return nil
	}
	return func() time.Duration {
		return measureDuration(func() {
			var group errgroup.Group
			for workerIndex := range workerCount {
				group.Go(func() error { return inflatePartition(workerIndex) })
			}
			b.results.recordError(group.Wait())
		})
	}
}

func (b *benchmark) measureExport() {
	area := newCenteredArea(32)
	exportTimer := b.newCommandTimer(b.getExportArgs(area)...)
	durations := measureInterleaved(3, exportTimer, func() time.Duration {
		b.results.recordError(os.RemoveAll(b.getPath("anvil")))
		output, err := exec.Command("node", "interop/bench-anvil.js", b.getPath("out"), b.getPath("anvil")).Output()
		var baselineResult struct{ Chunks, Seconds float64 }
		b.results.recordError(err)
		b.results.recordError(json.Unmarshal(output, &baselineResult))
		return time.Duration(baselineResult.Seconds / max(baselineResult.Chunks, 1) * float64(area.ChunkCount()) * float64(time.Second))
	})
	speedup := durations[1].Seconds() / durations[0].Seconds()
	b.results.printRow("`export --format world`, 1,024 chunks", formatMilliseconds(durations[0]), "prismarine saving: "+formatMilliseconds(durations[1]), fmt.Sprintf("%.1f× as fast", speedup), "at least 5×", speedup >= 5)
}

func (b *benchmark) measureSaving() {
	singleColumnSelection, _ := tools.SelectArea(voxel.NewArea(worldCenter, worldCenter))
	newSaveTimer := func(w *world.World) func() time.Duration {
		humidity := 0
		return func() time.Duration {
			humidity = 1 + humidity%2
			_, err := tools.Apply(context.Background(), w, tools.Climate{Humidity: &humidity}, singleColumnSelection, tools.Options{})
			b.results.recordError(err)
			return measureDuration(func() {
				_, err := w.Save(context.Background(), nil)
				b.results.recordError(err)
			})
		}
	}
	b.withWorld(largeWorld, func(largeInstance *world.World) {
		b.withWorld(smallWorld, func(smallInstance *world.World) {
			b.results.printRatioRow("Saving a one-chunk edit, with its backup", "100 chunks", measureInterleaved(21, newSaveTimer(largeInstance), newSaveTimer(smallInstance)), 2)
		})
	})
}

func (b *benchmark) measureScaling() {
	const smallChunkCount, largeChunkCount = 1440, 14400
	smallArea, largeArea := newCenteredArea(120), newCenteredArea(120)
	smallArea.Depth /= 10
	b.results.printRatioRow("`render`, 14,400 chunks", "1,440", measureInterleaved(3, b.newCommandTimer(b.getRenderArgs(largeWorld, "terrain", "--area", largeArea.String())...), b.newCommandTimer(b.getRenderArgs(largeWorld, "terrain", "--area", smallArea.String())...)), 12)
	b.results.printRatioRow("`export`, 14,400 chunks", "1,440", measureInterleaved(1, b.newCommandTimer(b.getExportArgs(largeArea)...), b.newCommandTimer(b.getExportArgs(smallArea)...)), 12)
	largePeak, smallPeak := b.measurePeakMemory(b.getExportArgs(largeArea)), b.measurePeakMemory(b.getExportArgs(smallArea))
	const toleranceMegabytes = 8 // in MB; allows for variation caused by garbage collector timing
	b.results.printRow(fmt.Sprintf("Private memory, exporting %d chunks", largeChunkCount), fmt.Sprint(largePeak, " MB"), fmt.Sprintf("%d: %d MB", smallChunkCount, smallPeak), "", "no growth", largePeak <= smallPeak+toleranceMegabytes)
	smallArea, largeArea = newCenteredArea(60), newCenteredArea(60)
	smallArea.Depth /= 10
	b.results.printRatioRow("`flatten`, 3,600 chunks", "360", measureInterleaved(1, b.newCommandTimer(b.getFlattenArgs(largeArea)...), b.newCommandTimer(b.getFlattenArgs(smallArea)...)), 12)
}
