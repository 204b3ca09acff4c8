package tile

import (
	"context"
	"errors"
	"image"
	"image/color"
	"math"

	"terrace/internal/message"
	"terrace/render"
	"terrace/voxel"
)

const maxSectionLength = 4096 // maximum length of a cross-section, in blocks

// Section is a vertical cross-section of the terrain along a line.
type Section struct {
	// Image has one pixel per block. Its first row is the world's highest y.
	Image
	// Path and Columns have one entry per image column.
	Path    []voxel.ColumnPos
	Columns []voxel.Column
}

var (
	skyColor  = voxel.UnpackRGB(0x7DB4E6) // dark enough to contrast with white blocks
	caveColor = voxel.UnpackRGB(0x1A1A20)
)

// RenderSection renders the cross-section between the columns from and to, inclusive. Columns of missing chunks
// are transparent.
func RenderSection(ctx context.Context, terrain render.ChunkSource, from, to voxel.ColumnPos) (*Section, error) {
	dx, dz := float64(to.X-from.X), float64(to.Z-from.Z)
	length := math.Round(math.Hypot(dx, dz))
	if length >= maxSectionLength {
		return nil, message.Errorf("a section of %.0f blocks is too long: the limit is %d; choose a shorter line", length+1, maxSectionLength)
	}
	blocks, palette := terrain.Catalogue(), terrain.Palette()
	columnCount, height := int(length)+1, blocks.Version().Height()
	s := &Section{Image: Image{RGBA: image.NewRGBA(image.Rect(0, 0, columnCount, height))}, Columns: make([]voxel.Column, columnCount)}
	chunk, found := new(voxel.Chunk), false
	for i := range columnCount {
		fraction := float64(i) / max(length, 1)
		pos := from.Add(int(math.Round(dx*fraction)), int(math.Round(dz*fraction)))
		if s.Path = append(s.Path, pos); i == 0 || pos.Chunk() != s.Path[i-1].Chunk() {
			var err error
			found, err = terrain.ReadChunk(pos.Chunk(), chunk)
			if voxel.IsDamage(err) {
				s.DamagedCount++
			} else if err := errors.Join(err, ctx.Err()); err != nil {
				return nil, err
			}
		}
		if !found {
			continue
		}
		s.Columns[i] = chunk.Columns[pos.Index()]
		groundY := blocks.GroundY(&s.Columns[i])
		for y, cell := range s.Columns[i][:height] {
			c := blocks.MapColor(cell, chunk.Climate[pos.Index()], y, &palette)
			switch {
			case cell == 0 && y < groundY:
				c = caveColor
			case cell == 0:
				c = skyColor
			case cell.ID() == voxel.Water:
				c = c.Lerp(shallowColor, 0.45)
			}
			s.SetRGBA(i, height-1-y, color.RGBA{R: c.R, G: c.G, B: c.B, A: 255})
		}
	}
	return s, nil
}
