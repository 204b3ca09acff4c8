package schematic

import (
	"cmp"
	"context"
	"encoding/binary"
	"io"
	"slices"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
)

// WriteSponge writes the spooled chunks to dst as a Sponge schematic. version is 2 or 3.
func (s *Spool) WriteSponge(ctx context.Context, dst io.Writer, version int) error {
	palette, indices, blockDataSize := s.buildPalette()
	gzipWriter, err := newGzipWriter(dst)
	if err != nil {
		return err
	}
	if _, err := gzipWriter.Write(s.encodeSpongeHeader(version, palette, blockDataSize)); err != nil {
		return err
	}
	if err := s.writeCells(ctx, gzipWriter, indices); err != nil {
		return err
	}
	if _, err := gzipWriter.Write(s.encodeSpongeTrailer(version)); err != nil {
		return err
	}
	return gzipWriter.Close()
}

func (s *Spool) height() int { return s.maxY - s.minY + 1 }

// buildPalette orders the states with air first and the others in descending frequency, so that frequent states
// have one-byte varints. It also returns each state's index, and the size of the block data in bytes.
func (s *Spool) buildPalette() (palette []gamedata.State, indices []uint16, blockDataSize int) {
	for state, n := range s.stateCounts {
		if n > 0 {
			palette = append(palette, gamedata.State(state))
		}
	}
	slices.SortStableFunc(palette, func(a, b gamedata.State) int { return cmp.Compare(s.stateCounts[b], s.stateCounts[a]) })
	palette = slices.Insert(palette, 0, gamedata.Air)
	indices, blockDataSize = make([]uint16, len(s.stateCounts)), s.area.Width*s.area.Depth*s.height()
	for index, state := range palette {
		indices[state] = uint16(index)
		blockDataSize += int(s.stateCounts[state]) * (len(binary.AppendUvarint(nil, uint64(index))) - 1)
	}
	return palette, indices, blockDataSize
}

// encodeSpongeHeader encodes everything that precedes the block data. It records the source position, and offsets
// that make WorldEdit paste the minimum corner at the player.
func (s *Spool) encodeSpongeHeader(version int, palette []gamedata.State, blockDataSize int) []byte {
	var b nbt.Writer
	if version == 3 {
		b.BeginCompound("")
	}
	b.BeginCompound("Schematic")
	b.PutInt("Version", version)
	b.PutInt("DataVersion", s.registry.DataVersion)
	b.PutShort("Width", s.area.Width)
	b.PutShort("Height", s.height())
	b.PutShort("Length", s.area.Depth)
	dataName := "BlockData"
	b.BeginCompound("Metadata")
	if version == 3 {
		b.BeginCompound("WorldEdit")
		b.PutIntArray("Origin", s.area.Min.X, s.minY, s.area.Min.Z)
		b.EndCompound()
		b.EndCompound()
		b.PutIntArray("Offset", 0, 0, 0)
		b.BeginCompound("Blocks")
		dataName = "Data"
	} else {
		b.PutInt("WEOffsetX", 0)
		b.PutInt("WEOffsetY", 0)
		b.PutInt("WEOffsetZ", 0)
		b.EndCompound()
		b.PutIntArray("Offset", s.area.Min.X, s.minY, s.area.Min.Z)
		b.PutInt("PaletteMax", len(palette))
	}
	b.BeginCompound("Palette")
	for index, state := range palette {
		b.PutInt(gamedata.Namespace+s.registry.Format(state), index)
	}
	b.EndCompound()
	b.BeginArray(dataName, nbt.TypeByteArray, blockDataSize)
	return b.Data
}

func (s *Spool) writeCells(ctx context.Context, dst io.Writer, indices []uint16) error {
	const maxOneByteIndex, everyByte = 127, 0x0101010101010101
	buffer := make([]byte, binary.MaxVarintLen16*s.area.Width+maxRunLength)
	return s.forEachRowAlongX(ctx, func(runs []byte) error {
		size := 0
		for ; len(runs) >= runSize; runs = runs[runSize:] {
			state, length := decodeRun(runs)
			index := uint64(indices[state])
			if index > maxOneByteIndex {
				for range length {
					size += binary.PutUvarint(buffer[size:], index)
				}
				continue
			}
			// Write the longest possible run. The next run overwrites the excess.
			cells := (*[maxRunLength]byte)(buffer[size:])
			binary.LittleEndian.PutUint64(cells[:], index*everyByte)
			binary.LittleEndian.PutUint64(cells[8:], index*everyByte)
			size += length
		}
		_, err := dst.Write(buffer[:size])
		return err
	})
}

func (s *Spool) encodeSpongeTrailer(version int) []byte {
	var b nbt.Writer
	b.BeginList("BlockEntities", nbt.TypeCompound, len(s.entities))
	for _, entity := range s.Entities() {
		b.PutString("Id", entity.ID)
		b.PutIntArray("Pos", entity.Pos.X-s.area.Min.X, entity.Pos.Y-s.minY, entity.Pos.Z-s.area.Min.Z)
		if version == 3 {
			b.BeginCompound("Data")
			b.PutRaw(entity.Tags)
			b.EndCompound()
		} else {
			b.PutRaw(entity.Tags)
		}
		b.EndCompound()
	}
	if version == 3 {
		b.EndCompound() // ends the Blocks compound
	}
	s.encodeSpongeActors(&b, version)
	if version == 3 {
		b.EndCompound() // ends the Schematic compound, which is nested in the root
	}
	b.EndCompound()
	return b.Data
}

// encodeSpongeActors writes the list Entities. As WorldEdit expects, positions are relative only in version 3.
func (s *Spool) encodeSpongeActors(b *nbt.Writer, version int) {
	b.BeginList("Entities", nbt.TypeCompound, len(s.actors))
	for _, actor := range s.Actors() {
		b.PutString("Id", gamedata.Namespace+actor.Name)
		if version == 3 {
			actor.Pos = actor.Pos.Add(-s.area.Min.X, -s.minY, -s.area.Min.Z)
			b.PutDoubleList("Pos", actor.GetPoint()...)
			b.BeginCompound("Data")
			actor.EncodeFields(b)
			b.EndCompound()
		} else {
			actor.EncodeFields(b)
		}
		b.EndCompound()
	}
}
