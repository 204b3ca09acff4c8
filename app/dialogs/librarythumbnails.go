package dialogs

import (
	"context"
	"image"

	"terrace/exchange/library"
	"terrace/render/scene"
	"terrace/workspace"
)

// thumbnailResult holds the results of [library.Entry.LoadThumbnail].
type thumbnailResult struct {
	image image.Image
	err   error
}

// thumbnailLoader loads one thumbnail at a time on a goroutine of its own, so that a large schematic delays neither the
// window nor the worker. Its methods must be called on the UI thread.
type thumbnailLoader struct {
	// ctx is canceled when the dialog closes.
	ctx    context.Context
	runner *workspace.Runner
	// onLoaded is called on the UI thread after each result.
	onLoaded func()

	// results is keyed by entry ID.
	results   map[string]thumbnailResult
	isLoading bool
}

// getThumbnail returns the result for entry, or the zero value if there is none yet. It then starts loading entry,
// unless another is being loaded. There is no queue: onLoaded must ask again for the entries that are still visible.
func (l *thumbnailLoader) getThumbnail(entry library.Entry) thumbnailResult {
	if entry.Err != nil {
		return thumbnailResult{err: entry.Err}
	}
	result, isLoaded := l.results[entry.GetID()]
	if !isLoaded && !l.isLoading {
		l.isLoading = true
		go func() {
			thumbnail, err := entry.LoadThumbnail(l.ctx, scene.RenderThumbnail)
			l.runner.Post(func() { l.storeResult(entry, thumbnailResult{thumbnail, err}) })
		}()
	}
	return result
}

func (l *thumbnailLoader) storeResult(entry library.Entry, result thumbnailResult) {
	const maxResultCount = 256 // about 50 MB; an evicted thumbnail is read from the disk cache again
	if l.ctx.Err() != nil {
		return
	}
	if len(l.results) >= maxResultCount {
		clear(l.results)
	}
	l.results[entry.GetID()], l.isLoading = result, false
	l.onLoaded()
}
