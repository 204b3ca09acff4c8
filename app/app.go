// Package app implements the editor window: its menus, input handling and views. It contains no editing logic, and
// runs all slow operations on a worker goroutine.
package app

import (
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/internal/program"
)

const (
	appID   = "app.terrace.editor"
	appName = "Terrace"
)

// Run shows the window and blocks until it is closed. If path is not empty, it opens that world.
func Run(path string) error { return runWindow(path, func(*window) {}) }

// runWindow is [Run] with a hook. It calls onStarted on the UI thread once the window is visible.
func runWindow(path string, onStarted func(*window)) error {
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display to open a window on (DISPLAY is not set); start Terrace from a desktop, or use terrace-cli")
	}
	program.ConfigureGC()
	// go build does not embed FyneApp.toml, which only Fyne's packager reads.
	fyneapp.SetMetadata(fyne.AppMetadata{
		ID: appID, Name: appName, Version: program.Version, Icon: ui.LoadAsset("icon.png"), Migrations: map[string]bool{"fyneDo": true},
	})
	application := fyneapp.NewWithID(appID)
	w, err := createWindow(application)
	if err != nil {
		return err
	}
	log := openCrashLog()
	application.Lifecycle().SetOnStarted(func() {
		w.installSignalHandler()
		fitToDesktop(w.fyneWindow)
		onStarted(w)
		w.handleStartup(path, log.previousCrashPath)
	})
	removeStopHook(application.Lifecycle())
	w.fyneWindow.ShowAndRun()
	err = w.shutDown()
	log.close() // not deferred: the crash output must stay registered during a panic
	return err
}

// removeStopHook removes the hook with which Fyne saves its preferences, which Terrace does not use. Fyne 2.7 queues
// that hook while it closes the queue, and if the hook is lost, ShowAndRun never returns.
func removeStopHook(lifecycle fyne.Lifecycle) {
	if hooks, hasHook := lifecycle.(interface{ SetOnStoppedHookExecuted(func()) }); hasHook {
		hooks.SetOnStoppedHookExecuted(nil)
	}
}

// createWindow converts Fyne's panic for an unreachable display into an error.
func createWindow(application fyne.App) (w *window, err error) {
	var fyneWindow fyne.Window
	func() {
		defer func() {
			if cause := recover(); cause != nil {
				err = message.Errorf("the display does not answer (%v); start Terrace from a desktop, or use terrace-cli", cause)
			}
		}()
		fyneWindow = application.NewWindow(appName)
	}()
	if err != nil {
		return nil, err
	}
	return newWindow(application, fyneWindow, fyne.Do), nil
}

// installSignalHandler replaces Fyne's handler for SIGINT and SIGTERM. Fyne's closes the display while the 3D view
// may be rendering, and still runs the worker's completion callbacks afterwards.
func (w *window) installSignalHandler() {
	signals := make(chan os.Signal, 1)
	signal.Reset(os.Interrupt, syscall.SIGTERM)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		w.Runner.DetachUI()
		fyne.Do(func() {
			if w.editor != nil {
				w.editor.views.view3D.StopDrawing()
			}
			w.stopEventLoop()
		})
	}()
}
