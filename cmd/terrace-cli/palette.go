package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"terrace/tools/entities"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world"
)

// paintReport is one row of the JSON list. Its keys are a stable interface.
type paintReport struct {
	Index int    `json:"index"`
	Color string `json:"colour"`
	Name  string `json:"name"`
}

func newPaletteCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "palette WORLD", Short: "Show or change the 16 paint colours", Args: requireWorldArg,
		Long:    "List the world's 16 paint colours. With --index, change one, and so everything that is painted with it.",
		Example: `  terrace-cli palette MyWorld.scworld --index 11 --colour ff8000 --name Orange`,
	}
	paintIndex := 0
	addIntFlag(cmd, &paintIndex, "index", "the `NUMBER` of the colour to change, from 0 to 15")
	colorText := cmd.Flags().String("colour", "", "its new colour, as `RRGGBB`")
	name := cmd.Flags().String("name", "", "its new `NAME`; an empty one is the game's")
	save, isSet := addSaveFlags(cmd), cmd.Flags().Changed
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		color, isColorValid := parse.ParseHexColor(*colorText)
		switch nameErr := entities.ValidatePaintName(*name); {
		case isSet("index") != (isSet("colour") || isSet("name")):
			return newUsageErrorf("to change a colour, give --index and --colour or --name")
		case !isSet("index") && hasWriteFlag(cmd):
			return newUsageErrorf("--out, --force and --dry-run apply only with --index")
		case !isSet("index"):
			return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error { return c.printPalette(w, save.asJSON) })
		case paintIndex < 0 || paintIndex >= len(voxel.Palette{}):
			return newUsageErrorf("--index must be from 0 to 15")
		case isSet("colour") && !isColorValid:
			return newUsageErrorf("--colour must be six hexadecimal digits, such as cc0000 for red")
		case nameErr != nil:
			return usageError{nameErr}
		}
		return c.runEdit(cmd, args[0], save, func(w *world.World) (func() editReport, error) {
			colors, names := w.Palette(), w.GameState().GetPaintNames()
			if isSet("colour") {
				colors[paintIndex] = color
			}
			if isSet("name") {
				names[paintIndex] = *name
			}
			result, err := entities.ChangePaletteAndNames(w, colors, names)
			return c.newProjectReporter("Changed the palette.", result), err
		})
	}
	return cmd
}

func (c *console) printPalette(w *world.World, asJSON bool) error {
	var reports []paintReport
	names := w.GameState().GetPaintNames()
	for i, color := range w.Palette() {
		reports = append(reports, paintReport{i, parse.FormatHexColor(color), cmp.Or(names[i], items.PaintLabels[i])})
	}
	if asJSON {
		return c.printJSON(reports)
	}
	for _, report := range reports {
		c.printf("%2d  %s  %s", report.Index, report.Color, report.Name)
	}
	return nil
}
