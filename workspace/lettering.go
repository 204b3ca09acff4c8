package workspace

import (
	"context"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// letteringCache holds the most recent rasterization, which the preview requests at every pointer move.
type letteringCache struct {
	lettering tools.Lettering
	cells     *cellset.Set
	err       error
}

// rasterizeText returns the cells of b.Lettering as it faces pointer. On a wall, the text stands along that wall.
func (b *BuildController) rasterizeText(pointer Pointer) (*cellset.Set, error) {
	lettering := b.Lettering
	lettering.ViewDirection, _ = voxel.DirectionOf(pointer.Forward())
	if face, isFace := voxel.DirectionOf(pointer.Face); isFace && face.IsHorizontal() {
		lettering.ViewDirection, lettering.IsFlat = face.Opposite(), false
	}
	if cache := &b.letteringCache; lettering != cache.lettering {
		cache.lettering = lettering
		cache.cells, cache.err = lettering.Rasterize()
	}
	return b.letteringCache.cells, b.letteringCache.err
}

// PreviewText previews the text at pointer.
func (b *BuildController) PreviewText(pointer Pointer) {
	cells, _ := b.rasterizeText(pointer) // a click reports the error
	b.setMirroredPreview(Preview{Cells: cells, Offset: b.findTargetCell(pointer)}, Mirror{})
}

// StartText returns the click that builds the text at pointer.
func (b *BuildController) StartText(pointer Pointer) Gesture {
	return clickGesture(func() {
		cells, err := b.rasterizeText(pointer)
		if err != nil {
			b.ws.Notify(message.FromError(err))
			return
		}
		op, options := b.newPlaceOperation(false), tools.Options{SavedOnly: b.ws.Tools.SavedOnly}
		op.Block = b.WallBlock
		b.ws.RunEdit(message.New("Text"), func(ctx context.Context, progress world.Progress) (tools.Result, error) {
			isHeightChosen := pointer.HasY
			pointer, err := b.ws.resolvePointer(pointer)
			if err != nil {
				return tools.Result{}, err
			}
			origin := b.findTargetCell(pointer)
			if !isHeightChosen {
				origin.Y = max(origin.Y, findHighestGround(b.ws.World, cells, origin.Column())+1)
			}
			op.Cells, options.Progress = cells.MapColumns(func(pos voxel.ColumnPos) voxel.ColumnPos { return pos.Add(origin.X, origin.Z) }, origin.Y), progress
			return tools.Construction{Label: "Text", Steps: []tools.PlaceBlocks{op}}.Apply(ctx, b.ws.World, options)
		})
	})
}

// findHighestGround returns the maximum ground y under cells, which are relative to origin. Text starts above it, so
// that a slope buries no letter.
func findHighestGround(w *world.World, cells *cellset.Set, origin voxel.ColumnPos) (maxY int) {
	tx := w.Begin("")
	defer tx.Rollback()
	tx.EnableChunkGeneration()
	for column := range cells.Columns() {
		maxY = max(maxY, tx.GroundY(column.Add(origin.X, origin.Z)))
	}
	return maxY
}
