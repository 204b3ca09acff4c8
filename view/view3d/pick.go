package view3d

import (
	"fyne.io/fyne/v2"

	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/view/pointer"
	"terrace/voxel"
	"terrace/workspace"
)

// PickResult describes the terrain under the pointer.
type PickResult struct {
	Ray geom.Ray
	// Hit is the first block along Ray, and is valid if Found is true. Water is hit only if no other block lies
	// behind it.
	scene.Hit
	Found bool
	// SurfaceColumn is the column in which Ray reaches the ground or water, ignoring trees and builds.
	// It is valid if HasSurface is set.
	SurfaceColumn voxel.ColumnPos
	HasSurface    bool
	// Climate is the climate at Hit.
	Climate voxel.Climate
}

func pickTerrain(terrain *scene.Snapshot, ray geom.Ray, atlas *texture.Atlas) PickResult {
	result := PickResult{Ray: ray}
	result.Hit, result.Found = terrain.Pick(ray, atlas, true)
	if !result.Found {
		result.Hit, result.Found = terrain.Pick(ray, atlas, false)
	}
	result.Climate = terrain.Climate(result.Pos.Column())
	result.SurfaceColumn, result.HasSurface = terrain.PickSurface(ray)
	if !result.HasSurface { // the eye may be in a cave or under water
		result.SurfaceColumn, result.HasSurface = result.Pos.Column(), result.Found
	}
	return result
}

func castRay(projection geom.Projection, position fyne.Position) geom.Ray {
	return projection.RayThrough(float64(position.X), float64(position.Y))
}

// projectPoint returns the view position of the world-space point, or false if its depth is less than
// geom.NearPlane.
func projectPoint(projection *geom.Projection, point geom.Vec) (fyne.Position, bool) {
	cameraPoint := projection.ToCameraSpace(point)
	if cameraPoint[geom.Z] < geom.NearPlane {
		return fyne.Position{}, false
	}
	x, y := projection.Project(cameraPoint)
	return fyne.NewPos(float32(x), float32(y)), true
}

// pickHandle returns the element of handles that is nearest to position and within handleSize of it, or nil.
func pickHandle(projection *geom.Projection, handles []workspace.Handle, position fyne.Position) *workspace.Handle {
	var nearestHandle *workspace.Handle
	minDistance := float64(handleSize)
	for i, handle := range handles {
		center, isVisible := projectPoint(projection, handle.Position)
		if distance := pointer.Distance(position, center); isVisible && distance < minDistance {
			nearestHandle, minDistance = &handles[i], distance
		}
	}
	return nearestHandle
}
