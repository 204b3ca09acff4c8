package exchange

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"terrace/exchange/obj"
	"terrace/exchange/vox"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/artwork"
	"terrace/tools/entities"
	"terrace/tools/voxelize"
	"terrace/voxel/cellset"
	"terrace/world"
)

// neutralPaints are white, the two grays and black. They are never fitted: undyed clothes have the first, and most later
// builds and furniture packs need the others.
var neutralPaints = []int{0, 7, 8, 15}

// ReadArtworkTarget describes w for [artwork.Convert]. With fitsPalette it reads every chunk, to find the paints that
// nothing uses.
func ReadArtworkTarget(ctx context.Context, w *world.World, fitsPalette bool) (artwork.Target, error) {
	target := artwork.Target{Blocks: w.Catalogue(), Palette: w.Palette(), Designs: w.Designs()}
	if !fitsPalette {
		return target, nil
	}
	if err := entities.CheckPaletteSupport(w.Catalogue().Version()); err != nil {
		return target, err
	}
	isUsed, err := tools.FindUsedPaints(ctx, w)
	for i := range isUsed {
		target.IsPaintFree[i] = !isUsed[i] && !slices.Contains(neutralPaints, i)
	}
	return target, err
}

// NewArtworkClip returns a clip of result whose air leaves the world as it is.
func NewArtworkClip(result artwork.Result) tools.Clip {
	solidCells := new(cellset.Set)
	for pos := range result.Structure.StoredColumns() {
		for y, cell := range result.Structure.Column(pos.X, pos.Z) {
			if cell != 0 {
				solidCells.Add(pos.At(y))
			}
		}
	}
	clip := tools.NewClip(result.Structure).WithMask(solidCells)
	clip.IsStable, clip.IsWall, clip.IsIndivisible = true, result.IsWall, result.IsCircuit
	return clip
}

func readModel(path string) (voxelize.Source, []message.Text, error) {
	if strings.EqualFold(filepath.Ext(path), ".obj") {
		return obj.Read(path)
	}
	return vox.Read(path)
}
