package main

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"terrace/exchange"
	"terrace/internal/disk"
	"terrace/render/scene"
	"terrace/world"
)

// modelFormat is the --format value of the glTF export, the only one that does not target Minecraft.
const modelFormat = "glb"

func (f *exportFlags) validateModelFlags(cmd *cobra.Command) error {
	invalidFlags, reason := []string{"textures"}, "applies only to"
	if f.format.value == modelFormat {
		invalidFlags, reason = []string{"y-offset", "mapping", exchange.VersionChoice.Key}, "does not apply to"
	}
	if i := slices.IndexFunc(invalidFlags, cmd.Flags().Changed); i >= 0 {
		return newUsageErrorf("--%s %s --format %s", invalidFlags[i], reason, modelFormat)
	}
	if f.format.value != modelFormat || f.dryRun {
		return nil
	}
	return disk.CheckOutputFile(f.outPath, f.request.Overwrite)
}

func (f *exportFlags) exportModel(ctx context.Context, c *console, w *world.World) error {
	selection, err := f.area.resolveSelection(w)
	if err != nil {
		return err
	}
	atlas, err := f.textures.loadAtlas(c, w)
	if err != nil {
		return err
	}
	model, err := scene.NewExport(ctx, f.unsaved.selectSource(c, w), selection, f.heights.toRange())
	if err != nil {
		return fmt.Errorf("%w (with --area, --heights or --unsaved)", err)
	}
	if f.dryRun {
		c.printf("Would export a model of %d faces. Nothing was written.", model.FaceCount())
	} else {
		writeModel := func(dst io.Writer) error { return model.Write(dst, w.Info().Name, atlas) }
		if err := disk.WriteOutputFile(f.outPath, f.request.Overwrite, writeModel); err != nil {
			return err
		}
		c.printf("Exported a model of %d faces to %s.", model.FaceCount(), f.outPath)
	}
	c.printNotes(model.Notes...)
	return nil
}
