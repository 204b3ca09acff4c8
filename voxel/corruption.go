package voxel

import (
	"errors"

	"terrace/internal/message"
)

// CorruptionKind classifies terrain file corruption. The values are part of the CLI's JSON output and must not
// change.
type CorruptionKind string

// The kinds of terrain file corruption.
const (
	CorruptionTruncated    CorruptionKind = "truncated"
	CorruptionBadMagic     CorruptionKind = "bad-magic"
	CorruptionDirectoryGap CorruptionKind = "directory-hole"
	CorruptionDuplicate    CorruptionKind = "duplicate"
	CorruptionOrphan       CorruptionKind = "orphan-record"
	CorruptionOverlap      CorruptionKind = "overlap"
	CorruptionUndecodable  CorruptionKind = "undecodable"
)

// FileCorruption describes a structural error in a terrain file.
type FileCorruption struct {
	Kind CorruptionKind
	// File is the base name of the file.
	File   string
	Detail message.Text
}

// ErrNeedsRepair is returned for a write that is unsafe because the file has a [FileCorruption].
var ErrNeedsRepair = errors.New("the file is damaged: repair the world first")

// DamageError reports a chunk that a file stores or lists but that the game cannot load.
type DamageError struct {
	Chunk ChunkPos
	Kind  CorruptionKind
	Cause message.Text
}

func (e *DamageError) Error() string { return e.Unwrap().Error() }

// Unwrap returns a translatable error with the same text.
func (e *DamageError) Unwrap() error {
	return message.Errorf("chunk %v is damaged: %s", e.Chunk, e.Cause)
}

// IsDamage reports whether err is or wraps a *[DamageError].
func IsDamage(err error) bool {
	_, isDamage := errors.AsType[*DamageError](err)
	return isDamage
}
