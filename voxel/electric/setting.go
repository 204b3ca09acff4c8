package electric

import "terrace/voxel"

// Setting is a number in the data of a part that the player can change.
type Setting struct {
	// Max is the highest value. The lowest is 0.
	Max      int
	firstBit int
	// isInverted is true if the data holds Max minus the value.
	isInverted bool
}

// The settings that do not depend on the block.
var (
	// SwitchState is 1 if a switch is on.
	SwitchState = Setting{Max: 1}
	// Delay is the number of steps that an adjustable delay gate takes, less 1.
	Delay = Setting{Max: 255, firstBit: 5}
)

// FindLevelSetting returns the setting for the level that a battery, switch or button gives, and whether the block id
// has one in version.
func FindLevelSetting(id voxel.ID, version voxel.Version) (Setting, bool) {
	setting := Setting{Max: int(MaxLevel), isInverted: true}
	switch id {
	case voxel.Switch:
		setting.firstBit = 4
	case voxel.Button:
		setting.firstBit = 3
	default:
		return setting, id == voxel.Battery
	}
	return setting, version >= voxel.Version23
}

// Get returns the value of s in cell.
func (s Setting) Get(cell voxel.Cell) int {
	return s.invert(int(cell.Data()>>s.firstBit) & s.Max)
}

// Set returns cell with s set to value, which must be from 0 to s.Max.
func (s Setting) Set(cell voxel.Cell, value int) voxel.Cell {
	return cell.WithData(cell.Data()&^uint32(s.Max<<s.firstBit) | uint32(s.invert(value)<<s.firstBit))
}

func (s Setting) invert(value int) int {
	if s.isInverted {
		return s.Max - value
	}
	return value
}
