package tools

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/analysis/circuit"
	"terrace/dev/circuittest"
	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/world"
)

// copyCircuit returns a clip of the columns of area, and its circuit.
func copyCircuit(t *testing.T, w *world.World, area voxel.Area) (Clip, *circuit.Circuit) {
	clip := copyArea(t, w, area, Range{0, voxel.MaxHeight - 1})
	return clip, circuit.New(circuittest.NewStructureLayout(clip.Structure, w.Catalogue().Version()))
}

// listProbeRows returns the sorted rows of a sample's table for c, whose positions mapPos converts.
func listProbeRows(c *circuit.Circuit, mapPos func(voxel.BlockPos) voxel.BlockPos) (rows []string) {
	const warmUpStepCount, lastStep = 20, 300
	simulator, levels := circuit.NewSimulator(c, circuit.Options{}), map[int]electric.Level{}
	for step := 1 - warmUpStepCount; step <= lastStep; step++ {
		simulator.Step()
		for i, part := range c.Parts {
			if level, pos := simulator.GetLevel(i), mapPos(part.Pos); part.Cell.ID() == voxel.FourLED && (step == 0 || step > 0 && level != levels[i]) {
				levels[i] = level
				rows = append(rows, fmt.Sprintf("%d\t%d\t%d\t%d\t%d", step, pos.X, pos.Y, pos.Z, int(level)))
			}
		}
	}
	return slices.Sorted(slices.Values(rows))
}

func TestMirroredSampleCircuitGivesItsTableOrIsMarked(t *testing.T) {
	worldtest.SetTempHome(t)
	markedNames := strings.Fields("and-or-xor bank-read bank-write converters-table counter-carry counter-reset delay-adjustable latch leds-and-still-chips")
	tablePaths, _ := filepath.Glob(filepath.Join(samples.GetPath(t, "circuits"), "*.tsv"))
	if len(tablePaths) == 0 {
		t.Fatal("there are no sample circuits")
	}
	for _, tablePath := range tablePaths {
		name := strings.TrimSuffix(filepath.Base(tablePath), ".tsv")
		t.Run(name, func(t *testing.T) {
			w := worldtest.Open(t, samples.Copy(t, "circuits/"+name+".scworld"), false)
			area := w.Chunks()[0].Area()
			moveMirrored := func() Result {
				clip, _ := copyCircuit(t, w, area)
				result, err := Paste{Clip: clip.Mirror(), Position: area.Min.At(0)}.Move(t.Context(), w, Options{})
				worldtest.Must(t, err)
				return result
			}
			original, _ := copyCircuit(t, w, area)
			result := moveMirrored()
			isMarked := !result.WarningColumns.Empty()
			if isMarked != slices.Contains(markedNames, name) || isMarked != (len(result.Warnings) == 1) {
				t.Errorf("isMarked = %v, with the warnings %v", isMarked, result.Warnings)
			}
			table, err := os.ReadFile(tablePath)
			worldtest.Must(t, err)
			expectedRows := slices.Sorted(slices.Values(strings.Split(strings.TrimSpace(string(table)), "\n")[1:]))
			_, mirroredCircuit := copyCircuit(t, w, area)
			rows := listProbeRows(mirroredCircuit, func(pos voxel.BlockPos) voxel.BlockPos { return area.Min.Add(area.Width-1-pos.X, pos.Z).At(pos.Y) })
			if !isMarked && !slices.Equal(rows, expectedRows) {
				t.Errorf("table = %q, expected %q", rows, expectedRows)
			}
			moveMirrored()
			restored, _ := copyCircuit(t, w, area)
			originalLayout, restoredLayout := circuittest.NewStructureLayout(original.Structure, 0), circuittest.NewStructureLayout(restored.Structure, 0)
			isSameMemory := func(a, b string) bool {
				return electric.FormatMemory(electric.ParseMemory(a)) == electric.FormatMemory(electric.ParseMemory(b))
			}
			if !maps.Equal(originalLayout.Cells, restoredLayout.Cells) || !maps.EqualFunc(originalLayout.Memories, restoredLayout.Memories, isSameMemory) {
				t.Errorf("mirrored twice, the cells or the memories differ: %v, expected %v", restoredLayout.Memories, originalLayout.Memories)
			}
		})
	}
}

// newChipClip returns a chip on planks, whose Top pin points north. A battery gives 9 to its Right pin, and another 2 to
// its Left pin.
func newChipClip(t *testing.T, id voxel.ID, memory string) Clip {
	structure, err := voxel.NewStructure(3, 2, 1)
	worldtest.Must(t, err)
	chip := electric.MountChip(id.Cell(), electric.AimMounting(voxel.Up, voxel.North))
	for x, cell := range []voxel.Cell{voxel.NewCell(voxel.Battery, 15-2), chip, voxel.NewCell(voxel.Battery, 15-9)} {
		copy(structure.Column(x, 0), []voxel.Cell{voxel.Planks.Cell(), cell})
	}
	if memory != "" {
		structure.Details[voxel.BlockPos{X: 1, Y: 1}] = voxel.Detail{Memory: memory}
	}
	return NewClip(structure)
}

// listPastePaths returns functions that write at least one mirrored copy of clip into the area from 8,8 to 47,47 of w.
func listPastePaths(t *testing.T) map[string]func(w *world.World, clip Clip) (Result, error) {
	sourcePos, targetPos := voxel.BlockPos{X: 4, Y: 71, Z: 4}, voxel.BlockPos{X: 15, Y: 71, Z: 15}
	// copyFromWorld returns clip as it is copied from w, into which it is pasted first.
	copyFromWorld := func(w *world.World, clip Clip) Clip {
		pasteClip(t, w, clip, sourcePos)
		return copyArea(t, w, newArea(4, 4, 6, 4), Range{71, 72})
	}
	paste := func(w *world.World, clip Clip) (Result, error) {
		return Paste{Clip: clip, Position: targetPos}.Apply(t.Context(), w, Options{})
	}
	return map[string]func(*world.World, Clip) (Result, error){
		"structure": func(w *world.World, clip Clip) (Result, error) { return paste(w, clip.Rotate().Mirror()) },
		"world": func(w *world.World, clip Clip) (Result, error) {
			return paste(w, copyFromWorld(w, clip).Mirror().Rotate().Mirror().Mirror())
		},
		"move": func(w *world.World, clip Clip) (Result, error) {
			return Paste{Clip: copyFromWorld(w, clip).Mirror(), Position: targetPos}.Move(t.Context(), w, Options{})
		},
		"library": func(w *world.World, clip Clip) (Result, error) {
			record, err := copyFromWorld(w, clip).ToRecord()
			worldtest.Must(t, err)
			clip, err = NewClipFromRecord(record)
			worldtest.Must(t, err)
			return Paste{Clip: clip.Mirror(), Position: targetPos, IsSeated: true}.Apply(t.Context(), w, Options{})
		},
		"row": func(w *world.World, clip Clip) (Result, error) {
			op, err := Paste{Clip: copyFromWorld(w, clip).Mirror(), Position: targetPos}.Repeat(3, voxel.BlockPos{Z: 2})
			worldtest.Must(t, err)
			return op.Apply(t.Context(), w, Options{})
		},
		"scatter": func(w *world.World, clip Clip) (Result, error) {
			selection, _ := SelectArea(newArea(8, 8, 40, 40))
			return Scatter{Clips: []Clip{copyFromWorld(w, clip)}, Spacing: 2, CopyCount: 10, RandomizeOrientation: true}.Apply(t.Context(), w, selection, Options{})
		},
	}
}

func TestMirroredMemoryGivesSameOutputInEveryPastePath(t *testing.T) {
	const expectedLevel = 7
	for pathName, pasteMirrored := range listPastePaths(t) {
		for id, memory := range map[voxel.ID]string{voxel.MemoryBank: strings.Repeat("0", 0x29) + "7;3", voxel.TruthTableCircuit: "007"} {
			w := newPlainWorld(t, 70, nil)
			result, err := pasteMirrored(w, newChipClip(t, id, memory))
			worldtest.Must(t, err)
			_, c := copyCircuit(t, w, newArea(8, 8, 47, 47))
			simulator := circuit.NewSimulator(c, circuit.Options{})
			for range 3 {
				simulator.Step()
			}
			var levels []electric.Level
			for i, part := range c.Parts {
				if part.Cell.ID() == id {
					levels = append(levels, simulator.GetLevel(i))
				}
			}
			if !slices.Equal(slices.Compact(levels), []electric.Level{expectedLevel}) || len(result.Warnings) > 0 {
				t.Errorf("%s of block %d: levels = %v, warnings = %v", pathName, id, levels, result.Warnings)
			}
		}
	}
}

func TestMirroredLatchIsMarkedInEveryPastePath(t *testing.T) {
	for pathName, pasteMirrored := range listPastePaths(t) {
		w := newPlainWorld(t, 70, nil)
		result, err := pasteMirrored(w, newChipClip(t, voxel.SRLatch, ""))
		worldtest.Must(t, err)
		terrain := worldtest.TakeSnapshot(t, w)
		for _, pos := range terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.SRLatch }) {
			mounting, _ := electric.DecodeMounting(terrain.Cell(pos))
			isMirrored := terrain.Cell(pos.Step(mounting.GetPinDirection(electric.Left), 1)).Data() != 15-2
			if result.WarningColumns.Contains(pos.Column()) != isMirrored {
				t.Errorf("%s: the latch at %v has isMirrored = %v, and the warnings are %v", pathName, pos, isMirrored, result.Warnings)
			}
		}
		if text := fmt.Sprint(result.Warnings); !strings.Contains(text, "latch (") || !slices.ContainsFunc(result.Notes(), result.Warnings[0].Equal) {
			t.Errorf("%s: warnings = %s, notes = %v", pathName, text, result.Notes())
		}
	}
}

func TestChipIsNotMarkedUnlessMirroredAndConnectedAtSide(t *testing.T) {
	unconnectedClip := newChipClip(t, voxel.Counter, "")
	unconnectedClip.Column(0, 0)[1], unconnectedClip.Column(2, 0)[1] = 0, 0
	for name, clip := range map[string]Clip{
		"unconnected": unconnectedClip.Mirror(), "mirrored twice": newChipClip(t, voxel.Counter, "").Mirror().Rotate().Mirror(),
	} {
		if result := pasteClip(t, newPlainWorld(t, 70, nil), clip, voxel.BlockPos{Y: 71}); !result.WarningColumns.Empty() {
			t.Errorf("%s: warnings = %v", name, result.Warnings)
		}
	}
}
