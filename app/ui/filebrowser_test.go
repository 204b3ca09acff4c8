package ui_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"terrace/app/internal/uitest"
	"terrace/app/ui"
	"terrace/dev/worldtest"
)

// createFiles creates empty files, and directories for the names that end in a slash.
func createFiles(t *testing.T, directory string, names ...string) {
	for _, name := range names {
		if strings.HasSuffix(name, "/") {
			worldtest.Must(t, os.Mkdir(filepath.Join(directory, name), 0o777))
		} else {
			worldtest.Must(t, os.WriteFile(filepath.Join(directory, name), nil, 0o666))
		}
	}
}

// showSaveDialog shows a browser that saves a .png file, and returns the variable that receives the path.
func showSaveDialog(window *uitest.Window) (selectedPath *string) {
	selectedPath = new(string)
	window.ShowFileBrowser(ui.FileBrowserOptions{
		ConfirmLabel: "Save", DefaultName: "Map", CompleteName: func(name string) string { return ui.EnsureExtension(name, ".png") },
	}, func(path string) { *selectedPath = path })
	window.WaitForWorker()
	return selectedPath
}

func TestFileBrowserListsMatchingFilesBeforeDirectories(t *testing.T) {
	window := uitest.NewWindow(t)
	createFiles(t, window.Directory, "b.png", "A.PNG", "notes.txt", ".hidden.png", "archive/")
	window.ShowFileBrowser(ui.FileBrowserOptions{Extensions: []string{".png"}}, nil)
	window.WaitForText("A.PNG")
	rowLabels := uitest.FindAll[*widget.Label](window)
	rowLabels = slices.DeleteFunc(rowLabels, func(label *widget.Label) bool { return label.Text == "" })
	var names []string
	for _, label := range rowLabels {
		names = append(names, label.Text)
	}
	uitest.ExpectEqual(t, "rows", strings.Join(names, ","), "A.PNG,b.png,archive")
}

func TestFileBrowserResolvesTypedPaths(t *testing.T) {
	window, selectedPath := uitest.NewWindow(t), ""
	createFiles(t, window.Directory, "maps/", "maps/a.png")
	window.ShowFileBrowser(ui.FileBrowserOptions{Extensions: []string{".png"}}, func(path string) { selectedPath = path })
	window.WaitForWorker()
	pathField := uitest.FindAll[*ui.TextField](window)[0]
	window.TypeText("missing")
	window.PressKey(fyne.KeyReturn)
	window.WaitForText("There is no such folder or file.")
	window.ReplaceText(pathField, `"../maps/a.png" `)
	window.PressKey(fyne.KeyReturn)
	uitest.ExpectEqual(t, "selected path", selectedPath, filepath.Join(window.Directory, "maps", "a.png"))
	uitest.ExpectEqual(t, "last directory", *window.LastDirectory, filepath.Join(window.Directory, "maps"))
}

func TestFileBrowserRemembersDirectoryOfEachKind(t *testing.T) {
	window := uitest.NewWindow(t)
	createFiles(t, window.Directory, "brushes/", "brushes/a.png", "packs/", "packs/a.png", "found/")
	selectFile := func(kind ui.FileKind, directoryName string) (initialDirectoryName string) {
		findDirectory := func() (string, bool) { return filepath.Join(window.Directory, "found"), true }
		window.ShowFileBrowser(ui.FileBrowserOptions{Kind: kind, Extensions: []string{".png"}, FindDirectory: findDirectory}, func(string) {})
		window.WaitForWorker()
		pathField := uitest.FindAll[*ui.TextField](window)[0]
		initialDirectoryName = filepath.Base(pathField.Text)
		window.ReplaceText(pathField, filepath.Join(window.Directory, directoryName, "a.png"))
		window.PressKey(fyne.KeyReturn)
		return initialDirectoryName
	}
	uitest.ExpectEqual(t, "first brush directory", selectFile(ui.BrushImageFiles, "brushes"), "found")
	uitest.ExpectEqual(t, "first pack directory", selectFile(ui.TexturePackFiles, "packs"), "found")
	uitest.ExpectEqual(t, "second brush directory", selectFile(ui.BrushImageFiles, "brushes"), "brushes")
	uitest.ExpectEqual(t, "second pack directory", selectFile(ui.TexturePackFiles, "packs"), "packs")
}

func TestFileBrowserSuggestsUnusedName(t *testing.T) {
	window := uitest.NewWindow(t)
	createFiles(t, window.Directory, "Map.png", "Map 2.png")
	selectedPath := showSaveDialog(window)
	window.TapButton("Save")
	uitest.ExpectEqual(t, "selected path", *selectedPath, filepath.Join(window.Directory, "Map 3.png"))
}

func TestFileBrowserReplacesFileOnlyAfterConfirmation(t *testing.T) {
	window := uitest.NewWindow(t)
	createFiles(t, window.Directory, "old.png")
	selectedPath := showSaveDialog(window)
	window.TypeText("old")
	window.PressKey(fyne.KeyReturn)
	window.ExpectText("Replace old.png?")
	window.PressKey(fyne.KeyReturn) // the default button keeps the file
	uitest.ExpectEqual(t, "selected path after the default answer", *selectedPath, "")
	window.TapButton("Save")
	window.TapButton("Replace")
	uitest.ExpectEqual(t, "selected path", *selectedPath, filepath.Join(window.Directory, "old.png"))
}

func TestFileBrowserRefusesFileOfOpenWorld(t *testing.T) {
	window := uitest.NewWindow(t)
	window.GetOpenWorldPath = func() string { return filepath.Join(window.Directory, "world.png") }
	createFiles(t, window.Directory, "world.png")
	selectedPath := showSaveDialog(window)
	window.TypeText("world")
	window.TapButton("Save")
	window.ExpectText("That is a part of the world that you have open.")
	uitest.ExpectEqual(t, "selected path", *selectedPath, "")
}

func TestSanitizeFileNameReplacesForbiddenCharacters(t *testing.T) {
	for name, expected := range map[string]string{"Мир 1": "Мир 1", `a/b\c:d?`: "a_b_c_d_", " name. ": "name", "..": "World", "": "World"} {
		uitest.ExpectEqual(t, "file name for "+name, ui.SanitizeFileName(name), expected)
	}
}

func TestEnsureExtensionIgnoresCase(t *testing.T) {
	for name, expected := range map[string]string{"map": "map.png", "map.PNG": "map.PNG", "map.v2": "map.v2.png"} {
		uitest.ExpectEqual(t, "result for "+name, ui.EnsureExtension(name, ".png"), expected)
	}
}
