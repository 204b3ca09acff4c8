package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"terrace/analysis/stability"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// checkReport is the JSON output of the check command. Its JSON keys are a stable interface.
type checkReport struct {
	OK         bool            `json:"ok"`
	ChunkCount int             `json:"chunks"`
	Problems   []problemReport `json:"problems"`
	Findings   []findingReport `json:"information"`
}

type findingReport struct {
	Kind      string   `json:"kind"`
	Count     int      `json:"count"`
	Positions [][3]int `json:"positions"` // x, y and z of a few of the cells
	Message   string   `json:"message"`
}

// findingKindNames holds the values of findingReport.Kind.
var findingKindNames = map[stability.Kind]string{stability.Flowing: "open-fluid", stability.Unsupported: "unsupported-block"}

type problemReport struct {
	Kind    voxel.CorruptionKind `json:"kind"`
	Chunk   []int32              `json:"chunk"` // chunk X and Z, or null
	Message string               `json:"message"`
}

func newCheckReport(w *world.World, result world.CheckResult) checkReport {
	report := checkReport{len(result.Problems) == 0, len(w.Chunks()), newProblemReports(result.Problems), []findingReport{}}
	for _, finding := range result.Findings {
		report.Findings = append(report.Findings, findingReport{findingKindNames[finding.Kind], finding.Count, convertPositions(finding.Positions), finding.Describe().String()})
	}
	return report
}

// convertPositions returns the x, y and z of each of positions. The result is not nil.
func convertPositions(positions []voxel.BlockPos) [][3]int {
	coordinates := make([][3]int, len(positions))
	for i, pos := range positions {
		coordinates[i] = [3]int{pos.X, pos.Y, pos.Z}
	}
	return coordinates
}

func formatPositions(positions []voxel.BlockPos) string {
	texts := make([]string, len(positions))
	for i, pos := range positions {
		texts[i] = pos.String()
	}
	return strings.Join(texts, "; ")
}

func newProblemReports(problems []world.Problem) []problemReport {
	reports := []problemReport{}
	for _, p := range problems {
		r := problemReport{Kind: p.Kind, Message: p.Detail.String()}
		if p.Chunk != nil {
			r.Chunk = []int32{p.Chunk.X, p.Chunk.Z}
		}
		reports = append(reports, r)
	}
	return reports
}

func (c *console) printCheckResult(w *world.World, result world.CheckResult) {
	if len(result.Problems) == 0 {
		c.printf("Checked %s: nothing is wrong.", message.Count(len(w.Chunks()), "chunk"))
	} else {
		c.printProblems(result.Problems)
		c.printf("Found %s. 'terrace-cli repair' takes a backup and mends what it can.", message.Count(len(result.Problems), "problem"))
	}
	if len(result.Findings) > 0 {
		c.printf("For your information; this is not damage:")
	}
	for _, finding := range result.Findings {
		c.printf("  %s For example at: %s", finding.Describe(), formatPositions(finding.Positions))
	}
}

func (c *console) printProblems(problems []world.Problem) {
	const maxPrintedCount = 50
	for _, p := range problems[:min(len(problems), maxPrintedCount)] {
		c.printf("%s", p.Detail)
	}
	if len(problems) > maxPrintedCount {
		c.printf("... and %d more; 'check --json' lists them all.", len(problems)-maxPrintedCount)
	}
}

func newCheckCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check WORLD",
		Short: "Look for damage",
		Long:  "Read the whole world and list any damage. The exit status is 1 if there is some.\n\nOpen water or magma, and blocks that nothing holds up, are listed as information.",
		Args:  requireWorldArg,
	}
	asJSON := cmd.Flags().Bool("json", false, "print JSON, for scripts")
	isPublishCheck := cmd.Flags().Bool("publish", false, "list what would spoil the world as a published map")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error {
			if *isPublishCheck {
				return c.runPublishCheck(cmd.Context(), w, *asJSON)
			}
			result, err := world.Check(cmd.Context(), w, c.newProgress("Checking"))
			switch {
			case err != nil:
			case *asJSON:
				err = c.printJSON(newCheckReport(w, result))
			default:
				c.printCheckResult(w, result)
			}
			if err == nil && len(result.Problems) > 0 {
				return errAlreadyReported
			}
			return err
		})
	}
	return cmd
}

func newRepairCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "repair WORLD",
		Short: "Mend what check finds, after a backup",
		Long: `Mend what check finds, after a backup.

Chunks are recovered from their own headers where the directory is lost.
Those beyond saving are removed, so that the game grows fresh land there.`,
		Args: requireWorldArg,
	}
	save := addSaveFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := save.validate(cmd); err != nil {
			return err
		}
		c.asJSON = save.asJSON
		return c.withWorld(cmd.Context(), args[0], save.dryRun, func(w *world.World) error { return c.runRepair(cmd.Context(), w, save) })
	}
	return cmd
}

// repairReport is the JSON output of the repair command.
type repairReport struct {
	editReport
	Problems          []problemReport `json:"problems"`
	RemainingProblems []problemReport `json:"remaining"`
}

func (c *console) runRepair(ctx context.Context, w *world.World, save *saveFlags) error {
	checkResult, err := world.Check(ctx, w, c.newProgress("Checking"))
	if err != nil {
		return err
	}
	problems := checkResult.Problems
	c.printProblems(problems)
	summary, remainingProblems, savedPath := fmt.Sprintf("Found %s.", message.Count(len(problems), "problem")), problems, ""
	var result world.RepairResult
	if save.dryRun {
		c.printf("%s This was a dry run: nothing was saved.", summary)
	} else {
		result, remainingProblems, err = c.repairWorld(ctx, w, save, len(problems) > 0)
	}
	if err != nil {
		return err
	}
	if !save.dryRun && save.outPath != "" || result.BackupNumber != 0 {
		savedPath = w.Path()
	}
	if save.asJSON {
		report := repairReport{newEditReport(summary, result.Stats), newProblemReports(problems), newProblemReports(remainingProblems)}
		report.ChunkCount = result.ChunkCount
		report.setSaveResult(c, savedPath, result.SaveResult)
		err = c.printJSON(report)
	}
	if err == nil && len(remainingProblems) > 0 && !save.dryRun {
		return errAlreadyReported
	}
	return err
}

// repairWorld copies w to --out if that is given, repairs it if needsRepair is true, and returns the remaining
// problems.
func (c *console) repairWorld(ctx context.Context, w *world.World, save *saveFlags, needsRepair bool) (result world.RepairResult, remainingProblems []world.Problem, err error) {
	if save.outPath != "" {
		copyResult, err := c.saveWorld(ctx, w, save)
		if err != nil {
			return result, nil, err
		}
		c.printSaveResult(w.Path(), copyResult)
	}
	if !needsRepair {
		c.printf("Nothing needs repair.")
		return result, nil, nil
	}
	result, err = world.Repair(ctx, w, c.newProgress("Repairing"))
	if err != nil {
		return result, nil, err
	}
	if result.BackupNumber != 0 {
		c.printSaveResult(w.Path(), result.SaveResult)
	}
	checkResult, err := world.Check(ctx, w, c.newProgress("Checking"))
	remainingProblems = checkResult.Problems
	if len(remainingProblems) > 0 {
		c.printf("Terrace cannot mend these:")
		c.printProblems(remainingProblems)
	}
	return result, remainingProblems, err
}
