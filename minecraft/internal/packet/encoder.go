// Package packet encodes the Chunk Data and Update Light packets of the Minecraft Java Edition protocol.
package packet

import (
	"encoding/binary"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/nbt"
)

// Encoder encodes packets for one release. It reuses its buffers and is not safe for concurrent use.
type Encoder struct {
	registry                 *gamedata.Registry
	blockWidths, biomeWidths bitWidths
	palette                  palette
	packet, sectionData      []byte
}

// NewEncoder returns an encoder for the release of r.
func NewEncoder(r *gamedata.Registry) *Encoder {
	return &Encoder{registry: r, blockWidths: bitWidths{4, 8, r.BlockBits}, biomeWidths: bitWidths{1, 3, r.BiomeBits}}
}

// Encode returns the ID and body of the Chunk Data packet, without length prefix or compression. The result is
// valid until the next call of Encode or EncodeLight.
func (e *Encoder) Encode(c *level.Chunk) []byte {
	out := appendVarInt(e.packet[:0], e.registry.ChunkPacketID)
	out = binary.BigEndian.AppendUint32(out, uint32(c.Pos.X))
	out = binary.BigEndian.AppendUint32(out, uint32(c.Pos.Z))
	if e.registry.Era == gamedata.Legacy {
		e.packet = e.appendLegacyBody(out, c)
	} else {
		e.packet = e.appendModernBody(out, c)
	}
	return e.packet
}

// EncodeLight is [Encoder.Encode] for the Update Light packet. It requires a modern release.
func (e *Encoder) EncodeLight(c *level.Chunk) []byte {
	out := appendVarInt(e.packet[:0], e.registry.LightPacketID)
	out = appendVarInt(appendVarInt(out, int(uint32(c.Pos.X))), int(uint32(c.Pos.Z))) // a negative coordinate takes five bytes
	e.packet = appendLight(out, c)
	return e.packet
}

// appendData appends the encoded sections in e.sectionData and the block entities of c.
func (e *Encoder) appendData(out []byte, c *level.Chunk) []byte {
	out = append(appendVarInt(out, len(e.sectionData)), e.sectionData...)
	if e.registry.OmitsEntities {
		return out
	}
	tags := nbt.Writer{Data: appendVarInt(out, len(c.Entities))}
	for i := range c.Entities {
		entity := &c.Entities[i]
		if e.registry.Era == gamedata.Legacy {
			tags.BeginCompound("")
			entity.Encode(&tags)
			continue
		}
		tags.Data = append(tags.Data, byte(entity.Pos.X&15<<4|entity.Pos.Z&15))
		tags.Data = appendVarInt(binary.BigEndian.AppendUint16(tags.Data, uint16(entity.Pos.Y)), entity.Type)
		tags.Data = append(tags.Data, byte(nbt.TypeCompound)) // network NBT omits the root name
		tags.PutRaw(entity.Tags)
		tags.EndCompound()
	}
	return tags.Data
}
