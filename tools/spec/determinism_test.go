package spec

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// checkDeterminism fails the test unless computeLines returns the same lines for each GOMAXPROCS value in
// coreCounts.
func checkDeterminism(t *testing.T, coreCounts []int, computeLines func() []string) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var expected []string
	for _, coreCount := range coreCounts {
		runtime.GOMAXPROCS(coreCount)
		actual := computeLines()
		if expected == nil {
			expected = actual
		}
		for i := range expected {
			if actual[i] != expected[i] {
				t.Fatalf("on %d cores:\n%.600s\non one:\n%.600s", coreCount, actual[i], expected[i])
			}
		}
	}
}

func hashSavedFiles(t *testing.T, w *world.World) string {
	copyPath := filepath.Join(t.TempDir(), "copy")
	_, err := w.SaveAs(t.Context(), copyPath, false, nil)
	worldtest.Must(t, err)
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, readFiles(t, copyPath))))
}

func TestEditSequenceIsIndependentOfCoreCount(t *testing.T) {
	for _, openWorld := range newWorldFactories(voxel.Version22, voxel.Version24) {
		checkDeterminism(t, []int{1, 2, 8}, func() (lines []string) {
			w := openWorld(t)
			for seed, applyEdit := range slices.Repeat(listEdits(w), 2) {
				err := rapid.Custom(func(rt *rapid.T) error { return applyEdit(rt, w) }).Example(seed)
				worldtest.Must(t, err)
				lines = append(lines, fmt.Sprint("edit ", seed, worldtest.ComputeDigest(t, w)))
			}
			return append(lines, hashSavedFiles(t, w))
		})
	}
}

// The area spans several batches on each axis. It is a forested coast whose eastern part is not saved.
func TestLargeEditIsIndependentOfCoreCount(t *testing.T) {
	worldtest.SetTempHome(t)
	area := voxel.Area{Min: voxel.ColumnPos{X: -100, Z: 300}, Width: 66 * voxel.ChunkSide, Depth: 11 * voxel.ChunkSide}
	savedArea := voxel.Area{Min: area.Min, Width: area.Width - 100, Depth: area.Depth}
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{Name: "Coast", Version: voxel.Version24, Seed: 3, Area: savedArea}, nil)
	worldtest.Must(t, err)
	defer func() { worldtest.Must(t, w.Close()) }()
	selection, _ := tools.SelectArea(area)
	_, err = tools.Apply(t.Context(), w, tools.PlantTrees{Density: 10}, selection, tools.Options{SavedOnly: true})
	worldtest.Must(t, err)
	_, err = w.SaveAs(t.Context(), filepath.Join(t.TempDir(), "coast"), false, nil)
	worldtest.Must(t, err)
	for name, op := range newLargeOperations(t, w, area) {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && name != "Lower" && name != "Paste" {
				t.Skip("skipped in short mode")
			}
			checkDeterminism(t, []int{1, 8}, func() []string {
				w := worldtest.Open(t, w.Path(), true)
				result, err := tools.Apply(t.Context(), w, op, selection, tools.Options{Blend: 3})
				if err != nil || result.ChunkCount == 0 {
					t.Fatalf("%s (%v)", result.Summary(), err)
				}
				return []string{fmt.Sprint(result.Notes(), result.Stats, result.Protected.Chunks()), worldtest.ComputeDigest(t, w)}
			})
		})
	}
}

// newLargeOperations returns an operation for each action of each tool, with seeded random parameters.
func newLargeOperations(t *testing.T, w *world.World, area voxel.Area) map[string]tools.Operation {
	selection, _ := tools.SelectArea(area)
	clip, err := tools.Copy(t.Context(), w.PredictedView(), selection, tools.Range{Low: 70, High: 73}, nil)
	worldtest.Must(t, err)
	ops := map[string]tools.Operation{
		"Lower": tools.Raise{Offset: -9, TerrainOptions: tools.TerrainOptions{KeepVegetation: true}}, "Paste": tools.Paste{Clip: clip, Position: area.Min.At(66)},
		"Generate": tools.Generate{OmitVegetation: true},
		// The random parameters of these actions would change little or nothing.
		"flatten 0": tools.Flatten{Height: 66}, "water 0": tools.Flood{Level: 70}, "trees 1": tools.AddPlants{Density: 60},
		"Climate with plants": tools.Climate{Temperature: new(0), Humidity: new(12), Snow: true, Soil: true, Plants: true},
		"mountains 0":         tools.Landform{Height: 150, TerrainOptions: tools.TerrainOptions{KeepVegetation: true, NaturalCover: true}},
		"blocks 1":            tools.Replace{From: voxel.Water.Cell(), Heights: tools.Range{Low: 60, High: 62}},
	}
	for _, tool := range All() {
		for i, action := range tool.Actions {
			if tool.PlanInput == AreaInput && i > 0 {
				continue // all landform kinds share one code path
			}
			inv := Invocation{Values: Values{NaturalCover.Key: i % 2}, World: w, ControlPoints: []voxel.ColumnPos{area.Min, area.Max()}}
			op := rapid.Custom(func(rt *rapid.T) tools.Operation {
				for _, param := range tool.Params() {
					if _, isSwitch := param.(Switch); !isSwitch {
						drawValue(rt, param, inv)
					}
				}
				op, err := action.Build(inv)
				worldtest.Must(t, err)
				return op
			})
			name := fmt.Sprint(tool.ID, " ", i)
			if ops[name] == nil {
				ops[name] = op.Example(1)
			}
		}
	}
	return ops
}

func TestEditsAreIndependentOfCachedIndexes(t *testing.T) {
	for _, openWorld := range newWorldFactories(voxel.Version24) {
		var linesByMode [2][]string
		for mode, isCold := range []bool{false, true} {
			w, random := openWorld(t), rand.New(rand.NewPCG(1, 2))
			for seed, applyEdit := range slices.Repeat(listEdits(w), 2) {
				if isCold {
					world.ClearIndexCache(w)
				}
				worldtest.Must(t, rapid.Custom(func(rt *rapid.T) error { return applyEdit(rt, w) }).Example(seed))
				// This query fills the cache, which each undo and redo must then invalidate.
				for _, step := range random.Perm(3)[:random.IntN(4)] {
					builtChunks, err := tools.FindBuiltChunks(t.Context(), w, w.Chunks(), nil)
					worldtest.Must(t, err)
					linesByMode[mode] = append(linesByMode[mode], fmt.Sprint("edit ", seed, builtChunks))
					if step == 0 {
						w.Redo()
					} else {
						w.Undo()
					}
					if isCold {
						world.ClearIndexCache(w)
					}
				}
				linesByMode[mode] = append(linesByMode[mode], fmt.Sprint("edit ", seed, worldtest.ComputeDigest(t, w)))
			}
		}
		for i, line := range linesByMode[0] {
			if line != linesByMode[1][i] {
				t.Fatalf("with cached indexes:\n%.600s\nwithout:\n%.600s", line, linesByMode[1][i])
			}
		}
	}
}
