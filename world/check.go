package world

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"terrace/analysis/stability"
	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/gamestate"
	"terrace/world/project"
	"terrace/world/storage"
)

// The kinds of [Problem] other than those of the terrain formats. The values are JSON output.
const (
	brokenProject   voxel.CorruptionKind = "broken-project"
	damagedArchive  voxel.CorruptionKind = "damaged-archive"
	blockTooNew     voxel.CorruptionKind = "id-too-new"
	duplicateEntity voxel.CorruptionKind = "duplicate-entity"
	orphanEntity    voxel.CorruptionKind = "orphan-entity"
	missingEntity   voxel.CorruptionKind = "missing-entity"
	unloadableEntry voxel.CorruptionKind = "unloadable-entry"
	misplacedFile   voxel.CorruptionKind = "misplaced-file"
)

// Problem is one inconsistency in a world.
type Problem struct {
	Kind voxel.CorruptionKind
	// Chunk is nil for a problem that has no position.
	Chunk *voxel.ChunkPos
	// Detail is a sentence for the user.
	Detail message.Text
}

// CheckResult is the result of [Check].
type CheckResult struct {
	// Problems is empty if the world has no damage.
	Problems []Problem
	// Findings is information only: [Repair] ignores it.
	Findings []Finding
}

// Check reads all of w, including unsaved edits, and returns its problems and findings.
func Check(ctx context.Context, w *World, progress Progress) (CheckResult, error) {
	w.writeMu.Lock()
	defer w.writeMu.Unlock()
	report, err := checkWorld(ctx, w, progress)
	if err != nil {
		return CheckResult{}, message.Errorf("cannot check %s: %w", w.Path(), err)
	}
	return CheckResult{report.problems, report.listFindings()}, nil
}

// checkReport has the problems of a world, and the data that a repair needs for them.
type checkReport struct {
	state     *gamestate.Snapshot
	diagnosis storage.Diagnosis
	problems  []Problem
	findings  [stability.KindCount]Finding

	damagedChunks, tooNewChunks []voxel.ChunkPos
	invalidEntries              []project.Entry // duplicates and orphans
	orphanedMovingEntries       []project.Entry
	missingEntities             []voxel.BlockPos
	defects                     []project.Defect
}

// checkWorld returns the problems of w. The caller must hold w.writeMu.
func checkWorld(ctx context.Context, w *World, progress Progress) (*checkReport, error) {
	r := &checkReport{state: w.GameState(), diagnosis: w.files.Repairer.Diagnose(), orphanedMovingEntries: w.project.OrphanedMovingEntries()}
	r.checkFiles()
	if err := r.checkTerrain(ctx, w, progress); err != nil {
		return nil, err
	}
	r.checkProject()
	return r, nil
}

func (r *checkReport) addProblem(kind voxel.CorruptionKind, chunk *voxel.ChunkPos, format string, args ...any) {
	r.problems = append(r.problems, Problem{kind, chunk, message.New(format, args...).MapStrings(message.Sanitize)})
}

func (r *checkReport) checkFiles() {
	for _, name := range r.diagnosis.DamagedEntries {
		r.addProblem(damagedArchive, nil, "%s is damaged inside the archive.", name)
	}
	for _, name := range r.diagnosis.MisplacedRegions {
		r.addProblem(misplacedFile, nil, "%s lies outside the Regions folder, where the game will not find it.", name)
	}
	for _, corruption := range r.diagnosis.Corruptions {
		r.addProblem(corruption.Kind, nil, "%s is damaged: %s.", corruption.File, corruption.Detail)
	}
}

func (r *checkReport) checkTerrain(ctx context.Context, w *World, progress Progress) error {
	entriesByChunk := map[voxel.ChunkPos][]project.Entry{}
	for _, entry := range r.state.Document.Entries() {
		isInRange := entry.Pos.Y >= 0 && entry.Pos.Y < voxel.MaxHeight // the game stores some valid containers out of range
		if entry.Kind.IsEntity() && isInRange || entry.Kind == project.Sapling {
			pos := entry.Pos.Column().Chunk()
			entriesByChunk[pos] = append(entriesByChunk[pos], entry)
		}
	}
	chunks := w.Chunks()
	counter := parallel.ProgressCounter{Total: len(chunks), Report: progress}
	counter.Add(0)
	tiles := splitIntoTiles(chunks)
	tileReports, errs := make([]checkReport, len(tiles)), make([]error, len(tiles))
	parallel.RunTasks(ctx, len(tiles), func() func(int) {
		return func(i int) {
			tileReports[i] = checkReport{state: r.state, orphanedMovingEntries: r.orphanedMovingEntries}
			errs[i] = tileReports[i].checkChunks(ctx, w, tiles[i], entriesByChunk)
			counter.Add(len(tiles[i]))
		}
	})
	if err := cmp.Or(ctx.Err(), cmp.Or(errs...)); err != nil {
		return err
	}
	for i := range tileReports {
		r.merge(&tileReports[i])
	}
	for _, pos := range chunks {
		delete(entriesByChunk, pos)
	}
	if len(chunks) == 0 || r.diagnosis.IsTerrainIncomplete {
		return nil // the remaining entries may belong to terrain files that were not found
	}
	// The remaining entries are in unsaved chunks, which the game generates with no containers.
	isSapling := func(entry project.Entry) bool { return !entry.Kind.IsEntity() }
	for _, pos := range slices.SortedFunc(maps.Keys(entriesByChunk), voxel.ChunkPos.Compare) {
		r.checkEntries(new(rle.Chunk), slices.DeleteFunc(entriesByChunk[pos], isSapling))
	}
	return nil
}

// checkChunks checks the chunks of tile. It reorders their elements of entriesByChunk, and does not modify the map.
func (r *checkReport) checkChunks(ctx context.Context, w *World, tile []voxel.ChunkPos, entriesByChunk map[voxel.ChunkPos][]project.Entry) error {
	reader := newTileReader(w)
	err := reader.readChunks(ctx, tile, func(pos voxel.ChunkPos, chunk *rle.Chunk, damage *voxel.DamageError) {
		if damage != nil {
			r.damagedChunks = append(r.damagedChunks, pos)
			r.addProblem(damage.Kind, &pos, "The chunk at %v is damaged: %s.", pos.Column(0), damage.Cause)
		} else {
			r.checkCells(pos, chunk, r.checkEntries(chunk, entriesByChunk[pos]))
		}
	})
	if err != nil {
		return err
	}
	for hazard := range reader.findHazards(tile) {
		r.findings[hazard.Kind].add(1, hazard.Pos)
	}
	return nil
}

// merge appends the results of [checkReport.checkChunks] in other to r.
func (r *checkReport) merge(other *checkReport) {
	r.problems = append(r.problems, other.problems...)
	r.damagedChunks = append(r.damagedChunks, other.damagedChunks...)
	r.tooNewChunks = append(r.tooNewChunks, other.tooNewChunks...)
	r.invalidEntries = append(r.invalidEntries, other.invalidEntries...)
	r.missingEntities = append(r.missingEntities, other.missingEntities...)
	for kind, finding := range other.findings {
		r.findings[kind].add(finding.Count, finding.Positions...)
	}
}

// checkEntries reports the orphans and duplicates among the entries of chunk. It returns the positions of the valid ones.
func (r *checkReport) checkEntries(chunk *rle.Chunk, entries []project.Entry) map[voxel.BlockPos]bool {
	getCell := func(entry project.Entry) voxel.Cell {
		return chunk[entry.Pos.Column().Index()].Cell(entry.Pos.Y)
	}
	matchesBlock := func(entry project.Entry) bool { return project.KindOf(getCell(entry).ID()) == entry.Kind }
	// Of two entries at one position, keep the one that matches the block, and then the larger.
	getPriority := func(entry project.Entry) int {
		if matchesBlock(entry) {
			return project.MaxSize + entry.Node.Size()
		}
		return entry.Node.Size()
	}
	slices.SortStableFunc(entries, func(a, b project.Entry) int { return getPriority(b) - getPriority(a) })
	hasEntry := map[voxel.BlockPos]bool{}
	for _, entry := range entries {
		chunkPos := entry.Pos.Column().Chunk()
		switch {
		// A mod's entity may belong to any block, and a mod's block may use the game's chest entity.
		case !matchesBlock(entry) && entry.Kind != project.Machine && !gamestate.IsModCell(getCell(entry)):
			r.invalidEntries = append(r.invalidEntries, entry)
			r.addProblem(orphanEntity, &chunkPos, "The project lists a %s at %v, where there is none.", entry.Kind, entry.Pos)
		case hasEntry[entry.Pos]:
			r.invalidEntries = append(r.invalidEntries, entry)
			r.addProblem(duplicateEntity, &chunkPos, "The project lists the %s at %v twice, which can stop the game from loading it.", entry.Kind, entry.Pos)
		default:
			hasEntry[entry.Pos] = true
		}
	}
	return hasEntry
}

// checkCells reports containers that are not in hasEntry, and blocks that the version cannot load.
func (r *checkReport) checkCells(chunkPos voxel.ChunkPos, chunk *rle.Chunk, hasEntry map[voxel.BlockPos]bool) {
	var unloadableCell voxel.Cell
	for i, column := range chunk {
		for run := range column.Runs() {
			if run.Cell.ID() < voxel.CraftingTable { // the lowest ID that has an entry; most cells are below it
				continue
			}
			if !r.state.Blocks.CanLoad(run.Cell) {
				unloadableCell = run.Cell
			}
			kind := project.KindOf(run.Cell.ID())
			for y := run.MinY; y <= run.MaxY && kind.IsEntity() && !r.state.IsPlaceholder; y++ {
				pos := chunkPos.Column(i).At(y)
				if !hasEntry[pos] && !slices.ContainsFunc(r.orphanedMovingEntries, func(entry project.Entry) bool { return entry.Pos == pos }) {
					r.missingEntities = append(r.missingEntities, pos)
					r.addProblem(missingEntity, &chunkPos, "The %s at %v is not listed in the project, so it will not open.", kind, pos)
				}
			}
		}
	}
	if unloadableCell != 0 {
		r.tooNewChunks = append(r.tooNewChunks, chunkPos)
		r.addProblem(blockTooNew, &chunkPos, "The chunk at %v holds block %d, which would crash version %v of the game.", chunkPos.Column(0), unloadableCell.ID(), r.state.Blocks.Version())
	}
}

// checkProject must follow checkTerrain, which finds the surplus entries.
func (r *checkReport) checkProject() {
	doc := r.state.Document
	if r.diagnosis.ProjectErr != nil {
		r.addProblem(brokenProject, nil, "%v.", r.diagnosis.ProjectErr)
	} else if r.diagnosis.IsProjectFallback {
		r.addProblem(brokenProject, nil, "The project file is missing or broken; Project.bak can take its place.")
	}
	r.defects = doc.FindDefects(project.TargetGame{Blocks: r.state.Blocks, HasMods: len(doc.ModBlocks()) > 0, MayHaveMods: gamestate.IsModded(doc)}, r.invalidEntries)
	for _, defect := range r.defects {
		r.addProblem(unloadableEntry, nil, "%s", defect.Detail)
	}
	for _, entry := range r.orphanedMovingEntries {
		r.addProblem(unloadableEntry, new(entry.Pos.Column().Chunk()), "The %s from %v is listed as moving, but no piston moves it, so the game cannot load the world.", entry.Kind, entry.Pos)
	}
}
