package app

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
)

// blockingFunctions access files, walk a project file or decode an image. A name without a package matches a
// function or a method. The functions of the window that call any of them are listed too.
var blockingFunctions = strings.Fields(`
	os.Stat os.Lstat os.Open os.Create os.ReadFile os.ReadDir os.WriteFile os.Rename os.Remove os.MkdirAll filepath.Glob
	disk.Exists disk.WriteOutputFile png.Decode texture.OpenPack scene.LoadWorldAtlas tile.Render tile.RenderSection
	storage.IsWorld storage.ListBackups storage.ListAutosaves storage.FindInstalledWorlds storage.FindTransferredWorlds storage.FindDropboxWorlds phonelink.Listen phonelink.ListAddresses phonelink.PackWorld storage.CheckTargetFree
	storage.WouldOverwriteWorld storage.Restore minecraft.IsWorld minecraft.SavesFolder world.Open world.OpenContext
	search.FindSigns search.FindItems entities.FindInventory entities.ReadSign heightmap.ReadBrushShape exchange.FindImport exchange.ReadArtworkTarget artwork.Convert music.Arrange
	library.ListContents library.SaveBuild library.RenameBuild library.RemoveBuild library.AddDirectory library.RemoveDirectory
	ReadLayout LoadClip LoadThumbnail readLibraryEntries
	Inventories Creatures Details Designs ReadChunk FindGroundY FindDirectory ReadMap ReadArtwork ReadSong ReadClip Decode Save SaveAs

	ReadEnvironment sampleColumn findSiteColumn readVisibleColumn FindStandingTarget resolvePointer applyBeginStroke apply
	tools.CountPaintUsage scfpack.ReadFile scfpack.WriteFile readAppearance readMarkers loadTextures isWorldPath listWorlds saveThumbnail loadThumbnail findEntities findInventories
	readInitialState readPathStatus findUnusedName listDirectory listBookmarks findInitialDirectory isDirectory detectFileKind`)

// uncheckedDeclarations run before the event loop starts or after it ends, or only return a function for the worker.
var uncheckedDeclarations = strings.Fields("loadSettings openCrashLog collectCrashLogs close getLogo prepareWrite")

// workerArguments has the index of the argument that each function runs off the UI thread.
var workerArguments = map[string]int{
	"RunTask": 2, "Enqueue": 0, "enqueueEdit": 0, "EnqueuePreview": 1, "RunEdit": 1, "RunProjectEdit": 1,
	"loadWorld": 1, "startStroke": 3, "buildShape": 1, "Load": 0, "saveImageFile": 4, "editLibrary": 0, "runCreatureEdit": 0,
	"getValue": 2, "RunFurnitureEdit": 1, "saveFurnitureFile": 1, "schedule": 2, "sampleAsync": 0,
}

// getCalleeNames returns the name of the function that call calls, and that name with its qualifier, if any.
func getCalleeNames(call *ast.CallExpr) (name, qualifiedName string) {
	qualifiedName = types.ExprString(call.Fun)
	return qualifiedName[strings.LastIndex(qualifiedName, ".")+1:], qualifiedName
}

// findBlockingCalls returns the calls of blockingFunctions in file that may run on the UI thread.
func findBlockingCalls(file *ast.File) (calls []*ast.CallExpr) {
	isOffThread := map[ast.Node]bool{}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.GoStmt:
			return false
		case *ast.ValueSpec:
			return !slices.Contains(uncheckedDeclarations, node.Names[0].Name)
		case *ast.FuncDecl:
			return !slices.Contains(blockingFunctions, node.Name.Name) && !slices.Contains(uncheckedDeclarations, node.Name.Name)
		case *ast.CallExpr:
			name, qualifiedName := getCalleeNames(node)
			if index, runsOnWorker := workerArguments[name]; runsOnWorker && index < len(node.Args) {
				isOffThread[node.Args[index]] = true
			}
			if slices.Contains(blockingFunctions, name) || slices.Contains(blockingFunctions, qualifiedName) {
				calls = append(calls, node)
			}
		}
		return !isOffThread[node]
	})
	return calls
}

func TestUIThreadMakesNoBlockingCalls(t *testing.T) {
	fileSet := token.NewFileSet()
	for _, directory := range []string{".", "ui", "panels", "dialogs", "../workspace", "../view", "../view/*"} {
		paths, _ := filepath.Glob(filepath.Join(directory, "*.go")) // the pattern is well formed
		if len(paths) == 0 {
			t.Errorf("%s has no Go files", directory)
		}
		for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
			file, err := parser.ParseFile(fileSet, path, nil, 0)
			worldtest.Must(t, err)
			for _, call := range findBlockingCalls(file) {
				t.Errorf("%v: %s blocks the UI thread; run it as a task", fileSet.Position(call.Pos()), types.ExprString(call.Fun))
			}
		}
	}
}
