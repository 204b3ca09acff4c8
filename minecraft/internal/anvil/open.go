package anvil

import (
	"bufio"
	"context"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/gzip"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

// Open indexes the chunks in regionPaths, which must not be empty, and reads the level.dat in dir if there is one.
func Open(ctx context.Context, dir string, regionPaths []string) (*paletted.World, error) {
	legacyRegistry, err := gamedata.Load(gamedata.LastLegacy)
	if err != nil {
		return nil, err
	}
	terrain := indexRegions(ctx, regionPaths)
	entities := indexRegions(ctx, listRegionFilesIn(filepath.Join(filepath.Dir(regionPaths[0]), "..", EntityDirectory)))
	w := &paletted.World{Chunks: terrain.chunks, DamagedFiles: append(terrain.damagedFiles, entities.damagedFiles...), IgnoredFiles: terrain.ignoredFiles}
	w.OrphanActors = listOrphanActors(entities, terrain)
	w.NewReader = func() paletted.Reader {
		var terrainReader, entityReader regionReader
		parser := newParser(legacyRegistry)
		return func(pos voxel.ChunkPos, dst *paletted.Chunk) error {
			data, err := terrain.readChunk(&terrainReader, pos)
			if err != nil {
				return err
			}
			return parser.parseChunk(data, func() ([]byte, error) { return entities.readChunk(&entityReader, pos) }, dst)
		}
	}
	readLevel(filepath.Join(dir, LevelFile), w)
	return w, ctx.Err()
}

// readLevel sets w.Name and w.Spawn from the level.dat at path. It ignores errors, because the terrain does not
// depend on them.
func readLevel(path string, w *paletted.World) {
	file, err := os.Open(path)
	if err != nil {
		return
	}
	defer file.Close() //nolint:errcheck // read-only
	var r regionReader
	gzipReader, err := gzip.NewReader(bufio.NewReader(file))
	if err != nil || r.readDecompressedData(gzipReader) != nil {
		return
	}
	root, _, _ := nbt.Parse(r.decompressedData.Bytes(), nbt.BigEndian) // on error, root is the zero Tag
	data := root.Get("Data")
	w.Name = data.Get("LevelName").Text()
	if pos := data.Get("spawn").Get("pos"); pos.Len() == 3 {
		w.Spawn = &voxel.ColumnPos{X: pos.IntAt(0), Z: pos.IntAt(2)}
	} else if data.Get("SpawnX").Type == nbt.TypeInt {
		w.Spawn = &voxel.ColumnPos{X: data.Get("SpawnX").Int(), Z: data.Get("SpawnZ").Int()}
	}
}
