package storage

import (
	"regexp"
	"strconv"
	"strings"

	"terrace/internal/message"
)

var summaryPattern = regexp.MustCompile(`^(.*?)(?: \(([\d,]+) chunks?\))?$`)

// ParseSummary converts the stored summary of a backup or an autosave back to a translatable message. The files
// store it in English, such as "Flatten, Undo Smooth (12 chunks)".
func ParseSummary(storedSummary string) message.Text {
	steps, chunkCount := splitSummary(storedSummary)
	if chunkCount < 0 {
		return message.JoinList(steps...)
	}
	return message.New("%s (%s)", message.JoinList(steps...), message.Count(chunkCount, "chunk"))
}

// ShortenSummary is like [ParseSummary], but names only the first step: "Flatten and more".
func ShortenSummary(storedSummary string) message.Text {
	steps, _ := splitSummary(storedSummary)
	if len(steps) == 1 {
		return steps[0]
	}
	return message.New("%s and more", steps[0])
}

// splitSummary returns at least one step. chunkCount is -1 if storedSummary has none.
func splitSummary(storedSummary string) (steps []message.Text, chunkCount int) {
	if name, isCopy := strings.CutPrefix(storedSummary, "Replaced by a copy of "); isCopy {
		return []message.Text{message.New("Replaced by a copy of %s", name)}, -1
	}
	match := summaryPattern.FindStringSubmatch(storedSummary)
	if match == nil {
		return []message.Text{message.New(storedSummary)}, -1
	}
	for name := range strings.SplitSeq(match[1], ", ") {
		steps = append(steps, parseStepName(name))
	}
	chunkCount, err := strconv.Atoi(strings.ReplaceAll(match[2], ",", ""))
	if err != nil {
		return steps, -1
	}
	return steps, chunkCount
}

func parseStepName(name string) message.Text {
	if undoneName, ok := strings.CutPrefix(name, "Undo "); ok {
		return message.New("Undo %s", undoneName)
	}
	if backupNumber, err := strconv.Atoi(strings.TrimPrefix(name, "Restore of backup ")); err == nil {
		return message.New("Restore of backup %d", backupNumber)
	}
	return message.New(name)
}
