package chunksdat

import (
	"cmp"
	"maps"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
)

// PlanClimateWrites returns a plan that replaces the climate of existing chunks. It rewrites only the 1 KiB
// surface table of each record. Apply it before any plan from [File.PlanWrites], which can move records.
func (f *File) PlanClimateWrites(climates map[voxel.ChunkPos]*voxel.ClimateMap) (*WritePlan, error) {
	p, err := f.PlanWrites(nil, nil)
	if err != nil {
		return nil, err
	}
	var writes []fileWrite
	for _, pos := range slices.SortedFunc(maps.Keys(climates), voxel.ChunkPos.Compare) {
		w := fileWrite{offset: f.offsets[pos] + f.layout.recordSize() - surfaceSize}
		isFound, err := f.visitRecord(pos, readHeaderAndSurface, func(record []byte) {
			encodeClimate(record, climates[pos])
			w.literalData = slices.Clone(record[len(record)-surfaceSize:])
		})
		if !isFound {
			return nil, cmp.Or(err, message.Errorf("chunk %v is no longer in the file", pos))
		}
		writes = append(writes, w)
	}
	p.phases = [][]fileWrite{writes}
	return p, nil
}

func encodeClimate(record []byte, climate *voxel.ClimateMap) {
	for i, value := range climate {
		getSurfaceWord(record, i)[climateByte] = byte(value)
	}
}
