package geom

import (
	"math"
	"math/rand/v2"
	"testing"

	"terrace/voxel"
)

// newRandomPoint returns a point within 20 blocks of (0, 100, 0) on each axis.
func newRandomPoint(rng *rand.Rand) Vec {
	return Vec{40*rng.Float64() - 20, 80 + 40*rng.Float64(), 40*rng.Float64() - 20}
}

func TestBasisFollowsCompassHeading(t *testing.T) {
	for _, testCase := range []struct {
		name               string
		camera             Camera
		right, up, forward Vec
	}{
		{"north", Camera{}, Vec{1, 0, 0}, Vec{0, 1, 0}, Vec{0, 0, -1}},
		{"east", Camera{Yaw: math.Pi / 2}, Vec{0, 0, 1}, Vec{0, 1, 0}, Vec{1, 0, 0}},
		{"down", Camera{Pitch: math.Pi / 2}, Vec{1, 0, 0}, Vec{0, 0, -1}, Vec{0, -1, 0}},
	} {
		right, up, forward := testCase.camera.Basis()
		checkVec(t, testCase.name+": right", right, testCase.right)
		checkVec(t, testCase.name+": up", up, testCase.up)
		checkVec(t, testCase.name+": forward", forward, testCase.forward)
	}
}

func TestLookAtAndAimAtCenterTheTarget(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		eye, target := newRandomPoint(rng), newRandomPoint(rng)
		camera := LookAt(eye, target)
		projection := camera.Projection(4, 3)
		checkVec(t, "the target after LookAt", projection.ToCameraSpace(target), Vec{0, 0, target.Sub(eye).Length()})
		projection = camera.AimAt(target, 7).Projection(4, 3)
		checkVec(t, "the target after AimAt", projection.ToCameraSpace(target), Vec{0, 0, 7})
	}
}

func TestTranslateClampsEye(t *testing.T) {
	const maxCoordinate = voxel.MaxCoordinate
	checkVec(t, "the eye", Camera{}.Translate(Vec{1e12, 1e12, -1e12}).Eye, Vec{maxCoordinate, MaxEyeHeight, -maxCoordinate})
	checkVec(t, "the eye", Camera{}.Translate(Vec{-1e12, -1e12, 1e12}).Eye, Vec{-maxCoordinate, MinEyeHeight, maxCoordinate})
}

func TestRotateWrapsYawAndClampsPitch(t *testing.T) {
	camera := Camera{Yaw: 3}.Rotate(1, 9)
	if math.Abs(camera.Yaw-(4-2*math.Pi)) > tolerance || camera.Pitch != math.Pi/2 {
		t.Errorf("the camera is %+v, expected yaw 4-2π and pitch π/2", camera)
	}
	if pitch := camera.Rotate(0, -9).Pitch; pitch != -math.Pi/2 {
		t.Errorf("the pitch is %v, expected -π/2", pitch)
	}
}

func TestOrbitKeepsPivotFixedInCameraSpace(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 50 {
		camera, pivot := LookAt(newRandomPoint(rng), newRandomPoint(rng)), newRandomPoint(rng)
		originalProjection, orbitedProjection := camera.Projection(4, 3), camera.Orbit(pivot, 0.7, -0.4).Projection(4, 3)
		checkVec(t, "the pivot", orbitedProjection.ToCameraSpace(pivot), originalProjection.ToCameraSpace(pivot))
		if orbitedProjection.Eye == originalProjection.Eye {
			t.Fatalf("the eye stayed at %v", originalProjection.Eye)
		}
	}
}
