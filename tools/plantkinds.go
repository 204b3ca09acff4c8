package tools

import (
	"slices"

	"terrace/voxel"
	"terrace/worldgen/features"
)

// PlantKind is a set of plants that [AddPlants] places in equal shares.
type PlantKind struct {
	Name string
	// cells has the canonical cell of each plant. It is empty for the kind that follows the climate.
	cells []voxel.Cell
	// maxCoverage is the fraction of the suitable columns that get a plant at density 100.
	maxCoverage float64
}

// PlantKinds returns all kinds. The first, which is the zero value, selects plants as the game's generator does.
func PlantKinds() []PlantKind {
	rye, cotton := voxel.NewCell(voxel.Rye, features.WildRipeRyeData), voxel.NewCell(voxel.Cotton, features.WildRipeCottonData)
	return []PlantKind{
		{},
		{"grass", toCells(voxel.TallGrass), 1},
		{"flowers", toCells(voxel.RedFlower, voxel.PurpleFlower, voxel.WhiteFlower), 1},
		{"red_flower", toCells(voxel.RedFlower), 1},
		{"purple_flower", toCells(voxel.PurpleFlower), 1},
		{"white_flower", toCells(voxel.WhiteFlower), 1},
		{"crops", []voxel.Cell{rye, cotton}, 1},
		{"rye", []voxel.Cell{rye}, 1},
		{"cotton", []voxel.Cell{cotton}, 1},
		{"pumpkins", toCells(voxel.Pumpkin), 0.25},
		{"cactus", toCells(voxel.Cactus), 0.1},
		{"dry_bush", toCells(voxel.DryBush, voxel.LargeDryBush), 0.5},
		{"sea_life", toCells(voxel.Kelp, voxel.Seagrass, voxel.SeaUrchin, voxel.Starfish), 1},
		{"kelp", toCells(voxel.Kelp), 1},
		{"seagrass", toCells(voxel.Seagrass), 1},
		{"sea_urchin", toCells(voxel.SeaUrchin), 0.5},
		{"starfish", toCells(voxel.Starfish), 0.5},
	}
}

func toCells(ids ...voxel.ID) (cells []voxel.Cell) {
	for _, id := range ids {
		cells = append(cells, id.Cell())
	}
	return cells
}

// IsAvailable reports whether the game version of blocks has a plant of kind k.
func (k PlantKind) IsAvailable(blocks *voxel.Catalogue) bool {
	return k.followsClimate() || slices.ContainsFunc(k.cells, func(cell voxel.Cell) bool { return isSmallPlant(blocks, cell) })
}

func (k PlantKind) followsClimate() bool { return len(k.cells) == 0 }

// includes reports whether plantID, the ID of a small plant, is of kind k.
func (k PlantKind) includes(plantID voxel.ID) bool {
	if plantID == voxel.RottenPumpkin {
		plantID = voxel.Pumpkin
	}
	return k.followsClimate() || slices.ContainsFunc(k.cells, func(cell voxel.Cell) bool { return cell.ID() == plantID })
}

// isSmallPlant reports whether cell is a land plant or sea life. Saplings and ivy count as parts of trees.
func isSmallPlant(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	kind := blocks.Kind(cell)
	return kind == voxel.KindWaterPlant || kind == voxel.KindPlant && cell.ID() != voxel.Ivy && cell.ID() != voxel.Sapling
}

// removePlants removes from column the small plants above groundY for whose ID shouldRemove returns true.
func removePlants(blocks *voxel.Catalogue, column *voxel.Column, groundY int, shouldRemove func(voxel.ID) bool) {
	for y := groundY + 1; y < voxel.MaxHeight && column[y] != 0; y++ {
		if isSmallPlant(blocks, column[y]) && shouldRemove(column[y].ID()) {
			column[y] = getCellAfterRemoval(blocks, column[y])
		}
	}
}
