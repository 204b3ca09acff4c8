package workspace

import (
	"time"

	"terrace/analysis/circuit"
	"terrace/voxel/electric"
)

// Playback runs a circuit at the speed of the game, on the UI thread. It changes no world.
type Playback struct {
	Circuit   *circuit.Circuit
	Simulator *circuit.Simulator
	// RecentNotes has the last few notes, oldest first.
	RecentNotes []circuit.Note

	ws *Workspace
	// timer is nil while paused.
	timer *time.Timer
	// lastStepTime is when the last step was due.
	lastStepTime time.Time
}

func newPlayback(ws *Workspace, c *circuit.Circuit) *Playback {
	const maxNoteCount = 6
	p := &Playback{Circuit: c, Simulator: circuit.NewSimulator(c, circuit.Options{}), ws: ws}
	p.Simulator.OnNote = func(note circuit.Note) {
		p.RecentNotes = append(p.RecentNotes[max(len(p.RecentNotes)+1-maxNoteCount, 0):], note)
	}
	return p
}

// IsStarted reports whether the circuit has left the state in which it is saved.
func (p *Playback) IsStarted() bool { return p.IsPlaying() || p.Simulator.StepCount() > 0 }

// IsPlaying reports whether steps run by themselves.
func (p *Playback) IsPlaying() bool { return p.timer != nil }

// Play runs steps until [Playback.Pause].
func (p *Playback) Play() {
	if !p.IsPlaying() {
		p.lastStepTime = time.Now()
		p.scheduleFrame()
	}
}

// Pause stops playing.
func (p *Playback) Pause() {
	p.stopTimer()
	p.ws.emit(OverlayChanged{})
}

// Step pauses, and runs one step.
func (p *Playback) Step() {
	p.Simulator.Step()
	p.Pause()
}

func (p *Playback) stopTimer() {
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
}

func (p *Playback) scheduleFrame() {
	const frameInterval = 30 * time.Millisecond
	var timer *time.Timer
	timer = p.ws.Runner.PostAfter(frameInterval, func() {
		if p.timer == timer { // a stopped timer may have posted its callback already
			p.runDueSteps()
			p.scheduleFrame()
		}
	})
	p.timer = timer
	p.ws.emit(OverlayChanged{})
}

// runDueSteps runs the steps up to now. Like the game, it slows the circuit down rather than block a frame.
func (p *Playback) runDueSteps() {
	const stepInterval, maxBacklog, maxWorkTime = time.Second / electric.StepsPerSecond, 200 * time.Millisecond, 8 * time.Millisecond
	startTime := time.Now()
	if startTime.Sub(p.lastStepTime) > maxBacklog {
		p.lastStepTime = startTime.Add(-maxBacklog)
	}
	for startTime.Sub(p.lastStepTime) >= stepInterval && time.Since(startTime) < maxWorkTime {
		p.Simulator.Step()
		p.lastStepTime = p.lastStepTime.Add(stepInterval)
	}
}
