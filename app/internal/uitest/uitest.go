// Package uitest runs dialogs and panels on Fyne's in-memory test driver. The test's goroutine acts as the UI
// thread: callbacks from other goroutines run only during [Window.WaitUntil] and [Window.WaitForWorker].
package uitest

import (
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/voxel"
	"terrace/workspace"
)

// timeout limits each wait. It only detects hangs.
const timeout = 30 * time.Second

// Window is a test window with a [ui.Host] and a running worker.
type Window struct {
	*ui.Host
	// Directory is an empty temporary directory, in which file browsers start.
	Directory string
	// Notifications holds the headlines passed to Host.Notify, and Errors the errors of tasks without a handler.
	Notifications []string
	Errors        []error

	t          *testing.T
	fyneWindow fyne.Window
	callbacks  chan func()
}

// NewWindow returns an empty window that is closed when the test ends. It reuses the current test application,
// because creating one discards the font cache.
func NewWindow(t *testing.T) *Window {
	t.Setenv("HOME", t.TempDir())
	t.Setenv("USERPROFILE", t.TempDir())
	w := &Window{t: t, Directory: t.TempDir(), callbacks: make(chan func(), 1<<14)}
	w.fyneWindow = test.NewTempWindow(t, container.NewStack())
	w.fyneWindow.Resize(fyne.NewSize(1200, 760))
	icons := scene.NewIconCache(voxel.NewCatalogue(voxel.Version24), voxel.DefaultPalette(), texture.DefaultAtlas())
	w.Host = &ui.Host{
		Canvas:                w.fyneWindow.Canvas(),
		Runner:                workspace.NewRunner(func(callback func()) { w.callbacks <- callback }),
		LastDirectory:         new(w.Directory),
		DirectoriesByKind:     &map[ui.FileKind]string{},
		Notify:                func(headline string, _ ...string) { w.Notifications = append(w.Notifications, headline) },
		GetOpenWorldPath:      func() string { return "" },
		BlockIcons:            func() *scene.IconCache { return icons },
		SetPanKeyDown:         func(bool) {},
		OnDialogShown:         func() {},
		OnTextFocusChanged:    func(ui.TextInput) {},
		SetInputMethodEnabled: func(bool) {},
	}
	w.Canvas.SetOnTypedKey(func(event *fyne.KeyEvent) {
		if dialog := w.TopDialog(); dialog != nil {
			dialog.TypedKey(event)
		}
	})
	w.Runner.Subscribe(func(event workspace.Event) {
		if failure, ok := event.(workspace.Failure); ok {
			w.Errors = append(w.Errors, failure.Err)
		}
	})
	t.Cleanup(w.Runner.Shutdown)
	return w
}

// SetContent replaces the window's content.
func (w *Window) SetContent(content fyne.CanvasObject) {
	w.fyneWindow.SetContent(container.NewStack(content))
	w.fyneWindow.Resize(fyne.NewSize(1200, 760))
}

// WaitUntil runs posted callbacks until condition is true. It fails the test with description after a timeout.
func (w *Window) WaitUntil(description string, condition func() bool) {
	w.t.Helper()
	deadline := time.After(timeout)
	for !condition() {
		select {
		case callback := <-w.callbacks:
			callback()
		case <-deadline:
			w.t.Fatalf("timeout waiting for %s; errors: %v; visible text:\n%s", description, w.Errors, w.Text())
		}
	}
}

// WaitForWorker runs posted callbacks until the worker's queue is empty and no task is running.
func (w *Window) WaitForWorker() {
	w.t.Helper()
	isDrained := false
	w.Runner.Enqueue(func() { w.Runner.Post(func() { isDrained = true }) })
	w.WaitUntil("the worker", func() bool { return isDrained && w.Runner.CurrentTask() == nil })
}

// WaitForText runs posted callbacks until [Window.Text] contains text.
func (w *Window) WaitForText(text string) {
	w.t.Helper()
	w.WaitUntil("the text "+text, func() bool { return w.HasText(text) })
}

// FindAll returns the visible objects of type T in the top dialog or, if there is none, in the window's content.
// They are in depth-first order.
func FindAll[T any](w *Window) (matches []T) {
	var visit func(object fyne.CanvasObject)
	visit = func(object fyne.CanvasObject) {
		if object == nil || !object.Visible() {
			return
		}
		if match, ok := object.(T); ok {
			matches = append(matches, match)
		}
		for _, child := range ListChildren(object) {
			visit(child)
		}
	}
	root := w.Canvas.Overlays().Top()
	if root == nil {
		root = w.Canvas.Content()
	}
	visit(root)
	return matches
}

// ListChildren returns the objects of a container, or those that a widget renders.
func ListChildren(object fyne.CanvasObject) []fyne.CanvasObject {
	switch object := object.(type) {
	case *fyne.Container:
		return object.Objects
	case fyne.Widget:
		return test.WidgetRenderer(object).Objects()
	}
	return nil
}

// Text returns the visible text of all labels, buttons and text fields, one per line.
func (w *Window) Text() string {
	var lines []string
	for _, text := range FindAll[*widget.RichText](w) {
		lines = append(lines, text.String())
	}
	return strings.Join(lines, "\n")
}

// HasText reports whether [Window.Text] contains text.
func (w *Window) HasText(text string) bool { return strings.Contains(w.Text(), text) }

// ExpectText reports an error for each of texts that is not visible.
func (w *Window) ExpectText(texts ...string) {
	w.t.Helper()
	for _, text := range texts {
		if !w.HasText(text) {
			w.t.Errorf("expected the text %q; visible text:\n%s", text, w.Text())
		}
	}
}

// FindButton returns the last visible button whose text is label, ignoring surrounding spaces, or nil.
func (w *Window) FindButton(label string) *widget.Button {
	for _, object := range slices.Backward(FindAll[fyne.Tappable](w)) {
		button, _ := object.(*widget.Button)
		if wrapper, ok := object.(*ui.Button); ok {
			button = &wrapper.Button
		}
		if button != nil && strings.TrimSpace(button.Text) == label {
			return button
		}
	}
	return nil
}

// RequireButton is [Window.FindButton], but fails the test if there is no such button.
func (w *Window) RequireButton(label string) *widget.Button {
	w.t.Helper()
	button := w.FindButton(label)
	if button == nil {
		w.t.Fatalf("no button %q; visible text:\n%s", label, w.Text())
	}
	return button
}

// TapButton taps the button with label, and waits for any task that this starts.
func (w *Window) TapButton(label string) {
	w.t.Helper()
	test.Tap(w.RequireButton(label))
	w.WaitForWorker()
}

// RequireCheckBox returns the visible check box with label, or fails the test.
func (w *Window) RequireCheckBox(label string) *ui.CheckBox {
	w.t.Helper()
	boxes := FindAll[*ui.CheckBox](w)
	index := slices.IndexFunc(boxes, func(box *ui.CheckBox) bool { return box.Text == label })
	if index < 0 {
		w.t.Fatalf("no check box %q", label)
	}
	return boxes[index]
}

// SelectOption selects label in the first visible drop-down that has such an option.
func (w *Window) SelectOption(label string) {
	w.t.Helper()
	for _, dropDown := range FindAll[*ui.DropDown](w) {
		if slices.Contains(dropDown.Options, label) {
			dropDown.SetSelected(label)
			return
		}
	}
	w.t.Fatalf("no drop-down has the option %q", label)
}

// SelectRow selects the row at index in the first visible list, and waits for any task that this starts.
func (w *Window) SelectRow(index int) {
	w.t.Helper()
	lists := FindAll[interface{ Select(widget.ListItemID) }](w)
	if len(lists) == 0 {
		w.t.Fatalf("no list; visible text:\n%s", w.Text())
	}
	lists[0].Select(index)
	w.WaitForWorker()
}

// TypeText types text into the focused widget, replacing its selected text, and waits for any search that this
// starts.
func (w *Window) TypeText(text string) {
	w.t.Helper()
	for _, character := range text {
		focusedWidget := w.Canvas.Focused()
		if focusedWidget == nil {
			w.t.Fatalf("no widget has the focus while typing %q", text)
		}
		focusedWidget.TypedRune(character)
	}
	w.WaitForWorker()
}

// ReplaceText focuses input, which selects its text, and types text over it.
func (w *Window) ReplaceText(input ui.TextInput, text string) {
	w.t.Helper()
	w.Canvas.Unfocus()
	w.Canvas.Focus(input)
	w.TypeText(text)
}

// PressKey sends key to the focused widget or else to the canvas, and waits for any task that this starts.
func (w *Window) PressKey(key fyne.KeyName) {
	w.t.Helper()
	event := &fyne.KeyEvent{Name: key}
	if focusedWidget := w.Canvas.Focused(); focusedWidget != nil {
		focusedWidget.TypedKey(event)
	} else {
		w.Canvas.OnTypedKey()(event)
	}
	w.WaitForWorker()
}

// ExpectEqual reports an error that names description unless actual equals expected.
func ExpectEqual[T comparable](t *testing.T, description string, actual, expected T) {
	t.Helper()
	if actual != expected {
		t.Errorf("%s = %v, expected %v", description, actual, expected)
	}
}
