package chunksdat_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"terrace/chunksdat"
	"terrace/voxel"
)

// Write a file with one chunk, then open it and read the chunk.
func Example() {
	layout, _ := chunksdat.LayoutFor(voxel.Version22)
	dir, err := os.MkdirTemp("", "example")
	exitOnError(err)
	defer func() { exitOnError(os.RemoveAll(dir)) }()
	path, columnPos := filepath.Join(dir, layout.FileName()), voxel.ColumnPos{X: -3, Z: 20}

	chunk := new(voxel.Chunk)
	chunk.Columns[columnPos.Index()].Fill(0, 64, voxel.Granite.Cell())
	outputFile, err := os.Create(path)
	exitOnError(err)
	exitOnError(layout.Write(outputFile, []voxel.ChunkPos{columnPos.Chunk()}, func(pos voxel.ChunkPos, previous []byte) ([]byte, error) {
		return layout.Encode(pos, chunk, voxel.NewCatalogue(voxel.Version22), previous)
	}))
	exitOnError(outputFile.Close())

	file, err := chunksdat.Open(path, layout)
	exitOnError(err)
	defer func() { exitOnError(file.Close()) }()
	decodedChunk := new(voxel.Chunk)
	isFound, err := file.Read(columnPos.Chunk(), decodedChunk)
	exitOnError(err)
	fmt.Println(file.Chunks(), isFound, decodedChunk.Columns[columnPos.Index()].TopY())
	// Output: [-1,1] true 64
}

func exitOnError(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
