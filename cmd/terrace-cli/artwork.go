package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"terrace/exchange"
	"terrace/tools"
	"terrace/tools/artwork"
	"terrace/tools/entities"
	"terrace/tools/voxelize"
	"terrace/world"
)

// artworkFlags holds the flags that the picture and model commands share.
type artworkFlags struct {
	placementFlags
	sizeFlagName string
	options      artwork.Options
	material     *choiceFlag
	fitsPalette  *bool
}

// materialKeywords is indexed by [artwork.Material].
var materialKeywords = []string{"blocks", "furniture", "leds"}

func addArtworkFlags(cmd *cobra.Command, lastMaterial artwork.Material, sizeFlagName, sizeUsage string) *artworkFlags {
	f := &artworkFlags{sizeFlagName: sizeFlagName}
	f.addOriginFlag(cmd)
	addIntFlag(cmd, &f.options.Size, sizeFlagName, sizeUsage).maxValue = artwork.MaxSize
	f.material = addChoiceFlag(cmd, "as", "furniture has 16 voxels to a block", materialKeywords[:lastMaterial+1]...)
	f.fitsPalette = cmd.Flags().Bool("fit-palette", false, "change the paints that the world does not use to suit it")
	f.addEditFlags(cmd)
	return f
}

func newPictureCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "picture WORLD FILE --at X,Z|X,Y,Z", Short: "Make a picture of painted blocks, furniture or LEDs", Args: requireArgs(0, "WORLD", "FILE"),
		Long:    fmt.Sprintf("Make a wall or a floor from a PNG, JPEG, GIF, BMP or WebP file. On LEDs it has eight colours and dark, is three blocks thick, and has at most %d pixels.", artwork.MaxLEDCount),
		Example: "  terrace-cli picture MyWorld.scworld cat.jpg --at 10,70,-20 --width 6 --as furniture --fit-palette",
	}
	f := addArtworkFlags(cmd, artwork.LEDs, "width", "its width in `BLOCKS` (default: a block for each pixel, up to 64)")
	facing := addChoiceFlag(cmd, "facing", "the side from which it is seen; up makes a floor", append(slices.Clone(facingKeywords), "up")...)
	cmd.Flags().BoolVar(&f.options.Dithers, "dither", false, "mix colours with dots")
	isOpaque := cmd.Flags().Bool("opaque", false, "make transparent pixels white instead of leaving them out")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return f.pasteArtwork(c, cmd, args[0], facing.index()%len(facingKeywords), func() (voxelize.Source, error) {
			source, notes, err := exchange.Picture.ReadArtwork(args[1])
			c.printNotes(notes...)
			picture, _ := source.(voxelize.Picture)
			picture.IsFloor, picture.IsOpaque = facing.value == "up", *isOpaque
			return picture, err
		})
	}
	return cmd
}

func newModelCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "model WORLD FILE --at X,Z|X,Y,Z", Short: "Make a 3D model of painted blocks or of furniture", Args: requireArgs(0, "WORLD", "FILE"),
		Long:    "Make a statue from a MagicaVoxel .vox file, or a Wavefront .obj file with its materials and textures.",
		Example: "  terrace-cli model MyWorld.scworld knight.vox --at 10,-20 --as furniture",
	}
	f := addArtworkFlags(cmd, artwork.Furniture, "size", "its longest side in `BLOCKS` (default: a block for each voxel, and 64 for a mesh)")
	facing := addChoiceFlag(cmd, "facing", "the side of its front", facingKeywords...)
	isHollow := cmd.Flags().Bool("hollow", false, "leave out what cannot be seen from outside")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		f.options.IsSolid = !*isHollow
		return f.pasteArtwork(c, cmd, args[0], facing.index(), func() (voxelize.Source, error) {
			source, notes, err := exchange.Model.ReadArtwork(args[1])
			c.printNotes(notes...)
			return source, err
		})
	}
	return cmd
}

// pasteArtwork converts the result of readSource, turns it clockwise turnCount times, and pastes it into the world at
// worldPath.
func (f *artworkFlags) pasteArtwork(c *console, cmd *cobra.Command, worldPath string, turnCount int, readSource func() (voxelize.Source, error)) error {
	if cmd.Flags().Changed(f.sizeFlagName) && f.options.Size < 1 {
		return newUsageErrorf("--%s must be from 1 to %d", f.sizeFlagName, artwork.MaxSize)
	}
	f.options.Material = artwork.Material(f.material.index())
	if f.options.Material == artwork.LEDs && *f.fitsPalette {
		return newUsageErrorf("--fit-palette does not apply to --as leds, whose colours are fixed")
	}
	return c.runTerrainEdit(cmd, worldPath, f.save, func(w *world.World) (tools.Result, error) {
		source, err := readSource()
		if err != nil {
			return tools.Result{}, err
		}
		result, err := f.convertSource(cmd.Context(), w, source)
		if err != nil {
			return tools.Result{}, err
		}
		c.printNotes(result.Notes...)
		isPaletteChanged := result.Palette != w.Palette()
		if *f.fitsPalette && !isPaletteChanged {
			c.printWarnings("The palette stays as it is: it suits already, or its paints may all be in use.")
		}
		if isPaletteChanged {
			if _, err := entities.ChangePalette(w, result.Palette); err != nil {
				return tools.Result{}, err
			}
		}
		pasteResult, err := f.placeClip(exchange.NewArtworkClip(result), turnCount).Apply(cmd.Context(), w, f.buildOptions(c))
		if isPaletteChanged && pasteResult.ChunkCount == 0 {
			w.Undo()
		}
		return pasteResult, err
	})
}

func (f *artworkFlags) convertSource(ctx context.Context, w *world.World, source voxelize.Source) (artwork.Result, error) {
	target, err := exchange.ReadArtworkTarget(ctx, w, *f.fitsPalette)
	if err != nil {
		return artwork.Result{}, err
	}
	f.options.Size = cmp.Or(f.options.Size, artwork.GetDefaultSize(source, f.options.Material))
	result, err := artwork.Convert(ctx, source, f.options, target)
	if !errors.As(err, new(artwork.LimitError)) {
		return result, err
	}
	if size := artwork.FindLargestSize(ctx, source, f.options, target); size > 0 {
		err = fmt.Errorf("%w; the largest that fits is --%s %d", err, f.sizeFlagName, size)
	}
	return result, err
}
