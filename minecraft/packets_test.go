package minecraft

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/internal/message"
	"terrace/voxel"
)

func TestExportPreservesCoordinates(t *testing.T) {
	source := newMemorySource()
	source.setBlock(-18, 0, 37, voxel.Bedrock)
	source.setBlock(-29, 255, 34, voxel.Dirt)
	for _, version := range Versions() {
		e := exportPackets(t, source, Options{Version: version})
		if bottomBlock, topBlock := e.blockNameAt(-18, 0, 37), e.blockNameAt(-29, 255, 34); bottomBlock != "bedrock" || topBlock != "dirt" {
			t.Errorf("%s: found %s and %s", version, bottomBlock, topBlock)
		}
		if warnings := e.Warnings(); len(warnings) != 0 {
			t.Errorf("%s: unexpected warnings %q", version, warnings)
		}
	}
	if actual := exportPackets(t, source, Options{}).Version; actual != "26.1" {
		t.Errorf("the default version is %s", actual)
	}
}

func TestExportAppliesYOffsetAndClips(t *testing.T) {
	source := newMemorySource().fillBox(newArea(0, 0, 0, 0), 0, 99, voxel.Dirt)
	for _, c := range []struct {
		version            string
		offset, minY, maxY int
	}{
		{"26.1", -64, -64, 35}, {"26.1", -70, -64, 29}, {"1.21.8", 300, 300, 319},
		{"1.12.2", -2, 0, 97}, {"1.12.2", 255, 255, 255},
	} {
		e := exportPackets(t, source, Options{Version: c.version, YOffset: c.offset})
		for y := e.registry.MinY; y <= e.registry.MaxY(); y++ {
			if actual := e.blockNameAt(0, y, 0); (actual == "dirt") != (y >= c.minY && y <= c.maxY) {
				t.Fatalf("%+v: y %d is %s", c, y, actual)
			}
		}
		if expected := int64(100 - (c.maxY - c.minY + 1)); e.CutOff != expected {
			t.Errorf("%+v: %d blocks were cut off, expected %d", c, e.CutOff, expected)
		}
	}
}

func TestExportWritesAirOutsideArea(t *testing.T) {
	source := newMemorySource().fillBox(newArea(-16, 0, 31, 15), 0, 9, voxel.Dirt)
	source.setBlock(-9, 5, 0, 900)
	selection := newArea(-3, 2, 4, 6)
	e := exportPackets(t, source, Options{Area: selection})
	if e.Chunks != 2 || len(e.Warnings()) != 0 {
		t.Errorf("actual %+v", e.Report)
	}
	for pos := range newArea(-16, 0, 15, 15).Columns() {
		sky, _ := e.chunkAt(pos.X, pos.Z).Light(pos.X, 5, pos.Z)
		if actual, isInside := e.blockNameAt(pos.X, 5, pos.Z), selection.Contains(pos); (actual == "dirt") != isInside || (sky == 15) == isInside {
			t.Fatalf("column %v has %s with sky light %d", pos, actual, sky)
		}
	}
}

func TestReportCountsEachLossOnce(t *testing.T) {
	source := newMemorySource()
	// The two chunks are in different tiles, so each is also mapped as the other's lighting margin.
	source.setBlock(-1, 9, 0, 900)
	source.setBlock(0, 9, 0, 900)
	source.setBlock(0, 10, 0, 901)
	source.setBlock(0, 255, 0, voxel.Dirt)
	source.column(voxel.ColumnPos{})[11] = voxel.NewCell(voxel.WoodenStairs, 1<<5) // painted stairs
	corruptPos := voxel.ChunkPos{Z: -1}
	source.readErrors[corruptPos] = &voxel.DamageError{Chunk: corruptPos, Cause: message.New("torn")}
	var progress []int
	e := exportPackets(t, source, Options{
		Chunks:  slices.Concat(source.Chunks(), source.Chunks(), []voxel.ChunkPos{corruptPos, {X: -1, Z: -1}, {X: 500}}),
		YOffset: 65,
		Progress: func(done, total int) {
			progress = append(progress, done)
			if total != 5 {
				t.Errorf("the total is %d", total)
			}
		},
	})
	expected := []string{
		"What arrives: 4 of 5 blocks.",
		"The export leaves out 2 chunks, because the game saves only land where something has changed.",
		"blocks: cut off: too high (1)",
		"damaged chunks: left out: cannot be read (1)",
		"unknown 900: stone (a guess) (2)",
		"unknown 901: stone (a guess) (1)",
		"painted stairs, slabs, fences and signs: a material of a similar colour (1)",
	}
	if actual := e.Warnings(); !slices.Equal(actual, expected) {
		t.Errorf("actual %q", actual)
	}
	if e.Chunks != 2 || e.blockNameAt(0, 74, 0) != "stone" || !slices.Equal(progress, []int{1, 2, 3, 4, 5}) {
		t.Errorf("actual %+v, %s and progress %v", e.Report, e.blockNameAt(0, 74, 0), progress)
	}
}

func TestFailedExportCreatesNoFiles(t *testing.T) {
	source := newMemorySource().fillBox(newArea(-32, 0, 31, 15), 0, 3, voxel.Dirt)
	corruptPos, unreadablePos := voxel.ChunkPos{X: 40}, voxel.ChunkPos{Z: 40}
	source.readErrors[corruptPos] = &voxel.DamageError{Chunk: corruptPos}
	source.readErrors[unreadablePos] = errors.New("injected read error")
	allChunks := source.Chunks()
	for _, c := range []struct {
		opts     Options
		expected string
	}{
		{Options{}, "nothing to export"},
		{Options{Chunks: allChunks, Area: newArea(900, 900, 901, 901)}, "nothing to export"},
		{Options{Chunks: []voxel.ChunkPos{{X: 9}}}, "has not saved any chunk"},
		{Options{Chunks: []voxel.ChunkPos{corruptPos}}, "is damaged"},
		{Options{Chunks: allChunks, Version: "1.8"}, "choose one of " + strings.Join(Versions(), ", ")},
		{Options{Chunks: allChunks, YOffset: -100}, "moves every block out"},
		{Options{Chunks: allChunks, YOffset: math.MaxInt}, "moves every block out"},
		{Options{Chunks: allChunks, YOffset: math.MinInt}, "moves every block out"},
		{Options{Chunks: []voxel.ChunkPos{{X: math.MaxInt32}}}, "beyond the edge"},
		{Options{Chunks: append(slices.Clone(allChunks), unreadablePos)}, "chunk 0,40: injected read error"},
	} {
		parentDir := t.TempDir()
		_, err := Export(t.Context(), source, FormatPacket, filepath.Join(parentDir, "a", "b"), c.opts)
		if err == nil || !strings.Contains(err.Error(), c.expected) {
			t.Errorf("actual %v, expected %q", err, c.expected)
		}
		if leftoverFiles := listDirectory(t, parentDir); len(leftoverFiles) != 0 {
			t.Errorf("error %q: leftover files %v", c.expected, leftoverFiles)
		}
	}
}

func TestCanceledExportCreatesNoFiles(t *testing.T) {
	source := newMemorySource().fillBox(newArea(0, 0, 63, 15), 0, 3, voxel.Dirt)
	for _, cancelAfter := range []int{1, 4} {
		ctx, cancel := context.WithCancel(t.Context())
		dir, doneCount := t.TempDir(), 0
		_, err := Export(ctx, source, FormatPacket, dir, Options{Chunks: source.Chunks(), Progress: func(done, _ int) {
			doneCount = done
			if done == cancelAfter {
				cancel()
			}
		}})
		cancel()
		if leftoverFiles := listDirectory(t, dir); !errors.Is(err, context.Canceled) || len(leftoverFiles) != 0 || doneCount != cancelAfter {
			t.Errorf("canceled after %d: actual %v after %d chunks, remaining files: %v", cancelAfter, err, doneCount, leftoverFiles)
		}
	}
}

func TestExportReplacesExistingFilesOnlyWithOverwrite(t *testing.T) {
	source := newMemorySource().fillBox(newArea(-1, 0, 0, 0), 0, 3, voxel.Dirt)
	dir := filepath.Join(t.TempDir(), "new", "folder")
	opts := Options{Chunks: []voxel.ChunkPos{{}}, Version: "1.12.2"}
	_, err := Export(t.Context(), source, FormatPacket, dir, opts)
	must(t, err)
	notesPath := filepath.Join(dir, "notes.txt")
	must(t, os.WriteFile(notesPath, []byte("mine"), 0o666))

	opts = Options{Chunks: source.Chunks()}
	_, err = Export(t.Context(), source, FormatPacket, dir, opts)
	if !errors.Is(err, fs.ErrExist) || !strings.Contains(err.Error(), "c.0.0.bin") {
		t.Errorf("actual %v, expected fs.ErrExist for c.0.0.bin", err)
	}
	decodePacketFile(t, loadRegistry(t, "1.12.2"), dir, voxel.ChunkPos{})
	if actual := listDirectory(t, dir); !slices.Equal(actual, []string{"c.0.0.bin", "notes.txt"}) {
		t.Errorf("after the rejected export the directory contains %v", actual)
	}

	opts.Overwrite = true
	_, err = Export(t.Context(), source, FormatPacket, dir, opts)
	must(t, err)
	decodePacketFile(t, loadRegistry(t, "26.1"), dir, voxel.ChunkPos{})
	if actual := listDirectory(t, dir); !slices.Equal(actual, []string{"c.-1.0.bin", "c.0.0.bin", "notes.txt"}) {
		t.Errorf("after overwriting the directory contains %v", actual)
	}

	if _, err := Export(t.Context(), source, FormatPacket, notesPath, opts); err == nil || !strings.Contains(err.Error(), "a folder is needed") {
		t.Errorf("exporting onto a file returned %v", err)
	}
}
