package voxel

import (
	"strings"
)

// Entity is a creature, boat, player or dropped item, whose feet are in the cell at Pos.
type Entity struct {
	// Name is the game's template name, such as "Cow_Brown", or one of the constants below.
	Name string
	Pos  BlockPos
}

// The values of [Entity.Name] that are not templates.
const (
	PlayerEntity      = "Player"
	DroppedItemEntity = "DroppedItem"
)

// GetSpecies returns the species of a template, in lower case: "Horse_Bay_Saddled" gives "horse".
func GetSpecies(templateName string) string {
	species, _, _ := strings.Cut(templateName, "_")
	return strings.ToLower(species)
}
