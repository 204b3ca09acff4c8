// Terrace-cli is the command-line interface of Terrace, for scripts. Run it with --help to list its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"terrace/internal/program"
	"terrace/tools"
	"terrace/tools/spec"
)

const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

func main() {
	program.ConfigureGC()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := runMain(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// usageError is an invalid command line that is detected after flag parsing. It results in exitUsage.
type usageError struct{ error }

func newUsageErrorf(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errAlreadyReported makes a command exit with exitFailure without printing another message.
var errAlreadyReported = errors.New("reported")

func runMain(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c := &console{stdout: stdout, stderr: stderr}
	root := newRootCommand(c)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)
	c.endProgress()
	_, isUsageError := errors.AsType[usageError](err)
	_, isRangeError := errors.AsType[*tools.RangeError](err)
	switch {
	case err == nil && c.writeErr == nil:
		return exitSuccess
	case err == nil:
		c.printError("cannot write the result: " + c.writeErr.Error())
	case isUsageError || isRangeError || !c.isCommandStarted:
		c.printError(fmt.Sprintf("%v\nRun '%s --help' for usage.", err, cmd.CommandPath()))
		return exitUsage
	case errors.Is(err, context.Canceled):
		c.printError("stopped; nothing was changed")
	case !errors.Is(err, errAlreadyReported):
		c.printError(err.Error() + suggestRemedy(err, cmd))
	}
	return exitFailure
}

func newRootCommand(c *console) *cobra.Command {
	root := &cobra.Command{
		Use:   "terrace-cli",
		Short: "Inspect, edit and export Survivalcraft worlds",
		Long: `Inspect, edit and export Survivalcraft worlds.

WORLD is a world's folder, a .scworld archive, or a terrain or project file
inside a world's folder. Close the world in the game before you edit it.

Editing commands take a backup and then save in place, unless --out is given.
TERRACE_HOME overrides the folder that holds backups and scratch data.

Exit status: 0 done, 1 failed or problems found, 2 wrong usage.`,
		Version:       program.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return newUsageErrorf("a command is needed, such as: %s info MyWorld.scworld", cmd.Name())
		},
	}
	cobra.EnableCommandSorting = false
	addGroup := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, cmd := range commands {
			cmd.GroupID, cmd.Flags().SortFlags = title, false
			runCommand := cmd.RunE
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				c.isCommandStarted = true
				return runCommand(cmd, args)
			}
			root.AddCommand(cmd)
		}
	}
	addGroup("Looking:", newInfoCommand(c), newRenderCommand(c), newSectionCommand(c), newCountCommand(c), newFindCommand(c), newCircuitCommand(c), newChangesCommand(c), newBlocksCommand(c))
	isBlocksTool := func(t *spec.Tool) bool { return t.ID == "blocks" }
	addGroup("Shaping the land:", newToolCommands(c, func(t *spec.Tool) bool { return !isBlocksTool(t) })...)
	addGroup("Blocks and builds:", append(newToolCommands(c, isBlocksTool), newCopyCommand(c), newShapeCommand(c), newRoomCommand(c), newPasteCommand(c), newScatterCommand(c), newPictureCommand(c), newModelCommand(c), newMusicCommand(c))...)
	addGroup("Things in the world:", newItemsCommand(c), newSignCommand(c), newMemoryCommand(c), newCreaturesCommand(c), newFurnitureCommand(c), newPaletteCommand(c))
	addGroup("Whole worlds:", newCreateWorldCommand(c), newSettingsCommand(c), newGenerateCommand(c), newResetCommand(c), newTrimCommand(c), newExportHeightmapCommand(c), newImportHeightmapCommand(c), newImportCommand(c), newExportCommand(c), newShareCommand(c))
	addGroup("Safety:", newCheckCommand(c), newRepairCommand(c), newBackupsCommand(c), newRestoreCommand(c))
	return root
}

// requireArgs returns a validator for the positional arguments names, of which the last optionalCount may be
// omitted.
func requireArgs(optionalCount int, names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) > len(names) {
			return fmt.Errorf("%q is one argument too many; it may need a flag before it, or a path with spaces may need quotes", args[len(names)])
		}
		if len(args) < len(names)-optionalCount {
			return fmt.Errorf("%s is missing", names[len(args)])
		}
		return nil
	}
}

var requireWorldArg = requireArgs(0, "WORLD")
