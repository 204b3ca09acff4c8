package minecraft

import (
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/minecraft/internal/ledger"
	"terrace/voxel"
)

// countContents returns what is in columns and details, by category.
func countContents(columns [][]voxel.Cell, details map[voxel.BlockPos]voxel.Detail) (counts [ledger.Other]int64) {
	for _, column := range columns {
		for _, cell := range column {
			if cell.ID() != voxel.Air {
				counts[ledger.Block]++
			}
		}
	}
	for _, detail := range details {
		for _, stack := range detail.Items {
			counts[ledger.Item] += int64(stack.Count)
		}
		if slices.ContainsFunc(detail.Lines, func(line string) bool { return line != "" }) {
			counts[ledger.Sign]++
		}
		counts[ledger.Entity] += int64(len(detail.Creatures))
	}
	return counts
}

func listTerrainColumns(terrain worldtest.Terrain) (columns [][]voxel.Cell) {
	for _, chunk := range terrain {
		for i := range chunk.Columns {
			columns = append(columns, chunk.Columns[i][:])
		}
	}
	return columns
}

func assertArrivals(t *testing.T, counts ledger.Ledger, actual [ledger.Other]int64) {
	t.Helper()
	for category := range ledger.Other {
		if expected := counts.CountArrived(category) + counts.Sum(category, ledger.Added); actual[category] != expected {
			t.Errorf("category %d: the result has %d, and the ledger %d", category, actual[category], expected)
		}
	}
	for entry, count := range counts {
		if count < 0 {
			t.Errorf("%+v has the count %d", entry, count)
		}
	}
}

func TestImportLedgerMatchesResultOfEverySample(t *testing.T) {
	for _, pattern := range []string{"imports/*", "schematics/*", "faults/*.mcworld", "faults/*-26.4*.zip", "faults/*.mcstructure", "faults/*.schem"} {
		paths, err := filepath.Glob(filepath.Join(samples.GetPath(t, "."), pattern))
		must(t, err)
		for _, path := range slices.DeleteFunc(paths, func(path string) bool { return filepath.Ext(path) == ".tsv" }) {
			t.Run(filepath.Base(path), func(t *testing.T) {
				if IsWorld(path) {
					chunks, terrain := readTerrain(t, path, latestCatalog, voxel.DefaultPalette(), 2)
					report, _ := terrain.Report()
					assertArrivals(t, report.ledger, countContents(listTerrainColumns(chunks), terrain.Details()))
					return
				}
				s, report := mustReadSchematic(t, path, voxel.Version24)
				var columns [][]voxel.Cell
				for pos := range s.StoredColumns() {
					columns = append(columns, s.Column(pos.X, pos.Z))
				}
				assertArrivals(t, report.ledger, countContents(columns, s.Details))
			})
		}
	}
}

func TestExportLedgerMatchesSourceAndResult(t *testing.T) {
	for _, name := range []string{"woodford.scworld", "lancelot.scworld", "lochburn"} {
		t.Run(name, func(t *testing.T) {
			w, path := worldtest.OpenSample(t, name), filepath.Join(t.TempDir(), "out")
			report, err := Export(t.Context(), w, FormatWorld, path, Options{Chunks: w.Chunks()})
			must(t, err)
			var expected [ledger.Other]int64
			for _, pos := range w.Chunks() {
				chunk := new(voxel.Chunk)
				_, err := w.ReadChunk(pos, chunk)
				must(t, err)
				details := w.Details()
				maps.DeleteFunc(details, func(detailPos voxel.BlockPos, _ voxel.Detail) bool { return detailPos.Column().Chunk() != pos })
				for category, count := range countContents(listTerrainColumns(worldtest.Terrain{pos: chunk}), details) {
					expected[category] += count
				}
			}
			expected[ledger.Entity] = int64(len(w.Entities()))
			_, terrain := readTerrain(t, path, latestCatalog, voxel.DefaultPalette(), 0)
			importReport, _ := terrain.Report()
			for category := range ledger.Other {
				if actual := report.ledger.CountSource(category); actual != expected[category] {
					t.Errorf("category %d: the source has %d, and the ledger %d", category, expected[category], actual)
				}
				if actual, expected := report.ledger.CountArrived(category), importReport.ledger.CountSource(category); actual != expected {
					t.Errorf("category %d: the result has %d, and the ledger %d", category, expected, actual)
				}
			}
		})
	}
}

func TestCreaturesSurviveRoundTripInEveryFormat(t *testing.T) {
	source, expected := newMemorySource().fillBox(newArea(16, 32, 47, 47), 0, 9, voxel.Dirt), map[voxel.BlockPos]string{}
	for i, name := range []string{"Cow_Brown", "Horse_White", "Horse_Black", "Horse_Bay", "Donkey", "Camel", "Wolf_Gray", "Bear_Polar", "Bass_Sea", "Bass_Freshwater", "Boat"} {
		source.entities = append(source.entities, voxel.Entity{Name: name, Pos: voxel.BlockPos{X: 16 + 2*i, Y: 10, Z: 40}})
		expected[source.entities[i].Pos] = name
	}
	source.entities = append(source.entities, voxel.Entity{Name: "Giraffe", Pos: voxel.BlockPos{X: 20, Y: 10, Z: 35}}, voxel.Entity{Name: "Donkey", Pos: voxel.BlockPos{X: 500}})
	for _, test := range []struct {
		format        Format
		spongeVersion int
	}{{FormatWorld, 0}, {FormatBedrockWorld, 0}, {FormatSchematic, 2}, {FormatSchematic, 3}, {FormatLitematic, 0}, {FormatStructure, 0}, {FormatPack, 0}} {
		path := filepath.Join(t.TempDir(), "out")
		report, err := Export(t.Context(), source, test.format, path, Options{Chunks: source.Chunks(), SpongeVersion: test.spongeVersion})
		must(t, err)
		assertWarning(t, report.Warnings(), "giraffe: left out: nothing like it (1)")
		assertWarning(t, report.Warnings(), "11 of 13 creatures")
		var details map[voxel.BlockPos]voxel.Detail
		var origin voxel.BlockPos
		if test.format.isWorld() {
			_, terrain := readTerrain(t, path, latestCatalog, voxel.DefaultPalette(), 0)
			details = terrain.Details()
		} else {
			s, _ := mustReadSchematic(t, path, voxel.Version24)
			details, origin = s.Details, voxel.BlockPos{X: 16, Z: 32}
		}
		actual := map[voxel.BlockPos]string{}
		for pos, detail := range details {
			actual[origin.Add(pos.X, pos.Y, pos.Z)] = detail.Creatures[0]
		}
		if !maps.Equal(actual, expected) {
			t.Errorf("%+v: actual %v, expected %v", test, actual, expected)
		}
	}
}

func TestReadSchematicOmitsStructureVoidFromCells(t *testing.T) {
	for name, data := range map[string][]byte{
		"Sponge": encodeSponge(4440, nil, "structure_void", "bricks", "air"),
		"MCEdit": encodeMCEdit(3, 1, 1, nil, [2]byte{217, 0}, [2]byte{45, 0}, [2]byte{0, 0}),
	} {
		if _, report := mustReadSchematic(t, writeBuildFile(t, data), voxel.Version24); report.Cells() == nil || report.Cells().Count() != 2 || report.Cells().Contains(voxel.BlockPos{}) {
			t.Errorf("%s: the build does not consist of the bricks and the air", name)
		}
	}
}

func TestExportKeepsSmallLightFurniturePassable(t *testing.T) {
	const lightFlag = 1 << 14
	source := newMemorySource().fillBox(newArea(0, 0, 15, 15), 0, 9, voxel.Dirt)
	source.designs = map[int]voxel.Design{
		0: {Resolution: 4, Runs: []voxel.Run{{Count: 21}, {Cell: voxel.Torch.Cell(), Count: 1}, {Count: 42}}},
		1: {Resolution: 2, Runs: []voxel.Run{{Cell: voxel.WickerLamp.Cell(), Count: 8}}},
	}
	smallLamp := voxel.NewCell(voxel.Furniture, lightFlag)
	column := source.column(voxel.ColumnPos{X: 5, Z: 5})
	column[10], column[12], column[14] = smallLamp, smallLamp, smallLamp.WithDesignIndex(1)
	e := exportPackets(t, source, Options{})
	for y, expected := range map[int]string{10: "torch", 12: "end_rod", 14: "glowstone"} {
		if actual := e.blockNameAt(5, y, 5); actual != expected {
			t.Errorf("y %d has %s, expected %s", y, actual, expected)
		}
	}
}
