package uidriver

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
)

// keycodes maps the name of each physical key on a US keyboard to its X11 keycode.
var keycodes = func() map[string]byte {
	codes := map[string]byte{
		"Escape": 9, "BackSpace": 22, "Tab": 23, "Return": 36, "ctrl": 37, "shift": 50, "alt": 64, "space": 65,
		"F1": 67, "F2": 68, "F3": 69, "F4": 70, "KP_Add": 86, "KP_Enter": 104, "Home": 110, "Up": 111, "Prior": 112,
		"Left": 113, "Right": 114, "End": 115, "Down": 116, "Next": 117, "Insert": 118, "Delete": 119, "super": 133,
	}
	for firstKeycode, row := range map[byte]string{10: "1234567890-=", 24: "qwertyuiop[]", 38: "asdfghjkl;'`", 52: "zxcvbnm,./"} {
		for offset, key := range row {
			codes[string(key)] = firstKeycode + byte(offset)
		}
	}
	return codes
}()

// Keycodes of media keys, which are remapped to type the characters that the layout lacks.
const firstSpareKeycode, spareKeycodeCount = 136, 64

// keystroke is the key and the Shift state that produce one character.
type keystroke struct {
	keycode   byte
	isShifted bool
}

// keymap is the display's keyboard mapping.
type keymap struct {
	display    string
	keystrokes map[uint32]keystroke // keyed by keysym
	// spareKeysyms holds the keysym of each spare keycode, and spareLastUse the value of useCount at its last use.
	spareKeysyms [spareKeycodeCount]uint32
	spareLastUse [spareKeycodeCount]int
	useCount     int
}

// SetLayout selects an XKB layout, such as "ru". It needs setxkbmap.
func (in *Injector) SetLayout(layout string) {
	// The core keyboard adopts the XTEST keyboard's mapping at its first event, so send one before changing the
	// layout.
	in.PressChord("shift")
	in.recordError(in.Flush())
	if output, err := exec.Command("setxkbmap", "-display", in.keymap.display, layout).CombinedOutput(); err != nil {
		in.recordError(fmt.Errorf("setxkbmap %s: %w: %s", layout, err, output))
	}
	in.loadKeymap()
}

// loadKeymap reads the first two shift levels of the main block of keys.
func (in *Injector) loadKeymap() {
	const firstKeycode, keycodeCount = 10, 56
	in.client.sendRequest(opGetKeyboardMapping, 0, firstKeycode|keycodeCount<<8)
	reply := in.client.readReply()
	in.keymap = keymap{display: in.keymap.display, keystrokes: map[uint32]keystroke{}}
	if in.client.err != nil {
		return
	}
	keysymsPerKeycode := int(reply[1])
	for _, level := range []int{1, 0} {
		for index := range keycodeCount {
			keysym := byteOrder.Uint32(reply[32+4*(index*keysymsPerKeycode+level):])
			in.keymap.keystrokes[keysym] = keystroke{byte(firstKeycode + index), level == 1}
		}
	}
}

// SetKey presses or releases the physical key that has name on a US keyboard.
func (in *Injector) SetKey(name string, isDown bool) {
	keycode, isKnown := keycodes[name]
	if !isKnown {
		in.recordError(fmt.Errorf("unknown key name %q", name))
	}
	in.setKeycode(keycode, isDown)
}

// PressChord presses physical keys, such as "ctrl+shift+s", and releases them in reverse order.
func (in *Injector) PressChord(chord string) {
	names := strings.Split(chord, "+")
	for _, name := range names {
		in.SetKey(name, true)
	}
	for _, name := range slices.Backward(names) {
		in.SetKey(name, false)
	}
}

// TypeText types text in any layout. Between two reads of its events, the program
// can receive at most spareKeycodeCount different characters that the layout lacks.
func (in *Injector) TypeText(text string) {
	var keystrokes []keystroke
	for _, character := range text {
		keystrokes = append(keystrokes, in.findKeystroke(character))
	}
	for _, stroke := range keystrokes {
		if stroke.isShifted {
			in.SetKey("shift", true)
		}
		in.setKeycode(stroke.keycode, true)
		in.setKeycode(stroke.keycode, false)
		if stroke.isShifted {
			in.SetKey("shift", false)
		}
	}
}

// findKeystroke returns the keystroke for character. If the layout has none, it remaps the least recently used
// spare keycode.
func (in *Injector) findKeystroke(character rune) keystroke {
	const lastLatin1, unicodeKeysymBase = 0xff, 0x1000000
	keysym := uint32(character)
	if character > lastLatin1 {
		keysym += unicodeKeysymBase
	}
	k := &in.keymap
	if stroke, found := k.keystrokes[keysym]; found {
		return stroke
	}
	index := slices.Index(k.spareKeysyms[:], keysym)
	if index < 0 {
		index = slices.Index(k.spareLastUse[:], slices.Min(k.spareLastUse[:]))
		k.spareKeysyms[index] = keysym
		in.client.sendRequest(opChangeKeyboardMapping, 1, uint32(firstSpareKeycode+index)|2<<8, keysym, keysym)
	}
	k.useCount++
	k.spareLastUse[index] = k.useCount
	return keystroke{keycode: byte(firstSpareKeycode + index)}
}
