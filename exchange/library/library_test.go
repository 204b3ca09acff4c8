package library

import (
	"context"
	"errors"
	"image"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

func copyCottage(t *testing.T) tools.Clip {
	island := worldtest.NewIsland(t, voxel.Version22, 1)
	clip, err := tools.Region{Selection: selectArea(t, voxel.Area{Width: 16, Depth: 16}), BuildsOnly: true}.Copy(t.Context(), island, island, nil)
	worldtest.Must(t, err)
	return clip
}

func TestNamesAreTextAndNotPaths(t *testing.T) {
	clip := copyCottage(t)
	names := []string{"../../up", `C:\CON`, "a/b", "a/b", "дом 🏠", "بيت", strings.Repeat("屋", MaxNameLength)}
	for _, name := range names {
		worldtest.Must(t, SaveBuild(t.Context(), " "+name+"\n", clip))
	}
	entries := listEntries(t, Saved)
	if actual := listNames(entries); !slices.Equal(slices.Sorted(slices.Values(actual)), slices.Sorted(slices.Values(names))) {
		t.Errorf("names = %q, expected %q", actual, names)
	}
	for _, entry := range entries {
		if !regexp.MustCompile(`^[a-z2-7]+\.zip$`).MatchString(filepath.Base(entry.Path)) {
			t.Errorf("%q is stored as %s", entry.Name, entry.Path)
		}
	}
	for _, name := range []string{"", " \t", strings.Repeat("a", MaxNameLength+1)} {
		expectError(t, SaveBuild(t.Context(), name, clip), "from 1 to 60 characters")
	}
}

func TestRenameKeepsTheBuild(t *testing.T) {
	clip := copyCottage(t)
	worldtest.Must(t, SaveBuild(t.Context(), "Old", clip))
	worldtest.Must(t, RenameBuild(listEntries(t, Saved)[0], "Новый"))
	entries := listEntries(t, Saved)
	if len(entries) != 1 || entries[0].Name != "Новый" || !reflect.DeepEqual(loadClip(t, entries[0]).Structure, clip.Structure) {
		t.Errorf("entries = %v, expected the same build under the new name", entries)
	}
}

func TestCanceledSaveLeavesNoFile(t *testing.T) {
	clip := copyCottage(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := SaveBuild(ctx, "House", clip); !errors.Is(err, context.Canceled) || len(listEntries(t, Saved)) > 0 {
		t.Errorf("error = %v, entries = %v", err, listEntries(t, Saved))
	}
}

func TestAddedDirectoryIsListedAndNeverModified(t *testing.T) {
	worldtest.SetTempHome(t)
	path := samples.Copy(t, "schematics")
	worldtest.Must(t, os.WriteFile(filepath.Join(path, "broken.schem"), []byte("text"), 0o666))
	worldtest.Must(t, os.WriteFile(filepath.Join(path, "._broken.schem"), nil, 0o666))
	filesBefore, err := filepath.Glob(filepath.Join(path, "*"))
	worldtest.Must(t, errors.Join(err, AddDirectory(t.Context(), path), AddDirectory(t.Context(), path)))
	entries := listEntries(t, Schematic)
	if names := listNames(entries); len(names) < 6 || names[0] != "broken" || !slices.Contains(names, "smallhouse1") || names[1] == names[0] {
		t.Fatalf("names = %q", names)
	}
	_, _, err = entries[0].LoadClip(t.Context(), voxel.NewCatalogue(voxel.Version24), voxel.DefaultPalette())
	expectError(t, err, "broken.schem")
	loadClip(t, entries[1])
	expectError(t, RemoveBuild(entries[1]), "only a build that you saved")
	expectError(t, RenameBuild(entries[1], "Other"), "only a build that you saved")
	contents, err := ListContents(t.Context())
	if err != nil || len(contents.Directories) != 1 {
		t.Fatalf("directories = %v, error = %v", contents.Directories, err)
	}
	worldtest.Must(t, RemoveDirectory(contents.Directories[0]))
	if filesAfter, _ := filepath.Glob(filepath.Join(path, "*")); !slices.Equal(filesAfter, filesBefore) || len(listEntries(t, Schematic)) > 0 {
		t.Errorf("after the removal: files = %v, entries = %v", filesAfter, listEntries(t, Schematic))
	}
}

func TestMissingDirectoryStaysListedWithAnError(t *testing.T) {
	worldtest.SetTempHome(t)
	path := t.TempDir()
	expectError(t, AddDirectory(t.Context(), path), path, "no schematic")
	worldtest.Must(t, os.WriteFile(filepath.Join(path, "house.schem"), nil, 0o666))
	worldtest.Must(t, errors.Join(AddDirectory(t.Context(), path), os.RemoveAll(path)))
	contents, err := ListContents(t.Context())
	if err != nil || len(contents.Directories) != 1 || len(contents.Entries) == 0 {
		t.Fatalf("contents = %v, error = %v", contents, err)
	}
	expectError(t, contents.Directories[0].Err, path)
}

func TestThumbnailIsCachedUntilItsBuildIsRemoved(t *testing.T) {
	worldtest.Must(t, SaveBuild(t.Context(), "House", copyCottage(t)))
	renderCount := 0
	expectRenderCount := func(expected int) {
		t.Helper()
		thumbnail, err := listEntries(t, Saved)[0].LoadThumbnail(t.Context(), func(_ context.Context, _ *voxel.Structure, _ voxel.Palette, size image.Point) (*image.RGBA, error) {
			renderCount++
			return image.NewRGBA(image.Rectangle{Max: size}), nil
		})
		if err != nil || thumbnail == nil || renderCount != expected {
			t.Fatalf("error = %v, renderCount = %d, expected %d", err, renderCount, expected)
		}
	}
	expectRenderCount(1)
	expectRenderCount(1)
	entry := listEntries(t, Saved)[0]
	cachePath := writeLibraryFile(t, filepath.Join(thumbnailDirectory, entry.getThumbnailName()), []byte("damaged"))
	expectRenderCount(2)
	worldtest.Must(t, RemoveBuild(entry))
	listEntries(t, Saved)
	if _, err := os.Stat(cachePath); err == nil {
		t.Errorf("%s still exists", cachePath)
	}
}

func TestStarterBuildsPasteUnchangedInEveryVersion(t *testing.T) {
	worldtest.SetTempHome(t)
	entries := listEntries(t, Starter)
	if len(entries) < 5 {
		t.Fatalf("entries = %v, expected enough for a village of five", entries)
	}
	for _, version := range worldtest.Versions {
		target := newFlatWorld(t, version, 32)
		for _, entry := range entries {
			op := tools.Paste{Clip: loadClip(t, entry), Position: voxel.BlockPos{X: 10, Z: 10}, IsSeated: true}
			result, err := op.Apply(t.Context(), target, tools.Options{})
			worldtest.Must(t, err)
			terrain := worldtest.TakeSnapshot(t, target)
			for pos := range op.Clip.StoredColumns() {
				for y, expected := range op.Clip.Column(pos.X, pos.Z) {
					actual := target.Catalogue().ToCanonical(terrain.Cell(pos.Add(10, 10).At(groundY - op.Clip.GroundLevel() + y)))
					if expected != 0 && actual != expected && (actual.ID() != voxel.Water || expected.ID() != voxel.Water) { // a paste marks the top of water
						t.Errorf("%s in %v: cell %v = %v, expected %v; notes: %v", entry.Name, version, pos.At(y), actual, expected, result.Notes())
					}
				}
			}
			target.Undo()
		}
	}
}
