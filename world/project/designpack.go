package project

import (
	"encoding/xml"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
)

const packRootName = "FurnitureDesigns"

// ParseDesignPack returns the designs in data, the XML of a furniture pack, by index. Like the game, it rejects a pack
// with an invalid design.
func ParseDesignPack(data []byte) (map[int]voxel.Design, error) {
	root, err := parseXMLWithRoot(string(data), packRootName)
	if err != nil {
		return nil, err
	}
	if len(root.Children()) == 0 {
		return nil, errors.New("it holds no furniture")
	}
	designs := map[int]voxel.Design{}
	for position, n := range root.Children() {
		index, err := strconv.Atoi(n.Name())
		_, isDuplicate := designs[index]
		design, isValid := readDesign(n)
		if err != nil || index < 0 || isDuplicate || !isValid {
			return nil, message.Errorf("its design at position %d is damaged or empty", position+1)
		}
		designs[index] = design
	}
	return designs, nil
}

// FormatDesignPack returns the XML of a furniture pack. The designs are in ascending order of index, in which the game
// numbers them, so a switch keeps its polarity.
func FormatDesignPack(designs map[int]voxel.Design) string {
	root := newNode(packRootName)
	for _, index := range slices.Sorted(maps.Keys(designs)) {
		root.appendChildren(newDesignNode(index, designs[index], 0))
	}
	var text strings.Builder
	text.WriteString("\uFEFF" + strings.TrimSpace(xml.Header))
	root.writeXML(&text, "\n")
	return text.String()
}
