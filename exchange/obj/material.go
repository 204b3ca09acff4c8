package obj

import (
	"maps"
	"math"
	"path"
	"slices"
	"strings"

	"terrace/tools/voxelize"
	"terrace/voxel"
)

const libraryExtension = ".mtl"

var defaultColor = voxel.RGB{R: 180, G: 180, B: 180}

// materialDefinition is an entry of a material library.
type materialDefinition struct {
	color voxel.RGB
	// colorMap and alphaMap are the statements map_Kd and map_d.
	colorMap, alphaMap textureMap
	// directory is the path of the library's directory.
	directory     string
	isTranslucent bool
}

// libraryReader collects the definitions of the materials that a model uses.
type libraryReader struct {
	directory       *modelDirectory
	materialIndices map[string]int32
	definitions     map[string]*materialDefinition
	readPaths       map[string]bool
	// hasFailed is true if a note already explains why a material may lack a definition.
	hasFailed bool
}

// loadMaterials returns an element for each of g.materialIndices. modelName is the name of the .obj file.
func loadMaterials(g *geometry, modelName string, directory *modelDirectory, notes *noteList) []voxelize.Material {
	reader := libraryReader{directory: directory, materialIndices: g.materialIndices, definitions: map[string]*materialDefinition{}, readPaths: map[string]bool{}}
	// Renaming both files of a model leaves its mtllib statement outdated.
	fallbackName := strings.TrimSuffix(modelName, path.Ext(modelName)) + libraryExtension
	for _, arguments := range g.libraryNames {
		for _, name := range splitLibraryNames(arguments) {
			reader.loadLibrary(name, fallbackName)
		}
	}
	materials := make([]voxelize.Material, len(g.materialIndices))
	textures := textureLoader{directory: directory, textures: map[string]*voxelize.Texture{}}
	for _, name := range slices.Sorted(maps.Keys(g.materialIndices)) {
		material := &materials[g.materialIndices[name]]
		material.Color = defaultColor
		definition := reader.definitions[name]
		if definition == nil {
			if name != "" && !reader.hasFailed && len(g.libraryNames) > 0 {
				notes.addNote("The material %s is not defined, so a plain colour is used.", truncateText(name))
			}
			continue
		}
		*material = definition.buildMaterial(&textures)
		if definition.isTranslucent || definition.alphaMap.fileName != "" && definition.alphaMap.fileName != definition.colorMap.fileName {
			notes.addNote("The transparency of some materials is left out.")
		}
	}
	if len(g.libraryNames) > 0 && len(g.materialIndices) == 1 && len(g.colors) == 0 && !reader.hasFailed {
		notes.addNote("The model has no colours, so it is grey.")
	}
	return materials
}

// splitLibraryNames returns the names in an mtllib statement. The format separates them with spaces, but exporters
// also write names that contain spaces, so only an extension ends a name.
func splitLibraryNames(arguments string) (names []string) {
	start := 0
	for rest := arguments; rest != ""; {
		var field string
		field, rest = cutField(rest)
		if rest == "" || strings.EqualFold(path.Ext(strings.Trim(field, `"`)), libraryExtension) {
			end := len(arguments) - len(rest)
			names = append(names, strings.TrimSpace(arguments[start:end]))
			start = end
		}
	}
	return names
}

func (r *libraryReader) loadLibrary(name, fallbackName string) {
	filePath, isFound := r.directory.findFile(".", name)
	if !isFound {
		if filePath, isFound = r.directory.resolvePath(fallbackName); !isFound {
			r.directory.addMissingFileNote(name)
			r.hasFailed = true
			return
		}
		r.directory.addSubstitutionNote(filePath, name)
	}
	if r.readPaths[filePath] {
		return
	}
	r.readPaths[filePath] = true
	if err := r.readLibrary(filePath); err != nil {
		r.directory.addUnreadableFileNote(filePath, err)
		r.hasFailed = true
	}
}

func (r *libraryReader) readLibrary(filePath string) error {
	file, err := r.directory.openFile(filePath, maxLibrarySize)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // read-only
	var current *materialDefinition
	return scanStatements(file, func(s statement) error {
		if s.keyword == "newmtl" {
			current = nil
			if _, isUsed := r.materialIndices[s.arguments]; isUsed {
				current = &materialDefinition{color: defaultColor, directory: path.Dir(filePath)}
				r.definitions[s.arguments] = current
			}
		} else if current != nil {
			if err := current.parseStatement(s); err != nil {
				r.directory.addUnreadableFileNote(filePath, err)
			}
		}
		return nil
	})
}

// parseStatement ignores the statements that affect only lighting.
func (d *materialDefinition) parseStatement(s statement) error {
	switch s.keyword {
	case "kd":
		values, err := s.parseNumbers(nil, 1)
		if err != nil || len(values) == 2 || slices.ContainsFunc(values, math.IsNaN) {
			return s.newSyntaxError()
		}
		values = append(values, values[0], values[0]) // a single value is a gray
		d.color = convertColor(values[0], values[1], values[2], 1)
	case "d":
		opacity, isValid := parseNumber(s.arguments)
		d.isTranslucent = isValid && opacity < 1
	case "map_kd":
		d.colorMap = parseTextureMap(s.arguments)
	case "map_d":
		d.alphaMap = parseTextureMap(s.arguments)
	}
	return nil
}

// buildMaterial lets a texture replace the color, although the format multiplies them: beside a texture, Maya writes
// black, and 3ds Max and Blender a gray that they do not apply.
func (d *materialDefinition) buildMaterial(textures *textureLoader) voxelize.Material {
	m := voxelize.Material{Color: d.color, TexScale: d.colorMap.scale, TexOffset: d.colorMap.offset, IsClamped: d.colorMap.isClamped}
	if d.colorMap.fileName != "" {
		m.Texture = textures.loadTexture(d.directory, d.colorMap.fileName)
		if m.Color == (voxel.RGB{}) {
			m.Color = defaultColor
		}
	}
	return m
}
