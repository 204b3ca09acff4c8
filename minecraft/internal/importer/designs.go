package importer

import "terrace/voxel"

// hangingLampCell is furniture with the design of [Designs], its shadow strength and its light flag. No small light of the game can hang.
var hangingLampCell = voxel.NewCell(voxel.Furniture, 1<<12|1<<14)

// Designs returns the furniture designs that converted cells can refer to, by index.
func Designs() map[int]voxel.Design {
	const resolution = 8
	design := voxel.Design{Name: "Lantern", Resolution: resolution, Interaction: "None", Linked: -1}
	for i := range resolution * resolution * resolution {
		x, y, z := i%resolution, i/resolution%resolution, i/resolution/resolution
		inset := min(x, z, resolution-1-x, resolution-1-z)
		cell := voxel.Air.Cell()
		switch {
		case y >= 1 && y <= 4 && inset >= 2:
			cell = voxel.WickerLamp.Cell()
		case y > 4 && inset == 3:
			cell = voxel.Basalt.Cell()
		}
		if i == 0 || design.Runs[len(design.Runs)-1].Cell != cell {
			design.Runs = append(design.Runs, voxel.Run{Cell: cell})
		}
		design.Runs[len(design.Runs)-1].Count++
	}
	return map[int]voxel.Design{hangingLampCell.DesignIndex(): design}
}
