package regions

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
)

const (
	regionSide = 16 // chunks
	slotCount  = regionSide * regionSide
	fileMagic  = "RGN1"
	recordTag  = "CHK1"
	headerSize = len(fileMagic) + 8*slotCount
	// The game does not save to a region file in which any size field exceeds maxSizeField.
	maxSizeField = 1 << 20
)

// Pos is the position of a region, in regions.
type Pos struct{ X, Z int32 }

// PosOf returns the position of the region that contains chunk.
func PosOf(chunk voxel.ChunkPos) Pos { return Pos{chunk.X >> 4, chunk.Z >> 4} }

func slotIndexOf(chunk voxel.ChunkPos) int { return int(chunk.X&15 + regionSide*(chunk.Z&15)) }

func (p Pos) chunkPos(slot int) voxel.ChunkPos {
	return voxel.ChunkPos{X: p.X*regionSide + int32(slot%regionSide), Z: p.Z*regionSide + int32(slot/regionSide)}
}

// FileName returns the game's file name for the region at p.
func (p Pos) FileName() string { return fmt.Sprintf("Region %d,%d.dat", p.X, p.Z) }

// ParseFileName returns the region position in a file name, ignoring letter case.
func ParseFileName(name string) (Pos, bool) {
	var p Pos
	if _, err := fmt.Sscanf(strings.ToLower(name), "region %d,%d.dat", &p.X, &p.Z); err != nil {
		return p, false
	}
	return p, strings.EqualFold(name, p.FileName()) && PosOf(p.chunkPos(0)) == p
}

// slot is the location of a record in the file, in bytes. size excludes recordTag.
type slot struct{ offset, size int32 }

func (s slot) isUsed() bool     { return s.offset > 0 }
func (s slot) endOffset() int64 { return int64(s.offset) + int64(len(recordTag)) + int64(s.size) }

// isValid reports whether s starts after the header and has a size that the game can read.
func (s slot) isValid() bool {
	return int(s.offset) >= headerSize && s.size >= 0 && s.size <= bufferSize
}

// region is the parsed header of one region file.
type region struct {
	path        string
	fileSize    int64
	slots       [slotCount]slot
	corruptions []voxel.FileCorruption
}

// fileName returns the base name without the ".new" suffix, which the game removes on load.
func (r *region) fileName() string { return strings.TrimSuffix(filepath.Base(r.path), ".new") }

func decodeSlot(slotEntryBytes []byte) slot {
	return slot{int32(littleEndian.Uint32(slotEntryBytes)), int32(littleEndian.Uint32(slotEntryBytes[4:]))}
}

func readRegion(path string) (*region, error) {
	file, err := disk.OpenWithRetry(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	header := make([]byte, headerSize)
	if _, err := file.ReadAt(header, 0); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	r := &region{path: path, fileSize: info.Size()}
	for i := range r.slots {
		r.slots[i] = decodeSlot(header[len(fileMagic)+8*i:])
	}
	r.findCorruptions(header)
	return r, nil
}

func (r *region) isInBounds(s slot) bool { return s.isValid() && s.endOffset() <= r.fileSize }

func (r *region) findCorruptions(header []byte) {
	addCorruption := func(kind voxel.CorruptionKind, count int, detail string) {
		text := message.New(detail)
		if count > 1 {
			text = message.New("%s (%d)", text, count)
		}
		if count > 0 {
			r.corruptions = append(r.corruptions, voxel.FileCorruption{Kind: kind, File: r.fileName(), Detail: text})
		}
	}
	if r.fileSize < int64(headerSize) {
		addCorruption(voxel.CorruptionTruncated, 1, "the file ends inside its directory")
		return
	}
	if string(header[:len(fileMagic)]) != fileMagic {
		addCorruption(voxel.CorruptionBadMagic, 1, "the file does not start with the region signature RGN1")
	}
	var validSlots []slot
	var outOfBoundsCount, invalidSizeCount, overlapCount int
	for _, s := range r.slots {
		switch {
		case s.size < 0 || s.size > maxSizeField:
			invalidSizeCount++
		case r.isInBounds(s):
			validSlots = append(validSlots, s)
		case s.isUsed():
			outOfBoundsCount++
		}
	}
	slices.SortFunc(validSlots, func(a, b slot) int { return cmp.Compare(a.offset, b.offset) })
	for i := 1; i < len(validSlots); i++ {
		if validSlots[i-1].endOffset() > int64(validSlots[i].offset) {
			overlapCount++
		}
	}
	addCorruption(voxel.CorruptionUndecodable, invalidSizeCount, "the directory holds an impossible size")
	addCorruption(voxel.CorruptionTruncated, outOfBoundsCount, "the directory lists a chunk that the file does not hold")
	addCorruption(voxel.CorruptionOverlap, overlapCount, "chunk records overlap")
}

// readRecord returns the tag and payload of the chunk at pos.
func (r *region) readRecord(pos voxel.ChunkPos) ([]byte, error) {
	s := r.slots[slotIndexOf(pos)]
	if !r.isInBounds(s) {
		return nil, newDamageError(pos, voxel.CorruptionTruncated, message.New("it does not lie within %s", filepath.Base(r.path)))
	}
	return r.readSlotData(func(file io.ReaderAt) (slot, error) {
		// The game or another Terrace process may have moved the record since the header was read.
		slotEntryBytes := make([]byte, 8)
		_, err := file.ReadAt(slotEntryBytes, int64(len(fileMagic)+8*slotIndexOf(pos)))
		if s = decodeSlot(slotEntryBytes); err == nil && !s.isValid() {
			err = message.Errorf("chunk %v is no longer in the file", pos)
		}
		return s, err
	})
}

// readSlotData opens the file and reads the record at the slot that locate returns.
func (r *region) readSlotData(locate func(io.ReaderAt) (slot, error)) (record []byte, err error) {
	defer func() {
		if err != nil {
			record, err = nil, message.Errorf("%s shrank or changed while it was open (%w): open the world again", r.path, err)
		}
	}()
	file, err := r.openFile()
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	s, err := locate(file)
	if err != nil {
		return nil, err
	}
	record = make([]byte, len(recordTag)+int(s.size))
	_, err = file.ReadAt(record, int64(s.offset))
	return record, err
}

func (r *region) openFile() (*os.File, error) {
	// O_NONBLOCK has no effect on a regular file, but saves the four system calls with which Go would set and
	// clear it.
	return os.OpenFile(r.path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
}

func newDamageError(pos voxel.ChunkPos, kind voxel.CorruptionKind, cause message.Text) error {
	return &voxel.DamageError{Chunk: pos, Kind: kind, Cause: cause}
}
