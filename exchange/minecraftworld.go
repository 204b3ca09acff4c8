package exchange

import (
	"context"
	"errors"
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// The y of the top water block of the sea in each game.
const survivalcraftSeaY, minecraftSeaY = 64, 62

// The inclusive y range of a Minecraft world.
const minecraftMinY, minecraftMaxY = -64, 319

// MinecraftWorld is a Minecraft world that is open for import.
type MinecraftWorld struct {
	*minecraft.World
	// Landscape is the kind of terrain to generate around the import.
	Landscape tools.TerrainKind
	// preferredOffset is the y offset that aligns the sea levels, or raises deep ground to sea level.
	preferredOffset int
	// flatGroundY is the Minecraft y of the ground if Landscape is tools.FlatTerrain.
	flatGroundY int
	// previewTerrain reads the whole world at preferredOffset. Its statistics are not used.
	previewTerrain *minecraft.Land
	extents        extentCache
}

// OpenMinecraft opens the world at path and samples its chunks to set Landscape and preferredOffset. The caller must
// close it.
func OpenMinecraft(ctx context.Context, path string) (*MinecraftWorld, error) {
	source, err := minecraft.OpenWorld(ctx, path)
	if err != nil {
		return nil, err
	}
	m := &MinecraftWorld{World: source, preferredOffset: survivalcraftSeaY - minecraftSeaY}
	m.extents.extents = map[voxel.ChunkPos]minecraft.Extent{}
	if m.Name == "" {
		m.Name = deriveWorldName(path)
	}
	if err = m.detectLandscape(ctx); err == nil {
		m.previewTerrain, err = m.openWindow(voxel.Area{}, -m.preferredOffset)
	}
	if err != nil {
		return nil, errors.Join(err, m.Close())
	}
	return m, nil
}

// ReadChunk reads a converted chunk for the map preview. It is safe for concurrent use.
func (m *MinecraftWorld) ReadChunk(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	return m.previewTerrain.ReadChunk(pos, dst)
}

// NeedsOres returns the default of [WorldImport.AddsOres]. Natural terrain lacks saltpeter, and the import cuts off
// the depths with most of its diamonds. Flat and void worlds have no ore in either game.
func (m *MinecraftWorld) NeedsOres() bool { return m.Landscape == tools.GeneratedTerrain }

// FindMainArea returns the bounds of the chunks within radius of the spawn point if those are the majority, and
// otherwise the bounds of all chunks.
func (m *MinecraftWorld) FindMainArea() voxel.Area {
	const radius = 3000 // in blocks
	if m.Spawn != nil {
		if nearbyChunks := m.listChunksIn(voxel.NewArea(*m.Spawn, *m.Spawn).Expand(radius)); 2*len(nearbyChunks) > len(m.Chunks()) {
			return voxel.ComputeBounds(nearbyChunks)
		}
	}
	return voxel.ComputeBounds(m.Chunks())
}

// SanitizeWorldName collapses whitespace in name and truncates it to maxLength runes. It returns "Minecraft" if
// [gamestate.ValidateName] rejects the result.
func SanitizeWorldName(name string) string {
	const maxLength = 64
	runes := []rune(strings.Join(strings.Fields(name), " "))
	name = strings.TrimSpace(string(runes[:min(len(runes), maxLength)]))
	if gamestate.ValidateName(name) != nil {
		return "Minecraft"
	}
	return name
}

// listChunksIn returns the chunks that intersect area, or all chunks if area is empty.
func (m *MinecraftWorld) listChunksIn(area voxel.Area) []voxel.ChunkPos {
	return slices.DeleteFunc(slices.Clone(m.Chunks()), func(pos voxel.ChunkPos) bool { return !area.Empty() && area.Intersect(pos.Area()).Empty() })
}

func (m *MinecraftWorld) checkArea(area voxel.Area) error {
	if len(m.listChunksIn(area)) == 0 {
		return message.Errorf("the world has no saved land in that area; its land lies within %v", voxel.ComputeBounds(m.Chunks()))
	}
	return nil
}

// Copy returns area as a clip for pasting into target. heights is in Minecraft coordinates; nil selects the range
// from the lowest ground to the highest block.
func (m *MinecraftWorld) Copy(ctx context.Context, target *world.World, area voxel.Area, heights *tools.Range, progress world.Progress) (tools.Clip, message.Report, error) {
	if err := m.checkArea(area); err != nil {
		return tools.Clip{}, message.Report{}, err
	}
	selection, err := tools.SelectArea(area)
	if err != nil {
		return tools.Clip{}, message.Report{}, err
	}
	if heights == nil {
		if heights, err = m.findCopyHeights(ctx, selection); err != nil {
			return tools.Clip{}, message.Report{}, err
		}
	}
	if heights.High-heights.Low >= voxel.MaxHeight {
		return tools.Clip{}, message.Report{}, message.Errorf("a world is at most %d blocks high; choose fewer heights", voxel.MaxHeight)
	}
	terrain, err := m.Land(target.Catalogue(), target.Palette(), minecraft.Box{Area: area, YOffset: -heights.Low, Height: heights.High - heights.Low + 1})
	if err != nil {
		return tools.Clip{}, message.Report{}, err
	}
	clip, err := tools.Copy(ctx, terrain, selection, tools.Range{High: heights.High - heights.Low}, progress)
	clip.BaseY = -1
	if baseY := heights.Low + m.preferredOffset; m.Landscape == tools.GeneratedTerrain && baseY <= survivalcraftSeaY {
		clip.BaseY = max(baseY, -1) // this BaseY aligns the sea levels of the two worlds
	}
	report, _ := terrain.Report()
	return clip, report.Table(), err
}
