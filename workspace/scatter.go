package workspace

import (
	"context"
	"math/rand/v2"

	"terrace/exchange"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/world"
)

// ScatterController places copies of the clipboard, of a directory of schematics or of builds from the library,
// at random positions in the selection.
type ScatterController struct {
	// Enabled is true while the Paste tool is in scatter mode.
	Enabled        bool
	Spacing        int
	RandomRotation bool
	// FillsSelection places as many copies as fit. Otherwise CopyCount copies are placed, of each clip in turn.
	FillsSelection bool
	CopyCount      int
	// LoadedClips, if not nil, is used instead of the clipboard.
	LoadedClips []tools.Clip

	ws *Workspace
}

// Clips returns LoadedClips if it is set, and otherwise the clipboard's clip, if any.
func (s *ScatterController) Clips() []tools.Clip {
	if s.LoadedClips == nil && s.ws.Paste.HasClip() {
		return []tools.Clip{*s.ws.Paste.Clipboard().Clip}
	}
	return s.LoadedClips
}

// IsReady reports whether scatter mode is enabled and has clips and a selection.
func (s *ScatterController) IsReady() bool {
	return s.Enabled && len(s.Clips()) > 0 && s.ws.Selection.IsActive()
}

// Load reads all schematics in directory into LoadedClips, as a task.
func (s *ScatterController) Load(directory string) {
	RunTask(s.ws.Runner, message.New("Reading the schematic"), func(ctx context.Context, _ world.Progress) (exchange.ClipSet, error) {
		return exchange.ReadClips(ctx, directory, s.ws.World)
	}, func(clipSet exchange.ClipSet) {
		s.LoadedClips = clipSet.Clips
		s.ws.emit(SettingsChanged{})
		s.ws.Notify(message.New("Read %s.", message.Count(len(clipSet.Clips), "schematic")), clipSet.Report.Lines()...)
	}, nil)
}

// Apply scatters the clips over the selection with a new random seed, and then clears the selection.
func (s *ScatterController) Apply() {
	op := tools.Scatter{Clips: s.Clips(), Spacing: s.Spacing, RandomizeOrientation: s.RandomRotation, Seed: rand.N(1 << 20)}
	if !s.FillsSelection {
		op.CopyCount = s.CopyCount
	}
	area, options := s.ws.Selection.Selection, tools.Options{SavedOnly: s.ws.Tools.SavedOnly, Mask: s.ws.Tools.Masks.toMask()}
	RunTask(s.ws.Runner, message.New("Scatter"), func(ctx context.Context, progress world.Progress) (tools.Result, error) {
		options.Progress = progress
		return op.Apply(ctx, s.ws.World, area, options)
	}, func(result tools.Result) {
		if result.ChunkCount > 0 {
			s.ws.Selection.Clear() // it would confine the next brush
		}
		s.ws.reportEdit(result)
	}, nil)
}
