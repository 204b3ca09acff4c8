package prediction

import (
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
)

// Notice explains why there is no trusted generator. It is empty if there is one.
func (r Result) Notice() message.Text {
	switch {
	case r.Generator != nil:
		return message.Text{}
	case r.GeneratorName == "":
		return message.New("This world has no seed, so its unsaved land cannot be predicted. Chunks that you create there are blended from their saved neighbours.")
	}
	return message.New("The saved land does not fit this world's seed (a mod may have made it), so its unsaved land cannot be predicted. Chunks that you create there are blended from their saved neighbours.")
}

// Caveat describes how a generated chunk differs from the game's. It is empty if there is no difference.
func (r Result) Caveat() message.Text {
	switch {
	case r.IsExact, r.isFlat:
		return message.Text{}
	case r.Generator != nil && r.version >= voxel.Version22:
		return message.New("The caves, ores and trees there may differ from the game's.")
	}
	return message.New("There, Terrace's trees and ores take the place of the game's, and there are no caves.")
}

// Describe returns sentences that name the generator and give its measured fit.
func (r Result) Describe() []message.Text {
	lines := []message.Text{r.Notice()}
	if r.Generator != nil {
		name := message.New(r.GeneratorName)
		if version, isFlat := strings.CutSuffix(r.GeneratorName, ", flat"); isFlat {
			name = message.New("%s, flat", version)
		}
		lines = []message.Text{message.New("Predicted from the seed with the generator of version %s.", name), r.describeAccuracy()}
	}
	if r.Fit.ChunkCount > 0 {
		lines = append(lines, message.New("Compared with %s: %d%% of the climate and %d%% of the ground heights agree, edits included.",
			message.Count(r.Fit.ChunkCount, "saved chunk"), int(100*r.Fit.Climate), int(100*r.Fit.Ground)))
	} else if r.Generator != nil && !r.Generator.IsConfirmed() {
		lines = append(lines, message.New("There is no saved land to compare with, and no real save has confirmed these settings."))
	}
	return lines
}

func (r Result) describeAccuracy() message.Text {
	switch {
	case r.IsExact:
		return message.New("The prediction is exact: the game's own land, block for block.")
	case r.version < voxel.Version22:
		return message.New("The prediction is approximate, as this world is played in a version before 2.2.")
	}
	return message.New("The prediction is approximate, as this world's game differs from the plain one.")
}
