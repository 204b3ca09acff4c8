package workspace

import (
	"context"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/world"
)

// RunFurnitureEdit runs edit as a cancelable task. On success it emits the headline that edit returns, and calls onDone.
func (ws *Workspace) RunFurnitureEdit(onDone func(headline message.Text, notes []message.Text), edit func(context.Context) (message.Text, world.CommitResult, error)) {
	var headline message.Text
	RunTask(ws.Runner, message.New("Furniture"), func(ctx context.Context, _ world.Progress) (result world.CommitResult, err error) {
		headline, result, err = edit(ctx)
		return result, err
	}, func(result world.CommitResult) {
		if !ws.reportProjectEdit(headline, result) {
			headline = message.New("Nothing changed.")
		}
		onDone(headline, result.Notes)
	}, nil)
}

// NewSelectionCopier returns a function, for the worker, that copies the current selection.
func (ws *Workspace) NewSelectionCopier() func(context.Context) (tools.Clip, error) {
	source, region := ws.VisibleTerrain(), ws.Selection.Region
	return func(ctx context.Context) (tools.Clip, error) { return region.Copy(ctx, ws.World, source, nil) }
}

// LoadShrunkSelection stores the selection, as furniture, in the clipboard and calls onDone on success.
func (p *PasteController) LoadShrunkSelection(onDone func()) {
	copySelection := p.ws.NewSelectionCopier()
	var notes []message.Text
	RunTask(p.ws.Runner, message.New("Furniture"), func(ctx context.Context, _ world.Progress) (Clipboard, error) {
		clip, err := copySelection(ctx)
		if err != nil {
			return Clipboard{}, err
		}
		clip, notes, err = tools.ShrinkClip(ctx, p.ws.World, clip)
		return newClipboard(clip, message.Report{}), err
	}, func(clipboard Clipboard) {
		p.setClipboard(clipboard, false)
		onDone()
		p.ws.Notify(message.New("The furniture is ready. Click where it should go, then press Paste here."), notes...)
	}, nil)
}

// LoadFurniture stores one block of designs[index] in the clipboard and calls onDone.
func (p *PasteController) LoadFurniture(designs map[int]voxel.Design, index int, onDone func()) {
	p.setClipboard(newClipboard(tools.NewFurnitureClip(p.ws.World, designs, index), message.Report{}), false)
	onDone()
}

// LoadExpandedDesign stores design, as blocks, in the clipboard, and calls onDone on success. It then places the clip above
// the terrain around center. The height is fixed, because seating would take stone voxels for ground. It also selects the
// clip's box, which follows the paste, so that the edited blocks can replace the design.
func (p *PasteController) LoadExpandedDesign(design voxel.Design, center voxel.ColumnPos, onDone func()) {
	source, side := p.ws.VisibleTerrain(), design.Resolution
	area := voxel.Area{Min: center.Add(-side/2, -side/2), Width: side, Depth: side}
	baseY := p.ws.Environment.GroundY + 1
	RunTask(p.ws.Runner, message.New("Furniture"), func(ctx context.Context, _ world.Progress) (Clipboard, error) {
		columns, err := tools.SelectArea(area)
		if err != nil {
			return Clipboard{}, err
		}
		if heights, err := tools.FindOccupiedHeights(ctx, source, columns); err == nil { // there may be no terrain
			baseY = heights.High + 1
		}
		clip, err := tools.ExpandDesign(p.ws.World, design)
		return newClipboard(clip, message.Report{}), err
	}, func(clipboard Clipboard) {
		p.setClipboard(clipboard, false)
		onDone()
		p.Origin, p.IsHeightFixed = area.Min.At(min(baseY, tools.WorldHeightRange(p.ws.World).High+1-side)), true
		p.ws.Selection.SetBox(p.Boxes()[0])
		p.ws.emit(SettingsChanged{})
		p.ws.Notify(message.New("Paste the blocks and change them. Then, in World > Furniture, press Replace by the selection."))
	}, nil)
}

// UpdateFurnitureCells gives the furniture in the hotbar and in the building tools the shadow and the light of designs.
func (ws *Workspace) UpdateFurnitureCells(designs map[int]voxel.Design) {
	updateCell := func(cell voxel.Cell) voxel.Cell {
		if design, isFound := designs[cell.DesignIndex()]; isFound && cell.ID() == voxel.Furniture {
			return furniture.WithDesignBits(cell, furniture.NewCell(design, cell.DesignIndex()))
		}
		return cell
	}
	ws.Build.Block = ws.Build.Block.Map(updateCell)
	for i, mix := range ws.Hotbar.Slots {
		ws.Hotbar.Slots[i] = mix.Map(updateCell)
	}
	for i, cell := range ws.Hotbar.RecentCells {
		ws.Hotbar.RecentCells[i] = updateCell(cell)
	}
}
