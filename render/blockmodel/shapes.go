package blockmodel

import "terrace/voxel"

var flameMaterial = newMaterial("plain").withColor(voxel.RGB{R: 255, G: 214, B: 110}).withEmission()

// buildKindBoxes returns the default shape for the block's kind.
func (b block) buildKindBoxes() []box {
	material, data := b.material, b.data
	switch b.Kind {
	case voxel.KindAir, voxel.KindTechnical, voxel.KindItem, voxel.KindLiquid:
		return nil // the mesher adds water, because water plants share its cell
	case voxel.KindLeaves:
		return []box{b.buildLeaves()}
	case voxel.KindLog:
		return []box{b.buildLog()}
	case voxel.KindCover:
		return []box{material.newLayer(0, 2)}
	case voxel.KindWaterPlant:
		return b.buildSeaCreature()
	case voxel.KindSlab:
		return mirrorBoxes(data&1, 1, material.newLayer(0, 8))
	case voxel.KindStairs:
		return b.buildStairs()
	case voxel.KindFence:
		return b.buildFence()
	case voxel.KindGate:
		return b.buildGate()
	case voxel.KindDoor:
		return b.buildDoor(false)
	case voxel.KindTrapdoor:
		if data&4 != 0 {
			return rotateBoxes(data, material.newBox(0, 0, 0, 16, 16, 3))
		}
		return mirrorBoxes(data&8, 1, material.newLayer(0, 3))
	case voxel.KindLadder:
		return rotateBoxes(
			data,
			material.newBox(2, 0, 0, 4, 16, 2),
			material.newBox(12, 0, 0, 14, 16, 2),
			material.newBox(4, 3, 0, 12, 5, 1),
			material.newBox(4, 11, 0, 12, 13, 1),
		)
	}
	return []box{material.newCube()}
}

// buildSpecialBoxes returns the shape of a block that differs from the default for its kind, or nil.
func (b block) buildSpecialBoxes() []box {
	material, data := b.material, b.data
	switch b.Name {
	case "grass":
		return b.buildGrassBlock()
	case "soil":
		return []box{newMaterial("dirt").newCube().withMaterial(material, voxel.Up)}
	case "magma":
		return []box{b.buildMagma()}
	case "pumpkin", "rotten_pumpkin":
		return b.buildPumpkin()
	case "cactus":
		return []box{material.newPost(12, 0, 16)}
	case "ivy":
		return rotateBoxes(data, material.newBox(0, 0, 15, 16, 16, 15))
	case "glass", "framed_glass", "window":
		material.Medium = Glass
		return []box{material.newCube()}
	case "carpet", "grass_trap", "fallen_leaves":
		return []box{material.newLayer(0, 1)}
	case "chest":
		chestBox := material.newCube().withMaterial(newMaterial("chest_front"), voxel.South)
		return rotateBoxes(data, chestBox.withMaterial(newMaterial("chest_top"), voxel.Up, voxel.Down))
	case "furnace", "lit_furnace":
		return rotateBoxes(data, newMaterial("casing").newCube().withMaterial(material, voxel.South))
	case "dispenser":
		return []box{newMaterial("casing").newCube().withMaterial(material, min(voxel.Direction(data&7), voxel.Down))}
	case "piston":
		return []box{newMaterial("casing").newCube().withMaterial(material, min(voxel.Direction(data>>3&7), voxel.Down))}
	case "crafting_table":
		return []box{newMaterial("wooden_trapdoor").newCube().withMaterial(material, voxel.Up)}
	case "gravestone":
		return rotateBoxes(data>>3&1, material.newBox(2, 0, 6, 14, 12, 10), material.newBox(4, 12, 6, 12, 14, 10))
	case "cairn":
		return []box{material.newPost(12, 0, 5), material.newPost(8, 5, 10), material.newPost(4, 10, 14)}
	case "magnet", "small_gunpowder_keg", "small_incendiary_keg":
		return []box{material.newPost(8, 0, 9)}
	case "medium_gunpowder_keg", "medium_incendiary_keg":
		return []box{material.newPost(10, 0, 12)}
	case "large_gunpowder_keg", "large_incendiary_keg":
		return []box{material.newPost(14, 0, 15)}
	}
	return b.buildLamp()
}

// buildLamp returns the shape of a light source, or nil for any other block.
func (b block) buildLamp() []box {
	material, data, stickMaterial := b.material, b.data, newMaterial("oak_wood")
	switch b.Name {
	case "wicker_lamp":
		return []box{material.withEmission().newCube()}
	case "jack_o_lantern":
		return rotateBoxes(
			data,
			newMaterial("pumpkin").newPost(12, 0, 11).withMaterial(material.withEmission(), voxel.North),
			newMaterial("cactus").newPost(2, 11, 13),
		)
	case "christmas_tree":
		return []box{
			stickMaterial.newPost(2, 0, 2),
			material.newPost(12, 2, 6),
			material.newPost(8, 6, 10),
			material.newPost(4, 10, 14),
			flameMaterial.newPost(2, 14, 16),
		}
	case "torch":
		if data < 4 {
			return rotateBoxes(
				data,
				newMaterial("bars").newBox(7, 4, 0, 9, 6, 1),
				stickMaterial.newBox(7, 3, 1, 9, 11, 3),
				flameMaterial.newBox(7, 11, 1, 9, 14, 3),
			)
		}
		return []box{stickMaterial.newPost(2, 0, 9), flameMaterial.newPost(2, 9, 12)}
	}
	return nil
}

func (b block) buildCampfire() []Face {
	woodMaterial := newMaterial("oak_wood")
	faces := buildBoxFaces([]box{
		woodMaterial.newBox(2, 0, 4, 14, 2, 6), woodMaterial.newBox(2, 0, 10, 14, 2, 12),
		woodMaterial.newBox(4, 2, 2, 6, 4, 14), woodMaterial.newBox(10, 2, 2, 12, 4, 14),
	})
	if b.data == 0 {
		return faces
	}
	return append(faces, newMaterial("fire").withEmission().buildCrossFaces(14)...)
}

// buildStairs defines the shape for rotation 0, which has the tall half on the north side.
func (b block) buildStairs() []box {
	const outerCorner, innerCorner = 1, 2
	boxes := []box{b.material.newLayer(0, 8), b.material.newBox(0, 8, 0, 16, 16, 8)}
	switch b.data >> 3 & 3 {
	case outerCorner:
		boxes[1].min[0] = UnitsPerBlock / 2
	case innerCorner:
		boxes = append(boxes, b.material.newBox(8, 8, 8, 16, 16, 16))
	}
	return mirrorBoxes(b.data&4, 1, rotateBoxes(b.data, boxes...)...)
}

func (b block) buildFence() []box {
	boxes := []box{b.material.newPost(4, 0, 16)}
	for bit, direction := range [...]voxel.Direction{voxel.East, voxel.West, voxel.South, voxel.North} {
		if b.data>>bit&1 != 0 {
			boxes = append(boxes, rotateBoxes(uint32(direction), b.material.newBox(7, 4, 10, 9, 7, 16), b.material.newBox(7, 11, 10, 9, 14, 16))...)
		}
	}
	return boxes
}

func (b block) buildDoor(isUpper bool) []box {
	material, edgeMaterial := b.material, newMaterial("bars")
	if b.Name == "wooden_door" {
		edgeMaterial = newMaterial("planks")
	}
	if b.Name == "wooden_door" && isUpper {
		material = newMaterial("wooden_door_top")
	}
	panelBox := edgeMaterial.newBox(0, 0, 13, 16, 16, 16).withMaterial(material, voxel.South, voxel.North)
	if b.data&4 != 0 {
		panelBox = edgeMaterial.newBox(13, 0, 0, 16, 16, 16).withMaterial(material, voxel.East, voxel.West)
	}
	return rotateBoxes(b.data, mirrorBoxes(b.data&8, 0, panelBox)...)
}

func (b block) buildGate() []box {
	material := b.material
	boxes := []box{
		material.newBox(14, 2, 7, 16, 15, 9), material.newBox(0, 2, 7, 2, 15, 9),
		material.newBox(2, 4, 7, 14, 7, 9), material.newBox(2, 11, 7, 14, 14, 9),
	}
	if b.data&4 != 0 {
		boxes = []box{boxes[0], material.newBox(14, 4, 0, 16, 7, 7), material.newBox(14, 11, 0, 16, 14, 7)}
	}
	return rotateBoxes(b.data, mirrorBoxes(b.data&8, 0, boxes...)...)
}
