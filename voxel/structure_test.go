package voxel

import "testing"

func TestNewStructureRejectsInvalidSizes(t *testing.T) {
	for _, size := range [][3]int{{0, 1, 1}, {1, -1, 1}, {513, 256, 512}, {1 << 30, 1 << 30, 1 << 30}} {
		if _, err := NewStructure(size[0], size[1], size[2]); err == nil {
			t.Errorf("NewStructure accepted the size %v", size)
		}
	}
}

func TestStructureColumnsDoNotOverlap(t *testing.T) {
	s, err := NewStructure(3, 2, 4)
	if err != nil {
		t.Fatal(err)
	}
	area := Area{Width: 3, Depth: 4}
	for p := range area.Columns() {
		for y := range s.Column(p.X, p.Z) {
			s.Column(p.X, p.Z)[y] = Cell(100*p.X + 10*p.Z + y)
		}
	}
	for p := range area.Columns() {
		column, expected := s.Column(p.X, p.Z), Cell(100*p.X+10*p.Z)
		if cap(column) != 2 || column[0] != expected || column[1] != expected+1 {
			t.Errorf("column %v = %v with capacity %d, expected [%d %d]", p, column, cap(column), expected, expected+1)
		}
	}
}
