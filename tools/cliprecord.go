package tools

import (
	"errors"

	"terrace/tools/extract"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// ClipRecord is the state of a clip that a paste into another world reads, in a form that can be stored.
type ClipRecord struct {
	// Structure is dense. Its Details and Designs need not be stored: [NewClipFromRecord] reads them from Project.
	Structure *voxel.Structure
	// SourceCorner is the minimum corner in the source world. Project and Survey use the coordinates of that world.
	SourceCorner voxel.BlockPos
	// IsColumnAbsent, indexed by x*Depth + z, marks the columns that were not selected.
	IsColumnAbsent []bool
	// CellMask is nil if the clip has all cells of its columns. Footing is nil unless the clip is from [CopyBuilds].
	// Both are in clip coordinates.
	CellMask, Footing *cellset.Set
	// Survey is nil for a clip from [CopyCells].
	Survey *extract.Survey
	// Project is an excerpt of the source world's project.
	Project *project.Document
}

// ToRecord returns the record of c, which must be an unmodified result of [Region.Copy]. The record shares the
// storage of c.
func (c Clip) ToRecord() (ClipRecord, error) {
	o := c.origin
	if c.isEmpty() || o == nil || o.project == nil || c.orientation.Turns != 0 || c.orientation.Mirror {
		return ClipRecord{}, errors.New("ToRecord requires an unrotated clip from Region.Copy")
	}
	sourceDetails := o.project.Details()
	excerpt, err := o.project.NewExcerpt(func(pos voxel.BlockPos) bool {
		_, hasSourceDetail := sourceDetails[pos]
		_, hasClipDetail := c.Details[pos.Add(-o.minCorner.X, -o.minCorner.Y, -o.minCorner.Z)]
		return o.containsCell(pos) && hasSourceDetail == hasClipDetail
	}, c.Designs)
	return ClipRecord{
		Structure: c.Structure, SourceCorner: o.minCorner, IsColumnAbsent: c.isColumnAbsent,
		CellMask: c.cellMask, Footing: c.footing, Survey: o.survey, Project: excerpt,
	}, err
}

// NewClipFromRecord returns a clip that pastes as the one that record was made from, and cannot be moved. It retains
// record, and sets the Details and Designs of record.Structure.
func NewClipFromRecord(record ClipRecord) (Clip, error) {
	snapshot, err := gamestate.LoadExcerpt(record.Project)
	if err != nil {
		return Clip{}, err
	}
	corner := record.SourceCorner
	origin := &clipOrigin{
		blocks: cloneCatalog(snapshot.Blocks), palette: snapshot.Palette(), project: snapshot, survey: record.Survey,
		minCorner: corner, heights: Range{corner.Y, corner.Y + record.Structure.Height - 1},
		cellMask: record.CellMask.MapColumns(func(pos voxel.ColumnPos) voxel.ColumnPos { return pos.Add(corner.X, corner.Z) }, corner.Y),
	}
	if record.Footing != nil {
		origin.building = &extract.Extraction{Volume: origin.cellMask}
	}
	clip := Clip{
		Structure: record.Structure, isColumnAbsent: record.IsColumnAbsent, cellMask: record.CellMask, footing: record.Footing,
		isSparse: record.CellMask != nil, BaseY: corner.Y, origin: origin,
	}
	columnMasks := map[voxel.ChunkPos]columnSet{}
	for pos := range clip.StoredColumns() {
		if clip.HasColumn(pos.X, pos.Z) {
			addColumn(columnMasks, pos.Add(corner.X, corner.Z))
		}
	}
	origin.selection = newSelection(columnMasks)
	clip.Designs, clip.Details = record.Project.Designs(), map[voxel.BlockPos]voxel.Detail{}
	for pos, detail := range snapshot.Details() {
		if origin.containsCell(pos) {
			clip.Details[pos.Add(-corner.X, -corner.Y, -corner.Z)] = detail
		}
	}
	return clip, nil
}

// cloneCatalog returns a copy of blocks at another address, so that no open world is taken for the source of a clip.
func cloneCatalog(blocks *voxel.Catalogue) *voxel.Catalogue { return new(*blocks) }

// GetPalette returns the paint colors of the clip's source world, or the default ones if it has none.
func (c Clip) GetPalette() voxel.Palette {
	if c.origin == nil {
		return voxel.DefaultPalette()
	}
	return c.origin.palette
}
