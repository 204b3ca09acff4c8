package main

import (
	"errors"
	"fmt"
	"math/bits"
	"os"
	"path/filepath"

	"github.com/Tnze/go-mc/level"
	"github.com/Tnze/go-mc/save"
	"github.com/Tnze/go-mc/save/region"
)

func readWorld(dir string) error {
	paths, err := filepath.Glob(filepath.Join(dir, "region", "*.mca"))
	for _, path := range paths {
		err = errors.Join(err, readRegion(path))
	}
	return err
}

func readRegion(path string) (err error) {
	var regionX, regionZ int32
	if _, err := fmt.Sscanf(filepath.Base(path), "r.%d.%d.mca", &regionX, &regionZ); err != nil {
		return err
	}
	if info, err := os.Stat(path); err != nil || info.Size()%4096 != 0 {
		return errors.Join(err, fmt.Errorf("the size of %s is not a multiple of 4096 bytes", path))
	}
	file, err := region.Open(path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	for i := range 1024 {
		x, z := i%32, i/32
		if !file.ExistSector(x, z) {
			continue
		}
		data, err := file.ReadSector(x, z)
		if err != nil {
			return err
		}
		var chunk save.Chunk
		if err := chunk.Load(data); err != nil {
			return err
		}
		if chunk.XPos != 32*regionX+int32(x) || chunk.ZPos != 32*regionZ+int32(z) || chunk.DataVersion != 4440 || chunk.Status != "minecraft:full" || chunk.IsLightOn != 0 {
			return fmt.Errorf("slot %d of %s holds chunk %d,%d of version %d with status %q", i, path, chunk.XPos, chunk.ZPos, chunk.DataVersion, chunk.Status)
		}
		if err := writeChunk(&chunk); err != nil {
			return err
		}
	}
	return nil
}

// newBitStorage wraps count packed indices. go-mc panics if len(data) does not match paletteSize.
func newBitStorage(data []uint64, count, paletteSize, minBitWidth int) *level.BitStorage {
	if paletteSize == 1 {
		return level.NewBitStorage(0, count, nil)
	}
	return level.NewBitStorage(max(bits.Len(uint(paletteSize-1)), minBitWidth), count, append([]uint64{}, data...))
}

func writeChunk(chunk *save.Chunk) error {
	b := box{X: 16 * int(chunk.XPos), Y: 16 * int(chunk.YPos), Z: 16 * int(chunk.ZPos), Width: 16, Height: 16 * len(chunk.Sections), Length: 16, States: map[int]string{}}
	cells := make([]uint16, 256*b.Height)
	for _, section := range chunk.Sections {
		paletteOffset, palette := len(b.States), section.BlockStates.Palette
		for i, state := range palette {
			properties := map[string]string{}
			if state.Properties.Data != nil {
				if err := state.Properties.Unmarshal(&properties); err != nil {
					return err
				}
			}
			b.States[paletteOffset+i] = state.Name + "["
			for name, value := range properties {
				b.States[paletteOffset+i] += name + "=" + value + ","
			}
		}
		blocks := newBitStorage(section.BlockStates.Data, 4096, len(palette), 4)
		for i := range 4096 {
			cells[4096*(int(section.Y)-int(chunk.YPos))+i] = uint16(paletteOffset + blocks.Get(i))
		}
		biomes := newBitStorage(section.Biomes.Data, 64, len(section.Biomes.Palette), 1)
		b.Biomes = nil
		for i := range 16 {
			b.Biomes = append(b.Biomes, string(section.Biomes.Palette[biomes.Get(48+i)]))
		}
	}
	for _, raw := range chunk.BlockEntities {
		var tags map[string]any
		if err := raw.Unmarshal(&tags); err != nil {
			return err
		}
		b.Entities = append(b.Entities, entity{popTag[string](tags, "id"), popTag[int32](tags, "x"), popTag[int32](tags, "y"), popTag[int32](tags, "z"), tags})
	}
	return writeBox(b, cells)
}

// popTag deletes tags[name] and returns it, or the zero value if it is not a T.
func popTag[T any](tags map[string]any, name string) T {
	value, _ := tags[name].(T)
	delete(tags, name)
	return value
}
