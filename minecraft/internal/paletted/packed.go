package paletted

import (
	"encoding/binary"
	"math/bits"
)

// Layout is the arrangement of packed values in words. Values always start at the least significant bit.
type Layout uint8

// The layouts of a [PackedArray].
const (
	// PaddedLongs uses big-endian 64-bit words; no value crosses a word boundary.
	PaddedLongs Layout = iota
	// SpanningLongs uses big-endian 64-bit words without padding bits.
	SpanningLongs
	// PaddedInts, used by Bedrock, has little-endian 32-bit words; no value crosses a word boundary.
	PaddedInts
)

// PackedArray is a bit-packed array of unsigned values. BitWidth is 1 to 16.
type PackedArray struct {
	Data     []byte
	BitWidth int
	Layout   Layout
}

// ByteSize returns the number of bytes that count values occupy.
func (p PackedArray) ByteSize(count int) int {
	switch p.Layout {
	case SpanningLongs:
		return (count*p.BitWidth + 63) / 64 * 8
	case PaddedInts:
		return (count + 32/p.BitWidth - 1) / (32 / p.BitWidth) * 4
	}
	return (count + 64/p.BitWidth - 1) / (64 / p.BitWidth) * 8
}

// At returns the value at index. Data must have at least ByteSize(index+1) bytes.
func (p PackedArray) At(index int) int {
	var word uint64
	switch p.Layout {
	case SpanningLongs:
		longIndex, shift := index*p.BitWidth/64, index*p.BitWidth%64
		word = binary.BigEndian.Uint64(p.Data[8*longIndex:]) >> shift
		if shift+p.BitWidth > 64 {
			word |= binary.BigEndian.Uint64(p.Data[8*longIndex+8:]) << (64 - shift)
		}
	case PaddedInts:
		valuesPerWord := 32 / p.BitWidth
		word = uint64(binary.LittleEndian.Uint32(p.Data[index/valuesPerWord*4:])) >> (index % valuesPerWord * p.BitWidth)
	case PaddedLongs:
		valuesPerWord := 64 / p.BitWidth
		word = binary.BigEndian.Uint64(p.Data[index/valuesPerWord*8:]) >> (index % valuesPerWord * p.BitWidth)
	}
	return int(word & (1<<p.BitWidth - 1))
}

// Unpack decodes the [level.CellCount] values of a section into dst.
func (p PackedArray) Unpack(dst *Indices) {
	if p.Layout == SpanningLongs && 64%p.BitWidth != 0 {
		for i := range dst {
			dst[i] = uint16(p.At(i))
		}
		return
	}
	if p.BitWidth == 4 {
		p.unpackNibbles(dst)
		return
	}
	wordSize, bitWidth, mask := 8, uint(p.BitWidth)&63, uint64(1)<<p.BitWidth-1
	if p.Layout == PaddedInts {
		wordSize = 4
	}
	valuesPerWord := 8 * wordSize / p.BitWidth
	for data, rest := p.Data, dst[:]; len(rest) > 0; data = data[wordSize:] {
		word := uint64(binary.LittleEndian.Uint32(data))
		if wordSize == 8 {
			word = binary.BigEndian.Uint64(data)
		}
		wordValues := rest[:min(valuesPerWord, len(rest))]
		for i := range wordValues {
			wordValues[i] = uint16(word & mask)
			word >>= bitWidth
		}
		rest = rest[len(wordValues):]
	}
}

// unpackNibbles is Unpack for a BitWidth of 4, which most sections have.
func (p PackedArray) unpackNibbles(dst *Indices) {
	const valuesPerLong = 16
	for i := range len(dst) / valuesPerLong {
		long := binary.LittleEndian.Uint64(p.Data[8*i:])
		if p.Layout != PaddedInts {
			long = bits.ReverseBytes64(long)
		}
		v := (*[valuesPerLong]uint16)(dst[i*valuesPerLong:])
		v[0], v[1], v[2], v[3] = uint16(long&15), uint16(long>>4&15), uint16(long>>8&15), uint16(long>>12&15)
		v[4], v[5], v[6], v[7] = uint16(long>>16&15), uint16(long>>20&15), uint16(long>>24&15), uint16(long>>28&15)
		v[8], v[9], v[10], v[11] = uint16(long>>32&15), uint16(long>>36&15), uint16(long>>40&15), uint16(long>>44&15)
		v[12], v[13], v[14], v[15] = uint16(long>>48&15), uint16(long>>52&15), uint16(long>>56&15), uint16(long>>60)
	}
}
