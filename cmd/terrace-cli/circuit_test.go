package main

import (
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
)

func TestCircuitReportsLEDsAfterInputs(t *testing.T) {
	path := newFlatFixture(t, "2.4").path
	w := worldtest.Open(t, path, false)
	pos := voxel.BlockPos{Y: worldtest.GetGroundY(t, w, voxel.ColumnPos{}) + 1}
	tx := w.Begin("Circuit")
	for x, id := range []voxel.ID{voxel.Button, voxel.FourLED, voxel.Photodiode, voxel.OneLED} {
		tx.SetCell(pos.Add(x, 0, 0), voxel.NewCell(id, uint32(voxel.Up)))
	}
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	_, err = w.Save(t.Context(), nil)
	worldtest.Must(t, err)
	worldtest.Must(t, w.Close())

	output, _ := runCLI(t, 0, "circuit", path, "--steps", "12", "--press", pos.String(), "--sensor", pos.Add(2, 0, 0).String()+",9")
	probe, led := "the LED at "+pos.Add(1, 0, 0).String(), "the LED at "+pos.Add(3, 0, 0).String()
	expected := "step 2: " + probe + " has level 15\nstep 2: " + led + " has level 9\nstep 12: " + probe + " has level 9\nRan 12 steps."
	if !strings.Contains(output, expected) {
		t.Errorf("the output is %q, expected %q in it", output, expected)
	}
	output, _ = runCLI(t, 0, "circuit", path, "--steps", "5", "--area", "0,0,1,1", "--json")
	if compact := strings.Join(strings.Fields(output), ""); !strings.HasPrefix(compact, `{"leds":[{"step":0,"x":1,`) || !strings.HasSuffix(compact, `"z":0,"level":0}],"otherLeds":[],"notes":[]}`) {
		t.Errorf("the JSON is %s", compact)
	}
	if _, stderr := runCLI(t, 1, "circuit", path, "--steps", "5", "--press", "9,9,9"); !strings.Contains(stderr, "no switch or button at 9,9,9") {
		t.Errorf("pressing stone gives %q", stderr)
	}
}
