package obj

import (
	"io/fs"
	"os"
	"path"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"terrace/exchange/internal/inputfile"
	"terrace/internal/message"
)

// modelDirectory opens the files that a model names. An [os.Root] confines it to the model's directory, also against
// symbolic links. All paths are relative to that directory, with forward slashes.
type modelDirectory struct {
	root *os.Root // nil if the directory cannot be opened
	// entryNames maps the path of a directory and the result of foldName to the name of an entry.
	entryNames map[string]map[string]string
	notes      *noteList
}

func openModelDirectory(directoryPath string, notes *noteList) *modelDirectory {
	root, _ := os.OpenRoot(directoryPath) // after a failure, each file is reported as missing
	return &modelDirectory{root, map[string]map[string]string{}, notes}
}

func (d *modelDirectory) close() {
	if d.root != nil {
		_ = d.root.Close() // read-only
	}
}

// findFile returns the path of the regular file that a file in baseDirectory calls name. Exporters often write a path
// of the author's computer, so it also looks for the last element of name, and then adds a note.
func (d *modelDirectory) findFile(baseDirectory, name string) (filePath string, isFound bool) {
	slashedName := strings.ReplaceAll(strings.Trim(name, `"`), `\`, "/")
	if !path.IsAbs(slashedName) {
		if filePath, isFound = d.resolvePath(path.Join(baseDirectory, slashedName)); isFound {
			return filePath, true
		}
	}
	for _, directory := range []string{baseDirectory, ".", "textures"} {
		if filePath, isFound = d.resolvePath(path.Join(directory, path.Base(slashedName))); isFound {
			d.addSubstitutionNote(filePath, name)
			return filePath, true
		}
	}
	return "", false
}

func (d *modelDirectory) addSubstitutionNote(filePath, name string) {
	d.notes.addNote("%s is used in place of %s.", truncateText(filePath), truncateText(name))
}

// resolvePath returns the path of the regular file that matches cleanPath, ignoring case unless it matches exactly.
func (d *modelDirectory) resolvePath(cleanPath string) (filePath string, isFound bool) {
	if d.root == nil {
		return "", false
	}
	if d.isRegularFile(cleanPath) {
		return cleanPath, true
	}
	filePath = "."
	for element := range strings.SplitSeq(cleanPath, "/") {
		name, exists := d.listEntries(filePath)[foldName(element)]
		if !exists {
			return "", false
		}
		filePath = path.Join(filePath, name)
	}
	return filePath, d.isRegularFile(filePath)
}

func (d *modelDirectory) isRegularFile(filePath string) bool {
	info, err := d.root.Stat(filePath)
	return err == nil && info.Mode().IsRegular()
}

func (d *modelDirectory) listEntries(directoryPath string) map[string]string {
	if names, isCached := d.entryNames[directoryPath]; isCached {
		return names
	}
	names := map[string]string{}
	d.entryNames[directoryPath] = names
	// Opening a named pipe would block.
	if info, err := d.root.Stat(directoryPath); err != nil || !info.IsDir() {
		return names
	}
	entries, _ := fs.ReadDir(d.root.FS(), directoryPath) // an unreadable directory has no matches
	for _, entry := range entries {
		names[foldName(entry.Name())] = entry.Name()
	}
	return names
}

// foldName returns a key that is equal for names that Windows or macOS treats as equal.
func foldName(name string) string { return cases.Fold().String(norm.NFC.String(name)) }

// openFile opens a result of findFile, unless it has more than maxSize bytes.
func (d *modelDirectory) openFile(filePath string, maxSize int64) (*os.File, error) {
	info, err := d.root.Stat(filePath)
	if err != nil {
		return nil, err
	}
	if err := inputfile.CheckSize(info.Size(), maxSize); err != nil {
		return nil, err
	}
	return d.root.Open(filePath)
}

func (d *modelDirectory) addMissingFileNote(name string) {
	d.notes.addNote("%s is not in the model's folder, so a plain colour is used. Copy it there.", truncateText(name))
}

func (d *modelDirectory) addUnreadableFileNote(filePath string, cause error) {
	d.notes.addNote("%s cannot be read, so a plain colour is used: %s.", truncateText(filePath), message.FromError(cause))
}
