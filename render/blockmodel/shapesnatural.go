package blockmodel

import "terrace/voxel"

// Values of the season field in leaf data.
const (
	seasonAutumn = 1
	seasonWinter = 2
)

// season returns 0 (summer) for evergreens, for blocks other than leaves, and in versions without seasons.
func (b block) season() uint32 {
	if b.Kind != voxel.KindLeaves || b.ID == voxel.SpruceLeaves || b.ID == voxel.TallSpruceLeaves {
		return 0
	}
	return b.data >> 3 & 3
}

func (b block) isLeafless() bool { return b.season() == seasonWinter }

func (b block) buildLeaves() box {
	switch {
	case b.isLeafless():
		return newMaterial("bare_twigs").newCube()
	case b.season() == seasonAutumn && b.ID == voxel.OakLeaves:
		return b.material.withColor(voxel.RGB{R: 184, G: 98, B: 34}).newCube()
	case b.season() == seasonAutumn:
		return b.material.withColor(voxel.RGB{R: 204, G: 160, B: 44}).newCube()
	}
	return b.material.newCube()
}

func (b block) buildLog() box {
	logBox := b.material.newCube()
	switch b.data & 3 {
	case 0:
		return logBox.withMaterial(newMaterial("rings"), voxel.Up, voxel.Down)
	case 1:
		logBox.rotatedSides = 1<<voxel.East | 1<<voxel.West
		return logBox.withMaterial(newMaterial("rings"), voxel.South, voxel.North)
	}
	logBox.rotatedSides = 1<<voxel.South | 1<<voxel.North | 1<<voxel.Up | 1<<voxel.Down
	return logBox.withMaterial(newMaterial("rings"), voxel.East, voxel.West)
}

// buildGrassBlock returns dirt with a top layer of grass, or of snow if the data is not 0.
func (b block) buildGrassBlock() []box {
	topMaterial := b.material
	if b.data != 0 {
		topMaterial = newMaterial("snow")
	}
	return []box{newMaterial("grass_side").newLayer(0, 11).withMaterial(newMaterial("dirt"), voxel.Down), topMaterial.newLayer(11, 16)}
}

// buildSlantedFaces returns the faces of a block that does not consist only of axis-aligned boxes, or nil for any
// other block.
func (b block) buildSlantedFaces() []Face {
	switch b.Name {
	case "tall_grass":
		return b.material.buildCrossFaces(14 - int(b.data&8)*3/4)
	case "red_flower", "purple_flower", "white_flower":
		return b.material.buildCrossFaces(16 - int(b.data&1)*4)
	case "rye":
		return b.material.buildCrossFaces(9 + int(b.data&7))
	case "cotton":
		return b.material.buildCrossFaces(10 + 2*int(b.data&3))
	case "dry_bush", "seagrass":
		return b.material.buildCrossFaces(12)
	case "large_dry_bush", "sapling", "kelp":
		return b.material.buildCrossFaces(16)
	case "fire":
		return b.material.withEmission().buildCrossFaces(16)
	case "campfire":
		return b.buildCampfire()
	}
	return nil
}

func (b block) buildPumpkin() []box {
	height := 11 - int(b.data&7)
	return []box{b.material.newPost(height+height%2, 0, height), newMaterial("cactus").newPost(2, height, height+2)}
}

func (b block) buildMagma() box {
	const surfaceBit = 1 << 4
	magmaBox := b.material.withEmission().newCube()
	if b.data&surfaceBit != 0 {
		magmaBox.max[1] = computeFluidHeight(b.data, 4)
	}
	return magmaBox
}

func (b block) buildSeaCreature() []box {
	if b.Name == "starfish" {
		return []box{b.material.newBox(3, 0, 7, 13, 1, 9), b.material.newBox(7, 0, 3, 9, 1, 7), b.material.newBox(7, 0, 9, 9, 1, 13)}
	}
	return []box{b.material.newPost(6, 0, 4), b.material.newPost(2, 4, 6)}
}
