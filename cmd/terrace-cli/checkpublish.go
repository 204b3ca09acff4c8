package main

import (
	"context"
	"slices"

	"terrace/tools/publish"
	"terrace/world"
)

// publishReport is the JSON output of check --publish. Its JSON keys are a stable interface.
type publishReport struct {
	OK     bool          `json:"ok"`
	Issues []issueReport `json:"issues"`
}

type issueReport struct {
	Kind      publish.IssueKind `json:"kind"`
	Positions [][3]int          `json:"positions"` // x, y and z
	Message   string            `json:"message"`
}

// fixHints has the command that resolves each kind of issue.
var fixHints = map[publish.IssueKind]string{
	publish.Damage:          "repair WORLD",
	publish.InvalidName:     "settings WORLD --name NAME",
	publish.MissingSpawn:    "settings WORLD --world-spawn X,Z",
	publish.UnsafeSpawn:     "settings WORLD, with --position, --spawn or --world-spawn X,Z",
	publish.DeadPlayer:      "settings WORLD --revive",
	publish.MissingSnapshot: "settings WORLD --update-snapshot",
	publish.StaleSnapshot:   "settings WORLD --update-snapshot",
}

// runPublishCheck prints the issues of w. It returns errAlreadyReported for any issue except open fluid, which the
// game's own caves have too.
func (c *console) runPublishCheck(ctx context.Context, w *world.World, asJSON bool) error {
	issues, err := publish.Check(ctx, w, c.newProgress("Checking"))
	if err != nil {
		return err
	}
	isReady := !slices.ContainsFunc(issues, func(issue publish.Issue) bool { return issue.Kind != publish.OpenFluid })
	if asJSON {
		err = c.printJSON(publishReport{isReady, newIssueReports(issues)})
	} else {
		c.printIssues(issues)
	}
	if err == nil && !isReady {
		return errAlreadyReported
	}
	return err
}

func newIssueReports(issues []publish.Issue) []issueReport {
	reports := []issueReport{}
	for _, issue := range issues {
		reports = append(reports, issueReport{issue.Kind, convertPositions(issue.Positions), issue.Detail.String()})
	}
	return reports
}

func (c *console) printIssues(issues []publish.Issue) {
	if len(issues) == 0 {
		c.printf("Found nothing that would spoil this map.")
	}
	for _, issue := range issues {
		c.printf("%s", issue.Detail)
		if len(issue.Positions) > 0 {
			c.printf("  At: %s", formatPositions(issue.Positions))
		}
		if hint := fixHints[issue.Kind]; hint != "" {
			c.printf("  Fix: terrace-cli %s", hint)
		}
	}
}
