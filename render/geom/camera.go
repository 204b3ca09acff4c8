package geom

import (
	"math"

	"terrace/voxel"
)

// Camera is a viewer's position and orientation. It has no roll.
type Camera struct {
	Eye Vec
	// Yaw is the compass heading in radians: 0 is north, and π/2 is east.
	Yaw float64
	// Pitch is the angle below the horizon, in radians.
	Pitch float64
}

// The range of Camera.Eye[Y], in blocks. Terrain is visible from every height in this range.
const (
	MinEyeHeight = -32
	MaxEyeHeight = 600
)

// LookAt returns the camera at eye that has target at the center of its view.
func LookAt(eye, target Vec) Camera {
	direction := target.Sub(eye)
	horizontalDistance := math.Hypot(direction[X], direction[Z])
	camera := Camera{Eye: eye, Pitch: math.Atan2(-direction[Y], horizontalDistance)}
	if horizontalDistance > 0 {
		camera.Yaw = math.Atan2(direction[X], -direction[Z])
	}
	return camera
}

// Basis returns the unit vectors of the camera's x, y and z axes in world space.
func (c Camera) Basis() (right, up, forward Vec) {
	sinYaw, cosYaw := math.Sincos(c.Yaw)
	sinPitch, cosPitch := math.Sincos(c.Pitch)
	right = Vec{cosYaw, 0, sinYaw}
	forward = Vec{sinYaw * cosPitch, -sinPitch, -cosYaw * cosPitch}
	return right, right.Cross(forward), forward
}

// AimAt returns c with the same orientation, positioned distance blocks from target so that target is at the
// center of the view.
func (c Camera) AimAt(target Vec, distance float64) Camera {
	_, _, forward := c.Basis()
	c.Eye = target
	return c.Translate(forward.Mul(-distance))
}

// Translate returns c with offset added to Eye, clamped to the valid coordinate range.
func (c Camera) Translate(offset Vec) Camera {
	c.Eye = c.Eye.Add(offset)
	c.Eye[X] = min(max(c.Eye[X], -voxel.MaxCoordinate), voxel.MaxCoordinate)
	c.Eye[Y] = min(max(c.Eye[Y], MinEyeHeight), MaxEyeHeight)
	c.Eye[Z] = min(max(c.Eye[Z], -voxel.MaxCoordinate), voxel.MaxCoordinate)
	return c
}

// Rotate returns c turned by yawDelta (to the right) and pitchDelta (down) radians. Pitch is clamped to ±π/2.
func (c Camera) Rotate(yawDelta, pitchDelta float64) Camera {
	c.Yaw = math.Remainder(c.Yaw+yawDelta, 2*math.Pi)
	c.Pitch = min(max(c.Pitch+pitchDelta, -math.Pi/2), math.Pi/2)
	return c
}

// Orbit is like [Camera.Rotate], but also moves Eye so that pivot keeps its position in the image.
func (c Camera) Orbit(pivot Vec, yawDelta, pitchDelta float64) Camera {
	oldRight, oldUp, oldForward := c.Basis()
	offset := c.Eye.Sub(pivot)
	c = c.Rotate(yawDelta, pitchDelta)
	newRight, newUp, newForward := c.Basis()
	c.Eye = pivot
	return c.Translate(newRight.Mul(offset.Dot(oldRight)).Add(newUp.Mul(offset.Dot(oldUp))).Add(newForward.Mul(offset.Dot(oldForward))))
}
