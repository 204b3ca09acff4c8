package main

import (
	"slices"

	"github.com/spf13/cobra"

	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

func newTrimCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "trim WORLD", Short: "Delete the chunks in which nobody has changed anything", Args: requireWorldArg,
		Long: `Delete the chunks in which nobody has changed anything. The game grows them again
as they first were, without the ivy, grass or snow that has come since.
The world must have been played in version 2.2 or later.`,
	}
	area, save := addAreaFlag(cmd), addSaveFlags(cmd)
	cmd.Flag("area").Usage = "only the chunks that this area touches: two corners in blocks (default: all)"
	save.noChangeHint = "There is no saved chunk there that nobody has changed."
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.runTerrainEdit(cmd, args[0], save, func(w *world.World) (tools.Result, error) {
			chunks := slices.DeleteFunc(w.Chunks(), func(pos voxel.ChunkPos) bool { return !area.Empty() && area.Intersect(pos.Area()).Empty() })
			plan, err := tools.PlanTrim(cmd.Context(), w, chunks, c.newProgress("Comparing"))
			if err != nil {
				return tools.Result{}, err
			}
			return plan.Apply(cmd.Context(), w, c.newProgress("Trimming"))
		})
	}
	return cmd
}
