package obj

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"terrace/internal/message"
	"terrace/tools/voxelize"
	"terrace/voxel"
)

// geometry is the content of an .obj file.
type geometry struct {
	positions [][3]float64
	// colors ends at the last position that has a color. The red of a position without one is negative.
	colors    [][3]float32
	texCoords [][2]float32
	corners   []corner
	faces     []face
	// libraryNames holds the arguments of each mtllib statement.
	libraryNames []string
	// materialIndices numbers the names of usemtl statements. Faces before the first have the name "".
	materialIndices map[string]int32
	currentMaterial int32
	triangleCount   int
	hasCurves       bool
}

// corner holds zero-based indices. They may be too large, because a face may precede its vertices.
type corner struct{ position, texCoord int32 }

// face is a polygon whose corners follow those of the previous face in geometry.corners.
type face struct{ cornerCount, material, lineNumber int32 }

func parseGeometry(r io.Reader) (*geometry, error) {
	g := &geometry{materialIndices: map[string]int32{"": 0}}
	if err := scanStatements(r, g.parseStatement); err != nil {
		return nil, err
	}
	if len(g.faces) == 0 {
		return nil, message.Errorf("it has no faces; export the model as a mesh in Wavefront format")
	}
	return g, nil
}

// parseStatement ignores normals, groups and unknown statements.
func (g *geometry) parseStatement(s statement) (err error) {
	switch s.keyword {
	case "v":
		err = g.parseVertex(s)
	case "vt":
		err = g.parseTexCoord(s)
	case "f":
		err = g.parseFace(s)
	case "l", "p", "curv", "surf":
		g.hasCurves = true
	case "mtllib":
		if !slices.Contains(g.libraryNames, s.arguments) {
			g.libraryNames = append(g.libraryNames, s.arguments)
		}
	case "usemtl":
		if _, exists := g.materialIndices[s.arguments]; !exists {
			g.materialIndices[s.arguments] = int32(len(g.materialIndices))
		}
		g.currentMaterial = g.materialIndices[s.arguments]
	}
	if max(len(g.positions), len(g.texCoords), g.triangleCount) > maxElementCount {
		return message.Errorf("it has more than %s triangles or vertices; simplify it in a 3D editor", message.Number(maxElementCount))
	}
	if max(len(g.materialIndices)-1, len(g.libraryNames)) > maxMaterialCount {
		return message.Errorf("it has more than %s materials; simplify it in a 3D editor", message.Number(maxMaterialCount))
	}
	return err
}

// parseVertex parses "x y z", "x y z w", or "x y z r g b" with an optional alpha.
func (g *geometry) parseVertex(s statement) error {
	var buffer [7]float64
	values, err := s.parseNumbers(buffer[:0], 3)
	if err != nil {
		return err
	}
	if len(values) >= 6 {
		for len(g.colors) < len(g.positions) {
			g.colors = append(g.colors, [3]float32{-1})
		}
		g.colors = append(g.colors, [3]float32{replaceNaN(values[3]), replaceNaN(values[4]), replaceNaN(values[5])})
	}
	g.positions = append(g.positions, [3]float64(values))
	return nil
}

func (g *geometry) parseTexCoord(s statement) error {
	var buffer [3]float64
	values, err := s.parseNumbers(buffer[:0], 1)
	if err != nil {
		return err
	}
	values = append(values, 0) // v is optional
	g.texCoords = append(g.texCoords, [2]float32{replaceNaN(values[0]), replaceNaN(values[1])})
	return nil
}

func replaceNaN(value float64) float32 {
	if math.IsNaN(value) {
		return 0
	}
	return float32(value)
}

// parseFace parses corners of the forms v, v/vt, v//vn and v/vt/vn.
func (g *geometry) parseFace(s statement) error {
	start := len(g.corners)
	for field := range s.iterateValues {
		positionText, rest, _ := strings.Cut(field, "/")
		texCoordText, _, _ := strings.Cut(rest, "/")
		c := corner{parseIndex(positionText, len(g.positions)), parseIndex(texCoordText, len(g.texCoords))}
		if c.position < 0 {
			return s.newSyntaxError()
		}
		g.corners = append(g.corners, c)
	}
	cornerCount := len(g.corners) - start
	if cornerCount < 3 {
		g.corners = g.corners[:start]
		g.hasCurves = true
		return nil
	}
	g.faces = append(g.faces, face{int32(cornerCount), g.currentMaterial, int32(s.lineNumber)})
	g.triangleCount += cornerCount - 2
	return nil
}

// parseIndex returns the zero-based form of an index that counts from 1, or back from elementCount if it is negative.
// The result is negative if text is invalid.
func parseIndex(text string, elementCount int) int32 {
	if text == "" {
		return -1
	}
	index, err := strconv.ParseInt(text, 10, 32)
	switch {
	case err != nil:
		return -1
	case index < 0:
		return int32(index) + int32(elementCount)
	}
	return int32(index) - 1
}

// buildMesh returns the triangulated faces, without materials.
func (g *geometry) buildMesh(notes *noteList) (*voxelize.Mesh, error) {
	t := triangulator{positions: g.positions, triangles: make([]voxelize.Triangle, 0, g.triangleCount), remainingTestCount: maxEarTestCount}
	remaining := g.corners
	hasInvalidFaces := false
	for _, f := range g.faces {
		corners := remaining[:f.cornerCount]
		remaining = remaining[f.cornerCount:]
		isFinite := true
		for i, c := range corners {
			if int(c.position) >= len(g.positions) {
				return nil, message.Errorf("line %d uses vertex %d, but the last is %d", f.lineNumber, c.position+1, len(g.positions))
			}
			if c.texCoord < 0 || int(c.texCoord) >= len(g.texCoords) {
				corners[i].texCoord = voxelize.NoTexCoord
			}
			isFinite = isFinite && !slices.ContainsFunc(g.positions[c.position][:], math.IsNaN)
		}
		if isFinite {
			t.addPolygon(corners, f.material)
		} else {
			hasInvalidFaces = true
		}
	}
	if hasInvalidFaces {
		notes.addNote("Some faces have invalid coordinates and are left out.")
	}
	if t.remainingTestCount <= 0 {
		notes.addNote("Some faces have too many corners and may look wrong. Export the model with triangles only.")
	}
	if g.hasCurves {
		notes.addNote("Points, lines and curves are left out.")
	}
	return &voxelize.Mesh{Positions: g.positions, Colors: g.convertColors(notes), TexCoords: g.texCoords, Triangles: t.triangles}, nil
}

func (g *geometry) convertColors(notes *noteList) []voxelize.Color {
	if len(g.colors) == 0 {
		return nil
	}
	const maxUnitChannel = 2 // above 1, because baked lighting overshoots
	fullScale := 1.0
	if slices.ContainsFunc(g.colors, func(c [3]float32) bool { return max(c[0], c[1], c[2]) > maxUnitChannel }) {
		fullScale = math.MaxUint8
		notes.addNote("The colours of the vertices are read as numbers from 0 to 255.")
	}
	colors := make([]voxelize.Color, len(g.positions))
	for i, c := range g.colors {
		if c[0] >= 0 {
			colors[i] = voxelize.NewColor(convertColor(float64(c[0]), float64(c[1]), float64(c[2]), fullScale))
		}
	}
	return colors
}

// convertColor clamps sRGB channels that run from 0 to fullScale.
func convertColor(red, green, blue, fullScale float64) voxel.RGB {
	convertChannel := func(value float64) uint8 { return uint8(math.Round(min(max(value/fullScale, 0), 1) * math.MaxUint8)) }
	return voxel.RGB{R: convertChannel(red), G: convertChannel(green), B: convertChannel(blue)}
}
