package furniture

import (
	"encoding/binary"

	"terrace/voxel"
)

// EncodeState returns a string that is equal for two designs if and only if all their fields except Linked are equal.
func EncodeState(design voxel.Design) string {
	var key []byte
	for _, text := range []string{design.Name, design.Interaction} {
		key = binary.AppendUvarint(key, uint64(len(text)))
		key = append(key, text...)
	}
	key = binary.AppendVarint(key, int64(design.Resolution))
	for _, run := range design.Runs {
		key = binary.AppendVarint(key, int64(run.Count))
		key = binary.AppendUvarint(key, uint64(run.Cell))
	}
	return string(key)
}
