package app

import (
	"context"
	"reflect"

	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// appearance holds the parts of the project file that decide how blocks look.
type appearance struct {
	palette    voxel.Palette
	paintNames gamestate.PaintNames
	designs    map[int]voxel.Design
	// revision increases with each change of another field.
	revision int
}

// readAppearance returns the appearance of state, or previous if that is equal.
func readAppearance(state *gamestate.Snapshot, previous appearance) appearance {
	current := appearance{state.Palette(), state.GetPaintNames(), state.Document.Designs(), previous.revision}
	if reflect.DeepEqual(current, previous) {
		return previous
	}
	current.revision++
	return current
}

// appearanceWatcher reads the appearance of each new project file on another goroutine.
type appearanceWatcher struct {
	loadedAppearance backgroundValue[*project.Document, appearance]
	// appliedRevision is that of the appearance which the views show.
	appliedRevision int
}

// syncAppearance starts reading the palette and the designs if the project file has changed, and updates the views and the
// icons once either is different.
func (e *editor) syncAppearance() {
	watcher, state := &e.appearanceWatcher, e.session.World.GameState()
	previous := watcher.loadedAppearance.value
	receiver := valueReceiver{e.session.Runner, func() {
		if current := watcher.loadedAppearance.value; e.window.editor == e && current.revision != watcher.appliedRevision {
			watcher.appliedRevision = current.revision
			e.applyAppearance(current)
		}
	}}
	watcher.loadedAppearance.getValue(receiver, state.Document, func(context.Context) appearance {
		return readAppearance(state, previous)
	})
}

func (e *editor) applyAppearance(current appearance) {
	e.mapScene.textures.designs, e.mapScene.textures.icons = current.designs, nil
	e.mapScene.clipImage.key, e.scene3D.clipModel.key = nil, nil
	e.views.mapView.Tiles().SyncPalette()
	e.session.UpdateFurnitureCells(current.designs)
	e.options.SyncValues()
	e.window.refresh()
}
