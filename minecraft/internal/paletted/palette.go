package paletted

import (
	"fmt"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// EncodePaletteEntry returns the Java palette entry of state: the fields of a compound, including its end tag.
func EncodePaletteEntry(registry *gamedata.Registry, state gamedata.State) []byte {
	var b nbt.Writer
	name, properties, _ := strings.Cut(strings.TrimSuffix(registry.Format(state), "]"), "[")
	b.PutString("Name", gamedata.Namespace+name)
	if properties != "" {
		b.BeginCompound("Properties")
		for pair := range strings.SplitSeq(properties, ",") {
			key, value, _ := strings.Cut(pair, "=")
			b.PutString(key, value)
		}
		b.EndCompound()
	}
	b.EndCompound()
	return b.Data
}

// DecodePaletteEntry decodes a Java palette entry, with the field names from before or since 26.3. A missing block
// name becomes "?".
func DecodePaletteEntry(entry nbt.Tag) gamedata.Description {
	if innerEntry := entry.Get(""); innerEntry.Exists() { // a heterogeneous list wraps each element in a compound
		entry = innerEntry
	}
	d := gamedata.ParseDescription(entry.Text() + entry.Get("Name", "id").Text())
	for key, value := range entry.Get("Properties", "properties").Fields() {
		d.Properties[string(key)] = value.Text()
	}
	if d.Name == "" {
		d.Name = "?"
	}
	return d
}

// MetadataCount is the number of metadata values per legacy block ID.
const MetadataCount = 16

// DescribeLegacy converts a legacy block ID and metadata to a modern description. mappedName, if not empty, is the
// block name that the file assigns to id, and takes precedence. An unknown id is named "#id".
func DescribeLegacy(registry *gamedata.Registry, id, metadata int, mappedName string) gamedata.Description {
	const facingNorth, standingTorch = 2, 5
	baseState := gamedata.State(id * MetadataCount)
	if name := gamedata.ParseDescription(mappedName).Name; name != "" {
		state, err := registry.Parse(name)
		if err != nil {
			return gamedata.Description{Name: name}
		}
		baseState = state &^ (MetadataCount - 1)
	}
	defaultMetadata := facingNorth
	if strings.HasSuffix(registry.BlockName(baseState), "torch") {
		defaultMetadata = standingTorch
	}
	// Old files contain metadata bits that the game ignores, so retry with fewer bits.
	for _, m := range []int{metadata, metadata & 7, metadata & 3, 0, defaultMetadata} {
		if d := registry.Describe(baseState + gamedata.State(m)); d.Name != "" {
			return d
		}
	}
	return gamedata.Description{Name: fmt.Sprintf("#%d", id)}
}

// ReadPosition returns the x, y and z fields of compound, such as a block entity.
func ReadPosition(compound nbt.Tag) voxel.BlockPos {
	return voxel.BlockPos{X: compound.Get("x").Int(), Y: compound.Get("y").Int(), Z: compound.Get("z").Int()}
}
