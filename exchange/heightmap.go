package exchange

import (
	"image"
	"slices"

	"terrace/exchange/heightmap"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// MapImport holds the parameters for importing a heightmap into a world.
type MapImport struct {
	Map            *heightmap.Map
	Quantity       tools.Quantity
	Area           voxel.Area
	Scale          heightmap.Scale
	TerrainOptions tools.TerrainOptions
	// BlendEdges blends the outer eighth of Area into the existing terrain.
	BlendEdges bool
}

// SelectTarget returns the columns that receive the map's values unblended, and the width of the blended border
// around them.
func (m MapImport) SelectTarget() (selection tools.Selection, blendWidth int, err error) {
	if m.BlendEdges {
		blendWidth = min(m.Area.Width/8, m.Area.Depth/8, tools.MaxBlend)
	}
	selection, err = tools.SelectArea(m.Area.Expand(-blendWidth))
	return selection, blendWidth, err
}

func (m MapImport) size() image.Point { return image.Pt(m.Area.Width, m.Area.Depth) }

// DefaultScale returns the scale to use for w if the user specifies none.
func (m MapImport) DefaultScale(w *world.World) heightmap.Scale {
	if m.Quantity == tools.GroundHeight {
		_, maxY := tools.GroundHeightRange(w)
		return m.Map.DefaultScale(m.size(), w.Info().Terrain.SeaLevel(), maxY)
	}
	scale := heightmap.Scale{High: m.Quantity.FullRange().High}
	if m.Map.Encoding != heightmap.Gray {
		scale.Mode = heightmap.FitDataRange
	}
	return scale
}

// BuildOperation returns the import operation and the notes for the user. m.Area must pass [tools.CheckSize].
func (m MapImport) BuildOperation() (tools.ImportMap, []message.Text) {
	scaledMap := m.Map.ApplyScale(m.size(), m.Scale)
	return tools.ImportMap{
		Quantity: m.Quantity, Image: scaledMap.Image, Area: m.Area, TerrainOptions: m.TerrainOptions,
		Values: tools.Range{Low: scaledMap.Black, High: scaledMap.White}, FloodBelowSeaLevel: m.Scale.Mode == heightmap.FitSeaLevel,
	}, slices.Concat(m.Map.Notes, scaledMap.Notes)
}
