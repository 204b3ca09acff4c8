package uidriver

import (
	"cmp"
	"image"
	"time"
)

// Injector sends input events through the XTEST extension. Unlike the methods of [Session], it
// starts no process and does not wait for the screen. Events are buffered until [Injector.Flush].
type Injector struct {
	client      *xClient
	xtestOpcode byte
	keymap      keymap
	// lastPressTimes maps a keycode to a time by which the server had processed its last press. The time is zero
	// until the next Flush.
	lastPressTimes map[byte]time.Time
}

// X11 event types.
const (
	keyPress = 2 + iota
	keyRelease
	buttonPress
	buttonRelease
	motionNotify
)

// NewInjector connects to the session's display. The caller must close the result.
func (s *Session) NewInjector() (*Injector, error) {
	client, err := dialDisplay(s.display)
	if err != nil {
		return nil, err
	}
	in := &Injector{client: client, xtestOpcode: client.queryExtension("XTEST"), lastPressTimes: map[byte]time.Time{}}
	in.keymap.display = s.display
	in.loadKeymap()
	if client.err != nil {
		in.Close()
		return nil, client.err
	}
	return in, nil
}

// Close closes the connection.
func (in *Injector) Close() { _ = in.client.conn.Close() }

// Flush blocks until the server has processed all buffered events. It returns the connection's first error.
func (in *Injector) Flush() error {
	in.client.sendRequest(opGetInputFocus, 0)
	in.client.readReply()
	for keycode, pressTime := range in.lastPressTimes {
		if pressTime.IsZero() {
			in.lastPressTimes[keycode] = time.Now()
		}
	}
	return in.client.err
}

func (in *Injector) sendEvent(eventType, detail byte, delayMilliseconds uint32, position image.Point) {
	const fakeInput = 2
	coordinates := uint32(uint16(position.X)) | uint32(uint16(position.Y))<<16
	in.client.sendRequest(in.xtestOpcode, fakeInput, uint32(eventType)|uint32(detail)<<8, delayMilliseconds, 0, 0, 0, coordinates, 0, 0)
}

// MovePointer moves the pointer to a position on the screen.
func (in *Injector) MovePointer(position image.Point) { in.sendEvent(motionNotify, 0, 0, position) }

// SetButton presses or releases a mouse button, such as [LeftButton] or [WheelUp].
func (in *Injector) SetButton(button int, isDown bool) {
	eventType := byte(buttonRelease)
	if isDown {
		eventType = buttonPress
	}
	in.sendEvent(eventType, byte(button), 0, image.Point{})
}

// ClickButton presses and releases a mouse button.
func (in *Injector) ClickButton(button int) {
	in.SetButton(button, true)
	in.SetButton(button, false)
}

func (in *Injector) setKeycode(keycode byte, isDown bool) {
	if !isDown {
		in.sendEvent(keyRelease, keycode, 0, image.Point{})
		return
	}
	// GLFW drops a press that has the same timestamp, in milliseconds, as that key's previous press.
	var delay uint32
	if pressTime, wasPressed := in.lastPressTimes[keycode]; wasPressed && (pressTime.IsZero() || time.Since(pressTime) < 2*time.Millisecond) {
		delay = 2
	}
	in.lastPressTimes[keycode] = time.Time{}
	in.sendEvent(keyPress, keycode, delay, image.Point{})
}

// SetWindowBounds moves and resizes the X11 window windowID to bounds, and gives it the keyboard focus.
func (in *Injector) SetWindowBounds(windowID uint32, bounds image.Rectangle) {
	const positionAndSize, revertToPointerRoot = 0b1111, 1
	in.client.sendRequest(opConfigureWindow, 0, windowID, positionAndSize, uint32(bounds.Min.X), uint32(bounds.Min.Y), uint32(bounds.Dx()), uint32(bounds.Dy()))
	in.client.sendRequest(opSetInputFocus, revertToPointerRoot, windowID, 0)
}

func (in *Injector) recordError(err error) { in.client.err = cmp.Or(in.client.err, err) }
