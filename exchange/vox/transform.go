package vox

import (
	"strconv"
	"strings"
)

// vector is a position or a size in the axes of a file.
type vector [3]int

// box is a bounding box with inclusive corners. The zero value is empty.
type box struct {
	min, max  vector
	hasPoints bool
}

func (b *box) addPoint(point vector) {
	if !b.hasPoints {
		*b = box{point, point, true}
	}
	for axis, coordinate := range point {
		b.min[axis] = min(b.min[axis], coordinate)
		b.max[axis] = max(b.max[axis], coordinate)
	}
}

// transform is a signed permutation of the axes, followed by a translation. Coordinate i of the result is
// signs[i]*point[axes[i]] + translation[i].
type transform struct{ axes, signs, translation vector }

var identityTransform = transform{axes: vector{0, 1, 2}, signs: vector{1, 1, 1}}

// parseTransform parses the attributes _r and _t, either of which may be empty.
func parseTransform(rotation, translation string) (t transform, isValid bool) {
	t = identityTransform
	if rotation != "" {
		// Bits 0-1 and 2-3 are the columns of the first two rows' nonzero entries. Bits 4-6 negate the rows.
		bits, err := strconv.Atoi(rotation)
		first, second := bits&3, bits>>2&3
		if err != nil || first == second || max(first, second) > 2 {
			return t, false
		}
		t.axes = vector{first, second, 3 - first - second}
		for row := range t.signs {
			t.signs[row] = 1 - 2*(bits>>(4+row)&1)
		}
	}
	if translation == "" {
		return t, true
	}
	fields := strings.Fields(translation)
	if len(fields) != len(t.translation) {
		return t, false
	}
	for axis, field := range fields {
		offset, err := strconv.ParseInt(field, 10, 32)
		if err != nil {
			return t, false
		}
		t.translation[axis] = int(offset)
	}
	return t, true
}

// composeWith returns the transform that applies child and then t.
func (t transform) composeWith(child transform) (result transform) {
	for row, axis := range t.axes {
		result.axes[row] = child.axes[axis]
		result.signs[row] = t.signs[row] * child.signs[axis]
		result.translation[row] = t.signs[row]*child.translation[axis] + t.translation[row]
	}
	return result
}

// transformVoxel returns the scene position of the voxel at position in a model of modelSize. The pivot is the voxel
// corner at modelSize/2, rounded down, so a negated axis maps the offset n to -n-1.
func (t transform) transformVoxel(position, modelSize vector) (result vector) {
	for row, axis := range t.axes {
		offset := position[axis] - modelSize[axis]/2
		if t.signs[row] < 0 {
			offset = -offset - 1
		}
		result[row] = offset + t.translation[row]
	}
	return result
}
