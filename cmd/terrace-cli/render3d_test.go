package main

import (
	"image"
	"image/color"
	"image/png"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
)

func TestShapeCopyAndModelExportRunInSequence(t *testing.T) {
	newFlatFixture(t, "2.4").runScript(`
		shape W box --area 2,2,6,6 --heights 65,68 --block bricks --hollow => 82 blocks
		shape W sphere --area 0,0,8,8 --heights 61,69 --block air => protect
		count W --area 0,0,8,8 => 82 bricks
		restore W
		shape W pyramid --area 20,20,28,28 --heights 254,258 --block planks => outside this world's heights
		count W --heights 254,255 => 130 planks
		copy W --area 0,0,8,8 --heights 60,70 --only builds --cut --at 10,63,0 => Laid 75 blocks
		count W --area 0,0,8,8 --heights 64,70 => 81 grass
		count W --area 12,2,16,6 --heights 65,71 => 82 bricks => 75 cobblestone
		copy W --area 12,2,16,6 --heights 68,71 --at 0,65,10 --copies 3 --step 6,0,0
		count W --area 0,10,16,14 => 246 bricks
		export W --area 0,0,31,15 --out D/model.glb => Exported a model => below height 59
		fail export W --format glb --area 0,0,31,15 --out D/model.glb => exists
		fail export W --format glb --area 0,0,31,15 --heights 100,110 --out D/air.glb => no blocks
		fail render W --view 3d --camera 0,70,0 --look 5,64,5 --textures D/none.scbtex --out D/a.png => none.scbtex
	`)
}

func Test3DCommandsRejectInvalidFlags(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	for line, expected := range map[string]string{
		"render --out a.png --camera 1,2,3":                                   "only to --view 3d",
		"render --out a.png --view 3d --camera 1,2,3":                         "--look",
		"render --out a.png --view 3d --camera 1,2,3 --look 1,2,3":            "different",
		"render --out a.png --view 3d --camera 1,2,3 --look 0,0,0 --size 0x9": "cannot be made",
		"room --area 2,2,3,9 --heights 50,55 --block bricks":                  "at least 3",
		"fill --area 0,0,1,1 --heights 70,70 --block planks=70,glas=30":       "did you mean glass",
		"shape ball --area 0,0,1,1 --heights 1,2 --block dirt":                "sphere",
		"shape box --area 0,0,5000,1 --heights 1,2 --block dirt":              "too large",
		"copy --area 0,0,1,1 --at 5,65,5 --copies 2":                          "--step",
		"export --format world --heights 1,2 --out a":                         "glb",
	} {
		if _, stderr := runCLI(t, exitUsage, slices.Insert(strings.Fields(line), 1, s.path)...); !strings.Contains(stderr, expected) {
			t.Errorf("%s: stderr = %q, expected it to contain %q", line, stderr, expected)
		}
	}
}

func TestRender3DOrientsCameraCorrectly(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.runScript("shape W box --area 18,4,22,8 --heights 65,70 --block planks:23") // data 23 is blue paint; the box is to the right of a camera that faces north
	outPath := filepath.Join(t.TempDir(), "view.png")
	runCLI(t, exitSuccess, "render", s.path, "--view", "3d", "--camera", "12,67,20", "--look", "12,67,0", "--size", "200x100", "--out", outPath)
	img, err := png.Decode(strings.NewReader(readFile(t, outPath)))
	worldtest.Must(t, err)
	getPixel := func(x, y int) color.RGBA { return color.RGBAModel.Convert(img.At(x, y)).(color.RGBA) }
	skyColor, grassColor, boxColor, backgroundColor := getPixel(100, 3), getPixel(100, 95), getPixel(160, 45), getPixel(40, 45)
	if img.Bounds().Size() != image.Pt(200, 100) || skyColor.B < 220 || grassColor.G < grassColor.B+40 || boxColor.R > 60 || boxColor.B < boxColor.R+30 || backgroundColor.R < 150 {
		t.Errorf("the sky is %v, the grass %v, the box %v and its mirror image %v", skyColor, grassColor, boxColor, backgroundColor)
	}
}
