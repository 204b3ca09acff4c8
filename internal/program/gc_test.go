package program

import (
	"runtime/debug"
	"testing"
)

func TestConfigureGCRespectsGOGC(t *testing.T) {
	const initialPercent = 123
	defer debug.SetGCPercent(debug.SetGCPercent(initialPercent))
	for variable, expected := range map[string]int{"": 25, "200": initialPercent} {
		t.Setenv("GOGC", variable)
		ConfigureGC()
		if actual := debug.SetGCPercent(initialPercent); actual != expected {
			t.Errorf("with GOGC=%q the GC target is %d%%, expected %d%%", variable, actual, expected)
		}
	}
}
