package gamestate

import (
	"strings"

	"terrace/voxel"
	"terrace/world/project"
)

func isMultiplayerFork(doc *project.Document) bool {
	return doc.IsJSON() || strings.HasPrefix(ReadVersion(doc), "SCNET")
}

// ReadEggVersion returns the version whose creature numbers the eggs in doc have, or defaultVersion if doc declares
// no known version. The multiplayer fork of 2.4 has kept those of 2.3.
func ReadEggVersion(doc *project.Document, defaultVersion voxel.Version) voxel.Version {
	if isMultiplayerFork(doc) {
		return voxel.Version23
	}
	if version, isValid := voxel.ParseVersion(ReadVersion(doc)); isValid {
		return version
	}
	return defaultVersion
}
