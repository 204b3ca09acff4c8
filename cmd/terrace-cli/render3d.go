package main

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/render/tile"
	"terrace/world"
)

// sizeFlag is an image size in pixels.
type sizeFlag struct{ image.Point }

func (s *sizeFlag) Type() string   { return "WxH" }
func (s *sizeFlag) String() string { return fmt.Sprintf("%dx%d", s.X, s.Y) }

func (s *sizeFlag) Set(text string) error {
	widthText, heightText, _ := strings.Cut(strings.ToLower(text), "x")
	width, errWidth := strconv.Atoi(widthText)
	height, errHeight := strconv.Atoi(heightText)
	if errWidth != nil || errHeight != nil {
		return errors.New("type a width and a height in pixels, such as 1920x1080")
	}
	s.Point = image.Pt(width, height)
	return scene.CheckSize(s.Point)
}

// texturesFlag is the value of --textures.
type texturesFlag struct{ text string }

func addTexturesFlag(cmd *cobra.Command) *texturesFlag {
	f := new(texturesFlag)
	cmd.Flags().StringVar(&f.text, "textures", "", "a texture `PACK` (.scbtex), or 'own' for Terrace's (default: the world's pack, if it has one)")
	return f
}

func (f *texturesFlag) loadAtlas(c *console, w *world.World) (*texture.Atlas, error) {
	switch f.text {
	case "own":
		return texture.DefaultAtlas(), nil
	case "":
		atlas, note := scene.LoadWorldAtlas(w)
		if !note.IsEmpty() {
			c.printWarnings(note.String())
		}
		return atlas, nil
	}
	return texture.OpenPack(f.text)
}

// cameraFlags holds the flags of render --view 3d.
type cameraFlags struct {
	view             *choiceFlag
	position, target *tupleFlag
	size             sizeFlag
	viewDistance     int
	textures         *texturesFlag
}

func addCameraFlags(cmd *cobra.Command) *cameraFlags {
	f := &cameraFlags{
		view:         addChoiceFlag(cmd, "view", "from above, or through a camera", "map", "3d"),
		position:     addTupleFlag(cmd, "camera", "X,Y,Z", "in 3d, the block that the camera is in"),
		target:       addTupleFlag(cmd, "look", "X,Y,Z", "in 3d, the block that it looks at"),
		size:         sizeFlag{image.Pt(1280, 720)},
		viewDistance: scene.DefaultDistance,
		textures:     addTexturesFlag(cmd),
	}
	cmd.Flags().Var(&f.size, "size", "in 3d, the size of the picture")
	addIntFlag(cmd, &f.viewDistance, "distance", "in 3d, how many `CHUNKS` far one can see")
	return f
}

func (f *cameraFlags) is3D() bool { return f.view.value == "3d" }

func (f *cameraFlags) validate(cmd *cobra.Command) error {
	cameraFlagNames := []string{"camera", "look", "size", "distance", "textures"}
	switch setIndex := slices.IndexFunc(cameraFlagNames, cmd.Flags().Changed); {
	case !f.is3D() && setIndex >= 0:
		return newUsageErrorf("--%s applies only to --view 3d", cameraFlagNames[setIndex])
	case !f.is3D():
		return nil
	case cmd.Flags().Changed("area"):
		return newUsageErrorf("--area applies only to the map; in 3d, choose a place with --camera and --look")
	case f.position.values == nil || f.target.values == nil:
		return newUsageErrorf("--view 3d needs --camera X,Y,Z and --look X,Y,Z")
	case f.position.toBlockPos() == f.target.toBlockPos():
		return newUsageErrorf("--camera and --look must be different places")
	case f.position.toBlockPos().Y < geom.MinEyeHeight || f.position.toBlockPos().Y > geom.MaxEyeHeight:
		return newUsageErrorf("the height of --camera must be from %d to %d", geom.MinEyeHeight, geom.MaxEyeHeight)
	case f.viewDistance < scene.MinDistance || f.viewDistance > scene.MaxDistance:
		return newUsageErrorf("--distance must be from %d to %d chunks", scene.MinDistance, scene.MaxDistance)
	}
	return nil
}

// renderView returns the camera's image, and a description of its location for the output.
func (f *cameraFlags) renderView(cmd *cobra.Command, c *console, w *world.World, layer tile.Layer, sourceOptions tile.SourceOptions) (tile.Image, string, error) {
	atlas, err := f.textures.loadAtlas(c, w)
	if err != nil {
		return tile.Image{}, "", err
	}
	options := scene.RenderOptions{
		Source: scene.Source{Terrain: scene.SelectChunkSource(w, sourceOptions.Predict), Cut: sourceOptions.Cut, CutAt: sourceOptions.CutAt}, Distance: f.viewDistance, Atlas: atlas,
		Camera: geom.LookAt(geom.CellCenter(f.position.toBlockPos()), geom.CellCenter(f.target.toBlockPos())),
	}
	if layer != tile.Terrain {
		area := options.Area()
		colors, err := tile.Render(cmd.Context(), w, layer, area, tile.RenderOptions{SourceOptions: sourceOptions})
		if err != nil {
			return tile.Image{}, "", err
		}
		options.Overlay = scene.NewLayerOverlay(colors.RGBA, area)
	}
	img, corruptCount, err := options.Render(cmd.Context(), f.size.Point, c.newProgress("Drawing"))
	return tile.Image{RGBA: img, DamagedCount: corruptCount}, fmt.Sprintf("seen from %v", f.position.toBlockPos()), err
}
