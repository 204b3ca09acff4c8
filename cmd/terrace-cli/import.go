package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"terrace/exchange"
	"terrace/internal/message"
	"terrace/voxel"
)

const importWorldHelp = `Make a new Survivalcraft world from a Minecraft one: Java Edition from 1.12 on, or
Bedrock. SOURCE is its folder, a .mcworld, .zip or .tar.gz file, or a region file.
It is only read.

x and z are kept. The seas are lined up, unless that would cut off something built.
Biomes become temperature and humidity, and animals come along.
The land around it is Survivalcraft's own, and runs into its edges.

Minecraft's ores are converted, but it has no saltpeter, and most of its diamonds lie
too deep to fit. So natural land gets Survivalcraft's ores as well, hidden in its rock.
Give --ores=false to leave the rock as it is.

Add --dry-run to see first what does not fit. To bring a part of it into a world
that you have, use paste.`

type importFlags struct {
	request       exchange.WorldImport
	gameVersion   *choiceFlag
	area          *areaFlag
	outPath, seed string
	yOffset       int
	force, dryRun bool
}

func newImportCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "import SOURCE --out WORLD", Short: "Make a new world from a Minecraft world", Long: importWorldHelp, Args: requireArgs(0, "SOURCE"),
		Example: "  terrace-cli import MyWorld.mcworld --out MyWorld.scworld\n  terrace-cli import saves/MyWorld --area -200,-200,199,199 --out Home.scworld",
	}
	f := &importFlags{gameVersion: addGameFlag(cmd), area: addAreaFlag(cmd)}
	cmd.Flags().StringVar(&f.outPath, "out", "", "the `WORLD` to write; a name ending in .scworld or .zip gives an archive, and one without an extension a folder")
	cmd.Flags().StringVar(&f.request.Name, "name", "", "the world's name (default: Minecraft's)")
	cmd.Flags().StringVar(&f.seed, "seed", "", "the seed of the land around it: a number, or any `TEXT` (default: one whose land fits)")
	addIntFlag(cmd, &f.yOffset, "y-offset", "move everything up by `N` blocks (default: 2, which lines up the seas, unless another keeps all that is built)")
	cmd.Flags().BoolVar(&f.request.AddsOres, "ores", false, "add Survivalcraft's ores to the rock (default: yes, except in a flat or empty world)")
	cmd.Flags().BoolVar(&f.force, "force", false, "overwrite what exists")
	cmd.Flags().BoolVar(&f.dryRun, "dry-run", false, "only report what would be approximated or lost")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := f.validate(args[0]); err != nil {
			return err
		}
		source, err := exchange.OpenMinecraft(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		return errors.Join(f.runImport(cmd, c, source), source.Close())
	}
	return cmd
}

func (f *importFlags) validate(sourcePath string) error {
	switch {
	case f.dryRun:
	case f.outPath == "":
		return newUsageErrorf("--out is missing or empty")
	case exchange.PathsOverlap(sourcePath, f.outPath):
		return newOverlapError(f.outPath)
	default:
		return cmp.Or(checkWorldTarget(f.outPath, f.force), f.area.validate())
	}
	return f.area.validate()
}

func (f *importFlags) runImport(cmd *cobra.Command, c *console, source *exchange.MinecraftWorld) error {
	request := f.request
	request.Source, request.Area = source, f.area.Area
	request.Name = cmp.Or(request.Name, exchange.SanitizeWorldName(source.Name))
	request.Version, _ = voxel.ParseVersion(f.gameVersion.value)
	if f.seed != "" {
		request.Seed = new(parseSeed(f.seed))
	}
	if cmd.Flags().Changed("y-offset") {
		request.YOffset = &f.yOffset
	}
	if !cmd.Flags().Changed("ores") {
		request.AddsOres = source.NeedsOres()
	}
	if f.dryRun {
		summary, err := request.Preview(cmd.Context(), c.newProgress("Reading"))
		if err == nil {
			c.printf("Would import %s in %s. Nothing was written.", message.Count(int(summary.BlockCount), "block"), message.Count(summary.ChunkCount, "chunk"))
			c.printReport(summary.Report)
		}
		return err
	}
	w, summary, err := request.CreateWorld(cmd.Context(), c.newProgress("Importing"))
	if err != nil {
		return err
	}
	saveResult, err := w.SaveAs(cmd.Context(), f.outPath, f.force, c.newProgress("Saving"))
	if err == nil {
		c.printf("Imported %s in %s. The player starts at %v.", message.Count(int(summary.BlockCount), "block"), message.Count(summary.ChunkCount, "chunk"), summary.Spawn)
		c.printSaveResult(w.Path(), saveResult)
		c.printReport(message.Report{Notes: w.GameState().NameWarnings()}.Merge(summary.Report))
	}
	return errors.Join(err, w.Close())
}

func newOverlapError(outPath string) error {
	return message.Errorf("%s is a part of the Minecraft world, or holds it; choose another place", outPath)
}
