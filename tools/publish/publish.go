// Package publish finds what would spoil a world for the players who download it.
package publish

import (
	"context"
	"slices"

	"terrace/analysis/stability"
	"terrace/internal/message"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/storage"
)

// IssueKind classifies an [Issue]. The values are JSON output.
type IssueKind string

// Values of [IssueKind].
const (
	Damage          IssueKind = "damage"
	InvalidName     IssueKind = "invalid-name"
	MissingSpawn    IssueKind = "missing-spawn"
	UnsafeSpawn     IssueKind = "unsafe-spawn"
	DeadPlayer      IssueKind = "dead-player"
	OpenFluid       IssueKind = "open-fluid"
	MissingSnapshot IssueKind = "missing-snapshot"
	StaleSnapshot   IssueKind = "stale-snapshot"
)

// Issue is one result of [Check].
type Issue struct {
	Kind IssueKind
	// Detail is a sentence for the user.
	Detail message.Text
	// Positions has the affected cells, or a few examples. It may be empty.
	Positions []voxel.BlockPos
	// Fix resolves the issue in one undo step. It is nil if that takes a save, a repair or the user's choice.
	Fix func(*world.World) (world.CommitResult, error)
}

// Check returns the issues of w, including its unsaved edits. The snapshot is last, because each other fix makes
// it stale.
func Check(ctx context.Context, w *world.World, progress world.Progress) ([]Issue, error) {
	result, err := world.Check(ctx, w, progress)
	if err != nil {
		return nil, err
	}
	return Recheck(ctx, w, listTerrainIssues(result))
}

// Recheck is like [Check], but takes the issues that require reading all chunks from previousIssues. It is valid
// after an [Issue.Fix] or a change of settings.
func Recheck(ctx context.Context, w *world.World, previousIssues []Issue) ([]Issue, error) {
	issues := slices.DeleteFunc(slices.Clone(previousIssues), func(issue Issue) bool { return issue.Kind != Damage && issue.Kind != OpenFluid })
	state := w.GameState()
	for _, warning := range state.NameWarnings() {
		issues = append(issues, Issue{Kind: InvalidName, Detail: warning})
	}
	issues = append(issues, listSpawnIssues(ctx, w)...)
	settings := state.Settings()
	for i, player := range settings.Players {
		if player.IsDead() {
			issues = append(issues, Issue{
				Kind: DeadPlayer, Detail: message.New("%s is dead, so the game would start with the death screen.", player.Name),
				Fix: func(w *world.World) (world.CommitResult, error) { return entities.RevivePlayer(w, i+1) },
			})
		}
	}
	if settings.GameMode != gamestate.AdventureMode {
		return issues, ctx.Err()
	}
	snapshotState, err := world.ReadSnapshotState(ctx, w)
	switch {
	case err != nil:
		return nil, message.Errorf("cannot check %s: %w", w.Path(), err)
	case snapshotState == storage.SnapshotMissing:
		issues = append(issues, Issue{Kind: MissingSnapshot, Detail: message.New("Players cannot restart the adventure yet. Saving lets them.")})
	case snapshotState == storage.SnapshotStale, snapshotState == storage.SnapshotCurrent && w.IsModified():
		issues = append(issues, Issue{Kind: StaleSnapshot, Detail: message.New("Restarting the adventure would undo the latest changes. Saving makes it restart from the world as it is now.")})
	}
	return issues, nil
}

func listTerrainIssues(result world.CheckResult) (issues []Issue) {
	if len(result.Problems) > 0 {
		detail := message.New("The world is damaged (%s). %s", message.Count(len(result.Problems), "problem"), result.Problems[0].Detail)
		issues = append(issues, Issue{Kind: Damage, Detail: detail})
	}
	for _, finding := range result.Findings {
		if finding.Kind == stability.Flowing {
			issues = append(issues, Issue{Kind: OpenFluid, Detail: finding.Describe(), Positions: finding.Positions})
		}
	}
	return issues
}
