package mapping

import (
	"slices"
	"strings"
	"testing"

	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
	"terrace/voxel/rle"
)

func loadRegistry(t *testing.T, version string) *gamedata.Registry {
	t.Helper()
	registry, err := gamedata.Load(version)
	if err != nil {
		t.Fatal(err)
	}
	return registry
}

func newTestMapper(t *testing.T, text string, registry *gamedata.Registry, gameVersion voxel.Version, palette voxel.Palette) *BlockMapper {
	t.Helper()
	rules, err := Parse("test.txt", text)
	if err != nil {
		t.Fatal(err)
	}
	mapper, err := NewBlockMapper(rules, registry, Source{Catalog: voxel.NewCatalogue(gameVersion), Palette: palette})
	if err != nil {
		t.Fatal(err)
	}
	return mapper
}

// generateDataValues returns data values that cover every rule. Rules depend only on the low 12 bits, on one
// higher bit, or on whether the data is zero.
func generateDataValues(gameVersion voxel.Version) (data []uint32) {
	if gameVersion <= voxel.Version128 {
		return []uint32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	}
	for n := range uint32(1 << 12) {
		data = append(data, n)
	}
	return append(data, 1<<12, 1<<13, 1<<14, 1<<15, 1<<16, 1<<17, 1<<18-1)
}

// generateTestColumns returns columns with block id at y 1, for each of dataValues: isolated and, unless isLocal,
// on soil and between two equal cells.
func generateTestColumns(id voxel.ID, dataValues []uint32, isLocal bool) (columns []rle.Column) {
	for _, data := range dataValues {
		cell := voxel.NewCell(id, data)
		columns = append(columns, rle.Pack(&voxel.Column{0, cell}))
		if !isLocal {
			columns = append(columns, rle.Pack(&voxel.Column{voxel.Soil.Cell(), cell}), rle.Pack(&voxel.Column{cell, cell, cell}))
		}
	}
	return columns
}

func TestMapCellCoversEveryBlockVersionAndRelease(t *testing.T) {
	gameVersions := []voxel.Version{voxel.Version128, voxel.Version129, voxel.Version20, voxel.Version21, voxel.Version22, voxel.Version23, voxel.Version24}
	cursor, cellCount := &Cursor{Y: 1}, 0
	for _, gameVersion := range gameVersions {
		var mappers []*BlockMapper
		for _, name := range gamedata.ReleaseNames() {
			mappers = append(mappers, newTestMapper(t, BuiltInText, loadRegistry(t, name), gameVersion, voxel.DefaultPalette()))
		}
		dataValues := generateDataValues(gameVersion)
		for block := range voxel.NewCatalogue(gameVersion).PlaceableBlocks() {
			isLocal := !slices.ContainsFunc(mappers, func(mapper *BlockMapper) bool { return !mapper.rulesByID[block.ID].isLocal })
			columns := generateTestColumns(block.ID, dataValues, isLocal)
			for _, mapper := range mappers {
				seenResults, previousResult := map[Result]bool{}, Result{}
				for _, cursor.Column = range columns {
					if actual := mapper.MapCell(cursor); actual != previousResult && !seenResults[actual] || len(seenResults) == 0 {
						seenResults[actual], previousResult = true, actual
						assertValidMapping(t, mapper.registry, block, actual)
					}
				}
				cellCount += len(dataValues)
			}
		}
	}
	t.Logf("%d combinations of release, game, block and data", cellCount)
}

func assertValidMapping(t *testing.T, registry *gamedata.Registry, block *voxel.Block, actual Result) {
	t.Helper()
	traits, description := registry.Traits[actual.State], registry.Describe(actual.State)
	isInvisible := block.Kind == voxel.KindAir || block.Kind == voxel.KindTechnical
	isFluid := block.Kind == voxel.KindLiquid || block.Kind == voxel.KindWaterPlant
	if actual.Loss == LossUnknownBlock || description.Name == "" || traits.Air != isInvisible || traits.Fluid != isFluid {
		t.Errorf("%s maps to %s in %s, with loss %d", block.Name, registry.Format(actual.State), registry.Name, actual.Loss)
	}
	if traits.Leaves && description.Properties["persistent"] != "true" {
		t.Errorf("%s maps to %s, which decays", block.Name, registry.Format(actual.State))
	}
}

// The legacy states are compared through their modern equivalents in minecraft-data.
func TestMapCellOrientsBlocksEquallyInBothEras(t *testing.T) {
	modernRegistry, legacyRegistry := loadRegistry(t, "26.1"), loadRegistry(t, gamedata.LastLegacy)
	modernMapper := newTestMapper(t, BuiltInText, modernRegistry, voxel.Version24, voxel.DefaultPalette())
	legacyMapper := newTestMapper(t, BuiltInText, legacyRegistry, voxel.Version24, voxel.DefaultPalette())
	comparedCount := 0
	for block := range voxel.NewCatalogue(voxel.Version24).PlaceableBlocks() {
		for data := range uint32(64) {
			cursor := &Cursor{Column: rle.Pack(&voxel.Column{voxel.Soil.Cell(), voxel.NewCell(block.ID, data)}), Y: 1}
			modernState, legacyState := modernRegistry.Describe(modernMapper.MapCell(cursor).State), legacyRegistry.Describe(legacyMapper.MapCell(cursor).State)
			for _, key := range strings.Fields("facing face half type axis open rotation level extended powered moisture") {
				isFloorOrCeiling := legacyState.Properties["face"] == "floor" || legacyState.Properties["face"] == "ceiling"
				if modernState.Properties[key] == "" || legacyState.Properties[key] == "" || key == "facing" && isFloorOrCeiling || key == "powered" && block.Name != "switch" {
					continue
				}
				comparedCount++
				if modernState.Properties[key] != legacyState.Properties[key] {
					t.Fatalf("%s with data %d is %v, but in 1.12.2 %v", block.Name, data, modernState, legacyState)
				}
			}
		}
	}
	if comparedCount < 5000 {
		t.Errorf("only %d properties were compared", comparedCount)
	}
}

func TestMapCellConvertsDataToProperties(t *testing.T) {
	registry := loadRegistry(t, "1.21.8")
	mapper := newTestMapper(t, BuiltInText, registry, voxel.Version24, voxel.DefaultPalette())
	for _, c := range []struct {
		id       voxel.ID
		data     uint32
		expected string
	}{
		{voxel.WoodenStairs, 1 | 4 | 8, "oak_stairs[facing=west,half=top,shape=outer_right]"},
		{voxel.StoneStairs, 3 | 16 | 32 | 15<<6, "blackstone_stairs[facing=east,half=bottom,shape=inner_right]"},
		{voxel.WoodenSlab, 1, "oak_slab[type=top]"},
		{voxel.OakWood, 1, "oak_log[axis=z]"}, {voxel.OakWood, 3, "oak_log[axis=x]"},
		{voxel.WoodenDoor, 1 | 4 | 8, "oak_door[facing=west,open=true,hinge=left]"},
		{voxel.WoodenTrapdoor, 1 | 8, "oak_trapdoor[facing=east,half=top]"},
		{voxel.WoodenFenceGate, 3 | 4, "oak_fence_gate[facing=east,open=true]"},
		{voxel.WoodenLadder, 0, "ladder[facing=south]"},
		{voxel.Torch, 3, "wall_torch[facing=west]"}, {voxel.Torch, 4, "torch"},
		{voxel.WoodenPostedSign, 2, "oak_sign[rotation=12]"}, {voxel.WoodenPostedSign, 8 | 1, "oak_hanging_sign[attached=true,rotation=14]"},
		{voxel.WoodenAttachedSign, 1, "oak_wall_sign[facing=east]"},
		{voxel.Switch, 1 | 5<<1, "lever[face=ceiling,powered=true]"},
		{voxel.Button, 2, "stone_button[face=wall,facing=north]"},
		{voxel.Piston, 1 | 2 | 4<<3, "sticky_piston[facing=up,extended=true]"},
		{voxel.PistonHead, 1 | 5<<3, "piston_head[facing=down,type=sticky]"},
		{voxel.Ivy, 1, "vine[east=true]"},
		{voxel.Rye, 5, "wheat[age=5]"},
		{voxel.Water, 16 | 3, "water[level=3]"}, {voxel.Magma, 16 | 2, "lava[level=4]"},
		{voxel.Starfish, 1 << 8, "fire_coral_wall_fan[facing=east,waterlogged=true]"},
		{voxel.Dispenser, 5, "dispenser[facing=down]"},
	} {
		expected, err := registry.Parse(c.expected)
		cursor := &Cursor{Column: rle.Pack(&voxel.Column{voxel.Soil.Cell(), voxel.NewCell(c.id, c.data)}), Y: 1}
		if actual := mapper.MapCell(cursor).State; actual != expected || err != nil {
			t.Errorf("%d with data %d maps to %s, expected %s (%v)", c.id, c.data, registry.Format(actual), c.expected, err)
		}
	}
}

func TestMapCellAppliesNeighborAndPaintRules(t *testing.T) {
	newCell := voxel.NewCell
	for _, c := range []struct {
		name           string
		gameVersion    voxel.Version
		cells          []voxel.Cell
		modern, legacy string // per cell, a prefix of the expected state, or "*" and a substring
		loss           Loss   // expected loss of the last cell
	}{
		{"stacked doors", voxel.Version22, []voxel.Cell{newCell(voxel.WoodenDoor, 5), newCell(voxel.WoodenDoor, 5), newCell(voxel.WoodenDoor, 1), newCell(voxel.WoodenDoor, 1)},
			"*half=lower *half=upper *half=lower *half=upper", "wooden_door:6 wooden_door:9 wooden_door:2 wooden_door:9", NoLoss},
		{"kelp", voxel.Version22, []voxel.Cell{newCell(voxel.Kelp, 0), newCell(voxel.Kelp, 0), newCell(voxel.Water, 16)},
			"kelp_plant kelp[ water[level=0]", "water:0 water:0 water:0", NoLoss},
		{"snow", voxel.Version22, []voxel.Cell{newCell(voxel.Grass, 0), newCell(voxel.Grass, 1), newCell(voxel.Snow, 0)},
			"*snowy=false *snowy=true snow[layers=1]", "grass:0 grass:0 snow_layer:0", NoLoss},
		{"paint", voxel.Version22, []voxel.Cell{newCell(voxel.Granite, 0), newCell(voxel.Granite, 14<<1|1), newCell(voxel.Carpet, 11)},
			"stone red_concrete blue_carpet", "stone:0 concrete:14 carpet:11", NoLoss},
		{"painted stairs", voxel.Version22, []voxel.Cell{newCell(voxel.WoodenStairs, 1<<5)}, "smooth_quartz_stairs", "quartz_stairs", LossApproximatePaint},
		{"painted bars", voxel.Version22, []voxel.Cell{newCell(voxel.IronFence, 1<<4)}, "iron_bars", "iron_bars", LossPaint},
		{"two paints of one dye", voxel.Version22, []voxel.Cell{newCell(voxel.Granite, 3<<1|1), newCell(voxel.Granite, 1<<1|1)},
			"light_blue_concrete light_blue_wool", "concrete:3 wool:3", NoLoss},
		{"old ids", voxel.Version128, []voxel.Cell{newCell(163, 0), newCell(128, 13), newCell(134, 0)},
			"white_concrete green_concrete redstone_wire", "concrete:0 concrete:13 redstone_wire", NoLoss},
		{"the same ids later", voxel.Version129, []voxel.Cell{newCell(163, 0), newCell(136, 0)},
			"polished_deepslate_wall stone_slab", "cobblestone_wall stone_slab", NoLoss},
		{"too new", voxel.Version21, []voxel.Cell{newCell(voxel.MimosaWood, 0)}, "stone", "stone:0", LossUnknownBlock},
		{"an item", voxel.Version24, []voxel.Cell{newCell(voxel.Stick, 7)}, "stone", "stone:0", LossUnknownBlock},
	} {
		for version, expected := range map[string]string{"26.1": c.modern, "1.21.8": c.modern, "1.12.2": c.legacy} {
			registry := loadRegistry(t, version)
			mapper := newTestMapper(t, BuiltInText, registry, c.gameVersion, voxel.DefaultPalette())
			cursor := &Cursor{Column: rle.Column("").ReplaceCells(0, c.cells)}
			var actual Result
			for y, expected := range strings.Fields(expected) {
				cursor.Y = y
				actual = mapper.MapCell(cursor)
				text := registry.Format(actual.State)
				if substring, isSubstring := strings.CutPrefix(expected, "*"); !strings.HasPrefix(text, expected) && (!isSubstring || !strings.Contains(text, substring)) {
					t.Errorf("%s in %s: cell %d is %s, expected %s", c.name, version, y, text, expected)
				}
			}
			if actual.Loss != c.loss {
				t.Errorf("%s in %s: loss is %d, expected %d", c.name, version, actual.Loss, c.loss)
			}
		}
	}
}

func TestFindNearestDyeMapsDefaultPalette(t *testing.T) {
	expected := strings.Fields("white light_blue pink light_blue yellow lime orange light_gray gray cyan purple blue brown green red black")
	for paint, color := range voxel.DefaultPalette() {
		if actual := dyes[findNearestDye(color)].name; actual != expected[paint] {
			t.Errorf("paint %d maps to %s, expected %s", paint, actual, expected[paint])
		}
	}
}

func TestMapCellUsesCustomPalette(t *testing.T) {
	registry := loadRegistry(t, "26.1")
	for expected, color := range map[string]voxel.RGB{
		"red": {R: 230, G: 20, B: 20}, "blue": {R: 20, G: 40, B: 220}, "orange": {R: 255, G: 140},
		"magenta": {R: 220, G: 30, B: 210}, "black": {}, "yellow": {R: 255, G: 255},
	} {
		cursor := &Cursor{Column: rle.Pack(&voxel.Column{voxel.NewCell(voxel.Planks, 1)})}
		actual := newTestMapper(t, BuiltInText, registry, voxel.Version22, voxel.Palette{color}).MapCell(cursor)
		if name := registry.Format(actual.State); !strings.HasPrefix(name, expected+"_") {
			t.Errorf("%v maps to %s, expected %s", color, name, expected)
		}
	}
}
