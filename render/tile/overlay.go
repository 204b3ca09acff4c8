package tile

import (
	"image"

	"terrace/voxel"
)

// blendPixel interpolates pixel toward c by alpha/256.
func blendPixel(pixel []byte, c voxel.RGB, alpha int32) {
	pixel = pixel[:3]
	pixel[0] += uint8((int32(c.R) - int32(pixel[0])) * alpha >> 8)
	pixel[1] += uint8((int32(c.G) - int32(pixel[1])) * alpha >> 8)
	pixel[2] += uint8((int32(c.B) - int32(pixel[2])) * alpha >> 8)
}

// DrawGrid draws chunk borders. While the lines would be less than 8 pixels apart, their spacing is multiplied by
// 16.
func DrawGrid(img *image.RGBA, v Viewport) {
	const minSpacing, alpha = 8, 70 // minSpacing is in pixels; alpha is out of 256
	spacing := voxel.ChunkSide
	for float64(spacing)*v.Scale < minSpacing {
		spacing *= voxel.ChunkSide
	}
	size := img.Rect.Size()
	for blockCoordinate := v.blockX(0) &^ (spacing - 1); v.pixelX(blockCoordinate) < size.X; blockCoordinate += spacing {
		for y, x := 0, v.pixelX(blockCoordinate); x >= 0 && y < size.Y; y++ {
			blendPixel(img.Pix[img.PixOffset(x, y):], voxel.RGB{}, alpha)
		}
	}
	for blockCoordinate := v.blockZ(0) &^ (spacing - 1); v.pixelY(blockCoordinate) < size.Y; blockCoordinate += spacing {
		for x, y := 0, v.pixelY(blockCoordinate); y >= 0 && x < size.X; x++ {
			blendPixel(img.Pix[img.PixOffset(x, y):], voxel.RGB{}, alpha)
		}
	}
}

// Region is a set of columns to highlight, such as a selection.
type Region interface {
	Bounds() voxel.Area
	// Row sets isInside[i] to whether the column (xCoordinates[i], z) is in the region.
	Row(z int, xCoordinates []int, isInside []bool)
}

// Rectangle adapts a voxel.Area to [Region].
type Rectangle voxel.Area

// Bounds implements [Region].
func (r Rectangle) Bounds() voxel.Area { return voxel.Area(r) }

// Row implements [Region].
func (r Rectangle) Row(z int, xCoordinates []int, isInside []bool) {
	for i, x := range xCoordinates {
		isInside[i] = voxel.Area(r).Contains(voxel.ColumnPos{X: x, Z: z})
	}
}

// getRegionRect returns the pixels that [DrawRegion] can change.
func getRegionRect(v Viewport, region Region) image.Rectangle {
	if bounds := region.Bounds(); !bounds.Empty() {
		return v.pixelRect(bounds).Inset(-1)
	}
	return image.Rectangle{}
}

// DrawRegion blends tint over region with an opacity from 0 to 1. The outline is opaque tint with a dark outer
// edge, so that it is visible on any terrain.
func DrawRegion(img *image.RGBA, v Viewport, region Region, tint voxel.RGB, opacity float32) {
	rect := getRegionRect(v, region).Intersect(img.Rect)
	if rect.Empty() {
		return
	}
	xCoordinates := make([]int, rect.Dx()+2)
	for i := range xCoordinates {
		xCoordinates[i] = v.blockX(rect.Min.X + i - 1)
	}
	previousRow, row, nextRow := make([]bool, len(xCoordinates)), make([]bool, len(xCoordinates)), make([]bool, len(xCoordinates))
	region.Row(v.blockZ(rect.Min.Y-1), xCoordinates, row)
	region.Row(v.blockZ(rect.Min.Y), xCoordinates, nextRow)
	for y := rect.Min.Y; y < rect.Max.Y; y++ {
		previousRow, row, nextRow = row, nextRow, previousRow
		if z := v.blockZ(y + 1); z == v.blockZ(y) {
			copy(nextRow, row)
		} else {
			region.Row(z, xCoordinates, nextRow)
		}
		pixels := img.Pix[img.PixOffset(rect.Min.X, y):]
		for i := 1; i < len(row)-1; i, pixels = i+1, pixels[4:] {
			isInside := row[i]
			switch isEdge := isInside != row[i-1] || isInside != row[i+1] || isInside != previousRow[i] || isInside != nextRow[i]; {
			case isEdge && isInside:
				blendPixel(pixels, tint, 256)
			case isEdge:
				blendPixel(pixels, voxel.RGB{}, 190)
			case isInside:
				blendPixel(pixels, tint, int32(opacity*256))
			}
		}
	}
}
