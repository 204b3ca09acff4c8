package quantize

import (
	"slices"

	"terrace/voxel"
)

// Histogram counts colors in bins of 5 bits for each channel. The zero value is empty.
type Histogram struct {
	bins [1 << 15]struct{ red, green, blue, count int }
}

// Add counts color.
func (h *Histogram) Add(color voxel.RGB) {
	bin := &h.bins[int(color.R>>3)<<10|int(color.G>>3)<<5|int(color.B>>3)]
	bin.red += int(color.R)
	bin.green += int(color.G)
	bin.blue += int(color.B)
	bin.count++
}

// sample is the mean color of a bin, and its count.
type sample struct {
	point  Point
	weight float32
}

func (h *Histogram) listSamples() (samples []sample) {
	for _, bin := range &h.bins {
		if bin.count > 0 {
			mean := voxel.RGB{R: uint8(bin.red / bin.count), G: uint8(bin.green / bin.count), B: uint8(bin.blue / bin.count)}
			samples = append(samples, sample{NewPoint(mean), float32(bin.count)})
		}
	}
	return samples
}

// FitColors returns colors with the entries for which isFixed is false moved to where they best represent h, by
// k-means. An entry that h does not need keeps its color.
func (h *Histogram) FitColors(colors []voxel.RGB, isFixed []bool) []voxel.RGB {
	const iterationCount = 12
	samples := h.listSamples()
	var centers Palette
	var freeIndices []int // into colors, for the centers after the fixed ones
	for i, color := range colors {
		if isFixed[i] {
			centers = append(centers, NewPoint(color))
		} else {
			freeIndices = append(freeIndices, i)
		}
	}
	fixedCount := len(centers)
	centers = addCenters(centers, samples, len(colors))
	for range iterationCount {
		moveCenters(centers, fixedCount, samples)
	}
	colors = slices.Clone(colors)
	for _, center := range centers[fixedCount:] {
		// The most similar entry is replaced, so that its name still fits as far as possible.
		var candidates Palette
		for _, index := range freeIndices {
			candidates = append(candidates, NewPoint(colors[index]))
		}
		nearest := candidates.FindNearest(center)
		colors[freeIndices[nearest]] = center.RGB()
		freeIndices = slices.Delete(freeIndices, nearest, nearest+1)
	}
	return colors
}

// addCenters appends the sample with the largest total error until there are maxCount centers, or no error is noticeable.
func addCenters(centers Palette, samples []sample, maxCount int) Palette {
	const minSquaredDistance = 0.01 * 0.01
	for len(centers) < maxCount {
		var worst sample
		for _, s := range samples {
			squaredDistance := float32(1)
			if len(centers) > 0 {
				squaredDistance = s.point.getSquaredDistance(centers[centers.FindNearest(s.point)])
			}
			if totalError := squaredDistance * s.weight; squaredDistance > minSquaredDistance && totalError > worst.weight {
				worst = sample{s.point, totalError}
			}
		}
		if worst.weight == 0 {
			break
		}
		centers = append(centers, worst.point)
	}
	return centers
}

// moveCenters sets each center from fixedCount on to the mean of the samples that are nearest to it.
func moveCenters(centers Palette, fixedCount int, samples []sample) {
	sums := make([]sample, len(centers))
	for _, s := range samples {
		sum := &sums[centers.FindNearest(s.point)]
		sum.point, sum.weight = sum.point.AddScaled(s.point, s.weight), sum.weight+s.weight
	}
	for i := fixedCount; i < len(centers); i++ {
		if sums[i].weight > 0 {
			centers[i] = Point{}.AddScaled(sums[i].point, 1/sums[i].weight)
		}
	}
}
