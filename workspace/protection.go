package workspace

import (
	"context"
	"time"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// ProtectionController displays which columns are protected, and lets the user override build detection.
type ProtectionController struct {
	// ProtectionMap covers the area of the last call of Update.
	tools.ProtectionMap

	ws *Workspace
	// requestedArea and requestedEditCount are the inputs of the last scan.
	requestedArea      voxel.Area
	requestedEditCount int
	scheduler          previewScheduler
}

// Update scans visibleArea in the background unless the map is current, and then emits [OverlayChanged]. An empty
// area clears the map.
func (c *ProtectionController) Update(visibleArea voxel.Area) {
	const maxRadius, debounceDelay = 256, 100 * time.Millisecond // maxRadius is in blocks
	var area voxel.Area
	if !visibleArea.Empty() {
		center := visibleArea.Center()
		for chunk := range visibleArea.Intersect(voxel.NewArea(center, center).Expand(maxRadius)).Chunks() {
			area = area.Union(chunk.Area())
		}
	}
	if area == c.requestedArea && c.ws.editCount == c.requestedEditCount {
		return
	}
	c.scheduler.cancel()
	c.requestedArea, c.requestedEditCount = area, c.ws.editCount
	if area.Empty() {
		c.ProtectionMap = tools.ProtectionMap{}
		return
	}
	c.scheduler.schedule(c.ws.Runner, debounceDelay, func(ctx context.Context) func() {
		protectionMap, _ := tools.ComputeProtectionMap(ctx, c.ws.World, area) // it fails only if ctx is canceled
		return func() {
			c.ProtectionMap = protectionMap
			c.ws.emit(OverlayChanged{})
		}
	})
}

// Start begins a gesture at pointer. A click toggles the protection there. A drag protects a rectangle or, with
// isSecondary, marks it as terrain.
func (c *ProtectionController) Start(pointer Pointer, isSecondary bool) Gesture {
	const maxClickSpan = 2 // in blocks
	return c.ws.Selection.startShape(pointer, func(path []voxel.ColumnPos) (tools.Selection, error) {
		return tools.SelectArea(voxel.NewArea(path[0], path[len(path)-1]))
	}, func(_ []voxel.ColumnPos, rectangle tools.Selection) {
		skippedColumns := c.ws.Highlights.Protected
		c.runEdit(func(ctx context.Context, _ world.Progress) (message.Text, error) {
			if bounds := rectangle.Bounds(); max(bounds.Width, bounds.Depth) <= maxClickSpan {
				return tools.ToggleProtection(ctx, c.ws.World, pointer.Column, skippedColumns)
			}
			return tools.SetProtection(ctx, c.ws.World, rectangle, !isSecondary)
		})
	})
}

func (c *ProtectionController) runEdit(edit Work[message.Text]) {
	c.scheduler.cancel()
	c.requestedArea = voxel.Area{}
	RunTask(c.ws.Runner, message.New("Protection"), edit, func(headline message.Text) {
		c.ws.Highlights = Highlights{}
		c.ws.invalidateHistorySteps()
		c.ws.Notify(headline)
		c.ws.MarkEdited()
	}, nil)
}
