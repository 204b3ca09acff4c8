package tools

import (
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

func TestStrokeIgnoresCallsAfterEnd(t *testing.T) {
	w := newSmallFlatWorld(t)
	stroke, err := NewStroke(t.Context(), w, Raise{Offset: 3}, Brush{Radius: 3, Strength: 1}, Options{})
	worldtest.Must(t, err)
	stroke.MoveTo(voxel.ColumnPos{X: 5, Z: 5})
	_, err = stroke.End()
	worldtest.Must(t, err)
	digestAtEnd := worldtest.ComputeDigest(t, w)
	stroke.MoveTo(voxel.ColumnPos{X: 25, Z: 25}, voxel.ColumnPos{X: 70, Z: 25})
	stroke.Repeat()
	if worldtest.ComputeDigest(t, w) != digestAtEnd {
		t.Error("the stroke modified the world after End")
	}
}

func TestOperationsRejectMissingParameters(t *testing.T) {
	w := newSmallFlatWorld(t)
	selection, _ := SelectArea(newArea(0, 0, 9, 9))
	digestBefore := worldtest.ComputeDigest(t, w)
	narrowPaste := Paste{Clip: copyArea(t, w, newArea(0, 0, 1, 1), Range{60, 64}), Position: voxel.BlockPos{Y: 70}}
	for _, op := range []Operation{Paste{}, Paste{Clip: Clip{}.Rotate().Mirror()}, ImportMap{}, narrowPaste, nil} {
		if _, err := Apply(t.Context(), w, op, selection, Options{}); err == nil {
			t.Errorf("%T gives no error", op)
		}
	}
	if _, err := (Paste{}).Apply(t.Context(), w, Options{}); err == nil {
		t.Error("pasting an empty clip gives no error")
	}
	if _, err := (Paste{}).Move(t.Context(), w, Options{}); err == nil {
		t.Error("moving an empty clip gives no error")
	}
	if _, err := ExportMap(t.Context(), w, 3, newArea(0, 0, 9, 9), nil); err == nil {
		t.Error("an unknown quantity gives no error")
	}
	if worldtest.ComputeDigest(t, w) != digestBefore {
		t.Error("the world changed")
	}
}

func TestCopyCellsRejectsNilSet(t *testing.T) {
	if _, err := CopyCells(t.Context(), newSmallFlatWorld(t), nil, nil); err == nil {
		t.Error("CopyCells accepted a nil set")
	}
}

func TestTrimPlanAppliesCallerProvidedChunks(t *testing.T) {
	w := newSmallFlatWorld(t)
	result, err := TrimPlan{Chunks: w.Chunks()[:1]}.Apply(t.Context(), w, nil)
	worldtest.Must(t, err)
	if result.ChunkCount != 1 {
		t.Errorf("%d chunks are deleted", result.ChunkCount)
	}
}

func TestClipWithNilMaskKeepsExistingMask(t *testing.T) {
	endpoints := cellset.NewSet(voxel.BlockPos{Y: 10}, voxel.BlockPos{Y: 12})
	clip, err := CopyCells(t.Context(), newSmallFlatWorld(t), endpoints, nil)
	worldtest.Must(t, err)
	if clip.WithMask(nil).containsCell(voxel.BlockPos{Y: 1}) {
		t.Error("the clip would empty the cell between its ends")
	}
}
