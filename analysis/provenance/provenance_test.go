package provenance

import (
	"bytes"
	"compress/gzip"
	"os"
	"reflect"
	"testing"

	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
)

var (
	testBlocks = voxel.NewCatalogue(voxel.Version24)
	roofLabel  = Label{Built: cellset.NewHeightMask(64, 64)}
)

// newChunk returns a chunk whose column 0 has grass at y=64, with replacedCells applied.
func newChunk(replacedCells map[int]voxel.Cell) *rle.Chunk {
	var column voxel.Column
	column.Fill(0, 59, voxel.Granite.Cell())
	column.Fill(60, 63, voxel.Dirt.Cell())
	column[64] = voxel.Grass.Cell()
	for y, cell := range replacedCells {
		column[y] = cell
	}
	return &rle.Chunk{rle.Pack(&column)}
}

func newRecord(chunk *rle.Chunk, label Label) *Record {
	return (*Record)(nil).Update(testBlocks, chunk, func(i int) (Label, bool) { return label, i == 0 })
}

func TestRecordSurvivesOnlyTheChangesThatTheGameMakes(t *testing.T) {
	records := []*Record{newRecord(newChunk(nil), Label{})}
	for name, c := range map[string]struct {
		y                        int
		cell                     voxel.Cell
		groundOrigin, cellOrigin Origin
	}{
		"snow":        {65, voxel.Snow.Cell(), Terrain, Terrain},
		"snowy grass": {64, voxel.Grass.Cell().WithData(1), Terrain, Terrain},
		"dead grass":  {64, voxel.Dirt.Cell(), Terrain, Terrain},
		"water":       {65, voxel.Water.Cell(), Terrain, Terrain},
		"ice":         {65, voxel.Ice.Cell(), Terrain, Unknown},
		"leaves":      {65, voxel.OakLeaves.Cell(), Terrain, Unknown},
		"added dirt":  {65, voxel.Dirt.Cell(), Unknown, Unknown},
		"dug cell":    {30, 0, Unknown, Unknown},
		"chest":       {30, voxel.Chest.Cell(), Unknown, Unknown},
	} {
		label := Match(testBlocks, newChunk(map[int]voxel.Cell{c.y: c.cell}), records).GetLabel(0)
		if label.GetOrigin(62) != c.groundOrigin || label.GetOrigin(c.y) != c.cellOrigin {
			t.Errorf("%s: origins are %d and %d, expected %d and %d", name, label.GetOrigin(62), label.GetOrigin(c.y), c.groundOrigin, c.cellOrigin)
		}
	}
}

func TestPinnedLabelSurvivesAChangedColumn(t *testing.T) {
	record := newRecord(newChunk(nil), Label{Built: roofLabel.Built, IsPinned: true})
	label := Match(testBlocks, newChunk(map[int]voxel.Cell{30: 0}), []*Record{record}).GetLabel(0)
	if label.GetOrigin(64) != Built || label.GetOrigin(63) != Unknown {
		t.Errorf("label = %+v", label)
	}
}

func TestStoreKeepsALimitedNumberOfSupersededRecords(t *testing.T) {
	const saveCount = maxSupersededPerChunk + 2
	store, pos := new(Store), voxel.ChunkPos{X: -3}
	for y := range saveCount {
		store.SetRecord(pos, newRecord(newChunk(map[int]voxel.Cell{y: 0}), roofLabel))
		store = NewStore(store.MergeEntries())
	}
	for y := range saveCount {
		if isFound := Match(testBlocks, newChunk(map[int]voxel.Cell{y: 0}), store.ListRecords(pos)).GetLabel(0) != nil; isFound != (y > 0) {
			t.Errorf("record of save %d: isFound=%t", y, isFound)
		}
	}
}

func TestStoreDropsAnUndoneUserLabel(t *testing.T) {
	chunk, pos := newChunk(nil), voxel.ChunkPos{}
	store := NewStore([]Entry{{pos, newRecord(chunk, Label{Unprotected: roofLabel.Built})}})
	store.SetRecord(pos, nil)
	if !store.HasUnsavedUserLabels() {
		t.Error("HasUnsavedUserLabels is false")
	}
	if label := Match(testBlocks, chunk, NewStore(store.MergeEntries()).ListRecords(pos)).GetLabel(0); label != nil {
		t.Errorf("label = %+v, expected nil", label)
	}
}

func TestDecodeInvertsEncodeAndRejectsCorruptData(t *testing.T) {
	label := Label{Built: roofLabel.Built, Unknown: cellset.NewHeightMask(200, 255), Unprotected: cellset.NewHeightMask(0, 3), IsPinned: true}
	entries := []Entry{{voxel.ChunkPos{X: -7, Z: 9}, newRecord(newChunk(nil), label)}, {voxel.ChunkPos{Z: -1}, nil}}
	var buffer bytes.Buffer
	if err := Encode(&buffer, entries); err != nil {
		t.Fatal(err)
	}
	data := buffer.Bytes()
	isEqual := func(actual []Entry) bool {
		for _, entry := range actual {
			entry.Record.Resolve() // DeepEqual also compares the state of hashesOnce
		}
		return reflect.DeepEqual(actual, entries)
	}
	if actual, err := Decode(bytes.NewReader(data)); err != nil || !isEqual(actual) {
		t.Fatalf("Decode returned %v, %v", actual, err)
	}
	for i := range data {
		if actual, err := Decode(bytes.NewReader(data[:i])); err == nil || actual != nil {
			t.Errorf("%d of %d bytes were accepted", i, len(data))
		}
		corruptData := bytes.Clone(data)
		corruptData[i] ^= 0x10
		if actual, _ := Decode(bytes.NewReader(corruptData)); actual != nil && !isEqual(actual) {
			t.Errorf("a flipped bit in byte %d changed the entries", i)
		}
	}
}

func TestStoredFileOfVersion1Matches(t *testing.T) {
	file, err := os.ReadFile("testdata/provenance-1.gz")
	if err != nil {
		t.Fatal(err)
	}
	entries, err := Decode(bytes.NewReader(file))
	if err != nil || len(entries) != 1 || entries[0].Pos != (voxel.ChunkPos{X: -7, Z: 9}) {
		t.Fatalf("Decode returned %v, %v", entries, err)
	}
	label := Match(testBlocks, newChunk(map[int]voxel.Cell{70: voxel.OakLeaves.Cell()}), []*Record{entries[0].Record}).GetLabel(0)
	if label == nil || *label != roofLabel {
		t.Errorf("label = %v, expected %v", label, roofLabel)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(appendEntry([]byte{FormatVersion}, Entry{Record: newRecord(newChunk(nil), roofLabel)}))
	f.Fuzz(func(t *testing.T, data []byte) {
		var buffer bytes.Buffer
		compressor := gzip.NewWriter(&buffer)
		if _, err := compressor.Write(data); err != nil || compressor.Close() != nil {
			t.Fatal("gzip failed")
		}
		entries, _ := Decode(&buffer)
		for _, entry := range entries {
			Match(testBlocks, newChunk(nil), []*Record{entry.Record})
		}
	})
}

func TestLazyRecordLoadsColumnsOnceAndEncodesLikeAnEagerOne(t *testing.T) {
	chunk, loadCount := newChunk(map[int]voxel.Cell{60: voxel.Bricks.Cell()}), 0
	computeLabel := func(columnIndex int) Label { return Label{MinCaveY: uint8(columnIndex % 3)} }
	lazy := NewLazyRecord(testBlocks, func() *rle.Chunk {
		loadCount++
		return chunk
	}, computeLabel)
	store := new(Store)
	store.SetRecord(voxel.ChunkPos{}, lazy)
	if store.HasUnsavedUserLabels() || loadCount != 0 {
		t.Fatalf("before the first read, loadColumns was called %d times, or a user label was found", loadCount)
	}
	eager := (*Record)(nil).Update(testBlocks, chunk, func(i int) (Label, bool) { return computeLabel(i), true })
	if !bytes.Equal(appendEntry(nil, Entry{Record: lazy}), appendEntry(nil, Entry{Record: eager})) || loadCount != 1 {
		t.Errorf("the encodings differ, or loadColumns was called %d times, expected 1", loadCount)
	}
}
