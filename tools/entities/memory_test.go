package entities_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/world"
)

func TestReadDigitFileAcceptsCommonForms(t *testing.T) {
	for text, expected := range map[string]string{
		"1AF0":                               "1AF0",
		"\uFEFF1a f0\r\n":                    "1AF0",
		"1,a,\n\tF,0,":                       "1AF0",
		`"1","A","F","0",,`:                  "1AF0",
		"1\nA,,F":                            "digits.txt: line 2 has an empty cell",
		"1\t\t3":                             "digits.txt: line 1 has an empty cell",
		"1,\n3,4":                            "digits.txt: line 1 has an empty cell",
		"1,2\r\n,4":                          "digits.txt: line 2 has an empty cell",
		"\t1\tA\n\tF\t0\n":                   "1AF0",
		"1,10,15":                            "digits.txt: write the numbers",
		"1;A;F;0":                            "1AF0",
		"1AF0;7\n":                           "1AF0",
		"1AF0;":                              "1AF0",
		"１Ａ，Ｆ０":                              "1AF0",
		"\xff\xfe1\x00a\x00F\x000\x00\n\x00": "1AF0",
		"1A\n 0xF":                           `digits.txt: line 2, character 3: "x" is not a digit`,
		"1A\nF0 2":                           "digits.txt: line 2, character 4: too many digits",
		";7":                                 "digits.txt: the text has no digits",
		strings.Repeat(" ", 70_000) + "1":    "digits.txt is too large",
	} {
		path := filepath.Join(t.TempDir(), "digits.txt")
		worldtest.Must(t, os.WriteFile(path, []byte(text), 0o600))
		levels, err := entities.ReadDigitFile(path, 4)
		actual := entities.FormatDigits(levels)
		if err != nil {
			actual = err.Error()
		}
		if !strings.HasPrefix(actual, expected) {
			t.Errorf("ReadDigitFile(%.20q) = %q, expected %q", text, actual, expected)
		}
	}
}

func openJSONWorld(t *testing.T) *world.World {
	const projectText = `{"Version":["string","2.4"],"Subsystems":{"GameInfo":{"WorldName":["string","JSON"]}},"Entities":[]}`
	directory := samples.CopyAsDirectory(t, "circuits/latch.scworld")
	worldtest.Must(t, os.Remove(filepath.Join(directory, "Project.xml")))
	worldtest.Must(t, os.WriteFile(filepath.Join(directory, "Project.json"), []byte(projectText), 0o600))
	return worldtest.Open(t, directory, false)
}

func TestChangeMemoryIsOneUndoStepInEachProjectFormat(t *testing.T) {
	worldtest.SetTempHome(t)
	for name, openWorld := range map[string]func(*testing.T) *world.World{
		"XML":  func(t *testing.T) *world.World { return worldtest.NewIsland(t, voxel.Version24, 1) },
		"JSON": openJSONWorld,
	} {
		t.Run(name, func(t *testing.T) {
			w := openWorld(t)
			pos := w.Chunks()[0].Column(0).At(100)
			if _, err := entities.ChangeMemory(w, pos, nil); err == nil {
				t.Error("ChangeMemory accepted air")
			}
			tx := w.Begin("Place")
			tx.SetCell(pos, voxel.TruthTableCircuit.Cell())
			_, err := tx.Commit(t.Context(), nil)
			worldtest.Must(t, err)
			if _, err := entities.ChangeMemory(w, pos, make([]electric.Level, 17)); err == nil {
				t.Error("ChangeMemory accepted 17 digits for a truth table")
			}
			expectDigits := func(expected string) {
				t.Helper()
				levels, err := entities.ReadMemory(w, pos)
				if actual := entities.FormatDigits(levels); actual != expected || err != nil {
					t.Errorf("ReadMemory = %s, %v; expected %s", actual, err, expected)
				}
			}
			for _, levels := range [][]electric.Level{{1, 2, 3}, {0, 15}} {
				_, err := entities.ChangeMemory(w, pos, levels)
				worldtest.Must(t, err)
			}
			expectDigits("0F00000000000000")
			w.Undo()
			expectDigits("1230000000000000")
			w.Undo()
			expectDigits("0000000000000000")
		})
	}
}
