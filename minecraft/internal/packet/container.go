package packet

import (
	"math"
	"math/bits"
	"slices"

	"terrace/minecraft/internal/level"
)

// bitWidths holds the valid bits per entry of a paletted container. The client ignores any other declared width
// and would misread the data.
type bitWidths struct{ minIndirect, maxIndirect, direct int }

// palette indexes the distinct IDs of one container. Any order is valid; descending order matches the published
// example of the format.
type palette struct {
	ids         []uint16
	indices     []uint16                   // per entry, its index in ids
	indexByID   [math.MaxUint16 + 1]uint16 // per ID, its index in ids; all zero between calls of fillPalette
	indexBuffer [level.CellCount]uint16
}

func fillPalette[T ~uint16](p *palette, entries []T) {
	p.ids, p.indices = p.ids[:0], p.indexBuffer[:len(entries)]
	for _, id := range entries {
		if p.indexByID[id] == 0 {
			p.ids = append(p.ids, uint16(id))
			p.indexByID[id] = 1 // marks id as added until the indices are assigned
		}
	}
	slices.Sort(p.ids)
	slices.Reverse(p.ids)
	for index, id := range p.ids {
		p.indexByID[id] = uint16(index)
	}
	for i, id := range entries {
		p.indices[i] = p.indexByID[id]
	}
	for _, id := range p.ids {
		p.indexByID[id] = 0
	}
}

func (p *palette) bitWidth(w bitWidths) int { return max(bits.Len(uint(len(p.ids)-1)), w.minIndirect) }

func (p *palette) appendIDs(out []byte) []byte {
	out = appendVarInt(out, len(p.ids))
	for _, id := range p.ids {
		out = appendVarInt(out, int(id))
	}
	return out
}

// appendModernContainer appends entries as a single-valued, indirect or direct container. p must have been filled
// from entries.
func appendModernContainer[T ~uint16](out []byte, p *palette, entries []T, w bitWidths) []byte {
	width := p.bitWidth(w)
	switch {
	case len(p.ids) == 1:
		return appendVarInt(append(out, 0), int(p.ids[0]))
	case width <= w.maxIndirect:
		return appendPadded(p.appendIDs(append(out, byte(width))), p.indices, width)
	}
	return appendPadded(append(out, byte(w.direct)), entries, w.direct)
}

// appendLegacyContainer is appendModernContainer for the legacy layout, which has no single-valued form and always
// includes the palette length and the data length.
func appendLegacyContainer[T ~uint16](out []byte, p *palette, entries []T, w bitWidths) []byte {
	if width := p.bitWidth(w); width <= w.maxIndirect {
		out = p.appendIDs(append(out, byte(width)))
		return appendSpanning(appendVarInt(out, len(entries)*width/longBits), p.indices, width)
	}
	out = append(out, byte(w.direct), 0)
	return appendSpanning(appendVarInt(out, len(entries)*w.direct/longBits), entries, w.direct)
}
