package identity

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"time"

	"terrace/voxel"
	"terrace/world/internal/backup"
)

// ProfileQuery describes the world whose profile is looked up. ReadMetadata and HashColumn are called only if
// Fingerprint is not sufficient.
type ProfileQuery struct {
	Path string
	// Fingerprint is zero if nothing at Path can be read.
	Fingerprint
	// ComputeStampAs returns the stamp that the archive would have if it were named fileName. It is nil for a
	// directory.
	ComputeStampAs func(fileName string) backup.Fingerprint
	ReadMetadata   func() Metadata
	HashColumn     func(voxel.ColumnPos) uint32
}

// Relation is the relationship between a world and a profile.
type Relation int

// The relations, in increasing order of strength.
const (
	// Unrelated means that no profile matches the world.
	Unrelated Relation = iota
	// Copied means that the world shares the profile's history up to one state, and diverges from there.
	Copied
	// Moved means that the profile belongs to the world, but records an earlier path.
	Moved
	// Owned means that the profile belongs to the world and records its current path.
	Owned
)

// Match is the result of a lookup. Profile is nil if the relation is [Unrelated].
type Match struct {
	Relation Relation
	Profile  *Profile
	// State is the newest state that the world is known to descend from, or the zero State.
	State State
	// IsUnchanged is set if the world's files are exactly those of State.
	IsUnchanged bool
	// IsFileOfState is set for a copy that is the same file as the one recorded in State. It then owns the
	// autosaves of that state.
	IsFileOfState bool
}

// IsOwner reports whether all backups and autosaves of the profile belong to the world.
func (m Match) IsOwner() bool { return m.Relation >= Moved }

// hasFilesOf reports whether the queried world's files are exactly those of state, which belongs to profile.
func (q ProfileQuery) hasFilesOf(state State, profile *Profile) bool {
	if q.ArchiveDigest != "" && state.ArchiveDigest != "" {
		return q.ArchiveDigest == state.ArchiveDigest
	}
	return q.hasStampOf(state, profile)
}

// hasStampOf is like hasFilesOf, but also compares modification times, which a rename preserves and most copies do
// not.
func (q ProfileQuery) hasStampOf(state State, profile *Profile) bool {
	if q.ComputeStampAs != nil {
		return q.Fingerprint != Fingerprint{} && q.ComputeStampAs(filepath.Base(profile.Path)) == state.Stamp
	}
	return q.Fingerprint != Fingerprint{} && q.Stamp == state.Stamp
}

// descendsFrom reports whether playing the world in the game can have changed it from state to the queried state.
func (q ProfileQuery) descendsFrom(state State) bool {
	metadata, probes := q.ReadMetadata(), state.Evidence.Probes
	if metadata.Generator != state.Generator {
		return false
	}
	if len(probes) == 0 {
		isLater := metadata.Name == state.Name && metadata.PlayedSeconds > state.PlayedSeconds
		return metadata.Generator != "" && (metadata.ProjectDigest == state.ProjectDigest || isLater)
	}
	beforeCount, afterCount := 0, 0
	for _, probe := range probes {
		switch q.HashColumn(voxel.ColumnPos{X: probe.X, Z: probe.Z}) {
		case probe.Before:
			beforeCount++
		case probe.After:
			afterCount++
		}
	}
	return afterCount > beforeCount && 4*afterCount >= len(probes) // the player may have changed up to three quarters of the columns
}

// resemblesProfile is the fallback test for a world that is at the profile's path but descends from no recorded
// state.
func (q ProfileQuery) resemblesProfile(profile *Profile) bool {
	metadata, latestState := q.ReadMetadata(), profile.LatestState()
	return metadata.Generator == "" || latestState.Generator == "" || slices.ContainsFunc(profile.States, func(state State) bool {
		wasRenamedInGame := len(latestState.Evidence.Probes) == 0 && metadata.PlayedSeconds > 0 && metadata.PlayedSeconds >= state.PlayedSeconds
		return metadata.Generator == state.Generator && (metadata.Name == state.Name || state.IsMigrated || wasRenamedInGame)
	})
}

// stateRank is the sort key for the recorded states that match a ProfileQuery.
type stateRank struct {
	isUnchanged    bool
	evidenceTime   time.Time
	hasSameProject bool
}

func (r stateRank) compare(other stateRank) int {
	return cmp.Or(compareBools(r.isUnchanged, other.isUnchanged), r.evidenceTime.Compare(other.evidenceTime), compareBools(r.hasSameProject, other.hasSameProject))
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

type candidate struct {
	Match
	rank stateRank
}

// matcher finds the profile for one ProfileQuery.
type matcher struct {
	query        ProfileQuery
	describePath func(path string) (ProfileQuery, bool) // see [Registry.DescribePath]
}

func (m matcher) findMatch(profiles []*Profile) Match {
	candidates := m.collectCandidates(profiles, func(state State, profile *Profile) (stateRank, bool) {
		return stateRank{isUnchanged: true}, m.query.hasFilesOf(state, profile)
	})
	if len(candidates) == 0 {
		candidates = m.collectCandidates(profiles, func(state State, _ *Profile) (stateRank, bool) {
			return stateRank{false, state.Evidence.Time, m.query.ReadMetadata().ProjectDigest == state.ProjectDigest}, m.query.descendsFrom(state)
		})
	}
	for _, profile := range profiles {
		isListed := func(c candidate) bool { return c.Profile == profile }
		if profile.Path == m.query.Path && !slices.ContainsFunc(candidates, isListed) && m.query.resemblesProfile(profile) {
			candidates = append(candidates, candidate{Match: Match{Relation: Owned, Profile: profile}})
		}
	}
	if len(candidates) == 0 {
		return Match{}
	}
	// If the path has no world, several profiles can match it. Prefer one whose world is missing over one that was
	// renamed.
	isMissing := func(c candidate) bool {
		return m.query.Fingerprint == Fingerprint{} && !m.isRenamedInPlace(c.Profile)
	}
	bestCandidate := slices.MaxFunc(candidates, func(a, b candidate) int {
		return cmp.Or(
			compareBools(a.rank.isUnchanged, b.rank.isUnchanged),
			a.rank.evidenceTime.Compare(b.rank.evidenceTime),
			int(a.Relation-b.Relation),
			compareBools(a.rank.hasSameProject, b.rank.hasSameProject),
			compareBools(a.Profile.LatestState().LastBackupNumber > 0, b.Profile.LatestState().LastBackupNumber > 0),
			compareBools(isMissing(a), isMissing(b)),
			a.Profile.LatestState().Time.Compare(b.Profile.LatestState().Time))
	})
	bestCandidate.IsUnchanged = bestCandidate.rank.isUnchanged
	return bestCandidate.Match
}

// collectCandidates returns, for each profile, its highest-ranked state among those that rankState accepts.
func (m matcher) collectCandidates(profiles []*Profile, rankState func(State, *Profile) (stateRank, bool)) (candidates []candidate) {
	for _, profile := range profiles {
		var bestRank stateRank
		var bestIndices []int
		for i, state := range profile.States {
			r, isAccepted := rankState(state, profile)
			if !isAccepted {
				continue
			}
			if len(bestIndices) == 0 || r.compare(bestRank) > 0 {
				bestRank, bestIndices = r, nil
			}
			if r.compare(bestRank) == 0 {
				bestIndices = append(bestIndices, i)
			}
		}
		if len(bestIndices) == 0 {
			continue
		}
		c := m.classifyRelation(profile, bestRank, bestIndices)
		// Without probes, an unplayed world could equally be a copy that predates the migrated saves.
		isUncertain := c.State.IsDuplicate || c.State.IsMigrated && bestRank.hasSameProject
		if c.IsOwner() || c.IsFileOfState || !isUncertain {
			candidates = append(candidates, c)
		}
	}
	return candidates
}

// classifyRelation determines the relation of the queried world to profile. indices lists the states that have the
// rank r, in ascending order.
func (m matcher) classifyRelation(profile *Profile, r stateRank, indices []int) candidate {
	lastIndex := indices[len(indices)-1]
	c := candidate{Match{Relation: Copied, Profile: profile, State: profile.States[lastIndex]}, r}
	isLatest, isUnplayed := lastIndex == len(profile.States)-1, r.isUnchanged || r.hasSameProject
	firstState := profile.States[indices[0]]
	// After a restore or a plain Save As, the contents equal those of any fresh copy of the source.
	isAmbiguous := isUnplayed && (c.State.IsDuplicate || firstState.LastBackupNumber == 0 && c.State.LastBackupNumber > 0)
	switch {
	case profile.Path == m.query.Path:
		c.Relation = Owned
	case isLatest && (m.isFileOf(c.State, profile) || !isAmbiguous && !m.isStillAtPath(profile)):
		c.Relation = Moved
	case isUnplayed:
		c.State = firstState // later matching states may result from restores of the original
		if index := slices.IndexFunc(indices, func(i int) bool { return m.isFileOf(profile.States[i], profile) }); index >= 0 {
			c.State, c.IsFileOfState = profile.States[indices[index]], true
		}
	}
	return c
}

func (m matcher) isStillAtPath(profile *Profile) bool {
	otherQuery, exists := m.describePath(profile.Path)
	return exists && profile.IsCompatibleWith(otherQuery.ReadMetadata())
}

// isFileOf reports whether the queried world has the modification times of state, and the world at profile.Path
// does not.
func (m matcher) isFileOf(state State, profile *Profile) bool {
	return m.query.hasStampOf(state, profile) && !m.hasStampAt(profile.Path, state, profile)
}

func (m matcher) hasStampAt(path string, state State, profile *Profile) bool {
	otherQuery, exists := m.describePath(path)
	return exists && otherQuery.hasStampOf(state, profile)
}

// isRenamedInPlace reports whether the profile's world is now under another name in the same directory.
func (m matcher) isRenamedInPlace(profile *Profile) bool {
	dir := filepath.Dir(profile.Path)
	entries, _ := os.ReadDir(dir) // an unreadable directory counts as empty
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		return m.hasStampAt(filepath.Join(dir, entry.Name()), profile.LatestState(), profile)
	})
}

// IsCompatibleWith reports whether a world with the given metadata can belong to p. An unknown generator matches
// any.
func (p *Profile) IsCompatibleWith(metadata Metadata) bool {
	recordedGenerator := p.LatestState().Generator
	return metadata.Generator == recordedGenerator || metadata.Generator == "" || recordedGenerator == ""
}
