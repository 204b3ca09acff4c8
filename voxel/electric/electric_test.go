package electric

import (
	"strings"
	"testing"

	"terrace/voxel"
)

func TestParseMemoryFollowsTheGame(t *testing.T) {
	for text, expected := range map[string]string{
		"": "0", "123456789ABC;1": "123456789ABC;1", "0ff0": "0FF", "1x2": "102", ";7": "7", "000;F": "0;F",
		strings.Repeat("1", 300): strings.Repeat("1", 256),
	} {
		if actual := FormatMemory(ParseMemory(text)); actual != expected {
			t.Errorf("%q gives %q, expected %q", text, actual, expected)
		}
	}
}

func FuzzParseMemory(f *testing.F) {
	f.Add("0FF0é;a")
	f.Fuzz(func(t *testing.T, text string) {
		memory, heldOutput := ParseMemory(text)
		if otherMemory, otherOutput := ParseMemory(FormatMemory(memory, heldOutput)); otherMemory != memory || otherOutput != heldOutput {
			t.Errorf("%q does not survive formatting", text)
		}
	})
}

func TestTransposeExchangesAddressDigits(t *testing.T) {
	if transposed := (Memory{0x12: 7}).Transpose(); transposed != (Memory{0x21: 7}) {
		t.Errorf("the result is %s", FormatMemory(transposed, 0))
	}
}

// The game's table of connections has 102 entries, and each has its reverse.
func TestContactsAreSymmetric(t *testing.T) {
	ports, contactCount := ListPorts(voxel.NewCell(voxel.Wire, 63)), 0
	for _, port := range ports {
		contacts, count := port.ListContacts()
		for _, contact := range contacts[:count] {
			for _, other := range ports {
				reverse := Contact{voxel.BlockPos{X: -contact.Offset.X, Y: -contact.Offset.Y, Z: -contact.Offset.Z}, port.Face, port.Direction}
				reverseContacts, _ := other.ListContacts()
				for _, candidate := range reverseContacts {
					if port.ConnectsTo(other, contact) && candidate == reverse {
						contactCount++
					}
				}
			}
		}
	}
	if contactCount != 102 {
		t.Errorf("%d contacts have a reverse, expected 102", contactCount)
	}
}

func TestSettingsUseTheirDataBits(t *testing.T) {
	switchLevel, _ := FindLevelSetting(voxel.Switch, voxel.Version23)
	if cell := switchLevel.Set(voxel.NewCell(voxel.Switch, 9), 12); cell.Data() != 9|3<<4 || switchLevel.Get(cell) != 12 {
		t.Errorf("a switch of level 12 has data %d", cell.Data())
	}
	if cell := Delay.Set(voxel.NewCell(voxel.AdjustableDelayGate, 17|255<<5), 4); cell.Data() != 17|4<<5 {
		t.Errorf("a delay of 4 has data %d", cell.Data())
	}
	if _, hasSetting := FindLevelSetting(voxel.Button, voxel.Version22); hasSetting {
		t.Error("a button of version 2.2 has a level")
	}
}

func TestGetNoteDependsOnVersion(t *testing.T) {
	for _, c := range []struct {
		instrument    Instrument
		pitch, octave Level
		version       voxel.Version
		expected      int // 0 is silence
	}{
		{Piano, 2, 1, voxel.Version22, 62}, {Piano, RestPitch, 1, voxel.Version24, 0}, {Bell, 5, 3, voxel.Version23, 84}, {Bell, 5, 3, voxel.Version24, 89},
		{Organ, 5, 3, voxel.Version24, 84}, {Bass, 0, 0, voxel.Version23, 0}, {Drums, 1, 2, voxel.Version24, 36}, {Drums, 10, 0, voxel.Version24, 0}, {12, 0, 0, voxel.Version24, 0},
	} {
		if note, isAudible := c.instrument.GetNote(c.pitch, c.octave, c.version); isAudible != (c.expected != 0) || isAudible && note != c.expected {
			t.Errorf("%+v gives %d, %t", c, note, isAudible)
		}
	}
}

func TestRateLimiterAllowsBurstAndThenTenPerSecond(t *testing.T) {
	limiter, playedCount := NewRateLimiter(voxel.Version24), 0
	for step := range 101 {
		for _, instrument := range []Instrument{Piano, DefaultPiano} {
			if limiter.TryPlay(step, instrument, 60+step%12) {
				playedCount++
			}
		}
	}
	if playedCount != 7+10 || !limiter.TryPlay(100, Piano, 72) || !limiter.TryPlay(100, Organ, 60) {
		t.Errorf("one recording played %d notes in a second, expected 17 and no effect on other recordings", playedCount)
	}
}
