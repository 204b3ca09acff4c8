//go:build interop

package minecraft

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"terrace/dev/samples"
	"terrace/minecraft/internal/ledger"
	"terrace/voxel"
)

// contentCounts is one element of the output of interop/count-contents.js.
type contentCounts struct {
	BlockCount, ItemCount, SignCount, EntityCount int64
	ItemCountsByField                             map[string]int64
}

// runBatchScript runs script once for all paths, and returns its result for each.
func runBatchScript[Result any](t *testing.T, script string, paths []string) (results []Result) {
	t.Helper()
	for _, module := range []string{"contents.js", "bedrock.js"} {
		newNodeCommand(t, module) // makes the go test cache depend on the imported module
	}
	output, err := newNodeCommand(t, script, paths...).Output()
	must(t, err)
	must(t, json.Unmarshal(output, &results))
	if len(results) != len(paths) {
		t.Fatalf("%s printed %d results, expected %d", script, len(results), len(paths))
	}
	return results
}

// listMinecraftSamples returns the paths of all Minecraft worlds and builds among the samples.
func listMinecraftSamples(t *testing.T) (paths []string) {
	for _, pattern := range []string{"imports/*", "schematics/*", "faults/*.mcworld", "faults/*.mcstructure", "faults/*.schem", "faults/*.zip", "faults/*.tar.gz"} {
		matches, err := filepath.Glob(filepath.Join(samples.GetPath(t, "."), pattern))
		must(t, err)
		if len(matches) == 0 {
			t.Fatalf("no sample matches %s", pattern)
		}
		paths = append(paths, matches...)
	}
	otherNames := []string{"sources.tsv", "N60E010.hgt.zip", "split.zip"}
	return slices.DeleteFunc(paths, func(path string) bool { return slices.Contains(otherNames, filepath.Base(path)) })
}

// extractSource returns the path of the world or build in the archive at path, or path if that is not an archive.
func extractSource(t *testing.T, path string) string {
	var directory string
	switch filepath.Ext(path) {
	case ".zip", ".mcworld":
		directory = samples.Unzip(t, path)
	case ".gz":
		directory = t.TempDir()
		must(t, exec.CommandContext(t.Context(), "tar", "-xzf", path, "-C", directory).Run())
	default:
		return path
	}
	if names := listDirectory(t, directory); len(names) == 1 {
		return filepath.Join(directory, names[0])
	}
	return directory
}

func readImportLedger(t *testing.T, path string) ledger.Ledger {
	if !IsWorld(path) {
		_, report := mustReadSchematic(t, path, voxel.Version24)
		return report.ledger
	}
	_, terrain := readTerrain(t, path, latestCatalog, voxel.DefaultPalette(), 2)
	report, _ := terrain.Report()
	return report.ledger
}

func TestInteropLedgerMatchesIndependentCounts(t *testing.T) {
	paths := listMinecraftSamples(t)
	var extractedPaths []string
	for _, path := range paths {
		extractedPaths = append(extractedPaths, extractSource(t, path))
	}
	for i, expected := range runBatchScript[contentCounts](t, "count-contents.js", extractedPaths) {
		t.Run(filepath.Base(paths[i]), func(t *testing.T) {
			t.Logf("the independent readers count %+v", expected)
			counts := readImportLedger(t, paths[i])
			for _, test := range []struct {
				name          string
				category      ledger.Category
				expectedCount int64
			}{
				{"blocks", ledger.Block, expected.BlockCount},
				{"items", ledger.Item, expected.ItemCount},
				{"signs", ledger.Sign, expected.SignCount},
				{"entities", ledger.Entity, expected.EntityCount},
			} {
				if actualCount := counts.CountSource(test.category); actualCount != test.expectedCount {
					t.Errorf("the ledger has %d %s, expected %d", actualCount, test.name, test.expectedCount)
				}
			}
		})
	}
}
