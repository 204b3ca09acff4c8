package worldgen

import (
	"terrace/voxel"
)

// TreeLeafIDs returns the leaf block of each tree species that version has.
func TreeLeafIDs(version voxel.Version) []voxel.ID {
	var leafIDs []voxel.ID
	for _, s := range allSpecies {
		if version >= s.minVersion {
			leafIDs = append(leafIDs, s.leafID)
		}
	}
	return leafIDs
}
