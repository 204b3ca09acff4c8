package main

import (
	"github.com/spf13/cobra"

	"terrace/tools/entities"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/world"
)

func newSignCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "sign WORLD --at X,Y,Z", Short: "Show or change the text of a sign", Args: requireWorldArg,
		Long:    "Show the four lines of a sign, each with its colour. With --line, change one.",
		Example: `  terrace-cli sign MyWorld.scworld --at 10,68,-1 --line 1 --text "Keep out" --colour cc0000`,
	}
	position, lineNumber := addTupleFlag(cmd, "at", "X,Y,Z", "the place of the sign"), 0
	addIntFlag(cmd, &lineNumber, "line", "the `NUMBER` of the line to change, from 1 to 4")
	text, color := cmd.Flags().String("text", "", "its new `TEXT`"), cmd.Flags().String("colour", "", "its new colour, as `RRGGBB`")
	markFlagsRequired(cmd, "at")
	save, isSet := addSaveFlags(cmd), cmd.Flags().Changed
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		rgb, isColorValid := parse.ParseHexColor(*color)
		switch {
		case isSet("line") != (isSet("text") || isSet("colour")):
			return newUsageErrorf("to change a sign, give --line and --text or --colour")
		case !isSet("line") && (hasWriteFlag(cmd) || isSet("json")):
			return newUsageErrorf("--out, --force, --dry-run and --json apply only when a --line is changed")
		case !isSet("line"):
			return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error { return c.printSign(w, position.toBlockPos()) })
		case lineNumber < 1 || lineNumber > len(entities.SignText{}):
			return newUsageErrorf("--line must be from 1 to 4")
		case isSet("colour") && !isColorValid:
			return newUsageErrorf("--colour must be six hexadecimal digits, such as cc0000 for red")
		}
		return c.runEdit(cmd, args[0], save, func(w *world.World) (func() editReport, error) {
			lines, err := entities.ReadSign(w, position.toBlockPos())
			if err != nil {
				return nil, err
			}
			if isSet("text") {
				lines[lineNumber-1].Text = *text
			}
			if isSet("colour") {
				lines[lineNumber-1].Color = rgb
			}
			result, err := entities.ChangeSign(w, position.toBlockPos(), lines)
			return c.newProjectReporter("Changed the sign.", result), err
		})
	}
	return cmd
}

func (c *console) printSign(w *world.World, pos voxel.BlockPos) error {
	lines, err := entities.ReadSign(w, pos)
	if err != nil {
		return err
	}
	for i, line := range lines {
		c.printf("%d  %s  %q", i+1, parse.FormatHexColor(line.Color), line.Text)
	}
	return nil
}
