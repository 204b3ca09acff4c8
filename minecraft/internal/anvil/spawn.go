package anvil

import (
	"cmp"
	"sync"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/voxel"
)

// surfaceRank is the sort key of a column's top block as a spawn surface. Lower values are preferred.
type surfaceRank int

const (
	surfaceSolid     surfaceRank = iota
	surfacePartial               // leaves, or a block that is not a full cube
	surfaceHazardous             // fluid, fire or cactus
	surfaceNone
)

// SpawnFinder selects the column with the best surfaceRank that is nearest to a target. It considers only the top
// of each column, where the game spawns players. It is safe for concurrent use.
type SpawnFinder struct {
	registry *gamedata.Registry
	target   voxel.ColumnPos

	mutex         sync.Mutex
	bestCandidate spawnCandidate
}

type spawnCandidate struct {
	rank            surfaceRank
	squaredDistance int // squared horizontal distance to the target
	pos             voxel.BlockPos
}

// isBetterThan is a total order, so the result does not depend on the order in which chunks are added.
func (s spawnCandidate) isBetterThan(other spawnCandidate) bool {
	return cmp.Or(cmp.Compare(s.rank, other.rank), cmp.Compare(s.squaredDistance, other.squaredDistance),
		cmp.Compare(s.pos.X, other.pos.X), cmp.Compare(s.pos.Z, other.pos.Z)) < 0
}

// NewSpawnFinder returns a finder that prefers columns near target.
func NewSpawnFinder(registry *gamedata.Registry, target voxel.ColumnPos) *SpawnFinder {
	return &SpawnFinder{registry: registry, target: target, bestCandidate: spawnCandidate{rank: surfaceNone + 1}}
}

// AddChunk evaluates the selected columns of c as spawn candidates.
func (f *SpawnFinder) AddChunk(c *level.Chunk) {
	f.mutex.Lock()
	bestCandidate := f.bestCandidate
	f.mutex.Unlock()
	for columnIndex, isExcluded := range c.Excluded {
		pos := c.Pos.Column(0).Add(columnIndex%level.SectionSide, columnIndex/level.SectionSide)
		dx, dz := pos.X-f.target.X, pos.Z-f.target.Z
		candidate := spawnCandidate{surfaceSolid, dx*dx + dz*dz, pos.At(0)}
		if isExcluded || bestCandidate.rank == surfaceSolid && candidate.squaredDistance > bestCandidate.squaredDistance {
			continue
		}
		candidate.rank, candidate.pos.Y = f.findSurface(c, columnIndex)
		if candidate.isBetterThan(bestCandidate) {
			bestCandidate = candidate
		}
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if bestCandidate.isBetterThan(f.bestCandidate) {
		f.bestCandidate = bestCandidate
	}
}

// findSurface returns the rank of the highest solid or hazardous block in column, and the y above it.
func (f *SpawnFinder) findSurface(c *level.Chunk, column int) (surfaceRank, int) {
	const defaultY = 64
	for y := c.MinY + c.EndSection*level.SectionSide - 1; y >= c.MinY+c.FirstSection*level.SectionSide; y-- {
		state := *c.StateAt(column, y)
		if state == gamedata.Air {
			continue
		}
		switch traits, name := f.registry.Traits[state], f.registry.BlockName(state); {
		case traits.Fluid, name == "fire", name == "cactus", name == "campfire":
			return surfaceHazardous, y + 1
		case !traits.Solid:
		case traits.Leaves, !f.registry.IsCube(state):
			return surfacePartial, y + 1
		default:
			return surfaceSolid, y + 1
		}
	}
	return surfaceNone, defaultY
}

// Spawn returns the position of the player's feet, and whether the block below is solid and harmless.
func (f *SpawnFinder) Spawn() (pos voxel.BlockPos, isSafe bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.bestCandidate.pos, f.bestCandidate.rank <= surfacePartial
}
