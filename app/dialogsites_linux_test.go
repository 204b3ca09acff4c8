package app

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
)

// dialogSite is a call in the source that creates a dialog: Host.NewModal or Host.ShowFileBrowser. All message
// boxes share the site in Host.ShowMessage, and all questions share the one in Host.ShowQuestion.
type dialogSite struct {
	sourceLine
	functionName string
}

func (s dialogSite) String() string { return fmt.Sprintf("%s:%d (%s)", s.File, s.Line, s.functionName) }

// findDialogSites parses the package's directory tree, so that a new dialog cannot go untested. The result is in source order.
func findDialogSites(t *testing.T) (sites []dialogSite) {
	fileSet := token.NewFileSet()
	worldtest.Must(t, filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(fileSet, path, nil, 0)
		if err != nil {
			return err
		}
		functionName := ""
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.FuncDecl:
				functionName = node.Name.Name
			case *ast.SelectorExpr:
				if node.Sel.Name == "NewModal" || node.Sel.Name == "ShowFileBrowser" {
					sites = append(sites, dialogSite{sourceLine{path, fileSet.Position(node.Sel.Pos()).Line}, functionName})
				}
			}
		}
		return nil
	}))
	if len(sites) == 0 {
		t.Fatal("the source has no call of NewModal or ShowFileBrowser")
	}
	return sites
}

// matchDialogSites returns the site of the dialog whose call stack is callers. For a file browser it also returns
// the site that called ShowFileBrowser.
func matchDialogSites(sites []dialogSite, callers []sourceLine) (matchedSites []dialogSite) {
	for _, caller := range callers {
		// The function that creates a dialog also shows it, so its site is the nearest one before the caller's
		// line.
		for _, site := range slices.Backward(sites) {
			if strings.HasSuffix(caller.File, "/app/"+site.File) && site.Line <= caller.Line {
				matchedSites = append(matchedSites, site)
				break
			}
		}
		if len(matchedSites) != 1 || matchedSites[0].functionName != "showBrowser" {
			break
		}
	}
	return matchedSites
}
