// Package figure has simple 3D figures of the game's creatures. Each has the length and the height of the creature's
// collision box.
package figure

import (
	"math"
	"slices"
	"sync"

	"terrace/render"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/voxel"
	"terrace/voxel/creatures"
)

// headingCount is the number of directions in which a figure is meshed, since an instance cannot be rotated.
const headingCount = 24

// unknownKind stands for the creatures of mods.
var unknownKind = &creatures.Kind{Width: 1, Height: 1}

type meshKey struct {
	kind         *creatures.Kind
	headingIndex int
}

// meshes maps a meshKey to its *mesh.Mesh. All of them together take less than 5 MB.
var meshes sync.Map

// NewInstance returns the figure of template with the middle of its feet at position. heading is in radians clockwise
// from north.
func NewInstance(template string, position geom.Vec, heading float64) render.Instance {
	key := meshKey{creatures.Lookup(template), (int(math.Round(heading/(2*math.Pi)*headingCount))%headingCount + headingCount) % headingCount}
	if key.kind == nil {
		key.kind = unknownKind
	}
	offset := geom.Vec{key.kind.Width, 0, key.kind.Width}
	figureMesh, isCached := meshes.Load(key)
	if !isCached {
		figureMesh, _ = meshes.LoadOrStore(key, mesh.BuildBoxes(listBoxes(key.kind), 2*math.Pi*float64(key.headingIndex)/headingCount, offset))
	}
	return render.NewInstance(figureMesh.(*mesh.Mesh), position.Sub(offset))
}

// listBoxes returns the figure of kind, facing north, with the middle of its feet at the origin.
func listBoxes(kind *creatures.Kind) (boxes []mesh.ColoredBox) {
	parts, bodyColor := selectParts(kind), kind.Color()
	if kind.IsSaddled() {
		parts = slices.Concat(parts, saddleParts)
	}
	if kind == unknownKind {
		bodyColor = voxel.RGB{R: 170, G: 120, B: 190}
	}
	colors := [...]voxel.RGB{
		coat: bodyColor, shaded: bodyColor.Lerp(voxel.RGB{}, 0.35), eye: {R: 15, G: 15, B: 15}, beak: {R: 235, G: 170, B: 50}, saddle: {R: 190, G: 45, B: 40},
	}
	if int(bodyColor.R)+int(bodyColor.G)+int(bodyColor.B) < 250 {
		colors[eye] = voxel.RGB{R: 235, G: 230, B: 200}
	}
	scale := geom.Vec{kind.Width, kind.Height, kind.Width}.Mul(0.01)
	for _, p := range parts {
		box := geom.Box{Min: geom.Vec{p.minX, p.minY, p.minZ}.MulElements(scale), Max: geom.Vec{p.maxX, p.maxY, p.maxZ}.MulElements(scale)}
		boxes = append(boxes, mesh.ColoredBox{Box: box, Color: colors[p.material]})
		if p.minX >= 0 {
			box.Min[geom.X], box.Max[geom.X] = -box.Max[geom.X], -box.Min[geom.X]
			boxes = append(boxes, mesh.ColoredBox{Box: box, Color: colors[p.material]})
		}
	}
	return boxes
}
