package heightmap

import (
	"image"
	"image/color"
	"math"
	"slices"

	"terrace/internal/message"
)

// Encoding is the mapping from pixel color to height.
type Encoding int

// Encoding values. AutoDetect infers one of the others from the content.
const (
	AutoDetect Encoding = iota
	// Gray maps black to 0 and white to 1.
	Gray
	// Meters reads the gray value as an elevation in meters.
	Meters
	TerrainRGB
	Terrarium
)

const (
	maxGray = math.MaxUint16
	// maxElevation is slightly above the highest point on Earth, in meters.
	maxElevation = 9000
)

// Map is a decoded heightmap.
type Map struct {
	// Grid holds values in [0, 1] if Encoding is Gray, and meters otherwise.
	*Grid
	Encoding Encoding
	// Notes lists the assumptions made while decoding.
	Notes []message.Text

	img image.Image // nil if the file has only numeric samples
}

// Decode converts f with encoding. For a file of numeric samples, it returns an error if encoding is a color
// encoding or no sample is valid.
func (f *File) Decode(encoding Encoding) (*Map, error) {
	m := &Map{Encoding: encoding, Notes: slices.Clone(f.notes), img: f.img}
	switch {
	case f.img != nil && (f.samples == nil || encoding != AutoDetect && encoding != Meters):
		m.decodeImage()
	case f.img != nil && encoding == AutoDetect && f.exceedsMaxElevation():
		m.Encoding = Gray
		m.addNote("Its numbers are too large for metres, so they are read as greys from black to white.")
		m.decodeImage()
	case encoding == TerrainRGB || encoding == Terrarium:
		return nil, message.Errorf("%s holds heights and not colours, so it needs no encoding", f.path)
	default:
		m.decodeSamples(f.samples, f.hasUnit)
	}
	minValue, maxValue := m.Range()
	if minValue > maxValue && f.samples != nil {
		return nil, message.Errorf("no pixel of %s has a height; download a tile that has land in it", f.path)
	}
	if minValue <= maxValue && m.Encoding != Gray {
		m.addNote("Its heights are from %d to %d metres.", int(math.Round(minValue)), int(math.Round(maxValue)))
	}
	return m, nil
}

func (f *File) exceedsMaxElevation() bool {
	_, maxValue := f.samples.Range()
	return maxValue > maxElevation
}

func (m *Map) addNote(format string, args ...any) {
	m.Notes = append(m.Notes, message.New(format, args...))
}

func (m *Map) decodeSamples(samples *Grid, hasUnit bool) {
	m.Grid = &Grid{samples.Width, samples.Depth, slices.Clone(samples.values)}
	filledCount, borderCount := m.fillGaps()
	notes := message.Notes(m.Notes)
	notes.AddCount(filledCount, "pixel", "The file has no height for %s inside the land. The heights around them fill the gaps.")
	notes.AddCount(borderCount, "pixel", "The file has no height for %s at its edges. The land there stays as it is.")
	m.Notes = notes
	minValue, maxValue := m.Range()
	isNormalized := minValue >= 0 && maxValue <= 1
	switch {
	case m.Encoding == AutoDetect && isNormalized && !hasUnit:
		m.Encoding = Gray
		m.addNote("Its numbers are all from 0 to 1, so they are read as greys from black to white.")
	case m.Encoding != Gray:
		m.Encoding = Meters
	case !isNormalized:
		for i, value := range m.values {
			m.values[i] = float32((float64(value) - minValue) / max(maxValue-minValue, math.SmallestNonzeroFloat32))
		}
	}
}

func (m *Map) decodeImage() {
	if m.Encoding == AutoDetect {
		m.detectEncoding()
	}
	bounds := m.img.Bounds()
	m.Grid = newGrid(bounds.Dx(), bounds.Dy())
	divisor := 1.0
	if m.Encoding == Meters && !has16BitChannels(m.img) {
		divisor = maxGray / math.MaxUint8 // package color widens 8-bit values by this factor
	}
	forEachOpaquePixel(m.img, func(x, y int, pixel color.NRGBA64) {
		m.values[y*m.Width+x] = float32(m.Encoding.decodePixel(pixel) / divisor)
	})
}

func has16BitChannels(img image.Image) bool {
	model := img.ColorModel()
	return model == color.Gray16Model || model == color.RGBA64Model || model == color.NRGBA64Model
}

// forEachOpaquePixel calls visit with the unpremultiplied color of each pixel that is at least half opaque.
func forEachOpaquePixel(img image.Image, visit func(x, y int, pixel color.NRGBA64)) {
	bounds := img.Bounds()
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			if r, g, b, a := img.At(bounds.Min.X+x, bounds.Min.Y+y).RGBA(); a >= maxGray/2 {
				visit(x, y, color.NRGBA64{R: uint16(r * maxGray / a), G: uint16(g * maxGray / a), B: uint16(b * maxGray / a), A: maxGray})
			}
		}
	}
}

func (e Encoding) decodePixel(pixel color.NRGBA64) float64 {
	packedRGB := float64(int(pixel.R>>8)<<16 | int(pixel.G>>8)<<8 | int(pixel.B>>8))
	gray := 0.299*float64(pixel.R) + 0.587*float64(pixel.G) + 0.114*float64(pixel.B)
	switch e {
	case TerrainRGB:
		return packedRGB/10 - 10000
	case Terrarium:
		return packedRGB/256 - 32768
	case Meters:
		return gray
	}
	return gray / maxGray
}

func (m *Map) detectEncoding() {
	s := computeImageStats(m.img)
	// 8-bit grays and Terrace's exports are multiples of 257, so has16BitValues is false for them.
	switch {
	case !s.hasColor && s.has16BitValues && s.maxGreen <= maxElevation:
		m.Encoding = Meters
		m.addNote("Its greys are all very dark, so they are read as heights in metres.")
	case !s.hasColor:
		m.Encoding = Gray
	case s.isConsistentWith(TerrainRGB):
		m.Encoding = TerrainRGB
		m.addNote("Its colours look like those of a %s tile, so they are read as one.", "Terrain-RGB")
	case s.isConsistentWith(Terrarium):
		m.Encoding = Terrarium
		m.addNote("Its colours look like those of a %s tile, so they are read as one.", "Terrarium")
	default:
		m.Encoding = Gray
		m.addNote("The picture has colours. Light ones are read as high, and dark ones as low.")
	}
}

// imageStats holds the statistics from which the encoding is detected.
type imageStats struct {
	hasColor bool
	// has16BitValues is true if some gray value is not representable in 8 bits.
	has16BitValues bool
	maxGreen       uint16
	minRed, maxRed uint16
	// redStepCount counts adjacent pixels that differ in red. carryCount counts those pairs whose green jumps in
	// the opposite direction.
	redStepCount, carryCount int
}

func computeImageStats(img image.Image) imageStats {
	const maxTint, minCarryJump = 3 << 8, 24 << 8 // lossy compression tints grays slightly
	s, previousPixel := imageStats{minRed: maxGray}, color.NRGBA64{}
	forEachOpaquePixel(img, func(x, _ int, pixel color.NRGBA64) {
		s.hasColor = s.hasColor || max(pixel.R, pixel.G, pixel.B)-min(pixel.R, pixel.G, pixel.B) > maxTint
		s.has16BitValues = s.has16BitValues || pixel.G%257 != 0
		s.maxGreen = max(s.maxGreen, pixel.G)
		s.minRed, s.maxRed = min(s.minRed, pixel.R), max(s.maxRed, pixel.R)
		if x > 0 && pixel.R != previousPixel.R {
			s.redStepCount++
			if greenDelta := int(pixel.G) - int(previousPixel.G); pixel.R > previousPixel.R && greenDelta < -minCarryJump || pixel.R < previousPixel.R && greenDelta > minCarryJump {
				s.carryCount++
			}
		}
		previousPixel = pixel
	})
	// The low bits of a decoded JPEG or WebP are only color conversion noise.
	s.has16BitValues = s.has16BitValues && has16BitChannels(img)
	return s
}

// isConsistentWith reports whether the colors decode to plausible elevations under e, and whether carryCount is at
// least a third of redStepCount, as expected if red is the high byte and green the next.
func (s imageStats) isConsistentWith(e Encoding) bool {
	const minElevation = -11500
	lowerBound, upperBound := e.decodePixel(color.NRGBA64{R: s.minRed, G: maxGray}), e.decodePixel(color.NRGBA64{R: s.maxRed})
	return lowerBound > minElevation && upperBound < maxElevation && s.maxRed > 0 && s.carryCount*3 >= s.redStepCount
}
