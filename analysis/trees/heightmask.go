package trees

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// These functions take a pointer and a uint8 height, so that the search loops need no copy and no bounds check.

func addHeight(mask *cellset.HeightMask, y uint8)      { mask[y>>6] |= 1 << (y & 63) }
func removeHeight(mask *cellset.HeightMask, y uint8)   { mask[y>>6] &^= 1 << (y & 63) }
func hasHeight(mask *cellset.HeightMask, y uint8) bool { return mask[y>>6]>>(y&63)&1 != 0 }

// getWindow returns the bits of mask for y-1, y and y+1 as bits 0 to 2.
func getWindow(mask *cellset.HeightMask, y uint8) uint64 {
	if (y+1)&63 > 1 {
		return mask[y>>6] >> ((y - 1) & 63) & 7
	}
	return getWindowAcrossWords(mask, y)
}

func getWindowAcrossWords(mask *cellset.HeightMask, y uint8) (window uint64) {
	for i := range 3 {
		if height := int(y) - 1 + i; height >= 0 && height < voxel.MaxHeight && hasHeight(mask, uint8(height)) {
			window |= 1 << i
		}
	}
	return window
}
