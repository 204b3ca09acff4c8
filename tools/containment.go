package tools

import (
	"slices"

	"terrace/analysis/stability"
	"terrace/tools/landscape"
	"terrace/voxel"
)

const bankNote = "Added earth or rock, so that water or magma does not run out."

// opening is a face of a fluid cell through which the fluid can leave.
type opening struct {
	wet, dry          voxel.BlockPos
	isMagma, isSource bool
}

// findOpenings returns the faces of the fluid cells in hazards that must be closed.
func (s stabilizer) findOpenings(hazards []stability.Hazard) (openings []opening) {
	after := s.comparison.After
	for _, hazard := range hazards {
		cell := after.Cell(hazard.Pos)
		isMoving := hazard.Kind == stability.Flowing
		// A stream that is at rest needs no bank.
		if !isMoving && (hazard.Kind != stability.Exposed || cell.FlowLevel() > 0) {
			continue
		}
		fluid := s.blocks.FluidID(cell)
		for direction := range voxel.DirectionCount {
			dry := hazard.Pos.Step(direction, 1)
			isOpen := direction != voxel.Up && after.IsOpenTo(fluid, dry) && (isMoving || s.comparison.IsNewOpening(hazard.Pos, direction))
			if isOpen && !s.isSpecifiedOpening(hazard.Pos, dry) {
				openings = append(openings, opening{hazard.Pos, dry, fluid == voxel.Magma, cell.FlowLevel() == 0})
			}
		}
	}
	return openings
}

// isSpecifiedOpening reports whether the operation specifies both cells, as in a waterfall, or has put a build
// beside the fluid at wet. A bank would bury its door.
func (s stabilizer) isSpecifiedOpening(wet, dry voxel.BlockPos) bool {
	if !s.isSpecified(dry) {
		return false
	}
	for run := range s.accessor.Runs(dry.Column()).RunsBackward() {
		if run.MaxY >= dry.Y && s.blocks.IsCrafted(run.Cell) && s.hasFlag(flagPasted, dry.Column()) {
			return true
		}
	}
	return s.isSpecified(wet)
}

// buildBanks closes the openings that are under the sky with sloping ground. It reports whether it changed any.
func (s stabilizer) buildBanks(openings []opening) bool {
	if len(openings) == 0 {
		return false
	}
	banks := landscape.Banks{Leaks: s.findLeaks(openings), ColumnAt: s.readFluidColumn, CanModify: s.canBuildBank}
	plan := banks.Plan(s.ctx)
	chunks := selectPlannedColumns(plan).toWeights()
	if len(chunks) == 0 {
		return false
	}
	shaper := newPlanShaper(s.blocks, TerrainOptions{KeepVegetation: true, NaturalCover: true}, plan)
	shaper.isPostProcessing = true
	shaper.applyPlan(s.executor, chunks)
	s.addNote(bankNote)
	return true
}

// findLeaks returns one leak for each pair of columns that has an opening between a surface fluid and the open air.
func (s stabilizer) findLeaks(openings []opening) (leaks []landscape.Leak) {
	// A bank takes at most a fraction of the area, so that a small lake is not filled by its own banks.
	const areaFraction, maxWidth, maxOutsideWidth = 8, 12, 2
	bounds := s.selectFlagged(flagInArea).Bounds()
	insideWidth := min(max(min(bounds.Width, bounds.Depth)/areaFraction, 1), maxWidth)
	indexByColumns := map[[2]voxel.ColumnPos]int{}
	for _, o := range openings {
		leak := landscape.Leak{Wet: o.wet.Column(), Dry: o.dry.Column(), Level: o.wet.Y, IsMagma: o.isMagma, MaxWidth: insideWidth}
		key := [2]voxel.ColumnPos{leak.Wet, leak.Dry}
		if i, exists := indexByColumns[key]; exists {
			leaks[i].Level = max(leaks[i].Level, leak.Level)
			continue
		}
		wet, dry := s.readFluidColumn(leak.Wet), s.readFluidColumn(leak.Dry)
		if !o.isSource || leak.Wet == leak.Dry || o.wet.Y <= wet.GroundY || o.wet.Y > wet.SurfaceY || o.wet.Y <= dry.SurfaceY {
			continue
		}
		leak.Side = s.selectBankSide(leak, wet.GroundY-dry.SurfaceY)
		if leak.Side == landscape.WetSide && !s.hasFlag(flagInArea, leak.Wet) {
			leak.MaxWidth = min(max(insideWidth/2, 1), maxOutsideWidth)
		}
		indexByColumns[key] = len(leaks)
		leaks = append(leaks, leak)
	}
	for i := range leaks { // a shallow leak in deep water needs no wide slope
		leaks[i].MaxWidth = min(leaks[i].MaxWidth, 2*(leaks[i].Level-s.readFluidColumn(leaks[i].Dry).SurfaceY))
	}
	return leaks
}

// selectBankSide keeps a bank inside the operation's area where possible. dropHeight is the height of the fluid's
// bed above the dry column.
func (s stabilizer) selectBankSide(leak landscape.Leak, dropHeight int) landscape.BankSide {
	const maxDropHeight = 2 // below a higher bed, a bank would be a buttress against a cliff
	if s.hasSurfaceBuild(leak.Dry) {
		return landscape.AroundBuild
	}
	isDrySidePreferred := s.hasFlag(flagInArea, leak.Dry) || !s.canBuildBank(&leak, leak.Wet)
	leak.Side = landscape.DrySide
	if isDrySidePreferred && dropHeight <= maxDropHeight && s.canBuildBank(&leak, leak.Dry) {
		return landscape.DrySide
	}
	return landscape.WetSide
}

// canBuildBank implements [landscape.Banks.CanModify].
func (s stabilizer) canBuildBank(leak *landscape.Leak, pos voxel.ColumnPos) bool {
	if !s.isEditable(pos) || s.accessor.GroundY(pos) < 0 || s.hasSurfaceBuild(pos) || s.isSpecified(pos.At(leak.Level)) {
		return false
	}
	if leak.Side != landscape.DrySide {
		return s.hasFlag(flagInArea, pos) || !s.hasFlag(flagInArea, leak.Wet)
	}
	neighbors := pos.Neighbors()
	isOnSameSide := s.hasFlag(flagInArea, pos) == s.hasFlag(flagInArea, leak.Dry)
	return isOnSameSide && !s.hasFlag(flagHeightSet, pos) && !slices.ContainsFunc(neighbors[:], s.hasSurfaceBuild)
}

// hasSurfaceBuild reports whether the column at pos has a build on or above its ground.
func (s stabilizer) hasSurfaceBuild(pos voxel.ColumnPos) bool {
	return s.isUnderBuild(pos.At(s.accessor.GroundY(pos)))
}

// readFluidColumn is like readColumnInfo, but includes magma, and takes an unsaved chunk from its prediction.
func (s stabilizer) readFluidColumn(pos voxel.ColumnPos) landscape.ColumnInfo {
	column, _ := s.comparison.After.Column(pos)
	info := landscape.ColumnInfo{GroundY: column.GroundY(s.blocks)}
	info.SurfaceY = info.GroundY
	for run := range column.RunsFrom(info.GroundY + 1) {
		if !isFluid(s.blocks, run.Cell) && run.Cell.ID() != voxel.Ice {
			break
		}
		info.SurfaceY = run.MaxY
	}
	return info
}

// plugOpenings closes each of openings with one cell of ground, and returns the number of cells written.
func (s stabilizer) plugOpenings(openings []opening) (plugCount int) {
	for _, o := range openings {
		if s.blocks.Block(s.accessor.Cell(o.wet).ID()).BlocksFluids || s.blocks.Block(s.accessor.Cell(o.dry).ID()).BlocksFluids {
			continue // an earlier plug has closed it
		}
		if pos, found := s.selectPlugPosition(o); found {
			s.accessor.SetCell(pos, s.selectPlugBlock(pos, o.isMagma).Cell())
			s.addNote(bankNote)
			plugCount++
		}
	}
	return plugCount
}

// selectPlugPosition returns the dry cell of o, unless the operation has emptied it, it is part of a build, it is
// outside the area while the wet cell is inside, or the wet cell is only a stream.
func (s stabilizer) selectPlugPosition(o opening) (pos voxel.BlockPos, found bool) {
	dryColumn := o.dry.Column()
	isOutside := !s.hasFlag(flagInArea, dryColumn) && s.hasFlag(flagInArea, o.wet.Column())
	isShaped := s.hasFlag(flagHeightSet, dryColumn) && o.dry.Y > s.accessor.GroundY(dryColumn)
	candidates := [...]voxel.BlockPos{o.dry, o.wet}
	if isOutside || isShaped || !o.isSource || s.isUnderBuild(o.dry) {
		candidates = [...]voxel.BlockPos{o.wet, o.dry}
	}
	for _, pos := range candidates {
		if s.canReplace(pos) {
			return pos, true
		}
	}
	return pos, false
}

func (s stabilizer) selectPlugBlock(pos voxel.BlockPos, isMagma bool) voxel.ID {
	switch groundY := s.accessor.GroundY(pos.Column()); {
	case isMagma:
		return voxel.Basalt
	case pos.Y <= groundY-soilDepth:
		return voxel.Granite
	}
	return voxel.Dirt
}
