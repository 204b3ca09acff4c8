package importer

import (
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
)

// inferShapeWord returns the last word of the names of the blocks that have the properties of d, such as "slab", or ""
// if they could be those of a cube. It is for a block whose name does not tell its shape.
func inferShapeWord(d gamedata.Description) string {
	has := func(name string) bool { return d.Properties[name] != "" }
	switch {
	case has("hinge"):
		return "door"
	case has("in_wall"):
		return "fence_gate"
	case has("half") && has("open"):
		return "trapdoor"
	case has("half") && has("shape"):
		return "stairs"
	case d.Properties["type"] == "top" || d.Properties["type"] == "bottom":
		return "slab"
	case has("layers"):
		return "carpet"
	case has("age") || has("stage") || has("half") || has("segment_amount"):
		return "bush"
	case has("thickness") || has("hanging") || has("north") && !has("down") || has("waterlogged") && !has("type") && !has("distance"):
		return "wall"
	}
	return ""
}

// applyFamilyShape returns the stairs, slab or fence of the material cell if the name of d asks for one, and else cell.
func applyFamilyShape(cell voxel.Cell, d gamedata.Description) voxel.Cell {
	for _, family := range mapping.Families {
		switch {
		case family.Cube != cell.ID():
		case strings.HasSuffix(d.Name, "_stairs"):
			return family.Stairs.Cell()
		case strings.HasSuffix(d.Name, "_slab") && d.Properties["type"] != "double":
			return family.Slab.Cell()
		case strings.HasSuffix(d.Name, "_wall"), strings.HasSuffix(d.Name, "_fence"):
			return family.Fence.Cell()
		}
	}
	return cell
}
