package app

import (
	"fmt"
	"image"
	"math/rand/v2"
	"slices"
	"strings"

	"terrace/dev/uidriver"
)

// eventGenerator sends random input events, targeted at the window's visible controls.
type eventGenerator struct {
	window *remoteWindow
	random *rand.Rand
	// menuChords holds the shortcut of every menu item.
	menuChords []string
	// onEvent is called before each event is sent.
	onEvent func(description string)
	// burstPercent is the probability, in percent, that the next event is sent without waiting for the window.
	// This simulates queued input on a slow computer.
	burstPercent int
	// inBurst is set while the window's state may be older than the last event.
	inBurst bool
	// keepDialogOpen excludes the events that would close the dialog: Enter, Esc and clicks on its last row of
	// buttons.
	keepDialogOpen bool
}

var (
	editingChords = []string{
		"ctrl+a", "ctrl+c", "ctrl+x", "ctrl+v", "ctrl+z", "ctrl+y", "ctrl+shift+z", "ctrl+Insert", "shift+Insert", "shift+Delete",
	}
	navigationChords = []string{
		"Tab", "Tab", "shift+Tab", "space", "BackSpace", "Delete", "Home", "End",
		"Left", "Right", "Up", "Down", "Prior", "Next", "shift+Left", "shift+Right", "shift+Home", "shift+End", "shift+Up", "ctrl+Left",
		"ctrl+Right", "ctrl+shift+Left", "ctrl+BackSpace", "ctrl+Delete", "alt", "super", "F1", "KP_Add", "Insert",
	}
	closingChords = []string{"Return", "Return", "Return", "KP_Enter", "Escape"}
	modifierKeys  = []string{"shift", "ctrl", "alt", "space"}
	numberTexts   = []string{
		"", "0", "1", "-1", "7", "64", "255", "256", "-", "+5", "1.5", "1,5", "50%", "1e9", "NaN", "Inf", "0x10", "100000", "-100000",
		"2147483647", "-2147483648", "9223372036854775807", "-9223372036854775808", "99999999999999999999999", "١٢٣", "１２",
		"0, 0", "8, 70, 8", "-40 40", "5, -1, 5", "5, 999, 5", "999999, -999999", "2147483647, 2147483647", "1,2,3,4", ", ,",
	}
	wordTexts = []string{
		" ", "a", "chest", "sand", "iron", "flatten", "Сундук", "песок", "Привет, мир", "箱子", "你好世界", "مرحبا", "ñandú", "e\u0301", "🙂🌍",
		"%s%d%!", `<a b="c">&`, "\u202eabc", strings.Repeat("W", 70),
	}
	pathTexts = []string{
		"~", ".", "..", "../..", "/", "/tmp/escape", "../../escape", "~/missing/file", `C:\Worlds`, "con", "a/b", "new",
		"~/" + islandWorld, "~/" + hillsWorld, "~/" + severalWorlds, "~/" + damagedWorld, "~/" + minecraftWorld, "~/" + schematicFile, "~/" + heightmapFile,
	}
	// clipboardTexts are pasted, because they are too long to type or contain control characters.
	clipboardTexts = []string{"", "one\ntwo\r\nthree", "\ttab\x01\x7f", "\ufeff12", strings.Repeat("9", 400), strings.Repeat("длинный 文字 ", 2000)}
)

func pickOne[T any](g *eventGenerator, choices []T) T { return choices[g.random.IntN(len(choices))] }

func (g *eventGenerator) rollPercent(percent int) bool { return g.random.IntN(100) < percent }

// sendEvent calls onEvent with description and then send. A whole gesture, chord or text counts as one event.
func (g *eventGenerator) sendEvent(description string, send func(input *uidriver.Injector)) {
	if g.window.err == nil {
		g.onEvent(description)
		send(g.window.input)
		g.inBurst = g.rollPercent(g.burstPercent)
		if !g.inBurst {
			g.window.sendRequest(readState, "")
		}
	}
}

func (g *eventGenerator) sendRandomEvent() {
	if g.random.IntN(400) == 0 { // infrequent, because a resize lays out the whole window
		g.sendResize()
		return
	}
	type weightedEvent struct {
		weight int
		send   func()
	}
	typingWeight := 3
	if len(g.window.listControls(textBox)) > 0 {
		typingWeight = 16
	}
	events := []weightedEvent{
		{30, func() { g.sendClick(g.pickPosition(), uidriver.LeftButton, 1) }},
		{5, func() { g.sendClick(g.pickPosition(), uidriver.LeftButton, 2) }},
		{5, func() { g.sendClick(g.pickPosition(), uidriver.RightButton, 1) }},
		{14, g.sendDrag},
		{6, g.sendScroll},
		{1, g.sendHeldKey},
		{typingWeight, g.sendText},
		{2, g.sendPaste},
		{6, func() { g.sendChord(pickOne(g, g.menuChords)) }},
		{6, func() { g.sendChord(pickOne(g, editingChords)) }},
		{12, g.sendNavigationKey},
	}
	totalWeight := 0
	for _, event := range events {
		totalWeight += event.weight
	}
	remainingWeight := g.random.IntN(totalWeight)
	for _, event := range events {
		remainingWeight -= event.weight
		if remainingWeight < 0 {
			event.send()
			return
		}
	}
}

func (g *eventGenerator) pickPointIn(bounds image.Rectangle) image.Point {
	return bounds.Min.Add(image.Pt(g.random.IntN(bounds.Dx()), g.random.IntN(bounds.Dy())))
}

// pickPosition returns a random screen position, weighted towards the views and the controls.
func (g *eventGenerator) pickPosition() image.Point {
	views := g.window.listControls(worldView)
	controls := g.window.state.Controls
	if g.keepDialogOpen && !g.window.state.MenuOpen && len(controls) > 0 {
		lastRowTop := slices.MaxFunc(controls, func(a, b control) int { return a.Bounds.Min.Y - b.Bounds.Min.Y }).Bounds.Min.Y
		controls = slices.DeleteFunc(slices.Clone(controls), func(c control) bool { return c.Bounds.Min.Y == lastRowTop })
	}
	switch {
	case len(controls) == 0 || g.rollPercent(6):
		return g.pickPointIn(screenBounds)
	case len(views) > 0 && g.rollPercent(25): // the saved terrain is near the center
		view := pickOne(g, views)
		return g.pickPointIn(image.Rect(-90, -90, 90, 90).Add(view.getCenter()))
	case len(views) > 0 && g.rollPercent(30):
		return g.pickPointIn(pickOne(g, views).Bounds)
	default:
		return g.pickPointIn(pickOne(g, controls).Bounds)
	}
}

// sendWithModifier is sendEvent with a 15% probability of holding a modifier key during send.
func (g *eventGenerator) sendWithModifier(description string, send func(input *uidriver.Injector)) {
	if !g.rollPercent(15) {
		g.sendEvent(description, send)
		return
	}
	modifier := pickOne(g, modifierKeys)
	g.sendEvent(description+" holding "+modifier, func(input *uidriver.Injector) {
		input.SetKey(modifier, true)
		send(input)
		input.SetKey(modifier, false)
	})
}

func (g *eventGenerator) describePosition(position image.Point) string {
	label := ""
	for _, c := range g.window.state.Controls {
		if position.In(c.Bounds) {
			label = c.Text
		}
	}
	return fmt.Sprintf("%v %.30q", position, label)
}

func (g *eventGenerator) sendClick(position image.Point, button, clickCount int) {
	g.sendWithModifier(fmt.Sprintf("click button %d x%d at %s", button, clickCount, g.describePosition(position)), func(input *uidriver.Injector) {
		input.MovePointer(position)
		for range clickCount {
			input.ClickButton(button)
		}
	})
}

// sendDrag sends a random drag, which is randomly interrupted by a key or a second button before the release.
func (g *eventGenerator) sendDrag() {
	button := pickOne(g, []int{uidriver.LeftButton, uidriver.LeftButton, uidriver.LeftButton, uidriver.LeftButton, uidriver.RightButton, uidriver.MiddleButton})
	path := []image.Point{g.pickPosition()}
	maxStep := pickOne(g, []int{3, 20, 60, 60, 300}) // in pixels
	for range 1 + g.random.IntN(4) {
		path = append(path, g.pickPointIn(image.Rect(-maxStep, -maxStep, maxStep, maxStep).Add(path[len(path)-1])))
	}
	interruption := "nothing"
	interrupt := func(*uidriver.Injector) {}
	if g.rollPercent(12) {
		interruption = pickOne(g, pickOne(g, [][]string{g.menuChords, navigationChords, closingChords, {"Escape", "ctrl+z"}}))
		interrupt = func(input *uidriver.Injector) { input.PressChord(interruption) }
	} else if g.rollPercent(4) {
		otherButton := button%uidriver.RightButton + 1
		interruption = fmt.Sprint("button ", otherButton)
		interrupt = func(input *uidriver.Injector) { input.ClickButton(otherButton) }
	}
	description := fmt.Sprintf("drag button %d from %s through %v, interrupted by %s", button, g.describePosition(path[0]), path[1:], interruption)
	g.sendWithModifier(description, func(input *uidriver.Injector) {
		input.MovePointer(path[0])
		input.SetButton(button, true)
		for index, position := range path[1:] {
			input.MovePointer(position)
			if index == 0 && !g.inBurst {
				g.window.sendRequest(readState, "") // lets the worker's callbacks run during the drag
			}
			if index == 0 {
				interrupt(input)
			}
		}
		input.SetButton(button, false)
	})
}

func (g *eventGenerator) sendScroll() {
	position := g.pickPosition()
	button := pickOne(g, []int{uidriver.WheelUp, uidriver.WheelDown})
	notchCount := pickOne(g, []int{1, 1, 2, 3, 5, 20})
	g.sendWithModifier(fmt.Sprintf("scroll button %d x%d at %s", button, notchCount, g.describePosition(position)), func(input *uidriver.Injector) {
		input.MovePointer(position)
		for range notchCount {
			input.ClickButton(button)
		}
	})
}

func (g *eventGenerator) sendChord(chord string) {
	g.sendEvent("press "+chord, func(input *uidriver.Injector) { input.PressChord(chord) })
}

func (g *eventGenerator) sendNavigationKey() {
	chords := navigationChords
	if !g.keepDialogOpen && g.rollPercent(20) {
		chords = closingChords
	}
	g.sendChord(pickOne(g, chords))
}

// sendHeldKey holds a random flight key down for one frame.
func (g *eventGenerator) sendHeldKey() {
	key := pickOne(g, []string{"w", "a", "s", "d", "e", "q"})
	g.sendWithModifier("hold "+key, func(input *uidriver.Injector) {
		input.SetKey(key, true)
		g.window.sendRequest(awaitFrame, "")
		input.SetKey(key, false)
	})
}

func (g *eventGenerator) sendResize() {
	size := pickOne(g, []image.Point{screenBounds.Size(), screenBounds.Size(), {1000, 640}, {800, 560}})
	g.sendEvent(fmt.Sprint("resize to ", size), func(input *uidriver.Injector) {
		input.SetWindowBounds(g.window.state.WindowID, image.Rectangle{Max: size})
	})
}

// focusTextBox clicks a random text box and selects its text, with a probability of 70%. It does nothing if no
// text box is visible.
func (g *eventGenerator) focusTextBox() {
	boxes := g.window.listControls(textBox)
	if len(boxes) > 0 && g.rollPercent(70) {
		g.sendClick(pickOne(g, boxes).getCenter(), uidriver.LeftButton, 1)
		g.sendChord("ctrl+a")
	}
}

func (g *eventGenerator) pickText() string {
	return pickOne(g, pickOne(g, [][]string{numberTexts, numberTexts, wordTexts, pathTexts}))
}

func (g *eventGenerator) sendText() {
	g.focusTextBox()
	text := g.pickText()
	if text == "" {
		g.sendChord("BackSpace")
		return
	}
	g.sendEvent(fmt.Sprintf("type %q", text), func(input *uidriver.Injector) { input.TypeText(text) })
}

func (g *eventGenerator) sendPaste() {
	g.focusTextBox()
	text := pickOne(g, append([]string{g.pickText()}, clipboardTexts...))
	g.window.sendRequest(setClipboard, text)
	g.sendEvent(fmt.Sprintf("paste %.40q", text), func(input *uidriver.Injector) { input.PressChord("ctrl+v") })
}
