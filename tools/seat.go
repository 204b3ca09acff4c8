package tools

import (
	"cmp"
	"context"

	"terrace/tools/extract"
	"terrace/tools/landscape"
	"terrace/tools/seating"
	"terrace/voxel"
	"terrace/world"
)

// seatedClip is a clip that is reduced to the cells of its shape.
type seatedClip struct {
	Clip
	shape *seating.Shape
}

// PrepareSeating returns c with the analysis that seating needs, so that later calls do not repeat it.
func (c Clip) PrepareSeating() Clip {
	if !c.isEmpty() {
		c.seated = c.getSeatedClip()
	}
	return c
}

// GroundLevel returns the layer that seating aligns with the ground. It is -1 if the clip stands on the ground with
// its lowest layer.
func (c Clip) GroundLevel() int {
	if c.isEmpty() {
		return -1
	}
	return c.getSeatedClip().shape.GroundLayer
}

func (c Clip) getSeatedClip() *seatedClip {
	if c.seated != nil {
		return c.seated
	}
	return c.newSeatedClip(false)
}

// newSeatedClip analyzes c, which must not be empty. See [seating.Input] for omitsTerrain.
func (c Clip) newSeatedClip(omitsTerrain bool) *seatedClip {
	shape := seating.Analyze(seating.Input{Structure: c.Structure, Mask: c.cellMask, Source: c.newSeatingSource(), OmitsTerrain: omitsTerrain})
	c.Structure, c.cellMask, c.footing, c.isSparse, c.seated = shape.Structure, shape.Cells, shape.Footing, true, nil
	c.isColumnAbsent = make([]bool, c.Width*c.Depth)
	for i := range c.isColumnAbsent {
		c.isColumnAbsent[i] = c.cellMask.Column(voxel.ColumnPos{X: i / c.Depth, Z: i % c.Depth}).Empty()
	}
	return &seatedClip{c, shape}
}

// newSeatingSource returns the survey of the clip's source in clip coordinates, or nil if there is none.
func (c Clip) newSeatingSource() *seating.Source {
	if c.origin == nil || c.origin.survey == nil {
		return nil
	}
	survey, mapping := c.origin.survey, c.newTransform(voxel.BlockPos{})
	mapColumn := func(pos voxel.ColumnPos) voxel.ColumnPos { return mapping.MapBlockPos(pos.At(0)).Column() }
	source := &seating.Source{
		Surfaces: make(map[voxel.ColumnPos]seating.Surface, len(survey.Surfaces)),
		Built:    survey.Built.MapColumns(mapColumn, -c.BaseY), PartialTrees: survey.PartialTrees.MapColumns(mapColumn, -c.BaseY),
	}
	for pos, surface := range survey.Surfaces {
		source.Surfaces[mapColumn(pos)] = seating.Surface{GroundLayer: surface.GroundY - c.BaseY, WaterLayer: surface.WaterY - c.BaseY}
	}
	return source
}

// seater places clips in the terrain of a read-only transaction.
type seater struct {
	*executor
	terrain landscape.Terrain
	// source is what a move removes before it pastes, or nil. terrain reads as if it were removed already.
	source *extract.Extraction
	// replacedColumns is the set of columns whose builds the paste may remove.
	replacedColumns map[voxel.ChunkPos]columnSet
}

// newSeater begins a transaction on w, which the caller must roll back. source may be nil.
func newSeater(ctx context.Context, w *world.World, source *extract.Extraction, options Options) (*seater, error) {
	e, err := newExecutor(ctx, w, Generate{}, options)
	if err != nil {
		return nil, err
	}
	s := &seater{executor: e, terrain: newPlanTerrain(e, TerrainOptions{}), source: source, replacedColumns: map[voxel.ChunkPos]columnSet{}}
	s.terrain.ColumnAt, s.terrain.IsProtected = s.readColumn, s.isProtected
	return s, nil
}

// readColumn returns the natural surface at pos, which is under a build of rock or soil.
func (s *seater) readColumn(pos voxel.ColumnPos) landscape.ColumnInfo {
	if s.source != nil {
		if surface, isKnown := s.source.GetSurface(pos); isKnown {
			return landscape.ColumnInfo{GroundY: surface.GroundY, SurfaceY: surface.WaterY}
		}
	}
	info := readColumnInfo(s.executor, pos)
	if info.GroundY < 0 {
		return info
	}
	if baseY, isStructure := s.accessor.Builds().FindStructureBase(pos); isStructure {
		return landscape.ColumnInfo{GroundY: baseY, SurfaceY: baseY}
	}
	return info
}

// isProtected reports whether the column at pos has a build at y >= fromY that must stay.
func (s *seater) isProtected(pos voxel.ColumnPos, fromY int) bool {
	if containsColumn(s.replacedColumns, pos) {
		return false
	}
	for y := s.accessor.Builds().FindTopBuildY(pos, fromY); y >= max(fromY, 0); y-- {
		if s.accessor.Builds().IsBuilt(pos.At(y)) && (s.source == nil || !s.source.Volume.Contains(pos.At(y))) {
			return true
		}
	}
	return false
}

// seatedCopy is one copy of a clip at its seated position.
type seatedCopy struct {
	clip *seatedClip
	seating.Placement
}

func (c seatedCopy) getArea() voxel.Area {
	return voxel.Area{Min: c.Position.Column(), Width: c.clip.Width, Depth: c.clip.Depth}
}

// getHeights returns the y range of the pasted cells. A schematic's box may extend down to bedrock.
func (c seatedCopy) getHeights() Range {
	bounds := c.Cells.Bounds()
	return Range{c.Position.Y + bounds.Min.Y, c.Position.Y + bounds.Max.Y}
}

// getClip returns the clip to paste for c.
func (c seatedCopy) getClip() Clip {
	clip := c.clip.Clip
	if c.IsFloating {
		clip.footing = nil
	}
	return clip
}

// placeCopies returns the seated copies of op.
func (s *seater) placeCopies(op Paste) (copies []seatedCopy) {
	clip := op.Clip.getSeatedClip()
	for i, position := range op.listPositions() {
		c := seatedCopy{clip, clip.shape.Place(s.terrain, position.Column())}
		if !c.HasGround {
			c.Position.Y = position.Y - c.GroundLayer
		}
		if i > 0 && len(c.Entrances) > 0 { // the ground between two houses must be able to reach both doors
			previous := copies[i-1]
			area := c.Cells.Bounds().Area()
			offsetX, offsetZ := c.Position.X-previous.Position.X, c.Position.Z-previous.Position.Z
			gap := max(max(offsetX, -offsetX)-area.Width, max(offsetZ, -offsetZ)-area.Depth, 0)
			maxRise := 1 + gap + gap/2
			c.Position.Y = min(max(c.Position.Y, previous.Position.Y-maxRise), previous.Position.Y+maxRise)
		}
		copies = append(copies, c)
	}
	return copies
}

// planGround returns the ground that copies require.
func (s *seater) planGround(copies []seatedCopy, options TerrainOptions) *landscape.Plan {
	sites := make([]landscape.Site, len(copies))
	for i, c := range copies {
		sites[i] = c.NewSite()
		for _, pad := range sites[i].Pads {
			if options.ClearBuilds && pad.Kind != landscape.EntrancePad {
				addColumn(s.replacedColumns, pad.Pos)
			}
		}
	}
	return landscape.PlanSites(s.terrain, sites)
}

// resolve returns the paste that op stands for in w: one with an exact position and the ground to change. source is
// what a move removes first, or nil.
func (op Paste) resolve(ctx context.Context, w *world.World, source *extract.Extraction, options Options) (Paste, error) {
	prototype := cmp.Or(op.prototype, &op.Clip)
	if op.Clip.isEmpty() || !op.IsSeated && (prototype.origin == nil || prototype.origin.building == nil) {
		return op, nil
	}
	if op.Clip.IsDense() { // Repeat has checked the size of a sparse clip
		if err := CheckSize(op.Area()); err != nil {
			return op, err
		}
	}
	s, err := newSeater(ctx, w, source, options)
	if err != nil {
		return op, err
	}
	defer s.tx.Rollback()
	if op.IsSeated {
		return s.newPaste(op, s.placeCopies(op))
	}
	var sites []landscape.Site
	shape := prototype.getSeatedClip().shape
	for _, position := range op.listPositions() {
		sites = append(sites, shape.NewEntranceSite(s.terrain, position))
	}
	op.ground = landscape.PlanSites(s.terrain, sites)
	return op, ctx.Err()
}

// newPaste returns a paste of copies with the options of op.
func (s *seater) newPaste(op Paste, copies []seatedCopy) (Paste, error) {
	paste := Paste{
		Clip: copies[0].getClip(), Position: copies[0].Position, SkipAir: op.SkipAir, TerrainOptions: op.TerrainOptions,
		ground: s.planGround(copies, op.TerrainOptions), clearsTrees: true,
	}
	if len(copies) == 1 {
		return paste, s.ctx.Err()
	}
	var area voxel.Area
	heights := copies[0].getHeights()
	for _, c := range copies {
		area = area.Union(c.getArea())
		heights = Range{min(heights.Low, c.getHeights().Low), max(heights.High, c.getHeights().High)}
	}
	builder := newGroupBuilder(paste.Clip, area.Width, heights.High-heights.Low+1, area.Depth)
	for _, c := range copies {
		builder.addClip(c.getClip(), c.Position.Add(-area.Min.X, -heights.Low, -area.Min.Z))
	}
	paste.Clip, paste.Position = builder.group, area.Min.At(heights.Low)
	return paste, s.ctx.Err()
}
