package blockmodel

import (
	"math"

	"terrace/voxel"
)

// sixteenth is 1/16 of a block in model units. Block shapes are specified in sixteenths.
const sixteenth = UnitsPerBlock / 16

// box is an axis-aligned part of a block, and may have zero thickness. Boxes that together cover a whole side of a
// cell must not overlap.
type box struct {
	min, max  Point
	materials [voxel.DirectionCount]Material
	// hasWholeTile is set for the sides on which the tile is scaled to fit, and not cropped.
	hasWholeTile [voxel.DirectionCount]bool
	// rotatedSides has bit n set if the tile on the side with direction n is rotated by 90°.
	rotatedSides uint8
}

// newBox returns the box between two corners, given in sixteenths.
func (m Material) newBox(x0, y0, z0, x1, y1, z1 int) box {
	return box{
		min:       Point{x0 * sixteenth, y0 * sixteenth, z0 * sixteenth},
		max:       Point{x1 * sixteenth, y1 * sixteenth, z1 * sixteenth},
		materials: [voxel.DirectionCount]Material{m, m, m, m, m, m},
	}
}

// newLayer returns a box over the whole cell from y0 to y1, in sixteenths.
func (m Material) newLayer(y0, y1 int) box { return m.newBox(0, y0, 0, 16, y1, 16) }

func (m Material) newCube() box { return m.newLayer(0, 16) }

// newPost returns a box centered in the cell, from y0 to y1. Arguments are in sixteenths, and width must be even.
func (m Material) newPost(width, y0, y1 int) box {
	return m.newBox(8-width/2, y0, 8-width/2, 8+width/2, y1, 8+width/2)
}

// withMaterial returns b with material on the given sides.
func (b box) withMaterial(material Material, sides ...voxel.Direction) box {
	for _, side := range sides {
		b.materials[side] = material
	}
	return b
}

// withWholeTile is like withMaterial, but scales the tile to fit each of sides.
func (b box) withWholeTile(material Material, sides ...voxel.Direction) box {
	for _, side := range sides {
		b.hasWholeTile[side] = true
	}
	return b.withMaterial(material, sides...)
}

// WholeTile is the TexCoords of an upright face that shows all of its tile.
var WholeTile = [4][2]int{{0, 0}, {0, UnitsPerBlock}, {UnitsPerBlock, UnitsPerBlock}, {UnitsPerBlock, 0}}

// planeCoordinate returns the coordinate of side along its normal axis.
func (b *box) planeCoordinate(side voxel.Direction) int {
	if Sign(side) > 0 {
		return b.max[Axis(side)]
	}
	return b.min[Axis(side)]
}

// occludesSide reports whether b fills all the space directly outside the given side of other.
func (b *box) occludesSide(other *box, side voxel.Direction) bool {
	outsideBox := *other
	outsideBox.min[Axis(side)] = other.planeCoordinate(side) + min(Sign(side), 0)
	outsideBox.max[Axis(side)] = outsideBox.min[Axis(side)] + 1
	for axis := range b.min {
		if b.min[axis] > outsideBox.min[axis] || b.max[axis] < outsideBox.max[axis] {
			return false
		}
	}
	return true
}

// rotateBoxes rotates boxes in place about the Y axis. Each quarter turn maps south to east, so direction 0 maps
// to direction quarterTurns%4.
func rotateBoxes(quarterTurns uint32, boxes ...box) []box {
	for range quarterTurns % 4 {
		for i, b := range boxes {
			boxes[i].min = Point{b.min[2], b.min[1], UnitsPerBlock - b.max[0]}
			boxes[i].max = Point{b.max[2], b.max[1], UnitsPerBlock - b.min[0]}
			for side := range voxel.HorizontalDirectionCount {
				boxes[i].materials[(side+1)%4] = b.materials[side]
				boxes[i].hasWholeTile[(side+1)%4] = b.hasWholeTile[side]
			}
		}
	}
	return boxes
}

// mirrorBoxes mirrors boxes in place along axis if mirrorFlag is not 0.
func mirrorBoxes(mirrorFlag uint32, axis int, boxes ...box) []box {
	if mirrorFlag != 0 {
		for i, b := range boxes {
			boxes[i].min[axis] = UnitsPerBlock - b.max[axis]
			boxes[i].max[axis] = UnitsPerBlock - b.min[axis]
		}
	}
	return boxes
}

// sideCornerIndices lists the corners of each side of a box, counterclockwise from the top left. If bit n of an
// index is set, the corner has the maximum coordinate on axis n.
var sideCornerIndices = [voxel.DirectionCount][4]int{
	voxel.South: {6, 4, 5, 7},
	voxel.East:  {7, 5, 1, 3},
	voxel.North: {3, 1, 0, 2},
	voxel.West:  {2, 0, 4, 6},
	voxel.Up:    {2, 6, 7, 3},
	voxel.Down:  {4, 0, 1, 5},
}

// buildFace returns one side of b. Texture coordinates are relative to the cell, so that the texture is continuous
// across adjacent boxes.
func (b *box) buildFace(side voxel.Direction) Face {
	f := Face{Direction: side, Material: b.materials[side], IsOnBoundary: b.planeCoordinate(side) == UnitsPerBlock*max(Sign(side), 0)}
	for i, cornerIndex := range sideCornerIndices[side] {
		p := b.min
		for axis := range p {
			if cornerIndex>>axis&1 != 0 {
				p[axis] = b.max[axis]
			}
		}
		x, y, z := p[0], p[1], p[2]
		flippedX, flippedY, flippedZ := UnitsPerBlock-x, UnitsPerBlock-y, UnitsPerBlock-z
		texCoord := [...][2]int{{x, flippedY}, {flippedZ, flippedY}, {flippedX, flippedY}, {z, flippedY}, {x, z}, {x, flippedZ}}[side]
		if b.rotatedSides>>side&1 != 0 {
			texCoord = [2]int{texCoord[1], texCoord[0]}
		}
		f.Corners[i], f.TexCoords[i] = p, texCoord
	}
	if b.hasWholeTile[side] {
		f.TexCoords = WholeTile
	}
	return f
}

// NewLayerFace returns one side of the part of a cell from minY to maxY, in model units.
func NewLayerFace(material Material, side voxel.Direction, minY, maxY int) Face {
	b := material.newCube()
	b.min[1], b.max[1] = minY, maxY
	return b.buildFace(side)
}

// buildBoxFaces returns the sides of boxes, except those that have no area or are occluded by another box.
func buildBoxFaces(boxes []box) (faces []Face) {
	for i := range boxes {
		b := &boxes[i]
		for side := range voxel.DirectionCount {
			u, v := (Axis(side)+1)%3, (Axis(side)+2)%3
			isHidden := b.min[u] == b.max[u] || b.min[v] == b.max[v]
			for j := range boxes {
				isHidden = isHidden || i != j && boxes[j].occludesSide(b, side)
			}
			if !isHidden {
				faces = append(faces, b.buildFace(side))
			}
		}
	}
	return faces
}

// rotateFaces45 rotates faces in place by 45°, in the same sense as [rotateBoxes]. The rotated faces must be
// inside the cell.
func rotateFaces45(faces []Face) []Face {
	for i := range faces {
		f := &faces[i]
		for c, p := range f.Corners {
			x, z := float64(p[0]-UnitsPerBlock/2), float64(p[2]-UnitsPerBlock/2)
			f.Corners[c][0] = UnitsPerBlock/2 + int(math.Round((x+z)/math.Sqrt2))
			f.Corners[c][2] = UnitsPerBlock/2 + int(math.Round((z-x)/math.Sqrt2))
		}
		f.IsOnBoundary = false
		if f.Direction.IsHorizontal() {
			f.Direction = Slanted
		}
	}
	return faces
}

// buildCrossFaces returns two crossed, double-sided vertical rectangles, each with the whole tile. height is in
// sixteenths.
func (m Material) buildCrossFaces(height int) []Face {
	faces := buildBoxFaces([]box{m.newBox(0, 0, 8, 16, 16, 8), m.newBox(8, 0, 0, 8, 16, 16)})
	for i := range faces {
		for c := range faces[i].Corners {
			faces[i].Corners[c][1] = faces[i].Corners[c][1] * height / 16
		}
	}
	return rotateFaces45(faces)
}
