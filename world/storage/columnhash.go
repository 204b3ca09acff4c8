package storage

import (
	"slices"
	"sync"
	"time"

	"terrace/voxel"
	"terrace/world/internal/identity"
	"terrace/world/internal/sampling"
)

// unreadableColumnHash is the hash of a column that is damaged, or is neither stored nor predictable.
const unreadableColumnHash = 0

type chunkHashes [voxel.ChunkColumns]uint32

// columnHasher hashes the stored columns of a world, and caches them by chunk.
type columnHasher struct {
	files  *Files
	chunks map[voxel.ChunkPos]*chunkHashes
}

func newColumnHasher(f *Files) *columnHasher {
	return &columnHasher{f, map[voxel.ChunkPos]*chunkHashes{}}
}

func (h *columnHasher) hashColumn(pos voxel.ColumnPos) uint32 {
	return h.hashChunk(pos.Chunk())[pos.Index()]
}

// hashChunk uses the prediction for a chunk that is not stored, so that the hashes stay equal when the game generates and saves it.
func (h *columnHasher) hashChunk(pos voxel.ChunkPos) *chunkHashes {
	if hashes := h.chunks[pos]; hashes != nil {
		return hashes
	}
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	switch isStored, err := h.files.Terrain.ReadChunk(pos, chunk); {
	case err != nil:
		h.chunks[pos] = new(chunkHashes)
	case isStored:
		h.chunks[pos] = h.hashColumns(chunk)
	default:
		h.chunks[pos] = h.hashPrediction(pos)
	}
	return h.chunks[pos]
}

func (h *columnHasher) hashPrediction(pos voxel.ChunkPos) *chunkHashes {
	generator := h.files.Prediction().Generator
	if generator == nil {
		return new(chunkHashes)
	}
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	generator.GenerateChunk(pos, chunk)
	return h.hashColumns(chunk)
}

func (h *columnHasher) hashColumns(chunk *voxel.Chunk) *chunkHashes {
	hashes := new(chunkHashes)
	for i := range hashes {
		hashes[i] = hashStableCells(h.files.blocks, &chunk.Columns[i], chunk.Climate[i])
	}
	return hashes
}

// hashStableCells hashes column and climate, ignoring blocks that change without a player, such as snow, grass and
// ice. Its results are stored in identity records, so they must not change.
func hashStableCells(blocks *voxel.Catalogue, column *voxel.Column, climate voxel.Climate) uint32 {
	const fnvOffset, fnvPrime = 2166136261, 16777619
	hash := (fnvOffset ^ uint32(climate)) * fnvPrime
	for y, cell := range column[:column.TopY()+1] {
		id := cell.ID()
		switch {
		case id == voxel.Ice, blocks.ContainsWater(cell):
			id = voxel.Water
		case id == voxel.Grass:
			id = voxel.Dirt
		case !blocks.Block(id).Collides, blocks.Kind(cell) == voxel.KindLeaves, blocks.Kind(cell) == voxel.KindCover:
			continue
		}
		hash = (hash ^ (uint32(y)<<16 | uint32(id))) * fnvPrime
	}
	return max(hash, unreadableColumnHash+1)
}

// evidenceSampler compares a sample of a revision's chunks before and after it is written.
type evidenceSampler struct {
	chunks    []voxel.ChunkPos
	oldHasher *columnHasher
}

// newEvidenceSampler hashes a sample of changedChunks. It must be called before they are written.
func newEvidenceSampler(f *Files, changedChunks []voxel.ChunkPos) evidenceSampler {
	const maxChunkCount = 8
	sampler := evidenceSampler{sampling.SelectEvenly(changedChunks, maxChunkCount), newColumnHasher(f)}
	for _, pos := range sampler.chunks {
		sampler.oldHasher.hashChunk(pos)
	}
	return sampler
}

// collectEvidence samples the changed columns. If there are none, it returns the probes of previousEvidence that
// still match.
func (s evidenceSampler) collectEvidence(previousEvidence identity.Evidence) identity.Evidence {
	const maxProbesPerChunk = 4
	newHasher := newColumnHasher(s.oldHasher.files)
	var probes []identity.Probe
	for _, pos := range s.chunks {
		var changedProbes []identity.Probe
		getGeneratedHashes := sync.OnceValue(func() *chunkHashes { return newHasher.hashPrediction(pos) })
		for i, hash := range newHasher.hashChunk(pos) {
			// A column that equals the generated one would match every world with this seed.
			if oldHash := s.oldHasher.hashChunk(pos)[i]; oldHash != hash && hash != getGeneratedHashes()[i] {
				changedProbes = append(changedProbes, identity.Probe{X: pos.Column(i).X, Z: pos.Column(i).Z, Before: oldHash, After: hash})
			}
		}
		probes = append(probes, sampling.SelectEvenly(changedProbes, maxProbesPerChunk)...)
	}
	if len(probes) > 0 {
		return identity.Evidence{Time: time.Now(), Probes: probes}
	}
	previousEvidence.Probes = slices.DeleteFunc(slices.Clone(previousEvidence.Probes), func(probe identity.Probe) bool {
		return len(s.chunks) > 0 && newHasher.hashColumn(voxel.ColumnPos{X: probe.X, Z: probe.Z}) != probe.After
	})
	if len(previousEvidence.Probes) == 0 {
		return identity.Evidence{}
	}
	return previousEvidence
}
