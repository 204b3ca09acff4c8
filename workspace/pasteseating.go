package workspace

import (
	"context"
	"sync/atomic"

	"terrace/tools"
	"terrace/voxel"
)

// seatingPreviewer computes the preview of a seated paste on the worker.
type seatingPreviewer struct {
	// preview is the latest result, which lags behind key while the clip is dragged. It may be nil.
	preview *tools.SeatingPreview
	key     seatingKey
	// requestCount lets the worker skip the requests that a newer one has superseded.
	requestCount atomic.Int64
	// ctx is the context of all requests. Closing the workspace calls cancel.
	ctx    context.Context
	cancel context.CancelFunc
}

func newSeatingPreviewer() *seatingPreviewer {
	ctx, cancel := context.WithCancel(context.Background())
	return &seatingPreviewer{ctx: ctx, cancel: cancel}
}

// seatingKey holds all inputs of a preview.
type seatingKey struct {
	clip                          *tools.Clip
	corner                        voxel.ColumnPos
	repetition                    Repetition
	isMove, protects, isSavedOnly bool
	editCount                     int
}

// IsSeated reports whether the clip stands on the ground, and not at a height that the user has chosen.
func (p *PasteController) IsSeated() bool { return !p.IsHeightFixed && !p.isAttached }

// GetSeating returns the latest preview of the seated clip, or nil if there is none. It schedules a new one if an
// input has changed, and is inexpensive otherwise.
func (p *PasteController) GetSeating() *tools.SeatingPreview {
	s := p.seating
	if !p.IsPlaced || !p.IsSeated() || !p.HasClip() {
		s.preview, s.key = nil, seatingKey{}
		return nil
	}
	key := seatingKey{p.clipboard.Clip, p.Origin.Column(), p.Repetition, p.IsMove, p.Protect, p.ws.Tools.SavedOnly, p.ws.editCount}
	if key.clip != s.key.clip {
		s.preview = nil
	}
	if key != s.key {
		s.key = key
		p.requestSeating(key)
	}
	return s.preview
}

func (p *PasteController) requestSeating(key seatingKey) {
	s, op, copyCount, copyOffset := p.seating, p.BuildOperation(), p.copyCount(), p.copyOffset()
	requestIndex := s.requestCount.Add(1)
	p.ws.Runner.EnqueuePreview(s.ctx, func(ctx context.Context) func() {
		if s.requestCount.Load() != requestIndex {
			return func() {}
		}
		var preview tools.SeatingPreview
		op, err := op.Repeat(copyCount, copyOffset)
		if err == nil {
			preview, err = op.PreviewSeating(ctx, p.ws.World, key.isMove, tools.Options{SavedOnly: key.isSavedOnly})
		}
		return func() {
			switch {
			case s.key.clip != key.clip || !p.IsSeated():
				return
			case err != nil: // Confirm reports the error
				s.preview = nil
			default:
				s.preview, p.Origin.Y = &preview, preview.Positions[0].Y
			}
			p.ws.emit(SettingsChanged{})
		}
	})
}

// alignWithGround updates Origin.Y, asynchronously, unless the clip is not seated.
func (p *PasteController) alignWithGround() {
	p.GetSeating()
	p.ws.emit(SettingsChanged{})
}
