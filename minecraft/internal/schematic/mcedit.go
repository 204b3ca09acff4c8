package schematic

import (
	"errors"
	"slices"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
)

const legacyIDCount, metadataCount = 1 << 12, paletted.MetadataCount

func (s *Schematic) readMCEdit(root nbt.Tag) error {
	ids, data, highBits := root.Get("Blocks").Bytes(), root.Get("Data").Bytes(), root.Get("AddBlocks").Bytes()
	if materials := root.Get("Materials").Text(); materials != "" && materials != "Alpha" {
		return errors.New("its blocks are not those of Java Edition; convert it to a Java Edition schematic first")
	}
	if min(len(ids), len(data)) < s.volume() {
		return errTooFewBlocks
	}
	registry, err := gamedata.Load(gamedata.LastLegacy)
	if err != nil {
		return err
	}
	// Schematica stores a name-to-ID mapping, and orders the nibbles of AddBlocks opposite to WorldEdit.
	idMapping := root.Get("SchematicaMapping")
	names, shifts := map[int]string{}, [2]int{0, 4}
	if idMapping.Type == nbt.TypeCompound {
		shifts = [2]int{4, 0}
	}
	for name, id := range idMapping.Fields() {
		if uint(id.Int()) < legacyIDCount {
			names[id.Int()] = string(name)
		}
	}
	const structureVoidID = 217
	s.Sparse = slices.Contains(ids, structureVoidID)
	s.Palette = make([]gamedata.Description, legacyIDCount*metadataCount)
	i := 0
	s.setLayerOrderWalk(func() int {
		id := int(ids[i])
		if i/2 < len(highBits) {
			id |= int(highBits[i/2]>>shifts[i%2]&15) << 8
		}
		index := id*metadataCount + int(data[i]%metadataCount)
		i++
		if s.Palette[index].Name == "" {
			s.Palette[index] = paletted.DescribeLegacy(registry, id, index%metadataCount, names[id])
		}
		return index
	})
	for entity := range root.Get("TileEntities").Items() {
		if err := s.AddEntity(paletted.ReadPosition(entity), entity); err != nil {
			return err
		}
	}
	return nil
}
