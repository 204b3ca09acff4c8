package nbt

import (
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"math"
)

// maxDepth limits the nesting of lists and compounds.
const maxDepth = 128

// The errors of [Parse], besides [io.ErrUnexpectedEOF].
var (
	ErrNotNBT    = errors.New("it is not in Minecraft's NBT format")
	ErrMalformed = errors.New("it has a tag of an unknown type or a negative size")
	ErrTooDeep   = errors.New("its tags are nested too deeply")
)

// Tag is a lazily decoded value. It aliases the buffer passed to [Parse], and is valid only while that buffer is
// unmodified. The accessors return the zero value for a missing tag or a tag of another type.
type Tag struct {
	Type  Type
	order ByteOrder
	data  []byte // payload, validated by Parse
}

// Parse validates the named root compound at the start of data, and returns it with the remaining bytes. It does
// not allocate. Truncated data gives [io.ErrUnexpectedEOF].
func Parse(data []byte, order ByteOrder) (root Tag, rest []byte, err error) {
	if len(data) == 0 || Type(data[0]) != TypeCompound {
		return Tag{}, nil, ErrNotNBT
	}
	nameSize, err := order.measurePayload(TypeString, data[1:], 0)
	if err != nil {
		return Tag{}, nil, err
	}
	data = data[1+nameSize:]
	size, err := order.measurePayload(TypeCompound, data, 0)
	if err != nil {
		return Tag{}, nil, err
	}
	return Tag{TypeCompound, order, data[:size]}, data[size:], nil
}

// readInt decodes a signed integer of size 1, 2, 4 or 8 bytes.
func (o ByteOrder) readInt(data []byte, size int) int64 {
	var paddedBytes [8]byte
	if o == LittleEndian {
		copy(paddedBytes[8-size:], data[:size])
		return int64(binary.LittleEndian.Uint64(paddedBytes[:])) >> (64 - 8*size)
	}
	copy(paddedBytes[:], data[:size])
	return int64(binary.BigEndian.Uint64(paddedBytes[:])) >> (64 - 8*size)
}

func (o ByteOrder) readStringLength(data []byte) int {
	if o == LittleEndian {
		return int(binary.LittleEndian.Uint16(data))
	}
	return int(binary.BigEndian.Uint16(data))
}

// The byte sizes of numeric payloads and of array elements, indexed by tag type. Other types have 0.
var (
	scalarSizes       = [256]int{TypeByte: 1, TypeShort: 2, TypeInt: 4, TypeLong: 8, TypeFloat: 4, TypeDouble: 8}
	arrayElementSizes = [256]int{TypeByteArray: 1, TypeIntArray: 4, TypeLongArray: 8}
)

// measurePayload validates the payload of type t at the start of data and returns its size in bytes. depth is the
// current nesting depth.
func (o ByteOrder) measurePayload(t Type, data []byte, depth int) (size int, err error) {
	switch {
	case depth > maxDepth:
		return 0, ErrTooDeep
	case scalarSizes[t] > 0:
		size = scalarSizes[t]
	case t == TypeCompound:
		return o.measureCompound(data, depth)
	case t == TypeString && len(data) >= 2:
		size = 2 + o.readStringLength(data)
	case t == TypeEnd || t > TypeLongArray:
		return 0, ErrMalformed
	case t == TypeList && len(data) >= 5:
		return o.measureList(data, depth)
	case arrayElementSizes[t] > 0 && len(data) >= 4:
		size = 4 + int(o.readInt(data, 4))*arrayElementSizes[t]
		if size < 4 {
			return 0, ErrMalformed
		}
	default:
		return 0, io.ErrUnexpectedEOF
	}
	if size > len(data) {
		return 0, io.ErrUnexpectedEOF
	}
	return size, nil
}

func (o ByteOrder) measureCompound(data []byte, depth int) (int, error) {
	for offset := 0; offset < len(data); {
		t := Type(data[offset])
		if t == TypeEnd {
			return offset + 1, nil
		}
		if offset+3 > len(data) {
			break
		}
		offset += 3 + o.readStringLength(data[offset+1:])
		size, err := o.measurePayload(t, data[min(offset, len(data)):], depth+1)
		if err != nil {
			return 0, err
		}
		offset += size
	}
	return 0, io.ErrUnexpectedEOF
}

func (o ByteOrder) measureList(data []byte, depth int) (int, error) {
	t, count, offset := Type(data[0]), int(o.readInt(data[1:], 4)), 5
	switch elementSize := scalarSizes[t]; {
	case count < 0:
		return 0, ErrMalformed
	case elementSize > 0 && count > (len(data)-offset)/elementSize:
		return 0, io.ErrUnexpectedEOF
	case elementSize > 0:
		return offset + count*elementSize, nil
	}
	for range count {
		size, err := o.measurePayload(t, data[offset:], depth+1)
		if err != nil {
			return 0, err
		}
		offset += size
	}
	return offset, nil
}

func (t Tag) sliceChild(childType Type, data []byte) Tag {
	size, _ := t.order.measurePayload(childType, data, 0) // validated by Parse
	return Tag{childType, t.order, data[:size]}
}

// Exists reports whether t is a tag, as opposed to the zero value that [Tag.Get] returns for a missing field.
func (t Tag) Exists() bool { return t.Type != TypeEnd }

// Fields yields the name and value of each field of a compound. name aliases the parsed buffer.
func (t Tag) Fields() iter.Seq2[[]byte, Tag] {
	return func(yield func([]byte, Tag) bool) {
		for data := t.data; t.Type == TypeCompound && Type(data[0]) != TypeEnd; {
			start := 3 + t.order.readStringLength(data[1:])
			field := t.sliceChild(Type(data[0]), data[start:])
			if !yield(data[3:start], field) {
				return
			}
			data = data[start+len(field.data):]
		}
	}
}

// Get returns the first field of a compound whose name is in names. It is a linear search.
func (t Tag) Get(names ...string) Tag {
	for name, field := range t.Fields() {
		for _, requestedName := range names {
			if string(name) == requestedName {
				return field
			}
		}
	}
	return Tag{}
}

// Items yields the elements of a list.
func (t Tag) Items() iter.Seq[Tag] {
	return func(yield func(Tag) bool) {
		if t.Type != TypeList {
			return
		}
		for data := t.data[5:]; len(data) > 0; {
			item := t.sliceChild(Type(t.data[0]), data)
			if !yield(item) {
				return
			}
			data = data[len(item.data):]
		}
	}
}

// Len returns the element count of a list or an array.
func (t Tag) Len() int {
	switch {
	case t.Type == TypeList:
		return int(t.order.readInt(t.data[1:], 4))
	case arrayElementSizes[t.Type] > 0:
		return int(t.order.readInt(t.data, 4))
	}
	return 0
}

// IntAt returns the element at index of an integer list or array, or 0 if index is out of range.
func (t Tag) IntAt(index int) int {
	start, size := 4, arrayElementSizes[t.Type]
	if t.Type == TypeList && Type(t.data[0]) <= TypeLong {
		start, size = 5, scalarSizes[t.data[0]]
	}
	if size == 0 || index < 0 || start+(index+1)*size > len(t.data) {
		return 0
	}
	return int(t.order.readInt(t.data[start+index*size:], size))
}

// Int returns the value of a byte, short, int or long tag.
func (t Tag) Int() int {
	if t.Type < TypeByte || t.Type > TypeLong {
		return 0
	}
	return int(t.order.readInt(t.data, scalarSizes[t.Type]))
}

// Float returns the value of a float or double tag.
func (t Tag) Float() float64 {
	switch t.Type {
	case TypeFloat:
		return float64(math.Float32frombits(uint32(t.order.readInt(t.data, 4))))
	case TypeDouble:
		return math.Float64frombits(uint64(t.order.readInt(t.data, 8)))
	}
	return 0
}

// Text returns the value of a string tag as valid UTF-8.
func (t Tag) Text() string {
	if t.Type != TypeString {
		return ""
	}
	return decodeModifiedUTF8(t.data[2:])
}

// ArrayBytes returns the undecoded elements of a byte, int or long array.
func (t Tag) ArrayBytes() []byte {
	if arrayElementSizes[t.Type] == 0 {
		return nil
	}
	return t.data[4:]
}

// Bytes returns the elements of a byte array.
func (t Tag) Bytes() []byte {
	if t.Type != TypeByteArray {
		return nil
	}
	return t.ArrayBytes()
}

// Payload returns the encoded value without its type and name.
func (t Tag) Payload() []byte { return t.data }
