package landscape

import (
	"context"
	"math"

	"terrace/internal/noise"
	"terrace/voxel"
)

// Leak is an edge between two adjacent columns at which a fluid is open under the sky.
type Leak struct {
	Wet, Dry voxel.ColumnPos
	// Level is the y of the highest open fluid cell.
	Level   int
	IsMagma bool
	Side    BankSide
	// MaxWidth is the maximum horizontal extent of each slope of the bank, in blocks. It is at least 1.
	MaxWidth int
}

// BankSide selects the columns that a bank occupies.
type BankSide uint8

// The bank sides.
const (
	// WetSide displaces the fluid: the bank rises from the dry column.
	WetSide BankSide = iota
	// DrySide keeps the fluid: the bank descends from the dry column.
	DrySide
	// AroundBuild is WetSide for a dry column with a build. The bank leaves level ground beside it, and is
	// walkable regardless of MaxWidth.
	AroundBuild
)

// bankSlope is the slope of a bank that Leak.MaxWidth does not limit, in blocks per block.
const bankSlope = 0.7

// Banks is the embankments that close a list of leaks.
type Banks struct {
	Leaks []Leak
	// ColumnAt must treat magma like water.
	ColumnAt func(voxel.ColumnPos) ColumnInfo
	// CanModify reports whether the bank for leak may change the column at pos.
	CanModify func(leak *Leak, pos voxel.ColumnPos) bool
}

// bankColumn is the target ground height of a column, and the leak that determines it.
type bankColumn struct {
	leak   *Leak
	origin voxel.ColumnPos // the column from which the slope is measured
	height float64
}

// bankColumns is a set of target heights with a deterministic order.
type bankColumns struct {
	byPos map[voxel.ColumnPos]bankColumn
	queue []voxel.ColumnPos // has an entry for each update
}

func (c *bankColumns) set(pos voxel.ColumnPos, column bankColumn) {
	c.byPos[pos] = column
	c.queue = append(c.queue, pos)
}

// bankPlanner computes a bank in two parts: the outer slope in the columns that it drains, and the crest with the
// slope that descends from it.
type bankPlanner struct {
	Banks
	drained, raised bankColumns
	cornerWeights   map[*Leak]float64 // results of measureCorner
}

// Plan computes the banks. A leak stays open where CanModify rejects a column.
func (b Banks) Plan(ctx context.Context) *Plan {
	p := &bankPlanner{Banks: b, cornerWeights: map[*Leak]float64{}}
	p.drained.byPos, p.raised.byPos = map[voxel.ColumnPos]bankColumn{}, map[voxel.ColumnPos]bankColumn{}
	p.drainOuterSlopes(ctx)
	p.addCrests()
	p.descendFromCrests(ctx)
	return p.buildPlan()
}

// drainOuterSlopes finds the fluid columns in which a slope that rises from a leak is below the surface.
func (p *bankPlanner) drainOuterSlopes(ctx context.Context) {
	visit := func(pos voxel.ColumnPos, leak *Leak) {
		height := p.computeOuterHeight(pos, leak)
		if previous, exists := p.drained.byPos[pos]; exists && previous.height <= height {
			return
		}
		if info := p.ColumnAt(pos); info.hasWater() && roundToInt(height) < info.SurfaceY && p.CanModify(leak, pos) {
			p.drained.set(pos, bankColumn{leak, leak.Dry, height})
		}
	}
	for i := range p.Leaks {
		if leak := &p.Leaks[i]; leak.Side != DrySide {
			p.cornerWeights[leak] = p.measureCorner(leak)
			visit(leak.Wet, leak)
		}
	}
	for i := 0; i < len(p.drained.queue) && ctx.Err() == nil; i++ {
		pos := p.drained.queue[i]
		for _, neighbor := range pos.Neighbors() {
			visit(neighbor, p.drained.byPos[pos].leak)
		}
	}
}

// computeOuterHeight returns the height at pos of the slope that rises from the dry column of leak.
func (p *bankPlanner) computeOuterHeight(pos voxel.ColumnPos, leak *Leak) float64 {
	const apronWidth, maxSetback = 2, 4 // in blocks
	footY := float64(max(p.ColumnAt(leak.Dry).SurfaceY, p.ColumnAt(leak.Wet).GroundY))
	distance := toPoint(pos).distance(toPoint(leak.Dry))
	if leak.Side == AroundBuild {
		return float64(p.ColumnAt(leak.Dry).GroundY) + bankSlope*max(distance-apronWidth, 0)
	}
	setback := float64(min(leak.MaxWidth-1, maxSetback)) * (1.1*sampleBankNoise(pos) + 1.6*p.cornerWeights[leak])
	return footY + max(distance-setback, 0)*max(bankSlope, (float64(leak.Level)-footY)/float64(leak.MaxWidth))
}

// measureCorner returns 0 for a leak on a straight shore, and up to 1 for one at a corner of the fluid. Setting the
// bank back there rounds the corners of a rectangular selection.
func (p *bankPlanner) measureCorner(leak *Leak) float64 {
	const sampleCount = 24
	radius, wetCount := 3*float64(leak.MaxWidth), 0
	for i := range sampleCount {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + 0.5) / sampleCount)
		if p.ColumnAt(leak.Wet.Add(roundToInt(radius*cos), roundToInt(radius*sin))).SurfaceY >= leak.Level {
			wetCount++
		}
	}
	return clamp(2-4*float64(wetCount)/sampleCount, 0, 1)
}

// sampleBankNoise returns smooth noise from 0 to 1, which keeps a shoreline from being straight.
func sampleBankNoise(pos voxel.ColumnPos) float64 {
	return smoothstep(noise.FractalGradient(float64(pos.X), float64(pos.Z), 17, 2, 0), -0.45, 0.55)
}

// addCrests raises to the fluid's level each column that separates the remaining fluid from lower ground.
func (p *bankPlanner) addCrests() {
	addCrest := func(pos voxel.ColumnPos, leak *Leak, level int) {
		if _, isDrained := p.drained.byPos[pos]; !isDrained && p.raised.byPos[pos].height < float64(level) && p.CanModify(leak, pos) {
			p.raised.set(pos, bankColumn{leak, pos, float64(level)})
		}
	}
	for i := range p.Leaks {
		if leak := &p.Leaks[i]; leak.Side == DrySide {
			addCrest(leak.Dry, leak, leak.Level)
		} else {
			addCrest(leak.Wet, leak, p.ColumnAt(leak.Wet).SurfaceY)
		}
	}
	for _, pos := range p.drained.queue {
		column := p.drained.byPos[pos]
		height := max(roundToInt(column.height), p.ColumnAt(pos).GroundY)
		for _, neighbor := range pos.Neighbors() {
			if info := p.ColumnAt(neighbor); info.hasWater() && info.SurfaceY > height {
				addCrest(neighbor, column.leak, info.SurfaceY)
			}
		}
	}
}

// descendFromCrests extends each crest into a slope: under the fluid, or over the dry ground for a [DrySide] leak.
func (p *bankPlanner) descendFromCrests(ctx context.Context) {
	for i := 0; i < len(p.raised.queue) && ctx.Err() == nil; i++ {
		column := p.raised.byPos[p.raised.queue[i]]
		leak, level := column.leak, p.raised.byPos[column.origin].height
		slope := max(bankSlope, (level-float64(p.ColumnAt(column.origin).GroundY))/float64(leak.MaxWidth))
		for _, pos := range p.raised.queue[i].Neighbors() {
			info, distance := p.ColumnAt(pos), toPoint(pos).distance(toPoint(column.origin))
			crestWidth := float64(min(leak.MaxWidth-1, 3)) / 2 * (1 - sampleBankNoise(pos))
			height := level - slope*max(distance-crestWidth, 0)
			_, isDrained := p.drained.byPos[pos]
			isInFluid := info.hasWater() && float64(info.SurfaceY) >= level
			if isDrained || isInFluid == (leak.Side == DrySide) || distance > float64(leak.MaxWidth) {
				continue
			}
			if roundToInt(height) > info.GroundY && height > p.raised.byPos[pos].height && p.CanModify(leak, pos) {
				p.raised.set(pos, bankColumn{leak, column.origin, height})
			}
		}
	}
}

func (p *bankPlanner) buildPlan() *Plan {
	plan := newPlan()
	addColumn := func(pos voxel.ColumnPos, column bankColumn, isDrained bool) {
		info, cover := p.ColumnAt(pos), Bank
		groundY := max(roundToInt(column.height), info.GroundY)
		if !isDrained && groundY < info.SurfaceY {
			cover = LakeBed
		} else if column.leak.IsMagma {
			cover = MagmaBank
		}
		plan.setColumn(pos, Column{GroundY: int16(groundY), Cover: cover})
	}
	for pos, column := range p.drained.byPos {
		addColumn(pos, column, true)
	}
	for pos, column := range p.raised.byPos {
		addColumn(pos, column, false)
	}
	return plan
}
