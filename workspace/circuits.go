package workspace

import (
	"context"
	"slices"

	"terrace/analysis/circuit"
	"terrace/internal/message"
	"terrace/render/diagram"
	"terrace/render/geom"
	"terrace/tools"
	"terrace/tools/circuits"
	"terrace/voxel"
	"terrace/world"
)

// CircuitController shows the circuits of the selection or, if there is none, of the world, and edits their parts.
type CircuitController struct {
	// Playback is nil until the circuits have been read, and after an error.
	Playback *Playback
	// Err is the reason why the circuits could not be read.
	Err error
	// Selection is resolved from target whenever Playback is replaced.
	Selection diagram.Selection

	ws *Workspace
	// reader belongs to the worker.
	reader    *circuits.Reader
	request   circuitRequest
	scheduler previewScheduler
	target    *diagram.Target
}

// circuitRequest identifies the inputs of a read. It is zero while the controller is inactive.
type circuitRequest struct {
	isActive                     bool
	editCount, selectionRevision int
}

// Update reads the circuits in the background if they are stale, and then emits [SettingsChanged]. Unless isActive is
// true, it stops and releases them.
func (c *CircuitController) Update(isActive bool) {
	var request circuitRequest
	if isActive {
		request = circuitRequest{true, c.ws.editCount, c.ws.Selection.revision}
	}
	if request == c.request {
		return
	}
	c.request = request
	if isActive {
		c.startReading()
	} else {
		c.scheduler.cancel()
		c.target = nil
		c.setPlayback(nil, nil)
	}
}

// Restart returns the circuits to the state in which the game would load them.
func (c *CircuitController) Restart() { c.startReading() }

func (c *CircuitController) startReading() {
	if c.reader == nil {
		c.reader = circuits.NewReader(c.ws.World)
		c.ws.WatchChunks(c.reader.Invalidate)
	}
	if c.Playback != nil {
		c.Playback.stopTimer()
	}
	selection := c.ws.Selection.Selection
	c.scheduler.schedule(c.ws.Runner, 0, func(ctx context.Context) func() {
		var playback *Playback
		layout, err := c.reader.ReadLayout(ctx, selection)
		if err == nil {
			playback = newPlayback(c.ws, circuit.New(layout))
		}
		return func() {
			c.setPlayback(playback, err)
			c.ws.emit(SettingsChanged{})
		}
	})
}

func (c *CircuitController) setPlayback(playback *Playback, err error) {
	if c.Playback != nil {
		c.Playback.stopTimer()
	}
	c.Playback, c.Err = playback, err
	c.resolveSelection()
}

func (c *CircuitController) resolveSelection() {
	c.Selection = diagram.Selection{}
	if c.target == nil || c.Playback == nil {
		return
	}
	loadedCircuit := c.Playback.Circuit
	if partIndex, isPart := loadedCircuit.FindPart(c.target.Pos); isPart {
		c.Selection.Part = &loadedCircuit.Parts[partIndex]
		for _, link := range c.Selection.Part.Links {
			if link.NetIndex >= 0 && !slices.Contains(c.Selection.NetIndices, link.NetIndex) {
				c.Selection.NetIndices = append(c.Selection.NetIndices, link.NetIndex)
			}
		}
	} else if netIndex, isNet := loadedCircuit.FindNet(c.target.Pos, c.target.Face); isNet {
		c.Selection.NetIndices = []int{netIndex}
	}
}

// HasSelection reports whether a part or a net is selected.
func (c *CircuitController) HasSelection() bool {
	return c.Selection.Part != nil || len(c.Selection.NetIndices) > 0
}

// Select selects target, or nothing if it is nil.
func (c *CircuitController) Select(target *diagram.Target) {
	c.target = target
	c.resolveSelection()
	c.ws.emit(SettingsChanged{})
}

// GetDiagram returns what the views draw up to the height maxY, or nil.
func (c *CircuitController) GetDiagram(maxY int) *diagram.Diagram {
	if c.Playback == nil {
		return nil
	}
	d := &diagram.Diagram{Circuit: c.Playback.Circuit, Selection: c.Selection, Palette: c.ws.World.Palette(), MaxY: maxY}
	if c.Playback.IsStarted() {
		d.Simulator = c.Playback.Simulator
	}
	return d
}

// StartClick returns the click that selects what is at pointer, up to the height maxY. In a running circuit it also
// operates a switch or a button.
func (c *CircuitController) StartClick(pointer Pointer, maxY int) Gesture {
	return clickGesture(func() {
		target := c.findTarget(pointer, maxY)
		if target != nil && c.Playback.IsStarted() {
			c.Playback.Simulator.Operate(target.Pos)
		}
		c.Select(target)
	})
}

// findTarget returns the part under pointer, or else what the diagram has there, or nil.
func (c *CircuitController) findTarget(pointer Pointer, maxY int) *diagram.Target {
	d := c.GetDiagram(maxY)
	if d == nil {
		return nil
	}
	ray := geom.Ray{Origin: geom.CellCenter(pointer.Column.At(voxel.MaxHeight)), Direction: geom.Vec{0, -1, 0}}
	if pointer.IsFrom3DView() {
		ray = geom.Ray{Origin: pointer.Ray.Origin, Direction: pointer.Ray.Direction.Normalize()}
		if _, isPart := d.Circuit.FindPart(pointer.pos()); isPart && !pointer.Missed {
			return &diagram.Target{Pos: pointer.pos()}
		}
	}
	if target, isFound := d.Pick(ray); isFound {
		return &target
	}
	return nil
}

// ConfigurePart replaces the data of the part at pos with that of the canonical cell, as one undo step.
func (c *CircuitController) ConfigurePart(pos voxel.BlockPos, cell voxel.Cell) {
	op := tools.ConfigurePart{Pos: pos, Cell: cell}
	RunTask(c.ws.Runner, message.New(op.Name()), func(ctx context.Context, _ world.Progress) (tools.Result, error) {
		return op.Apply(ctx, c.ws.World)
	}, func(result tools.Result) {
		result.AcceptRemovedBuilds(1)
		c.ws.reportResult(result, message.Text{})
	}, nil)
}
