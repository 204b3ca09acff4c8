package worldgen

import (
	"strings"

	"terrace/voxel"
	"terrace/worldgen/features"
)

// edition identifies one of the game's terrain generators. Later editions compare greater.
type edition int

const (
	editionEarliest edition = iota // worlds with no recorded version
	editionBefore21
	edition21
	edition22
	edition23
	edition24
	editionFork
)

func (e edition) String() string {
	return [...]string{"early 1.x", "1.x to 2.0", "2.1", "2.2", "2.3", "2.4", "2.4 (multiplayer fork)"}[e]
}

func (e edition) featuresVersion() features.GeneratorVersion {
	return features.GeneratorVersion(max(e-edition21, 0)) // editions up to 2.1 share GeneratorLegacy
}

// findCandidateEditions returns the editions that are consistent with s, most likely first.
func findCandidateEditions(s Settings, version voxel.Version, isFork bool) []edition {
	if isFork && strings.HasPrefix(s.Mode, "Legacy") {
		switch {
		case strings.HasSuffix(s.Mode, "Pre21"):
			return []edition{editionEarliest}
		case strings.HasSuffix(s.Mode, "21"):
			return []edition{edition21}
		case strings.HasSuffix(s.Mode, "22"):
			return []edition{edition22}
		case strings.HasSuffix(s.Mode, "23"):
			return []edition{edition23}
		}
	}
	recordedEdition := parseEdition(s.Generator)
	switch {
	case isFork && (recordedEdition == editionEarliest || recordedEdition == edition24):
		return []edition{editionFork, edition24}
	case isFork:
		return []edition{recordedEdition, editionFork}
	case recordedEdition == edition22 && version == voxel.Version23:
		return []edition{edition22, edition23} // builds of 2.3 use either edition; see [Generator.GetAlternate]
	case recordedEdition == edition24:
		// It is unknown whether the official game uses edition24 or editionFork.
		return []edition{edition24, editionFork}
	case recordedEdition == editionEarliest && version == voxel.Version24:
		// Older builds of the fork report version 2.4, and may record no generator version.
		return []edition{recordedEdition, editionFork}
	}
	return []edition{recordedEdition}
}

// parseEdition returns the edition for a recorded version. Like the game, it compares versions as strings.
func parseEdition(version string) edition {
	switch {
	case version == "":
		return editionEarliest
	case version < "2.1":
		return editionBefore21
	case version == "2.1":
		return edition21
	case version == "2.2":
		return edition22
	case version == "2.3":
		return edition23
	}
	return edition24
}

// terrainParams holds the constants that differ between editions. Gains are in blocks.
type terrainParams struct {
	continentScale, islandScale    float32 // factors of the biome size
	seaSlope, seaSlopeAmplitude    float32 // fraction of the full depth per block from the shore
	sandbarFrequency               float32 // radians per block
	ridgeFrequency                 float32
	mountainFraction, hillFraction float32
	mountainGain, hillGain         float32
	mountainOctaves                int
	// River bank steepness, which is higher in lowland than in mountains or near the sea.
	lowlandBankSlope, highlandBankSlope float32
	turbulenceGain                      float32
	turbulenceExponent                  float32
	turbulenceDepth                     float32 // depth below the surface at which turbulence starts, in blocks
	solidFloorY                         float32 // y below which density increases steeply
	desertLimit, beachLimit             float32 // mountain factors above which no sand is generated
	beachWidth                          float32
	soilThinningY, soilThinningRate     float32 // y at which soil starts to thin, and the rate
	iceCapY                             int     // y above which freezing peaks are covered with ice
}

// params returns the constants of e. Each edition overrides some of those of its predecessor.
func (e edition) params() terrainParams {
	params := terrainParams{
		seaSlope: 0.015, sandbarFrequency: 0.017, ridgeFrequency: 0.0014,
		mountainFraction: 0.15, mountainGain: 56, mountainOctaves: 4, hillGain: 13,
		turbulenceGain: 13, turbulenceExponent: 0.5, turbulenceDepth: 3, solidFloorY: 57,
		desertLimit: 0.95, beachLimit: 0.9, beachWidth: 12, soilThinningY: 85, soilThinningRate: 1, iceCapY: voxel.MaxHeight,
	}
	if e >= editionBefore21 {
		params.mountainGain, params.hillGain = 50, 10
		params.turbulenceGain, params.turbulenceExponent, params.turbulenceDepth = 24, 0.3, 0
	}
	if e >= edition21 {
		params.continentScale, params.islandScale = 1.5, 1.5
		params.seaSlope, params.seaSlopeAmplitude, params.sandbarFrequency = 0.006, 0.004, 0.01
		params.ridgeFrequency, params.mountainGain, params.hillGain = 0.0015, 85, 8
		params.lowlandBankSlope, params.highlandBankSlope = 60, 30
		params.turbulenceGain, params.solidFloorY, params.soilThinningRate = 35, 55, 2
	}
	if e >= edition22 {
		params.islandScale, params.ridgeFrequency = 1, 0.0006
		params.mountainGain, params.mountainOctaves, params.hillFraction, params.hillGain = 220, 3, 0.32, 32
		params.turbulenceGain, params.soilThinningY, params.iceCapY = 55, 100, 120
		params.desertLimit, params.beachLimit, params.beachWidth = 0.97, 0.97, 16
	}
	if e >= edition23 {
		params.continentScale, params.mountainFraction, params.hillFraction = 1.75, 0.13, 0.30
	}
	if e >= edition24 {
		params.mountainFraction, params.hillFraction = 0.11, 0.28
		params.lowlandBankSlope, params.highlandBankSlope = 80, 35
	}
	if e == editionFork {
		params.mountainFraction, params.hillFraction = 0.13, 0.32
		params.mountainGain, params.mountainOctaves, params.iceCapY = 250, 4, 170
	}
	return params
}
