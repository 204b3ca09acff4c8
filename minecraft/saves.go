package minecraft

import (
	"os"
	"path/filepath"
	"runtime"
)

// SavesFolder returns the saves directory of Minecraft Java Edition, if it exists in a default location.
func SavesFolder() (string, bool) {
	home, _ := os.UserHomeDir() // on error the paths are relative, and are rejected below
	for _, gameDirectory := range listGameDirectories(runtime.GOOS, home, os.Getenv("APPDATA")) {
		savesPath := filepath.Join(gameDirectory, "saves")
		if info, err := os.Stat(savesPath); err == nil && info.IsDir() && filepath.IsAbs(savesPath) {
			return savesPath, true
		}
	}
	return "", false
}

func listGameDirectories(goos, home, appData string) []string {
	switch goos {
	case "windows":
		return []string{filepath.Join(appData, ".minecraft")}
	case "darwin":
		return []string{filepath.Join(home, "Library", "Application Support", "minecraft")}
	}
	return []string{
		filepath.Join(home, ".minecraft"),
		filepath.Join(home, ".var", "app", "com.mojang.Minecraft", ".minecraft"), // Flatpak
	}
}
