package main

import (
	"math"

	"github.com/spf13/cobra"

	"terrace/voxel"
	"terrace/world"
)

// clusterReport is one element of the JSON output of the changes command. Its JSON keys are a stable interface.
type clusterReport struct {
	X              int   `json:"x"`
	Y              int   `json:"y"`
	Z              int   `json:"z"`
	Area           []int `json:"area"` // X1, Z1, X2, Z2
	BuiltCount     int   `json:"built"`
	ExcavatedCount int   `json:"dug"`
}

func newChangesCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "changes WORLD", Short: "List the places where players have built or dug", Args: requireWorldArg,
		Long: "List the places where players have built or dug, those with the most built first.\n'render --layer changes' draws them.",
	}
	maxClusterCount := 100
	addIntFlag(cmd, &maxClusterCount, "limit", "list at most `N` places").maxValue = math.MaxUint16
	asJSON := cmd.Flags().Bool("json", false, "print a JSON list, for scripts")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error {
			overview, err := w.Prediction().Baseline.FindClusters(cmd.Context(), w.ReadChunk, w.Chunks(), c.newProgress("Comparing"))
			if err != nil {
				return err
			}
			c.printNotes(overview.Notes(maxClusterCount)...)
			reports := []clusterReport{}
			for _, cluster := range overview.Clusters[:min(len(overview.Clusters), maxClusterCount)] {
				reports = append(reports, clusterReport{cluster.Anchor.X, cluster.Anchor.Y, cluster.Anchor.Z, listCorners(cluster.Area), cluster.BuiltCount, cluster.DugCount})
				if !*asJSON {
					c.printf("%-18s %s, in the area %v", cluster.Anchor, cluster.DescribeSize(), cluster.Area)
				}
			}
			if *asJSON {
				return c.printJSON(reports)
			}
			return nil
		})
	}
	return cmd
}

func listCorners(a voxel.Area) []int { return []int{a.Min.X, a.Min.Z, a.Max().X, a.Max().Z} }
