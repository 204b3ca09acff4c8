package minecraft

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// javaChunk describes a chunk whose section 0 consists of block.
type javaChunk struct {
	dataVersion int
	block       string
	// writeFields and writeBiomes add the fields of the chunk and of its biomes. The second may be nil.
	writeFields, writeBiomes func(*nbt.Writer)
}

// encodeRegion returns a region file with c, uncompressed, as its first chunk.
func encodeRegion(c javaChunk) []byte {
	const sectorSize, noCompression = 4096, 3
	var b nbt.Writer
	b.BeginCompound("")
	b.PutInt("DataVersion", c.dataVersion)
	c.writeFields(&b)
	b.BeginList("sections", nbt.TypeCompound, 1)
	b.PutByte("Y", 0)
	b.BeginCompound("block_states")
	b.PutStringList("palette", "minecraft:"+c.block)
	b.EndCompound()
	b.BeginCompound("biomes")
	if c.writeBiomes != nil {
		c.writeBiomes(&b)
	}
	for range 3 {
		b.EndCompound()
	}
	region := make([]byte, 2*sectorSize)
	binary.BigEndian.PutUint32(region, 2<<8|1)
	return append(append(binary.BigEndian.AppendUint32(region, uint32(len(b.Data)+1)), noCompression), b.Data...)
}

func newStatusWriter(key, status string) func(*nbt.Writer) {
	return func(b *nbt.Writer) { b.PutString(key, "minecraft:"+status) }
}

var stoneChunk = javaChunk{dataVersion: 3955, block: "stone", writeFields: newStatusWriter("Status", "full")}

func writeTestFile(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, data, 0o600))
	return path
}

func importFile(t *testing.T, name string, data []byte) (worldtest.Terrain, *Land) {
	t.Helper()
	return readTerrain(t, writeTestFile(t, name, data), latestCatalog, voxel.DefaultPalette(), 0)
}

func TestImportAcceptsOrReportsChunkByStatus(t *testing.T) {
	newGameStatusWriter := func(status string, inhabitedTime int64) func(*nbt.Writer) {
		return func(b *nbt.Writer) {
			b.PutString("Status", status)
			b.PutLong("InhabitedTime", inhabitedTime)
			b.BeginList("PostProcessing", nbt.TypeList, 0)
		}
	}
	const unfinished, unknown = "chunks that Minecraft had not finished", "chunks from a newer Minecraft"
	for name, test := range map[string]struct {
		dataVersion    int
		writeFields    func(*nbt.Writer)
		expectedReport string // empty if the chunk is imported
	}{
		"26.4, finished":             {5136, newStatusWriter("status", "full"), ""},
		"26.4, unfinished":           {5136, newStatusWriter("status", "structure_starts"), unfinished},
		"renamed key":                {5200, newStatusWriter("stage", "full"), unknown},
		"renamed block entities":     {5200, newStatusWriter("status", "full"), unknown},
		"unknown status":             {5136, newStatusWriter("status", "erosion"), unknown},
		"written by another program": {2860, newStatusWriter("Status", "liquid_carvers"), ""},
		"inhabited":                  {2860, newGameStatusWriter("spawn", 200), ""},
		"at the edge":                {2860, newGameStatusWriter("liquid_carvers", 0), unfinished},
	} {
		t.Run(name, func(t *testing.T) {
			chunks, terrain := importFile(t, "r.0.0.mca", encodeRegion(javaChunk{dataVersion: test.dataVersion, block: "stone", writeFields: test.writeFields}))
			if isImported := len(chunks) == 1; isImported != (test.expectedReport == "") {
				t.Errorf("isImported=%t", isImported)
			}
			report, _ := terrain.Report()
			if test.expectedReport != "" {
				assertWarning(t, report.Warnings(), test.expectedReport)
			}
		})
	}
}

func TestImportReadsBiomeOfEachBlockAndReportsUnknownLayout(t *testing.T) {
	importBiomes := func(longCount int) (*voxel.Chunk, ImportReport) {
		chunk := stoneChunk
		chunk.writeBiomes = func(b *nbt.Writer) {
			b.PutStringList("palette", "minecraft:snowy_plains", "minecraft:desert")
			b.BeginArray("data", nbt.TypeLongArray, longCount)
			b.PutRaw(bytes.Repeat([]byte{0xFE, 0x00}, 4*longCount)) // x 9 to 15
		}
		chunks, terrain := importFile(t, "r.0.0.mca", encodeRegion(chunk))
		report, _ := terrain.Report()
		return chunks[voxel.ChunkPos{}], report
	}
	chunk, report := importBiomes(level.CellCount / 64)
	for x, expected := range map[int]int{0: 0, 8: 0, 9: 15, 15: 15} {
		if actual := chunk.Climate[voxel.ColumnPos{X: x, Z: 5}.Index()].Temperature(); actual != expected || report.Warnings() != nil {
			t.Errorf("x %d has the temperature %d, expected %d; warnings: %q", x, actual, expected, report.Warnings())
		}
	}
	_, report = importBiomes(8)
	assertWarning(t, report.Warnings(), "columns of an unknown biome: plains (a guess) (256)")
}

func TestImportMovesEntitiesWithRenamedRegion(t *testing.T) {
	_, terrain := importFile(t, "r.1.0.mca", encodeRegion(javaChunk{dataVersion: 3955, block: "chest", writeFields: func(b *nbt.Writer) {
		b.BeginList("entities", nbt.TypeCompound, 1)
		level.Actor{Name: "cow", Pos: voxel.BlockPos{X: 4, Y: 16, Z: 5}}.Encode(b)
		b.BeginList("block_entities", nbt.TypeCompound, 1)
		for _, axis := range []string{"x", "y", "z"} {
			b.PutInt(axis, 2)
		}
		b.BeginList("Items", nbt.TypeCompound, 1)
		b.PutString("id", "minecraft:diamond")
		b.PutInt("count", 9)
		b.EndCompound()
		b.EndCompound()
	}}))
	details := terrain.Details()
	if !slices.Equal(details[voxel.BlockPos{X: 514, Y: 2, Z: 2}].Items, []voxel.Stack{{Item: voxel.DiamondChunk.Cell(), Count: 9}}) || details[voxel.BlockPos{X: 516, Y: 16, Z: 5}].Creatures == nil {
		t.Errorf("actual details %v, expected 9 diamonds at 514,2,2 and a cow at 516,16,5", details)
	}
}

// encodeTar returns a tar archive of files, which alternates names and contents.
func encodeTar(t testing.TB, files ...string) []byte {
	var buffer bytes.Buffer
	archive := tar.NewWriter(&buffer)
	for file := range slices.Chunk(files, 2) {
		must(t, archive.WriteHeader(&tar.Header{Name: file[0], Size: int64(len(file[1])), Mode: 0o600}))
		_, err := archive.Write([]byte(file[1]))
		must(t, err)
	}
	must(t, archive.Close())
	return buffer.Bytes()
}

func TestOpenWorldAcceptsArchivesAndRenamedRegions(t *testing.T) {
	region := encodeRegion(stoneChunk)
	tarData := encodeTar(t, "./world_nether/DIM-1/region/r.5.5.mca", string(region), "./world/poi/r.6.6.mca", string(region), "./world/region/r.0.0.mca", string(region))
	var gzipData, zipData bytes.Buffer
	gzipWriter := gzip.NewWriter(&gzipData)
	_, err := gzipWriter.Write(tarData)
	must(t, err)
	must(t, gzipWriter.Close())
	zipWriter := zip.NewWriter(&zipData)
	entry, err := zipWriter.Create("R.0.0 (1).MCA")
	must(t, err)
	_, err = entry.Write(region)
	must(t, err)
	must(t, zipWriter.Close())
	for name, data := range map[string][]byte{
		"r.0.0 (1).mca": region, "R.0.0.MCA": region, "r.0.0 - Copy.mca": region,
		"backup.tar": tarData, "backup.TAR.GZ": gzipData.Bytes(), "backup.tgz": gzipData.Bytes(), "regions.zip": zipData.Bytes(),
	} {
		if chunks, _ := importFile(t, name, data); len(chunks) != 1 || chunks[voxel.ChunkPos{}] == nil || !IsWorld(writeTestFile(t, name, data)) {
			t.Errorf("%s has %d chunks, expected only 0,0", name, len(chunks))
		}
	}
}

func FuzzArchivedWorld(f *testing.F) {
	f.Add(encodeTar(f, "a/region/r.0.0.mca", string(encodeRegion(stoneChunk)), "a/entities/r.0.0.mca", string(encodeRegion(stoneChunk))))
	f.Add(encodeTar(f, "db/CURRENT", "MANIFEST-0", "db/../../000001.log", "x"))
	f.Fuzz(func(t *testing.T, data []byte) {
		worldtest.SetTempHome(t)
		w, err := OpenWorld(t.Context(), writeTestFile(t, "world.tar", data))
		if err != nil {
			return
		}
		defer func() { must(t, w.Close()) }()
		terrain, err := w.Land(latestCatalog, voxel.DefaultPalette(), Box{Height: voxel.MaxHeight, IsWorld: true})
		must(t, err)
		for _, pos := range w.Chunks()[:min(len(w.Chunks()), 4)] {
			_, err := terrain.ReadChunk(pos, new(voxel.Chunk))
			must(t, err)
		}
		if report, chunkCount := terrain.Report(); report.ledger.CountSource(ledger.Block) < 0 || chunkCount > 4 {
			t.Fatalf("%d chunks have the ledger %v", chunkCount, report.ledger)
		}
	})
}
