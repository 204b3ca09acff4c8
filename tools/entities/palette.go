package entities

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// MaxPaintNameLength is the maximum number of characters in the name of a palette entry.
const MaxPaintNameLength = 16

// CheckPaletteSupport returns an error if the worlds of version have no palette.
func CheckPaletteSupport(version voxel.Version) error {
	if version < voxel.Version21 {
		return errors.New("the palette came with version 2.1 of the game, and this world is older")
	}
	return nil
}

// ValidatePaintName returns an error if name would stop a world from loading. An empty name is valid.
func ValidatePaintName(name string) error {
	isInvalid := func(r rune) bool {
		const maxUTF16Unit = 0xFFFF // the game tests each half of a surrogate pair, and neither is a letter
		return r > maxUTF16Unit || !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '-' && r != ' '
	}
	if utf8.RuneCountInString(name) > MaxPaintNameLength || strings.ContainsFunc(name, isInvalid) {
		return message.Errorf("the colour name %q must have at most %d letters, digits, hyphens or spaces", name, MaxPaintNameLength)
	}
	return nil
}

// ChangePalette sets the world's paint colors, and keeps their names.
func ChangePalette(w *world.World, colors voxel.Palette) (world.CommitResult, error) {
	return changeProject(w, "Palette", func(c *projectChange) error { return c.setPalette(colors, c.state.GetPaintNames()) })
}

// ChangePaletteAndNames sets the world's paint colors and their names.
func ChangePaletteAndNames(w *world.World, colors voxel.Palette, names gamestate.PaintNames) (world.CommitResult, error) {
	return changeProject(w, "Palette", func(c *projectChange) error { return c.setPalette(colors, names) })
}

func (c *projectChange) setPalette(colors voxel.Palette, names gamestate.PaintNames) error {
	if err := CheckPaletteSupport(c.state.Blocks.Version()); err != nil {
		return err
	}
	oldNames := c.state.GetPaintNames()
	if colors == c.state.Palette() && names == oldNames {
		return nil
	}
	var colorFields [len(colors)]string // an empty field selects the default color
	for i, color := range colors {
		if err := ValidatePaintName(names[i]); err != nil && names[i] != oldNames[i] {
			return err
		}
		if color != voxel.DefaultPalette()[i] {
			colorFields[i] = fmt.Sprintf("%d,%d,%d", color.R, color.G, color.B)
		}
	}
	// The game requires both values if the group exists.
	path := []string{"Subsystems", "GameInfo", "Palette"}
	c.editor.SetValue(c.state.Document.Root, path, "Colors", "string", strings.Join(colorFields[:], ";"))
	c.editor.SetValue(c.state.Document.Root, path, "Names", "string", strings.Join(names[:], ";"))
	return nil
}
