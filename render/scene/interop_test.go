//go:build interop

package scene

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

func TestInteropExportPassesKhronosValidator(t *testing.T) {
	for _, name := range []string{
		"worlds/lancelot.scworld", "worlds/punemiau.scworld", "worlds/woodford.scworld", "worlds/scnet-xml", "worlds/scworld-rs-xml-only", "worlds/world4-empty",
		"played/animals24", "played/game23.scworld", "played/game24", "played/rewritten24", "played/riding24",
	} {
		t.Run(name, func(t *testing.T) {
			worldtest.SetTempHome(t)
			w := worldtest.Open(t, samples.GetPath(t, name), true)
			var spawnPos voxel.ColumnPos
			if startPos := w.Info().StartPosition(); startPos != nil {
				spawnPos = startPos.Column()
			}
			selection, err := tools.SelectArea(spawnPos.Area().Expand(30))
			worldtest.Must(t, err)
			export, err := NewExport(t.Context(), w.PredictedView(), selection, nil)
			worldtest.Must(t, err)
			atlas, _ := LoadWorldAtlas(w)
			var data bytes.Buffer
			worldtest.Must(t, export.Write(&data, `a "name" <with> marks`, atlas))
			runValidator(t, data.Bytes(), export.FaceCount())
		})
	}
}

func runValidator(t *testing.T, data []byte, faceCount int) {
	path := filepath.Join(t.TempDir(), "model.glb")
	worldtest.Must(t, os.WriteFile(path, data, 0o666))
	output, err := exec.Command("node", filepath.Join(samples.FindModuleRoot(t), "interop", "check-glb.js"), path).Output()
	worldtest.Must(t, err)
	var report struct {
		Issues struct{ NumErrors, NumWarnings int }
		Info   struct {
			TotalTriangleCount int
			HasTextures        bool
		}
	}
	worldtest.Must(t, json.Unmarshal(output, &report))
	if report.Issues.NumErrors+report.Issues.NumWarnings > 0 || report.Info.TotalTriangleCount != 2*faceCount || !report.Info.HasTextures {
		t.Errorf("expected %d faces and no issues; the validator reports %.2000s", faceCount, output)
	}
}
