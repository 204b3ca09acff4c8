package importer

import (
	"strings"

	"terrace/voxel"
)

// biomeClimates maps keywords in biome names, of both editions and all releases, to climates. The first matching
// row applies. The climate of each exported biome maps back to that biome.
var biomeClimates = []struct {
	keywords              string
	temperature, humidity int
}{
	{"snowy_taiga cold_taiga grove", 0, 10},
	{"snow frozen ice_ cold_beach jagged glacier tundra", 0, 6},
	{"old_growth_birch", 7, 13},
	{"old_growth mega_taiga giant_ redwood", 4, 13},
	{"cold_ocean", 4, 9},
	{"lukewarm", 11, 11},
	{"warm_ocean", 14, 12},
	{"taiga conifer pine boreal", 4, 10},
	{"windswept_savanna shattered savanna", 12, 2},
	{"windswept mountain extreme_hills stony stone_ peaks gravelly", 4, 6},
	{"desert badlands mesa dune waste hell nether basalt soul crimson warped", 15, 1},
	{"sparse_jungle jungle_edge", 14, 10},
	{"jungle bamboo rainforest tropic mangrove", 14, 14},
	{"swamp marsh bog wetland mushroom lush", 10, 15},
	{"birch", 7, 10},
	{"dark_forest roofed pale_garden", 10, 13},
	{"forest wood", 10, 10},
	{"ocean river", 9, 9},
	{"plains meadow beach void caves deep_dark end", 10, 7},
}

type biomeMatch struct {
	climate voxel.Climate
	isKnown bool
}

// matchBiome returns the climate for a biome name, or that of plains if no keyword matches.
func matchBiome(biome string) biomeMatch {
	if strings.HasSuffix(biome, "cherry_grove") { // must not match the snowy "grove"
		biome = "birch"
	}
	for _, row := range biomeClimates {
		for keyword := range strings.FieldsSeq(row.keywords) {
			if strings.Contains(biome, keyword) {
				return biomeMatch{voxel.NewClimate(row.temperature, row.humidity), true}
			}
		}
	}
	return biomeMatch{climate: voxel.NewClimate(10, 7)}
}
