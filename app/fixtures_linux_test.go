package app

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"

	"terrace/app/demo/cottage"
	"terrace/dev/miditest"
	"terrace/dev/worldtest"
	"terrace/exchange"
	"terrace/exchange/heightmap"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/voxel/furniture"
	"terrace/workspace"
	"terrace/world"
)

// Paths of the fixtures under the home directory.
const (
	// The terrain of islandWorld differs from the generator's output for its seed. The terrain of hillsWorld
	// matches that output, except for a cottage.
	islandWorld    = "Island"
	hillsWorld     = "Hills.scworld"
	oldWorld       = "Several/Old"
	legacyWorld    = "Several/Legacy"
	severalWorlds  = "Several"
	damagedWorld   = "Damaged"
	minecraftWorld = "Java"
	schematicFile  = "cottage.schem"
	heightmapFile  = "heights.png"
	songFile       = "song.mid"
	signText       = "Welcome"
)

// fixtureFiles caches the contents of the home directory, because generating them takes seconds.
var fixtureFiles fstest.MapFS

// restoreFixtures replaces the contents of homeDirectory, and removes the backups, autosaves and library from
// dataDirectory.
func restoreFixtures(t *testing.T, homeDirectory, dataDirectory string) {
	if fixtureFiles == nil {
		fixtureFiles = generateFixtures(t)
	}
	entries, err := os.ReadDir(homeDirectory)
	worldtest.Must(t, err)
	for _, entry := range entries {
		worldtest.Must(t, os.RemoveAll(filepath.Join(homeDirectory, entry.Name())))
	}
	worldtest.Must(t, os.RemoveAll(filepath.Join(dataDirectory, "worlds")))
	worldtest.Must(t, os.RemoveAll(filepath.Join(dataDirectory, "library")))
	worldtest.Must(t, os.CopyFS(homeDirectory, fixtureFiles))
}

func generateFixtures(t *testing.T) fstest.MapFS {
	directory := t.TempDir()
	worldtest.Must(t, os.Mkdir(filepath.Join(directory, severalWorlds), 0o777))
	for name, version := range map[string]voxel.Version{islandWorld: voxel.Version24, oldWorld: voxel.Version21, legacyWorld: voxel.Version128, damagedWorld: voxel.Version22} {
		radius := 1 // in chunks
		if name == islandWorld {
			radius = 2
		}
		island := worldtest.NewIsland(t, version, radius)
		addSign(t, island, voxel.ColumnPos{X: 8, Z: 13})
		if name == islandWorld {
			addDesigns(t, island)
			addCircuit(t, island)
		}
		saveWorld(t, island, filepath.Join(directory, name))
		if name == oldWorld {
			writeExports(t, island, directory)
		}
	}
	saveWorld(t, generateHills(t), filepath.Join(directory, hillsWorld))

	files := fstest.MapFS{}
	sourceFS := os.DirFS(directory)
	worldtest.Must(t, fs.WalkDir(sourceFS, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path] = new(fstest.MapFile)
			files[path].Data, err = fs.ReadFile(sourceFS, path)
		}
		return err
	}))
	terrainData := files[damagedWorld+"/Chunks32h.dat"].Data
	copy(terrainData[bytes.LastIndex(terrainData, chunkMagic):], make([]byte, len(chunkMagic)))
	return files
}

// chunkMagic starts each chunk record of a terrain file.
var chunkMagic = []byte{0xEF, 0xBE, 0xAD, 0xDE}

func addDesigns(t *testing.T, w *world.World) {
	tx := w.Begin("Furniture")
	for index, id := range []voxel.ID{voxel.Planks, voxel.Bricks} {
		tx.Project().Designs.AddDesign(index, furniture.NewDesign(2, []voxel.Cell{id.Cell(), 0, 0, 0, 0, 0, 0, 0}), 1)
	}
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
}

// addCircuit adds memory banks and a wire in the middle of the map, underground.
func addCircuit(t *testing.T, w *world.World) {
	tx, center := w.Begin("Circuit"), workspace.FindHomePosition(w).Column()
	for column := range voxel.NewArea(center, center).Expand(2).Columns() {
		tx.SetCell(column.At(20), electric.MountChip(voxel.MemoryBank.Cell(), electric.Mounting{Face: voxel.Up}))
	}
	tx.SetCell(center.Add(0, -3).At(20), voxel.NewCell(voxel.Wire, 1<<voxel.Up))
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
}

func saveWorld(t *testing.T, w *world.World, path string) {
	_, err := w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
}

func addSign(t *testing.T, w *world.World, column voxel.ColumnPos) {
	position := column.At(worldtest.GetGroundY(t, w, column) + 1)
	tx := w.Begin("Sign")
	tx.SetCell(position, voxel.WoodenPostedSign.Cell())
	_, commitErr := tx.Commit(t.Context(), nil)
	_, signErr := entities.ChangeSign(w, position, entities.SignText{{Text: signText}})
	worldtest.Must(t, errors.Join(commitErr, signErr))
}

func generateHills(t *testing.T) *world.World {
	area := voxel.Area{Min: voxel.ColumnPos{X: -48, Z: -48}, Width: 96, Depth: 96}
	hills, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{Name: "Hills", Version: voxel.Version24, TerrainKind: tools.GeneratedTerrain, Seed: 12345, Area: area}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, hills.Close()) })
	corner := voxel.ColumnPos{X: 3, Z: 3}
	floorY := worldtest.GetGroundY(t, hills, corner)
	tx := hills.Begin("Cottage")
	cottage.Build(tx, corner.At(floorY))
	_, err = tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	return hills
}

func writeExports(t *testing.T, w *world.World, directory string) {
	for name, kind := range map[string]minecraft.Format{minecraftWorld: minecraft.FormatWorld, schematicFile: minecraft.FormatSchematic} {
		index := slices.IndexFunc(exchange.Exports(), func(format exchange.Format) bool { return format.Export.Kind == kind })
		_, err := exchange.ExportRequest{World: w, Format: exchange.Exports()[index]}.Write(t.Context(), filepath.Join(directory, name))
		worldtest.Must(t, err)
	}
	heights, err := tools.ExportMap(t.Context(), w, tools.GroundHeight, voxel.ComputeBounds(w.Chunks()), nil)
	worldtest.Must(t, err)
	worldtest.Must(t, heightmap.Write(filepath.Join(directory, heightmapFile), false, heights, 16))
	worldtest.Must(t, os.WriteFile(filepath.Join(directory, songFile), miditest.EncodeScales(300), 0o666))
}

// writeAutosave creates an autosave of islandWorld, as a crash with unsaved edits would leave.
func (r *remoteWindow) writeAutosave() {
	r.t.Setenv("TERRACE_HOME", r.getPath("terrace"))
	island, err := world.Open(r.getPath("home", islandWorld), world.Options{})
	worldtest.Must(r.t, err)
	addSign(r.t, island, voxel.ColumnPos{X: 2, Z: 13})
	worldtest.Must(r.t, errors.Join(island.Autosave().Write(r.t.Context()), island.Close()))
}
