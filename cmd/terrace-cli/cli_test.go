package main

import (
	"bytes"
	"encoding/json"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/voxel"
)

// runCLI runs a command and returns its output. It fails the test unless the exit status is expectedStatus.
func runCLI(t *testing.T, expectedStatus int, args ...string) (stdout, stderr string) {
	t.Helper()
	var stdoutBuffer, stderrBuffer bytes.Buffer
	if actual := runMain(t.Context(), args, &stdoutBuffer, &stderrBuffer); actual != expectedStatus {
		t.Fatalf("%q exited with status %d, expected %d:\n%s%s", args, actual, expectedStatus, &stdoutBuffer, &stderrBuffer)
	}
	return stdoutBuffer.String(), stderrBuffer.String()
}

// saveIsland saves a small version 2.2 demo world as name in a temporary directory and returns its path.
func saveIsland(t *testing.T, name string) string {
	path := filepath.Join(t.TempDir(), name)
	w := worldtest.NewIsland(t, voxel.Version22, 2)
	_, err := w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	worldtest.Must(t, w.Close())
	return path
}

func readFile(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	worldtest.Must(t, err)
	return string(data)
}

func readGroundY(t *testing.T, path string, x, z int) int {
	w := worldtest.Open(t, path, true)
	defer func() { worldtest.Must(t, w.Close()) }()
	return worldtest.GetGroundY(t, w, voxel.ColumnPos{X: x, Z: z})
}

func TestInfoReportsSampleWorlds(t *testing.T) {
	worldtest.SetTempHome(t)
	type infoFields struct {
		Name, Version, Format string
		Chunks                int
	}
	for sample, expected := range map[string]infoFields{
		"punemiau.scworld":           {"Punemiau", "1.27", "Chunks.dat", 228},
		"lancelot.scworld":           {"Lancelot", "2.1", "Chunks32.dat", 135},
		"woodford.scworld":           {"Woodford", "2.2", "Chunks32h.dat", 78},
		"scnet-xml":                  {"Belborough", "SCNET-1", "Regions", 27},
		"world4-empty/Chunks32h.dat": {"Highwyn", "2.2", "Chunks32h.dat", 0},
	} {
		stdout, _ := runCLI(t, 0, "info", samples.GetPath(t, "worlds/"+sample), "--json")
		var actual infoFields
		worldtest.Must(t, json.Unmarshal([]byte(stdout), &actual))
		if actual != expected {
			t.Errorf("%s: %+v", sample, actual)
		}
	}
}

func TestOutAndDryRunPreserveOriginal(t *testing.T) {
	path := saveIsland(t, "Island.scworld")
	originalArchive, outPath := readFile(t, path), filepath.Join(t.TempDir(), "flat")
	flattenArgs := []string{"flatten", path, "--height", "90", "--area", "-1,-5,-20,-10"}
	if stdout, _ := runCLI(t, 0, append(flattenArgs, "--dry-run")...); !strings.Contains(stdout, "120 columns") {
		t.Errorf("dry-run stdout = %q, expected 120 columns", stdout)
	}
	runCLI(t, 0, append(flattenArgs, "--out", outPath)...)
	if _, stderr := runCLI(t, 1, append(flattenArgs, "--out", outPath)...); !strings.Contains(stderr, "--force") {
		t.Errorf("stderr for an existing output = %q, expected a hint about --force", stderr)
	}
	runCLI(t, 0, append(flattenArgs, "--out", outPath, "--force")...)
	runCLI(t, 2, append(flattenArgs, "--out", "")...)
	if readFile(t, path) != originalArchive || readGroundY(t, outPath, -20, -10) != 90 || readGroundY(t, outPath, -1, -5) != 90 || readGroundY(t, outPath, 0, -5) == 90 {
		t.Error("the original changed, or the corners of the area are wrong")
	}
}

func TestRestoreRevertsInPlaceEdit(t *testing.T) {
	path := saveIsland(t, "World")
	terrainPath := filepath.Join(path, "Chunks32h.dat")
	originalTerrain := readFile(t, terrainPath)
	runCLI(t, 0, "climate", path, "--temperature", "0", "--humidity", "15")
	editedTerrain := readFile(t, terrainPath)
	if actual := worldtest.GetClimate(t, worldtest.Open(t, path, true), voxel.ColumnPos{X: -30}); actual != voxel.NewClimate(0, 15) {
		t.Errorf("climate = %v, expected temperature 0 and humidity 15", actual)
	}
	if backupList, _ := runCLI(t, 0, "backups", path); !strings.Contains(backupList, "Climate") {
		t.Errorf("backups: %q", backupList)
	}
	runCLI(t, 0, "restore", path)
	if readFile(t, terrainPath) != originalTerrain {
		t.Error("restore did not reproduce the original terrain file")
	}
	runCLI(t, 0, "restore", path)
	if readFile(t, terrainPath) != editedTerrain {
		t.Error("the second restore did not reproduce the edited terrain file")
	}
}

func TestRepairFixesTruncationThatCheckReports(t *testing.T) {
	path := saveIsland(t, "World")
	runCLI(t, 0, "check", path)
	terrainPath := filepath.Join(path, "Chunks32h.dat")
	worldtest.Must(t, os.Truncate(terrainPath, int64(len(readFile(t, terrainPath))-1000)))
	if stdout, _ := runCLI(t, 1, "check", path, "--json"); !strings.Contains(stdout, `"kind": "truncated"`) {
		t.Errorf("check output has no truncated problem: %s", stdout)
	}
	runCLI(t, 0, "repair", path, "--dry-run")
	runCLI(t, 1, "check", path)
	runCLI(t, 0, "repair", path)
	runCLI(t, 0, "check", path)
}

func TestRenderAndPacketExportWriteRequestedArea(t *testing.T) {
	path, dir := saveIsland(t, "World"), t.TempDir()
	imagePath := filepath.Join(dir, "map.png")
	runCLI(t, 0, "render", path, "--layer", "height", "--area", "9,4,-10,-5", "--out", imagePath)
	if config, err := png.DecodeConfig(strings.NewReader(readFile(t, imagePath))); err != nil || config.Width != 20 || config.Height != 10 {
		t.Errorf("PNG config = %+v, err = %v; expected 20x10", config, err)
	}
	runCLI(t, 1, "render", path, "--out", imagePath)
	runCLI(t, 0, "export", path, "--format", "packet", "--minecraft", "1.12.2", "--area", "-1,0,-1,0", "--out", dir)
	if packet := readFile(t, filepath.Join(dir, "c.-1.0.bin")); !strings.HasPrefix(packet, "\x20\xff\xff\xff\xff\x00\x00\x00\x00") {
		t.Errorf("the packet starts %.9x", packet)
	}
}

func TestInvalidInputSetsStatusAndMessage(t *testing.T) {
	path := saveIsland(t, "World")
	for _, c := range []struct {
		status         int
		args, expected string
	}{
		{2, "", "a command is needed"},
		{2, "flaten W", "flatten"},
		{2, "info", "WORLD is missing"},
		{2, "flatten W", "height"},
		{2, "flatten W --height 999", "from 1 to 254"},
		{2, "flatten W --height 70 --area 1,2,3", "X1,Z1,X2,Z2"},
		{2, "climate W", "--temperature"},
		{2, "climate W --humidity 16", "from 0 to 15"},
		{2, "render W --layer rain --out x.png", "terrain, height"},
		{1, "info nowhere\x1b[2J", "nowhere?[2J: there is no such file"},
		{1, "flatten W --height 70 --area 0,0,9999999,9999999", "smaller --area"},
		{1, "render W --area 0,0,9999999,9999999 --out x.png", "--area"},
	} {
		args := strings.Fields(c.args)
		if len(args) > 1 && args[1] == "W" {
			args[1] = path
		}
		if stdout, stderr := runCLI(t, c.status, args...); stdout != "" || !strings.Contains(stderr, c.expected) {
			t.Errorf("%q printed %q and %q", c.args, stdout, stderr)
		}
	}
}

func TestCLIDoesNotImportFyne(t *testing.T) {
	imports, err := exec.Command("go", "list", "-deps", ".").Output()
	worldtest.Must(t, err)
	if !bytes.Contains(imports, []byte("terrace/world")) || bytes.Contains(imports, []byte("fyne.io")) {
		t.Error("the command line imports Fyne")
	}
}
