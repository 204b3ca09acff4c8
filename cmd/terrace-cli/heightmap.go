package main

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"terrace/exchange"
	"terrace/exchange/heightmap"
	"terrace/internal/disk"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/world"
)

const grayscaleHelp = `A pixel is a block, with north (-Z) at the top. Black is 0, and white is 255
for height or 15 for temperature and humidity.`

func addQuantityFlag(cmd *cobra.Command) *choiceFlag {
	return addChoiceFlag(cmd, "layer", "what the greys stand for", "height", "temperature", "humidity")
}

func newExportHeightmapCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "export-heightmap WORLD --out map.png", Short: "Write heights or climate as a grey PNG or TIFF", Args: requireWorldArg,
		Long: "Write heights or climate as a grey PNG or TIFF. Unsaved land is predicted.\n\n" + grayscaleHelp,
	}
	layer, bitsFlag, areaFlag := addQuantityFlag(cmd), addChoiceFlag(cmd, "bits", "bits a pixel", "16", "8"), addAreaFlag(cmd)
	outPath, force := addOutputFileFlags(cmd, "the `FILE` to write: .png, .tif or .tiff")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := cmp.Or(disk.CheckOutputFile(*outPath, *force), areaFlag.validate()); err != nil {
			return err
		}
		return c.withWorldForExport(cmd, args[0], *outPath, func(w *world.World) error {
			area, err := areaFlag.resolveBounds(w)
			if err != nil {
				return err
			}
			c.warnOfUntrustedPrediction(w)
			img, err := tools.ExportMap(cmd.Context(), w.PredictedView(), tools.Quantity(layer.index()), area, c.newProgress("Measuring"))
			if err != nil {
				return err
			}
			bitDepth, _ := strconv.Atoi(bitsFlag.value)
			if err := heightmap.Write(*outPath, *force, img, bitDepth); err != nil {
				return err
			}
			c.printf("Wrote %s: %d by %d pixels, area %v.", *outPath, area.Width, area.Depth, area)
			return nil
		})
	}
	return cmd
}

const importHeightmapHelp = `Set heights or climate from a picture or from real heights: PNG, TIFF, GeoTIFF,
JPEG, BMP, WebP, .hgt, ESRI .asc or 16-bit .r16, also in a .zip or .gz.
Transparent pixels change nothing.

` + grayscaleHelp + `

A file of metres, or a Terrain-RGB or Terrarium tile, gets real sea level at the
world's, with water below it. Give --fit to choose the heights yourself.

Give --area to stretch the picture over it, or --at for its north-west corner. A
picture as large as the saved land needs neither.`

// heightmapFlags holds the flags that decode, position and scale a heightmap.
type heightmapFlags struct {
	layer, encoding, edgeMode   *choiceFlag
	area                        *areaFlag
	origin, grayRange, fitRange *tupleFlag
	terrainOptions              *paramFlags
}

func addHeightmapFlags(cmd *cobra.Command) *heightmapFlags {
	f := &heightmapFlags{layer: addQuantityFlag(cmd), area: addAreaFlag(cmd), origin: addTupleFlag(cmd, "at", "X,Z", "the picture's north-west corner")}
	f.grayRange = addTupleFlag(cmd, "values", "BLACK,WHITE", "other values for black and white")
	f.fitRange = addTupleFlag(cmd, "fit", "LOW,HIGH", "put the picture's own lowest and highest values at these")
	f.encoding = addChoiceFlag(cmd, "encoding", "how colours stand for heights; metres is a grey that is the height itself", "auto", "grey", "metres", "terrain-rgb", "terrarium")
	f.edgeMode = addChoiceFlag(cmd, "edge", "soft lets its outer eighth run into the land around it", "hard", "soft")
	f.terrainOptions = addParamFlags(cmd, spec.NaturalCover, spec.KeepPlants, spec.Protect)
	cmd.MarkFlagsMutuallyExclusive("area", "at")
	cmd.MarkFlagsMutuallyExclusive("values", "fit")
	return f
}

func (f *heightmapFlags) readHeightmap(path string) (*heightmap.Map, error) {
	file, err := exchange.Heightmap.ReadMap(path)
	if err != nil {
		return nil, err
	}
	isAutoDetect := f.encoding.index() == int(heightmap.AutoDetect)
	m, err := file.Decode(heightmap.Encoding(f.encoding.index()))
	// --values, or a climate layer without --fit, implies gray values rather than meters.
	expectsGray := f.grayRange.values != nil || f.fitRange.values == nil && f.layer.index() != int(tools.GroundHeight)
	if err == nil && isAutoDetect && expectsGray && m.Encoding == heightmap.Meters && file.Image() != nil {
		return file.Decode(heightmap.Gray)
	}
	return m, err
}

func (f *heightmapFlags) buildImport(m *heightmap.Map, w *world.World) (exchange.MapImport, error) {
	request := exchange.MapImport{Map: m, Quantity: tools.Quantity(f.layer.index()), Area: f.area.Area, TerrainOptions: f.terrainOptions.terrainOptions(), BlendEdges: f.edgeMode.value == "soft"}
	if f.origin.values != nil {
		request.Area = voxel.Area{Min: f.origin.toColumnPos(), Width: m.Width, Depth: m.Depth}
	} else if request.Area.Empty() {
		request.Area = voxel.ComputeBounds(w.Chunks())
		if request.Area.Width != m.Width || request.Area.Depth != m.Depth {
			return request, newUsageErrorf("say where the picture of %d by %d pixels goes, with --at or --area", m.Width, m.Depth)
		}
	}
	switch {
	case f.fitRange.values != nil:
		request.Scale = heightmap.Scale{Mode: heightmap.FitDataRange, Low: f.fitRange.values[0], High: f.fitRange.values[1]}
		if maxValue := request.Quantity.FullRange().High; slices.Min(f.fitRange.values) < 0 || slices.Max(f.fitRange.values) > maxValue {
			return request, newUsageErrorf("both numbers of --fit must be from 0 to %d", maxValue)
		}
	case f.grayRange.values != nil:
		request.Scale = heightmap.Scale{Mode: heightmap.FitGrayRange, Low: f.grayRange.values[0], High: f.grayRange.values[1]}
	default:
		request.Scale = request.DefaultScale(w)
	}
	return request, nil
}

func newImportHeightmapCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "import-heightmap WORLD FILE", Short: "Set heights or climate from a picture, or from real heights", Args: requireArgs(0, "WORLD", "FILE"), Long: importHeightmapHelp,
		Example: "  terrace-cli import-heightmap MyWorld.scworld fuji.png --area 0,0,399,399 --fit 66,180",
	}
	flags, unsaved, save := addHeightmapFlags(cmd), addUnsavedFlag(cmd, "predict"), addSaveFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		m, err := flags.readHeightmap(args[1])
		if err != nil {
			return err
		}
		return c.runTerrainEdit(cmd, args[0], save, func(w *world.World) (tools.Result, error) {
			request, err := flags.buildImport(m, w)
			if err != nil {
				return tools.Result{}, err
			}
			selection, blendWidth, err := request.SelectTarget()
			if err != nil {
				return tools.Result{}, err
			}
			op, notes := request.BuildOperation()
			c.printNotes(notes...)
			return tools.Apply(cmd.Context(), w, op, selection, tools.Options{Blend: blendWidth, SavedOnly: !unsaved.isPredict(), Progress: c.newProgress("Importing")})
		})
	}
	return cmd
}
