package music

import (
	"terrace/voxel"
	"terrace/voxel/electric"
)

// The layers of a machine. The row of voices runs along x, and the player stands at the highest z.
const (
	deckY        = 0
	floorY       = -1
	triggerY     = -2
	rewindY      = -4
	solidBlockID = voxel.StoneBrick
)

// paint is the [electric.Port.PaintNumber] of a wire. Adjacent wires of different paints do not connect.
type paint = uint8

const unpainted paint = 0

// point is a horizontal position.
type point struct{ x, z int }

func (p point) toBlockPos(y int) voxel.BlockPos { return voxel.BlockPos{X: p.x, Y: y, Z: p.z} }

// builder collects the cells of a machine, at coordinates that may be negative.
type builder struct {
	cells   map[voxel.BlockPos]voxel.Cell
	details map[voxel.BlockPos]voxel.Detail
}

func (b builder) setCell(p point, y int, cell voxel.Cell) { b.cells[p.toBlockPos(y)] = cell }

// getMountingFace returns the face of the parts in layer y: those under the deck hang from a ceiling.
func getMountingFace(y int) voxel.Direction {
	if y < deckY {
		return voxel.Down
	}
	return voxel.Up
}

// addChip mounts chip with its Top pin, which is the output of most chips, in topDirection.
func (b builder) addChip(p point, y int, chip voxel.Cell, topDirection voxel.Direction) {
	b.setCell(p, y, electric.MountChip(chip, electric.AimMounting(getMountingFace(y), topDirection)))
}

// addDelay adds a gate to the deck that repeats its input stepCount steps later.
func (b builder) addDelay(p point, stepCount int, topDirection voxel.Direction) {
	b.addChip(p, deckY, electric.Delay.Set(voxel.AdjustableDelayGate.Cell(), stepCount-1), topDirection)
}

// addBank adds a memory bank. On a floor and with topDirection east, the low digit of its address comes from the south.
func (b builder) addBank(p point, y int, memory electric.Memory, topDirection voxel.Direction) {
	b.addChip(p, y, voxel.MemoryBank.Cell(), topDirection)
	b.details[p.toBlockPos(y)] = voxel.Detail{Memory: electric.FormatMemory(memory, 0)}
}

// addWire adds a wire through corners. Consecutive corners must have the same x or z.
func (b builder) addWire(y int, wirePaint paint, corners ...point) {
	wire := electric.NewWire(wirePaint, getMountingFace(y))
	previous := corners[0]
	for _, corner := range corners {
		for x := min(previous.x, corner.x); x <= max(previous.x, corner.x); x++ {
			for z := min(previous.z, corner.z); z <= max(previous.z, corner.z); z++ {
				b.setCell(point{x, z}, y, wire)
			}
		}
		previous = corner
	}
}

// addThroughBlocks adds vertical through blocks from minY to maxY, inclusive.
func (b builder) addThroughBlocks(p point, minY, maxY int) {
	for y := minY; y <= maxY; y++ {
		b.setCell(p, y, electric.NewThroughBlock(voxel.WireThroughStone, voxel.Up))
	}
}

// addSign adds a sign that faces south, on a pedestal that keeps it from connecting to the parts of the deck.
func (b builder) addSign(p point, lines ...string) {
	b.setCell(p, deckY, solidBlockID.Cell())
	b.setCell(p, deckY+1, voxel.WoodenPostedSign.Cell())
	b.details[p.toBlockPos(deckY+1)] = voxel.Detail{Lines: lines}
}

// buildStructure returns the cells on a solid base, with stairs on its south side, and the position in the structure
// of the builder's origin.
func (b builder) buildStructure() (*voxel.Structure, voxel.BlockPos, error) {
	const stairCount, headroom = floorY - rewindY, 3
	var minCorner, maxCorner point
	maxY := deckY + headroom - 1
	for pos := range b.cells {
		minCorner = point{min(minCorner.x, pos.X-1), min(minCorner.z, pos.Z-1)}
		maxCorner = point{max(maxCorner.x, pos.X+1), max(maxCorner.z, pos.Z+2)}
		maxY = max(maxY, pos.Y)
	}
	origin := voxel.BlockPos{X: -minCorner.x, Y: -rewindY, Z: -minCorner.z}
	deckDepth := maxCorner.z - minCorner.z + 1
	structure, err := voxel.NewStructure(maxCorner.x-minCorner.x+1, maxY-rewindY+1, deckDepth+stairCount)
	if err != nil {
		return nil, origin, err
	}
	for pos := range structure.StoredColumns() {
		for y := range origin.Y - max(pos.Z+1-deckDepth, 0) {
			structure.Column(pos.X, pos.Z)[y] = solidBlockID.Cell()
		}
	}
	for pos, cell := range b.cells {
		structure.Column(origin.X+pos.X, origin.Z+pos.Z)[origin.Y+pos.Y] = cell
	}
	for pos, detail := range b.details {
		structure.Details[origin.Add(pos.X, pos.Y, pos.Z)] = detail
	}
	return structure, origin, nil
}
