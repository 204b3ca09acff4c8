package landscape

import (
	"testing"

	"terrace/voxel"
)

// planBanks returns the banks around lake, whose water is from y = 65 to level on a plain at y = 64.
func planBanks(t *testing.T, lake voxel.Area, level int, side BankSide) (plan *Plan, getColumn func(voxel.ColumnPos) ColumnInfo) {
	banks := Banks{
		CanModify: func(*Leak, voxel.ColumnPos) bool { return true },
		ColumnAt: func(pos voxel.ColumnPos) ColumnInfo {
			if lake.Contains(pos) {
				return ColumnInfo{GroundY: 64, SurfaceY: level}
			}
			return ColumnInfo{GroundY: 64, SurfaceY: 64}
		},
	}
	for pos := range lake.Columns() {
		for _, neighbor := range pos.Neighbors() {
			if !lake.Contains(neighbor) {
				banks.Leaks = append(banks.Leaks, Leak{Wet: pos, Dry: neighbor, Level: level, Side: side, MaxWidth: 8})
			}
		}
	}
	plan = banks.Plan(t.Context())
	return plan, func(pos voxel.ColumnPos) ColumnInfo {
		info, planned := banks.ColumnAt(pos), plan.At(pos)
		if planned.Planned {
			info.GroundY = int(planned.GroundY)
		}
		if planned.Cover == Bank {
			info.SurfaceY = info.GroundY
		}
		return info
	}
}

func TestBanksEncloseLakeWithGentleSlopesOnOneSide(t *testing.T) {
	const level = 69
	lake := voxel.Area{Width: 64, Depth: 64}
	for _, side := range []BankSide{WetSide, DrySide, AroundBuild} {
		plan, getColumn := planBanks(t, lake, level, side)
		wetCount := 0
		for pos := range lake.Expand(12).Columns() {
			column := getColumn(pos)
			if plan.At(pos).Planned && lake.Contains(pos) == (side == DrySide) {
				t.Fatalf("side %d: column %v is planned", side, pos)
			}
			for _, neighborPos := range pos.Neighbors() {
				neighbor := getColumn(neighborPos)
				if column.hasWater() && neighbor.SurfaceY < level {
					t.Fatalf("side %d: water at %v is open towards %v", side, pos, neighborPos)
				}
				if !column.hasWater() && !neighbor.hasWater() && column.GroundY > neighbor.GroundY+2 {
					t.Fatalf("side %d: the ground drops from %d at %v to %d", side, column.GroundY, pos, neighbor.GroundY)
				}
			}
			if column.hasWater() {
				wetCount++
			}
		}
		if wetCount < lake.Width*lake.Depth/3 {
			t.Errorf("side %d: %d columns still have water", side, wetCount)
		}
	}
}
