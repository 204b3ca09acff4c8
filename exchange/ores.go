package exchange

import (
	"sync/atomic"

	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/worldgen"
)

// oreSource is imported terrain whose chunks get Survivalcraft's ores as they are read. It is safe for concurrent
// use, and each chunk must be read once.
type oreSource struct {
	*minecraft.Land
	finisher *worldgen.Finisher
	// lowlandY is the y of the sea, or of the ground of a flat world, after the import.
	lowlandY   int
	addedCount atomic.Int64
}

func (wi WorldImport) newOreSource(terrain *minecraft.Land, seed int32) *oreSource {
	lowlandY := minecraftSeaY
	if wi.Source.Landscape == tools.FlatTerrain {
		lowlandY = wi.Source.flatGroundY
	}
	finisher := worldgen.NewFinisher(worldgen.Settings{Seed: seed}, voxel.NewCatalogue(wi.Version), nil)
	return &oreSource{Land: terrain, finisher: finisher, lowlandY: lowlandY + *wi.YOffset}
}

// ReadChunk implements [tools.Source].
func (s *oreSource) ReadChunk(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	var substitutes [voxel.ChunkColumns]cellset.HeightMask
	found, err := s.ReadChunkWithSubstitutes(pos, dst, &substitutes)
	if found && err == nil {
		s.addedCount.Add(int64(s.finisher.SupplementOres(pos, dst, &substitutes, s.lowlandY)))
	}
	return found, err
}

func formatOreNote(addedCount int64) message.Text {
	if addedCount == 0 {
		return message.New("No ore was added: the land has enough, or no rock to hide it in.")
	}
	return message.New("Added %s of Survivalcraft's ores, hidden in natural rock.", message.Count(int(addedCount), "block"))
}
