package storage

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"terrace/internal/disk"
	"terrace/world/internal/backup"
	"terrace/world/internal/identity"
	"terrace/world/project"
)

// migrateProfile derives an identity record from the newest backup and the autosaves in dir.
// It returns nil if there are none.
func migrateProfile(dir string) *identity.Profile {
	profile := &identity.Profile{Dir: dir}
	backupNumbers, _ := profile.Backups().ListNumbers() // an unreadable directory is reported when backups are listed
	autosaves := listAutosavePaths(dir)
	if len(backupNumbers)+len(autosaves) == 0 {
		return nil
	}
	lastBackupNumber := slices.Max(append(backupNumbers, 0))
	for _, backupNumber := range slices.Backward(backupNumbers) {
		manifest, stateBefore, isReadable := readBundleState(profile.Backups().Path(backupNumber))
		if !isReadable {
			continue
		}
		stateAfter := stateBefore
		stateAfter.Time, stateAfter.LastBackupNumber = stateBefore.Time.Add(1), lastBackupNumber
		stateAfter.Stamp, stateAfter.ProjectDigest = profile.Backups().ReadFingerprintAfter(backupNumber, manifest), cmp.Or(manifest.ProjectAfter, stateBefore.ProjectDigest)
		stateBefore.Metadata = identity.Metadata{} // only its Stamp distinguishes it from stateAfter
		if manifest.IsFull && (strings.HasPrefix(manifest.Summary, "Replaced") || strings.HasPrefix(manifest.Summary, "Restore")) {
			stateAfter.Metadata = identity.Metadata{} // the backup may hold a different world
		}
		profile.Path, profile.States = manifest.World, []identity.State{stateBefore, stateAfter}
		break
	}
	for _, path := range autosaves {
		if manifest, state, isReadable := readBundleState(path); isReadable && state.Time.After(profile.LatestState().Time) {
			state.LastBackupNumber, state.ProjectDigest = lastBackupNumber, manifest.Before.Project
			profile.Path, profile.States = manifest.World, append(profile.States, state)
		}
	}
	return profile
}

// readBundleState returns the state that the world had when the backup or autosave at path was written.
func readBundleState(path string) (manifest backup.Manifest, state identity.State, isReadable bool) {
	bundle, err := backup.Open(path)
	if err != nil {
		return manifest, state, false
	}
	defer bundle.Close() //nolint:errcheck // read-only
	state = identity.State{Time: bundle.Time, Metadata: getMetadata(readBundleProject(bundle)), IsMigrated: true}
	state.Stamp = bundle.Before
	return bundle.Manifest, state, true
}

// readBundleProject returns the project in bundle, or nil if none is readable.
func readBundleProject(bundle *backup.Bundle) *project.Document {
	for name, item := range bundle.Files {
		if name := normalizeName(name); name == projectXMLName || name == projectJSONName {
			data, _ := item.ReadAll(project.MaxSize) // on error, Parse fails too
			doc, _ := project.Parse(data)
			return doc
		}
	}
	item, isArchive := bundle.Files[archiveItemName]
	if !isArchive {
		return nil
	}
	tempDir, err := TempStore.Create()
	if err != nil {
		return nil
	}
	defer tempDir.Close() //nolint:errcheck // a temporary directory that remains is removed later
	path := filepath.Join(tempDir.Path, archiveItemName)
	if disk.WriteFile(disk.WithoutSync(disk.OS{}), path, item.Contents(context.Background())) != nil {
		return nil
	}
	return readArchiveProject(path)
}
