package main

import (
	"github.com/spf13/cobra"

	"terrace/tools"
	"terrace/world"
)

func newCountCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{Use: "count WORLD", Short: "Count blocks", Args: requireWorldArg}
	area, getHeights, unsaved := addAreaFlag(cmd), addHeightsFlag(cmd), addUnsavedFlag(cmd, "skip")
	asJSON := cmd.Flags().Bool("json", false, "print a JSON object of counts by name")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.withSelection(cmd, args[0], area, func(w *world.World, selection tools.Selection) error {
			if unsaved.isPredict() && w.Prediction().Generator != nil {
				c.warnOfInexactPrediction(w)
			}
			counts, err := tools.Count(cmd.Context(), unsaved.selectSource(c, w), selection, getHeights(w), c.newProgress("Counting"))
			if err != nil {
				return err
			}
			countsByName := map[string]int64{}
			for _, count := range counts {
				countsByName[count.Block.Name] += count.Count
				if !*asJSON {
					c.printf("%12d  %s", count.Count, count.Block.Name)
				}
			}
			if *asJSON {
				return c.printJSON(countsByName)
			}
			return nil
		})
	}
	return cmd
}
