package paletted

import (
	"iter"

	"terrace/minecraft/internal/nbt"
)

// unconvertedFields maps the fields of block entities and actors that Survivalcraft has no equivalent of, in both
// editions, to their phrase in the report.
var unconvertedFields = map[string]string{
	"CustomName": "names of containers and creatures", "PlantBlock": "plants in flower pots",
	"Patterns": "patterns of banners", "patterns": "patterns of banners",
	"Bees": "bees in hives", "bees": "bees in hives", "Occupants": "bees in hives",
}

// ListUnconvertedFields yields the name and the report phrase of each non-empty field of entity that an import drops.
func ListUnconvertedFields(entity nbt.Tag) iter.Seq2[string, string] {
	return func(yield func(name, phrase string) bool) {
		for name, field := range entity.Fields() {
			phrase := unconvertedFields[string(name)]
			if phrase != "" && (field.Type == nbt.TypeCompound || field.Text() != "" || field.Len() > 0) && !yield(string(name), phrase) {
				return
			}
		}
	}
}
