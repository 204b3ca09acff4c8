package heightmap

import (
	"math"

	"terrace/exchange/internal/imagefile"
)

// geoTransform is the displacement on the map for one step in a stored pixel's x or y.
type geoTransform struct{ eastPerX, eastPerY, northPerX, northPerY float64 }

// findOrientation returns the orientation that is nearest to north-up, and the remaining rotation in degrees.
func (t geoTransform) findOrientation() (o imagefile.Orientation, residualDegrees float64) {
	if math.Abs(t.eastPerY*t.northPerX) > math.Abs(t.eastPerX*t.northPerY) {
		o.IsTransposed = true
		t = geoTransform{t.eastPerY, t.eastPerX, t.northPerY, t.northPerX}
	}
	o.FlipsX, o.FlipsY = t.eastPerX < 0, t.northPerY > 0
	return o, math.Atan2(math.Abs(t.eastPerY), math.Abs(t.northPerY)) * 180 / math.Pi
}

// applyGeoTransform orients f north-up, as far as flips and quarter turns can.
func (f *File) applyGeoTransform(t geoTransform) {
	o, residualDegrees := t.findOrientation()
	f.applyOrientation(o)
	if residualDegrees >= 1 {
		f.addNote("Its grid is turned by %d° from north. That turn is not corrected.", int(math.Round(residualDegrees)))
	}
}

func (f *File) applyOrientation(o imagefile.Orientation) {
	if o == (imagefile.Orientation{}) {
		return
	}
	size := o.OrientSize(f.Size())
	if f.img != nil {
		f.img = o.Apply(f.img)
	}
	if f.samples == nil {
		return
	}
	grid := newGrid(size.X, size.Y)
	for i := range grid.values {
		source := o.FindSource(i%size.X, i/size.X, size)
		grid.values[i] = f.samples.values[source.Y*f.samples.Width+source.X]
	}
	f.samples = grid
}
