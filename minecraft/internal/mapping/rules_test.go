package mapping

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
	"terrace/voxel/rle"
)

var defaultSource = Source{Catalog: voxel.NewCatalogue(voxel.Version24), Palette: voxel.DefaultPalette()}

func writeMappingFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.txt")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func loadMapper(path string, target *gamedata.Registry) (*BlockMapper, error) {
	rules, err := Load(path)
	if err != nil {
		return nil, err
	}
	blocks, err := NewBlockMapper(rules, target, defaultSource)
	if err != nil {
		return nil, err
	}
	_, err = NewItemMapper(rules, blocks, defaultSource)
	return blocks, err
}

func TestLoadOverridesBuiltInRulesInEveryTextEncoding(t *testing.T) {
	const text = "# é\ndirt - minecraft:mud\ngranite bits1-4=2 tuff stone:5 # pink\nunknown_300 - sponge sponge\n{dyed_cube} - {dye}_wool\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	utf16BigEndian, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
	cells := voxel.Column{voxel.Dirt.Cell(), voxel.NewCell(voxel.Granite, 5), voxel.Granite.Cell(), voxel.NewCell(300, 7), voxel.NewCell(voxel.Planks, 1)}
	for _, variant := range []string{
		text, "\ufeff" + text, utf16, utf16BigEndian, text + "\x1a", strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"),
		strings.ReplaceAll(text, " ", "\t"), strings.ReplaceAll(text, " ", "\u00a0"), strings.ReplaceAll(text, "é", "\xe9"),
	} {
		for version, expected := range map[string]string{"26.1": "mud tuff stone sponge white_wool", "1.12.2": "dirt:0 stone:5 stone:0 sponge:0 concrete:0"} {
			blocks, err := loadMapper(writeMappingFile(t, variant), loadRegistry(t, version))
			if err != nil {
				t.Fatalf("%q: %v", variant, err)
			}
			for y, expected := range strings.Fields(expected) {
				if actual := blocks.MapCell(&Cursor{Column: rle.Pack(&cells), Y: y}); blocks.registry.Format(actual.State) != expected || actual.Loss == LossUnknownBlock {
					t.Errorf("%q in %s: cell %d is %s, expected %s", variant, version, y, blocks.registry.Format(actual.State), expected)
				}
			}
		}
	}
}

func TestLoadReportsErrorsWithLineNumbers(t *testing.T) {
	for row, expected := range map[string]string{
		"dirt dirt":                      "three or four columns",
		"mud - dirt dirt":                `no Survivalcraft block "mud"`,
		"dirt wet dirt dirt":             `"wet" is not a condition`,
		"dirt above=mud dirt dirt":       `no Survivalcraft block "mud"`,
		"dirt bits0-1=4 dirt dirt":       "a number that fits",
		"dirt bits18=1 dirt dirt":        "from 0 to 17",
		"dirt bits0=1,bits0=0 dirt dirt": "each once",
		"sand - dirt dirt":               "move it above line 2",
		"dirt - dirty dirt":              `no block "dirty" in Minecraft 26.1`,
		"dirt - oak_log[axis={front}]":   "one of x, y, z",
		"dirt - {mud}":                   `no placeholder "{mud}"`,
		"dirt - {dye":                    "closing brace",
		"dirt - fitted":                  "only furniture",
		"{axis} - sideways":              "one of x, y, z",
		"{axis} - {axis}":                "cyclic",
		"{axis} hue x":                   "invalid selector",
		"{axis} bits0-17 x":              "span 18 data bits; the maximum is 10",
		"item:mud - stick":               `no Survivalcraft item "mud"`,
		"item:stick - twig":              `no item "twig"`,
	} {
		path := writeMappingFile(t, "# a comment\nsand - stone stone\n"+row)
		if _, err := loadMapper(path, loadRegistry(t, "26.1")); err == nil || !strings.HasPrefix(err.Error(), path+":3: ") || !strings.Contains(err.Error(), expected) {
			t.Errorf("%s: actual %v, expected line 3 and %q", row, err, expected)
		}
	}
	if _, err := Load(writeMappingFile(t, "mud - dirt\n\nsnot - dirt")); err == nil || !strings.Contains(err.Error(), ":1: ") || !strings.Contains(err.Error(), ":3: ") {
		t.Errorf("two invalid rows: actual %v, expected errors for lines 1 and 3", err)
	}
}

func TestLoadAcceptsBuiltInText(t *testing.T) {
	for _, version := range gamedata.ReleaseNames() {
		if _, err := loadMapper(writeMappingFile(t, BuiltInText), loadRegistry(t, version)); err != nil {
			t.Error(err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("{a} bits0-1 x|y|z 0|4\n{b} dye {a} 1\ndirt above=snow,bits3=1 ~oak_log[axis={b}] log:1+{a}\nitem:stick - stick")
	f.Add("furniture - fitted fitted\nsand upper,painted cactus\n{c} rank oak_fence|brick_wall\ndirt east=sand {c}")
	registry, err := gamedata.Load(gamedata.FileRelease)
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string) {
		rules, err := Parse("f", decodeText([]byte(text))+"\nunknown - stone")
		var blocks *BlockMapper
		if err == nil {
			blocks, err = NewBlockMapper(rules, registry, defaultSource)
		}
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") {
				t.Fatalf("error %q has no line number", err)
			}
			return
		}
		column := voxel.Column{voxel.Sand.Cell(), voxel.NewCell(voxel.Dirt, 9), voxel.NewCell(voxel.Sand, 1<<18-1), voxel.Furniture.Cell(), voxel.Snow.Cell()}
		var mappedColumn MappedColumn
		blocks.MapColumn(Cursor{Column: rle.Pack(&column)}, &mappedColumn, new(Stats))
		for _, run := range mappedColumn.Runs() {
			if registry.Format(run.State) == "" {
				t.Fatalf("state %d does not exist", run.State)
			}
		}
	})
}
