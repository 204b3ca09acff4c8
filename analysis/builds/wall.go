package builds

import (
	"slices"

	"terrace/voxel"
)

// The maximum widths of a wall and of a tower, in columns.
const maxWallThickness, maxTowerWidth = 3, 8

// wallClassifier finds walls and towers by their shape, and the columns that are attached to other builds.
// It caches the results in flagShapeClassified and flagWallShape.
type wallClassifier struct {
	*profileCache
	baseTerrain     *baseTerrainReader
	groupClassifier *groupClassifier
}

// findBaseY returns the height of the terrain under the built column at pos. It skips upper floors by using the
// ground around the building.
func (c *wallClassifier) findBaseY(pos voxel.ColumnPos, p *profile) int {
	const maxDistance = 8
	if p.hasFlag(flagOnGrass) || p.hasFlag(flagInBuiltGroup) && IsSoil(c.getCell(pos.At(int(p.floorY))).ID()) {
		return int(p.floorY)
	}
	baseY := p.topY - 1
	if p.hasFlag(flagInBuiltGroup) {
		baseY = p.floorY
	}
	if floorY, isWall := c.findAdjacentRoomFloor(pos, p); isWall {
		baseY = min(baseY, floorY)
	}
	for _, d := range axisOffsets {
		if footY, _, found := c.findDrop(pos, d, p.topY, maxDistance); found {
			baseY = min(baseY, footY)
		}
	}
	return int(baseY)
}

// isCore reports whether the column at pos is a build according to hasWallShape or isInBuiltGroup, regardless of
// adjacent builds.
func (c *wallClassifier) isCore(pos voxel.ColumnPos) bool {
	p := c.getProfile(pos)
	if !c.mayBeBuilt(pos.At(int(p.topY))) {
		return false
	}
	if !c.groupClassifier.isInBuiltGroup(pos) && !p.hasFlag(flagShapeClassified) {
		p.setFlagIf(flagWallShape, c.hasWallShape(pos, p))
		p.flags |= flagShapeClassified
	}
	return p.hasFlag(flagInBuiltGroup | flagWallShape)
}

// findDrop searches up to maxDistance columns from pos in direction d for a drop of at least 2 blocks that ends at
// least 2 blocks below topY. It returns the height after the drop and the number of columns before it.
func (c *wallClassifier) findDrop(pos voxel.ColumnPos, d columnOffset, topY int16, maxDistance int) (footY int16, columnCount int, found bool) {
	previousY := topY
	for distance := 1; distance <= maxDistance; distance++ {
		nextY := c.getProfile(d.addTo(pos, distance)).topY
		if nextY < 0 || nextY > topY+2 {
			break
		}
		if nextY <= previousY-2 && nextY <= topY-2 {
			return nextY, distance - 1, true
		}
		previousY = nextY
	}
	return 0, 0, false
}

// findOppositeDrops reports whether there are drops in both direction d and its opposite, at most maxWidth columns
// apart. footY is the greater of the two heights after the drops.
func (c *wallClassifier) findOppositeDrops(pos voxel.ColumnPos, d columnOffset, topY int16, maxWidth int) (footY int16, found bool) {
	firstY, columnCount, found := c.findDrop(pos, d, topY, maxWidth)
	if !found {
		return 0, false
	}
	secondY, _, found := c.findDrop(pos, columnOffset{-d.x, -d.z}, topY, maxWidth-columnCount)
	return max(firstY, secondY), found
}

// hasWallShape reports whether the column at pos has the shape of a wall or tower. This detects builds without a
// discontinuity, such as dirt on dirt.
func (c *wallClassifier) hasWallShape(pos voxel.ColumnPos, p *profile) bool {
	offsetX, offsetZ := axisOffsets[0], axisOffsets[2]
	footY, found := c.findOppositeDrops(pos, offsetX, p.topY, maxWallThickness)
	if !found {
		footY, found = c.findOppositeDrops(pos, offsetZ, p.topY, maxWallThickness)
	}
	if !found && (!p.hasNaturalLayers() || p.soilDepth > 2*SoilDepth) {
		footY, found = c.findOppositeDrops(pos, offsetX, p.topY, maxTowerWidth)
		footYAlongZ, isFoundAlongZ := c.findOppositeDrops(pos, offsetZ, p.topY, maxTowerWidth)
		footY, found = max(footY, footYAlongZ), found && isFoundAlongZ
	}
	return found && c.isArtificial(pos, p, footY) || c.isRetainingWall(pos, p)
}

// isRetainingWall reports whether the column at pos is a level wall with a drop on one side, of a block that
// neither the generator nor a tool would put on top there.
func (c *wallClassifier) isRetainingWall(pos voxel.ColumnPos, p *profile) bool {
	isUnusualSoil := (p.topID == voxel.Clay || p.topID == voxel.Limestone) && c.getCell(pos.At(int(p.topY)-1)).ID() == p.topID
	if !p.hasFlag(flagRockTop) && !isUnusualSoil || p.hasFlag(flagAboveGap) {
		return false
	}
	if _, isAtDrop := c.findAdjacentDrop(pos, p); !isAtDrop || !c.hasLevelNeighbor(pos, p) {
		return false
	}
	generatedY, isKnown := c.baseTerrain.getGroundY(pos)
	if !isKnown {
		return false
	}
	generatedID := c.baseTerrain.getColumn(pos).Cell(int(generatedY)).ID()
	if isUnusualSoil && (generatedID == p.topID || p.soilDepth <= SoilDepth+1) || p.hasFlag(flagRockTop) && (IsSoil(generatedID) || p.topY <= generatedY+heightTolerance) {
		return false
	}
	return !c.isBareShapedRock(pos, p)
}

// hasLevelNeighbor reports whether a neighbor of pos has the same top height and top block as p. It is false for
// grass.
func (c *wallClassifier) hasLevelNeighbor(pos voxel.ColumnPos, p *profile) bool {
	return p.topID != voxel.Grass && slices.ContainsFunc(axisOffsets[:], func(d columnOffset) bool {
		neighborProfile := c.getProfile(d.addTo(pos, 1))
		return neighborProfile.topY == p.topY && neighborProfile.topID == p.topID
	})
}

// isArtificial reports whether the part of the column at pos above footY was neither generated nor raised by a
// tool.
func (c *wallClassifier) isArtificial(pos voxel.ColumnPos, p *profile, footY int16) bool {
	const maxNaturalSoilDepth = 7 // in blocks; the maximum soil depth in generated terrain
	if c.isShapedTerrain(pos, p, footY) || c.baseTerrain.matchesProfile(pos, p) && (!c.hasLevelNeighbor(pos, p) || !c.isLoweredAround(pos)) {
		return false
	}
	// A natural ridge between two craters or caves is below generatedY, so isAboveGenerated is false for it.
	generatedY, isKnown := c.baseTerrain.getGroundY(pos)
	height := p.topY - footY
	isOnTopsoil := p.hasFlag(flagRockTop) && !p.hasFlag(flagAboveGap) && p.breakY >= footY-1 && (p.breakY <= footY+1 || p.hasFlag(flagOnToolSoil))
	isPiled := p.topID != voxel.Grass && p.soilDepth == height+SoilDepth && !c.groupClassifier.isUnderTree(pos, p) || p.soilDepth > maxNaturalSoilDepth
	// Pasted terrain is also above the generated ground, but has natural layers.
	isAboveGenerated := isKnown && p.topY > generatedY+heightTolerance && (!p.hasNaturalLayers() || p.topID == voxel.Dirt && !c.groupClassifier.isUnderTree(pos, p) || footY <= generatedY+2 && footY >= generatedY-2)
	return isAboveGenerated || p.hasFlag(flagOnGrass) && !p.hasFlag(flagAboveGap) || isOnTopsoil || isPiled
}

// isLoweredAround reports whether a tool has lowered the terrain around pos. A build there can reach the generated
// ground height by coincidence.
func (c *wallClassifier) isLoweredAround(pos voxel.ColumnPos) bool {
	const minLoweredCount = 8 // of 25 columns; fewer may be a cave entrance
	loweredCount := 0
	for neighbor := range pos.Area().Expand(maxWallThickness - 1).Columns() {
		p := c.getProfile(neighbor)
		if generatedY, _ := c.baseTerrain.getGroundY(neighbor); p.topY < generatedY-heightTolerance && !p.hasFlag(flagRockTop) && p.soilDepth >= SoilDepth {
			loweredCount++
		}
	}
	return loweredCount >= minLoweredCount
}

// isShapedTerrain reports whether the column at pos has a profile that terrain tools produce, or is the overhang
// of a cave entrance.
func (c *wallClassifier) isShapedTerrain(pos voxel.ColumnPos, p *profile, footY int16) bool {
	return p.soilDepth <= SoilDepth && p.isNaturalDownTo(footY-2) || (c.isResurfacedRock(pos, p, footY) || c.isBareShapedRock(pos, p)) && !c.isOnDifferentRock(pos, p, footY) ||
		c.isCaveOverhang(pos, p) || c.isBank(pos, p)
}

// isOnDifferentRock reports whether the rock at pos stands on raised terrain of a different block. A tool writes
// only one rock type per column.
func (c *wallClassifier) isOnDifferentRock(pos voxel.ColumnPos, p *profile, footY int16) bool {
	generatedY, _ := c.baseTerrain.getGroundY(pos)
	return footY > generatedY+heightTolerance && c.getCell(pos.At(int(footY)-1)).ID() != p.topID && c.getCell(pos.At(int(footY)+1)).ID() == p.topID && c.hasLevelNeighbor(pos, p)
}

// isResurfacedRock reports whether the column at pos is raised terrain whose topsoil was replaced with rock. A
// wall would still have the generated soil under it.
func (c *wallClassifier) isResurfacedRock(pos voxel.ColumnPos, p *profile, footY int16) bool {
	if !p.hasFlag(flagRockTop) || p.breakY >= footY-2 {
		return false
	}
	generatedY, isKnown := c.baseTerrain.getGroundY(pos)
	return isKnown && p.breakY < generatedY-SoilDepth && IsSoil(c.baseTerrain.getColumn(pos).Cell(int(generatedY)).ID())
}

// isBareShapedRock reports whether the column at pos is reshaped terrain without topsoil: it has no discontinuity
// near the generated surface, and the reshaped terrain continues diagonally for maxTowerWidth columns.
func (c *wallClassifier) isBareShapedRock(pos voxel.ColumnPos, p *profile) bool {
	if !p.hasFlag(flagRockTop) || p.hasFlag(flagOnGrass|flagOnToolSoil) {
		return false
	}
	generatedY, isKnown := c.baseTerrain.getGroundY(pos)
	if !isKnown || p.breakY >= min(generatedY, p.topY)-SoilDepth {
		return false
	}
	return slices.ContainsFunc(diagonalOffsets[:], func(d columnOffset) bool {
		for distance := 1; distance <= maxTowerWidth; distance++ {
			neighbor := d.addTo(pos, distance)
			if neighborGeneratedY, _ := c.baseTerrain.getGroundY(neighbor); c.getProfile(neighbor).topY == neighborGeneratedY || distance <= 2 && c.getProfile(neighbor).topY < p.topY-2*int16(distance)-2 {
				return false
			}
		}
		return true
	})
}

// isAttachedToCore reports whether the column at pos is at a drop and continues at the same height into a column
// for which isCore is true. This detects wall corners and the walls under a roof.
func (c *wallClassifier) isAttachedToCore(pos voxel.ColumnPos, p *profile) bool {
	if _, isWall := c.findAdjacentRoomFloor(pos, p); isWall {
		return true
	}
	footY, isAtDrop := c.findAdjacentDrop(pos, p)
	if !isAtDrop {
		return false
	}
	for _, directions := range [][4]columnOffset{axisOffsets, diagonalOffsets} {
		for _, d := range directions {
			for distance := 1; distance <= maxWallThickness; distance++ {
				neighborPos := d.addTo(pos, distance)
				neighborProfile := c.getProfile(neighborPos)
				if neighborProfile.topY < p.topY-1 || neighborProfile.topY > p.topY+1 && !neighborProfile.hasFlag(flagAboveGap) {
					break
				}
				if c.isCore(neighborPos) {
					return c.isPartOfBuild(pos, p, footY, neighborProfile)
				}
			}
		}
	}
	return false
}

// isPartOfBuild reports whether the column at pos belongs to the same build as the column with coreProfile, rather
// than to an adjacent cliff.
func (c *wallClassifier) isPartOfBuild(pos voxel.ColumnPos, p *profile, footY int16, coreProfile *profile) bool {
	if c.isShapedTerrain(pos, p, footY) {
		return false
	}
	hasSameTop := p.topY == coreProfile.topY && p.topID == coreProfile.topID
	return c.isArtificial(pos, p, footY) || hasSameTop && (p.topID != voxel.Grass || p.breakY >= footY-1)
}

// findAdjacentDrop returns the height after the first drop within maxWallThickness of pos, in any of eight
// directions.
func (c *wallClassifier) findAdjacentDrop(pos voxel.ColumnPos, p *profile) (footY int16, found bool) {
	for _, directions := range [][4]columnOffset{axisOffsets, diagonalOffsets} {
		for _, d := range directions {
			if footY, _, found := c.findDrop(pos, d, p.topY, maxWallThickness); found {
				return footY, true
			}
		}
	}
	return 0, false
}

// findAdjacentRoomFloor returns the floor height of a room whose roof continues into the rock column at pos. Such
// a column is a wall of the room, regardless of the terrain height on its other side.
func (c *wallClassifier) findAdjacentRoomFloor(pos voxel.ColumnPos, p *profile) (floorY int16, found bool) {
	if !p.hasFlag(flagRockTop) {
		return 0, false
	}
	for neighbor := range pos.Area().Expand(1).Columns() {
		roofProfile := c.getProfile(neighbor)
		if roofProfile.hasFlag(flagAboveGap) && roofProfile.topY == p.topY && roofProfile.topID == p.topID && c.isCore(neighbor) && roofProfile.hasFlag(flagInBuiltGroup) {
			return roofProfile.floorY, true
		}
	}
	return 0, false
}
