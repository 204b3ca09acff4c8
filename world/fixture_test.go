package world

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"weak"

	"terrace/internal/disk"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/gamestate"
	"terrace/world/internal/gametest"
	"terrace/world/project"
	"terrace/world/storage"
)

// isExhaustive runs the slowest tests for each storage variant and each step.
var isExhaustive = os.Getenv("TERRACE_EXHAUSTIVE") != ""

var sharedDataDir string

func TestMain(m *testing.M) {
	if step, err := strconv.Atoi(os.Getenv("TERRACE_TEST_STEP")); err == nil {
		if err := saveUntilKilled(os.Getenv("TERRACE_TEST_WORLD"), step); err != nil {
			panic(err)
		}
		return
	}
	if writerIndex, err := strconv.Atoi(os.Getenv("TERRACE_TEST_WRITER")); err == nil {
		if err := writeOnce(os.Getenv("TERRACE_TEST_WORLD"), writerIndex); err != nil {
			panic(err)
		}
		return
	}
	dir, err := os.MkdirTemp("", "terrace-home")
	if err = errors.Join(err, os.Setenv("TERRACE_HOME", dir)); err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // a temporary directory
	sharedDataDir = dir
	m.Run()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// try wraps a value and an error for use in one expression: try(os.ReadFile(path)).or(t).
func try[T any](value T, err error) result[T] { return result[T]{value, err} }

type result[T any] struct {
	value T
	err   error
}

func (r result[T]) or(t testing.TB) T {
	t.Helper()
	must(t, r.err)
	return r.value
}

func chunkAt(x, z int32) voxel.ChunkPos { return voxel.ChunkPos{X: x, Z: z} }

// The fixture world: flat terrain in three regions, with a player and a chest that holds 40 diamonds.
var (
	fixtureChunks = []voxel.ChunkPos{chunkAt(-1, -17), chunkAt(-1, 0), chunkAt(0, 0), chunkAt(1, 0)}
	chestPos      = voxel.BlockPos{X: 2, Y: fixtureGroundY + 1, Z: 3}
	playerPos     = voxel.BlockPos{X: 8, Y: fixtureGroundY + 1, Z: 9}
)

const fixtureGroundY = 20

const chestXML = `
    <Entity Id="7" Guid="08550017-af17-4955-81fa-aafaf97b92bd" Name="Chest">
      <Values Name="Chest"><Values Name="Slots"><Values Name="Slot0">
        <Value Name="Contents" Type="int" Value="111" /><Value Name="Count" Type="int" Value="40" />
      </Values></Values></Values>
      <Values Name="BlockEntity"><Value Name="Coordinates" Type="Point3" Value="2,21,3" /></Values>
    </Entity>`

func formatFixtureProject(v voxel.Version) string {
	return `<Project Guid="9e9a67f8-79df-4d05-8cfa-61bd8095661e" Name="GameProject" Version="` + v.String() + `">
  <Subsystems>
    <!-- not the game's -->
    <Values Name="GameInfo">
      <Value Name="WorldName" Type="string" Value="Plain" />
      <Value Name="WorldSeed" Type="int" Value="-42" />
      <Value Name="TotalElapsedGameTime" Type="double" Value="100" />
    </Values>
    <Values   Name='Unknown' Odd="&#x41;&amp;"></Values>
    <Values Name="Players">
      <Value Name="GlobalSpawnPosition" Type="Vector3" Value="20.5,21,4.5" />
      <Values Name="Players">
        <Values Name="1">
          <Value Name="Name" Type="string" Value="Ann" />
          <Value Name="SpawnPosition" Type="Vector3" Value="-3.5,21,4.5" />
        </Values>
      </Values>
    </Values>
  </Subsystems>
  <Entities>
    <Entity Id="1" Guid="bef1b918-6418-41c9-a598-95e8ffd39ab3" Name="MalePlayer">
      <Values Name="Player"><Value Name="PlayerIndex" Type="int" Value="1" /></Values>
      <Values Name="Body"><Value Name="Position" Type="Vector3" Value="8.25,20.9999,9.75" /></Values>
    </Entity>` + chestXML + `
  </Entities>
</Project>`
}

func duplicateChestEntity(text string) string {
	return strings.Replace(text, chestXML, chestXML+chestXML, 1)
}

func newFixtureChunk(pos voxel.ChunkPos) *voxel.Chunk {
	chunk := new(voxel.Chunk)
	for i := range chunk.Columns {
		chunk.Columns[i].Fill(1, fixtureGroundY, voxel.Granite.Cell())
		chunk.Columns[i][0] = voxel.Bedrock.Cell()
		chunk.Climate[i] = voxel.NewClimate(int(pos.X&15), i/16)
	}
	chunk.Columns[1][1+pos.Z&15] = voxel.Clay.Cell()
	if pos == chestPos.Column().Chunk() {
		chunk.Columns[chestPos.Column().Index()][chestPos.Y] = voxel.Chest.Cell()
	}
	return chunk
}

var fixtureCache = map[voxel.Version]gametest.Files{}

// getFixtureFiles returns a copy of the fixture world's files.
func getFixtureFiles(t testing.TB, v voxel.Version) gametest.Files {
	if fixtureCache[v] == nil {
		w := try(New(gamestate.InitialSettings{Version: v})).or(t)
		commitEdit(t, w, func(tx *Transaction) {
			for _, pos := range fixtureChunks {
				tx.PutChunk(pos, newFixtureChunk(pos))
			}
		})
		must(t, FinishBulkLoad(w))
		fixtureCache[v] = readFiles(t, w.Path())
		fixtureCache[v][projectXML] = []byte(formatFixtureProject(v))
		fixtureCache[v]["EmbeddedContent/skin.scskin"] = []byte("not ours to read")
		must(t, w.Close())
	}
	files := gametest.Files{}
	for name, data := range fixtureCache[v] {
		files[name] = slices.Clone(data)
	}
	return files
}

func writeFiles(t testing.TB, dir string, files gametest.Files) string {
	t.Helper()
	for name, data := range files {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, name), data, 0o666))
	}
	return dir
}

// newTempPath returns a canonical path, as World.Path does. It also gives the test its own data directory, because
// all fixture worlds match the same profile.
func newTempPath(t testing.TB, name string) string {
	if os.Getenv("TERRACE_HOME") == sharedDataDir {
		t.Setenv("TERRACE_HOME", t.TempDir())
	}
	return filepath.Join(try(filepath.EvalSymlinks(t.TempDir())).or(t), name)
}

func writeTempDirectory(t testing.TB, files gametest.Files) string {
	return writeFiles(t, newTempPath(t, "World"), files)
}

func writeTempArchive(t testing.TB, name string, files gametest.Files) string {
	path := newTempPath(t, name)
	must(t, os.WriteFile(path, buildZip(t, files), 0o666))
	return path
}

// storageVariant is a storage format and container for the fixture world.
type storageVariant struct {
	version   voxel.Version
	isArchive bool
}

var (
	directoryVariants = []storageVariant{{voxel.Version128, false}, {voxel.Version21, false}, {voxel.Version22, false}, {voxel.Version24, false}}
	allVariants       = append(slices.Clone(directoryVariants), storageVariant{voxel.Version128, true}, storageVariant{voxel.Version24, true})
)

func (f storageVariant) String() string {
	if f.isArchive {
		return fmt.Sprint(storage.FormatOf(f.version), "-archive")
	}
	return string(storage.FormatOf(f.version))
}

func (f storageVariant) writeFiles(t testing.TB, files gametest.Files) string {
	if f.isArchive {
		return writeTempArchive(t, "World.scworld", files)
	}
	return writeTempDirectory(t, files)
}

func (f storageVariant) writeFixture(t testing.TB) string {
	return f.writeFiles(t, getFixtureFiles(t, f.version))
}

func forEachVariant(t *testing.T, variants []storageVariant, test func(*testing.T, storageVariant)) {
	for _, f := range variants {
		t.Run(f.String(), func(t *testing.T) { test(t, f) })
	}
}

func readFiles(t testing.TB, path string) gametest.Files {
	t.Helper()
	return try(gametest.Read(path)).or(t)
}

func haveEqualFiles(a, b gametest.Files) bool { return maps.EqualFunc(a, b, bytes.Equal) }

// haveEqualTerrain compares projects and chunk records. It ignores record order, which changes when a removal is
// restored.
func haveEqualTerrain(t testing.TB, a, b gametest.Files) bool {
	t.Helper()
	return bytes.Equal(a[projectXML], b[projectXML]) && maps.EqualFunc(try(a.Check()).or(t), try(b.Check()).or(t),
		func(a, b gametest.Chunk) bool { return bytes.Equal(a.Record, b.Record) })
}

func openWorld(t testing.TB, path string) *World {
	t.Helper()
	w := try(openWithFS(t.Context(), disk.OS{}, path, Options{})).or(t)
	t.Cleanup(func() { must(t, w.Close()) })
	return w
}

func commitEdit(t testing.TB, w *World, change func(*Transaction)) CommitResult {
	t.Helper()
	tx := w.Begin("Test")
	change(tx)
	return try(tx.Commit(t.Context(), nil)).or(t)
}

func setCell(t testing.TB, w *World, pos voxel.BlockPos, id voxel.ID) CommitResult {
	t.Helper()
	return commitEdit(t, w, func(tx *Transaction) { tx.SetCell(pos, id.Cell()) })
}

func readBlockID(t testing.TB, w *World, pos voxel.BlockPos) voxel.ID {
	t.Helper()
	chunk := new(voxel.Chunk)
	if !try(w.ReadChunk(pos.Column().Chunk(), chunk)).or(t) {
		t.Fatalf("there is no chunk at %v", pos)
	}
	return chunk.Columns[pos.Column().Index()][pos.Y].ID()
}

func saveWorld(t testing.TB, w *World) storage.SaveResult {
	t.Helper()
	return try(w.Save(t.Context(), nil)).or(t)
}

// applyMixedEdit modifies, removes and adds chunks of the fixture world, and changes its project.
func applyMixedEdit(tx *Transaction) {
	tx.SetCell(chestPos, 0)
	tx.SetCell(playerPos, voxel.Dirt.Cell())
	tx.RemoveChunk(chunkAt(-1, -17))
	tx.PutChunk(chunkAt(40, -3), newFixtureChunk(chunkAt(40, -3)))
	tx.PutChunk(chunkAt(2, 0), newFixtureChunk(chunkAt(2, 0)))
}

// worldState is the chunks and project of a World, independent of its files.
type worldState struct {
	chunks  map[voxel.ChunkPos]chunkContents
	project string
}

func readState(t testing.TB, w *World) worldState {
	t.Helper()
	s, chunk := worldState{map[voxel.ChunkPos]chunkContents{}, string(w.project.Bytes())}, new(voxel.Chunk)
	for _, pos := range w.Chunks() {
		try(w.ReadChunk(pos, chunk)).or(t)
		s.chunks[pos] = packContents(chunk)
	}
	return s
}

func readSavedState(t testing.TB, path string) worldState {
	t.Helper()
	w := try(Open(path, Options{ReadOnly: true})).or(t)
	defer func() { must(t, w.Close()) }()
	return readState(t, w)
}

func (s worldState) equal(other worldState) bool {
	return s.project == other.project && maps.Equal(s.chunks, other.chunks)
}

func listEntries(w *World) (entries []string) {
	for _, entry := range w.project.Entries() {
		entries = append(entries, fmt.Sprint(entry.Kind, " ", entry.Pos))
	}
	return entries
}

func hasChestItems(doc *project.Document) bool { return bytes.Contains(doc.Bytes(), []byte(`"111"`)) }

func expectNote(t testing.TB, notes []string, substring string) {
	t.Helper()
	if !strings.Contains(strings.Join(notes, "\n"), substring) {
		t.Errorf("no note says %q: %q", substring, notes)
	}
}

func expectError(t testing.TB, err error, substring string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), substring) {
		t.Errorf("err = %v, expected it to contain %q", err, substring)
	}
}

// chunkContents is a compact, comparable form of a chunk.
type chunkContents struct {
	cells   rle.Chunk
	climate voxel.ClimateMap
}

func packContents(chunk *voxel.Chunk) chunkContents {
	return chunkContents{*rle.PackChunk(chunk), chunk.Climate}
}

// The names of the game's files, and of Terrace's in its data directory.
const (
	projectXML        = "Project.xml"
	projectJSON       = "Project.json"
	projectBackup     = "Project.bak"
	snapshotName      = "AdventureRestart.snapshot"
	nodeStoreName     = "Chunks32fs.dat"
	profilesDirectory = "worlds"
	lockName          = "lock"
)

// isSavedFile reports whether a save may write the file name.
func isSavedFile(name string) bool {
	return name == projectXML || name == projectJSON || name == snapshotName || strings.HasSuffix(name, ".dat")
}

// switchableFS lets a test replace the file system of an open world.
type switchableFS struct{ disk.FS }

// fileSystems maps a weak pointer to each World from openWithFS to its *switchableFS.
var fileSystems sync.Map

func openWithFS(ctx context.Context, fsys disk.FS, path string, options Options) (*World, error) {
	wrapperFS := &switchableFS{fsys}
	w, err := openFS(ctx, wrapperFS, path, options)
	if err == nil {
		fileSystems.Store(weak.Make(w), wrapperFS)
	}
	return w, err
}

func setFS(w *World, fsys disk.FS) {
	wrapperFS, _ := fileSystems.Load(weak.Make(w))
	wrapperFS.(*switchableFS).FS = fsys
}
