package regions

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"terrace/voxel"
	"terrace/voxel/rle"
)

func TestScanSurfaceMatchesPerColumnScan(t *testing.T) {
	blocks, random := voxel.NewCatalogue(voxel.Version24), rand.New(rand.NewPCG(1, 2))
	paintedCell, _ := blocks.ApplyPaint(voxel.Granite.Cell(), 3)
	cells := []voxel.Cell{0, paintedCell, voxel.NewCell(voxel.Air, 1)}
	for block := range blocks.PlaceableBlocks() {
		if !slices.ContainsFunc(cells, func(c voxel.Cell) bool { return blocks.Kind(c) == block.Kind && c.Data() == 0 }) || block.ID == voxel.Magma {
			cells = append(cells, block.ID.Cell())
		}
	}
	for range 200 {
		chunk := new(voxel.Chunk)
		for range random.IntN(200) {
			cell, start := cells[random.IntN(len(cells))], random.IntN(cellCount)
			for n := range min(1+random.IntN(700), cellCount-start) {
				chunk.Columns[columnIndexOf(start+n)][(start+n)>>8] = cell
			}
		}
		payload, err := Encode(chunk)
		scanner, surface := voxel.SurfaceScanner{Blocks: blocks, MaxY: random.IntN(400)}, new(voxel.ChunkSurface)
		if err := errors.Join(err, decodePayload(payload, &surface.Climate, func(runs []rle.LayerRun) { scanSurface(runs, scanner, &surface.Columns) })); err != nil {
			t.Fatal(err)
		}
		for i, actual := range surface.Columns {
			var expected voxel.ColumnSurface
			for y, cell := range slices.Backward(chunk.Columns[i][:]) {
				if cell != 0 && scanner.ScanCell(&expected, cell, y) {
					break
				}
			}
			if actual != expected {
				t.Fatalf("column %d from %d: actual %+v, expected %+v", i, scanner.MaxY, actual, expected)
			}
		}
	}
}
