// Package obj reads Wavefront .obj files, with their material libraries and textures.
//
// The axes are the usual ones of the format, and those of a [voxelize.Grid]: y is up, and the front faces +z.
package obj

import (
	"path/filepath"
	"slices"

	"terrace/exchange/internal/inputfile"
	"terrace/internal/message"
	"terrace/tools/voxelize"
)

const (
	maxFileSize    = 512 << 20 // in bytes, of the model and of each texture
	maxLibrarySize = 16 << 20  // in bytes
	maxLineLength  = 1 << 20   // in bytes
	// maxElementCount limits the positions, the texture coordinates and the triangles, each separately.
	maxElementCount = 4_000_000
	// maxMaterialCount limits the materials that faces use, and the material libraries.
	maxMaterialCount = 4096
	// maxTotalTexelCount limits the memory of all textures to 512 MiB.
	maxTotalTexelCount = 1 << 27
	maxNoteCount       = 12
)

// Read returns the mesh in the file at path, and notes on what it guessed or left out. It opens no file outside the
// directory of path. A material or texture that it cannot use gives a note, and not an error.
func Read(path string) (voxelize.Source, []message.Text, error) {
	source, notes, err := readSource(path)
	if err != nil {
		return nil, nil, message.Errorf("cannot read %s: %w", path, err)
	}
	return source, notes, nil
}

func readSource(path string) (voxelize.Source, []message.Text, error) {
	file, _, err := inputfile.Open(path, maxFileSize)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	geometry, err := parseGeometry(file)
	if err != nil {
		return nil, nil, err
	}
	var notes noteList
	mesh, err := geometry.buildMesh(&notes)
	if err != nil {
		return nil, nil, err
	}
	directory := openModelDirectory(filepath.Dir(path), &notes)
	defer directory.close()
	mesh.Materials = loadMaterials(geometry, filepath.Base(path), directory, &notes)
	checkColors(mesh, len(geometry.libraryNames) > 0, &notes)
	source, err := voxelize.NewMeshSource(mesh)
	return source, notes, err
}

// checkColors drops vertex colors that would only hide the materials, and adds notes on faces that lack a color.
func checkColors(mesh *voxelize.Mesh, hasLibrary bool, notes *noteList) {
	isColored := func(m voxelize.Material) bool { return m.Texture != nil || m.Color != defaultColor }
	hasMaterialColors := slices.ContainsFunc(mesh.Materials, isColored)
	// Exporters write one placeholder color for a mesh that has never been painted.
	if hasMaterialColors && !slices.ContainsFunc(mesh.Colors, func(c voxelize.Color) bool { return c != mesh.Colors[0] }) {
		mesh.Colors = nil
	}
	if !hasLibrary && !hasMaterialColors && len(mesh.Colors) == 0 {
		notes.addNote("The model has no colours, so it is grey.")
	}
	if slices.ContainsFunc(mesh.Triangles, func(t voxelize.Triangle) bool {
		return mesh.Materials[t.Material].Texture != nil && slices.Contains(t.TexCoords[:], voxelize.NoTexCoord)
	}) {
		notes.addNote("Some faces have no position on their texture, so they get a plain colour.")
	}
}

// noteList holds distinct notes. After maxNoteCount of them, one more says that it is incomplete.
type noteList []message.Text

func (l *noteList) addNote(format string, args ...any) {
	note := message.New(format, args...)
	switch {
	case len(*l) > maxNoteCount || slices.ContainsFunc(*l, note.Equal):
	case len(*l) == maxNoteCount:
		*l = append(*l, message.New("There are more problems than are listed here."))
	default:
		*l = append(*l, note)
	}
}
