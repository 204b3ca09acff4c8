package workspace

import (
	"context"
	"slices"

	"terrace/internal/message"
	"terrace/tools/search"
	"terrace/voxel"
	"terrace/world"
	"terrace/worldgen/features"
)

// FindNearest runs query as a task and passes the matches to onDone. It searches unsaved chunks only if their
// prediction is exact, so that every match exists in the game.
func (ws *Workspace) FindNearest(query search.Query, onDone func([]search.Match)) {
	RunTask(ws.Runner, message.New("Find"), func(ctx context.Context, progress world.Progress) ([]search.Match, error) {
		query.IncludePredicted, query.Limit = ws.World.Prediction().IsExact, 200
		matches, err := search.FindNearest(ctx, ws.World, query, progress)
		return interleaveByBlock(deduplicateVeins(matches)), err
	}, onDone, nil)
}

func deduplicateVeins(matches []search.Match) (uniqueMatches []search.Match) {
	const veinWidth = 3
	for _, match := range matches {
		isSameVein := func(other search.Match) bool {
			return other.Block == match.Block && search.Distance(match.Pos.Column(), other.Pos.Column()) <= veinWidth && max(match.Pos.Y-other.Pos.Y, other.Pos.Y-match.Pos.Y) <= veinWidth
		}
		if !features.CanGenerate(match.Block) || !slices.ContainsFunc(uniqueMatches, isSameVein) {
			uniqueMatches = append(uniqueMatches, match)
		}
	}
	return uniqueMatches
}

// interleaveByBlock reorders matches round-robin by block, so that a common block such as gravel does not hide a
// rare one.
func interleaveByBlock(matches []search.Match) []search.Match {
	ranks, counts := map[search.Match]int{}, map[voxel.ID]int{}
	for _, match := range matches {
		ranks[match] = counts[match.Block]
		counts[match.Block]++
	}
	slices.SortStableFunc(matches, func(a, b search.Match) int { return ranks[a] - ranks[b] })
	return matches
}
