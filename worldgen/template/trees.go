package template

import (
	"math"

	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
)

// shapesPerTree is the number of shapes of each species.
const shapesPerTree = 16

// The data values of a horizontal log.
const (
	LogAxisZ = 1
	LogAxisX = 2
)

// Tree holds the shapes of one species. Their origin is the cell above the ground.
type Tree struct {
	Wood voxel.ID
	// Leaves is the leaf cell as generated. From 2.4, deciduous leaves have the season data of early spring.
	Leaves voxel.Cell
	// Shapes is ordered by increasing trunk height.
	Shapes [shapesPerTree]Shape
}

// NewTrees generates the species of version, in the game's order.
func NewTrees(version voxel.Version) []*Tree {
	random, c := rng.New(33), new(canvas)
	var trees []*Tree
	for _, species := range getTreeParams(version) {
		t := &Tree{Wood: species.woodID, Leaves: species.leafCell}
		for i := range t.Shapes {
			b := treeBuilder{c, random, t}
			if species.woodID == voxel.MimosaWood {
				b.drawMimosa(i)
			} else {
				b.drawTree(species.newShapeParams(i, species.heights[i]))
			}
			t.Shapes[i] = c.extractShape()
		}
		trees = append(trees, t)
	}
	return trees
}

// treeBuilder builds one tree shape on a canvas.
type treeBuilder struct {
	*canvas
	random *rng.Source
	tree   *Tree
}

func (b treeBuilder) drawTree(params shapeParams) {
	traceRay(voxel.BlockPos{Y: -1}, voxel.BlockPos{Y: params.height}, b.setWood)
	for range params.branchCount {
		b.drawBranch(params)
	}
	for layer := range params.leafLayerCount {
		b.drawLeafLayer(params, layer)
	}
	b.setCell(voxel.BlockPos{Y: params.height}, b.tree.Leaves)
}

func (b treeBuilder) setWood(pos voxel.BlockPos) { b.setCell(pos, b.tree.Wood.Cell()) }

func (b treeBuilder) drawBranch(params shapeParams) {
	y := b.random.IntRange(0, params.height)
	length := params.branchLength(y, b.random)
	branchVector := b.random.VectorInBox(0, 0.33).Normalize().Scale(length)
	logCell := b.tree.Wood.Cell()
	switch x, y, z := f32.Abs(branchVector.X), f32.Abs(branchVector.Y), f32.Abs(branchVector.Z); max(x, y, z) {
	case x:
		logCell = logCell.WithData(LogAxisX)
	case y:
	default:
		logCell = logCell.WithData(LogAxisZ)
	}
	traceRay(voxel.BlockPos{Y: y}, branchVector.Round().Add(0, y, 0), func(pos voxel.BlockPos) { b.setIfEmpty(pos, logCell) })
}

// drawLeafLayer sets empty cells next to the existing ones to leaves, each with probability
// params.leafProbability.
func (b treeBuilder) drawLeafLayer(params shapeParams, layer int) {
	var leafPositions []voxel.BlockPos
	for x := b.min.X - 1; x <= b.max.X+1; x++ {
		for z := b.min.Z - 1; z <= b.max.Z+1; z++ {
			for y := 1; y <= b.max.Y+1; y++ {
				pos := voxel.BlockPos{X: x, Y: y, Z: z}
				if b.random.Bool(params.leafProbability(y, layer)) && b.hasNeighbor(pos) {
					leafPositions = append(leafPositions, pos)
				}
			}
		}
	}
	for _, pos := range leafPositions {
		b.setIfEmpty(pos, b.tree.Leaves)
	}
}

func (c *canvas) hasNeighbor(p voxel.BlockPos) bool {
	return c.cellAt(p.Add(1, 0, 0)).isSet || c.cellAt(p.Add(-1, 0, 0)).isSet ||
		c.cellAt(p.Add(0, 1, 0)).isSet || c.cellAt(p.Add(0, -1, 0)).isSet ||
		c.cellAt(p.Add(0, 0, 1)).isSet || c.cellAt(p.Add(0, 0, -1)).isSet
}

// drawMimosa draws three diverging stems, each with a flat crown. index is the shape index, which sets the size.
func (b treeBuilder) drawMimosa(index int) {
	const pi, twoThirds float32 = math.Pi, 120.0 / 180
	size := f32.Lerp(6, 9, float32(index)/(shapesPerTree-1))
	b.setWood(voxel.BlockPos{Y: -1})
	b.setWood(voxel.BlockPos{})
	firstAngle := b.random.FloatRange(0, 2*pi)
	var stemEnds [3]voxel.BlockPos
	for i := range stemEnds {
		angle := firstAngle + float32(float32(i)*(twoThirds*pi))
		direction := f32.Vector{X: 1, Y: b.random.FloatRange(1, 1.5)}.Normalize()
		length := float32(b.random.IntRange(int(0.7*size), int(size)))
		stemEnds[i] = f32.Vector{X: direction.X * f32.Cos(angle), Y: direction.Y, Z: -direction.X * f32.Sin(angle)}.Scale(length).Round()
		traceRay(voxel.BlockPos{}, stemEnds[i], b.setWood)
	}
	for _, stemEnd := range stemEnds {
		b.drawFlatCrown(stemEnd, b.random.FloatRange(float32(0.3*size), float32(0.45*size)))
	}
}

func (b treeBuilder) drawFlatCrown(center voxel.BlockPos, radius float32) {
	extent := -f32.Floor(-radius)
	for x := -extent; x <= extent; x++ {
		for y := -extent; y <= extent; y++ {
			for z := -extent; z <= extent; z++ {
				distance := f32.Vector{X: float32(x), Y: 1.7 * float32(y), Z: float32(z)}.Length()
				stepCount := max(x, -x) + max(y, -y) + max(z, -z)
				if distance <= radius && (radius-distance > 1 || stepCount <= 2 || b.random.Bool(0.7)) {
					b.setIfEmpty(center.Add(x, y, z), b.tree.Leaves)
				}
			}
		}
	}
}

// traceRay calls visit for the cells along the segment from the center of from to just before the center of to, in
// steps of 0.33 blocks. It can visit a cell more than once.
func traceRay(from, to voxel.BlockPos, visit func(voxel.BlockPos)) {
	delta := f32.NewVector(to.Add(-from.X, -from.Y, -from.Z))
	step := delta.Normalize().Scale(0.33)
	p := f32.NewVector(from).Add(f32.Vector{X: 0.5, Y: 0.5, Z: 0.5})
	for range f32.Round(3 * delta.Length()) {
		visit(p.Floor())
		p = p.Add(step)
	}
}
