package voxelize

// colorHistogram finds the color with the greatest total weight. The zero value is empty.
type colorHistogram struct {
	weights map[Color]int
	// mode is the first color to reach modeWeight, or 0 if no color was added.
	mode       Color
	modeWeight int
}

func (h *colorHistogram) reset() {
	clear(h.weights)
	h.mode = 0
	h.modeWeight = 0
}

// addColor adds weight to color. With a weight of 0, color becomes the mode only of an empty histogram.
func (h *colorHistogram) addColor(color Color, weight int) {
	if h.mode == 0 {
		h.mode = color
	}
	if weight == 0 {
		return
	}
	if h.weights == nil {
		h.weights = map[Color]int{}
	}
	h.weights[color] += weight
	if total := h.weights[color]; total > h.modeWeight {
		h.mode = color
		h.modeWeight = total
	}
}
