package rle

import (
	"flag"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"terrace/voxel"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil { // -rapid.seed on the command line overrides it
		panic(err)
	}
	m.Run()
}

// cellGenerator includes air with nonzero data, which must not be treated as a zero cell.
var cellGenerator = rapid.SampledFrom([]voxel.Cell{0, 0, voxel.Granite.Cell(), voxel.Dirt.Cell(), voxel.NewCell(voxel.Air, 3), voxel.NewCell(voxel.Furniture, 1<<17)})

func drawColumn(t *rapid.T) *voxel.Column {
	column := new(voxel.Column)
	for range rapid.IntRange(0, 8).Draw(t, "runs") {
		minY := rapid.IntRange(0, voxel.MaxHeight-1).Draw(t, "low")
		column.Fill(minY, minY+rapid.IntRange(0, voxel.MaxHeight).Draw(t, "length"), cellGenerator.Draw(t, "cell"))
	}
	return column
}

func TestPackPreservesCells(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		column := drawColumn(t)
		packedColumn, minY := Pack(column), rapid.IntRange(0, voxel.MaxHeight-1).Draw(t, "from")
		var upperCells voxel.Column
		packedColumn.UnpackFrom(minY, &upperCells)
		for y, cell := range column {
			if packedColumn.Cell(y) != cell || y >= minY && upperCells[y] != cell || y < minY && upperCells[y] != 0 {
				t.Fatalf("at %d: %v and %v, expected %v", y, packedColumn.Cell(y), upperCells[y], cell)
			}
		}
	})
}

// Columns are compared as strings, so ReplaceCells must produce the same encoding as Pack.
func TestReplaceCellsMatchesPackOfModifiedColumn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		column, other := drawColumn(t), drawColumn(t)
		minY := rapid.IntRange(0, voxel.MaxHeight-1).Draw(t, "from")
		replacement := other[minY:rapid.IntRange(minY+1, voxel.MaxHeight).Draw(t, "to")]
		actual := Pack(column).ReplaceCells(minY, replacement)
		copy(column[minY:], replacement)
		if expected := Pack(column); actual != expected {
			t.Fatalf("actual %x, expected %x", actual, expected)
		}
	})
}

func TestDiffYieldsExactlyTheDifferingCells(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		column, other := drawColumn(t), drawColumn(t)
		copy(other[:], column[:rapid.IntRange(0, voxel.MaxHeight).Draw(t, "shared")])
		patchedColumn := *column
		for r, otherCell := range Pack(column).Diff(Pack(other)) {
			if column[r.MinY] != r.Cell || column[r.MaxY] != r.Cell || r.Cell == otherCell {
				t.Fatalf("run %+v with other cell %v is not a difference", r, otherCell)
			}
			patchedColumn.Fill(r.MinY, r.MaxY, otherCell)
		}
		if patchedColumn != *other {
			t.Fatal("a difference is missing")
		}
	})
}

func TestPackChunkRoundTripsMaximumRunCount(t *testing.T) {
	chunk, decodedChunk := new(voxel.Chunk), new(voxel.Chunk)
	for i := range chunk.Columns {
		for y := range voxel.MaxHeight {
			chunk.Columns[i][y] = voxel.NewCell(voxel.Granite, uint32(i+y))
		}
	}
	packedChunk := PackChunk(chunk)
	packedChunk[7] = packedChunk[7].ReplaceCells(0, chunk.Columns[7][:]).ReplaceCells(100, chunk.Columns[7][100:102])
	packedChunk.Unpack(decodedChunk)
	if *decodedChunk != *chunk {
		t.Error("the chunk does not round-trip")
	}
}

func TestFillAndMapMatchPackOfModifiedColumn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		column, oldCell, newCell := drawColumn(t), cellGenerator.Draw(t, "old"), cellGenerator.Draw(t, "new")
		minY := rapid.IntRange(0, voxel.MaxHeight-1).Draw(t, "from")
		maxY := rapid.IntRange(minY, voxel.MaxHeight-1).Draw(t, "to")
		replaceCell := func(cell voxel.Cell) voxel.Cell {
			if cell == oldCell {
				return newCell
			}
			return cell
		}
		filledCells, mappedCells := *column, *column
		for y := minY; y <= maxY; y++ {
			filledCells[y], mappedCells[y] = newCell, replaceCell(column[y])
		}
		if actual, expected := Pack(column).Fill(minY, maxY, newCell), Pack(&filledCells); actual != expected {
			t.Fatalf("Fill returned %x, expected %x", actual, expected)
		}
		if actual, expected := Pack(column).Map(minY, maxY, replaceCell), Pack(&mappedCells); actual != expected {
			t.Fatalf("Map returned %x, expected %x", actual, expected)
		}
	})
}

func TestRunsFromAndContainsAnyFromCoverOnlyUpperCells(t *testing.T) {
	isDirt := func(cell voxel.Cell) bool { return cell.ID() == voxel.Dirt }
	filter := NewFilter(isDirt)
	rapid.Check(t, func(t *rapid.T) {
		column, minY := drawColumn(t), rapid.IntRange(0, voxel.MaxHeight).Draw(t, "from")
		packedColumn := Pack(column)
		var upperCells voxel.Column
		for run := range packedColumn.RunsFrom(minY) {
			upperCells.Fill(run.MinY, run.MaxY, run.Cell)
		}
		clear(column[:minY])
		if upperCells != *column {
			t.Fatal("RunsFrom yields other cells than those from minY")
		}
		if actual := packedColumn.ContainsAnyFrom(minY, filter); actual != slices.ContainsFunc(column[:], isDirt) {
			t.Fatalf("ContainsAnyFrom returned %t", actual)
		}
	})
}
