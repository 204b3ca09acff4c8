package music

import (
	"math"
	"time"

	"terrace/internal/message"
)

// outcomeFormats has the line of the summary for each outcome but [Played].
var outcomeFormats = [outcomeCount]string{
	MovedByOctaves:           "Moved by octaves into the game's range: %s.",
	MovedToSimilarDrum:       "Moved to a similar drum: %s.",
	MovedToSimilarInstrument: "Moved to a similar instrument, as one cannot play so fast: %s.",
	DroppedAsDuplicate:       "Dropped, as the same note sounds already: %s.",
	DroppedByRateLimit:       "Dropped, as the game cannot play so fast: %s.",
	DroppedByVoiceLimit:      "Dropped, as too many sound at once: %s.",
	DroppedWithoutSound:      "Dropped, as the game has no such sound: %s.",
}

func (a *Arrangement) countOutcomes() (counts [outcomeCount]int) {
	for _, note := range a.Notes {
		counts[note.Outcome]++
	}
	return counts
}

// FormatSummary returns sentences about the notes that are played, moved and dropped, and about changes of timing.
func (a *Arrangement) FormatSummary() []message.Text {
	var playedCount int64
	var maxError time.Duration
	for _, note := range a.Notes {
		if !note.Outcome.IsDropped() {
			playedCount++
			maxError = max(maxError, a.grid.getError(note.Time))
		}
	}
	lines := []message.Text{message.New("Notes played: %s of %s.", message.Number(playedCount), message.Number(int64(len(a.Notes))))}
	for outcome, count := range a.countOutcomes() {
		if count > 0 && Outcome(outcome) != Played {
			lines = append(lines, message.New(outcomeFormats[outcome], message.Number(int64(count))))
		}
	}
	beatDuration := time.Duration(a.grid.beatSteps) * StepDuration
	if beatDuration != a.grid.interval {
		speedPercent := int(math.Round(100 * float64(a.grid.interval) / float64(beatDuration)))
		lines = append(lines, message.New("To keep the rhythm even, it plays at %d%% of its speed.", speedPercent))
	}
	if milliseconds := int(maxError.Round(time.Millisecond).Milliseconds()); milliseconds > 0 {
		lines = append(lines, message.New("Notes are up to %d ms early or late.", milliseconds))
	}
	return lines
}
