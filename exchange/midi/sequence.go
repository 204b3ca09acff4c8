package midi

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"time"

	"terrace/internal/message"
	"terrace/tools/music"
)

type eventKind uint8

const (
	tempoEvent eventKind = iota
	programEvent
	noteEvent
)

type event struct {
	tick int64
	// value is the microseconds per quarter note, the program or the key.
	value             uint32
	trackIndex        uint16
	kind              eventKind
	channel, velocity uint8
}

const channelCount = 16

// getTrackKey identifies the [music.Track] of a note event, and sorts in the order of the file.
func (e event) getTrackKey() int { return int(e.trackIndex)*channelCount + int(e.channel) }

// sequence holds the events of all tracks that affect a song.
type sequence struct {
	events     []event
	trackNames []string
	noteCount  int
}

// buildSong converts ticks to times. Tempo and program events apply to all tracks.
func (s *sequence) buildSong(h header) (*music.Song, error) {
	trackKeys := s.listTrackKeys()
	if len(trackKeys) == 0 {
		return nil, errors.New("it has no notes")
	}
	if len(trackKeys) > maxTrackCount {
		return nil, message.Errorf("it has more than the limit of %d tracks", maxTrackCount)
	}
	slices.SortStableFunc(s.events, func(a, b event) int { return cmp.Or(cmp.Compare(a.tick, b.tick), cmp.Compare(a.kind, b.kind)) })
	song := &music.Song{Tracks: make([]music.Track, len(trackKeys))}
	clock := newTempoClock(h)
	var programs [channelCount]uint8
	for _, e := range s.events {
		switch e.kind {
		case tempoEvent:
			clock.setTempo(e.tick, e.value)
		case programEvent:
			programs[e.channel] = uint8(e.value)
		case noteEvent:
			seconds := clock.getSeconds(e.tick)
			if seconds > maxHours*time.Hour.Seconds() {
				return nil, message.Errorf("it is longer than the limit of %d hours", maxHours)
			}
			trackIndex, _ := slices.BinarySearch(trackKeys, e.getTrackKey())
			track := &song.Tracks[trackIndex]
			if track.NoteCount == 0 {
				*track = music.Track{Name: s.trackNames[e.trackIndex], Program: programs[e.channel], IsDrums: e.channel == music.DrumChannel}
			}
			track.NoteCount++
			song.Notes = append(song.Notes, music.Note{
				Time: time.Duration(math.Round(seconds * float64(time.Second))), TrackIndex: trackIndex,
				Key: uint8(e.value), Velocity: e.velocity, Channel: e.channel, Program: programs[e.channel],
			})
		}
	}
	return song, nil
}

func (s *sequence) listTrackKeys() []int {
	keys := map[int]bool{}
	for _, e := range s.events {
		if e.kind == noteEvent {
			keys[e.getTrackKey()] = true
		}
	}
	return slices.Sorted(maps.Keys(keys))
}

// tempoClock converts ticks to seconds, from the last tempo change on.
type tempoClock struct {
	header
	startTick                    int64
	startSeconds, secondsPerTick float64
}

func newTempoClock(h header) *tempoClock {
	const defaultMicrosecondsPerQuarter = 500_000
	clock := &tempoClock{header: h}
	clock.setTempo(0, defaultMicrosecondsPerQuarter)
	return clock
}

func (c *tempoClock) getSeconds(tick int64) float64 {
	return c.startSeconds + float64(tick-c.startTick)*c.secondsPerTick
}

func (c *tempoClock) setTempo(tick int64, microsecondsPerQuarter uint32) {
	c.startTick, c.startSeconds = tick, c.getSeconds(tick)
	if c.ticksPerSecond > 0 {
		c.secondsPerTick = 1 / c.ticksPerSecond
		return
	}
	c.secondsPerTick = float64(microsecondsPerQuarter) / 1e6 / c.ticksPerQuarter
}
