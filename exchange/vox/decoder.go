package vox

import "encoding/binary"

// decoder reads little-endian values from data. After an invalid value, hasFailed is true and all reads return zero
// values.
type decoder struct {
	data      []byte
	hasFailed bool
}

func (d *decoder) markFailed() {
	d.data = nil
	d.hasFailed = true
}

// readBytes returns a subslice of d.data.
func (d *decoder) readBytes(length int) []byte {
	if length < 0 || length > len(d.data) {
		d.markFailed()
		return nil
	}
	result := d.data[:length]
	d.data = d.data[length:]
	return result
}

func (d *decoder) readInt() int {
	field := d.readBytes(4)
	if field == nil {
		return 0
	}
	return int(int32(binary.LittleEndian.Uint32(field)))
}

// readCount reads the number of elements that follow, and fails unless they fit at minElementSize bytes each.
func (d *decoder) readCount(minElementSize int) int {
	count := d.readInt()
	if count < 0 || count > len(d.data)/minElementSize {
		d.markFailed()
		return 0
	}
	return count
}

// attributes holds the entries of a dictionary that affect the geometry.
type attributes struct {
	isHidden                     bool
	rotation, translation, frame string
}

func (d *decoder) readAttributes() (result attributes) {
	for range d.readCount(8) {
		key := d.readBytes(d.readInt())
		value := d.readBytes(d.readInt())
		switch string(key) {
		case "_hidden":
			result.isHidden = string(value) == "1"
		case "_r":
			result.rotation = string(value)
		case "_t":
			result.translation = string(value)
		case "_f":
			result.frame = string(value)
		}
	}
	return result
}
