package library

import (
	"encoding/json"
	"errors"
	"strings"
	"unicode/utf8"

	"terrace/internal/message"
	"terrace/voxel"
)

// formatVersion is the version of the build files and directory links that this release writes and reads.
const formatVersion = 1

// Limits of a build file. Its cell count is limited by [voxel.MaxStructureCells], and its project by project.MaxSize.
const (
	// MaxNameLength is in runes.
	MaxNameLength = 60
	// maxSide is the maximum width and depth, in blocks.
	maxSide = 1024
	// maxFileSize and maxJSONSize are in bytes.
	maxFileSize = 128 << 20
	maxJSONSize = 64 << 10
)

// ErrNewerVersion is wrapped by the error for a file whose format version is above that of this release.
var ErrNewerVersion = errors.New("a newer Terrace saved it; update Terrace to use it")

// manifest is the contents of manifest.json in a build file.
type manifest struct {
	Version int    `json:"version"`
	Name    string `json:"name"`
	Width   int    `json:"width"`
	Height  int    `json:"height"`
	Depth   int    `json:"depth"`
	// SourceCorner is the x, y and z of the minimum corner in the source world.
	SourceCorner [3]int `json:"sourceCorner"`
	// These flags declare the optional members, so that a missing one is an error.
	HasMask    bool `json:"hasMask"`
	HasFooting bool `json:"hasFooting"`
	HasSurvey  bool `json:"hasSurvey"`
}

func (m manifest) getSourceCorner() voxel.BlockPos {
	return voxel.BlockPos{X: m.SourceCorner[0], Y: m.SourceCorner[1], Z: m.SourceCorner[2]}
}

// CheckArea returns an error if area is too wide or too deep for a build.
func CheckArea(area voxel.Area) error {
	if max(area.Width, area.Depth) > maxSide {
		return message.Errorf("%d by %d blocks is too large for the library: the limit is %d each way", area.Width, area.Depth, maxSide)
	}
	return nil
}

// validate returns an error if the box of m is empty, too large, or outside every world.
func (m manifest) validate() error {
	if err := CheckArea(voxel.Area{Width: m.Width, Depth: m.Depth}); err != nil {
		return err
	}
	if err := voxel.CheckStructureSize(m.Width, m.Height, m.Depth); err != nil {
		return err
	}
	corner := m.getSourceCorner()
	isHorizontalValid := min(corner.X, corner.Z) >= -voxel.MaxCoordinate-maxSide && max(corner.X, corner.Z) <= voxel.MaxCoordinate+maxSide
	if !isHorizontalValid || corner.Y < 0 || corner.Y > voxel.MaxHeight-m.Height {
		return newDamageError(manifestMember)
	}
	return nil
}

// newDamageError returns the error for invalid contents of the archive member or JSON field called partName.
func newDamageError(partName string) error {
	return message.Errorf("it is damaged: its part %q is missing or invalid", partName)
}

// parseVersionedJSON decodes data into target if its version is formatVersion. It reads the version first, because a
// later one may change the types of the other fields.
func parseVersionedJSON(data []byte, target any) error {
	var header struct{ Version int }
	switch err := json.Unmarshal(data, &header); {
	case err != nil, header.Version < 1:
		return newDamageError("version")
	case header.Version > formatVersion:
		return ErrNewerVersion
	}
	if err := json.Unmarshal(data, target); err != nil {
		return message.Errorf("it is damaged: %w", err)
	}
	return nil
}

// NormalizeName returns name as the library stores it: on one line, trimmed, and as valid UTF-8. It returns an error
// if the result is empty or longer than [MaxNameLength].
func NormalizeName(name string) (string, error) {
	name = message.Sanitize(strings.ToValidUTF8(name, "?"))
	if length := utf8.RuneCountInString(name); length == 0 || length > MaxNameLength {
		return "", message.Errorf("a name must have from 1 to %d characters", MaxNameLength)
	}
	return name, nil
}
