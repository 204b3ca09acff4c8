package app

import (
	"encoding/gob"
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"terrace/app/ui"
	"terrace/dev/uidriver"
	"terrace/dev/worldtest"
	"terrace/internal/translate"
)

var screenBounds = image.Rect(0, 0, 1200, 760)

// Failures of the window's process.
var (
	errPanic          = errors.New("panic")
	errUnexpectedExit = errors.New("unexpected exit")
	errHang           = errors.New("hang")
)

// errQuit means that the Quit command has ended the process with status 0.
var errQuit = errors.New("the window quit")

// panicPattern matches the traces of a panic, fatal or recovered, in a log or on the screen.
var panicPattern = regexp.MustCompile(`(?i)\bpanic\b|runtime error|fatal error|goroutine \d+ \[|interface conversion`)

// remoteWindow controls the window in a sandboxed child process on a dedicated X display. The first failure is
// stored in err, after which every method is a no-op.
type remoteWindow struct {
	t        *testing.T
	display  *uidriver.Session
	input    *uidriver.Injector
	language string
	// sandboxDirectory is the only directory that the process can write to.
	sandboxDirectory string
	// environment holds additional environment variables for the next launch.
	environment []string
	hangTimeout time.Duration

	process   *exec.Cmd
	exited    chan struct{}
	requests  *gob.Encoder
	responses chan windowState
	// state is the most recent response.
	state windowState
	err   error
}

// noOpDriver makes Mesa accept OpenGL commands without drawing, which is several times faster.
const noOpDriver = "GALLIUM_NOOP=1"

// newRemoteWindow prepares the display and the sandbox. The process starts at the first restartWindow.
func newRemoteWindow(t *testing.T, language, layout string) *remoteWindow {
	t.Helper()
	if testing.Short() {
		t.Skip("needs a virtual display, and no -short")
	}
	if err := uidriver.CheckDependencies(); err != nil {
		t.Fatalf("%v; 'make test' installs what is missing", err)
	}
	r := &remoteWindow{t: t, language: language, sandboxDirectory: t.TempDir(), environment: []string{noOpDriver}, hangTimeout: 30 * time.Second}
	var err error
	r.display, err = uidriver.Start(t.TempDir(), screenBounds.Size())
	worldtest.Must(t, err)
	t.Cleanup(r.display.Close)
	r.input, err = r.display.NewInjector()
	worldtest.Must(t, err)
	t.Cleanup(r.input.Close)
	t.Cleanup(r.killProcess)
	r.input.SetLayout(layout)
	worldtest.Must(t, r.input.Flush())
	t.Setenv("LC_ALL", "en_US.UTF-8") // Fyne logs an error for the C locale
	ui.SetLanguage(language)          // translates the labels that the test searches for
	t.Cleanup(func() { ui.SetLanguage(translate.English) })
	return r
}

func (r *remoteWindow) getPath(elements ...string) string {
	return filepath.Join(append([]string{r.sandboxDirectory}, elements...)...)
}

// launchProcess starts the child process with a clean environment. With an empty PATH directory and no D-Bus, it cannot
// open a URL or a file manager.
func (r *remoteWindow) launchProcess() {
	for _, name := range []string{"home", "tmp", "bin"} {
		worldtest.Must(r.t, os.MkdirAll(r.getPath(name), 0o777))
	}
	executable, err := os.Executable()
	worldtest.Must(r.t, err)
	requestReader, requestWriter, err := os.Pipe()
	worldtest.Must(r.t, err)
	responseReader, responseWriter, err := os.Pipe()
	worldtest.Must(r.t, err)
	logFile, err := os.Create(r.getPath("stderr.log"))
	worldtest.Must(r.t, err)
	process := &exec.Cmd{Path: executable, Dir: r.getPath("home"), Stdout: logFile, Stderr: logFile, ExtraFiles: []*os.File{requestReader, responseWriter}}
	process.Env = append([]string{
		probeVariable + "=1", "DISPLAY=" + r.display.DisplayName(), "LANG=en_US.UTF-8", "FYNE_SCALE=1", "FYNE_DISABLE_DPI_DETECTION=1",
		"TERRACE_LISTEN=127.0.0.1:0", "HOME=" + r.getPath("home"), "TERRACE_HOME=" + r.getPath("terrace"), "TMPDIR=" + r.getPath("tmp"), "PATH=" + r.getPath("bin"),
		"XDG_CONFIG_HOME=" + r.getPath("xdg"), "XDG_DATA_HOME=" + r.getPath("xdg"), "XDG_CACHE_HOME=" + r.getPath("xdg"),
		"XDG_RUNTIME_DIR=" + r.getPath("xdg"), "DBUS_SESSION_BUS_ADDRESS=unix:path=" + r.getPath("no-bus"),
	}, r.environment...)
	sandboxErr := uidriver.StartSandboxed(process, r.sandboxDirectory)
	if errors.Is(sandboxErr, errors.ErrUnsupported) {
		r.t.Skip(sandboxErr)
	}
	worldtest.Must(r.t, sandboxErr)
	const memoryLimit = 8 << 30 // bytes; a leak then crashes the process instead of exhausting the machine's memory
	worldtest.Must(r.t, unix.Prlimit(process.Process.Pid, unix.RLIMIT_DATA, &unix.Rlimit{Cur: memoryLimit, Max: memoryLimit}, nil))
	worldtest.Must(r.t, errors.Join(requestReader.Close(), responseWriter.Close(), logFile.Close()))
	exited := make(chan struct{})
	responses := make(chan windowState, 2) // capacity for one response and the Quit notification
	r.process, r.exited, r.responses, r.requests = process, exited, responses, gob.NewEncoder(requestWriter)
	go func() {
		for decoder := gob.NewDecoder(responseReader); ; {
			var state windowState
			if decoder.Decode(&state) != nil {
				break
			}
			responses <- state
		}
		_ = process.Wait() // the exit status is in process.ProcessState
		_ = errors.Join(requestWriter.Close(), responseReader.Close())
		close(responses)
		close(exited)
	}()
	r.sendRequest(awaitFrame, "")
}

func (r *remoteWindow) hasExited() bool {
	select {
	case <-r.exited:
		return true
	default:
		return false
	}
}

func (r *remoteWindow) killProcess() {
	if r.process != nil {
		_ = r.process.Process.Kill() // fails if the process has already exited
		<-r.exited
	}
}

// sendRequest sends a probe request and stores the response in r.state. The window handles all previous input before
// action.
func (r *remoteWindow) sendRequest(action probeAction, argument string) {
	if r.err != nil {
		return
	}
	if r.err = r.input.Flush(); r.err != nil {
		return
	}
	_ = r.requests.Encode(probeRequest{action, argument}) // if the process has exited, responses is closed
	select {
	case state, isRunning := <-r.responses:
		if isRunning && !state.Quit {
			r.state = state
			r.err = checkState(state)
		} else {
			r.err = r.waitForExit(state.Quit)
		}
	case <-time.After(r.hangTimeout):
		r.failWithStacks("the UI thread did not respond")
	}
}

// checkState returns an error if the window displays a recovered panic, or if an invisible dialog blocks input.
func checkState(state windowState) error {
	for _, label := range state.Labels {
		if panicPattern.MatchString(label) {
			return fmt.Errorf("%w: the window shows %q", errPanic, label)
		}
	}
	if state.DialogCount != state.ModalOverlayCount {
		return fmt.Errorf("%w: %d dialogs block input, but %d are visible", errHang, state.DialogCount, state.ModalOverlayCount)
	}
	return nil
}

func (r *remoteWindow) waitForExit(quitRequested bool) error {
	select {
	case <-r.exited:
	case <-time.After(r.hangTimeout):
		r.failWithStacks("the process did not exit")
		return r.err
	}
	if err := r.checkLogs(); err != nil {
		return err
	}
	if !quitRequested || !r.process.ProcessState.Success() {
		return fmt.Errorf("%w: %v\n%s", errUnexpectedExit, r.process.ProcessState, r.readLogs())
	}
	return errQuit
}

// failWithStacks records a hang and sends SIGQUIT, which makes the Go runtime print all goroutine stacks.
func (r *remoteWindow) failWithStacks(reason string) {
	_ = r.process.Process.Signal(syscall.SIGQUIT) // fails if the process has already exited
	select {
	case <-r.exited:
	case <-time.After(10 * time.Second):
	}
	r.err = fmt.Errorf("%w: %s within %v\n%s", errHang, reason, r.hangTimeout, r.readLogs())
}

// readLogs returns the process's standard error output, followed by the crash logs if that output does not match
// panicPattern.
func (r *remoteWindow) readLogs() string {
	text, _ := os.ReadFile(r.getPath("stderr.log")) // launchProcess creates this file
	if panicPattern.Match(text) {
		return string(text)
	}
	crashLogs, _ := filepath.Glob(r.getPath("terrace", "crashes", "*")) // the pattern is well formed
	for _, path := range crashLogs {
		if crashText, _ := os.ReadFile(path); len(crashText) > 0 { // a clean exit removes its log
			text = fmt.Appendf(text, "panic recorded in %s:\n%s", path, crashText)
		}
	}
	return string(text)
}

func (r *remoteWindow) checkLogs() error {
	if text := r.readLogs(); panicPattern.MatchString(text) {
		return fmt.Errorf("%w:\n%s", errPanic, text)
	}
	return nil
}

// waitUntil polls the window once per frame until condition returns true. It sets r.err after hangTimeout.
func (r *remoteWindow) waitUntil(description string, condition func() bool) {
	deadline := time.Now().Add(r.hangTimeout)
	for r.sendRequest(readState, ""); r.err == nil && !condition(); r.sendRequest(awaitFrame, "") {
		if time.Now().After(deadline) {
			r.err = fmt.Errorf("timeout waiting for %s; the window shows %q", description, r.state.Labels)
		}
	}
}

// restartWindow returns to the start screen with default settings, launching the process if necessary, and restores the
// fixtures in the home directory.
func (r *remoteWindow) restartWindow() {
	if r.process == nil || errors.Is(r.err, errQuit) {
		r.err = nil
		r.launchProcess()
	}
	r.resetUntilIdle()
	if errors.Is(r.err, errQuit) { // queued input triggered Quit
		r.restartWindow()
		return
	}
	if r.err == nil {
		r.input.SetWindowBounds(r.state.WindowID, screenBounds)
	}
	if r.err == nil {
		r.err = r.checkLogs()
	}
	if r.err == nil {
		restoreFixtures(r.t, r.getPath("home"), r.getPath("terrace"))
	}
}

// quitProcess ends the process with the Quit command. On success r.err is errQuit.
func (r *remoteWindow) quitProcess() {
	r.resetUntilIdle()
	r.input.PressChord("ctrl+q")
	r.waitUntil("the window to quit", func() bool { return r.err != nil })
}

// resetUntilIdle sends resetWindow until the start screen is shown and the worker is idle. It records errHang
// after hangTimeout.
func (r *remoteWindow) resetUntilIdle() {
	deadline := time.Now().Add(r.hangTimeout)
	isEmpty := func() bool {
		return !r.state.TaskRunning && !r.state.WorldOpen && !r.state.MenuOpen && r.state.DialogCount == 0
	}
	for wasReset := false; r.err == nil && (!wasReset || !isEmpty() || !r.state.WorkerIdle); {
		switch {
		case time.Now().After(deadline):
			r.failWithStacks("the window did not return to its start screen")
		case wasReset && isEmpty():
			r.sendRequest(awaitFrame, "")
		default:
			r.sendRequest(resetWindow, r.language)
			wasReset = isEmpty() && !r.state.WorkerIdle
			time.Sleep(time.Millisecond)
		}
	}
}

func (r *remoteWindow) requireNoError() {
	r.t.Helper()
	worldtest.Must(r.t, r.err)
}
