package diff

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/worldgen"
)

// Scan compares chunks in parallel and calls visit for each. The calls are serialized and in no fixed order, and
// the report is valid only during its call. Scan skips missing and damaged chunks.
func (b *Baseline) Scan(ctx context.Context, readChunk worldgen.Reader, chunks []voxel.ChunkPos, progress func(done, total int), visit func(voxel.ChunkPos, *Report)) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var mu sync.Mutex
	counter := parallel.ProgressCounter{Total: len(chunks), Report: progress}
	parallel.RunTasks(ctx, len(chunks), func() func(int) {
		chunk, report := new(voxel.Chunk), new(Report)
		return func(i int) {
			defer counter.Add(1)
			found, err := readChunk(chunks[i], chunk)
			if _, isDamaged := errors.AsType[*voxel.DamageError](err); err != nil && !isDamaged {
				cancel(err)
			}
			if !found || err != nil {
				return
			}
			b.Compare(chunks[i], chunk, report)
			mu.Lock()
			defer mu.Unlock()
			visit(chunks[i], report)
		}
	})
	return context.Cause(ctx)
}

// Cluster is a group of adjacent changes.
type Cluster struct {
	Area                 voxel.Area
	BuiltCount, DugCount int // in cells
	// Anchor is a changed cell in the cluster's tile with the most changes.
	Anchor voxel.BlockPos
}

// compare orders clusters by descending BuiltCount, then descending DugCount, so that builds are listed before
// excavations.
func (c Cluster) compare(other Cluster) int {
	return cmp.Or(other.BuiltCount-c.BuiltCount, other.DugCount-c.DugCount, c.Anchor.Compare(other.Anchor))
}

// DescribeSize returns a message with the numbers of built and dug blocks.
func (c Cluster) DescribeSize() message.Text {
	builtText, dugText := message.Count(c.BuiltCount, "block"), message.Count(c.DugCount, "block")
	switch {
	case c.DugCount == 0:
		return message.New("%s built", builtText)
	case c.BuiltCount == 0:
		return message.New("%s dug", dugText)
	}
	return message.New("%s built, %s dug", builtText, dugText)
}

func (c *Cluster) addCluster(other Cluster) {
	c.Area = c.Area.Union(other.Area)
	c.BuiltCount += other.BuiltCount
	c.DugCount += other.DugCount
}

// tileSide is the side length of a tile, in blocks. Changes in 8-connected tiles belong to one cluster.
const tileSide = 8

// Overview lists the changes in a world.
type Overview struct {
	// Clusters is sorted by descending BuiltCount, then DugCount.
	Clusters []Cluster
	// UnknownChunkCount is the number of chunks whose match is Unknown. Only crafted blocks are detected in them.
	UnknownChunkCount int
}

// Notes returns the messages to display with a list of the first listedCount clusters.
func (b Overview) Notes(listedCount int) (notes message.Notes) {
	if len(b.Clusters) == 0 {
		notes = append(notes, message.New("Nothing built or dug was found."))
	} else if len(b.Clusters) > listedCount && listedCount > 0 {
		notes = append(notes, message.New("These are the largest %d of %d.", listedCount, len(b.Clusters)))
	}
	notes.AddCount(b.UnknownChunkCount, "chunk", "In %s from an older version or another program, Terrace can find only crafted blocks, and no digging.")
	return notes
}

// FindClusters scans chunks and groups their built and dug cells into clusters.
func (b *Baseline) FindClusters(ctx context.Context, readChunk worldgen.Reader, chunks []voxel.ChunkPos, progress func(done, total int)) (Overview, error) {
	var overview Overview
	tiles := map[voxel.ColumnPos]Cluster{} // keyed by minimum corner
	err := b.Scan(ctx, readChunk, chunks, progress, func(chunk voxel.ChunkPos, report *Report) {
		if report.Match == Unknown {
			overview.UnknownChunkCount++
		}
		for i, c := range &report.Columns {
			if c.BuiltCount+c.DugCount > 0 {
				addColumn(tiles, chunk.Column(i), c)
			}
		}
	})
	if err != nil {
		return Overview{}, err
	}
	for _, largestTile := range slices.SortedFunc(maps.Values(tiles), Cluster.compare) {
		if _, isUnassigned := tiles[getTileCorner(largestTile.Anchor.Column())]; isUnassigned {
			overview.Clusters = append(overview.Clusters, extractCluster(tiles, largestTile.Anchor))
		}
	}
	slices.SortFunc(overview.Clusters, Cluster.compare)
	return overview, nil
}

func getTileCorner(pos voxel.ColumnPos) voxel.ColumnPos {
	return voxel.ColumnPos{X: pos.X &^ (tileSide - 1), Z: pos.Z &^ (tileSide - 1)}
}

func addColumn(tiles map[voxel.ColumnPos]Cluster, pos voxel.ColumnPos, c Column) {
	tile := tiles[getTileCorner(pos)]
	if tile.Area.Empty() || c.BuiltCount > 0 && (tile.BuiltCount == 0 || int(c.Y) > tile.Anchor.Y) {
		tile.Anchor = pos.At(int(c.Y))
	}
	tile.addCluster(Cluster{Area: pos.Area(), BuiltCount: int(c.BuiltCount), DugCount: int(c.DugCount)})
	tiles[getTileCorner(pos)] = tile
}

// extractCluster deletes from tiles the entries that are connected to the tile of anchor, and returns them merged
// into one cluster.
func extractCluster(tiles map[voxel.ColumnPos]Cluster, anchor voxel.BlockPos) Cluster {
	cluster := Cluster{Anchor: anchor}
	for queue := []voxel.ColumnPos{getTileCorner(anchor.Column())}; len(queue) > 0; queue = queue[1:] {
		tile, found := tiles[queue[0]]
		if !found {
			continue
		}
		cluster.addCluster(tile)
		delete(tiles, queue[0])
		for offset := range voxel.NewArea(voxel.ColumnPos{}, voxel.ColumnPos{}).Expand(1).Columns() {
			queue = append(queue, queue[0].Add(offset.X*tileSide, offset.Z*tileSide))
		}
	}
	return cluster
}
