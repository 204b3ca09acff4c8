package builds

import (
	"maps"
	"slices"

	"terrace/voxel"
)

// maxGroupRadius is the maximum distance, in blocks, from a group's first column to any of its members.
const maxGroupRadius = 64

const maxRoofThickness = 3 // in blocks

// groupClassifier classifies connected columns as built if a gap or a different material lies below their top
// segment, as with a roof or with rock on grass. It caches the results in flagGroupClassified and
// flagInBuiltGroup.
type groupClassifier struct {
	*profileCache
	baseTerrain *baseTerrainReader
	isBuiltLog  func(voxel.BlockPos) bool
}

// isCandidate reports whether the top segment of the column at pos could be a wall or a roof.
func (c *groupClassifier) isCandidate(pos voxel.ColumnPos, p *profile) bool {
	isRoof := p.hasFlag(flagAboveGap) && p.topY-p.breakY <= maxRoofThickness
	switch {
	case p.breakY < 0 || !c.mayBeBuilt(pos.At(int(p.topY))):
		return false
	case !p.hasFlag(flagRockTop) && !isRoof && (!p.hasFlag(flagOnGrass) || p.hasNaturalLayers() || p.topID == voxel.Grass || c.isUnderTree(pos, p)):
		return false // natural terrain, possibly pasted onto other terrain
	case p.hasFlag(flagOnGrass), isRoof:
		return true
	}
	return !c.baseTerrain.matchesProfile(pos, p)
}

// columnGroup is a connected set of columns whose top segments rest on the same floor. The rock above a cave or an
// underground soil deposit also forms a group, but one that is embedded in the terrain.
type columnGroup struct {
	members      []voxel.ColumnPos
	countsByTop  map[int16]int       // the number of members with each topY
	countsByRoom map[roomHeights]int // the number of members above a gap with each roomHeights value

	// The numbers of members with each property.
	generatedCount, aboveGapCount, onGrassCount, onGeneratedSoilCount, aboveGeneratedCount, onToolSoilCount, oreCount, coveredCount, caveOverhangCount, thickRoofCount int
	// The numbers of boundary edges of each type.
	openEdgeCount, closedEdgeCount, soilEdgeCount, sameFloorEdgeCount int
}

// isInBuiltGroup reports whether the column at pos is in a group that is classified as a build.
func (c *groupClassifier) isInBuiltGroup(pos voxel.ColumnPos) bool {
	p := c.getProfile(pos)
	if !p.hasFlag(flagGroupClassified) {
		c.classifyGroup(pos)
	}
	return p.hasFlag(flagInBuiltGroup)
}

// classifyGroup collects the group of startPos by breadth-first search, and sets the classification flags of its
// members.
func (c *groupClassifier) classifyGroup(startPos voxel.ColumnPos) {
	startProfile := c.getProfile(startPos)
	startProfile.flags |= flagGroupClassified
	if !c.isCandidate(startPos, startProfile) {
		return
	}
	g := columnGroup{members: []voxel.ColumnPos{startPos}, countsByTop: map[int16]int{}, countsByRoom: map[roomHeights]int{}}
	bounds := startPos.Area().Expand(maxGroupRadius)
	for i := 0; i < len(g.members); i++ {
		pos := g.members[i]
		p := c.getProfile(pos)
		c.countMember(&g, pos, p)
		for _, d := range axisOffsets {
			neighborPos := d.addTo(pos, 1)
			neighborProfile := c.getProfile(neighborPos)
			switch {
			case !bounds.Contains(neighborPos):
			case !p.sharesFloor(neighborProfile) || !c.isCandidate(neighborPos, neighborProfile):
				c.countEdge(&g, pos, d)
			case !neighborProfile.hasFlag(flagGroupClassified):
				neighborProfile.flags |= flagGroupClassified
				g.members = append(g.members, neighborPos)
			}
		}
	}
	if g.isBuilt() {
		for _, pos := range g.members {
			c.getProfile(pos).flags |= flagInBuiltGroup
		}
	}
}

func (p *profile) sharesFloor(neighborProfile *profile) bool {
	hasOverlap := p.topY >= neighborProfile.breakY && neighborProfile.topY >= p.breakY
	isSameRoof := p.hasFlag(flagAboveGap) && neighborProfile.hasFlag(flagAboveGap) && p.topY == neighborProfile.topY && p.breakY == neighborProfile.breakY
	return isSameRoof || hasOverlap && p.floorY <= neighborProfile.floorY+2 && neighborProfile.floorY <= p.floorY+2
}

func incrementIf(total *int, condition bool) {
	if condition {
		*total++
	}
}

func (c *groupClassifier) countMember(g *columnGroup, pos voxel.ColumnPos, p *profile) {
	generatedY, isKnown := c.baseTerrain.getGroundY(pos)
	isOnSurface := p.breakY > generatedY || !p.hasFlag(flagAboveGap) && p.breakY > generatedY-SoilDepth
	g.countsByTop[p.topY]++
	if p.hasFlag(flagAboveGap) {
		g.countsByRoom[roomHeights{p.floorY, p.breakY, p.topY}]++
	}
	incrementIf(&g.generatedCount, c.baseTerrain.matchesProfile(pos, p))
	incrementIf(&g.aboveGapCount, p.hasFlag(flagAboveGap))
	incrementIf(&g.onGrassCount, p.hasFlag(flagOnGrass) && !c.baseTerrain.hasOverhang(pos, p))
	isOverCave := p.hasFlag(flagAboveGap) && p.breakY < generatedY
	incrementIf(&g.onGeneratedSoilCount, isKnown && p.hasFlag(flagRockTop) && p.topY > generatedY && !isOverCave && c.isOnGeneratedTopsoil(pos, int(generatedY)))
	incrementIf(&g.thickRoofCount, p.hasFlag(flagAboveGap) && p.topY-p.breakY > maxRoofThickness)
	incrementIf(&g.aboveGeneratedCount, isKnown && p.topY > generatedY && isOnSurface)
	incrementIf(&g.onToolSoilCount, p.hasFlag(flagOnToolSoil))
	incrementIf(&g.caveOverhangCount, c.isCaveOverhang(pos, p))
	incrementIf(&g.oreCount, p.hasFlag(flagHasOre))
	incrementIf(&g.coveredCount, p.topID == voxel.Grass || p.topID == voxel.Sand || p.topID == voxel.Gravel)
}

// isOnGeneratedTopsoil reports whether the highest soil in the column at pos is at surfaceY or up to 2 blocks
// below, as under a floor that is set into the ground.
func (c *groupClassifier) isOnGeneratedTopsoil(pos voxel.ColumnPos, surfaceY int) bool {
	for r := range c.getColumn(pos).RunsBackward() {
		if c.blocks.Kind(r.Cell) == voxel.KindOre || IsSoil(r.Cell.ID()) || r.MaxY < surfaceY-2 {
			return IsSoil(r.Cell.ID()) && r.MaxY <= surfaceY && r.MaxY >= surfaceY-2
		}
	}
	return false
}

// countEdge classifies the boundary of g between the member at pos and its neighbor in direction d.
func (c *groupClassifier) countEdge(g *columnGroup, pos voxel.ColumnPos, d columnOffset) {
	p, neighborPos := c.getProfile(pos), d.addTo(pos, 1)
	neighborProfile := c.getProfile(neighborPos)
	switch {
	case neighborProfile.topY < 0:
	case neighborProfile.hasNaturalLayers() && neighborProfile.topY > p.breakY && c.isDiscontinuity(neighborPos.At(int(p.breakY))) && !c.bordersOpenGround(pos, d, 1):
		g.sameFloorEdgeCount++
	case c.bordersOpenGround(pos, d, 1), p.hasFlag(flagAboveGap) && c.bordersOpenGround(pos, d, maxWallThickness+1):
		g.openEdgeCount++
	case neighborProfile.hasFlag(flagAboveGap) && neighborProfile.breakY > p.floorY && neighborProfile.breakY <= p.topY: // the neighbor is a room of the same building, so the edge is not counted
	default:
		g.closedEdgeCount++
		incrementIf(&g.soilEdgeCount, !neighborProfile.hasFlag(flagRockTop))
	}
}

func (c *groupClassifier) isDiscontinuity(pos voxel.BlockPos) bool {
	cell := c.getCell(pos)
	return !c.blocks.IsGround(cell) || cell.ID() == voxel.Grass
}

// bordersOpenGround reports whether ground at the floor level of pos is within maxDistance columns in direction d.
func (c *groupClassifier) bordersOpenGround(pos voxel.ColumnPos, d columnOffset, maxDistance int) bool {
	p := c.getProfile(pos)
	for distance := 1; distance <= maxDistance; distance++ {
		neighborProfile := c.getProfile(d.addTo(pos, distance))
		isPaving := p.hasFlag(flagRockTop) && !p.hasFlag(flagAboveGap) && neighborProfile.topY == p.topY && neighborProfile.topID == voxel.Grass
		if neighborProfile.topY >= 0 && neighborProfile.topY <= p.floorY+2 && (neighborProfile.topY < p.topY || isPaving) {
			return true
		}
	}
	return false
}

// isBuilt reports whether g is a build, based on its member and edge counts.
func (g *columnGroup) isBuilt() bool {
	const minRoofSize, minAmbiguousSize = 3, 4 // in columns
	memberCount := len(g.members)
	isMajority := func(count int) bool { return 2*count > memberCount }
	isNatural := isMajority(g.generatedCount) || isMajority(g.caveOverhangCount) || g.sameFloorEdgeCount > g.openEdgeCount || g.oreCount >= 3 && 50*g.oreCount >= memberCount ||
		memberCount > 64 && isMajority(g.coveredCount) && len(g.countsByTop) >= 3 && g.closedEdgeCount == 0
	isFreestanding := g.openEdgeCount > 0 && 3*g.openEdgeCount >= 2*g.closedEdgeCount
	isInPit := 2*g.soilEdgeCount >= g.closedEdgeCount // the group is surrounded by soil, as after the adjacent terrain was raised
	isLevel := 3*slices.Max(slices.Collect(maps.Values(g.countsByTop))) >= 2*memberCount
	switch {
	case g.isRoom():
		return true
	case isNatural:
		return false
	case isMajority(g.onGeneratedSoilCount):
		return true
	case isMajority(g.aboveGapCount) && memberCount < minRoofSize:
		return false
	case isMajority(g.onGrassCount):
		return !isMajority(g.aboveGapCount) || isLevel || !isMajority(g.coveredCount) // grass also spreads into a cave entrance
	case isMajority(g.aboveGeneratedCount):
		return isFreestanding || isInPit
	case memberCount < minAmbiguousSize:
		return false
	case isMajority(g.onToolSoilCount):
		return isFreestanding || isInPit && isLevel
	}
	return isFreestanding && isLevel && !isMajority(g.thickRoofCount)
}

// isUnderTree reports whether a natural log stands on the column at pos. The top cell of such a column is dirt
// even in natural terrain.
func (c *groupClassifier) isUnderTree(pos voxel.ColumnPos, p *profile) bool {
	abovePos := pos.At(int(p.topY) + 1)
	return c.hasLogAt(abovePos) && !c.isBuiltLog(abovePos)
}

// isRoom reports whether at least 90% of the members of g have the same roomHeights. Natural caves do not have
// such a level roof and floor.
func (g *columnGroup) isRoom() bool {
	const minRoomSize = 6 // in columns
	for _, count := range g.countsByRoom {
		if count >= minRoomSize && 10*count >= 9*len(g.members) {
			return true
		}
	}
	return false
}

// roomHeights holds the floor, ceiling and top heights of a column with a gap.
type roomHeights struct{ floorY, ceilingY, topY int16 }
