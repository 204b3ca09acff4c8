package program

import (
	"os"
	"runtime/debug"
)

// ConfigureGC sets the GC target to 25% unless GOGC is set. Most of the heap is pointer-free, so a collection is
// cheap, and the default of 100% would double the peak memory.
func ConfigureGC() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(25)
	}
}
