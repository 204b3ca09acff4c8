package workspace

import (
	"context"

	"terrace/exchange"
	"terrace/exchange/library"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// SaveSelectionToLibrary saves what [PasteController.Copy] would copy under name, and calls onDone on success. It does
// not change the clipboard.
func (ws *Workspace) SaveSelectionToLibrary(name string, onDone func()) {
	source, region := ws.VisibleTerrain(), ws.Selection.Region
	RunTask(ws.Runner, message.New("Save to the library"), func(ctx context.Context, progress world.Progress) (struct{}, error) {
		if err := library.CheckArea(region.Bounds()); err != nil {
			return struct{}{}, err
		}
		clip, err := region.Copy(ctx, ws.World, source, progress)
		if err != nil {
			return struct{}{}, err
		}
		return struct{}{}, library.SaveBuild(ctx, name, clip)
	}, func(struct{}) {
		onDone()
		ws.Notify(message.New("“%s” is in the library now. Find it with the Paste tool, in any world.", name))
	}, nil)
}

// LoadLibraryEntry puts entry in the clipboard, leaves scatter mode, and calls onDone on success.
func (p *PasteController) LoadLibraryEntry(entry library.Entry, onDone func()) {
	RunTask(p.ws.Runner, message.New("Reading the library"), func(ctx context.Context, _ world.Progress) (Clipboard, error) {
		clip, report, err := entry.LoadClip(ctx, p.ws.World.Catalogue(), p.ws.World.Palette())
		return newClipboard(clip, report), err
	}, func(clipboard Clipboard) {
		p.ws.Scatter.Enabled = false
		p.setClipboard(clipboard, false)
		onDone()
	}, nil)
}

// LoadLibraryEntries reads entries into LoadedClips, enters scatter mode, and calls onDone on success. Several entries
// preset one copy of each.
func (s *ScatterController) LoadLibraryEntries(entries []library.Entry, onDone func()) {
	RunTask(s.ws.Runner, message.New("Reading the library"), func(ctx context.Context, progress world.Progress) (exchange.ClipSet, error) {
		return readLibraryEntries(ctx, entries, s.ws.World, progress)
	}, func(clipSet exchange.ClipSet) {
		s.Enabled, s.LoadedClips = true, clipSet.Clips
		if len(entries) > 1 {
			s.FillsSelection, s.CopyCount = false, min(len(entries), tools.MaxCopies)
		}
		s.ws.Paste.IsMove, s.ws.Paste.moveStep = false, 0 // a pending move has no scatter mode
		s.ws.emit(SettingsChanged{})
		onDone()
		if !clipSet.Report.IsEmpty() {
			s.ws.Notify(message.New("What is different in Survivalcraft"), clipSet.Report.Lines()...)
		}
	}, nil)
}

// readLibraryEntries returns an error if an entry is unreadable, or if entries together exceed the size of one clip.
func readLibraryEntries(ctx context.Context, entries []library.Entry, target *world.World, progress world.Progress) (clipSet exchange.ClipSet, err error) {
	cellCount := 0
	for i, entry := range entries {
		progress(i, len(entries))
		clip, report, err := entry.LoadClip(ctx, target.Catalogue(), target.Palette())
		if err != nil {
			return clipSet, err
		}
		if cellCount += clip.Width * clip.Height * clip.Depth; cellCount > voxel.MaxStructureCells {
			return clipSet, message.Errorf("the copies are too large together: the limit is as much as 512 by 512, 256 high; make fewer")
		}
		clipSet.Clips, clipSet.Report = append(clipSet.Clips, clip), clipSet.Report.Merge(report)
	}
	return clipSet, ctx.Err()
}
