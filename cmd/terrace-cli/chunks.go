package main

import (
	"github.com/spf13/cobra"

	"terrace/tools"
	"terrace/world"
)

// configureAreaCommand makes cmd an editing command that requires --area and calls edit with it.
func (c *console) configureAreaCommand(cmd *cobra.Command, edit func(*world.World, tools.Selection) (tools.Result, error)) *cobra.Command {
	area, save := addAreaFlag(cmd), addSaveFlags(cmd)
	cmd.Flag("area").Usage = "two corners in blocks; every chunk that it touches counts"
	markFlagsRequired(cmd, "area")
	cmd.Args = requireWorldArg
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := area.validate(); err != nil {
			return err
		}
		return c.runTerrainEdit(cmd, args[0], save, func(w *world.World) (tools.Result, error) {
			selection, err := area.resolveSelection(w)
			if err != nil {
				return tools.Result{}, err
			}
			return edit(w, selection)
		})
	}
	return cmd
}

func newGenerateCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{Use: "generate WORLD --area A", Short: "Store predicted land where chunks are missing"}
	vegetation := addChoiceFlag(cmd, "vegetation", "clear leaves out trees and plants", "keep", "clear")
	return c.configureAreaCommand(cmd, func(w *world.World, selection tools.Selection) (tools.Result, error) {
		return tools.Apply(cmd.Context(), w, tools.Generate{OmitVegetation: vegetation.value == "clear"}, selection, tools.Options{Progress: c.newProgress("Generating")})
	})
}

func newResetCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reset WORLD --area A",
		Short: "Delete chunks, so that the game grows them again",
		Long:  "Delete whole chunks, with all that is built in them, so that the game grows them again.",
	}
	invertsArea := cmd.Flags().Bool("outside", false, "delete all chunks but those in the area")
	return c.configureAreaCommand(cmd, func(w *world.World, selection tools.Selection) (tools.Result, error) {
		return tools.Reset(cmd.Context(), w, tools.ListResetChunks(w, selection, *invertsArea), c.newProgress("Resetting"))
	})
}
