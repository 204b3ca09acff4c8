package spec

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// inputMode is the way in which an action receives its columns.
type inputMode string

const (
	selectionMode inputMode = "selection"
	blendMode     inputMode = "blend"
	strokeMode    inputMode = "stroke"
)

// variant is one action of a tool in one input mode.
type variant struct {
	tool   *Tool
	action *Action
	mode   inputMode
}

func (v variant) String() string { return fmt.Sprintf("%s %q (%s)", v.tool.ID, v.action.Label, v.mode) }

// listVariants returns each action of each tool in each input mode that it supports.
func listVariants() (variants []variant) {
	for _, tool := range All() {
		for _, action := range tool.Actions {
			variants = append(variants, variant{tool, action, selectionMode})
			if !action.HardEdged {
				variants = append(variants, variant{tool, action, blendMode})
			}
			if tool.IsBrush() {
				variants = append(variants, variant{tool, action, strokeMode})
			}
		}
	}
	return variants
}

// Blocks from which parameters are drawn.
var (
	naturalSurfaceIDs = []voxel.ID{voxel.Grass, voxel.Dirt, voxel.Sand, voxel.Gravel, voxel.Granite}
	placedIDs         = append([]voxel.ID{voxel.Planks, voxel.Cobblestone, voxel.Water, voxel.Magma, voxel.Torch, voxel.Cactus, voxel.Air}, naturalSurfaceIDs...)
	replacedIDs       = []voxel.ID{voxel.Grass, voxel.Dirt, voxel.Sand, voxel.Granite, voxel.Water}
)

// randomEdit is a variant with all of its inputs.
type randomEdit struct {
	variant
	invocation Invocation
	area       voxel.Area
	options    tools.Options
	brush      tools.Brush
}

func (e randomEdit) String() string {
	text := fmt.Sprintf("%v %v", e.variant, e.invocation.Values)
	switch {
	case e.mode == strokeMode:
		return fmt.Sprintf("%s path=%v inverted=%v brush=%+v", text, e.invocation.ControlPoints, e.invocation.Inverted, e.brush)
	case e.tool.PlanInput == PathInput:
		return fmt.Sprintf("%s path=%v", text, e.invocation.ControlPoints)
	}
	return fmt.Sprintf("%s area=%v blend=%d", text, e.area, e.options.Blend)
}

// isLiteral reports whether the user chose the exact blocks, which must be written even if they are unstable.
func (e randomEdit) isLiteral() bool {
	isNatural := e.invocation.Inverted || slices.Contains(naturalSurfaceIDs, surfaceBlock.Get(e.invocation.Values)[0].Cell.ID())
	return e.tool == blocksTool || e.tool == surfaceTool && !isNatural
}

func (e randomEdit) createsBuild() bool { return e.isLiteral() || e.tool == roadTool }

func (e randomEdit) apply(ctx context.Context, w *world.World) (tools.Result, error) {
	op, err := e.action.Build(e.invocation)
	if err != nil {
		return tools.Result{}, err
	}
	if e.mode == strokeMode {
		stroke, err := tools.NewStroke(ctx, w, op, e.brush, e.options)
		if err != nil {
			return tools.Result{}, err
		}
		for _, pos := range e.invocation.ControlPoints {
			stroke.MoveTo(pos)
		}
		return stroke.End()
	}
	selection, err := tools.SelectArea(e.area)
	if e.action.Area != nil && !OnSelection.Get(e.invocation.Values) {
		selection, err = e.action.Area(e.invocation)
	}
	if err != nil {
		return tools.Result{}, err
	}
	return tools.Apply(ctx, w, op, selection, e.options)
}

// editGenerator draws edits that overlap near center.
type editGenerator struct {
	random  *rand.Rand
	world   *world.World
	center  voxel.ColumnPos
	groundY int
}

// drawInt returns an integer in the inclusive range from minValue to maxValue.
func (g editGenerator) drawInt(minValue, maxValue int) int {
	return minValue + g.random.IntN(maxValue-minValue+1)
}

func (g editGenerator) drawColumn(maxDistance int) voxel.ColumnPos {
	return g.center.Add(g.drawInt(-maxDistance, maxDistance), g.drawInt(-maxDistance, maxDistance))
}

// drawHeight returns a y from minY to maxY that is usually near the ground.
func (g editGenerator) drawHeight(minY, maxY int) int {
	maxDistance := []int{3, 6, 12, 40}[g.random.IntN(4)]
	return g.drawInt(min(max(g.groundY-maxDistance, minY), maxY), min(max(g.groundY+maxDistance, minY), maxY))
}

func (g editGenerator) drawEdit(v variant) randomEdit {
	edit := randomEdit{variant: v, invocation: Invocation{Values: Values{}, World: g.world}}
	if v.tool == treesTool { // the inverse of Clear trees reads the density of Plant trees
		treeDensity.Reset(edit.invocation.Values, Environment{})
	}
	for _, param := range v.action.Params {
		g.drawParam(param, edit.invocation.Values)
	}
	minRadius, pathRadius := 3, 16
	if v.tool.PlanInput != 0 {
		minRadius, pathRadius = 16, 36
	}
	pos := g.drawColumn(10)
	edit.area = voxel.NewArea(pos.Add(-g.drawInt(minRadius, 26), -g.drawInt(minRadius, 26)), pos.Add(g.drawInt(minRadius, 26), g.drawInt(minRadius, 26)))
	edit.invocation.ControlPoints = []voxel.ColumnPos{g.drawColumn(pathRadius), pos, g.drawColumn(pathRadius)}
	switch v.mode {
	case selectionMode:
	case blendMode:
		edit.options.Blend = g.drawInt(1, 12)
	case strokeMode:
		edit.invocation.Inverted = g.random.IntN(4) == 0
		edit.brush = tools.Brush{
			Radius: g.drawInt(2, 16), Shape: tools.Shape(g.random.IntN(2)), Accumulates: v.tool.Accumulates,
			Strength: float64(g.drawInt(3, 10)) / 10, Softness: float64(g.drawInt(0, 10)) / 10,
		}
	}
	return edit
}

// drawParam stores a value that the GUI allows for param. Builds are always protected.
func (g editGenerator) drawParam(param Param, values Values) {
	switch p := param.(type) {
	case Number:
		minValue, maxValue := p.Limits(g.world)
		switch {
		case p.IsSeed:
			p.Set(values, g.random.IntN(1000))
		case p.RangeFunc != nil:
			p.Set(values, g.drawHeight(minValue, maxValue))
		case p.Label != "":
			p.Set(values, g.drawInt(minValue, g.drawInt(p.Default, maxValue)))
		}
	case Switch:
		p.Set(values, p.Key == Protect.Key || g.random.IntN(2) == 0)
	case Choice:
		index := g.random.IntN(len(p.Options))
		if isAvailable := p.Options[index].IsAvailable; isAvailable != nil && !isAvailable(g.world.Catalogue().Version()) {
			index = 0
		}
		values[p.Key] = index
	case Block:
		ids := slices.DeleteFunc(slices.Clone(placedIDs), func(id voxel.ID) bool { return p.Filter != nil && !p.Filter(g.world.Catalogue().Block(id)) })
		if p.Key == oldBlock.Key {
			ids = replacedIDs
		}
		p.Set(values, voxel.NewMix(ids[g.random.IntN(len(ids))].Cell()))
	case Pair:
		if p.Syntax == From.Syntax {
			pos := g.drawColumn(24)
			p.Set(values, pos.X, pos.Z)
			return
		}
		minY, maxY := tools.GroundHeightRange(g.world)
		y := g.drawHeight(minY, maxY)
		p.Set(values, y, min(y+g.random.IntN(8), maxY))
	}
}
