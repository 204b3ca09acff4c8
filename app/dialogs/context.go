// Package dialogs implements the modal dialogs of the editor. Each Show function returns immediately, and must be
// called on the UI thread.
package dialogs

import (
	"terrace/app/ui"
	"terrace/voxel"
	"terrace/workspace"
)

// Context holds the dependencies of the dialogs that operate on the open world.
type Context struct {
	*ui.Host
	Session *workspace.Workspace
	Camera  Camera
}

// Camera reads and changes the visible part of the world, on the map and in the 3D view.
type Camera interface {
	Center() voxel.ColumnPos
	Area() voxel.Area
	GoTo(voxel.ColumnPos)
	// StandAt is like GoTo, but in 3D it places the camera at the eye height of a player at that position.
	StandAt(voxel.BlockPos)
	Fit(voxel.Area)
}

// Scopes: the parts of the world that a dialog can operate on.
const (
	scopeSaved     = "saved"
	scopeSelection = "selection"
	scopeView      = "view"
)

// newScopeDropDown returns a drop-down bound to *scope. It lists the selection and the saved terrain, unless they
// are empty, and the visible area.
func newScopeDropDown(c Context, scope *string, onChanged func()) *ui.DropDown {
	var scopes []ui.Option[string]
	if bounds := c.Session.Selection.Bounds(); !bounds.Empty() {
		scopes = append(scopes, ui.NewOption(scopeSelection, ui.Trf("Selection: %d × %d blocks", bounds.Width, bounds.Depth)))
	}
	if len(c.Session.World.Chunks()) > 0 {
		scopes = append(scopes, ui.NewOption(scopeSaved, ui.Tr("All saved land")))
	}
	return ui.NewDropDown(scope, onChanged, append(scopes, ui.NewOption(scopeView, ui.Tr("The land in view")))...)
}

func getScopeArea(c Context, scope string) voxel.Area {
	switch scope {
	case scopeSelection:
		return c.Session.Selection.Bounds()
	case scopeSaved:
		return voxel.ComputeBounds(c.Session.World.Chunks())
	}
	return c.Camera.Area()
}
