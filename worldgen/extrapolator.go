package worldgen

import (
	"sync"

	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/features"
	"terrace/worldgen/simplex"
)

// Extrapolator generates chunks by extending the saved terrain around them, for worlds with no trusted
// [Generator]. It is safe for concurrent use.
type Extrapolator struct {
	env       environment
	settings  Settings
	readChunk Reader

	mu              sync.Mutex
	unreadPositions map[voxel.ChunkPos]struct{}
	borders         map[voxel.ChunkPos]*border // about 500 bytes each
	buffer          *voxel.Chunk
}

// NewExtrapolator returns an extrapolator for the chunks at savedPositions. It reads each chunk at most once, on
// first use, so later edits have no effect. Calls to readChunk are serialized, and unreadable chunks are ignored.
func NewExtrapolator(s Settings, version voxel.Version, savedPositions []voxel.ChunkPos, readChunk Reader) *Extrapolator {
	s = s.clamp()
	e := &Extrapolator{
		env:             newEnvironment(parseEdition(version.String()), s, voxel.NewCatalogue(version)),
		settings:        s,
		readChunk:       readChunk,
		unreadPositions: make(map[voxel.ChunkPos]struct{}, len(savedPositions)),
		borders:         make(map[voxel.ChunkPos]*border),
		buffer:          new(voxel.Chunk),
	}
	for _, pos := range savedPositions {
		e.unreadPositions[pos] = struct{}{}
	}
	return e
}

// GenerateChunk overwrites dst with terrain that is continuous with the adjacent saved and generated chunks,
// regardless of generation order. Ores, plants and tree positions are approximate.
func (e *Extrapolator) GenerateChunk(pos voxel.ChunkPos, dst *voxel.Chunk) {
	env, neighbors := &e.env, e.findNeighbors(pos)
	var heights heightMap
	for i := range dst.Columns {
		column, columnPos := &dst.Columns[i], pos.Column(i)
		blendedValues, soilID := e.blendColumn(columnPos, neighbors)
		groundY := min(max(f32.Round(blendedValues.height), 0), env.maxY)
		climate := voxel.NewClimate(f32.Round(blendedValues.temperature), f32.Round(blendedValues.humidity))
		clear(column[:])
		if e.settings.IsFlat() {
			e.fillFlatColumn(column, groundY, soilID)
		} else {
			e.fillNoiseColumn(column, columnPos, groundY, soilID)
			env.addFrost(column, columnPos, maxShoreInfluence, climate, groundY)
		}
		env.updateSurfaceBits(column, 0, max(groundY, env.seaLevel))
		dst.Climate[i], heights[i] = climate, groundY
	}
	if !e.settings.IsFlat() {
		env.addApproximateFeatures(pos, dst, &heights)
	}
}

func (e *Extrapolator) fillNoiseColumn(column *voxel.Column, pos voxel.ColumnPos, groundY int, soilID voxel.ID) {
	const soilDepth, sandstoneDepth = 4, 12
	// Basalt extends to about half the height, as in the game's terrain.
	basaltTopY := groundY/2 + int(8*simplex.Noise2D(f32.NewPoint(pos), 0.02)) - 4
	column.Fill(0, min(basaltTopY, groundY), voxel.Basalt.Cell())
	column.Fill(basaltTopY+1, groundY, voxel.Granite.Cell())
	if soilID == voxel.Sand || soilID == voxel.Gravel {
		column.Fill(groundY-sandstoneDepth+1, groundY, voxel.Sandstone.Cell())
	}
	column.Fill(groundY-soilDepth+1, groundY, toBuriedBlock(soilID).Cell())
	column[groundY] = e.env.toSurfaceBlock(toBuriedBlock(soilID), groundY).Cell()
	column.Fill(0, min(features.BedrockDepth(pos)-1, groundY), voxel.Bedrock.Cell())
	column.Fill(groundY+1, e.env.seaLevel, voxel.Water.Cell())
}

func (e *Extrapolator) fillFlatColumn(column *voxel.Column, groundY int, soilID voxel.ID) {
	column.Fill(0, groundY, toBuriedBlock(e.settings.GroundBlock).Cell())
	if groundY < e.env.seaLevel {
		soilID = toBuriedBlock(soilID)
	}
	column[groundY] = soilID.Cell()
	if e.settings.Level > 0 {
		column.Fill(0, min(flatBedrockDepth-1, groundY), voxel.Bedrock.Cell())
	}
	column.Fill(groundY+1, e.env.seaLevel, e.settings.SeaBlock.Cell())
}

// findNeighbors returns the saved chunks within blendRadius of the chunk at pos, excluding that chunk.
func (e *Extrapolator) findNeighbors(pos voxel.ChunkPos) []neighbor {
	const radius = blendRadius / voxel.ChunkSide
	e.mu.Lock()
	defer e.mu.Unlock()
	var found []neighbor
	for dx := int32(-radius); dx <= radius; dx++ {
		for dz := int32(-radius); dz <= radius; dz++ {
			neighborPos := voxel.ChunkPos{X: pos.X + dx, Z: pos.Z + dz}
			if neighborPos == pos {
				continue
			}
			if neighborBorder := e.loadBorder(neighborPos); neighborBorder != nil {
				corner := pos.Column(0).Add(int(dx)*voxel.ChunkSide, int(dz)*voxel.ChunkSide)
				found = append(found, neighbor{corner, neighborBorder})
			}
		}
	}
	return found
}

// loadBorder returns the border of the saved chunk at pos, or nil. A failed read is not retried, because terrain
// generated before and after a later success would have a seam. e.mu must be held.
func (e *Extrapolator) loadBorder(pos voxel.ChunkPos) *border {
	if _, isUnread := e.unreadPositions[pos]; isUnread {
		delete(e.unreadPositions, pos)
		if found, err := e.readChunk(pos, e.buffer); found && err == nil {
			e.borders[pos] = newBorder(e.buffer, e.env.blocks)
		}
	}
	return e.borders[pos]
}
