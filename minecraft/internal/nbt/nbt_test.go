package nbt

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

var byteOrders = []ByteOrder{BigEndian, LittleEndian}

func encodeAllTypes(order ByteOrder) []byte {
	w := Writer{Order: order}
	w.BeginCompound("root")
	w.PutByte("byte", -2)
	w.PutShort("short", -300)
	w.PutInt("int", -70000)
	w.PutLong("long", 1<<40)
	w.PutFloat("float", 1.5)
	w.PutString("text", "é\x00😀")
	w.PutIntArray("intArray", 1, -1)
	w.PutIntList("intList", 5, -6, 7)
	w.BeginArray("bytes", TypeByteArray, 2)
	w.PutRaw([]byte{7, 8})
	w.BeginList("nested", TypeList, 1)
	w.BeginNestedList(TypeInt, 1)
	w.PutIntItem(9)
	w.BeginList("compounds", TypeCompound, 1)
	w.PutStringList("words", "a", "b")
	w.EndCompound()
	w.EndCompound()
	return w.Data
}

func TestParseReadsWriterOutputInBothByteOrders(t *testing.T) {
	for _, order := range byteOrders {
		root, rest, err := Parse(append(encodeAllTypes(order), "tail"...), order)
		if err != nil || string(rest) != "tail" {
			t.Fatalf("littleEndian=%t: rest=%q, err=%v", order, rest, err)
		}
		nestedList := slices.Collect(root.Get("nested").Items())[0]
		words := slices.Collect(slices.Collect(root.Get("compounds").Items())[0].Get("words").Items())
		for name, test := range map[string]struct{ actual, expected any }{
			"byte":               {root.Get("byte").Int(), -2},
			"short":              {root.Get("short").Int(), -300},
			"int":                {root.Get("int").Int(), -70000},
			"long":               {root.Get("long").Int(), 1 << 40},
			"float":              {root.Get("float").Float(), 1.5},
			"string":             {root.Get("text").Text(), "é\x00😀"},
			"int array element":  {root.Get("intArray").IntAt(1), -1},
			"int list element":   {root.Get("intList").IntAt(1), -6},
			"int list length":    {root.Get("intList").Len(), 3},
			"index out of range": {root.Get("intList").IntAt(3), 0},
			"byte array":         {string(root.Get("bytes").Bytes()), "\x07\x08"},
			"nested list":        {nestedList.IntAt(0), 9},
			"string list":        {words[0].Text() + words[1].Text(), "ab"},
			"alternative name":   {root.Get("missing", "byte").Int(), -2},
			"missing field":      {root.Get("missing").Get("child").Exists(), false},
			"string as int":      {root.Get("text").Int(), 0},
			"int array as bytes": {len(root.Get("intArray").Bytes()), 0},
		} {
			if test.actual != test.expected {
				t.Errorf("littleEndian=%t, %s: actual %v, expected %v", order, name, test.actual, test.expected)
			}
		}
	}
}

func TestWriterEncodesKnownBytes(t *testing.T) {
	for order, expected := range map[ByteOrder]string{
		BigEndian: "\x02\x00\x01s\x01\x02" + "\x03\x00\x01i\x01\x02\x03\x04" + "\x04\x00\x01l\x00\x00\x00\x00\x00\x00\x01\x02" +
			"\x09\x00\x01e\x00\x00\x00\x00\x00" + "\x00\x09a\xC0\x80\xED\xA0\xBD\xED\xB8\x80",
		LittleEndian: "\x02\x01\x00s\x02\x01" + "\x03\x01\x00i\x04\x03\x02\x01" + "\x04\x01\x00l\x02\x01\x00\x00\x00\x00\x00\x00" +
			"\x09\x01\x00e\x00\x00\x00\x00\x00" + "\x06\x00a\x00😀",
	} {
		w := Writer{Order: order}
		w.PutShort("s", 0x0102)
		w.PutInt("i", 0x01020304)
		w.PutLong("l", 0x0102)
		w.BeginList("e", TypeCompound, 0)
		w.PutStringItem("a\x00😀")
		if string(w.Data) != expected {
			t.Errorf("littleEndian=%t: actual %x, expected %x", order, w.Data, expected)
		}
	}
}

func TestWriterTruncatesStringsAtRuneBoundary(t *testing.T) {
	for order, expected := range map[ByteOrder]string{
		BigEndian:    "\xFF\xFE" + strings.Repeat("é", 65534/2),
		LittleEndian: "\xFE\x7F" + strings.Repeat("é", 32766/2),
	} {
		w := Writer{Order: order}
		w.PutStringItem(strings.Repeat("é", 40000))
		if string(w.Data) != expected {
			t.Errorf("littleEndian=%t: actual %d bytes starting with %x, expected %d", order, len(w.Data), w.Data[:2], len(expected))
		}
	}
}

func TestParseRejectsEveryTruncation(t *testing.T) {
	for _, order := range byteOrders {
		data := encodeAllTypes(order)
		for size := 1; size < len(data); size++ {
			if _, _, err := Parse(data[:size], order); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Fatalf("littleEndian=%t, first %d bytes: actual %v, expected io.ErrUnexpectedEOF", order, size, err)
			}
		}
	}
}

func TestParseRejectsMalformedDataWithoutAllocating(t *testing.T) {
	const rootHeader = "\x0a\x00\x00"
	for text, expected := range map[string]error{
		"":                          ErrNotNBT,
		"hello":                     ErrNotNBT,
		rootHeader + "\x0d\x00\x00": ErrMalformed,
		rootHeader + "\x07\x00\x00\xff\xff\xff\xff":                                  ErrMalformed,
		rootHeader + "\x07\x00\x00\x7f\xff\xff\xff":                                  io.ErrUnexpectedEOF,
		rootHeader + "\x0c\x00\x00\x7f\xff\xff\xff":                                  io.ErrUnexpectedEOF,
		rootHeader + "\x09\x00\x00\x0a\x7f\xff\xff\xff":                              io.ErrUnexpectedEOF,
		rootHeader + "\x09\x00\x00\x00\x00\x00\x00\x05":                              ErrMalformed,
		strings.Repeat(rootHeader, 100000):                                           ErrTooDeep,
		rootHeader + "\x09\x00\x00" + strings.Repeat("\x09\x00\x00\x00\x01", 100000): ErrTooDeep,
	} {
		data := []byte(text)
		var statsBefore, statsAfter runtime.MemStats
		runtime.ReadMemStats(&statsBefore)
		_, _, err := Parse(data, BigEndian)
		runtime.ReadMemStats(&statsAfter)
		if allocatedBytes := statsAfter.TotalAlloc - statsBefore.TotalAlloc; !errors.Is(err, expected) || allocatedBytes > 1<<20 {
			t.Errorf("%.20q: actual %v after allocating %d bytes, expected %v", text, err, allocatedBytes, expected)
		}
	}
}

// readAllValues calls every accessor on tag and its descendants, and checks that each list has its declared length.
func readAllValues(t *testing.T, tag Tag) {
	_, _, _, _ = tag.Int(), tag.Float(), tag.IntAt(tag.Len()-1), tag.ArrayBytes()
	if !utf8.ValidString(tag.Text()) {
		t.Fatalf("Text returned invalid UTF-8: %q", tag.Text())
	}
	for _, field := range tag.Fields() {
		readAllValues(t, field)
	}
	itemCount := 0
	for item := range tag.Items() {
		readAllValues(t, item)
		itemCount++
	}
	if tag.Type == TypeList && itemCount != tag.Len() {
		t.Fatalf("actual %d list items, expected %d", itemCount, tag.Len())
	}
}

func FuzzParse(f *testing.F) {
	for _, order := range byteOrders {
		f.Add(encodeAllTypes(order))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, order := range byteOrders {
			root, rest, err := Parse(data, order)
			if root.Exists() != (err == nil) || !bytes.HasSuffix(data, rest) {
				t.Fatalf("root=%v, rest=%x, err=%v", root, rest, err)
			}
			readAllValues(t, root)
		}
		expected := decodeModifiedUTF8(data)
		if actual := decodeModifiedUTF8(appendModifiedUTF8(nil, expected, 6*len(data))); !utf8.ValidString(expected) || actual != expected {
			t.Fatalf("modified UTF-8 round trip: actual %q, expected %q", actual, expected)
		}
	})
}
