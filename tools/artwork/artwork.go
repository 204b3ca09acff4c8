// Package artwork converts a picture or a model to painted blocks, furniture or LEDs, within the limits of the unmodded
// game. It changes no world: the result is pasted like any other structure.
package artwork

import (
	"context"
	"errors"
	"image"
	"slices"

	"terrace/internal/message"
	"terrace/tools/quantize"
	"terrace/tools/voxelize"
	"terrace/voxel"
	"terrace/voxel/furniture"
)

// MaxSize is the maximum of [Options.Size].
const MaxSize = 1024

// Material is what a result is made of.
type Material int

// The materials.
const (
	Blocks Material = iota
	// Furniture divides each block into 16 voxels along each axis.
	Furniture
	// LEDs is a display that lights itself. It is only for pictures.
	LEDs
)

// Options describes a conversion.
type Options struct {
	// Size is a picture's width or a model's longest side, in blocks.
	Size     int
	Material Material
	// IsSolid applies to a model, and Dithers to a picture.
	IsSolid, Dithers bool
}

// Target describes the world that receives the result.
type Target struct {
	Blocks  *voxel.Catalogue
	Palette voxel.Palette
	// IsPaintFree is true for each entry of Palette that may be changed to suit the source.
	IsPaintFree [len(voxel.Palette{})]bool
	// Designs are those of the world. An equal design takes no further index.
	Designs map[int]voxel.Design
}

// Result is a converted picture or model.
type Result struct {
	Structure *voxel.Structure
	// Palette is the palette that the world must have.
	Palette voxel.Palette
	// IsWall is true for a picture that is not a floor.
	IsWall bool
	// IsCircuit is true for a picture on LEDs.
	IsCircuit bool
	// Preview has one pixel for each voxel.
	Preview *image.NRGBA
	// Notes states the number of designs that furniture takes, and what was simplified.
	Notes []message.Text
}

// LimitError is returned if the result would exceed a limit that a smaller size can meet.
type LimitError struct{ error }

// Unwrap returns the translatable message.
func (e LimitError) Unwrap() error { return e.error }

// GetDefaultSize returns the size at which a voxel of source is a block or a voxel of furniture, as material requires. For a
// mesh or a photograph it returns a size that suits a building.
func GetDefaultSize(source voxelize.Source, material Material) int {
	const defaultVoxelCount, defaultFurnitureVoxelCount = 64, 6 * furniture.MaxResolution
	voxelCount, maxCount := source.GetNaturalSize(), defaultVoxelCount
	if material == Furniture {
		maxCount = defaultFurnitureVoxelCount
	}
	if _, isPicture := source.(voxelize.Picture); voxelCount == 0 || isPicture && voxelCount > maxCount {
		voxelCount = maxCount
	}
	if material == Furniture {
		return countBlocks(voxelCount)
	}
	return min(voxelCount, MaxSize)
}

// countBlocks returns the number of blocks of furniture that hold a row of voxelCount voxels.
func countBlocks(voxelCount int) int { return (voxelCount + resolution - 1) / resolution }

// getVoxelCount returns the size of the grid for source. A voxel model is enlarged by a whole factor, to keep its shape.
func (o Options) getVoxelCount(source voxelize.Source) int {
	if o.Material != Furniture {
		return o.Size
	}
	count, naturalSize := o.Size*furniture.MaxResolution, source.GetNaturalSize()
	if _, isPicture := source.(voxelize.Picture); !isPicture && naturalSize > 0 && naturalSize <= count {
		return count - count%naturalSize
	}
	return count
}

func (o Options) validate(isPicture bool, version voxel.Version) error {
	switch {
	case o.Size < 1 || o.Size > MaxSize:
		return message.Errorf("the size must be from 1 to %d blocks, not %d", MaxSize, o.Size)
	case o.Material == Furniture:
		return furniture.CheckVersion(version)
	case o.Material == LEDs && !isPicture:
		return errors.New("only a picture can be made of LEDs")
	case o.Material == LEDs:
		return CheckLEDSupport(version)
	}
	return nil
}

// Convert returns source in options.Material for target.
func Convert(ctx context.Context, source voxelize.Source, options Options, target Target) (Result, error) {
	picture, isPicture := source.(voxelize.Picture)
	if err := options.validate(isPicture, target.Blocks.Version()); err != nil {
		return Result{}, err
	}
	grid, err := source.Voxelize(ctx, options.getVoxelCount(source), options.IsSolid)
	if _, isTooLarge := errors.AsType[voxelize.SizeError](err); isTooLarge {
		return Result{}, LimitError{err}
	} else if err != nil {
		return Result{}, err
	}
	height := grid.Height
	if options.Material == Furniture {
		height = countBlocks(height)
	}
	if maxHeight := target.Blocks.Version().Height(); height > maxHeight {
		return Result{}, LimitError{message.Errorf("it would be %d blocks high, and this world is only %d", height, maxHeight)}
	}
	if !slices.ContainsFunc(grid.Colors, func(color voxelize.Color) bool { return color != 0 }) {
		return Result{}, message.Errorf("nothing of it would show at this size, because it is transparent or too thin")
	}
	if options.Material == LEDs {
		return convertToLEDs(grid, picture.IsFloor, options.Dithers, target)
	}
	result := Result{Palette: fitPalette(grid, target), IsWall: isPicture && !picture.IsFloor}
	p := newBlockPainter(grid, target.Blocks, result.Palette)
	if options.Material == Furniture {
		err = result.buildFurniture(ctx, p, isPicture && options.Dithers, target)
	} else {
		result.Structure, err = p.buildBlocks(isPicture && options.Dithers)
	}
	if err != nil {
		return Result{}, err
	}
	result.Preview = p.renderPreview()
	return result, nil
}

// FindLargestSize returns a size below options.Size at which [Convert] gives no [LimitError] while the next one does,
// or 0 if there is none.
func FindLargestSize(ctx context.Context, source voxelize.Source, options Options, target Target) (size int) {
	for failingSize := options.Size; failingSize-size > 1 && ctx.Err() == nil; {
		options.Size = min((size+failingSize)/2, 2*size+1) // the cost grows fast, so large sizes are tried last
		if _, err := Convert(ctx, source, options, target); errors.As(err, new(LimitError)) {
			failingSize = options.Size
		} else {
			size = options.Size
		}
	}
	return size
}

func fitPalette(grid *voxelize.Grid, target Target) voxel.Palette {
	if !slices.Contains(target.IsPaintFree[:], true) {
		return target.Palette
	}
	histogram := new(quantize.Histogram)
	for i, color := range grid.Colors {
		// The inside of a solid model is one color, and must not outweigh its surface.
		isBuried := grid.Depth > 1 && i > 0 && i+1 < len(grid.Colors) && grid.Height > 1 && grid.Colors[i-1] == color && grid.Colors[i+1] == color
		if color != 0 && !isBuried {
			histogram.Add(color.RGB())
		}
	}
	var isFixed []bool
	for _, isFree := range target.IsPaintFree {
		isFixed = append(isFixed, !isFree)
	}
	return voxel.Palette(histogram.FitColors(target.Palette[:], isFixed))
}
