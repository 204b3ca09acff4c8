package mapping

import (
	"slices"

	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
)

// neighborResolver applies to one column the neighbor updates that Minecraft runs when a block is placed but not
// when a chunk is loaded.
type neighborResolver struct {
	*BlockMapper
	cursor Cursor
	// runs holds the unresolved states until the final pass, because stateInfos covers only those.
	runs []StateRun
	// runIndex is the index in runs of the cell at cursor.
	runIndex int
	stats    *Stats
}

// moveToRun makes the run at index, which has one cell, current. It returns the stateInfo of its state.
func (r *neighborResolver) moveToRun(index uint8) *stateInfo {
	r.runIndex, r.cursor.Y = int(index), int(r.runs[index].MaxY)
	return &r.stateInfos[r.runs[index].State]
}

// resolveColumn resolves the runs at runIndices, which must be ascending. Each of them has one cell.
func (r *neighborResolver) resolveColumn(runIndices []uint8) {
	for _, index := range runIndices {
		if info := r.moveToRun(index); info.role >= roleFalling && info.role != roleVine {
			r.checkSupport(info)
		}
	}
	// Resolve top-down: a vine's support and a wall's height depend on the cell above.
	var aboveInfo *stateInfo
	for i, index := range slices.Backward(runIndices) {
		info, aboveState := r.moveToRun(index), gamedata.Air
		if r.runIndex+1 < len(r.runs) {
			aboveState = r.runs[r.runIndex+1].State
		}
		if i+1 == len(runIndices) || runIndices[i+1] != index+1 {
			aboveInfo = &r.stateInfos[aboveState]
		}
		aboveInfo = r.resolveCell(info, aboveInfo, aboveState)
	}
}

// resolveCell writes the final state of the current cell, and returns the stateInfo of its unresolved state, or of
// the replacement if the cell was removed.
func (r *neighborResolver) resolveCell(info, aboveInfo *stateInfo, aboveState gamedata.State) *stateInfo {
	state := &r.runs[r.runIndex].State
	if info.role == roleVine && !r.isVineSupported(info, aboveInfo) {
		r.removePlant(info)
		return &r.stateInfos[*state]
	}
	if r.registry.Era == gamedata.Legacy {
		return info // legacy clients compute connections themselves
	}
	if r.checksStairShapes && info.isWaterloggable && r.changesStairShape(r.cursor) { // all stairs are waterloggable
		r.stats.ReshapedStairCount++
	}
	switch info.role {
	case roleFence:
		*state = r.connectFence(*state)
	case roleWall:
		*state = r.connectWall(*state, aboveInfo, aboveState)
	case roleGate:
		*state = r.connectGate(*state, info)
	}
	if info.isWaterloggable && r.isSubmerged(aboveInfo) {
		*state = r.registry.WithProperty(*state, "waterlogged", "true")
	}
	return info
}

// neighborState returns the unresolved state of the neighbor at face.
func (r *neighborResolver) neighborState(face gamedata.Faces) gamedata.State {
	if face == gamedata.Down && r.runIndex > 0 {
		return r.runs[r.runIndex-1].State
	}
	neighbor := r.cursor.neighbor(face)
	return r.MapCell(&neighbor).State
}

// checkSupport removes the current cell if it is an unsupported plant, and counts it if it is any other
// unsupported block.
func (r *neighborResolver) checkSupport(info *stateInfo) {
	state := r.neighborState(info.attachFaces)
	supportInfo, traits := &r.stateInfos[state], &r.registry.Traits[state]
	hasFullFace := supportInfo.fullFaces&info.attachFaces.Opposite() != 0
	isPlantSupported, isUnsupported := true, false
	switch info.role {
	case roleFalling:
		if !traits.Solid && supportInfo.role != roleMounted && supportInfo.role != roleCover {
			r.stats.FallingCount++
		}
	case rolePlant:
		isPlantSupported = supportInfo.groundType&info.requiredGround != 0
	case roleFacePlant:
		isPlantSupported = hasFullFace
	case roleKelp:
		isPlantSupported = hasFullFace || supportInfo.role == roleKelp
	case roleCactus:
		isPlantSupported = (supportInfo.groundType&info.requiredGround != 0 || supportInfo.role == roleCactus) && r.hasCactusClearance()
	case roleMounted:
		isUnsupported = !hasFullFace && !r.isSupportedWithoutFullFace(info, supportInfo, traits)
	case roleCover:
		isUnsupported = traits.Air
	case roleDoorBottom:
		isUnsupported = !hasFullFace || r.stateInfos[r.neighborState(gamedata.Up)].role != roleDoorTop
	}
	if !isPlantSupported {
		r.removePlant(info)
	} else if isUnsupported {
		r.stats.UnsupportedCount++
	}
}

// isSupportedWithoutFullFace handles the exceptions to the full-face requirement: any solid block supports a sign,
// and a fence or wall supports a block above it that has raisesPost.
func (r *neighborResolver) isSupportedWithoutFullFace(info, supportInfo *stateInfo, traits *gamedata.Traits) bool {
	isPost := supportInfo.role == roleFence || supportInfo.role == roleWall
	isSign := info.raisesPost && info.entityKind != nil
	return isSign && traits.Solid || isPost && info.raisesPost && info.attachFaces == gamedata.Down
}

func (r *neighborResolver) hasCactusClearance() bool {
	for _, side := range horizontalSides {
		state := r.neighborState(side.face)
		if traits := r.registry.Traits[state]; traits.Solid || traits.Fluid && traits.Emission > 0 {
			return false
		}
	}
	return !r.registry.Traits[r.neighborState(gamedata.Up)].Fluid
}

func (r *neighborResolver) isVineSupported(info, aboveInfo *stateInfo) bool {
	if aboveInfo.role == roleVine && aboveInfo.attachFaces&info.attachFaces != 0 {
		return true
	}
	for face := gamedata.Up; face <= gamedata.East; face <<= 1 {
		if info.attachFaces&face == 0 {
			continue
		}
		if supportInfo := &r.stateInfos[r.neighborState(face)]; supportInfo.isCube || supportInfo.fullFaces&face.Opposite() != 0 {
			return true
		}
	}
	return false
}

func (r *neighborResolver) removePlant(info *stateInfo) {
	r.stats.SubstituteCounts[r.MapCell(&r.cursor).substituteIndex]--
	r.runs[r.runIndex].State = gamedata.Air
	if info.hasWaterSource {
		r.runs[r.runIndex].State = r.waterState
		r.stats.FloodedPlantCount++
	} else {
		r.stats.RemovedPlantCount++
	}
}

// isSubmerged reports whether the current cell should be waterlogged: it has a water source above it or on two
// sides, and water could not flow out of it. Survivalcraft stores no water in such a cell, so Minecraft would
// otherwise render air around the block.
func (r *neighborResolver) isSubmerged(aboveInfo *stateInfo) bool {
	sourceCount := 0
	if aboveInfo.hasWaterSource {
		sourceCount = 2
	}
	for _, face := range [...]gamedata.Faces{gamedata.Down, gamedata.North, gamedata.South, gamedata.West, gamedata.East} {
		state := r.neighborState(face)
		info := &r.stateInfos[state]
		if !info.hasWaterSource && !r.registry.Traits[state].Solid && !info.isWaterloggable {
			return false
		}
		if info.hasWaterSource && face != gamedata.Down {
			sourceCount++
		}
	}
	return sourceCount >= 2
}

// isFurniture reports whether the cell at cursor is furniture. Its substitute is approximate, so fences and walls
// do not connect to it.
func isFurniture(cursor *Cursor) bool { return cursor.cell().ID() == voxel.Furniture }
