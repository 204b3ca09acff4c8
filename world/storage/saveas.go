package storage

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/world/internal/identity"
	"terrace/world/internal/journal"
)

// existError is [fs.ErrExist] with a message for the user.
type existError struct{}

func (existError) Error() string { return "something with that name already exists" }
func (existError) Unwrap() error { return fs.ErrExist }

// CheckTargetName returns an error if the extension of path belongs to a format other than a world's.
func CheckTargetName(path string) error {
	if HasFileExtension(path) && !isArchivePath(filepath.Clean(path)) {
		return message.Errorf("cannot save as %s: a world is a .scworld or .zip file, or a folder; for other formats, export it", path)
	}
	return nil
}

// CheckTargetFree returns an error that wraps [fs.ErrExist] if saving at path would overwrite
// a file or a non-empty directory.
func CheckTargetFree(path string) error {
	if isOccupied(path) {
		return message.Errorf("cannot save as %s: %w", path, existError{})
	}
	return nil
}

func isOccupied(path string) bool {
	entries, err := os.ReadDir(path)
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == journal.StagingDirName })
	return disk.Exists(path) && (err != nil || len(entries) > 0 || isArchivePath(path))
}

// SaveAsResult describes a completed [Files.SaveAs].
type SaveAsResult struct {
	SaveResult
	// IsRebased is set if another program had changed the original, and the edits were applied to its new state.
	// [Files.Project] and any chunk may then differ from the caller's.
	IsRebased bool
	// IsRepaired is set if the original's terrain files were corrupt. Any chunk may then differ.
	IsRepaired bool
}

// SaveAs writes the world with edits to path, and makes that the location of f. It does not change the original.
// The extensions .scworld and .zip give an archive, .scpkg a package if the original is one, and any other a directory.
// With overwrite, it backs up and replaces a world at path.
func (f *Files) SaveAs(ctx context.Context, edits Edits, path string, overwrite bool, progress func(done, total int)) (SaveAsResult, error) {
	path, err := canonicalizePath(path)
	if err != nil {
		return SaveAsResult{}, err
	}
	source := f.location
	if path == source.path {
		result, err := f.Save(ctx, edits, progress)
		return SaveAsResult{SaveResult: result}, err
	}
	if relativePath, err := filepath.Rel(source.path, path); err == nil && filepath.IsLocal(relativePath) && f.hasProject {
		return SaveAsResult{}, errors.New("that is inside the world's own folder; choose a place outside it")
	}
	target, err := newLocation(source.fsys, path, isArchivePath(path))
	if err != nil {
		return SaveAsResult{}, err
	}
	if HasPackageExtension(path) {
		if source.envelope == nil {
			return SaveAsResult{}, errors.New("only a world that was opened from a .scpkg can be saved as one; choose .scworld or a folder")
		}
		target.envelope = source.envelope
	}
	if err := f.resolvePendingJournal(); err != nil {
		return SaveAsResult{}, err
	}
	var evidence identity.Evidence
	if source.hasPath() && f.Profile.bindProfile(ctx) == nil { // without a profile, the original would match as a copy of the target
		evidence = source.profile.State.Evidence
	}
	sampler := newEvidenceSampler(f, slices.Concat(edits.listChunks()))
	c := copier{source: f, edits: edits, target: target, progress: progress}
	if err := c.copyToTarget(ctx, overwrite); err != nil {
		return SaveAsResult{}, errors.Join(err, target.close())
	}
	result := SaveAsResult{SaveResult: c.result}
	if err := f.switchLocation(target, edits, &result); err != nil {
		result.addNote("The copy is saved, but open it again before you go on (%v).", err)
	}
	state := identity.State{Metadata: getMetadata(f.getStoredProject()), Evidence: sampler.collectEvidence(evidence)}
	state.IsDuplicate = !state.Evidence.Time.After(evidence.Time)
	target.recordState(&result.SaveResult, state)
	return result, nil
}

// isOutdated reports whether another program has changed the files that f reads. An archive is read from a private copy.
func (f *Files) isOutdated() bool {
	return !f.location.isArchive && errors.Is(f.checkUnchanged(), ErrChangedOutside)
}

// switchLocation makes target, which holds a new copy with edits, the location of f.
func (f *Files) switchLocation(target *location, edits Edits, result *SaveAsResult) error {
	previousLocation := f.location
	result.IsRebased, result.IsRepaired = f.isOutdated(), len(f.Terrain.store.Corruptions()) > 0
	f.Terrain.suspend()
	f.mu.Lock()
	f.location, f.extraction, f.hasStaleJournal = target, extractionResult{}, false
	f.mu.Unlock()
	err := f.Terrain.resume(target.dir)
	f.markSaved(edits, &result.SaveResult) // must follow resume; otherwise a reader would get the original's chunks
	err = errors.Join(err, previousLocation.close())
	f.fingerprint, _ = target.readFingerprint() // on error, the next save reports ErrChangedOutside
	index, indexErr := readFileIndex(target.dir)
	doc, _, projectErr := index.readProject()
	f.mu.Lock()
	defer f.mu.Unlock()
	f.hasProject, f.projectErr = doc != nil, projectErr
	if result.IsRebased {
		f.project = cmp.Or(doc, f.project)
	}
	return errors.Join(err, indexErr)
}
