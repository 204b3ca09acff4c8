// Package datadir locates the per-user data directory, and manages the temporary directories in it.
package datadir

import (
	"os"
	"path/filepath"
	"runtime"

	"terrace/internal/message"
)

// Path joins elem to the data directory, without creating anything. The environment variable TERRACE_HOME
// overrides the platform's default location.
func Path(elem ...string) (string, error) {
	dir, err := findRoot()
	if err != nil {
		return "", message.Errorf("cannot find a folder for backups (set TERRACE_HOME to one): %w", err)
	}
	return filepath.Join(append([]string{dir}, elem...)...), nil
}

func findRoot() (string, error) {
	if dir := os.Getenv("TERRACE_HOME"); dir != "" {
		return filepath.Abs(dir)
	}
	switch runtime.GOOS {
	case "windows":
		dir, err := os.UserCacheDir() // AppData\Local: the data is too large for a roaming profile
		return filepath.Join(dir, "Terrace"), err
	case "darwin":
		dir, err := os.UserConfigDir()
		return filepath.Join(dir, "Terrace"), err
	}
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "terrace"), nil
	}
	dir, err := os.UserHomeDir()
	return filepath.Join(dir, ".local", "share", "terrace"), err
}
