package dialogs

import (
	"image"
	"image/color"
	"image/draw"
	"time"

	"terrace/tools/music"
)

// The colors of a piano roll, which are the same in both themes and differ in lightness too.
var (
	rollBackgroundColor = color.NRGBA{R: 0x1C, G: 0x20, B: 0x26, A: 0xFF}
	rollOctaveColor     = color.NRGBA{R: 0x33, G: 0x39, B: 0x42, A: 0xFF}
	playedNoteColor     = color.NRGBA{R: 0x4F, G: 0xA8, B: 0xF0, A: 0xFF}
	movedNoteColor      = color.NRGBA{R: 0xF5, G: 0xD0, B: 0x50, A: 0xFF}
	droppedNoteColor    = color.NRGBA{R: 0xF0, G: 0x40, B: 0x40, A: 0xFF}
)

func selectNoteColor(outcome music.Outcome) color.NRGBA {
	switch {
	case outcome.IsDropped():
		return droppedNoteColor
	case outcome == music.Played:
		return playedNoteColor
	}
	return movedNoteColor
}

// drawPianoRoll draws notes at their keys in the song, with time to the right and a line at each C.
func drawPianoRoll(notes []music.ArrangedNote, width, height int) image.Image {
	const octaveKeys, marginKeys, maxNoteWidth = 12, 2, 10
	roll := image.NewRGBA(image.Rect(0, 0, width, height))
	fillRect := func(rect image.Rectangle, fillColor color.NRGBA) {
		draw.Draw(roll, rect, image.NewUniform(fillColor), image.Point{}, draw.Src)
	}
	fillRect(roll.Rect, rollBackgroundColor)
	if len(notes) == 0 {
		return roll
	}
	lowestKey, highestKey := 60, 72
	startTime, endTime := notes[0].Time, notes[0].Time+time.Second
	for _, note := range notes {
		lowestKey, highestKey = min(lowestKey, int(note.Key)-marginKeys), max(highestKey, int(note.Key)+marginKeys)
		startTime, endTime = min(startTime, note.Time), max(endTime, note.Time)
	}
	getTopY := func(key int) int { return (highestKey - key) * height / (highestKey - lowestKey + 1) }
	for key := 0; key <= highestKey; key += octaveKeys {
		fillRect(image.Rect(0, getTopY(key-1)-1, width, getTopY(key-1)), rollOctaveColor)
	}
	noteWidth := min(max(width/(notes[len(notes)-1].Beat+1)-1, 2), maxNoteWidth)
	// The rarer colors are on top, where notes overlap.
	for _, noteColor := range []color.NRGBA{playedNoteColor, movedNoteColor, droppedNoteColor} {
		for _, note := range notes {
			if selectNoteColor(note.Outcome) == noteColor {
				x := int(time.Duration(width-noteWidth) * (note.Time - startTime) / (endTime - startTime))
				y := getTopY(int(note.Key))
				fillRect(image.Rect(x, y, x+noteWidth, max(getTopY(int(note.Key)-1), y+2)), noteColor)
			}
		}
	}
	return roll
}
