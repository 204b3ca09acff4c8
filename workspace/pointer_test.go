package workspace

import (
	"os"
	"path/filepath"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
)

func TestReadErrorUnderPointerIsReportedWithItsCause(t *testing.T) {
	f, path := newFixture(t, tools.FlatTerrain), filepath.Join(t.TempDir(), "World")
	_, err := f.World.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	worldtest.Must(t, os.Truncate(filepath.Join(path, "Regions", "Region 0,0.dat"), 10))
	for name, action := range map[string]func(){
		"tool picker":  func() { f.Tools.Pick(findTool("flatten"), newMapPointer(5, 5)) },
		"block picker": func() { f.Build.Pick(newMapPointer(5, 5)) },
		"flatten":      func() { f.applyStroke("flatten", newMapPointer(5, 5)) },
	} {
		t.Run(name, func(t *testing.T) {
			f.t, f.notification = t, Notification{}
			action()
			f.waitForIdle()
			f.expectNotification("the land at 5,5 cannot be read")
		})
	}
	f.t = t
}
