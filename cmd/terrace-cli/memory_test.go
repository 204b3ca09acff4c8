package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
)

func TestMemoryShowsAndChangesDigits(t *testing.T) {
	const bankPos, tablePos = "-77,73,-61", "-75,73,-61"
	worldtest.SetTempHome(t)
	path, digitPath := samples.Copy(t, "played/game24"), filepath.Join(t.TempDir(), "digits.txt")
	expectOutput := func(pos, expected string) {
		t.Helper()
		if output, _ := runCLI(t, 0, "memory", path, "--at", pos); output != expected {
			t.Errorf("output for %s = %q, expected %q", pos, output, expected)
		}
	}
	expectOutput(tablePos, "0FF0F00FF00F0FF0\n")
	runCLI(t, 0, "memory", path, "--at", tablePos, "--digits", "a, b")
	expectOutput(tablePos, "AB00000000000000\n")
	worldtest.Must(t, os.WriteFile(digitPath, []byte(strings.Repeat("0123456789abcdef\r\n", 16)), 0o600))
	runCLI(t, 0, "memory", path, "--at", bankPos, "--file", digitPath)
	expectOutput(bankPos, strings.Repeat("0123456789ABCDEF\n", 16))
	if _, stderr := runCLI(t, exitUsage, "memory", path, "--at", tablePos, "--digits", "12x"); !strings.Contains(stderr, "character 3") {
		t.Errorf("stderr = %q, expected the position of the invalid character", stderr)
	}
}
