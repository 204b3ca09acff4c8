package voxelize

import (
	"context"

	"terrace/internal/message"
	"terrace/internal/parallel"
)

// gridSource is a model that already consists of voxels.
type gridSource struct{ grid *Grid }

// NewGridSource returns a [Source] that scales grid, which the caller must not modify afterwards. Scaling never
// blends colors, and never drops a part for being thin. At the natural size, the solid result keeps every voxel of
// grid with its color.
func NewGridSource(grid *Grid) Source { return gridSource{grid} }

func (s gridSource) GetNaturalSize() int { return max(s.grid.Width, s.grid.Height, s.grid.Depth) }

func (s gridSource) Voxelize(ctx context.Context, size int, isSolid bool) (*Grid, error) {
	if err := checkModelSize(size); err != nil {
		return nil, err
	}
	scaled, err := s.scaleGrid(ctx, size)
	if err != nil {
		return nil, err
	}
	labels := labelVoxels(ctx, scaled, 0)
	switch {
	case !isSolid:
		labels.replaceHidden(0)
	case size == s.GetNaturalSize():
		labels.fillCavities(labels.findDominantColor())
	default:
		labels.replaceHidden(labels.findDominantColor())
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return scaled, nil
}

// maxModelSize limits the longest side of a model, in voxels. [MaxVoxelCount] alone would admit a thin model whose
// padded labels need many times the memory of its grid.
const maxModelSize = 1 << 14

// checkModelSize returns a [SizeError] if size exceeds maxModelSize, and another error if it is not positive.
func checkModelSize(size int) error {
	if size >= 1 && size <= maxModelSize {
		return nil
	}
	err := message.Errorf("the size is %d voxels, and must be from 1 to %d", size, maxModelSize)
	if size > maxModelSize {
		return SizeError{err}
	}
	return err
}

// indexRange is the half-open range of source coordinates that one scaled coordinate covers.
type indexRange struct{ start, end int }

// mapCoordinates returns a nonempty range for each of scaledLength coordinates. Together they cover sourceLength.
func mapCoordinates(sourceLength, scaledLength int) []indexRange {
	ranges := make([]indexRange, scaledLength)
	for i := range ranges {
		if scaledLength >= sourceLength {
			nearest := (2*i + 1) * sourceLength / (2 * scaledLength)
			ranges[i] = indexRange{nearest, nearest + 1}
		} else {
			ranges[i] = indexRange{divideRounded(i*sourceLength, scaledLength), divideRounded((i+1)*sourceLength, scaledLength)}
		}
	}
	return ranges
}

func divideRounded(dividend, divisor int) int { return (2*dividend + divisor) / (2 * divisor) }

// scaleGrid returns a copy of s.grid whose longest side is size. The copy is incomplete if ctx is canceled.
func (s gridSource) scaleGrid(ctx context.Context, size int) (*Grid, error) {
	source := s.grid
	scaleLength := func(length int) int { return max(1, divideRounded(length*size, s.GetNaturalSize())) }
	scaled, err := NewGrid(scaleLength(source.Width), scaleLength(source.Height), scaleLength(source.Depth))
	if err != nil {
		return nil, err
	}
	xRanges := mapCoordinates(source.Width, scaled.Width)
	yRanges := mapCoordinates(source.Height, scaled.Height)
	zRanges := mapCoordinates(source.Depth, scaled.Depth)
	isReduced := size < s.GetNaturalSize()
	parallel.RunTasks(ctx, scaled.Width, func() func(int) {
		var histogram colorHistogram
		return func(x int) {
			for z, zRange := range zRanges {
				column := scaled.Colors[scaled.GetIndex(x, 0, z):]
				for y, yRange := range yRanges {
					if isReduced {
						column[y] = s.reduceBox(&histogram, xRanges[x], yRange, zRange)
					} else {
						column[y] = source.Colors[source.GetIndex(xRanges[x].start, yRange.start, zRange.start)]
					}
				}
			}
		}
	})
	return scaled, nil
}

// reduceBox returns the color with the most exposed faces in a box of s.grid, or 0 if the box is empty.
func (s gridSource) reduceBox(histogram *colorHistogram, xRange, yRange, zRange indexRange) Color {
	histogram.reset()
	for x := xRange.start; x < xRange.end; x++ {
		for z := zRange.start; z < zRange.end; z++ {
			for y := yRange.start; y < yRange.end; y++ {
				if color := s.grid.Colors[s.grid.GetIndex(x, y, z)]; color != 0 {
					histogram.addColor(color, s.countExposedFaces(x, y, z))
				}
			}
		}
	}
	return histogram.mode
}

func (s gridSource) countExposedFaces(x, y, z int) int {
	g := s.grid
	index := g.GetIndex(x, y, z)
	faceCount := 0
	for _, axis := range [...]struct{ coordinate, length, stride int }{{x, g.Width, g.Depth * g.Height}, {y, g.Height, 1}, {z, g.Depth, g.Height}} {
		if axis.coordinate == 0 || g.Colors[index-axis.stride] == 0 {
			faceCount++
		}
		if axis.coordinate == axis.length-1 || g.Colors[index+axis.stride] == 0 {
			faceCount++
		}
	}
	return faceCount
}
