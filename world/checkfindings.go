package world

import (
	"terrace/analysis/stability"
	"terrace/internal/message"
	"terrace/voxel"
)

// maxFindingPositions is the maximum length of [Finding.Positions].
const maxFindingPositions = 5

// Finding counts the cells of one kind that the game will change by itself. That is not damage.
type Finding struct {
	// Kind is [stability.Flowing] or [stability.Unsupported].
	Kind  stability.Kind
	Count int
	// Positions holds a few of the cells, each in another chunk.
	Positions []voxel.BlockPos
}

// Describe returns a sentence for the user, with f.Count and without the positions.
func (f Finding) Describe() message.Text {
	if f.Kind == stability.Flowing {
		return message.New("Water or magma can spill out in the game in %s, because no wall holds it in.", message.Count(f.Count, "place"))
	}
	return message.New("%s can break in the game, with nothing to stand on or hang from.", message.Count(f.Count, "block"))
}

// add adds count cells to f, with positions as their examples.
func (f *Finding) add(count int, positions ...voxel.BlockPos) {
	f.Count += count
	for _, pos := range positions {
		length := len(f.Positions)
		if length == 0 || length < maxFindingPositions && f.Positions[length-1].Column().Chunk() != pos.Column().Chunk() {
			f.Positions = append(f.Positions, pos)
		}
	}
}

// listFindings returns the kinds that a check reports and that occur in the world.
func (r *checkReport) listFindings() (findings []Finding) {
	for _, kind := range [...]stability.Kind{stability.Flowing, stability.Unsupported} {
		if finding := r.findings[kind]; finding.Count > 0 {
			finding.Kind = kind
			findings = append(findings, finding)
		}
	}
	return findings
}
