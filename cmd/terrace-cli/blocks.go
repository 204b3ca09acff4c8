package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world"
)

// blockFlag is a block name or ID, with an optional ":DATA" suffix.
type blockFlag struct {
	text string
	// allowUnknown accepts IDs that the catalog does not define. It is set for flags that search for a block.
	allowUnknown bool
}

func addBlockFlag(cmd *cobra.Command, name, usage string) *blockFlag {
	f := new(blockFlag)
	cmd.Flags().StringVar(&f.text, name, "", usage+": a `NAME` that 'blocks' lists, or an id, with an optional :DATA")
	return f
}

func (f *blockFlag) parseForWorld(w *world.World) (voxel.Cell, error) {
	return f.parseWithCatalog(w.Catalogue())
}

func (f *blockFlag) parseWithCatalog(catalog *voxel.Catalogue) (voxel.Cell, error) {
	index := parse.BlockIndex{Blocks: catalog}
	cell, err := index.ParseBlock(f.text, f.allowUnknown)
	return cell, toBlockUsageError(err, index)
}

// mixFlag is one block or several with weights.
type mixFlag struct{ text string }

func addMixFlag(cmd *cobra.Command, name, usage string) *mixFlag {
	f := new(mixFlag)
	cmd.Flags().StringVar(&f.text, name, "", usage+": a `NAME` that 'blocks' lists or an id, with an optional :DATA; or a mix such as cobblestone=70,gravel=30")
	return f
}

func (f *mixFlag) parseForWorld(w *world.World) (voxel.Mix, error) {
	index := parse.BlockIndex{Blocks: w.Catalogue()}
	mix, err := index.ParseMix(f.text)
	return mix, toBlockUsageError(err, index)
}

// toBlockUsageError adds suggestions to err, which is from a lookup in index and may be nil.
func toBlockUsageError(err error, index parse.BlockIndex) error {
	unknownErr, isUnknown := errors.AsType[*parse.UnknownBlockError](err)
	switch {
	case err == nil:
		return nil
	case !isUnknown:
		return usageError{err}
	case len(unknownErr.Suggestions) > 0:
		return newUsageErrorf("%w; did you mean %s?", err, strings.Join(unknownErr.Suggestions, ", "))
	case index.Items:
		return newUsageErrorf("%w that a player can hold; 'terrace-cli blocks WORLD --items' lists those", err)
	}
	return newUsageErrorf("%w; 'terrace-cli blocks WORLD' lists them", err)
}

func newBlocksCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{Use: "blocks WORLD", Short: "List the blocks of a world's version and mods", Args: requireWorldArg}
	listItems := cmd.Flags().Bool("items", false, "list what a player can hold, with the most that a slot takes")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error {
			catalog := w.Catalogue()
			if *listItems {
				for _, kind := range items.ListKinds(catalog, w.Designs()) {
					c.printf("%-4d %-28s %d", items.LookupBlock(catalog, kind.Item).ID, kind.Name, items.LookupLimits(catalog, kind.Item).MaxStackSize)
				}
				return nil
			}
			for block := range catalog.PlaceableBlocks() {
				c.printf("%-4d %s", block.ID, block.Name)
			}
			return nil
		})
	}
	return cmd
}
