//go:build interop

package minecraft

import (
	"slices"
	"testing"

	"terrace/dev/samples"
	"terrace/world"
)

func TestInteropRealWorlds(t *testing.T) {
	t.Setenv("TERRACE_HOME", t.TempDir())
	for name, chunkCount := range map[string]int{"punemiau.scworld": 228, "lancelot.scworld": 135, "woodford.scworld": 78, "scnet-xml": 27} {
		t.Run(name, func(t *testing.T) {
			w, err := world.Open(samples.Copy(t, "worlds/"+name), world.Options{ReadOnly: true})
			must(t, err)
			t.Cleanup(func() { must(t, w.Close()) })
			if actual := len(w.Chunks()); actual != chunkCount {
				t.Fatalf("the world has %d chunks, expected %d", actual, chunkCount)
			}
			for _, version := range Versions() {
				if chunkCount > 100 && slices.Contains([]string{"1.21.11", "1.11.2", "1.10.2", "1.9.4"}, version) {
					continue // too slow, and nearly identical to adjacent versions
				}
				t.Run(version, func(t *testing.T) {
					t.Parallel()
					checkEveryCell(t, w, w.Chunks(), version)
				})
			}
		})
	}
}
