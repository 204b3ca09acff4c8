package tools

import "terrace/voxel"

// GetSourceBounds returns the columns and heights from which c was copied. c must not have been rotated. area is
// empty if c is not from a world.
func (c Clip) GetSourceBounds() (area voxel.Area, heights Range) {
	if c.origin == nil {
		return area, heights
	}
	corner := c.origin.minCorner
	return voxel.Area{Min: corner.Column(), Width: c.Width, Depth: c.Depth}, Range{corner.Y, corner.Y + c.Height - 1}
}
