package packet

import "terrace/minecraft/internal/level"

func (e *Encoder) appendLegacyBody(out []byte, c *level.Chunk) []byte {
	const fullColumn = 1
	sectionMask := 0
	e.sectionData = e.sectionData[:0]
	for i := range c.Sections {
		section, skyLight, blockLight := &c.Sections[i], &c.SkyLight[i+1], &c.BlockLight[i+1]
		// Legacy packets store light in the sections, so an air section is omitted only if it has the default
		// light.
		if section.IsEmpty() && blockLight.IsDark() && *skyLight == level.FullSkyLight {
			continue
		}
		sectionMask |= 1 << i
		fillPalette(&e.palette, section[:])
		e.sectionData = appendLegacyContainer(e.sectionData, &e.palette, section[:], e.blockWidths)
		e.sectionData = append(append(e.sectionData, blockLight[:]...), skyLight[:]...)
	}
	e.sectionData = append(e.sectionData, c.Biomes[:]...)
	return e.appendData(appendVarInt(append(out, fullColumn), sectionMask), c)
}
