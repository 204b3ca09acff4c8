// Package landscape computes the shapes of landforms, rivers and roads. It never modifies a world: it reads
// columns through [Terrain] and returns a [Plan].
package landscape

import (
	"iter"
	"maps"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// ColumnInfo is the current state of a column.
type ColumnInfo struct {
	// GroundY is the y of the highest ground block, or -1 if the column has none or cannot be edited.
	GroundY int
	// SurfaceY is the y of the highest water or ice block above the ground, or GroundY in a dry column.
	SurfaceY int
	// HasFlowingWater is true if the top water block is not a source, as in the waterfalls of earlier releases.
	HasFlowingWater bool
	// Deck is the protected road in the column. GroundY and SurfaceY describe what is under it.
	Deck Deck
}

func (c ColumnInfo) hasWater() bool { return c.SurfaceY > c.GroundY }
func (c ColumnInfo) hasDeck() bool  { return c.Deck.TopY > 0 }

// Deck is one column of an existing road or bridge. The zero value means that there is none.
type Deck struct {
	// TopY is the y of the highest full block. BottomY is that of the lowest block that the deck needs: sand and
	// gravel need a bearer under them.
	TopY, BottomY int
	// BuildBelowY is the y of the highest build cell in the ground under the deck, or -1.
	BuildBelowY      int
	HasSlab, HasPier bool
}

// Terrain gives a planner read access to a world.
type Terrain struct {
	ColumnAt func(voxel.ColumnPos) ColumnInfo
	// IsProtected reports whether column pos has a protected build at or above fromY.
	IsProtected func(pos voxel.ColumnPos, fromY int) bool
	// LimitHeights moves the requested ground heights towards the existing ones as far as the builds nearby require,
	// and reports whether it changed any.
	LimitHeights func(heights map[voxel.ColumnPos]int) bool
	// SeaLevel is 0 in a world without a sea.
	SeaLevel int
	// MaxGroundY is the upper limit for planned ground.
	MaxGroundY int
}

// hasBuilding reports whether pos has a protected build other than a road on or above its ground.
func (terrain Terrain) hasBuilding(pos voxel.ColumnPos) bool {
	info := terrain.ColumnAt(pos)
	return info.GroundY >= 0 && !info.hasDeck() && terrain.IsProtected(pos, info.GroundY)
}

// Cover is the surface material of a planned column.
type Cover uint8

// Cover values. RiverBed and all later ones have no vegetation.
const (
	// Natural selects the material by climate and height.
	Natural Cover = iota
	Beach
	Dune
	// Mesa is Natural on level ground and sandstone on cliffs.
	Mesa
	Lava
	// Bank is Natural for ground that holds back water. Any fluid in the column is removed.
	Bank
	// MagmaBank is like Bank, but of basalt.
	MagmaBank
	// LakeBed is Natural for ground that rises under a fluid, which stays.
	LakeBed
	RiverBed
	// Crater is rock under magma.
	Crater
	// Verge is natural ground beside a road or under a bridge.
	Verge
	Paving
)

// ClearsVegetation reports whether trees and plants are removed from a column with cover c.
func (c Cover) ClearsVegetation() bool { return c >= RiverBed }

// Column is the target state of one column. The fields other than Planned are valid only if Planned is true.
type Column struct {
	Planned bool
	Cover   Cover
	GroundY int16
	// FluidY is the y of the surface of a pool of water or magma. WaterfallY is the y of the top of the waterfall
	// that stands on it. Each is 0 if absent.
	FluidY, WaterfallY int16
	// CeilingY is 0 unless a river passes under a road. Then it is the y of the lowest block of the deck, and only
	// the cells below it change. Beside a deck that is lower than the river, it is the bottom of a new wall that
	// reaches up to HeadwallY.
	CeilingY, HeadwallY int16
	// RoadLevel is the height of the walking surface in half blocks, or 0 if the column has no road.
	RoadLevel int16
	// IsBridge is true if the road is above the ground. Only a bridge has a railing or a pier.
	IsBridge, HasRailing, HasPier bool
	hasGaps                       bool
	// Surface is set only in a preview.
	Surface Surface
}

// Surface describes the finished ground of a column.
type Surface struct {
	TopID, RockID         voxel.ID
	Climate               voxel.Climate
	IsUnderwater, HasSnow bool
}

// Deck returns the y of the road's highest full block, and whether a slab lies on that block.
func (c Column) Deck() (y int, hasSlab bool) { return int(c.RoadLevel)/2 - 1, c.RoadLevel%2 == 1 }

// Plan is a sparse map of target columns. Only [Plan.SetSurface] modifies it once a planner has returned it.
type Plan struct {
	chunks map[voxel.ChunkPos]*[voxel.ChunkColumns]Column
	gaps   map[voxel.ColumnPos]cellset.HeightMask
	// Centerline lists the columns along the middle of a river or a road, from start to end.
	Centerline []voxel.ColumnPos
	// ProtectedColumns lists the columns that were excluded from the plan because they contain builds.
	ProtectedColumns []voxel.ColumnPos
	Notes            []message.Text
}

func newPlan() *Plan { return &Plan{chunks: map[voxel.ChunkPos]*[voxel.ChunkColumns]Column{}} }

// At returns the column at pos, or the zero Column if pos is not planned or p is nil.
func (p *Plan) At(pos voxel.ColumnPos) Column {
	if p == nil {
		return Column{}
	}
	if chunk := p.chunks[pos.Chunk()]; chunk != nil {
		return chunk[pos.Index()]
	}
	return Column{}
}

// Gaps returns the heights of the air under the overhangs at pos. p may be nil.
func (p *Plan) Gaps(pos voxel.ColumnPos) cellset.HeightMask {
	if !p.At(pos).hasGaps {
		return cellset.HeightMask{}
	}
	return p.gaps[pos]
}

// SetSurface sets the surface of the planned column at pos. It is safe to call concurrently for different columns.
func (p *Plan) SetSurface(pos voxel.ColumnPos, surface Surface) {
	p.chunks[pos.Chunk()][pos.Index()].Surface = surface
}

func (p *Plan) setColumn(pos voxel.ColumnPos, c Column) {
	chunk := p.chunks[pos.Chunk()]
	if chunk == nil {
		chunk = new([voxel.ChunkColumns]Column)
		p.chunks[pos.Chunk()] = chunk
	}
	c.Planned = true
	chunk[pos.Index()] = c
}

// Columns yields the planned columns, sorted by chunk position and then by column index.
func (p *Plan) Columns() iter.Seq2[voxel.ColumnPos, Column] {
	return func(yield func(voxel.ColumnPos, Column) bool) {
		for _, chunk := range slices.SortedFunc(maps.Keys(p.chunks), voxel.ChunkPos.Compare) {
			for i, c := range p.chunks[chunk] {
				if c.Planned && !yield(chunk.Column(i), c) {
					return
				}
			}
		}
	}
}

// Chunks yields each chunk that has a planned column, in no particular order. The caller must not modify the columns.
func (p *Plan) Chunks() iter.Seq2[voxel.ChunkPos, *[voxel.ChunkColumns]Column] {
	return maps.All(p.chunks)
}

// Bounds returns the chunk-aligned bounding box of the planned columns.
func (p *Plan) Bounds() voxel.Area { return voxel.ComputeBounds(slices.Collect(maps.Keys(p.chunks))) }

func (p *Plan) addNote(format string, args ...any) {
	p.Notes = append(p.Notes, message.New(format, args...))
}
