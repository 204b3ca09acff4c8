package minecraft

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"terrace/internal/message"
	"terrace/minecraft/internal/bedrock"
	"terrace/minecraft/internal/exporter"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/mapping"
	"terrace/minecraft/internal/schematic"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// exportTask is an export with validated options.
type exportTask struct {
	Options
	format Format
	job    exporter.Job
}

func newExportTask(src Source, format Format, opts Options) (*exportTask, error) {
	registry, err := opts.loadRegistry(format)
	if err != nil {
		return nil, err
	}
	t := &exportTask{opts, format, exporter.Job{
		ReadColumns: newColumnReader(src), Registry: registry, Catalog: src.Catalogue(), Details: src.Details(),
		Area: opts.Area, Contains: opts.Contains, YOffset: opts.YOffset, Progress: opts.Progress,
	}}
	t.job.OmitsActors = format == FormatPacket
	if src, ok := src.(interface{ Entities() []voxel.Entity }); ok {
		t.job.SourceEntities = src.Entities()
	}
	if minOffset, maxOffset := registry.MinY-(voxel.MaxHeight-1), registry.MaxY(); t.YOffset < minOffset || t.YOffset > maxOffset {
		return nil, t.newAllClippedError()
	}
	if t.job.Chunks, err = opts.selectChunks(); err != nil {
		return nil, err
	}
	switch {
	case format.isBuild() && format.isBedrock():
		err = bedrock.CheckStructureSize(t.bounds())
	case format.isBuild():
		err = schematic.CheckAreaSize(t.bounds())
	}
	if err != nil {
		return nil, err
	}
	switch format { // the sizes are those of the game's own icons
	case FormatPack:
		t.job.Icon = exporter.NewIcon(256, 256, t.bounds(), src.Palette())
	case FormatBedrockWorld:
		t.job.Icon = exporter.NewIcon(800, 450, t.bounds(), src.Palette())
	default:
	}
	return t, t.prepareMapping(mapping.Source{Catalog: t.job.Catalog, Palette: src.Palette(), Designs: src.Designs()})
}

// loadRegistry validates the options that depend on format, and returns the registry of the target release.
func (o Options) loadRegistry(format Format) (*gamedata.Registry, error) {
	release, err := gamedata.FindRelease(cmp.Or(o.Version, Versions()[0]))
	switch {
	case err != nil:
		return nil, err
	case format == FormatPacket && o.LightPackets && release.Era == gamedata.Legacy:
		return nil, message.Errorf("Minecraft %s has no Update Light packet: its chunks carry their light", release.Name)
	case format == FormatPacket:
		return gamedata.Load(release.Name)
	case !format.isWorld() && !format.isBuild():
		return nil, message.Errorf("cannot export as %q: choose world, mcworld, schem, litematic, mcstructure, mcpack or packet", format)
	case release.Era == gamedata.Legacy || release.Name == gamedata.FileRelease && slices.Contains(release.Aliases, o.Version): // the aliases of FileRelease are older releases
		return nil, message.Errorf("worlds and schematics need Minecraft %s or later: choose that, or export packets for %s", gamedata.FileRelease, o.Version)
	case format == FormatSchematic && o.SpongeVersion != 0 && o.SpongeVersion != 2 && o.SpongeVersion != 3:
		return nil, message.Errorf("cannot write version %d of the Sponge format: choose 2 or 3", o.SpongeVersion)
	case format.isWorld() && o.Level.Beyond != "" && o.Level.Beyond != BeyondVoid && o.Level.Beyond != BeyondSea:
		return nil, message.Errorf("cannot surround a world with %q: choose void or sea", o.Level.Beyond)
	}
	return gamedata.Load(gamedata.FileRelease)
}

// selectChunks returns the elements of o.Chunks that intersect o.Area, or all of them if it is empty. It fails if
// there are none, or if one is outside the world border.
func (o Options) selectChunks() ([]voxel.ChunkPos, error) {
	var chunks []voxel.ChunkPos
	for _, pos := range o.Chunks {
		if !o.Area.Empty() && o.Area.Intersect(pos.Area()).Empty() {
			continue
		}
		if !level.IsWithinWorldBorder(pos) {
			return nil, message.Errorf("chunk %v lies beyond the edge of Minecraft's world, 30 million blocks out: select an area without it", pos)
		}
		chunks = append(chunks, pos)
	}
	if len(chunks) == 0 {
		return nil, errors.New("nothing to export: the selection has no saved chunks; select land that has been saved")
	}
	return chunks, nil
}

func (t *exportTask) prepareMapping(src mapping.Source) error {
	rules, err := mapping.Load(t.MappingFile)
	if err != nil {
		return err
	}
	if t.job.Blocks, err = mapping.NewBlockMapper(rules, t.job.Registry, src); err != nil {
		return err
	}
	items, err := mapping.NewItemMapper(rules, t.job.Blocks, src)
	if err != nil {
		return err
	}
	if t.job.Biomes, err = mapping.NewBiomeMapper(t.job.Registry, src.Catalog, t.YOffset); err != nil {
		return err
	}
	var hasBedrockItem func(item string) bool
	if t.format.isBedrock() {
		t.job.Biomes.EnablePerColumnBiomes()
		t.job.Blocks.EnableStairShapeCheck()
		hasBedrockItem, err = bedrock.LoadItemFilter()
	}
	t.job.Entities = mapping.NewEntityMapper(t.job.Blocks, items, hasBedrockItem)
	return err
}

// bounds returns the bounding rectangle of the exported columns.
func (t *exportTask) bounds() voxel.Area {
	if t.Area.Empty() {
		return voxel.ComputeBounds(t.job.Chunks)
	}
	return t.Area.Intersect(voxel.ComputeBounds(t.job.Chunks))
}

// convertChunks runs the job. It fails if no chunk is converted or every block is clipped.
func (t *exportTask) convertChunks(ctx context.Context, newSink func() exporter.Sink) (Report, error) {
	stats, err := exporter.Run(ctx, t.job, newSink)
	switch {
	case err != nil || ctx.Err() != nil:
		return Report{}, cmp.Or(err, ctx.Err())
	case stats.ChunkCount == 0 && stats.CorruptCount > 0:
		return Report{}, errors.New("nothing to export: every saved chunk in the selection is damaged; select other land")
	case stats.ChunkCount == 0:
		return Report{}, errors.New("nothing to export: the world has not saved any chunk in the selection; select land that has been saved")
	case stats.ColumnCount == 0 && stats.ClippedBlockCount > 0:
		return Report{}, t.newAllClippedError()
	}
	report := newReport(&t.job, stats)
	if t.format.isBedrock() {
		report.Version = bedrock.Release
	}
	return report, nil
}

func (t *exportTask) newAllClippedError() error {
	release := t.job.Registry
	return message.Errorf("nothing to export: a y offset of %d moves every block out of Minecraft %s, which runs from y %d to %d; choose an offset nearer to 0",
		t.YOffset, release.Name, release.MinY, release.MaxY())
}

// newColumnReader returns the [exporter.Job.ReadColumns] of src. It uses the ReadColumns method if src has one,
// which avoids a dense chunk.
func newColumnReader(src Source) func(voxel.ChunkPos, *voxel.ClimateMap) (*rle.Chunk, error) {
	if src, ok := src.(interface {
		ReadColumns(voxel.ChunkPos, *voxel.ClimateMap) (*rle.Chunk, error)
	}); ok {
		return src.ReadColumns
	}
	return func(pos voxel.ChunkPos, climates *voxel.ClimateMap) (*rle.Chunk, error) {
		chunk := voxel.AcquireChunk()
		defer voxel.ReleaseChunk(chunk)
		if found, err := src.ReadChunk(pos, chunk); !found || err != nil {
			return nil, err
		}
		*climates = chunk.Climate
		return rle.PackChunk(chunk), nil
	}
}
