package storage

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"terrace/internal/datadir"
	"terrace/internal/disk"
	"terrace/internal/filelock"
	"terrace/internal/message"
	"terrace/world/internal/backup"
	"terrace/world/internal/identity"
)

// An autosave's file name is autosavePrefix, a random part and autosaveSuffix, so each process that edits a world
// has its own file. In the first release the random part was empty.
const (
	autosavePrefix = "unsaved"
	autosaveSuffix = ".zip"
)

// AutosaveInfo describes an autosave whose process ended without saving.
type AutosaveInfo struct {
	// Path is the world's path. It is a temporary one for a world that was never saved; [Open] accepts that.
	Path    string
	Time    time.Time
	Summary string
	// Name is the base name of Path or, for a world that was never saved, the name in its project file.
	Name string
}

// autosaveFile is an autosave that this process has locked.
// The lock is separate from the world's, so a new or read-only world can have an autosave too.
type autosaveFile struct {
	path string
	lock *flock.Flock
}

func newAutosaveLock(path string) *flock.Flock { return flock.New(path + "." + lockFileName) }

// reserveAutosaveFile locks a new autosave name in dir.
func reserveAutosaveFile(fsys disk.FS, dir string) (*autosaveFile, error) {
	if err := disk.MakeDirectory(fsys, dir); err != nil {
		return nil, err
	}
	return lockAutosaveFile(filepath.Join(dir, autosavePrefix+"-"+rand.Text()+autosaveSuffix))
}

func lockAutosaveFile(path string) (*autosaveFile, error) {
	file := &autosaveFile{path, newAutosaveLock(path)}
	return file, convertLockError(filelock.AcquireWithTimeout(file.lock))
}

// unlock releases the lock and keeps the autosave on disk. f may be nil.
func (f *autosaveFile) unlock() error {
	if f == nil {
		return nil
	}
	err := f.lock.Close()
	if !disk.Exists(f.path) {
		_ = os.Remove(f.lock.Path()) // a lock file that remains is empty and ignored
	}
	return err
}

// remove deletes the autosave and unlocks it. f may be nil.
func (f *autosaveFile) remove(fsys disk.FS) error {
	if f == nil {
		return nil
	}
	var err error
	for _, path := range append(disk.ListTempPaths(f.path), f.path) {
		err = errors.Join(err, disk.RemoveIfPresent(fsys, path))
	}
	return errors.Join(err, f.unlock())
}

// listAutosavePaths returns the autosaves in dir, locked or not.
func listAutosavePaths(dir string) []string {
	entries, _ := os.ReadDir(dir) // dir does not exist before the first save
	var paths []string
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), autosavePrefix) && strings.HasSuffix(entry.Name(), autosaveSuffix) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}

// abandonedAutosave is an autosave that no process has locked.
type abandonedAutosave struct {
	AutosaveInfo
	filePath string
	stamp    backup.Fingerprint // of the world's files when the edits were made
}

// listAbandonedAutosaves returns the readable, unlocked autosaves in dir, newest first.
func listAbandonedAutosaves(dir string) []abandonedAutosave {
	var autosaves []abandonedAutosave
	for _, path := range listAutosavePaths(dir) {
		if autosave, ok := readAbandonedAutosave(path); ok {
			autosaves = append(autosaves, autosave)
		}
	}
	slices.SortFunc(autosaves, func(a, b abandonedAutosave) int { return b.Time.Compare(a.Time) })
	return autosaves
}

func readAbandonedAutosave(path string) (abandonedAutosave, bool) {
	lock := newAutosaveLock(path)
	isUnlocked, _ := lock.TryRLock()
	if !isUnlocked || lock.Close() != nil {
		return abandonedAutosave{}, false
	}
	bundle, err := backup.Open(path)
	if err != nil {
		return abandonedAutosave{}, false
	}
	info := AutosaveInfo{Path: bundle.World, Time: bundle.Time, Summary: message.Sanitize(bundle.Summary), Name: deriveWorldName(bundle.World)}
	if filepath.Dir(bundle.World) == filepath.Dir(path) { // both are in one temporary directory
		info.Name = readWorldName(bundle.World)
	}
	return abandonedAutosave{info, path, bundle.Before}, bundle.Close() == nil
}

// ListAutosaves returns the newest abandoned autosave of each world. It locks no world.
func ListAutosaves() []AutosaveInfo {
	var autosaves []AutosaveInfo
	for _, name := range []string{profilesDirName, TempStore.Name} {
		parent, err := datadir.Path(name)
		if err != nil {
			return nil
		}
		entries, _ := os.ReadDir(parent) // parent does not exist before the first save
		for _, entry := range entries {
			if autosave, isFound := findListedAutosave(filepath.Join(parent, entry.Name())); isFound {
				autosaves = append(autosaves, autosave)
			}
		}
	}
	return autosaves
}

// findListedAutosave returns the newest abandoned autosave in dir, unless its world is no longer at its last known
// path. In that case [Autosaver.Find] returns it when the world is opened.
func findListedAutosave(dir string) (AutosaveInfo, bool) {
	autosaves := listAbandonedAutosaves(dir)
	if len(autosaves) == 0 {
		return AutosaveInfo{}, false
	}
	autosave, profile := autosaves[0].AutosaveInfo, identity.Read(dir)
	if profile == nil {
		return autosave, disk.Exists(autosave.Path)
	}
	autosave.Path, autosave.Name = profile.Path, deriveWorldName(profile.Path)
	metadata, exists := readMetadata(autosave.Path)
	return autosave, exists && profile.IsCompatibleWith(metadata)
}
