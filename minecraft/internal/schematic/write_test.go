package schematic

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// The test box crosses chunk borders on both axes and a section border, at negative coordinates.
const testMinY, testHeight = -3, 5

var (
	testArea      = voxel.Area{Min: voxel.ColumnPos{X: -5, Z: -18}, Width: 23, Depth: 21}
	testEntityPos = voxel.BlockPos{X: 2, Y: 1, Z: 3} // relative to the box
)

// newTestSpool spools random states, more than fit in one-byte varints, and omits chunk 1,0.
// It returns the non-air states by position relative to the box.
func newTestSpool(t *testing.T) (*Spool, map[voxel.BlockPos]gamedata.State) {
	t.Helper()
	registry, err := gamedata.Load(gamedata.FileRelease)
	worldtest.Must(t, err)
	file, err := os.Create(filepath.Join(t.TempDir(), "spool"))
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, file.Close()) })

	spool, states := NewSpool(file, registry, testArea, testMinY), map[voxel.BlockPos]gamedata.State{}
	sink, rng := spool.NewSink(), rand.New(rand.NewPCG(5, 6))
	var tags nbt.Writer
	tags.PutString("CustomName", "box")
	for pos := range testArea.Chunks() {
		if pos == (voxel.ChunkPos{X: 1}) {
			continue
		}
		chunk := level.NewChunk(registry.Release)
		chunk.Pos = pos
		chunk.ExpandUsedRange(testMinY, testMinY+testHeight-1)
		for column := range pos.Area().Intersect(testArea).Columns() {
			for y := range 1 + rng.IntN(testHeight) {
				state := gamedata.State(1 + 11*rng.IntN(300))
				if y == 0 { // runs that span whole rows
					state = gamedata.State(1 + 11*(column.Z&31))
				}
				*chunk.StateAt(column.X&15+column.Z&15*16, testMinY+y) = state
				states[column.At(y).Add(-testArea.Min.X, 0, -testArea.Min.Z)] = state
			}
		}
		if entityPos := testEntityPos.Add(testArea.Min.X, testMinY, testArea.Min.Z); entityPos.Column().Chunk() == pos {
			chunk.Entities = []level.BlockEntity{{Pos: entityPos, ID: "minecraft:chest", Tags: tags.Data}}
		}
		worldtest.Must(t, sink(chunk))
	}
	return spool, states
}

var writersByFormat = map[string]func(context.Context, *Spool, io.Writer) error{
	"Sponge 2":   func(ctx context.Context, s *Spool, dst io.Writer) error { return s.WriteSponge(ctx, dst, 2) },
	"Sponge 3":   func(ctx context.Context, s *Spool, dst io.Writer) error { return s.WriteSponge(ctx, dst, 3) },
	"Litematica": func(ctx context.Context, s *Spool, dst io.Writer) error { return s.WriteLitematic(ctx, dst, "test") },
}

func TestWrittenFilesRoundTripThroughParse(t *testing.T) {
	spool, states := newTestSpool(t)
	expected := blockNames{}
	for pos, state := range states {
		expected[pos] = spool.registry.BlockName(state)
	}
	for format, write := range writersByFormat {
		t.Run(format, func(t *testing.T) {
			var file bytes.Buffer
			worldtest.Must(t, write(t.Context(), spool, &file))
			data, err := Decompress(&file)
			worldtest.Must(t, err)
			s := assertBlocks(t, data, expected)
			if actual := [4]int{s.Width, s.Height, s.Length, s.DataVersion}; actual != [4]int{23, testHeight, 21, 4440} {
				t.Errorf("actual size and DataVersion %v, expected [23 5 21 4440]", actual)
			}
			if len(s.Entities) != 1 || s.Entities[testEntityPos].Get("CustomName").Text() != "box" {
				t.Errorf("actual entities %v, expected one at %v", s.Entities, testEntityPos)
			}
		})
	}
}

func TestWritersStopWhenCanceled(t *testing.T) {
	spool, _ := newTestSpool(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for format, write := range writersByFormat {
		if err := write(ctx, spool, io.Discard); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: actual %v, expected context.Canceled", format, err)
		}
	}
}

func TestForEachRowAlongZVisitsInXYOrder(t *testing.T) {
	spool, states := newTestSpool(t)
	rowCount := 0
	worldtest.Must(t, spool.ForEachRowAlongZ(t.Context(), func(row []gamedata.State) error {
		for z, actual := range row {
			if pos := (voxel.BlockPos{X: rowCount / testHeight, Y: rowCount % testHeight, Z: z}); actual != states[pos] {
				t.Fatalf("%v: actual state %d, expected %d", pos, actual, states[pos])
			}
		}
		rowCount++
		return nil
	}))
	if expected := testArea.Width * testHeight; rowCount != expected {
		t.Errorf("actual %d rows, expected %d", rowCount, expected)
	}
}

func TestStatesAreSortedByDescendingFrequency(t *testing.T) {
	spool, states := newTestSpool(t)
	counts := map[gamedata.State]int{}
	for _, state := range states {
		counts[state]++
	}
	actual := spool.States()
	isSorted := slices.IsSortedFunc(actual[1:], func(a, b gamedata.State) int { return counts[b] - counts[a] })
	if actual[0] != gamedata.Air || len(actual) != len(counts)+1 || !isSorted {
		t.Errorf("actual states %v, expected air and then %d states by descending count", actual, len(counts))
	}
}

func TestCheckAreaSizeLimitsSideAndColumnCount(t *testing.T) {
	for size, isValid := range map[[2]int]bool{{2048, 1024}: true, {2049, 1024}: false, {32767, 1}: true, {1, 32768}: false} {
		if err := CheckAreaSize(voxel.Area{Width: size[0], Depth: size[1]}); (err == nil) != isValid {
			t.Errorf("size %v: actual error %v, expected valid=%t", size, err, isValid)
		}
	}
}
