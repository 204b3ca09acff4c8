package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/render/tile"
	"terrace/world"
)

func newRenderCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "render WORLD --out map.png",
		Short: "Draw the map, or a view in 3D, as a PNG",
		Long: `Draw the map as a PNG, with a pixel for each block and north (-Z) at the top.
Chunks that are skipped are transparent.

With --view 3d, draw what a camera sees. Unsaved land is then predicted, unless
you add --unsaved skip.`,
		Example: `  terrace-cli render MyWorld.scworld --layer height --out heights.png
  terrace-cli render MyWorld.scworld --view 3d --camera 0,100,60 --look 0,66,0 --out view.png`,
		Args: requireWorldArg,
	}
	layerName := addChoiceFlag(cmd, "layer", "what the colours show", tile.LayerNames()...)
	outPath, force := addOutputFileFlags(cmd, "the PNG `FILE` to write")
	areaFlag, unsaved := addAreaFlag(cmd), addUnsavedFlag(cmd, "skip")
	var cutY int
	addIntFlag(cmd, &cutY, "cut", "hide everything above the height `Y`")
	camera := addCameraFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := cmp.Or(camera.validate(cmd), checkPNGName(*outPath), disk.CheckOutputFile(*outPath, *force)); err != nil {
			return err
		}
		return c.withWorldForExport(cmd, args[0], *outPath, func(w *world.World) error {
			layer, _ := tile.ParseLayer(layerName.value)
			shouldPredict := unsaved.isPredict() || camera.is3D() && !cmd.Flags().Changed("unsaved")
			sourceOptions := tile.SourceOptions{Predict: shouldPredict, Cut: cmd.Flags().Changed("cut"), CutAt: cutY}
			if shouldPredict {
				c.warnOfUntrustedPrediction(w)
			}
			renderImage := areaFlag.renderMap
			if camera.is3D() {
				renderImage = camera.renderView
			}
			img, location, err := renderImage(cmd, c, w, layer, sourceOptions)
			if err != nil {
				return err
			}
			if err := disk.WriteOutputFile(*outPath, *force, img.WritePNG); err != nil {
				return err
			}
			c.printf("Wrote %s: %d by %d pixels, %s.", *outPath, img.Rect.Dx(), img.Rect.Dy(), location)
			if img.DamagedCount > 0 {
				c.printWarnings(fmt.Sprintf("Drew %s in pink; run 'terrace-cli check' on the world.", message.Count(img.DamagedCount, "damaged chunk")))
			}
			return nil
		})
	}
	return cmd
}

// renderMap returns the map of the area, and a description of its location for the output.
func (a *areaFlag) renderMap(cmd *cobra.Command, c *console, w *world.World, layer tile.Layer, sourceOptions tile.SourceOptions) (tile.Image, string, error) {
	area, err := a.resolveBounds(w)
	if err != nil {
		return tile.Image{}, "", err
	}
	if err := tile.CheckSize(area); err != nil {
		return tile.Image{}, "", fmt.Errorf("%w; choose a part with --area X1,Z1,X2,Z2", err)
	}
	img, err := tile.Render(cmd.Context(), w, layer, area, tile.RenderOptions{SourceOptions: sourceOptions, Progress: c.newProgress("Drawing")})
	return img, fmt.Sprintf("area %v", area), err
}

func newSectionCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{Use: "section WORLD --from X,Z --to X,Z --out cut.png", Short: "Draw a vertical slice along a line", Args: requireWorldArg}
	startFlag, endFlag := addTupleFlag(cmd, "from", "X,Z", "the left end"), addTupleFlag(cmd, "to", "X,Z", "the right end")
	outPath, force := addOutputFileFlags(cmd, "the PNG `FILE` to write")
	unsaved := addUnsavedFlag(cmd, "skip")
	markFlagsRequired(cmd, "from", "to")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkPNGName(*outPath); err != nil {
			return err
		}
		return c.withWorldForExport(cmd, args[0], *outPath, func(w *world.World) error {
			section, err := tile.RenderSection(cmd.Context(), unsaved.selectSource(c, w), startFlag.toColumnPos(), endFlag.toColumnPos())
			if err != nil {
				return err
			}
			if err := disk.WriteOutputFile(*outPath, *force, section.WritePNG); err != nil {
				return err
			}
			c.printf("Wrote %s: %d by %d pixels.", *outPath, section.Rect.Dx(), section.Rect.Dy())
			return nil
		})
	}
	return cmd
}

func addOutputFileFlags(cmd *cobra.Command, usage string) (path *string, force *bool) {
	path, force = cmd.Flags().String("out", "", usage), cmd.Flags().Bool("force", false, "overwrite the file if it exists")
	markFlagsRequired(cmd, "out")
	return path, force
}

// checkPNGName returns a usage error if path has the extension of another image format.
func checkPNGName(path string) error {
	otherExtensions := []string{".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".tif", ".tiff", ".svg", ".pdf"}
	if slices.Contains(otherExtensions, strings.ToLower(filepath.Ext(path))) {
		return newUsageErrorf("cannot write %s: the picture is a PNG, so end its name in .png", path)
	}
	return nil
}
