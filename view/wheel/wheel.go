// Package wheel converts scroll events to zoom. It uses the scroll amount rather than the event count, because a
// trackpad sends many small events where a wheel sends one.
package wheel

import "math"

const (
	// notchAmount is the scroll amount of one wheel notch on Linux and Windows, in Fyne units.
	notchAmount = 25
	// maxNotches is the maximum number of notches per event, because Fyne multiplies the amount of a fast scroll
	// by 125.
	maxNotches = 3
	// macStepAmount is the scroll amount per step on macOS. It exceeds the 10 units of a wheel notch there, because a
	// trackpad scrolls one unit per point.
	macStepAmount = 40
)

// getAmount returns deltaX + deltaY, clamped to maxNotches. It sums both axes because Shift moves the amount from
// deltaY to deltaX.
func getAmount(deltaX, deltaY float32) float64 {
	return min(max(float64(deltaX+deltaY), -maxNotches*notchAmount), maxNotches*notchAmount)
}

// GetZoomFactor returns the zoom factor of one scroll event, given the factor of one wheel notch.
func GetZoomFactor(deltaX, deltaY float32, factorPerNotch float64) float64 {
	return math.Pow(factorPerNotch, getAmount(deltaX, deltaY)/notchAmount)
}

// Accumulator collects events into whole steps, for a view that has discrete zoom levels.
type Accumulator struct {
	remainder float64 // scroll amount of less than one step, in Fyne units
}

// AddEvent returns the number of steps that an event completes on goos. Positive steps zoom in.
func (a *Accumulator) AddEvent(goos string, deltaX, deltaY float32) int {
	stepAmount := float64(notchAmount)
	if goos == "darwin" {
		stepAmount = macStepAmount
	}
	amount := getAmount(deltaX, deltaY)
	if amount*a.remainder < 0 {
		a.remainder = 0 // a reversal discards the remainder, so that it takes effect immediately
	}
	a.remainder += amount
	stepCount := math.Trunc(a.remainder / stepAmount)
	a.remainder -= stepCount * stepAmount
	return int(stepCount)
}
