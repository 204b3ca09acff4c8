package blockmodel

import (
	"slices"

	"terrace/render/texture"
	"terrace/voxel"
)

// newSignBoard returns the board of a sign that faces south.
func (b block) newSignBoard() box {
	frontMaterial := newMaterial("wooden_sign")
	switch {
	case b.isPainted:
		frontMaterial = b.material
		frontMaterial.Tile = texture.Plain
	case b.findTileName() == "iron":
		frontMaterial = newMaterial("iron_sign")
	}
	board := b.material.newBox(1, 5, 0, 15, 15, 2)
	if b.isPostedSign() {
		board = b.material.newBox(1, 7, 7, 15, 16, 9)
	}
	return board.withWholeTile(frontMaterial, voxel.South)
}

func (b block) isPostedSign() bool {
	return b.ID == voxel.WoodenPostedSign || b.ID == voxel.IronPostedSign
}

// orientSign returns the faces of boxes, which belong to a sign that faces south, in the orientation of b.
func (b block) orientSign(boxes ...box) []Face {
	if !b.isPostedSign() {
		return buildBoxFaces(rotateBoxes(b.data, boxes...))
	}
	faces := buildBoxFaces(mirrorBoxes(b.data&8, 1, rotateBoxes(b.data>>1, boxes...)...))
	if b.data&1 != 0 {
		return rotateFaces45(faces)
	}
	return faces
}

func (b block) buildSign() []Face {
	if b.isPostedSign() {
		return b.orientSign(b.material.newPost(2, 0, 7), b.newSignBoard())
	}
	return b.orientSign(b.newSignBoard())
}

// buildSignTextFace returns the rectangle in front of the board on which the text of a sign is drawn.
func (b block) buildSignTextFace() *Face {
	const (
		width  = 13 * sixteenth
		height = width * 5 / 8 // see texture.TextAspectRatio
		gap    = 2             // model units from the board, which the depth buffer must resolve
	)
	board, textMaterial := b.newSignBoard(), newMaterial("plain")
	textMaterial.Medium = Glass
	var plane box
	plane.min = Point{(UnitsPerBlock - width) / 2, (board.min[1] + board.max[1] - height) / 2, board.max[2] + gap}
	plane.max = Point{plane.min[0] + width, plane.min[1] + height, plane.min[2]}
	faces := b.orientSign(plane.withMaterial(textMaterial, voxel.South))
	return &faces[slices.IndexFunc(faces, func(f Face) bool { return f.Medium == Glass })]
}
