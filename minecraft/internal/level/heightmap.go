package level

import "terrace/minecraft/internal/gamedata"

// HeightmapKind selects the blocks that a heightmap includes. The values are the protocol's.
type HeightmapKind uint8

// The heightmaps that a server sends.
const (
	WorldSurface           HeightmapKind = 1
	MotionBlocking         HeightmapKind = 4
	MotionBlockingNoLeaves HeightmapKind = 5
)

func (k HeightmapKind) includes(t gamedata.Traits) bool {
	switch k {
	case WorldSurface:
		return !t.Air
	case MotionBlockingNoLeaves:
		return (t.Solid || t.Fluid) && !t.Leaves
	}
	return t.Solid || t.Fluid
}

// ComputeHeightmap returns, per column, 1 + y - MinY of the highest block that kind includes, or 0 if there is
// none. traits is indexed by state.
func (c *Chunk) ComputeHeightmap(kind HeightmapKind, traits []gamedata.Traits) (heights [ColumnCount]uint16) {
	sections := c.Sections
	for len(sections) > 0 && sections[len(sections)-1].IsEmpty() {
		sections = sections[:len(sections)-1]
	}
	for column := range heights {
		for y := len(sections)*SectionSide - 1; y >= 0; y-- {
			if kind.includes(traits[sections[y/SectionSide][y%SectionSide*ColumnCount+column]]) {
				heights[column] = uint16(y + 1)
				break
			}
		}
	}
	return heights
}
