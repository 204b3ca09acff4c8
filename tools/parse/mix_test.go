package parse

import (
	"strings"
	"testing"

	"terrace/voxel"
)

var latestIndex = BlockIndex{Blocks: voxel.NewCatalogue(voxel.Version24)}

func TestParseMixAcceptsWeightsOrNone(t *testing.T) {
	weightedMix := voxel.Mix{{Cell: voxel.Cobblestone.Cell(), Weight: 70}, {Cell: voxel.NewCell(voxel.Planks, 3), Weight: 30}}
	for text, expected := range map[string]voxel.Mix{
		"gravel": voxel.NewMix(voxel.Gravel.Cell()), "cobblestone=70,planks:3=30": weightedMix, "Cobblestone = 70%, planks:3 = 30%": weightedMix,
		"air,sand": {{Weight: 100}, {Cell: voxel.Sand.Cell(), Weight: 100}},
	} {
		if actual, err := latestIndex.ParseMix(text); err != nil || actual != expected {
			t.Errorf("ParseMix(%q) = %v, %v; expected %v", text, actual, err, expected)
		}
	}
	for _, text := range []string{"", "sand,", "sand=0", "sand=-1", "sand=1.5", "sand=70,gravel", "nothing=1", strings.Repeat("sand,", 8) + "sand"} {
		if actual, err := latestIndex.ParseMix(text); err == nil {
			t.Errorf("ParseMix(%q) = %v, expected an error", text, actual)
		}
	}
}

func FuzzParseMix(f *testing.F) {
	f.Add("cobblestone=70,planks:3=30")
	f.Fuzz(func(t *testing.T, text string) {
		if mix, err := latestIndex.ParseMix(text); err == nil && mix[mix.Len()-1].Weight < 1 {
			t.Errorf("ParseMix(%q) = %v, which has a part without weight", text, mix)
		}
	})
}
