package builds

import (
	"terrace/voxel"
	"terrace/voxel/rle"
)

// SoilDepth is the depth, in blocks, of the topsoil that tools write on reshaped ground.
const SoilDepth = 4

// IsSoil reports whether id can be the topsoil of natural terrain.
func IsSoil(id voxel.ID) bool {
	return isSoilByID[id%voxel.IDCount]
}

var isSoilByID = [voxel.IDCount]bool{
	voxel.Grass: true, voxel.Dirt: true, voxel.Sand: true, voxel.Gravel: true, voxel.Clay: true, voxel.Limestone: true, voxel.Soil: true,
}

// profile describes the top segment of ground in a column. The segment ends at the first discontinuity from above:
// a gap, buried grass, or soil under rock.
type profile struct {
	topY      int16 // -1 if there is no ground
	breakY    int16 // the y directly below the segment, or -1
	floorY    int16 // the y of the highest ground at or below breakY
	soilDepth int16 // the number of soil cells at the top
	topID     voxel.ID
	flags     profileFlag
}

type profileFlag uint16

const (
	flagRockTop    profileFlag = 1 << iota // the top cell is rock
	flagAboveGap                           // the discontinuity is a gap
	flagOnGrass                            // the cell at floorY is grass
	flagOnToolSoil                         // the run at floorY is exactly SoilDepth cells of one soil block
	flagHasRock                            // the segment contains rock
	flagHasOre                             // the segment's lowest rock is an ore that differs from its top block

	// The following flags cache the results of groupClassifier and wallClassifier.
	flagGroupClassified
	flagInBuiltGroup
	flagShapeClassified
	flagWallShape
)

func (p *profile) hasFlag(flag profileFlag) bool { return p.flags&flag != 0 }

func (p *profile) setFlagIf(flag profileFlag, condition bool) {
	if condition {
		p.flags |= flag
	}
}

// hasNaturalLayers reports whether the segment is soil on rock.
func (p *profile) hasNaturalLayers() bool { return !p.hasFlag(flagRockTop) && p.hasFlag(flagHasRock) }

// isNaturalDownTo reports whether the segment has natural layers and no discontinuity at or above y.
func (p *profile) isNaturalDownTo(y int16) bool { return p.hasNaturalLayers() && p.breakY < y }

// measureColumn returns the profile of column.
func measureColumn(blocks *voxel.Catalogue, column rle.Column) profile {
	p := profile{topY: -1, breakY: -1, floorY: -1}
	for r := range column.RunsBackward() {
		id, isGround := r.Cell.ID(), blocks.IsGround(r.Cell)
		switch {
		case p.topY < 0 && !isGround:
		case p.topY < 0 && id == voxel.Grass && r.Len() > 1:
			return profile{topY: int16(r.MaxY), breakY: int16(r.MinY), floorY: int16(r.MinY), soilDepth: int16(r.Len()), topID: id, flags: flagOnGrass}
		case p.topY < 0:
			p.topY, p.topID = int16(r.MaxY), id
			p.setFlagIf(flagRockTop, !isSoilOrModBlock(blocks, id))
			p.addRun(blocks, r)
		case !isGround:
			p.breakY = max(p.breakY, int16(r.MaxY))
			p.flags |= flagAboveGap
		case p.hasFlag(flagAboveGap), id == voxel.Grass, p.hasFlag(flagHasRock) && IsSoil(id):
			p.breakY, p.floorY = max(p.breakY, int16(r.MaxY)), int16(r.MaxY)
			p.setFlagIf(flagOnGrass, id == voxel.Grass)
			p.setFlagIf(flagOnToolSoil, IsSoil(id) && r.Len() == SoilDepth)
			return p
		default:
			p.addRun(blocks, r)
		}
	}
	return p
}

func (p *profile) addRun(blocks *voxel.Catalogue, r rle.Run) {
	if isSoilOrModBlock(blocks, r.Cell.ID()) {
		p.soilDepth += int16(r.Len())
		return
	}
	p.setFlagIf(flagHasOre, blocks.Kind(r.Cell) == voxel.KindOre && p.topID != r.Cell.ID())
	p.flags |= flagHasRock
}

// isSoilOrModBlock is like [IsSoil], but also accepts unknown blocks.
func isSoilOrModBlock(blocks *voxel.Catalogue, id voxel.ID) bool {
	return IsSoil(id) || blocks.Kind(voxel.Cell(id)) == voxel.KindUnknown
}
