package workspace

import (
	"context"

	"terrace/exchange"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/world"
)

// Clipboard holds the clip to paste. It remains valid after its source world is closed.
type Clipboard struct {
	// Clip is nil until something is copied. The clip that it points to is immutable.
	Clip *tools.Clip
	// Report lists what the conversion of a Minecraft build has lost or changed.
	Report message.Report
}

func newClipboard(clip tools.Clip, report message.Report) Clipboard {
	return Clipboard{Clip: new(clip.PrepareSeating()), Report: report}
}

// Clipboard returns a copy of the current clipboard.
func (p *PasteController) Clipboard() Clipboard { return *p.clipboard }

// HasClip reports whether the clipboard holds a clip.
func (p *PasteController) HasClip() bool { return p.clipboard.Clip != nil }

// Copy copies the selection to the clipboard and calls onDone on success. If heights is nil, the selection
// determines the height range. isCut does not modify the world: the paste clears the source, in the same undo
// step.
func (p *PasteController) Copy(isCut bool, heights *tools.Range, onDone func()) {
	source, region := p.ws.VisibleTerrain(), p.ws.Selection.Region
	if heights != nil {
		region.Heights, region.Cells = heights, nil
	}
	RunTask(p.ws.Runner, message.New("Copying"), func(ctx context.Context, progress world.Progress) (Clipboard, error) {
		clip, err := region.Copy(ctx, p.ws.World, source, progress)
		return newClipboard(clip, message.Report{}), err
	}, func(copiedClipboard Clipboard) {
		p.sourceRegion = region
		p.setClipboard(copiedClipboard, isCut)
		onDone()
		minY, maxY := copiedClipboard.Clip.BaseY, copiedClipboard.Clip.BaseY+copiedClipboard.Clip.Height-1
		if isCut {
			p.ws.Notify(message.New("It is ready to move, from height %d to %d. Click where it should go, then press Move here.", minY, maxY))
		} else {
			p.ws.Notify(message.New("Copied heights %d to %d. Use the Paste tool, here or in another world.", minY, maxY))
		}
	}, nil)
}

// LoadFile calls [PasteController.Load] for the file at path. format.ReadClip must not be nil.
func (p *PasteController) LoadFile(format exchange.Format, path string, onDone func()) {
	p.Load(func(context.Context, world.Progress) (tools.Clip, message.Report, error) {
		return format.ReadClip(path, p.ws.World)
	}, onDone)
}

// Load runs readClip as a task, stores its clip in the clipboard and calls onDone on success. A clip with BaseY >=
// 0 is fixed at that height.
func (p *PasteController) Load(readClip func(context.Context, world.Progress) (tools.Clip, message.Report, error), onDone func()) {
	RunTask(p.ws.Runner, message.New("Reading the schematic"), func(ctx context.Context, progress world.Progress) (Clipboard, error) {
		clip, report, err := readClip(ctx, progress)
		return newClipboard(clip, report), err
	}, func(loadedClipboard Clipboard) {
		p.setClipboard(loadedClipboard, false)
		onDone()
		if height := loadedClipboard.Clip.BaseY; height >= 0 {
			p.Origin.Y, p.IsHeightFixed = height, true
			p.ws.emit(SettingsChanged{})
		}
	}, nil)
}

func (p *PasteController) setClipboard(clipboard Clipboard, isMove bool) {
	*p.clipboard, p.ws.Scatter.LoadedClips = clipboard, nil
	p.ws.Scatter.Enabled = p.ws.Scatter.Enabled && !isMove
	p.IsPlaced, p.IsMove, p.moveStep, p.Repetition.CopyCount = false, isMove, 0, 1
	p.ws.emit(SettingsChanged{})
}

// Transform applies a rotation or reflection to the clip, keeping its horizontal center in place.
func (p *PasteController) Transform(transform func(tools.Clip) tools.Clip) {
	previousClipboard := *p.clipboard
	RunTask(p.ws.Runner, message.New("Turning"), func(context.Context, world.Progress) (Clipboard, error) {
		return newClipboard(transform(*previousClipboard.Clip), previousClipboard.Report), nil
	}, func(transformedClipboard Clipboard) {
		center := p.center()
		*p.clipboard = transformedClipboard
		p.centerOn(center)
		p.alignWithGround()
	}, nil)
}
