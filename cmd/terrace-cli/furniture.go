package main

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"terrace/exchange/scfpack"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel/furniture"
	"terrace/world"
	"terrace/world/storage"
)

// designReport is one row of the JSON list. Its keys are a stable interface.
type designReport struct {
	Index       int    `json:"index"`
	Name        string `json:"name"`
	Resolution  int    `json:"resolution"`
	Interaction string `json:"interaction"`
	// LinkedIndex is nil if the design has no next state.
	LinkedIndex *int   `json:"linked"`
	EmitsLight  bool   `json:"light"`
	UseCount    int    `json:"uses"`
	SetName     string `json:"set"`
}

func newFurnitureCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "furniture WORLD", Short: "List, import or export furniture designs", Args: requireWorldArg,
		Long: `List the world's furniture designs. With --import, add those of a .scfpack file
that the world lacks. With --export, write them all to one.`,
		Example: `  terrace-cli furniture MyWorld.scworld --import kitchen.scfpack`,
	}
	importPath := cmd.Flags().String("import", "", "add the designs of this `PACK`")
	exportPath := cmd.Flags().String("export", "", "write the designs to this `PACK`")
	cmd.MarkFlagsMutuallyExclusive("import", "export")
	save, isSet := addSaveFlags(cmd), cmd.Flags().Changed
	cmd.Flags().Lookup("force").Usage = "let --out or --export overwrite what exists"
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case (isSet("import") || isSet("export")) && *importPath+*exportPath == "":
			return newUsageErrorf("the path of the pack is empty")
		case isSet("import"):
			return c.runEdit(cmd, args[0], save, func(w *world.World) (func() editReport, error) { return c.importPack(cmd.Context(), w, *importPath) })
		case isSet("out") || isSet("dry-run") || isSet("force") && !isSet("export"):
			return newUsageErrorf("--out and --dry-run apply only with --import, and --force with --import or --export")
		}
		return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error {
			if !isSet("export") {
				return c.printDesigns(w, save.asJSON)
			}
			return c.exportPack(w, *exportPath, save)
		})
	}
	return cmd
}

func (c *console) importPack(ctx context.Context, w *world.World, path string) (func() editReport, error) {
	designs, err := scfpack.ReadFile(path)
	if err != nil {
		return nil, err
	}
	result, err := tools.ImportDesigns(ctx, w, designs, scfpack.GetName(path))
	return c.newProjectReporter(result.FormatSummary().String(), result.CommitResult), err
}

// exportPack writes the designs of w to path. With --json it also lists them.
func (c *console) exportPack(w *world.World, path string, flags *saveFlags) error {
	if storage.WouldOverwriteWorld(w.Path(), path) {
		return newUsageErrorf("--export %s would overwrite a part of the world; choose another path", path)
	}
	notes, err := scfpack.WriteFile(path, flags.force, w.Designs())
	if err != nil {
		return err
	}
	c.printNotes(notes...)
	if flags.asJSON {
		return c.printDesigns(w, true)
	}
	c.printf("Saved %s.", path)
	return nil
}

func (c *console) printDesigns(w *world.World, asJSON bool) error {
	doc := w.GameState().Document
	designs, setNames, reports := doc.Designs(), doc.GetDesignSetNames(), []designReport{}
	for _, index := range slices.Sorted(maps.Keys(designs)) {
		design := designs[index]
		report := designReport{index, design.Name, design.Resolution, design.Interaction, nil, furniture.EmitsLight(design), doc.GetDesignUseCount(index), setNames[index]}
		if _, isLinked := designs[design.Linked]; isLinked {
			report.LinkedIndex = &design.Linked
		}
		reports = append(reports, report)
	}
	if asJSON {
		return c.printJSON(reports)
	}
	for _, report := range reports {
		c.printf("%4d  %-20s  size %2d  %5d placed%s", report.Index, report.Name, report.Resolution, report.UseCount, report.formatBehavior())
	}
	c.printf("%s.", message.Count(len(reports), "design"))
	return nil
}

// formatBehavior returns the columns for the light, the interaction and the link, omitting those that r lacks.
func (r designReport) formatBehavior() (text string) {
	if r.EmitsLight {
		text += "  light"
	}
	if r.Interaction != furniture.NoInteraction {
		text += "  " + r.Interaction
	}
	if r.LinkedIndex != nil {
		text += " -> " + strconv.Itoa(*r.LinkedIndex)
	}
	return text
}
