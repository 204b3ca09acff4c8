package workspace

import (
	"context"
	"time"

	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/world"
)

// affectedAreaFinder is an operation that can change columns far from the brush.
type affectedAreaFinder interface {
	PreviewColumns(context.Context, *world.World, tools.Brush, voxel.ColumnPos, tools.Options) (tools.Selection, error)
}

// Hover detects affectedAreaFinder by a type assertion, so check at compile time that Flood and Drain implement
// it.
var _, _ affectedAreaFinder = tools.Flood{}, tools.Drain{}

// Hover sets Highlights.Affected to the columns that a click at pointer would change, if tool can change columns
// beyond its brush. For other brushes it prepares the stroke. A nil tool or pointer clears the highlight.
func (t *Toolbox) Hover(tool *spec.Tool, pointer *Pointer) {
	const debounceDelay = 120 * time.Millisecond // a moving pointer calls Hover many times per second
	t.hoverScheduler.cancel()
	if tool == nil || !tool.IsBrush() || pointer == nil || len(t.strokes) > 0 {
		t.setAffectedColumns(tools.Selection{})
		return
	}
	r, brush := t.newBrushRequest(tool, false), t.Brush(tool)
	op, err := r.action.Build(r.invocation)
	finder, isFinder := op.(affectedAreaFinder)
	if err != nil || !isFinder {
		t.setAffectedColumns(tools.Selection{})
	}
	if err != nil || !isFinder && !spec.Protect.IsSet(r.invocation.Values) {
		return
	}
	t.hoverScheduler.schedule(t.ws.Runner, debounceDelay, func(ctx context.Context) func() {
		if !isFinder {
			tools.PrepareStroke(ctx, t.ws.World, brush, pointer.Column)
			return func() {}
		}
		affectedColumns, _ := finder.PreviewColumns(ctx, t.ws.World, brush, pointer.Column, r.options) // the error is reported if the user clicks
		return func() { t.setAffectedColumns(affectedColumns) }
	})
}

func (t *Toolbox) setAffectedColumns(affectedColumns tools.Selection) {
	if !affectedColumns.Empty() || !t.ws.Highlights.Affected.Empty() {
		t.ws.Highlights.Affected = affectedColumns
		t.ws.emit(OverlayChanged{})
	}
}
