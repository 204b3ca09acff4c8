package mesh

import (
	"math"

	"terrace/render/blockmodel"
	"terrace/render/texture"
	"terrace/voxel"
)

// Sign is the surface on which the text of one sign is drawn. The text is not part of a mesh, so an edit of it
// needs no meshing.
type Sign struct {
	// Pos is the sign's cell, relative to the origin of the chunk's mesh.
	Pos voxel.BlockPos
	// TextMesh has the origin of the chunk's mesh. It is one lit, translucent quad whose UVs address a texture from
	// [texture.NewTextAtlas].
	TextMesh *Mesh
}

func (b *Builder) newSign(ref cellRef, textFace *blockmodel.Face) Sign {
	const maxU, maxV = math.MaxUint16, texture.TextAspectRatio * (1 << 16)
	var buffer quadBuffer
	face, shades := *textFace, b.lightFace(textFace, ref.index)
	face.TexCoords = blockmodel.WholeTile
	buffer.appendFace(&face, ref.Point, face.Color, &shades, false)
	quad := &buffer[Glass][0]
	for i := range quad {
		// The face has the first tile of the atlas, so each coordinate is near 0 or near the end of that tile.
		const tileCenter = 1 << 16 / texture.TilesPerRow / 2
		quad[i].UV = [2]uint16{min(quad[i].UV[0]/tileCenter, 1) * maxU, min(quad[i].UV[1]/tileCenter, 1) * maxV}
	}
	return Sign{voxel.BlockPos{X: ref.Point[0], Y: ref.Point[1], Z: ref.Point[2]}, buffer.flush()}
}
