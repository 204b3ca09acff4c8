package main

import (
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// minSideChunks is the smallest value of -side at which every workload has something to do on the small world.
const minSideChunks = 12

// getWorkloadArgs returns the command that runs w on the world name, with the terrace-cli at executable.
func (b *benchmark) getWorkloadArgs(executable string, w workload, name string) []string {
	return append([]string{executable}, b.expandArgs(w, name, b.getPath("out"))...)
}

// measureCommands times each workload on the generated world and on one with a tenth of its chunks.
func (b *benchmark) measureCommands() {
	const maxGrowth = 1.2 // of the time per chunk
	workloads := listWorkloads()
	b.results.recordError(checkCommandCoverage(workloads))
	largeName, smallName := b.addGeneratedWorld(b.sideChunks), b.addGeneratedWorld(int(math.Round(float64(b.sideChunks)/math.Sqrt(10))))
	largeCount, smallCount := b.recipes[largeName].area.ChunkCount(), b.recipes[smallName].area.ChunkCount()
	inflateTimer := b.newInflateTimer(largeName)
	inflateDuration := min(inflateTimer(), inflateTimer(), inflateTimer())
	b.measureWorkloads(workloads, func(w workload) {
		durations := measureInterleaved(b.roundCount, b.newCommandTimer(b.getWorkloadArgs(cliPath, w, largeName)...), b.newCommandTimer(b.getWorkloadArgs(cliPath, w, smallName)...))
		growth, growthLimit := durations[0].Seconds()/durations[1].Seconds(), maxGrowth*float64(largeCount)/float64(smallCount)
		b.results.printRow(fmt.Sprintf("`%s`, %d chunks", w.label, largeCount), formatMilliseconds(durations[0]),
			fmt.Sprintf("%d chunks: %s; inflating: %s", smallCount, formatMilliseconds(durations[1]), formatMilliseconds(inflateDuration)),
			fmt.Sprintf("%.1f×; %.1f×", growth, durations[0].Seconds()/inflateDuration.Seconds()), fmt.Sprintf("at most %.0f× the small world", growthLimit), growth <= growthLimit)
	})
}

// measureWorkloads calls measure for each of workloads that b.rowPattern selects. A command may refuse the terrain of
// some seeds, so the errors are recorded only after the last one.
func (b *benchmark) measureWorkloads(workloads []workload, measure func(workload)) {
	if b.results.err != nil {
		return
	}
	var errs []error
	for _, w := range workloads {
		if b.rowPattern.MatchString(w.label) {
			measure(w)
			errs, b.results.err = append(errs, b.results.err), nil
		}
	}
	b.results.recordError(errors.Join(errs...))
}

// checkCommandCoverage returns an error if terrace-cli has a command that is neither in workloads nor in
// untimedCommands.
func checkCommandCoverage(workloads []workload) error {
	completions, err := exec.Command(cliPath, "__complete", "").Output()
	for line := range strings.Lines(string(completions)) {
		name, _, isCommand := strings.Cut(line, "\t")
		hasWorkload := slices.ContainsFunc(workloads, func(w workload) bool { return getCommandName(w.commandLine) == name })
		if isCommand && !hasWorkload && !slices.Contains(untimedCommands, name) {
			err = errors.Join(err, fmt.Errorf("the command %s has no workload", name))
		}
	}
	return err
}

// speedupTargets has the required speedup over commit d3daf20, by the label of a workload.
var speedupTargets = map[string]float64{
	"flatten": 2.2, "raise": 2.2, "smooth": 2.2, "flatten below the sea": 2.5, "restore-nature": 6, "replace": 3, "fill": 3,
	"plant": 2, "trim": 2, "flood": 2, "mountains": 1.5, "rain": 1.5, "generate": 2,
	"export schem": 2.5, "export litematic": 2.5, "export world": 1.5, "export mcworld": 1.5, "import world": 2, "import mcworld": 2,
}

// measureSpeedups compares wall times with those of b.baselinePath on the generated world. It does nothing if that
// path is empty.
func (b *benchmark) measureSpeedups() {
	if b.baselinePath == "" {
		return
	}
	name := b.addGeneratedWorld(b.sideChunks)
	workloads := slices.DeleteFunc(listWorkloads(), func(w workload) bool { return speedupTargets[w.label] == 0 })
	b.measureWorkloads(workloads, func(w workload) {
		target := speedupTargets[w.label]
		args := b.getWorkloadArgs(cliPath, w, name)
		durations := measureInterleaved(b.roundCount, b.newCommandTimer(args...), b.newCommandTimer(b.getWorkloadArgs(b.baselinePath, w, name)...))
		speedup := durations[1].Seconds() / durations[0].Seconds()
		b.results.printRow(fmt.Sprintf("`%s`, %d chunks", w.label, b.recipes[name].area.ChunkCount()), fmt.Sprintf("%s, %d MB", formatMilliseconds(durations[0]), b.measurePeakMemory(args)),
			filepath.Base(b.baselinePath)+": "+formatMilliseconds(durations[1]), fmt.Sprintf("%.1f× as fast", speedup), fmt.Sprintf("at least %g×", target), speedup >= target)
	})
}
