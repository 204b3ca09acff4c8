package main

import (
	"fmt"
	"os"
	"time"

	"terrace/voxel"
)

// measureMinecraft compares Bedrock export and both imports with a Java export of the same chunks.
func (b *benchmark) measureMinecraft() {
	const roundCount, maxGrowthMegabytes = 3, 8 // maxGrowthMegabytes allows for garbage collector timing
	javaPath, bedrockPath := b.getPath("java"), b.getPath("bedrock.mcworld")
	getExportArgs := func(format, path string, area voxel.Area) []string {
		return []string{cliPath, "export", b.ensureWorld(largeWorld), "--format", format, "--y-offset", "-2", "--area", area.String(), "--out", path, "--force"}
	}
	getImportArgs := func(path string) []string {
		return []string{cliPath, "import", path, "--seed", fmt.Sprint(worldSeed), "--out", b.getPath("out")}
	}
	newCleanTimer := func(path string, args []string) func() time.Duration {
		commandTimer := b.newCommandTimer(args...)
		return func() time.Duration {
			b.results.recordError(os.RemoveAll(path))
			return commandTimer()
		}
	}
	var smallPeaks, largePeaks [3]int
	for _, testCase := range []struct {
		sideChunks int
		peaks      *[3]int
	}{{40, &smallPeaks}, {128, &largePeaks}} {
		b.newCommandTimer(getExportArgs("world", javaPath, newCenteredArea(testCase.sideChunks))...)()
		*testCase.peaks = [3]int{b.measurePeakMemory(getExportArgs("mcworld", bedrockPath, newCenteredArea(testCase.sideChunks))), b.measurePeakMemory(getImportArgs(javaPath)), b.measurePeakMemory(getImportArgs(bedrockPath))}
	}
	baselineTimer := newCleanTimer(javaPath, getExportArgs("world", javaPath, newCenteredArea(128)))
	for i, testCase := range []struct {
		name string
		args []string
	}{{"`export --format mcworld`", getExportArgs("mcworld", bedrockPath, newCenteredArea(128))}, {"`import` from Java", getImportArgs(javaPath)}, {"`import` from Bedrock", getImportArgs(bedrockPath)}} {
		b.results.printRatioRow(testCase.name+", 16,384 chunks", "Java export", measureInterleaved(roundCount, b.newCommandTimer(testCase.args...), baselineTimer), 2)
		b.results.printRow("Private memory, "+testCase.name, fmt.Sprint(largePeaks[i], " MB"), fmt.Sprint("1,600 chunks: ", smallPeaks[i], " MB"), "", "no growth", largePeaks[i] <= smallPeaks[i]+maxGrowthMegabytes)
	}
}
