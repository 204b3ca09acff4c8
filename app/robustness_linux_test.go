package app

import (
	"errors"
	"image"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"terrace/dev/uidriver"
	"terrace/dev/worldtest"
)

// On a slow computer, input that was queued during a long frame reaches widgets that Fyne has not painted yet.
func TestClicksReachUnpaintedControls(t *testing.T) {
	r := openIsland(t, "us")
	expectMenu := func(name string, button int, position image.Point) {
		r.input.MovePointer(position)
		r.input.ClickButton(button)
		r.sendRequest(awaitFrame, "")
		expectEqual(r, "menu of the "+name+" open", r.state.MenuOpen, true)
		r.restartWindow()
		r.openFixture(islandWorld)
	}
	for name, testCase := range map[string]struct {
		chord   string
		matches func(control) bool
	}{
		"text field": {"ctrl+g", func(c control) bool { return c.Kind == textBox }},
		"label":      {"ctrl+i", func(c control) bool { return c.Kind == otherControl && c.Text == "" }},
	} {
		r.pressChords(testCase.chord)
		position := r.findControl(name, testCase.matches).getCenter()
		r.pressChords("Escape")
		r.input.PressChord(testCase.chord)
		expectMenu(name, uidriver.RightButton, position)
	}

	r.pressChords("ctrl+e")
	rebuildButton := r.findControl("a use of the export", func(c control) bool { return c.Text == "A build to paste" })
	r.clickAt(rebuildButton.getCenter())
	dropDown := r.findControl("the kind of file", func(c control) bool { return c.Text == "For a phone or tablet" })
	r.input.ClickButton(uidriver.LeftButton) // recreates the drop-down
	expectMenu("drop-down", uidriver.LeftButton, dropDown.getCenter())
}

func TestMenuStaysOpenAfterAnAltClick(t *testing.T) {
	r := openIsland(t, "us")
	r.pressChords("f")
	r.input.MovePointer(r.findView().getCenter().Add(image.Pt(-60, 0)))
	r.input.SetKey("alt", true)
	r.input.ClickButton(uidriver.LeftButton)
	r.input.PressChord("shift") // Fyne opens no menu on the release of Alt if another key was pressed
	r.input.SetKey("alt", false)
	for range 5 {
		r.sendRequest(awaitFrame, "")
	}
	r.clickAt(r.findControl("the File menu", func(c control) bool { return c.Text == "File" }).getCenter())
	for range 5 {
		r.sendRequest(awaitFrame, "")
	}
	expectEqual(r, "menu open", r.state.MenuOpen, true)
}

func TestPointerMovementDuringQuitDoesNotPanic(t *testing.T) {
	r := openIsland(t, "us")
	position := r.findView().getCenter() // the cursor shape at this position differs on the start screen
	r.input.MovePointer(position)
	r.sendRequest(awaitFrame, "")
	r.input.PressChord("ctrl+q")
	for deadline := time.Now().Add(r.hangTimeout); !r.hasExited() && time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		position.X ^= 1
		r.input.MovePointer(position)
		worldtest.Must(t, r.input.Flush())
	}
	r.sendRequest(readState, "")
	if !errors.Is(r.err, errQuit) {
		t.Errorf("error = %v, expected errQuit", r.err)
	}
}

func TestTextFieldTruncatesPastedText(t *testing.T) {
	r := openIsland(t, "us")
	r.pressChords("ctrl+k")
	r.sendRequest(setClipboard, "one\r\ntwo\tthree\r\n")
	r.pressChords("ctrl+v")
	expectEqual(r, "text from several lines", r.getFocusedText(), "one two three")
	r.sendRequest(setClipboard, strings.Repeat("я", 1000))
	r.pressChords("ctrl+v", "ctrl+v")
	r.typeText("x")
	expectEqual(r, "length of a long text", utf8.RuneCountInString(r.getFocusedText()), 300)
	r.pressChords("ctrl+a")
	r.typeText("x")
	expectEqual(r, "text that replaces it", r.getFocusedText(), "x")
}
