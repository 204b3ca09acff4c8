package regions

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"terrace/voxel"
)

func chunkPos(x, z int32) voxel.ChunkPos { return voxel.ChunkPos{X: x, Z: z} }

// newRegionFile returns a region file in which the first cell of each chunk has the given ID.
func newRegionFile(t testing.TB, ids map[voxel.ChunkPos]voxel.ID) []byte {
	var region Pos
	payloads := map[voxel.ChunkPos][]byte{}
	for pos, id := range ids {
		chunk := new(voxel.Chunk)
		chunk.Columns[0][0] = id.Cell()
		payload, err := Encode(chunk)
		requireNoError(t, err)
		region, payloads[pos] = PosOf(pos), payload
	}
	var file bytes.Buffer
	requireNoError(t, new(Directory).Rewrite(&file, region, payloads))
	return file.Bytes()
}

func writeAndOpenDirectory(t testing.TB, dir string, files map[string][]byte) *Directory {
	for name, data := range files {
		requireNoError(t, os.WriteFile(filepath.Join(dir, name), data, 0o666))
	}
	directory, err := Open(dir)
	requireNoError(t, err)
	return directory
}

func checkFirstCellID(t *testing.T, directory *Directory, pos voxel.ChunkPos, id voxel.ID) {
	t.Helper()
	chunk := new(voxel.Chunk)
	if isFound, err := directory.Read(pos, chunk); !isFound || chunk.Columns[0][0].ID() != id {
		t.Errorf("chunk %v holds %d, expected %d (%v)", pos, chunk.Columns[0][0].ID(), id, err)
	}
}

func TestRewriteStoresNegativeChunkInLastSlot(t *testing.T) {
	name, file := PosOf(chunkPos(-1, -17)).FileName(), newRegionFile(t, map[voxel.ChunkPos]voxel.ID{chunkPos(-1, -17): 3})
	if name != "Region -1,-2.dat" || string(file[:4]) != "RGN1" || littleEndian.Uint32(file[4+8*255:]) != 2052 || string(file[2052:2056]) != "CHK1" {
		t.Errorf("%s has its last slot at % x", name, file[2044:2056])
	}
	if size := int(littleEndian.Uint32(file[8+8*255:])); len(file) != 2052+4+size+1024 {
		t.Errorf("payload size %d, file size %d", size, len(file))
	}
	checkFirstCellID(t, writeAndOpenDirectory(t, t.TempDir(), map[string][]byte{name: file}), chunkPos(-1, -17), 3)
}

func TestParseFileNameAcceptsOnlyCanonicalNumbers(t *testing.T) {
	for name, expected := range map[string]bool{
		"Region -1,0.dat": true, "REGION 3,-4.DAT": true, "Region 1, 0.dat": false, "Region 01,0.dat": false,
		"Region +1,0.dat": false, "Region 1,0.dat.bak": false, "Region 2147483647,0.dat": false, "tmp": false,
	} {
		if _, actual := ParseFileName(name); actual != expected {
			t.Errorf("ParseFileName(%q) ok = %v", name, actual)
		}
	}
}

func TestOpenHandlesTemporaryFilesOfGame(t *testing.T) {
	newSingleChunkFile := func(x int32, id voxel.ID) []byte {
		return newRegionFile(t, map[voxel.ChunkPos]voxel.ID{chunkPos(x, 0): id})
	}
	directory := writeAndOpenDirectory(t, t.TempDir(), map[string][]byte{
		"Region 0,0.dat": newSingleChunkFile(0, 2), "Region 0,0.dat.new": newSingleChunkFile(0, 3), "Region 1,0.dat.new": newSingleChunkFile(16, 4),
		"Region 2,0.dat.new": []byte("cut"), "tmp": []byte("anything"),
	})
	checkFirstCellID(t, directory, chunkPos(0, 0), 2)
	checkFirstCellID(t, directory, chunkPos(16, 0), 4)
	if corruptions := directory.Corruptions(); len(corruptions) != 1 || corruptions[0].File != "Region 2,0.dat" || directory.FileName(Pos{1, 0}) != "Region 1,0.dat" {
		t.Errorf("corruptions %v, file name %s", corruptions, directory.FileName(Pos{1, 0}))
	}
}

func TestOpenPrefersCanonicalLetterCase(t *testing.T) {
	dir := t.TempDir()
	writeAndOpenDirectory(t, dir, map[string][]byte{"region 0,0.dat": newRegionFile(t, map[voxel.ChunkPos]voxel.ID{{}: 2})})
	checkFirstCellID(t, writeAndOpenDirectory(t, dir, map[string][]byte{"Region 0,0.dat": newRegionFile(t, map[voxel.ChunkPos]voxel.ID{{}: 3})}), chunkPos(0, 0), 3)
}

func TestReadDetectsExternalModification(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "Region 0,0.dat")
	directory := writeAndOpenDirectory(t, dir, map[string][]byte{"Region 0,0.dat": newRegionFile(t, map[voxel.ChunkPos]voxel.ID{chunkPos(1, 0): 2, chunkPos(2, 0): 3})})
	requireNoError(t, os.WriteFile(path, newRegionFile(t, map[voxel.ChunkPos]voxel.ID{chunkPos(0, 0): 4, chunkPos(1, 0): 5}), 0o666))
	checkFirstCellID(t, directory, chunkPos(1, 0), 5) // its old offset now holds another chunk
	checkReadFails := func(pos voxel.ChunkPos) {
		t.Helper()
		_, err := directory.Read(pos, new(voxel.Chunk))
		if _, isDamaged := errors.AsType[*voxel.DamageError](err); err == nil || isDamaged {
			t.Errorf("Read(%v) error = %v, expected an I/O error", pos, err)
		}
	}
	checkReadFails(chunkPos(2, 0))
	requireNoError(t, os.Truncate(path, 2100))
	checkReadFails(chunkPos(1, 0))
	requireNoError(t, os.Remove(path))
	checkReadFails(chunkPos(1, 0))
}

// FuzzRegion takes the start of the header and the records as separate inputs, so that the fuzzer does not mutate
// the empty slots between them.
func FuzzRegion(f *testing.F) {
	file := newRegionFile(f, map[voxel.ChunkPos]voxel.ID{chunkPos(0, 0): 2, chunkPos(2, 0): 3})
	f.Add(file[:28], file[headerSize:], uint16(0))
	f.Add(file[:28], file[headerSize:], uint16(1030))
	f.Add(slices.Concat(file[:12], file[4:12]), file[headerSize:][:100], uint16(0))
	dir, chunk := f.TempDir(), new(voxel.Chunk)
	f.Fuzz(func(t *testing.T, header, records []byte, truncatedSize uint16) {
		data := slices.Concat(make([]byte, headerSize), records)
		copy(data, header)
		directory := writeAndOpenDirectory(t, dir, map[string][]byte{"Region 0,0.dat": data[:max(len(data)-int(truncatedSize), 0)]})
		for _, pos := range directory.Chunks() {
			isFound, err := directory.Read(pos, chunk)
			if _, isDamaged := errors.AsType[*voxel.DamageError](err); isFound == isDamaged {
				t.Fatalf("Read(%v) = %v, %v; expected either a chunk or a DamageError", pos, isFound, err)
			}
		}
		var out bytes.Buffer
		lostChunks, err := directory.Rebuild(&out, Pos{})
		requireNoError(t, err)
		rebuiltDirectory := writeAndOpenDirectory(t, dir, map[string][]byte{"Region 0,0.dat": out.Bytes()})
		if len(rebuiltDirectory.Corruptions()) > 0 || len(rebuiltDirectory.Chunks())+len(lostChunks) != len(directory.Chunks()) {
			t.Fatalf("rebuilt file has chunks %v and corruptions %v", rebuiltDirectory.Chunks(), rebuiltDirectory.Corruptions())
		}
		for _, pos := range rebuiltDirectory.Chunks() {
			_, err := rebuiltDirectory.Read(pos, chunk)
			requireNoError(t, err)
		}
	})
}
