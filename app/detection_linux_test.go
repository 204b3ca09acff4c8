package app

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"terrace/app/ui"
	"terrace/dev/worldtest"
	"terrace/internal/translate"
)

// injectedFaults maps a name to a function that provokes a failure. It runs on the UI thread of the child process.
var injectedFaults = map[string]func(w *window){
	"panic": func(*window) { triggerIndexPanic() },
	"panic only in the crash log": func(*window) {
		_ = syscall.Close(syscall.Stderr)
		triggerIndexPanic()
	},
	"recovered panic in a dialog": func(w *window) {
		defer func() { w.ShowError(fmt.Errorf("%v", recover())) }()
		triggerIndexPanic()
	},
	"recovered panic in the log": func(*window) {
		defer func() { log.Printf("%v\n%s", recover(), debug.Stack()) }()
		triggerIndexPanic()
	},
	"exit":              func(*window) { os.Exit(0) },
	"blocked UI thread": func(*window) { time.Sleep(time.Hour) },
	"blocked worker":    func(w *window) { w.Runner.Enqueue(func() { time.Sleep(time.Hour) }) },
}

func triggerIndexPanic() { _ = make([]int, 0)[os.Getpid()] }

func TestRemoteWindowDetectsFaults(t *testing.T) {
	for fault, expected := range map[string]error{
		"panic": errPanic, "panic only in the crash log": errPanic, "recovered panic in a dialog": errPanic, "recovered panic in the log": errPanic,
		"exit": errUnexpectedExit, "blocked UI thread": errHang, "blocked worker": errHang,
	} {
		t.Run(fault, func(t *testing.T) {
			r := newRemoteWindow(t, translate.English, "us")
			r.restartWindow()
			r.requireNoError()
			if errors.Is(expected, errHang) {
				r.hangTimeout = time.Second
			}
			r.sendRequest(injectFault, fault)
			r.restartWindow()
			if !errors.Is(r.err, expected) {
				t.Errorf("error = %v, expected %v", r.err, expected)
			}
		})
	}
}

func TestFileDialogsCannotLeaveTheSandbox(t *testing.T) {
	r := newRemoteWindow(t, translate.English, "us")
	outsideDirectory := t.TempDir()
	existingPath := filepath.Join(outsideDirectory, "existing.scworld")
	worldtest.Must(t, os.WriteFile(existingPath, []byte("original"), 0o666))
	relativePath, err := filepath.Rel(r.getPath("home"), filepath.Join(outsideDirectory, "new.scworld"))
	worldtest.Must(t, err)
	for _, path := range []string{relativePath, existingPath} {
		r.restartWindow()
		r.openFixture(islandWorld)
		r.pressChords("ctrl+shift+s")
		r.typeText(path)
		r.pressChords("Return")
		if path == existingPath {
			r.clickControl("Replace")
		}
		r.waitUntil("the save to fail", func() bool { return slices.Contains(r.state.Labels, ui.Tr("The world was not saved")) })
	}
	r.requireNoError()
	entries, listErr := os.ReadDir(outsideDirectory)
	content, readErr := os.ReadFile(existingPath)
	if err := errors.Join(listErr, readErr); err != nil || len(entries) != 1 || string(content) != "original" {
		t.Errorf("outside the sandbox: entries = %v, content = %q, error = %v; expected only the unchanged file", entries, content, err)
	}
}

func TestOpenURLStartsNoProgramInTheSandbox(t *testing.T) {
	r := newRemoteWindow(t, translate.English, "us")
	r.restartWindow()
	r.openFixture(oldWorld)
	exportToMinecraft(r)
	r.clickControl("Show the folder")
	r.requireNoError()
	if !slices.ContainsFunc(r.state.Labels, func(label string) bool { return strings.HasPrefix(label, "No program here can show a folder") }) {
		t.Errorf("labels = %q, expected the \"No program here can show a folder\" message", r.state.Labels)
	}
}
