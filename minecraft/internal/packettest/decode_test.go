package packettest

import (
	"bytes"
	"encoding/hex"
	"os"
	"slices"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/minecraft/internal/gamedata"
)

func loadCapture(t *testing.T, version string) ([]byte, *Chunk, *gamedata.Registry) {
	t.Helper()
	data, err := os.ReadFile(samples.GetPath(t, "minecraft/packet-"+version+".bin"))
	if err != nil {
		t.Fatal(err)
	}
	chunk, err := Decode(version, data)
	if err != nil {
		t.Fatal(err)
	}
	registry, err := gamedata.Load(version)
	if err != nil {
		t.Fatal(err)
	}
	return data, chunk, registry
}

func TestDecodeReadsBedrockAndSkyLightOfCapturedPackets(t *testing.T) {
	for _, version := range []string{"1.12.2", "1.21.8"} {
		t.Run(version, func(t *testing.T) {
			data, chunk, registry := loadCapture(t, version)
			for column := range 256 {
				x, z := column%16, column/16
				if name := registry.Format(chunk.State(x, chunk.MinY, z)); !strings.HasPrefix(name, "bedrock") {
					t.Fatalf("the lowest block at %d,%d is %s", x, z, name)
				}
				topY := chunk.MaxY()
				for chunk.State(x, topY, z) == gamedata.Air {
					topY--
				}
				if sky, _ := chunk.Light(x, topY+1, z); sky != 15 {
					t.Fatalf("sky light above %d,%d,%d is %d", x, topY, z, sky)
				}
			}
			for _, corruptData := range [][]byte{data[:len(data)-1], data[:len(data)/2], append(slices.Clone(data), 0)} {
				if _, err := Decode(version, corruptData); err == nil {
					t.Errorf("%d of the %d bytes were accepted", len(corruptData), len(data))
				}
			}
		})
	}
}

func TestCapturedCountsAndHeightmapsMatchTraits(t *testing.T) {
	_, chunk, registry := loadCapture(t, "1.21.8")
	if chunk.BlockEntityCount == 0 {
		t.Error("the capture's block entities were not seen")
	}
	if err := chunk.ValidateHeightmaps(registry); err != nil {
		t.Error(err)
	}
	for i, section := range chunk.Sections {
		// In 1.21.8, NonAirCount may count a fluid cell twice.
		if nonAirCount, fluidCount := section.CountCells(registry); section.NonAirCount < nonAirCount || section.NonAirCount > nonAirCount+fluidCount {
			t.Errorf("section %d declares %d cells, but has %d blocks and %d fluids", i, section.NonAirCount, nonAirCount, fluidCount)
		}
	}
}

func TestReaderRejectsInvalidContainers(t *testing.T) {
	readModernBlocks := func(r *reader) { r.readModernContainer(4096, 4, 8, 27946) }
	readBiomes := func(r *reader) { r.readModernContainer(64, 1, 3, 65) }
	readLegacyBlocks := func(r *reader) { r.readLegacyContainer(4096) }
	for _, c := range []struct {
		read                func(*reader)
		prefixHex, expected string
	}{
		{readModernBlocks, "01 02 00 01", "bit width 1"},
		{readModernBlocks, "03 02 00 01", "bit width 3"},
		{readModernBlocks, "10", "bit width 16"},
		{readModernBlocks, "04 02 00 01 0000000000000002", "out of range"},
		{readModernBlocks, "04 11", "palette size 17"},
		{readModernBlocks, "04 02 01 01", "twice"},
		{readModernBlocks, "05 02 00 01 8000000000000000", "padding bits"},
		{readModernBlocks, "00 AADA01", "27946 does not exist"},
		{readModernBlocks, "00 8000", "redundant"},
		{readBiomes, "06", "bit width 6"},
		{readBiomes, "00 41", "65 does not exist"},
		{readLegacyBlocks, "00", "bit width 0"},
		{readLegacyBlocks, "0C", "bit width 12"},
		{readLegacyBlocks, "0D 01", "has a palette"},
		{readLegacyBlocks, "05 01 00 D602", "count of longs"},
	} {
		prefix, err := hex.DecodeString(strings.ReplaceAll(c.prefixHex, " ", ""))
		if err != nil {
			t.Fatal(err)
		}
		r := &reader{data: append(prefix, bytes.Repeat([]byte{0}, 9000)...)}
		c.read(r)
		if r.err == nil || !strings.Contains(r.err.Error(), c.expected) {
			t.Errorf("%s: actual %v, expected %q", c.prefixHex, r.err, c.expected)
		}
	}
}
