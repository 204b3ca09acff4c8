package light

import (
	"os"
	"testing"

	"terrace/dev/samples"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/packettest"
)

func TestComputeLightAttenuatesSkyLightByRoofBlock(t *testing.T) {
	registry, err := gamedata.Load("26.1")
	if err != nil {
		t.Fatal(err)
	}
	// Each pair is the expected sky light in the roof cell and in the cell below it.
	for roofState, expected := range map[string][2]uint8{
		"glass": {15, 15}, "water": {14, 13}, "oak_leaves": {14, 13}, "stone": {0, 0},
		"oak_slab[type=bottom]": {15, 0}, "oak_slab[type=top]": {0, 0}, "oak_stairs": {15, 0},
	} {
		var v Volume
		v.Reset(1, 1, 4)
		if v.States[2], err = registry.Parse(roofState); err != nil {
			t.Fatal(err)
		}
		v.ComputeLight(registry.Traits)
		if actual := [2]uint8{v.SkyLight[2], v.SkyLight[1]}; actual != expected {
			t.Errorf("%s: actual %v, expected %v", roofState, actual, expected)
		}
	}
}

// A captured packet has no neighboring chunks, so the test copies the light of the four border planes from it. The
// computed light of the interior must equal the game's.
func TestComputeLightMatchesCapturedChunks(t *testing.T) {
	for _, version := range []string{"1.21.8", "1.12.2"} {
		t.Run(version, func(t *testing.T) {
			data, err := os.ReadFile(samples.GetPath(t, "minecraft/packet-"+version+".bin"))
			must(t, err)
			chunk, err := packettest.Decode(version, data)
			must(t, err)
			registry, err := gamedata.Load(version)
			must(t, err)

			var v Volume
			v.Reset(16, 16, registry.Height)
			expectedSky, expectedBlock := make([]uint8, len(v.States)), make([]uint8, len(v.States))
			for i := range v.States {
				pos := v.cellAt(i)
				x, y, z := int(pos.x), int(pos.y)+chunk.MinY, int(pos.z)
				sky, block := chunk.Light(x, y, z)
				v.States[i], expectedSky[i], expectedBlock[i] = chunk.State(x, y, z), uint8(sky), uint8(block)
			}
			v.ComputeLight(registry.Traits)
			assertPropagatedLight(t, &v, registry, v.SkyLight, expectedSky, false)
			// The 1.12.2 capture has an incompletely lit cave, with air at level 9 adjacent to air at level 0.
			assertPropagatedLight(t, &v, registry, v.BlockLight, expectedBlock, registry.Era == gamedata.Legacy)
		})
	}
}

func (v *Volume) cellAt(i int) cellPos {
	return cellPos{int16(i / v.height / v.depth), int16(i % v.height), int16(i / v.height % v.depth)}
}

func assertPropagatedLight(t *testing.T, v *Volume, registry *gamedata.Registry, light, expected []uint8, ignoreDarkCells bool) {
	t.Helper()
	for i := range light {
		if pos := v.cellAt(i); pos.x%15 == 0 || pos.z%15 == 0 {
			light[i] = expected[i]
			v.queues[expected[i]] = append(v.queues[expected[i]], pos)
		}
	}
	v.propagateLight(light, registry.Traits)
	for i := range light {
		if light[i] != expected[i] && (!ignoreDarkCells || expected[i] > 0) {
			t.Fatalf("light at %v in %s is %d, expected %d", v.cellAt(i), registry.Format(v.States[i]), light[i], expected[i])
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
