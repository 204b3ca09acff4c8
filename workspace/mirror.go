package workspace

import (
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// MirrorRadius is the maximum distance, in blocks, from the center at which edits are mirrored. Beyond it, a forgotten
// mirror would change terrain that is out of sight.
const MirrorRadius = 128

// Mirror is the symmetry of the building tools.
type Mirror struct {
	tools.Symmetry
	// IsMoving is true while the center follows the pointer. The next press fixes it.
	IsMoving bool
}

// IsEnabled reports whether m has a plane.
func (m Mirror) IsEnabled() bool { return m.MirrorsX || m.MirrorsZ }

// getSymmetryAt returns the symmetry of an edit that starts at pos.
func (m Mirror) getSymmetryAt(pos voxel.ColumnPos) tools.Symmetry {
	if m.IsMoving || !voxel.NewArea(m.Center, m.Center).Expand(MirrorRadius).Contains(pos) {
		return tools.Symmetry{}
	}
	return m.Symmetry
}

// ListPlanes returns the columns that each plane touches.
func (m Mirror) ListPlanes() (areas []voxel.Area) {
	thickness := 1
	if m.IsBetweenBlocks {
		thickness = 2
	}
	if m.MirrorsX {
		areas = append(areas, voxel.Area{Min: m.Center.Add(0, -MirrorRadius), Width: thickness, Depth: 2*MirrorRadius + 1})
	}
	if m.MirrorsZ {
		areas = append(areas, voxel.Area{Min: m.Center.Add(-MirrorRadius, 0), Width: 2*MirrorRadius + 1, Depth: thickness})
	}
	return areas
}

// addImages returns preview with its mirror images, unless it is too large to rebuild at each pointer event.
func (m Mirror) addImages(preview Preview) Preview {
	const maxCellCount = 20_000
	reflections := m.getSymmetryAt(preview.Cells.Bounds().Translate(preview.Offset).Area().Center()).ListReflections()
	if len(reflections) == 1 || preview.Cells == nil || preview.Cells.Count() > maxCellCount {
		return preview
	}
	cells := new(cellset.Set)
	for _, reflection := range reflections {
		cells.AddSet(preview.Cells.MapColumns(func(pos voxel.ColumnPos) voxel.ColumnPos {
			return reflection.MapColumn(pos.Add(preview.Offset.X, preview.Offset.Z))
		}, 0))
	}
	return Preview{Cells: cells, Offset: voxel.BlockPos{Y: preview.Offset.Y}, IsRemoval: preview.IsRemoval}
}

// MoveMirror puts the center at pointer, and fixes it there if isFinal is true.
func (b *BuildController) MoveMirror(pointer Pointer, isFinal bool) {
	if pointer.Missed || !isFinal && pointer.Column == b.Mirror.Center {
		return
	}
	b.Mirror.Center, b.Mirror.IsMoving = pointer.Column, !isFinal
	b.ws.emit(OverlayChanged{})
	if isFinal {
		b.ws.emit(SettingsChanged{})
	}
}

// DisableMirror removes the planes.
func (b *BuildController) DisableMirror() {
	b.Mirror = Mirror{}
	b.ws.emit(SettingsChanged{})
}
