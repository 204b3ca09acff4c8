package mesh

import (
	"terrace/internal/noise"
	"terrace/render/blockmodel"
	"terrace/voxel"
)

// Detail is the level of detail of a mesh.
type Detail int

const (
	// Far omits unlit caves, caps their entrances, and uses simpler leaves and furniture.
	Far Detail = iota
	// Near includes all faces.
	Near
	// Unlit is like Near without baked lighting, for export to programs that compute lighting.
	Unlit
)

// Builder builds meshes. It reuses a few megabytes of buffers, and is not safe for concurrent use.
type Builder struct {
	volume
	quadBuffer
	centerChunk *Chunk
	detail      Detail
	signs       []Sign
}

// NewBuilder returns a builder that takes block models from modelCache.
func NewBuilder(modelCache *blockmodel.Cache) *Builder {
	b := new(Builder)
	b.modelCache = modelCache
	b.models = []*blockmodel.Model{blockmodel.Air}
	b.indexByModel = map[*blockmodel.Model]uint16{blockmodel.Air: 0}
	return b
}

// cellRef identifies a cell of the center chunk.
type cellRef struct {
	blockmodel.Point     // in blocks from the chunk's origin
	index            int // index into the slices of volume
	climate          voxel.Climate
}

// Build returns the mesh of the center chunk of neighborhood. The mesh's origin is that chunk's corner at y = 0.
func (b *Builder) Build(neighborhood *Neighborhood, detail Detail) *Mesh {
	b.centerChunk, b.detail = neighborhood[1][1], detail
	if b.centerChunk == nil {
		return b.flush()
	}
	b.loadChunks(neighborhood)
	if detail != Unlit {
		b.propagateSkyLight()
		b.propagateBlockLight(detail == Near)
	}
	if detail == Far {
		b.lightInteriors(neighborhood)
	}
	for i, column := range b.centerChunk.Columns {
		x, z := i/voxel.ChunkSide, i%voxel.ChunkSide
		for y := range column.TopY() + 1 {
			if index := b.indexOf(margin+x, y, margin+z); !b.isEnclosed(index) {
				b.addCell(cellRef{blockmodel.Point{x, y, z}, index, b.centerChunk.Climate[i]})
			}
		}
	}
	m := b.flush()
	m.Signs, b.signs = b.signs, nil
	return m
}

// isEnclosed reports whether the cell at index and its six neighbors are all opaque. Build uses it to skip most
// cells before looking up their models.
func (b *Builder) isEnclosed(index int) bool {
	attenuation, strideX, strideZ := b.attenuation, b.strides[0], b.strides[2]
	neighborAttenuation := attenuation[index+1] & attenuation[index-1] & attenuation[index+strideX] & attenuation[index-strideX] &
		attenuation[index+strideZ] & attenuation[index-strideZ]
	return neighborAttenuation&attenuation[index] == blockmodel.MaxAttenuation
}

func (b *Builder) isCulled(index int) bool {
	return b.detail == Far && b.skyLight[index]|b.blockLight[index] == 0
}

func (b *Builder) selectModel(index int) *blockmodel.Model {
	model := b.modelAt(index)
	if b.detail == Far && model.Far != nil {
		return model.Far
	}
	return model
}

func (b *Builder) addCell(ref cellRef) {
	model := b.selectModel(ref.index)
	if model.Attenuation != blockmodel.MaxAttenuation && b.isCulled(ref.index) {
		b.addCaveCap(ref)
		return
	}
	if model.Upper != nil && b.modelAt(ref.index-1).Upper != nil {
		model = model.Upper
	}
	for i := range model.Faces {
		b.addFace(ref, model, &model.Faces[i])
	}
	b.addLeads(ref, model)
	if model.TextFace != nil && b.detail == Near {
		b.signs = append(b.signs, b.newSign(ref, model.TextFace))
	}
	if model.WaterHeight > 0 {
		b.addWater(ref)
	}
}

func (b *Builder) addFace(ref cellRef, model *blockmodel.Model, f *blockmodel.Face) {
	frontIndex := ref.index
	if f.IsOnBoundary {
		frontIndex += b.neighborOffset(f.Direction)
		neighborModel := b.selectModel(frontIndex)
		if neighborModel.OccludingSides>>f.Direction.Opposite()&1 != 0 ||
			model.CullGroup != 0 && neighborModel.CullGroup == model.CullGroup || b.isCulled(frontIndex) {
			return
		}
	}
	tint := f.Color
	if f.TintCell != 0 {
		tint = b.modelCache.Blocks.MapColor(f.TintCell, ref.climate, ref.Point[1], &b.modelCache.Palette)
	}
	if f.IsFoliage {
		tint = desaturateFoliage(tint)
	}
	isMirrored := f.CanMirror && noise.White(ref.Point[0], ref.Point[2], ref.Point[1]) < 0.5
	shades := b.lightFace(f, frontIndex)
	b.appendFace(f, ref.Point, tint, &shades, isMirrored)
}

func (b *Builder) lightFace(f *blockmodel.Face, frontIndex int) [4]shade {
	if b.detail == Unlit {
		return unlitShades
	}
	return b.computeFaceShades(f, frontIndex)
}

// addCaveCap adds dark faces between a culled cell and its unculled neighbors. Without them the sky would show
// through a cave entrance.
func (b *Builder) addCaveCap(ref cellRef) {
	for side := range voxel.DirectionCount {
		if !b.isCulled(ref.index + b.neighborOffset(side)) {
			b.appendFace(&plainCubeFaces[side], ref.Point, voxel.RGB{R: 30, G: 30, B: 34}, &unlitShades, false)
		}
	}
}

var (
	unlitShades = [4]shade{{1, 1, 1, 1}, {1, 1, 1, 1}, {1, 1, 1, 1}, {1, 1, 1, 1}}
	// plainCubeFaces are the six sides of a cell, with the plain tile.
	plainCubeFaces = func() (faces [voxel.DirectionCount]blockmodel.Face) {
		for side := range voxel.DirectionCount {
			faces[side] = blockmodel.NewLayerFace(blockmodel.Material{}, side, 0, blockmodel.UnitsPerBlock)
		}
		return faces
	}()
)

// desaturateFoliage reduces the saturation of the map color foliageColor and lightens dark values, because foliage
// covers much of a 3D view.
func desaturateFoliage(foliageColor voxel.RGB) voxel.RGB {
	return foliageColor.Lerp(voxel.RGB{R: 132, G: 152, B: 84}, 0.3)
}
