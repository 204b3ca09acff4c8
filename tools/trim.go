package tools

import (
	"context"
	"slices"

	"terrace/analysis/diff"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// requireExactTerrain returns an error unless the generated terrain of w can be predicted exactly.
func requireExactTerrain(w *world.World) error {
	switch {
	case w.Prediction().IsExact:
		return nil
	case w.Catalogue().Version() < voxel.Version22:
		return message.Errorf("this needs the exact land of the seed, which Terrace knows only for worlds played in version 2.2 or later; this one is from %v", w.Catalogue().Version())
	}
	return message.Errorf("this needs the exact land of the seed, and this world's land is not as the plain game grows it; a mod may have made it")
}

// TrimPlan lists unmodified chunks. Deleting them loses nothing, because the game generates them again.
type TrimPlan struct {
	Chunks []voxel.ChunkPos

	world           *world.World // the world passed to PlanTrim, or nil if the caller set Chunks
	changeCount     int          // the world's ChangeCount at planning time
	totalChunkCount int
	freedByteCount  int64
	// inhabitedCount and unknownCount are the numbers of chunks that are kept although no change was found.
	// earlierTreesCount is the number of deleted chunks that will regenerate with different trees.
	inhabitedCount, unknownCount, earlierTreesCount int
}

// PlanTrim finds the unmodified chunks among chunks. It does not modify w.
func PlanTrim(ctx context.Context, w *world.World, chunks []voxel.ChunkPos, progress world.Progress) (TrimPlan, error) {
	if err := requireExactTerrain(w); err != nil {
		return TrimPlan{}, err
	}
	t := TrimPlan{world: w, changeCount: w.ChangeCount(), totalChunkCount: len(w.Chunks())}
	inhabitedChunks := w.GameState().InhabitedChunks()
	err := w.Prediction().Baseline.Scan(ctx, w.ReadChunk, chunks, progress, func(pos voxel.ChunkPos, report *diff.Report) {
		switch {
		case report.Match >= diff.AlternateGenerator:
			t.unknownCount++
		case !report.IsUnmodified():
		case inhabitedChunks[pos]:
			t.inhabitedCount++
		default:
			t.Chunks = append(t.Chunks, pos)
			if report.Match == diff.EarlierTrees {
				t.earlierTreesCount++
			}
		}
	})
	if err != nil {
		return TrimPlan{}, err
	}
	slices.SortFunc(t.Chunks, voxel.ChunkPos.Compare)
	t.freedByteCount, err = world.EstimateSizeReduction(w, t.Chunks)
	return t, err
}

// Notes describes the space that the plan frees and the chunks that it keeps.
func (t TrimPlan) Notes() (notes message.Notes) {
	if len(t.Chunks) > 0 && t.totalChunkCount > 0 {
		notes = append(notes, message.New("That is %d%% of the saved land.", max(100*len(t.Chunks)/t.totalChunkCount, 1)))
	}
	if t.freedByteCount > 0 {
		notes = append(notes, message.New("Once saved, the world is about %s smaller.", formatByteCount(t.freedByteCount)))
	}
	notes.AddCount(t.earlierTreesCount, "chunk", "In %s the game will grow the trees of its present version in place of older ones.")
	notes.AddCount(t.inhabitedCount, "chunk", "Kept %s with a player, a spawn point, an animal or a loose item.")
	notes.AddCount(t.unknownCount, "chunk", "Kept %s that an older version or another program grew, where changes cannot be told.")
	return notes
}

func formatByteCount(byteCount int64) message.Text {
	const kilobyte, megabyte = 1000, 1000 * 1000
	if byteCount < 10*megabyte {
		return message.New("%d KB", max(byteCount/kilobyte, 1))
	}
	return message.New("%d MB", byteCount/megabyte)
}

// Apply deletes t.Chunks as one undo step. It returns an error if w has changed since [PlanTrim].
func (t TrimPlan) Apply(ctx context.Context, w *world.World, progress world.Progress) (Result, error) {
	if t.world != nil && (t.world != w || t.changeCount != w.ChangeCount()) {
		return Result{}, message.Errorf("the world has changed since Trim looked at it, so nothing was deleted; start Trim again")
	}
	return Apply(ctx, w, deleteChunks{name: "Trim", notes: t.Notes(), areUnmodified: t.world != nil}, SelectChunks(t.Chunks), Options{SavedOnly: true, Progress: progress})
}
