package app

import (
	"errors"
	"slices"
	"testing"

	"terrace/app/internal/uitest"
	"terrace/dev/worldtest"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/workspace"
)

func TestMarkersAreReloadedOnlyWhenProjectChanges(t *testing.T) {
	worldtest.SetTempHome(t)
	window, w := uitest.NewWindow(t), worldtest.NewIsland(t, voxel.Version24, 1)
	session := workspace.New(workspace.ReadEnvironment(w), window.Runner, new(workspace.DefaultPreferences()), new(workspace.Clipboard))
	loadCount := 0
	loader := &markerLoader{session: session, onLoaded: func() { loadCount++ }}
	countSigns := func() int {
		loader.update()
		window.WaitUntil("the markers", func() bool { return !loader.isLoading })
		return len(slices.DeleteFunc(slices.Clone(loader.markers), func(m marker) bool { return m.target.kind != signTarget }))
	}
	signCount := countSigns()
	position := voxel.BlockPos{X: 2, Y: 120, Z: 13}
	tx := w.Begin("Block")
	tx.SetCell(position, voxel.Bricks.Cell())
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	countSigns()
	uitest.ExpectEqual(t, "load count after a terrain edit", loadCount, 1)

	position.Y++
	tx = w.Begin("Sign")
	tx.SetCell(position, voxel.WoodenPostedSign.Cell())
	_, commitErr := tx.Commit(t.Context(), nil)
	_, signErr := entities.ChangeSign(w, position, entities.SignText{{Text: "Hello"}})
	worldtest.Must(t, errors.Join(commitErr, signErr))
	uitest.ExpectEqual(t, "sign count after a project edit", countSigns(), signCount+1)
}
