package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/world"
	"terrace/world/storage"
)

// saveFlags holds the flags common to all editing commands.
type saveFlags struct {
	outPath               string
	dryRun, force, asJSON bool
	// noChangeHint is printed if the command changes nothing and produces no notes.
	noChangeHint string
}

func addSaveFlags(cmd *cobra.Command) *saveFlags {
	f := new(saveFlags)
	cmd.Flags().StringVar(&f.outPath, "out", "", "write the edited world to `PATH` and leave the original alone; a name ending in .scworld or .zip gives an archive, and one with no extension a folder")
	cmd.Flags().BoolVar(&f.force, "force", false, "let --out overwrite what exists")
	cmd.Flags().BoolVar(&f.dryRun, "dry-run", false, "only report what would change")
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print what changed as JSON, for scripts")
	return f
}

// hasWriteFlag reports whether --out, --force or --dry-run is set. A command that only lists something rejects them.
func hasWriteFlag(cmd *cobra.Command) bool {
	return slices.ContainsFunc([]string{"out", "force", "dry-run"}, cmd.Flags().Changed)
}

func (f *saveFlags) validate(cmd *cobra.Command) error {
	if cmd.Flags().Changed("out") && f.outPath == "" {
		return newUsageErrorf("--out is empty") // an empty --out is probably an unset shell variable, so do not overwrite the source world
	}
	if f.outPath == "" {
		return nil
	}
	return checkWorldTarget(f.outPath, f.force)
}

// checkWorldTarget returns an error if a world cannot be saved at path. Commands call it before doing any work.
func checkWorldTarget(path string, force bool) error {
	if err := storage.CheckTargetName(path); err != nil {
		return usageError{err}
	}
	if force {
		return nil
	}
	return storage.CheckTargetFree(path)
}

// runTerrainEdit is runEdit for an edit that returns a tools.Result.
func (c *console) runTerrainEdit(cmd *cobra.Command, path string, f *saveFlags, apply func(*world.World) (tools.Result, error)) error {
	return c.runEdit(cmd, path, f, func(w *world.World) (func() editReport, error) {
		hasSavedChunks := len(w.Chunks()) > 0
		result, err := apply(w)
		return func() editReport {
			if hasSavedChunks && result.CreatedChunkCount > 0 && result.CreatedChunkCount == result.ChunkCount && cmd.Name() != "generate" {
				c.printWarnings("The game had saved none of that land. If you meant another place, 'terrace-cli info' shows where the player is.")
			}
			c.printf("%s", result.Summary())
			c.printNotes(result.Notes()...)
			if result.ChunkCount+len(result.Notes()) == 0 && f.noChangeHint != "" && !hasMask(cmd) {
				c.printWarnings(f.noChangeHint)
			}
			if result.CreatedChunkCount > 0 {
				c.warnOfUntrustedPrediction(w)
			}
			if caveat := w.Prediction().Caveat(); result.CreatedChunkCount > 0 && !caveat.IsEmpty() {
				c.printWarnings(fmt.Sprintf("Created %s that the game had not saved. %s", message.Count(result.CreatedChunkCount, "chunk"), caveat))
			}
			return newResultReport(result)
		}, err
	})
}

// runEdit opens the world at path, calls edit, and saves according to f. It calls the report function that edit
// returns only after the save has succeeded.
func (c *console) runEdit(cmd *cobra.Command, path string, f *saveFlags, edit func(*world.World) (report func() editReport, err error)) error {
	if err := f.validate(cmd); err != nil {
		return err
	}
	ctx := cmd.Context()
	c.asJSON = f.asJSON
	return c.withWorld(ctx, path, f.dryRun, func(w *world.World) error {
		if f.outPath == "" && !f.dryRun && !w.ReadOnlyReason().IsEmpty() {
			_, err := w.Save(ctx, nil) // returns w.ReadOnlyReason as an error, before edit runs
			return err
		}
		printReport, err := edit(w)
		if err != nil {
			return err
		}
		saveResult, err := c.saveWorld(ctx, w, f)
		if err != nil {
			return err
		}
		report, savedPath := printReport(), ""
		switch {
		case f.dryRun:
			c.printf("This was a dry run: nothing was saved.")
		case f.outPath != "" || saveResult.BackupNumber != 0:
			savedPath = w.Path()
			c.printSaveResult(savedPath, saveResult)
		}
		if !f.asJSON {
			return nil
		}
		report.setSaveResult(c, savedPath, saveResult)
		return c.printJSON(report)
	})
}

func (c *console) saveWorld(ctx context.Context, w *world.World, f *saveFlags) (storage.SaveResult, error) {
	switch {
	case f.dryRun:
		return storage.SaveResult{}, nil
	case f.outPath != "":
		return w.SaveAs(ctx, f.outPath, f.force, c.newProgress("Saving"))
	}
	return w.Save(ctx, c.newProgress("Saving"))
}

func (c *console) printSaveResult(path string, saveResult storage.SaveResult) {
	if saveResult.BackupNumber == 0 {
		c.printf("Saved %s.", path)
	} else {
		c.printf("Saved %s. 'terrace-cli restore' with backup %d takes it back.", path, saveResult.BackupNumber)
	}
	c.printNotes(saveResult.Notes...)
}

// newProjectReporter returns the report function for an edit that changes only the project file.
func (c *console) newProjectReporter(summary string, result world.CommitResult) func() editReport {
	return func() editReport {
		report := newProjectReport(summary, result)
		c.printf("%s", report.Summary)
		c.printNotes(result.Notes...)
		return report
	}
}
