package exchange

import (
	"context"
	"errors"
	"slices"

	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

var defaultClimate = voxel.NewClimate(10, 7)

// WorldImport holds the parameters for converting a Minecraft world into a new world.
type WorldImport struct {
	Source  *MinecraftWorld
	Name    string
	Version voxel.Version
	// Seed generates the surrounding terrain. If it is nil, the seed that best matches the import's border is
	// used.
	Seed *int32
	// Area limits the import. An empty area selects the whole world.
	Area voxel.Area
	// YOffset is added to each y. If it is nil, it is chosen from where the builds and the ground are.
	YOffset *int
	// AddsOres adds Survivalcraft's ores where the converted ones fall short of generated terrain. See
	// [MinecraftWorld.NeedsOres] for the default.
	AddsOres bool

	isOffsetChosen bool // YOffset is a result of resolveYOffset
}

// ImportSummary reports the size of an import. Report lists what was approximated or omitted.
type ImportSummary struct {
	ChunkCount int
	BlockCount int64
	YOffset    int
	Report     message.Report
	// Spawn and AddedOreCount are set by CreateWorld, but not by Preview.
	Spawn         voxel.BlockPos
	AddedOreCount int64
}

// resolveYOffset sets wi.YOffset if it is nil, and validates wi.Area.
func (wi *WorldImport) resolveYOffset(ctx context.Context, progress world.Progress) error {
	if err := wi.Source.checkArea(wi.Area); err != nil || wi.YOffset != nil {
		return err
	}
	offset, err := wi.Source.chooseYOffset(ctx, wi.Area, wi.Version.Height(), progress)
	wi.YOffset, wi.isOffsetChosen = &offset, true
	return err
}

// openTerrain requires that resolveYOffset has been called.
func (wi WorldImport) openTerrain() (*minecraft.Land, error) {
	return wi.Source.Land(voxel.NewCatalogue(wi.Version), voxel.DefaultPalette(), minecraft.Box{Area: wi.Area, YOffset: *wi.YOffset, Height: wi.Version.Height(), IsWorld: true})
}

func (wi WorldImport) summarize(terrain *minecraft.Land) ImportSummary {
	report, chunkCount := terrain.Report()
	notes := []message.Text{message.New("Players, the Nether and the End stay behind.")}
	switch wi.Source.Landscape {
	case tools.FlatTerrain:
		notes = append(notes, message.New("It is a flat world, so flat land lies around it. Its ground is at height %d.", wi.Source.flatGroundY+*wi.YOffset))
	case tools.VoidTerrain:
		notes = append(notes, message.New("It is mostly empty, so nothing lies around it."))
	case tools.GeneratedTerrain:
		notes = append(notes, message.New("New land fills the places that Minecraft has not saved, and lies around it."))
		if wi.isOffsetChosen && *wi.YOffset != wi.Source.preferredOffset {
			notes = append(notes, message.New("It moves up by %d, so that all that is built fits, also underground. With %d, it would be level with the land around it.", *wi.YOffset, wi.Source.preferredOffset))
		}
	}
	return ImportSummary{ChunkCount: chunkCount, BlockCount: report.Blocks(), YOffset: *wi.YOffset, Report: report.Table().Merge(message.Report{Notes: notes})}
}

// Preview converts all chunks and returns the summary, without creating a world.
func (wi WorldImport) Preview(ctx context.Context, progress world.Progress) (ImportSummary, error) {
	surveyProgress, progress := splitProgress(progress, wi.YOffset == nil, 2)
	if err := wi.resolveYOffset(ctx, surveyProgress); err != nil {
		return ImportSummary{}, err
	}
	terrain, err := wi.openTerrain()
	if err != nil {
		return ImportSummary{}, err
	}
	err = scanChunks(ctx, terrain, tools.SortForReading(wi.Source.listChunksIn(wi.Area)), progress, func(voxel.ChunkPos, *voxel.Chunk) {})
	summary, err := wi.finishSummary(terrain, err)
	if wi.AddsOres {
		summary.Report.Notes = append(summary.Report.Notes, message.New("Survivalcraft's ores are added, hidden in natural rock."))
	}
	return summary, err
}

// splitProgress divides progress, which may be nil, between two stages. The second takes lengthRatio times as long as
// the first, which is skipped unless hasFirstStage is set.
func splitProgress(progress world.Progress, hasFirstStage bool, lengthRatio int) (first, second world.Progress) {
	const firstStepCount = 1000
	if progress == nil || !hasFirstStage {
		return nil, progress
	}
	newStage := func(startStep, stepCount int) world.Progress {
		return func(done, total int) {
			progress(startStep+done*stepCount/max(total, 1), firstStepCount*(1+lengthRatio))
		}
	}
	return newStage(0, firstStepCount), newStage(firstStepCount, firstStepCount*lengthRatio)
}

// finishSummary returns the summary and err. If no block was imported, it returns tools.ErrEmptyImport with the
// conversion notes instead.
func (wi WorldImport) finishSummary(terrain *minecraft.Land, err error) (ImportSummary, error) {
	summary := wi.summarize(terrain)
	if summary.BlockCount == 0 && (err == nil || errors.Is(err, tools.ErrEmptyImport)) {
		report, _ := terrain.Report()
		return summary, message.Errorf("%w\n%v", tools.ErrEmptyImport, message.JoinLines(report.Notes()...))
	}
	return summary, err
}

// CreateWorld runs the import. The returned world has no path until it is saved.
func (wi WorldImport) CreateWorld(ctx context.Context, progress world.Progress) (*world.World, ImportSummary, error) {
	surveyProgress, progress := splitProgress(progress, wi.YOffset == nil, 8)
	if err := wi.resolveYOffset(ctx, surveyProgress); err != nil {
		return nil, ImportSummary{}, err
	}
	terrain, err := wi.openTerrain()
	if err != nil {
		return nil, ImportSummary{}, err
	}
	terrainImport := tools.TerrainImport{Terrain: terrain, Chunks: wi.Source.listChunksIn(wi.Area), Area: wi.Area}
	terrainImport.Spawn = terrainImport.Chunks[len(terrainImport.Chunks)/2].Area().Center()
	if sourceSpawn := wi.Source.Spawn; sourceSpawn != nil && slices.Contains(terrainImport.Chunks, sourceSpawn.Chunk()) {
		terrainImport.Spawn = *sourceSpawn
	} else if !wi.Area.Empty() {
		terrainImport.Spawn = wi.Area.Center()
	}
	options := tools.NewWorldOptions{Name: wi.Name, Version: wi.Version, TerrainKind: wi.Source.Landscape, Ground: voxel.Grass, Climate: defaultClimate}
	options.Level = min(max(wi.Source.flatGroundY+*wi.YOffset, 2), wi.Version.Height()-4)
	if wi.Seed != nil {
		options.Seed = *wi.Seed
	} else if options.TerrainKind == tools.GeneratedTerrain {
		if options.Seed, err = wi.findBestSeed(ctx, options); err != nil {
			return nil, ImportSummary{}, err
		}
	}
	var terrainWithOres *oreSource
	if wi.AddsOres {
		terrainWithOres = wi.newOreSource(terrain, options.Seed)
		terrainImport.Terrain = terrainWithOres
	}
	w, result, err := terrainImport.NewWorld(ctx, options, progress)
	summary, err := wi.finishSummary(terrain, err)
	summary.Spawn, summary.Report = result.Spawn, summary.Report.Merge(result.Report)
	if wi.AddsOres {
		summary.AddedOreCount = terrainWithOres.addedCount.Load()
		summary.Report.Notes = append(summary.Report.Notes, formatOreNote(summary.AddedOreCount))
	}
	if err != nil && w != nil {
		return nil, summary, errors.Join(err, w.Close())
	}
	return w, summary, err
}
