package main

import (
	"github.com/spf13/cobra"

	"terrace/exchange"
	"terrace/tools"
	"terrace/world"
)

func newScatterCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "scatter WORLD FILE|FOLDER --area A",
		Short: "Stand copies of schematics on the ground, here and there",
		Long: `Stand copies of a schematic, or of all in a folder, on the ground here and there.

They keep off water, builds and steep slopes. Neither their air nor the soil that
they stand in comes along.`,
		Example: "  terrace-cli scatter MyWorld.scworld rocks/ --area 0,0,199,199 --spacing 12",
		Args:    requireArgs(0, "WORLD", "FILE or FOLDER"),
	}
	op, area := tools.Scatter{Spacing: 6}, addAreaFlag(cmd)
	markAreaRequired(cmd)
	addIntFlag(cmd, &op.Spacing, "spacing", "the least gap between two copies, in `BLOCKS`")
	rotation := addChoiceFlag(cmd, "turns", "random turns and mirrors each copy by chance; one with furniture is only turned", "random", "none")
	addIntFlag(cmd, &op.Seed, "seed", "another `N` gives other places").isSeed = true
	buildMask, unsaved, save := addMaskFlags(cmd), addUnsavedFlag(cmd, "predict"), addSaveFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.runTerrainEdit(cmd, args[0], save, func(w *world.World) (result tools.Result, err error) {
			options := tools.Options{SavedOnly: !unsaved.isPredict(), Progress: c.newProgress("Scattering")}
			if options.Mask, err = buildMask(w); err != nil {
				return result, err
			}
			selection, err := area.resolveSelection(w)
			if err != nil {
				return result, err
			}
			clipSet, err := exchange.ReadClips(cmd.Context(), args[1], w)
			if err != nil {
				return result, err
			}
			c.printReport(clipSet.Report)
			op.Clips, op.RandomizeOrientation = clipSet.Clips, rotation.value == "random"
			return op.Apply(cmd.Context(), w, selection, options)
		})
	}
	return cmd
}
