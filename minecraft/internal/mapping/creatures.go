package mapping

import (
	"slices"
	"strings"

	"terrace/minecraft/internal/level"
	"terrace/voxel"
)

// creatureRow pairs Survivalcraft templates with Minecraft entities. The first name of each list is the result of a
// conversion to that game, and the others are only similar.
type creatureRow struct {
	templates, entities string
	// coats has the values of a horse's Variant. The first is exported.
	coats []int
}

// creatureRows has the first match for a name first. A harmless animal never becomes one that hunts, except a wolf.
var creatureRows = []creatureRow{
	{templates: "Cow_Brown Cow_Black Bull_Brown Bull_Black Bull_White Bison Gnu", entities: "cow mooshroom"},
	{templates: "Horse_Bay", entities: "horse entityhorse zombie_horse", coats: []int{3, 6}},
	{templates: "Horse_White Zebra", entities: "horse skeleton_horse", coats: []int{0, 5}},
	{templates: "Horse_Palomino", entities: "horse", coats: []int{1}},
	{templates: "Horse_Chestnut", entities: "horse", coats: []int{2}},
	{templates: "Horse_Black", entities: "horse", coats: []int{4}},
	{templates: "Donkey", entities: "donkey mule"},
	{templates: "Camel", entities: "camel llama trader_llama"},
	{templates: "Wolf_Gray Wolf_Coyote Hyena Werewolf", entities: "wolf"},
	{templates: "Bear_Polar Bear_Brown Bear_Black", entities: "polar_bear"},
	{templates: "Wildboar", entities: "pig"},
	{templates: "Duck", entities: "chicken"},
	{templates: "Raven Seagull Pigeon Sparrow", entities: "parrot"},
	{templates: "Bass_Sea Barracuda", entities: "cod pufferfish"},
	{templates: "Bass_Freshwater", entities: "salmon"},
	{templates: "Bass_Sea Piranha", entities: "tropical_fish tropicalfish"},
	{templates: "Beluga Orca", entities: "dolphin"},
	{templates: "Boat", entities: "oak_boat boat"},
}

// SaddledSuffix ends the template name of an animal with a saddle.
const SaddledSuffix = "_Saddled"

// ExportCreature returns the Minecraft counterpart of entity, at the same position.
func ExportCreature(entity voxel.Entity) (actor level.Actor, found bool) {
	template := strings.TrimSuffix(strings.TrimSuffix(entity.Name, SaddledSuffix), "_NonVisited")
	for _, row := range creatureRows {
		if slices.Contains(strings.Fields(row.templates), template) {
			actor = level.Actor{Name: strings.Fields(row.entities)[0], Pos: entity.Pos}
			if row.coats != nil {
				actor.Variant = row.coats[0]
			}
			return actor, true
		}
	}
	return actor, false
}

// ImportCreature returns the template for the Minecraft entity name, which every game version has, or "" if there is
// none. variant is the coat of a horse.
func ImportCreature(name string, variant int, isSaddled bool) (template string) {
	if strings.HasSuffix(name, "_boat") || strings.HasSuffix(name, "_raft") {
		name = "boat"
	}
	for _, row := range creatureRows {
		if slices.Contains(strings.Fields(row.entities), name) && (template == "" || name == "horse" && slices.Contains(row.coats, variant)) {
			template = strings.Fields(row.templates)[0]
		}
	}
	if isSaddled && (strings.HasPrefix(template, "Horse") || template == "Donkey" || template == "Camel") {
		template += SaddledSuffix
	}
	return template
}
