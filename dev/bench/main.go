// Command bench measures performance against the targets, and prints the table in docs/performance.md. Each row is
// measured with its baseline in the same run, with a warm cache. Run it on Linux from the module root, with "make
// bench". Each world is built when a group first needs it; all of them take 12 GB of disk space.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/pprof"
	"slices"
	"time"

	"terrace/internal/program"
)

// config holds the values of the flags.
type config struct {
	dir, profilePath       string
	groupFilter, rowFilter string
	baselinePath           string // an older terrace-cli, or ""
	// sideChunks and seed describe the generated world. roundCount is the number of runs of a command on it.
	sideChunks, seed, roundCount int
}

// benchmark is the state of one run.
type benchmark struct {
	config
	rowPattern *regexp.Regexp
	recipes    map[string]worldRecipe // by name
	results    resultTable
}

// resultTable prints Markdown rows until an error is recorded.
type resultTable struct {
	err error // the first recorded error
}

func main() {
	var c config
	flag.StringVar(&c.dir, "keep", "", "build the worlds in this `directory`, or reuse existing ones, and keep them after the run")
	flag.StringVar(&c.groupFilter, "only", "", "run only the groups that match this `pattern`")
	flag.StringVar(&c.rowFilter, "rows", "", "in the groups commands, speedup and brush, run only the rows whose label matches this `pattern`")
	flag.StringVar(&c.baselinePath, "baseline", "", "in the group speedup, compare with the terrace-cli at this `path`")
	flag.IntVar(&c.sideChunks, "side", 64, "the side length in `chunks` of the world of the groups commands and speedup")
	flag.IntVar(&c.seed, "seed", 12345, "the seed of that world")
	flag.IntVar(&c.roundCount, "rounds", 3, "the `number` of timed runs of each command on that world")
	flag.StringVar(&c.profilePath, "cpuprofile", "", "write a profile of the work done in this process to a `file`")
	flag.Parse()
	if err := runBenchmarks(c); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func runBenchmarks(c config) (err error) {
	groupPattern, groupErr := regexp.Compile(c.groupFilter)
	rowPattern, rowErr := regexp.Compile(c.rowFilter)
	if err := errors.Join(groupErr, rowErr); err != nil {
		return err
	}
	if c.sideChunks < minSideChunks || c.roundCount < 1 {
		return fmt.Errorf("-side is %d and -rounds is %d, expected at least %d and 1", c.sideChunks, c.roundCount, minSideChunks)
	}
	if c.dir == "" {
		if c.dir, err = os.MkdirTemp("", "terrace-bench"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(c.dir)) }()
	}
	b := &benchmark{config: c, rowPattern: rowPattern, recipes: listWoodedWorlds()}
	b.results.recordError(os.Setenv("TERRACE_HOME", b.getPath("home")))
	program.ConfigureGC() // the same garbage collector settings as the application
	if c.profilePath != "" {
		file, err := os.Create(c.profilePath)
		if err != nil {
			return err
		}
		b.results.recordError(pprof.StartCPUProfile(file))
		defer pprof.StopCPUProfile()
	}
	if os.Getenv(noOpDriverVariable) == "" { // the child process of measure3D appends rows to its parent's table
		fmt.Printf("%d cores, %s\n\n| Work | Measured | Baseline | Result | Target | Met |\n|---|---|---|---|---|---|\n", runtime.NumCPU(), runtime.Version())
	}
	for _, group := range []struct {
		name    string
		measure func()
	}{
		{"reading", b.measureReading}, {"export", b.measureExport}, {"minecraft", b.measureMinecraft}, {"save", b.measureSaving}, {"window", b.measureWindow}, {"brush", b.measureBrushes},
		{"frames", b.measureFrames}, {"space", b.measure3D}, {"predicted", b.measurePrediction}, {"editing", b.measureEditing}, {"landscapes", b.measureLandscapes},
		{"cancel", b.measureCancellation}, {"archive", b.measureArchive},
		{"project", b.measureLargeProject}, {"large", b.measureLargeEdits}, {"memory", b.measureMemory}, {"scale", b.measureScaling},
		{"artwork", b.measureArtwork}, {"circuits", b.measureCircuits}, {"commands", b.measureCommands}, {"speedup", b.measureSpeedups},
	} {
		if groupPattern.MatchString(group.name) && b.results.err == nil {
			group.measure()
		}
	}
	return b.results.err
}

func (b *benchmark) getPath(elem ...string) string {
	return filepath.Join(append([]string{b.dir}, elem...)...)
}

func (t *resultTable) recordError(err error) {
	if t.err == nil {
		t.err = err
	}
}

func (t *resultTable) printRow(label, measurement, baseline, result, target string, isTargetMet bool) {
	if t.err == nil {
		fmt.Printf("| %s | %s | %s | %s | %s | %s |\n", label, measurement, baseline, result, target, map[bool]string{true: "yes", false: "**no**"}[isTargetMet])
	}
}

// printValueRow prints a row that has no target.
func (t *resultTable) printValueRow(label, measurement string) {
	if t.err == nil {
		fmt.Printf("| %s | %s |  |  | none |  |\n", label, measurement)
	}
}

func formatMilliseconds(d time.Duration) string {
	if d < 100*time.Millisecond {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%d ms", d.Milliseconds())
}

// printRatioRow prints a row whose target is durations[0] / durations[1] <= maxRatio.
func (t *resultTable) printRatioRow(label, baselineName string, durations [2]time.Duration, maxRatio float64) {
	ratio := durations[0].Seconds() / durations[1].Seconds()
	t.printRow(label, formatMilliseconds(durations[0]), baselineName+": "+formatMilliseconds(durations[1]), fmt.Sprintf("%.2f×", ratio), fmt.Sprintf("at most %g×", maxRatio), ratio <= maxRatio)
}

func measureDuration(work func()) time.Duration {
	start := time.Now()
	work()
	return time.Since(start)
}

func getPercentile(durations []time.Duration, fraction float64) time.Duration {
	slices.Sort(durations)
	return durations[int(fraction*float64(len(durations)-1)+0.5)]
}

// measureInterleaved runs work and baseline alternately, so that both are exposed to the same noise. It discards
// one warm-up round and returns their median durations.
func measureInterleaved(roundCount int, work, baseline func() time.Duration) [2]time.Duration {
	var durations [2][]time.Duration
	for range roundCount + 1 {
		durations[0] = append(durations[0], work())
		durations[1] = append(durations[1], baseline())
	}
	return [2]time.Duration{getPercentile(durations[0][1:], 0.5), getPercentile(durations[1][1:], 0.5)}
}
