package nbt

import (
	"encoding/binary"
	"math"
	"strings"
)

// Writer appends encoded tags to Data. Unless stated otherwise, a method appends one named tag.
// The zero value writes big-endian NBT.
type Writer struct {
	Order ByteOrder
	// Data is the output. Callers may append encoded bytes to it, or truncate it to reuse the buffer.
	Data []byte
}

// Reset truncates Data to length 0 and keeps its capacity.
func (w *Writer) Reset() { w.Data = w.Data[:0] }

func (w *Writer) putHeader(t Type, name string) {
	w.Data = append(w.Data, byte(t))
	w.PutStringItem(name)
}

func (w *Writer) putUint16(n uint16) {
	if w.Order == LittleEndian {
		w.Data = binary.LittleEndian.AppendUint16(w.Data, n)
	} else {
		w.Data = binary.BigEndian.AppendUint16(w.Data, n)
	}
}

// PutIntItem appends n as an unnamed 32-bit element of a list or an array.
func (w *Writer) PutIntItem(n int) {
	if w.Order == LittleEndian {
		w.Data = binary.LittleEndian.AppendUint32(w.Data, uint32(n))
	} else {
		w.Data = binary.BigEndian.AppendUint32(w.Data, uint32(n))
	}
}

// PutStringItem appends text as an unnamed list element. Big-endian NBT uses modified UTF-8 of at most 65535 bytes,
// and little-endian NBT standard UTF-8 of at most 32767 bytes. Longer text is truncated at a rune boundary.
func (w *Writer) PutStringItem(text string) {
	if w.Order == LittleEndian {
		if len(text) > math.MaxInt16 {
			text = strings.ToValidUTF8(text[:math.MaxInt16], "")
		}
		w.putUint16(uint16(len(text)))
		w.Data = append(w.Data, text...)
		return
	}
	start := len(w.Data)
	w.Data = appendModifiedUTF8(append(w.Data, 0, 0), text, math.MaxUint16)
	binary.BigEndian.PutUint16(w.Data[start:], uint16(len(w.Data)-start-2))
}

// PutByte appends the low 8 bits of n.
func (w *Writer) PutByte(name string, n int) {
	w.putHeader(TypeByte, name)
	w.Data = append(w.Data, byte(n))
}

// PutShort appends the low 16 bits of n.
func (w *Writer) PutShort(name string, n int) {
	w.putHeader(TypeShort, name)
	w.putUint16(uint16(n))
}

// PutInt appends the low 32 bits of n.
func (w *Writer) PutInt(name string, n int) {
	w.putHeader(TypeInt, name)
	w.PutIntItem(n)
}

// PutLong appends a 64-bit integer.
func (w *Writer) PutLong(name string, n int64) {
	w.putHeader(TypeLong, name)
	w.putLongItem(n)
}

func (w *Writer) putLongItem(n int64) {
	if w.Order == LittleEndian {
		w.Data = binary.LittleEndian.AppendUint64(w.Data, uint64(n))
	} else {
		w.Data = binary.BigEndian.AppendUint64(w.Data, uint64(n))
	}
}

// PutFloat appends a single-precision float.
func (w *Writer) PutFloat(name string, n float32) {
	w.putHeader(TypeFloat, name)
	w.PutIntItem(int(math.Float32bits(n)))
}

// PutString appends text, encoded as by [Writer.PutStringItem].
func (w *Writer) PutString(name, text string) {
	w.putHeader(TypeString, name)
	w.PutStringItem(text)
}

// PutStringList appends a list of strings.
func (w *Writer) PutStringList(name string, values ...string) {
	w.BeginList(name, TypeString, len(values))
	for _, text := range values {
		w.PutStringItem(text)
	}
}

// PutIntArray appends a [TypeIntArray] tag.
func (w *Writer) PutIntArray(name string, values ...int) {
	w.BeginArray(name, TypeIntArray, len(values))
	for _, n := range values {
		w.PutIntItem(n)
	}
}

// PutIntList appends a [TypeList] tag of 32-bit integers.
func (w *Writer) PutIntList(name string, values ...int) {
	w.BeginList(name, TypeInt, len(values))
	for _, n := range values {
		w.PutIntItem(n)
	}
}

// PutFloatList appends a list of single-precision floats.
func (w *Writer) PutFloatList(name string, values ...float64) {
	w.BeginList(name, TypeFloat, len(values))
	for _, value := range values {
		w.PutIntItem(int(math.Float32bits(float32(value))))
	}
}

// PutDoubleList appends a list of double-precision floats.
func (w *Writer) PutDoubleList(name string, values ...float64) {
	w.BeginList(name, TypeDouble, len(values))
	for _, value := range values {
		w.putLongItem(int64(math.Float64bits(value)))
	}
}

// BeginArray appends the header of an array. The caller must append count elements.
func (w *Writer) BeginArray(name string, arrayType Type, count int) {
	w.putHeader(arrayType, name)
	w.PutIntItem(count)
}

// BeginList appends the header of a list. The caller must append count elements.
// A compound element consists of its fields, followed by [Writer.EndCompound].
func (w *Writer) BeginList(name string, itemType Type, count int) {
	w.putHeader(TypeList, name)
	w.BeginNestedList(itemType, count)
}

// BeginNestedList is [Writer.BeginList] for an unnamed element of a list of lists.
func (w *Writer) BeginNestedList(itemType Type, count int) {
	if count == 0 {
		itemType = TypeEnd
	}
	w.Data = append(w.Data, byte(itemType))
	w.PutIntItem(count)
}

// BeginCompound appends the header of a compound. The caller must close it with [Writer.EndCompound].
func (w *Writer) BeginCompound(name string) { w.putHeader(TypeCompound, name) }

// EndCompound appends the end tag of the innermost open compound.
func (w *Writer) EndCompound() { w.Data = append(w.Data, byte(TypeEnd)) }

// PutRaw appends data, which must already be encoded in w.Order.
func (w *Writer) PutRaw(data []byte) { w.Data = append(w.Data, data...) }
