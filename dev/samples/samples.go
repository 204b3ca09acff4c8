// Package samples gives tests access to the real files in the directory named by TERRACE_SAMPLES. The files belong
// to third parties and are not part of the repository.
package samples

import (
	"archive/zip"
	"os"
	"path/filepath"
	"testing"
)

// GetPath returns the path of the sample called name, such as "worlds/woodford.scworld". The caller must not
// modify it. GetPath skips the test if TERRACE_SAMPLES is not set, and fails it if the sample is missing.
func GetPath(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("TERRACE_SAMPLES")
	if dir == "" {
		t.Skipf("needs the real sample %s: set TERRACE_SAMPLES to the sample directory", name)
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(FindModuleRoot(t), dir)
	}
	path := filepath.Join(dir, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		t.Fatalf("TERRACE_SAMPLES is set but a sample is missing: %v", err)
	}
	return path
}

// FindModuleRoot returns the nearest ancestor of the working directory that contains go.mod.
func FindModuleRoot(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	must(t, err)
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if filepath.Dir(dir) == dir {
			t.Fatal("no go.mod in the working directory or its ancestors")
		}
		dir = filepath.Dir(dir)
	}
}

// Copy copies the sample file or directory called name to a temporary directory, and returns the copy's path.
func Copy(t testing.TB, name string) string {
	t.Helper()
	source := GetPath(t, name)
	target := filepath.Join(t.TempDir(), filepath.Base(source))
	if info, err := os.Stat(source); err == nil && info.IsDir() {
		must(t, os.CopyFS(target, os.DirFS(source)))
		return target
	}
	data, err := os.ReadFile(source)
	must(t, err)
	must(t, os.WriteFile(target, data, 0o666))
	return target
}

// CopyAsDirectory is like [Copy] for a world, but extracts a .scworld archive.
func CopyAsDirectory(t testing.TB, name string) string {
	t.Helper()
	if filepath.Ext(name) != ".scworld" {
		return Copy(t, name)
	}
	return Unzip(t, GetPath(t, name))
}

// Unzip extracts the archive at path into a temporary directory, independently of the product's archive code.
func Unzip(t testing.TB, path string) string {
	t.Helper()
	archive, err := zip.OpenReader(path)
	must(t, err)
	target := filepath.Join(t.TempDir(), "World")
	must(t, os.CopyFS(target, archive))
	must(t, archive.Close())
	return target
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
