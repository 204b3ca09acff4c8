// Package uidriver runs the application on a virtual X display and sends it mouse and key events, for tests,
// benchmarks and screenshots. It needs Xvfb, xdotool and setxkbmap.
package uidriver

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// X11 mouse button numbers.
const (
	LeftButton   = 1
	MiddleButton = 2
	RightButton  = 3
	WheelUp      = 4
	WheelDown    = 5
)

// timeout limits each wait. It only detects hangs, and is not a performance requirement.
const timeout = 90 * time.Second

// Session is a virtual display that runs at most one program. After the first failure its input and wait methods
// do nothing, and Err returns the failure.
type Session struct {
	dir, display, windowID string
	server, program        *exec.Cmd
	exited                 chan struct{}
	stderr                 bytes.Buffer
	err                    error
}

// CheckDependencies returns an error unless Xvfb, xdotool and setxkbmap are on PATH.
func CheckDependencies() error {
	_, xvfbErr := exec.LookPath("Xvfb")
	_, xdotoolErr := exec.LookPath("xdotool")
	_, setxkbmapErr := exec.LookPath("setxkbmap")
	return errors.Join(xvfbErr, xdotoolErr, setxkbmapErr)
}

// Start starts Xvfb with a screen of size pixels, whose framebuffer is a file in dir. The caller must close the
// result.
func Start(dir string, size image.Point) (*Session, error) {
	s := &Session{dir: dir}
	s.server = exec.Command("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-nocursor", "-fbdir", dir, "-screen", "0", fmt.Sprintf("%dx%dx24", size.X, size.Y))
	stdout, err := s.server.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := s.server.Start(); err != nil {
		return nil, err
	}
	displayNumber, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		s.Close()
		return nil, fmt.Errorf("read the display number from Xvfb: %w", err)
	}
	s.display = ":" + strings.TrimSpace(displayNumber)
	return s, nil
}

// DisplayName returns the session's value of DISPLAY.
func (s *Session) DisplayName() string { return s.display }

// Launch starts the program at path with the additional variables env. It waits for the window, moves it to 0,0
// and focuses it.
func (s *Session) Launch(env []string, path string, args ...string) {
	s.Spawn(env, path, args...)
	s.WaitUntil("the window to appear", func() bool {
		s.windowID, _ = s.runXdotool("search", "--onlyvisible", "--name", "Terrace")
		return s.windowID != ""
	})
	s.sendInput("windowmove", s.windowID, 0, 0, "windowfocus", "--sync", s.windowID)
}

// Spawn kills any running program and starts the one at path, without waiting for its window.
func (s *Session) Spawn(env []string, path string, args ...string) {
	s.Kill()
	s.program = exec.Command(path, args...)
	s.program.Env = append(append(os.Environ(), "DISPLAY="+s.display, "LANG=en_US.UTF-8", "LC_ALL=", "LANGUAGE=", "FYNE_SCALE=1", "TERRACE_LISTEN=127.0.0.1:0"), env...)
	s.program.Stderr = &s.stderr
	if s.err = cmp.Or(s.err, s.program.Start()); s.err != nil {
		return
	}
	program, exited := s.program, make(chan struct{})
	s.exited = exited
	go func() {
		_ = program.Wait() // the exit status is not needed
		close(exited)
	}()
}

// Pid returns the program's process ID.
func (s *Session) Pid() int { return s.program.Process.Pid }

// HasExited reports whether the program has exited or was never started.
func (s *Session) HasExited() bool {
	select {
	case <-s.exited:
		return true
	default:
		return s.exited == nil
	}
}

// Kill sends SIGKILL to the program, simulating a crash, and waits for it to exit.
func (s *Session) Kill() {
	if !s.HasExited() {
		_ = s.program.Process.Kill() // fails if the process has just exited
		<-s.exited
	}
}

// Terminate sends SIGTERM to the program, as the system does at logout.
func (s *Session) Terminate() { s.err = cmp.Or(s.err, s.program.Process.Signal(syscall.SIGTERM)) }

// Stderr returns the program's standard error output. Call it only after the program has exited.
func (s *Session) Stderr() string { return s.stderr.String() }

// Close kills the program and stops the X server.
func (s *Session) Close() {
	s.Kill()
	_ = s.server.Process.Signal(os.Interrupt)
	_ = s.server.Wait()
}

// Err returns the first failure.
func (s *Session) Err() error { return s.err }

func (s *Session) runXdotool(args ...any) (string, error) {
	stringArgs := make([]string, len(args))
	for i, arg := range args {
		stringArgs[i] = fmt.Sprint(arg)
	}
	cmd := exec.Command("xdotool", stringArgs...)
	cmd.Env = append(os.Environ(), "DISPLAY="+s.display, "LC_ALL=C.UTF-8")
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("xdotool %v: %w", stringArgs, err)
	}
	return strings.TrimSpace(string(out)), nil
}

// sendInput runs xdotool with args, and waits until the window is idle.
func (s *Session) sendInput(args ...any) {
	if s.err == nil {
		_, s.err = s.runXdotool(args...)
		s.WaitUntilIdle()
	}
}

// WaitUntil polls condition every 50 ms. It records an error with description if the program exits or timeout
// expires first.
func (s *Session) WaitUntil(description string, condition func() bool) {
	for deadline := time.Now().Add(timeout); s.err == nil && !condition(); time.Sleep(50 * time.Millisecond) {
		if s.HasExited() && !condition() {
			s.err = fmt.Errorf("the program exited while waiting for %s; stderr:\n%s", description, s.stderr.String())
		} else if time.Now().After(deadline) {
			s.err = fmt.Errorf("timeout after %v waiting for %s", timeout, description)
		}
	}
}

// Title returns the window's title.
func (s *Session) Title() string {
	title, _ := s.runXdotool("getwindowname", s.windowID) // empty if the window no longer exists
	return title
}

// WaitForTitle waits until the window has title and is idle.
func (s *Session) WaitForTitle(title string) {
	s.WaitUntil("the title "+strconv.Quote(title), func() bool { return s.Title() == title })
	s.WaitUntilIdle()
}

// PressKeys presses each of keys, such as "ctrl+s", and waits until the window is idle after each.
func (s *Session) PressKeys(keys ...string) {
	for _, key := range keys {
		s.sendInput("key", key)
	}
}

// PressKeysRapidly presses keys 30 ms apart, and waits for the window only after the last.
func (s *Session) PressKeysRapidly(keys ...string) {
	args := []any{"key", "--delay", 30}
	for _, key := range keys {
		args = append(args, key)
	}
	s.sendInput(args...)
}

// Sleep waits for milliseconds without input, and then until the window is idle.
func (s *Session) Sleep(milliseconds int) { s.sendInput("sleep", float64(milliseconds)/1000) }

// HoldKeyFor holds key down for milliseconds, without waiting for the window before the release.
func (s *Session) HoldKeyFor(key string, milliseconds int) {
	s.sendInput("keydown", key, "sleep", float64(milliseconds)/1000, "keyup", key)
}

// HoldKeyDuring holds key down while action runs.
func (s *Session) HoldKeyDuring(key string, action func()) {
	s.sendInput("keydown", key)
	action()
	s.sendInput("keyup", key)
}

// TypeText types text into the focused widget.
func (s *Session) TypeText(text string) { s.sendInput("type", "--", text) }

// MovePointer moves the pointer to the screen position p.
func (s *Session) MovePointer(p image.Point) { s.sendInput("mousemove", p.X, p.Y) }

// Click clicks button at the screen position p.
func (s *Session) Click(button int, p image.Point) {
	s.MovePointer(p)
	s.sendInput("click", button)
}

// StartDrag presses button at path[0], and moves through the other points with one motion event each.
func (s *Session) StartDrag(button int, path ...image.Point) {
	s.MovePointer(path[0])
	s.sendInput("mousedown", button)
	for _, p := range path[1:] {
		s.MovePointer(p)
	}
}

// ReleaseButton releases a mouse button.
func (s *Session) ReleaseButton(button int) { s.sendInput("mouseup", button) }

// Drag is StartDrag followed by ReleaseButton.
func (s *Session) Drag(button int, path ...image.Point) {
	s.StartDrag(button, path...)
	s.ReleaseButton(button)
}
