package importer

import (
	"terrace/minecraft/internal/ledger"
	"terrace/voxel"
	"terrace/voxel/placement"
)

// terrainWorker holds the buffers of one goroutine.
type terrainWorker struct {
	*Terrain
	mapper, neighborMapper chunkMapper
	// neighbors caches the adjacent chunks that border blocks have accessed. It has nil for an unreadable chunk.
	neighbors    map[voxel.ChunkPos]*voxel.Chunk
	chunkBuffers []*voxel.Chunk
	biomeCache   map[string]biomeMatch
}

func newTerrainWorker(t *Terrain) *terrainWorker {
	return &terrainWorker{Terrain: t, mapper: chunkMapper{Terrain: t}, neighborMapper: chunkMapper{Terrain: t}, neighbors: map[voxel.ChunkPos]*voxel.Chunk{}, biomeCache: map[string]biomeMatch{}}
}

// convertChunk converts the chunk at pos into dst, and counts its blocks. It returns the other counts.
func (w *terrainWorker) convertChunk(pos voxel.ChunkPos, dst *voxel.Chunk) (ledger.Ledger, error) {
	if err := w.mapper.mapChunk(pos, dst); err != nil {
		return nil, err
	}
	counts := ledger.Ledger{}
	counts.Add(ledger.Entry{Category: ledger.Block, Outcome: ledger.Added, To: "bedrock"}, w.mapper.addedFloorCount)
	w.convertBiomes(pos, dst, counts)
	w.convertSnowBlocks(dst, counts)
	w.resolveNeighbors(pos, dst, counts)
	for _, entry := range w.mapper.matchCounts {
		entry.match.cellCounts[entry.result].Add(entry.cellCount)
	}
	return counts, nil
}

func (w *terrainWorker) convertBiomes(pos voxel.ChunkPos, dst *voxel.Chunk, counts ledger.Ledger) {
	const seaY = 64
	version, unknownCount := w.matcher.targetCatalog.Version(), int64(0)
	lastBiome, biome := "", w.lookupBiome("")
	for i := range dst.Columns {
		column, topY := pos.Column(i), w.mapper.findTopY(&dst.Columns[i])
		if name := w.mapper.source.BiomeAt(column.X&15, max(topY, 0)-w.YOffset, column.Z&15); name != lastBiome {
			lastBiome, biome = name, w.lookupBiome(name)
		}
		dst.Climate[i] = biome.climate
		if !biome.isKnown && topY >= 0 {
			unknownCount++
		}
		// Height makes the game colder, so terrain that is raised above the sea needs a warmer climate to look the same.
		if temperature := biome.climate.Temperature(); w.YOffset > SeaOffset && temperature > 0 && topY > seaY {
			coolingAmount := version.TemperatureAt(biome.climate, max(topY-w.YOffset+SeaOffset, seaY)) - version.TemperatureAt(biome.climate, topY)
			dst.Climate[i] = voxel.NewClimate(temperature+coolingAmount, biome.climate.Humidity())
		}
	}
	counts.Add(ledger.Entry{Category: ledger.Other, Outcome: ledger.Guessed, From: "columns of an unknown biome", To: "plains"}, unknownCount)
}

func (w *terrainWorker) lookupBiome(name string) biomeMatch {
	biome, cached := w.biomeCache[name]
	if !cached {
		biome = matchBiome(name)
		w.biomeCache[name] = biome
	}
	return biome
}

// convertSnowBlocks makes the snow blocks of freezing columns pale rock under a snow cover. Elsewhere they are built,
// and keep their white paint, with which the tools would take a snowy mountain for a build.
func (w *terrainWorker) convertSnowBlocks(dst *voxel.Chunk, counts ledger.Ledger) {
	addedCount := int64(0)
	for _, cell := range w.mapper.snowBlocks {
		column, y := &dst.Columns[cell.columnIndex], int(cell.y)
		if dst.Climate[cell.columnIndex].Temperature() > 0 || column[y] != cell.match.cell {
			continue
		}
		column[y] = voxel.Limestone.Cell()
		w.mapper.reassignCell(cell.match, convertedToRock)
		if y+1 < w.Height && column[y+1] == voxel.Air.Cell() {
			column[y+1] = voxel.Snow.Cell()
			addedCount++
		}
	}
	counts.Add(ledger.Entry{Category: ledger.Block, Outcome: ledger.Added, To: "snow"}, addedCount)
}

func (w *terrainWorker) loadNeighbor(pos voxel.ChunkPos) *voxel.Chunk {
	chunk, cached := w.neighbors[pos]
	if cached || !w.storedChunks[pos] {
		return chunk
	}
	if len(w.chunkBuffers) == len(w.neighbors) {
		w.chunkBuffers = append(w.chunkBuffers, new(voxel.Chunk))
	}
	chunk = w.chunkBuffers[len(w.neighbors)]
	if w.neighborMapper.mapChunk(pos, chunk) != nil {
		chunk = nil
	}
	w.neighbors[pos] = chunk
	return chunk
}

// resolveNeighbors updates the connections and shapes in chunk, and then repairs, removes or counts the
// unsupported blocks.
func (w *terrainWorker) resolveNeighbors(pos voxel.ChunkPos, chunk *voxel.Chunk, counts ledger.Ledger) {
	clear(w.neighbors)
	cellAt := func(p voxel.BlockPos) voxel.Cell {
		containingChunk := chunk
		if p.Column().Chunk() != pos {
			containingChunk = w.loadNeighbor(p.Column().Chunk())
		}
		if containingChunk == nil || uint(p.Y) >= voxel.MaxHeight {
			return voxel.Air.Cell()
		}
		return containingChunk.Columns[p.Column().Index()][p.Y]
	}
	resolver := newNeighborResolver(w.matcher.canonicalCatalog, w.mapper.source.LacksStairShapes, func(x, y, z int) voxel.Cell { return cellAt(voxel.BlockPos{X: x, Y: y, Z: z}) })
	for i, needsResolution := range w.mapper.needsResolution {
		if needsResolution {
			column := pos.Column(i)
			resolver.resolveColumn(column.X, column.Z, chunk.Columns[i][:w.Height])
		}
	}
	resolver.applyStairShapes()
	checker := placement.Checker{Blocks: w.matcher.canonicalCatalog, Cell: cellAt}
	for _, cell := range w.mapper.cellsNeedingSupport {
		column, p := &chunk.Columns[cell.columnIndex], pos.Column(int(cell.columnIndex)).At(int(cell.y))
		if checker.IsSupported(p, column[p.Y]) {
			continue
		}
		switch repairPos, replacement, found := checker.RepairSupport(p); {
		case found: // repairPos is in the same column
			column[repairPos.Y] = replacement
			counts.AddArrival(ledger.Other, "blocks that need more support here", "given a whole block or another side", 1)
		case checker.Blocks.ContainsWater(column[p.Y]):
			column[p.Y] = voxel.Water.Cell()
			w.mapper.reassignCell(cell.match, replacedByWater)
		case checker.Blocks.Kind(column[p.Y]) == voxel.KindPlant:
			column[p.Y] = voxel.Air.Cell()
			w.mapper.reassignCell(cell.match, unsupported)
		default:
			counts.AddArrival(ledger.Other, "blocks with no support, such as torches", "kept, but drop when a neighbour changes", 1)
		}
	}
}
