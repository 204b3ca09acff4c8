package builds

import (
	"slices"

	"terrace/voxel"
)

// A generated fallen tree is a line of up to 7 logs with a few short branches. maxFallenLogCount allows for two
// adjacent ones.
const (
	maxFallenLogCount = 16
	maxComponentSize  = 4096 // the maximum number of logs that findComponent expands
)

// faceDirections lists the four horizontal directions first. Up and Down are at the indices voxel.Up and
// voxel.Down.
var faceDirections = [...]voxel.Direction{voxel.East, voxel.West, voxel.South, voxel.North, voxel.Up, voxel.Down}

// logClassifier finds the logs of one chunk that belong to builds. It follows connected logs into neighboring
// chunks.
type logClassifier struct {
	*terrainReader
	marks           logMarks
	componentBuffer []voxel.BlockPos // reused by findComponent
}

// findBuiltLogs returns the built logs of chunk, keyed by [toLogKey], or nil if there are none.
func (c *logClassifier) findBuiltLogs(chunk voxel.ChunkPos) (builtLogs map[uint16]bool) {
	c.marks.reset()
	for i := range voxel.ChunkColumns {
		pos := chunk.Column(i)
		if c.getContents(pos)&contentLog == 0 {
			continue
		}
		for r := range c.getColumn(pos).RunsBackward() {
			for y := r.MinY; c.isLog(r.Cell) && y <= r.MaxY; y++ {
				c.classifyComponent(pos.At(y))
			}
		}
	}
	for logPos := range c.marks.isBuilt {
		if logPos.Column().Chunk() == chunk {
			if builtLogs == nil {
				builtLogs = map[uint16]bool{}
			}
			builtLogs[toLogKey(logPos)] = true
		}
	}
	return builtLogs
}

func toLogKey(pos voxel.BlockPos) uint16 { return uint16(pos.Column().Index()<<8 | pos.Y) }

// classifyComponent classifies the connected logs that contain pos, unless pos has been visited.
func (c *logClassifier) classifyComponent(pos voxel.BlockPos) {
	if c.marks.getVisited(pos.Column()).Has(pos.Y) {
		return
	}
	logs := c.findComponent(pos)
	if c.isBuiltComponent(logs) {
		for _, logPos := range logs {
			c.marks.markBuilt(logPos)
		}
		return
	}
	// The component is not a build as a whole, but a tree may touch a wall, so test each log.
	for _, logPos := range logs {
		if c.isPanelCorner(logPos) || c.isBesideCraftedWall(logPos) {
			c.markConnectedAsBuilt(logPos)
		}
	}
}

// findComponent returns the unvisited logs that are 26-connected to startPos, and records them as not built. The
// result is valid until the next call.
func (c *logClassifier) findComponent(startPos voxel.BlockPos) []voxel.BlockPos {
	logs := append(c.componentBuffer[:0], startPos)
	defer func() { c.componentBuffer = logs }()
	c.marks.getVisited(startPos.Column()).Add(startPos.Y)
	for i := 0; i < len(logs) && len(logs) < maxComponentSize; i++ {
		// Search around a vertical run of logs in one step.
		runBasePos := logs[i]
		for i+1 < len(logs) && logs[i+1] == logs[i].Add(0, 1, 0) {
			i++
		}
		minY, maxY := runBasePos.Y-1, logs[i].Y+1
		for pos := range runBasePos.Column().Area().Expand(1).Columns() {
			logs = c.appendUnvisitedLogs(logs, pos, minY, maxY)
		}
	}
	return logs
}

// appendUnvisitedLogs appends to logs the unvisited logs of each run at pos that overlaps the range [minY, maxY].
func (c *logClassifier) appendUnvisitedLogs(logs []voxel.BlockPos, pos voxel.ColumnPos, minY, maxY int) []voxel.BlockPos {
	if c.getContents(pos)&contentLog == 0 {
		return logs
	}
	visited := c.marks.getVisited(pos)
	for r := range c.getColumn(pos).RunsBackward() {
		if r.MaxY < minY {
			break
		}
		for y := r.MinY; y <= r.MaxY && r.MinY <= maxY && c.isLog(r.Cell); y++ {
			if !visited.Has(y) {
				visited.Add(y)
				logs = append(logs, pos.At(y))
			}
		}
	}
	return logs
}

// isBuiltComponent reports whether all of logs are built: they are not a living, dead or fallen tree, a stump, or
// the floating remains of a tree.
func (c *logClassifier) isBuiltComponent(logs []voxel.BlockPos) bool {
	var leafyCount, horizontalCount, tipCount, baseCount, crownCount, supportedCount int
	for _, logPos := range logs {
		var neighbors [len(faceDirections)]voxel.Cell
		for i, face := range faceDirections {
			neighbors[i] = c.getCell(logPos.Step(face, 1))
		}
		isUpright, cellAbove, cellBelow := c.getCell(logPos).Data()&3 == 0, neighbors[voxel.Up], neighbors[voxel.Down]
		adjacentCount := 0
		for _, cell := range neighbors {
			incrementIf(&adjacentCount, c.isLog(cell))
		}
		incrementIf(&leafyCount, slices.ContainsFunc(neighbors[:], c.isLeaves))
		incrementIf(&horizontalCount, !isUpright)
		incrementIf(&tipCount, adjacentCount <= 1)
		incrementIf(&baseCount, isUpright && c.isSupport(cellBelow))
		incrementIf(&crownCount, isUpright && c.isLog(cellBelow) && c.isLeaves(cellAbove))
		incrementIf(&supportedCount, slices.ContainsFunc(neighbors[:], c.isSupport))
	}
	isBranched := 8*leafyCount >= len(logs) && tipCount > 2
	isTree := isBranched || baseCount == 1 && c.isTrunk(logs) || crownCount > 0 && crownCount >= baseCount || baseCount == 1 && (horizontalCount > 0 || leafyCount > 0 && tipCount > 2)
	isFallen := horizontalCount == len(logs) && len(logs) <= maxFallenLogCount && (leafyCount > 0 || 2*supportedCount >= len(logs))
	return len(logs) >= 3 && supportedCount > 0 && !isTree && !isFallen
}

// isTrunk reports whether logs have leaves on at least three sides, or a gap of one cell and another log above
// them, as a cut tree has.
func (c *logClassifier) isTrunk(logs []voxel.BlockPos) bool {
	leafySideCount := 0
	for _, face := range faceDirections[:voxel.HorizontalDirectionCount] {
		incrementIf(&leafySideCount, slices.ContainsFunc(logs, func(logPos voxel.BlockPos) bool { return c.isLeaves(c.getCell(logPos.Step(face, 1))) }))
	}
	topPos := slices.MaxFunc(logs, func(a, b voxel.BlockPos) int { return a.Y - b.Y })
	return leafySideCount >= 3 || c.getCell(topPos.Add(0, 1, 0)) == 0 && c.hasLogAt(topPos.Add(0, 2, 0))
}

func (c *logClassifier) isSupport(cell voxel.Cell) bool {
	return c.blocks.IsGround(cell) || c.blocks.IsCrafted(cell)
}

// isPanelCorner reports whether logPos is the minimum corner of a 3 by 2 or 2 by 2 by 2 box of logs with equal
// data. Two generated trunks can be adjacent, but three are never in a row.
func (c *logClassifier) isPanelCorner(logPos voxel.BlockPos) bool {
	if !c.hasLogAt(logPos.Add(1, 0, 0)) && !c.hasLogAt(logPos.Add(0, 0, 1)) {
		return false // fast path for most logs
	}
	sizes := [...]voxel.BlockPos{{X: 3, Y: 2, Z: 1}, {X: 1, Y: 2, Z: 3}, {X: 3, Y: 1, Z: 2}, {X: 2, Y: 1, Z: 3}, {X: 2, Y: 2, Z: 2}}
	for _, size := range sizes {
		if c.isBuiltBox(logPos, size) {
			return true
		}
	}
	return false
}

// isBuiltBox reports whether logs with equal data fill the box of the given size at corner. Branches and fallen
// trees can also fill such a box, so it must be a supported wall, or isAmongLeaves must be false.
func (c *logClassifier) isBuiltBox(corner, size voxel.BlockPos) bool {
	cornerCell, isSupported := c.getCell(corner), size.Y > 1
	for i := range size.X * size.Y * size.Z {
		pos := corner.Add(i%size.X, i/size.X/size.Z, i/size.X%size.Z)
		if cell := c.getCell(pos); !c.isLog(cell) || cell.Data() != cornerCell.Data() {
			return false
		}
		isSupported = isSupported && (pos.Y > corner.Y || c.isSupport(c.getCell(pos.Add(0, -1, 0))))
	}
	return isSupported || !c.isAmongLeaves(corner)
}

func (c *logClassifier) isAmongLeaves(pos voxel.BlockPos) bool {
	leafCount := 0
	for i := range 125 {
		incrementIf(&leafCount, c.isLeaves(c.getCell(pos.Add(i%5-2, i/5%5-2, i/25-2))))
	}
	return leafCount > 3
}

// isBesideCraftedWall reports whether the log at logPos is supported and adjacent to a crafted wall at least 2
// blocks high, like a corner post.
func (c *logClassifier) isBesideCraftedWall(logPos voxel.BlockPos) bool {
	if !c.isSupport(c.getCell(logPos.Add(0, -1, 0))) {
		return false
	}
	for _, face := range faceDirections[:voxel.HorizontalDirectionCount] {
		wallPos := logPos.Step(face, 1)
		cell := c.getCell(wallPos)
		if c.blocks.IsCrafted(cell) && c.blocks.Block(cell.ID()).Collides && c.blocks.IsCrafted(c.getCell(wallPos.Add(0, 1, 0))) {
			return true
		}
	}
	return false
}

// markConnectedAsBuilt marks startPos and the logs that are 6-connected to it as built. It stops at tree trunks.
func (c *logClassifier) markConnectedAsBuilt(startPos voxel.BlockPos) {
	if c.marks.isBuilt[startPos] {
		return
	}
	c.marks.markBuilt(startPos)
	for queue := []voxel.BlockPos{startPos}; len(queue) > 0; queue = queue[1:] {
		for _, face := range faceDirections {
			neighborPos := queue[0].Step(face, 1)
			if !c.hasLogAt(neighborPos) {
				continue
			}
			if !c.marks.isBuilt[neighborPos] && !c.isTrunkLog(neighborPos, queue[0]) {
				c.marks.markBuilt(neighborPos)
				queue = append(queue, neighborPos)
			}
		}
	}
}

// isTrunkLog reports whether logPos is in a vertical run of logs that ends under leaves and extends above the
// adjacent built log at builtLogPos.
func (c *logClassifier) isTrunkLog(logPos, builtLogPos voxel.BlockPos) bool {
	topPos := logPos
	for c.hasLogAt(topPos.Add(0, 1, 0)) {
		topPos.Y++
	}
	isTaller := logPos.Column() == builtLogPos.Column() || !c.hasLogAt(builtLogPos.Column().At(topPos.Y-1))
	return isTaller && topPos.Y > logPos.Y && c.isLeaves(c.getCell(topPos.Add(0, 1, 0))) && !c.hasAdjacentLog(topPos)
}

func (c *logClassifier) hasAdjacentLog(pos voxel.BlockPos) bool {
	for _, face := range faceDirections[:voxel.HorizontalDirectionCount] {
		if c.hasLogAt(pos.Step(face, 1)) {
			return true
		}
	}
	return false
}
