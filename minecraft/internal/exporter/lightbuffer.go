package exporter

import (
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/light"
	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
)

// lightBuffer holds the Minecraft states of a tile and its margin. The margin is wider than [light.MaxDistance],
// so its outermost columns, which are mapped without all their neighbors, do not affect the tile.
type lightBuffer struct {
	job    *Job
	origin voxel.ColumnPos
	minY   int // Minecraft y of the volume's lowest layer, a multiple of 16
	volume light.Volume
}

// reset sizes the volume to area and to the minimum height that contains the blocks of chunks and their light.
func (b *lightBuffer) reset(job *Job, area voxel.Area, chunks []*sourceChunk) {
	release := job.Registry.Release
	b.job, b.origin, b.minY = job, area.Min, release.MinY
	if release.Era == gamedata.Modern {
		b.minY -= level.SectionSide // modern releases store one light section below the world
	}
	maxY := release.MinY
	for _, chunk := range chunks {
		for _, column := range chunk.columns {
			maxY = max(maxY, column.TopY()+job.YOffset)
		}
	}
	sectionCount := (min(maxY, release.MaxY())+light.MaxDistance-b.minY)/level.SectionSide + 1
	b.volume.Reset(area.Width, area.Depth, sectionCount*level.SectionSide)
}

// columnOffset returns the volume index of the lowest cell of the column at pos.
func (b *lightBuffer) columnOffset(pos voxel.ColumnPos) int {
	return b.volume.ColumnOffset(pos.X-b.origin.X, pos.Z-b.origin.Z)
}

// storeColumn writes runs, which start at [Job.getMinSourceY], to the column at pos.
func (b *lightBuffer) storeColumn(pos voxel.ColumnPos, runs []mapping.StateRun) {
	offset, y := b.columnOffset(pos)+b.job.YOffset-b.minY, b.job.getMinSourceY()
	for _, run := range runs {
		for ; y <= int(run.MaxY); y++ {
			b.volume.States[offset+y] = run.State
		}
	}
}

// extractChunk copies the states and light of the chunk at pos to out. The light must have been computed.
func (b *lightBuffer) extractChunk(pos voxel.ChunkPos, out *level.Chunk) {
	out.ExpandUsedRange(out.MinY, b.job.Registry.MaxY())
	var columnOffsets [level.ColumnCount]int
	for i := range columnOffsets {
		columnOffsets[i] = b.columnOffset(pos.Column(0).Add(i%level.SectionSide, i/level.SectionSide))
	}
	// worldMinLayer is the volume-relative y of the world's lowest layer.
	worldMinLayer := b.job.Registry.MinY - b.minY
	for s := range out.Sections {
		if y := worldMinLayer + s*level.SectionSide; y < b.volume.Height() {
			copyStates(&out.Sections[s], b.volume.States[y:], &columnOffsets)
		} else {
			out.Sections[s] = level.Section{}
		}
	}
	for s := range out.SkyLight {
		if y := worldMinLayer + (s-1)*level.SectionSide; y >= 0 && y < b.volume.Height() {
			copyLight(&out.SkyLight[s], b.volume.SkyLight[y:], &columnOffsets)
			copyLight(&out.BlockLight[s], b.volume.BlockLight[y:], &columnOffsets)
		} else {
			out.SkyLight[s], out.BlockLight[s] = level.FullSkyLight, level.NibbleArray{}
		}
	}
}

func copyStates(dst *level.Section, src []gamedata.State, columnOffsets *[level.ColumnCount]int) {
	for i, start := range columnOffsets {
		for y, state := range src[start : start+level.SectionSide] {
			dst[y*level.ColumnCount+i] = state
		}
	}
}

func copyLight(dst *level.NibbleArray, src []uint8, columnOffsets *[level.ColumnCount]int) {
	for i := 0; i < level.ColumnCount; i += 2 {
		evenColumn, oddColumn := src[columnOffsets[i]:][:level.SectionSide], src[columnOffsets[i+1]:][:level.SectionSide]
		for y := range level.SectionSide {
			dst[(y*level.ColumnCount+i)/2] = evenColumn[y] | oddColumn[y]<<4
		}
	}
}
