package furniture

import (
	"slices"
	"strings"

	"terrace/voxel"
)

// MaxNameLength is the number of characters to which the game truncates the name of a design or a set.
const MaxNameLength = 20

// NormalizeName returns the words of name that every version loads: ASCII letters and digits, separated by spaces.
func NormalizeName(name string) string {
	name = strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
			return r
		}
		return ' '
	}, name)
	name = strings.TrimSpace(name)
	return strings.TrimSpace(name[:min(len(name), MaxNameLength)])
}

// Normalize returns design with a name and an interaction that every version loads, and with equal adjacent runs merged.
// The result does not share its runs with design.
func Normalize(design voxel.Design) voxel.Design {
	design.Name = NormalizeName(design.Name)
	if !slices.Contains([]string{Multistate, ConnectedMultistate, Button, Switch}, design.Interaction) {
		design.Interaction = NoInteraction
	}
	runs := make([]voxel.Run, 0, len(design.Runs))
	for _, run := range design.Runs {
		if last := len(runs) - 1; last >= 0 && runs[last].Cell == run.Cell {
			runs[last].Count += run.Count
		} else {
			runs = append(runs, run)
		}
	}
	design.Runs = runs
	return design
}

// IsEmpty reports whether design is all air. Such a design hangs the game.
func IsEmpty(design voxel.Design) bool {
	return !slices.ContainsFunc(design.Runs, func(run voxel.Run) bool { return run.Cell.ID() != voxel.Air })
}

// HasLoadableGrid reports whether design is not empty, has a resolution from [MinResolution] to maxResolution, and has
// runs that fill its grid exactly.
func HasLoadableGrid(design voxel.Design, maxResolution int) bool {
	if design.Resolution < MinResolution || design.Resolution > maxResolution || IsEmpty(design) {
		return false
	}
	remainingCount := design.Resolution * design.Resolution * design.Resolution
	for _, run := range design.Runs {
		if run.Count < 1 || run.Count > remainingCount {
			return false
		}
		remainingCount -= run.Count
	}
	return remainingCount == 0
}

// WithDesignBits returns cell, a furniture cell or item, with the shadow and the light of template, a result of [NewCell].
func WithDesignBits(cell, template voxel.Cell) voxel.Cell {
	return WithTurns(template, int(cell.Data()))
}

// WithTurns returns the furniture cell with its number of quarter turns set to turnCount modulo 4.
func WithTurns(cell voxel.Cell, turnCount int) voxel.Cell {
	const turnMask = 3
	return cell.WithData(cell.Data()&^turnMask | uint32(turnCount)&turnMask)
}
