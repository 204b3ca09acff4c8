// Package gamestate interprets a parsed project file: the world's name, settings, players,
// inventories and creatures. It is read-only; package project edits the file.
package gamestate

import (
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/project"
)

// Snapshot is one immutable state of a world's project file. It stays valid after the world is closed.
type Snapshot struct {
	Document *project.Document
	Blocks   *voxel.Catalogue
	// DefaultName is the world's name if Document has none.
	DefaultName string
	// IsPlaceholder is set if the world has no readable project file. Changes to Document are then not saved.
	IsPlaceholder bool
}

// Palette returns the world's paint colors.
func (s *Snapshot) Palette() voxel.Palette {
	palette := voxel.DefaultPalette()
	for i, field := range strings.SplitN(s.Document.Subsystem("GameInfo").Text("Palette", "Colors"), ";", len(palette)) {
		if color, ok := project.ParseColor(field); ok {
			palette[i] = color
		}
	}
	return palette
}

// Details returns the contents of containers and circuits and the text of signs. The text is not sanitized.
func (s *Snapshot) Details() map[voxel.BlockPos]voxel.Detail {
	return s.Document.Details(NewItemCodec(s.Blocks))
}

// InhabitedChunks returns the chunks that contain a block entry, or any entity other than a dormant wild animal.
func (s *Snapshot) InhabitedChunks() map[voxel.ChunkPos]bool {
	chunks := map[voxel.ChunkPos]bool{}
	for _, entry := range ListAllEntries(s.Document) {
		chunks[entry.Pos.Column().Chunk()] = true
	}
	for _, entity := range s.Document.ListPositionedEntities() {
		if !entity.IsWildAndDormant() {
			chunks[entity.BaseCell().Column().Chunk()] = true
		}
	}
	return chunks
}

// TexturePackName returns the file name of the world's texture pack, or "" for the game's default textures.
func (s *Snapshot) TexturePackName() string {
	return message.Sanitize(s.Document.Subsystem("GameInfo").Text("BlockTextureName"))
}

// ListAllEntries returns the block entries of doc, including those marked as moving that no piston references.
func ListAllEntries(doc *project.Document) []project.Entry {
	return slices.Concat(doc.Entries(), doc.OrphanedMovingEntries())
}
