package tools

import (
	"terrace/analysis/trees"
	"terrace/voxel"
)

// fillFoundation fills the gap between the clip's footing and the terrain in column with cobblestone. It returns
// the number of cells filled.
func (p *paster) fillFoundation(e *executor, pos voxel.ColumnPos, column *voxel.Column) (filledCount int) {
	for layer := range p.Clip.footing.Column(pos.Add(-p.Position.X, -p.Position.Z)).All() {
		topY := p.Position.Y + layer - 1
		if topY >= voxel.MaxHeight {
			continue
		}
		bottomY := topY
		for bottomY >= 0 && (isReplaceable(e.blocks, column[bottomY]) || trees.Classify(e.blocks, column[bottomY]) != trees.NotTree) && !isBuiltCell(e, pos.At(bottomY), column[bottomY]) {
			bottomY--
		}
		if bottomY >= 0 { // bottomY is negative if the column has no ground; add no foundation then
			column.Fill(bottomY+1, topY, voxel.Cobblestone.Cell())
			filledCount += topY - bottomY
		}
	}
	return filledCount
}
