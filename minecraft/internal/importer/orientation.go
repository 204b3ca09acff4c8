package importer

import (
	"maps"
	"math/bits"
	"strconv"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// orientation is one data value of a block, with the Minecraft state that it exports to.
type orientation struct {
	cell          voxel.Cell
	exportedState gamedata.Description
}

// exportCell maps cell to Minecraft. It puts soil below the cell, which the rules for crops require.
func (b *BlockMatcher) exportCell(cell voxel.Cell) mapping.Result {
	return b.exportMapper.MapCell(&mapping.Cursor{Column: rle.Pack(&voxel.Column{voxel.Soil.Cell(), cell}), Y: 1})
}

// listOrientations returns the cells that differ from cell only in the data bits that the export rules read.
// Results are cached.
func (b *BlockMatcher) listOrientations(cell voxel.Cell) []orientation {
	const maxBits = 8
	orientations, ok := b.orientationCache[cell]
	if ok {
		return orientations
	}
	mask := b.exportMapper.DataMask(cell.ID())
	if bits.OnesCount32(mask) > maxBits { // the data is a counter, for which the rules distinguish only zero and nonzero
		mask = cell.Data()
	}
	for toggledBits := uint32(0); ; {
		orientedCell := cell.WithData(cell.Data() ^ toggledBits)
		orientations = append(orientations, orientation{orientedCell, b.registry.Describe(b.exportCell(orientedCell).State)})
		if toggledBits = (toggledBits - mask) & mask; toggledBits == 0 { // enumerate the subsets of mask
			break
		}
	}
	b.orientationCache[cell] = orientations
	return orientations
}

// orientCell returns the orientation of cell whose exported state is most similar to d.
func (b *BlockMatcher) orientCell(cell voxel.Cell, d gamedata.Description) voxel.Cell {
	d = normalizeProperties(d)
	orientations := b.listOrientations(cell)
	bestOrientation := orientations[0]
	for _, candidate := range orientations {
		if scoreSimilarity(candidate.exportedState, d) > scoreSimilarity(bestOrientation.exportedState, d) {
			bestOrientation = candidate
		}
	}
	return bestOrientation.cell
}

func scoreSimilarity(candidate, target gamedata.Description) (score int) {
	const nameMatchScore, faceMatchScore = 8, 4
	if candidate.Name == target.Name {
		score += nameMatchScore
	}
	for key, value := range candidate.Properties {
		switch targetValue, exists := target.Properties[key]; {
		case key == "waterlogged":
		case !exists:
			score--
		case targetValue == value && key == "face":
			score += faceMatchScore
		case targetValue == value:
			score++
		}
	}
	return score
}

var counterclockwiseFacing = map[string]string{"north": "west", "west": "south", "south": "east", "east": "north"}

// normalizeProperties replaces the property values of d with the closest values that the export produces.
func normalizeProperties(d gamedata.Description) gamedata.Description {
	const minFallingLevel, maxLavaLevel = 8, 6
	properties := maps.Clone(d.Properties)
	if corner, ok := strings.CutSuffix(properties["shape"], "_left"); ok {
		properties["shape"], properties["facing"] = corner+"_right", counterclockwiseFacing[properties["facing"]]
	}
	if rotation, err := strconv.Atoi(properties["rotation"]); err == nil {
		properties["rotation"] = strconv.Itoa(rotation &^ 1)
	}
	if _, isHanging := properties["attached"]; isHanging {
		properties["attached"] = "true"
	}
	if level, err := strconv.Atoi(properties["level"]); err == nil {
		if level >= minFallingLevel {
			level = 1
		}
		if d.Name == "lava" {
			level = min((level+1)&^1, maxLavaLevel)
		}
		properties["level"] = strconv.Itoa(level)
	}
	if properties["moisture"] != "0" {
		properties["moisture"] = "7"
	}
	return gamedata.Description{Name: d.Name, Properties: properties}
}
