package simulation

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"terrace/tools"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// randomEdit is one generated user action.
type randomEdit struct {
	name string
	run  func(context.Context) (tools.Result, error)
	// isTarget reports whether the edit was requested for a cell. It is nil if the exact cells are unknown, as for
	// a brush or a blended edge.
	isTarget func(voxel.BlockPos) bool
	// protectsBuilds is set for a terrain tool without ClearBuilds.
	protectsBuilds bool
	isCopy, isMove bool
	// isSource reports whether a cell is in the source box of a paste or move.
	isSource func(voxel.BlockPos) bool
}

// editGenerator generates random edits near focusPositions.
type editGenerator struct {
	random         *rand.Rand
	world          *world.World
	focusPositions []voxel.BlockPos
}

func (g editGenerator) pickInt(minValue, maxValue int) int {
	return minValue + g.random.IntN(maxValue-minValue+1)
}

func (g editGenerator) pickPosition() voxel.BlockPos {
	_, maxHeight := tools.GroundHeightRange(g.world)
	pos := g.focusPositions[g.random.IntN(len(g.focusPositions))].Add(g.pickInt(-4, 4), g.pickInt(-2, 1), g.pickInt(-4, 4))
	pos.Y = min(max(pos.Y, 12), maxHeight-12)
	return pos
}

func (g editGenerator) pickArea(pos voxel.BlockPos, maxRadius int) voxel.Area {
	return voxel.NewArea(pos.Column().Add(-g.pickInt(0, maxRadius), -g.pickInt(0, maxRadius)), pos.Column().Add(g.pickInt(0, maxRadius), g.pickInt(0, maxRadius)))
}

func newBoxPredicate(area voxel.Area, heights tools.Range) func(voxel.BlockPos) bool {
	return func(pos voxel.BlockPos) bool {
		return area.Contains(pos.Column()) && pos.Y >= heights.Low && pos.Y <= heights.High
	}
}

func (g editGenerator) generateEdit() randomEdit {
	terrainOptions := tools.TerrainOptions{KeepVegetation: g.random.IntN(4) == 0, ClearBuilds: g.random.IntN(4) == 0}
	switch n := g.random.IntN(20); {
	case n < 11:
		return g.generateTerrainEdit(terrainOptions)
	case n < 14:
		return g.generateBlockEdit(terrainOptions)
	case n < 19:
		return g.generatePasteEdit(terrainOptions)
	}
	chunk := g.pickPosition().Column().Chunk()
	return randomEdit{name: fmt.Sprint("reset ", chunk), run: func(ctx context.Context) (tools.Result, error) {
		return tools.Reset(ctx, g.world, []voxel.ChunkPos{chunk}, nil)
	}}
}

func (g editGenerator) generateTerrainEdit(terrainOptions tools.TerrainOptions) randomEdit {
	pos := g.pickPosition()
	area, height := g.pickArea(pos, 14), pos.Y+g.pickInt(-8, 8)
	naturalCoverOptions := terrainOptions
	naturalCoverOptions.NaturalCover = true
	operations := []tools.Operation{
		tools.Flatten{Height: height, TerrainOptions: terrainOptions},
		tools.Flatten{Height: height, NoFill: true, TerrainOptions: terrainOptions},
		tools.Raise{Offset: g.pickInt(1, 9), TerrainOptions: terrainOptions},
		tools.Raise{Offset: -g.pickInt(1, 9), TerrainOptions: terrainOptions},
		tools.Smooth{Radius: 4, TerrainOptions: terrainOptions},
		tools.Roughen{Amount: 5, Size: 6, Seed: height, TerrainOptions: terrainOptions},
		tools.Erode{IterationCount: 4, TerrainOptions: terrainOptions},
		tools.HydraulicErosion{Amount: 6, Seed: height, TerrainOptions: naturalCoverOptions},
		tools.Terraces{Step: 4, TerrainOptions: naturalCoverOptions},
		tools.Ramp{From: area.Min, To: area.Min.Add(9, 5), Heights: &[2]int{height, pos.Y}, TerrainOptions: terrainOptions},
		tools.PaintSurface{Block: voxel.NewMix(voxel.Sand.Cell()), Depth: 2, TerrainOptions: terrainOptions},
		tools.Flood{Level: pos.Y + 1, TerrainOptions: terrainOptions},
		tools.Drain{Level: pos.Y - 3},
		tools.PlantTrees{Density: 80, Seed: height},
		tools.ClearTrees{Plants: true},
		tools.Climate{Temperature: new(g.pickInt(0, 3) * 5), Humidity: new(g.pickInt(0, 15)), Snow: true, Soil: true},
	}
	op, options := operations[g.random.IntN(len(operations))], tools.Options{SavedOnly: g.random.IntN(2) == 0}
	var e randomEdit
	waypoints := []voxel.ColumnPos{area.Min.Add(-9, -9), area.Max().Add(9, 9)}
	landscapeOperations := []tools.Operation{
		tools.Landform{Kind: landscape.Hills, Height: 12, Seed: height, TerrainOptions: naturalCoverOptions},
		tools.River{Waypoints: waypoints, Width: 4, Seed: height, TerrainOptions: naturalCoverOptions},
		tools.Road{Waypoints: waypoints, Width: 3, Block: voxel.NewMix(voxel.Cobblestone.Cell()), TerrainOptions: naturalCoverOptions},
	}
	switch g.random.IntN(5) {
	case 4:
		e = g.newApplyEdit(landscapeOperations[g.random.IntN(len(landscapeOperations))], area, tools.Options{})
	case 0:
		e = g.newStrokeEdit(op, area, options)
	case 1:
		options.Blend = g.pickInt(1, 6)
		e = g.newApplyEdit(op, area, options)
	default:
		e = g.newApplyEdit(op, area, options)
		e.isTarget = newBoxPredicate(area, tools.WorldHeightRange(g.world))
	}
	e.protectsBuilds = !terrainOptions.ClearBuilds
	return e
}

func (g editGenerator) newApplyEdit(op tools.Operation, area voxel.Area, options tools.Options) randomEdit {
	return randomEdit{name: fmt.Sprintf("%T%+v on %v, blend %d", op, op, area, options.Blend), run: func(ctx context.Context) (tools.Result, error) {
		selection, _ := tools.SelectArea(area)
		return tools.Apply(ctx, g.world, op, selection, options)
	}}
}

func (g editGenerator) newStrokeEdit(op tools.Operation, area voxel.Area, options tools.Options) randomEdit {
	brush := tools.Brush{Radius: g.pickInt(2, 9), Strength: 1, Softness: g.random.Float64()}
	return randomEdit{name: fmt.Sprintf("%T%+v brushed across %v", op, op, area), run: func(ctx context.Context) (tools.Result, error) {
		stroke, err := tools.NewStroke(ctx, g.world, op, brush, options)
		if err != nil {
			return tools.Result{}, err
		}
		stroke.MoveTo(area.Min)
		stroke.MoveTo(area.Min.Add(area.Width, area.Depth))
		stroke.Repeat()
		return stroke.End()
	}}
}

func (g editGenerator) generateBlockEdit(terrainOptions tools.TerrainOptions) randomEdit {
	pos := g.pickPosition()
	area, heights := g.pickArea(pos, 5), tools.Range{Low: pos.Y, High: pos.Y + g.pickInt(0, 4)}
	operations := []tools.Operation{
		tools.Fill{Heights: heights, TerrainOptions: terrainOptions},
		tools.Fill{Heights: heights, TerrainOptions: tools.TerrainOptions{ClearBuilds: true}},
		tools.Fill{Block: voxel.NewMix(voxel.Granite.Cell()), Heights: heights, TerrainOptions: terrainOptions},
		tools.Fill{Block: voxel.NewMix(voxel.Water.Cell()), Heights: heights, TerrainOptions: terrainOptions},
		tools.Replace{From: voxel.Chest.Cell(), To: voxel.NewMix(voxel.Planks.Cell()), Heights: heights},
		tools.Replace{From: voxel.Grass.Cell(), To: voxel.NewMix(voxel.Planks.Cell()), Heights: heights},
	}
	if g.random.IntN(3) == 0 {
		return g.generateShapeEdit(cellset.NewBoxFromArea(area, heights.Low, heights.High), terrainOptions)
	}
	e := g.newApplyEdit(operations[g.random.IntN(len(operations))], area, tools.Options{})
	e.isTarget = newBoxPredicate(area, heights)
	return e
}

func (g editGenerator) generateShapeEdit(bounds cellset.Box, terrainOptions tools.TerrainOptions) randomEdit {
	solid, blocks := cellset.Solid(g.random.IntN(len(cellset.SolidNames()))), []voxel.ID{voxel.Air, voxel.Bricks, voxel.Chest}
	op := tools.PlaceBlocks{Cells: solid.Rasterize(bounds, g.random.IntN(2) == 0), Block: voxel.NewMix(blocks[g.random.IntN(len(blocks))].Cell()), TerrainOptions: terrainOptions}
	return randomEdit{
		name: fmt.Sprintf("%s of block %d (%+v) in %v", cellset.SolidNames()[solid], op.Block, terrainOptions, bounds),
		run:  func(ctx context.Context) (tools.Result, error) { return op.Apply(ctx, g.world, tools.Options{}) },
	}
}

func (g editGenerator) generatePasteEdit(terrainOptions tools.TerrainOptions) randomEdit {
	sourcePos, targetPos := g.pickPosition(), g.pickPosition().Add(g.pickInt(-12, 12), g.pickInt(-1, 3), g.pickInt(-12, 12))
	area, heights := g.pickArea(sourcePos, 6), tools.Range{Low: sourcePos.Y - 1, High: sourcePos.Y + g.pickInt(1, 7)}
	turnCount, isMirrored, isMove := g.random.IntN(4), g.random.IntN(3) == 0, g.random.IntN(2) == 0
	op := tools.Paste{Position: targetPos, SkipAir: g.random.IntN(4) == 0, TerrainOptions: terrainOptions}
	targetArea := voxel.Area{Min: targetPos.Column(), Width: area.Width, Depth: area.Depth}
	if turnCount%2 == 1 {
		targetArea.Width, targetArea.Depth = area.Depth, area.Width
	}
	isSourceCell, isTargetCell := newBoxPredicate(area, heights), newBoxPredicate(targetArea, tools.Range{Low: targetPos.Y, High: targetPos.Y + heights.High - heights.Low})
	return randomEdit{
		name:     fmt.Sprintf("paste (moves: %v, turns: %d, %+v, skips air: %v) of %v, %v at %v", isMove, turnCount, terrainOptions, op.SkipAir, area, heights, targetPos),
		isTarget: func(pos voxel.BlockPos) bool { return isTargetCell(pos) || isMove && isSourceCell(pos) },
		isCopy:   !isMove, isMove: isMove, isSource: isSourceCell,
		run: func(ctx context.Context) (result tools.Result, err error) {
			selection, _ := tools.SelectArea(area)
			op.Clip, err = tools.Copy(ctx, g.world.PredictedView(), selection, heights, nil)
			if err != nil {
				return result, err
			}
			if isMirrored {
				op.Clip = op.Clip.Mirror()
			}
			for range turnCount {
				op.Clip = op.Clip.Rotate()
			}
			if !isMove {
				return op.Apply(ctx, g.world, tools.Options{})
			}
			result, err = op.Move(ctx, g.world, tools.Options{})
			if err != nil && strings.HasPrefix(err.Error(), "nothing was moved") {
				return tools.Result{}, nil // empty statistics, which the saved files must confirm
			}
			return result, err
		},
	}
}
