package importer

import (
	"math/bits"

	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// chunkMapper maps each cell of a chunk independently of its neighbors.
type chunkMapper struct {
	*Terrain
	readSource paletted.Reader
	matchCache map[*paletted.State]*countedMatch
	source     paletted.Chunk
	indices    paletted.Indices
	palette    []paletteEntry

	// The remaining fields are the results of the last mapChunk call.
	matchCounts []matchCount
	// addedFloorCount is the number of bedrock cells that mapChunk has added, and bottomMatches holds the source's cells at y 0.
	addedFloorCount int64
	bottomMatches   [voxel.ChunkColumns]*countedMatch
	needsResolution [voxel.ChunkColumns]bool
	// cellsNeedingSupport lists the cells for which placement.NeedsSupport is true.
	cellsNeedingSupport []chunkCell
	snowBlocks          []chunkCell
	// rockSubstitutes marks the cells whose match has isRockSubstitute.
	rockSubstitutes [voxel.ChunkColumns]cellset.HeightMask
	// isClippedBelow marks the columns that have non-air blocks below y 0.
	isClippedBelow [voxel.ChunkColumns]bool
	isExcluded     [voxel.ChunkColumns]bool
	// height is an exclusive upper bound of the y of all non-air cells.
	height int
}

// The flags of a paletteEntry. mapColumn shifts them by the layer, so each has 16 bits.
const (
	scanFlag       = 1                      // scanColumn must visit the cell
	substituteFlag = 1 << level.SectionSide // the match has isRockSubstitute
)

type paletteEntry struct {
	*countedMatch
	cell voxel.Cell
	// flags is a combination of scanFlag and substituteFlag.
	flags uint32
	// cellCounts add up to the number of cells with this entry inside the y range. Consecutive cells use different
	// elements, so that an increment does not wait for the previous one.
	cellCounts [4]int32
	// clippedCounts holds the number of cells below and above the y range.
	clippedCounts [2]int32
}

type chunkCell struct {
	match          *countedMatch
	columnIndex, y uint8
}

type matchCount struct {
	match     *countedMatch
	result    cellResult
	cellCount int64
}

// reassignCell changes the result of one cell of match, which is counted as converted.
func (c *chunkMapper) reassignCell(match *countedMatch, newResult cellResult) {
	c.matchCounts = append(c.matchCounts, matchCount{match, converted, -1}, matchCount{match, newResult, 1})
}

// loadSource reads the chunk at pos into c.source.
func (c *chunkMapper) loadSource(pos voxel.ChunkPos) error {
	const maxCacheSize = 1 << 16
	if c.readSource == nil || len(c.matchCache) > maxCacheSize {
		c.readSource, c.matchCache = c.world.NewReader(), map[*paletted.State]*countedMatch{}
	}
	return c.readSource(pos, &c.source)
}

func (c *chunkMapper) mapChunk(pos voxel.ChunkPos, dst *voxel.Chunk) error {
	if err := c.loadSource(pos); err != nil {
		return err
	}
	clear(dst.Columns[:])
	clear(c.rockSubstitutes[:])
	c.matchCounts, c.cellsNeedingSupport, c.snowBlocks, c.addedFloorCount = c.matchCounts[:0], c.cellsNeedingSupport[:0], c.snowBlocks[:0], 0
	clear(c.bottomMatches[:])
	c.needsResolution, c.isClippedBelow, c.height = [voxel.ChunkColumns]bool{}, [voxel.ChunkColumns]bool{}, 0
	for i := range c.isExcluded {
		c.isExcluded[i] = !c.containsColumn(pos.Column(i))
	}
	for i := range c.source.Sections {
		if err := c.mapSection(&c.source.Sections[i], dst); err != nil {
			return err
		}
	}
	for i, isClipped := range c.isClippedBelow {
		if !isClipped || !c.AddFloor || c.findTopY(&dst.Columns[i]) <= 0 || dst.Columns[i][0] == voxel.Bedrock.Cell() {
			continue
		}
		if c.bottomMatches[i] != nil {
			c.reassignCell(c.bottomMatches[i], clippedBelow)
		}
		dst.Columns[i][0] = voxel.Bedrock.Cell()
		c.addedFloorCount++
	}
	return nil
}

// findTopY is [voxel.Column.TopY] for a column of the last mapped chunk. It does not read the cells above c.height.
func (c *chunkMapper) findTopY(column *voxel.Column) int {
	y := c.height - 1
	for y >= 0 && column[y].ID() == voxel.Air {
		y--
	}
	return y
}

// loadPalette sets c.palette from states, and reports whether any of them is not air.
func (c *chunkMapper) loadPalette(states []*paletted.State) (hasBlocks bool) {
	c.palette = c.palette[:0]
	for _, state := range states {
		m := c.matchCache[state]
		if m == nil {
			m = c.lookupMatch(state)
			c.matchCache[state] = m
		}
		entry := paletteEntry{countedMatch: m, cell: m.cell}
		if m.dependsOnNeighbors || m.needsSupport || m.isSnowBlock {
			entry.flags |= scanFlag
		}
		if m.isRockSubstitute {
			entry.flags |= substituteFlag
		}
		c.palette = append(c.palette, entry)
		hasBlocks = hasBlocks || !m.isAir
	}
	return hasBlocks
}

func (c *chunkMapper) unpackIndices(s *paletted.Section) {
	if s.Unpack == nil {
		c.indices = paletted.Indices{}
	} else {
		s.Unpack(&c.indices)
	}
}

func (c *chunkMapper) mapSection(s *paletted.Section, dst *voxel.Chunk) error {
	if !c.loadPalette(s.Palette) {
		return nil
	}
	c.unpackIndices(s)
	sectionY := s.MinY + c.YOffset
	startY, endY := min(max(-sectionY, 0), level.SectionSide), min(max(c.Height-sectionY, 0), level.SectionSide)
	if startY < endY {
		c.height = max(c.height, sectionY+endY)
	}
	for i := range dst.Columns {
		if c.isExcluded[i] {
			continue
		}
		startIndex, stride := uint(i%level.SectionSide*level.SectionSide+i/level.SectionSide), uint(level.ColumnCount)
		if s.ColumnMajor {
			startIndex, stride = uint(i*level.SectionSide), 1
		}
		if endY-startY < level.SectionSide && !c.countClippedBlocks(i, startIndex, stride, startY, endY) {
			return paletted.ErrCorrupt
		}
		if startY >= endY {
			continue
		}
		startIndex += uint(startY) * stride
		flags, isValid := c.mapColumn(dst.Columns[i][sectionY+startY:sectionY+endY], startIndex, stride)
		if !isValid {
			return paletted.ErrCorrupt
		}
		if sectionY+startY == 0 {
			c.bottomMatches[i] = c.palette[c.indices[startIndex]].countedMatch
		}
		if flags != 0 {
			c.scanColumn(i, sectionY+startY, flags, startIndex, stride)
		}
	}
	for _, entry := range c.palette {
		counts := entry.cellCounts
		c.matchCounts = append(c.matchCounts, matchCount{entry.countedMatch, converted, int64(counts[0] + counts[1] + counts[2] + counts[3])})
		if entry.clippedCounts != [2]int32{} {
			c.matchCounts = append(c.matchCounts, matchCount{entry.countedMatch, clippedBelow, int64(entry.clippedCounts[0])}, matchCount{entry.countedMatch, clippedAbove, int64(entry.clippedCounts[1])})
		}
	}
	return nil
}

// mapColumn fills cells from the palette indices that start at cellIndex. It returns the union of the flags of
// each cells[i], shifted left by i. isValid is false if an index is out of range.
func (c *chunkMapper) mapColumn(cells []voxel.Cell, cellIndex, stride uint) (flags uint32, isValid bool) {
	indices, palette := &c.indices, c.palette
	for y := range cells {
		paletteIndex := int(indices[cellIndex%level.CellCount])
		if paletteIndex >= len(palette) {
			return 0, false
		}
		entry := &palette[paletteIndex]
		cells[y] = entry.cell
		flags |= entry.flags << (y & 15)
		entry.cellCounts[y&3]++
		cellIndex += stride
	}
	return flags, true
}

// scanColumn records the cells of columnIndex that have flags, a result of mapColumn. Its first cell is at startY
// and cellIndex.
func (c *chunkMapper) scanColumn(columnIndex, startY int, flags uint32, cellIndex, stride uint) {
	substitutes, mask := uint64(flags/substituteFlag), &c.rockSubstitutes[columnIndex]
	mask[startY/64] |= substitutes << (startY % 64)
	if carry := substitutes >> (64 - startY%64); carry != 0 {
		mask[startY/64+1] |= carry
	}
	for layers := flags % substituteFlag; layers != 0; layers &= layers - 1 {
		layer := bits.TrailingZeros32(layers)
		entry := &c.palette[c.indices[cellIndex+uint(layer)*stride]]
		c.needsResolution[columnIndex] = c.needsResolution[columnIndex] || entry.dependsOnNeighbors
		cell := chunkCell{entry.countedMatch, uint8(columnIndex), uint8(startY + layer)}
		if entry.needsSupport {
			c.cellsNeedingSupport = append(c.cellsNeedingSupport, cell)
		} else if entry.isSnowBlock {
			c.snowBlocks = append(c.snowBlocks, cell)
		}
	}
}

// countClippedBlocks counts the cells of columnIndex whose section-relative y is outside [startY, endY).
// It returns false if a palette index is out of range.
func (c *chunkMapper) countClippedBlocks(columnIndex int, startIndex, stride uint, startY, endY int) (isValid bool) {
	for side, yRange := range [...][2]int{{0, startY}, {max(endY, startY), level.SectionSide}} {
		for y := yRange[0]; y < yRange[1]; y++ {
			paletteIndex := int(c.indices[(startIndex+uint(y)*stride)%level.CellCount])
			if paletteIndex >= len(c.palette) {
				return false
			}
			entry := &c.palette[paletteIndex]
			entry.clippedCounts[side]++
			if side == 0 && !entry.isAir {
				c.isClippedBelow[columnIndex] = true
			}
		}
	}
	return true
}
