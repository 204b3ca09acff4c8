package world

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/gametest"
	"terrace/world/internal/journal"
	"terrace/world/storage"
)

// operation is a write to the world at a path. newRunner returns a function that runs it, which may be called
// again after a failure, and a function that closes the world.
type operation struct {
	name             string
	prepare          func(t *testing.T, f storageVariant, path string)
	newRunner        func(t *testing.T, f storageVariant, path string) (run func(disk.FS) error, closeWorld func() error)
	isAlwaysLoadable bool // the game can load each intermediate state
}

func writeWorld(t *testing.T, f storageVariant, path string, files gametest.Files) {
	if f.isArchive {
		must(t, os.WriteFile(path, buildZip(t, files), 0o666))
	} else {
		writeFiles(t, path, files)
	}
}

func writeFixtureWorld(t *testing.T, f storageVariant, path string) {
	writeWorld(t, f, path, getFixtureFiles(t, f.version))
}

// writeDamagedWorld writes a world whose repair changes both terrain and project.
func writeDamagedWorld(t *testing.T, f storageVariant, path string) {
	files := getFixtureFiles(t, f.version)
	for _, corruption := range terrainCorruptions {
		if corruption.version == f.version && corruption.kind == voxel.CorruptionTruncated && len(corruption.lostChunks) == 1 {
			corruption.corrupt(files)
		}
	}
	files[projectXML] = []byte(duplicateChestEntity(formatFixtureProject(f.version)))
	writeWorld(t, f, path, files)
}

func writeSourceWorld(t *testing.T, f storageVariant, path string) {
	writeFixtureWorld(t, storageVariant{version: f.version}, path+"-source")
}

func newRunnerFactory(pathSuffix string, change func(*Transaction), write func(*testing.T, *World, string) (storage.SaveResult, error)) func(*testing.T, storageVariant, string) (func(disk.FS) error, func() error) {
	return func(t *testing.T, _ storageVariant, path string) (func(disk.FS) error, func() error) {
		w := try(openWithFS(t.Context(), unsyncedFS, path+pathSuffix, Options{})).or(t)
		commitEdit(t, w, change)
		return func(fsys disk.FS) error {
			setFS(w, fsys)
			_, err := write(t, w, path)
			return err
		}, w.Close
	}
}

var (
	newSaveRunner        = newRunnerFactory("", applyMixedEdit, func(t *testing.T, w *World, _ string) (storage.SaveResult, error) { return w.Save(t.Context(), nil) })
	newClimateSaveRunner = newRunnerFactory("", applyClimateEdit, func(t *testing.T, w *World, _ string) (storage.SaveResult, error) { return w.Save(t.Context(), nil) })
	newRepairRunner      = newRunnerFactory("", func(*Transaction) {}, func(t *testing.T, w *World, _ string) (storage.SaveResult, error) {
		result, err := Repair(t.Context(), w, nil)
		return result.SaveResult, err
	})
	newSaveAsRunner = newRunnerFactory("-source", applyMixedEdit, func(t *testing.T, w *World, path string) (storage.SaveResult, error) {
		return w.SaveAs(t.Context(), path, true, nil)
	})
)

func newRestoreRunner(t *testing.T, _ storageVariant, path string) (func(disk.FS) error, func() error) {
	return func(fsys disk.FS) error {
		_, err := storage.RestoreFS(t.Context(), fsys, path, 1, false)
		return err
	}, func() error { return nil }
}

func newPrepareFunc(prepare func(*testing.T, storageVariant, string), newRunner func(*testing.T, storageVariant, string) (func(disk.FS) error, func() error)) func(*testing.T, storageVariant, string) {
	return func(t *testing.T, f storageVariant, path string) {
		prepare(t, f, path)
		run, closeWorld := newRunner(t, f, path)
		must(t, errors.Join(run(unsyncedFS), closeWorld()))
	}
}

var operations = []operation{
	{"save", writeFixtureWorld, newSaveRunner, true},
	{"save climate", writeFixtureWorld, newClimateSaveRunner, true},
	{"save adventure", writeAdventureWorld, newSaveRunner, true},
	{"restore climate", newPrepareFunc(writeFixtureWorld, newClimateSaveRunner), newRestoreRunner, true},
	{"save as", writeSourceWorld, newSaveAsRunner, true},
	{"save over", func(t *testing.T, f storageVariant, path string) {
		writeSourceWorld(t, f, path)
		writeFixtureWorld(t, storageVariant{voxel.Version23, f.isArchive}, path)
	}, newSaveAsRunner, true},
	{"restore", newPrepareFunc(writeFixtureWorld, newSaveRunner), newRestoreRunner, true},
	{"repair", writeDamagedWorld, newRepairRunner, false},
	{"undo repair", newPrepareFunc(writeDamagedWorld, newRepairRunner), newRestoreRunner, false},
}

// File operations are slow under Wine.
const isDiskSlow = runtime.GOOS == "windows"

// faultTest runs one operation with each injected failure and crash.
type faultTest struct {
	*testing.T
	operation
	variant            storageVariant
	root, path         string
	initialImage       diskImage
	oldFiles, newFiles gametest.Files // nil for no world
	outcomes           map[string]string
	counts             *faultCounts
}

type faultCounts struct{ stepCount, failureCount, crashCount, recoveryCrashCount, distinctImageCount int }

func TestWritesAreAtomicUnderInjectedFaults(t *testing.T) {
	for _, op := range operations {
		t.Run(op.name, func(t *testing.T) {
			count := new(faultCounts)
			forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) {
				defaultVariant := storageVariant{voxel.Version24, f.isArchive}
				if strings.HasSuffix(op.name, "climate") { // only a single-file format has a separate code path for climate
					defaultVariant = storageVariant{version: voxel.Version22}
				}
				if !isExhaustive && op.name != "save" && (f != defaultVariant || isDiskSlow) {
					t.Skip("set TERRACE_EXHAUSTIVE=1 to run it")
				}
				getFixtureFiles(t, f.version)
				test := &faultTest{T: t, operation: op, variant: f, root: newTempPath(t, "disk"), outcomes: map[string]string{}, counts: count}
				test.run()
			})
			t.Logf("%+v", *count)
		})
	}
}

func (t *faultTest) run() {
	t.Setenv("TERRACE_HOME", filepath.Join(t.root, "home"))
	must(t, os.Mkdir(t.root, 0o777))
	t.path = filepath.Join(t.root, "World")
	if t.variant.isArchive {
		t.path += storage.ArchiveExtension
	}
	t.prepare(t.T, t.variant, t.path)
	t.initialImage, t.oldFiles = newDurabilityModel(t.T, t.root).captureImage(true, true), t.readFiles()

	run, closeWorld := t.newRunner(t.T, t.variant, t.path)
	model := newDurabilityModel(t.T, t.root)
	crashImages, stepCount := t.recordCrashImages(model, run)
	finalImage := model.captureImage(false, false)
	must(t, closeWorld())
	if t.newFiles = t.readFiles(); haveEqualFiles(t.oldFiles, t.newFiles) {
		t.Fatal("the operation changes nothing")
	}
	if t.classifyImage(finalImage, true) != "new" {
		t.Error("a power failure after the end undoes the operation")
	}
	for _, image := range crashImages {
		t.counts.crashCount++
		t.classifyImage(image, isExhaustive || t.name == "save" && !isDiskSlow && t.variant.version != voxel.Version21 && t.variant.version != voxel.Version22)
	}
	t.counts.stepCount += stepCount
	for step := range stepCount {
		t.injectFailures(step, step)
		t.injectFailures(step, 1<<30)
	}
}

// recordCrashImages returns the disk image that each kind of crash would leave at each step of run.
func (t *faultTest) recordCrashImages(model *durabilityModel, run func(disk.FS) error) (crashImages []diskImage, stepCount int) {
	must(t, run(faultFS{model: model, beforeStep: func(writeHalf func()) error {
		stepCount++
		crashImages = append(crashImages, model.captureImage(true, true), model.captureImage(false, false), model.captureImage(true, false), model.captureImage(false, true))
		if writeHalf != nil {
			writeHalf()
			crashImages = append(crashImages, model.captureImage(true, true))
		}
		return nil
	}}))
	return crashImages, stepCount
}

// injectFailures fails the disk steps from firstStep to lastStep, and then retries the operation.
func (t *faultTest) injectFailures(firstStep, lastStep int) {
	t.counts.failureCount++
	t.initialImage.mount(t.T, t.root)
	run, closeWorld := t.newRunner(t.T, t.variant, t.path)
	step := -1
	err := run(faultFS{beforeStep: func(writeHalf func()) error {
		step++
		if step < firstStep || step > lastStep {
			return nil
		} else if step == firstStep && writeHalf != nil {
			writeHalf()
		}
		return errInjected
	}})
	imageAfterFailure, expected := newDurabilityModel(t.T, t.root).captureImage(true, true), "new"
	if err != nil {
		expectError(t, err, errInjected.Error())
		expected = "old"
		if err := run(unsyncedFS); err != nil || !haveEqualFiles(t.readFiles(), t.newFiles) {
			t.Errorf("after a failure at step %d, trying again does not give the new world (%v)", firstStep, err)
		}
	}
	must(t, closeWorld())
	if actual := t.classifyImage(imageAfterFailure, false); actual != expected {
		t.Errorf("a failure at step %d reports %v but leaves the %s world", firstStep, err, actual)
	}
}

func (t *faultTest) readFiles() gametest.Files {
	if !disk.Exists(t.path) {
		return nil
	}
	files := readFiles(t, t.path)
	// The bytes of a restart snapshot depend on the time, so its entries are compared.
	if entries, err := gametest.Unzip(files[snapshotName]); err == nil {
		files[snapshotName] = fmt.Append(nil, entries)
	}
	return files
}

// classifyImage mounts image, opens the world, and returns "old" or "new" for the state that it finds. If
// crashesRecovery is set, it also checks a crash at each step of the recovery.
func (t *faultTest) classifyImage(image diskImage, crashesRecovery bool) string {
	key := image.computeKey()
	if result, ok := t.outcomes[key]; ok {
		return result
	}
	t.counts.distinctImageCount++
	image.mount(t.T, t.root)
	if files := t.readFiles(); t.isAlwaysLoadable && files != nil {
		if _, err := files.Load(); err != nil {
			t.Errorf("the game could not load the world before its recovery: %v\n%s", err, key)
		}
	}
	var crashImages []diskImage
	if crashesRecovery && journal.IsPending(t.path) {
		crashImages, _ = t.recordCrashImages(newDurabilityModel(t.T, t.root), t.reopen)
		image.mount(t.T, t.root)
	}
	if disk.Exists(t.path) {
		must(t, t.reopen(unsyncedFS))
	}
	switch files := t.readFiles(); {
	case haveEqualFiles(files, t.oldFiles):
		t.outcomes[key] = "old"
	case haveEqualFiles(files, t.newFiles):
		t.outcomes[key] = "new"
		t.checkBackup()
	default:
		t.Fatalf("this disk gives neither the old world nor the new:\n%s", key)
	}
	for _, crashImage := range crashImages {
		t.counts.recoveryCrashCount++
		if t.classifyImage(crashImage, false) != t.outcomes[key] {
			t.Errorf("a crash in recovery changes its outcome:\n%s", crashImage.computeKey())
		}
	}
	return t.outcomes[key]
}

func (t *faultTest) reopen(fsys disk.FS) error {
	hasArtifacts := disk.Exists(filepath.Join(t.path, journal.StagingDirName)) || t.variant.isArchive && len(disk.ListTempPaths(t.path)) > 0
	w, err := openWithFS(t.Context(), fsys, t.path, Options{ReadOnly: true})
	if err != nil {
		return err
	}
	if hasArtifacts {
		expectNote(t, message.FormatEnglish(w.Notices()), "cut short")
	}
	return w.Close()
}

// checkBackup asserts that the latest backup of the new world restores the old one.
func (t *faultTest) checkBackup() {
	if t.oldFiles == nil {
		return
	}
	try(storage.RestoreFS(t.Context(), unsyncedFS, t.path, 0, false)).or(t)
	files := t.readFiles()
	if !haveEqualFiles(files, t.oldFiles) && !haveEqualTerrain(t, files, t.oldFiles) {
		t.Error("the latest backup does not give the old world")
	}
}
