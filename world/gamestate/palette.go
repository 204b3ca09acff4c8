package gamestate

import (
	"strings"

	"terrace/voxel"
)

// PaintNames has the name of each palette entry. An empty name selects the game's default.
type PaintNames [len(voxel.Palette{})]string

// GetPaintNames returns the names of the world's palette entries. They are not sanitized.
func (s *Snapshot) GetPaintNames() (names PaintNames) {
	copy(names[:], strings.Split(s.Document.Subsystem("GameInfo").Text("Palette", "Names"), ";"))
	return names
}
