package bedrock

import (
	"archive/zip"
	"cmp"
	"compress/flate"
	"context"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"terrace/minecraft/internal/anvil"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/leveldb"
)

// WorldWriter buffers chunks in a spool file, and then writes them as a .mcworld archive.
type WorldWriter struct {
	tables   *tables
	database *leveldb.Writer

	mutex  sync.Mutex
	actors []level.Actor
}

// NewWorldWriter returns a writer that uses spool, which must be empty.
func NewWorldWriter(spool *os.File) (*WorldWriter, error) {
	t, err := loadTables()
	return &WorldWriter{tables: t, database: leveldb.NewWriter(spool)}, err
}

// NewSink returns a function that adds chunks, for use by one goroutine.
func (w *WorldWriter) NewSink() func(*level.Chunk) error {
	encoder, blockWriter := newEncoder(w.tables), w.database.NewBlockWriter()
	return func(c *level.Chunk) error {
		w.mutex.Lock()
		w.actors = append(w.actors, c.Actors...)
		w.mutex.Unlock()
		return blockWriter.WriteBlock(encoder.encodeChunk(c))
	}
}

// WriteArchive writes the .mcworld archive to dst, with the metadata in l and the JPEG image icon.
func (w *WorldWriter) WriteArchive(ctx context.Context, dst io.Writer, l anvil.Level, icon []byte) error {
	slices.SortStableFunc(w.actors, func(a, b level.Actor) int { return a.Pos.Compare(b.Pos) })
	if err := writeActorRecords(w.database.NewBlockWriter(), w.actors); err != nil {
		return err
	}
	archive := zip.NewWriter(dst)
	// The game's archives declare Deflate for every entry. Use level 0, since the tables are already compressed.
	archive.RegisterCompressor(zip.Deflate, func(dst io.Writer) (io.WriteCloser, error) { return flate.NewWriter(dst, flate.NoCompression) })
	if err := cmp.Or(writeZipEntry(archive, anvil.LevelFile, encodeLevel(l)), writeZipEntry(archive, NameFile, []byte(l.Name)), writeZipEntry(archive, "world_icon.jpeg", icon)); err != nil {
		return err
	}
	err := w.database.Finish(ctx, func(name string, contents []byte) error {
		return writeZipEntry(archive, DatabaseDirectory+"/"+name, contents)
	})
	return cmp.Or(err, archive.Close())
}

func createZipEntry(archive *zip.Writer, name string) (io.Writer, error) {
	return archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()})
}

func writeZipEntry(archive *zip.Writer, name string, contents []byte) error {
	file, err := createZipEntry(archive, name)
	if err == nil {
		_, err = file.Write(contents)
	}
	return err
}
