package render

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/render/texture"
	"terrace/voxel"
)

// testImageSize spans more than one band. The test camera is at the origin and faces north, and one block at depth
// 10 is 10 pixels wide.
const testImageSize = 40

var (
	black = color.RGBA{A: 255}
	red   = color.RGBA{R: 255, A: 255}
	green = color.RGBA{G: 255, A: 255}
)

// newUniformAtlas returns an atlas of one texel, which leaves vertex colors unchanged.
func newUniformAtlas(alpha uint8) *texture.Atlas {
	img := image.NewNRGBA(image.Rect(0, 0, 1, 1))
	img.SetNRGBA(0, 0, color.NRGBA{R: texture.NeutralTint, G: texture.NeutralTint, B: texture.NeutralTint, A: alpha})
	return &texture.Atlas{Levels: []*image.NRGBA{img}}
}

// newSquare returns a south-facing square of 2 × 2 blocks that is centered in the view at depth.
func newSquare(group mesh.Group, c color.RGBA, depth float64) Instance {
	const size = 2 * blockmodel.UnitsPerBlock
	var quad mesh.Quad
	for i, pos := range [4][3]uint16{{0, size, 0}, {0, 0, 0}, {size, 0, 0}, {size, size, 0}} {
		quad[i] = mesh.Vertex{Pos: pos, Color: [4]uint8{c.R, c.G, c.B, c.A}, Light: 255}
	}
	return NewInstance(mesh.New(group, []mesh.Quad{quad}), geom.Vec{-1, -1, -depth})
}

func newOpaqueSquare(c color.RGBA, depth float64) Instance {
	return newSquare(mesh.Group(voxel.South), c, depth)
}

func newTestFrame(instances ...Instance) Frame {
	projection := geom.Camera{}.Projection(testImageSize, testImageSize)
	projection.FocalLength = 100
	return Frame{Projection: projection, Fog: Fog{Start: 1000, End: 2000}, Atlas: newUniformAtlas(255), Instances: instances}
}

func drawFrame(t *testing.T, frame Frame, supersampling int) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, testImageSize, testImageSize))
	new(SoftwareRenderer).Draw(t.Context(), frame, img, supersampling)
	return img
}

// checkPixel allows a rounding error of 1 in each channel.
func checkPixel(t *testing.T, img *image.RGBA, x, y int, expected color.RGBA) {
	t.Helper()
	actual := img.RGBAAt(x, y)
	absDifference := func(a, b uint8) uint8 { return max(a, b) - min(a, b) }
	if max(absDifference(actual.R, expected.R), absDifference(actual.G, expected.G), absDifference(actual.B, expected.B)) > 1 || actual.A != 255 {
		t.Fatalf("pixel %d,%d is %v, expected %v", x, y, actual, expected)
	}
}

func checkCenterPixel(t *testing.T, frame Frame, expected color.RGBA) {
	t.Helper()
	checkPixel(t, drawFrame(t, frame, 1), testImageSize/2, testImageSize/2, expected)
}

func TestDrawCoversExactlyTheProjectedRectangle(t *testing.T) {
	stretchedSquare := newOpaqueSquare(red, 10)
	stretchedSquare.Scale = geom.Vec{0.5, 1.25, 1}
	for bounds, instance := range map[image.Rectangle]Instance{
		image.Rect(10, 10, 30, 30): newOpaqueSquare(red, 10),
		image.Rect(15, 15, 25, 25): newOpaqueSquare(red, 20),
		image.Rect(10, 5, 20, 30):  stretchedSquare,
	} {
		for supersampling := 1; supersampling <= 4; supersampling++ {
			img := drawFrame(t, newTestFrame(instance), supersampling)
			for i := range testImageSize * testImageSize {
				point, expected := image.Pt(i%testImageSize, i/testImageSize), black
				if point.In(bounds) {
					expected = red
				}
				checkPixel(t, img, point.X, point.Y, expected)
			}
		}
	}
}

func TestSupersamplingAveragesPartlyCoveredPixels(t *testing.T) {
	square := newOpaqueSquare(red, 10)
	square.Origin[geom.X] += 0.05 // half a pixel
	checkPixel(t, drawFrame(t, newTestFrame(square), 2), 10, 20, color.RGBA{R: 128})
}

func TestDepthTestIsIndependentOfInstanceOrder(t *testing.T) {
	nearSquare, farSquare := newOpaqueSquare(red, 10), newOpaqueSquare(green, 11)
	checkCenterPixel(t, newTestFrame(nearSquare, farSquare), red)
	checkCenterPixel(t, newTestFrame(farSquare, nearSquare), red)
}

func TestPrependWithDepthBiasWinsAgainstCoplanarFaces(t *testing.T) {
	frame, previewInstances := newTestFrame(newOpaqueSquare(green, 10)), []Instance{newOpaqueSquare(red, 10)}
	frame.PrependWithDepthBias(previewInstances)
	slices.Reverse(frame.Instances) // reverse the order, because the first instance passes the depth test at equal depth
	if !bytes.Equal(drawFrame(t, frame, 1).Pix, drawFrame(t, newTestFrame(previewInstances...), 1).Pix) {
		t.Error("the image differs from that of the prepended instance alone")
	}
	if previewInstances[0].Origin != (geom.Vec{-1, -1, -10}) {
		t.Errorf("the caller's instance was moved to %v", previewInstances[0].Origin)
	}
}

func TestBackFacesAreCulledExceptForWater(t *testing.T) {
	for group, expected := range map[mesh.Group]color.RGBA{mesh.Group(voxel.South): black, mesh.Glass: black, mesh.Water: red} {
		square := newSquare(group, red, -10)
		square.Mesh.Quads[0] = withLight(square.Mesh.Quads[0], 0) // disables the water's reflection
		frame := newTestFrame(square)
		frame.Projection = geom.Camera{Yaw: math.Pi}.Projection(testImageSize, testImageSize)
		checkCenterPixel(t, frame, expected)
	}
}

func withLight(quad mesh.Quad, light uint8) mesh.Quad {
	for i := range quad {
		quad[i].Light = light
	}
	return quad
}

func TestGeometryBeforeNearPlaneIsClipped(t *testing.T) {
	checkCenterPixel(t, newTestFrame(newOpaqueSquare(red, geom.NearPlane/2)), black)
	checkCenterPixel(t, newTestFrame(newOpaqueSquare(red, geom.NearPlane*2)), red)
}

func TestAlphaTestDiscardsTexelsBelowThreshold(t *testing.T) {
	frame := newTestFrame(newOpaqueSquare(red, 10))
	frame.Atlas = newUniformAtlas(texture.AlphaThreshold)
	checkCenterPixel(t, frame, red)
	frame.Atlas = newUniformAtlas(texture.AlphaThreshold - 1)
	checkCenterPixel(t, frame, black)
}

func TestGlassBlendsBackToFrontAndIsOccluded(t *testing.T) {
	nearGlass := newSquare(mesh.Glass, color.RGBA{R: 255, A: 128}, 8)
	farGlass := newSquare(mesh.Glass, color.RGBA{B: 255, A: 128}, 9)
	checkCenterPixel(t, newTestFrame(nearGlass, farGlass, newOpaqueSquare(green, 10)), color.RGBA{R: 128, G: 63, B: 64})
	checkCenterPixel(t, newTestFrame(newOpaqueSquare(green, 7), nearGlass), green)
}

func TestFogBlendsGeometryIntoSky(t *testing.T) {
	blue := Color{0, 0, 1}
	for _, testCase := range []struct {
		start, end, linearAmount float32
		expected                 color.RGBA
	}{
		{11, 20, 0, red},
		{5, 15, 0, color.RGBA{R: 128, B: 128}},
		{1, 9, 0, color.RGBA{B: 255}},
		{19, 20, 0.4, color.RGBA{R: 204, B: 51}},
	} {
		frame := newTestFrame(newOpaqueSquare(red, 10))
		frame.Fog = Fog{Horizon: blue, Zenith: blue, Start: testCase.start, End: testCase.end, LinearAmount: testCase.linearAmount}
		checkCenterPixel(t, frame, testCase.expected)
	}
}

func TestSkyRangesFromHorizonToZenithColor(t *testing.T) {
	for pitch, expected := range map[float64]color.RGBA{0.5: red, -math.Pi / 2: green} {
		frame := newTestFrame()
		frame.Projection = geom.Camera{Pitch: pitch}.Projection(testImageSize, testImageSize)
		frame.Fog.Horizon, frame.Fog.Zenith = Color{1, 0, 0}, Color{0, 1, 0}
		checkCenterPixel(t, frame, expected)
	}
}

func TestOverlayAppliesOnlyToInstancesThatUseIt(t *testing.T) {
	// The square's origin is in chunk -1,-1, whose column 0 is at -16,-16.
	frame := newTestFrame(newOpaqueSquare(red, 10))
	frame.Overlay = &OverlayTexture{Image: image.NewNRGBA(image.Rect(0, 0, 8, 8)), Min: voxel.ColumnPos{X: -18, Z: -19}}
	frame.Overlay.Image.SetNRGBA(2, 3, color.NRGBA{G: 255, A: 51})
	checkCenterPixel(t, frame, red)
	frame.Instances[0].UsesOverlay = true
	checkCenterPixel(t, frame, color.RGBA{R: 204, G: 51})
}

func TestPreviewBlendMixesInPreviewColor(t *testing.T) {
	square := newOpaqueSquare(black, 10)
	square.PreviewBlend = 0.5
	checkCenterPixel(t, newTestFrame(square), color.RGBA{R: 102, G: 119, B: 128})
}

func TestDrawKeepsNoQuadsFromPreviousFrame(t *testing.T) {
	var renderer SoftwareRenderer
	img := image.NewRGBA(image.Rect(0, 0, testImageSize, testImageSize))
	multiPageInstance := newOpaqueSquare(red, 10)
	multiPageInstance.Mesh = mesh.New(mesh.Group(voxel.South), slices.Repeat(multiPageInstance.Mesh.Quads, 2*pageSize+1))
	for range 2 {
		renderer.Draw(t.Context(), newTestFrame(multiPageInstance), img, 1)
	}
	frame := newTestFrame(newOpaqueSquare(green, 20))
	renderer.Draw(t.Context(), frame, img, 1)
	if !bytes.Equal(img.Pix, drawFrame(t, frame, 1).Pix) {
		t.Error("the image differs from that of a new renderer")
	}
	if pageCount := len(renderer.pagePool.freePages); pageCount != 3 {
		t.Errorf("the pool has %d pages, expected the 3 of the largest frame", pageCount)
	}
}
