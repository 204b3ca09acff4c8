package scfpack

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"maps"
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
	"terrace/voxel/furniture"
	"terrace/world/project"
)

func readKitchen(t *testing.T) map[int]voxel.Design {
	t.Helper()
	designs, err := ReadFile(samples.GetPath(t, "models/kitchen.scfpack"))
	worldtest.Must(t, err)
	return designs
}

// readKitchenRuns returns the runs of each design in file order. Unlike [Read], it keeps their light bits, which prevent the
// game from merging faces.
func readKitchenRuns(t *testing.T) (runsByPosition [][]voxel.Run) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(samples.Unzip(t, samples.GetPath(t, "models/kitchen.scfpack")), entryName))
	worldtest.Must(t, err)
	for _, values := range regexp.MustCompile(`(\d+\*\d+,)+`).FindAllString(string(data), -1) {
		var runs []voxel.Run
		for field := range strings.SplitSeq(strings.TrimSuffix(values, ","), ",") {
			var run voxel.Run
			_, err := fmt.Sscanf(field, "%d*%d", &run.Count, &run.Cell)
			worldtest.Must(t, err)
			runs = append(runs, run)
		}
		runsByPosition = append(runsByPosition, runs)
	}
	return runsByPosition
}

func TestKitchenHasReferenceValues(t *testing.T) {
	designs, storedRuns := readKitchen(t), readKitchenRuns(t)
	expectedTriangleCounts := map[int]int{22: 298, 25: 296, 24: 288, 6: 286}
	var lightIndices []int
	for position, index := range slices.Sorted(maps.Keys(designs)) {
		triangleCount := 0
		for _, count := range furniture.CountRectangles(voxel.Design{Resolution: designs[index].Resolution, Runs: storedRuns[position]}) {
			triangleCount += 2 * count
		}
		if expected, isListed := expectedTriangleCounts[index]; isListed && triangleCount != expected || triangleCount > 300 {
			t.Errorf("design %d has %d triangles, expected %d", index, triangleCount, expected)
		}
		if furniture.EmitsLight(designs[index]) {
			lightIndices = append(lightIndices, index)
		}
	}
	states := furniture.ListStates(designs, 30)
	if len(designs) != 37 || designs[36].Resolution != 0 || !slices.Equal(lightIndices, []int{7, 16}) || !slices.Equal(states, []int{30, 31, 32, 33}) {
		t.Errorf("%d designs, light in %v, states %v", len(designs), lightIndices, states)
	}
}

func TestKitchenSurvivesImportAndExport(t *testing.T) {
	expected, w := readKitchen(t), worldtest.NewIsland(t, voxel.Version24, 1)
	for _, expectedCount := range []int{37, 0} {
		result, err := tools.ImportDesigns(t.Context(), w, expected, "kitchen")
		if err != nil || result.AddedCount != expectedCount {
			t.Fatalf("added %d designs, expected %d; error %v", result.AddedCount, expectedCount, err)
		}
	}
	if setNames := w.GameState().Document.GetDesignSetNames(); len(setNames) != 37 || setNames[5] != "kitchen" {
		t.Errorf("sets = %v", setNames)
	}
	var pack bytes.Buffer
	_, err := Write(&pack, w.Designs())
	worldtest.Must(t, err)
	actual, err := Read(bytes.NewReader(pack.Bytes()), int64(pack.Len()))
	worldtest.Must(t, err)
	expected[36] = expected[37] // an import takes the lowest free indices
	delete(expected, 37)
	for index, design := range expected {
		design.Runs = furniture.NewDesign(design.Resolution, furniture.ListVoxels(design)).Runs // merges runs that differed in light
		expected[index] = design
	}
	if !reflect.DeepEqual(actual, expected) {
		t.Error("the exported designs differ from the imported ones")
	}
}

func newArchive(t testing.TB, name, text string) []byte {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	entry, err := archive.Create(name)
	worldtest.Must(t, err)
	_, err = entry.Write([]byte(text))
	worldtest.Must(t, errors.Join(err, archive.Close()))
	return data.Bytes()
}

func formatPack(runs ...voxel.Run) string {
	return project.FormatDesignPack(map[int]voxel.Design{0: {Resolution: 2, Linked: -1, Runs: runs}})
}

func TestReadRejectsInvalidPacks(t *testing.T) {
	validText := formatPack(voxel.Run{Cell: voxel.Clay.Cell(), Count: 8})
	for name, data := range map[string][]byte{
		"no archive":      []byte(validText),
		"wrong entry":     newArchive(t, "Project.xml", validText),
		"wrong root":      newArchive(t, entryName, "<Project/>"),
		"no design":       newArchive(t, entryName, "<FurnitureDesigns/>"),
		"all air":         newArchive(t, entryName, formatPack(voxel.Run{Count: 8})),
		"too many voxels": newArchive(t, entryName, formatPack(voxel.Run{Cell: voxel.Clay.Cell(), Count: 9})),
		"too large":       newArchive(t, entryName, validText+string(bytes.Repeat([]byte{' '}, maxSize))),
	} {
		if _, err := Read(bytes.NewReader(data), int64(len(data))); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

// FuzzRead reads its input as an archive, and as the XML in one.
func FuzzRead(f *testing.F) {
	text := formatPack(voxel.Run{Cell: voxel.Clay.Cell(), Count: 3})
	f.Add([]byte(text))
	f.Add(newArchive(f, entryName, text))
	f.Fuzz(func(t *testing.T, input []byte) {
		for _, data := range [][]byte{input, newArchive(t, entryName, string(input))} {
			designs, _ := Read(bytes.NewReader(data), int64(len(data))) // an error returns no designs
			var pack bytes.Buffer
			if _, err := Write(&pack, designs); err != nil {
				continue
			}
			if _, err := Read(bytes.NewReader(pack.Bytes()), int64(pack.Len())); err != nil {
				t.Errorf("cannot read the written pack: %v", err)
			}
		}
	})
}
