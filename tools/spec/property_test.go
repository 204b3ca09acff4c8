package spec

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

const (
	// seedCountVariable names the environment variable that holds the number of seeds. The default is 1.
	seedCountVariable = "TERRACE_PROPERTY_SEEDS"
	chainLength       = 5
	chainsPerWorld    = 3
	// doorSearchRadius is the distance from the center of the edits within which doors are checked, in blocks.
	doorSearchRadius = 48
)

// TestEditChainsPreserveInvariants applies chains of random, overlapping edits with builds protected. No edit may
// add an unstable cell or make a door unreachable, and terrain must not count as a build. Each subtest, named
// seed/world/chain, is independent of the others.
func TestEditChainsPreserveInvariants(t *testing.T) {
	seedCount, err := strconv.Atoi(cmp.Or(os.Getenv(seedCountVariable), "1"))
	if err != nil || seedCount < 1 {
		t.Fatalf("%s must be a positive integer", seedCountVariable)
	}
	for seed := 1; seed <= seedCount; seed++ {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			for worldIndex, worldCase := range listWorldCases() {
				t.Run(worldCase.name, func(t *testing.T) { runChains(t, worldCase, seed, worldIndex*chainsPerWorld) })
			}
		})
	}
}

// selectVariants returns the variants of one chain. Consecutive chains take consecutive parts of a sequence of
// permutations of all variants.
func selectVariants(seed, chainIndex int) []variant {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	var sequence []variant
	for len(sequence) < (chainIndex+1)*chainLength {
		variants := listVariants()
		random.Shuffle(len(variants), func(i, j int) { variants[i], variants[j] = variants[j], variants[i] })
		sequence = append(sequence, variants...)
	}
	return sequence[chainIndex*chainLength:][:chainLength]
}

func TestChainsOfGeneratedWorldsCoverEveryVariant(t *testing.T) {
	var covered []variant
	for worldIndex, worldCase := range listWorldCases() {
		for i := range chainsPerWorld {
			if strings.HasPrefix(worldCase.name, "2.") {
				covered = append(covered, selectVariants(1, worldIndex*chainsPerWorld+i)...)
			}
		}
	}
	for _, v := range listVariants() {
		if !slices.Contains(covered, v) {
			t.Errorf("no chain has %v; increase chainsPerWorld", v)
		}
	}
}

func runChains(t *testing.T, worldCase worldCase, seed, firstChainIndex int) {
	worldtest.SetTempHome(t)
	path, center := worldCase.prepare(t, seed)
	originalWorld := worldtest.Open(t, path, true)
	original := newWorldSnapshot(t, originalWorld)
	generated := newSnapshot(func(pos voxel.ChunkPos) *voxel.Chunk {
		chunk := new(voxel.Chunk)
		originalWorld.Prediction().Generator.GenerateChunk(pos, chunk)
		return chunk
	})
	doors := findReachableDoors(original, center.Area().Expand(doorSearchRadius))
	t.Logf("center %v, reachable doors %v", center, doors)
	if strings.HasSuffix(worldCase.name, "houses") && len(doors) == 0 {
		t.Fatal("no house has a reachable door")
	}
	for i := range chainsPerWorld {
		t.Run(fmt.Sprint("chain", i), func(t *testing.T) {
			w := worldtest.Open(t, path, true)
			c := chain{t: t, world: w, current: original, generated: generated, doors: slices.Clone(doors), isUnbuilt: worldCase.isUnbuilt}
			random := rand.New(rand.NewPCG(uint64(seed), uint64(1+firstChainIndex+i)))
			for _, v := range selectVariants(seed, firstChainIndex+i) {
				if !v.tool.NeedsExactTerrain || w.Prediction().IsExact {
					c.applyAndCheck(editGenerator{random, w, center, findTopY(c.current, center, groundIDs)}.drawEdit(v))
				}
			}
			if c.current == original {
				t.Error("no edit of the chain changed the world")
			}
		})
	}
}

// chain is the state of one sequence of edits.
type chain struct {
	t     *testing.T
	world *world.World
	// current is the state after the last edit. generated is the terrain of the seed.
	current, generated *snapshot
	// doors are the doors that were reachable after every edit so far.
	doors []voxel.BlockPos
	// isUnbuilt is true while no column may be protected.
	isUnbuilt bool
	stepCount int
}

func (c *chain) applyAndCheck(edit randomEdit) {
	changedChunks := map[voxel.ChunkPos]*voxel.Chunk{}
	c.world.OnChange(func(chunks []voxel.ChunkPos) {
		for _, pos := range chunks {
			changedChunks[pos] = nil
		}
	})
	result, err := edit.apply(c.t.Context(), c.world)
	c.stepCount++
	c.t.Logf("step %d: %v\n%v %v", c.stepCount, edit, result.Summary(), result.Notes())
	worldtest.Must(c.t, err)
	for pos := range changedChunks {
		changedChunks[pos] = readPredictedChunk(c.t, c.world, pos)
	}
	before := c.current
	if len(changedChunks) > 0 {
		c.current = before.replaceChunks(changedChunks)
	}
	changedBounds := findChangedBounds(before, c.current, slices.Collect(maps.Keys(changedChunks)))
	faults := slices.DeleteFunc(findNewInstabilities(before, c.current, changedBounds), func(f fault) bool {
		return edit.isLiteral() && isReported(f, result) || edit.tool == restoreNatureTool && findInstability(c.generated, f.pos) == f.kind
	})
	for _, f := range findLostDoors(c.current, c.doors) {
		c.doors = slices.DeleteFunc(c.doors, func(pos voxel.BlockPos) bool { return pos == f.pos })
		// The Blocks tool writes the requested cells even before a door, and Drain removes a pond that led to one.
		if edit.tool != blocksTool && edit.action.Label != "Drain" {
			faults = append(faults, f)
		}
	}
	c.isUnbuilt = c.isUnbuilt && (!edit.createsBuild() || changedBounds.Empty())
	if c.isUnbuilt {
		protectedColumns := findProtectedColumns(c.world, result.Protected, changedBounds.Expand(2))
		faults = append(faults, protectedColumns...)
		c.isUnbuilt = len(protectedColumns) == 0 // later steps would report the same columns
	}
	c.reportFaults(edit, before, faults)
}

// noteKeywords maps a kind of instability to a part of the note that announces it.
var noteKeywords = map[faultKind]string{flowingFluid: "can spill out", fallingBlock: "can fall", unsupportedBlock: "can break"}

// isReported reports whether result marks the column of f and has a note about its kind.
func isReported(f fault, result tools.Result) bool {
	return result.WarningColumns.Contains(f.pos.Column()) &&
		slices.ContainsFunc(result.Notes(), func(note message.Text) bool { return strings.Contains(note.ID, noteKeywords[f.kind]) })
}

// findProtectedColumns returns a fault for each column that the last edit skipped, and for each column in area
// that the next edit would skip.
func findProtectedColumns(w *world.World, skipped tools.Selection, area voxel.Area) (faults []fault) {
	transaction := w.Begin("Query builds")
	defer transaction.Rollback()
	detector := transaction.Builds()
	for pos := range area.Union(skipped.Bounds()).Columns() {
		if skipped.Contains(pos) || detector.HasBuildAbove(pos, 0) {
			faults = append(faults, fault{protectedTerrain, pos.At(max(detector.FindTopBuildY(pos, 0), 0))})
		}
	}
	return faults
}

// reportFaults fails the test with the first fault of each kind.
func (c *chain) reportFaults(edit randomEdit, before *snapshot, faults []fault) {
	for len(faults) > 0 {
		first, totalCount := faults[0], len(faults)
		faults = slices.DeleteFunc(faults, func(f fault) bool { return f.kind == first.kind })
		details := formatCells(before, c.current, first.pos)
		if first.kind == unreachableDoor {
			details += "heights around the door:\n" + formatHeights(c.current, first.pos.Column())
		}
		c.t.Errorf("%s: step %d, %v: %s in %d cells, first %s at %v\n%s", c.t.Name(), c.stepCount, edit.variant, first.kind, totalCount-len(faults),
			voxel.NewCatalogue(voxel.Version24).Block(c.current.getCell(first.pos).ID()).Name, first.pos, details)
	}
}
