package scene

import (
	"context"
	"slices"
	"sync"

	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/render"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// maxQuads limits the memory of a model to about 190 MB.
const maxQuads = 3_000_000

// Model is a standalone mesh of an area, including the faces on its boundary. It is immutable.
type Model []render.Instance

// NewModel meshes the chunks that intersect area. terrain should contain only air outside area, as a
// [CroppedSource] does. Damaged chunks are omitted and counted in damagedCount.
func NewModel(ctx context.Context, terrain render.ChunkSource, area voxel.Area, detail mesh.Detail) (model Model, damagedCount int, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	chunks, readers := slices.Collect(area.Chunks()), map[voxel.ChunkPos]func() readResult{}
	for _, pos := range chunks {
		readers[pos] = sync.OnceValue(func() readResult { return Source{Terrain: terrain}.readChunk(pos) })
	}
	var mu sync.Mutex
	modelCache, quadCount := newModelCache(terrain), 0
	model = make(Model, len(chunks))
	parallel.RunTasks(ctx, len(chunks), func() func(int) {
		builder := mesh.NewBuilder(modelCache)
		return func(i int) {
			var neighborhood mesh.Neighborhood
			forEachInNeighborhood(chunks[i], func(x, z int, pos voxel.ChunkPos) {
				if readChunk := readers[pos]; readChunk != nil {
					neighborhood[x][z] = readChunk().chunk
				}
			})
			model[i] = render.NewInstance(builder.Build(&neighborhood, detail), chunkOrigin(chunks[i]))
			mu.Lock()
			defer mu.Unlock()
			quadCount += len(model[i].Mesh.Quads)
			switch result := readers[chunks[i]](); {
			case result.err != nil:
				cancel(result.err)
			case result.isDamaged:
				damagedCount++
			case quadCount > maxQuads:
				cancel(message.Errorf("an area of %d by %d blocks here has too much detail to show in 3D: choose a smaller one", area.Width, area.Depth))
			}
		}
	})
	if ctx.Err() != nil {
		return nil, 0, context.Cause(ctx)
	}
	return slices.DeleteFunc(model, func(instance render.Instance) bool { return len(instance.Mesh.Quads) == 0 }), damagedCount, nil
}

// Bounds returns the bounding box of all instances.
func (m Model) Bounds() (bounds geom.Box) {
	for i := range m {
		instanceBounds := m[i].Bounds()
		if i == 0 {
			bounds = instanceBounds
		}
		bounds = bounds.Extend(instanceBounds.Min).Extend(instanceBounds.Max)
	}
	return bounds
}

// Translate returns a copy of m that is moved by offset.
func (m Model) Translate(offset geom.Vec) Model {
	m = slices.Clone(m)
	for i := range m {
		m[i].Origin = m[i].Origin.Add(offset)
	}
	return m
}

// NewOverlayMesh returns a translucent surface around the cells of set.
func NewOverlayMesh(set *cellset.Set, color voxel.RGB, opacity float32) (model Model) {
	for _, pos := range set.Chunks() {
		model = append(model, render.NewInstance(mesh.BuildOverlay(set.CellsInChunk(pos), set.Contains, color, opacity), chunkOrigin(pos)))
	}
	return model
}

// NewCubeMesh returns a translucent unit cube, which an instance can scale to any box.
func NewCubeMesh(color voxel.RGB, opacity float32) *mesh.Mesh {
	return NewOverlayMesh(cellset.NewSet(voxel.BlockPos{}), color, opacity)[0].Mesh
}
