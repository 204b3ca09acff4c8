package blockmodel

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"terrace/render/texture"
	"terrace/voxel"
)

var blocks = voxel.NewCatalogue(voxel.Version24)

func newTestCache(designs map[int]voxel.Design) *Cache {
	return NewCache(blocks, voxel.DefaultPalette(), func() map[int]voxel.Design { return designs })
}

// containsPoint reports whether point, in sixteenths, is inside model: a vertical ray from such a point exits more
// boxes than it enters.
func containsPoint(model *Model, point Point) bool {
	var exitsAbove, exitsBelow int
	for _, f := range model.Faces {
		a, b := f.Corners[0], f.Corners[2]
		isWithin := func(axis int) bool {
			coordinate := point[axis]*sixteenth + 1
			return min(a[axis], b[axis]) < coordinate && coordinate < max(a[axis], b[axis])
		}
		switch {
		case f.Direction != voxel.Up && f.Direction != voxel.Down || !isWithin(0) || !isWithin(2):
		case a[1] > point[1]*sixteenth:
			exitsAbove += Sign(f.Direction)
		default:
			exitsBelow -= Sign(f.Direction)
		}
	}
	return exitsAbove > 0 || exitsBelow > 0
}

func TestModelOrientationFollowsCellData(t *testing.T) {
	for _, testCase := range []struct {
		name         string
		id           voxel.ID
		data         uint32
		solid, empty Point
	}{
		{"stairs rising north", voxel.WoodenStairs, 0, Point{8, 12, 2}, Point{8, 12, 14}},
		{"stairs rising west", voxel.WoodenStairs, 1, Point{2, 12, 8}, Point{14, 12, 8}},
		{"stairs upside down", voxel.WoodenStairs, 3 | 4, Point{14, 2, 8}, Point{2, 2, 8}},
		{"outer corner", voxel.WoodenStairs, 2 | 8, Point{2, 12, 14}, Point{14, 12, 14}},
		{"inner corner", voxel.WoodenStairs, 1 | 16, Point{14, 12, 2}, Point{14, 12, 14}},
		{"upper slab", voxel.WoodenSlab, 1, Point{8, 12, 8}, Point{8, 4, 8}},
		{"door on the east", voxel.WoodenDoor, 1, Point{15, 8, 8}, Point{0, 8, 8}},
		{"fence joined to the west", voxel.WoodenFence, 2, Point{1, 12, 8}, Point{14, 12, 8}},
		{"ladder on a north wall", voxel.WoodenLadder, 0, Point{3, 8, 0}, Point{3, 8, 15}},
		{"torch on a west wall", voxel.Torch, 1, Point{1, 12, 8}, Point{14, 12, 8}},
		{"snow", voxel.Snow, 0, Point{8, 1, 8}, Point{8, 4, 8}},
	} {
		if model := newTestCache(nil).Model(voxel.NewCell(testCase.id, testCase.data)); !containsPoint(model, testCase.solid) || containsPoint(model, testCase.empty) {
			t.Errorf("%s: expected %v inside the model and %v outside", testCase.name, testCase.solid, testCase.empty)
		}
	}
}

func TestChestFrontTileRotatesWithData(t *testing.T) {
	frontTile, _ := texture.LookupTile("chest_front")
	for side := range voxel.HorizontalDirectionCount {
		for _, f := range newTestCache(nil).Model(voxel.NewCell(voxel.Chest, uint32(side))).Faces {
			if f.Tile == frontTile != (f.Direction == side) {
				t.Errorf("a chest with direction %d has tile %d on side %d", side, f.Tile, f.Direction)
			}
		}
	}
}

// The mesher relies on both properties: it stores unsigned coordinates, and assumes that an opaque block occludes
// all six neighbors.
func TestFacesAreInsideCellAndOpaqueBlocksOccludeAllSides(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, version := range []voxel.Version{voxel.Version128, voxel.Version24} {
		cache := NewCache(voxel.NewCatalogue(version), voxel.DefaultPalette(), func() map[int]voxel.Design { return nil })
		for i := range 300 * 50 {
			model := cache.Model(voxel.NewCell(voxel.ID(i%300), rng.Uint32()>>rng.IntN(33)))
			if model.Attenuation == MaxAttenuation && model.OccludingSides != 0b111111 {
				t.Fatalf("cell %d of %v is opaque, but OccludingSides is %06b", model.Cell, version, model.OccludingSides)
			}
			for _, f := range model.Faces {
				if coordinates := slices.Concat(f.Corners[0][:], f.Corners[2][:], f.TexCoords[0][:], f.TexCoords[2][:]); slices.Min(coordinates) < 0 || slices.Max(coordinates) > UnitsPerBlock {
					t.Fatalf("cell %d of %v has a face outside its cell: %v", model.Cell, version, f)
				}
			}
		}
	}
}

func TestEveryPlaceableBlockHasTile(t *testing.T) {
	plainBlockNames := []string{"wire", "lightbulb", "switch", "button", "led", "magnet", "torch", "campfire", "sea_urchin", "starfish"} // these blocks use the plain tile, or consist of parts with other tiles
	for block := range blocks.PlaceableBlocks() {
		isInvisible := block.ID == voxel.Air || block.Kind == voxel.KindTechnical
		if newBlock(blocks, block.ID.Cell()).material.Tile == texture.Plain && !isInvisible && !slices.Contains(plainBlockNames, block.Name) {
			t.Errorf("%s has no tile", block.Name)
		}
	}
}

func TestFurnitureModelHasDesignResolution(t *testing.T) {
	planks := voxel.Planks.Cell()
	// At resolution 16: one voxel at (3, 2, 1), and the whole top row at the south end.
	design := voxel.Design{Resolution: 16, Runs: []voxel.Run{{Count: 3 + 2*16 + 256}, {Cell: planks, Count: 1}, {Count: 4096 - 16 - 292}, {Cell: planks, Count: 16}}}
	model := newTestCache(map[int]voxel.Design{7: design}).Model(voxel.Furniture.Cell().WithDesignIndex(7))
	if !containsPoint(model, Point{3, 2, 1}) || containsPoint(model, Point{2, 2, 1}) || !containsPoint(model, Point{9, 15, 15}) || len(model.Faces) != 12 {
		t.Errorf("the model has %d faces, expected the 12 of two boxes: %v", len(model.Faces), model.Faces)
	}
}

func TestCacheIsStaleAfterUsedDesignChanges(t *testing.T) {
	designs := map[int]voxel.Design{0: {Resolution: 2, Runs: []voxel.Run{{Cell: voxel.Planks.Cell(), Count: 8}}}}
	cache := NewCache(blocks, voxel.DefaultPalette(), func() map[int]voxel.Design { return maps.Clone(designs) })
	cache.Model(voxel.Furniture.Cell())
	designs[1] = designs[0]
	isStaleAfterAdd := cache.IsStale()
	designs[0] = voxel.Design{Resolution: 2, Runs: []voxel.Run{{Cell: voxel.Planks.Cell(), Count: 3}}}
	if isStaleAfterAdd || !cache.IsStale() {
		t.Errorf("IsStale is %t after adding a design and %t after changing a used one, expected false and true", isStaleAfterAdd, cache.IsStale())
	}
}
