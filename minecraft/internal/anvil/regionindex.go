package anvil

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"terrace/voxel"
)

// RegionNamePattern matches r.X.Z.mca in any case, also with the suffix that a download or a copy has, such as " (1)".
const RegionNamePattern = `(?i:r\.(-?\d{1,5})\.(-?\d{1,5})(?:[ (][^/\\]*)?\.mca)`

var regionNamePattern = regexp.MustCompile("^" + RegionNamePattern + "$")

// IsRegionFile reports whether name matches [RegionNamePattern]. The name determines the region's position.
func IsRegionFile(name string) bool { return regionNamePattern.MatchString(name) }

// ListRegionFiles returns the paths of the overworld's region files in the world directory dir, or else of those
// directly in dir.
func ListRegionFiles(dir string) (paths []string) {
	for _, directory := range []string{"dimensions/minecraft/overworld/" + RegionDirectory, RegionDirectory, "."} {
		if paths = listRegionFilesIn(filepath.Join(dir, directory)); paths != nil {
			break
		}
	}
	return paths
}

func listRegionFilesIn(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir) // an error means that this candidate directory does not exist
	for _, entry := range entries {
		if IsRegionFile(entry.Name()) && !entry.IsDir() {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}

// regionIndex locates the chunks of some region files.
type regionIndex struct {
	paths     []string
	locations map[voxel.ChunkPos]chunkLocation
	// chunks lists the keys of locations, region by region.
	chunks []voxel.ChunkPos
	// damagedFiles has the name of each file whose header cannot be read.
	damagedFiles []string
	ignoredFiles []string
}

type chunkLocation struct {
	pathIndex int32
	sector    uint32
}

// indexRegions reads the headers of paths. Of several files for one region it uses the one with the shortest name,
// which is the one that the game reads.
func indexRegions(ctx context.Context, paths []string) *regionIndex {
	index := &regionIndex{paths: slices.Clone(paths), locations: map[voxel.ChunkPos]chunkLocation{}}
	slices.SortStableFunc(index.paths, func(a, b string) int { return cmp.Compare(len(a), len(b)) })
	isIndexed := map[[2]int]bool{}
	for i, path := range index.paths {
		groups := regionNamePattern.FindStringSubmatch(filepath.Base(path))
		x, _ := strconv.Atoi(groups[1]) // validated by regionNamePattern
		z, _ := strconv.Atoi(groups[2])
		if ctx.Err() != nil {
			break
		}
		if isIndexed[[2]int{x, z}] {
			index.ignoredFiles = append(index.ignoredFiles, filepath.Base(path))
			continue
		}
		isIndexed[[2]int{x, z}] = true
		header, err := readHeader(path)
		if err != nil {
			index.damagedFiles = append(index.damagedFiles, filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path))
		}
		for slot := range len(header) / 4 {
			if entry := binary.BigEndian.Uint32(header[4*slot:]); entry != 0 {
				pos := voxel.ChunkPos{X: int32(32*x + slot%32), Z: int32(32*z + slot/32)}
				index.locations[pos] = chunkLocation{int32(i), entry >> 8}
				index.chunks = append(index.chunks, pos)
			}
		}
	}
	return index
}

// readChunk returns the decompressed chunk at pos, which is valid until reader is used again. It returns nil if there
// is none.
func (index *regionIndex) readChunk(reader *regionReader, pos voxel.ChunkPos) ([]byte, error) {
	location, exists := index.locations[pos]
	if !exists {
		return nil, nil
	}
	return reader.readChunk(index.paths[location.pathIndex], pos, location.sector)
}

// readHeader returns the location table of a region file, or nil for an empty file, which the game often creates.
func readHeader(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	header := make([]byte, sectorSize)
	if _, err := io.ReadFull(file, header); errors.Is(err, io.EOF) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return header, nil
}
