package scene

import (
	"math"
	"sync"

	"terrace/render"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/render/texture"
	"terrace/voxel"
)

// meshedChunk is a chunk with its finished mesh.
type meshedChunk struct {
	pos voxel.ChunkPos
	// chunk is the input of mesh, or nil if the chunk is missing or damaged.
	chunk     *mesh.Chunk
	mesh      *mesh.Mesh
	isDamaged bool
}

// Snapshot holds the chunks that were meshed at one point in time. It is immutable and safe for concurrent use.
type Snapshot struct {
	blocks        *voxel.Catalogue
	distance      int
	meshedChunks  []meshedChunk // sorted by ascending distance from the camera
	loadSignTexts func() map[voxel.BlockPos]signText
	loadFigures   func() []render.Instance
	textCache     *textCache

	indexOnce   sync.Once
	chunksByPos map[voxel.ChunkPos]*mesh.Chunk
}

func (s *Snapshot) findChunk(pos voxel.ColumnPos) *mesh.Chunk {
	s.indexOnce.Do(func() {
		s.chunksByPos = make(map[voxel.ChunkPos]*mesh.Chunk, len(s.meshedChunks))
		for _, meshResult := range s.meshedChunks {
			s.chunksByPos[meshResult.pos] = meshResult.chunk
		}
	})
	return s.chunksByPos[pos.Chunk()]
}

// Cell returns the cell at pos, or air if its chunk is not in the snapshot.
func (s *Snapshot) Cell(pos voxel.BlockPos) voxel.Cell {
	if c := s.findChunk(pos.Column()); c != nil {
		return c.Columns[pos.Column().Index()].Cell(pos.Y)
	}
	return 0
}

// Climate returns the climate at pos, or 0 if its chunk is not in the snapshot.
func (s *Snapshot) Climate(pos voxel.ColumnPos) voxel.Climate {
	if c := s.findChunk(pos); c != nil {
		return c.Climate[pos.Index()]
	}
	return 0
}

// SurfaceHeight returns the y just above the ground or water at pos. isKnown is false if the column has neither,
// or is not in the snapshot.
func (s *Snapshot) SurfaceHeight(pos voxel.ColumnPos) (height int, isKnown bool) {
	if c := s.findChunk(pos); c != nil {
		height = int(c.SurfaceHeights[pos.Index()])
	}
	return height, height > 0
}

// visibleRadius returns the horizontal distance in blocks that the snapshot's chunks cover, for any position of
// the eye within its chunk.
func (s *Snapshot) visibleRadius() float64 {
	return float64(max(s.distance, MinDistance)*voxel.ChunkSide - 6)
}

var damageMarker = NewCubeMesh(voxel.RGB{R: 0xE0, G: 0x24, B: 0x8C}, 0.6)

// BuildFrame returns the frame of the chunks that intersect the frustum of projection. It
// may read the project file and rasterize text, so it must not run on the UI thread.
func (s *Snapshot) BuildFrame(projection geom.Projection, atlas *texture.Atlas) render.Frame {
	const markerHeight = 64
	frame, frustum := render.Frame{Projection: projection, Fog: s.selectFog(projection.Eye), Atlas: atlas}, projection.Frustum()
	for _, meshResult := range s.meshedChunks {
		instance := render.NewInstance(meshResult.mesh, chunkOrigin(meshResult.pos))
		instance.UsesOverlay = !meshResult.isDamaged
		if meshResult.isDamaged {
			instance.Mesh, instance.Scale = damageMarker, geom.Vec{voxel.ChunkSide, markerHeight, voxel.ChunkSide}
		}
		if len(instance.Mesh.Quads) > 0 && frustum.MayIntersect(instance.Bounds()) {
			frame.Instances = append(frame.Instances, instance)
		}
	}
	frame.Instances = append(frame.Instances, s.listVisibleFigures(projection)...)
	// The last instances are blended first, so text shows through glass and water.
	frame.Instances = append(frame.Instances, s.textCache.buildInstances(s.listVisibleSigns(projection))...)
	return frame
}

// selectFog returns the fog for the medium at eye: water, an opaque block or air.
func (s *Snapshot) selectFog(eye geom.Vec) render.Fog {
	radius, cell := float32(s.visibleRadius()), s.Cell(eye.Cell())
	switch {
	case s.blocks.ContainsWater(cell):
		underwaterColor := render.Color{0.1, 0.36, 0.52}
		return render.Fog{Horizon: underwaterColor, Zenith: render.Color{0.3, 0.62, 0.78}, End: min(radius, 70), LinearAmount: 1}
	case !s.blocks.Block(cell.ID()).Transparent: // a dark background makes caves easier to see
		undergroundColor := render.Color{0.09, 0.09, 0.11}
		return render.Fog{Horizon: undergroundColor, Zenith: undergroundColor, Start: radius / 2, End: radius, LinearAmount: 0.3}
	}
	return render.Fog{Horizon: render.Color{0.79, 0.88, 0.96}, Zenith: render.Color{0.3, 0.54, 0.9}, Start: 0.7 * radius, End: radius, LinearAmount: 0.16}
}

// Hit is the intersection of a ray and a block.
type Hit struct {
	Pos       voxel.BlockPos
	Cell      voxel.Cell
	Direction voxel.Direction
	// Point is the intersection in world space.
	Point geom.Vec
}

// Normal returns the offset from the block to its neighbor across the face that was hit.
func (h Hit) Normal() voxel.BlockPos { return h.Direction.Offset() }

// maxPickDistance returns the distance along ray at which the fog is opaque.
func (s *Snapshot) maxPickDistance(ray geom.Ray) float64 {
	const verticalLimit = 2 * geom.MaxEyeHeight
	return min(s.visibleRadius()/math.Hypot(ray.Direction[geom.X], ray.Direction[geom.Z]), verticalLimit)
}

// Pick returns the first rendered block along ray. See [mesh.Mesh.Pick].
func (s *Snapshot) Pick(ray geom.Ray, atlas *texture.Atlas, ignoreWater bool) (hit Hit, found bool) {
	nearestDistance := s.maxPickDistance(ray)
	for _, meshResult := range s.meshedChunks {
		localRay := geom.Ray{Origin: ray.Origin.Sub(chunkOrigin(meshResult.pos)), Direction: ray.Direction}
		if entryDistance, intersects := localRay.IntersectBox(meshResult.mesh.Bounds); !intersects || entryDistance > nearestDistance {
			continue
		}
		if h, intersects := meshResult.mesh.Pick(localRay, nearestDistance, atlas, ignoreWater); intersects {
			columnIndex := h.Pos.Column().Index()
			hit = Hit{meshResult.pos.Column(columnIndex).At(h.Pos.Y), meshResult.chunk.Columns[columnIndex].Cell(h.Pos.Y), h.Direction, ray.At(h.Distance)}
			found, nearestDistance = true, h.Distance
		}
	}
	return hit, found
}

// PickSurface returns the first column in which ray is at or below the surface of the ground or water. It ignores
// trees and buildings. found is false if ray starts below the surface.
func (s *Snapshot) PickSurface(ray geom.Ray) (pos voxel.ColumnPos, found bool) {
	const step = 0.25 // ray marching step, in blocks
	for distance, maxDistance := 0.0, s.maxPickDistance(ray); distance < maxDistance; distance += step {
		point := ray.At(distance)
		pos = point.Cell().Column()
		if height, isKnown := s.SurfaceHeight(pos); isKnown && point[geom.Y] <= float64(height) {
			return pos, distance > 0
		}
	}
	return pos, false
}
