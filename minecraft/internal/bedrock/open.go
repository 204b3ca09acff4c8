package bedrock

import (
	"context"
	"encoding/binary"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"

	"terrace/minecraft/internal/anvil"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/leveldb"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

const (
	// DatabaseDirectory is the subdirectory of a world that contains the LevelDB database.
	DatabaseDirectory = "db"
	// NameFile is the file that contains the world's name.
	NameFile = "levelname.txt"
)

// Open indexes the chunks of the world in dir. It fails with [leveldb.ErrEncrypted] for a Marketplace world.
func Open(ctx context.Context, dir string) (*paletted.World, error) {
	t, err := newTranslator()
	if err != nil {
		return nil, err
	}
	db, err := leveldb.Open(filepath.Join(dir, DatabaseDirectory))
	if err != nil {
		return nil, err
	}
	w := new(paletted.World)
	var digestKeys [][]byte
	for _, key := range db.ScanKeys(ctx, func(key []byte) bool { return isVersionKey(key) || isDigestKey(key) }) {
		if isDigestKey([]byte(key)) {
			digestKeys = append(digestKeys, []byte(key))
		} else if pos := parseChunkKey([]byte(key)); level.IsWithinWorldBorder(pos) { // other record keys can parse as a position outside the border
			w.Chunks = append(w.Chunks, pos)
		}
	}
	slices.SortFunc(w.Chunks, voxel.ChunkPos.Compare)
	w.Chunks = slices.Compact(w.Chunks)
	w.OrphanActors = t.listOrphanActors(db, digestKeys, w.Chunks)
	for _, name := range db.DamagedFiles {
		w.DamagedFiles = append(w.DamagedFiles, DatabaseDirectory+"/"+name)
	}
	w.NewReader = func() paletted.Reader {
		reader, decoder := db.NewReader(), newDecoder(t)
		return func(pos voxel.ChunkPos, dst *paletted.Chunk) error {
			chunkRecords, err := reader.FindByPrefix(makeChunkKey(pos))
			if err != nil {
				return err
			}
			return decoder.decodeChunk(chunkRecords, func(actors []paletted.Actor) ([]paletted.Actor, error) {
				return t.appendListedActors(actors, reader, pos)
			}, dst)
		}
	}
	readLevel(filepath.Join(dir, anvil.LevelFile), w)
	readPlayerPosition(db, w)
	return w, ctx.Err()
}

func parseChunkKey(key []byte) voxel.ChunkPos {
	return voxel.ChunkPos{X: int32(binary.LittleEndian.Uint32(key)), Z: int32(binary.LittleEndian.Uint32(key[4:]))}
}

func isVersionKey(key []byte) bool {
	return len(key) == chunkKeySize+1 && (key[chunkKeySize] == keyVersion || key[chunkKeySize] == keyOldVersion)
}

// readLevel sets w.Name and w.Spawn from the level.dat at path. It ignores errors, because the terrain does not
// depend on them.
func readLevel(path string, w *paletted.World) {
	const maxFileSize = 1 << 20
	file, err := os.Open(path)
	if err != nil {
		return
	}
	defer file.Close() //nolint:errcheck // read-only
	data, _ := io.ReadAll(io.NewSectionReader(file, levelHeaderSize, maxFileSize))
	if root, _, err := nbt.Parse(data, nbt.LittleEndian); err == nil {
		w.Name = root.Get("LevelName").Text()
		w.Spawn = &voxel.ColumnPos{X: root.Get("SpawnX").Int(), Z: root.Get("SpawnZ").Int()}
	}
}

// readPlayerPosition sets w.Spawn to the local player's last position, if that is in the overworld.
func readPlayerPosition(db *leveldb.DB, w *paletted.World) {
	data, _ := db.NewReader().Get([]byte("~local_player")) // on error, keep the spawn from level.dat
	player, _, _ := nbt.Parse(data, nbt.LittleEndian)
	if pos := slices.Collect(player.Get("Pos").Items()); len(pos) == 3 && player.Get("DimensionId").Int() == 0 {
		if x, z := pos[0].Float(), pos[2].Float(); math.Abs(x)+math.Abs(z) < math.MaxInt32 {
			w.Spawn = &voxel.ColumnPos{X: int(math.Floor(x)), Z: int(math.Floor(z))}
		}
	}
}
