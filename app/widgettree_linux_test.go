package app

import (
	"image"
	"reflect"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/internal/uitest"
	"terrace/app/ui"
	"terrace/view"
	"terrace/view/view3d"
)

// WidgetTree holds the visible controls and labels of the window's top layer. It is exported because gob ignores
// unexported embedded structs.
type WidgetTree struct {
	Controls []control
	Labels   []string
	// ModalOverlayCount is the number of dialogs that Fyne shows.
	ModalOverlayCount int
	MenuOpen          bool
}

type controlKind int

const (
	otherControl controlKind = iota
	textBox
	worldView
	menuEntry
)

type control struct {
	Kind controlKind
	Text string
	// Bounds is the visible rectangle of the control, in pixels.
	Bounds  image.Rectangle
	Focused bool
}

func (c control) getCenter() image.Point { return c.Bounds.Min.Add(c.Bounds.Size().Div(2)) }

type treeWalker struct {
	tree          WidgetTree
	focusedObject any
}

func readWidgetTree(canvas fyne.Canvas) WidgetTree {
	walker := treeWalker{focusedObject: canvas.Focused()}
	// Fyne has no accessor for the menu bar.
	menuField := reflect.ValueOf(canvas).Elem().FieldByName("menu")
	menuBar := *(*fyne.CanvasObject)(menuField.Addr().UnsafePointer())
	roots := []fyne.CanvasObject{menuBar, canvas.Content()}
	if menuBar.(interface{ IsActive() bool }).IsActive() {
		roots = roots[:1]
		walker.tree.MenuOpen = true
	}
	for _, overlay := range canvas.Overlays().List() {
		_, isModal := overlay.(*widget.PopUp)
		if isModal {
			walker.tree.ModalOverlayCount++
		}
		roots = []fyne.CanvasObject{overlay}
		walker.tree.MenuOpen = !isModal
	}
	for _, root := range roots {
		walker.visitObject(root, fyne.Position{}, toRectangle(fyne.Position{}, canvas.Size()), -1)
	}
	return walker.tree
}

func toRectangle(origin fyne.Position, size fyne.Size) image.Rectangle {
	return image.Rect(int(origin.X), int(origin.Y), int(origin.X+size.Width), int(origin.Y+size.Height))
}

// visitObject records object and its descendants. controlIndex is the index of the enclosing control, or -1. A control
// without text takes that of its first label.
func (w *treeWalker) visitObject(object fyne.CanvasObject, parentOrigin fyne.Position, clipBounds image.Rectangle, controlIndex int) {
	if object == nil || !object.Visible() {
		return
	}
	origin := parentOrigin.Add(object.Position())
	bounds := toRectangle(origin, object.Size()).Intersect(clipBounds)
	if description, isControl := describeControl(object); isControl && !bounds.Empty() {
		description.Bounds = bounds
		description.Focused = w.focusedObject == any(object)
		controlIndex = len(w.tree.Controls)
		w.tree.Controls = append(w.tree.Controls, description)
		if description.Kind == textBox || description.Kind == worldView {
			return
		}
	}
	switch object := object.(type) {
	case *widget.RichText:
		w.tree.Labels = append(w.tree.Labels, object.String())
		if controlIndex >= 0 && !bounds.Empty() && w.tree.Controls[controlIndex].Text == "" {
			w.tree.Controls[controlIndex].Text = object.String()
		}
		return
	case *container.Scroll, *container.Clip:
		clipBounds = bounds
	}
	for _, child := range uitest.ListChildren(object) {
		w.visitObject(child, origin, clipBounds, controlIndex)
	}
}

func describeControl(object fyne.CanvasObject) (description control, isControl bool) {
	switch object := object.(type) {
	case *ui.TextField:
		return control{Kind: textBox, Text: object.Text}, true
	case *ui.NumberBox:
		return control{Kind: textBox, Text: object.Text}, true
	case *ui.CheckBox:
		return control{Kind: otherControl, Text: object.Text}, true
	case *view.Map, *view3d.View:
		return control{Kind: worldView}, true
	case *widget.PopUp, *ui.Card, *widget.Menu:
		return control{}, false // these types consume clicks but perform no action
	case fyne.Tappable, fyne.Draggable:
		return control{Kind: getKindByTypeName(object), Text: getMenuLabel(object)}, true
	}
	return control{}, false
}

func getKindByTypeName(object fyne.CanvasObject) controlKind {
	if slices.Contains([]string{"*widget.menuItem", "*glfw.menuBarItem"}, reflect.TypeOf(object).String()) {
		return menuEntry
	}
	return otherControl
}

// getMenuLabel reads the exported fields of Fyne's unexported menu widgets.
func getMenuLabel(object fyne.CanvasObject) string {
	if getKindByTypeName(object) != menuEntry {
		return ""
	}
	structValue := reflect.ValueOf(object).Elem()
	if item := structValue.FieldByName("Item"); item.IsValid() {
		return item.Interface().(*fyne.MenuItem).Label
	}
	return structValue.FieldByName("Menu").Interface().(*fyne.Menu).Label
}

// menuItemState is an item of the main menu.
type menuItemState struct {
	// Path holds the labels from the menu bar to the item.
	Path []string
	// Chord is the item's shortcut in the syntax of uidriver.Injector.PressChord, or "".
	Chord string
}

func listMenuItems(mainMenu *fyne.MainMenu) (items []menuItemState) {
	var addMenu func(menu *fyne.Menu, parentPath []string)
	addMenu = func(menu *fyne.Menu, parentPath []string) {
		for _, item := range menu.Items {
			path := append(slices.Clone(parentPath), item.Label)
			if item.ChildMenu != nil {
				addMenu(item.ChildMenu, path)
			} else if !item.IsSeparator {
				items = append(items, menuItemState{path, formatChord(item.Shortcut)})
			}
		}
	}
	for _, menu := range mainMenu.Items {
		addMenu(menu, []string{menu.Label})
	}
	return items
}

func formatChord(shortcut fyne.Shortcut) string {
	keyboardShortcut, hasKeys := shortcut.(fyne.KeyboardShortcut)
	if !hasKeys {
		return ""
	}
	chord := string(keyboardShortcut.Key())
	if shiftedChord, isShifted := map[string]string{"+": "shift+=", "?": "shift+/"}[chord]; isShifted {
		return shiftedChord
	}
	if len(chord) == 1 {
		chord = strings.ToLower(chord)
	}
	if keyboardShortcut.Mod()&fyne.KeyModifierShift != 0 {
		chord = "shift+" + chord
	}
	if keyboardShortcut.Mod()&fyne.KeyModifierControl != 0 {
		chord = "ctrl+" + chord
	}
	return chord
}
