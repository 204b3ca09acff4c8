// Package vox reads and writes MagicaVoxel's .vox files.
//
// In a file, x runs right, y away from the viewer and z up. In a [voxelize.Grid] these are east, north and up, so a
// model's front faces south.
package vox

import (
	"io"

	"terrace/exchange/internal/inputfile"
	"terrace/internal/message"
	"terrace/tools/voxelize"
)

const (
	maxFileSize = 256 << 20 // in bytes
	// maxNodeCount limits the models, the nodes and the layers of a file, and the nodes that a traversal visits.
	maxNodeCount = 1 << 17
	// maxSceneDepth limits the nesting of nodes, and so ends a cycle.
	maxSceneDepth = 256
	// maxInstancedVoxelCount limits the sum of the voxels of all visible instances.
	maxInstancedVoxelCount = 4 * voxelize.MaxVoxelCount
)

// Read returns the visible voxels of the first frame of the file at path, cropped to their bounding box, and notes
// on what it left out.
func Read(path string) (voxelize.Source, []message.Text, error) {
	grid, notes, err := readGrid(path)
	if err != nil {
		return nil, nil, message.Errorf("cannot read %s: %w", path, err)
	}
	return voxelize.NewGridSource(grid), notes, nil
}

func readGrid(path string) (*voxelize.Grid, []message.Text, error) {
	file, size, err := inputfile.Open(path, maxFileSize)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	data := make([]byte, size)
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, nil, err
	}
	return decodeGrid(data)
}

func decodeGrid(data []byte) (*voxelize.Grid, []message.Text, error) {
	doc, err := parseDocument(data)
	if err != nil {
		return nil, nil, err
	}
	scene, err := flattenScene(doc)
	if err != nil {
		return nil, nil, err
	}
	grid, err := scene.buildGrid()
	if err != nil {
		return nil, nil, err
	}
	var notes []message.Text
	if scene.isAnimated {
		notes = append(notes, message.New("The file is an animation. Only its first frame is used."))
	}
	if scene.hasHiddenNodes {
		notes = append(notes, message.New("The parts that are hidden in MagicaVoxel are left out."))
	}
	if !doc.hasPalette {
		notes = append(notes, message.New("The file has no palette, so MagicaVoxel's default colours are used."))
	}
	return grid, notes, nil
}

func newComplexityError() error {
	return message.Errorf("its scene has too many parts; merge or delete some in MagicaVoxel")
}
