package mesh

import (
	"slices"

	"terrace/render/blockmodel"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// A volume is three chunks wide, because light propagates up to one chunk.
const (
	margin     = voxel.ChunkSide
	volumeSize = 3 * voxel.ChunkSide
)

// volume holds a decompressed chunk and its neighbors, in parallel slices with one index per cell. Its sides and
// top are a layer of opaque cells, so that neighbor lookups need no range checks.
type volume struct {
	modelTable
	// strides are the index differences along x, y and z.
	strides [3]int
	// maxY is the highest y that can contain a block.
	maxY int
	// modelIndices is valid only up to one block beyond the center chunk.
	modelIndices                                     []uint16
	attenuation, skyLight, blockLight, sunlightCache []uint8
	// For each column, lowestOpenY is the lowest y with only air at and above it, and lowestLitY the lowest y that
	// vertical sky light reaches.
	lowestOpenY, lowestLitY [volumeSize][volumeSize]int
	emitterIndices          []int32
	queue                   []int32
}

// The volume has one layer of air below y = 0. Above maxY it has one layer of air and then one opaque layer.
const lowerPadding, upperPadding = 1, 2

func (v *volume) indexOf(x, y, z int) int { return x*v.strides[0] + z*v.strides[2] + y + lowerPadding }

func (v *volume) neighborOffset(s voxel.Direction) int {
	return blockmodel.Sign(s) * v.strides[blockmodel.Axis(s)]
}

func (v *volume) modelAt(cell int) *blockmodel.Model { return v.models[v.modelIndices[cell]] }

func resetSlice[T any](s []T, size int) []T {
	s = slices.Grow(s[:0], size)[:size]
	clear(s)
	return s
}

func fillSlice[T any](s []T, value T) {
	for i := range s {
		s[i] = value
	}
}

func (v *volume) loadChunks(neighborhood *Neighborhood) {
	v.maxY = 0
	for _, c := range slices.Concat(neighborhood[0][:], neighborhood[1][:], neighborhood[2][:]) {
		if c != nil {
			v.maxY = max(v.maxY, c.maxY)
		}
	}
	height := lowerPadding + v.maxY + 1 + upperPadding
	v.strides = [3]int{height * volumeSize, 1, height}
	size := volumeSize * volumeSize * height
	v.modelIndices, v.attenuation = resetSlice(v.modelIndices, size), resetSlice(v.attenuation, size)
	v.skyLight, v.blockLight, v.sunlightCache = resetSlice(v.skyLight, size), resetSlice(v.blockLight, size), resetSlice(v.sunlightCache, size)
	v.emitterIndices = v.emitterIndices[:0]
	for x := range volumeSize {
		for z := range volumeSize {
			baseIndex := v.indexOf(x, -lowerPadding, z)
			v.attenuation[baseIndex+height-1] = blockmodel.MaxAttenuation
			switch c := neighborhood[x/margin][z/margin]; {
			case min(x, z) == 0 || max(x, z) == volumeSize-1:
				fillSlice(v.attenuation[baseIndex:baseIndex+height], blockmodel.MaxAttenuation)
				v.lowestLitY[x][z] = voxel.MaxHeight
			case c == nil:
				v.castSkyLight(x, z, -1)
			default:
				column := c.Columns[voxel.ColumnPos{X: x, Z: z}.Index()]
				v.loadColumn(x, z, column)
				v.castSkyLight(x, z, column.TopY())
			}
		}
	}
}

func (v *volume) loadColumn(x, z int, column rle.Column) {
	baseIndex := v.indexOf(x, 0, z)
	needsModel := min(x, z) >= margin-1 && max(x, z) <= 2*margin
	for run := range column.Runs() {
		if run.Cell == 0 {
			continue
		}
		modelIndex := v.internModel(run.Cell)
		model, start, end := v.models[modelIndex], baseIndex+run.MinY, baseIndex+run.MaxY+1
		fillSlice(v.attenuation[start:end], model.Attenuation)
		if needsModel {
			fillSlice(v.modelIndices[start:end], modelIndex)
		}
		for cell := start; cell < end && model.Emission > 0; cell++ {
			v.blockLight[cell] = model.Emission
			v.emitterIndices = append(v.emitterIndices, int32(cell))
		}
	}
}

// modelTable assigns indices to the models that one builder has used. Its direct-mapped cache avoids most calls to
// modelCache, which takes a lock.
type modelTable struct {
	modelCache   *blockmodel.Cache
	models       []*blockmodel.Model
	indexByModel map[*blockmodel.Model]uint16
	cellCache    [1 << cellCacheBits]struct {
		cell  voxel.Cell
		index uint16
	}
}

const cellCacheBits = 10

func (t *modelTable) internModel(cell voxel.Cell) uint16 {
	slot := &t.cellCache[uint32(cell)*0x9E3779B1>>(32-cellCacheBits)]
	if slot.cell == cell {
		return slot.index
	}
	model := t.modelCache.Model(cell)
	modelIndex, found := t.indexByModel[model]
	if !found {
		modelIndex = uint16(len(t.models))
		t.models = append(t.models, model)
		t.indexByModel[model] = modelIndex
	}
	slot.cell, slot.index = cell, modelIndex
	return modelIndex
}
