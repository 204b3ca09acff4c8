package app

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/workspace"
	"terrace/world"
)

// window is the application's only window. It shows either the start screen or an editor. Its fields must be
// accessed only on the UI thread.
type window struct {
	*ui.Host
	fyneWindow fyne.Window
	settings   *settings
	menus      *menus
	editor     *editor // nil on the start screen
	clipboard  workspace.Clipboard
	// stopEventLoop is called instead of closing the window, because Fyne polls a closed window once more and
	// dereferences nil if the pointer has moved.
	stopEventLoop func()

	settingsErr      error
	isSaveErrorShown bool
}

// newWindow sets up fyneWindow and shows the start screen. post must run its argument on the UI thread.
func newWindow(application fyne.App, fyneWindow fyne.Window, post func(func())) *window {
	w := &window{fyneWindow: fyneWindow, stopEventLoop: application.Driver().Quit}
	w.settings, w.settingsErr = loadSettings()
	w.Host = &ui.Host{
		Canvas: fyneWindow.Canvas(), Runner: workspace.NewRunner(post), LastDirectory: &w.settings.LastDirectory, DirectoriesByKind: &w.settings.DirectoriesByKind,
		Notify: w.showNotification, SetPanKeyDown: w.setPanKeyDown, OnDialogShown: w.releaseKeys,
		OnTextFocusChanged:    func(focused ui.TextInput) { w.menus.setTextFocus(focused != nil) },
		SetInputMethodEnabled: func(enabled bool) { setInputMethodEnabled(fyneWindow, enabled) },
		BlockIcons:            func() *scene.IconCache { return w.editor.mapScene.textures.getIcons() },
		GetOpenWorldPath: func() string {
			if w.editor == nil {
				return ""
			}
			return w.editor.session.World.Path()
		},
	}
	go texture.DefaultAtlas() // ready by the time that a world is open
	w.Runner.Subscribe(w.handleRunnerEvent)
	ui.SetLanguage(w.settings.Language)
	application.Settings().SetTheme(ui.NewTheme(w.settings.Theme))
	fyneWindow.SetPadded(false)
	fyneWindow.SetMaster()
	fyneWindow.SetCloseIntercept(w.quit)
	fyneWindow.SetOnDropped(w.handleFileDrop)
	w.Canvas.SetOnTypedKey(w.handleTypedKey)
	w.Canvas.SetOnTypedRune(func(r rune) { w.menus.handleTypedRune(r) })
	if desktopCanvas, ok := w.Canvas.(desktop.Canvas); ok {
		desktopCanvas.SetOnKeyDown(func(e *fyne.KeyEvent) { w.handleKeyState(e, true) })
		desktopCanvas.SetOnKeyUp(func(e *fyne.KeyEvent) { w.handleKeyState(e, false) })
	}
	application.Lifecycle().SetOnExitedForeground(w.releaseKeys)
	w.menus = newMenus(w)
	w.showStartScreen()
	fyneWindow.Resize(fyne.NewSize(w.settings.Width, w.settings.Height))
	return w
}

func (w *window) handleStartup(path, crashLogPath string) {
	w.SyncTextFocus()
	if crashLogPath != "" {
		w.reportCrash(crashLogPath)
	}
	if path != "" {
		w.openWorld(path)
	}
	if w.settingsErr != nil {
		w.ShowError(w.settingsErr)
	}
}

// handleRunnerEvent dispatches an event of the task runner.
func (w *window) handleRunnerEvent(event workspace.Event) {
	switch event := event.(type) {
	case workspace.TaskChanged:
		w.UpdateProgress()
	case workspace.Failure:
		w.ShowError(event.Err)
	case workspace.Notification:
		w.showNotification(ui.Translate(event.Headline))
	case workspace.OverlayChanged:
		w.refresh()
	}
}

// showNotification shows a message in the status bar. On the start screen it shows a message box instead, but only if
// there are notes.
func (w *window) showNotification(headline string, notes ...string) {
	if w.editor != nil {
		w.editor.statusBar.Messages.ShowMessage(panels.Message{Headline: headline, Notes: notes})
		w.refresh()
	} else if len(notes) > 0 {
		w.ShowMessage(headline, ui.JoinLines(notes), nil)
	}
}

// refresh updates the editor, the title and the menus from the current state.
func (w *window) refresh() {
	title := appName
	if w.editor != nil {
		w.editor.refresh()
		title = formatTitle(w.editor.session.World) + " - " + appName
	}
	if w.fyneWindow.Title() != title {
		w.fyneWindow.SetTitle(title)
	}
	w.menus.refresh()
}

func formatTitle(openWorld *world.World) string {
	title := ui.TruncateText(openWorld.Info().Name, 60)
	if openWorld.IsModified() {
		title = "*" + title
	}
	if !openWorld.ReadOnlyReason().IsEmpty() && openWorld.HasPath() {
		return ui.Trf("%s (read-only)", title)
	}
	return title
}

func (w *window) saveSettings() {
	if size := w.Canvas.Size(); size.Width > 0 {
		w.settings.Width, w.settings.Height = size.Width, size.Height
	}
	writeSettings := w.settings.prepareWrite()
	w.Runner.Enqueue(func() {
		err := writeSettings()
		w.Runner.Post(func() {
			if err != nil && !w.isSaveErrorShown {
				w.isSaveErrorShown = true
				w.ShowError(err)
			}
		})
	})
}

// setLanguage activates language and rebuilds all widgets, keeping the open world, the views and the selection.
func (w *window) setLanguage(language string) {
	w.settings.Language = language
	ui.SetLanguage(language)
	w.menus = newMenus(w)
	if w.editor == nil {
		w.showStartScreen()
	} else {
		w.editor.rebuildContent()
	}
	w.saveSettings()
}

func (w *window) quit() {
	if w.Runner.CurrentTask() != nil {
		w.ShowProgress()
		return
	}
	for w.TopDialog() != nil {
		w.TopDialog().Dismiss()
	}
	w.confirmDiscard(func() {
		w.saveSettings()
		w.setWorld(nil)
		w.stopEventLoop()
	})
}

// shutDown stops the worker after the event loop has ended, and must not access widgets. If a world is still open,
// as after a signal, its unsaved edits are written to an autosave.
func (w *window) shutDown() error {
	if w.editor == nil {
		w.Runner.Shutdown()
		return nil
	}
	return w.editor.session.Shutdown(w.editor.views.close)
}
