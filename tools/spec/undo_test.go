package spec

import (
	"flag"
	"image"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

func TestMain(m *testing.M) {
	// Default to a fixed seed and few checks. Command-line flags override these values.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "30", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func drawColumn(t *rapid.T) voxel.ColumnPos {
	return voxel.ColumnPos{X: rapid.IntRange(-40, 40).Draw(t, "x"), Z: rapid.IntRange(-40, 40).Draw(t, "z")}
}

// drawValue sets param to a random value that the GUI allows.
func drawValue(t *rapid.T, param Param, inv Invocation) {
	key := param.Metadata().Key
	minY, maxY := tools.GroundHeightRange(inv.World)
	heightGenerator := rapid.OneOf(rapid.IntRange(58, 80), rapid.IntRange(minY, maxY))
	switch p := param.(type) {
	case Number:
		value := rapid.IntRange(p.Limits(inv.World))
		if p.RangeFunc != nil {
			minValue, _ := p.Limits(inv.World)
			value = rapid.Map(heightGenerator, func(y int) int { return max(y, minValue) })
		}
		p.Set(inv.Values, value.Draw(t, key))
	case Switch:
		p.Set(inv.Values, rapid.Bool().Draw(t, key))
	case Choice:
		isAvailable := func(i int) bool {
			return p.Options[i].IsAvailable == nil || p.Options[i].IsAvailable(inv.World.Catalogue().Version())
		}
		inv.Values[key] = rapid.IntRange(0, len(p.Options)-1).Filter(isAvailable).Draw(t, key)
	case Block:
		isAllowed := func(id voxel.ID) bool { return p.Filter == nil || p.Filter(inv.World.Catalogue().Block(id)) }
		ids := []voxel.ID{voxel.Sand, voxel.Granite, voxel.Planks, voxel.Chest, voxel.Grass}
		p.Set(inv.Values, voxel.NewMix(rapid.SampledFrom(ids).Filter(isAllowed).Draw(t, key).Cell()))
	case Pair:
		firstHeight := heightGenerator.Draw(t, key)
		p.Set(inv.Values, firstHeight, min(firstHeight+rapid.IntRange(0, 3).Draw(t, "layers"), maxY))
		if p.Syntax == From.Syntax {
			column := drawColumn(t)
			p.Set(inv.Values, column.X, column.Z)
		}
	}
}

// editFunc applies one random edit.
type editFunc func(*rapid.T, *world.World) error

// listEdits returns an editFunc for each action of each tool, and for the edits that belong to no tool.
func listEdits(w *world.World) []editFunc {
	edits := []editFunc{importImage, generateChunks, resetChunks, pasteCottage}
	for _, tool := range All() {
		if tool.NeedsExactTerrain && !w.Prediction().IsExact {
			continue
		}
		for _, action := range tool.Actions {
			edits = append(edits, func(t *rapid.T, w *world.World) error {
				inv := Invocation{Values: Values{}, World: w, Inverted: rapid.Bool().Draw(t, "opposite")}
				for _, param := range tool.Params() {
					drawValue(t, param, inv)
				}
				startPos := drawColumn(t)
				inv.ControlPoints = []voxel.ColumnPos{startPos, startPos.Add(30, rapid.IntRange(-30, 30).Draw(t, "bend"))}
				op, err := action.Build(inv)
				if err != nil {
					return err
				}
				if !inv.Inverted && tools.SupportsBlend(op) == action.HardEdged {
					t.Errorf("%s: HardEdged does not agree with the operation", tool.ID)
				}
				if tool.PlanInput != 0 {
					selection, _ := tools.SelectArea(voxel.NewArea(drawColumn(t), drawColumn(t)))
					_, err := tools.Apply(t.Context(), w, op, selection, tools.Options{})
					return err
				}
				return applyOrBrush(t, w, op)
			})
		}
	}
	return edits
}

func importImage(t *rapid.T, w *world.World) error {
	img := image.NewGray(image.Rect(0, 0, 2, 2))
	copy(img.Pix, rapid.SliceOfN(rapid.ByteRange(50, 100), 4, 4).Draw(t, "greys"))
	quantity := tools.Quantity(rapid.IntRange(0, 2).Draw(t, "quantity"))
	area := voxel.Area{Width: 1, Depth: 1}.Expand(20)
	return applyOrBrush(t, w, tools.ImportMap{Quantity: quantity, Image: img, Area: area, Values: quantity.FullRange()})
}

func generateChunks(t *rapid.T, w *world.World) error {
	return applyOrBrush(t, w, tools.Generate{OmitVegetation: rapid.Bool().Draw(t, "bare")})
}

func resetChunks(t *rapid.T, w *world.World) error {
	selection, _ := tools.SelectArea(voxel.NewArea(drawColumn(t), drawColumn(t)))
	_, err := tools.Reset(t.Context(), w, selection.Chunks(), nil)
	return err
}

func pasteCottage(t *rapid.T, w *world.World) error {
	cottageSelection, _ := tools.SelectArea(voxel.Area{Min: voxel.ColumnPos{X: 3, Z: 3}, Width: 11, Depth: 9})
	clip, err := tools.Copy(t.Context(), w, cottageSelection, tools.Range{Low: 60, High: 90}, nil)
	if err != nil {
		return err
	}
	op := tools.Paste{Clip: clip.Rotate(), Position: drawColumn(t).At(rapid.IntRange(50, 120).Draw(t, "height"))}
	op.TerrainOptions.ClearBuilds = rapid.Bool().Draw(t, "clear builds")
	_, err = op.Apply(t.Context(), w, tools.Options{})
	return err
}

func applyOrBrush(t *rapid.T, w *world.World, op tools.Operation) error {
	if rapid.Bool().Draw(t, "on a selection") {
		selection, _ := tools.SelectArea(voxel.NewArea(drawColumn(t), drawColumn(t)))
		_, err := tools.Apply(t.Context(), w, op, selection, tools.Options{Blend: rapid.IntRange(0, 5).Draw(t, "blend")})
		return err
	}
	stroke, err := tools.NewStroke(t.Context(), w, op, tools.Brush{
		Radius: rapid.IntRange(1, 14).Draw(t, "radius"), Shape: tools.Shape(rapid.IntRange(0, 1).Draw(t, "shape")),
		Strength: rapid.Float64Range(0.2, 1).Draw(t, "strength"), Softness: rapid.Float64Range(0, 1).Draw(t, "softness"),
	}, tools.Options{})
	if err != nil {
		return err
	}
	for range rapid.IntRange(1, 3).Draw(t, "moves") {
		stroke.MoveTo(drawColumn(t))
		if rapid.Bool().Draw(t, "held") {
			stroke.Repeat()
		}
	}
	_, err = stroke.End()
	return err
}

func readFiles(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	worldtest.Must(t, filepath.WalkDir(dir, func(path string, entry os.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		files[path[len(dir):]] = string(data)
		return err
	}))
	return files
}

// checkUndoRedo undoes every step, and compares the world's digest with digests after each undo and redo.
func checkUndoRedo(t *testing.T, rt *rapid.T, w *world.World, digests []string) {
	for i := len(digests) - 2; i >= 0; i-- {
		w.Undo()
		w.Redo()
		digestAfterRedo := worldtest.ComputeDigest(t, w)
		w.Undo()
		if digestAfterRedo != digests[i+1] || worldtest.ComputeDigest(t, w) != digests[i] {
			rt.Errorf("undoing or redoing step %d produced a different digest", i+1)
		}
	}
	if w.IsModified() {
		rt.Error("the world still counts as modified")
	}
}

// newWorldFactories returns constructors of a synthetic island for each of versions, and of a generated world.
func newWorldFactories(versions ...voxel.Version) map[string]func(*testing.T) *world.World {
	factories := map[string]func(*testing.T) *world.World{"seeded": func(t *testing.T) *world.World {
		worldtest.SetTempHome(t)
		area := voxel.Area{Width: 1, Depth: 1}.Expand(30)
		w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{Name: "Seeded", Version: voxel.Version24, Seed: 3, Area: area}, nil)
		worldtest.Must(t, err)
		t.Cleanup(func() { worldtest.Must(t, w.Close()) })
		return w
	}}
	for _, version := range versions {
		factories[version.String()] = func(t *testing.T) *world.World { return worldtest.NewIsland(t, version, 2) }
	}
	return factories
}

func TestUndoRestoresWorldAfterRandomEdits(t *testing.T) {
	for name, openWorld := range newWorldFactories(worldtest.Versions...) {
		t.Run(name, func(t *testing.T) {
			w := openWorld(t)
			originalDigest, files := worldtest.ComputeDigest(t, w), readFiles(t, w.Path())
			stepCount, editIndex, edits := 0, 0, listEdits(w)
			rapid.Check(t, func(rt *rapid.T) {
				digests := []string{originalDigest}
				for range rapid.IntRange(1, 4).Draw(rt, "edits") {
					editIndex++ // round-robin, so that a short run covers every edit
					if err := edits[editIndex%len(edits)](rt, w); err != nil {
						rt.Error(err)
					}
					if _, appliedStepCount := w.History(); appliedStepCount == len(digests) {
						digests = append(digests, worldtest.ComputeDigest(t, w))
					}
				}
				stepCount += len(digests) - 1
				if result, err := world.Check(t.Context(), w, nil); err != nil || len(result.Problems) > 0 {
					rt.Errorf("the edits left problems: %v, %v", result.Problems, err)
				}
				checkUndoRedo(t, rt, w, digests)
			})
			copyPath := filepath.Join(t.TempDir(), "copy")
			_, err := w.SaveAs(t.Context(), copyPath, false, nil)
			worldtest.Must(t, err)
			if !reflect.DeepEqual(readFiles(t, copyPath), files) {
				t.Errorf("after %d steps and their undos the saved files differ", stepCount)
			}
			if !testing.Short() && (stepCount < 20 || editIndex < 2*len(edits)) { // -short runs a fifth of the cases
				t.Errorf("insufficient coverage: %d steps from %d edits", stepCount, editIndex)
			}
		})
	}
}
