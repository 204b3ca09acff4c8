package main

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"terrace/internal/program"
)

// layers lists the top-level directories, from the lowest layer up. The empty name is the module root.
var layers = [][]string{
	{"internal", "assets"},
	{"voxel"},
	{"worldgen", "chunksdat", "regions"},
	{"analysis"},
	{"world"},
	{"tools", "minecraft"},
	{"exchange", "render"},
	{"workspace"},
	{"view"},
	{"app", "cmd"},
	{""},
	{"dev", "interop"},
}

// forbiddenImports names the lower directories that a directory must not depend on.
var forbiddenImports = map[string][]string{
	"analysis":  {"chunksdat", "regions"},
	"minecraft": {"worldgen", "chunksdat", "regions", "analysis", "world"},
	"cmd":       {"workspace", "view"},
}

// getTopDirectory returns the first element of an import path within the module.
func getTopDirectory(importPath string) (directory string, isInModule bool) {
	elements := append(strings.Split(importPath, "/"), "")
	return elements[1], elements[0] == "terrace"
}

func getLayerIndex(directory string) int {
	return slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, directory) })
}

func isImportAllowed(directory, importPath string) bool {
	dependency, isInModule := getTopDirectory(importPath)
	if !isInModule {
		return !strings.HasPrefix(importPath, "fyne.io/") || slices.Contains([]string{"", "app", "view"}, directory)
	}
	return dependency == directory || getLayerIndex(dependency) < getLayerIndex(directory) && !slices.Contains(forbiddenImports[directory], dependency)
}

func TestPackagesImportOnlyLowerLayers(t *testing.T) {
	output, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...").Output()
	if err != nil || !strings.Contains(string(output), "terrace/voxel") {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(output)) {
		paths := strings.Fields(line)
		directory, _ := getTopDirectory(paths[0])
		if getLayerIndex(directory) < 0 {
			t.Errorf("%s is in no layer", paths[0])
			continue
		}
		for _, dependency := range paths[1:] {
			if !isImportAllowed(directory, dependency) {
				t.Errorf("%s depends on %s", paths[0], dependency)
			}
		}
	}
}

func TestPackagingHasTheSameVersion(t *testing.T) {
	text, err := os.ReadFile("FyneApp.toml")
	if err != nil || !slices.Contains(strings.Split(string(text), "\n"), `Version = "`+program.Version+`"`) {
		t.Errorf("FyneApp.toml does not have version %s: %v", program.Version, err)
	}
}
