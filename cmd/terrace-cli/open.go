package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"terrace/tools"
	"terrace/world"
	"terrace/world/storage"
)

// withWorld opens the world at path, prints its notices, calls fn, and closes the world.
func (c *console) withWorld(ctx context.Context, path string, readOnly bool, fn func(*world.World) error) error {
	w, err := world.OpenContext(ctx, path, world.Options{ReadOnly: readOnly, Progress: c.newProgress("Opening")})
	if err != nil {
		return err
	}
	c.printNotes(w.Notices()...)
	return errors.Join(fn(w), w.Close())
}

// withWorldForExport is withWorld for a read-only command that writes to outPath. It rejects an outPath that
// belongs to the world.
func (c *console) withWorldForExport(cmd *cobra.Command, path, outPath string, fn func(*world.World) error) error {
	return c.withWorld(cmd.Context(), path, true, func(w *world.World) error {
		if storage.WouldOverwriteWorld(w.Path(), outPath) {
			return newUsageErrorf("--out %s would overwrite a part of the world; choose another place", outPath)
		}
		return fn(w)
	})
}

// withSelection is withWorld for a read-only command that also needs the selection of area.
func (c *console) withSelection(cmd *cobra.Command, path string, area *areaFlag, fn func(*world.World, tools.Selection) error) error {
	return c.withWorld(cmd.Context(), path, true, func(w *world.World) error {
		selection, err := area.resolveSelection(w)
		if err != nil {
			return err
		}
		return fn(w, selection)
	})
}
