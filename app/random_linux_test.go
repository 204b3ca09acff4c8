package app

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"terrace/app/panels"
	"terrace/dev/samples"
	"terrace/dev/uidriver"
	"terrace/dev/worldtest"
	"terrace/internal/translate"
)

var (
	randomEventCount = flag.Int("random.events", 0, "minimum number of random events; 0 visits each dialog once")
	randomSeed       = flag.Uint64("random.seed", 1, "seed of the random events")
	randomLanguage   = flag.String("random.language", translate.English, "language of the window")
	randomLayout     = flag.String("random.layout", "us", "XKB keyboard layout")
	randomScenario   = flag.String("random.scenario", "", "run only the scenarios whose name contains this, and skip the coverage check")
)

// randomRun is a sequence of episodes, each of which sets up a scenario and then sends random events. The seed
// determines the events, but not their interleaving with background work.
type randomRun struct {
	eventGenerator
	isLongRun    bool
	recentEvents []string
	// randomEventCount excludes the events of sweepShortcuts.
	randomEventCount  int
	isSweeping        bool
	dialogSites       []dialogSite
	dialogEventCounts map[dialogSite]int
	viewEventCounts   map[viewMode]int
	slowestEvent      string
	slowestDuration   time.Duration
}

func TestRandomInput(t *testing.T) {
	run := &randomRun{isLongRun: *randomEventCount > 0, dialogSites: findDialogSites(t), dialogEventCounts: map[dialogSite]int{}, viewEventCounts: map[viewMode]int{}}
	r := newRemoteWindow(t, *randomLanguage, *randomLayout)
	run.eventGenerator = eventGenerator{window: r, onEvent: run.recordEvent}
	r.restartWindow()
	r.sendRequest(readMenus, "")
	r.requireNoError()
	for _, item := range r.state.MenuItems {
		if item.Chord != "" {
			run.menuChords = append(run.menuChords, item.Chord)
		}
	}
	startTime := time.Now()
	for roundIndex := 0; r.err == nil && (roundIndex == 0 || run.randomEventCount < *randomEventCount); roundIndex++ {
		run.runRound(roundIndex)
	}
	r.restartWindow() // also detects a failure at the end of the last episode
	options := fmt.Sprintf("-random.seed=%d -random.language=%s -random.layout=%s", *randomSeed, *randomLanguage, *randomLayout)
	if r.err != nil {
		t.Fatalf("%s: failure after %d random events. The last events:\n%s\n\n%v", options, run.randomEventCount, strings.Join(run.recentEvents, "\n"), r.err)
	}
	elapsed := time.Since(startTime)
	t.Logf("%s: %d random events in %v, %.0f per second", options,
		run.randomEventCount, elapsed.Round(time.Second), float64(run.randomEventCount)/elapsed.Seconds())
	t.Logf("slowest event: %v for %s", run.slowestDuration.Round(time.Millisecond), run.slowestEvent)
	if *randomScenario == "" {
		run.checkCoverage(t)
	}
}

// runRound runs each scenario in random order. After round 0 it stops as soon as -random.events is reached.
func (run *randomRun) runRound(roundIndex int) {
	scenarios := slices.Concat(dialogScenarios, viewScenarios)
	if run.isLongRun {
		scenarios = append(scenarios, slices.Repeat(viewScenarios, 5)...)
	}
	scenarios = slices.DeleteFunc(scenarios, func(s scenario) bool { return !strings.Contains(s.name, *randomScenario) })
	if len(scenarios) == 0 {
		run.window.t.Fatalf("no scenario has %q in its name", *randomScenario)
	}
	orderRandom := rand.New(rand.NewPCG(*randomSeed, uint64(roundIndex)))
	orderRandom.Shuffle(len(scenarios), func(i, j int) { scenarios[i], scenarios[j] = scenarios[j], scenarios[i] })
	for index, s := range scenarios {
		if roundIndex > 0 && run.randomEventCount >= *randomEventCount || run.window.err != nil {
			return
		}
		run.random = rand.New(rand.NewPCG(orderRandom.Uint64(), 0)) // one generator per episode, so that timing in one episode does not affect the events of the next
		run.runEpisode(s, roundIndex == 0)
		// Restart the process periodically to bound its memory: Fyne's caches retain a closed world's views for
		// over a minute, and a run opens a world every second.
		const episodesPerProcess = 16
		if (index+1)%episodesPerProcess == 0 {
			run.window.quitProcess()
		}
		if errors.Is(run.window.err, errQuit) {
			run.window.restartWindow()
		}
	}
}

func (run *randomRun) runEpisode(s scenario, withSweep bool) {
	r := run.window
	run.setUpScenario(s)
	startsInDialog := r.state.DialogCount > 0
	eventCount := 10
	switch {
	case run.isLongRun && !startsInDialog:
		eventCount = 400
	case run.isLongRun:
		eventCount = 180
	case !startsInDialog:
		eventCount = 50
	}
	run.burstPercent, run.inBurst = 0, false
	if withSweep {
		run.sweepShortcuts()
	}
	run.burstPercent = 80
	for endEventCount := run.randomEventCount + eventCount; r.err == nil && run.randomEventCount < endEventCount; {
		run.keepDialogOpen = startsInDialog && r.state.DialogCount > 0 && endEventCount-run.randomEventCount > eventCount/3
		startTime := time.Now()
		run.sendRandomEvent()
		if duration := time.Since(startTime); duration > run.slowestDuration && r.err == nil {
			run.slowestDuration, run.slowestEvent = duration, s.name+": "+run.recentEvents[len(run.recentEvents)-1]
		}
		run.waitBrieflyForTask()
	}
}

func (run *randomRun) setUpScenario(s scenario) {
	r := run.window
	r.restartWindow()
	worldName := s.worldName
	if worldName == anyWorld {
		worldName = run.pickWorld()
	}
	if r.err != nil {
		return
	}
	run.addToHistory(fmt.Sprintf("--- scenario %q in the world %q", s.name, worldName))
	if worldName != "" {
		r.openFixture(worldName)
	}
	s.setUp(r)
	r.sendRequest(awaitFrame, "")
	if r.err == nil && r.state.WorldOpen && r.state.DialogCount == 0 && !strings.HasPrefix(s.name, toolScenarioPrefix) {
		tool := pickOne(&run.eventGenerator, panels.ListTools(nil))
		run.addToHistory("choose the tool " + tool.ID)
		entry := panels.FindEntry(tool.ID)
		labels := []string{entry.Name}
		if tool.ID != entry.Tools[0].ID {
			labels = append(labels, tool.Name)
		}
		for _, label := range labels {
			r.clickAt(r.findControl("the button "+label, func(c control) bool { return c.Kind == otherControl && c.Text == label }).getCenter())
			r.sendRequest(awaitFrame, "")
		}
	}
}

// pickWorld selects a fixture. In a long run with TERRACE_SAMPLES set, the candidates include a world that has a
// player.
func (run *randomRun) pickWorld() string {
	const playedWorld = "Played"
	r := run.window
	if !run.isLongRun {
		return islandWorld
	}
	if os.Getenv("TERRACE_SAMPLES") != "" && run.rollPercent(15) {
		worldtest.Must(r.t, os.CopyFS(r.getPath("home", playedWorld), os.DirFS(samples.GetPath(r.t, "played/game24"))))
		return playedWorld
	}
	return pickOne(&run.eventGenerator, []string{islandWorld, islandWorld, hillsWorld, oldWorld, legacyWorld})
}

// sweepShortcuts presses every shortcut in each text box of a dialog, and then with no text box focused. In a
// panel, where most shortcuts would open a dialog, it presses only editingChords.
func (run *randomRun) sweepShortcuts() {
	r := run.window
	run.isSweeping = true
	defer func() { run.isSweeping = false }()
	chords := slices.Clone(editingChords)
	if r.state.DialogCount > 0 {
		chords = append(chords, run.menuChords...)
	}
	sendAll := func() {
		run.sendEvent("press "+strings.Join(chords, " "), func(input *uidriver.Injector) {
			for _, chord := range chords {
				input.PressChord(chord)
			}
		})
	}
	for _, box := range r.listControls(textBox) {
		run.sendEvent("click the text box at "+run.describePosition(box.getCenter()), func(input *uidriver.Injector) {
			input.MovePointer(box.getCenter())
			input.ClickButton(uidriver.LeftButton)
		})
		sendAll()
		run.sendChord("ctrl+a")
		run.sendEvent("restore the text", func(input *uidriver.Injector) {
			input.PressChord("BackSpace")
			input.TypeText(box.Text)
		})
	}
	if r.state.DialogCount > 0 {
		run.sendClick(image.Pt(1, 1), uidriver.LeftButton, 1) // outside the dialog
		sendAll()
	}
}

// waitBrieflyForTask waits up to 200 ms for a running task and then cancels it, so that few events are sent while
// input is blocked. It does nothing during a burst, and in 25% of the other calls.
func (run *randomRun) waitBrieflyForTask() {
	r := run.window
	if run.inBurst || run.rollPercent(25) {
		return
	}
	deadline := time.Now().Add(200 * time.Millisecond)
	for r.err == nil && r.state.TaskRunning && time.Now().Before(deadline) {
		time.Sleep(2 * time.Millisecond)
		r.sendRequest(readState, "")
	}
	if r.state.TaskRunning {
		run.sendChord("Escape")
	}
}

func (run *randomRun) addToHistory(description string) {
	const historyLength = 60
	run.recentEvents = append(run.recentEvents[max(len(run.recentEvents)-historyLength+1, 0):], description)
}

func (run *randomRun) recordEvent(description string) {
	state := run.window.state
	sites := matchDialogSites(run.dialogSites, state.DialogCallers)
	location := "start screen"
	if len(sites) > 0 {
		location = sites[len(sites)-1].functionName
	} else if state.WorldOpen {
		location = fmt.Sprintf("view %d, %s", state.Mode, state.Tool)
	}
	run.addToHistory("[" + location + "] " + description)
	if run.isSweeping {
		return
	}
	run.randomEventCount++
	if run.inBurst {
		return
	}
	for _, site := range sites {
		run.dialogEventCounts[site]++
	}
	if state.WorldOpen && state.DialogCount == 0 {
		run.viewEventCounts[state.Mode]++
	}
}

// checkCoverage fails the test if a dialog site or view mode received no random event. An event counts for a
// dialog only if that was known to be topmost.
func (run *randomRun) checkCoverage(t *testing.T) {
	for _, site := range run.dialogSites {
		if run.dialogEventCounts[site] == 0 {
			t.Errorf("no random event reached the dialog at %v: add a scenario that opens it to dialogScenarios", site)
		}
	}
	for _, mode := range []viewMode{modeMap, mode3D, modeSplit} {
		if run.viewEventCounts[mode] == 0 {
			t.Errorf("no random event reached view mode %d", mode)
		}
	}
	leastVisitedSite := slices.MinFunc(run.dialogSites, func(a, b dialogSite) int { return cmp.Compare(run.dialogEventCounts[a], run.dialogEventCounts[b]) })
	t.Logf("reached %d of %d dialogs, with the fewest events (%d) at %v; events on the map: %d, in 3D: %d, in both: %d",
		len(run.dialogEventCounts), len(run.dialogSites), run.dialogEventCounts[leastVisitedSite], leastVisitedSite,
		run.viewEventCounts[modeMap], run.viewEventCounts[mode3D], run.viewEventCounts[modeSplit])
}
