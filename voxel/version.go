package voxel

import (
	"fmt"
	"strconv"
	"strings"
)

// Version is a game release. Versions compare as integers. The minor number is an integer too, so 1.4 is older
// than 1.28.
type Version int

const minorsPerMajor = 1000

// The releases that changed the file formats, blocks or terrain generation.
const (
	Version128 Version = 1*minorsPerMajor + 28 // last version with 16-bit cells
	Version129 Version = 1*minorsPerMajor + 29
	Version20  Version = 2*minorsPerMajor + 0
	Version21  Version = 2*minorsPerMajor + 1 // last version with a world height of 128
	Version22  Version = 2*minorsPerMajor + 2
	Version23  Version = 2*minorsPerMajor + 3 // first version with region files
	Version24  Version = 2*minorsPerMajor + 4
)

// ParseVersion parses the major and minor numbers of text such as "2.2" or "2.2.10.4".
func ParseVersion(text string) (Version, bool) {
	majorText, remainder, _ := strings.Cut(strings.TrimSpace(text), ".")
	minorText, _, _ := strings.Cut(remainder, ".")
	major, majorErr := strconv.ParseUint(majorText, 10, 8)
	minor, minorErr := strconv.ParseUint(minorText, 10, 8)
	if majorErr != nil || minorErr != nil {
		return 0, false
	}
	return Version(major*minorsPerMajor + minor), true
}

// Height returns the world height of v, in blocks.
func (v Version) Height() int {
	if v < Version22 {
		return MaxHeight / 2
	}
	return MaxHeight
}

func (v Version) String() string { return fmt.Sprintf("%d.%d", v/minorsPerMajor, v%minorsPerMajor) }
