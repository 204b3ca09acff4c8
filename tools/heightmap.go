package tools

import (
	"cmp"
	"context"
	"image"
	"image/color"
	"math"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// Quantity is the column property that the gray levels of a map encode.
type Quantity int

// Values of [Quantity].
const (
	GroundHeight Quantity = iota
	Temperature
	Humidity
)

// FullRange returns the default values of q for black (Low) and white (High) pixels.
func (q Quantity) FullRange() Range {
	if q == GroundHeight {
		return Range{0, voxel.MaxHeight - 1}
	}
	return Range{0, voxel.MaxClimate}
}

func (q Quantity) validate() error {
	return checkRange("the quantity", int(q), int(GroundHeight), int(Humidity))
}

const maxGray = math.MaxUint16

// ExportMap returns q over area as a grayscale image with one pixel per column and north at the top.
func ExportMap(ctx context.Context, src Source, q Quantity, area voxel.Area, progress world.Progress) (*image.Gray16, error) {
	selection, err := SelectArea(area)
	if err := cmp.Or(err, q.validate()); err != nil {
		return nil, err
	}
	if area.Empty() {
		area = voxel.Area{}
	}
	img := image.NewGray16(image.Rect(0, 0, area.Width, area.Depth))
	return img, readColumns(ctx, src, selection, progress, func(pos voxel.ColumnPos, column *voxel.Column, climate voxel.Climate) {
		value := [...]int{max(src.Catalogue().GroundY(column), 0), climate.Temperature(), climate.Humidity()}[q]
		img.SetGray16(pos.X-area.Min.X, pos.Z-area.Min.Z, color.Gray16{Y: uint16(value * maxGray / q.FullRange().High)})
	})
}

// ImportMap sets Quantity from the gray levels of Image. Columns under transparent pixels are unchanged.
type ImportMap struct {
	Quantity Quantity
	Image    image.Image
	// Area is the rectangle over which Image is stretched.
	Area voxel.Area
	// Values.Low is the value of black, and Values.High that of white.
	Values Range
	// FloodBelowSeaLevel floods all ground that ends below sea level, even if it is not connected to the sea.
	FloodBelowSeaLevel bool
	TerrainOptions     TerrainOptions
}

// Name implements [Operation].
func (ImportMap) Name() string { return "Import map" }

func (op ImportMap) validate(*world.World) error {
	if op.Image == nil || op.Image.Bounds().Empty() || op.Area.Empty() {
		return message.Errorf("the image or the target area %v is empty; choose an image and an area", op.Area)
	}
	maxValue := op.Quantity.FullRange().High
	return cmp.Or(op.Quantity.validate(), checkRange("the value of black", op.Values.Low, 0, maxValue), checkRange("the value of white", op.Values.High, 0, maxValue))
}

func (ImportMap) formatSummary(r Result) message.Text { return summarizeReshape(r) }

// SampleValue returns the bilinearly interpolated value at pos. It returns false outside Area and where the
// opacity is below one half.
func (op ImportMap) SampleValue(pos voxel.ColumnPos) (int, bool) {
	if op.Image == nil || !op.Area.Contains(pos) {
		return 0, false
	}
	bounds := op.Image.Bounds()
	toPixel := func(offset, blockCount, pixelCount int) (int, float64) {
		pixelIndex, fraction := math.Modf(min(max((float64(offset)+0.5)*float64(pixelCount)/float64(blockCount)-0.5, 0), float64(pixelCount-1)))
		return int(pixelIndex), fraction
	}
	x, fractionX := toPixel(pos.X-op.Area.Min.X, op.Area.Width, bounds.Dx())
	y, fractionY := toPixel(pos.Z-op.Area.Min.Z, op.Area.Depth, bounds.Dy())
	var gray, opacity float64 // gray is premultiplied by opacity
	for i, factor := range [4]float64{(1 - fractionX) * (1 - fractionY), fractionX * (1 - fractionY), (1 - fractionX) * fractionY, fractionX * fractionY} {
		if factor > 0 {
			pixel := op.Image.At(bounds.Min.X+x+i%2, bounds.Min.Y+y+i/2)
			_, _, _, alpha := pixel.RGBA()
			gray, opacity = gray+factor*float64(color.Gray16Model.Convert(pixel).(color.Gray16).Y), opacity+factor*float64(alpha)
		}
	}
	if opacity < maxGray/2 {
		return 0, false
	}
	return op.Values.Low + int(math.Round(gray/opacity*float64(op.Values.High-op.Values.Low))), true
}

func (op ImportMap) newApplyFunc(e *executor) applyFunc {
	if op.Quantity != GroundHeight {
		return op.applyClimate
	}
	shaper := newTerrainShaper(e.blocks, op.TerrainOptions)
	shaper.style, shaper.season = newTerrainStyle, getSeason(e.world)
	shaper.style.isAllWaterOcean = op.FloodBelowSeaLevel
	return func(e *executor, chunks []chunkWeights) {
		shaper.reshapeTerrain(e, chunks, op.newRule)
		if op.FloodBelowSeaLevel && e.hasOcean {
			belowSeaChunks := filterColumns(chunks, func(pos voxel.ColumnPos) bool {
				value, ok := op.SampleValue(pos)
				return ok && value < e.seaLevel
			})
			floodColumns(e, shaper.treeMover, belowSeaChunks, e.seaLevel)
		}
	}
}

func (op ImportMap) newRule(*executor, voxel.ChunkPos) heightRule {
	return func(pos voxel.ColumnPos, groundY int, w weight) int {
		if value, ok := op.SampleValue(pos); ok && value != max(groundY, 0) {
			return w.lerp(groundY, value)
		}
		return keepHeight
	}
}

func (op ImportMap) applyClimate(e *executor, chunks []chunkWeights) {
	e.runPasses(chunks, newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		for pos, w := range chunk.columns() {
			e.accessor.SetClimate(pos, op.blendClimate(pos, w, e.accessor.OriginalClimate(pos)))
		}
	}))
}

func (op ImportMap) blendClimate(pos voxel.ColumnPos, w weight, originalClimate voxel.Climate) voxel.Climate {
	switch value, ok := op.SampleValue(pos); {
	case !ok:
		return originalClimate
	case op.Quantity == Temperature:
		return voxel.NewClimate(w.lerp(originalClimate.Temperature(), value), originalClimate.Humidity())
	default:
		return voxel.NewClimate(originalClimate.Temperature(), w.lerp(originalClimate.Humidity(), value))
	}
}
