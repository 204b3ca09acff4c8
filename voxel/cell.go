package voxel

//go:generate go run ../dev/genblockids

// ID identifies a block type. Its meaning depends on the game version; see [Catalogue].
type ID uint16

// IDCount is the number of IDs that a Cell can represent, including mod IDs.
const IDCount = 1024

// Cell is one voxel: the block ID in bits 0-9 and the data in bits 14-31, as in the game's 32-bit formats. Bits
// 10-13, the light level in those formats, are always zero, so cells can be compared with ==.
type Cell uint32

const dataShift = 14

// NewCell packs id and the low 18 bits of data into a Cell.
func NewCell(id ID, data uint32) Cell { return Cell(id%IDCount) | Cell(data<<dataShift) }

// Cell returns the cell with this ID and zero data.
func (id ID) Cell() Cell { return NewCell(id, 0) }

// ID returns the block ID of c.
func (c Cell) ID() ID { return ID(c % IDCount) }

// Data returns the 18 bits of block state, such as orientation, paint and growth stage.
func (c Cell) Data() uint32 { return uint32(c >> dataShift) }

// WithData returns c with its data bits replaced by data.
func (c Cell) WithData(data uint32) Cell { return NewCell(c.ID(), data) }

// flowLevelMask selects the flow level in the data of a fluid.
const flowLevelMask = 15

// FlowLevel returns the flow level of c, which must contain a fluid: 0 in a source, and higher further from one.
func (c Cell) FlowLevel() int { return int(c.Data() & flowLevelMask) }

// WithFlowLevel returns the fluid cell c with its flow level replaced by level.
func (c Cell) WithFlowLevel(level int) Cell {
	return c.WithData(c.Data()&^flowLevelMask | uint32(level)&flowLevelMask)
}
