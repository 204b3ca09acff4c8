package worldgen_test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// A fused multiply-add rounds once instead of twice, which changes the terrain. The samples do not cover every
// formula, so this test inspects the arm64 assembly.
func TestCompiledCodeHasNoFusedMultiplyAdd(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles for another architecture")
	}
	buildCommand := exec.Command("go", "build", "-gcflags=-S", "terrace/worldgen/...")
	buildCommand.Env = append(os.Environ(), "GOARCH=arm64", "GOOS=linux", "CGO_ENABLED=0")
	listing, err := buildCommand.CombinedOutput()
	if err != nil || !strings.Contains(string(listing), "FMULS") {
		t.Fatalf("no assembly listing: %v\n%.2000s", err, listing)
	}
	for _, match := range regexp.MustCompile(`\((\S+)\)\s+FN?M(ADD|SUB)`).FindAllSubmatch(listing, -1) {
		t.Errorf("%s: wrap the product in float32(…)", match[1])
	}
}
