package geom

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestProjectionHas60DegreeVerticalFieldOfViewAt16By9(t *testing.T) {
	projection := Camera{}.Projection(1600, 900)
	topRay, bottomRay := projection.RayThrough(800, 0), projection.RayThrough(800, 900)
	if degrees := math.Acos(topRay.Direction.Dot(bottomRay.Direction)) * 180 / math.Pi; math.Abs(degrees-60) > 0.1 {
		t.Errorf("the field of view is %.2f°, expected 60°", degrees)
	}
	if topRay.Direction[Y] <= 0 {
		t.Errorf("the ray through the top row is %v, expected an upward direction", topRay.Direction)
	}
}

func TestProjectInvertsRayThroughAtAnyResolution(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 50 {
		projection := LookAt(newRandomPoint(rng), newRandomPoint(rng)).Projection(400, 300)
		x, y := 400*rng.Float64(), 300*rng.Float64()
		point := projection.RayThrough(x, y).At(12)
		resizedProjection := projection.Resize(800, 600)
		actualX, actualY := resizedProjection.Project(resizedProjection.ToCameraSpace(point))
		checkVec(t, "the image point at twice the size", Vec{actualX, actualY}, Vec{2 * x, 2 * y})
	}
}

func TestClipSegmentTrimsToFrustum(t *testing.T) {
	projection := Projection{Width: 2, Height: 2, FocalLength: 1} // 90° in both directions
	for _, testCase := range []struct {
		name             string
		a, b, start, end Vec
		isVisible        bool
	}{
		{"inside", Vec{0, 0, 1}, Vec{1, 1, 5}, Vec{0, 0, 1}, Vec{1, 1, 5}, true},
		{"through both sides", Vec{-9, 0, 2}, Vec{9, 0, 2}, Vec{-2, 0, 2}, Vec{2, 0, 2}, true},
		{"through the top", Vec{0, 0, 3}, Vec{0, 9, 3}, Vec{0, 0, 3}, Vec{0, 3, 3}, true},
		{"through the near plane", Vec{0, 0, -4}, Vec{0, 0, 4}, Vec{0, 0, NearPlane}, Vec{0, 0, 4}, true},
		{"behind the eye", Vec{0, 0, -4}, Vec{0, 0, -1}, Vec{}, Vec{}, false},
		{"outside a corner", Vec{3, 0, 1}, Vec{0, 3, 1}, Vec{}, Vec{}, false},
	} {
		start, end, isVisible := projection.ClipSegment(testCase.a, testCase.b)
		if isVisible != testCase.isVisible {
			t.Errorf("%s: isVisible is %t", testCase.name, isVisible)
		} else if isVisible {
			checkVec(t, testCase.name+": start", start, testCase.start)
			checkVec(t, testCase.name+": end", end, testCase.end)
		}
	}
}

func TestFrustumContainsExactlyThePointsInTheImage(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 500 {
		projection := LookAt(newRandomPoint(rng), newRandomPoint(rng)).Projection(400, 300)
		frustum, point := projection.Frustum(), newRandomPoint(rng)
		cameraPoint := projection.ToCameraSpace(point)
		x, y := projection.Project(cameraPoint)
		expected := cameraPoint[Z] > 0 && x >= 0 && x <= 400 && y >= 0 && y <= 300
		if actual := frustum.MayIntersect(Box{point, point}); actual != expected {
			t.Fatalf("MayIntersect is %t for the camera-space point %v", actual, cameraPoint)
		}
		if box := (Box{point, point}).Extend(projection.RayThrough(200, 150).At(5)); !frustum.MayIntersect(box) {
			t.Fatalf("the partly visible box %v was culled", box)
		}
	}
}
