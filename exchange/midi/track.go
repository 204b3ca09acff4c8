package midi

import (
	"strings"
	"unicode/utf8"

	"terrace/internal/message"
)

// Status bytes. Those of channel messages have the channel in their low four bits.
const (
	statusFlag            = 0x80
	noteOnStatus          = 0x90
	programChangeStatus   = 0xC0
	channelPressureStatus = 0xD0
	sysexStatus           = 0xF0
	sysexEscapeStatus     = 0xF7
	metaStatus            = 0xFF
)

// Types of meta events.
const (
	trackNameType  = 0x03
	endOfTrackType = 0x2F
	tempoType      = 0x51
)

// trackDecoder reads the events of one MTrk chunk into a sequence.
type trackDecoder struct {
	*sequence
	data          []byte
	trackIndex    int
	tick          int64
	runningStatus byte
	// isDamaged is set by the first invalid read. Later reads return zeros.
	isDamaged bool
}

func (s *sequence) decodeTrack(data []byte) error {
	d := trackDecoder{sequence: s, data: data, trackIndex: len(s.trackNames)}
	s.trackNames = append(s.trackNames, "")
	for len(d.data) > 0 && !d.isDamaged {
		d.decodeEvent()
		if s.noteCount > maxNoteCount {
			return message.Errorf("it has more than the limit of %s notes", message.Number(maxNoteCount))
		}
	}
	if d.isDamaged {
		return message.Errorf("track %d is damaged", d.trackIndex+1)
	}
	return nil
}

// readBytes returns the next count bytes, or nil if there are fewer.
func (d *trackDecoder) readBytes(count int) []byte {
	if count > len(d.data) {
		d.isDamaged, d.data = true, nil
		return nil
	}
	result := d.data[:count]
	d.data = d.data[count:]
	return result
}

func (d *trackDecoder) readByte() byte {
	if result := d.readBytes(1); result != nil {
		return result[0]
	}
	return 0
}

func (d *trackDecoder) readDataByte() byte {
	value := d.readByte()
	d.isDamaged = d.isDamaged || value >= statusFlag
	return value
}

// readQuantity reads a variable-length quantity, which has at most four bytes.
func (d *trackDecoder) readQuantity() (value int) {
	for range 4 {
		digit := d.readByte()
		value = value<<7 | int(digit&0x7F)
		if digit < 0x80 {
			return value
		}
	}
	d.isDamaged = true
	return 0
}

func (d *trackDecoder) decodeEvent() {
	d.tick += int64(d.readQuantity())
	status := d.runningStatus
	if len(d.data) == 0 || d.data[0] >= statusFlag {
		status = d.readByte()
	}
	switch {
	case status == metaStatus:
		d.decodeMetaEvent()
	case status == sysexStatus, status == sysexEscapeStatus:
		d.readBytes(d.readQuantity())
	case status >= statusFlag && status < sysexStatus:
		// The standard ends a running status at a meta event, but some files continue it.
		d.runningStatus = status
		d.decodeChannelMessage(status&0xF0, status&0x0F)
	default:
		d.isDamaged = true
	}
}

func (d *trackDecoder) decodeChannelMessage(messageType, channel byte) {
	e := event{tick: d.tick, trackIndex: uint16(d.trackIndex), channel: channel, value: uint32(d.readDataByte())}
	if messageType != programChangeStatus && messageType != channelPressureStatus {
		e.velocity = d.readDataByte()
	}
	switch {
	case messageType == programChangeStatus:
		e.kind = programEvent
		d.events = append(d.events, e)
	case messageType == noteOnStatus && e.velocity > 0:
		e.kind = noteEvent
		d.events = append(d.events, e)
		d.noteCount++
	}
}

func (d *trackDecoder) decodeMetaEvent() {
	const tempoSize, maxNameSize = 3, 100
	metaType := d.readByte()
	body := d.readBytes(d.readQuantity())
	switch {
	case metaType == endOfTrackType:
		d.data = nil
	case metaType == tempoType && len(body) == tempoSize:
		d.events = append(d.events, event{tick: d.tick, kind: tempoEvent, value: uint32(body[0])<<16 | uint32(body[1])<<8 | uint32(body[2])})
	case metaType == trackNameType && d.trackNames[d.trackIndex] == "" && utf8.Valid(body): // a file does not state its encoding
		d.trackNames[d.trackIndex] = message.Sanitize(strings.ToValidUTF8(string(body[:min(len(body), maxNameSize)]), ""))
	}
}
