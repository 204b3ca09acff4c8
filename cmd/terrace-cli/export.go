package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"terrace/exchange"
	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/world"
	"terrace/world/storage"
)

// exportFlags holds the flags of the export command.
type exportFlags struct {
	format, contentFilter *choiceFlag
	settings              *paramFlags
	area                  *areaFlag
	unsaved               unsavedFlag
	heights               *tupleFlag
	textures              *texturesFlag
	outPath               string
	dryRun, printMapping  bool
	request               exchange.ExportRequest
}

func newExportCommand(c *console) *cobra.Command {
	var f exportFlags
	cmd := &cobra.Command{
		Use:   "export WORLD --format FORMAT --out PATH",
		Short: "Convert land to Minecraft, or to a 3D model",
		Long: `Convert land to Minecraft. Coordinates are kept.

For Bedrock Edition (phones, tablets, consoles and Windows), 1.21.110 and later:
  mcworld       a world, which opens with a tap
  mcpack        a build, in a pack that opens with a tap
  mcstructure   the same build as a bare structure
For Java Edition, 1.21.8 and later:
  world         a folder for Minecraft's saves
  schem         a Sponge schematic for WorldEdit
  litematic     a build for Litematica
For programs:
  packet        PATH/c.CX.CZ.bin for each chunk: the packet id and body, unframed
  glb           a textured model, for Blender and the like

Without --format, the extension of PATH says which; one with none gives a world.
The gaps between saved chunks are filled with the seed's land, and a world has sea around it.
What is approximated or lost is listed on standard error.`,
		Example: `  terrace-cli export MyWorld.scworld --out MyWorld.mcworld
  terrace-cli export MyWorld.scworld --format world --out saves/MyWorld
  terrace-cli export MyWorld.scworld --format schem --area 0,0,63,63 --out castle.schem
  terrace-cli export MyWorld.scworld --format packet --minecraft 1.12.2 --out packets
  terrace-cli export MyWorld.scworld --format glb --area 0,0,63,63 --out castle.glb
  terrace-cli export --print-mapping > mapping.txt`,
		Args: func(cmd *cobra.Command, args []string) error {
			if f.printMapping {
				return requireArgs(1, "WORLD")(cmd, args)
			}
			return requireWorldArg(cmd, args)
		},
	}
	var keywords []string
	var settings []spec.Param
	for _, format := range exchange.Exports() {
		keywords = append(keywords, string(format.Export.Kind))
		choice := format.Export.Choice
		if choice.Key != "" && !slices.ContainsFunc(settings, func(p spec.Param) bool { return p.Metadata().Key == choice.Key }) {
			settings = append(settings, choice)
		}
	}
	f.format = addChoiceFlag(cmd, "format", "what to write", append(keywords, modelFormat)...)
	f.heights = addTupleFlag(cmd, "heights", "Y1,Y2", "for a build or glb, the lowest and highest layer (default: all for a build; for glb, from just below the lowest ground)")
	f.contentFilter = addChoiceFlag(cmd, "only", "for a build, what to take", "all", "builds")
	f.textures = addTexturesFlag(cmd)
	f.settings = addParamFlags(cmd, settings...)
	cmd.Flag(exchange.VersionChoice.Key).Value.(*choiceFlag).resolveAlias = minecraft.VersionOf
	cmd.Flags().BoolVar(&f.request.LightPackets, "light-packets", false, "for packet, also write the Update Light packet of each chunk, as l.CX.CZ.bin")
	f.area, f.unsaved = addAreaFlag(cmd), addUnsavedFlag(cmd, "predict")
	addIntFlag(cmd, &f.request.YOffset, "y-offset", "move everything up by `N` blocks; negative moves it down")
	cmd.Flags().StringVar(&f.request.MappingFile, "mapping", "", "a `FILE` of rows that override the built-in mapping of blocks")
	cmd.Flags().BoolVar(&f.printMapping, "print-mapping", false, "print the built-in mapping, which explains its format, and do nothing else")
	cmd.Flags().StringVar(&f.outPath, "out", "", "the `PATH` to write (required, except with --dry-run)")
	cmd.Flags().BoolVar(&f.request.Overwrite, "force", false, "replace the world, schematic or packets at PATH")
	cmd.Flags().BoolVar(&f.dryRun, "dry-run", false, "only report what would be approximated or lost")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if f.printMapping {
			c.printf("%s", strings.TrimSuffix(minecraft.BuiltInMapping(), "\n"))
			return nil
		}
		if err := f.validate(cmd); err != nil {
			return err
		}
		return c.withWorldForExport(cmd, args[0], f.outPath, func(w *world.World) error { return f.runExport(cmd, c, w) })
	}
	return cmd
}

// inferFormat sets the format from the extension of --out. It returns a usage error if that contradicts --format
// or is unsupported.
func (f *exportFlags) inferFormat(cmd *cobra.Command) error {
	var inferredFormat string
	if format, isFound := exchange.FindExport(f.outPath); isFound {
		inferredFormat = string(format.Export.Kind)
	} else if strings.EqualFold(filepath.Ext(f.outPath), "."+modelFormat) {
		inferredFormat = modelFormat
	}
	switch hasFormatFlag := cmd.Flags().Changed("format"); {
	case hasFormatFlag && inferredFormat != "" && inferredFormat != f.format.value:
		return newUsageErrorf("--out %s names the format %s, but --format is %s", f.outPath, inferredFormat, f.format.value)
	case inferredFormat != "":
		f.format.value = inferredFormat
	case !hasFormatFlag && storage.HasFileExtension(f.outPath):
		return newUsageErrorf("export does not write %s files; end --out in .mcworld, .mcpack, .mcstructure, .schem, .litematic or .glb, or name a folder for a Java world", filepath.Ext(filepath.Clean(f.outPath)))
	}
	return nil
}

func (f *exportFlags) validate(cmd *cobra.Command) error {
	if err := f.inferFormat(cmd); err != nil {
		return err
	}
	switch {
	case f.outPath == "" && !f.dryRun:
		return newUsageErrorf("--out is missing or empty")
	case cmd.Flags().Changed("mapping") && f.request.MappingFile == "":
		return newUsageErrorf("--mapping is empty")
	}
	formatsByFlag := map[string][]string{"light-packets": {string(minecraft.FormatPacket)}, "heights": {modelFormat}}
	for _, format := range exchange.Exports() {
		if format.Export.Purpose == exchange.PasteAsBuild {
			kind := string(format.Export.Kind)
			formatsByFlag["heights"], formatsByFlag["only"] = append(formatsByFlag["heights"], kind), append(formatsByFlag["only"], kind)
		}
		if key := format.Export.Choice.Key; key != "" && key != exchange.VersionChoice.Key {
			formatsByFlag[key] = append(formatsByFlag[key], string(format.Export.Kind))
		}
	}
	for _, key := range slices.Sorted(maps.Keys(formatsByFlag)) {
		if cmd.Flags().Changed(key) && !slices.Contains(formatsByFlag[key], f.format.value) {
			return newUsageErrorf("--%s applies only to --format %s", key, strings.Join(formatsByFlag[key], " or "))
		}
	}
	return cmp.Or(f.validateModelFlags(cmd), f.area.validate())
}

// selectTerrain returns --area, or else the saved chunks, extended by exchange.FillGaps if --unsaved is predict.
func (f *exportFlags) selectTerrain(w *world.World) (tools.Selection, error) {
	selection, err := f.area.resolveSelection(w)
	if err == nil && f.area.Empty() && f.unsaved.isPredict() {
		chunks, _ := exchange.FillGaps(w.Chunks())
		selection = tools.SelectChunks(chunks)
	}
	return selection, err
}

func (f *exportFlags) buildRequest(c *console, w *world.World) (exchange.ExportRequest, error) {
	invocation, err := f.settings.buildInvocation(w)
	if err != nil {
		return exchange.ExportRequest{}, err
	}
	request := f.request
	request.World, request.Format, request.Values = w, exchange.Exports()[f.format.index()], invocation.Values
	request.SavedOnly, request.Progress = !f.unsaved.isPredict(), c.newProgress("Exporting")
	if !request.SavedOnly {
		c.warnOfUntrustedPrediction(w)
	}
	selection, err := f.selectTerrain(w)
	if !f.area.Empty() {
		request.Terrain = selection
	}
	if region := (tools.Region{Selection: selection, Heights: f.heights.toRange(), BuildsOnly: f.contentFilter.value == "builds"}); region.Heights != nil || region.BuildsOnly {
		request.CopyClip = func(ctx context.Context) (tools.Clip, error) {
			return region.Copy(ctx, w, f.unsaved.selectSource(c, w), nil)
		}
	}
	return request, err
}

func (f *exportFlags) runExport(cmd *cobra.Command, c *console, w *world.World) error {
	if f.format.value == modelFormat {
		return f.exportModel(cmd.Context(), c, w)
	}
	request, err := f.buildRequest(c, w)
	if err != nil {
		return err
	}
	request.Release = cmd.Flag(exchange.VersionChoice.Key).Value.(*choiceFlag).alias
	var report minecraft.Report
	if f.dryRun {
		if report, err = request.Preview(cmd.Context()); err != nil {
			return err
		}
		c.printf("Would export %s for Minecraft %s. Nothing was written.", message.Count(report.Chunks, "chunk"), report.Version)
	} else {
		if report, err = request.Write(cmd.Context(), f.outPath); err != nil {
			return err
		}
		c.printf("Exported %s for Minecraft %s to %s.", message.Count(report.Chunks, "chunk"), report.Version, f.outPath)
	}
	kind := request.Format.Export.Kind
	if cmd.Flags().Changed(exchange.VersionChoice.Key) && kind != minecraft.FormatPacket && report.Version != request.Version() {
		c.printWarnings(fmt.Sprintf("It is written as %s, which Minecraft %s upgrades when it opens it.", report.Version, request.Version()))
	}
	if kind == minecraft.FormatWorld || kind == minecraft.FormatBedrockWorld {
		c.printf("The player starts at %v.", report.Spawn)
	}
	if kind == minecraft.FormatPack && !f.dryRun {
		c.printf("With the pack turned on, place it with: /structure load %s ~ ~ ~", minecraft.StructureName(f.outPath))
	}
	c.printReport(request.Describe(report))
	return nil
}
