package ui

import (
	"terrace/voxel/creatures"
	"terrace/world/gamestate"
)

// FormatCreatureName returns the translated name for a template such as "Bear_Brown". Names from mods are not translated.
func FormatCreatureName(template string) string {
	return TruncateText(TranslateBlockName(creatures.GetName(template)), 36)
}

// SelectCreatureIcon returns the name of the marker icon for creature.
func SelectCreatureIcon(creature gamestate.Creature) string {
	if creature.IsHunter() {
		return "hunter"
	}
	return "creature"
}
