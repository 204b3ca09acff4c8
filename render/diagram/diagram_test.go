package diagram

import (
	"image"
	"testing"

	"terrace/analysis/circuit"
	"terrace/render/geom"
	"terrace/voxel"
	"terrace/voxel/electric"
)

// newTestDiagram returns a battery of level 10 at the origin, a wire with paint 3, an LED, and a NOT gate apart.
func newTestDiagram() *Diagram {
	level, _ := electric.FindLevelSetting(voxel.Battery, voxel.Version24)
	wire, _ := voxel.CanonicalCatalogue().ApplyPaint(voxel.NewCell(voxel.Wire, 1<<voxel.Up), 3)
	return &Diagram{Palette: voxel.DefaultPalette(), MaxY: voxel.MaxHeight, Circuit: circuit.New(circuit.Layout{Cells: map[voxel.BlockPos]voxel.Cell{
		{}: level.Set(voxel.Battery.Cell(), 10), {X: 1}: wire, {X: 2}: voxel.NewCell(voxel.OneLED, uint32(voxel.Up)),
		{X: 4}: electric.MountChip(voxel.NotGate.Cell(), electric.Mounting{Face: voxel.Up}),
	}})}
}

func expectColor(t *testing.T, d *Diagram, camera Camera, p geom.Vec, expected voxel.RGB) {
	t.Helper()
	img := image.NewRGBA(image.Rect(0, 0, 300, 300))
	d.Draw(img, camera)
	position, _ := camera.project(p)
	if c := img.RGBAAt(int(position.x), int(position.y)); (voxel.RGB{R: c.R, G: c.G, B: c.B}) != expected {
		t.Errorf("the pixel at %v is %v, expected %v", p, c, expected)
	}
}

func TestMapShowsPaintSelectionAndOpenInput(t *testing.T) {
	d, camera := newTestDiagram(), MapCamera{Scale: 48}
	expectColor(t, d, camera, geom.Vec{1.3, 0, 0.5}, d.Palette[3])
	expectColor(t, d, camera, geom.Vec{4.5, 0, 0.92}, openInputColor)
	d.Selection.NetIndices = []int{0}
	expectColor(t, d, camera, geom.Vec{1.3, 0, 0.6}, selectedColor)
}

func TestLEDIsLitOnlyFromTheFront(t *testing.T) {
	d, center := newTestDiagram(), geom.Vec{2.5, 0.06, 0.5}
	d.Simulator = circuit.NewSimulator(d.Circuit, circuit.Options{})
	for range 3 {
		d.Simulator.Step()
	}
	for eyeY, expected := range map[float64]voxel.RGB{5: electric.LEDColors[2], -5: {}} {
		expectColor(t, d, &PerspectiveCamera{geom.LookAt(geom.Vec{2.5, eyeY, 3}, center).Projection(300, 300), 100}, center, expected)
	}
}

func TestPickFindsTheNearestTargetBelowTheCut(t *testing.T) {
	d, ray := newTestDiagram(), geom.Ray{Origin: geom.Vec{1.6, 9, 0.4}, Direction: geom.Vec{0, -1, 0}}
	if target, _ := d.Pick(ray); target != (Target{voxel.BlockPos{X: 1}, voxel.Up}) {
		t.Errorf("the target is %v, expected the wire", target)
	}
	d.MaxY = -1
	if target, isFound := d.Pick(ray); isFound {
		t.Errorf("the hidden %v was picked", target)
	}
}
