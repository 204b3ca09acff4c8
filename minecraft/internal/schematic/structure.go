package schematic

import (
	"math"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

// readStructure decodes a Java Edition structure block file, which lists its cells sparsely.
func readStructure(root nbt.Tag) (*Schematic, error) {
	if version := root.Get("DataVersion").Int(); version > 0 && version < gamedata.FlatteningDataVersion {
		return nil, errLegacyStructure
	}
	size, palette, blocks := root.Get("size"), root.Get("palette"), root.Get("blocks")
	for firstPalette := range root.Get("palettes").Items() { // the game picks a palette at random; use the first
		palette = firstPalette
		break
	}
	s := &Schematic{
		Width: int(int32(size.IntAt(0))), Height: int(int32(size.IntAt(1))), Length: int(int32(size.IntAt(2))), Sparse: true,
		DataVersion: root.Get("DataVersion").Int(), Entities: map[voxel.BlockPos]nbt.Tag{},
	}
	if err := s.CheckSize(math.MaxInt, palette.Len()); err != nil {
		return nil, err
	}
	for entry := range palette.Items() {
		s.Palette = append(s.Palette, paletted.DecodePaletteEntry(entry))
	}
	readPosition := func(block nbt.Tag) voxel.BlockPos {
		pos := block.Get("pos")
		return voxel.BlockPos{X: pos.IntAt(0), Y: pos.IntAt(1), Z: pos.IntAt(2)}
	}
	for block := range blocks.Items() {
		if entity := block.Get("nbt"); entity.Type == nbt.TypeCompound {
			if err := s.AddEntity(readPosition(block), entity); err != nil {
				return nil, err
			}
		}
	}
	for entity := range root.Get("entities").Items() {
		fields := entity.Get("nbt")
		if err := s.AddActor(paletted.NewActor(fields.Get("id"), entity.Get("pos")), fields); err != nil {
			return nil, err
		}
	}
	s.Walk = func(visit func(voxel.BlockPos, int) bool) {
		for block := range blocks.Items() {
			if !visit(readPosition(block), block.Get("state").Int()) {
				return
			}
		}
	}
	return s, nil
}
