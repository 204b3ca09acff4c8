package main

import (
	"strings"

	"github.com/spf13/cobra"

	"terrace/tools"
	"terrace/tools/parse"
	"terrace/tools/rooms"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

func newShapeCommand(c *console) *cobra.Command {
	shapeNames := strings.Join(cellset.SolidNames(), "|")
	cmd := &cobra.Command{
		Use:   "shape WORLD " + shapeNames + " --area A --heights Y1,Y2 --block NAME",
		Short: "Build a box, sphere, cylinder, cone or pyramid",
		Long: `Build a shape that just fits the box given by --area and --heights. With
--block air it carves the shape out. A hollow one is a shell, one block thick,
and leaves its inside as it is.`,
		Example: "  terrace-cli shape MyWorld.scworld sphere --area 0,0,20,20 --heights 70,90 --block glass --hollow",
		Args:    requireArgs(0, "WORLD", "SHAPE"),
	}
	isHollow := cmd.Flags().Bool("hollow", false, "make only its shell")
	buildInBox := addBoxFlags(c, cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		shapeIndex, err := parse.ParseChoice(args[1], cellset.SolidNames())
		if err != nil {
			return newUsageErrorf("there is no shape %q: %w", args[1], err)
		}
		return buildInBox(args[0], func(box cellset.Box, mix voxel.Mix) (tools.Construction, error) {
			return tools.Construction{Steps: []tools.PlaceBlocks{{Cells: cellset.Solid(shapeIndex).Rasterize(box, *isHollow), Block: mix}}}, nil
		})
	}
	return cmd
}

func newRoomCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "room WORLD --area A --heights Y1,Y2 --block NAME",
		Short:   "Build a room: floor, walls and ceiling, with air inside",
		Long:    "Build a room. The faces of the box given by --area and --heights are its floor,\nwalls and ceiling, and its inside becomes air.",
		Example: "  terrace-cli room MyWorld.scworld --area 0,0,10,8 --heights 40,45 --block cobblestone=70,stone_brick=30",
		Args:    requireWorldArg,
	}
	buildInBox := addBoxFlags(c, cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return buildInBox(args[0], func(box cellset.Box, mix voxel.Mix) (tools.Construction, error) {
			layout, err := rooms.PlanClosedRoom(box)
			if err != nil {
				return tools.Construction{}, usageError{err}
			}
			return tools.Construction{Label: "Room", Steps: []tools.PlaceBlocks{{Cells: layout.Walls, Block: mix}, {Cells: layout.Cavity}}}, nil
		})
	}
	return cmd
}

// boxBuilder returns the construction that fits box and is made of mix.
type boxBuilder func(box cellset.Box, mix voxel.Mix) (tools.Construction, error)

// addBoxFlags adds the flags of a command that builds in a box, and returns the function that runs it.
func addBoxFlags(c *console, cmd *cobra.Command) func(worldPath string, build boxBuilder) error {
	area := addAreaFlag(cmd)
	markAreaRequired(cmd)
	heights, block := addTupleFlag(cmd, "heights", "Y1,Y2", "the lowest and highest layer"), addMixFlag(cmd, "block", "what it is made of")
	markFlagsRequired(cmd, "heights", "block")
	terrainOptions, unsaved, save := addParamFlags(cmd, spec.Protect), addUnsavedFlag(cmd, "predict"), addSaveFlags(cmd)
	cmd.Flag("builds").Usage = "keep leaves built blocks alone"
	return func(worldPath string, build boxBuilder) error {
		box := cellset.NewBoxFromArea(area.Area, heights.toRange().Low, heights.toRange().High)
		if err := box.ValidateSize(); err != nil {
			return usageError{err}
		}
		return c.runTerrainEdit(cmd, worldPath, save, func(w *world.World) (tools.Result, error) {
			if worldHeights := tools.WorldHeightRange(w); box.Max.Y < worldHeights.Low || box.Min.Y > worldHeights.High {
				return tools.Result{}, newUsageErrorf("--heights must reach into this world's, %d to %d", worldHeights.Low, worldHeights.High)
			}
			mix, err := block.parseForWorld(w)
			if err != nil {
				return tools.Result{}, err
			}
			op, err := build(box, mix)
			if err != nil {
				return tools.Result{}, err
			}
			for i := range op.Steps {
				op.Steps[i].TerrainOptions = terrainOptions.terrainOptions()
			}
			return op.Apply(cmd.Context(), w, tools.Options{SavedOnly: !unsaved.isPredict(), Progress: c.newProgress("Building")})
		})
	}
}
