package packettest

import (
	"fmt"
	"slices"

	"terrace/minecraft/internal/gamedata"
)

func cellIndex(x, y, z int) int { return y&15*256 + z&15*16 + x&15 }

// MaxY returns the highest valid block y.
func (c *Chunk) MaxY() int { return c.MinY + 16*len(c.Sections) - 1 }

// State returns the block state at x, y, z. x and z are taken modulo 16.
func (c *Chunk) State(x, y, z int) gamedata.State {
	section := c.Sections[(y-c.MinY)>>4]
	if section == nil {
		return gamedata.Air
	}
	return gamedata.State(section.Blocks.Values[cellIndex(x, y, z)])
}

// Biome returns the biome ID at x, y, z.
func (c *Chunk) Biome(x, y, z int) int {
	if c.columnBiomes != nil {
		return int(c.columnBiomes[cellIndex(x, 0, z)])
	}
	return c.Sections[(y-c.MinY)>>4].Biomes.Values[y&15/4*16+z&15/4*4+x&15/4]
}

// Light returns the light levels at x, y, z. For a section that the packet omits, sky is 15 and block is 0.
func (c *Chunk) Light(x, y, z int) (sky, block int) {
	readLevel := func(arrays [][]byte, defaultLevel int) int {
		array, i := arrays[(y-c.MinY)>>4+1], cellIndex(x, y, z)
		if array == nil {
			return defaultLevel
		}
		return int(array[i/2] >> (i % 2 * 4) & 15)
	}
	return readLevel(c.SkyLight, 15), readLevel(c.BlockLight, 0)
}

// ValidateStrict applies stricter checks than the game does: no padding, exact counts and heightmaps, only
// assigned states, and light for every section.
func (c *Chunk) ValidateStrict(registry *gamedata.Registry) error {
	if c.PaddingSize != 0 {
		return fmt.Errorf("%d bytes follow the sections", c.PaddingSize)
	}
	for i, s := range c.Sections {
		if s == nil {
			continue
		}
		nonAirCount, fluidCount := s.CountCells(registry)
		if s.NonAirCount >= 0 && s.NonAirCount != nonAirCount || s.FluidCount >= 0 && s.FluidCount != fluidCount {
			return fmt.Errorf("section %d counts %d blocks and %d fluids, but has %d and %d", i, s.NonAirCount, s.FluidCount, nonAirCount, fluidCount)
		}
		for _, id := range s.Blocks.Palette {
			if registry.Format(gamedata.State(id)) == "" {
				return fmt.Errorf("section %d has the unused state %d", i, id)
			}
		}
	}
	if registry.Era == gamedata.Legacy {
		return nil
	}
	if slices.ContainsFunc(slices.Concat(c.SkyLight, c.BlockLight), func(array []byte) bool { return array == nil }) {
		return fmt.Errorf("a section of chunk %d,%d is in neither light mask", c.X, c.Z)
	}
	return c.ValidateHeightmaps(registry)
}

// CountCells returns the number of non-air cells and of fluid cells.
func (s *Section) CountCells(registry *gamedata.Registry) (nonAirCount, fluidCount int) {
	for _, id := range s.Blocks.Values {
		if !registry.Traits[id].Air {
			nonAirCount++
		}
		if registry.Traits[id].Fluid {
			fluidCount++
		}
	}
	return nonAirCount, fluidCount
}

// ValidateHeightmaps recomputes the three heightmaps from the blocks and compares them with the decoded ones.
func (c *Chunk) ValidateHeightmaps(registry *gamedata.Registry) error {
	for column := range 256 {
		x, z := column%16, column/16
		var expected [6]int
		for y := c.MinY; y <= c.MaxY(); y++ {
			t := registry.Traits[c.State(x, y, z)]
			if !t.Air {
				expected[1] = y + 1 - c.MinY
			}
			if t.Solid || t.Fluid {
				expected[4] = y + 1 - c.MinY
				if !t.Leaves {
					expected[5] = expected[4]
				}
			}
		}
		for _, kind := range []int{1, 4, 5} {
			if actual := c.Heightmaps[kind]; actual == nil || actual[column] != expected[kind] {
				return fmt.Errorf("heightmap %d at %d,%d: expected %d", kind, x, z, expected[kind])
			}
		}
	}
	return nil
}
