package mapping

import (
	"strconv"

	"terrace/minecraft/internal/gamedata"
)

// connectsTo reports whether the current fence or wall connects at face. It follows Minecraft, except that all
// fence and wall types connect to each other, as in Survivalcraft.
func (r *neighborResolver) connectsTo(face gamedata.Faces) bool {
	neighbor := r.cursor.neighbor(face)
	info := &r.stateInfos[r.MapCell(&neighbor).State]
	switch {
	case isFurniture(&r.cursor):
		return false
	case info.role == roleFence, info.role == roleWall:
		return !isFurniture(&neighbor)
	case info.role == roleGate:
		return info.attachFaces&face != 0
	}
	return info.fullFaces&face.Opposite() != 0 && !info.rejectsFences
}

func (r *neighborResolver) connectFence(state gamedata.State) gamedata.State {
	for _, side := range horizontalSides {
		state = r.registry.WithProperty(state, side.name, strconv.FormatBool(r.connectsTo(side.face)))
	}
	return state
}

func (r *neighborResolver) connectWall(state gamedata.State, aboveInfo *stateInfo, aboveState gamedata.State) gamedata.State {
	const none, low, tall = "none", "low", "tall"
	isCoveredAbove := aboveInfo.isCube || aboveInfo.fullFaces&gamedata.Down != 0 || aboveInfo.role == roleCover
	hasFenceAbove := aboveInfo.role == roleWall || aboveInfo.role == roleFence
	var connections [len(horizontalSides)]string
	for i, side := range horizontalSides {
		switch aboveConnection := r.registry.Property(aboveState, side.name); {
		case !r.connectsTo(side.face):
			connections[i] = none
		case isCoveredAbove, hasFenceAbove && aboveConnection != none && aboveConnection != "false":
			connections[i] = tall
		default:
			connections[i] = low
		}
		state = r.registry.WithProperty(state, side.name, connections[i])
	}
	connectsAlongZ, connectsAlongX := connections[0] != none, connections[2] != none
	isStraight := connectsAlongZ == (connections[1] != none) && connectsAlongX == (connections[3] != none) && (connectsAlongZ || connectsAlongX)
	isTallThrough := connections[0] == tall && connections[1] == tall || connections[2] == tall && connections[3] == tall
	hasPost := !isStraight || aboveInfo.role == roleWall && r.registry.Property(aboveState, "up") == "true" ||
		!isTallThrough && (isCoveredAbove || hasFenceAbove || aboveInfo.raisesPost)
	return r.registry.WithProperty(state, "up", strconv.FormatBool(hasPost))
}

// connectGate sets in_wall if a wall is adjacent to either end of the gate.
func (r *neighborResolver) connectGate(state gamedata.State, info *stateInfo) gamedata.State {
	for _, side := range horizontalSides {
		if info.attachFaces&side.face != 0 && r.stateInfos[r.neighborState(side.face)].role == roleWall {
			return r.registry.WithProperty(state, "in_wall", "true")
		}
	}
	return state
}
