package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
)

// Brush speeds, in blocks per step. 1 is 180 pixels per second.
const (
	heldSpeed = 0
	slowSpeed = 1
	fastSpeed = 5
)

// brushCase is a stroke with one action of a tool, at the window's default settings.
type brushCase struct {
	tool          *spec.Tool
	actionIndex   int
	radius, speed int
}

// listBrushCases returns a fast stroke of each action of each brush at both radii. A brush that accumulates is also
// dragged slowly and held still.
func listBrushCases() (cases []brushCase) {
	for _, radius := range []int{64, 128} {
		for _, tool := range slices.DeleteFunc(spec.All(), func(tool *spec.Tool) bool { return !tool.IsBrush() }) {
			for actionIndex := range tool.Actions {
				cases = append(cases, brushCase{tool, actionIndex, radius, fastSpeed})
				if tool.Accumulates {
					cases = append(cases, brushCase{tool, actionIndex, radius, slowSpeed}, brushCase{tool, actionIndex, radius, heldSpeed})
				}
			}
		}
	}
	return cases
}

func (c brushCase) formatLabel() string {
	name := c.tool.Name
	if len(c.tool.Actions) > 1 {
		name += " > " + c.tool.Actions[c.actionIndex].Label
	}
	speedLabel := map[int]string{heldSpeed: "held still", slowSpeed: "slow", fastSpeed: "fast"}[c.speed]
	return fmt.Sprintf("Radius-%d brush: %s, %s", c.radius, name, speedLabel)
}

// buildOperation returns the operation and the brush that a new user's window would apply to w.
func (c brushCase) buildOperation(w *world.World) (tools.Operation, tools.Brush, error) {
	runner, preferences := workspace.NewRunner(func(func()) {}), workspace.DefaultPreferences()
	defer runner.Shutdown()
	toolbox := workspace.New(workspace.ReadEnvironment(w), runner, &preferences, new(workspace.Clipboard)).Tools
	toolbox.Radius = c.radius
	values := toolbox.Values(c.tool)
	values[c.tool.ActionChoice().Key] = c.actionIndex
	op, err := c.tool.Action(values).Build(spec.Invocation{Values: values, World: w})
	return op, toolbox.Brush(c.tool), err
}

func (b *benchmark) measureBrushes() {
	const maxFirstDabDuration = 3 * frameDuration
	for _, c := range listBrushCases() {
		if !b.rowPattern.MatchString(c.formatLabel()) {
			continue
		}
		name := forestWorld
		if c.tool.NeedsExactTerrain {
			name = b.addGeneratedWorld(b.sideChunks)
		}
		var durations []time.Duration
		b.withHeadlessMap(name, func(w *world.World, m *headlessMap) {
			var err error
			durations, err = c.measureSteps(w, m, b.recipes[name].area.Center())
			b.results.recordError(err)
		})
		if b.results.err != nil {
			return
		}
		firstDab, p99, maxDuration := durations[0], getPercentile(durations[1:], 0.99), time.Duration(c.radius/64)*frameDuration
		b.results.printRow(c.formatLabel(), formatMilliseconds(p99)+" at the 99th percentile", "",
			"median "+formatMilliseconds(getPercentile(durations[1:], 0.5))+", first dab "+formatMilliseconds(firstDab),
			"at most "+formatMilliseconds(maxDuration)+" and "+formatMilliseconds(maxFirstDabDuration), p99 <= maxDuration && firstDab <= maxFirstDabDuration)
	}
}

// measureSteps returns the duration of the first dab and of each later step of a stroke around center, with the
// redraw of m.
func (c brushCase) measureSteps(w *world.World, m *headlessMap, center voxel.ColumnPos) (durations []time.Duration, err error) {
	const stepCount, scale, pathRadius = 200, 3, 160.0
	m.drawFrame(center, scale)
	m.waitForTiles(true)
	op, brush, err := c.buildOperation(w)
	if err != nil {
		return nil, err
	}
	tools.PrepareStroke(context.Background(), w, brush, center.Add(pathRadius, 0)) // as the window does under a resting brush
	stroke, err := tools.NewStroke(context.Background(), w, op, brush, tools.Options{})
	if err != nil {
		return nil, err
	}
	for i := range stepCount + 1 { // follow an ellipse that stays within the viewport
		sin, cos := math.Sincos(float64(i*c.speed) / pathRadius)
		pos := center.Add(int(pathRadius*cos), int(pathRadius*sin*0.7))
		durations = append(durations, measureDuration(func() {
			if c.speed == heldSpeed && i > 0 {
				stroke.Repeat()
			} else {
				stroke.MoveTo(pos)
			}
			m.waitForTiles(true)
			m.drawFrame(center, scale)
		}))
	}
	_, err = stroke.End()
	return durations, err
}
