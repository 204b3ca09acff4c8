package anvil

import (
	"slices"

	"terrace/minecraft/internal/paletted"
)

// NewestDataVersion is that of the newest release whose chunk format is known: a snapshot of 26.4.
const NewestDataVersion = 5136

// The generation stages of all releases.
var (
	// finishedStatuses includes the empty status of releases before 1.13 and of some tools.
	finishedStatuses = []string{"", "full", "fullchunk", "postprocessed"}
	// terrainStatuses have ground and soil, but may lack trees and ores.
	terrainStatuses = []string{
		"surface", "carvers", "liquid_carvers", "features", "initialize_light", "light", "spawn", "heightmaps",
		"base", "carved", "liquid_carved", "decorated", "lighted", "mobs_spawned", "finalized",
	}
	earlyStatuses = []string{"empty", "structure_starts", "structure_references", "biomes", "noise"}
)

// checkStatus returns nil if the chunk is to be imported. That includes an unfinished chunk that a player has been
// in, that another program has written, or that was upgraded to 1.18 and not loaded since.
func (c *chunkTags) checkStatus() error {
	const lastReleaseWithoutRename = 5023 // later ones have changed the key of the status
	switch {
	case c.status == "" && c.dataVersion > lastReleaseWithoutRename:
		return paletted.ErrUnknownFormat
	case c.isUpgraded || slices.Contains(finishedStatuses, c.status):
		return nil
	case slices.Contains(terrainStatuses, c.status) && (c.isInhabited || !c.isWrittenByGame):
		return nil
	case slices.Contains(terrainStatuses, c.status) || slices.Contains(earlyStatuses, c.status):
		return paletted.ErrIncomplete
	}
	return paletted.ErrUnknownFormat
}
