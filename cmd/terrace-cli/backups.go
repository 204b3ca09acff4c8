package main

import (
	"strconv"
	"time"

	"terrace/world/storage"

	"github.com/spf13/cobra"
)

// backupReport is one element of the JSON output of the backups command. Its JSON keys are a stable interface.
type backupReport struct {
	Number         int       `json:"number"`
	Time           time.Time `json:"time"`
	Summary        string    `json:"summary"`
	IsExact        bool      `json:"exact"`
	Size           int64     `json:"bytes"`
	IsChangedSince bool      `json:"changedSince"`
}

func newBackupsCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "backups WORLD",
		Short: "List a world's backups",
		Long:  "List a world's backups, newest first. Each holds the world as it was just before the change that it names.",
		Args:  requireWorldArg,
	}
	asJSON := cmd.Flags().Bool("json", false, "print JSON, for scripts")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		backups, notices, err := storage.ListBackups(args[0])
		c.printNotes(notices...)
		switch {
		case err != nil:
			return err
		case *asJSON:
			reports := []backupReport{}
			for _, b := range backups {
				reports = append(reports, backupReport(b))
			}
			return c.printJSON(reports)
		case len(backups)+len(notices) == 0:
			c.printWarnings("This world has no backups yet. Terrace takes one at each save.")
		}
		for _, b := range backups {
			suffix := ""
			if b.Conflict() != nil {
				suffix = "  [the world has been played or changed since]"
			}
			c.printf("%-4d %s  before: %s%s", b.Number, b.Time.Local().Format(time.DateTime), b.Summary, suffix)
		}
		return nil
	}
	return cmd
}

func newRestoreCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "restore WORLD [BACKUP]",
		Short: "Take a world back to a backup",
		Long: `Take a world back to a backup: the latest, or one whose number 'backups' shows.

A restore takes a backup too, so running it again undoes it.`,
		Args: requireArgs(1, "WORLD", "BACKUP"),
	}
	force := cmd.Flags().Bool("force", false, "restore even if the world has been played or changed since the backup")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		backupNumber := 0
		if len(args) > 1 {
			var err error
			if backupNumber, err = strconv.Atoi(args[1]); err != nil || backupNumber < 1 {
				return newUsageErrorf("BACKUP must be a number that 'terrace-cli backups' shows, not %q", args[1])
			}
		}
		saveResult, err := storage.Restore(cmd.Context(), args[0], backupNumber, *force)
		c.printNotes(saveResult.Notes...)
		if err != nil {
			return err
		}
		c.printf("Restored %s.", args[0])
		if saveResult.BackupNumber != 0 {
			c.printf("To undo this, restore backup %d.", saveResult.BackupNumber)
		}
		return nil
	}
	return cmd
}
