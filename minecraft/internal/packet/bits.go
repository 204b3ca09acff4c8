package packet

import "encoding/binary"

const longBits = 64

// appendVarInt appends n, which must be non-negative. In that range, Minecraft's VarInt equals the standard
// library's uvarint.
func appendVarInt(out []byte, n int) []byte { return binary.AppendUvarint(out, uint64(n)) }

func countPaddedLongs(entryCount, bitWidth int) int {
	valuesPerLong := longBits / bitWidth
	return (entryCount + valuesPerLong - 1) / valuesPerLong
}

// appendPadded packs values of bitWidth bits into longs, least significant bits first. No value crosses a long
// boundary.
func appendPadded[T ~uint16](out []byte, values []T, bitWidth int) []byte {
	valuesPerLong := longBits / bitWidth
	for len(values) > 0 {
		n := min(valuesPerLong, len(values))
		var long uint64
		for i := n - 1; i >= 0; i-- {
			long = long<<bitWidth | uint64(values[i])
		}
		out = binary.BigEndian.AppendUint64(out, long)
		values = values[n:]
	}
	return out
}

// appendSpanning packs values of bitWidth bits into longs, least significant bits first, without padding.
func appendSpanning[T ~uint16](out []byte, values []T, bitWidth int) []byte {
	var long uint64
	usedBits := 0
	for _, value := range values {
		long |= uint64(value) << usedBits
		if usedBits += bitWidth; usedBits >= longBits {
			out = binary.BigEndian.AppendUint64(out, long)
			usedBits -= longBits
			long = uint64(value) >> (bitWidth - usedBits)
		}
	}
	if usedBits > 0 {
		out = binary.BigEndian.AppendUint64(out, long)
	}
	return out
}
