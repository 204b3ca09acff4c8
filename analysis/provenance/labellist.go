package provenance

import (
	"math/bits"
	"slices"
)

// labelList holds up to 256 labels without the zero words of their masks, which takes a quarter of the memory.
type labelList struct {
	// words has, for each label, a header and then the nonzero words of its masks.
	words   []uint64
	offsets []uint16 // the index in words of each header
}

// The header of a label has a bit for each nonzero word, and then these fields.
const pinnedShift, minCaveYShift = 12, 16

func (l *labelList) getCount() int { return len(l.offsets) }

// clip frees the spare capacity.
func (l *labelList) clip() { l.words = slices.Clone(l.words) }

// append adds label at the end, and returns its index.
func (l *labelList) append(label *Label) uint8 {
	offset := len(l.words)
	l.words, l.offsets = append(l.words, uint64(label.MinCaveY)<<minCaveYShift), append(l.offsets, uint16(offset))
	if label.IsPinned {
		l.words[offset] |= 1 << pinnedShift
	}
	for maskIndex, mask := range label.listMasks() {
		for wordIndex, word := range mask {
			if word != 0 {
				l.words = append(l.words, word)
				l.words[offset] |= 1 << (len(mask)*maskIndex + wordIndex)
			}
		}
	}
	return uint8(len(l.offsets) - 1)
}

// add is like append, but returns the index of an equal label among the first few instead. A chunk with many labels
// rarely repeats one.
func (l *labelList) add(label *Label) uint8 {
	const maxSearchCount = 24
	index := l.append(label)
	offset, lastWord := l.offsets[index], l.words[len(l.words)-1]
	for i := range min(index, maxSearchCount) {
		if end := l.offsets[i+1]; l.words[end-1] == lastWord && slices.Equal(l.words[l.offsets[i]:end], l.words[offset:]) {
			l.words, l.offsets = l.words[:offset], l.offsets[:index]
			return i
		}
	}
	return index
}

func (l *labelList) get(index int) (label Label) {
	words, masks := l.words[l.offsets[index]:], label.listMasks()
	header := words[0]
	label.IsPinned, label.MinCaveY = header>>pinnedShift&1 != 0, uint8(header>>minCaveYShift)
	for wordBits := header & (1<<pinnedShift - 1); wordBits != 0; wordBits &= wordBits - 1 {
		words = words[1:]
		bit := bits.TrailingZeros64(wordBits)
		masks[bit/len(label.Built)][bit%len(label.Built)] = words[0]
	}
	return label
}
