package workspace

import (
	"context"
	"image"
	"maps"
	"math/rand/v2"

	"terrace/exchange/heightmap"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/world"
)

// Toolbox applies the tools of package spec to one world.
type Toolbox struct {
	*Preferences
	Masks Masks
	// ClipToSelection restricts brushes to the selection, if there is one.
	ClipToSelection bool
	// Image, if not nil, is the brush mask.
	Image *image.Gray
	// ConnectStrokes starts the next stroke with a straight line from the end of the previous one.
	ConnectStrokes bool

	ws         *Workspace
	strokes    map[*stroke]bool // strokes that the worker has not finished
	lastStroke *stroke          // the most recently started stroke
	// hoverScheduler computes Highlights.Affected.
	hoverScheduler previewScheduler
	// isSamplingGround is true while [Toolbox.syncGroundParams] waits for the worker.
	isSamplingGround bool
}

// Masks restricts every tool to columns with a given ground height, slope or surface block.
type Masks struct {
	ByHeight, BySlope, BySurface bool
	Height, Slope                tools.Range
	Surface                      voxel.Cell
}

// IsActive reports whether any mask is enabled.
func (m Masks) IsActive() bool { return m.ByHeight || m.BySlope || m.BySurface }

// Clear disables all masks and keeps their values.
func (m *Masks) Clear() { m.ByHeight, m.BySlope, m.BySurface = false, false, false }

// NormalizeRange returns r with Low <= High.
func NormalizeRange(r tools.Range) tools.Range {
	return tools.Range{Low: min(r.Low, r.High), High: max(r.Low, r.High)}
}

func (m Masks) toMask() (mask tools.Mask) {
	if m.ByHeight {
		mask.Height = new(NormalizeRange(m.Height))
	}
	if m.BySlope {
		mask.Slope = new(NormalizeRange(m.Slope))
	}
	if m.BySurface {
		mask.Surface = new(m.Surface.ID())
	}
	return mask
}

func newToolbox(ws *Workspace, preferences *Preferences) *Toolbox {
	const maxInitialRadius, defaultMaxSlope = 48, 30 // in blocks and in degrees
	_, maxY := tools.GroundHeightRange(ws.World)
	t := &Toolbox{Preferences: preferences, ClipToSelection: true, ws: ws, strokes: map[*stroke]bool{}}
	t.Masks = Masks{Height: tools.Range{Low: ws.Environment.GroundY, High: maxY}, Slope: tools.Range{High: defaultMaxSlope}, Surface: voxel.Grass.Cell()}
	t.Radius = min(max(t.Radius, tools.MinRadius), maxInitialRadius) // limits the size of an accidental edit with a radius from an earlier session
	for _, tool := range spec.All() {
		for _, param := range tool.Params() {
			_, isBlock := param.(spec.Block)
			if metadata := param.Metadata(); metadata.Transient && (isBlock || !metadata.Optional) {
				param.Reset(t.Values(tool), ws.Environment)
			}
		}
	}
	return t
}

// Values returns the settings of tool. The caller may modify them.
func (t *Toolbox) Values(tool *spec.Tool) spec.Values { return t.valuesByTool[tool.ID] }

// Brush returns the current brush of tool. For a nil tool it has full strength and a hard edge.
func (t *Toolbox) Brush(tool *spec.Tool) tools.Brush {
	brush := tools.Brush{Radius: t.Radius, Strength: 1, Falloff: t.Falloff}
	if t.Square {
		brush.Shape = tools.Square
	}
	switch {
	case tool == nil:
		return brush
	case tool.PlanInput == spec.AreaInput:
		return tools.Brush{Radius: spec.PaintRadius.Get(t.Values(tool)), Strength: 1}
	case t.Image != nil:
		brush.Image, brush.Shape = t.Image, tools.Square
	}
	brush.Accumulates = tool.Accumulates
	if !tool.Action(t.Values(tool)).HardEdged {
		brush.Strength = float64(spec.Strength.Get(t.Values(tool))) / 100
		brush.Softness = float64(tool.SoftEdge().Get(t.Values(tool))) / 100
	}
	return brush
}

// ResizeBrush changes the brush radius of tool, which may be nil, by a sixth and at least 1. direction is +1 or
// -1.
func (t *Toolbox) ResizeBrush(tool *spec.Tool, direction int) {
	radius := t.Brush(tool).Radius
	radius = min(max(radius+direction*max(radius/6, 1), tools.MinRadius), tools.MaxRadius)
	if tool != nil && tool.PlanInput == spec.AreaInput {
		spec.PaintRadius.Set(t.Values(tool), radius)
	} else {
		t.Radius = radius
	}
	t.ws.emit(SettingsChanged{})
}

// LoadImage reads the brush mask from path, as a task.
func (t *Toolbox) LoadImage(path string) {
	RunTask(t.ws.Runner, message.New("Reading the picture"), func(context.Context, world.Progress) (*image.Gray, error) {
		return heightmap.ReadBrushShape(path)
	}, func(img *image.Gray) {
		t.Image = img
		t.ws.emit(SettingsChanged{})
	}, nil)
}

// syncHeightParams copies the height range of the selection, if it has one, to every height parameter in the GUI.
func (t *Toolbox) syncHeightParams() {
	heights := t.ws.Selection.Heights
	for _, tool := range spec.All() {
		for _, param := range tool.Params() {
			if pairParam, ok := param.(spec.Pair); ok && pairParam.DefaultFunc != nil && heights != nil {
				pairParam.Set(t.Values(tool), heights.Low, heights.High)
			}
		}
	}
}

// syncGroundParams calls each tool's BeginStroke with [findSiteColumn] of the selection, so that its panel shows the
// value that Apply would use. At most one read is in flight, because dragging a box changes the selection at every
// mouse event.
func (t *Toolbox) syncGroundParams() {
	selection := t.ws.Selection
	if !selection.IsActive() || t.isSamplingGround {
		return
	}
	t.isSamplingGround = true
	revision := selection.revision
	area := selection.Selection
	t.ws.sampleAsync(func() Pointer { return findSiteColumn(t.ws.World, area) }, func(sample spec.ColumnSample, _ error) {
		t.isSamplingGround = false
		if selection.revision != revision {
			t.syncGroundParams()
			return
		}
		for _, tool := range spec.All() {
			if tool.BeginStroke != nil {
				tool.BeginStroke(t.Values(tool), sample, false)
			}
		}
		t.ws.emit(SettingsChanged{})
	})
}

// Pick sets the values of tool from the column under pointer.
func (t *Toolbox) Pick(tool *spec.Tool, pointer Pointer) {
	t.ws.sampleAsync(func() Pointer { return pointer }, func(sample spec.ColumnSample, err error) {
		if err != nil {
			t.ws.Runner.reportError(err)
			return
		}
		if sample.Top == 0 {
			t.ws.Notify(message.New("There is no land there to pick from."))
			return
		}
		tool.Pick(t.Values(tool), sample)
		t.ws.emit(SettingsChanged{})
	})
}

// toolRequest is a snapshot of a tool's settings that is safe to use on the worker.
type toolRequest struct {
	invocation spec.Invocation
	action     *spec.Action
	options    tools.Options
}

func (t *Toolbox) newRequest(tool *spec.Tool, isInverted bool) toolRequest {
	values := maps.Clone(t.Values(tool))
	r := toolRequest{
		invocation: spec.Invocation{Values: values, World: t.ws.World, Inverted: isInverted}, action: tool.Action(values),
		options: tools.Options{SavedOnly: t.SavedOnly, Mask: t.Masks.toMask()},
	}
	for _, param := range tool.Params() {
		if numberParam, ok := param.(spec.Number); ok && numberParam.IsSeed {
			numberParam.Set(values, rand.Int())
		}
	}
	return r
}

// newBrushRequest is newRequest with the selection as a mask if ClipToSelection is true.
func (t *Toolbox) newBrushRequest(tool *spec.Tool, isInverted bool) toolRequest {
	r := t.newRequest(tool, isInverted)
	if t.ClipToSelection && t.ws.Selection.IsActive() {
		r.options.Mask.Within, r.options.Mask.Cells = new(t.ws.Selection.Selection), t.ws.Selection.Cells
	}
	return r
}

// explainNoChange returns the most likely reason why r changed nothing at pos.
func (r toolRequest) explainNoChange(pos voxel.ColumnPos) message.Text {
	mask := r.options.Mask
	switch {
	case mask.Within != nil && !mask.Within.Contains(pos):
		return message.New("The brush works only inside the selection. Press Esc to select nothing.")
	case mask.Height != nil || mask.Slope != nil || mask.Surface != nil:
		return message.New("The limits under “Only where…” may leave out all of this land.")
	case r.invocation.Inverted:
		return message.New("The right button does the opposite, and found nothing to do. Try the left one.")
	}
	return message.New(r.action.NoChangeHint)
}

// Apply runs tool on the whole selection. Values that depend on the stroke's start come from
// [findSiteColumn].
func (t *Toolbox) Apply(tool *spec.Tool) {
	r := t.newRequest(tool, false)
	r.options.Blend, r.options.Mask.Cells = t.Blend, t.ws.Selection.Cells
	t.applyToArea(tool, r, t.ws.Selection.Selection)
}

func (t *Toolbox) applyToArea(tool *spec.Tool, r toolRequest, area tools.Selection) {
	RunTask(t.ws.Runner, message.New(tool.Name), func(ctx context.Context, progress world.Progress) (tools.Result, error) {
		if err := t.applyBeginStroke(tool, r, findSiteColumn(t.ws.World, area)); err != nil {
			return tools.Result{}, err
		}
		op, err := r.action.Build(r.invocation)
		if err != nil {
			return tools.Result{}, err
		}
		r.options.Progress = progress
		return tools.Apply(ctx, t.ws.World, op, area, r.options)
	}, func(result tools.Result) { t.ws.reportResult(result, r.explainNoChange(area.Bounds().Center())) }, nil)
}

// Start begins a stroke or a line of tool at pointer.
func (t *Toolbox) Start(tool *spec.Tool, pointer Pointer, isInverted bool) Gesture {
	t.hoverScheduler.cancel()
	if !tool.DrawsLine {
		return t.startBrush(tool, pointer, isInverted)
	}
	r := t.newRequest(tool, isInverted)
	r.options.Blend = spec.BlendWidth.Get(r.invocation.Values)
	return t.ws.Selection.StartLine(pointer, func(from, to voxel.ColumnPos) (tools.Selection, error) {
		spec.From.Set(r.invocation.Values, from.X, from.Z)
		spec.To.Set(r.invocation.Values, to.X, to.Z)
		return r.action.Area(r.invocation)
	}, func(_, _ voxel.ColumnPos, area tools.Selection) {
		if spec.OnSelection.Get(r.invocation.Values) && t.ws.Selection.IsActive() {
			area = t.ws.Selection.Selection
		}
		t.applyToArea(tool, r, area)
	})
}

// cancelPendingWork cancels the hover preview and the strokes that are not released. Released strokes run to
// completion.
func (t *Toolbox) cancelPendingWork() {
	t.hoverScheduler.cancel()
	for s := range t.strokes {
		if !s.isReleased {
			s.Cancel()
		}
	}
}
