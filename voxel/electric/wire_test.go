package electric

import (
	"slices"
	"testing"

	"terrace/voxel"
)

func TestNewWireHasTheFacesAndThePaintOfTheCatalog(t *testing.T) {
	const paletteIndex = 5
	wire := NewWire(paletteIndex+1, voxel.West, voxel.Up)
	if actual, isPainted := voxel.CanonicalCatalogue().PaintIndex(wire); !isPainted || actual != paletteIndex {
		t.Errorf("palette index = %d, %t; expected %d", actual, isPainted, paletteIndex)
	}
	if actual := ListMountings(wire); !slices.Equal(actual, []Mounting{{Face: voxel.West}, {Face: voxel.Up}}) {
		t.Errorf("mountings = %v, expected west and up", actual)
	}
}

func TestNewPartIsTheInverseOfDecodeMounting(t *testing.T) {
	for _, id := range []voxel.ID{voxel.Switch, voxel.PressurePlate, voxel.Button, voxel.OneLED} {
		for face := range voxel.DirectionCount {
			if actual, _ := DecodeMounting(NewPart(id, face)); actual.Face != face {
				t.Errorf("block %d has face %v, expected %v", id, actual.Face, face)
			}
		}
	}
}
