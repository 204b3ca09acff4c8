package workspace

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/landscape"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/world"
)

// Planner previews and applies the tools that have a spec.PlanInput.
type Planner struct {
	// Plan is the current preview. If it is nil because planning failed, Problem holds the reason.
	Plan    *landscape.Plan
	Problem message.Text

	ws        *Workspace
	tool      *spec.Tool // nil unless the active tool has a preview
	polylines map[*spec.Tool]*Polyline
	// previewKey encodes all inputs of the current or pending preview.
	previewKey      string
	scheduler       previewScheduler
	lastAppliedPlan appliedPlan
}

// appliedPlan records the input of the last applied plan, so that an undo can restore it.
type appliedPlan struct {
	historyStep int // the history step, or 0
	tool        *spec.Tool
	area        tools.Selection
	points      []voxel.BlockPos
}

// Polyline returns the control points of the active tool, or nil if it takes none.
func (p *Planner) Polyline() *Polyline {
	if p.tool == nil || p.tool.PlanInput != spec.PathInput {
		return nil
	}
	if p.polylines[p.tool] == nil {
		p.polylines[p.tool] = &Polyline{ws: p.ws}
	}
	return p.polylines[p.tool]
}

// IsReady reports whether the active tool has its input: at least two points, or a selection.
func (p *Planner) IsReady() bool {
	if polyline := p.Polyline(); polyline != nil {
		return len(polyline.Points) > 1
	}
	return p.tool != nil && p.ws.Selection.IsActive()
}

func (p *Planner) newRequest() toolRequest {
	r := p.ws.Tools.newRequest(p.tool, false)
	spec.SeedParam.Set(r.invocation.Values, spec.SeedParam.Get(p.ws.Tools.Values(p.tool)))
	if polyline := p.Polyline(); polyline != nil {
		r.invocation.ControlPoints = polyline.Columns()
	}
	return r
}

// Update sets the active tool, which may be nil, and schedules a new preview if previewKey has changed. It is
// inexpensive otherwise.
func (p *Planner) Update(tool *spec.Tool) {
	const debounceDelay = 80 * time.Millisecond // a slider or a drag calls Update many times per second
	if tool != nil && tool.PlanInput == 0 {
		tool = nil
	}
	if tool != p.tool || !p.IsReady() {
		p.tool, p.Plan, p.Problem, p.previewKey = tool, nil, message.Text{}, ""
		p.scheduler.cancel()
	}
	if !p.IsReady() {
		return
	}
	r, area := p.newRequest(), p.ws.Selection.Selection
	delete(r.invocation.Values, spec.PaintRadius.Key)
	key := fmt.Sprint(r.invocation.Values, r.invocation.ControlPoints, p.ws.Tools.Masks, p.ws.Tools.SavedOnly, p.ws.Selection.revision, p.ws.editCount)
	if key == p.previewKey {
		return
	}
	p.previewKey = key
	p.scheduler.schedule(p.ws.Runner, debounceDelay, func(ctx context.Context) func() { return p.computePreview(ctx, r, area) })
}

// computePreview runs on the worker, and returns the function that shows its result.
func (p *Planner) computePreview(ctx context.Context, r toolRequest, area tools.Selection) func() {
	var plan *landscape.Plan
	op, err := r.action.Build(r.invocation)
	if err == nil {
		plan, err = tools.PreviewPlan(ctx, r.invocation.World, op, area, r.options)
	}
	return func() {
		switch {
		case err != nil:
			p.Plan, p.Problem = nil, message.FromError(err)
		case plan.Bounds().Empty():
			p.Plan, p.Problem = nil, message.New(r.action.NoChangeHint)
		default:
			p.Plan, p.Problem = plan, message.Text{}
		}
		p.ws.emit(OverlayChanged{})
	}
}

// RandomizeSeed sets a new random seed for the active tool.
func (p *Planner) RandomizeSeed() {
	spec.SeedParam.Set(p.ws.Tools.Values(p.tool), rand.N(1<<20))
	p.ws.emit(OverlayChanged{})
}

// Apply applies the plan as a task, and clears its input if it changed the world.
func (p *Planner) Apply() {
	r, planInput := p.newRequest(), appliedPlan{tool: p.tool, area: p.ws.Selection.Selection}
	polyline := p.Polyline()
	if polyline != nil {
		planInput.points = polyline.Points
	}
	p.scheduler.cancel()
	RunTask(p.ws.Runner, message.New(p.tool.Name), func(ctx context.Context, progress world.Progress) (tools.Result, error) {
		op, err := r.action.Build(r.invocation)
		if err != nil {
			return tools.Result{}, err
		}
		r.options.Progress = progress
		return tools.Apply(ctx, p.ws.World, op, planInput.area, r.options)
	}, func(result tools.Result) {
		if result.ChunkCount > 0 {
			_, planInput.historyStep = p.ws.World.History()
			p.Clear()
		}
		p.ws.reportResult(result, message.New(r.action.NoChangeHint))
		p.lastAppliedPlan = planInput
	}, nil)
	p.previewKey = "" // recompute the preview if the task fails
}

// Clear removes the input of the active tool: its points or the selection.
func (p *Planner) Clear() {
	if polyline := p.Polyline(); polyline != nil {
		polyline.undoStack = nil
		polyline.setPoints(nil)
	} else {
		p.ws.Selection.Clear()
	}
}

// syncWithHistory restores the input of an undone plan, unless the user has changed the tool or entered new input.
func (p *Planner) syncWithHistory() {
	_, appliedCount := p.ws.World.History()
	if appliedCount >= p.lastAppliedPlan.historyStep || p.tool != p.lastAppliedPlan.tool || p.IsReady() {
		return
	}
	if polyline := p.Polyline(); polyline != nil {
		polyline.setPoints(p.lastAppliedPlan.points)
	} else {
		p.ws.Selection.Set(p.lastAppliedPlan.area)
	}
	p.lastAppliedPlan = appliedPlan{}
}
