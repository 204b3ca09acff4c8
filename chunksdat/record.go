package chunksdat

import (
	"bytes"

	"terrace/internal/message"
	"terrace/voxel"
)

const (
	lightMask32  = 15 << 10
	lightMask16  = 15 << 8
	lightMask64  = lightMask32 | lightMask32<<32
	climateByte  = 1 // offset in a surface word, as are topByte, bottomByte and sunlightByte
	maxID16      = 255
	maxData16    = 15
	dataShift16  = 12
	topByte      = 0
	bottomByte   = 2
	sunlightByte = 3
)

// columnBytes returns the stored cells of the column at index. On disk y varies fastest, then z, then x, as in
// [voxel.Chunk]. The game's published format description has x and z swapped.
func (l *Layout) columnBytes(record []byte, index int) []byte {
	return record[headerSize+index*l.height*l.cellSize:][:l.height*l.cellSize]
}

func getSurfaceWord(record []byte, index int) []byte {
	return record[len(record)-surfaceSize+4*index:][:4]
}

// Decode validates the size and magic numbers of record and decodes it into dst.
func (l Layout) Decode(record []byte, dst *voxel.Chunk) error {
	if int64(len(record)) != l.recordSize() || !l.hasMagic(record) {
		return message.Errorf("these %d bytes are not a record of %s", len(record), l.fileName)
	}
	l.decodeRecord(record, dst)
	return nil
}

func (l Layout) decodeRecord(record []byte, dst *voxel.Chunk) {
	for i := range dst.Columns {
		l.decodeColumn(l.trimmedColumnBytes(record, i), &dst.Columns[i])
	}
	decodeClimate(record, &dst.Climate)
}

func decodeClimate(record []byte, dst *voxel.ClimateMap) {
	for i := range dst {
		dst[i] = voxel.Climate(getSurfaceWord(record, i)[climateByte])
	}
}

// trimmedColumnBytes returns the column at index without its trailing air, which is most of it. The stored top
// height is sometimes wrong, so it is used only if all cells above it are identical air, which takes one
// vectorized comparison. Otherwise the whole column is returned.
func (l *Layout) trimmedColumnBytes(record []byte, index int) []byte {
	columnData := l.columnBytes(record, index)
	end := min((int(getSurfaceWord(record, index)[topByte])+1)*l.cellSize, len(columnData))
	if trailingData := columnData[end:]; len(trailingData) == 0 || l.decodeCell(trailingData) != 0 || !bytes.Equal(trailingData[l.cellSize:], trailingData[:len(trailingData)-l.cellSize]) {
		return columnData
	}
	return columnData[:end]
}

func (l *Layout) decodeCell(cellData []byte) voxel.Cell {
	if l.cellSize == 4 {
		return voxel.Cell(littleEndian.Uint32(cellData) &^ lightMask32)
	}
	word := littleEndian.Uint16(cellData)
	return voxel.NewCell(voxel.ID(word&maxID16), uint32(word>>dataShift16))
}

// decodeColumn decodes columnData, a column or a prefix of one, into dst and clears the remaining cells.
func (l *Layout) decodeColumn(columnData []byte, dst *voxel.Column) {
	cells := dst[:len(columnData)/l.cellSize]
	clear(dst[len(cells):])
	for ; l.cellSize == 4 && len(cells) >= 4 && len(columnData) >= 16; cells, columnData = cells[4:], columnData[16:] {
		firstPair, secondPair := littleEndian.Uint64(columnData)&^lightMask64, littleEndian.Uint64(columnData[8:])&^lightMask64
		cells[0], cells[1], cells[2], cells[3] = voxel.Cell(firstPair), voxel.Cell(firstPair>>32), voxel.Cell(secondPair), voxel.Cell(secondPair>>32)
	}
	for y := range cells {
		cells[y] = l.decodeCell(columnData[y*l.cellSize:])
	}
}

func (l Layout) decodeSurface(record []byte, scanner voxel.SurfaceScanner, dst *voxel.ChunkSurface) {
	for i := range dst.Columns {
		columnData, surface := l.trimmedColumnBytes(record, i), voxel.ColumnSurface{}
		for y := len(columnData)/l.cellSize - 1; y >= 0; y-- {
			if cell := l.decodeCell(columnData[y*l.cellSize:]); cell != 0 && scanner.ScanCell(&surface, cell, y) {
				break
			}
		}
		dst.Columns[i] = surface
	}
	decodeClimate(record, &dst.Climate)
}

// Encode returns the record of chunk. If previous is the stored record of the chunk, it is updated in place and
// unchanged columns keep their bytes. Other columns get recomputed heights and full light above their top cell.
func (l Layout) Encode(pos voxel.ChunkPos, chunk *voxel.Chunk, blocks *voxel.Catalogue, previous []byte) ([]byte, error) {
	record := previous
	isNew := int64(len(record)) != l.recordSize()
	if isNew {
		record = make([]byte, l.recordSize())
		l.putHeader(record, pos)
	}
	encodeClimate(record, &chunk.Climate)
	var oldColumn voxel.Column
	for i := range chunk.Columns {
		column, columnData, surface := &chunk.Columns[i], l.columnBytes(record, i), getSurfaceWord(record, i)
		l.decodeColumn(l.trimmedColumnBytes(record, i), &oldColumn)
		if oldColumn == *column && !isNew {
			continue
		}
		topY := column.TopY()
		if err := l.encodeColumn(columnData, column, &oldColumn, topY); err != nil {
			return nil, message.Errorf("column %v cannot be stored in %s: %w", pos.Column(i), l.fileName, err)
		}
		l.putHeights(surface, column, topY, blocks)
	}
	return record, nil
}

// isAllZero reports whether all cells are zero. Air with nonzero data is not zero.
func isAllZero(cells []voxel.Cell) bool {
	var bits voxel.Cell
	for ; len(cells) >= 4; cells = cells[4:] {
		bits |= cells[0] | cells[1] | cells[2] | cells[3]
	}
	for _, cell := range cells {
		bits |= cell
	}
	return bits == 0
}

// litAirColumn is a column of air at the maximum light level, as 32-bit cells.
var litAirColumn = bytes.Repeat(littleEndian.AppendUint32(nil, lightMask32), voxel.MaxHeight)

func (l *Layout) encodeColumn(columnData []byte, column, oldColumn *voxel.Column, topY int) error {
	if topY >= l.height {
		return message.Errorf("it reaches y %d, and the limit is %d", topY, l.height-1)
	}
	cells := column[:l.height]
	if l.cellSize == 4 && isAllZero(cells[topY+1:]) {
		copy(columnData[4*(topY+1):], litAirColumn)
		cells = cells[:topY+1]
	}
	for y, cell := range cells {
		if y <= topY && cell == oldColumn[y] {
			continue
		}
		var lightBits uint32
		if y > topY {
			lightBits = ^lightBits
		}
		if l.cellSize == 4 {
			littleEndian.PutUint32(columnData[4*y:], uint32(cell)|lightBits&lightMask32)
			continue
		}
		if cell.ID() > maxID16 || cell.Data() > maxData16 {
			return message.Errorf("block %d with data %d does not fit in 16 bits", cell.ID(), cell.Data())
		}
		littleEndian.PutUint16(columnData[2*y:], uint16(uint32(cell.ID())|cell.Data()<<dataShift16|lightBits&lightMask16))
	}
	return nil
}

func (l *Layout) putHeights(surface []byte, column *voxel.Column, topY int, blocks *voxel.Catalogue) {
	surface[topByte] = l.emptyTopHeight
	if topY >= 0 {
		surface[topByte] = byte(topY)
	}
	surface[bottomByte] = l.solidBottomHeight
	for y, cell := range column[:l.height] {
		if (y == 0 || cell != column[y-1]) && blocks.Block(cell.ID()).Transparent {
			surface[bottomByte] = byte(y)
			break
		}
	}
	if l.storesSunlight {
		surface[sunlightByte] = byte(min(topY+1, l.height-1))
	}
}
