package app

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"

	"terrace/app/demo"
	"terrace/app/dialogs"
	"terrace/app/ui"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/workspace"
	"terrace/world"
	"terrace/world/storage"
)

func (w *window) browseToOpen() {
	if !w.IsInputBlocked() {
		w.ShowFileBrowser(ui.FileBrowserOptions{Kind: ui.OpenWorldFiles, Title: ui.Tr("Open a world"), ConfirmLabel: ui.Tr("Open"), IsWorld: storage.IsWorld}, func(path string) {
			w.confirmDiscard(func() { w.openWorld(path) })
		})
	}
}

// loadedWorld is an open world with everything that the editor would otherwise have to read on the UI thread.
type loadedWorld struct {
	spec.Environment
	textures loadedTextures
}

// loadWorld runs open as a task, shows the world that it returns, and then calls onShown. onError is as for
// [workspace.RunTask].
func (w *window) loadWorld(title string, open workspace.Work[*world.World], onShown func(), onError func(error)) {
	texturesSetting := w.settings.Textures
	ui.RunTask(w.Host, title, func(ctx context.Context, progress world.Progress) (*loadedWorld, error) {
		nextWorld, err := open(ctx, progress)
		if err != nil {
			return nil, err
		}
		return &loadedWorld{workspace.ReadEnvironment(nextWorld), loadTextures(nextWorld, texturesSetting)}, nil
	}, func(loaded *loadedWorld) {
		w.setWorld(loaded)
		onShown()
	}, onError)
}

// openWorld opens the world at path and replaces the current one. The caller must already have confirmed
// discarding unsaved edits.
func (w *window) openWorld(path string) {
	if w.editor == nil {
		w.openUnlockedWorld(path)
		return
	}
	currentPath := w.editor.session.World.Path()
	ui.RunTask(w.Host, ui.Tr("Opening the world"), func(context.Context, world.Progress) (bool, error) {
		return isWorldPath(path, currentPath), nil
	}, func(isCurrentWorld bool) {
		if isCurrentWorld {
			w.setWorld(nil) // releases the world's lock
		}
		w.openUnlockedWorld(path)
	}, nil)
}

// openUnlockedWorld is openWorld for a path other than that of the current world.
func (w *window) openUnlockedWorld(path string) {
	var foundAutosave *storage.AutosaveInfo
	w.loadWorld(ui.Tr("Opening the world"), func(ctx context.Context, progress world.Progress) (*world.World, error) {
		nextWorld, err := world.OpenContext(ctx, path, world.Options{Progress: progress})
		if err != nil {
			return nil, err
		}
		if autosave, isFound := nextWorld.Autosave().Find(); isFound {
			foundAutosave = &autosave
		}
		return nextWorld, nil
	}, func() { w.editor.files.showOpenNotices(foundAutosave) }, func(err error) { w.handleOpenError(path, err) })
}

// isWorldPath reports whether path is worldPath or a direct child of it.
func isWorldPath(path, worldPath string) bool {
	worldInfo, err := os.Stat(worldPath)
	for _, candidate := range []string{path, filepath.Dir(path)} {
		if info, statErr := os.Stat(candidate); err == nil && statErr == nil && os.SameFile(info, worldInfo) {
			return true
		}
	}
	return path == worldPath
}

func (w *window) handleOpenError(path string, err error) {
	if multipleErr, ok := errors.AsType[*storage.MultipleWorldsError](err); ok {
		w.showWorldSelection(multipleErr.Worlds)
		return
	}
	type diagnosis struct{ isMinecraftWorld, hasBackups bool }
	ui.RunTask(w.Host, ui.Tr("Opening the world"), func(context.Context, world.Progress) (diagnosis, error) {
		if minecraft.IsWorld(path) {
			return diagnosis{isMinecraftWorld: true}, nil
		}
		backups, _, _ := storage.ListBackups(path) // if ListBackups also fails, err is shown
		return diagnosis{hasBackups: len(backups) > 0}, nil
	}, func(result diagnosis) {
		switch {
		case result.isMinecraftWorld:
			w.importMinecraftWorld(path)
		case slices.Contains(minecraft.BuildExtensions(), strings.ToLower(filepath.Ext(path))):
			w.ShowMessage(ui.Tr("That is a Minecraft build"), ui.Tr("A build goes into a world. With a world open, choose File > Paste a Minecraft build."), nil)
		case result.hasBackups:
			w.ShowQuestion(ui.Tr("That did not work"), ui.FormatError(err), ui.NewQuestionChoice(ui.Tr("Show its backups"), func() { w.showBackups(path) }))
		default:
			w.ShowError(err)
		}
	}, nil)
}

func (w *window) showWorldSelection(choices []storage.FoundWorld) {
	rows := container.NewVBox()
	dialog := w.NewModal(ui.Tr("Which world?"), ui.WithMinSize(0, min(float32(len(choices))*60, 340), container.NewVScroll(rows)), ui.DefaultDialogWidth)
	for _, choice := range choices {
		rows.Add(newWorldRow(worldListEntry{recentWorld: recentWorld(choice)}, dialog.NewCloseButton("", func() { w.openWorld(choice.Path) }).OnTapped))
	}
	dialog.Show(dialog.NewCancelButton())
}

func (w *window) showNewWorld() {
	dialogs.ShowNewWorld(w.Host, func(options tools.NewWorldOptions) {
		w.confirmDiscard(func() { w.createWorld(options) })
	})
}

func (w *window) createWorld(options tools.NewWorldOptions) {
	w.loadWorld(ui.Tr("New world"), func(ctx context.Context, progress world.Progress) (*world.World, error) {
		return tools.NewWorld(ctx, options, progress)
	}, func() {
		w.Notify(ui.Tr("Here is your new world. It is not saved yet."), ui.TranslateAll(w.editor.session.World.GameState().NameWarnings())...)
	}, nil)
}

func (w *window) openDemoWorld() {
	w.loadWorld(ui.Tr("Making the demo world"), func(ctx context.Context, _ world.Progress) (*world.World, error) {
		return demo.New(ctx)
	}, func() {
		w.editor.tutorial.GoToStep(0)
	}, nil)
}

// setWorld closes the current world and shows nextWorld, or the start screen if nextWorld is nil.
func (w *window) setWorld(nextWorld *loadedWorld) {
	if previousEditor := w.editor; previousEditor != nil {
		w.editor = nil
		previousEditor.views.cancelGesture()
		previousEditor.views.view3D.StopDrawing()
		previousEditor.session.Close(previousEditor.views.close)
	}
	w.menus.releaseButtons()
	if nextWorld == nil {
		w.showStartScreen()
		return
	}
	w.editor = newEditor(w, nextWorld)
	w.fyneWindow.SetContent(w.editor.buildContent())
	w.refresh()
	w.editor.goToPlayer()
	w.editor.files.addToRecent()
}

// confirmDiscard calls onConfirmed once the open world has no unsaved changes, or the user has chosen to discard
// them. It does not call onConfirmed if the user cancels or the save fails.
func (w *window) confirmDiscard(onConfirmed func()) {
	e := w.editor
	if e == nil {
		onConfirmed()
		return
	}
	e.views.EndGesture()
	e.session.RunWhenIdle(func(isModified bool) {
		if !isModified && (!e.isImport || e.session.World.HasPath()) {
			onConfirmed()
			return
		}
		w.ShowQuestion(ui.Trf("Save your changes to %s?", ui.TruncateText(e.session.World.Info().Name, 30)), ui.Tr("If you don't save them, they are lost."),
			ui.NewQuestionChoice(ui.Tr("Don't save"), onConfirmed), ui.NewQuestionChoice(ui.Tr("Save"), func() { e.files.save(onConfirmed) }))
	})
}
