package electric

import "terrace/voxel"

// IsAsymmetric reports whether the Left and Right pins of the block id have different functions. A reflection
// exchanges what is connected to them.
func IsAsymmetric(id voxel.ID) bool {
	switch id {
	case voxel.SRLatch, voxel.Counter, voxel.DigitalToAnalogConverter, voxel.AnalogToDigitalConverter, voxel.RealTimeClock, voxel.SoundGenerator:
		return true
	}
	return HasMemory(id)
}

// HasMemory reports whether id is a memory bank or a truth table.
func HasMemory(id voxel.ID) bool { return id == voxel.MemoryBank || id == voxel.TruthTableCircuit }

// MirrorMemory returns the project text with which the block id behaves as it does with text, once its Left and Right
// pins are exchanged. It returns text itself if that needs no change.
func MirrorMemory(id voxel.ID, text string) string {
	memory, heldOutput := ParseMemory(text)
	mirroredMemory := memory
	switch id {
	case voxel.MemoryBank:
		mirroredMemory = memory.Transpose()
	case voxel.TruthTableCircuit:
		const sideBits = 1<<Left | 1<<Right
		for row := range TruthTableSize {
			if row>>Left&1 != row>>Right&1 {
				mirroredMemory[row] = memory[row^sideBits]
			}
		}
	}
	if mirroredMemory == memory {
		return text
	}
	return FormatMemory(mirroredMemory, heldOutput)
}
