package tile

import (
	"cmp"
	"encoding/binary"
	"image"
	"math"
	"slices"

	"terrace/voxel"
)

// Viewport maps image pixels to world columns.
type Viewport struct {
	// Left and Top are the position of the image's top left corner, in blocks.
	Left, Top float64
	// Scale is in pixels per block.
	Scale float64
}

// pixelX and pixelY return the first pixel whose center is at or beyond blockCoordinate.
func (v Viewport) pixelX(blockCoordinate int) int {
	return int(math.Ceil((float64(blockCoordinate)-v.Left)*v.Scale - 0.5))
}
func (v Viewport) pixelY(blockCoordinate int) int {
	return int(math.Ceil((float64(blockCoordinate)-v.Top)*v.Scale - 0.5))
}

// blockX and blockZ return the block coordinate at a pixel's center.
func (v Viewport) blockX(x int) int { return int(math.Floor(v.Left + (float64(x)+0.5)/v.Scale)) }
func (v Viewport) blockZ(y int) int { return int(math.Floor(v.Top + (float64(y)+0.5)/v.Scale)) }

func (v Viewport) pixelRect(area voxel.Area) image.Rectangle {
	return image.Rect(v.pixelX(area.Min.X), v.pixelY(area.Min.Z), v.pixelX(area.Min.X+area.Width), v.pixelY(area.Min.Z+area.Depth))
}

// listTileKeys returns the tiles that cover an image of size, nearest to its center first. It selects the level at
// which a sample is at least one pixel wide.
func (v Viewport) listTileKeys(size image.Point) []tileKey {
	level := min(max(int(math.Ceil(-math.Log2(v.Scale)-0.01)), 0), maxLevel)
	toTileIndex := func(blockCoordinate int) int {
		return int(math.Floor(float64(blockCoordinate) / float64(int(tileSize)<<level)))
	}
	var keys []tileKey
	for z := toTileIndex(v.blockZ(0)); z <= toTileIndex(v.blockZ(size.Y)); z++ {
		for x := toTileIndex(v.blockX(0)); x <= toTileIndex(v.blockX(size.X)); x++ {
			keys = append(keys, tileKey{level, x, z})
		}
	}
	centerX, centerZ := toTileIndex(v.blockX(size.X/2)), toTileIndex(v.blockZ(size.Y/2))
	squaredDistance := func(k tileKey) int { return (k.x-centerX)*(k.x-centerX) + (k.z-centerZ)*(k.z-centerZ) }
	slices.SortFunc(keys, func(a, b tileKey) int { return cmp.Compare(squaredDistance(a), squaredDistance(b)) })
	return keys
}

// blit is a request to copy a tile's pixels to the rectangle clip of the image.
type blit struct {
	tileKey
	pixels    []byte
	isPartial bool
	clip      image.Rectangle
}

func (b blit) hasTransparency() bool { return b.isPartial }

// Draw fills canvas from the finished tiles. For each missing tile it draws tiles of other zoom levels and requests
// the tile from the workers, without blocking. Pixels without terrain get a hatch pattern on background.
func (m *Map) Draw(canvas *Canvas, v Viewport, style Style, background voxel.RGB) {
	canvas.setView(v, background)
	img := canvas.Image
	keys := v.listTileKeys(img.Rect.Size())
	var blits []blit
	var incompleteRects []image.Rectangle
	m.mu.Lock()
	m.requestTiles(keys, style)
	for _, t := range m.requestedTiles {
		if !canvas.updateTile(t) {
			continue
		}
		clip := v.pixelRect(t.area()).Intersect(img.Rect)
		firstBlitIndex := len(blits)
		blits = m.appendBlits(blits, t, clip)
		// The first blit covers all of clip, unless it is a substitute from a finer level.
		if firstBlitIndex == len(blits) || blits[firstBlitIndex].level < t.level || slices.ContainsFunc(blits[firstBlitIndex:], blit.hasTransparency) {
			incompleteRects = append(incompleteRects, clip)
		}
	}
	m.mu.Unlock()
	for _, rect := range incompleteRects {
		for y := rect.Min.Y; y < rect.Max.Y; y++ {
			clear(img.Pix[img.PixOffset(rect.Min.X, y):][:4*rect.Dx()])
		}
	}
	sampleIndices := make([]uint8, img.Rect.Dx())
	for _, b := range blits {
		b.copyPixels(img, v, sampleIndices)
	}
	for _, rect := range incompleteRects {
		fillHatchPattern(img, rect, background)
	}
}

func (m *Map) appendBlits(blits []blit, t *tile, clip image.Rectangle) []blit {
	tryAppend := func(k tileKey) bool {
		candidateTile := m.tiles[k]
		if candidateTile == nil || !candidateTile.isComplete || candidateTile.style.Layer != m.style.Layer && candidateTile != t {
			return false
		}
		candidateTile.lastUsedFrame = max(candidateTile.lastUsedFrame, m.frameIndex-1)
		blits = append(blits, blit{k, candidateTile.pixels, candidateTile.hasTransparency, clip})
		return true
	}
	if tryAppend(t.tileKey) {
		return blits
	}
	const maxCoarserLevels = 6
	for k := t.parent(); k.level <= t.level+maxCoarserLevels; k = k.parent() {
		if tryAppend(k) {
			return blits
		}
	}
	if t.pixels != nil {
		blits = append(blits, blit{t.tileKey, t.pixels, t.hasTransparency, clip})
	}
	for levelDelta := min(t.level, 2); levelDelta > 0; levelDelta-- {
		for i := range 1 << (2 * levelDelta) {
			tryAppend(tileKey{t.level - levelDelta, t.x<<levelDelta + i>>levelDelta, t.z<<levelDelta + i&(1<<levelDelta-1)})
		}
	}
	return blits
}

func (b blit) copyPixels(img *image.RGBA, v Viewport, sampleIndices []uint8) {
	area := b.area()
	rect := v.pixelRect(area).Intersect(b.clip)
	if rect.Empty() {
		return
	}
	toSampleIndex := func(blockCoordinate, origin int) int {
		return min(max((blockCoordinate-origin)>>b.level, 0), tileSize-1)
	}
	sampleIndices = sampleIndices[:rect.Dx()]
	for i := range sampleIndices {
		sampleIndices[i] = uint8(toSampleIndex(v.blockX(rect.Min.X+i), area.Min.X))
	}
	var previousRow []byte
	for y, previousZ := rect.Min.Y, -1; y < rect.Max.Y; y++ {
		row, z := img.Pix[img.PixOffset(rect.Min.X, y):][:4*rect.Dx()], toSampleIndex(v.blockZ(y), area.Min.Z)
		if z == previousZ {
			copy(row, previousRow)
			continue
		}
		scaleRow(row, (*[4 * tileSize]byte)(b.pixels[4*tileSize*z:]), sampleIndices)
		previousRow, previousZ = row, z
	}
}

// scaleRow sets each pixel of row to the pixel of sourceRow that the corresponding element of sampleIndices selects.
func scaleRow(row []byte, sourceRow *[4 * tileSize]byte, sampleIndices []uint8) {
	for i, sampleIndex := range sampleIndices {
		*(*[4]byte)(row[4*i : 4*i+4]) = [4]byte(sourceRow[4*int(sampleIndex%tileSize):])
	}
}

func fillHatchPattern(img *image.RGBA, rect image.Rectangle, background voxel.RGB) {
	fillColor, lineColor := packRGBA(background), packRGBA(background.Lerp(voxel.UnpackRGB(0x808080), 0.16))
	for y := rect.Min.Y; y < rect.Max.Y; y++ {
		row := img.Pix[img.PixOffset(rect.Min.X, y):][:4*rect.Dx()]
		for x := rect.Min.X; len(row) >= 4; x, row = x+1, row[4:] {
			if row[3] != 0 {
				continue
			}
			if (x+y)&15 < 2 {
				binary.LittleEndian.PutUint32(row, lineColor)
			} else {
				binary.LittleEndian.PutUint32(row, fillColor)
			}
		}
	}
}
