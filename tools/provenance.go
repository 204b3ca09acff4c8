package tools

import (
	"terrace/analysis/provenance"
	"terrace/voxel"
	"terrace/world"
)

// originReporter is implemented by the operations that write builds. All cells that any other operation writes are
// recorded as terrain.
type originReporter interface {
	// getOrigin returns the origin of cell, which the operation or its post-processing has written at pos. It is
	// called concurrently once the chunk of pos is written, so its result must not depend on later passes. It must not
	// modify e.
	getOrigin(e *executor, pos voxel.BlockPos, cell voxel.Cell) provenance.Origin
}

// describeOrigins is the argument for [world.Transaction.RecordProvenance].
func (s *operationState) describeOrigins(accessor *world.Accessor) (origins world.Origins) {
	op, isReporter := s.op.(originReporter)
	if !isReporter {
		return origins
	}
	e := &executor{operationState: s, accessor: accessor}
	origins.GetOrigin = func(pos voxel.BlockPos, cell voxel.Cell) provenance.Origin {
		e.taskChunk = e.getChunkState(pos.Column().Chunk())
		return op.getOrigin(e, pos, cell)
	}
	_, origins.IsUniform = op.(literalOperation)
	if specifier, isSpecifier := op.(cellSpecifier); isSpecifier {
		origins.IsRewritten = func(pos voxel.BlockPos) bool {
			e.taskChunk = e.getChunkState(pos.Column().Chunk())
			return specifier.specifiesCell(e, pos)
		}
	}
	return origins
}

func (PlaceBlocks) getOrigin(*executor, voxel.BlockPos, voxel.Cell) provenance.Origin {
	return provenance.Built
}

// getOrigin leaves topsoil to the heuristics, because it is also used to fill holes.
func (Fill) getOrigin(_ *executor, _ voxel.BlockPos, cell voxel.Cell) provenance.Origin {
	if id := cell.ID(); id == voxel.Dirt || id == voxel.Grass || id == voxel.Sand {
		return provenance.Unknown
	}
	return provenance.Built
}

// getOrigin keeps the classification of the replaced cell.
func (Replace) getOrigin(e *executor, pos voxel.BlockPos, _ voxel.Cell) provenance.Origin {
	return inheritOrigin(e, pos, func(oldCell voxel.Cell) bool { return provenance.CanBeBuilt(e.blocks, oldCell) })
}

func (Road) getOrigin(e *executor, pos voxel.BlockPos, _ voxel.Cell) provenance.Origin {
	plannedColumn := e.plan.At(pos.Column())
	if deckY, _ := plannedColumn.Deck(); plannedColumn.RoadLevel > 0 && (pos.Y == deckY || plannedColumn.HasRailing && pos.Y == getRailingY(plannedColumn)-1) {
		return provenance.Built
	}
	return provenance.Terrain
}

// getOrigin returns Terrain for the cells that are not from the clip, such as the ground around a pasted house. A
// cell that was copied within the world keeps the classification of its source.
func (op Paste) getOrigin(e *executor, pos voxel.BlockPos, cell voxel.Cell) provenance.Origin {
	source := op.Clip.origin
	switch {
	case !op.specifiesCell(e, pos):
		return provenance.Terrain
	case source != nil && source.building != nil:
		return provenance.Built
	case source == nil || source.blocks != e.blocks || source.hasLostEntries:
		return provenance.Unknown
	}
	return inheritOrigin(e, op.Clip.newTransform(op.Position).Invert().MapBlockPos(pos), func(sourceCell voxel.Cell) bool { return sourceCell.ID() == cell.ID() })
}

// inheritOrigin returns the classification that the cell at sourcePos had before the operation, or Unknown if
// isValid is false for that cell.
func inheritOrigin(e *executor, sourcePos voxel.BlockPos, isValid func(voxel.Cell) bool) provenance.Origin {
	detector := e.accessor.Builds()
	switch sourceCell := detector.Column(sourcePos.Column()).Cell(sourcePos.Y); {
	case !isValid(sourceCell):
		return provenance.Unknown
	case detector.IsBuilt(sourcePos):
		return provenance.Built
	}
	return provenance.Terrain
}

func (op moveOperation) getOrigin(e *executor, pos voxel.BlockPos, cell voxel.Cell) provenance.Origin {
	return op.paste.getOrigin(e, pos, cell)
}
