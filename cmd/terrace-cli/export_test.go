package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/worldtest"
)

func TestExportMatchesDryRunAndRequiresForce(t *testing.T) {
	path, dir := saveIsland(t, "World"), t.TempDir()
	mappingPath := filepath.Join(dir, "mapping.txt")
	worldtest.Must(t, os.WriteFile(mappingPath, []byte("grass - ~moss_block\n"), 0o666))
	for format, flags := range map[string][]string{"world": {"--beyond", "sea"}, "schem": {"--sponge", "3"}} {
		outPath := filepath.Join(dir, format)
		args := append([]string{"export", path, "--format", format, "--mapping", mappingPath, "--area", "-9,-9,9,9", "--out", outPath}, flags...)
		_, dryRunWarnings := runCLI(t, 0, append(args, "--dry-run")...)
		if _, err := os.Stat(outPath); err == nil || !strings.Contains(dryRunWarnings, "moss block") {
			t.Errorf("the dry run wrote %s, or its warnings %q lack the mapped block", outPath, dryRunWarnings)
		}
		if stdout, warnings := runCLI(t, 0, args...); warnings != dryRunWarnings || !strings.Contains(stdout, "4 chunks for Minecraft 1.21.8") {
			t.Errorf("export stdout = %q, stderr = %q; expected 4 chunks and the dry run's warnings", stdout, warnings)
		}
		if _, stderr := runCLI(t, 1, args...); !strings.Contains(stderr, "--force") {
			t.Errorf("stderr for an existing output = %q, expected a hint about --force", stderr)
		}
		runCLI(t, 0, append(args, "--force")...)
	}
	for _, name := range []string{"schem", "world/level.dat"} {
		if !strings.HasPrefix(readFile(t, filepath.Join(dir, name)), "\x1f\x8b") {
			t.Errorf("%s is not compressed with gzip", name)
		}
	}
}

func TestPrintedMappingIsValidMappingFile(t *testing.T) {
	path, mappingPath := saveIsland(t, "World"), filepath.Join(t.TempDir(), "mapping.txt")
	mappingText, _ := runCLI(t, 0, "export", "--print-mapping")
	worldtest.Must(t, os.WriteFile(mappingPath, []byte(mappingText), 0o666))
	runCLI(t, 0, "export", path, "--mapping", mappingPath, "--dry-run")
	worldtest.Must(t, os.WriteFile(mappingPath, []byte("\ndirt painted dirty\n"+mappingText), 0o666))
	if _, stderr := runCLI(t, 1, "export", path, "--mapping", mappingPath, "--dry-run"); !strings.Contains(stderr, `mapping.txt:2: there is no block "dirty"`) {
		t.Errorf("stderr = %q, expected the file, line and unknown block", stderr)
	}
}

func TestExportRejectsInvalidFlags(t *testing.T) {
	path := saveIsland(t, "World.scworld")
	runCLI(t, 2, "export", path, "--format", "schem", "--force", "--out", path)
	for _, c := range []struct {
		status          int
		flags, expected string
	}{
		{2, "", "--out"},
		{2, "--dry-run --format schem --beyond sea", "only to --format world"},
		{2, "--dry-run --sponge 3", "only to --format schem"},
		{1, "--dry-run --format world --minecraft 1.12.2", "export packets"},
		{1, "--dry-run --format schem --area 0,0,3000,3000", "smaller area"},
		{1, "--dry-run --mapping nowhere.txt", "nowhere.txt"},
	} {
		if stdout, stderr := runCLI(t, c.status, append([]string{"export", path}, strings.Fields(c.flags)...)...); stdout != "" || !strings.Contains(stderr, c.expected) {
			t.Errorf("%q printed %q and %q", c.flags, stdout, stderr)
		}
	}
}
