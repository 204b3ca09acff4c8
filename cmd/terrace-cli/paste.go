package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"terrace/exchange"
	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// pasteFlags holds the flags that position, orient and repeat a clip.
type pasteFlags struct {
	placementFlags
	rotation, mirrorAxis *choiceFlag
	skipAir              *bool
	copyCount            *int
	step                 *tupleFlag
}

func addPasteFlags(cmd *cobra.Command) pasteFlags {
	f := pasteFlags{copyCount: new(1)}
	f.addOriginFlag(cmd)
	f.rotation = addChoiceFlag(cmd, "rotate", "degrees clockwise, seen from above", "0", "90", "180", "270")
	f.mirrorAxis = addChoiceFlag(cmd, "mirror", "before rotating: x exchanges east and west, z north and south", "none", "x", "z")
	f.skipAir = cmd.Flags().Bool("skip-air", false, "leave the world as it is where there is only air to paste")
	f.step = addTupleFlag(cmd, "step", "X,Y,Z", "how far each copy is from the one before")
	f.addEditFlags(cmd)
	addIntFlag(cmd, f.copyCount, "copies", "paste it `N` times in a row, a --step apart")
	return f
}

// pasteCopies applies op, repeated as --copies and --step specify.
func (f *pasteFlags) pasteCopies(ctx context.Context, c *console, w *world.World, op tools.Paste) (tools.Result, error) {
	if (*f.copyCount > 1) != (f.step.values != nil) {
		return tools.Result{}, newUsageErrorf("for a row, give both --copies, of 2 or more, and --step X,Y,Z")
	}
	var step voxel.BlockPos
	if f.step.values != nil {
		step = f.step.toBlockPos()
	}
	op, err := op.Repeat(*f.copyCount, step)
	if err != nil {
		return tools.Result{}, err
	}
	return op.Apply(ctx, w, f.buildOptions(c))
}

func (f *pasteFlags) buildOperation(clip tools.Clip) tools.Paste {
	rotation := f.rotation.index()
	if f.mirrorAxis.value != "none" {
		clip = clip.Mirror()
	}
	if f.mirrorAxis.value == "z" {
		rotation += 2
	}
	op := f.placeClip(clip, rotation)
	op.SkipAir = *f.skipAir
	return op
}

func newPasteCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "paste WORLD FILE --at X,Z|X,Y,Z",
		Short: "Paste a Minecraft build, or a part of a Minecraft world",
		Long: `Paste a Minecraft build: a .schem, .schematic, .litematic, .nbt or .mcstructure file,
or a zip archive with one in it. FILE may also be a Minecraft world, as for import;
then give the --area to take from it.

With --at X,Z it is seated: its door is level with the ground, it gets a foundation,
and the ground is blended around it. With --at X,Y,Z its blocks go exactly there.

Add --dry-run to see first what would be substituted or cut off.`,
		Example: "  terrace-cli paste MyWorld.scworld cottage.schem --at 10,-20 --rotate 90",
		Args:    requireArgs(0, "WORLD", "FILE"),
	}
	f, area := addPasteFlags(cmd), addAreaFlag(cmd)
	cmd.Flag("area").Usage = "the part of a Minecraft world to take: two corners in blocks, both included"
	heights := addTupleFlag(cmd, "heights", "Y1,Y2", "its lowest and highest layer, in Minecraft (default: all that stands on the lowest ground)")
	readClip := func(path string, target *world.World) (tools.Clip, message.Report, error) {
		switch isWorld := minecraft.IsWorld(path); {
		case isWorld && area.Empty():
			return tools.Clip{}, message.Report{}, newUsageErrorf("%s is a whole Minecraft world; give the --area to take from it, or use import", path)
		case !isWorld && (!area.Empty() || heights.values != nil):
			return tools.Clip{}, message.Report{}, newUsageErrorf("--area and --heights apply only to a Minecraft world, and %s is none", path)
		case !isWorld:
			return exchange.ReadClip(path, target)
		case f.save.outPath != "" && exchange.PathsOverlap(path, f.save.outPath):
			return tools.Clip{}, message.Report{}, newOverlapError(f.save.outPath)
		}
		source, err := exchange.OpenMinecraft(cmd.Context(), path)
		if err != nil {
			return tools.Clip{}, message.Report{}, err
		}
		clip, report, err := source.Copy(cmd.Context(), target, area.Area, heights.toRange(), c.newProgress("Copying"))
		return clip, report, errors.Join(err, source.Close())
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.runTerrainEdit(cmd, args[0], f.save, func(w *world.World) (tools.Result, error) {
			clip, report, err := readClip(args[1], w)
			if err != nil {
				return tools.Result{}, err
			}
			c.printReport(report)
			return f.pasteCopies(cmd.Context(), c, w, f.buildOperation(clip))
		})
	}
	return cmd
}

func newCopyCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "copy WORLD --area A --at X,Z|X,Y,Z",
		Short: "Copy or move an area, within a world or from another",
		Long: `Copy an area to another place in WORLD, with the contents of its chests, the
text of its signs, its circuits and its furniture. With --from the area is in
another world.

With --at X,Z it is seated on the ground, as with paste. With --at X,Y,Z its blocks
go exactly there. A move leaves ground like that around it, not a pit.

With --only builds the natural ground, water and plants stay behind, and the builds
get a foundation where they land. To keep them at their height, give --heights, and
the lower of the two in --at.`,
		Example: "  terrace-cli copy New.scworld --from Old.scworld --area 0,0,20,15 --at 100,100",
		Args:    requireWorldArg,
	}
	area := addAreaFlag(cmd)
	markAreaRequired(cmd)
	heights := addTupleFlag(cmd, "heights", "Y1,Y2", "the lowest and highest layer (default: all that stands on the lowest ground)")
	sourcePath := cmd.Flags().String("from", "", "copy from this other `WORLD`")
	shouldMove := cmd.Flags().Bool("cut", false, "move it, with the animals and players in it: all of it, or nothing")
	cmd.MarkFlagsMutuallyExclusive("from", "cut")
	contentFilter := addChoiceFlag(cmd, "only", "what to take; --at is the corner of the whole box either way", "all", "builds")
	f := addPasteFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *shouldMove && (*f.copyCount != 1 || f.step.values != nil) {
			return newUsageErrorf("--cut moves one thing, so it cannot have --copies or --step")
		}
		ctx := cmd.Context()
		selection, err := tools.SelectArea(area.Area)
		if err != nil {
			return err
		}
		var op tools.Paste
		copyClip := func(w *world.World) error {
			source := f.unsaved.selectSource(c, w)
			region := tools.Region{Selection: selection, Heights: heights.toRange(), BuildsOnly: contentFilter.value == "builds"}
			clip, err := region.Copy(ctx, w, source, c.newProgress("Copying"))
			if op = f.buildOperation(clip); err != nil || op.IsSeated || !region.BuildsOnly {
				return err
			}
			boxHeights := tools.Range{Low: clip.BaseY}
			if region.Heights == nil {
				boxHeights, err = tools.FindOccupiedHeights(ctx, source, selection)
			}
			c.printWarnings(fmt.Sprintf("The box starts at height %d, and the land around the builds lies at %d.", boxHeights.Low, clip.BaseY+clip.GroundLevel()))
			op.Position.Y -= boxHeights.Low - clip.BaseY // clip.BaseY is lower if the build extends below the selected box
			return err
		}
		return c.runTerrainEdit(cmd, args[0], f.save, func(w *world.World) (result tools.Result, err error) {
			if *sourcePath != "" {
				err = c.withWorld(ctx, *sourcePath, true, copyClip)
			} else {
				err = copyClip(w)
			}
			switch {
			case err != nil:
				return result, err
			case *shouldMove:
				return op.Move(ctx, w, f.buildOptions(c))
			}
			return f.pasteCopies(ctx, c, w, op)
		})
	}
	return cmd
}
