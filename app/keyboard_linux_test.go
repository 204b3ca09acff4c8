package app

import (
	"image"
	"slices"
	"strings"
	"testing"
	"time"

	"terrace/app/panels"
	"terrace/internal/translate"
	"terrace/render/geom"
)

func openIsland(t *testing.T, layout string) *remoteWindow {
	r := newRemoteWindow(t, translate.English, layout)
	r.restartWindow()
	r.openFixture(islandWorld)
	r.requireNoError()
	return r
}

// expectEqual reports an error unless actual equals expected. It stops the test if the window has failed, since
// its state is then stale.
func expectEqual[T comparable](r *remoteWindow, description string, actual, expected T) {
	r.t.Helper()
	r.requireNoError()
	if actual != expected {
		r.t.Errorf("%s: actual %v, expected %v", description, actual, expected)
	}
}

func (r *remoteWindow) getFocusedText() string {
	for _, field := range r.listControls(textBox) {
		if field.Focused {
			return field.Text
		}
	}
	return "(no text box has the focus)"
}

func (r *remoteWindow) clickFirstTextBox() {
	r.findControl("a text box", func(c control) bool { return c.Kind == textBox })
	r.requireNoError()
	r.clickAt(r.listControls(textBox)[0].getCenter())
}

func (r *remoteWindow) hasLabelContaining(text string) bool {
	return slices.ContainsFunc(r.state.Labels, func(label string) bool { return strings.Contains(label, text) })
}

func TestEditingShortcutsWorkInTextBoxes(t *testing.T) {
	for _, layout := range []string{"us", "ru"} {
		t.Run(layout, func(t *testing.T) {
			r := openIsland(t, layout)
			r.pressChords("ctrl+o")
			r.sendRequest(setClipboard, "Мир 世界")
			for _, step := range []struct{ chords, expected string }{
				{"ctrl+v", "Мир 世界"},
				{"ctrl+a ctrl+x", ""},
				{"ctrl+z", "Мир 世界"},
				{"ctrl+y", ""},
				{"ctrl+z ctrl+shift+z", ""},
				{"shift+Insert shift+Left ctrl+c End ctrl+v", "Мир 世界界"},
				{"Home shift+Right shift+Delete End shift+Insert", "ир 世界界М"},
				{"Home shift+Right ctrl+Insert End ctrl+v", "ир 世界界Ми"},
			} {
				r.pressChords(strings.Fields(step.chords)...)
				expectEqual(r, "text after "+step.chords, r.getFocusedText(), step.expected)
			}
		})
	}
}

func TestEditMenuAppliesToFocusedNumberBox(t *testing.T) {
	r := openIsland(t, "us")
	r.pressChords("r")
	r.clickFirstTextBox()
	r.sendRequest(setClipboard, "17")
	r.clickMenuItem("Paste")
	expectEqual(r, "text after Edit > Paste", r.getFocusedText(), "17")
	r.typeText("0")
	r.clickMenuItem(selectAllLabel)
	r.clickMenuItem("Cut")
	expectEqual(r, "text after Edit > Cut", r.getFocusedText(), "")
	r.sendRequest(readClipboard, "")
	expectEqual(r, "clipboard after Edit > Cut", r.state.Clipboard, "170")
	expectEqual(r, "tool", r.state.Tool, "raise")
	expectEqual(r, "has selection", r.state.HasSelection, false)
}

// measureFlight presses the physical key and returns the camera's displacement.
func (r *remoteWindow) measureFlight(key string) geom.Vec {
	previousCamera := r.state.Camera
	r.pressChords(key)
	return r.state.Camera.Eye.Sub(previousCamera.Eye)
}

func TestFlightKeysAreIndependentOfLayout(t *testing.T) {
	for layout, hint := range map[string]string{"us": "W, A, S, D", "ru": "W, A, S, D", "fr": "Z, Q, S, D", "gr": "W, A, S, D"} {
		t.Run(layout, func(t *testing.T) {
			r := openIsland(t, layout)
			r.pressChords("F3")
			r.sendRequest(awaitFrame, "") // flight requires at least one rendered frame
			right, _, forward := r.state.Camera.Basis()
			for key, direction := range map[string]geom.Vec{"w": forward, "s": forward.Mul(-1), "a": right.Mul(-1), "d": right, "e": {0, 1, 0}, "q": {0, -1, 0}} {
				movement := r.measureFlight(key)
				expectEqual(r, "key "+key+" flies in its direction", movement.Dot(direction) > 0.9*movement.Length(), true)
				expectEqual(r, "tool after key "+key, r.state.Tool, panels.MoveTool)
			}
			expectEqual(r, "the hint names "+hint, r.hasLabelContaining("Fly with "+hint), true)
			expectEqual(r, "movement for key z", r.measureFlight("z"), geom.Vec{})
			expectEqual(r, "key z chooses a tool", r.state.Tool != panels.MoveTool, true)
		})
	}
}

func TestShortcutsWorkInNonLatinLayouts(t *testing.T) {
	r := openIsland(t, "us")
	for _, layout := range []string{"ru", "ua", "gr", "il", "ara"} { // the layout changes while the process is running
		r.input.SetLayout(layout)
		r.pressChords("m")
		for _, tool := range panels.ListTools(nil) {
			if tool.Key != 0 {
				r.pressChords(string(tool.Key))
				expectEqual(r, layout+": tool after key "+string(tool.Key), r.state.Tool, tool.ID)
			}
		}
		r.pressChords("r")
		radius := r.state.BrushRadius
		r.pressChords("]")
		expectEqual(r, layout+": ] enlarges the brush", r.state.BrushRadius > radius, true)
		radius = r.state.BrushRadius
		r.pressChords("[")
		expectEqual(r, layout+": [ shrinks the brush", r.state.BrushRadius < radius, true)
	}
	r.input.SetLayout("ru")
	r.restartWindow()
	r.openFixture(islandWorld)
	raiseGround(r, image.Pt(-45, 0))
	for _, step := range []struct {
		chord    string
		modified bool
	}{{"ctrl+z", false}, {"ctrl+y", true}, {"ctrl+z", false}, {"ctrl+shift+z", true}, {"ctrl+s", false}} {
		r.pressChords(step.chord)
		r.waitUntil("the effect of "+step.chord, func() bool { return r.state.IsModified == step.modified })
	}
	r.pressChords("ctrl+a", "ctrl+c", "ctrl+v")
	expectEqual(r, "tool after Ctrl+V", r.state.Tool, panels.PasteTool)
}

func TestEnterFocusesNextSignLine(t *testing.T) {
	r := openIsland(t, "us")
	openSign(r)
	lines := []string{"Home", "of", "Анна", "fresh fish"}
	for index, line := range lines {
		expectEqual(r, "dialog count before line "+line, r.state.DialogCount, 1)
		expectEqual(r, "line "+line+" has the focus", r.listControls(textBox)[index].Focused, true)
		r.typeText(line)
		r.pressChords("Return")
	}
	expectEqual(r, "dialog count after the last line", r.state.DialogCount, 0)
	openFindResult(r, lines[0])
	for index, field := range r.listControls(textBox) {
		expectEqual(r, "stored line", field.Text, lines[index])
	}
}

func TestEnterFocusesNextChainedField(t *testing.T) {
	r := openIsland(t, "us")
	r.pressChords("F3", "ctrl+a")
	for _, phrase := range []string{"Select by coordinates…", "Copy between heights…", "Save the 3D view as an image"} {
		r.clickMenuItem(phrase)
		r.clickFirstTextBox()
		expected := r.listControls(textBox)[1]
		expected.Focused = true
		r.pressChords("Return")
		expectEqual(r, phrase+": the second box has the focus", slices.Contains(r.state.Controls, expected), true)
		if r.state.DialogCount > 0 {
			r.pressChords("Escape")
		}
	}
}

func TestTypingAfterDialogCloseTriggersNoShortcuts(t *testing.T) {
	r := openIsland(t, "us")
	for name, endTyping := range map[string]func(){
		"Esc":     func() { r.pressChords("Escape") },
		"a click": func() { r.clickAt(r.findView().getCenter()) },
		"a pause": func() { time.Sleep(1500 * time.Millisecond) },
	} {
		r.pressChords("s", "ctrl+g")
		r.input.TypeText("0, 0")
		r.input.PressChord("Return")
		r.typeText("great")
		expectEqual(r, "dialog count", r.state.DialogCount, 0)
		expectEqual(r, "tool", r.state.Tool, panels.SelectTool)
		expectEqual(r, "grid", r.state.ShowsGrid, false)
		endTyping()
		r.pressChords("f")
		expectEqual(r, "tool after "+name+" and F", r.state.Tool, "flatten")
	}
}

func TestEscapeClearsTheSelectionAndTheMarks(t *testing.T) {
	r := openIsland(t, "us")
	center := r.findView().getCenter()
	r.pressChords("s")
	r.clickAt(center) // selects the chunk with the cottage
	r.pressChords("r", "ctrl+Return")
	r.waitUntil("the marks around the cottage", func() bool { return r.state.HasHighlights })
	expectEqual(r, "dialog count", r.state.DialogCount, 0)
	expectEqual(r, "selection before Esc", r.state.HasSelection, true)
	r.pressChords("Escape")
	expectEqual(r, "marks after Esc", r.state.HasHighlights, false)
	expectEqual(r, "selection after Esc", r.state.HasSelection, false)
}

func TestInputMethodIsEnabledOnlyInTextFields(t *testing.T) {
	r := openIsland(t, "us")
	expectEnabled := func(description string, expected bool) {
		t.Helper()
		expectEqual(r, "input method "+description, r.state.InputMethodEnabled, expected)
	}
	expectEnabled("on the map", false)
	r.pressChords("r")
	r.clickFirstTextBox()
	expectEnabled("in a number box", false)
	r.pressChords("ctrl+shift+s")
	expectEnabled("in a text field", true)
	r.submitPath(hillsWorld)
	expectEnabled("in a question over that field", false)
	r.pressChords("Escape")
	expectEnabled("back in the field", true)
	r.pressChords("Tab")
	expectEnabled("on the next control", false)
	r.pressChords("shift+Tab", "Escape")
	expectEnabled("after the dialog", false)
}
