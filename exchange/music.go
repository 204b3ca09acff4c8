package exchange

import (
	"terrace/tools"
	"terrace/tools/music"
)

// NewMachineClip returns a clip of machine. Its air replaces terrain, which keeps the controls accessible.
func NewMachineClip(machine music.Machine) tools.Clip {
	clip := tools.NewClip(machine.Structure)
	clip.IsStable, clip.IsIndivisible = true, true
	return clip
}
