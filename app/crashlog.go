package app

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"time"

	"terrace/app/ui"
	"terrace/internal/datadir"
)

// crashLog is the file to which the Go runtime writes a fatal panic or error. It stays empty in a normal run.
type crashLog struct {
	path string
	// previousCrashPath is the log of an earlier crash that has not been reported to the user, or "".
	previousCrashPath string
}

const pendingLogSuffix = ".pending"

// openCrashLog creates the log and registers it with the runtime. It ignores errors: the window works without a
// log, and an unwritable data directory is reported when a world is opened.
func openCrashLog() crashLog {
	dir, err := datadir.Path("crashes")
	if err != nil || os.MkdirAll(dir, 0o777) != nil {
		return crashLog{}
	}
	log := crashLog{
		path:              filepath.Join(dir, fmt.Sprintf("%s-%d%s", time.Now().Format("2006-01-02-150405"), os.Getpid(), pendingLogSuffix)),
		previousCrashPath: collectCrashLogs(dir),
	}
	if file, err := os.Create(log.path); err == nil {
		_ = debug.SetCrashOutput(file, debug.CrashOptions{})
		_ = file.Close() // SetCrashOutput duplicates the descriptor
	}
	return log
}

// collectCrashLogs renames each non-empty pending log in dir to .txt and returns the path of the latest, or "". It
// deletes empty logs that are more than a week old.
func collectCrashLogs(dir string) (latestPath string) {
	files, _ := os.ReadDir(dir)
	for _, file := range files {
		path := filepath.Join(dir, file.Name())
		name, isPending := strings.CutSuffix(path, pendingLogSuffix)
		switch info, err := file.Info(); {
		case err != nil || !isPending:
		case info.Size() > 0 && os.Rename(path, name+".txt") == nil:
			latestPath = name + ".txt"
		case time.Since(info.ModTime()) > 7*24*time.Hour: // assume that the process that created the log was killed
			_ = os.Remove(path)
		}
	}
	return latestPath
}

func (l crashLog) close() {
	_ = debug.SetCrashOutput(nil, debug.CrashOptions{})
	_ = os.Remove(l.path)
}

func (w *window) reportCrash(path string) {
	w.ShowMessage(ui.Tr("Terrace crashed last time"), ui.Trf("Sorry. Your saved worlds are safe, and unsaved edits are offered when you open the world again. If you report the crash, please attach this file: %s", path), nil)
}
