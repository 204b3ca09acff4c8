package exchange

import (
	"cmp"
	"context"
	"strconv"

	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/world"
)

// ExportRequest holds the parameters of one export.
type ExportRequest struct {
	// Release, if not empty, is the Minecraft release that the user named. It overrides [VersionChoice].
	Release string
	World   *world.World
	Format  Format
	// Values holds the format-specific settings.
	Values spec.Values
	// Terrain selects the columns to export. If it is empty, the saved chunks are exported, extended by [FillGaps]
	// unless SavedOnly is true.
	Terrain tools.Selection
	// CopyClip, if not nil, returns a clip to export instead of Terrain. It is for the build formats.
	CopyClip func(context.Context) (tools.Clip, error)
	// SavedOnly omits unsaved chunks instead of predicting them.
	SavedOnly   bool
	YOffset     int
	MappingFile string
	// LightPackets adds the Update Light packet to each chunk packet.
	LightPackets bool
	Overwrite    bool
	Progress     world.Progress
}

// Version returns the requested Minecraft version.
func (r ExportRequest) Version() string { return cmp.Or(r.Release, r.getKeyword(VersionChoice)) }

func (r ExportRequest) getKeyword(choice spec.Choice) string {
	return choice.Options[choice.Get(r.Values)].Keyword
}

// Preview reports what the export would lose, without writing any file.
func (r ExportRequest) Preview(ctx context.Context) (minecraft.Report, error) {
	return r.Write(ctx, "")
}

// Write exports to path, which must pass [Format.CheckPath].
func (r ExportRequest) Write(ctx context.Context, path string) (minecraft.Report, error) {
	if err := r.Format.CheckPath(path); err != nil {
		return minecraft.Report{}, err
	}
	return r.Format.Export.Write(r, ctx, path)
}

// Describe returns the table of report, which is a result of r, with the notes of [FillGaps] if r uses it.
func (r ExportRequest) Describe(report minecraft.Report) message.Report {
	var notes []message.Text
	if !r.SavedOnly && r.CopyClip == nil && r.Terrain.Empty() {
		_, notes = FillGaps(r.World.Chunks())
	}
	return message.Report{Notes: notes}.Merge(report.Table())
}

func (r ExportRequest) writeMinecraft(ctx context.Context, path string) (minecraft.Report, error) {
	source, options, err := r.buildSourceAndOptions(ctx)
	switch {
	case err != nil:
		return minecraft.Report{}, err
	case path == "":
		return minecraft.Preview(ctx, source, r.Format.Export.Kind, options)
	}
	return minecraft.Export(ctx, source, r.Format.Export.Kind, path, options)
}

// clipWithEntities is a [minecraft.Source] whose creatures are exported.
type clipWithEntities struct {
	voxel.StructureSource
	entities []voxel.Entity
}

func (c clipWithEntities) Entities() []voxel.Entity { return c.entities }

func (r ExportRequest) buildSourceAndOptions(ctx context.Context) (source minecraft.Source, options minecraft.Options, err error) {
	info := r.World.Info()
	options = minecraft.Options{Version: r.Version(), YOffset: r.YOffset, MappingFile: r.MappingFile, Overwrite: r.Overwrite, Progress: r.Progress}
	options.LightPackets = r.LightPackets
	options.SpongeVersion, _ = strconv.Atoi(r.getKeyword(spongeChoice)) // both keywords are integers
	options.Level = minecraft.Level{
		Name: info.Name, GameMode: info.GameMode, Spawn: info.StartPosition(), SeaLevel: info.Terrain.SeaLevel(), Beyond: minecraft.Beyond(r.getKeyword(beyondChoice)),
	}
	source = r.World
	if !r.SavedOnly {
		source = r.World.PredictedView()
	}
	terrain := r.Terrain
	switch {
	case r.CopyClip != nil:
		clip, err := r.CopyClip(ctx)
		if err != nil {
			return nil, options, err
		}
		clipSource := voxel.NewStructureSource(clip.Structure, r.World.Palette(), defaultClimate)
		terrain, err = tools.SelectArea(clipSource.Area())
		options.Chunks, options.Area = terrain.Chunks(), clipSource.Area()
		return clipWithEntities{clipSource, clip.ListEntities()}, options, err
	case terrain.Empty() && r.SavedOnly:
		options.Chunks = r.World.Chunks()
		return source, options, nil
	case terrain.Empty():
		options.Chunks, _ = FillGaps(r.World.Chunks())
		return source, options, nil
	}
	options.Chunks, options.Area = terrain.Chunks(), terrain.Bounds()
	if terrain.Count() < options.Area.Width*options.Area.Depth {
		options.Contains = terrain.Contains
	}
	return source, options, err
}
