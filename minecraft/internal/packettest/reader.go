package packettest

import (
	"encoding/binary"
	"fmt"
)

// reader is a byte cursor that keeps its first error in err. Once err is set, reads return zero values.
type reader struct {
	data []byte
	err  error
}

func (r *reader) require(ok bool, format string, args ...any) bool {
	if !ok && r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
	return r.err == nil
}

// readBytes returns the next n bytes, or nil on failure.
func (r *reader) readBytes(n int) []byte {
	if !r.require(n >= 0 && n <= len(r.data), "cannot read %d bytes: %d remain", n, len(r.data)) {
		return nil
	}
	result := r.data[:n]
	r.data = r.data[n:]
	return result
}

// readUint reads a big-endian unsigned integer of size bytes, at most 8.
func (r *reader) readUint(size int) int {
	n := 0
	for _, b := range r.readBytes(size) {
		n = n<<8 | int(b)
	}
	return n
}

func (r *reader) readVarInt() int {
	n := 0
	for shift := 0; shift < 35; shift += 7 {
		b := r.readUint(1)
		n |= b & 0x7F << shift
		if b < 0x80 {
			r.require(b != 0 || shift == 0, "a VarInt has a redundant last byte")
			return n
		}
	}
	r.require(false, "a VarInt is longer than five bytes")
	return 0
}

func (r *reader) readLongs(count int) (longs []uint64) {
	for data := r.readBytes(8 * count); len(data) > 0; data = data[8:] {
		longs = append(longs, binary.BigEndian.Uint64(data))
	}
	return longs
}

// readPadded reads count values of bitWidth bits that do not cross long boundaries.
func (r *reader) readPadded(count, bitWidth int) []int {
	values := make([]int, count)
	valuesPerLong := 64 / bitWidth
	for i, long := range r.readLongs((count + valuesPerLong - 1) / valuesPerLong) {
		for j := i * valuesPerLong; j < min(count, (i+1)*valuesPerLong); j++ {
			values[j] = int(long & (1<<bitWidth - 1))
			long >>= bitWidth
		}
		r.require(long == 0, "the padding bits of a long are not zero")
	}
	return values
}

// readSpanning reads count values of bitWidth bits without padding.
func (r *reader) readSpanning(count, bitWidth int) []int {
	values := make([]int, count)
	longs := r.readLongs(count * bitWidth / 64)
	for bit := range 64 * len(longs) {
		values[bit/bitWidth] |= int(longs[bit/64]>>(bit%64)&1) << (bit % bitWidth)
	}
	return values
}

// skipNBT skips the payload of a tag of type tagType.
func (r *reader) skipNBT(tagType int) {
	numberSizes := map[int]int{1: 1, 2: 2, 3: 4, 4: 8, 5: 4, 6: 8}
	arraySizes := map[int]int{7: 1, 11: 4, 12: 8}
	const stringType, listType, compoundType = 8, 9, 10
	switch {
	case numberSizes[tagType] > 0:
		r.readBytes(numberSizes[tagType])
	case arraySizes[tagType] > 0:
		r.readBytes(r.readUint(4) * arraySizes[tagType])
	case tagType == stringType:
		r.readBytes(r.readUint(2))
	case tagType == listType:
		for itemType, n := r.readUint(1), r.readUint(4); n > 0 && r.err == nil; n-- {
			r.skipNBT(itemType)
		}
	case tagType == compoundType:
		for childType := r.readUint(1); childType != 0; childType = r.readUint(1) {
			r.skipNBT(stringType)
			r.skipNBT(childType)
		}
	default:
		r.require(false, "%d is not an NBT tag", tagType)
	}
}
