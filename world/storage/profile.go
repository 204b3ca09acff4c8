package storage

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/internal/backup"
	"terrace/world/internal/identity"
	"terrace/world/project"
)

// profilesDirName is the subdirectory of the data directory that has one profile for each world.
const profilesDirName = "worlds"

// getPathKey returns a directory name that is unique to a world's path.
func getPathKey(path string) string {
	if runtime.GOOS != "linux" {
		path = strings.ToLower(path)
	}
	// The world's name helps a user who browses the backups.
	name := strings.Map(func(r rune) rune {
		if strings.ContainsRune(`<>:"/\|?* .`, r) {
			return '_'
		}
		return r
	}, deriveWorldName(path))
	return fmt.Sprintf("%.40s-%.16s", name, computeDigest([]byte(path)))
}

func (l *location) getRegistry() identity.Registry {
	dir := filepath.Dir(l.lockDir)
	return identity.Registry{
		FS: l.fsys, Dir: dir, DescribePath: describePath, Migrate: migrateProfile,
		GetDefaultDir: func(path string) string { return filepath.Join(dir, getPathKey(path)) },
	}
}

// getMetadata returns the identity metadata in doc. doc is nil for a world with no readable project.
func getMetadata(doc *project.Document) identity.Metadata {
	if doc == nil {
		return identity.Metadata{}
	}
	terrain, gameInfo := gamestate.ReadTerrainSettings(doc), doc.Subsystem("GameInfo")
	return identity.Metadata{
		// The mode's name is not stored, because it changes when the game upgrades a world.
		Generator:     fmt.Sprintf("seed=%d,flat=%t,island=%t", terrain.Seed, terrain.IsFlat(), strings.Contains(terrain.Mode, "Island")),
		Name:          gameInfo.Text("WorldName"),
		PlayedSeconds: gameInfo.Number("TotalElapsedGameTime", 0),
		ProjectDigest: computeDigest(doc.Bytes()),
	}
}

// readMetadata reads only the project of the directory or archive at path. It returns false if no world is there.
func readMetadata(path string) (identity.Metadata, bool) {
	info, err := os.Stat(path)
	if err != nil {
		return identity.Metadata{}, false
	}
	if !info.IsDir() {
		return getMetadata(readArchiveProject(path)), true
	}
	index, _ := readFileIndex(path) // an unreadable directory has no project
	doc, _, _ := index.readProject()
	return getMetadata(doc), index.isWorld()
}

func (l *location) newProfileQuery(fingerprint identity.Fingerprint) identity.ProfileQuery {
	query := identity.ProfileQuery{Path: l.path, Fingerprint: fingerprint}
	if !l.isArchive {
		return query
	}
	query.ComputeStampAs = func(fileName string) backup.Fingerprint {
		info, err := os.Stat(l.path)
		if err != nil || fileName == filepath.Base(l.path) {
			return fingerprint.Stamp
		}
		return backup.Fingerprint{Terrain: computeDigest(appendFileStamp(nil, fileName, info))}
	}
	return query
}

// readProfileQuery returns the query for the world at l without opening it. The result has no HashColumn.
func (l *location) readProfileQuery() identity.ProfileQuery {
	fingerprint, _ := l.readFingerprint() // the world may be missing or corrupt
	query := l.newProfileQuery(fingerprint)
	query.ReadMetadata = sync.OnceValue(func() identity.Metadata {
		metadata, _ := readMetadata(l.path)
		return metadata
	})
	return query
}

func describePath(path string) (identity.ProfileQuery, bool) {
	info, err := os.Stat(path)
	if err != nil || info.IsDir() && !isWorldDirectory(path) || !info.IsDir() && !info.Mode().IsRegular() {
		return identity.ProfileQuery{}, false
	}
	return (&location{path: path, dir: path, isArchive: !info.IsDir()}).readProfileQuery(), true
}

// runWithProfileQuery calls lookUp with the query for the world at l. It opens the world only if lookUp calls
// HashColumn.
func (l *location) runWithProfileQuery(ctx context.Context, lookUp func(identity.ProfileQuery)) {
	query := l.readProfileQuery()
	var files *Files
	getHasher := sync.OnceValue(func() *columnHasher {
		if files, _ = Open(ctx, l.fsys, l.path, OpenOptions{IsReadOnly: true}); files == nil {
			return nil
		}
		return newColumnHasher(files)
	})
	query.HashColumn = func(pos voxel.ColumnPos) uint32 {
		if hasher := getHasher(); hasher != nil {
			return hasher.hashColumn(pos)
		}
		return unreadableColumnHash
	}
	lookUp(query)
	if files != nil {
		_ = files.Close() // a temporary directory that remains is removed later
	}
}

// findProfile looks up the profile of the world at l, which is not open.
func (l *location) findProfile(ctx context.Context) (match identity.Match) {
	l.runWithProfileQuery(ctx, func(query identity.ProfileQuery) { match = l.getRegistry().Find(query) })
	return match
}

// bindProfile sets l.profile for the world at l, which is not open.
func (l *location) bindProfile(ctx context.Context) (err error) {
	l.runWithProfileQuery(ctx, func(query identity.ProfileQuery) { l.profile, err = l.getRegistry().Bind(ctx, query) })
	return cmp.Or(ctx.Err(), wrapBackupError(err))
}

// recordState appends state, with the current fingerprint, to the profile after the change that result describes.
// It creates a profile if none is bound. A failure becomes a note, because the change has been made.
func (l *location) recordState(result *SaveResult, state identity.State) {
	var err error
	state.Fingerprint, err = l.readFingerprint()
	if profile := l.profile.Profile; profile != nil {
		state.LastBackupNumber = cmp.Or(result.BackupNumber, profile.LatestState().LastBackupNumber)
		err = errors.Join(err, l.getRegistry().Append(profile, state))
	} else {
		err = errors.Join(err, l.getRegistry().Create(l.path, state))
	}
	if err != nil {
		result.addNote("The world is saved, but its identity record could not be written, so its backups may not follow a rename: %v.", err)
	}
}

// Profile accesses what the data directory stores for an open world.
type Profile struct{ files *Files }

// newProfileQuery returns the query for the files as p.files last read or wrote them.
func (p Profile) newProfileQuery() identity.ProfileQuery {
	f := p.files
	query := f.location.newProfileQuery(f.fingerprint)
	query.ReadMetadata = sync.OnceValue(func() identity.Metadata { return getMetadata(f.getStoredProject()) })
	query.HashColumn = newColumnHasher(f).hashColumn
	return query
}

// findProfile looks up the profile of p.files. It returns the zero Match for a world that has no path.
func (p Profile) findProfile() identity.Match {
	if !p.files.location.hasPath() {
		return identity.Match{}
	}
	return p.files.location.getRegistry().Find(p.newProfileQuery())
}

// bindProfile sets p.files.location.profile. It must be called before each backup and autosave, because another process
// may have assigned the profile to a new path.
func (p Profile) bindProfile(ctx context.Context) (err error) {
	p.files.location.profile, err = p.files.location.getRegistry().Bind(ctx, p.newProfileQuery())
	return err
}
