package world

import (
	"archive/zip"
	"bytes"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/gametest"
	"terrace/world/storage"
)

const embeddedFileName = "EmbeddedContent/skin.scskin" // in the fixture world

// getAdventureFiles returns the fixture world in Adventure mode, played since its snapshot was taken.
func getAdventureFiles(t *testing.T, version voxel.Version) gametest.Files {
	const nameValue = `<Value Name="WorldName"`
	text := strings.Replace(formatFixtureProject(version), nameValue, `<Value Name="GameMode" Type="Game.GameMode" Value="Adventure" />`+nameValue, 1)
	files := withFile(getFixtureFiles(t, version), projectXML, []byte(text))
	files[snapshotName] = buildZip(t, files)
	files[projectXML] = []byte(strings.Replace(text, `Value="100"`, `Value="200"`, 1))
	return files
}

func writeAdventureWorld(t *testing.T, variant storageVariant, path string) {
	writeWorld(t, variant, path, getAdventureFiles(t, variant.version))
}

func setGameMode(t *testing.T, w *World, mode string) {
	commitEdit(t, w, func(tx *Transaction) {
		tx.Project().SetValue(tx.GameState().Document.Root, []string{"Subsystems", "GameInfo"}, "GameMode", "Game.GameMode", mode)
	})
}

// expectCurrentSnapshot asserts that the snapshot at path has exactly the world's other files, except for embedded
// content.
func expectCurrentSnapshot(t *testing.T, path string) {
	t.Helper()
	expected, actual := readFiles(t, path), gametest.Files{}
	reader := try(zip.NewReader(bytes.NewReader(expected[snapshotName]), int64(len(expected[snapshotName])))).or(t)
	for _, file := range reader.File {
		actual[file.Name] = try(io.ReadAll(try(file.Open()).or(t))).or(t)
	}
	delete(expected, snapshotName)
	delete(expected, embeddedFileName)
	if !haveEqualFiles(actual, expected) {
		t.Errorf("the snapshot's files %q differ from the world's files %q", slices.Sorted(maps.Keys(actual)), slices.Sorted(maps.Keys(expected)))
	}
}

func expectSnapshotBytes(t *testing.T, path string, expected []byte) {
	t.Helper()
	if actual := readFiles(t, path)[snapshotName]; !bytes.Equal(actual, expected) {
		t.Errorf("the snapshot has %d bytes, which differ from the expected %d", len(actual), len(expected))
	}
}

func TestSnapshotFollowsModeEditsAndRestore(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, variant storageVariant) {
		path := variant.writeFixture(t)
		w := openWorld(t, path)
		setGameMode(t, w, "Adventure")
		saveWorld(t, w)
		expectCurrentSnapshot(t, path)
		commitEdit(t, w, applyMixedEdit)
		if notes := saveWorld(t, w).Notes; len(notes) > 0 {
			t.Errorf("replacing a current snapshot gave the notes %v", notes)
		}
		expectCurrentSnapshot(t, path)
		if backupNumber := try(UpdateSnapshot(t.Context(), w, nil)).or(t).BackupNumber; backupNumber != 0 {
			t.Errorf("updating a current snapshot took backup %d", backupNumber)
		}
		setGameMode(t, w, "Harmless")
		saveWorld(t, w)
		expectSnapshotBytes(t, path, nil)
		must(t, w.Close())
		try(storage.Restore(t.Context(), path, 2, false)).or(t)
		expectCurrentSnapshot(t, path)
		try(storage.Restore(t.Context(), path, 1, false)).or(t)
		expectSnapshotBytes(t, path, nil)
	})
}

func TestStaleSnapshotIsReportedAndRestorable(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, variant storageVariant) {
		for _, mode := range []string{"Adventure", "Creative"} {
			files := getAdventureFiles(t, variant.version)
			path := variant.writeFiles(t, files)
			w := openWorld(t, path)
			saveWorld(t, w)
			expectSnapshotBytes(t, path, files[snapshotName])
			setGameMode(t, w, mode)
			result := try(UpdateSnapshot(t.Context(), w, nil)).or(t)
			expectNote(t, message.FormatEnglish(result.Notes), "before you played")
			if mode == "Adventure" {
				expectCurrentSnapshot(t, path)
			}
			must(t, w.Close())
			try(storage.Restore(t.Context(), path, result.BackupNumber, false)).or(t)
			expectSnapshotBytes(t, path, files[snapshotName])
		}
	})
}

func TestStaleSnapshotIsRestorableAfterFurtherPlay(t *testing.T) {
	files := getAdventureFiles(t, voxel.Version24)
	path := writeTempDirectory(t, files)
	w := openWorld(t, path)
	backupNumber := try(UpdateSnapshot(t.Context(), w, nil)).or(t).BackupNumber
	must(t, w.Close())
	playedProject := bytes.Replace(files[projectXML], []byte(`Value="200"`), []byte(`Value="300"`), 1)
	must(t, os.WriteFile(filepath.Join(path, projectXML), playedProject, 0o666))
	try(storage.Restore(t.Context(), path, backupNumber, true)).or(t)
	expectSnapshotBytes(t, path, files[snapshotName])
	if !bytes.Equal(readFiles(t, path)[projectXML], playedProject) {
		t.Error("the restore changed the project file")
	}
}

func TestSaveAsUpdatesOnlySnapshotOfCopy(t *testing.T) {
	for _, name := range []string{"Copy", "Copy.scworld"} {
		files := getAdventureFiles(t, voxel.Version22)
		path, copyPath := writeTempDirectory(t, files), newTempPath(t, name)
		w := openWorld(t, path)
		commitEdit(t, w, applyMixedEdit)
		result := try(w.SaveAs(t.Context(), copyPath, false, nil)).or(t)
		expectNote(t, message.FormatEnglish(result.Notes), "The original still does")
		expectCurrentSnapshot(t, copyPath)
		expectSnapshotBytes(t, path, files[snapshotName])
	}
}

func TestRepairUpdatesSnapshot(t *testing.T) {
	for _, variant := range []storageVariant{{voxel.Version22, false}, {voxel.Version24, true}} {
		files := getAdventureFiles(t, variant.version)
		originalSnapshot := files[snapshotName]
		for _, corruption := range terrainCorruptions {
			if corruption.version == variant.version && corruption.kind == voxel.CorruptionTruncated && len(corruption.lostChunks) == 1 {
				corruption.corrupt(files)
			}
		}
		path := variant.writeFiles(t, files)
		w := openWorld(t, path)
		result := try(Repair(t.Context(), w, nil)).or(t)
		expectNote(t, message.FormatEnglish(result.Notes), "Rebuilt")
		expectNote(t, message.FormatEnglish(result.Notes), "before you played")
		expectCurrentSnapshot(t, path)
		must(t, w.Close())
		try(storage.Restore(t.Context(), path, result.BackupNumber, false)).or(t)
		expectSnapshotBytes(t, path, originalSnapshot)
	}
}

func TestSaveInAnotherModeKeepsSnapshot(t *testing.T) {
	path := writeTempDirectory(t, withFile(getFixtureFiles(t, voxel.Version24), snapshotName, []byte("zip")))
	w := openWorld(t, path)
	setCell(t, w, chestPos, voxel.Air)
	saveWorld(t, w)
	expectSnapshotBytes(t, path, []byte("zip"))
}
