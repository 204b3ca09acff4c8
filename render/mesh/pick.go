package mesh

import (
	"math"

	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/render/texture"
	"terrace/voxel"
)

// Hit is the intersection of a ray and a mesh.
type Hit struct {
	// Pos is the cell, relative to the mesh's origin.
	Pos voxel.BlockPos
	// Direction is the face's normal. It is Up for a slanted face.
	Direction voxel.Direction
	Distance  float64
}

// Pick returns the nearest intersection of ray and the mesh before maxDistance. ray.Origin is in blocks from the
// mesh's origin. Texels that fail the alpha test are skipped, and so is water if ignoreWater is set.
func (m *Mesh) Pick(ray geom.Ray, maxDistance float64, atlas *texture.Atlas, ignoreWater bool) (hit Hit, found bool) {
	for g := range GroupCount {
		if g == Water && ignoreWater || !m.MayFace(g, ray.Origin) {
			continue
		}
		for i := range m.GroupQuads(g) {
			q := &m.GroupQuads(g)[i]
			if distance, intersects := q.intersectRay(ray, maxDistance, g, atlas); intersects {
				hit, found, maxDistance = q.newHit(distance), true, distance
			}
		}
	}
	return hit, found
}

// Edges returns vertex 0, and the vectors from it to vertices 1 and 3.
func (q *Quad) Edges() (corner, edgeS, edgeT geom.Vec) {
	corner = q[0].Point()
	return corner, q[1].Point().Sub(corner), q[3].Point().Sub(corner)
}

// UV returns the atlas coordinates at the fractions s and t, from 0 to 1, of the two edge vectors.
func (q *Quad) UV(s, t float64) (u, v uint16) {
	interpolate := func(i int) uint16 {
		originUV := float64(q[0].UV[i])
		return uint16(originUV + s*(float64(q[1].UV[i])-originUV) + t*(float64(q[3].UV[i])-originUV))
	}
	return interpolate(0), interpolate(1)
}

func (q *Quad) intersectRay(ray geom.Ray, maxDistance float64, g Group, atlas *texture.Atlas) (float64, bool) {
	corner, edgeS, edgeT := q.Edges()
	normal := edgeS.Cross(edgeT)
	denominator := normal.Dot(ray.Direction)
	if denominator == 0 || denominator > 0 && g != Water {
		return 0, false
	}
	distance := normal.Dot(corner.Sub(ray.Origin)) / denominator
	if distance < geom.NearPlane || distance >= maxDistance {
		return 0, false
	}
	offset := ray.At(distance).Sub(corner)
	s, t := offset.Dot(edgeS)/edgeS.Dot(edgeS), offset.Dot(edgeT)/edgeT.Dot(edgeT)
	if min(s, t) < 0 || max(s, t) > 1 {
		return 0, false
	}
	u, v := q.UV(s, t)
	return distance, g >= Water || atlas.Texel(0, u, v)[3] >= texture.AlphaThreshold
}

func (q *Quad) newHit(distance float64) Hit {
	const inset = 0.002 // in blocks; less than the thickness of the thinnest box
	corner, edgeS, edgeT := q.Edges()
	normal := edgeS.Cross(edgeT).Normalize()
	y := corner[geom.Y] + (edgeS[geom.Y]+edgeT[geom.Y])/2 - inset*normal[geom.Y]
	h := Hit{Pos: voxel.ChunkPos{}.Column(int(q[0].Column)).At(int(math.Floor(y))), Direction: voxel.Up, Distance: distance}
	for side := range voxel.DirectionCount {
		if normal[blockmodel.Axis(side)]*float64(blockmodel.Sign(side)) > 0.99 {
			h.Direction = side
		}
	}
	return h
}
