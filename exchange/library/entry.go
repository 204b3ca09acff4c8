package library

import (
	"context"
	"errors"
	"path/filepath"

	"terrace/exchange"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
)

// Kind is the source of an [Entry].
type Kind int

const (
	// Saved is a file in the library's directory.
	Saved Kind = iota
	// Starter is a build that Terrace generates.
	Starter
	// Schematic is a Minecraft build in an added [Directory]. The library never modifies it.
	Schematic
)

// Entry is one build of the library.
type Entry struct {
	Kind Kind
	// Name is safe to display. That of a [Starter] is an English phrase to translate.
	Name string
	// Path is empty for a [Starter].
	Path string
	// Err, if not nil, names the file and says why it cannot be used. Name is then the file's name.
	Err error

	generateStructure func() *voxel.Structure
}

// GetID returns a string that distinguishes e from the other entries, and that a rename does not change.
func (e Entry) GetID() string {
	if e.Kind == Starter {
		return e.Name
	}
	return e.Path
}

// IsRemovable reports whether [RemoveBuild] accepts e. A file from a newer release is never removed.
func (e Entry) IsRemovable() bool { return e.Kind == Saved && !errors.Is(e.Err, ErrNewerVersion) }

func readSavedEntry(path string) Entry {
	name, err := readBuildFile(path, func(d *buildDecoder) (string, error) { return d.manifest.Name, nil })
	if err != nil {
		return newUnreadableEntry(path, err)
	}
	return Entry{Kind: Saved, Name: name, Path: path}
}

func newUnreadableEntry(path string, err error) Entry {
	return Entry{Kind: Saved, Name: message.Sanitize(filepath.Base(path)), Path: path, Err: err}
}

// LoadClip reads the build. A [Schematic] is converted to the target world's catalog and palette, and the report lists
// what that has changed.
func (e Entry) LoadClip(ctx context.Context, catalog *voxel.Catalogue, palette voxel.Palette) (tools.Clip, message.Report, error) {
	switch {
	case e.Err != nil:
		return tools.Clip{}, message.Report{}, e.Err
	case e.Kind == Starter:
		return tools.NewClip(e.generateStructure()), message.Report{}, nil
	case e.Kind == Schematic:
		return exchange.ReadSchematic(e.Path, catalog, palette)
	}
	clip, err := readBuildFile(e.Path, func(d *buildDecoder) (tools.Clip, error) { return d.decodeClip(ctx) })
	return clip, message.Report{}, err
}
