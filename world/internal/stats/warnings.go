package stats

import (
	"terrace/analysis/stability"
	"terrace/internal/message"
	"terrace/world/gamestate"
)

// hazardFormats has the warning for each reported kind of hazard. Its arguments are a position and a list of blocks.
var hazardFormats = []struct {
	kind   stability.Kind
	format string
}{
	{stability.Flowing, "Near %s, this can spill out in the game, because no wall holds it in: %s."},
	{stability.Falling, "Near %s, this hangs in the air and can fall in the game: %s."},
	{stability.Melting, "Near %s, it is so warm that this will melt in the game unless a block covers it: %s."},
	{stability.Burning, "Near %s, this will burn up the block under it in the game, unless that is a coal block: %s."},
	{stability.Unsupported, "Near %s, this can break in the game, because it has nothing to stand on or hang from: %s."},
}

// Warnings returns one note for each kind of loss or hazard in c.
func (c *Change) Warnings() (notes message.Notes) {
	if c.RemovedBuiltCount > 0 {
		notes = append(notes, message.New("Removed %s of a build near %s: %s.",
			message.Count(c.RemovedBuiltCount, "block"), c.removedBuiltBlocks.formatPosition(), c.removedBuiltBlocks.FormatCounts()))
	}
	if len(c.LostItems) > 0 {
		notes = append(notes, gamestate.FormatLostItems(c.LostItems))
	}
	notes.AddCount(c.removedStructureBlockCount, "block", "Removed %s of the game's own graves, traps or cairns.")
	notes.AddCount(c.removedBedrockCount, "column", "Removed the bedrock at the bottom of the world in %s.")
	for _, hazard := range hazardFormats {
		if c.HazardCounts[hazard.kind] > 0 {
			blocks := c.hazardBlocks[hazard.kind]
			notes = append(notes, message.New(hazard.format, blocks.formatPosition(), blocks.FormatCounts()))
		}
	}
	return notes
}
