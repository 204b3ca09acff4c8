package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"terrace/tools/parse"
	"terrace/tools/search"
	"terrace/voxel"
	"terrace/world"
	"terrace/worldgen/features"
)

// findFlags holds the flags of the find command.
type findFlags struct {
	block              *blockFlag
	signText, itemName string
	findsCaves         bool
	origin             string
	area               *areaFlag
	unsaved            unsavedFlag
	maxResultCount     int
}

func newFindCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "find WORLD --block NAME | --cave | --sign TEXT | --item NAME", Short: "Find a block, a cave, a sign's text or an item", Args: requireWorldArg,
		Long: `Print the X,Y,Z of a block (the highest in each column), of cave mouths, of signs,
or of the containers and players that hold an item.
Blocks and caves come nearest first: to --near, or else to the middle of the area.

With --near and --unsaved predict and no --area, unsaved land is searched up to
512 blocks away, and on to 2,048 until something is found.`,
		Example: "  terrace-cli find MyWorld.scworld --block diamond_ore --near player --unsaved predict --limit 5",
	}
	f := &findFlags{block: addBlockFlag(cmd, "block", "the block to find"), maxResultCount: 100}
	f.block.allowUnknown = true
	cmd.Flags().BoolVar(&f.findsCaves, "cave", false, "find the mouths of the game's caves")
	cmd.Flags().StringVar(&f.signText, "sign", "", "find signs with this `TEXT`, in any letter case")
	cmd.Flags().StringVar(&f.itemName, "item", "", "find containers and players with an item that has this `TEXT` in its name")
	cmd.Flags().StringVar(&f.origin, "near", "", "search from a `PLACE`, X,Z or 'player', and say how far and which way each find is")
	f.area, f.unsaved = addAreaFlag(cmd), addUnsavedFlag(cmd, "skip")
	addIntFlag(cmd, &f.maxResultCount, "limit", "list at most `N` blocks or caves").maxValue = math.MaxUint16
	cmd.MarkFlagsOneRequired("block", "cave", "sign", "item")
	cmd.MarkFlagsMutuallyExclusive("block", "cave", "sign", "item")
	cmd.MarkFlagsMutuallyExclusive("near", "sign", "item")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error {
			if cmd.Flags().Changed("sign") {
				f.printSigns(c, w)
				return nil
			}
			if cmd.Flags().Changed("item") {
				f.printItemMatches(c, w)
				return nil
			}
			return f.printNearest(cmd, c, w)
		})
	}
	return cmd
}

func (f *findFlags) printSigns(c *console, w *world.World) {
	for _, sign := range search.FindSigns(w, f.signText) {
		if f.area.includes(sign.Pos.Column()) {
			c.printf("%-18s %s", fmt.Sprint(sign.Pos), sign.Text)
		}
	}
}

func (f *findFlags) printItemMatches(c *console, w *world.World) {
	for _, match := range search.FindItems(w, nil, f.itemName) {
		if f.area.includes(match.Pos.Column()) {
			c.printf("%-18s %s × %d in %s", fmt.Sprint(match.Pos), match.Kind.Name, match.Count, formatOwnerName(w, match.Inventory))
		}
	}
}

func (f *findFlags) printNearest(cmd *cobra.Command, c *console, w *world.World) error {
	hasOrigin := cmd.Flags().Changed("near")
	query, err := f.buildQuery(w, hasOrigin)
	if err != nil {
		return err
	}
	if query.IncludePredicted {
		c.warnOfInexactPrediction(w)
	}
	matches, err := search.FindNearest(cmd.Context(), w, query, c.newProgress("Searching"))
	for _, result := range matches {
		if hasOrigin {
			c.printf("%-18s %s", result.Pos, search.FormatBearing(query.Origin, result.Pos.Column()))
		} else {
			c.printf("%v", result.Pos)
		}
	}
	if err == nil && hasOrigin && f.maxResultCount > 0 {
		printSearchHints(c, query, len(matches))
	}
	return err
}

func printSearchHints(c *console, query search.Query, matchCount int) {
	if matchCount == 0 {
		c.printWarnings("Nothing was found.")
	}
	switch {
	case !query.Caves && !features.CanGenerate(query.Blocks[0]) && matchCount == 0:
		c.printWarnings("Only players place that block. If you meant an ore, its name ends in _ore.")
	case !query.IncludePredicted && (query.Caves || features.CanGenerate(query.Blocks[0])):
		c.printWarnings("Only the saved land was searched. With --unsaved predict, the rest is too.")
	}
}

func (f *findFlags) buildQuery(w *world.World, hasOrigin bool) (search.Query, error) {
	q := search.Query{Caves: f.findsCaves, Bounds: f.area.Area, IncludePredicted: f.unsaved.isPredict(), Limit: f.maxResultCount}
	if !f.findsCaves {
		cell, err := f.block.parseForWorld(w)
		if err != nil {
			return q, err
		}
		q.Blocks = []voxel.ID{cell.ID()}
	}
	if err := f.area.validate(); err != nil {
		return q, err
	}
	var err error
	if hasOrigin {
		q.Origin, err = parseSearchOrigin(w, f.origin)
		return q, err
	}
	q.Bounds, err = f.area.resolveBounds(w)
	q.Origin = q.Bounds.Center()
	if err == nil && q.IncludePredicted {
		err = (&areaFlag{q.Bounds}).validate()
	}
	return q, err
}

func parseSearchOrigin(w *world.World, text string) (voxel.ColumnPos, error) {
	if !strings.EqualFold(text, "player") {
		position, err := parse.ParsePosition(text)
		if err != nil {
			return voxel.ColumnPos{}, newUsageErrorf("--near must be X,Z or 'player', not %q", text)
		}
		return position.Column(), nil
	}
	info := w.Info()
	if markers := slices.Concat(info.Players, info.Spawns); len(markers) > 0 {
		return markers[0].Cell().Column(), nil
	}
	return voxel.ColumnPos{}, errors.New("the world has no player and no spawn point yet; give a place with --near X,Z")
}
