package main

import (
	"encoding/binary"
	"errors"
	"image"
	"os"
	"path/filepath"

	"terrace/dev/uidriver"
)

// encodeSong returns a MIDI file of the first phrase of the Ode to Joy, with a bass note in each bar.
func encodeSong() []byte {
	const noteOn, velocity, ticksPerBeat = 0x90, 80, 96
	var track []byte
	for i, key := range []byte{64, 64, 65, 67, 67, 65, 64, 62, 60, 60, 62, 64, 64, 62, 62, 55} {
		track = append(track, 0, noteOn, key, velocity)
		if i%4 == 0 {
			track = append(track, 0, noteOn+1, []byte{48, 43}[i/4%2], velocity)
		}
		track = append(track, ticksPerBeat, noteOn, key, 0)
	}
	header := append([]byte("MThd\x00\x00\x00\x06\x00\x00\x00\x01\x00"), ticksPerBeat, 'M', 'T', 'r', 'k')
	return append(binary.BigEndian.AppendUint32(header, uint32(len(track))), track...)
}

// captureMusicMachine pastes a song, and runs its machine with the Circuits tool.
func (s *captureSession) captureMusicMachine() {
	playingCheckBox, placeButton, runButton := image.Pt(640, 481), image.Pt(880, 620), image.Pt(300, 156)
	s.err = errors.Join(s.err, os.WriteFile(filepath.Join(filepath.Dir(s.worldPath()), "Ode to Joy.mid"), encodeSong(), 0o666))
	s.goTo(600, 80)
	s.selectMenuItem(fileMenu, songItem)
	s.submitText("Ode to Joy.mid")
	s.Click(uidriver.LeftButton, playingCheckBox)
	s.captureScreenshot("song")
	s.Click(uidriver.LeftButton, placeButton)
	s.Sleep(1000)
	s.Click(uidriver.LeftButton, s.getMapPixel(0, 0))
	s.WaitUntilIdle()
	s.PressKeys("Return")
	s.WaitUntilIdle()
	s.PressKeys("Escape", "Escape", "plus", "plus", "plus", "plus", "plus")
	s.selectMember("j", 3)
	s.WaitUntilIdle()
	s.Click(uidriver.LeftButton, s.getMapPixel(0, -45))
	s.Click(uidriver.LeftButton, runButton)
	s.Click(uidriver.LeftButton, runButton)
	s.captureScreenshot("circuit")
	s.PressKeys("m", "minus", "minus", "minus", "minus", "minus", "p")
}
