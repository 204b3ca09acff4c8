package geom

import (
	"math"
	"testing"
)

func checkDistance(t *testing.T, name string, actual float64, found bool, expected float64, expectedFound bool) {
	t.Helper()
	if found != expectedFound || found && math.Abs(actual-expected) > tolerance {
		t.Errorf("%s: the result is %v, %t; expected %v, %t", name, actual, found, expected, expectedFound)
	}
}

func TestIntersectBoxReturnsEntryDistance(t *testing.T) {
	box := Box{Vec{2, 0, 0}, Vec{4, 1, 1}}
	for _, testCase := range []struct {
		name       string
		ray        Ray
		distance   float64
		intersects bool
	}{
		{"along +x", Ray{Vec{0, 0.5, 0.5}, Vec{1, 0, 0}}, 2, true},
		{"along -x", Ray{Vec{9, 0.5, 0.5}, Vec{-1, 0, 0}}, 5, true},
		{"diagonal", Ray{Vec{0, 5, 0.5}, Vec{0.6, -0.8, 0}}, 5, true},
		{"origin inside", Ray{Vec{3, 0.5, 0.5}, Vec{0, 1, 0}}, 0, true},
		{"box behind the origin", Ray{Vec{0, 0.5, 0.5}, Vec{-1, 0, 0}}, 0, false},
		{"parallel and outside", Ray{Vec{0, 2, 0.5}, Vec{1, 0, 0}}, 0, false},
		{"diagonal miss", Ray{Vec{0, 9, 0.5}, Vec{0.6, -0.8, 0}}, 0, false},
	} {
		distance, intersects := testCase.ray.IntersectBox(box)
		checkDistance(t, testCase.name, distance, intersects, testCase.distance, testCase.intersects)
	}
}

func TestIntersectPlaneRejectsParallelAndRecedingRays(t *testing.T) {
	for _, testCase := range []struct {
		name       string
		direction  Vec
		distance   float64
		intersects bool
	}{
		{"perpendicular", Vec{0, -1, 0}, 8, true},
		{"oblique", Vec{0.6, -0.8, 0}, 10, true},
		{"receding", Vec{0, 1, 0}, 0, false},
		{"nearly parallel", Vec{1, -1e-4, 0}, 0, false},
	} {
		distance, intersects := Ray{Vec{0, 10, 0}, testCase.direction}.IntersectPlane(Vec{7, 2, 7}, Vec{0, 1, 0})
		checkDistance(t, testCase.name, distance, intersects, testCase.distance, testCase.intersects)
	}
}

func TestFindClosestAxisOffsetMinimizesDistanceToRay(t *testing.T) {
	for _, testCase := range []struct {
		name   string
		ray    Ray
		offset float64
		found  bool
	}{
		{"perpendicular and skew", Ray{Vec{0, 7, 3}, Vec{1, 0, 0}}, 6, true},
		{"intersecting", Ray{Vec{0, 0, 0}, Vec{0.6, 0.8, 0}}, 7, true},
		{"parallel", Ray{Vec{0, 0, 0}, Vec{0, 1, 0}}, 0, false},
		{"receding", Ray{Vec{0, 0, 0}, Vec{-1, 0, 0}}, 0, false},
	} {
		offset, found := testCase.ray.FindClosestAxisOffset(Vec{6, 1, 0}, Y)
		checkDistance(t, testCase.name, offset, found, testCase.offset, testCase.found)
	}
}
