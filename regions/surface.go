package regions

import (
	"math"
	"math/bits"

	"terrace/voxel"
	"terrace/voxel/rle"
)

// ReadSurface is like [Directory.Read], but decodes only the surface that scanner computes.
func (d *Directory) ReadSurface(pos voxel.ChunkPos, scanner voxel.SurfaceScanner, dst *voxel.ChunkSurface) (bool, error) {
	visit := func(runs []rle.LayerRun) { scanSurface(runs, scanner, &dst.Columns) }
	if r := d.regions[PosOf(pos)]; r != nil && r.slots[slotIndexOf(pos)].isUsed() {
		if payload := d.readAhead.takePayload(r, pos); payload != nil && decodePayload(payload, &dst.Climate, visit) == nil {
			return true, nil
		}
	}
	return d.decodeChunk(pos, &dst.Climate, visit)
}

// columnBitset has one bit for each column of a chunk, indexed in file order: x + 16z.
type columnBitset [voxel.ChunkColumns / 64]uint64

// scanSurface scans runs from the top until the ground of every column is found.
func scanSurface(runs []rle.LayerRun, scanner voxel.SurfaceScanner, columns *[voxel.ChunkColumns]voxel.ColumnSurface) {
	clear(columns[:])
	const allBits = math.MaxUint64
	// Most cells above the ground are leaves below leaves or water below water and cannot change the result, so
	// each run visits only the columns that still lack what its cell can provide.
	lacksGround, lacksSolid, lacksTop := columnBitset{allBits, allBits, allBits, allBits}, columnBitset{allBits, allBits, allBits, allBits}, columnBitset{allBits, allBits, allBits, allBits}
	remainingCount, end := voxel.ChunkColumns, cellCount
	for i := len(runs) - 1; i >= 0 && remainingCount > 0; i-- {
		cell, start, lastIndex := runs[i].Cell, int(runs[i].Start), end-1
		end = start
		if cell == 0 {
			continue
		}
		pendingColumns := &lacksTop
		if scanner.Blocks.IsGround(cell) {
			pendingColumns = &lacksGround
		} else if scanner.Blocks.Block(cell.ID()).Collides || cell.ID() == voxel.Magma {
			pendingColumns = &lacksSolid
		}
		for n := lastIndex; n >= start; n = n&^63 - 1 {
			wordIndex := byte(n) / 64
			runMask := uint64(allBits) >> (63 - n&63) &^ (1<<max(start-n&^63, 0) - 1)
			for matchingBits := pendingColumns[wordIndex] & runMask; matchingBits != 0; matchingBits &= matchingBits - 1 {
				bit := matchingBits & -matchingBits
				surface := &columns[columnIndexOf(int(wordIndex)*64+bits.TrailingZeros64(matchingBits))]
				if scanner.ScanCell(surface, cell, n>>8) {
					lacksGround[wordIndex] &^= bit
					remainingCount--
				}
				if surface.Top != 0 || surface.Ground != 0 {
					lacksTop[wordIndex] &^= bit
				}
				if surface.Top != 0 && surface.Solid != 0 || surface.Ground != 0 {
					lacksSolid[wordIndex] &^= bit
				}
			}
		}
	}
}
