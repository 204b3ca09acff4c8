package app

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"terrace/app/ui"
	"terrace/dev/uidriver"
)

// This file implements scripted input for a remoteWindow. Each phrase parameter is English text, which is
// translated to the window's language.

func (r *remoteWindow) waitForTask() {
	r.waitUntil("the task to end", func() bool { return !r.state.TaskRunning })
}

// openFixture opens the world at name, a path relative to the home directory.
func (r *remoteWindow) openFixture(name string) {
	r.sendRequest(openWorld, r.getPath("home", name))
	r.waitForTask()
	r.sendRequest(awaitFrame, "")
}

func (r *remoteWindow) pressChords(chords ...string) {
	for _, chord := range chords {
		r.input.PressChord(chord)
		r.waitForTask()
	}
}

func (r *remoteWindow) typeText(text string) {
	r.input.TypeText(text)
	r.sendRequest(readState, "")
}

func (r *remoteWindow) clickAt(position image.Point) {
	r.input.MovePointer(position)
	r.input.ClickButton(uidriver.LeftButton)
	r.waitForTask()
}

// findControl waits for a control that satisfies matches, and returns the last, which is the topmost.
func (r *remoteWindow) findControl(description string, matches func(control) bool) (matchedControl control) {
	r.sendRequest(awaitFrame, "")
	r.waitUntil(description, func() bool {
		for _, candidate := range slices.Backward(r.state.Controls) {
			if matches(candidate) {
				matchedControl = candidate
				return true
			}
		}
		return false
	})
	return matchedControl
}

func matchesPhrase(label, phrase string) bool {
	return strings.TrimSuffix(label, "…") == strings.TrimSuffix(ui.Tr(phrase), "…")
}

// clickControl clicks the button, check box or list row whose label is phrase.
func (r *remoteWindow) clickControl(phrase string) {
	r.clickAt(r.findControl("the control "+phrase, func(c control) bool { return c.Kind == otherControl && matchesPhrase(c.Text, phrase) }).getCenter())
}

// clickMenuItem clicks through the main menu to the item whose label is phrase.
func (r *remoteWindow) clickMenuItem(phrase string) {
	r.sendRequest(readMenus, "")
	index := slices.IndexFunc(r.state.MenuItems, func(item menuItemState) bool { return matchesPhrase(item.Path[len(item.Path)-1], phrase) })
	if r.err == nil && index < 0 {
		r.err = fmt.Errorf("no menu item is labeled %q", phrase)
	}
	if r.err != nil {
		return
	}
	for _, label := range r.state.MenuItems[index].Path {
		r.clickMenuEntry(label)
	}
}

// clickMenuEntry clicks the entry of the menu bar or of an open menu whose translated label is label.
func (r *remoteWindow) clickMenuEntry(label string) {
	r.clickAt(r.findControl("the menu entry "+label, func(c control) bool { return c.Kind == menuEntry && c.Text == label }).getCenter())
}

func (r *remoteWindow) findView() control {
	return r.findControl("a view of the world", func(c control) bool { return c.Kind == worldView })
}

func (r *remoteWindow) listControls(kind controlKind) []control {
	return slices.DeleteFunc(slices.Clone(r.state.Controls), func(c control) bool { return c.Kind != kind })
}

// submitPath types name, a path relative to the home directory, into the focused field of a file browser and
// presses Enter.
func (r *remoteWindow) submitPath(name string) {
	r.typeText("~/" + name)
	r.pressChords("Return")
}
