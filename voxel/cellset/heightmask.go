package cellset

import (
	"iter"
	"math/bits"

	"terrace/voxel"
)

// HeightMask is a bit set of y coordinates.
type HeightMask [voxel.MaxHeight / 64]uint64

// Has reports whether y is in h. It is false if y is out of range.
func (h HeightMask) Has(y int) bool { return uint(y) < voxel.MaxHeight && h[y/64]>>(y%64)&1 != 0 }

// Add inserts y, which must be in range, into h.
func (h *HeightMask) Add(y int) { h[y/64] |= 1 << (y % 64) }

// Empty reports whether h has no members.
func (h HeightMask) Empty() bool { return h[0]|h[1]|h[2]|h[3] == 0 }

// All yields the members of h in ascending order.
func (h HeightMask) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range h {
			for ; word != 0; word &= word - 1 {
				if !yield(i*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Bounds returns the minimum and maximum of h. If h is empty, minY > maxY.
func (h HeightMask) Bounds() (minY, maxY int) {
	minY, maxY = voxel.MaxHeight, -1
	for i, word := range h {
		if word != 0 {
			minY = min(minY, i*64+bits.TrailingZeros64(word))
			maxY = i*64 + bits.Len64(word) - 1
		}
	}
	return minY, maxY
}

// NewHeightMask returns the mask from minY to maxY, inclusive, clipped to 0..[voxel.MaxHeight]-1.
func NewHeightMask(minY, maxY int) HeightMask {
	included, excluded := &masksBelow[min(max(maxY, -1), voxel.MaxHeight-1)+1], &masksBelow[min(max(minY, 0), voxel.MaxHeight)]
	return HeightMask{included[0] &^ excluded[0], included[1] &^ excluded[1], included[2] &^ excluded[2], included[3] &^ excluded[3]}
}

// masksBelow[y] has the heights below y.
var masksBelow = func() (masks [voxel.MaxHeight + 1]HeightMask) {
	for y := range voxel.MaxHeight {
		masks[y+1] = masks[y]
		masks[y+1].Add(y)
	}
	return masks
}()

// Union returns the heights that are in h or in other.
func (h HeightMask) Union(other HeightMask) HeightMask {
	return HeightMask{h[0] | other[0], h[1] | other[1], h[2] | other[2], h[3] | other[3]}
}

// Intersect returns the heights that are in both h and other.
func (h HeightMask) Intersect(other HeightMask) HeightMask {
	return HeightMask{h[0] & other[0], h[1] & other[1], h[2] & other[2], h[3] & other[3]}
}

// Subtract returns the heights that are in h and not in other.
func (h HeightMask) Subtract(other HeightMask) HeightMask {
	return HeightMask{h[0] &^ other[0], h[1] &^ other[1], h[2] &^ other[2], h[3] &^ other[3]}
}

// Dilate returns h together with the heights directly above and below its members.
func (h HeightMask) Dilate() HeightMask {
	maskAbove := HeightMask{h[0] << 1, h[1]<<1 | h[0]>>63, h[2]<<1 | h[1]>>63, h[3]<<1 | h[2]>>63}
	maskBelow := HeightMask{h[0]>>1 | h[1]<<63, h[1]>>1 | h[2]<<63, h[2]>>1 | h[3]<<63, h[3] >> 1}
	return h.Union(maskAbove).Union(maskBelow)
}
