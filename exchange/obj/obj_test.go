package obj

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/text/encoding/unicode"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools/voxelize"
	"terrace/voxel"
)

const (
	squareVertices = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
	squareFace     = "f 1/1 2/2 3/3 4/4\n"
	squareModel    = "mtllib a.mtl\n" + squareVertices + "usemtl Material #1\n" + squareFace
	// blueLibrary awaits the arguments of map_Kd.
	blueLibrary = "newmtl Material #1\nKd 0 0 1\nmap_Kd "
)

// colorSymbols names the colors of expected grids.
var colorSymbols = map[voxelize.Color]string{
	0:                                    ".",
	voxelize.NewColor(voxel.RGB{R: 255}): "R",
	voxelize.NewColor(voxel.RGB{G: 255}): "G",
	voxelize.NewColor(voxel.RGB{B: 255}): "B",
	voxelize.NewColor(defaultColor):      "-",
}

// encodeTexture returns a PNG whose rows are "RG" and "B.".
func encodeTexture(t testing.TB) string {
	img := image.NewNRGBA(image.Rect(0, 0, 2, 2))
	img.Set(0, 0, color.NRGBA{R: 255, A: 255})
	img.Set(1, 0, color.NRGBA{G: 255, A: 255})
	img.Set(0, 1, color.NRGBA{B: 255, A: 255})
	var data bytes.Buffer
	worldtest.Must(t, png.Encode(&data, img))
	return data.String()
}

// fileSet maps a path, relative to the model's directory, to its content.
type fileSet map[string]string

// writeFiles returns the path of model.obj. Its directory has a parent that belongs to the test.
func writeFiles(t testing.TB, files fileSet) string {
	directory := filepath.Join(t.TempDir(), "model")
	for name, content := range files {
		path := filepath.Join(directory, name)
		worldtest.Must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		worldtest.Must(t, os.WriteFile(path, []byte(content), 0o666))
	}
	return filepath.Join(directory, "model.obj")
}

// checkModel compares the rows of a flat model, from the top, and requires expectedNote, or no note if it is empty.
func checkModel(t *testing.T, path, expectedRows, expectedNote string) {
	t.Helper()
	source, notes, err := Read(path)
	worldtest.Must(t, err)
	grid, err := source.Voxelize(t.Context(), len(strings.Fields(expectedRows)), false)
	worldtest.Must(t, err)
	rows := make([]string, grid.Height)
	for y := range rows {
		for x := range grid.Width {
			rows[y] += colorSymbols[grid.Colors[grid.GetIndex(x, grid.Height-1-y, 0)]]
		}
	}
	if actual := strings.Join(rows, " "); actual != expectedRows {
		t.Errorf("rows = %q, expected %q", actual, expectedRows)
	}
	if !strings.Contains(fmt.Sprint(notes), expectedNote) || expectedNote == "" && len(notes) > 0 {
		t.Errorf("notes = %v, expected %q", notes, expectedNote)
	}
}

func TestTextDialectsGiveSameModel(t *testing.T) {
	for name, convert := range map[string]func(string) string{
		"plain":            strings.NewReplacer().Replace,
		"CRLF":             strings.NewReplacer("\n", "\r\n").Replace,
		"CR":               strings.NewReplacer("\n", "\r").Replace,
		"no final newline": strings.TrimSpace,
		"UTF-8 BOM":        func(text string) string { return "\uFEFF" + text },
		"UTF-16": func(text string) string {
			encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
			return encoded
		},
		"tabs and comments":    strings.NewReplacer("v ", "# C:\\\n\tv\t ", "4/4", "4/4 # quad").Replace,
		"continued line":       strings.NewReplacer("2/2 ", "2/2 \\\r\n").Replace,
		"decimal comma":        strings.NewReplacer("v 1 ", "v 1,0 ").Replace,
		"negative indices":     strings.NewReplacer(squareFace, "f -4/-4/1 -3/-3/1 -2/-2/1 -1/-1/1\nv 9 9 9\n").Replace,
		"face before vertices": strings.NewReplacer(squareVertices, "", squareFace, squareFace+squareVertices).Replace,
	} {
		t.Run(name, func(t *testing.T) {
			checkModel(t, writeFiles(t, fileSet{"model.obj": convert(squareModel), "a.mtl": convert(blueLibrary + "a.png\n"), "a.png": encodeTexture(t)}), "RG B.", "")
		})
	}
}

func TestTextureReferenceIsResolved(t *testing.T) {
	for _, test := range []struct{ arguments, path, expectedRows, expectedNote string }{
		{`.\Maps\\My  Skin.PNG`, "maps/my  skin.png", "RG B.", ""},
		{`"a b.png"`, "a b.png", "RG B.", ""},
		{"ЛИЦО \u00e9.png", "лицо e\u0301.png", "RG B.", ""},
		{"-bm 0.5 -blendu off -mm 0 1 -t 0 0 0 1 a.png", "1 a.png", "RG B.", ""},
		{"-o 0.5 -s 1 1 1 a.png", "a.png", "GR .B", ""},
		{"-clamp on -o 0.5 0.5 a.png", "a.png", "GG GG", ""},
		{`C:\Users\Author\a.png`, "a.png", "RG B.", `a.png is used in place of C:\Users`},
		{"a.png", "Textures/a.png", "RG B.", "in place of a.png"},
		{"b.png", "a.png", "BB BB", "b.png is not in the model's folder"},
		{"../a.png", "../a.png", "BB BB", "../a.png is not in the model's folder"},
		{"a.mtl", "a.png", "BB BB", "not a PNG"},
	} {
		t.Run(test.arguments, func(t *testing.T) {
			path := writeFiles(t, fileSet{"model.obj": squareModel, "a.mtl": blueLibrary + test.arguments, test.path: encodeTexture(t)})
			checkModel(t, path, test.expectedRows, test.expectedNote)
		})
	}
}

func TestTextureOutsideDirectoryIsRefused(t *testing.T) {
	path := writeFiles(t, fileSet{"model.obj": squareModel, "../outside.png": encodeTexture(t)})
	directory := filepath.Dir(path)
	outsidePath := filepath.Join(directory, "..", "outside.png")
	checkReference := func(name string) {
		worldtest.Must(t, os.WriteFile(filepath.Join(directory, "a.mtl"), []byte(blueLibrary+name), 0o666))
		checkModel(t, path, "BB BB", "is not in the model's folder")
	}
	checkReference(outsidePath)
	if err := os.Symlink(outsidePath, filepath.Join(directory, "link.png")); err != nil {
		t.Skipf("symbolic links are unavailable: %v", err)
	}
	checkReference("link.png")
}

func TestOversizedTextureIsNotDecoded(t *testing.T) {
	var data bytes.Buffer
	worldtest.Must(t, bmp.Encode(&data, image.NewGray(image.Rect(0, 0, 1, 1))))
	const widthOffset, heightOffset = 18, 22
	binary.LittleEndian.PutUint32(data.Bytes()[widthOffset:], 50_000)
	binary.LittleEndian.PutUint32(data.Bytes()[heightOffset:], 50_000)
	checkModel(t, writeFiles(t, fileSet{"model.obj": squareModel, "a.mtl": blueLibrary + "a.bmp", "a.bmp": data.String()}), "BB BB", "50000 by 50000")
}

func TestColorsAndNotes(t *testing.T) {
	const redLibrary = "newmtl Material #1\nKd 1 0 0\n"
	nameLibrary := func(name string) string { return strings.Replace(squareModel, "a.mtl", name, 1) }
	colorVertices := func(rgb string) string {
		return strings.ReplaceAll("v 0 0 0 C\nv 1 0 0 C\nv 1 1 0 C\nv 0 1 0 C\nf 1 2 3 4\n", "C", rgb)
	}
	for _, test := range []struct {
		name                       string
		files                      fileSet
		expectedRows, expectedNote string
	}{
		{"two libraries", fileSet{"model.obj": nameLibrary(`a.mtl Sub\My Colors.MTL`), "a.mtl": "", "sub/my colors.mtl": redLibrary}, "R", ""},
		{"texture beside library", fileSet{"model.obj": nameLibrary("sub/a.mtl"), "sub/a.mtl": blueLibrary + "a.png", "sub/a.png": encodeTexture(t)}, "RG B.", ""},
		{"renamed library", fileSet{"model.obj": squareModel, "model.mtl": redLibrary}, "R", "model.mtl is used in place of a.mtl"},
		{"library outside", fileSet{"model.obj": nameLibrary("../a.mtl"), "../a.mtl": redLibrary}, "-", "not in the model's folder"},
		{"undefined material", fileSet{"model.obj": squareModel, "a.mtl": "newmtl other\n"}, "-", "Material #1 is not defined"},
		{"invalid color", fileSet{"model.obj": squareModel, "a.mtl": "newmtl Material #1\nKd spectral a.rfl\n"}, "-", "line 2 is not valid"},
		{"translucent", fileSet{"model.obj": squareModel, "a.mtl": redLibrary + "d 0.5\n"}, "R", "transparency"},
		{"no texture coordinates", fileSet{"model.obj": strings.ReplaceAll(squareModel, "/", "//"), "a.mtl": blueLibrary + "a.png", "a.png": encodeTexture(t)}, "B", "no position on their texture"},
		{"no materials", fileSet{"model.obj": squareVertices + squareFace}, "-", "no colours"},
		{"vertex colors", fileSet{"model.obj": colorVertices("0 1 0")}, "G", ""},
		{"vertex colors in bytes", fileSet{"model.obj": colorVertices("180 180 180")}, "-", "0 to 255"},
		{"placeholder vertex colors", fileSet{"model.obj": "mtllib a.mtl\nusemtl Material #1\n" + colorVertices("1 1 1"), "a.mtl": redLibrary}, "R", ""},
		{"lines", fileSet{"model.obj": colorVertices("0 1 0") + "l 1 2\n"}, "G", "curves are left out"},
		{"NaN", fileSet{"model.obj": colorVertices("0 1 0") + "v -1.#IND00 nan 1e999\nf 1 2 5\n"}, "G", "invalid coordinates"},
	} {
		t.Run(test.name, func(t *testing.T) { checkModel(t, writeFiles(t, test.files), test.expectedRows, test.expectedNote) })
	}
}

func TestConcavePolygonKeepsItsNotch(t *testing.T) {
	const vertices = "v 0 0 0\nv 3 0 0\nv 3 3 0\nv 2 3 0\nv 2 1 0\nv 1 1 0\nv 1 3 0\nv 0 3 0\n"
	indices := strings.Fields("1 2 3 4 5 6 7 8")
	for range 2 {
		for range indices {
			indices = append(indices[1:], indices[0])
			checkModel(t, writeFiles(t, fileSet{"model.obj": vertices + "f " + strings.Join(indices, " ")}), "-.- -.- ---", "no colours")
		}
		slices.Reverse(indices)
	}
}

func TestInvalidFileErrorNamesPathAndCause(t *testing.T) {
	var manyMaterials strings.Builder
	for i := range maxMaterialCount + 1 {
		fmt.Fprintln(&manyMaterials, "usemtl", i)
	}
	for expected, content := range map[string]string{
		"no faces":                         squareVertices,
		`line 2 is not valid: "v 1 x 3"`:   "\r\nv 1 x 3\r\n",
		`line 9 is not valid: "f 0 1 2"`:   squareVertices + "f 0 1 2",
		`line 9 is not valid: "f -5 1 2"`:  squareVertices + "f -5 1 2",
		"uses vertex 5, but the last is 4": squareVertices + "f 1 2 5",
		"no visible faces":                 squareVertices + "f 1 1 1",
		"not a Wavefront text file":        strings.Repeat("\x00", maxLineLength+1),
		"more than 4,096 materials":        manyMaterials.String(),
		"more than 4,000,000 triangles":    strings.Repeat("f"+strings.Repeat(" 1", 100_003)+"\n", 40),
	} {
		path := writeFiles(t, fileSet{"model.obj": content})
		if _, _, err := Read(path); err == nil || !strings.Contains(err.Error(), path) || !strings.Contains(err.Error(), expected) {
			t.Errorf("err = %v, expected the path and %q", err, expected)
		}
	}
}

func TestScannedSkullIsTexturedAndSolid(t *testing.T) {
	source, notes, err := Read(samples.GetPath(t, "models/skull.obj"))
	worldtest.Must(t, err)
	grid, err := source.Voxelize(t.Context(), 128, true)
	worldtest.Must(t, err)
	counts := map[voxelize.Color]int{}
	for _, c := range grid.Colors {
		counts[c]++
	}
	if len(notes) > 0 || len(counts) < 1000 || counts[0] > len(grid.Colors)*3/4 {
		t.Errorf("%d colors, %d of %d voxels empty, notes = %v; expected a textured solid", len(counts), counts[0], len(grid.Colors), notes)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(squareModel, blueLibrary+"-s 2 2 -clamp on A.PNG\nd 0.5\n")
	f.Add("v 0 0 0 1 0 0\nv 3 0 1 0 1 0\nv 3 3 0 0 0 1\nv 2 1 9e9\nv 0 3 0\nf -1//1 4 3 2 1\nl 1 2\n", "")
	path := writeFiles(f, fileSet{"a.png": encodeTexture(f)})
	f.Fuzz(func(t *testing.T, model, library string) {
		worldtest.Must(t, os.WriteFile(path, []byte(model), 0o666))
		worldtest.Must(t, os.WriteFile(filepath.Join(filepath.Dir(path), "a.mtl"), []byte(library), 0o666))
		if source, _, err := Read(path); err == nil {
			checkLongestSide(t, source)
		}
	})
}

// FuzzGeometry uses no files, so it runs many more inputs than FuzzRead.
func FuzzGeometry(f *testing.F) {
	f.Add(squareModel+"v 2 1 9e9 1 0 0\nvt -1e30 7\nf -1/-1 4/1 3/2 2/3 1/4\n", "-s 2 2 -o 1 -clamp on a.png")
	texture := voxelize.NewTexture(image.NewGray(image.Rect(0, 0, 3, 2)))
	f.Fuzz(func(t *testing.T, model, mapArguments string) {
		g, err := parseGeometry(strings.NewReader(model))
		if err != nil {
			return
		}
		mesh, err := g.buildMesh(new(noteList))
		if err != nil {
			return
		}
		m := parseTextureMap(mapArguments)
		material := voxelize.Material{Texture: texture, TexScale: m.scale, TexOffset: m.offset, IsClamped: m.isClamped}
		mesh.Materials = slices.Repeat([]voxelize.Material{material}, len(g.materialIndices))
		if source, err := voxelize.NewMeshSource(mesh); err == nil {
			checkLongestSide(t, source)
		}
	})
}

func checkLongestSide(t *testing.T, source voxelize.Source) {
	const size = 7
	if grid, err := source.Voxelize(t.Context(), size, true); err == nil && max(grid.Width, grid.Height, grid.Depth) != size {
		t.Fatalf("the grid is %dx%dx%d, expected a longest side of %d", grid.Width, grid.Height, grid.Depth, size)
	}
}
