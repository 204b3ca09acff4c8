package main

import (
	"slices"

	"github.com/spf13/cobra"

	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
)

func newMemoryCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "memory WORLD --at X,Y,Z", Short: "Show or change a memory bank or a truth table", Args: requireWorldArg,
		Long:    "Show the hexadecimal digits of a memory bank or a truth table, 16 to a line. With --digits or --file, replace them; those that are not given become 0.",
		Example: "  terrace-cli memory MyWorld.scworld --at 10,68,-1 --digits 0FF0",
	}
	position := addTupleFlag(cmd, "at", "X,Y,Z", "the position of the block")
	digitText := cmd.Flags().String("digits", "", "its new digits, as `TEXT`")
	digitPath := cmd.Flags().String("file", "", "a text `FILE` with its new digits")
	markFlagsRequired(cmd, "at")
	save, isSet := addSaveFlags(cmd), cmd.Flags().Changed
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		pos, isChange := position.toBlockPos(), isSet("digits") || isSet("file")
		switch {
		case isSet("digits") && isSet("file"):
			return newUsageErrorf("give --digits or --file, not both")
		case !isChange && (hasWriteFlag(cmd) || isSet("json")):
			return newUsageErrorf("--out, --force, --dry-run and --json apply only with --digits or --file")
		case !isChange:
			return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error { return c.printMemory(w, pos) })
		}
		return c.runEdit(cmd, args[0], save, func(w *world.World) (func() editReport, error) {
			levels, err := entities.ReadMemory(w, pos)
			if err != nil {
				return nil, err
			}
			if isSet("file") {
				levels, err = entities.ReadDigitFile(*digitPath, len(levels))
			} else if levels, err = entities.ParseDigits(*digitText, len(levels)); err != nil {
				err = newUsageErrorf("--digits: %v", err)
			}
			if err != nil {
				return nil, err
			}
			result, err := entities.ChangeMemory(w, pos, levels)
			return c.newProjectReporter("Changed the digits.", result), err
		})
	}
	return cmd
}

func (c *console) printMemory(w *world.World, pos voxel.BlockPos) error {
	const digitsPerLine = 16
	levels, err := entities.ReadMemory(w, pos)
	for lineLevels := range slices.Chunk(levels, digitsPerLine) {
		c.printf("%s", entities.FormatDigits(lineLevels))
	}
	return err
}
