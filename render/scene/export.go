package scene

import (
	"context"
	"io"

	"terrace/internal/message"
	"terrace/render"
	"terrace/render/geom"
	"terrace/render/gltf"
	"terrace/render/mesh"
	"terrace/render/texture"
	"terrace/tools"
	"terrace/voxel"
)

// Export is a meshed selection that can be written as a .glb file.
type Export struct {
	// Heights is the exported range of y.
	Heights tools.Range
	// Notes describe what was omitted.
	Notes message.Notes
	model Model
}

// undergroundLayerCount is the number of layers below the lowest ground that are included by default.
const undergroundLayerCount = 5

// NewExport meshes the cells of selection within heights. If heights is nil, the range extends from
// [FindBaseHeight] to the top of the world.
func NewExport(ctx context.Context, terrain render.ChunkSource, selection tools.Selection, heights *tools.Range) (*Export, error) {
	const maxSideLength = 1024
	area := selection.Bounds()
	if max(area.Width, area.Depth) > maxSideLength {
		return nil, message.Errorf("an area of %d by %d blocks is too large to show in 3D: the limit is %d each way", area.Width, area.Depth, maxSideLength)
	}
	e := &Export{Heights: tools.Range{High: terrain.Catalogue().Version().Height() - 1}}
	if heights != nil {
		e.Heights = *heights
	} else {
		e.Heights.Low = FindBaseHeight(ctx, terrain, selection.Chunks(), selection.Contains)
	}
	if heights == nil && e.Heights.Low > 0 {
		e.Notes = append(e.Notes, message.New("The land below height %d is left out.", e.Heights.Low))
	}
	isInRange := func(pos voxel.BlockPos) bool { return pos.Y >= e.Heights.Low && pos.Y <= e.Heights.High }
	model, damagedCount, err := NewModel(ctx, CroppedSource{terrain, selection.Contains, isInRange}, area, mesh.Unlit)
	if err != nil {
		return nil, err
	}
	if len(model) == 0 {
		return nil, message.Errorf("the selection has no blocks at heights %d to %d; choose another area or other heights", e.Heights.Low, e.Heights.High)
	}
	e.Notes.AddCount(damagedCount, "damaged chunk", "Left out %s.")
	e.model = model.Translate(geom.CellOrigin(area.Center().At(e.Heights.Low)).Mul(-1))
	return e, nil
}

// FindBaseHeight returns the y that is undergroundLayerCount below the lowest ground, and at least 0. It scans the
// columns of chunks for which includesColumn returns true, and skips unreadable chunks.
func FindBaseHeight(ctx context.Context, terrain render.ChunkSource, chunks []voxel.ChunkPos, includesColumn func(voxel.ColumnPos) bool) int {
	minGroundY, chunk := voxel.MaxHeight, new(voxel.Chunk)
	for _, pos := range chunks {
		if ctx.Err() != nil {
			break
		}
		if found, err := terrain.ReadChunk(pos, chunk); !found || err != nil {
			continue
		}
		for i := range chunk.Columns {
			if column := &chunk.Columns[i]; includesColumn(pos.Column(i)) && column.TopY() >= 0 {
				minGroundY = min(minGroundY, terrain.Catalogue().GroundY(column))
			}
		}
	}
	return max(minGroundY-undergroundLayerCount, 0)
}

// FaceCount returns the number of quads.
func (e *Export) FaceCount() (count int) {
	for _, instance := range e.model {
		count += len(instance.Mesh.Quads)
	}
	return count
}

// Write writes the .glb file. The center of the model's base is at the origin.
func (e *Export) Write(w io.Writer, name string, atlas *texture.Atlas) error {
	return gltf.Write(w, name, e.model, atlas)
}
