// Package ui provides the components shared by the panels and dialogs: translation, layouts, input widgets, modal
// dialogs, the file browser and the theme.
package ui

import (
	"context"

	"fyne.io/fyne/v2"

	"terrace/internal/message"
	"terrace/render/scene"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
)

// Host is the interface from widgets and dialogs to the window. It holds the dialog stack, and must be used only
// on the UI thread.
type Host struct {
	Canvas fyne.Canvas
	Runner *workspace.Runner
	// LastDirectory points to the setting that stores the directory of the file browser's last selection.
	LastDirectory *string
	// DirectoriesByKind is like LastDirectory for each kind of file browser. The map must not be nil.
	DirectoriesByKind *map[FileKind]string
	// Notify shows a message in the status bar. Its arguments must already be translated.
	Notify func(headline string, notes ...string)
	// GetOpenWorldPath returns the path of the open world, or "" if there is none.
	GetOpenWorldPath func() string
	// BlockIcons returns the block icons of the open world.
	BlockIcons func() *scene.IconCache
	// SetPanKeyDown reports the state of the key that pans the map (Space) to the window.
	SetPanKeyDown func(isDown bool)
	// OnDialogShown is called when a dialog opens. From then on the dialog, not the window, receives key releases.
	OnDialogShown func()
	// OnTextFocusChanged receives the text box that has the focus, or nil.
	OnTextFocusChanged func(focused TextInput)
	// SetInputMethodEnabled attaches or detaches the system's input method editor.
	SetInputMethodEnabled func(enabled bool)
	// TypingGuard is activated by Enter in a dialog's text field.
	TypingGuard TypingGuard

	// recentBlocks is ordered from least to most recently selected.
	recentBlocks []voxel.ID
	dialogs      []*Modal
	progress     progressDialog
}

// IsInputBlocked reports whether a dialog is open or a task is running. Callers must check it before starting an
// action, because Fyne fires menu shortcuts even under a modal dialog.
func (h *Host) IsInputBlocked() bool { return len(h.dialogs) > 0 || h.Runner.CurrentTask() != nil }

// TopDialog returns the topmost dialog, which receives key events, or nil.
func (h *Host) TopDialog() *Modal {
	if len(h.dialogs) == 0 {
		return nil
	}
	return h.dialogs[len(h.dialogs)-1]
}

// IsMenuOpen reports whether the top overlay is a pop-up menu rather than a dialog.
func (h *Host) IsMenuOpen() bool {
	overlay, dialog := h.Canvas.Overlays().Top(), h.TopDialog()
	return overlay != nil && (dialog == nil || overlay != dialog.popup)
}

// RunTask is [workspace.RunTask] with an already translated title.
func RunTask[T any](h *Host, title string, work func(context.Context, world.Progress) (T, error), onSuccess func(T), onError func(error)) {
	workspace.RunTask(h.Runner, message.New("%s", title), work, onSuccess, onError)
}
