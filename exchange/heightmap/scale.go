package heightmap

import (
	"image"
	"math"

	"terrace/internal/message"
)

// ScaleMode selects how a map's values are mapped to [Scale.Low] and [Scale.High].
type ScaleMode int

// ScaleMode values.
const (
	// FitGrayRange maps black to Low and white to High.
	FitGrayRange ScaleMode = iota
	// FitDataRange maps the minimum value to Low and the maximum to High.
	FitDataRange
	// FitSeaLevel maps 0 meters to Low, the world's sea level, and the maximum elevation to High.
	FitSeaLevel
)

// Scale maps heightmap values to world heights or climate values.
type Scale struct {
	Mode      ScaleMode
	Low, High int
}

// DefaultScale returns the default scale for ground heights at size columns. Gray maps to 0..255. Elevations map
// to one block per meter, reduced if the result would exceed maxY or be too steep for size.
func (m *Map) DefaultScale(size image.Point, seaLevel, maxY int) Scale {
	const treeClearance, minHeightSpan, widthPerHeight = 14, 48, 3
	const typicalSlope, minSlopeLimitedSpan = 0.7, 12
	if m.Encoding == Gray {
		return Scale{FitGrayRange, 0, math.MaxUint8}
	}
	minValue, maxValue := m.Range()
	mode := FitSeaLevel
	if minValue > maxValue/2 && minValue > float64(maxY) { // omit the elevation below minValue, which would use most of the height range
		mode, maxValue = FitDataRange, maxValue-minValue
	}
	heightSpan := min(int(math.Ceil(max(maxValue, 1))), max(min(size.X, size.Y)/widthPerHeight, minHeightSpan))
	heightSpan = min(heightSpan, max(int(typicalSlope*maxValue/m.computeMeanRise(size)), minSlopeLimitedSpan))
	seaLevel = min(max(seaLevel, 1), maxY-1)
	return Scale{mode, seaLevel, max(min(seaLevel+heightSpan, maxY-treeClearance), seaLevel+1)}
}

// computeMeanRise returns the mean absolute elevation difference, in meters, between adjacent dry columns when the
// map is scaled to size. The result is positive.
func (m *Map) computeMeanRise(size image.Point) float64 {
	const maxRows = 256
	stride := max(m.Width/max(size.X, 1), 1)
	sum, count := 1e-3, 1e-3
	for z := 0; z < m.Depth; z += m.Depth/maxRows + 1 {
		row := m.values[z*m.Width:][:m.Width]
		for x := stride; x < m.Width; x += stride {
			if row[x] > 0 && row[x-stride] > 0 { // also false for NaN
				sum += math.Abs(float64(row[x] - row[x-stride]))
				count++
			}
		}
	}
	return sum / count * float64(m.Width) / float64(stride*max(size.X, 1))
}

// ScaledMap is a map converted to the input format of the import operation.
type ScaledMap struct {
	Image image.Image
	// Black and White are the world values of black and white pixels.
	Black, White int
	// Notes describes the scaling, and warns if the result is nearly flat.
	Notes []message.Text
}

// ApplyScale converts m to an image for an area of size columns. A Gray map with FitGrayRange keeps its own size;
// the import operation resamples it.
func (m *Map) ApplyScale(size image.Point, scale Scale) ScaledMap {
	minValue, maxValue := m.Range()
	s := ScaledMap{Black: scale.Low, White: scale.High}
	rangeFraction := 1.0 // rangeFraction is the part of the black-to-white range that the values span
	switch {
	case scale.Mode == FitGrayRange && m.Encoding == Gray:
		s.Image, rangeFraction = m.img, maxValue-minValue
		if m.img == nil {
			s.Image = gridImage{m.Grid, 1}
		}
	case scale.Mode == FitSeaLevel && m.Encoding != Gray:
		s = m.resample(size.X, size.Y).mapToSeaLevel(scale)
		rangeFraction = (maxValue - minValue) / max(maxValue, 1) * float64(scale.High-scale.Low) / math.MaxUint8
	default:
		s.Image = m.resample(size.X, size.Y).normalize()
		s.Notes = append(s.Notes, message.New("Its lowest point becomes %d, and its highest %d.", scale.Low, scale.High))
	}
	if minValue <= maxValue && (minValue == maxValue || rangeFraction*math.Abs(float64(s.White-s.Black)) < 2) {
		s.Notes = append(s.Notes, message.New("The result is flat, or nearly so. If it should not be, fit the picture's own range to the heights that you want."))
	}
	return s
}

// normalize shifts g in place so that its minimum is 0, and returns it as an image with the maximum as white.
func (g *Grid) normalize() gridImage {
	minValue, maxValue := g.Range()
	for i := range g.values {
		g.values[i] -= float32(minValue)
	}
	return gridImage{g, max(maxValue-minValue, math.SmallestNonzeroFloat32)}
}

// mapToSeaLevel converts g in place from meters to block heights. An elevation of 0 is placed under water, because
// many maps store the sea as exactly 0.
func (g *Grid) mapToSeaLevel(scale Scale) ScaledMap {
	const minWaterDepth, minSeabedY = 2, 8
	minValue, maxValue := g.Range()
	seaLevel := float64(scale.Low)
	landScale := float64(scale.High-scale.Low) / max(maxValue, 1)
	seabedScale := min(math.Abs(landScale), max(seaLevel-minWaterDepth-minSeabedY, 0)/max(-minValue, 1))
	for i, meters := range g.values {
		if meters > 0 {
			g.values[i] = float32(seaLevel + float64(meters)*landScale)
		} else {
			g.values[i] = float32(seaLevel - minWaterDepth + float64(meters)*seabedScale)
		}
	}
	notes := []message.Text{message.New("Real sea level is at height %d, and the highest land at %d.", scale.Low, scale.High)}
	if maxValue <= 0 {
		notes = []message.Text{message.New("All of it lies under the sea, which is at height %d.", scale.Low)}
	}
	if minValue < 0 && -minValue*(landScale-seabedScale) >= 1 {
		notes = append(notes, message.New("The deep sea is made shallower, to stay above the bedrock."))
	}
	return ScaledMap{Image: gridImage{g, math.MaxUint8}, White: math.MaxUint8, Notes: notes}
}

// Downsample returns m resampled so that no side exceeds maxSide pixels, or m itself if none does.
func (m *Map) Downsample(maxSide int) *Map {
	longerSide := max(m.Width, m.Depth)
	if longerSide <= maxSide {
		return m
	}
	return &Map{Grid: m.resample(max(m.Width*maxSide/longerSide, 1), max(m.Depth*maxSide/longerSide, 1)), Encoding: m.Encoding, Notes: m.Notes}
}
