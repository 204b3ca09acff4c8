package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"terrace/tools"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/storage"
)

func newCreateWorldCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "new PATH",
		Short:   "Make a new world",
		Long:    "Make a new world in Creative mode. A PATH that ends in .scworld or .zip gives an archive, and one without an extension a folder.",
		Example: "  terrace-cli new Sky.scworld --game 2.4 --terrain void --area -128,-128,127,127",
		Args:    requireArgs(0, "PATH"),
	}
	gameFlag := addGameFlag(cmd)
	terrain := addChoiceFlag(cmd, "terrain", "void has only a small platform", "land", "flat", "void")
	options := tools.NewWorldOptions{Size: tools.DefaultWorldSize, Level: 64}
	seed := cmd.Flags().String("seed", "", "the seed's number, or else any `TEXT` as in the game (default: a random one)")
	cmd.Flags().StringVar(&options.SeedText, "seed-text", "", "the seed as it is typed in the game, which takes digits as `TEXT` too")
	cmd.MarkFlagsMutuallyExclusive("seed", "seed-text")
	cmd.Flags().StringVar(&options.Name, "name", "", "the world's name (default: from PATH)")
	area := addAreaFlag(cmd)
	cmd.Flag("area").Usage = "the land to store, with the spawn point in its middle (default: 64 blocks square)"
	block := cmd.Flags().String("block", "grass", "the `NAME` of the ground of flat land")
	addIntFlag(cmd, &options.Level, "height", "the `Y` of flat land, or of the platform")
	temperature, humidity := 12, 12
	addIntFlag(cmd, &temperature, "temperature", "of flat land or void").maxValue = voxel.MaxClimate
	addIntFlag(cmd, &humidity, "humidity", "of flat land or void").maxValue = voxel.MaxClimate
	applyTerrainFlags := addTerrainFlags(cmd, &options)
	force := cmd.Flags().Bool("force", false, "overwrite what exists")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkWorldTarget(args[0], *force); err != nil {
			return err
		}
		options.Climate, options.Seed = voxel.NewClimate(temperature, humidity), rand.Int32()
		if cmd.Flags().Changed("seed") {
			if *seed == "" {
				return newUsageErrorf("--seed is empty")
			}
			options.Seed = parseSeed(*seed)
		}
		if options.SeedText != "" {
			options.Seed = gamestate.HashSeedText(options.SeedText)
		} else if cmd.Flags().Changed("seed-text") {
			return newUsageErrorf("--seed-text is empty")
		}
		if err := applyTerrainFlags(); err != nil {
			return err
		}
		options.Name = cmp.Or(options.Name, deriveWorldName(args[0]))
		options.Version, _ = voxel.ParseVersion(gameFlag.value)
		groundCell, err := (&blockFlag{text: *block}).parseWithCatalog(voxel.NewCatalogue(options.Version))
		if err != nil {
			return err
		}
		options.TerrainKind, options.Area, options.Ground = tools.TerrainKind(terrain.index()), area.Area, groundCell.ID()
		w, err := tools.NewWorld(cmd.Context(), options, c.newProgress("Making"))
		if err != nil {
			return err
		}
		saveResult, err := w.SaveAs(cmd.Context(), args[0], *force, c.newProgress("Saving"))
		if err == nil {
			c.printSaveResult(w.Path(), saveResult)
			c.printNotes(w.GameState().NameWarnings()...)
			if startPos := w.Info().StartPosition(); options.Spawn != nil && startPos.Column() != *options.Spawn {
				c.printWarnings(fmt.Sprintf("Nobody can stand safely at %v, so players start on the nearest safe ground, at %v.", *options.Spawn, *startPos))
			}
			c.printSeed(options, *seed)
		}
		return errors.Join(err, w.Close())
	}
	return cmd
}

// printSeed prints the world's seed, and the game's seed for the text seedFlag if that differs.
func (c *console) printSeed(options tools.NewWorldOptions, seedFlag string) {
	c.printf("Its seed is %d.", options.Seed)
	if gameSeed := gamestate.HashSeedText(seedFlag); seedFlag != "" && gameSeed != options.Seed {
		c.printf("Typing %s in the game gives the seed %d; for that world, use --seed-text %[1]s.", seedFlag, gameSeed)
	}
}

func addGameFlag(cmd *cobra.Command) *choiceFlag {
	return addChoiceFlag(cmd, "game", "the version of the game; later ones can open it too", "2.4", "2.3", "2.2", "2.1", "1.28")
}

// addTerrainFlags adds the terrain generator's flags. The returned function completes options after parsing.
func addTerrainFlags(cmd *cobra.Command, options *tools.NewWorldOptions) func() error {
	spawn := addTupleFlag(cmd, "spawn", "X,Z", "where players start (default: on low dry land)")
	island := addTupleFlag(cmd, "island", "WIDTH,DEPTH", "make an island of this size, 30 to 2500 blocks each way")
	addIntFlag(cmd, &options.SeaOffset, "sea-offset", "raise or lower the sea of natural land by `N`, up to 4")
	addIntFlag(cmd, &options.TemperatureOffset, "temperature-offset", "make natural land warmer or colder by `N`, up to 16")
	addIntFlag(cmd, &options.HumidityOffset, "humidity-offset", "make natural land wetter or drier by `N`, up to 16")
	biomeSize := cmd.Flags().String("biome-size", "1", "stretch climates and mountain ranges by a `FACTOR`, 0.25 to 4")
	return func() error {
		if spawn.values != nil {
			options.Spawn = new(spawn.toColumnPos())
		}
		if island.values != nil {
			options.IslandWidth, options.IslandDepth = island.values[0], island.values[1]
		}
		if slices.Contains(island.values, 0) {
			return newUsageErrorf("an island needs a size; leave out --island for a continent")
		}
		biomeScale, err := strconv.ParseFloat(strings.Replace(*biomeSize, ",", ".", 1), 32)
		if err != nil || biomeScale == 0 {
			return newUsageErrorf("--biome-size must be a number from 0.25 to 4, not %q", *biomeSize)
		}
		options.BiomeSize = float32(biomeScale)
		return nil
	}
}

// deriveWorldName returns the base name of path. It strips only an archive extension, so "Sky.v2" is kept.
func deriveWorldName(path string) string {
	name := filepath.Base(path)
	if extension := filepath.Ext(name); strings.EqualFold(extension, storage.ArchiveExtension) || strings.EqualFold(extension, ".zip") {
		return strings.TrimSuffix(name, extension)
	}
	return name
}

// parseSeed is gamestate.ParseSeed extended by Go integer literals such as 0x10 and 1_000.
func parseSeed(text string) int32 {
	n, err := strconv.ParseInt(text, 0, 32)
	if err == nil && strings.ContainsAny(text, "xXoObB_") {
		return int32(n)
	}
	return gamestate.ParseSeed(text)
}
