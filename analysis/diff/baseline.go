// Package diff finds player changes by comparing saved terrain with the terrain that the seed generates. It
// ignores the changes that the game makes on its own, such as weather and plant growth.
package diff

import (
	"cmp"

	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/worldgen"
)

// Baseline generates the unmodified terrain of a world and compares saved chunks with it. It is safe for
// concurrent use.
type Baseline struct {
	classifier
	generator *worldgen.Generator // nil unless the terrain is known exactly
	// earlierTreeGenerator generates the trees of version 2.3. It is nil unless the world is of version 2.4 and
	// was created in an earlier one.
	earlierTreeGenerator *worldgen.Generator
	// creationGenerator is the generator of the version that created the world, if that was before 2.2.
	creationGenerator *worldgen.Generator
	// alternateGenerator is the generator that other releases of the game use for this world, or nil.
	alternateGenerator *worldgen.Generator
}

// NewBaseline returns the baseline of a world with the given settings. generator is nil if its terrain is not
// known exactly.
func NewBaseline(blocks *voxel.Catalogue, generator *worldgen.Generator, settings worldgen.Settings) *Baseline {
	b := &Baseline{classifier: classifier{blocks, settings.SeaLevel()}, generator: generator}
	if generator == nil {
		return b
	}
	b.alternateGenerator = generator.GetAlternate()
	createdVersion, isKnown := voxel.ParseVersion(cmp.Or(settings.Generator, "1.0"))
	if isKnown && createdVersion < voxel.Version22 {
		b.creationGenerator = worldgen.NewCandidates(settings, createdVersion, false)[0]
	}
	if isKnown && createdVersion < voxel.Version24 && !settings.IsFlat() && blocks.Version() >= voxel.Version24 {
		if earlierGenerator := worldgen.NewCandidates(settings, voxel.Version23, false)[0]; earlierGenerator.Name() == generator.Name() {
			b.earlierTreeGenerator = earlierGenerator
		}
	}
	return b
}

// IsExact reports whether the baseline can generate the unmodified terrain exactly.
func (b *Baseline) IsExact() bool { return b.generator != nil }

// GeneratorMatch identifies the generator that produced a saved chunk.
type GeneratorMatch uint8

const (
	// Current means the generator of the world's current version.
	Current GeneratorMatch = iota
	// EarlierTrees means that the chunk has the trees of a version before 2.4.
	EarlierTrees
	// EarlierOrCleared means that the chunk lacks the trees of version 2.4 where earlier versions generate none,
	// so it is from an earlier version or its trees were removed.
	EarlierOrCleared
	// AlternateGenerator means the generator that another release of the game uses for this world.
	AlternateGenerator
	// Unknown means that the chunk is from a version before 2.2, a mod or an editor.
	Unknown
)

// GeneratedChunk is an unmodified chunk. If Match is Unknown, it is the output of the current generator.
type GeneratedChunk struct {
	// Cells is nil unless the baseline is exact.
	Cells   *rle.Chunk
	Climate voxel.ClimateMap
	Match   GeneratorMatch
}

// GenerateChunk returns the chunk at pos from the generator that best matches savedChunk.
func (b *Baseline) GenerateChunk(pos voxel.ChunkPos, savedChunk *rle.Chunk) *GeneratedChunk {
	if !b.IsExact() {
		return &GeneratedChunk{Match: Unknown}
	}
	generatedChunk := generateChunk(b.generator, pos)
	if *generatedChunk.Cells == *savedChunk {
		generatedChunk.Cells = savedChunk // saves memory, and lets callers compare pointers
		return generatedChunk
	}
	if alternateChunk := b.matchAlternate(pos, generatedChunk, savedChunk); alternateChunk != nil {
		return alternateChunk
	}
	switch {
	case !b.hasSameOres(generatedChunk.Cells, savedChunk):
		generatedChunk.Match = Unknown
	case b.earlierTreeGenerator != nil && b.countDifferingTreeCells(generatedChunk.Cells, savedChunk) > 0:
		earlierChunk := generateChunk(b.earlierTreeGenerator, pos)
		if b.countDifferingTreeCells(earlierChunk.Cells, savedChunk) >= b.countDifferingTreeCells(generatedChunk.Cells, savedChunk) {
			return generatedChunk
		}
		earlierChunk.Match = EarlierOrCleared
		if b.hasTreesOf(earlierChunk.Cells, generatedChunk.Cells, savedChunk) {
			earlierChunk.Match = EarlierTrees
		}
		return earlierChunk
	}
	return generatedChunk
}

func generateChunk(generator *worldgen.Generator, pos voxel.ChunkPos) *GeneratedChunk {
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	generator.GenerateChunk(pos, chunk)
	return &GeneratedChunk{Cells: rle.PackChunk(chunk), Climate: chunk.Climate}
}

// GenerateBaseTerrain returns the terrain at pos without caves, ores or plants, for a chunk whose match is
// Unknown. It uses the generator whose heights best match savedChunk.
func (b *Baseline) GenerateBaseTerrain(pos voxel.ChunkPos, savedChunk *rle.Chunk) (bestChunk *rle.Chunk) {
	chunk, bestCount := voxel.AcquireChunk(), -1
	defer voxel.ReleaseChunk(chunk)
	for _, generator := range []*worldgen.Generator{b.generator, b.creationGenerator} {
		if generator == nil {
			continue
		}
		generator.GenerateBaseTerrain(pos, chunk)
		baseChunk, matchCount := rle.PackChunk(chunk), 0
		for i, column := range baseChunk {
			if column.GroundY(b.blocks) == savedChunk[i].GroundY(b.blocks) {
				matchCount++
			}
		}
		if matchCount > bestCount {
			bestChunk, bestCount = baseChunk, matchCount
		}
	}
	return bestChunk
}

// matchAlternate returns the alternate generator's chunk if it is closer to savedChunk than generatedChunk is, and
// otherwise nil.
func (b *Baseline) matchAlternate(pos voxel.ChunkPos, generatedChunk *GeneratedChunk, savedChunk *rle.Chunk) *GeneratedChunk {
	const maxGameplayCount = voxel.ChunkColumns / 16 // normal gameplay can change up to this many columns
	if b.alternateGenerator == nil {
		return nil
	}
	differingCount := b.countDifferingColumns(generatedChunk.Cells, savedChunk)
	if differingCount <= maxGameplayCount {
		return nil
	}
	alternateChunk := generateChunk(b.alternateGenerator, pos)
	if b.countDifferingColumns(alternateChunk.Cells, savedChunk) >= differingCount || !b.hasSameOres(alternateChunk.Cells, savedChunk) {
		return nil
	}
	alternateChunk.Match = AlternateGenerator
	return alternateChunk
}

// countDifferingColumns returns the number of columns in which generatedChunk and savedChunk differ in rock or
// soil.
func (b *Baseline) countDifferingColumns(generatedChunk, savedChunk *rle.Chunk) (count int) {
	for i, column := range generatedChunk {
		for r, cell := range column.Diff(savedChunk[i]) {
			if (b.blocks.IsGround(r.Cell) || b.blocks.IsGround(cell)) && b.normalizeBlock(r.Cell) != b.normalizeBlock(cell) {
				count++
				break
			}
		}
	}
	return count
}

// hasSameOres reports whether generatedChunk and savedChunk have matching ores. Mining leaves air, so many cells
// with rock in place of ore, or the reverse, indicate a different generator.
func (b *Baseline) hasSameOres(generatedChunk, savedChunk *rle.Chunk) bool {
	const missingTolerance, swappedTolerance = 16, 4 // in cells; they allow for a chunk that is almost entirely excavated
	isRock := func(cell voxel.Cell) bool {
		return cell.ID() == voxel.Granite || cell.ID() == voxel.Basalt || cell.ID() == voxel.Sandstone
	}
	var oreCount, changedCount, missingCount, extraCount int
	for i, column := range generatedChunk {
		for r := range column.Runs() {
			if b.blocks.Kind(r.Cell) == voxel.KindOre {
				oreCount += r.Len()
			}
		}
		for r, cell := range column.Diff(savedChunk[i]) {
			if b.blocks.Kind(r.Cell) == voxel.KindOre && cell.ID() != r.Cell.ID() {
				changedCount += r.Len()
				if isRock(cell) {
					missingCount += r.Len()
				}
			} else if isRock(r.Cell) && b.blocks.Kind(cell) == voxel.KindOre {
				extraCount += r.Len()
			}
		}
	}
	sameCount := oreCount - changedCount
	return missingCount <= sameCount+missingTolerance && min(missingCount, extraCount) <= sameCount+swappedTolerance
}

func (b *Baseline) isTree(cell voxel.Cell) bool {
	return b.blocks.Kind(cell) == voxel.KindLog || b.blocks.Kind(cell) == voxel.KindLeaves
}

// hasTreesOf reports whether savedChunk has a tree cell that candidateChunk has and otherChunk lacks.
func (b *Baseline) hasTreesOf(candidateChunk, otherChunk, savedChunk *rle.Chunk) bool {
	for i, column := range candidateChunk {
		for r, otherCell := range column.Diff(otherChunk[i]) {
			if b.isTree(r.Cell) && r.Cell.ID() != otherCell.ID() && savedChunk[i].Cell(r.MinY).ID() == r.Cell.ID() {
				return true
			}
		}
	}
	return false
}

func (b *Baseline) countDifferingTreeCells(generatedChunk, savedChunk *rle.Chunk) (count int) {
	for i, column := range generatedChunk {
		for r, currentCell := range column.Diff(savedChunk[i]) {
			if r.Cell.ID() != currentCell.ID() && (b.isTree(r.Cell) || b.isTree(currentCell)) {
				count += r.Len()
			}
		}
	}
	return count
}

// Report describes the changes in one chunk.
type Report struct {
	// Columns is indexed by [voxel.ColumnPos.Index]. If Match is Unknown, it counts only crafted blocks.
	Columns [voxel.ChunkColumns]Column
	Match   GeneratorMatch
}

// IsUnmodified reports whether the chunk certainly has no player changes.
func (r *Report) IsUnmodified() bool {
	return r.Match <= EarlierTrees && r.Columns == [voxel.ChunkColumns]Column{}
}

// Compare overwrites report with the changes in chunk, the saved chunk at pos.
func (b *Baseline) Compare(pos voxel.ChunkPos, chunk *voxel.Chunk, report *Report) {
	savedChunk := rle.PackChunk(chunk)
	generatedChunk := b.GenerateChunk(pos, savedChunk)
	report.Match = generatedChunk.Match
	if generatedChunk.Cells == savedChunk && generatedChunk.Climate == chunk.Climate {
		clear(report.Columns[:])
		return
	}
	for i, column := range savedChunk {
		if generatedChunk.Match == Unknown {
			report.Columns[i] = b.countCrafted(column)
			continue
		}
		report.Columns[i] = b.CompareColumn(generatedChunk.Cells[i], column, generatedChunk.Climate[i])
		report.Columns[i].HasMinorChange = report.Columns[i].HasMinorChange || generatedChunk.Climate[i] != chunk.Climate[i]
	}
}
