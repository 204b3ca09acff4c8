package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"time"

	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/storage"
)

// measureEditing times CLI edits of every chunk of forestWorld.
func (b *benchmark) measureEditing() {
	const roundCount = 5
	terrainPath := b.ensureWorld(forestWorld, string(storage.FormatChunks32h))
	for _, command := range [][]string{{"flatten", "--height", "70"}, {"raise", "--by", "5"}, {"smooth"}} {
		editTimer := b.newCommandTimer(append([]string{cliPath, command[0], b.ensureWorld(forestWorld), "--dry-run"}, command[1:]...)...)
		b.results.printRatioRow(fmt.Sprintf("`%s` of 4,096 chunks, dry run", command[0]), "`cat`", measureInterleaved(roundCount, editTimer, b.newCommandTimer("cat", terrainPath)), 25)
	}
	copyTimer := b.newCommandTimer("dd", "if="+terrainPath, "of="+b.getPath("out"), "bs=1M", "conv=fsync")
	// Copy times vary by up to 3×, and a slow baseline would understate the ratio, so take the minimum of three.
	syncedCopyTimer := func() time.Duration { return min(copyTimer(), copyTimer(), copyTimer()) }
	newSavedEditTimer := func(args ...string) func() time.Duration {
		return func() time.Duration {
			defer b.newCommandTimer(cliPath, "restore", b.ensureWorld(forestWorld))()
			return b.newCommandTimer(append([]string{cliPath, args[0], b.ensureWorld(forestWorld)}, args[1:]...)...)()
		}
	}
	b.results.printRatioRow("`flatten` of 4,096 chunks, with backup and save", "synced copy", measureInterleaved(3, newSavedEditTimer("flatten", "--height", "70"), syncedCopyTimer), 4)
	b.results.printRatioRow("`climate` of 4,096 chunks, with backup and save", "synced copy", measureInterleaved(3, newSavedEditTimer("climate", "--temperature", "15", "--humidity", "1"), syncedCopyTimer), 1)
}

// measureLandscapes compares terrain generation tools with flatten on the same 1,024 chunks.
func (b *benchmark) measureLandscapes() {
	area := newCenteredArea(32)
	newDryRunTimer := func(args ...string) func() time.Duration {
		corners := fmt.Sprintf("%d,%d,%d,%d", area.Min.X, area.Min.Z, area.Max().X, area.Max().Z)
		return b.newCommandTimer(append([]string{cliPath, args[0], b.ensureWorld(forestWorld), "--area", corners, "--dry-run"}, args[1:]...)...)
	}
	for _, command := range [][]string{{"mountains", "--peak", "160"}, {"rain"}} {
		b.results.printRatioRow(fmt.Sprintf("`%s` over 1,024 chunks, dry run", command[0]), "`flatten`", measureInterleaved(5, newDryRunTimer(command...), newDryRunTimer("flatten", "--height", "70")), 3)
	}
}

func (b *benchmark) measureLargeEdits() {
	for _, testCase := range []struct {
		name, chunkCountLabel string
		maxMegabytes          int
	}{{largeRegionWorld, "16,384", 500}, {hugeRegionWorld, "65,536", 1000}} {
		b.withWorldCopy(testCase.name, func(path string) {
			b.results.printMemoryRow(fmt.Sprintf("`raise` of %s chunks of regions, saved, with undo", testCase.chunkCountLabel), b.measurePeakMemory([]string{cliPath, "raise", path, "--by", "5"}), testCase.maxMegabytes)
		})
	}
}

func (b *benchmark) withWorldCopy(name string, action func(path string)) {
	path := b.getPath("copy")
	// The copy has the identity of earlier copies, and would load the provenance that they have stored.
	b.results.recordError(errors.Join(os.RemoveAll(path), os.RemoveAll(b.getPath("home")), os.CopyFS(path, os.DirFS(b.ensureWorld(name)))))
	action(path)
	b.results.recordError(os.RemoveAll(path))
}

// measureCancellation measures the cancellation latency of each kind of edit of 16,384 chunks, at several progress
// values.
func (b *benchmark) measureCancellation() {
	const targetLatency = 250 * time.Millisecond
	terrainOptions := tools.TerrainOptions{KeepVegetation: true}
	var latencies []time.Duration
	b.withWorld(largeRegionWorld, func(w *world.World) {
		allChunks := tools.SelectChunks(w.Chunks())
		for _, op := range []tools.Operation{
			tools.Raise{Offset: -25, TerrainOptions: terrainOptions}, tools.Erode{IterationCount: 16, TerrainOptions: terrainOptions}, tools.Climate{Temperature: new(0), Snow: true},
			tools.Flood{Level: 75}, tools.PlantTrees{Density: 100, Seed: 1}, tools.Fill{Block: voxel.NewMix(voxel.Bricks.Cell()), Heights: tools.Range{Low: 60, High: 90}},
		} {
			for _, percent := range []int{10, 89, 93} {
				latencies = append(latencies, b.measureCancelLatency(percent, w, op, allChunks))
			}
		}
	})
	maxLatency := getPercentile(latencies, 1)
	b.results.printRow("Cancelling an edit of 16,384 chunks, slowest of "+strconv.Itoa(len(latencies)), formatMilliseconds(maxLatency), "", "median "+formatMilliseconds(getPercentile(latencies, 0.5)), "at most "+formatMilliseconds(targetLatency), maxLatency <= targetLatency)
}

// measureCancelLatency applies op, cancels it shortly after its progress reaches percent, and returns the time
// until it stops. The delay avoids sampling only the instants of a progress report.
func (b *benchmark) measureCancelLatency(percent int, w *world.World, op tools.Operation, selection tools.Selection) time.Duration {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	cancelTime, isScheduled := make(chan time.Time, 1), false
	_, err := tools.Apply(ctx, w, op, selection, tools.Options{Progress: func(done, total int) {
		if !isScheduled && 100*done >= percent*total {
			isScheduled = true
			time.AfterFunc(time.Duration(percent)*20*time.Microsecond, func() {
				cancelTime <- time.Now()
				cancel()
			})
		}
	}})
	if !errors.Is(err, context.Canceled) {
		b.results.recordError(errors.Join(err, fmt.Errorf("%s was not canceled at %d%%", op.Name(), percent)))
		return 0
	}
	return time.Since(<-cancelTime)
}
