package grading

import (
	"sort"

	"terrace/internal/noise"
	"terrace/voxel"
)

const (
	// apronWidth is the distance from a build, in blocks, within which the ground stays level with it.
	apronWidth = 1.5
	// absoluteRadius is the distance, in blocks, within which a limit does not depend on the existing ground, so
	// that repeated edits cannot steepen the slope.
	absoluteRadius = 16
	// distanceJitter is the maximum relative error that is added to a distance, to hide the outline of a build.
	distanceJitter = 0.15
)

// computeRise returns the maximum height difference to a build at distance. The slope starts gently, stays walkable
// up to a difference of about 32 blocks, and then becomes that of a mountain.
func computeRise(distance float64) float64 {
	const (
		initialSlope, walkableSlope = 0.35, 0.9
		rampLength, walkableLength  = 11.0, 38.0 // in blocks from the apron
		mountainCurvature           = 1.0 / 12   // slope per block
	)
	length := max(distance-apronWidth, 0)
	ramp, beyond := min(length, rampLength), max(length-walkableLength, 0)
	rampRise := ramp * (initialSlope + (walkableSlope-initialSlope)*ramp/(2*rampLength))
	return rampRise + (length-ramp)*walkableSlope + mountainCurvature*beyond*beyond/2
}

// computeLimit returns the maximum height of ground, which is at distance from an anchor at level.
func computeLimit(level, ground int, distance float64) float64 {
	return max(float64(level)+computeRise(distance), float64(ground)+computeRise(distance-absoluteRadius))
}

// findRadius returns the distance in blocks beyond which no anchor limits a height change of changeHeight.
func findRadius(changeHeight int) int {
	return sort.Search(voxel.MaxHeight, func(distance int) bool {
		return computeRise(float64(distance)*(1-distanceJitter)-absoluteRadius) >= float64(changeHeight)
	})
}

// sampleDistanceScale returns a smoothly varying factor within distanceJitter of 1.
func sampleDistanceScale(pos voxel.ColumnPos) float64 {
	const wavelength = 28 // in blocks
	return 1 + distanceJitter*min(max(1.5*noise.FractalGradient(float64(pos.X), float64(pos.Z), wavelength, 2, 0), -1), 1)
}
