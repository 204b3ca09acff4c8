package heightmap

import (
	"image"
	"image/draw"
	"slices"

	"terrace/internal/message"
)

// ReadBrushShape reads the image at path as a brush mask of at most maxShapeSide pixels a side. It maps the
// lightest value to white, and the darkest value and transparent pixels to black.
func ReadBrushShape(path string) (*image.Gray, error) {
	const maxShapeSide = 1024
	file, err := Read(path)
	if err != nil {
		return nil, err
	}
	m, err := file.Decode(Gray)
	if err != nil {
		return nil, err
	}
	m = m.Downsample(maxShapeSide)
	minValue, maxValue := m.Range()
	if minValue > maxValue || minValue == maxValue && !slices.ContainsFunc(m.values, isMissing) {
		return nil, message.Errorf("%s is all one colour, so it has no shape; choose a picture that is light where the brush should work", path)
	}
	if minValue == maxValue { // a single color: use the alpha channel as the mask
		for i, value := range m.values {
			m.values[i] = 1
			if isMissing(value) {
				m.values[i] = 0
			}
		}
	}
	shape := image.NewGray(image.Rect(0, 0, m.Width, m.Depth))
	draw.Draw(shape, shape.Rect, m.normalize(), image.Point{}, draw.Over)
	return shape, nil
}
