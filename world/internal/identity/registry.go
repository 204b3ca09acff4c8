package identity

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"terrace/internal/disk"
)

// lockFileName is the lock that serializes changes to the records across processes.
const lockFileName = "identity.lock"

// Registry manages the profiles, which are the subdirectories of Dir.
type Registry struct {
	FS  disk.FS
	Dir string
	// GetDefaultDir returns the directory of the first profile that is created for a path.
	GetDefaultDir func(path string) string
	// DescribePath returns the world at path, without HashColumn, or false if there is none.
	DescribePath func(path string) (ProfileQuery, bool)
	// Migrate derives a profile for dir, which has no valid record. It returns nil if dir holds no backup or
	// autosave.
	Migrate func(dir string) *Profile
}

// Find looks up the profile for query. It writes nothing except the records of migrated profiles.
func (r Registry) Find(query ProfileQuery) Match {
	if match, isFound := r.findUnchanged(query); isFound {
		return match
	}
	if lock := flock.New(filepath.Join(r.Dir, lockFileName)); lock.Lock() == nil { // Close releases the lock even on error
		defer lock.Close() //nolint:errcheck // closing releases a lock whatever it returns
	}
	return r.scanProfiles(query)
}

// findUnchanged is the fast path for a world that matches the latest state of its default profile.
func (r Registry) findUnchanged(query ProfileQuery) (Match, bool) {
	profile, err := readProfile(r.GetDefaultDir(query.Path))
	if err != nil || profile.Path != query.Path || !query.hasFilesOf(profile.LatestState(), profile) {
		return Match{}, false
	}
	return Match{Relation: Owned, Profile: profile, State: profile.LatestState(), IsUnchanged: true}, true
}

func (r Registry) scanProfiles(query ProfileQuery) Match {
	return matcher{query, r.DescribePath}.findMatch(r.readProfiles(query.Path))
}

// readProfiles returns all profiles, migrating those that have no valid record. A migrated profile in the default
// directory of path is assigned that path.
func (r Registry) readProfiles(path string) (profiles []*Profile) {
	entries, _ := os.ReadDir(r.Dir) // r.Dir does not exist before the first save
	for _, entry := range entries {
		if !entry.IsDir() {
			continue
		}
		dir := filepath.Join(r.Dir, entry.Name())
		profile, err := readProfile(dir)
		if errors.Is(err, errNewerVersion) {
			continue
		}
		if err != nil {
			if profile = r.Migrate(dir); profile == nil {
				continue
			}
			if dir == r.GetDefaultDir(path) {
				profile.Path = path
			}
			_ = profile.write(r.FS) // on failure, the next lookup migrates it again
		}
		profiles = append(profiles, profile)
	}
	return profiles
}

// HasOtherBackups reports whether a profile other than ownProfile has backups of a world that was at path.
func (r Registry) HasOtherBackups(path string, ownProfile *Profile) bool {
	return slices.ContainsFunc(r.readProfiles(path), func(p *Profile) bool {
		return p.Path == path && p.LatestState().LastBackupNumber > 0 && (ownProfile == nil || p.Dir != ownProfile.Dir)
	})
}

// Read returns the profile in dir, or nil if it has no readable record.
func Read(dir string) *Profile {
	if profile, err := readProfile(dir); err == nil {
		return profile
	}
	return nil
}

func (r Registry) runWithLock(work func() error) error {
	if err := disk.MakeDirectory(r.FS, r.Dir); err != nil {
		return err
	}
	lock := flock.New(filepath.Join(r.Dir, lockFileName))
	if err := lock.Lock(); err != nil {
		return err
	}
	return errors.Join(work(), lock.Close())
}

// Bind returns the profile that the queried world owns, with a state that describes its current files. The profile
// of a moved world gets the new path. A copy gets a new profile, with the backups that precede the copy.
func (r Registry) Bind(ctx context.Context, query ProfileQuery) (match Match, err error) {
	if match, isFound := r.findUnchanged(query); isFound && match.State.ArchiveDigest == query.ArchiveDigest {
		return match, nil
	}
	err = r.runWithLock(func() error {
		match = r.scanProfiles(query)
		if !match.IsOwner() {
			if match.Profile, err = r.forkProfile(ctx, query.Path, match); err != nil {
				return err
			}
		}
		profile := match.Profile
		profile.Path = query.Path
		index := slices.IndexFunc(profile.States, func(state State) bool { return state.Time.Equal(match.State.Time) })
		if match.IsUnchanged {
			profile.States[index].ArchiveDigest = query.ArchiveDigest // a migrated state has none
			return profile.write(r.FS)
		}
		backupNumbers, err := profile.Backups().ListNumbers()
		if err != nil {
			return err
		}
		match.State = State{LastBackupNumber: slices.Max(append(backupNumbers, 0)), Fingerprint: query.Fingerprint, Metadata: query.ReadMetadata(), Evidence: match.State.Evidence}
		if match.State.Generator != "" || len(profile.States) == 0 { // the state of a corrupt world cannot identify it
			profile.appendState(match.State)
		}
		return profile.write(r.FS)
	})
	match.Relation, match.IsUnchanged = Owned, true
	return match, err
}

// forkProfile creates a profile for path, with the history of origin up to its matched state.
func (r Registry) forkProfile(ctx context.Context, path string, origin Match) (*Profile, error) {
	profile := &Profile{Dir: r.findFreeDir(path), Path: path}
	profile.inheritProvenance(r.FS, origin.Profile)
	if origin.Profile == nil {
		return profile, nil
	}
	profile.States = slices.DeleteFunc(slices.Clone(origin.Profile.States), func(state State) bool { return state.Time.After(origin.State.Time) })
	if origin.State.LastBackupNumber == 0 {
		return profile, nil
	}
	// Write the record first. Without it, the copied backups would be migrated as those of the original.
	if err := profile.write(r.FS); err != nil {
		return nil, err
	}
	return profile, origin.Profile.Backups().CopyTo(ctx, r.FS, profile.Backups(), origin.State.LastBackupNumber)
}

// findFreeDir returns a profile directory for path that either does not exist, or has no backup or autosave and no
// record of another path.
func (r Registry) findFreeDir(path string) string {
	dir := r.GetDefaultDir(path)
	for suffix := 2; ; suffix++ {
		profile, err := readProfile(dir)
		isReplaceable := errors.Is(err, fs.ErrNotExist) || err == nil && profile.Path == path
		autosaves, _ := fs.Glob(os.DirFS(dir), "*.zip")
		backups, _ := fs.Glob(os.DirFS(dir), "backups/*.zip")
		if isReplaceable && len(autosaves)+len(backups) == 0 {
			return dir
		}
		dir = fmt.Sprintf("%s-%d", r.GetDefaultDir(path), suffix)
	}
}

// Create creates a profile with the initial state for a world that has just been written to path.
func (r Registry) Create(path string, state State) error {
	return r.runWithLock(func() error {
		profile := &Profile{Dir: r.findFreeDir(path), Path: path}
		profile.appendState(state)
		return profile.write(r.FS)
	})
}

// Append adds state to profile, which [Registry.Bind] must have returned, and writes its record.
func (r Registry) Append(profile *Profile, state State) error {
	return r.runWithLock(func() error {
		profile.appendState(state)
		return profile.write(r.FS)
	})
}
