package tools

import (
	"terrace/analysis/circuit"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/electric"
)

// mirrorMemories converts the contents of the memory banks and truth tables of c, which has just been reflected, so
// that they behave as before.
func (c Clip) mirrorMemories() {
	for pos, detail := range c.Details {
		if detail.Memory != "" {
			detail.Memory = electric.MirrorMemory(c.Column(pos.X, pos.Z)[pos.Y].ID(), detail.Memory)
			c.Details[pos] = detail
		}
	}
}

// isChangedByMirror reports whether id is a chip whose exchanged pins no change of its contents can make up for.
func isChangedByMirror(id voxel.ID) bool { return electric.IsAsymmetric(id) && !electric.HasMemory(id) }

// listMirroredChips returns the clip coordinates of the reflected chips for which isChangedByMirror is true.
func (c Clip) listMirroredChips() (positions []voxel.BlockPos) {
	if !c.orientation.Mirror {
		return c.groupMirroredChips
	}
	for column := range c.StoredColumns() {
		for y, cell := range c.Column(column.X, column.Z) {
			if isChangedByMirror(cell.ID()) {
				positions = append(positions, column.At(y))
			}
		}
	}
	return positions
}

// findMiswiredChips returns the pasted chips of listMirroredChips whose Left or Right pin is connected, in ascending
// order of position.
func (p *paster) findMiswiredChips(e *executor) (chips []circuit.Part) {
	layout := circuit.Layout{Cells: map[voxel.BlockPos]voxel.Cell{}, Furniture: map[voxel.BlockPos]circuit.Furniture{}, Version: p.blocks.Version()}
	isMirrored := map[voxel.BlockPos]bool{}
	for _, offset := range p.Clip.listMirroredChips() {
		if pos := p.Position.Add(offset.X, offset.Y, offset.Z); p.hasWritten(pos) {
			isMirrored[pos] = true
			p.addNeighborhood(e, layout, pos)
		}
	}
	p.addElectricFurniture(layout)
	pastedCircuit := circuit.New(layout)
	for partIndex, part := range pastedCircuit.Parts {
		hasSideLink := pastedCircuit.IsConnected(partIndex, electric.Left) || pastedCircuit.IsConnected(partIndex, electric.Right)
		if hasSideLink && isMirrored[part.Pos] && isChangedByMirror(part.Cell.ID()) {
			chips = append(chips, part)
		}
	}
	return chips
}

// addNeighborhood adds the current cells within one block of center to layout. A part connects to no others.
func (p *paster) addNeighborhood(e *executor, layout circuit.Layout, center voxel.BlockPos) {
	for column := range center.Column().Area().Expand(1).Columns() {
		for y := max(center.Y-1, 0); y <= min(center.Y+1, voxel.MaxHeight-1) && e.isReadable(column); y++ {
			layout.Cells[column.At(y)] = p.blocks.ToCanonical(e.accessor.Cell(column.At(y)))
		}
	}
}

// addElectricFurniture describes the furniture of layout that has an electric design of the clip. It assumes that the
// furniture is mounted on every face.
func (p *paster) addElectricFurniture(layout circuit.Layout) {
	faces := []voxel.Direction{voxel.South, voxel.East, voxel.North, voxel.West, voxel.Up, voxel.Down}
	furnitureByIndex := map[int]circuit.Furniture{}
	for clipIndex, worldIndex := range p.designIndexes {
		if part, isElectric := circuit.NewFurniture(p.Clip.Designs[clipIndex], clipIndex); isElectric {
			part.Faces = faces
			furnitureByIndex[worldIndex] = part
		}
	}
	for pos, cell := range layout.Cells {
		if cell.ID() == voxel.Furniture {
			layout.Furniture[pos] = furnitureByIndex[cell.DesignIndex()]
		}
	}
}

// describeMiswiredChips returns a warning that names the first few of chips, and the columns of all. Both are empty
// if chips is.
func describeMiswiredChips(chips []circuit.Part) (warnings []message.Text, columns []voxel.ColumnPos) {
	const maxNamedCount = 6
	if len(chips) == 0 {
		return nil, nil
	}
	var names []message.Text
	for i, chip := range chips {
		columns = append(columns, chip.Pos.Column())
		if i < maxNamedCount {
			names = append(names, message.New("%s (%s)", message.FromName(voxel.CanonicalCatalogue().Block(chip.Cell.ID()).Name), chip.Pos.String()))
		}
	}
	if len(chips) > maxNamedCount {
		names = append(names, message.New("and %d more", len(chips)-maxNamedCount))
	}
	return []message.Text{message.New("Mirrored chips work differently until you swap their left and right wires: %s.", message.JoinList(names...))}, columns
}
