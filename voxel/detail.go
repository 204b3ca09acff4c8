package voxel

// Detail is the block entity data of one cell, which is stored in the project file.
type Detail struct {
	// Items is the inventory of a chest, furnace, dispenser or crafting table.
	Items []Stack
	// Lines is the text of a sign, at most four lines. Colors has the color of each line; the default is black.
	Lines  []string
	Colors []RGB
	URL    string
	// Memory is the contents of a memory bank or truth table, in the game's string encoding.
	Memory string
	// Creatures has the template name of each creature or boat that an import brings to the cell. It is empty for the
	// details of a world, whose creatures are not bound to cells.
	Creatures []string
}

// HasOnlyCreatures reports whether d has creatures, and no data for its block.
func (d Detail) HasOnlyCreatures() bool {
	return d.Creatures != nil && d.Items == nil && d.Lines == nil && d.URL == "" && d.Memory == ""
}

// Stack is the contents of one slot of a container.
type Stack struct {
	Slot int
	// Item is in the canonical encoding; see [Catalogue.ToCanonical].
	Item  Cell
	Count int
}

// Design is a furniture model: a cubic grid of cells.
type Design struct {
	Name string
	// Resolution is the number of cells along each edge.
	Resolution int
	// Runs is the run-length encoded grid, with x varying fastest, then y, then z.
	Runs []Run
	// Interaction is the game's name for the interaction mode. Linked is the index of the design that an
	// interaction switches to, or -1.
	Interaction string
	Linked      int
}

// Run is Count consecutive copies of Cell.
type Run struct {
	Cell  Cell
	Count int
}

const (
	designShift     = 2
	designBits      = 10
	designHighShift = 15 // modded games store three more index bits from this bit
	designMask      = (1<<designBits-1)<<designShift | 7<<designHighShift
)

// DesignIndex returns the design index of a [Furniture] cell.
func (c Cell) DesignIndex() int {
	return int(c.Data()>>designShift&(1<<designBits-1) | c.Data()>>designHighShift<<designBits)
}

// WithDesignIndex returns the [Furniture] cell c with its design index set to index.
func (c Cell) WithDesignIndex(index int) Cell {
	indexBits := uint32(index)
	return c.WithData(c.Data()&^designMask | indexBits&(1<<designBits-1)<<designShift | indexBits>>designBits&7<<designHighShift)
}
